/* The exchange, the disk synchronizer and their units (CE, section 7).
 *
 * A channel moves a block at an event, and has its next event when the unit would have finished
 * that block. */
#ifndef CORELIFT_FRONTEND_IBM7030_IO_EXCHANGE_H
#define CORELIFT_FRONTEND_IBM7030_IO_EXCHANGE_H

#include "devices/unit.h"
#include "frontend/ibm7030/state.h"

/* Indices into State.channel. The disk's address is 0, and the others' are 31 more than these. */
enum {
    CHANNEL_DISK,
    CHANNEL_TAPE_A,
    CHANNEL_TAPE_B,
    CHANNEL_READER = 5,
    CHANNEL_PUNCH,
    CHANNEL_PRINTER,
    CHANNEL_CONSOLE,
    FIRST_EXCHANGE_ADDRESS = 32
};

enum {
    UNIT_TAPES = 2 * DRIVES, /* the first so many */
    UNIT_CR = UNIT_TAPES,
    UNIT_CP,
    UNIT_LP,
    UNIT_TYPEWRITER,
    UNIT_DK,
    UNIT_COUNT,

    CODE_END = 0xFE, /* of a line or a message */

    SECTOR_WORDS = 512,
    TRACK_SECTORS = 8,
    TRACK_WORDS = TRACK_SECTORS * SECTOR_WORDS,
    SECTORS = 4096
};

/* Bits 18-24 of a control word. */
enum {
    STATUS_SEOP = 1,
    STATUS_CS = 2,
    STATUS_EOP = 4,
    STATUS_EE = 8,
    STATUS_UK = 16,
    STATUS_EPGK = 32,
    STATUS_READY = 64
};

enum {
    STAGE_IDLE,
    STAGE_STARTING, /* the control word is still to be fetched */
    STAGE_BETWEEN,  /* another block follows */
    STAGE_ENDING
};

/* One block, as the bytes that pass between the exchange and a unit. */
typedef struct {
    Buffer bytes;
    unsigned status; /* exceptions that the unit has met */
    bool missed;     /* so that the block was not moved */
    bool released;   /* at its start, so that one word is written, or none read */
    uint64_t cycles;
} Block;

extern const Charset ibm7030_characters;

static inline unsigned channel_address(unsigned index)
{
    return index == CHANNEL_DISK ? 0 : FIRST_EXCHANGE_ADDRESS - 1 + index;
}

/* The channel that has an address, or CHANNELS. */
static inline unsigned channel_at(unsigned address)
{
    unsigned index = 0;
    while (index < CHANNELS && channel_address(index) != address)
        index++;
    return index;
}

static inline bool is_tape_channel(unsigned index)
{
    return index == CHANNEL_TAPE_A || index == CHANNEL_TAPE_B;
}

static inline uint64_t microseconds(uint64_t count)
{
    return (10 * count + 2) / 3;
}

/* ---- exchange.c ---- */

/* Moves one channel's status to the indicators, if they are free. */
void ibm7030_report(State *s);
/* Resets the register if a new report could be accepted (CE, 7.7.6). That has two causes:
 * interrupts are enabled, or an interrupt's instruction leaves them so. */
void ibm7030_reset_channel_address(State *s);
void ibm7030_event(Vm *vm, unsigned event);
void ibm7030_attention(Vm *vm, unsigned unit);
/* Starts an operation on an idle channel. */
void ibm7030_begin(Vm *vm, unsigned index, Op op, uint32_t argument, bool quiet);

/* ---- transfer.c. Each returns whether another block follows. ---- */

bool ibm7030_transfer(Vm *vm, unsigned index, Block *block);
bool ibm7030_fetch_control(Vm *vm, Channel *channel, uint32_t address, Block *block);

/* ---- units.c ---- */

/* The unit that a channel has selected, or UNIT_COUNT; and a unit's channel. */
unsigned ibm7030_unit(const State *s, unsigned index);
/* The same, if it has selected its first drive. */
unsigned ibm7030_first_unit(unsigned index);
unsigned ibm7030_channel(unsigned unit);
bool ibm7030_unit_is_ready(const Vm *vm, unsigned unit);
bool ibm7030_is_ready(const Vm *vm, unsigned index);
/* Has a bit for each unit that is ready, by its number, and DEVICES_TRACED if orders are logged. */
uint64_t ibm7030_device_status(const Vm *vm);
#define DEVICES_TRACED BIT(0)
/* Whether the unit is built to read, or to write. */
bool ibm7030_can(const Vm *vm, unsigned index, Command command);
void ibm7030_read_block(Vm *vm, unsigned index, Block *block);
/* Whether a unit that is being written to has all that it can take in one block. */
bool ibm7030_is_full(const State *s, unsigned index, const Buffer *bytes);
void ibm7030_write_block(Vm *vm, unsigned index, Block *block);
void ibm7030_control(Vm *vm, unsigned index, unsigned code, Block *block);

/* Reads bytes of one size as a stream of bits, and adds them as bytes of another, the last filled
 * out with zeros. */
void ibm7030_regroup(Buffer *out, unsigned to, const uint8_t *bytes, size_t count, unsigned from);
void ibm7030_add_word(Buffer *bytes, uint64_t word);

/* ---- console.c ---- */

void ibm7030_read_console(Vm *vm, Block *block);
void ibm7030_write_console(Vm *vm, Block *block);
bool ibm7030_message_is_complete(const Buffer *bytes);
/* Latches these keys one way, and lets go of any others that were latched that way. */
void ibm7030_latch_keys(State *s, bool on, uint64_t keys);
void ibm7030_press_erase(Vm *vm);
void ibm7030_press_not_ready(Vm *vm);
void ibm7030_press_ready(Vm *vm);
/* Adds a line that says what the lights and the numerical display show, if any bit is on. */
void ibm7030_show_console(const State *s, Buffer *text);

/* ---- printer.c ---- */

void ibm7030_print_line(Vm *vm, Block *block);
bool ibm7030_line_is_complete(const Buffer *bytes);
void ibm7030_load_forms(Vm *vm, uint32_t forms);

/* ---- tapes.c ---- */

void ibm7030_read_tape(Vm *vm, unsigned index, Block *block);
void ibm7030_write_tape(Vm *vm, unsigned index, Block *block);
void ibm7030_control_tape(Vm *vm, unsigned index, unsigned code, Block *block);

/* ---- load.c ---- */

bool ibm7030_boot(Vm *vm, unsigned unit, Error *error);
bool ibm7030_boot_tape(const Vm *vm, Buffer *image, Error *error);

#endif
