/* What a region means. */
#include "ir/parts.h"
#include "ir/region/region.h"

typedef struct {
    const IrContext *context;
    IrRegionRun *run;
    const IrTree *tree;
    const IrNode *repeated; /* the node at which the pass before ended, if there was one */
    uint64_t values[TREE_MAX_VALUES];
} Evaluation;

static bool holds(Evaluation *evaluation, const IrNode *node)
{
    const IrContext *context = evaluation->context;
    for (unsigned i = 0; i < node->length; i++) {
        const IrInstruction *instruction = &evaluation->tree->code[node->order[i].id];
        uint64_t first = evaluation->values[instruction->in[0].id];
        if (instruction->op == IR_GUARD && !first)
            return false;
        if (instruction->op == IR_LOAD || instruction->op == IR_MARKS)
            evaluation->run->strayed |= first >= context->words;
        if (instruction->op == IR_LOOKUP)
            evaluation->run->strayed |= first >= IR_TABLE_ENTRIES;
        evaluation->values[node->order[i].id] =
            instruction->op == IR_METER ? evaluation->run->cycles_left
                                        : ir_evaluate_one(instruction, context, evaluation->values);
    }
    return true;
}

unsigned ir_edge_taken(const IrNode *node, uint64_t selector)
{
    if (node->exit != IR_EXIT_JUMP)
        return node->exit == IR_EXIT_BRANCH && !selector;
    unsigned i = 0;
    while (i + 1 < node->edge_count && node->edges[i].key != selector)
        i++;
    return i;
}

static void commit_node(Evaluation *evaluation, const IrNode *node, bool elsewhere)
{
    const IrCommit *commit = &node->commit;
    const uint64_t *values = evaluation->values;
    IrRegionRun *run = evaluation->run;
    bool settled = evaluation->repeated == node;
    IrBlock effects = {.sets = (IrSet *)commit->sets,
                       .stores = (IrStore *)commit->stores,
                       .set_count = commit->set_count - (settled ? commit->settled_sets : 0),
                       .store_count = commit->store_count - (settled ? commit->settled_stores : 0)};
    ir_commit(&effects, evaluation->context, values);
    for (unsigned i = 0; i < commit->count_count; i++)
        run->counters[commit->counts[i].counter] += values[commit->counts[i].amount.id];
    for (const IrLog *log = commit->logs; log < commit->logs + commit->log_count; log++)
        if (elsewhere || !log->only_elsewhere)
            run->log(run->owner, log->counter, values[log->key.id],
                     run->cycles_left - values[log->cycles.id], run->steps + log->steps);
    run->cycles_left -= values[commit->cycles.id];
    run->steps += commit->steps;
    run->merged_steps += evaluation->tree->node_count > 1 ? commit->steps : 0;
}

static IrEdge run_node(Evaluation *evaluation, const IrNode *node)
{
    if (!holds(evaluation, node))
        return node->failed;
    uint64_t selector = evaluation->values[node->selector.id];
    unsigned taken = ir_edge_taken(node, selector);
    bool elsewhere = node->exit == IR_EXIT_JUMP && taken + 1 == node->edge_count;
    if (ir_node_commits(node)) {
        if (evaluation->values[node->commit.cycles.id] > evaluation->run->cycles_left)
            return node->late;
        commit_node(evaluation, node, elsewhere);
    }
    IrEdge edge = node->edges[taken];
    if (edge.counter)
        evaluation->run->counters[edge.counter]++;
    edge.exit_key |= elsewhere ? selector : 0;
    return edge;
}

static void carry(Evaluation *evaluation, const IrNode *node)
{
    const IrTree *tree = evaluation->tree;
    uint64_t next[TREE_MAX_CARRIED];
    for (unsigned i = 0; i < tree->carried_count; i++)
        next[i] = evaluation->values[node->carried[i].id];
    for (unsigned i = 0; i < tree->carried_count; i++)
        evaluation->values[tree->carried[i].id] = next[i];
    evaluation->repeated = node;
    evaluation->run->repeats++;
}

/* Returns the edge by which it is left. */
static IrEdge run_tree(Evaluation *evaluation, const IrTree *tree)
{
    evaluation->tree = tree;
    evaluation->repeated = NULL;
    for (unsigned i = 0; i < tree->length; i++)
        evaluation->values[i] = tree->code[i].op == IR_CONST ? tree->code[i].immediate : 0;
    for (const IrNode *node = tree->nodes[0];;) {
        IrEdge edge = run_node(evaluation, node);
        if (edge.kind == IR_AGAIN)
            carry(evaluation, node);
        else if (edge.kind != IR_TO_NODE)
            return edge;
        node = tree->nodes[edge.kind == IR_AGAIN ? LOOP_HEAD : edge.to];
    }
}

uint64_t ir_region_evaluate(const IrRegion *region, const IrContext *context, unsigned site,
                            IrRegionRun *run)
{
    Evaluation evaluation = {.context = context, .run = run};
    IrEdge edge = {.kind = IR_TO_SITE, .to = site};
    while (edge.kind == IR_TO_SITE || edge.kind == IR_TO_TREE) {
        unsigned tree = edge.kind == IR_TO_SITE ? region->sites[edge.to].entry : edge.to;
        edge = run_tree(&evaluation, region->trees[tree]);
    }
    return edge.exit_key;
}
