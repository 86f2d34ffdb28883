/* Chooses where merged trees start. Each time it takes the site at which the rehearsal most often
 * falls outside the trees so far, so inner loops come first. */
#include "ir/region/circuit.h"
#include "ir/region/loop.h"
#include "support/random.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* LLVM's time is spent on each value, so the region may replay only so many, and one tree so
     * many of those. */
    REGION_BUDGET = 5000,
    TREE_BUDGET = 2000,
    LEAST_RUNS = 8,        /* Fewer say too little about a site. */
    LEAST_SHARE = 256,     /* A block is merged if it has one in so many of the rehearsal's runs, */
    LEAST_TREE_SHARE = 10, /* and one in so many of its tree's lanes. */
    FORESIGHT = 12         /* A lane needs so many runs before its stretch ends. */
};

typedef struct {
    unsigned step_count;
    Step steps[TREE_MAX_NODES];
    bool tried;
    size_t score, uncovered, reached;
} Root;

typedef struct {
    IrRegion *region;
    const IrRehearsal *rehearsal;
    Draft *draft;
    Root *roots;     /* one for each site */
    bool *uncovered; /* one for each run */
    unsigned budget;
    Member **members; /* for each site with a merged tree, if circuits are wanted */
} Merge;

static uint64_t *hash_values(const IrTree *tree)
{
    uint64_t *hashes = calloc(tree->length, sizeof *hashes);
    for (unsigned i = 0; hashes && i < tree->length; i++) {
        const IrInstruction *instruction = &tree->code[i];
        uint64_t hash = random_mix(random_mix(instruction->op + 1U) + instruction->immediate);
        for (unsigned j = 0; j < ir_op_inputs(instruction->op); j++)
            hash = random_mix(hash + hashes[instruction->in[j].id]);
        hashes[i] = hash;
    }
    return hashes;
}

/* How many runs a root's tree would make at once. */
static size_t runs_covered(const Root *root, const IrRun *runs)
{
    size_t count = 0;
    int step = NO_STEP;
    for (int i = 0; i < (int)root->step_count; i++) {
        if (root->steps[i].before == step && root->steps[i].tree == runs[count].tree) {
            step = i;
            count++;
        }
    }
    return count;
}

static bool is_foreseen(const IrRun *run)
{
    unsigned ahead = 0;
    while (ahead < FORESIGHT && run[ahead].tree >= 0)
        ahead++;
    return run[ahead].tree != RUN_UNSEEN;
}

/* A tree is best begun where another ends, or after a branch, as a loop's body is. It is
 * poorly begun at a return, which folds only in a tree that has made the call. */
static void score_sites(Merge *merge)
{
    const IrRun *runs = merge->rehearsal->runs;
    IrTree *const *trees = merge->region->trees;
    memset(merge->uncovered, 0, merge->rehearsal->count);
    for (unsigned i = 0; i < merge->region->site_count; i++)
        merge->roots[i].score = merge->roots[i].uncovered = merge->roots[i].reached = 0;
    unsigned worth = 0;
    for (size_t i = 0, covered; i < merge->rehearsal->count; i += covered ? covered : 1) {
        Root *root = runs[i].tree < 0 ? NULL : &merge->roots[trees[runs[i].tree]->site];
        covered = root ? runs_covered(root, &runs[i]) : 0;
        if (root)
            root->reached++;
        if (root && !covered && is_foreseen(&runs[i])) {
            merge->uncovered[i] = true;
            root->uncovered++;
            root->score += trees[runs[i].tree]->nodes[0]->exit == IR_EXIT_JUMP ? worth : 2 * worth;
        }
        if (!root)
            worth = runs[i].tree == RUN_OUTSIDE ? 4 : 0;
        else
            worth = covered ? 4 : trees[runs[i].tree]->nodes[0]->exit == IR_EXIT_BRANCH ? 3 : 2;
    }
}

static Root *best_root(Merge *merge)
{
    Root *best = NULL;
    score_sites(merge);
    for (Root *root = merge->roots; root < merge->roots + merge->region->site_count; root++)
        if (!root->tried && root->uncovered >= LEAST_RUNS &&
            root->uncovered * LEAST_SHARE >= merge->rehearsal->count &&
            (!best || root->score > best->score))
            best = root;
    return best;
}

/* The lanes are drawn at random, since every Nth run could be in step with the program. */
static void choose_lanes(Merge *merge, unsigned site)
{
    Draft *draft = merge->draft;
    const IrRun *runs = merge->rehearsal->runs;
    size_t all = merge->roots[site].uncovered, left = all;
    unsigned count = 0;
    Random random = {site};
    for (size_t i = 0; i < merge->rehearsal->count; i++)
        if (merge->uncovered[i] && merge->region->trees[runs[i].tree]->site == site &&
            random_below(&random, left--) < LANE_COUNT - count)
            draft->starts[count++] = i;
    draft->all = ir_low_bits(count);
    uint64_t least = merge->rehearsal->count * count / (LEAST_SHARE * all + 1);
    draft->least_lanes =
        (unsigned)facts_greatest(facts_greatest(least, count / LEAST_TREE_SHARE), LEAST_LANES);
}

/* Returns false if memory runs out. */
static bool grow_tree(Merge *merge, unsigned site, bool may_unroll)
{
    Draft *draft = merge->draft;
    draft->tree = ir_tree_create(site, TREE_MAX_VALUES);
    if (!draft->tree)
        return false;
    ir_begin_block(draft->ir);
    memset(draft->known, 0, sizeof draft->known);
    draft->budget = (unsigned)facts_least(merge->budget, TREE_BUDGET);
    draft->window_count = draft->step_count = 0;
    draft->may_unroll = may_unroll;
    draft->has_doubtful_load = false;
    draft_grow(draft);
    return true;
}

/* Rounds that may or may not meet in memory cost more together than apart. */
static bool is_badly_unrolled(const Draft *draft)
{
    bool is_unrolled = false;
    for (const Step *step = draft->steps; step < draft->steps + draft->step_count; step++)
        is_unrolled |=
            step->before != NO_STEP && draft->region->trees[step->tree]->site == draft->tree->site;
    return is_unrolled && (draft->has_doubtful_load || draft->ir->declined);
}

static void add_tree(Merge *merge, Root *root)
{
    Draft *draft = merge->draft;
    Ir *ir = draft->ir;
    unsigned site = (unsigned)(root - merge->roots);
    root->tried = true;
    choose_lanes(merge, site);
    if (grow_tree(merge, site, draft->passes & PASS_UNROLL) && is_badly_unrolled(draft)) {
        ir_tree_destroy(draft->tree);
        grow_tree(merge, site, false);
    }
    IrTree *tree = draft->tree;
    if (!tree)
        return;
    if (!ir->declined && (draft->passes & PASS_HOIST))
        draft_hoist(draft);
    bool is_lone = draft->step_count == 1 && !tree->loops;
    Member *member = NULL;
    if (!ir->declined && (draft->passes & PASS_CIRCUITS))
        member = merge->members[site] = member_create(draft, is_lone);
    if (ir->declined || (is_lone && !member)) {
        ir_tree_destroy(tree);
        return;
    }
    tree->length = ir->length;
    memcpy(tree->code, ir->code, ir->length * sizeof *ir->code);
    if (!is_lone) {
        root->step_count = draft->step_count;
        memcpy(root->steps, draft->steps, sizeof root->steps);
        merge->budget -= (unsigned)facts_least(merge->budget, TREE_BUDGET) - draft->budget;
    }
    merge->region->sites[site].entry = merge->region->tree_count;
    merge->region->trees[merge->region->tree_count++] = tree;
}

/* The passes that work on finished trees. */
static void finish_trees(Merge *merge, const IrContext *context)
{
    IrRegion *region = merge->region;
    for (unsigned i = 0; i < region->site_count; i++)
        if (merge->members[i])
            merge->members[i]->runs = merge->roots[i].reached;
    circuits_hoist(region, context, merge->members);
    for (unsigned i = 0; i < region->site_count; i++)
        free(merge->members[i]);
    for (unsigned i = region->plain_count; i < region->tree_count; i++)
        if (region->trees[i]->loops && (merge->draft->passes & PASS_DEFER))
            tree_defer_stores(region->trees[i]);
}

void ir_region_merge(IrRegion *region, const IrContext *context, const IrRehearsal *rehearsal,
                     IrPasses passes)
{
    if (!rehearsal->count)
        return;
    unsigned plain_count = region->plain_count;
    Merge merge = {region,
                   rehearsal,
                   malloc(sizeof(Draft)),
                   calloc(region->site_count, sizeof(Root)),
                   malloc(rehearsal->count),
                   REGION_BUDGET,
                   calloc(region->site_count, sizeof(void *))};
    uint64_t **hashes = calloc(plain_count, sizeof(void *));
    Ir *ir = ir_create(context);
    bool ready = merge.draft && merge.roots && merge.uncovered && merge.members && hashes && ir;
    for (unsigned i = 0; ready && i < plain_count; i++)
        ready = (hashes[i] = hash_values(region->trees[i])) != NULL;
    if (ready) {
        merge.draft->region = region;
        merge.draft->rehearsal = rehearsal;
        merge.draft->passes = passes;
        merge.draft->hashes = hashes;
        merge.draft->ir = ir;
    }
    for (Root *root; ready && (root = best_root(&merge));)
        add_tree(&merge, root);
    if (ready)
        finish_trees(&merge, context);
    free(merge.members);
    for (unsigned i = 0; hashes && i < plain_count; i++)
        free(hashes[i]);
    free(hashes);
    ir_destroy(ir);
    free(merge.uncovered);
    free(merge.roots);
    free(merge.draft);
}
