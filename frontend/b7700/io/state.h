/* The state of the input/output modules and their units. */
#ifndef CORELIFT_FRONTEND_B7700_IO_STATE_H
#define CORELIFT_FRONTEND_B7700_IO_STATE_H

#include "frontend/b7700/word.h"

enum {
    PACKS = 4,
    TERMINALS = 8,
    OPTIMISER_WORDS = 32
};

enum {
    UNIT_CR,
    UNIT_CP,
    UNIT_LP,
    UNIT_SPO,
    UNIT_DK,
    UNIT_MT0,
    BASIC_UNITS = UNIT_MT0 + 4, /* Those that follow are in a digest only when they are used. */
    UNIT_PTR = BASIC_UNITS,
    UNIT_PTP,
    UNIT_ST0,
    UNIT_PK0 = UNIT_ST0 + 2,
    UNIT_EU0 = UNIT_PK0 + PACKS,
    UNIT_TD0 = UNIT_EU0 + 2,
    UNIT_COUNT = UNIT_TD0 + TERMINALS
};

typedef struct {
    bool busy, synchronous;
    uint8_t iom, channel, tries;
    uint32_t iocb;
    Word buffer, iocw, cdl;
} Job;

typedef struct {
    uint16_t cylinder;
    bool used; /* It has had a command since it was mounted. */
    bool off_line;
    uint8_t waiting; /* the designate whose job is given again when the seek ends, or 0 */
    uint8_t iom;     /* which gives it */
} Pack;

typedef struct {
    uint8_t count;
    Word stack[OPTIMISER_WORDS];
} Optimiser;

typedef struct {
    uint32_t home, table, heads, status_queue;
    uint32_t busy_channels, reserved_channels;
    uint8_t tries, caller;
    uint8_t loading; /* 1 + the unit, during a load */
    bool inhibited;
    bool finishing_links; /* before it obeys INHIBIT */
    bool optimiser_on;
    uint8_t optimiser_queue; /* the designate under which the optimiser's jobs are queued, or 0 */
} Iom;

/* What the IOMs share. */
typedef struct {
    Job job[UNIT_COUNT];
    Pack pack[PACKS];
    uint16_t pack_pattern; /* the last that a pack was initialised with */
    Optimiser optimiser;
} Units;

#endif
