/* The nodes of a tree, and their commits. */
#include "backend/llvm/write.h"

#include <inttypes.h>
#include <string.h>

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

void write_logs(Writer *writer, const IrCommit *commit, Operand meter, bool elsewhere)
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
    Label unsettled = label_within(writer, "unsettled", 0),
          settled = label_within(writer, "settled", 0);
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

/* Takes the commit's cost off the meter, unless it is late. Returns the meter as it was before. */
static Operand write_charge(Writer *writer, const IrNode *node)
{
    const IrCommit *commit = &node->commit;
    Label commits = label_within(writer, "commit", 0);
    Operand before = write_value(writer, "load i64, ptr %%meter");
    Operand after = write_meter_after(writer, before, commit->cycles, commit->steps);
    write_line(writer, "br i1 %s, label %%%s, label %%%s, !prof " NEARLY_ALWAYS,
               write_value(writer, "icmp sge i64 %s, 0", after.text).text, commits.text,
               label_for_failure(writer, &node->late, "late").text);
    write_failure(writer, &node->late, "late");
    write_label(writer, commits);
    write_line(writer, "store i64 %s, ptr %%meter", after.text);
    return before;
}

/* Returns the meter as it was before. */
static Operand write_commit(Writer *writer, const IrNode *node)
{
    const IrCommit *commit = &node->commit;
    Operand before = commit->steps ? write_charge(writer, node) : (Operand){""};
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
           !edge->counter && !edge_leaves(&before->failed);
}

static void write_node(Writer *writer, const IrNode *node)
{
    const IrTree *tree = writer->tree;
    Label failed = label_for_failure(writer, &node->failed, "failed");
    Operand meter = {""};
    if (!runs_on_into(tree, writer->node_number))
        write_label(writer, label_of_node(writer->tree_number, writer->node_number));
    if (writer->node_number == LOOP_HEAD)
        read_carried(writer);
    for (unsigned i = 0; i < node->length; i++)
        write_instruction(writer, node->order[i], failed.text);
    if (ir_node_commits(node))
        meter = write_commit(writer, node);
    if (ir_node_repeats(node))
        write_carried(writer, node->carried);
    if (tree->loops && !writer->node_number) {
        write_carried(writer, tree->carried);
        write_line(writer, "store i64 0, ptr %%settled");
    }
    if (!runs_on_into(tree, writer->node_number + 1))
        write_exit(writer, node, meter);
    write_failure(writer, &node->failed, "failed");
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
