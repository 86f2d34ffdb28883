/* The 607 tape units and their controller. In an image, three bytes hold two words. */
#include "devices/tape.h"

#include "frontend/cdc_pp/io/channel.h"

#include <stdlib.h>

enum {
    SELECT = 02000,
    WRITE = 02010,
    READ = 02020,
    BACKSPACE = 02030,
    REWIND = 02060,
    UNLOAD = 02070,
    STATUS = 02100,
    BCD = 0200, /* added to WRITE or READ */
    WRITE_MARK = 02610
};

enum {
    NOT_READY = 001,
    PARITY_ERROR = 002,
    LOAD_POINT = 004,
    END_OF_TAPE = 010,
    FILE_MARK = 020,
    WRITE_LOCKOUT = 040
};

enum {
    WORD_CYCLES = 17, /* 800 frames an inch at 150 inches a second */
    GAP_CYCLES = 5000,
    REWIND_FRAME_CYCLES = 4
};

static unsigned record_word(const Port *port, uint32_t index)
{
    return port->vm->memory[RECORD_BASE + index / BYTES] >> 12 * (index % BYTES) & WORD_MASK;
}

static void add_to_record(const Port *port, unsigned word)
{
    uint32_t index = port->controller->length;
    if (index == RECORD_WORDS) {
        port->state->tape_status[port->state->tape] |= PARITY_ERROR;
        return;
    }
    uint64_t address = RECORD_BASE + index / BYTES,
             old = index % BYTES ? port->vm->memory[address] : 0;
    vm_deposit(port->vm, address, old | (uint64_t)word << 12 * (index % BYTES));
    port->controller->length++;
}

/* `frames` is the length of the record that was passed. */
static void note(const Port *port, TapeStatus status, size_t frames)
{
    port->state->tape_status[port->state->tape] |= status == TAPE_MARK        ? FILE_MARK
                                                   : status == TAPE_BAD_BLOCK ? PARITY_ERROR
                                                   : status == TAPE_BLANK     ? END_OF_TAPE
                                                                              : 0;
    port_wait_record(port, UNIT_MT0 + port->state->tape, GAP_CYCLES, frames * 2 / 3 * WORD_CYCLES);
}

static void read_record(const Port *port, unsigned unit)
{
    TapeBlock block;
    TapeStatus status = tape_read(port->vm, unit, false, &block);
    note(port, status, block.count);
    for (size_t bit = 0; bit + 8 <= 8 * block.count; bit += 12) {
        size_t at = bit / 8;
        unsigned pair =
            (unsigned)block.frames[at] << 8 | (at + 1 < block.count ? block.frames[at + 1] : 0u);
        add_to_record(port, (bit % 8 ? pair : pair >> 4) & WORD_MASK);
    }
}

static void move(const Port *port, unsigned order, unsigned unit)
{
    TapeBlock block;
    if (order == BACKSPACE) {
        TapeStatus status = tape_read(port->vm, unit, true, &block);
        note(port, status, block.count);
        port_wait_word(port, unit, block.count * 2 / 3 * WORD_CYCLES);
    } else if (order == WRITE_MARK) {
        note(port, tape_write_mark(port->vm, unit), 0);
    } else if (order == REWIND || order == UNLOAD) {
        port_wait_record(port, unit, tape_position(port->vm, unit) * REWIND_FRAME_CYCLES, 0);
        (order == REWIND ? tape_rewind : tape_unload)(port->vm, unit);
    }
}

static Direction direction(unsigned code)
{
    return (code & ~(unsigned)BCD) == WRITE ? DIRECTION_OUT : DIRECTION_IN;
}

static bool function(const Port *port, unsigned code)
{
    unsigned order = code & ~7u, transfer = order & ~(unsigned)BCD;
    bool has_data = transfer == READ || transfer == WRITE || code == STATUS;
    if (!has_data && order != SELECT && order != BACKSPACE && order != REWIND && order != UNLOAD &&
        order != WRITE_MARK)
        return false;
    port->controller->function = has_data ? (uint16_t)order : 0;
    port->controller->position = port->controller->length = 0;
    if (code == STATUS)
        return true;
    port->state->tape = code % TAPES;
    if (order != SELECT)
        port->state->tape_status[code % TAPES] = 0;
    if (transfer == READ)
        read_record(port, UNIT_MT0 + code % TAPES);
    else
        move(port, order, UNIT_MT0 + code % TAPES);
    return true;
}

static unsigned status(const Port *port)
{
    unsigned unit = UNIT_MT0 + port->state->tape;
    if (!unit_ready(port->vm, unit))
        return NOT_READY;
    return port->state->tape_status[port->state->tape] |
           (tape_position(port->vm, unit) ? 0 : LOAD_POINT) |
           (tape_past_end(port->vm, unit) ? END_OF_TAPE : 0) |
           (unit_writable(port->vm, unit) ? 0 : WRITE_LOCKOUT);
}

static int input(const Port *port)
{
    Controller *controller = port->controller;
    if (controller->function == STATUS)
        return port_give_once(port, status(port));
    if (controller->position >= controller->length)
        return NO_MORE;
    port_wait_word(port, UNIT_MT0 + port->state->tape, WORD_CYCLES);
    return (int)record_word(port, controller->position++);
}

static void output(const Port *port, unsigned word)
{
    add_to_record(port, word);
    port_wait_word(port, UNIT_MT0 + port->state->tape, WORD_CYCLES);
}

static void finish(const Port *port)
{
    Controller *controller = port->controller;
    size_t count = (3 * (size_t)controller->length + 1) / 2;
    if (direction(controller->function) == DIRECTION_OUT && count) {
        uint8_t *frames = calloc(count, 1);
        if (!frames)
            vm_stop(port->vm, STOP_INTERNAL, "out of memory");
        for (uint32_t i = 0; frames && i < controller->length; i++) {
            unsigned pair = record_word(port, i) << (i % 2 ? 0 : 4);
            frames[3 * i / 2] |= (uint8_t)(pair >> 8);
            frames[3 * i / 2 + 1] = (uint8_t)pair;
        }
        if (frames)
            note(port,
                 tape_write(port->vm, UNIT_MT0 + port->state->tape, frames, count, PARITY_UNKNOWN),
                 count);
        free(frames);
    }
    controller->function = 0;
}

static TransferNote describe(const Port *port, unsigned code)
{
    unsigned order = code & ~7u, transfer = order & ~(unsigned)BCD;
    return (TransferNote){.unit = UNIT_MT0 + port->state->tape,
                          .operation = code == STATUS        ? "status"
                                       : order == WRITE_MARK ? "write a file mark"
                                       : transfer == READ    ? "read"
                                       : transfer == WRITE   ? "write"
                                       : order == BACKSPACE  ? "backspace"
                                       : order == REWIND     ? "rewind"
                                       : order == UNLOAD     ? "unload"
                                                             : "select"};
}

const Device cdc_pp_tape = {function, direction, input, output, finish, NULL, describe};
