/* Ten PPs or twenty, their channels and the devices' controllers.
 *
 *   an instruction     | f (6) | d (6) |  and perhaps  | m (12) |
 *   a central word     | 12 | 12 | 12 | 12 | 12 |      the first PP word is the highest */
#ifndef CORELIFT_FRONTEND_CDC_PP_STATE_H
#define CORELIFT_FRONTEND_CDC_PP_STATE_H

#include "runtime/vm.h"

#define LENGTH(array) (sizeof(array) / sizeof(array)[0])

enum {
    BARREL_PPS = 10,
    MOST_PPS = 2 * BARREL_PPS,
    PP_WORDS = 010000,
    WORD_MASK = 07777,
    A_MASK = 0777777,
    A_SIGN = 0400000,
    BYTES = 5, /* PP words in a central word */
    CENTRAL_WORDS = 0400000,
    PACKAGE_WORDS = 16,
    ECS_WORDS = 0400000,  /* of extended core storage */
    ECS_RECORD_WORDS = 8, /* which it moves together */
    INTERLOCK_BITS = 128,

    /* Each barrel has twelve channels, which all PPs can use, and one to the interlock register,
     * which only its own can. The second barrel's are numbered from 20. */
    BARREL_CHANNELS = 12,
    CLOCK_CHANNEL = 014,
    INTERLOCK_CHANNEL = 015,
    SECOND_CHANNELS = 020,
    NO_CHANNEL = 037, /* stands for every one that is absent, and stays inactive and empty */
    CHANNELS = 040,
    NO_HANG = 040, /* added to a channel's number */
    PANEL_WORDS = 12,
    TAPES = 8,
    RECORD_WORDS = 020000 * BYTES, /* the longest that the tape controller holds */
    SECTOR_WORDS = 338,
    LINE_WORDS = 120,
    CARD_WORDS = 80,

    /* The memory array: ten PPs' own, the tape controller's record, central memory, and then the
     * options, which are the second barrel's memories and extended core storage. */
    RECORD_BASE = BARREL_PPS * PP_WORDS,
    CENTRAL_BASE = RECORD_BASE + RECORD_WORDS / BYTES,
    SECOND_BASE = CENTRAL_BASE + CENTRAL_WORDS,
    ECS_BASE = SECOND_BASE + BARREL_PPS * PP_WORDS,
    MEMORY_WORDS = ECS_BASE + ECS_WORDS,

    /* A generated program uses only so much of these two. */
    GENERATED_CENTRAL_WORDS = 4096,
    GENERATED_ECS_WORDS = 64,

    KEY_BUSY = PP_WORDS /* in a key: the instruction has been begun */
};

/* The stages of an instruction that moves data, once its first trips are over. */
enum {
    STAGE_START,
    STAGE_MOVING,
    STAGE_ENDING
};

typedef struct {
    uint32_t a;
    uint16_t p;       /* of the instruction, even in a block transfer */
    uint16_t word;    /* that instruction, once it has been begun */
    uint16_t pointer; /* what the P register holds in a block transfer */
    uint16_t count;   /* central words left, less one */
    uint8_t trip;     /* trips made of the instruction, or of the present central word */
    uint8_t stage;
    bool parked;   /* on a jump to itself */
    bool hung;     /* on the channel that its instruction names; it is not running */
    uint64_t held; /* a central word on its way through a pyramid */
} Pp;

/* Central words. */
typedef struct {
    uint32_t first, count;
} Span;

/* What a PP does to the things that all can see. The masks have a bit for each channel, and the bit
 * of NO_CHANNEL stands for the central processor's registers. */
typedef struct {
    uint32_t tested, changed;
    Span read, written;
} Access;

/* A loop that only waits for a central word to change: see exec/watch.h. */
typedef struct {
    uint32_t word;
    uint32_t steps, cycles; /* of one pass */
} Watch;

/* What the barrel tells the PP that it runs, and what it learns from it. See exec/barrel.c. */
typedef struct {
    uint64_t horizon;      /* from this cycle on, some other PP has a trip to make first */
    uint64_t clear_until;  /* before this cycle it may test and read, with no further check */
    uint64_t write_until;  /* the same for a write, which must also disturb no watcher */
    uint64_t transfer_end; /* the cycle at which a long central transfer last ended */
    bool central_blocks;   /* some PP is in a central block transfer */
    bool lingers;          /* the interpreter may run past its deadline, as far as vm->until */
    bool stalled;          /* it has had to stop before making the access that it `wanted` */
    bool has_woken;        /* it has started a PP that was hung on a channel */
    Access wanted;
    uint32_t holders; /* a bit for each PP that has a lease: see exec/lease.h */
    Access lease[MOST_PPS];
    uint32_t watchers; /* a bit for each PP that has a watch */
    Watch watch[MOST_PPS];
} BarrelTurn;

typedef enum {
    DEVICE_NONE,
    DEVICE_CONSOLE,
    DEVICE_TAPE,
    DEVICE_READER,
    DEVICE_PRINTER,
    DEVICE_DISK,
    DEVICE_PANEL,
    DEVICE_DATA_PATH,
    DEVICE_COUNT
} DeviceKind;

typedef struct {
    bool active, full;
    bool draining;  /* the word has been taken by a device, which shows it full while it is busy */
    uint8_t device; /* that accepted the last function */
    uint16_t data;
    uint32_t sleepers; /* a bit for each PP that is hung on it */
} Channel;

typedef struct {
    uint8_t channel;
    uint16_t function;         /* the one in force, or 0 */
    uint32_t position, length; /* in its buffer */
    uint64_t busy;             /* until when its medium is moving */
} Controller;

/* The port of the distributive data path, and what it reaches of the ECS controller. */
typedef struct {
    uint32_t ecs_words; /* 0 if none of this is fitted */
    uint32_t address;   /* with the mode of a read in its top three bits */
    uint32_t flags;
    uint8_t status;
    bool disconnects; /* it does so after an abort, until its status has been read */
    uint64_t buffer[ECS_RECORD_WORDS];
} DataPath;

/* The options that decide which channels there are. */
typedef struct {
    bool second_barrel;
    uint8_t interlock_bits; /* 0 if there is no interlock register */
} Fittings;

typedef struct {
    Pp pp[MOST_PPS];
    Channel channel[CHANNELS];
    Controller controller[DEVICE_COUNT];
    uint64_t package[PACKAGE_WORDS]; /* the central processor's registers */
    uint32_t central_words;
    uint32_t glow;                                  /* milliseconds */
    uint16_t panel[PANEL_WORDS], sent[PANEL_WORDS]; /* the switches; what deadstart sends */
    uint16_t x, y;                                  /* of the beam */
    uint16_t tape_status[TAPES];
    uint8_t tape;
    uint8_t track, head, sector;
    uint8_t format; /* the printer's: its next motion */
    uint16_t card[CARD_WORDS], line[LINE_WORDS], sector_words[SECTOR_WORDS];
    Fittings fitted;
    uint64_t interlock[INTERLOCK_BITS / 64];
    DataPath data_path;
    BarrelTurn turn; /* all zero between runs, and so in no snapshot */
} State;

enum {
    UNIT_MT0,
    UNIT_CR = UNIT_MT0 + TAPES,
    UNIT_LP,
    UNIT_DK,
    UNIT_KEYBOARD,
    UNIT_DISPLAY,
    UNIT_COUNT
};

static inline unsigned pp_count(const State *state)
{
    return state->fitted.second_barrel ? MOST_PPS : BARREL_PPS;
}

/* Where a PP's memory starts. */
#define PP_BASE(index)                                                                             \
    ((index)*PP_WORDS + ((index) < BARREL_PPS ? 0 : SECOND_BASE - BARREL_PPS * PP_WORDS))

static inline uint32_t pp_base(unsigned index)
{
    return PP_BASE(index);
}

/* The channel that the d of a PP's instruction names. */
static inline unsigned channel_of(Fittings fitted, unsigned index, unsigned d)
{
    unsigned number = d % NO_HANG;
    if (number == INTERLOCK_CHANNEL && fitted.interlock_bits)
        return index < BARREL_PPS ? number : SECOND_CHANNELS + number;
    bool has_barrel = number < SECOND_CHANNELS || fitted.second_barrel;
    return has_barrel && number % SECOND_CHANNELS < BARREL_CHANNELS ? number : NO_CHANNEL;
}

/* The adder subtracts, with an end-around borrow. So x + -x is +0. */
static inline uint32_t ones_subtract(uint32_t a, uint32_t b, uint32_t mask)
{
    return (a - b - (a < b)) & mask;
}

static inline uint32_t ones_add(uint32_t a, uint32_t b, uint32_t mask)
{
    return ones_subtract(a, b ^ mask, mask);
}

/* Where a relative jump goes. */
static inline __attribute__((always_inline)) uint32_t jump_target(uint32_t p, unsigned d)
{
    return ones_add(p, d & 040 ? d | 07700 : d, WORD_MASK);
}

#endif
