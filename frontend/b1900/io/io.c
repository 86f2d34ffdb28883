/* The bus. A write to CMND chooses a control and a command, which each use of DATA then obeys. */
#include "frontend/b1900/io/io.h"

#include "devices/host.h"
#include "devices/unit.h"
#include "frontend/b1900/exec/exec.h"
#include "runtime/observer.h"

uint64_t b1900_device_status(const Vm *vm)
{
    uint64_t ready = 0;
    for (unsigned i = 0; i < CHANNELS; i++)
        ready |= (uint64_t)unit_ready(vm, i) << i;
    return ready;
}

uint32_t b1900_requests(const State *s)
{
    uint32_t requests = 0;
    for (unsigned i = 0; i < CHANNELS; i++)
        requests |= (uint32_t)(s->control[i].status == STATUS_DONE) << i;
    return requests;
}

static void spread(Vm *vm, uint64_t gap)
{
    const State *s = state_of(vm);
    uint64_t now = vm_now(vm);
    if (s->responded && s->responded - 1 + gap > now && s->responded - 1 <= now)
        charge(vm, s->responded - 1 + gap - now);
}

/* The controls are on the master's bus, and the slave's is empty. */
static bool has_control(const Vm *vm, uint64_t channel)
{
    return channel < CHANNELS && selected_processor(vm) == MASTER;
}

/* Sends RC. Returns the control that is addressed, or NULL if its channel is empty. */
static Control *respond(Vm *vm)
{
    State *s = state_of(vm);
    uint64_t channel = get(s->command, CMND_CHANNEL);
    spread(vm, RC_TO_RC);
    s->responded = vm_now(vm) + 1;
    return has_control(vm, channel) ? &s->control[channel] : NULL;
}

static void misuse(Vm *vm, const char *what)
{
    const State *s = state_of(vm);
    vm_stop(vm, STOP_FAULT, "undefined on the I/O bus: %s, with CMND %06X", what, s->command);
}

void b1900_clear_control(Vm *vm, unsigned channel)
{
    master_of(vm)->control[channel] = (Control){0};
    vm_cancel(vm, EVENT_CONTROL + channel);
}

void b1900_bus_command(Vm *vm, uint32_t command)
{
    State *s = state_of(vm);
    uint32_t verb = get32(command, CMND_COMMAND), channel = get32(command, CMND_CHANNEL);
    spread(vm, RC_TO_CA);
    s->command = command;
    if (verb < COMMAND_STATUS || verb > COMMAND_CLEAR)
        misuse(vm, "the command");
    else if (verb == COMMAND_CLEAR && has_control(vm, channel))
        b1900_clear_control(vm, channel);
}

uint32_t b1900_bus_read(Vm *vm)
{
    State *s = state_of(vm);
    Control *control = respond(vm);
    uint32_t verb = get32(s->command, CMND_COMMAND), channel = get32(s->command, CMND_CHANNEL);
    if (verb == COMMAND_REQUESTS)
        return b1900_requests(s);
    if (!control)
        return 0;
    if (verb == COMMAND_STATUS)
        return (uint32_t)(mask_of(STATUS_PRESENT) | placed(STATUS_READY, unit_ready(vm, channel)) |
                          placed(STATUS_COUNT, control->status) | placed(CMND_CHANNEL, channel) |
                          (control->length - control->position));
    if (verb != COMMAND_IN && verb != COMMAND_RESULT) {
        misuse(vm, "a read of DATA");
    } else if (control->status != STATUS_DONE) {
        misuse(vm, "a read from a control that has not finished");
    } else if (verb == COMMAND_RESULT) {
        control->status = STATUS_IDLE;
        control->position = control->length = 0;
        return control->result;
    } else if (control->position < control->length) {
        return control->buffer[control->position++];
    } else {
        misuse(vm, "a read beyond the control's data");
    }
    return 0;
}

static void start(Vm *vm, Control *control, uint32_t argument)
{
    const State *s = state_of(vm);
    uint32_t channel = get32(s->command, CMND_CHANNEL);
    control->operation = get32(s->command, CMND_OPERATION);
    control->argument = argument;
    uint64_t clocks = b1900_operation_clocks(control, channel);
    if (!clocks) {
        misuse(vm, "the control has no such operation");
        return;
    }
    vm_note_command(vm, 0, (s->a - 1) & A_MASK);
    control->status = STATUS_BUSY;
    unit_trace(vm, "%s %s %06X", vm->machine->units[channel].name,
               control->operation == OPERATION_READ ? "read" : "write", argument);
    vm_schedule(vm, EVENT_CONTROL + channel, vm_now(vm) + unit_time(vm, channel, clocks));
}

void b1900_bus_write(Vm *vm, uint32_t value)
{
    const State *s = state_of(vm);
    Control *control = respond(vm);
    uint32_t verb = get32(s->command, CMND_COMMAND);
    if (!control || vm->core.stopped)
        return;
    if (verb != COMMAND_OUT && verb != COMMAND_START)
        misuse(vm, "a write to DATA");
    else if (control->status != STATUS_IDLE)
        misuse(vm, "a write to a control that is not idle");
    else if (verb == COMMAND_START)
        start(vm, control, value);
    else if (control->length < BUFFER_BYTES)
        control->buffer[control->length++] = (uint8_t)value;
    else
        misuse(vm, "a write beyond the control's buffer");
}
