/* The passes over a region. They are guided by a rehearsal: some stretches of what the program
 * really did. That is only ever a hint. Whatever a pass takes from it, it guards, and if such a
 * guard fails the plain trees do the work. They read nothing else of the machine, so any thread may
 * run them. */
#ifndef CORELIFT_IR_REGION_PASSES_H
#define CORELIFT_IR_REGION_PASSES_H

#include "ir/region/region.h"
#include "support/buffer.h"

enum {
    RUN_OUTSIDE = -1, /* a block that is not in the region, or an operation of the interpreter's */
    RUN_UNSEEN = -2   /* the stretch ends here */
};

/* One run of a block. */
typedef struct {
    int tree;              /* its plain tree, or one of the above */
    const uint64_t *reads; /* from ir_note_reads() */
} IrRun;

/* Each stretch ends with RUN_UNSEEN. */
typedef struct {
    const IrRun *runs;
    size_t count;
} IrRehearsal;

static inline bool ir_is_read(IrOp op)
{
    return op == IR_GET || op == IR_LOAD || op == IR_MARKS;
}

/* Lists what a block has read, after ir_evaluate() has found that it holds. Returns the count,
 * which is less than the block's length. */
unsigned ir_note_reads(const IrBlock *block, const IrContext *context, const uint64_t *values,
                       uint64_t *reads);

/* Each can be left out, so that the others can be tested without it. */
typedef enum {
    PASS_WINDOWS = 1,    /* windows.c: one guard stands for many on the same value */
    PASS_MARKS = 2,      /* marks.c: the marks are tested once, just before the commit */
    PASS_SHARE = 4,      /* grow.c: the guards that versions have in common are tested once */
    PASS_HOIST = 8,      /* hoist.c: what a loop does not change is done before it */
    PASS_CARRY = 16,     /* carry.c: what it does change stays in host registers */
    PASS_DEFER = 32,     /* defer.c: and is written back only when the loop is left */
    PASS_UNROLL = 64,    /* choose.c: a short loop makes several rounds in one pass */
    PASS_CIRCUITS = 128, /* circuit.c: hoisting from a loop of several trees */
    PASS_ALL = 255
} IrPasses;

/* Adds merged trees where the rehearsal spent its time, and makes them the entries of their sites.
 * Of the context it needs only the sizes, helpers and tables. If memory runs out it adds fewer. */
void ir_region_merge(IrRegion *region, const IrContext *context, const IrRehearsal *rehearsal,
                     IrPasses passes);

/* What is counted at `pooled` belongs at `counter`, among others. */
typedef struct {
    size_t pooled, counter;
} IrShare;

typedef struct {
    size_t next, end; /* the counters that are free */
    Buffer shares;    /* an array of IrShare */
} IrPool;

/* Makes each way out of a merged tree add to one counter, for all the blocks on its path. */
void ir_region_pool_counts(IrRegion *region, IrPool *pool);
/* Moves what has been pooled to where it belongs. */
void ir_share_counts(const Buffer *shares, uint64_t *counters);

/* The last pass, which every region needs. It computes each value as late as it can, so that a path
 * pays only for what it uses, and a load comes after the guards that keep it within memory. */
void ir_region_schedule(IrRegion *region);

#endif
