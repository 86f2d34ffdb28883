/* The IOM's translator: home address commands, the unit table and the queues. A job's data moves,
 * all at once, when its time is up. */
#include "frontend/b7700/io.h"

#include "devices/console.h"
#include "frontend/b7700/exec.h"

#include <inttypes.h>

#define LOCKED       BIT(47)
#define HOME_CODE    FIELD(43, 4)
#define HOME_UNIT    FIELD(35, 8)
#define CHANNEL      FIELD(27, 5)
#define JOB_WAITING  BIT(37)
#define UNIT_BUSY    BIT(36)
#define CHANNEL_USED FIELD(7, 5)
#define UNIT_ERROR   BIT(0)
#define INTERRUPT    BIT(40)
#define NOT_EMPTY    BIT(41)
#define CHANGED      BIT(45)
#define PROCESSOR    FIELD(44, 3)
#define HEAD         FIELD(39, 20)

enum {
    IOCB_NEXT,
    IOCB_SIDE_LINK,
    IOCB_BUFFER,
    IOCB_IOCW,
    IOCB_CDL,
    IOCB_RESULT
};

enum {
    TAILS = 256,
    COMMAND_CLOCKS = 256,
    LOCK_TRIES = 63
};

static Iom *iom_of(const Vm *vm)
{
    return &((State *)vm->state)->iom;
}

static Word read_word(const Vm *vm, uint64_t address)
{
    address &= ADDRESS_MASK;
    return b7700_is_fitted(vm->state, 0, (uint32_t)address) ? vm->memory[address] : 0;
}

static void write_word(Vm *vm, uint64_t address, Word word)
{
    if (b7700_is_fitted(vm->state, 0, address & ADDRESS_MASK))
        vm_deposit(vm, address & ADDRESS_MASK, word);
}

static unsigned unit_of(unsigned designate)
{
    unsigned unit = 0;
    while (unit < UNIT_COUNT && b7700_designates[unit] != designate)
        unit++;
    return unit;
}

static void interrupt_for(Vm *vm, Word header, Cause cause)
{
    b7700_signal(vm, get(header, PROCESSOR) ? get32(header, PROCESSOR) - 1 : 0, cause);
}

/* Takes the first IOCB off a unit's queue, and puts it on the status queue with its result. */
static void retire(Vm *vm, unsigned designate, Word result, Cause cause)
{
    const Iom *iom = iom_of(vm);
    uint32_t iocb = get32(read_word(vm, iom->heads + designate), ADDRESS);
    Word link = read_word(vm, iocb + IOCB_NEXT), header = read_word(vm, iom->status_queue);
    write_word(vm, iocb + IOCB_RESULT, result | placed(FIELD(24, 8), designate));
    write_word(vm, iom->heads + designate, get(link, ADDRESS));
    if (!get(link, ADDRESS))
        write_word(vm, iom->heads + TAILS + designate, 0);
    write_word(vm, iocb + IOCB_NEXT, with(link, ADDRESS, 0));
    if (header & NOT_EMPTY)
        write_word(vm, get(header, ADDRESS),
                   with(read_word(vm, get(header, ADDRESS)), ADDRESS, iocb));
    else
        header = with(header, HEAD, iocb);
    write_word(vm, iom->status_queue, with((header | NOT_EMPTY) & ~INTERRUPT, ADDRESS, iocb));
    if ((link | header) & INTERRUPT || cause == IOM_ERROR)
        interrupt_for(vm, header, cause);
}

/* An error that belongs to no unit goes to an IOCB queued for unit 0, or else to the home address.
 */
static void fail(Vm *vm, Word command)
{
    const Iom *iom = iom_of(vm);
    Word result = placed(FIELD(47, 20), iom->home) | placed(FIELD(15, 4), get(command, HOME_CODE)) |
                  RESULT_EXCEPTION;
    if (iom->heads && get(read_word(vm, iom->heads), ADDRESS)) {
        retire(vm, 0, result, IOM_ERROR);
    } else {
        write_word(vm, iom->home + IOCB_RESULT, result);
        b7700_signal(vm, iom->caller, IOM_ERROR);
    }
}

static void begin(Vm *vm, unsigned unit, uint32_t iocb, unsigned channel, bool synchronous)
{
    Iom *iom = iom_of(vm);
    Job *job = &iom->job[unit];
    *job = (Job){true,
                 synchronous,
                 channel & 31,
                 iocb,
                 read_word(vm, iocb + IOCB_BUFFER),
                 read_word(vm, iocb + IOCB_IOCW),
                 read_word(vm, iocb + IOCB_CDL)};
    iom->busy_channels |= 1u << job->channel;
    unit_trace(vm, "%u %013" PRIX64 " %013" PRIX64 " %013" PRIX64, b7700_designates[unit],
               job->buffer, job->iocw, job->cdl);
    vm_schedule(vm, EVENT_UNIT + unit, vm_now(vm) + b7700_job_clocks(vm, unit, job));
}

static void start(Vm *vm, unsigned designate)
{
    Iom *iom = iom_of(vm);
    Word entry = read_word(vm, iom->table + designate);
    uint32_t iocb = get32(read_word(vm, iom->heads + designate), ADDRESS);
    unsigned unit = unit_of(designate), channel = get32(entry, CHANNEL);
    if (!iocb || entry & (UNIT_BUSY | UNIT_ERROR) || iom->inhibited)
        return;
    if (unit == UNIT_COUNT) {
        retire(vm, designate, RESULT_NOT_READY, CHANNEL_0);
        entry |= UNIT_ERROR;
    } else if ((iom->busy_channels | iom->reserved_channels) >> channel & 1 ||
               iom->job[unit].busy) {
        entry |= JOB_WAITING;
    } else {
        entry = with((entry & ~JOB_WAITING) | UNIT_BUSY, CHANNEL_USED, channel);
        begin(vm, unit, iocb, channel, false);
    }
    write_word(vm, iom->table + designate, entry);
}

static void start_waiting(Vm *vm)
{
    for (unsigned unit = 0; unit < UNIT_COUNT && iom_of(vm)->table; unit++)
        if (read_word(vm, iom_of(vm)->table + b7700_designates[unit]) & JOB_WAITING)
            start(vm, b7700_designates[unit]);
}

static void follow_side_link(Vm *vm, Word link)
{
    const Iom *iom = iom_of(vm);
    unsigned designate = get32(link, FIELD(47, 8));
    uint32_t tail = get32(read_word(vm, iom->heads + TAILS + designate), ADDRESS);
    bool empty = !get(read_word(vm, iom->heads + designate), ADDRESS);
    uint32_t before = empty ? iom->heads + designate : tail;
    write_word(vm, before, with(read_word(vm, before), ADDRESS, get(link, HEAD)));
    write_word(vm, iom->heads + TAILS + designate, get(link, HEAD));
    start(vm, designate);
}

static void finish(Vm *vm, unsigned unit)
{
    Iom *iom = iom_of(vm);
    Job job = iom->job[unit];
    unsigned designate = b7700_designates[unit];
    if (!job.busy || (unit == UNIT_SPO && job.iocw & IOCW_INPUT && !console_has_line(vm, unit)))
        return; /* until b7700_attention() */
    Word result = b7700_do_job(vm, unit, &job) |
                  (job.iocw & IOCW_ATTENTION ? RESULT_ATTENTION | RESULT_EXCEPTION : 0);
    iom->job[unit] = (Job){0};
    iom->busy_channels &= ~(1u << job.channel);
    if (job.synchronous) {
        write_word(vm, iom->home + IOCB_RESULT, result | placed(FIELD(24, 8), designate));
        b7700_signal(vm, iom->caller, CHANNEL_0);
    } else {
        Word entry = read_word(vm, iom->table + designate) & ~UNIT_BUSY;
        write_word(vm, iom->table + designate,
                   entry | (result & RESULT_EXCEPTION ? UNIT_ERROR : 0));
        retire(vm, designate, result, CHANNEL_0);
        if (job.iocw & IOCW_SIDE_LINK && !(result & RESULT_EXCEPTION))
            follow_side_link(vm, read_word(vm, job.iocb + IOCB_SIDE_LINK));
    }
    start_waiting(vm);
    if (!job.synchronous)
        start(vm, designate);
}

static Word ready_units(const Vm *vm, unsigned vector)
{
    Word ready = 1;
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
        if (b7700_designates[unit] / 32u == vector && unit_ready(vm, unit))
            ready |= BIT(b7700_designates[unit] % 32 + 1);
    return ready;
}

static void obey(Vm *vm, Word command)
{
    Iom *iom = iom_of(vm);
    uint32_t *const addresses[] = {&iom->home, &iom->table, &iom->heads, &iom->status_queue};
    uint32_t *channels = command & BIT(39) ? &iom->reserved_channels : &iom->busy_channels;
    unsigned code = get32(command, HOME_CODE), channel = get32(command, CHANNEL),
             unit = unit_of(channel);
    write_word(vm, iom->home, 0);
    if (code == 1) {
        start(vm, get32(command, HOME_UNIT));
    } else if (code == 2 || code == 3) {
        *channels = (uint32_t)with(*channels, (Field){channel, 1}, code == 2);
        start_waiting(vm);
    } else if (code >= 4 && code <= 7) {
        *addresses[code - 4] = get32(command, ADDRESS);
    } else if (code == 10 && unit < UNIT_COUNT && !iom->job[unit].busy) {
        begin(vm, unit, get32(command, ADDRESS), channel, true);
    } else if (code == 10) {
        write_word(vm, iom->home + IOCB_RESULT, unit < UNIT_COUNT ? RESULT_BUSY : RESULT_NOT_READY);
        b7700_signal(vm, iom->caller, CHANNEL_0);
    } else if (code == 11) {
        write_word(vm, iom->home + 1, ready_units(vm, get32(command, FIELD(12, 4))));
    } else if (code == 12 || code == 13) {
        iom->inhibited = code == 12;
        for (unit = 0; unit < UNIT_COUNT && iom->heads; unit++)
            start(vm, b7700_designates[unit]);
    } else { /* there is no disk optimiser or data communications processor to answer */
        fail(vm, command);
    }
}

static void look_at_home(Vm *vm)
{
    Iom *iom = iom_of(vm);
    Word command = read_word(vm, iom->home);
    bool blocked = get(command, HOME_CODE) == 1 &&
                   read_word(vm, iom->table + get(command, HOME_UNIT)) & LOCKED;
    if (blocked && ++iom->tries < LOCK_TRIES) {
        vm_schedule(vm, EVENT_HOME, vm_now(vm) + COMMAND_CLOCKS);
        return;
    }
    iom->tries = 0;
    if (blocked || !(command & LOCKED))
        fail(vm, command);
    else
        obey(vm, command);
}

void b7700_call_iom(Vm *vm, unsigned cpu)
{
    iom_of(vm)->caller = (uint8_t)cpu;
    if (vm->core.due[EVENT_HOME] == VM_NEVER)
        vm_schedule(vm, EVENT_HOME, vm_now(vm) + COMMAND_CLOCKS);
}

/* Words come with their tags: from the disk, or eleven to a card until one has an invalid punch. */
static Job load_job(unsigned unit, uint32_t address)
{
    Word iocw = IOCW_INPUT | IOCW_EIGHT | placed(IOCW_TAGS, TAGS_TRANSFERRED);
    return (Job){.buffer = address | placed(BUFFER_WORDS, unit == UNIT_DK ? LOAD_WORDS : 11),
                 .iocw = iocw,
                 .cdl = placed(FIELD(47, 8), unit == UNIT_DK ? 0x51 : 0x22)};
}

static void go_on_loading(Vm *vm, unsigned unit)
{
    Iom *iom = iom_of(vm);
    Job *job = &iom->job[unit];
    Word result = b7700_do_job(vm, unit, job);
    if (unit == UNIT_CR && !(result & RESULT_EXCEPTION)) {
        *job = load_job(unit, get32(job->buffer, ADDRESS) + 11);
        vm_schedule(vm, EVENT_UNIT + unit, vm_now(vm) + b7700_job_clocks(vm, unit, job));
        return;
    }
    *job = (Job){0};
    iom->loading = 0;
    b7700_signal(vm, 0, CHANNEL_0);
}

void b7700_io_event(Vm *vm, unsigned event)
{
    if (event == EVENT_HOME)
        look_at_home(vm);
    else if (iom_of(vm)->loading == 1 + event - EVENT_UNIT)
        go_on_loading(vm, event - EVENT_UNIT);
    else
        finish(vm, event - EVENT_UNIT);
}

void b7700_attention(Vm *vm, unsigned unit)
{
    const Iom *iom = iom_of(vm);
    if (unit == UNIT_SPO && iom->job[unit].busy && iom->job[unit].iocw & IOCW_INPUT) {
        if (vm->core.due[EVENT_UNIT + unit] == VM_NEVER)
            vm_schedule(vm, EVENT_UNIT + unit, vm_now(vm) + COMMAND_CLOCKS);
    } else if (iom->status_queue) {
        Word header = read_word(vm, iom->status_queue);
        write_word(vm, iom->status_queue, header | CHANGED);
        interrupt_for(vm, header, CHANNEL_0);
    }
}

bool b7700_load(Vm *vm, unsigned unit, Error *error)
{
    const char *name = b7700_units[unit].name;
    Iom *iom = iom_of(vm);
    if (unit != UNIT_CR && unit != UNIT_DK)
        return error_set(error, "the load button reads CR or DK, not %s", name);
    if (!unit_ready(vm, unit))
        return error_set(error, "cannot load from %s, which is empty; use --attach %s=FILE", name,
                         name);
    for (unsigned event = 0; event <= EVENT_SIGNAL; event++)
        vm_cancel(vm, event);
    for (unsigned cpu = 0; cpu < PROCESSORS; cpu++)
        b7700_clear(vm, cpu);
    *iom = (Iom){.inhibited = true, .loading = (uint8_t)(1 + unit)};
    iom->job[unit] = load_job(unit, 0);
    vm_schedule(vm, EVENT_UNIT + unit, vm_cycles(vm) + b7700_job_clocks(vm, unit, &iom->job[unit]));
    return true;
}

bool b7700_boot_medium(const Vm *vm, Buffer *image, Error *error)
{
    for (uint32_t address = 0; address < MEMORY_WORDS; address++) {
        if (address >= LOAD_WORDS && vm->memory[address])
            return error_set(error, "it fills word %05X, and a load reads only %d", address,
                             LOAD_WORDS);
        for (unsigned shift = 56; address < LOAD_WORDS && shift;)
            buffer_add_byte(image, vm->memory[address] >> (shift -= 8) & 0xFF);
    }
    return true;
}
