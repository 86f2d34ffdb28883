/* A region as the optimiser sees it: a graph of trees.
 *
 * A tree is a transaction, like a block, but it may branch before it commits. All its values are
 * functions of the state on entry, so it has one list of them, in which equal values are one. Its
 * nodes say which to compute and test, and each path ends at a node that commits:
 *
 *   node: guards --one fails--> another node, another tree, or out of the region
 *           |
 *         commit, if the node has one --no time left--> another tree, or out
 *           |
 *         one of its edges --> a child node; or after a commit, a site, the next pass, or out
 *
 * Each version of a site starts as a plain tree, of one node. The passes (passes.h) add merged
 * trees, which cover many blocks, and fall back on the plain ones. A commit of no steps is the
 * passes' own, and is never late. */
#ifndef CORELIFT_IR_REGION_REGION_H
#define CORELIFT_IR_REGION_REGION_H

#include "ir/ir.h"

enum {
    TREE_MAX_VALUES = IR_MAX_INSTRUCTIONS + 8,
    TREE_MAX_NODES = 96,
    TREE_MAX_CARRIED = 8,
    NODE_MAX_EDGES = 65,
    COMMIT_MAX_STORES = IR_MAX_STORES,
    COMMIT_MAX_COUNTS = IR_MAX_NOTES + 32,
    COMMIT_MAX_LOGS = 24,
    REGION_SCRATCH_WORDS = 64, /* So many follow the state, for the passes' own registers. */
    /* In a loop, node 0 runs once, and each pass starts at its only child. */
    LOOP_HEAD = 1
};

typedef enum {
    IR_TO_NODE,
    IR_TO_TREE,
    IR_TO_SITE, /* to the tree that is the site's entry */
    IR_AGAIN,   /* to the head of this tree's loop */
    IR_CHAINS,  /* out of the region, to any other that knows the exit key */
    IR_RETURNS
} IrEdgeKind;

typedef struct {
    IrEdgeKind kind;
    unsigned to;       /* the node, tree or site */
    uint64_t key;      /* the guest's target */
    uint64_t exit_key; /* what it leaves the region with */
    uint64_t weight;   /* how often it is taken, beside the node's other edges */
    size_t counter;    /* the counter of its uses, or 0 */
} IrEdge;

typedef struct {
    size_t counter;
    Value amount;
} IrCount;

/* An entry for the profiler's log, about a block that ends so far into the transaction. */
typedef struct {
    size_t counter;
    Value key, cycles;
    unsigned steps;
    bool only_elsewhere; /* it is made only if the node's jump takes its last edge */
} IrLog;

typedef struct {
    Value cycles;
    unsigned steps;
    unsigned set_count, store_count, count_count, log_count;
    /* So many of the sets and stores, at the end of each list, are the same on every pass of a
     * loop. They are left out when the pass before also ended at this node. */
    unsigned settled_sets, settled_stores;
    IrSet sets[IR_MAX_SETS];
    IrStore stores[COMMIT_MAX_STORES];
    IrCount counts[COMMIT_MAX_COUNTS];
    IrLog logs[COMMIT_MAX_LOGS];
} IrCommit;

typedef struct {
    /* The values of this node and its ancestors are at hand. Nodes are numbered in preorder, and
     * node 0 is its own parent. */
    unsigned parent;
    IrEdge failed, late;
    IrCommit commit;
    Value carried[TREE_MAX_CARRIED]; /* what IrTree.carried are to be in the next pass */
    /* A goto has one edge, and a branch two, the first for a selector that is not 0. A jump has one
     * for each of some keys, and a last for any other, whose exit key has the selector added. */
    IrExit exit;
    Value selector;
    unsigned edge_count;
    IrEdge edges[NODE_MAX_EDGES];
    /* Its guards, in order. ir_region_schedule() adds each value before the first use of it. The
     * list comes last, since most of it is never touched. */
    unsigned length;
    Value order[TREE_MAX_VALUES];
} IrNode;

typedef struct {
    unsigned site;
    unsigned length, node_count, carried_count;
    bool loops;
    IrNode *nodes[TREE_MAX_NODES];
    /* These reads of registers and words are made before a loop, and then handed from pass to pass.
     */
    Value carried[TREE_MAX_CARRIED];
    bool deferred[TREE_MAX_CARRIED]; /* a pass that goes round again does not store it */
    bool invariant[TREE_MAX_VALUES]; /* in a loop: the value is the same on every pass */
    IrInstruction code[];
} IrTree;

typedef struct {
    uint64_t key;
    unsigned entry; /* the tree at which it is entered */
    unsigned plain; /* the plain tree of its first version */
} IrSite;

typedef struct IrRegion {
    IrSite *sites;
    IrTree **trees;
    unsigned site_count, tree_count;
    unsigned plain_count; /* The plain trees come first. */
} IrRegion;

/* ---- Making one. Each of these returns NULL if memory runs out. ---- */

/* There is room for so many plain trees, and for all that the passes may add. */
IrRegion *ir_region_create(unsigned site_count, unsigned plain_count);
void ir_region_destroy(IrRegion *region);
/* Adds a plain tree. The versions of a site must be added together, in the order in which they are
 * tried. Returns its node, to which the caller gives edges, and any counts and logs. */
IrNode *ir_region_add_block(IrRegion *region, unsigned site, const IrBlock *block);
/* For those counts and logs, these add to the latest tree the constant 1, and the key for which its
 * block leaves. They cannot fail, if each is called once. */
Value ir_region_add_one(IrRegion *region);
Value ir_region_add_exit_key(IrRegion *region, const IrBlock *block);

IrTree *ir_tree_create(unsigned site, unsigned most_values);
void ir_tree_destroy(IrTree *tree);
IrNode *ir_tree_add_node(IrTree *tree, unsigned parent);
/* These add a value to a tree that has room for it, with no folding. */
Value ir_tree_add_value(IrTree *tree, IrInstruction instruction);
Value ir_tree_add_constant(IrTree *tree, uint64_t number);
Value ir_tree_add_binary(IrTree *tree, IrOp op, Value a, Value b);
void ir_tree_add_guard(IrTree *tree, IrNode *node, Value condition, const char *reason);

/* ---- Reading one ---- */

static inline bool ir_registers_overlap(IrRegister a, IrRegister b)
{
    return a.offset < b.offset + b.size && b.offset < a.offset + a.size;
}

/* Whether a node is `ancestor`, or lies below it. */
bool ir_node_is_under(const IrTree *tree, unsigned node, unsigned ancestor);
static inline bool ir_node_commits(const IrNode *node)
{
    return node->edges[0].kind != IR_TO_NODE;
}

/* Whether an edge of the node starts another pass. */
bool ir_node_repeats(const IrNode *node);
/* The number of the edge that a node takes for a selector. */
unsigned ir_edge_taken(const IrNode *node, uint64_t selector);
/* Lists the values that a node uses after its guards, and returns how many there are. */
enum {
    NODE_MAX_USES = 2 + IR_MAX_SETS + 2 * COMMIT_MAX_STORES + COMMIT_MAX_COUNTS +
                    2 * COMMIT_MAX_LOGS + TREE_MAX_CARRIED
};
unsigned ir_node_uses(const IrTree *tree, const IrNode *node, Value *uses);

/* These three need a region that has been scheduled. */

/* Returns NULL if the region is well formed, else what is wrong with it. */
const char *ir_region_verify(const IrRegion *region);
void ir_region_print(FILE *out, const IrRegion *region, const IrContext *context);

typedef struct {
    uint64_t cycles_left, steps;
    uint64_t *counters;
    /* This is called for each entry of the log, with the time as it was when that block ended. */
    void (*log)(void *owner, size_t counter, uint64_t key, uint64_t cycles_left, uint64_t steps);
    void *owner;
    uint64_t merged_steps, repeats; /* how many steps ran in merged trees, and passes in loops */
    bool strayed;                   /* something was read from outside memory or a table */
} IrRegionRun;

/* Says what a region means. Runs it from a site until it leaves, and returns the exit key. */
uint64_t ir_region_evaluate(const IrRegion *region, const IrContext *context, unsigned site,
                            IrRegionRun *run);

#endif
