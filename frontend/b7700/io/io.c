/* The IOM's translator: the commands at its home address, and its events. */
#include "frontend/b7700/io/io.h"

#include "devices/console.h"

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
        if (vector == CHANGE_VECTOR
                ? console_has_line(vm, unit)
                : b7700_designates[unit] / 32u == vector && unit_ready(vm, unit))
            ready |= BIT(b7700_designates[unit] % 32 + 1);
    return ready;
}

/* Each unit has a channel of its own number. */
static void start_synchronous(Vm *vm, unsigned channel, uint32_t iocb)
{
    const Iom *iom = iom_of(vm);
    unsigned unit = unit_of(channel);
    if (unit < UNIT_COUNT && !iom->job[unit].busy && !(iom->busy_channels >> channel & 1)) {
        b7700_begin_job(vm, unit, iocb, channel, true);
        return;
    }
    iom_write(vm, iom->home + IOCB_RESULT, unit < UNIT_COUNT ? RESULT_BUSY : RESULT_NOT_READY);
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
        b7700_start_waiting(vm);
    } else if (code >= LOAD_HOME && code <= LOAD_STATUS_QUEUE) {
        *addresses[code - LOAD_HOME] = get32(command, ADDRESS);
    } else if (code == SCAN_OUT || code == SCAN_IN) { /* nothing is on the scan bus to answer */
        b7700_iom_fail(vm, FAIL_SCAN_TIME_OUT, iom->home);
    } else if (code == SYNCHRONOUS_IO) {
        start_synchronous(vm, channel, get32(command, ADDRESS));
    } else if (code == INTERROGATE) {
        iom_write(vm, iom->home + 1, status_vector(vm, get32(command, VECTOR)));
    } else if (code == INHIBIT || code == ACTIVATE) {
        iom->inhibited = code == INHIBIT;
        for (unsigned unit = 0; unit < UNIT_COUNT && iom->heads; unit++)
            b7700_start_unit(vm, b7700_designates[unit], false);
    } else if (code != LOAD_OPTIMISER_FLAGS) { /* which masks optimisers, and there are none */
        b7700_iom_fail(vm, FAIL_COMMAND, iom->home);
    }
}

static void look_at_home(Vm *vm)
{
    Iom *iom = iom_of(vm);
    Word command = iom_read(vm, iom->home);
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
    if (event == EVENT_HOME)
        look_at_home(vm);
    else if (iom_of(vm)->loading == 1 + event - EVENT_UNIT)
        b7700_go_on_loading(vm, event - EVENT_UNIT);
    else
        b7700_finish_job(vm, event - EVENT_UNIT);
}

void b7700_attention(Vm *vm, unsigned unit)
{
    const Iom *iom = iom_of(vm);
    if (unit == UNIT_SPO && iom->job[unit].busy &&
        get(iom->job[unit].cdl, CDL_OPERATION) == CONSOLE_READ) {
        if (vm->core.due[EVENT_UNIT + unit] == VM_NEVER)
            vm_schedule(vm, EVENT_UNIT + unit, vm_now(vm) + COMMAND_CLOCKS);
    } else if (iom->status_queue) {
        Word header = iom_read(vm, iom->status_queue);
        iom_write(vm, iom->status_queue, header | STATUS_CHANGED);
        b7700_signal(vm, processor_of(header), CHANNEL_0);
    }
}
