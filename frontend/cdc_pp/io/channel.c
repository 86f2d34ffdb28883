#include "frontend/cdc_pp/io/channel.h"

static const Device *const devices[DEVICE_COUNT] = {
    [DEVICE_CONSOLE] = &cdc_pp_console,    [DEVICE_TAPE] = &cdc_pp_tape,
    [DEVICE_READER] = &cdc_pp_reader,      [DEVICE_PRINTER] = &cdc_pp_printer,
    [DEVICE_DISK] = &cdc_pp_disk,          [DEVICE_PANEL] = &cdc_pp_panel,
    [DEVICE_DATA_PATH] = &cdc_pp_data_path};

static Channel *channel_at(const Vm *vm, unsigned number)
{
    return &((State *)vm->state)->channel[number];
}

static Port port_of(Vm *vm, unsigned device)
{
    State *state = vm->state;
    return (Port){vm, state, &state->controller[device], vm_now(vm)};
}

static Direction direction_of(const State *state, const Channel *channel)
{
    unsigned function = state->controller[channel->device].function;
    return channel->device && function ? devices[channel->device]->direction(function)
                                       : DIRECTION_NONE;
}

/* Each PP that is hung here tries again at its next trip. */
static void wake(Vm *vm, Channel *channel)
{
    for (; channel->sleepers; channel->sleepers &= channel->sleepers - 1) {
        int sleeper = __builtin_ctz(channel->sleepers);
        Processor *processor = &vm->core.processor[sleeper];
        uint64_t trip = vm_now(vm) + (sleeper < vm->current);
        vm_set_running(vm, (unsigned)sleeper, true);
        processor->cycles = processor->cycles > trip ? processor->cycles : trip;
        ((State *)vm->state)->pp[sleeper].hung = false;
        ((State *)vm->state)->turn.has_woken = true;
    }
}

bool channel_will_change(const State *state, unsigned number)
{
    const Channel *channel = &state->channel[number];
    return channel->active &&
           (channel->full ? channel->draining : direction_of(state, channel) == DIRECTION_IN);
}

bool channel_test(const State *state, Op op, unsigned number)
{
    const Channel *channel = &state->channel[number];
    bool flag = op == OP_AJM || op == OP_IJM ? channel->active : channel->full;
    return flag == (op == OP_AJM || op == OP_FJM);
}

void channel_catch_up(Vm *vm, unsigned number)
{
    Channel *channel = channel_at(vm, number);
    if (!channel_will_change(vm->state, number))
        return;
    Port port = port_of(vm, channel->device);
    if (port.now < port.controller->busy)
        return;
    if (channel->full) {
        channel->full = channel->draining = false;
        return;
    }
    int word = devices[channel->device]->input(&port);
    if (word == NO_MORE) {
        channel_disconnect(vm, number);
    } else {
        channel->data = (uint16_t)word;
        channel->full = true;
        wake(vm, channel);
    }
}

unsigned channel_take(Vm *vm, unsigned number)
{
    Channel *channel = channel_at(vm, number);
    channel->full = channel->draining = false;
    wake(vm, channel);
    return channel->data;
}

void channel_put(Vm *vm, unsigned number, unsigned word)
{
    Channel *channel = channel_at(vm, number);
    int held = is_interlock(number) ? cdc_pp_interlock(vm->state, word) : (int)word;
    if (held == NO_REPLY)
        return;
    channel->data = (uint16_t)held;
    channel->full = true;
    if (direction_of(vm->state, channel) == DIRECTION_OUT) {
        const Device *device = devices[channel->device];
        Port port = port_of(vm, channel->device);
        if (device->refuses && device->refuses(&port)) {
            channel_disconnect(vm, number);
            return;
        }
        device->output(&port, word);
        channel->draining = true;
    }
    wake(vm, channel);
}

void channel_activate(Vm *vm, unsigned number)
{
    Channel *channel = channel_at(vm, number);
    channel->active = true;
    wake(vm, channel);
}

void channel_disconnect(Vm *vm, unsigned number)
{
    Channel *channel = channel_at(vm, number);
    channel->active = is_interlock(number);
    channel->full = channel->draining = false;
    if (direction_of(vm->state, channel) != DIRECTION_NONE && devices[channel->device]->finish) {
        Port port = port_of(vm, channel->device);
        devices[channel->device]->finish(&port);
    }
    wake(vm, channel);
}

static void note_function(Vm *vm, unsigned number, unsigned code)
{
    unsigned device = channel_at(vm, number)->device;
    TransferNote note = {NO_SUCH_UNIT, "function", NULL, false};
    if (device && devices[device]->describe) {
        Port port = port_of(vm, device);
        note = devices[device]->describe(&port, code);
    }
    char operation[64];
    snprintf(operation, sizeof operation, "%s (%04o on channel %02o)", note.operation, code,
             number);
    note.operation = operation;
    note.not_ready = note.unit != NO_SUCH_UNIT && !unit_ready(vm, note.unit);
    note.result = !device ? "no device takes it" : note.not_ready ? "not ready" : "taken";
    vm_note_command(vm, (unsigned)vm->current, ((State *)vm->state)->pp[vm->current].p);
    vm_note_transfer(vm, &note);
}

void channel_function(Vm *vm, unsigned number, unsigned code)
{
    State *state = vm->state;
    Channel *channel = channel_at(vm, number);
    unit_trace(vm, "%02o %04o", number, code);
    channel->device = DEVICE_NONE;
    for (unsigned device = DEVICE_NONE + 1; device < DEVICE_COUNT && !channel->device; device++) {
        Port port = port_of(vm, device);
        if (device != DEVICE_PANEL && state->controller[device].channel == number &&
            devices[device]->function(&port, code))
            channel->device = (uint8_t)device;
    }
    channel->data = (uint16_t)code;
    channel->active = channel->full = !channel->device;
    if (vm_hears_transfers(vm) && vm->current >= 0)
        note_function(vm, number, code);
    wake(vm, channel);
}
