/* Starting jobs, finding them channels and ending them (chapter IV, section 2). A job's data moves,
 * all at once, when its time is up. */
#include "frontend/b7700/io/queue.h"

#include <inttypes.h>

#define NO_SIDE_LINK    TAGGED(4)
#define DEVICE_RESULT   FIELD(16, 17)
#define ABSENT_CHANNELS 0xE00001u /* 0, and 21 to 23 */

void b7700_begin_job(Vm *vm, Iom *iom, unsigned unit, uint32_t iocb, unsigned channel,
                     bool synchronous)
{
    Job *job = &units_of(vm)->job[unit];
    *job = (Job){.busy = true,
                 .synchronous = synchronous,
                 .iom = (uint8_t)number_of_iom(vm, iom),
                 .channel = channel & 31,
                 .iocb = iocb,
                 .buffer = iom_read(vm, iom, iocb + IOCB_BUFFER),
                 .iocw = iom_read(vm, iom, iocb + IOCB_IOCW),
                 .cdl = iom_read(vm, iom, iocb + IOCB_CDL)};
    iom->busy_channels |= 1u << job->channel;
    unit_trace(vm, "%u %013" PRIX64 " %013" PRIX64 " %013" PRIX64, b7700_designate(unit),
               job->buffer, job->iocw, job->cdl);
    vm_schedule(vm, unit_event(unit), vm_now(vm) + b7700_job_clocks(vm, unit, job));
}

unsigned b7700_free_channel(const Iom *iom, Word entry)
{
    uint32_t taken =
        ABSENT_CHANNELS | iom->busy_channels | (entry & MAY_RESERVE ? 0 : iom->reserved_channels);
    for (unsigned channel = get32(entry, CHANNEL); channel < NO_CHANNEL; channel++) {
        if (!(taken >> channel & 1))
            return channel;
        if (!(entry & (EXCHANGE | OPTIMISED)) || channel % 4 == get(entry, LAST_CHANNEL))
            break;
    }
    return NO_CHANNEL;
}

bool b7700_has_job(const Vm *vm, const Iom *iom, unsigned designate)
{
    unsigned unit = b7700_unit_designated(vm, iom, designate);
    return unit != NO_UNIT && units_of(vm)->job[unit].busy;
}

static bool can_read_job(Vm *vm, const Iom *iom, uint32_t iocb)
{
    for (unsigned word = IOCB_BUFFER; word <= IOCB_CDL; word++)
        if (!b7700_iom_can_read(vm, iom, iocb + word, FAIL_STARTING))
            return false;
    return true;
}

void b7700_start_first(Vm *vm, Iom *iom, unsigned designate, unsigned channel)
{
    uint32_t address = iom->table + designate;
    Word entry = iom_read(vm, iom, address);
    unsigned unit = b7700_unit_designated(vm, iom, designate);
    if (unit == NO_UNIT) {
        iom_write(vm, iom, address, entry | UNIT_ERROR);
        b7700_retire(vm, iom, designate, RESULT_NOT_READY, CHANNEL_0);
    } else if (can_read_job(vm, iom, first_iocb(vm, iom, designate))) {
        iom_write(vm, iom, address,
                  with((entry & ~JOB_WAITING) | UNIT_BUSY, CHANNEL_USED, channel));
        b7700_begin_job(vm, iom, unit, first_iocb(vm, iom, designate), channel, false);
    }
}

/* Table IV-2-1: a unit on an exchange waits for a channel, and any other must find its own free. */
void b7700_start_unit(Vm *vm, Iom *iom, unsigned designate, bool commanded)
{
    uint32_t address = iom->table + designate;
    Word entry = iom_read(vm, iom, address);
    if (commanded && !(b7700_iom_can_read(vm, iom, address, FAIL_STARTING) &&
                       b7700_iom_can_read(vm, iom, iom->heads + designate, FAIL_STARTING)))
        return;
    if (!first_iocb(vm, iom, designate) || entry & UNIT_ERROR)
        return;
    if (entry & OPTIMISED && !(entry & UNIT_BUSY)) {
        iom->optimiser_queue = (uint8_t)designate;
        b7700_serve_optimiser(vm, iom);
        return;
    }
    if (iom->inhibited || (entry & UNIT_BUSY && (entry & EXCHANGE || !commanded)))
        return;
    unsigned channel = b7700_free_channel(iom, entry);
    bool is_free = channel != NO_CHANNEL && !b7700_has_job(vm, iom, designate) &&
                   (entry & EXCHANGE || !(entry & (UNIT_BUSY | JOB_WAITING)));
    if (is_free || b7700_unit_designated(vm, iom, designate) == NO_UNIT)
        b7700_start_first(vm, iom, designate, channel);
    else if (entry & EXCHANGE)
        iom_write(vm, iom, address, entry | JOB_WAITING);
    else
        b7700_iom_fail(vm, iom, FAIL_BUSY_CHANNEL | FAIL_STARTING, address);
}

static bool waits_for_channel(Word entry)
{
    return (entry & (EXCHANGE | JOB_WAITING | UNIT_BUSY | UNIT_ERROR)) == (EXCHANGE | JOB_WAITING);
}

/* A program may keep short tables, so the words of a unit that is not in use are left alone. */
void b7700_resume_units(Vm *vm, Iom *iom, bool only_waiting)
{
    for (unsigned unit = 0; unit < UNIT_COUNT && (only_waiting ? iom->table : iom->heads); unit++) {
        if (!b7700_reaches(vm, iom, unit) || (unit >= BASIC_UNITS && !b7700_is_ready(vm, unit)))
            continue;
        unsigned designate = b7700_designate(unit);
        if (!only_waiting || waits_for_channel(iom_read(vm, iom, iom->table + designate)))
            b7700_start_unit(vm, iom, designate, false);
    }
    b7700_serve_optimiser(vm, iom);
}

/* Gives a free channel to the first unit of an exchange that waits for one. */
static void walk_ring(Vm *vm, Iom *iom, unsigned designate)
{
    uint32_t table = iom->table;
    for (unsigned steps = 0; steps < DESIGNATES; steps++) {
        Word entry = iom_read(vm, iom, table + designate);
        if (waits_for_channel(entry) && first_iocb(vm, iom, designate)) {
            if (entry & LOCKED)
                b7700_iom_fail(vm, iom, FAIL_LOCKED | FAIL_WALKING, table + designate);
            else
                b7700_start_unit(vm, iom, designate, false);
            return;
        }
        if (entry & LAST_UNIT)
            return;
        designate = get32(entry, NEXT_UNIT);
    }
    b7700_iom_fail(vm, iom, FAIL_TIME_OUT | FAIL_WALKING,
                   table + designate); /* It has no last unit. */
}

/* If the unit's word describes no ring, every unit is asked in turn. */
static void pass_channel_on(Vm *vm, Iom *iom, unsigned designate, const Job *job)
{
    Word entry = job->synchronous ? 0 : iom_read(vm, iom, iom->table + designate);
    if ((entry & (EXCHANGE | OPTIMISED)) != EXCHANGE || !get(entry, FIRST_UNIT))
        b7700_resume_units(vm, iom, true);
    else if (!iom->inhibited && !b7700_has_job(vm, iom, designate))
        walk_ring(vm, iom, get32(entry, FIRST_UNIT));
}

/* Another IOM, with a unit table of its own, may have found this unit busy. */
static void pass_unit_on(Vm *vm, const Iom *iom, unsigned unit)
{
    unsigned designate = b7700_designate(unit);
    for (unsigned i = 0; i < fitted_ioms(vm->state); i++) {
        Iom *other = iom_numbered(vm, i);
        if (other->table && other->table != iom->table && b7700_reaches(vm, other, unit) &&
            waits_for_channel(iom_read(vm, other, other->table + designate)))
            b7700_start_unit(vm, other, designate, false);
    }
}

static void end_queued_job(Vm *vm, Iom *iom, unsigned designate, const Job *job, Word result)
{
    uint32_t address = iom->table + designate;
    bool failed = result & RESULT_EXCEPTION, linked = job->iocw & IOCW_SIDE_LINK;
    iom_write(vm, iom, address,
              (iom_read(vm, iom, address) & ~UNIT_BUSY) | (failed ? UNIT_ERROR : 0));
    b7700_retire(vm, iom, designate, result | (failed && linked ? NO_SIDE_LINK : 0), CHANNEL_0);
    if (linked && !failed) {
        Word link = iom_read(vm, iom, job->iocb + IOCB_SIDE_LINK);
        b7700_enqueue(vm, iom, get32(link, SIDE_UNIT), get32(link, HEAD));
        b7700_start_unit(vm, iom, get32(link, SIDE_UNIT), false);
    }
    b7700_start_unit(vm, iom, designate, false);
}

/* "Disk-Pack Control": the job stays on its queue, and is given again when the seek is over. */
static bool waits_for_seek(const Vm *vm, const Iom *iom, unsigned unit, Word result)
{
    return is_pack(unit) && iom_read(vm, iom, iom->table + b7700_designate(unit)) & DISK_PACK &&
           get(result & ~RESULT_ATTENTION, DEVICE_RESULT) == RESULT_SEEK_INITIATED;
}

void b7700_end_seek(Vm *vm, unsigned unit)
{
    Iom *iom = iom_numbered(vm, pack_of(vm, unit)->iom);
    unsigned designate = pack_of(vm, unit)->waiting;
    uint32_t address = iom->table + designate;
    pack_of(vm, unit)->waiting = 0;
    if (designate) {
        iom_write(vm, iom, address, iom_read(vm, iom, address) & ~UNIT_BUSY);
        b7700_start_unit(vm, iom, designate, false);
    }
}

void b7700_finish_job(Vm *vm, unsigned unit)
{
    Job job = units_of(vm)->job[unit];
    Iom *iom = iom_numbered(vm, job.iom);
    unsigned designate = b7700_designate(unit);
    if (!job.busy || b7700_awaits_operator(vm, unit, &job))
        return; /* until b7700_line_typed() */
    bool locked = !job.synchronous && b7700_is_locked(vm, iom, designate);
    if (locked && job.tries + 1 < LOCK_TRIES) {
        units_of(vm)->job[unit].tries++;
        vm_schedule(vm, unit_event(unit), vm_now(vm) + COMMAND_CLOCKS);
        return;
    }
    Word result = b7700_do_job(vm, unit, &job) | (job.iocw & IOCW_ATTENTION ? RESULT_ATTENTION : 0);
    units_of(vm)->job[unit] = (Job){0};
    iom->busy_channels &= ~(1u << job.channel);
    if (job.synchronous) {
        iom_write(vm, iom, iom->home + IOCB_RESULT, result);
        b7700_interrupt_processor(vm, iom, iom->caller, CHANNEL_0);
    } else if (locked) { /* The job stays on its queue, with its result. */
        iom_write(vm, iom, job.iocb + IOCB_RESULT, result | placed(RESULT_UNIT, designate));
        b7700_iom_fail(vm, iom, FAIL_LOCKED | FAIL_ENDING, job.iocb);
    } else if (waits_for_seek(vm, iom, unit, result)) {
        Pack *pack = pack_of(vm, b7700_unit_chosen(unit, job.cdl));
        pack->waiting = (uint8_t)designate;
        pack->iom = job.iom;
    } else {
        end_queued_job(vm, iom, designate, &job, result);
    }
    pass_channel_on(vm, iom, designate, &job);
    pass_unit_on(vm, iom, unit);
}
