/* Ten PPs, their channels and the devices' controllers.
 *
 *   an instruction     | f (6) | d (6) |  and perhaps  | m (12) |
 *   a central word     | 12 | 12 | 12 | 12 | 12 |      the first PP word is the highest */
#ifndef CORELIFT_FRONTEND_CDC_PP_STATE_H
#define CORELIFT_FRONTEND_CDC_PP_STATE_H

#include "runtime/vm.h"

#define LENGTH(array) (sizeof(array) / sizeof(array)[0])

enum {
    PPS = 10,
    PP_WORDS = 010000,
    WORD_MASK = 07777,
    A_MASK = 0777777,
    A_SIGN = 0400000,
    BYTES = 5, /* PP words in a central word */
    CENTRAL_WORDS = 0400000,
    PACKAGE_WORDS = 16,
    CHANNELS = 12,
    CLOCK_CHANNEL = 014,
    NO_HANG = 040, /* added to a channel's number */
    PANEL_WORDS = 12,
    TAPES = 8,
    RECORD_WORDS = 020000 * BYTES, /* the longest that the tape controller holds */
    SECTOR_WORDS = 338,
    LINE_WORDS = 120,
    CARD_WORDS = 80,

    /* The memory array: the PPs' own, the tape controller's record, then central memory. */
    RECORD_BASE = PPS * PP_WORDS,
    CENTRAL_BASE = RECORD_BASE + RECORD_WORDS / BYTES,
    MEMORY_WORDS = CENTRAL_BASE + CENTRAL_WORDS,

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

typedef enum {
    DEVICE_NONE,
    DEVICE_CONSOLE,
    DEVICE_TAPE,
    DEVICE_READER,
    DEVICE_PRINTER,
    DEVICE_DISK,
    DEVICE_PANEL,
    DEVICE_COUNT
} DeviceKind;

typedef struct {
    bool active, full;
    bool draining;  /* the word has been taken by a device, which shows it full while it is busy */
    uint8_t device; /* that accepted the last function */
    uint16_t data;
    uint16_t sleepers; /* a bit for each PP that is hung on it */
} Channel;

typedef struct {
    uint8_t channel;
    uint16_t function;         /* the one in force, or 0 */
    uint32_t position, length; /* in its buffer */
    uint64_t busy;             /* until when its medium is moving */
} Controller;

typedef struct {
    Pp pp[PPS];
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
static inline uint32_t jump_target(uint32_t p, unsigned d)
{
    return ones_add(p, d & 040 ? d | 07700 : d, WORD_MASK);
}

#endif
