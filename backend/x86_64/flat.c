/* Lays a merged tree out as one long block, so that homes.c and emit_block.c can walk down it. Each
 * time that a node computes a value it gets a new place, and each node ends with a spare one, at
 * which its commit and exit are taken to happen. */
#include "backend/x86_64/flat.h"

typedef struct {
    FlatTree *flat;
    Value places[TREE_MAX_VALUES]; /* where each value of the tree was computed last */
} Flattening;

static bool fits(const IrTree *tree)
{
    Value uses[NODE_MAX_USES];
    unsigned length = 0, use_count = 0;
    for (unsigned i = 0; i < tree->length; i++)
        length += tree->code[i].op == IR_CONST;
    for (unsigned i = 0; i < tree->node_count; i++) {
        length += tree->nodes[i]->length + 1;
        use_count += ir_node_uses(tree, tree->nodes[i], uses) + 1;
    }
    /* No instruction has more uses than inputs. */
    return length + use_count / IR_MAX_INPUTS < IR_MAX_INSTRUCTIONS && !tree->carried_count;
}

static void place(Flattening *flattening, const IrTree *tree, Value value)
{
    FlatTree *flat = flattening->flat;
    IrInstruction *copy = &flat->code[flat->length];
    *copy = tree->code[value.id];
    for (unsigned i = 0; i < ir_op_inputs(copy->op); i++)
        copy->in[i] = flattening->places[copy->in[i].id];
    flattening->places[value.id] = (Value){(uint16_t)flat->length++};
}

static void copy_exit(const Value *places, const IrNode *node, FlatNode *to, IrBlock *block)
{
    const IrCommit *commit = &node->commit;
    block->cycles = places[commit->cycles.id];
    block->steps = commit->steps;
    block->exit = node->exit;
    block->selector = places[node->selector.id];
    block->sets = to->sets;
    block->stores = to->stores;
    block->notes = to->notes;
    for (; block->set_count < commit->set_count; block->set_count++) {
        IrSet set = commit->sets[block->set_count];
        to->sets[block->set_count] = (IrSet){set.reg, places[set.value.id]};
    }
    for (; block->store_count < commit->store_count; block->store_count++) {
        IrStore store = commit->stores[block->store_count];
        to->stores[block->store_count] =
            (IrStore){.address = places[store.address.id], .value = places[store.value.id]};
    }
    for (unsigned i = 0; i < commit->count_count; i++)
        to->notes[block->note_count++] = places[commit->counts[i].amount.id];
    for (unsigned i = 0; i < commit->log_count; i++) {
        to->notes[block->note_count++] = places[commit->logs[i].key.id];
        to->notes[block->note_count++] = places[commit->logs[i].cycles.id];
    }
}

bool flatten_tree(const IrTree *tree, FlatTree *flat)
{
    Flattening flattening = {.flat = flat};
    if (!fits(tree))
        return false;
    flat->length = 0;
    for (unsigned i = 0; i < tree->length; i++)
        if (tree->code[i].op == IR_CONST)
            place(&flattening, tree, (Value){(uint16_t)i});
    for (unsigned i = 0; i < tree->node_count; i++) {
        const IrNode *node = tree->nodes[i];
        flat->nodes[i].start = i ? flat->length : 0;
        for (unsigned j = 0; j < node->length; j++)
            place(&flattening, tree, node->order[j]);
        flat->blocks[i] = (IrBlock){.code = flat->code, .length = flat->length};
        copy_exit(flattening.places, node, &flat->nodes[i], &flat->blocks[i]);
        flat->code[flat->length++] = (IrInstruction){.op = IR_CONST};
        for (unsigned above = 0; above <= i; above++)
            if (ir_node_is_under(tree, i, above))
                flat->nodes[above].horizon = flat->length;
    }
    return true;
}
