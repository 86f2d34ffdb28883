/* A region: IR blocks that become one host function, and the way such functions are called.
 *
 * The function reaches everything through one base pointer, at the offsets of a Layout, and holds
 * no host address. So equal text means equal code, in any process.
 *
 * Its meter counts cycles down and steps up, in one register:
 *    63......22   21....0
 *   [cycles left] [ steps ]
 * A block commits only if that does not take the meter below zero. */
#ifndef CORELIFT_BACKEND_REGION_H
#define CORELIFT_BACKEND_REGION_H

#include "ir/ir.h"

enum {
    METER_STEP_BITS = 22,
    CHAIN_SLOT_BITS = 14,
    CHAIN_SLOTS = 1 << CHAIN_SLOT_BITS,
    JUMP_SLOT_BITS = 15,
    JUMP_SLOTS = 1 << JUMP_SLOT_BITS,
    JUMP_WAYS = 4,
    NEAR_NUMBERS = 16,
    RUN_COUNTERS = 4096,
    SITE_MAX_VERSIONS = 24,
    SITE_MAX_TARGETS = 64,
    MOST_COMPARED_TARGETS = 24 /* See RegionPlan.compares_targets. */
};

/* Added to the key at which a region leaves. With neither, it knew no code for that key. */
#define EXIT_FAILED (UINT64_C(1) << 63) /* a guard failed in every version */
#define EXIT_LATE   (UINT64_C(1) << 62) /* the block would run past the deadline */

/* This is the golden ratio times 2^(64 - CHAIN_SLOT_BITS). Neighbouring keys get slots that are
 * near but not the same, so a small program touches few of the tables' pages. */
#define CHAIN_MULTIPLIER UINT64_C(0x678DDE6E5FD29)

/* What a block takes off the meter. Subtracting this also adds the steps to their field. */
static inline uint64_t meter_cost(uint64_t cycles, uint64_t steps)
{
    return (cycles << METER_STEP_BITS) - steps;
}

/* Starts at site number `entry`, and returns the meter. */
typedef int64_t RegionFunction(uint8_t *base, int64_t meter, uint64_t entry);

/* Regions find each other through a direct-mapped table of these. */
typedef struct {
    uint64_t key;
    RegionFunction *function;
    uint64_t entry;
    uint64_t identity; /* the RegionPlan.identity of that function */
} ChainSlot;

static inline size_t chain_slot(uint64_t key)
{
    return key * CHAIN_MULTIPLIER >> (64 - CHAIN_SLOT_BITS);
}

/* The direct compiler's regions look first in a table of these, which leads straight into one
 * another's code. A key may be in any of JUMP_WAYS slots, so that few keys push others out. */
typedef struct {
    uint64_t key;
    const uint8_t *entry; /* NULL in a free slot */
} JumpSlot;

static inline size_t jump_slot(uint64_t key, unsigned way)
{
    return key * CHAIN_MULTIPLIER >> (64 - JUMP_SLOT_BITS) ^ way;
}

/* Offsets from the base pointer, in bytes. */
typedef struct {
    size_t exit_key, spill, helpers, tables, state, chain, jumps, runs, marks, memory, counters,
        log;
} Layout;

/* Where a table lies, in bytes from Layout.tables. */
static inline size_t table_start(size_t table)
{
    return table * IR_TABLE_ENTRIES * sizeof(uint64_t);
}

/* Where a site has several versions, the direct compiler's code counts the runs of each, so that
 * they can be put in a better order. Two that share a counter only get a worse one. */
static inline size_t run_counter(uint64_t key, const IrBlock *block)
{
    return chain_slot(key + CHAIN_MULTIPLIER * block->length + block->steps) % RUN_COUNTERS;
}

/* Counters, for profiles. The first two belong to the whole run. Then each region has one for its
 * entries, and each block one for each of its targets and notes; after the first of either comes
 * one that is the runtime's own. */
enum {
    COUNTER_LOGGED, /* bytes of the log */
    COUNTER_REGION, /* the first counter of the region entered last */
    COUNTERS_RESERVED,
    COUNTER_OWNER = 1,
    COUNTER_SECOND_TARGET,
    COUNTER_NOTES
};

/* What a block that is logged adds to the log as it commits. */
typedef struct {
    uint64_t counter, key, meter;
} LogEntry;

typedef struct {
    uint64_t key, count;
} JumpTarget;

typedef struct {
    const IrBlock *block;
    uint64_t taken[2]; /* how often it has left for each target */
    size_t counter;    /* its first counter, or 0 if it has none */
    bool logged;       /* each of its runs adds a LogEntry */
    /* If not 0, a jump to its site's Nth target is not logged but counted, N * COUNTER_NOTES on
     * from this counter. Quick code ignores it, except in merged trees. */
    size_t target_counter;
} VersionPlan;

/* The versions of the block at one key. They are tried in order. */
typedef struct {
    uint64_t key;
    VersionPlan versions[SITE_MAX_VERSIONS];
    const JumpTarget *targets; /* where its computed jumps have gone */
    unsigned version_count, target_count;
} SitePlan;

typedef struct {
    const Layout *layout;
    const SitePlan *sites;
    unsigned site_count;
    const unsigned *site_index; /* optional: see flow_index_sites() */
    uint64_t tag;      /* added to every key that leaves the region: it names the processor */
    uint64_t identity; /* the same for any two regions with the same versions of the same sites */
    size_t counter;    /* its first counter, or 0 if it has none */
    bool quick;        /* it will be compiled with no optimisation */
    bool alone;        /* it returns after one block */

    /* The rest is optional, and is for the direct compiler. Regions that are to jump into each
     * other must have it in common. */
    struct CodeSpace *space;
    /* The NEAR_NUMBERS words just below the base, which a short displacement reaches. The compiler
     * fills those that are 0 with the wide numbers that it uses most. */
    uint64_t *near_numbers;
    IrRegister pinned[IR_BUSIEST_REGISTERS]; /* kept in host registers; one of size 0 ends them */
    /* For code that serves several processors: two of those, which point to memory and to its marks
     * in place of the layout, and a register that is added to a key before it is looked up. */
    IrRegister memory_pointer, marks_pointer, tag_register;
    /* These need not be in common. A computed jump that has no more than MOST_COMPARED_TARGETS may
     * compare its key with each in turn. That takes more code than looking it up, but the host can
     * learn a far longer pattern of conditional jumps than of indirect ones. */
    bool compares_targets;
    /* What the passes have made of the plan, bar PASS_CARRY. */
    const struct IrRegion *merged;
} RegionPlan;

#endif
