/* Parts the way round a loop from the ways out of it, so that each can commit differently. */
#include "ir/region/loop.h"

#include <string.h>

static void renumber(IrEdge *edge, unsigned inserted)
{
    edge->to += edge->kind == IR_TO_NODE && edge->to >= inserted;
}

static void insert_node(IrTree *tree, unsigned number, IrNode *inserted)
{
    for (unsigned i = tree->node_count++; i > number; i--)
        tree->nodes[i] = tree->nodes[i - 1];
    tree->nodes[number] = inserted;
    for (unsigned i = 0; i < tree->node_count; i++) {
        IrNode *node = tree->nodes[i];
        node->parent += node->parent >= number;
        renumber(&node->failed, number);
        renumber(&node->late, number);
        for (unsigned j = 0; j < node->edge_count; j++)
            renumber(&node->edges[j], number);
    }
}

void tree_split_node(IrTree *tree, unsigned number, IrNode *again, IrNode *other)
{
    IrNode *node = tree->nodes[number];
    unsigned back = 0;
    while (node->edges[back].kind != IR_AGAIN)
        back++;
    *again = *node;
    again->parent = number;
    again->length = 0;
    again->failed = node->late;
    *other = *again;
    again->exit = IR_EXIT_GOTO;
    again->selector = (Value){0};
    again->edges[0] = node->edges[back];
    again->edge_count = 1;
    if (again->commit.log_count && again->commit.logs[again->commit.log_count - 1].only_elsewhere)
        again->commit.log_count--;
    memmove(other->edges + back, other->edges + back + 1,
            (--other->edge_count - back) * sizeof *other->edges);
    insert_node(tree, number + 1, again);
    insert_node(tree, number + 2, other);
    uint64_t weight = 0;
    for (unsigned i = 0; i < other->edge_count; i++)
        weight += other->edges[i].weight;
    if (node->exit == IR_EXIT_BRANCH) {
        other->exit = IR_EXIT_GOTO;
        other->selector = (Value){0};
    } else {
        back = 0;
    }
    node->commit = (IrCommit){0};
    node->edge_count = 2;
    node->edges[back] = (IrEdge){.kind = IR_TO_NODE,
                                 .to = number + 1,
                                 .key = again->edges[0].key,
                                 .weight = again->edges[0].weight};
    node->edges[!back] = (IrEdge){.kind = IR_TO_NODE, .to = number + 2, .weight = weight};
}
