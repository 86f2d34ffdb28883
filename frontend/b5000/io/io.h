/* The I/O channels (manual, section 4). A transfer waits for its unit to reach the data, moves all
 * of it at once, and reports when the time for that has passed. */
#ifndef CORELIFT_FRONTEND_B5000_IO_IO_H
#define CORELIFT_FRONTEND_B5000_IO_IO_H

#include "devices/unit.h"
#include "frontend/b5000/state.h"

/* Descriptor and result:
 *   3..7   8...17    18       21       22        23       24     26   27...32   33.....47
 *  [unit] [count] [inhibit] [binary] [back] [use count] [read] [mem] [status ] [address] */
#define IO_UNIT           FIELD(3, 5)
#define IO_COUNT          FIELD(8, 10)
#define IO_INHIBIT        BIT(18)
#define IO_BINARY         BIT(21)
#define IO_BACKWARD       BIT(22)
#define IO_COUNTED        BIT(23)
#define IO_READ           BIT(24)
#define IO_CONTROL        FIELD(27, 6) /* paper motion, or disk segments */
#define IO_BAD_ADDRESS    BIT(26)
#define IO_END            BIT(27)
#define IO_DEVICE_ERROR   BIT(28)
#define IO_PARITY         BIT(29)
#define IO_NOT_READY      BIT(30)
#define IO_BAD_DESCRIPTOR BIT(31)
#define IO_BUSY           BIT(32)

/* On the B 5000, IO_INHIBIT makes an external control descriptor of one for a tape or a printer. */
#define IO_ERASE       BIT(24)
#define IO_REWIND      BIT(25)
#define IO_NOT_PRESENT BIT(29)

/* In the order of their bits in the word that TUS gives, but with the disks last, since the
 * B 5000 has none. */
enum {
    UNIT_MTA,
    UNIT_DRA = 16,
    UNIT_LPA = 18,
    UNIT_CPA = 20,
    UNIT_CRA,
    UNIT_SPO = 23,
    UNIT_PPA,
    UNIT_PRA,
    UNIT_PRB,
    UNIT_PPB,
    UNIT_DKA,
    UNIT_COUNT = 30
};

enum {
    SEGMENT_WORDS = 30,
    SEGMENTS_PER_UNIT = 200000, /* on one electronics unit */
    MOST_DISK_UNITS = 10,
    DRUM_WORDS = 32768,
    MOST_CHARACTERS = 8 * MEMORY_WORDS
};

extern const UnitInfo b5000_units[UNIT_COUNT];

void b5000_initiate_io(Vm *vm);
bool b5000_load(Vm *vm, unsigned unit, Error *error);
void b5000_io_event(Vm *vm, unsigned event);
void b5000_attention(Vm *vm, unsigned unit);
Word b5000_ready_units(const Vm *vm);
/* The lowest, or CHANNELS if there is none. */
unsigned b5000_free_channel(const State *state);

/* ---- For the units ---- */

/* The cycles that the units take, which depend on the model and its set-up. */
typedef struct {
    unsigned card_read, card_punch, line, tape_gap, tape_frame;
} Speeds;

Speeds b5000_speeds(const State *state);

static inline bool is_b5500(const Vm *vm)
{
    return ((const State *)vm->state)->b5500;
}

static inline bool is_tape(unsigned unit)
{
    return unit < UNIT_DRA;
}

/* Whether a descriptor for a tape is one of the B 5000's external control descriptors. With neither
 * function's bit, it is the write descriptor's erase. */
static inline bool controls_tape(const Vm *vm, Word descriptor)
{
    return !is_b5500(vm) && descriptor & IO_INHIBIT && descriptor & (IO_ERASE | IO_REWIND);
}

typedef struct {
    Vm *vm;
    unsigned unit;
    Word descriptor, result;
    uint32_t address;  /* the next in memory */
    uint32_t latest;   /* the last that was referred to, or else the descriptor's */
    uint64_t cycles;   /* that the channel is still held for */
    uint64_t lingers;  /* cycles that the unit is busy for after that */
    uint8_t codes[64]; /* the translation in force, from memory's code or to it */
} Transfer;

typedef void Driver(Transfer *t);
Driver b5000_reader, b5000_punch, b5000_printer, b5000_console, b5000_paper_reader,
    b5000_paper_punch, b5000_tape, b5000_disk, b5000_drum;

/* Makes the calls below translate between the internal code and BCL. */
void b5000_use_bcl(Transfer *t, bool reading);
/* One word each. An address with no memory sets IO_BAD_ADDRESS. */
Word b5000_fetch_word(Transfer *t);
void b5000_deposit_word(Transfer *t, Word word);
/* Takes so many words, or stops at a group mark if `to_mark`. Returns the count of characters. */
size_t b5000_fetch_characters(Transfer *t, uint8_t *characters, size_t words, bool to_mark);
/* Stores at most so many words, padding the last with zeros, after a group mark if `mark`. */
void b5000_deposit_characters(Transfer *t, const uint8_t *characters, size_t count, size_t words,
                              bool mark);

/* How many words the descriptor allows, and the result's note of how many were left. */
static inline size_t word_limit(const Transfer *t, size_t otherwise)
{
    return t->descriptor & IO_COUNTED ? get(t->descriptor, IO_COUNT) : otherwise;
}

static inline void note_words_moved(Transfer *t, size_t words)
{
    if (t->descriptor & IO_COUNTED)
        t->result = with(t->result, IO_COUNT, get(t->descriptor, IO_COUNT) - words);
}

#endif
