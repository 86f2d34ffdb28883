#include "ir/region/passes.h"

#include <string.h>

enum {
    NOWHERE = UINT8_MAX
};

typedef struct {
    const IrTree *tree;
    unsigned node;
    uint8_t home[TREE_MAX_VALUES]; /* the node that computed each value last */
} Schedule;

static void compute(Schedule *schedule, Value value)
{
    const IrInstruction *instruction = &schedule->tree->code[value.id];
    if (instruction->op == IR_CONST ||
        ir_node_is_under(schedule->tree, schedule->node, schedule->home[value.id]))
        return;
    for (unsigned i = 0; i < ir_op_inputs(instruction->op); i++)
        compute(schedule, instruction->in[i]);
    IrNode *node = schedule->tree->nodes[schedule->node];
    node->order[node->length++] = value;
    schedule->home[value.id] = (uint8_t)schedule->node;
}

/* What was computed before a loop holds within it only if it is invariant or carried. */
static void enter_loop(Schedule *schedule)
{
    const IrTree *tree = schedule->tree;
    for (unsigned i = 0; i < tree->length; i++)
        if (!tree->invariant[i])
            schedule->home[i] = NOWHERE;
    for (unsigned i = 0; i < tree->carried_count; i++)
        schedule->home[tree->carried[i].id] = LOOP_HEAD;
}

static void schedule_tree(const IrTree *tree)
{
    Schedule schedule = {.tree = tree};
    Value wanted[TREE_MAX_VALUES + NODE_MAX_USES];
    memset(schedule.home, NOWHERE, sizeof schedule.home);
    for (; schedule.node < tree->node_count; schedule.node++) {
        IrNode *node = tree->nodes[schedule.node];
        if (tree->loops && schedule.node == LOOP_HEAD)
            enter_loop(&schedule);
        memcpy(wanted, node->order, node->length * sizeof *wanted);
        unsigned count = node->length + ir_node_uses(tree, node, wanted + node->length);
        node->length = 0;
        for (unsigned i = 0; i < count; i++)
            compute(&schedule, wanted[i]);
    }
}

void ir_region_schedule(IrRegion *region)
{
    for (unsigned i = 0; i < region->tree_count; i++)
        schedule_tree(region->trees[i]);
}
