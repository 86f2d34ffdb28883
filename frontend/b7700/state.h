/* The state of the central processors, the memory modules and the input/output modules. The stack
 * is all in memory: S is its top word. */
#ifndef CORELIFT_FRONTEND_B7700_STATE_H
#define CORELIFT_FRONTEND_B7700_STATE_H

#include "frontend/b7700/io/state.h"
#include "frontend/b7700/word.h"
#include "runtime/vm.h"

enum {
    REQUESTORS = 8, /* processors and IOMs together, each on its own channel */
    PROCESSORS = REQUESTORS - 1,
    IOMS = REQUESTORS - 1,
    BASIC_PROCESSORS = 2, /* Those that follow are all zero unless they are fitted. */
    MODULES = 8,
    PAGE_SHIFT = 14, /* a module's limits count in 16K */
    CYCLES_PER_SECOND = 16000000,
    START_WORD = 8,
    FIRST_STACK =
        0x18, /* of a processor that has just been cleared; each next one's is 4 words on */
    LOAD_WORDS = 8192,
    HANDLER_CELL = 3, /* of level 0 */
    INTERRUPT_CLOCKS = 16,
    TIME_OF_DAY_CLOCKS = 32,
    TIME_OF_DAY_BITS = 36,
    TIME_OF_DAY_ADDRESS = 0x60 /* for SCNI */
};

/* Bits of the fault condition register. */
typedef enum {
    LOOP,
    MEMORY_PARITY,
    MEMORY_FAIL_1,
    INVALID_ADDRESS,
    STACK_UNDERFLOW,
    INVALID_PROGRAM_WORD,
    PROCESSOR_INTERNAL,
    MEMORY_PROTECT = 9,
    INVALID_OPERAND,
    DIVIDE_BY_ZERO,
    EXPONENT_OVERFLOW,
    EXPONENT_UNDERFLOW,
    INVALID_INDEX,
    INTEGER_OVERFLOW,
    BOTTOM_OF_STACK,
    PRESENCE,
    SEQUENCE_ERROR,
    SEGMENTED_ARRAY,
    PROGRAMMED_OPERATOR,
    PRIVILEGED,
    INTERVAL_TIMER = 23,
    STACK_OVERFLOW,
    CHANNEL_0 = 26, /* the first IOM; a processor's channel is its number, from 1 */
    IOM_ERROR = 34, /* plus the channel, likewise */
    MEMORY_FAIL_2 = 42,
    CAUSE_COUNT
} Cause;

/* Their classes, in order of priority. Only the last two can be masked. */
#define ALARMS    (BIT(PROCESSOR_INTERNAL + 1) - 1)
#define SYLLABLES (BIT(PRIVILEGED + 1) - BIT(MEMORY_PROTECT))
#define SPECIALS  (BIT(INTERVAL_TIMER) | BIT(STACK_OVERFLOW))
#define EXTERNALS (BIT(CAUSE_COUNT) - BIT(CHANNEL_0))

/* Bits of an interrupt's first parameter. */
#define P1_ALARM           BIT(25)
#define P1_RESTARTABLE     BIT(24)
#define P1_NOT_RESTARTABLE BIT(23)
#define P1_SPECIAL         BIT(22)
#define P1_EXTERNAL        BIT(21)
#define P1_VECTOR_MODE     BIT(19)
#define P1_VALUE           BIT(39) /* VS: the handler's mark has its V bit */
#define P1_IN_RETURN       BIT(45) /* RE: the operator is RETN */
#define P1_WANTS_REFERENCE BIT(46) /* RT: the handler must return P2, and not merely exit */
#define P1_VALUE_CALL      (P1_WANTS_REFERENCE | P1_VALUE)

/* The numbers by which RPRR and SPRR name registers: the table follows SPRR in the manual. Those
 * below DISPLAYS are the display's. */
enum {
    DISPLAYS = 32,
    NUMBER_OF_PIR = 32,
    NUMBER_OF_SIR = 33, /* and then DIR and TIR */
    NUMBER_OF_LOSR = 36,
    NUMBER_OF_BOSR = 37,
    NUMBER_OF_F = 38,
    NUMBER_OF_IDENTITY = 40,
    NUMBER_OF_MASK = 42,
    NUMBER_OF_FAULTS = 44,
    NUMBER_OF_TIMER = 46,
    NUMBER_OF_TIME_OF_DAY = 47,
    NUMBER_OF_PBR = 48,
    NUMBER_OF_SBR = 49, /* and then DBR and TBR */
    NUMBER_OF_S = 52,
    NUMBER_OF_SNR = 53,
    NUMBER_OF_SEGMENT = 54,
    NUMBER_OF_TEMP = 55,
    NUMBER_OF_ALTERNATE_D0 = 56,
    NUMBER_OF_ALL_ONES = 58,
    NUMBER_OF_FAIL = 60,
    NUMBER_OF_CONTROL_MODE = 61,
    NUMBER_MASK = 63
};

typedef enum {
    MODE_PRIMARY,
    MODE_ONE_WORD = 1, /* vector mode, from VMOS */
    MODE_WORDS = 2,    /* from VMOM */
    MODE_COUNTED = 4   /* added to either if a length was passed */
} Mode;

typedef enum {
    WAIT_NONE,
    WAIT_IDLE,
    WAIT_PAUSE,
    WAIT_CLEARED,
    WAIT_STOPPED
} Wait;

/* The pairs of a base and an index register, which string operators and vector mode both use. TEMP
 * is a base register with no index. */
enum {
    PAIR_SOURCE,
    PAIR_DESTINATION,
    PAIR_TABLE,
    PAIR_TEMP,
    PAIRS
};

/* A pair's word says what loaded it last. If it is 0, that was SPRR, and the values are in `spare`.
 */
#define PAIR_OF_STRING BIT(40) /* The word has the values, where an indexed descriptor would. */
#define PAIR_OF_VECTOR BIT(41) /* They are a pointer and its increment, or the length. */
#define PAIR_BITS      42

typedef struct {
    uint32_t pc; /* the address of a word, times 8, and a syllable */
    uint32_t pbr, s, f, bosr, losr, snr;
    uint32_t limit; /* every address below this is sound */
    uint8_t ll, mode, control_mode, wait;
    bool ignoring_parity;
    bool overflowed; /* a stack overflow has been reported since the control mode advanced */
    Word status;     /* the flags, control state and segment, where an RCW has them */
    Word faults, mask, fail;
    uint32_t d[32];
    uint32_t pointer[3], increment[3], length; /* of vector mode */
    uint32_t spare[32];                        /* registers 32 to 63 that only hold a value */
    Word pair[PAIRS];
} Cpu;

/* The switches and jumpers, which a load does not clear. */
typedef struct {
    uint32_t terminals, optimiser, stop_code, load_segment, load_processor, load_iom;
    uint32_t further_ioms;
    uint32_t
        presence_chart; /* Presence interrupts set RT and RE wherever figure III-2-9 has them. */
} Switches;

typedef enum {
    FAILURE_NONE,
    FAILURE_ONE_BIT,
    FAILURE_TWO_BITS,
    FAILURE_PARITY
} Failure;

typedef struct {
    Cpu cpu[PROCESSORS];
    Iom iom[IOMS];
    Units units;
    Switches switches;
    struct {
        uint16_t limits; /* as SLMT sets them */
        uint8_t inhibits;
        Word fail;
    } module[MODULES];
    uint32_t memory_words, processors, conditional_halt;
    uint32_t fail_address, fail_kind, fail_bit; /* a fault that has been injected */
    uint64_t time_offset;
} State;

/* Snapshots hold events by these numbers. */
enum {
    EVENT_UNIT,
    EVENT_HOME = EVENT_UNIT + BASIC_UNITS,
    EVENT_TIMER,
    EVENT_SIGNAL = EVENT_TIMER + BASIC_PROCESSORS,
    EVENT_OTHER_UNIT,
    EVENT_SEEK = EVENT_OTHER_UNIT + UNIT_COUNT - BASIC_UNITS,
    EVENT_OTHER_HOME = EVENT_SEEK + PACKS,
    EVENT_OTHER_TIMER = EVENT_OTHER_HOME + IOMS - 1,
    EVENT_COUNT = EVENT_OTHER_TIMER + PROCESSORS - BASIC_PROCESSORS
};

static inline bool is_iom_event(unsigned event)
{
    return event <= EVENT_HOME || (event >= EVENT_OTHER_UNIT && event < EVENT_OTHER_TIMER);
}

static inline unsigned timer_event(unsigned cpu)
{
    return cpu < BASIC_PROCESSORS ? EVENT_TIMER + cpu : EVENT_OTHER_TIMER + cpu - BASIC_PROCESSORS;
}

static inline unsigned home_event(unsigned iom)
{
    return iom ? EVENT_OTHER_HOME + iom - 1 : EVENT_HOME;
}

/* The first IOM is on channel 0. The others count down from 7, to leave room for processors. */
static inline unsigned iom_channel(unsigned iom)
{
    return (REQUESTORS - iom) % REQUESTORS;
}

static inline unsigned fitted_ioms(const State *state)
{
    return 1 + state->switches.further_ioms;
}

/* How many processors have registers. The second has, even when it cannot be started. */
static inline unsigned described_processors(const State *state)
{
    return state->processors > BASIC_PROCESSORS ? state->processors : BASIC_PROCESSORS;
}

/* A key. The same syllables mean different things at each level, in each mode and in each segment.
 */
#define KEY_PC    FIELD(22, 23)
#define KEY_LEVEL FIELD(27, 5)
#define KEY_MODE  FIELD(30, 3)
#define KEY_PBR   FIELD(50, 20)
/* The rest follows from other registers, so setting a key ignores it. What a key says here is
 * checked when it changes, and not in every block. */
#define KEY_CONTROL_STATE BIT(51)
#define KEY_LIMITED       BIT(52) /* some of the memory is not sound */
#define KEY_AT_FRAME      BIT(53) /* F is D[LL], as no list of parameters is being made */
#define KEY_ROOMY         BIT(54) /* see has_room() */

enum {
    FRAME_ROOM = 256
};

/* Whether the running procedure's frame is not the lowest of the stack, and so many words above
 * its mark can be used with no overflow. */
static inline bool has_room(const Cpu *cpu)
{
    uint32_t frame = cpu->d[cpu->ll];
    return frame > cpu->bosr + 1 && frame + FRAME_ROOM < cpu->losr && cpu->losr < cpu->limit;
}

static inline uint32_t next_syllable(uint32_t pc)
{
    return (pc + ((pc & 7) >= 5 ? 8 - (pc & 7) : 1)) & (uint32_t)mask_of(KEY_PC);
}

static inline uint32_t whole_word(uint32_t pc)
{
    return (pc + 7) & ~7u & (uint32_t)mask_of(KEY_PC);
}

/* A PSR of 6 or 7 is taken as 5. */
static inline uint32_t pc_at(uint32_t pbr, uint32_t pir, uint32_t psr)
{
    return ((pbr + pir) & ADDRESS_MASK) << 3 | (psr < 5 ? psr : 5);
}

static inline Word place_fields(uint32_t pbr, uint32_t pc)
{
    return placed(PSR, pc) | placed(PIR, (pc >> 3) - pbr);
}

#endif
