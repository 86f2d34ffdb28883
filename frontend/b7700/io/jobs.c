/* Starting jobs, finding them channels and ending them (chapter IV, section 2). A job's data moves,
 * all at once, when its time is up. */
#include "frontend/b7700/io/queue.h"

#include <inttypes.h>

#define NO_SIDE_LINK    TAGGED(4)
#define DEVICE_RESULT   FIELD(16, 17)
#define ABSENT_CHANNELS 0xE00001u /* 0, and 21 to 23 */

void b7700_begin_job(Vm *vm, unsigned unit, uint32_t iocb, unsigned channel, bool synchronous)
{
    Iom *iom = iom_of(vm);
    Job *job = &iom->job[unit];
    *job = (Job){.busy = true,
                 .synchronous = synchronous,
                 .channel = channel & 31,
                 .iocb = iocb,
                 .buffer = iom_read(vm, iocb + IOCB_BUFFER),
                 .iocw = iom_read(vm, iocb + IOCB_IOCW),
                 .cdl = iom_read(vm, iocb + IOCB_CDL)};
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

bool b7700_has_job(const Vm *vm, unsigned designate)
{
    unsigned unit = b7700_unit_designated(designate);
    return unit != NO_UNIT && iom_of(vm)->job[unit].busy;
}

void b7700_start_first(Vm *vm, unsigned designate, unsigned channel)
{
    uint32_t address = iom_of(vm)->table + designate;
    Word entry = iom_read(vm, address);
    unsigned unit = b7700_unit_designated(designate);
    if (unit == NO_UNIT) {
        iom_write(vm, address, entry | UNIT_ERROR);
        b7700_retire(vm, designate, RESULT_NOT_READY, CHANNEL_0);
    } else {
        iom_write(vm, address, with((entry & ~JOB_WAITING) | UNIT_BUSY, CHANNEL_USED, channel));
        b7700_begin_job(vm, unit, first_iocb(vm, designate), channel, false);
    }
}

/* Table IV-2-1: a unit on an exchange waits for a channel, and any other must find its own free. */
void b7700_start_unit(Vm *vm, unsigned designate, bool commanded)
{
    Iom *iom = iom_of(vm);
    uint32_t address = iom->table + designate;
    Word entry = iom_read(vm, address);
    if (!first_iocb(vm, designate) || entry & UNIT_ERROR)
        return;
    if (entry & OPTIMISED && !(entry & UNIT_BUSY)) {
        iom->optimiser.queue = (uint8_t)designate;
        b7700_serve_optimiser(vm);
        return;
    }
    if (iom->inhibited || (entry & UNIT_BUSY && (entry & EXCHANGE || !commanded)))
        return;
    unsigned channel = b7700_free_channel(iom, entry);
    bool is_free = channel != NO_CHANNEL && !b7700_has_job(vm, designate) &&
                   (entry & EXCHANGE || !(entry & (UNIT_BUSY | JOB_WAITING)));
    if (is_free || b7700_unit_designated(designate) == NO_UNIT)
        b7700_start_first(vm, designate, channel);
    else if (entry & EXCHANGE)
        iom_write(vm, address, entry | JOB_WAITING);
    else
        b7700_iom_fail(vm, FAIL_BUSY_CHANNEL | FAIL_STARTING, address);
}

static bool waits_for_channel(Word entry)
{
    return (entry & (EXCHANGE | JOB_WAITING | UNIT_BUSY | UNIT_ERROR)) == (EXCHANGE | JOB_WAITING);
}

/* A program may keep short tables, so the words of a unit that is not in use are left alone. */
void b7700_resume_units(Vm *vm, bool only_waiting)
{
    const Iom *iom = iom_of(vm);
    for (unsigned unit = 0; unit < UNIT_COUNT && (only_waiting ? iom->table : iom->heads); unit++) {
        if (unit >= BASIC_UNITS && !b7700_is_ready(vm, unit))
            continue;
        unsigned designate = b7700_designate(unit);
        if (!only_waiting || waits_for_channel(iom_read(vm, iom->table + designate)))
            b7700_start_unit(vm, designate, false);
    }
    b7700_serve_optimiser(vm);
}

/* Gives a free channel to the first unit of an exchange that waits for one. */
static void walk_ring(Vm *vm, unsigned designate)
{
    uint32_t table = iom_of(vm)->table;
    for (unsigned steps = 0; steps < DESIGNATES; steps++) {
        Word entry = iom_read(vm, table + designate);
        if (waits_for_channel(entry) && first_iocb(vm, designate)) {
            if (entry & LOCKED)
                b7700_iom_fail(vm, FAIL_LOCKED | FAIL_WALKING, table + designate);
            else
                b7700_start_unit(vm, designate, false);
            return;
        }
        if (entry & LAST_UNIT)
            return;
        designate = get32(entry, NEXT_UNIT);
    }
    b7700_iom_fail(vm, FAIL_TIME_OUT | FAIL_WALKING, table + designate); /* It has no last unit. */
}

/* If the unit's word describes no ring, every unit is asked in turn. */
static void pass_channel_on(Vm *vm, unsigned designate, const Job *job)
{
    const Iom *iom = iom_of(vm);
    Word entry = job->synchronous ? 0 : iom_read(vm, iom->table + designate);
    if ((entry & (EXCHANGE | OPTIMISED)) != EXCHANGE || !get(entry, FIRST_UNIT))
        b7700_resume_units(vm, true);
    else if (!iom->inhibited && !b7700_has_job(vm, designate))
        walk_ring(vm, get32(entry, FIRST_UNIT));
}

static void end_queued_job(Vm *vm, unsigned designate, const Job *job, Word result)
{
    uint32_t address = iom_of(vm)->table + designate;
    bool failed = result & RESULT_EXCEPTION, linked = job->iocw & IOCW_SIDE_LINK;
    iom_write(vm, address, (iom_read(vm, address) & ~UNIT_BUSY) | (failed ? UNIT_ERROR : 0));
    b7700_retire(vm, designate, result | (failed && linked ? NO_SIDE_LINK : 0), CHANNEL_0);
    if (linked && !failed) {
        Word link = iom_read(vm, job->iocb + IOCB_SIDE_LINK);
        b7700_enqueue(vm, get32(link, SIDE_UNIT), get32(link, HEAD));
        b7700_start_unit(vm, get32(link, SIDE_UNIT), false);
    }
    b7700_start_unit(vm, designate, false);
}

/* "Disk-Pack Control": the job stays on its queue, and is given again when the seek is over. */
static bool waits_for_seek(const Vm *vm, unsigned unit, Word result)
{
    return is_pack(unit) && iom_read(vm, iom_of(vm)->table + b7700_designate(unit)) & DISK_PACK &&
           get(result & ~RESULT_ATTENTION, DEVICE_RESULT) == RESULT_SEEK_INITIATED;
}

void b7700_end_seek(Vm *vm, unsigned unit)
{
    unsigned designate = pack_of(vm, unit)->waiting;
    uint32_t address = iom_of(vm)->table + designate;
    pack_of(vm, unit)->waiting = 0;
    if (designate) {
        iom_write(vm, address, iom_read(vm, address) & ~UNIT_BUSY);
        b7700_start_unit(vm, designate, false);
    }
}

void b7700_finish_job(Vm *vm, unsigned unit)
{
    Iom *iom = iom_of(vm);
    Job job = iom->job[unit];
    unsigned designate = b7700_designate(unit);
    if (!job.busy || b7700_awaits_operator(vm, unit, &job))
        return; /* until b7700_line_typed() */
    bool locked = !job.synchronous && b7700_is_locked(vm, designate);
    if (locked && job.tries + 1 < LOCK_TRIES) {
        iom->job[unit].tries++;
        vm_schedule(vm, unit_event(unit), vm_now(vm) + COMMAND_CLOCKS);
        return;
    }
    Word result = b7700_do_job(vm, unit, &job) | (job.iocw & IOCW_ATTENTION ? RESULT_ATTENTION : 0);
    iom->job[unit] = (Job){0};
    iom->busy_channels &= ~(1u << job.channel);
    if (job.synchronous) {
        iom_write(vm, iom->home + IOCB_RESULT, result);
        b7700_signal(vm, iom->caller, CHANNEL_0);
    } else if (locked) { /* The job stays on its queue, with its result. */
        iom_write(vm, job.iocb + IOCB_RESULT, result | placed(RESULT_UNIT, designate));
        b7700_iom_fail(vm, FAIL_LOCKED | FAIL_ENDING, job.iocb);
    } else if (waits_for_seek(vm, unit, result)) {
        pack_of(vm, b7700_unit_chosen(unit, job.cdl))->waiting = (uint8_t)designate;
    } else {
        end_queued_job(vm, designate, &job, result);
    }
    pass_channel_on(vm, designate, &job);
}
