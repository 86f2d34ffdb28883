/* What a loop changes. The registers and words that it reads back are handed from each pass to the
 * next, with what is known of them. defer.c then sees which of them need not be stored as well. */
#include "ir/region/loop.h"

#include <string.h>

enum {
    DEEPEST_TEST = 4, /* A guard on a tag or a range is made of no more operations than this. */
    LEAST_SETTLED = 3 /* Fewer stores cost no more than the test that skips them. */
};

/* Finds what a node leaves in the place that a read names. Returns NULL if it is unchanged. */
static const Facts *find_next(const Loop *loop, unsigned node, Value read, Value *next)
{
    const Draft *draft = loop->draft;
    const IrCommit *commit = &draft->tree->nodes[node]->commit;
    const IrInstruction *instruction = &draft->ir->code[read.id];
    *next = read;
    for (unsigned i = 0; instruction->op == IR_GET && i < commit->set_count; i++) {
        if (commit->sets[i].reg.offset == instruction->reg.offset) {
            *next = commit->sets[i].value;
            return &draft->notes[node].sets[i];
        }
    }
    for (unsigned i = commit->store_count; instruction->op == IR_LOAD && i-- > 0;) {
        if (loop_same_address(loop, commit->stores[i].address, instruction->in[0])) {
            *next = commit->stores[i].value;
            return &draft->notes[node].stores[i];
        }
    }
    return NULL;
}

/* Gives the facts of a value, if it is made only of constants and of a read with the facts given.
 */
static bool facts_given(const Ir *ir, Value value, Value read, Facts given, unsigned depth,
                        Facts *facts)
{
    const IrInstruction *instruction = &ir->code[value.id];
    Facts inputs[2];
    if (ir_same(value, read) || instruction->op == IR_CONST) {
        *facts = ir_same(value, read) ? given : ir->facts[value.id];
        return true;
    }
    if (!depth || ir_op_inputs(instruction->op) != 2)
        return false;
    for (unsigned i = 0; i < 2; i++)
        if (!facts_given(ir, instruction->in[i], read, given, depth - 1, &inputs[i]))
            return false;
    *facts = facts_of(instruction->op, &inputs[0], &inputs[1], &inputs[1]);
    return true;
}

/* Whether a condition on a carried value holds on every pass if it does on the first. */
static bool is_inductive(const Loop *loop, Value condition, Value read)
{
    const Ir *ir = loop->draft->ir;
    Facts facts;
    Value next;
    if (!facts_given(ir, condition, read, facts_range(0, UINT64_MAX), DEEPEST_TEST, &facts))
        return false;
    for (unsigned i = 0; i < loop->draft->tree->node_count; i++) {
        const Facts *left = loop->repeats[i] ? find_next(loop, i, read, &next) : NULL;
        if (left && !(facts_given(ir, condition, read, *left, DEEPEST_TEST, &facts) && facts.low))
            return false;
    }
    return true;
}

static void move_inductive_guards(Loop *loop, IrNode *node, Value read)
{
    Draft *draft = loop->draft;
    unsigned kept = 0;
    for (unsigned i = 0; i < node->length; i++) {
        IrInstruction guard = draft->ir->code[node->order[i].id];
        if (is_inductive(loop, guard.in[0], read) && !draft_zeros(draft, guard.in[0], draft->all))
            draft_guard(draft, &loop->before, guard.in[0], guard.reason);
        else
            node->order[kept++] = node->order[i];
    }
    node->length = kept;
}

void loop_carry(Loop *loop)
{
    IrTree *tree = loop->draft->tree;
    const Ir *ir = loop->draft->ir;
    for (unsigned i = 0; i < ir->length && tree->carried_count < TREE_MAX_CARRIED; i++) {
        Value read = {(uint16_t)i};
        if (tree->invariant[i] || !loop->busy[i] ||
            (ir->code[i].op != IR_GET && !loop->reads_kept[i]))
            continue;
        loop_compute_before(loop, read);
        for (unsigned node = LOOP_HEAD; node < tree->node_count; node++) {
            if (loop->repeats[node])
                find_next(loop, node, read, &tree->nodes[node]->carried[tree->carried_count]);
            if (loop_node_is_busy(loop, node))
                move_inductive_guards(loop, tree->nodes[node], read);
        }
        tree->carried[tree->carried_count++] = read;
    }
}

static bool is_stored_twice(const Loop *loop, const IrCommit *commit, Value address)
{
    unsigned count = 0;
    for (unsigned i = 0; i < commit->store_count; i++)
        count += loop_same_address(loop, commit->stores[i].address, address);
    return count > 1;
}

void loop_settle(Loop *loop, unsigned node)
{
    const bool *invariant = loop->draft->tree->invariant;
    IrCommit *commit = &loop->draft->tree->nodes[node]->commit;
    IrSet sets[IR_MAX_SETS];
    IrStore stores[COMMIT_MAX_STORES];
    bool settled[COMMIT_MAX_STORES];
    unsigned likely = 0, kept = 0;
    for (unsigned i = 0; i < commit->set_count; i++)
        likely += invariant[commit->sets[i].value.id];
    for (unsigned i = 0; i < commit->store_count; i++)
        likely += settled[i] =
            invariant[commit->stores[i].address.id] && invariant[commit->stores[i].value.id];
    if (likely < LEAST_SETTLED)
        return;
    for (unsigned i = 0; i < commit->store_count; i++)
        settled[i] = settled[i] && !is_stored_twice(loop, commit, commit->stores[i].address) &&
                     loop_keep_apart(loop, commit->stores[i].address);
    for (unsigned i = 0; i < commit->store_count; i++) {
        if (settled[i])
            stores[commit->settled_stores++] = commit->stores[i];
        else
            commit->stores[kept++] = commit->stores[i];
    }
    memcpy(commit->stores + kept, stores, commit->settled_stores * sizeof *stores);
    kept = 0;
    for (unsigned i = 0; i < commit->set_count; i++) {
        if (invariant[commit->sets[i].value.id])
            sets[commit->settled_sets++] = commit->sets[i];
        else
            commit->sets[kept++] = commit->sets[i];
    }
    memcpy(commit->sets + kept, sets, commit->settled_sets * sizeof *sets);
}
