#include "ir/ir.h"

static bool is_width(uint64_t bytes)
{
    return bytes == 1 || bytes == 2 || bytes == 4 || bytes == 8;
}

static bool is_register(IrRegister reg, const IrContext *context)
{
    return is_width(reg.size) && reg.offset % reg.size == 0 && reg.bits &&
           reg.bits <= 8 * reg.size && (size_t)reg.offset + reg.size <= context->state_size;
}

/* Returns whether it is a value that is defined before instruction `user`. */
static bool is_value(const IrBlock *block, Value value, unsigned user)
{
    return value.id < user && block->code[value.id].op != IR_GUARD;
}

static const char *verify_instruction(const IrBlock *block, unsigned index,
                                      const IrContext *context)
{
    const IrInstruction *instruction = &block->code[index];
    if (instruction->op >= IR_OP_COUNT)
        return "an unknown operation";
    for (unsigned i = 0; i < IR_MAX_INPUTS; i++) {
        if (i >= ir_op_inputs(instruction->op) && instruction->in[i].id)
            return "an operation with too many inputs";
        if (i < ir_op_inputs(instruction->op) && !is_value(block, instruction->in[i], index))
            return "a value used before it is defined";
    }
    if (instruction->origin >= block->steps)
        return "an instruction from no guest operation";
    if (instruction->op == IR_GET && !is_register(instruction->reg, context))
        return "a read of something that is not a register";
    if (instruction->op == IR_MARKS && !is_width(instruction->immediate))
        return "a test of marks of an unknown width";
    if (instruction->op == IR_CALL && instruction->immediate >= context->helper_count)
        return "a call of an unknown helper";
    if (instruction->op == IR_LOOKUP && instruction->immediate >= context->table_count)
        return "a look-up in an unknown table";
    if (instruction->op == IR_GUARD && !instruction->reason)
        return "a guard with no reason";
    return NULL;
}

static const char *verify_sets(const IrBlock *block, const IrContext *context)
{
    for (unsigned i = 0; i < block->set_count; i++) {
        IrRegister reg = block->sets[i].reg;
        if (!is_register(reg, context))
            return "a write of something that is not a register";
        if (!is_value(block, block->sets[i].value, block->length))
            return "a register set to an undefined value";
        for (unsigned j = 0; j < i; j++) {
            IrRegister other = block->sets[j].reg;
            if (reg.offset < other.offset + other.size && other.offset < reg.offset + reg.size)
                return "writes of registers that overlap";
        }
    }
    return NULL;
}

const char *ir_verify(const IrBlock *block, const IrContext *context)
{
    if (!block->length || block->length > IR_MAX_INSTRUCTIONS || !block->steps)
        return "a block with nothing in it, or too much";
    if (block->code[0].op != IR_CONST || block->code[0].immediate)
        return "a block that does not begin with the constant 0";
    for (unsigned i = 0; i < block->length; i++) {
        const char *fault = verify_instruction(block, i, context);
        if (fault)
            return fault;
    }
    for (unsigned i = 0; i < block->store_count; i++)
        if (!is_value(block, block->stores[i].address, block->length) ||
            !is_value(block, block->stores[i].value, block->length))
            return "a store of an undefined value";
    for (unsigned i = 0; i < block->note_count; i++)
        if (!is_value(block, block->notes[i], block->length))
            return "a note of an undefined value";
    if (!is_value(block, block->cycles, block->length) ||
        !is_value(block, block->selector, block->length))
        return "an exit that depends on an undefined value";
    const IrInstruction *cycles = &block->code[block->cycles.id];
    if (cycles->op == IR_CONST && cycles->immediate < block->steps)
        return "an operation that costs no cycles";
    return verify_sets(block, context);
}
