/* Copies what a block needs out of the builder. */
#include "ir/builder.h"

#include <stdlib.h>
#include <string.h>

/* On entry `live` flags the instructions whose results the block commits. This adds the guards and
 * all that they need. It lists them all in `kept`, last first, and returns their count. */
static unsigned list_live(const Ir *ir, uint16_t *live, uint16_t *kept)
{
    unsigned count = 0;
    live[0] = 1;
    for (unsigned i = ir->length; i-- > 0;) {
        const IrInstruction *instruction = &ir->code[i];
        if (!live[i] && (instruction->op != IR_GUARD || ir_guard_is_superseded(ir, i)))
            continue;
        kept[count++] = (uint16_t)i;
        for (unsigned j = 0; j < IR_MAX_INPUTS; j++)
            live[instruction->in[j].id] = 1;
    }
    return count;
}

size_t ir_block_size(const IrBlock *block)
{
    return sizeof *block + block->length * sizeof(IrInstruction) +
           block->set_count * sizeof(IrSet) + block->store_count * sizeof(IrStore) +
           block->note_count * sizeof(Value);
}

void ir_block_settle(IrBlock *block)
{
    block->code = (IrInstruction *)(block + 1);
    block->sets = (IrSet *)(block->code + block->length);
    block->stores = (IrStore *)(block->sets + block->set_count);
    block->notes = (Value *)(block->stores + block->store_count);
}

IrBlock *ir_finish(Ir *ir, IrExit exit, Value selector, uint64_t first, uint64_t second)
{
    Value cycles = ir_cycles(ir);
    if (ir->declined)
        return NULL;
    uint16_t number[IR_MAX_INSTRUCTIONS], kept[IR_MAX_INSTRUCTIONS];
    memset(number, 0, ir->length * sizeof *number);
    number[selector.id] = number[cycles.id] = 1;
    for (unsigned i = 0; i < ir->set_count; i++)
        number[ir->sets[i].value.id] = 1;
    for (unsigned i = 0; i < ir->store_count; i++)
        number[ir->stores[i].address.id] = number[ir->stores[i].value.id] = 1;
    for (unsigned i = 0; i < ir->note_count; i++)
        number[ir->notes[i].id] = 1;
    unsigned length = list_live(ir, number, kept);
    for (unsigned i = 0; i < length; i++)
        number[kept[i]] = (uint16_t)(length - 1 - i);

    IrBlock head = {.length = length,
                    .set_count = ir->set_count,
                    .store_count = ir->store_count,
                    .note_count = ir->note_count,
                    .steps = ir->steps,
                    .cycles = {number[cycles.id]},
                    .exit = exit,
                    .selector = {number[selector.id]},
                    .target = {first, second}};
    IrBlock *block = malloc(ir_block_size(&head));
    if (!block)
        return NULL;
    *block = head;
    ir_block_settle(block);
    for (unsigned i = 0; i < length; i++) {
        IrInstruction *copy = &block->code[i];
        *copy = ir->code[kept[length - 1 - i]];
        for (unsigned j = 0; j < IR_MAX_INPUTS; j++)
            copy->in[j].id = number[copy->in[j].id];
    }
    for (unsigned i = 0; i < ir->set_count; i++)
        block->sets[i] = (IrSet){ir->sets[i].reg, {number[ir->sets[i].value.id]}};
    for (unsigned i = 0; i < ir->store_count; i++) {
        IrStore store = ir->stores[i];
        Facts bounds = ir->facts[store.address.id];
        block->stores[i] = (IrStore){{number[store.address.id]},
                                     {number[store.value.id]},
                                     (uint32_t)bounds.low,
                                     bounds.high < UINT32_MAX ? (uint32_t)bounds.high : UINT32_MAX};
    }
    for (unsigned i = 0; i < ir->note_count; i++)
        block->notes[i].id = number[ir->notes[i].id];
    return block;
}
