/* The one mapping that holds all that translated code can reach. */
#ifndef CORELIFT_RUNTIME_ARENA_H
#define CORELIFT_RUNTIME_ARENA_H

#include "backend/region.h"
#include "runtime/machine.h"

enum {
    ARENA_COUNTERS = 1 << 20,
    ARENA_LOG = 1 << 16 /* entries */
};

/* Why a store to a word must be reported. */
enum {
    MARK_CODE = 1,
    MARK_WATCHED = 2,
    MARK_FOOTPRINT = 4 /* This is added once for each footprint that has the word. */
};

typedef struct Arena {
    uint8_t *base;
    size_t size;
    Layout layout;
    IrContext context;
    uint64_t *exit_key, *counters;
    LogEntry *log;
    const uint64_t *runs; /* see run_counter() */
    ChainSlot *chain;
    JumpSlot *jumps;
    uint64_t *near_numbers; /* see RegionPlan */
    uint8_t *marks;
    struct Journal *journal; /* hears of each store, or is NULL: see runtime/journal.h */
} Arena;

/* All zero. NULL if memory runs out. */
Arena *arena_create(const Machine *machine);
void arena_destroy(Arena *arena);
/* Call this before reading all of memory, most of which the guest may never have touched. */
void arena_prepare_to_read(const Arena *arena);
/* Zeroes the state and memory. */
void arena_clear(Arena *arena);

#endif
