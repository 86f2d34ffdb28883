/* The small trees in front of a circuit's members, which circuit.h draws. */
#include "ir/region/circuit.h"

#include <stdlib.h>
#include <string.h>

enum {
    FLAGS = 0,        /* the number of their scratch register */
    SMALL_TREE = 8,   /* values */
    BOUNDS_VALUES = 3 /* for each guard on an index */
};

/* What stands in the region for one member, in this order. Any but the last may be NULL. */
enum {
    ENTRY,
    PREHEADER,
    GATE,
    MEMBER,
    PARTS
};

typedef struct {
    IrTree *trees[PARTS];
    unsigned numbers[PARTS]; /* A part that is absent has the number of the next. */
} Front;

static IrRegister scratch(const IrContext *context, unsigned number)
{
    size_t offset = context->state_size + number * sizeof(uint64_t);
    return (IrRegister){(uint32_t)offset, sizeof(uint64_t), 64};
}

static IrInstruction get_scratch(const IrContext *context, unsigned number)
{
    return (IrInstruction){.op = IR_GET, .reg = scratch(context, number)};
}

static void add_set(IrNode *node, IrRegister reg, Value value)
{
    node->commit.sets[node->commit.set_count++] = (IrSet){reg, value};
}

/* It has one node, and the first so many of the member's values. */
static IrTree *create_part(const Member *member, unsigned copied, unsigned more)
{
    IrTree *tree = ir_tree_create(member->tree->site, copied + more);
    IrNode *node = tree ? ir_tree_add_node(tree, 0) : NULL;
    if (!node) {
        ir_tree_destroy(tree);
        return NULL;
    }
    tree->length = copied;
    memcpy(tree->code, member->tree->code, copied * sizeof *tree->code);
    node->failed = member->tree->nodes[0]->failed;
    node->edge_count = 1;
    return tree;
}

static IrTree *create_entry(const Member *member, const IrContext *context)
{
    IrTree *tree = create_part(member, 1, 0);
    if (tree)
        add_set(tree->nodes[0], scratch(context, FLAGS), (Value){0});
    return tree;
}

static Value add_flags(IrTree *tree, IrOp op, const Member *member, const IrContext *context)
{
    Value flags = ir_tree_add_value(tree, get_scratch(context, FLAGS));
    return ir_tree_add_binary(tree, op, flags, ir_tree_add_constant(tree, member->flag));
}

static IrTree *create_gate(const Member *member, const IrContext *context)
{
    IrTree *tree = create_part(member, 1, SMALL_TREE);
    if (tree)
        ir_tree_add_guard(tree, tree->nodes[0], add_flags(tree, IR_AND, member, context),
                          "hoisted already");
    return tree;
}

static bool needs_bounds(const Member *member, unsigned value)
{
    const IrInstruction *code = member->tree->code;
    return member->standing[value] >= VALUE_HOISTED && ir_has_index(code[value].op) &&
           code[code[value].in[0].id].op != IR_CONST;
}

/* A read may have left behind the guard that made it safe, so it gets one of its own. */
static IrTree *create_preheader(const Member *member, const IrContext *context)
{
    unsigned length = member->tree->length, more = SMALL_TREE, kept = member->first_kept;
    for (unsigned i = 0; i < length; i++)
        more += needs_bounds(member, i) ? BOUNDS_VALUES : 0;
    IrTree *tree = length + more <= TREE_MAX_VALUES ? create_part(member, length, more) : NULL;
    if (!tree)
        return NULL;
    IrNode *node = tree->nodes[0];
    for (unsigned i = 0; i < length; i++) {
        IrInstruction instruction = tree->code[i];
        if (needs_bounds(member, i)) {
            Value limit = ir_tree_add_constant(tree, ir_index_limit(instruction.op, context));
            ir_tree_add_guard(tree, node, ir_tree_add_binary(tree, IR_LT, instruction.in[0], limit),
                              "memory bounds");
        }
        if (member->standing[i] == VALUE_KEPT)
            add_set(node, scratch(context, kept++), (Value){(uint16_t)i});
        else if (member->standing[i] == VALUE_HOISTED && instruction.op == IR_GUARD)
            node->order[node->length++] = (Value){(uint16_t)i};
    }
    add_set(node, scratch(context, FLAGS), add_flags(tree, IR_OR, member, context));
    return tree;
}

static void remove_hoisted(const Member *member, const IrContext *context)
{
    IrTree *tree = member->tree;
    for (unsigned i = 0, kept = member->first_kept; i < tree->length; i++)
        if (member->standing[i] == VALUE_KEPT)
            tree->code[i] = get_scratch(context, kept++);
    for (unsigned i = 0; i < tree->node_count; i++) {
        IrNode *node = tree->nodes[i];
        unsigned left = 0;
        for (const Value *value = node->order; value < node->order + node->length; value++)
            if (tree->code[value->id].op != IR_GUARD || member->standing[value->id] < VALUE_HOISTED)
                node->order[left++] = *value;
        node->length = left;
    }
}

/* Where memory runs out, the tree is left out of its circuit, or keeps its guards. */
static void create_front(Front *front, Member *member, const IrContext *context)
{
    IrTree **trees = front->trees;
    if (member->circuit && !(trees[ENTRY] = create_entry(member, context)))
        member->circuit = 0;
    if (!member->circuit || !member->is_gated ||
        !(trees[PREHEADER] = create_preheader(member, context)))
        return;
    if ((trees[GATE] = create_gate(member, context))) {
        remove_hoisted(member, context);
    } else {
        ir_tree_destroy(trees[PREHEADER]);
        trees[PREHEADER] = NULL;
    }
}

static IrEdge to_part(const Front *front, unsigned part)
{
    return (IrEdge){.kind = IR_TO_TREE, .to = front->numbers[part]};
}

static void add_front(IrRegion *region, Front *front)
{
    IrTree **trees = front->trees;
    region->sites[trees[MEMBER]->site].entry = region->tree_count;
    for (unsigned part = 0; part < PARTS; part++) {
        front->numbers[part] = region->tree_count;
        if (trees[part])
            region->trees[region->tree_count++] = trees[part];
    }
    if (trees[ENTRY])
        trees[ENTRY]->nodes[0]->edges[0] = to_part(front, PREHEADER);
    if (trees[GATE]) {
        trees[PREHEADER]->nodes[0]->edges[0] = to_part(front, MEMBER);
        trees[GATE]->nodes[0]->edges[0] = to_part(front, MEMBER);
        trees[GATE]->nodes[0]->failed = to_part(front, PREHEADER);
    }
}

static void lead_to_gates(const Member *member, Member *const *members, const Front *fronts)
{
    for (unsigned i = 0; i < member->tree->node_count; i++) {
        IrNode *node = member->tree->nodes[i];
        for (IrEdge *edge = node->edges; edge < node->edges + node->edge_count; edge++) {
            if (!member->leaves_circuit[i] && edge->kind == IR_TO_SITE && edge->weight &&
                members[edge->to] && members[edge->to]->circuit == member->circuit) {
                edge->kind = IR_TO_TREE;
                edge->to = fronts[edge->to].numbers[GATE];
            }
        }
    }
}

void region_add_gates(IrRegion *region, const IrContext *context, Member *const *members)
{
    unsigned count = region->tree_count - region->plain_count;
    Front *fronts = calloc(region->site_count, sizeof *fronts);
    IrTree **merged = count ? malloc(count * sizeof(void *)) : NULL;
    if (fronts && merged) {
        region->tree_count = region->plain_count;
        memcpy(merged, region->trees + region->plain_count, count * sizeof(void *));
    }
    for (unsigned i = 0; fronts && merged && i < count; i++) {
        unsigned site = merged[i]->site;
        fronts[site].trees[MEMBER] = merged[i];
        if (members[site])
            create_front(&fronts[site], members[site], context);
        if (!members[site] || members[site]->circuit || !members[site]->is_lone) {
            add_front(region, &fronts[site]);
        } else {
            region->sites[site].entry = region->sites[site].plain;
            ir_tree_destroy(merged[i]);
        }
    }
    for (unsigned site = 0; fronts && merged && site < region->site_count; site++)
        if (members[site] && members[site]->circuit)
            lead_to_gates(members[site], members, fronts);
    free(merged);
    free(fronts);
}
