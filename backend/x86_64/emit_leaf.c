/* The commit at the end of a path of a merged tree. */
#include "backend/x86_64/emit_tree.h"

/* Gives meter_cost() as a number, or else in RAX. */
static X86Operand cost_of(Emitter *emitter, Value cycles, unsigned steps)
{
    X86Operand home = emitter->homes[cycles.id], rax = x86_register(RAX);
    if (home.kind == X86_NUMBER)
        return x86_number(meter_cost((uint64_t)home.number, steps));
    x86_load(&emitter->code, RAX, home, 8);
    x86_shift_by(&emitter->code, SHIFT_LEFT, RAX, METER_STEP_BITS);
    x86_arithmetic(&emitter->code, X86_SUB, rax, x86_number(steps));
    return rax;
}

static void change_meter(Emitter *emitter, unsigned opcode, X86Operand cost)
{
    x86_arithmetic(&emitter->code, opcode, x86_register(RSI), cost);
}

/* Each entry of the log has the meter as it would have been when its block ended. */
static void emit_meter_and_logs(TreeEmitter *trees, const IrNode *node)
{
    Emitter *emitter = trees->emitter;
    const IrBlock *block = emitter->block;
    X86Operand cost = cost_of(emitter, block->cycles, block->steps);
    if (x86_is_immediate(cost) &&
        !node->commit.log_count) { /* tree_emit_late_stubs() puts it back. */
        change_meter(emitter, X86_SUB, cost);
        trees->late[trees->late_count++] =
            (Late){x86_jump(&emitter->code, IF_BELOW), cost, tree_label_for(trees, &node->late)};
        return;
    }
    change_meter(emitter, X86_CMP, cost);
    emit_jump_to(emitter, IF_LESS, tree_label_for(trees, &node->late));
    const Value *notes = block->notes + node->commit.count_count;
    for (size_t i = 0; i < node->commit.log_count; i++) {
        const IrLog *log = &node->commit.logs[i];
        if (log->only_elsewhere)
            continue;
        change_meter(emitter, X86_SUB, cost_of(emitter, notes[2 * i + 1], log->steps));
        emit_log(emitter, log->counter, emitter->homes[notes[2 * i].id]);
        change_meter(emitter, X86_ADD, cost_of(emitter, notes[2 * i + 1], log->steps));
    }
    change_meter(emitter, X86_SUB,
                 node->commit.log_count ? cost_of(emitter, block->cycles, block->steps) : cost);
}

void tree_emit_late_stubs(TreeEmitter *trees)
{
    for (const Late *late = trees->late; late < trees->late + trees->late_count; late++) {
        x86_bind(&trees->emitter->code, late->jump);
        change_meter(trees->emitter, X86_ADD, late->cost);
        emit_jump_to(trees->emitter, ALWAYS, late->label);
    }
}

/* The exit key is not in use until the region is left. Meanwhile it holds the number of the node
 * at which a loop's last pass ended. */
static X86Operand last_node(const Emitter *emitter)
{
    return x86_memory(RDI, emitter->plan->layout->exit_key);
}

static bool settles(const IrNode *node)
{
    return node->commit.settled_sets || node->commit.settled_stores;
}

void tree_note_last_node(TreeEmitter *trees, unsigned number)
{
    for (unsigned i = 0; i < trees->tree->node_count; i++)
        if (settles(trees->tree->nodes[i]))
            x86_store(&trees->emitter->code, last_node(trees->emitter), x86_number(number), 8);
}

void tree_emit_commit(TreeEmitter *trees, const IrNode *node, unsigned number)
{
    Emitter *emitter = trees->emitter;
    const IrBlock *whole = emitter->block;
    IrBlock part = *whole;
    if (node->commit.steps)
        emit_meter_and_logs(trees, node);
    part.set_count -= node->commit.settled_sets;
    part.store_count -= node->commit.settled_stores;
    emitter->block = &part;
    emit_effects(emitter);
    if (settles(node)) {
        x86_arithmetic(&emitter->code, X86_CMP, last_node(emitter), x86_number(number));
        X86Distance settled = x86_jump(&emitter->code, IF_EQUAL);
        part.sets += part.set_count;
        part.stores += part.store_count;
        part.set_count = node->commit.settled_sets;
        part.store_count = node->commit.settled_stores;
        emit_effects(emitter);
        tree_note_last_node(trees, number);
        x86_bind(&emitter->code, settled);
    } else if (ir_node_repeats(node)) {
        tree_note_last_node(trees, number);
    }
    emitter->block = whole;
    for (unsigned i = 0; i < node->commit.count_count; i++)
        emit_count(emitter, node->commit.counts[i].counter, emitter->homes[whole->notes[i].id]);
    pinned_commit(emitter);
}
