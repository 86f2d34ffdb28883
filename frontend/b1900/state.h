/* The machine's registers, and what lies where in its array of words. */
#ifndef CORELIFT_FRONTEND_B1900_STATE_H
#define CORELIFT_FRONTEND_B1900_STATE_H

#include "frontend/b1900/opcodes.h"
#include "runtime/vm.h"

enum {
    WIDTH = 24,
    ALL = (1 << WIDTH) - 1,
    WORD_BITS = 16,
    WORD_MASK = 0xFFFF,
    MOST_WORDS = 1 << 20,
    A_MASK = MOST_WORDS - 1,
    CLOCKS_PER_SECOND = 6000000,
    TIMER_CLOCKS = CLOCKS_PER_SECOND / 10,
    TIME_CLOCKS = 3
};

/* The array of words. Translated code depends on the cache's words, not on memory's, so a store
 * leaves it alone just as it leaves the cache alone. Each word of memory has a syndrome, which is 0
 * while its check bits are right. All that a generated program can touch comes first, but for the
 * slave's cache and stack. */
enum {
    CACHE_BLOCKS = 1024,
    BLOCK_MICROS = 4,
    CACHE_MICROS = CACHE_BLOCKS * BLOCK_MICROS,
    STACK_WORDS = 32,
    SYNDROME_BITS = 6,
    SYNDROMES_PER_WORD = 8,
    LOW_WORDS = 2 * CACHE_MICROS,

    TAGS = 0, /* TAG_VALID and the key, or 0 */
    MICROS = TAGS + CACHE_BLOCKS,
    STACK = MICROS + CACHE_MICROS,
    LOW_SYNDROMES = STACK + 2 * STACK_WORDS,
    MEMORY = LOW_SYNDROMES + LOW_WORDS / SYNDROMES_PER_WORD,
    SYNDROMES = MEMORY + MOST_WORDS,
    SLAVE_BASE = SYNDROMES + MOST_WORDS / SYNDROMES_PER_WORD, /* its TAGS, MICROS and STACK */
    ARRAY_WORDS = SLAVE_BASE + LOW_SYNDROMES,

    TAG_VALID = 0x100
};

/* `a` counts words: [ key: 8 ] [ index: 10 ] [ micro: 2 ] */
static inline uint32_t tag_place(uint32_t a)
{
    return TAGS + a / BLOCK_MICROS % CACHE_BLOCKS;
}

static inline uint32_t micro_place(uint32_t a)
{
    return MICROS + a % CACHE_MICROS;
}

static inline uint32_t tag_of(uint32_t a)
{
    return TAG_VALID | a / CACHE_MICROS;
}

/* FB: [ FU: 4 ] [ FT: 4 ] [ FL: 16 ]     CP: [ CYF ] [ CPU: 2 ] [ CPL: 5 ] */
#define FB_FU      ((Field){20, 4})
#define FB_FL      ((Field){0, 16})
#define CP_CYF     ((Field){7, 1})
#define CP_MODE    ((Field){0, 7})
#define CP_DECIMAL ((Field){5, 1})
#define CP_CPL     ((Field){0, 5})

/* clang-format off */
enum { X, Y, T, L };
enum { PAD_B = 16, PAD_WORDS = 32 }; /* S0A to S15A, and then S0B to S15B */
enum { CC_CONSOLE = 1, CC_SERVICE = 2, CC_TIMER = 4, CC_INTERRUPTS = 7 };
enum { CD_WRITE_BOUNDS = 1, CD_READ_BOUNDS = 2, CD_OVERRIDE = 4, CD_ERROR = 8,
       CD_INTERRUPTS = CD_WRITE_BOUNDS | CD_ERROR };
enum { INCN_LOCKOUT = 1, INCN_INTERRUPT = 2, INCN_HIGH = 4, INCN_MISSING = 8,
       INCN_INTERRUPTS = INCN_INTERRUPT | INCN_MISSING };
enum { PERM_UNCORRECTABLE = 1, PERM_LOGGED = 2, PERM_BEYOND = 4, PERM_TIME_OUT = 8 };
enum { SOURCE_NORMAL, SOURCE_MEMORY, SOURCE_CACHE, SOURCE_FROZEN, SOURCE_TAPE };
enum { TAPE_STOPPED, TAPE_RUNNING, TAPE_STOPPING };
enum { UNIT_SPO, UNIT_CR, UNIT_LP, UNIT_DK, CHANNELS, UNIT_CASSETTE = CHANNELS, UNIT_COUNT };
enum { EVENT_TIMER, EVENT_LEVELS, EVENT_FAULT, EVENT_CONTROL };
enum { BUFFER_BYTES = 180 };
enum { MASTER, SLAVE }; /* the processors, by their numbers in the runtime and their ports */
enum { MSSW_IS_B = 4, MSSW_A_IS_SLAVE = 8 };
/* clang-format on */

/* The kinds of mistake, for runtime/observer.h. */
enum {
    MISTAKE_READ_BOUNDS = 1,
    MISTAKE_WRITE_BOUNDS,
    MISTAKE_NO_MEMORY
};

/* An I/O control. */
typedef struct {
    uint32_t status, operation, argument, result;
    uint32_t position, length;
    uint8_t buffer[BUFFER_BYTES];
} Control;

/* A processor. The master's also holds what the two share: the memory's size, damage and log, the
 * dispatch register, the controls and the panel. */
typedef struct {
    uint32_t general[4];
    uint32_t fa, fb, br, lr;
    uint32_t span;        /* see find_span() */
    uint32_t mode, carry; /* CP */
    uint32_t tas, top;    /* the A-stack's pointer */
    uint32_t ca, cb, cc, cd;
    uint32_t pad[PAD_WORDS];

    uint32_t a;        /* in words */
    uint32_t pending;  /* moved to M, to be ORed into the next micro */
    uint32_t pad_busy; /* the last micro wrote to the scratchpad */
    uint32_t mssw, perm, perp;
    uint32_t frozen, m; /* the micro that repeats, once it has been fetched */
    uint32_t log;
    uint32_t damaged; /* words whose syndrome is not 0 */
    uint64_t time_zero;

    uint32_t incn,
        route;      /* the dispatch register: [ destination: 3 ] [ source: 3 ] [ channel: 4 ] */
    uint32_t latch; /* the host adapter's */
    uint32_t command;
    uint64_t responded; /* the clock of the latest RC, plus 1; or 0 */
    Control control[CHANNELS];

    uint32_t mtr, motion, lamps;
    uint32_t switches, interrupt_switch, source_switch;
    uint32_t starts; /* presses of START that are left */
    uint32_t words, ports;
    uint32_t fault_address, fault_bits;
    uint32_t register_group, register_select, single_micro;
    uint32_t dual, slave_off_line, b_is_master, displays_b;
} State;

typedef struct {
    State master, slave;
    /* The processor that the functions of the interpreter work on. It is no part of the guest's
     * state, and is MASTER except during a call for the slave. */
    unsigned selected;
} System;

static inline State *master_of(const Vm *vm)
{
    return &((System *)vm->state)->master;
}

static inline State *processor_of(const Vm *vm, unsigned processor)
{
    return processor == SLAVE ? &((System *)vm->state)->slave : master_of(vm);
}

static inline void select_processor(const Vm *vm, unsigned processor)
{
    ((System *)vm->state)->selected = processor;
}

static inline unsigned selected_processor(const Vm *vm)
{
    return ((const System *)vm->state)->selected;
}

static inline State *state_of(const Vm *vm)
{
    return processor_of(vm, selected_processor(vm));
}

static inline unsigned fitted_processors(const Vm *vm)
{
    return 1 + master_of(vm)->dual;
}

/* What is added to TAGS, MICROS and STACK for a processor. */
static inline uint32_t base_of(unsigned processor)
{
    return processor == SLAVE ? SLAVE_BASE : 0;
}

/* MSSW's high bits (manual, section 2, "MSSW Register"). */
static inline uint32_t identity_of(unsigned processor, uint64_t b_is_master)
{
    return (b_is_master ? MSSW_A_IS_SLAVE : 0) | (processor != b_is_master ? MSSW_IS_B : 0);
}

/* A key: [ pending: 16 ] [ open ] [ pad_busy ] [ source: 2 ] [ unaddressed ] [ A: 20 ]. A micro
 * that is unaddressed comes from the cassette, or is frozen in M. For `open`, see open_end(). */
#define KEY_A           ((Field){0, 20})
#define KEY_UNADDRESSED ((Field){20, 1})
#define KEY_SOURCE      ((Field){21, 2})
#define KEY_PAD_BUSY    ((Field){23, 1})
#define KEY_OPEN        ((Field){24, 1})
#define KEY_PENDING     ((Field){25, 16})

static inline uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static inline uint32_t low_mask(uint32_t count)
{
    return (uint32_t)ones(count);
}

/* Manual, table 2-7. */
static inline uint32_t micro_source(const State *s)
{
    return s->mtr ? SOURCE_TAPE : s->mssw | s->source_switch;
}

/* The three words from any FA within so many bits of BR are in bounds, present and sound. So most
 * accesses make one test. Set State.span to this when any of those could have changed. */
static inline uint32_t find_span(const State *s, const State *master)
{
    uint32_t end = least(s->lr + 1, (master->words - 2) * WORD_BITS);
    return master->damaged || end < s->br ? 0 : end - s->br;
}

static inline void update_spans(const Vm *vm)
{
    for (unsigned i = 0; i < fitted_processors(vm); i++)
        processor_of(vm, i)->span = find_span(processor_of(vm, i), master_of(vm));
}

/* The largest size that the register can hold stands for the whole 2 MB. */
static inline uint32_t maxs_of(uint64_t words)
{
    return least((uint32_t)words * WORD_BITS, 0xFC0000);
}

/* Memory is open when BR is 0 and the span reaches this far, as it does with MAXS in LR. Translated
 * code then tests an address against a constant, if at all. */
static inline uint32_t open_end(uint64_t words)
{
    return maxs_of(words) - 2 * WORD_BITS;
}

#endif
