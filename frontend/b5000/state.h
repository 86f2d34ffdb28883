/* The registers of the two processors, central control and the I/O channels. */
#ifndef CORELIFT_FRONTEND_B5000_STATE_H
#define CORELIFT_FRONTEND_B5000_STATE_H

#include "frontend/b5000/word.h"
#include "runtime/vm.h"

enum {
    MEMORY_WORDS = 32768,
    MODULE_WORDS = 4096,
    PROTECTED_WORDS = 01000, /* out of reach in normal state */
    CHANNELS = 4,
    CYCLES_PER_SECOND = 1000000,
    MEMORY_CYCLE = 4
};

/* Cells of the program reference table, from R. */
enum {
    PRT_MARK = 7,
    PRT_INITIATE = 010,
    PRT_COMMUNICATE = 011
};

/* Fixed cells. An interrupt is named by its cell; processor 2's own are SECOND_PROCESSOR lower. */
enum {
    CELL_INITIATE = 010,
    CELL_RESULT = 014,
    CELL_LOAD = 020,
    TIMER = 022,
    ALL_CHANNELS_BUSY,
    KEYBOARD_REQUEST,
    PRINTER_FINISHED,
    CHANNEL_FINISHED = 027,
    P2_BUSY = 033,
    DISK_CHECKED = 036,
    MEMORY_PARITY = 060,
    INVALID_ADDRESS,
    STACK_OVERFLOW,
    COMMUNICATE = 064,
    PROGRAM_RELEASE,
    CONTINUITY_BIT,
    PRESENCE_BIT,
    FLAG_BIT,
    INVALID_INDEX,
    EXPONENT_UNDERFLOW,
    EXPONENT_OVERFLOW,
    INTEGER_OVERFLOW,
    DIVIDE_BY_ZERO,
    SECOND_PROCESSOR = 020,
    CONTROL_STACK = 0100
};

enum {
    EVENT_TIMER,
    EVENT_CHANNEL,
    EVENT_UNIT = EVENT_CHANNEL + CHANNELS /* a unit finishes on its own: one for each */
};

typedef struct {
    Word a, b, x;
    Word pointers; /* G, H, K and V, where a return word has them */
    Word p;        /* if `prof`, the program word as it was before a store replaced it */
    uint32_t pc;   /* C and L */
    uint32_t s, f, m;
    uint32_t r; /* R/100, or the tally */
    uint32_t arof, brof, prof, ncsf, salf, msff, cwmf, varf;
    uint32_t spare; /* so that there is no padding */
} Cpu;

typedef enum {
    CHANNEL_FREE,
    CHANNEL_STARTING, /* waiting for the unit to reach its data */
    CHANNEL_MOVING,
    CHANNEL_DONE /* until its interrupt is taken */
} ChannelPhase;

typedef struct {
    Word descriptor, result;
    uint64_t phase;
} Channel;

typedef struct {
    Cpu cpu[2];
    Channel channel[CHANNELS];
    uint64_t pending;    /* interrupts: a bit for each cell */
    uint64_t units_busy; /* a bit for each unit */
    uint64_t loading;    /* the load button's read is under way */
    uint64_t requested;  /* the keyboard has asked to be read */

    /* The set-up. */
    uint64_t b5500, memory_words, processors, channels, disk_units;
    uint64_t stop_operator, timer, trap_undefined;
    uint64_t slow_readers, slow_punch, low_density, end_of_file;
} State;

/* A key is the pc and these flags, with R, MSFF and SALF where a mark stack word has them. In
 * character mode R, MSFF, AROF and BROF change too often to be in it. */
#define KEY_CWMF (UINT64_C(1) << 17)
#define KEY_AROF (UINT64_C(1) << 18)
#define KEY_BROF (UINT64_C(1) << 19)
#define KEY_NCSF (UINT64_C(1) << 20)
#define KEY_VARF (UINT64_C(1) << 21)
#define KEY_PROF (UINT64_C(1) << 22)
#define KEY_R    (UINT64_C(0777) << 33) /* R_FIELD */
#define KEY_MARK (KEY_R | MSFF_BIT | SALF_BIT)

static inline uint64_t b5000_key_of(const Cpu *cpu)
{
    uint64_t key = cpu->pc | cpu->ncsf * KEY_NCSF | cpu->varf * KEY_VARF | cpu->salf * SALF_BIT |
                   cpu->prof * KEY_PROF;
    if (cpu->cwmf)
        return key | KEY_CWMF;
    return key | cpu->arof * KEY_AROF | cpu->brof * KEY_BROF | cpu->msff * MSFF_BIT |
           placed(R_FIELD, cpu->r);
}

static inline void b5000_apply_key(Cpu *cpu, uint64_t key)
{
    cpu->pc = key & PC_MASK;
    cpu->cwmf = !!(key & KEY_CWMF);
    cpu->ncsf = !!(key & KEY_NCSF);
    cpu->varf = !!(key & KEY_VARF);
    cpu->prof = !!(key & KEY_PROF);
    cpu->salf = !!(key & SALF_BIT);
    if (cpu->cwmf)
        return;
    cpu->arof = !!(key & KEY_AROF);
    cpu->brof = !!(key & KEY_BROF);
    cpu->msff = !!(key & MSFF_BIT);
    cpu->r = get32(key, R_FIELD);
}

/* A fault's kind, for runtime/observer.h. */
static inline unsigned mistake_kind(unsigned cell, bool normal_state)
{
    return 1 + 2 * (cell - MEMORY_PARITY) + normal_state;
}

static inline void b5000_raise(State *state, unsigned cell)
{
    state->pending |= UINT64_C(1) << cell;
}

#endif
