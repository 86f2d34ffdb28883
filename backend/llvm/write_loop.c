/* A block that leads back to itself is written twice. The second copy is the loop proper: it has
 * one way in, carries the registers that it changes in host registers, and leaves out every value
 * and guard that cannot have changed since the first. */
#include "backend/llvm/write.h"

static const IrSet *set_of(const IrBlock *block, IrRegister reg)
{
    for (unsigned i = 0; i < block->set_count; i++)
        if (block->sets[i].reg.offset == reg.offset)
            return &block->sets[i];
    return NULL;
}

static bool is_never_stored(const IrBlock *block, Value address)
{
    IrSum load = ir_base_plus_constant(block->code, address);
    for (unsigned i = 0; i < block->store_count; i++) {
        const IrStore *store = &block->stores[i];
        IrSum stored = ir_base_plus_constant(block->code, store->address);
        if ((load.base.id || (load.offset >= store->lowest && load.offset <= store->highest)) &&
            (stored.base.id != load.base.id || stored.offset == load.offset))
            return false;
    }
    return true;
}

void find_invariants(const IrBlock *block, bool *invariant)
{
    for (unsigned i = 0; i < block->length; i++) {
        const IrInstruction *instruction = &block->code[i];
        invariant[i] = instruction->op == IR_GET    ? !set_of(block, instruction->reg)
                       : instruction->op == IR_LOAD ? is_never_stored(block, instruction->in[0])
                                                    : instruction->op != IR_METER;
        for (unsigned j = 0; j < ir_op_inputs(instruction->op); j++)
            invariant[i] &= invariant[instruction->in[j].id];
    }
}

void write_carried(Writer *writer)
{
    const IrBlock *block = writer->block;
    Writer first = *writer;
    first.invariant = NULL;
    first.first_value = writer->first_copy;
    for (uint16_t i = 0; i < block->length; i++) {
        if (block->code[i].op != IR_GET || writer->invariant[i])
            continue;
        Value value = set_of(block, block->code[i].reg)->value;
        write_line(writer, "%s = phi i64 [%s, %%again%u], [%s, %%again%u]",
                   operand_of(writer, (Value){i}).text, operand_of(&first, value).text,
                   first.first_value, operand_of(writer, value).text, writer->first_value);
    }
}
