/* The IOM's job map: the unit table and the queues (chapter IV, section 2). A job's data moves, all
 * at once, when its time is up. */
#include "frontend/b7700/io/io.h"

#include <inttypes.h>

/* A word of the unit table. */
#define EXCHANGE     BIT(38)
#define JOB_WAITING  BIT(37)
#define UNIT_BUSY    BIT(36)
#define LAST_CHANNEL FIELD(22, 2)
#define MAY_RESERVE  BIT(20)
#define CHANNEL_USED FIELD(7, 5)
#define UNIT_ERROR   BIT(0)

/* The status queue's header, and the links. */
#define NOT_EMPTY BIT(41)
#define INTERRUPT BIT(40)
#define HEAD      FIELD(39, 20)
#define SIDE_UNIT FIELD(47, 8)

#define RESULT_UNIT  FIELD(24, 8)
#define NO_SIDE_LINK TAGGED(4)

enum {
    TAILS = 256,
    NO_CHANNEL = 32
};

static uint32_t first_iocb(const Vm *vm, unsigned designate)
{
    return get32(iom_read(vm, iom_of(vm)->heads + designate), ADDRESS);
}

static void link_after(Vm *vm, uint64_t address, uint32_t iocb)
{
    iom_write(vm, address, with(iom_read(vm, address), ADDRESS, iocb));
}

/* Takes the first IOCB off a unit's queue, and puts it on the status queue with its result. */
static void retire(Vm *vm, unsigned designate, Word result, Cause cause)
{
    const Iom *iom = iom_of(vm);
    uint32_t iocb = first_iocb(vm, designate);
    Word link = iom_read(vm, iocb + IOCB_NEXT), header = iom_read(vm, iom->status_queue);
    iom_write(vm, iocb + IOCB_RESULT, result | placed(RESULT_UNIT, designate));
    iom_write(vm, iom->heads + designate, get(link, ADDRESS));
    if (!get(link, ADDRESS) && designate)
        iom_write(vm, iom->heads + TAILS + designate, 0);
    iom_write(vm, iocb + IOCB_NEXT, with(link & ~INTERRUPT, ADDRESS, 0));
    if (header & NOT_EMPTY)
        link_after(vm, get(header, ADDRESS), iocb);
    else
        header = with(header, HEAD, iocb);
    iom_write(vm, iom->status_queue, with((header | NOT_EMPTY) & ~INTERRUPT, ADDRESS, iocb));
    if ((link | header) & INTERRUPT || cause == IOM_ERROR)
        b7700_signal(vm, processor_of(header), cause);
}

static bool is_locked(const Vm *vm, unsigned designate)
{
    const Iom *iom = iom_of(vm);
    return (iom_read(vm, iom->table + designate) | iom_read(vm, iom->status_queue)) & LOCKED;
}

void b7700_iom_fail(Vm *vm, Word reason, uint32_t address)
{
    const Iom *iom = iom_of(vm);
    Word result = placed(RESULT_ADDRESS, address) | reason | RESULT_EXCEPTION;
    if (iom->heads && first_iocb(vm, 0) && !is_locked(vm, 0)) {
        retire(vm, 0, result, IOM_ERROR);
    } else {
        iom_write(vm, iom->home + IOCB_RESULT, result);
        b7700_signal(vm, iom->caller, IOM_ERROR);
    }
}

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
    unit_trace(vm, "%u %013" PRIX64 " %013" PRIX64 " %013" PRIX64, b7700_designates[unit],
               job->buffer, job->iocw, job->cdl);
    vm_schedule(vm, EVENT_UNIT + unit, vm_now(vm) + b7700_job_clocks(vm, unit, job));
}

/* Channels 0 and 21 to 23 do not exist. */
static unsigned free_channel(const Iom *iom, Word entry)
{
    uint32_t taken =
        0xE00001 | iom->busy_channels | (entry & MAY_RESERVE ? 0 : iom->reserved_channels);
    for (unsigned channel = get32(entry, CHANNEL); channel < NO_CHANNEL; channel++) {
        if (!(taken >> channel & 1))
            return channel;
        if (!(entry & EXCHANGE) || channel % 4 == get(entry, LAST_CHANNEL))
            break;
    }
    return NO_CHANNEL;
}

/* Table IV-2-1: a unit on an exchange waits for a channel, and any other must find its own free. */
void b7700_start_unit(Vm *vm, unsigned designate, bool commanded)
{
    Iom *iom = iom_of(vm);
    uint32_t address = iom->table + designate, iocb = first_iocb(vm, designate);
    Word entry = iom_read(vm, address);
    unsigned unit = unit_of(designate), channel = free_channel(iom, entry);
    if (!iocb || entry & UNIT_ERROR || iom->inhibited ||
        (entry & UNIT_BUSY && (entry & EXCHANGE || !commanded)))
        return;
    if (unit == UNIT_COUNT) {
        iom_write(vm, address, entry | UNIT_ERROR);
        retire(vm, designate, RESULT_NOT_READY, CHANNEL_0);
    } else if (channel != NO_CHANNEL && !iom->job[unit].busy && !(entry & UNIT_BUSY)) {
        iom_write(vm, address, with((entry & ~JOB_WAITING) | UNIT_BUSY, CHANNEL_USED, channel));
        b7700_begin_job(vm, unit, iocb, channel, false);
    } else if (entry & EXCHANGE) {
        iom_write(vm, address, entry | JOB_WAITING);
    } else {
        b7700_iom_fail(vm, FAIL_BUSY_CHANNEL | FAIL_STARTING, address);
    }
}

void b7700_start_waiting(Vm *vm)
{
    for (unsigned unit = 0; unit < UNIT_COUNT && iom_of(vm)->table; unit++)
        if (iom_read(vm, iom_of(vm)->table + b7700_designates[unit]) & JOB_WAITING)
            b7700_start_unit(vm, b7700_designates[unit], false);
}

static void follow_side_link(Vm *vm, Word link)
{
    const Iom *iom = iom_of(vm);
    unsigned designate = get32(link, SIDE_UNIT);
    uint32_t tail = iom->heads + TAILS + designate;
    link_after(
        vm, first_iocb(vm, designate) ? get(iom_read(vm, tail), ADDRESS) : iom->heads + designate,
        get32(link, HEAD));
    iom_write(vm, tail, get(link, HEAD));
    b7700_start_unit(vm, designate, false);
}

static void end_queued_job(Vm *vm, unsigned designate, const Job *job, Word result)
{
    uint32_t address = iom_of(vm)->table + designate;
    bool failed = result & RESULT_EXCEPTION, linked = job->iocw & IOCW_SIDE_LINK;
    iom_write(vm, address, (iom_read(vm, address) & ~UNIT_BUSY) | (failed ? UNIT_ERROR : 0));
    retire(vm, designate, result | (failed && linked ? NO_SIDE_LINK : 0), CHANNEL_0);
    if (linked && !failed)
        follow_side_link(vm, iom_read(vm, job->iocb + IOCB_SIDE_LINK));
    b7700_start_unit(vm, designate, false);
}

void b7700_finish_job(Vm *vm, unsigned unit)
{
    Iom *iom = iom_of(vm);
    Job job = iom->job[unit];
    unsigned designate = b7700_designates[unit];
    if (!job.busy || b7700_awaits_operator(vm, unit, &job))
        return; /* until b7700_attention() */
    bool locked = !job.synchronous && is_locked(vm, designate);
    if (locked && job.tries + 1 < LOCK_TRIES) {
        iom->job[unit].tries++;
        vm_schedule(vm, EVENT_UNIT + unit, vm_now(vm) + COMMAND_CLOCKS);
        return;
    }
    Word result = b7700_do_job(vm, unit, &job) | (job.iocw & IOCW_ATTENTION ? RESULT_ATTENTION : 0);
    iom->job[unit] = (Job){0};
    iom->busy_channels &= ~(1u << job.channel);
    if (job.synchronous) {
        iom_write(vm, iom->home + IOCB_RESULT, result);
        b7700_signal(vm, iom->caller, CHANNEL_0);
    } else if (locked) { /* the job stays on its queue, with its result */
        iom_write(vm, job.iocb + IOCB_RESULT, result | placed(RESULT_UNIT, designate));
        b7700_iom_fail(vm, FAIL_LOCKED | FAIL_ENDING, job.iocb);
    } else {
        end_queued_job(vm, designate, &job, result);
    }
    b7700_start_waiting(vm);
}
