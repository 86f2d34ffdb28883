/* A merged tree while it is being made, for the files of this folder alone.
 *
 * Blocks are replayed through the builder, which folds what they compute. Up to 64 runs from the
 * rehearsal, called lanes, are followed down the tree as it grows. Each starts at the tree's site,
 * and gives each value on its path a real number, by which the passes choose what to guard. */
#ifndef CORELIFT_IR_REGION_DRAFT_H
#define CORELIFT_IR_REGION_DRAFT_H

#include "ir/builder.h"
#include "ir/region/passes.h"

enum {
    LANE_COUNT = 64,
    PATH_MAX_BLOCKS = 20,
    PATH_MAX_MARKS = 64,
    PATH_MAX_EQUALITIES = 16,
    DRAFT_MAX_WINDOWS = 512,
    MOST_VERSIONS = 8, /* of one site, on one path */
    LEAST_LANES = 4,   /* With fewer, too much of a block would be guessed. */
    SURE_LANES = 12,   /* What none of so many lanes does is taken to be rare. */
    NO_STEP = -1
};

typedef uint64_t Lanes; /* a bit for each */

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define FOR_EACH_LANE(lane, lanes)                                                                 \
    for (uint64_t rest_ = (lanes), lane = 0; rest_ && (lane = first_lane(rest_), true);            \
         rest_ &= rest_ - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline unsigned first_lane(Lanes lanes)
{
    return (unsigned)__builtin_ctzll(lanes);
}

static inline unsigned lane_count(Lanes lanes)
{
    return (unsigned)__builtin_popcountll(lanes);
}

static inline Lanes lane_bit(uint64_t lane)
{
    return UINT64_C(1) << lane;
}

static inline bool ir_same_place(const Ir *ir, Value a, Value b)
{
    IrSum x = ir_split(ir, a), y = ir_split(ir, b);
    return ir_same(x.base, y.base) && x.offset == y.offset;
}

/* The value plus - minus + offset. A term that is absent is the constant 0. */
typedef struct {
    Value plus, minus;
    uint64_t offset;
} Linear;

/* The claim that plus - minus - low, modulo 2^64, is at most `span`. */
typedef struct {
    Value plus, minus;
    uint64_t low, span;
} Range;

/* A guard that claims a range, and that may be made stricter to stand for later ones. */
typedef struct {
    Range range;
    uint64_t witness; /* a difference that lies in the range */
    Lanes lanes;      /* those that pass it */
    unsigned node, slot;
    bool small; /* there, both values are known to be far below 2^63 */
    bool narrowed;
} Window;

/* A test of the marks of `width` words. In every lane the first `clear` have none. */
typedef struct {
    Value address;
    unsigned width, clear;
} MarksTest;

/* The way from the root to the node being made, and the effects that are held back along it. */
typedef struct {
    unsigned node, depth; /* the depth counts blocks */
    int step;             /* the latest, in Draft.steps */
    Lanes lanes;
    IrCommit held;
    unsigned marks_count, equality_count;
    Range equalities[PATH_MAX_EQUALITIES]; /* guarded, and with a span of 0 */
    MarksTest marks[PATH_MAX_MARKS];
} Path;

/* A block on some path: its plain tree, and the step before it. */
typedef struct {
    int tree, before;
} Step;

/* What the later passes need to know of a node. */
typedef struct {
    Lanes lanes;
    Facts sets[IR_MAX_SETS], stores[COMMIT_MAX_STORES]; /* of the values that it commits */
} NodeNotes;

typedef struct {
    const IrRegion *region;
    const IrRehearsal *rehearsal;
    IrPasses passes;
    uint64_t *const *hashes; /* for each plain tree, a hash of how each value is made */
    Ir *ir;                  /* It is declined if the tree has to be given up. */
    IrTree *tree;

    size_t starts[LANE_COUNT]; /* where each lane is in the rehearsal */
    Lanes all;
    unsigned least_lanes; /* a block is merged only if so many reach it */
    unsigned budget;      /* how many more of the plain trees' values may be replayed */
    bool may_unroll;
    bool has_doubtful_load; /* one that reads a held store in some lanes and not in others */

    unsigned window_count, step_count;
    Window windows[DRAFT_MAX_WINDOWS];
    Step steps[TREE_MAX_NODES];
    NodeNotes notes[TREE_MAX_NODES];
    Lanes known[IR_MAX_INSTRUCTIONS];
    uint64_t numbers[IR_MAX_INSTRUCTIONS][LANE_COUNT];
} Draft;

/* ---- lanes.c ---- */

/* The run that a lane has come to, at so many blocks from the root. */
static inline const IrRun *draft_run(const Draft *draft, uint64_t lane, unsigned depth)
{
    return &draft->rehearsal->runs[draft->starts[lane] + depth];
}

/* Fills in Draft.numbers for a value in some lanes, and returns those in which that is possible. */
Lanes draft_know(Draft *draft, Value value, Lanes lanes);
/* Those of the lanes in which the value is known to be 0. */
Lanes draft_zeros(Draft *draft, Value value, Lanes lanes);
/* The facts that follow from how a value is made. */
Facts draft_derived_facts(const Ir *ir, const IrInstruction *instruction);
/* Gives the values from `first` on only those. */
void draft_derive_facts(Draft *draft, unsigned first);

/* ---- replay.c ---- */

/* Adds a plain tree's block to the path, but not its exit, and returns its selector. */
Value replay_block(Draft *draft, Path *path, int tree);
/* Adds only the first guards of it. */
void replay_guards(Draft *draft, Path *path, int tree, unsigned count);

/* ---- sums.c ---- */

Linear linear_of(const Ir *ir, Value value);
Value linear_combine(Ir *ir, IrOp op, Value a, Value b);
/* Takes a term out of a sum, if it lies within `depth` additions. Otherwise gives the sum itself.
 */
Value sum_without_term(Ir *ir, Value sum, Value term, unsigned depth);
/* Call before masking a value. It may add a guard that makes the mask needless. */
void draft_guard_that_it_fits(Draft *draft, Path *path, Value sum, uint64_t mask);

/* ---- steady.c ---- */

/* These do as ir_select() and ir_lookup() do, but may guard that the outcome is that of the lanes.
 * A look-up is treated so only if its index counts leading zeros, which gives a number's size. */
Value draft_steady_select(Draft *draft, Path *path, Value condition, Value if_true, Value if_false);
Value draft_steady_lookup(Draft *draft, Path *path, unsigned table, Value index);

/* ---- windows.c ---- */

/* Guards a condition or a range in the path's node, and drops the lanes that fail. */
void draft_guard(Draft *draft, Path *path, Value condition, const char *reason);
void draft_guard_range(Draft *draft, Path *path, Range range, const char *reason);
/* Only adds a guard to a node. Nothing is learnt from it. */
void draft_add_guard(Draft *draft, unsigned number, Value condition, const char *reason);
/* Whether a guard on the path already tests plus - minus. */
bool draft_has_window(const Draft *draft, const Path *path, Linear linear);
/* Where guards have put one base at a fixed distance from an older one, gives a value in terms of
 * that. So a frame that is found again through a link is known to be the same frame. */
Value path_rebase(Ir *ir, const Path *path, Value value);
/* Rewrites the guards that have been made stricter. The builder forgets all that guards taught. */
void draft_close_windows(Draft *draft);

/* ---- marks.c ---- */

void marks_defer(Draft *draft, Path *path, MarksTest test);
void marks_guard_deferred(Draft *draft, Path *path);

/* ---- choose.c ---- */

/* Those of the lanes that run a plain tree at a depth. */
Lanes draft_lanes_running(const Draft *draft, Lanes lanes, unsigned depth, int tree);
/* Lists the versions of a site that are worth merging, in the order in which they are tried. */
unsigned draft_choose_versions(const Draft *draft, const Path *path, Lanes lanes, unsigned site,
                               int *versions);
/* Whether the path is to go on through an edge, which those lanes take. */
bool draft_is_merged(const Draft *draft, const Path *path, const IrEdge *edge, Lanes lanes);

/* ---- leaf.c, grow.c and hoist.c ---- */

/* Makes the path's node commit. That must have its edges already. */
void draft_commit(Draft *draft, Path *path);
/* Makes the nodes of Draft.tree. */
void draft_grow(Draft *draft);
/* Makes the tree a loop, if most of its lanes come back to it. */
void draft_hoist(Draft *draft);

#endif
