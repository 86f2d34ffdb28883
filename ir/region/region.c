#include "ir/region/region.h"

#include <stdlib.h>
#include <string.h>

enum {
    SPARE_VALUES = TREE_MAX_VALUES - IR_MAX_INSTRUCTIONS,
    TREES_OF_SITE = 4 /* a merged tree, and the three that may lead to it (gate.c) */
};

IrRegion *ir_region_create(unsigned site_count, unsigned plain_count)
{
    IrRegion *region = malloc(sizeof *region);
    if (!region)
        return NULL;
    *region = (IrRegion){.sites = calloc(site_count, sizeof(IrSite)),
                         .trees = calloc(TREES_OF_SITE * site_count + plain_count, sizeof(void *)),
                         .site_count = site_count};
    if (region->sites && region->trees)
        return region;
    ir_region_destroy(region);
    return NULL;
}

void ir_region_destroy(IrRegion *region)
{
    if (!region)
        return;
    for (unsigned i = 0; i < region->tree_count; i++)
        ir_tree_destroy(region->trees[i]);
    free(region->trees);
    free(region->sites);
    free(region);
}

IrTree *ir_tree_create(unsigned site, unsigned most_values)
{
    IrTree *tree = malloc(sizeof *tree + most_values * sizeof(IrInstruction));
    if (tree)
        *tree = (IrTree){.site = site};
    return tree;
}

void ir_tree_destroy(IrTree *tree)
{
    for (unsigned i = 0; tree && i < tree->node_count; i++)
        free(tree->nodes[i]);
    free(tree);
}

IrNode *ir_tree_add_node(IrTree *tree, unsigned parent)
{
    IrNode *node = tree->node_count < TREE_MAX_NODES ? malloc(sizeof *node) : NULL;
    if (node) {
        memset(node, 0, offsetof(IrNode, order));
        node->parent = parent;
        tree->nodes[tree->node_count++] = node;
    }
    return node;
}

IrNode *ir_region_add_block(IrRegion *region, unsigned site, const IrBlock *block)
{
    IrTree *tree = ir_tree_create(site, block->length + SPARE_VALUES);
    IrNode *node = tree ? ir_tree_add_node(tree, 0) : NULL;
    if (!node) {
        ir_tree_destroy(tree);
        return NULL;
    }
    if (!region->tree_count || region->trees[region->tree_count - 1]->site != site)
        region->sites[site].entry = region->sites[site].plain = region->tree_count;
    region->trees[region->tree_count++] = tree;
    region->plain_count++;
    tree->length = block->length;
    memcpy(tree->code, block->code, block->length * sizeof *block->code);
    for (unsigned i = 0; i < block->length; i++)
        if (block->code[i].op == IR_GUARD)
            node->order[node->length++] = (Value){(uint16_t)i};
    IrCommit *commit = &node->commit;
    commit->cycles = block->cycles;
    commit->steps = block->steps;
    commit->set_count = block->set_count;
    commit->store_count = block->store_count;
    memcpy(commit->sets, block->sets, block->set_count * sizeof *block->sets);
    memcpy(commit->stores, block->stores, block->store_count * sizeof *block->stores);
    node->exit = block->exit;
    node->selector = block->selector;
    return node;
}

Value ir_tree_add_value(IrTree *tree, IrInstruction instruction)
{
    tree->code[tree->length] = instruction;
    tree->invariant[tree->length] = false;
    return (Value){(uint16_t)tree->length++};
}

Value ir_tree_add_constant(IrTree *tree, uint64_t number)
{
    return ir_tree_add_value(tree, (IrInstruction){.op = IR_CONST, .immediate = number});
}

Value ir_tree_add_binary(IrTree *tree, IrOp op, Value a, Value b)
{
    return ir_tree_add_value(tree, (IrInstruction){.op = (uint8_t)op, .in = {a, b}});
}

void ir_tree_add_guard(IrTree *tree, IrNode *node, Value condition, const char *reason)
{
    IrInstruction guard = {.op = IR_GUARD, .in = {condition}, .reason = reason};
    node->order[node->length++] = ir_tree_add_value(tree, guard);
}

Value ir_region_add_one(IrRegion *region)
{
    return ir_tree_add_constant(region->trees[region->tree_count - 1], 1);
}

Value ir_region_add_exit_key(IrRegion *region, const IrBlock *block)
{
    IrTree *tree = region->trees[region->tree_count - 1];
    if (block->exit == IR_EXIT_JUMP)
        return block->selector;
    Value first = ir_tree_add_constant(tree, block->target[0]);
    if (block->exit == IR_EXIT_GOTO)
        return first;
    Value second = ir_tree_add_constant(tree, block->target[1]);
    return ir_tree_add_value(
        tree, (IrInstruction){.op = IR_SELECT, .in = {block->selector, first, second}});
}

bool ir_node_is_under(const IrTree *tree, unsigned node, unsigned ancestor)
{
    while (node > ancestor)
        node = tree->nodes[node]->parent;
    return node == ancestor;
}

bool ir_node_repeats(const IrNode *node)
{
    for (unsigned i = 0; i < node->edge_count; i++)
        if (node->edges[i].kind == IR_AGAIN)
            return true;
    return false;
}

unsigned ir_node_uses(const IrTree *tree, const IrNode *node, Value *uses)
{
    const IrCommit *commit = &node->commit;
    unsigned count = 0;
    uses[count++] = commit->cycles;
    for (unsigned i = 0; i < commit->store_count; i++) {
        uses[count++] = commit->stores[i].address;
        uses[count++] = commit->stores[i].value;
    }
    for (unsigned i = 0; i < commit->set_count; i++)
        uses[count++] = commit->sets[i].value;
    for (unsigned i = 0; i < commit->count_count; i++)
        uses[count++] = commit->counts[i].amount;
    for (unsigned i = 0; i < commit->log_count; i++) {
        uses[count++] = commit->logs[i].key;
        uses[count++] = commit->logs[i].cycles;
    }
    for (unsigned i = 0; ir_node_repeats(node) && i < tree->carried_count; i++)
        uses[count++] = node->carried[i];
    uses[count++] = node->selector;
    return count;
}
