#include "tests/backend/faults.h"

#include "backend/llvm/write.h"
#include "backend/x86_64/emit.h"
#include "ir/region/circuit.h"
#include "ir/region/loop.h"

#include <string.h>

Fault fault;
unsigned rounds_unrolled;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
 */
#define WRAP(name) __typeof__(name) __real_##name, __wrap_##name
WRAP(draft_guard_range);
WRAP(draft_steady_select);
WRAP(draft_steady_lookup);
WRAP(draft_close_windows);
WRAP(marks_guard_deferred);
WRAP(replay_guards);
WRAP(loop_keep_apart);
WRAP(loop_carry);
WRAP(loop_settle);
WRAP(draft_grow);
WRAP(loop_choose_deferred);
WRAP(tree_defer_stores);
WRAP(circuit_guards_needed);
WRAP(circuit_add_guards);
WRAP(region_add_gates);
WRAP(emit_effects);
WRAP(pinned_needs_copy);
WRAP(write_set);
WRAP(write_name);

void __wrap_draft_guard_range(Draft *draft, Path *path, Range range, const char *reason)
{
    if (fault != ALIAS_UNGUARDED)
        __real_draft_guard_range(draft, path, range, reason);
}

/* The guards that are made while `planted` is the fault are lost from their node. */
static Value without_guards(Draft *draft, const Path *path, Fault planted, unsigned length,
                            Value value)
{
    if (fault == planted) {
        draft->tree->nodes[path->node]->length = length;
        while (draft->window_count && draft->windows[draft->window_count - 1].node == path->node &&
               draft->windows[draft->window_count - 1].slot >= length)
            draft->window_count--;
    }
    return value;
}

Value __wrap_draft_steady_select(Draft *draft, Path *path, Value condition, Value if_true,
                                 Value if_false)
{
    unsigned length = draft->tree->nodes[path->node]->length;
    return without_guards(draft, path, STEADY_SELECT_UNGUARDED, length,
                          __real_draft_steady_select(draft, path, condition, if_true, if_false));
}

Value __wrap_draft_steady_lookup(Draft *draft, Path *path, unsigned table, Value index)
{
    unsigned length = draft->tree->nodes[path->node]->length;
    return without_guards(draft, path, STEADY_LOOKUP_UNGUARDED, length,
                          __real_draft_steady_lookup(draft, path, table, index));
}

void __wrap_draft_close_windows(Draft *draft)
{
    if (fault == WINDOW_NOT_NARROWED)
        draft->window_count = 0;
    __real_draft_close_windows(draft);
}

void __wrap_marks_guard_deferred(Draft *draft, Path *path)
{
    if (fault == MARKS_UNTESTED && path->marks_count)
        path->marks_count--;
    __real_marks_guard_deferred(draft, path);
}

void __wrap_replay_guards(Draft *draft, Path *path, int tree, unsigned count)
{
    __real_replay_guards(draft, path, tree, count);
    if (fault == SHARED_GUARDS_LOST)
        draft->tree->nodes[path->node]->length = 0;
}

bool __wrap_loop_keep_apart(Loop *loop, Value address)
{
    bool is_kept = __real_loop_keep_apart(loop, address);
    if (fault == STORES_IGNORED_BY_LOOP)
        loop->gap_count = 0;
    return is_kept;
}

void __wrap_loop_carry(Loop *loop)
{
    const IrTree *tree = loop->draft->tree;
    __real_loop_carry(loop);
    for (unsigned i = 0; fault == STALE_CARRY && tree->carried_count && i < tree->node_count; i++)
        tree->nodes[i]->carried[0] = tree->carried[0];
}

void __wrap_loop_settle(Loop *loop, unsigned node)
{
    IrCommit *commit = &loop->draft->tree->nodes[node]->commit;
    __real_loop_settle(loop, node);
    if (fault == SETTLED_TOO_MUCH && commit->settled_stores < commit->store_count)
        commit->settled_stores++;
}

void __wrap_draft_grow(Draft *draft)
{
    __real_draft_grow(draft);
    for (const Step *step = draft->steps; step < draft->steps + draft->step_count; step++)
        rounds_unrolled +=
            step->before != NO_STEP && draft->region->trees[step->tree]->site == draft->tree->site;
}

void __wrap_loop_choose_deferred(Loop *loop)
{
    IrTree *tree = loop->draft->tree;
    __real_loop_choose_deferred(loop);
    if (fault == DEFERRED_THOUGH_READ)
        memset(tree->deferred, true, tree->carried_count);
}

void __wrap_tree_defer_stores(IrTree *tree)
{
    unsigned nodes = tree->node_count, values = tree->length;
    __real_tree_defer_stores(tree);
    for (unsigned i = 0; tree->node_count > nodes && i < tree->node_count; i++) {
        IrCommit *commit = &tree->nodes[i]->commit;
        if (fault == NO_WRITE_BACK_ON_FAILURE && !commit->steps)
            commit->set_count = 0;
        for (unsigned j = 0; fault == DERIVED_BEFORE_ANY_PASS && j < commit->set_count; j++) {
            Value *value = &commit->sets[j].value;
            if (value->id >= values) /* It is the select that the pass has added. */
                *value = tree->code[value->id].in[1];
        }
        /* What is written back is a value as it was read. */
        if (fault == NO_WRITE_BACK_ON_LEAVING && commit->steps && commit->set_count) {
            IrSet last = commit->sets[commit->set_count - 1];
            const IrInstruction *value = &tree->code[last.value.id];
            commit->set_count -= value->op == IR_GET && value->reg.offset == last.reg.offset;
        }
    }
}

int __wrap_circuit_guards_needed(const Circuit *circuit, const Member *member, const IrNode *node)
{
    int guards = __real_circuit_guards_needed(circuit, member, node);
    return fault == CHANGES_IGNORED_BY_CIRCUIT && guards < 0 ? 0 : guards;
}

void __wrap_circuit_add_guards(const Circuit *circuit, Member *member, IrNode *node)
{
    if (fault != STORES_IGNORED_BY_CIRCUIT)
        __real_circuit_add_guards(circuit, member, node);
}

void __wrap_region_add_gates(IrRegion *region, const IrContext *context, Member *const *members)
{
    __real_region_add_gates(region, context, members);
    for (unsigned i = 0; fault == FLAGS_NOT_CLEARED && i < region->site_count; i++) {
        IrNode *entry = region->trees[region->sites[i].entry]->nodes[0];
        if (!entry->commit.steps && i % 2)
            entry->commit.set_count = 0;
    }
}

void __wrap_emit_effects(Emitter *emitter)
{
    bool is_settled_part = emitter->part_count > 1;
    for (unsigned i = 0; i < emitter->part_count; i++)
        is_settled_part &= emitter->block->stores != emitter->parts[i].stores;
    if (fault != DIRECT_SETTLED_LOST || !is_settled_part)
        __real_emit_effects(emitter);
}

bool __wrap_pinned_needs_copy(const Emitter *emitter, Value value)
{
    /* Only data is spoilt, since a wrong stack pointer could lead outside memory. */
    bool is_data = instruction_of(emitter, value)->reg.bits == 64;
    return !(fault == DIRECT_PINNED_OVERWRITTEN && is_data && emitter->part_count > 1) &&
           __real_pinned_needs_copy(emitter, value);
}

void __wrap_write_set(Writer *writer, IrSet set)
{
    if (fault != LLVM_SET_LOST || !writer->tree->loops)
        __real_write_set(writer, set);
}

Operand __wrap_write_name(Writer *writer, Value value)
{
    unsigned before_loop = writer->names[value.id];
    Operand name = __real_write_name(writer, value);
    if (fault == LLVM_CARRY_IGNORED)
        writer->names[value.id] = before_loop;
    return name;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
 */
