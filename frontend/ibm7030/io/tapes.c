/* The 729 IV tape units (CE, 7.1.5 and 7.8.4). A frame has six bits. */
#include "devices/tape.h"
#include "frontend/ibm7030/io/exchange.h"

enum {
    GAP_MICROSECONDS = 7300,
    REWIND_FRAMES_A_MILLISECOND = 280
};

static Channel *channel_of(Vm *vm, unsigned index)
{
    return &((State *)vm->state)->channel[index];
}

static TapeParity parity_of(const Channel *channel)
{
    return channel->even ? PARITY_EVEN : PARITY_ODD;
}

static void set_end_removed(Channel *channel, bool removed)
{
    channel->end_removed = (uint8_t)with(channel->end_removed, (Field){channel->drive, 1}, removed);
}

/* The tape indicator comes on again when writing next passes the marker. */
static void prepare_to_write(Vm *vm, unsigned index)
{
    if (!tape_past_end(vm, ibm7030_unit(vm->state, index)))
        set_end_removed(channel_of(vm, index), false);
}

static void pass(const Channel *channel, size_t frames, TapeStatus status, Block *block)
{
    block->cycles +=
        microseconds(GAP_MICROSECONDS + frames * (channel->sparse >> channel->drive & 1 ? 44 : 16));
    block->missed = status != TAPE_OK && status != TAPE_MARK && status != TAPE_BAD_BLOCK;
    block->status |= status == TAPE_OK                                     ? 0
                     : status == TAPE_MARK                                 ? STATUS_EE
                     : status == TAPE_LOAD_POINT || status == TAPE_NO_RING ? STATUS_EPGK
                                                                           : STATUS_UK;
}

void ibm7030_read_tape(Vm *vm, unsigned index, Block *block)
{
    const Channel *channel = channel_of(vm, index);
    TapeBlock read = {0};
    TapeStatus status = tape_read(vm, ibm7030_unit(vm->state, index), false, &read);
    pass(channel, read.count, status, block);
    block->missed |= status == TAPE_MARK;
    if (read.count && read.parity != PARITY_UNKNOWN && read.parity != parity_of(channel))
        block->status |= STATUS_UK;
    ibm7030_regroup(&block->bytes, 8, read.frames, read.count, 6);
}

void ibm7030_write_tape(Vm *vm, unsigned index, Block *block)
{
    const Channel *channel = channel_of(vm, index);
    unsigned unit = ibm7030_unit(vm->state, index);
    Buffer frames = {0};
    ibm7030_regroup(&frames, 6, block->bytes.data, block->bytes.size, 8);
    block->bytes.failed |= frames.failed;
    prepare_to_write(vm, index);
    pass(channel, frames.size, tape_write(vm, unit, frames.data, frames.size, parity_of(channel)),
         block);
    if (tape_past_end(vm, unit) && !(channel->end_removed >> channel->drive & 1))
        block->status |= STATUS_EE;
    buffer_free(&frames);
}

static void space(Vm *vm, unsigned index, bool backward, bool to_mark, Block *block)
{
    do {
        TapeBlock passed = {0};
        TapeStatus status = tape_read(vm, ibm7030_unit(vm->state, index), backward, &passed);
        pass(channel_of(vm, index), passed.count, status == TAPE_BAD_BLOCK ? TAPE_OK : status,
             block);
    } while (to_mark && !block->status);
}

/* The operation ends at once, and the unit signals when it is ready again. */
static void start_rewind(Vm *vm, unsigned index)
{
    Channel *channel = channel_of(vm, index);
    unsigned unit = ibm7030_unit(vm->state, index);
    uint64_t milliseconds = 10 + tape_position(vm, unit) / REWIND_FRAMES_A_MILLISECOND;
    tape_rewind(vm, unit);
    channel->rewinding |= (uint8_t)(1U << channel->drive);
    vm_schedule(vm, EVENT_REWIND + unit, vm_now(vm) + milliseconds * CYCLES_PER_MILLISECOND);
}

void ibm7030_control_tape(Vm *vm, unsigned index, unsigned code, Block *block)
{
    Channel *channel = channel_of(vm, index);
    unsigned unit = ibm7030_unit(vm->state, index);
    switch (code) {
    case 0016: /* turns the tape indicator off */
        set_end_removed(channel, tape_past_end(vm, unit));
        unit_note_output(vm, unit, code);
        break;
    case 0056: /* a long gap, which an image does not hold */
        unit_note_output(vm, unit, code);
        break;
    case 0036:
    case 0037:
        channel->sparse = (uint8_t)with(channel->sparse, (Field){channel->drive, 1}, code == 0037);
        break;
    case 0057:
    case 0156:
    case 0157:
        channel->ecc = code == 0057;
        channel->even = code == 0156;
        break;
    case 0076:
    case 0077:
    case 0176:
    case 0177:
        space(vm, index, code & 0100, code & 1, block);
        break;
    case 0117:
        prepare_to_write(vm, index);
        pass(channel, 1, tape_write_mark(vm, unit), block);
        break;
    case 0136:
        start_rewind(vm, index);
        break;
    case 0137:
        tape_unload(vm, unit);
        break;
    default:
        block->status = STATUS_EPGK;
    }
}
