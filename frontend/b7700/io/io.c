/* The IOM's translator: the commands at its home address, and its events. */
#include "frontend/b7700/io/queue.h"

#define HOME_CODE FIELD(43, 4)
#define HOME_UNIT FIELD(35, 8)
#define RESERVE   BIT(39)
#define VECTOR    FIELD(12, 4)

/* Table IV-1-3. */
enum {
    START_IO = 1,
    SET_CHANNEL,
    RESET_CHANNEL,
    LOAD_HOME,
    LOAD_TABLE,
    LOAD_HEADS,
    LOAD_STATUS_QUEUE,
    SCAN_OUT,
    SCAN_IN,
    SYNCHRONOUS_IO,
    INTERROGATE,
    INHIBIT,
    ACTIVATE,
    LOAD_OPTIMISER_FLAGS
};

enum {
    CHANGE_VECTOR = 8
};

/* A bit for each of 32 units that is ready; or in the last vector, that has input waiting. */
static Word status_vector(const Vm *vm, unsigned vector)
{
    Word ready = 1;
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
        if (vector == CHANGE_VECTOR ? b7700_requests_input(vm, unit)
                                    : b7700_designate(unit) / 32u == vector &&
                                          b7700_is_ready(vm, unit) && !b7700_is_seeking(vm, unit))
            ready |= BIT(b7700_designate(unit) % 32 + 1);
    return ready;
}

static void start_synchronous(Vm *vm, unsigned channel, uint32_t iocb)
{
    const Iom *iom = iom_of(vm);
    unsigned unit = b7700_unit_on_channel(channel, iom_read(vm, iocb + IOCB_CDL));
    if (unit != NO_UNIT && !iom->job[unit].busy && !(iom->busy_channels >> channel & 1)) {
        b7700_begin_job(vm, unit, iocb, channel, true);
        return;
    }
    iom_write(vm, iom->home + IOCB_RESULT, unit != NO_UNIT ? RESULT_BUSY : RESULT_NOT_READY);
    b7700_signal(vm, iom->caller, CHANNEL_0);
}

static void obey(Vm *vm, Word command)
{
    Iom *iom = iom_of(vm);
    uint32_t *const addresses[] = {&iom->home, &iom->table, &iom->heads, &iom->status_queue};
    uint32_t *channels = command & RESERVE ? &iom->reserved_channels : &iom->busy_channels;
    unsigned code = get32(command, HOME_CODE), channel = get32(command, CHANNEL);
    iom_write(vm, iom->home, 0);
    if (code == START_IO) {
        b7700_start_unit(vm, get32(command, HOME_UNIT), true);
    } else if (code == SET_CHANNEL || code == RESET_CHANNEL) {
        *channels = (uint32_t)with(*channels, (Field){channel, 1}, code == SET_CHANNEL);
        b7700_resume_units(vm, true);
    } else if (code >= LOAD_HOME && code <= LOAD_STATUS_QUEUE) {
        *addresses[code - LOAD_HOME] = get32(command, ADDRESS);
    } else if (code == SCAN_OUT || code == SCAN_IN) {
        b7700_scan(vm, command, code == SCAN_IN);
    } else if (code == SYNCHRONOUS_IO) {
        start_synchronous(vm, channel, get32(command, ADDRESS));
    } else if (code == INTERROGATE) {
        iom_write(vm, iom->home + 1, status_vector(vm, get32(command, VECTOR)));
    } else if (code == INHIBIT || code == ACTIVATE) {
        iom->inhibited = code == INHIBIT;
        b7700_resume_units(vm, false);
    } else if (code == LOAD_OPTIMISER_FLAGS) {
        b7700_load_optimiser_flags(vm, command);
    } else {
        b7700_iom_fail(vm, FAIL_COMMAND, iom->home);
    }
}

/* Whether a queued job is under way; or if `linked`, one that leads to another. */
static bool serves_queue(const Vm *vm, bool linked)
{
    const Iom *iom = iom_of(vm);
    for (const Job *job = iom->job; job < iom->job + UNIT_COUNT; job++)
        if (job->busy && !job->synchronous &&
            (!linked || job->iocw & IOCW_SIDE_LINK ||
             get(iom_read(vm, job->iocb + IOCB_NEXT), ADDRESS)))
            return true;
    for (const Pack *pack = iom->pack; pack < iom->pack + PACKS; pack++)
        if (pack->waiting)
            return true;
    return false;
}

static void look_at_home(Vm *vm)
{
    Iom *iom = iom_of(vm);
    Word command = iom_read(vm, iom->home);
    /* INHIBIT stays at the home address until every linked job is complete. */
    iom->finishing_links = command & LOCKED && get(command, HOME_CODE) == INHIBIT &&
                           !iom->inhibited && serves_queue(vm, !iom->finishing_links);
    if (iom->finishing_links)
        return;
    uint32_t entry = iom->table + get32(command, HOME_UNIT);
    bool blocked = get(command, HOME_CODE) == START_IO && iom_read(vm, entry) & LOCKED;
    if (blocked && ++iom->tries < LOCK_TRIES) {
        vm_schedule(vm, EVENT_HOME, vm_now(vm) + COMMAND_CLOCKS);
        return;
    }
    iom->tries = 0;
    if (!(command & LOCKED)) {
        b7700_iom_fail(vm, FAIL_COMMAND, iom->home);
    } else if (blocked) {
        iom_write(vm, iom->home, 0);
        b7700_iom_fail(vm, FAIL_LOCKED | FAIL_STARTING, entry);
    } else {
        obey(vm, command);
    }
}

void b7700_call_iom(Vm *vm, unsigned cpu)
{
    iom_of(vm)->caller = (uint8_t)cpu;
    if (vm->core.due[EVENT_HOME] == VM_NEVER)
        vm_schedule(vm, EVENT_HOME, vm_now(vm) + COMMAND_CLOCKS);
}

void b7700_io_event(Vm *vm, unsigned event)
{
    const Iom *iom = iom_of(vm);
    unsigned unit =
        event < EVENT_HOME ? event - EVENT_UNIT : BASIC_UNITS + event - EVENT_OTHER_UNIT;
    if (event == EVENT_HOME)
        look_at_home(vm);
    else if (event >= EVENT_SEEK)
        b7700_end_seek(vm, UNIT_PK0 + event - EVENT_SEEK);
    else if (iom->loading == 1 + unit)
        b7700_go_on_loading(vm, unit);
    else
        b7700_finish_job(vm, unit);
    if (iom->finishing_links && !serves_queue(vm, false))
        b7700_call_iom(vm, iom->caller);
}

bool b7700_iom_is_busy(const Vm *vm)
{
    for (unsigned event = 0; event < EVENT_COUNT; event++)
        if (is_iom_event(event) && vm->core.due[event] != VM_NEVER)
            return true;
    return iom_of(vm)->job[UNIT_SPO].busy; /* A read there waits without an event. */
}

/* Only a request for input is a status change. Software finds a new medium by interrogating. */
void b7700_attention(Vm *vm, unsigned unit)
{
    if (is_pack(unit)) {
        pack_of(vm, unit)->used = false;
        pack_of(vm, unit)->off_line = false;
    } else if (b7700_requests_input(vm, unit)) {
        b7700_line_typed(vm, unit);
    }
}
