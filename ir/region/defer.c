/* A register or a word that a loop carries need not be stored on each pass, if nothing else in the
 * loop can read it. Nor need a register that is never read, if its value can be derived from those.
 * They are written back on every way out:
 *
 *   a pass that goes round again      commits without them
 *   any other commit                  also stores them as they were when the pass began
 *   a guard that fails, or no time    goes to a last node, which stores only them */
#include "ir/region/loop.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_DERIVED = 16,
    DEEPEST_DERIVATION = 3,
    DERIVING_VALUES = 8 + (1 << DEEPEST_DERIVATION) /* enough for any one register */
};

/* ---- Choosing ---- */

static bool may_read_word(const Loop *loop, Value load, Value address)
{
    const Ir *ir = loop->draft->ir;
    Value other = ir->code[load.id].in[0];
    IrSum x = ir_base_plus_constant(ir->code, address), y = ir_base_plus_constant(ir->code, other);
    if (ir_same(x.base, y.base))
        return x.offset == y.offset;
    return !loop->reads_kept[load.id] && ir->facts[other.id].low <= ir->facts[address.id].high &&
           ir->facts[address.id].low <= ir->facts[other.id].high;
}

static bool is_read_otherwise(const Loop *loop, Value carried)
{
    const Ir *ir = loop->draft->ir;
    const IrInstruction *read = &ir->code[carried.id];
    for (unsigned i = 0; i < ir->length; i++) {
        if (i == carried.id || ir->code[i].op != read->op)
            continue;
        if (read->op == IR_GET ? ir_registers_overlap(ir->code[i].reg, read->reg)
                               : may_read_word(loop, (Value){(uint16_t)i}, read->in[0]))
            return true;
    }
    return false;
}

void loop_choose_deferred(Loop *loop)
{
    IrTree *tree = loop->draft->tree;
    for (unsigned i = 0; i < tree->carried_count; i++)
        tree->deferred[i] = !is_read_otherwise(loop, tree->carried[i]);
}

/* What a way out must write back, besides the carried values. */
typedef struct {
    unsigned count;
    IrSet sets[MOST_DERIVED];
} Derived;

/* Gives what a value of the pass before was, from what that pass has handed on. */
static bool derive(IrTree *tree, const IrNode *node, Value value, unsigned depth, Value *result)
{
    IrInstruction instruction = tree->code[value.id];
    *result = value;
    if (instruction.op == IR_CONST || tree->invariant[value.id])
        return true;
    for (unsigned i = 0; i < tree->carried_count; i++) {
        if (ir_same(node->carried[i], value)) {
            *result = tree->carried[i];
            return true;
        }
    }
    if (!depth || ir_op_inputs(instruction.op) != 2 ||
        !derive(tree, node, instruction.in[0], depth - 1, &instruction.in[0]) ||
        !derive(tree, node, instruction.in[1], depth - 1, &instruction.in[1]))
        return false;
    *result = ir_tree_add_value(tree, instruction);
    return true;
}

static bool is_read(const IrTree *tree, IrRegister reg)
{
    for (unsigned i = 0; i < tree->length; i++)
        if (tree->code[i].op == IR_GET && ir_registers_overlap(tree->code[i].reg, reg))
            return true;
    return false;
}

static const IrNode *only_repeating_node(const IrTree *tree)
{
    const IrNode *only = NULL;
    for (unsigned i = 0; i < tree->node_count; i++) {
        if (ir_node_repeats(tree->nodes[i]) && only)
            return NULL;
        only = ir_node_repeats(tree->nodes[i]) ? tree->nodes[i] : only;
    }
    return only;
}

/* Until a pass has ended such a register keeps its old value. The meter tells, since every pass
 * takes time. Returns its reading before the loop. */
static Value find_derived(IrTree *tree, Derived *derived)
{
    const IrNode *node = only_repeating_node(tree);
    derived->count = 0;
    if (!node || tree->length + DERIVING_VALUES > IR_MAX_INSTRUCTIONS)
        return (Value){0};
    Value before = ir_tree_add_value(tree, (IrInstruction){.op = IR_METER});
    Value now = ir_tree_add_value(tree, (IrInstruction){.op = IR_METER});
    Value has_passed = ir_tree_add_binary(tree, IR_NE, before, now), value;
    tree->invariant[before.id] = true;
    for (unsigned i = 0; i < node->commit.set_count && derived->count < MOST_DERIVED &&
                         tree->length + DERIVING_VALUES <= IR_MAX_INSTRUCTIONS;
         i++) {
        IrSet set = node->commit.sets[i];
        if (is_read(tree, set.reg) || !derive(tree, node, set.value, DEEPEST_DERIVATION, &value))
            continue;
        Value old = ir_tree_add_value(tree, (IrInstruction){.op = IR_GET, .reg = set.reg});
        IrInstruction select = {.op = IR_SELECT, .in = {has_passed, value, old}};
        derived->sets[derived->count++] = (IrSet){set.reg, ir_tree_add_value(tree, select)};
    }
    return before;
}

/* ---- Commits ---- */

static bool is_place_of(const IrTree *tree, Value address, const IrInstruction *read)
{
    IrSum x = ir_base_plus_constant(tree->code, address);
    IrSum y = ir_base_plus_constant(tree->code, read->in[0]);
    return read->op == IR_LOAD && ir_same(x.base, y.base) && x.offset == y.offset;
}

/* Takes out of a commit what it writes to the place of a read. Returns whether there was any. */
static bool leave_out(const IrTree *tree, IrCommit *commit, const IrInstruction *read)
{
    unsigned sets = commit->set_count, stores = commit->store_count;
    unsigned first_settled_set = sets - commit->settled_sets;
    unsigned first_settled_store = stores - commit->settled_stores;
    commit->set_count = commit->store_count = 0;
    for (unsigned i = 0; i < sets; i++) {
        if (read->op != IR_GET || commit->sets[i].reg.offset != read->reg.offset)
            commit->sets[commit->set_count++] = commit->sets[i];
        else
            commit->settled_sets -= i >= first_settled_set;
    }
    for (unsigned i = 0; i < stores; i++) {
        if (!is_place_of(tree, commit->stores[i].address, read))
            commit->stores[commit->store_count++] = commit->stores[i];
        else
            commit->settled_stores -= i >= first_settled_store;
    }
    return commit->set_count < sets || commit->store_count < stores;
}

/* `read` names the place. A store goes first, since one of the commit's own may reach its word. */
static void defer_in(const IrTree *tree, IrNode *node, IrInstruction read, Value value)
{
    IrCommit *commit = &node->commit;
    if (ir_node_repeats(node)) {
        leave_out(tree, commit, &read);
        return;
    }
    commit->settled_sets = commit->settled_stores = 0;
    IrCommit without = *commit;
    if (leave_out(tree, &without, &read))
        return;
    if (read.op == IR_GET) {
        commit->sets[commit->set_count++] = (IrSet){read.reg, value};
        return;
    }
    memmove(commit->stores + 1, commit->stores, commit->store_count++ * sizeof *commit->stores);
    commit->stores[0] = (IrStore){read.in[0], value, 0, UINT32_MAX};
}

static void defer_all_in(const IrTree *tree, IrNode *node, const Derived *derived)
{
    for (unsigned i = 0; i < tree->carried_count; i++)
        if (tree->deferred[i])
            defer_in(tree, node, tree->code[tree->carried[i].id], tree->carried[i]);
    for (const IrSet *set = derived->sets; set < derived->sets + derived->count; set++)
        defer_in(tree, node, (IrInstruction){.op = IR_GET, .reg = set->reg}, set->value);
}

/* ---- Nodes ---- */

static bool needs_split(const IrNode *node)
{
    return node->edge_count > 1 && ir_node_repeats(node);
}

/* Returns how many nodes must be added, or 0 if the tree is to stay as it is. */
static unsigned nodes_needed(const IrTree *tree, unsigned deferred)
{
    unsigned needed = 1;
    for (unsigned i = 0; i < tree->carried_count; i++)
        deferred += tree->deferred[i];
    for (unsigned i = 0; i < tree->node_count; i++) {
        const IrCommit *commit = &tree->nodes[i]->commit;
        needed += needs_split(tree->nodes[i]) ? 2 : 0;
        if (commit->set_count + deferred > IR_MAX_SETS ||
            commit->store_count + deferred > COMMIT_MAX_STORES)
            return 0;
    }
    return deferred && tree->node_count + needed <= TREE_MAX_NODES ? needed : 0;
}

static void add_nodes(IrTree *tree, IrNode **fresh)
{
    for (unsigned i = LOOP_HEAD; i < tree->node_count; i++) {
        if (needs_split(tree->nodes[i])) {
            tree_split_node(tree, i, fresh[0], fresh[1]);
            fresh += 2;
        }
    }
    IrEdge plain = tree->nodes[0]->failed, last = {.kind = IR_TO_NODE, .to = tree->node_count};
    for (unsigned i = LOOP_HEAD + 1; i < tree->node_count; i++) {
        IrNode *node = tree->nodes[i];
        node->late = last;
        node->failed = node->failed.kind == IR_TO_TREE ? last : node->failed;
    }
    **fresh = (IrNode){.parent = LOOP_HEAD, .failed = plain, .edge_count = 1, .edges = {plain}};
    tree->nodes[tree->node_count++] = *fresh;
}

void tree_defer_stores(IrTree *tree)
{
    IrNode *fresh[TREE_MAX_NODES], *first = tree->nodes[0];
    Derived derived;
    Value meter = find_derived(tree, &derived);
    unsigned needed = nodes_needed(tree, derived.count), count = 0;
    while (count < needed && (fresh[count] = malloc(sizeof(IrNode))))
        count++;
    if (!needed || count < needed) {
        while (count)
            free(fresh[--count]);
        memset(tree->deferred, 0, sizeof tree->deferred);
        return;
    }
    if (derived.count)
        first->order[first->length++] = meter;
    add_nodes(tree, fresh);
    for (unsigned i = LOOP_HEAD; i < tree->node_count; i++)
        if (ir_node_commits(tree->nodes[i]))
            defer_all_in(tree, tree->nodes[i], &derived);
}
