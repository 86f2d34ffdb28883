#include "ir/region/region.h"

#include <string.h>

enum {
    NOWHERE = UINT8_MAX
};

typedef struct {
    const IrRegion *region;
    const IrTree *tree;
    unsigned node;
    uint8_t home[TREE_MAX_VALUES]; /* the node that computed each value last */
} Check;

static bool is_at_hand(const Check *check, Value value)
{
    const IrTree *tree = check->tree;
    if (value.id >= tree->length || tree->code[value.id].op == IR_GUARD)
        return false;
    if (tree->code[value.id].op == IR_CONST)
        return true;
    if (tree->loops && check->node && check->home[value.id] == 0)
        return tree->invariant[value.id];
    return ir_node_is_under(tree, check->node, check->home[value.id]);
}

static const char *verify_values(Check *check, const IrNode *node)
{
    const IrTree *tree = check->tree;
    for (unsigned i = 0; i < node->length; i++) {
        Value value = node->order[i];
        if (value.id >= tree->length || tree->code[value.id].op == IR_CONST)
            return "a value that is not in its tree, or that needs no computing";
        const IrInstruction *instruction = &tree->code[value.id];
        for (unsigned j = 0; j < ir_op_inputs(instruction->op); j++) {
            Value input = instruction->in[j];
            if (!is_at_hand(check, input))
                return "a value used before it is computed";
            if (tree->invariant[value.id] && !tree->invariant[input.id])
                return "an invariant value made from one that varies";
        }
        check->home[value.id] = (uint8_t)check->node;
    }
    Value uses[NODE_MAX_USES];
    for (unsigned i = ir_node_uses(tree, node, uses); i-- > 0;)
        if (!is_at_hand(check, uses[i]))
            return "a commit or an exit that uses a value not at hand";
    return NULL;
}

/* After a failure nothing may be at hand that the node has computed. */
static bool is_way_back(const Check *check, const IrEdge *edge)
{
    const IrTree *tree = check->tree;
    if (edge->kind == IR_TO_NODE)
        return edge->to > check->node && edge->to < tree->node_count &&
               tree->nodes[edge->to]->parent != check->node &&
               ir_node_is_under(tree, check->node, tree->nodes[edge->to]->parent);
    if (edge->kind == IR_TO_TREE)
        return edge->to < check->region->tree_count && check->region->trees[edge->to] != tree &&
               check->region->trees[edge->to]->site == tree->site;
    return edge->kind == IR_CHAINS || edge->kind == IR_RETURNS;
}

static bool is_way_on(const Check *check, const IrEdge *edge, bool committed)
{
    const IrTree *tree = check->tree;
    switch (edge->kind) {
    case IR_TO_NODE:
        return !committed && edge->to > check->node && edge->to < tree->node_count &&
               tree->nodes[edge->to]->parent == check->node;
    case IR_TO_TREE:
        return committed && edge->to < check->region->tree_count;
    case IR_TO_SITE:
        return committed && edge->to < check->region->site_count;
    case IR_AGAIN:
        return committed && tree->loops;
    default:
        return committed;
    }
}

static const char *verify_edges(const Check *check, const IrNode *node)
{
    if (!node->edge_count ||
        (node->exit != IR_EXIT_JUMP && node->edge_count != (node->exit == IR_EXIT_BRANCH ? 2 : 1)))
        return "an exit with the wrong number of edges";
    if (!is_way_back(check, &node->failed) ||
        (node->commit.steps && !is_way_back(check, &node->late)))
        return "a failure that leads to the wrong place";
    if (node->commit.steps && !ir_node_commits(node))
        return "a commit that does not end its path";
    for (unsigned i = 0; i < node->edge_count; i++)
        if (!is_way_on(check, &node->edges[i], ir_node_commits(node)))
            return "an edge that leads to the wrong place";
    return NULL;
}

static const char *verify_tree(const IrRegion *region, const IrTree *tree)
{
    Check check = {.region = region, .tree = tree};
    memset(check.home, NOWHERE, sizeof check.home);
    for (; check.node < tree->node_count; check.node++) {
        const IrNode *node = tree->nodes[check.node];
        if (check.node && !ir_node_is_under(tree, check.node - 1, node->parent))
            return "nodes that are not in preorder";
        for (unsigned i = 0; check.node == LOOP_HEAD && i < tree->carried_count; i++) {
            if (check.home[tree->carried[i].id] != 0)
                return "a carried value that is not read before its loop";
            check.home[tree->carried[i].id] = LOOP_HEAD;
        }
        const char *fault = verify_values(&check, node);
        if (fault || (fault = verify_edges(&check, node)))
            return fault;
    }
    return NULL;
}

const char *ir_region_verify(const IrRegion *region)
{
    for (unsigned i = 0; i < region->site_count; i++) {
        unsigned entry = region->sites[i].entry;
        if (entry >= region->tree_count || region->trees[entry]->site != i)
            return "a site that is entered at another's tree";
    }
    const char *fault = NULL;
    for (unsigned i = 0; !fault && i < region->tree_count; i++)
        fault = verify_tree(region, region->trees[i]);
    return fault;
}
