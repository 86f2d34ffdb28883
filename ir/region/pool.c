/* A path through many blocks would add 1 to a counter for each. It adds to just one of its own
 * instead, which is shared out when the counts are wanted. */
#include "ir/region/passes.h"

static bool adds_one(const IrTree *tree, IrCount count)
{
    const IrInstruction *amount = &tree->code[count.amount.id];
    return amount->op == IR_CONST && amount->immediate == 1;
}

static void add_share(IrPool *pool, size_t counter)
{
    buffer_add(&pool->shares, &(IrShare){pool->next, counter}, sizeof(IrShare));
}

/* Gives a new counter that stands for the node's counts of 1, and for `own` unless that is 0. */
static size_t pooled_counter(IrPool *pool, const IrTree *tree, const IrCommit *commit, size_t own)
{
    for (unsigned i = 0; i < commit->count_count; i++)
        if (adds_one(tree, commit->counts[i]))
            add_share(pool, commit->counts[i].counter);
    if (own)
        add_share(pool, own);
    return pool->next++;
}

static void pool_node(IrPool *pool, const IrTree *tree, IrNode *node)
{
    IrCommit *commit = &node->commit;
    bool by_edge = node->exit != IR_EXIT_JUMP;
    IrCount pooled = {0};
    unsigned ones = 0, kept = 0;
    for (unsigned i = 0; i < commit->count_count; i++) {
        if (adds_one(tree, commit->counts[i])) {
            pooled = commit->counts[i];
            ones++;
        }
    }
    bool edge_counts = node->exit == IR_EXIT_BRANCH || (by_edge && node->edges[0].counter);
    if (ones + edge_counts < 2 || pool->next + 2 > pool->end)
        return;
    for (unsigned i = 0; by_edge && i < node->edge_count; i++)
        node->edges[i].counter = pooled_counter(pool, tree, commit, node->edges[i].counter);
    if (!by_edge)
        pooled.counter = pooled_counter(pool, tree, commit, 0);
    for (unsigned i = 0; i < commit->count_count; i++)
        if (!adds_one(tree, commit->counts[i]))
            commit->counts[kept++] = commit->counts[i];
    if (!by_edge)
        commit->counts[kept++] = pooled;
    commit->count_count = kept;
}

void ir_region_pool_counts(IrRegion *region, IrPool *pool)
{
    for (unsigned i = 0; i < region->tree_count; i++)
        for (unsigned j = 1; j < region->trees[i]->node_count; j++)
            pool_node(pool, region->trees[i], region->trees[i]->nodes[j]);
}

void ir_share_counts(const Buffer *shares, uint64_t *counters)
{
    const IrShare *list = BUFFER_ITEMS(IrShare, *shares);
    for (size_t i = 0; i < BUFFER_COUNT(IrShare, *shares); i++)
        counters[list[i].counter] += counters[list[i].pooled];
    for (size_t i = 0; i < BUFFER_COUNT(IrShare, *shares); i++)
        counters[list[i].pooled] = 0;
}
