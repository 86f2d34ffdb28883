/* A merged tree while it is being made a loop, for the files of this folder alone. */
#ifndef CORELIFT_IR_REGION_LOOP_H
#define CORELIFT_IR_REGION_LOOP_H

#include "ir/region/draft.h"

enum {
    LOOP_MAX_GAPS = 256
};

/* A node's stores from one base must miss some words from another: stored - kept is to lie between
 * `low` and `high`, as signed numbers. */
typedef struct {
    Value stored, kept;
    unsigned node;
    int64_t low, high;
} Gap;

typedef struct {
    Draft *draft;
    Path before;                    /* at node 0 */
    bool repeats[TREE_MAX_NODES];   /* the node ends a pass, and starts the next */
    bool busy[IR_MAX_INSTRUCTIONS]; /* the value is used on many passes */
    bool
        reads_kept[IR_MAX_INSTRUCTIONS]; /* only a store that names the load's address reaches it */
    unsigned gap_count;
    Gap gaps[LOOP_MAX_GAPS];
} Loop;

/* ---- hoist.c ---- */

/* Whether enough passes reach the node for its work to be done before the loop. */
bool loop_node_is_busy(const Loop *loop, unsigned node);
/* Has the value computed before the loop. */
void loop_compute_before(Loop *loop, Value value);

/* ---- apart.c ---- */

/* Whether two addresses are the same by how they are made. */
bool loop_same_address(const Loop *loop, Value a, Value b);
/* Sees to it that an invariant address lies in memory, and that no store of a node that repeats
 * reaches it under another name. Returns false if the lanes do not bear that out. */
bool loop_keep_apart(Loop *loop, Value address);
/* Adds the guards that those promises need. It must know which values are invariant, and it closes
 * the windows. */
void loop_guard_gaps(Loop *loop);

/* ---- carry.c ---- */

/* Chooses what is carried from pass to pass, and moves the guards on it that each pass makes true
 * for the next. */
void loop_carry(Loop *loop);
/* Finds the sets and stores that a node repeats unchanged. */
void loop_settle(Loop *loop, unsigned node);

/* ---- defer.c ---- */

/* Fills in IrTree.deferred. The builder must know only what follows from how values are made. */
void loop_choose_deferred(Loop *loop);
/* Moves what it can from the passes of a finished loop to its ways out. */
void tree_defer_stores(IrTree *tree);

/* ---- split.c ---- */

/* Has a node that repeats choose its way before it commits. It gains the two children that are
 * given, of which the first goes round again and the second takes its other edges. */
void tree_split_node(IrTree *tree, unsigned number, IrNode *again, IrNode *other);

#endif
