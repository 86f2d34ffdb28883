/* The end of a path, where all that it has held back is committed. */
#include "ir/region/draft.h"

/* A register is often put back as it was, by a way that the builder cannot see through. If a loop
 * guards that, the register is invariant, and most likely so is the guard. */
static bool is_restored(Draft *draft, Path *path, IrSet set, bool repeats)
{
    Ir *ir = draft->ir;
    for (unsigned i = 0; i < ir->length; i++) {
        Value before = {(uint16_t)i};
        if (ir->code[i].op != IR_GET || ir->code[i].reg.offset != set.reg.offset)
            continue;
        if (ir_same(path_rebase(ir, path, before), set.value))
            return true;
        if (!repeats || ir_is_const(ir, set.value) || lane_count(path->lanes) < SURE_LANES)
            return false;
        Value same = ir_eq(ir, set.value, before);
        if (draft_know(draft, same, path->lanes) != path->lanes ||
            draft_zeros(draft, same, path->lanes))
            return false;
        draft_guard(draft, path, same, "register restored");
        return true;
    }
    return false;
}

/* Two stores may have been found to have one address after both were made. */
static bool is_overwritten(const Ir *ir, const IrCommit *held, unsigned store)
{
    for (unsigned i = store + 1; i < held->store_count; i++)
        if (ir_same_place(ir, held->stores[i].address, held->stores[store].address))
            return true;
    return false;
}

void draft_commit(Draft *draft, Path *path)
{
    Ir *ir = draft->ir;
    IrNode *node = draft->tree->nodes[path->node];
    NodeNotes *notes = &draft->notes[path->node];
    bool repeats = false;
    for (const IrEdge *edge = node->edges; edge < node->edges + node->edge_count; edge++)
        repeats |= edge->kind == IR_TO_SITE && edge->to == draft->tree->site &&
                   2 * edge->weight > lane_count(path->lanes);
    marks_guard_deferred(draft, path);
    IrCommit *commit = &node->commit;
    *commit = path->held;
    commit->set_count = 0;
    for (unsigned i = 0; i < path->held.set_count; i++) {
        IrSet set = path->held.sets[i];
        Facts facts = ir->facts[set.value.id];
        set.value = path_rebase(ir, path, set.value);
        if (is_restored(draft, path, set, repeats && (draft->passes & PASS_HOIST)))
            continue;
        notes->sets[commit->set_count] = facts;
        commit->sets[commit->set_count++] = set;
    }
    commit->store_count = 0;
    for (unsigned i = 0; i < path->held.store_count; i++) {
        if (is_overwritten(ir, &path->held, i))
            continue;
        IrStore *store = &commit->stores[commit->store_count];
        *store = path->held.stores[i];
        store->lowest = (uint32_t)facts_least(ir->facts[store->address.id].low, UINT32_MAX);
        store->highest = (uint32_t)facts_least(ir->facts[store->address.id].high, UINT32_MAX);
        store->value = ir_resolve(ir, store->value);
        notes->stores[commit->store_count++] = ir->facts[store->value.id];
    }
}
