/* The control flow of a tree. Within node N of tree T, the labels are tT.N followed by a word. */
#include "backend/llvm/write.h"

#include <inttypes.h>
#include <string.h>

enum {
    /* An edge weighs so much for each use that has been seen, beside 1 for those that have not. */
    USE_WEIGHT = 8,
    HEAVIEST_USE = 1 << 20, /* keeps a weight within 32 bits */
    CHAINED_EDGES = 5       /* A jump with no more tries its keys in turn, the busiest first. */
};

typedef struct {
    char text[48];
} Label;

static Label label_of(unsigned tree, unsigned node)
{
    Label label;
    snprintf(label.text, sizeof label.text, "t%u.%u", tree, node);
    return label;
}

static Label own_label(const Writer *writer, const char *word, unsigned number)
{
    Label label;
    snprintf(label.text, sizeof label.text, "t%u.%u.%s%u", writer->tree_number, writer->node_number,
             word, number);
    return label;
}

static void write_label(Writer *writer, Label label)
{
    fprintf(writer->out, "%s:\n", label.text);
}

static bool leaves(const IrEdge *edge)
{
    return edge->kind == IR_CHAINS || edge->kind == IR_RETURNS;
}

static Label target_of(const Writer *writer, const IrEdge *edge)
{
    switch (edge->kind) {
    case IR_TO_NODE:
        return label_of(writer->tree_number, edge->to);
    case IR_TO_TREE:
        return label_of(edge->to, 0);
    case IR_TO_SITE:
        return label_of(writer->source->region->sites[edge->to].entry, 0);
    case IR_AGAIN:
        return label_of(writer->tree_number, LOOP_HEAD);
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
    if (leaves(edge))
        write_line(writer, "store i64 %" PRId64 ", ptr %%exit", (int64_t)edge->exit_key);
    write_line(writer, "br label %%%s", target_of(writer, edge).text);
}

/* A failure that stays in the region needs no code of its own. */
static Label way_back(const Writer *writer, const IrEdge *edge, const char *word)
{
    return leaves(edge) ? own_label(writer, word, 0) : target_of(writer, edge);
}

static void write_way_back(Writer *writer, const IrEdge *edge, const char *word)
{
    if (leaves(edge)) {
        write_label(writer, way_back(writer, edge, word));
        write_edge(writer, edge);
    }
}

/* ---- The commit ---- */

/* Gives the meter less meter_cost(). */
static Operand write_meter_after(Writer *writer, Operand meter, Value cycles, unsigned steps)
{
    IrSum sum = ir_base_plus_constant(writer->tree->code, cycles);
    if (sum.base.id) {
        Operand varying = write_value(writer, "shl i64 %s, %d", operand_of(writer, sum.base).text,
                                      METER_STEP_BITS);
        meter = write_value(writer, "sub i64 %s, %s", meter.text, varying.text);
    }
    return write_value(writer, "sub i64 %s, %" PRId64, meter.text,
                       (int64_t)meter_cost((uint64_t)sum.offset, steps));
}

/* Adds a LogEntry for each log that is, or is not, only for a jump's last edge. */
static void write_logs(Writer *writer, const IrCommit *commit, Operand meter, bool elsewhere)
{
    const Layout *layout = writer->layout;
    Operand count = {""}, used = {""}, end = {""};
    size_t offset = 0;
    for (const IrLog *log = commit->logs; log < commit->logs + commit->log_count; log++) {
        if (log->only_elsewhere != elsewhere)
            continue;
        if (!offset) {
            count = write_place(writer, layout->counters + sizeof(uint64_t) * COUNTER_LOGGED);
            used = write_value(writer, "load i64, ptr %s", count.text);
            end = write_value(writer, "getelementptr i8, ptr %%base, i64 %s", used.text);
        }
        Operand fields[] = {{""},
                            operand_of(writer, log->key),
                            write_meter_after(writer, meter, log->cycles, log->steps)};
        snprintf(fields[0].text, sizeof fields[0].text, "%zu", log->counter);
        for (size_t i = 0; i < sizeof fields / sizeof *fields; i++, offset += sizeof(uint64_t))
            write_line(writer, "store i64 %s, ptr %s", fields[i].text,
                       write_value(writer, "getelementptr i8, ptr %s, i64 %zu", end.text,
                                   layout->log + offset)
                           .text);
    }
    if (offset)
        write_line(writer, "store i64 %s, ptr %s",
                   write_value(writer, "add i64 %s, %zu", used.text, offset).text, count.text);
}

/* %settled holds the number of the node at which the pass before ended, or 0 on the first. */
static void write_settled(Writer *writer, const IrCommit *commit)
{
    Label unsettled = own_label(writer, "unsettled", 0), settled = own_label(writer, "settled", 0);
    Operand last = write_value(writer, "load i64, ptr %%settled");
    write_line(writer, "br i1 %s, label %%%s, label %%%s, !prof " LIKELY,
               write_value(writer, "icmp eq i64 %s, %u", last.text, writer->node_number).text,
               settled.text, unsettled.text);
    write_label(writer, unsettled);
    for (unsigned i = commit->store_count - commit->settled_stores; i < commit->store_count; i++)
        write_store(writer, commit->stores[i]);
    for (unsigned i = commit->set_count - commit->settled_sets; i < commit->set_count; i++)
        write_set(writer, commit->sets[i]);
    write_line(writer, "store i64 %u, ptr %%settled", writer->node_number);
    write_line(writer, "br label %%%s", settled.text);
    write_label(writer, settled);
}

/* Returns the meter as it was before. */
static Operand write_commit(Writer *writer, const IrNode *node)
{
    const IrCommit *commit = &node->commit;
    Label commits = own_label(writer, "commit", 0);
    Operand before = write_value(writer, "load i64, ptr %%meter");
    Operand after = write_meter_after(writer, before, commit->cycles, commit->steps);
    write_line(writer, "br i1 %s, label %%%s, label %%%s, !prof " NEARLY_ALWAYS,
               write_value(writer, "icmp sge i64 %s, 0", after.text).text, commits.text,
               way_back(writer, &node->late, "late").text);
    write_way_back(writer, &node->late, "late");
    write_label(writer, commits);
    write_line(writer, "store i64 %s, ptr %%meter", after.text);
    for (unsigned i = 0; i + commit->settled_stores < commit->store_count; i++)
        write_store(writer, commit->stores[i]);
    for (unsigned i = 0; i + commit->settled_sets < commit->set_count; i++)
        write_set(writer, commit->sets[i]);
    if (commit->settled_sets || commit->settled_stores)
        write_settled(writer, commit);
    else if (ir_node_repeats(node))
        write_line(writer, "store i64 %u, ptr %%settled", writer->node_number);
    for (unsigned i = 0; i < commit->count_count; i++)
        write_count(writer, commit->counts[i].counter,
                    operand_of(writer, commit->counts[i].amount).text);
    write_logs(writer, commit, before, false);
    return before;
}

/* ---- The exit ---- */

static uint64_t weight_of(const IrNode *node, unsigned edge)
{
    uint64_t heaviest = 0;
    for (unsigned i = 0; i < node->edge_count; i++)
        heaviest |= node->edges[i].weight;
    return 1 + USE_WEIGHT * (node->edges[edge].weight / (1 + heaviest / HEAVIEST_USE));
}

static bool has_code(const IrEdge *edge)
{
    return edge->counter || leaves(edge);
}

static Label way_on(const Writer *writer, const IrNode *node, unsigned edge)
{
    return has_code(&node->edges[edge]) ? own_label(writer, "edge", edge)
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
        Label next = tests < last ? own_label(writer, "test", tests) : way_on(writer, node, last);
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
    Label label = own_label(writer, "switch", 0);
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

static void write_exit(Writer *writer, const IrNode *node, Operand meter)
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
        if (chooses && !has_code(edge))
            continue;
        if (chooses)
            write_label(writer, way_on(writer, node, i));
        if (node->exit == IR_EXIT_JUMP && i + 1 == node->edge_count && leaves(edge))
            write_elsewhere(writer, node, edge, meter);
        else
            write_edge(writer, edge);
    }
}

/* ---- Nodes ---- */

/* Whether a carried value is the result of floating point, and so should stay in its registers. */
static bool carries_real(const IrTree *tree, unsigned number)
{
    for (unsigned i = 0; i < tree->node_count; i++)
        if (ir_node_repeats(tree->nodes[i]) &&
            ir_op_flags(tree->code[tree->nodes[i]->carried[number].id].op) & IR_REAL)
            return true;
    return false;
}

/* LLVM turns these variables into host registers. */
static void write_carried(Writer *writer, const Value *values)
{
    for (unsigned i = 0; i < writer->tree->carried_count; i++) {
        Operand bits = operand_of(writer, values[i]);
        if (carries_real(writer->tree, i))
            write_line(writer, "store double %s, ptr %%real%u", write_double(writer, bits).text, i);
        else
            write_line(writer, "store i64 %s, ptr %%carried%u", bits.text, i);
    }
}

static void read_carried(Writer *writer)
{
    for (unsigned i = 0; i < writer->tree->carried_count; i++) {
        Operand name = write_name(writer, writer->tree->carried[i]);
        if (carries_real(writer->tree, i))
            write_line(writer, "%s = bitcast double %s to i64", name.text,
                       write_value(writer, "load double, ptr %%real%u", i).text);
        else
            write_line(writer, "%s = load i64, ptr %%carried%u", name.text, i);
    }
}

/* Whether a node and the one before it are one basic block. */
static bool runs_on_into(const IrTree *tree, unsigned number)
{
    if (!number || (tree->loops && number == LOOP_HEAD))
        return false;
    const IrNode *before = tree->nodes[number - 1];
    const IrEdge *edge = &before->edges[0];
    return before->edge_count == 1 && edge->kind == IR_TO_NODE && edge->to == number &&
           !has_code(edge) && !leaves(&before->failed);
}

static void write_node(Writer *writer, const IrNode *node)
{
    const IrTree *tree = writer->tree;
    Label failed = way_back(writer, &node->failed, "failed");
    Operand meter = {""};
    if (!runs_on_into(tree, writer->node_number))
        write_label(writer, label_of(writer->tree_number, writer->node_number));
    if (writer->node_number == LOOP_HEAD)
        read_carried(writer);
    for (unsigned i = 0; i < node->length; i++)
        write_instruction(writer, node->order[i], failed.text);
    if (node->commit.steps)
        meter = write_commit(writer, node);
    if (ir_node_repeats(node))
        write_carried(writer, node->carried);
    if (tree->loops && !writer->node_number) {
        write_carried(writer, tree->carried);
        write_line(writer, "store i64 0, ptr %%settled");
    }
    if (!runs_on_into(tree, writer->node_number + 1))
        write_exit(writer, node, meter);
    write_way_back(writer, &node->failed, "failed");
}

static void find_numbers(Writer *writer)
{
    const IrTree *tree = writer->tree;
    Value uses[NODE_MAX_USES];
    memset(writer->is_number, 0, tree->length);
    for (unsigned i = 0; i < tree->node_count; i++) {
        const IrNode *node = tree->nodes[i];
        for (unsigned j = 0; j < node->length; j++) {
            const IrInstruction *instruction = &tree->code[node->order[j].id];
            unsigned first = instruction->op == IR_GUARD || instruction->op == IR_SELECT;
            for (unsigned k = first; k < ir_op_inputs(instruction->op); k++)
                writer->is_number[instruction->in[k].id] = true;
        }
        /* The selector is the last. */
        for (unsigned j = ir_node_uses(tree, node, uses) - (node->exit != IR_EXIT_JUMP); j-- > 0;)
            writer->is_number[uses[j].id] = true;
    }
}

void write_tree(Writer *writer, unsigned number)
{
    const IrTree *tree = writer->tree = writer->source->region->trees[number];
    writer->tree_number = number;
    find_numbers(writer);
    fprintf(writer->out, "; key %" PRIx64 "\n", writer->source->region->sites[tree->site].key);
    for (writer->node_number = 0; writer->node_number < tree->node_count; writer->node_number++)
        write_node(writer, tree->nodes[writer->node_number]);
}
