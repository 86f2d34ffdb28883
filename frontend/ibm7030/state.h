/* The machine's state. While it runs, the registers of words 0-31 live here, taken apart so that
 * each piece can stay in a host register. Between runs the words hold them (registers.c). */
#ifndef CORELIFT_FRONTEND_IBM7030_STATE_H
#define CORELIFT_FRONTEND_IBM7030_STATE_H

#include "frontend/ibm7030/timing.h"
#include "runtime/vm.h"

enum {
    /* Past storage lies a byte for each word: which of its check bits are wrong. */
    CHECK_BASE = MAX_WORDS,
    MEMORY_WORDS = CHECK_BASE + MAX_WORDS / 8,

    CHANNELS = 9, /* the disk's, then 32 to 39 */
    DRIVES = 8,   /* on a tape channel */
    POTENTIOMETERS = 3,

    TAIL_BITS = 20, /* of the accumulator, to the right of a double fraction */
    /* The accumulator's exponent is held with this added; minus zero is held as 0. */
    EXPONENT_BIAS = 2048,
    INDEX_EQUAL = 2 * VALUE_SIGN,
    /* Indicators that no one result could have given, as a store into word 11 may leave. */
    ODD_VALUE = 2 * VALUE_SIGN,  /* in last_value, with XVLZ, XVZ and XVGZ */
    ODD_ORDER = 4 * INDEX_EQUAL, /* in index_order, with XL, XE and XH */
    ODD_RESULT = 16              /* in result_sign, with RLZ, RZ, RGZ and RN */
};

/* A key: the half-word address of the next instruction, the lead, and three flags. */
#define KEY_PLACE    ((Field){0, 19})
#define KEY_LEAD     ((Field){20, 7})
#define KEY_ENABLED  ((Field){27, 1})
#define KEY_INSERTED ((Field){28, 1})
#define KEY_CHECKING ((Field){29, 1})

/* What a channel is doing. Snapshots hold these numbers, so they must not change. */
typedef enum {
    COMMAND_READ = 50,
    COMMAND_WRITE = 51,
    COMMAND_CONTROL = 52,
    COMMAND_LOCATE = 53,
    COMMAND_RELEASE = 55
} Command;

typedef struct {
    uint64_t control;          /* the control word, without its status */
    uint8_t status;            /* waiting to be reported */
    uint8_t ending;            /* the status that the operation will end with */
    uint8_t stage, op;         /* `op` is a Command, or 0 before the first. */
    uint8_t quiet;             /* SEOP */
    uint8_t drive, ecc, even;  /* the unit selected, and its modes */
    uint8_t sparse, rewinding; /* a bit for each drive */
    uint8_t end_removed;       /* likewise: the tape indicator is off, though past the marker */
    uint32_t argument;         /* the instruction's second address */
} Channel;

typedef struct {
    uint32_t value[16], count[16], refill[16];
    uint8_t index_flags[16];

    /* The accumulator: bits 0-11, 12-59, 60-63 and 64-127; then its sign byte. */
    uint64_t fraction, right;
    /* Unless this is 0, it is a double of the host's that stands for `exponent`, `fraction` and
     * `negative`, which are stale. Only translated code sets it: see lift/host_real.c. */
    uint64_t host_real;
    /* Hints that only translated code keeps: the last such double that it stored, or 0; the word
     * that it made of that; and where it put the word. */
    uint64_t stored_real, stored_word;
    uint32_t stored_at;
    uint16_t exponent;
    uint8_t nibble;
    uint8_t zones, negative, flags;
    uint8_t left_zeros, all_ones;

    /* The permanent indicators, as in word 11. The others are worked out, when something asks, from
     * the latest index word and the latest arithmetic result. */
    uint64_t indicators;
    uint64_t result; /* only whether it is zero matters */
    uint32_t last_value, last_count;
    uint8_t last_flags, result_sign;
    uint8_t data_flags, to_memory, zero_multiply;
    uint8_t order[3];     /* AL, AE and AH */
    uint32_t index_order; /* the difference that was found, plus INDEX_EQUAL */

    uint64_t mask, bounds;
    uint64_t held[3]; /* remainder, factor and transit */
    uint32_t table;
    uint8_t channel_address;

    uint8_t lead; /* see timing.h */
    uint8_t enabled;
    uint8_t inserted; /* the next instruction is the one at `insertion`, and does not step `ic` */
    uint32_t ic, insertion;

    uint64_t clock; /* what the two would have read at power-on */
    uint32_t interval;
    uint32_t faults; /* words whose check bits are wrong */

    uint32_t words; /* installed */
    uint8_t maintenance;
    uint64_t switches, digits, toggles;

    Channel channel[CHANNELS];
    uint64_t load_word, lights;
    uint16_t reports; /* a bit for each channel that has finished and has a status */
    uint16_t sector;
    uint8_t loading; /* 1 + the channel that is loading the first program */
    uint8_t rolling; /* the disk is in roll mode */

    /* The rest of the console. `lights` are those of its keys. */
    uint64_t keys_on, keys_off; /* the keys that are latched each way */
    uint64_t display;
    uint32_t lamps;
    uint8_t potentiometers[POTENTIOMETERS];
    uint8_t erased;          /* the next message ends with the erase key */
    uint8_t console_stopped; /* by its not-ready key */

    uint8_t report_keys, overflow; /* on the printer's panel */
    uint8_t out_of_forms;
    uint32_t forms; /* left in the printer; 0 if they never run out */
} State;

static inline uint16_t exponent_code(uint64_t word)
{
    uint32_t magnitude = get32(word, REAL_MAGNITUDE);
    if (!get(word, REAL_EXPONENT_SIGN))
        return (uint16_t)(EXPONENT_BIAS + magnitude);
    return (uint16_t)(magnitude ? EXPONENT_BIAS - magnitude : 0);
}

static inline uint64_t exponent_bits(uint32_t code)
{
    return code >= EXPONENT_BIAS
               ? placed(REAL_MAGNITUDE, code - EXPONENT_BIAS)
               : placed(REAL_MAGNITUDE, EXPONENT_BIAS - code) | mask_of(REAL_EXPONENT_SIGN);
}

static inline uint64_t left_of(const State *s)
{
    return exponent_bits(s->exponent) | placed(REAL_FRACTION, s->fraction) | s->nibble;
}

static inline void set_left(State *s, uint64_t word)
{
    s->exponent = exponent_code(word);
    s->fraction = get(word, REAL_FRACTION);
    s->nibble = (uint8_t)get(word, REAL_SIGN_BYTE);
}

/* An IEEE 754 double. Its fraction has a leading one that is not held:
 *     63    62......52   51.......5   4...0
 *   [sign] [ exponent ] [ fraction ] [zeros] */
#define HOST_SIGN     ((Field){63, 1})
#define HOST_EXPONENT ((Field){52, 11})
#define HOST_FRACTION ((Field){5, 47})
#define LEADING_ONE   (UINT64_C(1) << 47)

enum {
    HOST_BIAS = 1022 /* for a fraction from a half up to one */
};

/* Call this before the accumulator is used, if translated code may have run. */
static inline void leave_host_real(State *s)
{
    if (!s->host_real)
        return;
    s->exponent = (uint16_t)(get(s->host_real, HOST_EXPONENT) + EXPONENT_BIAS - HOST_BIAS);
    s->fraction = get(s->host_real, HOST_FRACTION) | LEADING_ONE;
    s->negative = (uint8_t)get(s->host_real, HOST_SIGN);
    s->host_real = 0;
}

static inline uint64_t index_word(const State *s, unsigned j)
{
    return value_word(s->value[j]) | placed(INDEX_FLAGS, s->index_flags[j]) |
           placed(INDEX_COUNT, s->count[j]) | s->refill[j];
}

static inline void set_index(State *s, unsigned j, uint64_t word)
{
    s->value[j] = value_of(word);
    s->index_flags[j] = (uint8_t)get(word, INDEX_FLAGS);
    s->count[j] = get32(word, INDEX_COUNT);
    s->refill[j] = get32(word, INDEX_REFILL);
}

/* The indicators that can interrupt. */
static inline uint64_t maskable_indicators(const State *s)
{
    return s->indicators | s->zero_multiply * BIT(IND_ZM) | placed(GROUP(TF, VF), s->data_flags) |
           (s->last_flags >> 2) * BIT(IND_XF);
}

/* XL, XE and XH. */
static inline unsigned index_order_bits(const State *s)
{
    uint32_t order = s->index_order;
    return order >= ODD_ORDER ? order % 8 : order < INDEX_EQUAL ? 4 : order == INDEX_EQUAL ? 2 : 1;
}

/* Whether errors are being injected, or have been. */
static inline bool is_checking(const State *s)
{
    return s->faults || get(s->bounds, INJECT_ON);
}

/* The stretch of storage, from `first` up to `end`, round an address that the bounds leave
 * unprotected. It is empty, or elsewhere, if they protect the address. */
typedef struct {
    uint32_t first, end;
} Window;

static inline Window window_at(uint64_t bounds, uint32_t words, uint64_t address)
{
    uint32_t lower = get32(bounds, BOUND_LOWER), upper = get32(bounds, BOUND_UPPER);
    Window window = get(bounds, BOUND_OUTSIDE) ? (Window){lower, upper}
                    : upper <= lower           ? (Window){0, words}
                    : address < lower          ? (Window){0, lower}
                                               : (Window){upper, words};
    window.first = window.first < FIRST_STORAGE ? FIRST_STORAGE : window.first;
    window.end = window.end > words ? words : window.end;
    window.end = window.end < window.first ? window.first : window.end;
    return window;
}

/* ---- registers.c ---- */

uint64_t ibm7030_indicators(const State *s);
void ibm7030_set_indicators(State *s, uint64_t word);
/* A word below 32, as a program sees it. Word 1 is written by ibm7030_set_interval() alone. */
uint64_t ibm7030_register(Vm *vm, unsigned address);
void ibm7030_set_register(State *s, unsigned address, uint64_t word);
void ibm7030_set_interval(Vm *vm, uint32_t interval);
void ibm7030_mirror(Vm *vm, bool begins);
void ibm7030_settle(Vm *vm);

/* ---- exec.c ---- */

enum {
    EVENT_TIMER = CHANNELS, /* those below are the channels' */
    EVENT_SIGNAL,
    EVENT_REWIND /* one for each tape drive */
};

uint64_t ibm7030_interpret(Vm *vm, unsigned processor);
/* Between instructions: reports a channel's status and takes an interrupt, if they are allowed. */
void ibm7030_attend(Vm *vm);
/* Makes the instruction at a word the next, without changing the instruction counter. */
void ibm7030_insert(Vm *vm, uint32_t address);

/* ---- The other hooks of the Machine ---- */

void ibm7030_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction);
void ibm7030_describe(unsigned space, uint64_t word, Buffer *text);
void ibm7030_lift(Lifter *lifter, uint64_t key);
void ibm7030_generate(Vm *vm, struct Random *random);

enum {
    HELPER_ROOT,
    HELPER_COUNT
};

enum {
    TABLE_UNPACK_EXPONENT,
    TABLE_PACK_EXPONENT,
    TABLE_RECIPROCAL_ROOT,
    TABLE_TO_HOST,
    TABLE_FROM_HOST,
    TABLE_DECIMAL_EXCESS,
    TABLE_COUNT
};

extern const IrHelper ibm7030_helpers[HELPER_COUNT];
extern const IrTable ibm7030_tables[TABLE_COUNT];
extern const struct Syntax ibm7030_strap;

#endif
