/* What translated code does for a profile: counters (count.c), the log of jumps and calls (log.c),
 * and statistics of regions (region_stats.c). None of it happens unless there is a tally. */
#ifndef CORELIFT_RUNTIME_JIT_COUNT_H
#define CORELIFT_RUNTIME_JIT_COUNT_H

#include "runtime/counting/tally.h"
#include "runtime/jit/cache.h"
#include "runtime/jit/region_stats.h"

/* One operation of a counted block. */
typedef struct {
    OperationTally *tally;
    Edge *edge;     /* The edge to the block's next operation, or NULL if that is in sequence. */
    uint32_t fixed; /* The part of its cycles that never varies. A note holds the rest. */
    bool has_note;
} CountedOperation;

/* What is needed to share out a block's counters among its operations. */
typedef struct Counted {
    size_t counter, target_counter; /* See VersionPlan. */
    bool logged, jumps;
    unsigned steps;
    unsigned first_call;  /* The first operation that concerns call stacks, or else `steps`. */
    uint64_t fixed_after; /* The cycles of the operations after that one. */
    const struct Counted *older; /* The one that its processor was given before it. */
    Edge *exits[2];              /* The edges that leave the last operation. */
    CountedOperation operations[];
} Counted;

typedef struct {
    size_t counters_used;
    Buffer blocks;          /* An array of pointers to Counted, which are in the engine's heap. */
    Buffer shares;          /* An IrShare for each counter that a merged tree has pooled. */
    Buffer regions;         /* An array of RegionStats. */
    Buffer region_counters; /* For each of those its counter, or 0 once that has been read. */
    Map exits;              /* An ExitStats for each region, key and reason. */
    const Counted *newest[VM_MAX_PROCESSORS];
} Counting;

static inline Counted *counted_at(const Counting *counting, size_t index)
{
    return BUFFER_ITEMS(Counted *, counting->blocks)[index];
}

/* Gives counters to a block, whose operations are at `keys`. Returns NULL, having stopped the
 * machine, if memory runs out. */
const Counted *count_block(Engine *engine, const IrBlock *block, const CountedOperation *operations,
                           const uint64_t *keys);
/* Gives counters to the known targets of a site's computed jumps, for a region about to be
 * merged or optimised. Call stacks need the log anyway, so while they are kept it does nothing. */
void count_targets(Engine *engine, const Site *site);
/* Gives a source counters for its merged trees to pool, and later takes note of those that they
 * did. */
void count_lend_pool(Engine *engine, RegionSource *source);
void count_take_pool(Engine *engine, const RegionSource *source);
/* Counts as compiled code would, for the block just evaluated, which has gone to `key`. */
void count_commit(Engine *engine, const Version *version, uint64_t key);
/* Reads the log, after blocks have run for so long and left so many cycles on the meter. */
void count_run(Engine *engine, unsigned cpu, Clock spent, uint64_t left);
void count_clear(Engine *engine);
/* Returns NULL if the key is that of the next operation in sequence. */
Edge *edge_to(Engine *engine, OperationTally *from, uint64_t key);

void region_stats_add(Engine *engine, Region *region);
/* Returns NULL if the region has none. */
RegionStats *region_stats_of(const Engine *engine, const Region *region);
void region_stats_note_exit(Engine *engine, uint64_t exit);
/* Reads the regions' counters for the last time, before they are cleared. */
void region_stats_collect(Engine *engine);
void region_stats_free(Counting *counting);

#endif
