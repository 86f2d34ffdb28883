/* The edges of a tree. Within node N of tree T, the labels are tT.N followed by a word. */
#include "backend/llvm/write.h"

#include <inttypes.h>

enum {
    /* An edge weighs so much for each use that has been seen, beside 1 for those that have not. */
    USE_WEIGHT = 8,
    HEAVIEST_USE = 1 << 20, /* keeps a weight within 32 bits */
    CHAINED_EDGES = 5       /* A jump with no more tries its keys in turn, the busiest first. */
};

Label label_of_node(unsigned tree, unsigned node)
{
    Label label;
    snprintf(label.text, sizeof label.text, "t%u.%u", tree, node);
    return label;
}

Label label_within(const Writer *writer, const char *word, unsigned number)
{
    Label label;
    snprintf(label.text, sizeof label.text, "t%u.%u.%s%u", writer->tree_number, writer->node_number,
             word, number);
    return label;
}

void write_label(Writer *writer, Label label)
{
    fprintf(writer->out, "%s:\n", label.text);
}

bool edge_leaves(const IrEdge *edge)
{
    return edge->kind == IR_CHAINS || edge->kind == IR_RETURNS;
}

static Label target_of(const Writer *writer, const IrEdge *edge)
{
    switch (edge->kind) {
    case IR_TO_NODE:
        return label_of_node(writer->tree_number, edge->to);
    case IR_TO_TREE:
        return label_of_node(edge->to, 0);
    case IR_TO_SITE:
        return label_of_node(writer->source->region->sites[edge->to].entry, 0);
    case IR_AGAIN:
        return label_of_node(writer->tree_number, LOOP_HEAD);
    case IR_CHAINS:
        return (Label){"chain"};
    default:
        return (Label){"leave"};
    }
}

static void write_edge(Writer *writer, const IrEdge *edge)
{
    if (edge->counter)
        write_count(writer, edge->counter, "1");
    if (edge_leaves(edge))
        write_line(writer, "store i64 %" PRId64 ", ptr %%exit", (int64_t)edge->exit_key);
    write_line(writer, "br label %%%s", target_of(writer, edge).text);
}

/* A failure that stays in the region needs no code of its own. */
Label label_for_failure(const Writer *writer, const IrEdge *edge, const char *word)
{
    return edge_leaves(edge) ? label_within(writer, word, 0) : target_of(writer, edge);
}

void write_failure(Writer *writer, const IrEdge *edge, const char *word)
{
    if (edge_leaves(edge)) {
        write_label(writer, label_for_failure(writer, edge, word));
        write_edge(writer, edge);
    }
}

static uint64_t weight_of(const IrNode *node, unsigned edge)
{
    uint64_t heaviest = 0;
    for (unsigned i = 0; i < node->edge_count; i++)
        heaviest |= node->edges[i].weight;
    return 1 + USE_WEIGHT * (node->edges[edge].weight / (1 + heaviest / HEAVIEST_USE));
}

static bool edge_has_code(const IrEdge *edge)
{
    return edge->counter || edge_leaves(edge);
}

static Label way_on(const Writer *writer, const IrNode *node, unsigned edge)
{
    return edge_has_code(&node->edges[edge]) ? label_within(writer, "edge", edge)
                                             : target_of(writer, &node->edges[edge]);
}

static void write_branch(Writer *writer, Operand truth, Label if_true, Label if_false,
                         uint64_t true_weight, uint64_t false_weight)
{
    write_line(writer,
               "br i1 %s, label %%%s, label %%%s, !prof !{!\"branch_weights\", i32 %" PRIu64
               ", i32 %" PRIu64 "}",
               truth.text, if_true.text, if_false.text, true_weight, false_weight);
}

static void write_tests_of_keys(Writer *writer, const IrNode *node)
{
    unsigned last = node->edge_count - 1;
    uint64_t weights[CHAINED_EDGES] = {0}, rest = 0;
    for (unsigned i = 0; i <= last; i++)
        rest += weights[i] = weight_of(node, i);
    for (unsigned tests = 1; tests <= last; tests++) {
        unsigned best = 0;
        for (unsigned i = 1; i < last; i++)
            best = weights[i] > weights[best] ? i : best;
        Label next =
            tests < last ? label_within(writer, "test", tests) : way_on(writer, node, last);
        Operand equal = write_value(writer, "icmp eq i64 %s, %" PRIu64,
                                    operand_of(writer, node->selector).text, node->edges[best].key);
        rest -= weights[best];
        write_branch(writer, equal, way_on(writer, node, best), next, weights[best], rest);
        weights[best] = 0;
        if (tests < last)
            write_label(writer, next);
    }
}

/* It has a basic block to itself, since all of that goes to LLVM's slower selector. */
static void write_switch(Writer *writer, const IrNode *node)
{
    unsigned last = node->edge_count - 1;
    Label label = label_within(writer, "switch", 0);
    write_line(writer, "br label %%%s", label.text);
    write_label(writer, label);
    write_line(writer, "switch i64 %s, label %%%s [", operand_of(writer, node->selector).text,
               way_on(writer, node, last).text);
    for (unsigned i = 0; i < last; i++)
        write_line(writer, "  i64 %" PRIu64 ", label %%%s", node->edges[i].key,
                   way_on(writer, node, i).text);
    fprintf(writer->out, "  ], !prof !{!\"branch_weights\", i32 %" PRIu64, weight_of(node, last));
    for (unsigned i = 0; i < last; i++)
        fprintf(writer->out, ", i32 %" PRIu64, weight_of(node, i));
    fputs("}\n", writer->out);
}

/* The last edge of a jump, when it leaves the region. */
static void write_elsewhere(Writer *writer, const IrNode *node, const IrEdge *edge, Operand meter)
{
    write_logs(writer, &node->commit, meter, true);
    Operand key = write_value(writer, "or i64 %s, %" PRIu64,
                              operand_of(writer, node->selector).text, edge->exit_key);
    write_line(writer, "store i64 %s, ptr %%exit", key.text);
    write_line(writer, "br label %%%s", target_of(writer, edge).text);
}

void write_exit(Writer *writer, const IrNode *node, Operand meter)
{
    bool chooses = node->edge_count > 1;
    if (node->exit == IR_EXIT_BRANCH)
        write_branch(writer, write_truth(writer, node->selector), way_on(writer, node, 0),
                     way_on(writer, node, 1), weight_of(node, 0), weight_of(node, 1));
    else if (node->edge_count > CHAINED_EDGES)
        write_switch(writer, node);
    else if (chooses)
        write_tests_of_keys(writer, node);
    for (unsigned i = 0; i < node->edge_count; i++) {
        const IrEdge *edge = &node->edges[i];
        if (chooses && !edge_has_code(edge))
            continue;
        if (chooses)
            write_label(writer, way_on(writer, node, i));
        if (node->exit == IR_EXIT_JUMP && i + 1 == node->edge_count && edge_leaves(edge))
            write_elsewhere(writer, node, edge, meter);
        else
            write_edge(writer, edge);
    }
}
