/* An IOM's translator: the commands at its home address, and its events. */
#include "frontend/b7700/io/queue.h"

/* Operands of commands. */
#define RESERVE BIT(39)
#define VECTOR  FIELD(12, 4)

enum {
    CHANGE_VECTOR = 8
};

/* A bit for each of 32 units that is ready; or in the last vector, that has input waiting. */
static Word status_vector(const Vm *vm, const Iom *iom, unsigned vector)
{
    Word ready = 1;
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
        if (b7700_reaches(vm, iom, unit) &&
            (vector == CHANGE_VECTOR ? b7700_requests_input(vm, unit)
                                     : b7700_designate(unit) / 32u == vector &&
                                           b7700_is_ready(vm, unit) && !b7700_is_seeking(vm, unit)))
            ready |= BIT(b7700_designate(unit) % 32 + 1);
    return ready;
}

static void start_synchronous(Vm *vm, Iom *iom, unsigned channel, uint32_t iocb)
{
    unsigned unit = b7700_unit_on_channel(channel, iom_read(vm, iom, iocb + IOCB_CDL));
    bool reached = b7700_reaches(vm, iom, unit);
    if (reached && !units_of(vm)->job[unit].busy && !(iom->busy_channels >> channel & 1)) {
        b7700_begin_job(vm, iom, unit, iocb, channel, true);
        return;
    }
    iom_write(vm, iom, iom->home + IOCB_RESULT, reached ? RESULT_BUSY : RESULT_NOT_READY);
    b7700_interrupt_processor(vm, iom, iom->caller, CHANNEL_0);
}

static void obey(Vm *vm, Iom *iom, Word command)
{
    uint32_t *const addresses[] = {&iom->home, &iom->table, &iom->heads, &iom->status_queue};
    uint32_t *channels = command & RESERVE ? &iom->reserved_channels : &iom->busy_channels;
    unsigned code = get32(command, HOME_CODE), channel = get32(command, CHANNEL);
    iom_write(vm, iom, iom->home, 0);
    if (code == START_IO) {
        b7700_start_unit(vm, iom, get32(command, HOME_UNIT), true);
    } else if (code == SET_CHANNEL || code == RESET_CHANNEL) {
        *channels = (uint32_t)with(*channels, (Field){channel, 1}, code == SET_CHANNEL);
        b7700_resume_units(vm, iom, true);
    } else if (code >= LOAD_HOME && code <= LOAD_STATUS_QUEUE) {
        *addresses[code - LOAD_HOME] = get32(command, ADDRESS);
    } else if (code == SCAN_OUT || code == SCAN_IN) {
        b7700_scan(vm, iom, command, code == SCAN_IN);
    } else if (code == SYNCHRONOUS_IO) {
        start_synchronous(vm, iom, channel, get32(command, ADDRESS));
    } else if (code == INTERROGATE) {
        iom_write(vm, iom, iom->home + 1, status_vector(vm, iom, get32(command, VECTOR)));
    } else if (code == INHIBIT || code == ACTIVATE) {
        iom->inhibited = code == INHIBIT;
        b7700_resume_units(vm, iom, false);
    } else if (code == LOAD_OPTIMISER_FLAGS) {
        b7700_load_optimiser_flags(vm, iom, command);
    } else {
        b7700_iom_fail(vm, iom, FAIL_COMMAND, iom->home);
    }
}

/* Whether a queued job is under way; or if `linked`, one that leads to another. */
static bool serves_queue(const Vm *vm, const Iom *iom, bool linked)
{
    for (const Job *job = units_of(vm)->job; job < units_of(vm)->job + UNIT_COUNT; job++)
        if (job->busy && job->iom == number_of_iom(vm, iom) && !job->synchronous &&
            (!linked || job->iocw & IOCW_SIDE_LINK ||
             get(iom_read(vm, iom, job->iocb + IOCB_NEXT), ADDRESS)))
            return true;
    for (const Pack *pack = units_of(vm)->pack; pack < units_of(vm)->pack + PACKS; pack++)
        if (pack->waiting && pack->iom == number_of_iom(vm, iom))
            return true;
    return false;
}

static void look_at_home(Vm *vm, Iom *iom)
{
    if (!b7700_iom_can_read(vm, iom, iom->home, FAIL_AT_HOME))
        return;
    Word command = iom_read(vm, iom, iom->home);
    /* INHIBIT stays at the home address until every linked job is complete. */
    iom->finishing_links = command & LOCKED && get(command, HOME_CODE) == INHIBIT &&
                           !iom->inhibited && serves_queue(vm, iom, !iom->finishing_links);
    if (iom->finishing_links)
        return;
    uint32_t entry = iom->table + get32(command, HOME_UNIT);
    bool blocked = get(command, HOME_CODE) == START_IO && iom_read(vm, iom, entry) & LOCKED;
    if (blocked && ++iom->tries < LOCK_TRIES) {
        b7700_call_iom(vm, iom, iom->caller);
        return;
    }
    iom->tries = 0;
    if (!(command & LOCKED)) {
        b7700_iom_fail(vm, iom, FAIL_COMMAND, iom->home);
    } else if (blocked) {
        iom_write(vm, iom, iom->home, 0);
        b7700_iom_fail(vm, iom, FAIL_LOCKED | FAIL_STARTING, entry);
    } else {
        obey(vm, iom, command);
    }
}

void b7700_call_iom(Vm *vm, Iom *iom, unsigned cpu)
{
    iom->caller = (uint8_t)cpu;
    unsigned event = home_event(number_of_iom(vm, iom));
    if (vm->core.due[event] == VM_NEVER)
        vm_schedule(vm, event, vm_now(vm) + COMMAND_CLOCKS);
}

static void end_transfer(Vm *vm, unsigned unit)
{
    Iom *iom = iom_numbered(vm, units_of(vm)->job[unit].iom);
    if (iom->loading == 1 + unit)
        b7700_go_on_loading(vm, iom, unit);
    else
        b7700_finish_job(vm, unit);
}

void b7700_io_event(Vm *vm, unsigned event)
{
    if (event == EVENT_HOME || event >= EVENT_OTHER_HOME)
        look_at_home(vm, iom_numbered(vm, event == EVENT_HOME ? 0 : 1 + event - EVENT_OTHER_HOME));
    else if (event >= EVENT_SEEK)
        b7700_end_seek(vm, UNIT_PK0 + event - EVENT_SEEK);
    else if (event >= EVENT_OTHER_UNIT)
        end_transfer(vm, BASIC_UNITS + event - EVENT_OTHER_UNIT);
    else
        end_transfer(vm, event - EVENT_UNIT);
    for (unsigned i = 0; i < fitted_ioms(vm->state); i++) {
        Iom *iom = iom_numbered(vm, i);
        if (iom->finishing_links && !serves_queue(vm, iom, false))
            b7700_call_iom(vm, iom, iom->caller);
    }
}

bool b7700_iom_is_busy(const Vm *vm)
{
    for (unsigned event = 0; event < EVENT_COUNT; event++)
        if (is_iom_event(event) && vm->core.due[event] != VM_NEVER)
            return true;
    return units_of(vm)->job[UNIT_SPO].busy; /* A read there waits without an event. */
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
