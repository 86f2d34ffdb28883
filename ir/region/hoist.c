/* Makes a tree that comes back to its own site a loop. What no pass changes is loaded, computed and
 * guarded once, in node 0. */
#include "ir/region/loop.h"

#include <stdlib.h>
#include <string.h>

enum {
    BUSY_SHARE = 4 /* A node is busy if one pass in so many reaches it. */
};

static IrEdge *edge_back(const IrTree *tree, IrNode *node)
{
    for (IrEdge *edge = node->edges; edge < node->edges + node->edge_count; edge++)
        if (edge->kind == IR_TO_SITE && edge->to == tree->site)
            return edge;
    return NULL;
}

static uint64_t weight_back(const IrTree *tree, unsigned node)
{
    const IrEdge *edge = edge_back(tree, tree->nodes[node]);
    return edge ? edge->weight : 0;
}

static bool is_set(const Loop *loop, IrRegister reg)
{
    const IrTree *tree = loop->draft->tree;
    for (unsigned i = 0; i < tree->node_count; i++)
        for (unsigned j = 0; loop->repeats[i] && j < tree->nodes[i]->commit.set_count; j++)
            if (tree->nodes[i]->commit.sets[j].reg.offset == reg.offset)
                return true;
    return false;
}

static bool is_stored(const Loop *loop, Value address)
{
    const IrTree *tree = loop->draft->tree;
    for (unsigned i = 0; i < tree->node_count; i++)
        for (unsigned j = 0; loop->repeats[i] && j < tree->nodes[i]->commit.store_count; j++)
            if (loop_same_address(loop, tree->nodes[i]->commit.stores[j].address, address))
                return true;
    return false;
}

static bool changes_nothing_more(const Loop *loop, const IrCommit *commit)
{
    for (unsigned i = 0; i < commit->set_count; i++)
        if (!is_set(loop, commit->sets[i].reg))
            return false;
    for (unsigned i = 0; i < commit->store_count; i++)
        if (!is_stored(loop, commit->stores[i].address))
            return false;
    return true;
}

/* A rare way back, such as that of an outer loop, would make more values vary. So it goes through
 * node 0 again. Returns the busiest node that repeats, or 0 if too few passes would. */
static unsigned choose_repeats(Loop *loop)
{
    const IrTree *tree = loop->draft->tree;
    unsigned busiest = 0;
    uint64_t weight = 0;
    for (unsigned i = 0; i < tree->node_count; i++)
        if (weight_back(tree, i) > weight_back(tree, busiest))
            busiest = i;
    for (unsigned i = 0; busiest && i < tree->node_count; i++)
        loop->repeats[i] = weight_back(tree, i) * BUSY_SHARE >= weight_back(tree, busiest);
    for (unsigned i = 0; i < tree->node_count; i++) {
        if (weight_back(tree, i) && changes_nothing_more(loop, &tree->nodes[i]->commit))
            loop->repeats[i] = true;
        weight += loop->repeats[i] ? weight_back(tree, i) : 0;
    }
    return 3 * weight >= 2 * (uint64_t)lane_count(loop->draft->all) ? busiest : 0;
}

static bool are_busy(const Loop *loop, Lanes lanes)
{
    return lane_count(lanes) * BUSY_SHARE >= lane_count(loop->draft->all);
}

bool loop_node_is_busy(const Loop *loop, unsigned node)
{
    return are_busy(loop, loop->draft->notes[node].lanes);
}

/* A value may be busy though each node that uses it is not, as where a site has many versions. */
static void find_busy_values(Loop *loop)
{
    const IrTree *tree = loop->draft->tree;
    const Ir *ir = loop->draft->ir;
    Value uses[NODE_MAX_USES];
    Lanes users[IR_MAX_INSTRUCTIONS];
    memset(users, 0, ir->length * sizeof *users);
    for (unsigned i = 0; i < tree->node_count; i++) {
        Lanes lanes = loop->draft->notes[i].lanes;
        for (unsigned j = 0; j < tree->nodes[i]->length; j++)
            users[tree->nodes[i]->order[j].id] |= lanes;
        for (unsigned j = ir_node_uses(tree, tree->nodes[i], uses); j-- > 0;)
            users[uses[j].id] |= lanes;
    }
    for (unsigned i = ir->length; i-- > 0;) {
        loop->busy[i] = are_busy(loop, users[i]);
        for (unsigned j = 0; j < ir_op_inputs(ir->code[i].op); j++)
            users[ir->code[i].in[j].id] |= users[i];
    }
}

void loop_compute_before(Loop *loop, Value value)
{
    IrNode *before = loop->draft->tree->nodes[0];
    if (before->length == IR_MAX_INSTRUCTIONS)
        ir_decline(loop->draft->ir);
    else
        before->order[before->length++] = value;
}

/* A read that is moved may leave behind the guard that made it safe, so it gets one of its own. */
static bool guard_below(Loop *loop, Value index, uint64_t limit)
{
    Draft *draft = loop->draft;
    Value within = ir_lti(draft->ir, index, limit);
    if (draft_zeros(draft, within, draft->all))
        return false;
    draft_guard(draft, &loop->before, within, "memory bounds");
    return true;
}

static bool is_invariant(Loop *loop, Value value)
{
    const Ir *ir = loop->draft->ir;
    IrInstruction instruction = ir->code[value.id];
    for (unsigned i = 0; i < ir_op_inputs(instruction.op); i++)
        if (!loop->draft->tree->invariant[instruction.in[i].id])
            return false;
    switch (instruction.op) {
    case IR_GUARD:
    case IR_METER:
        return false;
    case IR_GET:
        return !is_set(loop, instruction.reg);
    case IR_LOAD:
        loop->reads_kept[value.id] =
            loop->busy[value.id] && loop_keep_apart(loop, instruction.in[0]);
        return loop->reads_kept[value.id] && !is_stored(loop, instruction.in[0]);
    case IR_MARKS:
        return loop->busy[value.id] && guard_below(loop, instruction.in[0], ir->context->words);
    case IR_LOOKUP:
        return loop->busy[value.id] && guard_below(loop, instruction.in[0], IR_TABLE_ENTRIES);
    default:
        return true;
    }
}

/* Goes on from `first`, and takes in the values that it makes on the way. */
static void find_invariants(Loop *loop, unsigned first)
{
    for (unsigned i = first; i < loop->draft->ir->length; i++)
        loop->draft->tree->invariant[i] = is_invariant(loop, (Value){(uint16_t)i});
}

static void copy_guards(Loop *loop, unsigned number)
{
    Draft *draft = loop->draft;
    const IrNode *node = draft->tree->nodes[number];
    for (unsigned i = 0; i < node->length; i++) {
        IrInstruction guard = draft->ir->code[node->order[i].id];
        if (loop->busy[node->order[i].id] && draft->tree->invariant[guard.in[0].id] &&
            !draft_zeros(draft, guard.in[0], draft->all))
            draft_guard(draft, &loop->before, guard.in[0], guard.reason);
    }
}

static void drop_known_guards(const Draft *draft, IrNode *node)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < node->length; i++) {
        Value condition = draft->ir->code[node->order[i].id].in[0];
        if (!draft->tree->invariant[condition.id] || !draft->ir->facts[condition.id].low)
            node->order[kept++] = node->order[i];
    }
    node->length = kept;
}

/* Computes before the loop the invariant parts of a value. A sum with a constant is left, since it
 * is mostly an address, and costs less than the host register that it would hold. */
static void move_value(Loop *loop, Value value, bool *seen)
{
    const IrInstruction *code = loop->draft->ir->code, *instruction = &code[value.id];
    if (seen[value.id] || instruction->op == IR_CONST)
        return;
    seen[value.id] = true;
    if (loop->draft->tree->invariant[value.id] &&
        ir_same(ir_base_plus_constant(code, value).base, value)) {
        loop_compute_before(loop, value);
        return;
    }
    for (unsigned i = 0; i < ir_op_inputs(instruction->op); i++)
        move_value(loop, instruction->in[i], seen);
}

static void move_values(Loop *loop)
{
    const IrTree *tree = loop->draft->tree;
    bool seen[IR_MAX_INSTRUCTIONS] = {false};
    Value uses[NODE_MAX_USES];
    for (unsigned i = LOOP_HEAD; i < tree->node_count; i++) {
        if (!loop_node_is_busy(loop, i))
            continue;
        for (unsigned j = 0; j < tree->nodes[i]->length; j++)
            move_value(loop, tree->nodes[i]->order[j], seen);
        for (unsigned j = ir_node_uses(tree, tree->nodes[i], uses); j-- > 0;)
            move_value(loop, uses[j], seen);
    }
}

void draft_hoist(Draft *draft)
{
    IrTree *tree = draft->tree;
    Loop *loop = calloc(1, sizeof *loop);
    if (!loop)
        return;
    loop->draft = draft;
    loop->before.lanes = draft->all;
    unsigned busiest = choose_repeats(loop);
    if (busiest) {
        tree->loops = true;
        find_busy_values(loop);
        find_invariants(loop, 0);
        unsigned known = draft->ir->length;
        for (unsigned i = LOOP_HEAD; i < tree->node_count; i++)
            copy_guards(loop, i);
        for (unsigned i = LOOP_HEAD; i < tree->node_count; i++)
            drop_known_guards(draft, tree->nodes[i]);
        if (draft->passes & PASS_CARRY)
            loop_carry(loop);
        if (8 * weight_back(tree, busiest) >= 6 * (uint64_t)lane_count(draft->all))
            loop_settle(loop, busiest);
        for (unsigned i = 0; i < tree->node_count; i++)
            if (loop->repeats[i])
                edge_back(tree, tree->nodes[i])->kind = IR_AGAIN;
        loop_guard_gaps(loop);
        find_invariants(loop, known);
        move_values(loop);
        if (draft->passes & PASS_DEFER)
            loop_choose_deferred(loop);
    }
    free(loop);
}
