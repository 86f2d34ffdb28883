/* What the IR means: each operation, and a whole block. */
#include "ir/parts.h"
#include "ir/reals.h"

#include <string.h>

static const char *const texts[] = {
#define IR_OP(name, text, inputs, flags, meaning) text,
#include "ir/ops.def"
#undef IR_OP
};

const char *ir_op_text(IrOp op)
{
    return texts[op];
}

static inline uint64_t compute(IrOp op, uint64_t a, uint64_t b, uint64_t c)
{
    switch (op) {
    case IR_ADD:
        return a + b;
    case IR_SUB:
        return a - b;
    case IR_MUL:
        return a * b;
    case IR_MULHI:
        return (uint64_t)(((__uint128_t)a * b) >> 64);
    case IR_DIV:
        return b ? a / b : 0;
    case IR_REM:
        return b ? a % b : 0;
    case IR_AND:
        return a & b;
    case IR_OR:
        return a | b;
    case IR_XOR:
        return a ^ b;
    case IR_SHL:
        return a << (b & 63);
    case IR_SHR:
        return a >> (b & 63);
    case IR_SAR:
        return (uint64_t)((int64_t)a >> (b & 63));
    case IR_EQ:
        return a == b;
    case IR_NE:
        return a != b;
    case IR_LT:
        return a < b;
    case IR_LE:
        return a <= b;
    case IR_LTS:
        return (int64_t)a < (int64_t)b;
    case IR_LES:
        return (int64_t)a <= (int64_t)b;
    case IR_SELECT:
        return a ? b : c;
    case IR_CLZ:
        return a ? (uint64_t)__builtin_clzll(a) : 64;
    case IR_POPCOUNT:
        return (uint64_t)__builtin_popcountll(a);
    case IR_REAL_ADD:
    case IR_REAL_MUL:
    case IR_REAL_DIV:
    case IR_REAL_ROOT:
        return ir_compute_real(op, a, b, c);
    default:
        return 0;
    }
}

uint64_t ir_compute(IrOp op, uint64_t a, uint64_t b, uint64_t c)
{
    return compute(op, a, b, c);
}

uint64_t ir_read_register(const IrContext *context, IrRegister reg)
{
    const void *place = context->state + reg.offset;
    switch (reg.size) {
    case 1:
        return *(const uint8_t *)place;
    case 2:
        return *(const uint16_t *)place;
    case 4:
        return *(const uint32_t *)place;
    default:
        return *(const uint64_t *)place;
    }
}

static void write_register(const IrContext *context, IrRegister reg, uint64_t value)
{
    void *place = context->state + reg.offset;
    switch (reg.size) {
    case 1:
        *(uint8_t *)place = (uint8_t)value;
        break;
    case 2:
        *(uint16_t *)place = (uint16_t)value;
        break;
    case 4:
        *(uint32_t *)place = (uint32_t)value;
        break;
    default:
        *(uint64_t *)place = value;
    }
}

uint64_t ir_read_marks(const IrContext *context, uint64_t address, uint64_t count)
{
    uint64_t marks = 0;
    if (address < context->words)
        memcpy(&marks, context->marks + address, count);
    return marks;
}

__attribute__((always_inline)) static inline uint64_t
evaluate(const IrInstruction *instruction, const IrContext *context, const uint64_t *values)
{
    const Value *in = instruction->in;
    uint64_t a = values[in[0].id];
    switch (instruction->op) {
    case IR_CONST:
        return instruction->immediate;
    case IR_GET:
        return ir_read_register(context, instruction->reg);
    case IR_LOAD:
        return a < context->words ? context->memory[a] : 0;
    case IR_MARKS:
        return ir_read_marks(context, a, instruction->immediate);
    case IR_LOOKUP:
        return context->tables[instruction->immediate].entry(a % IR_TABLE_ENTRIES);
    case IR_CALL:
        return context->helpers[instruction->immediate].function(
            a, values[in[1].id], values[in[2].id], values[in[3].id]);
    default:
        return compute(instruction->op, a, values[in[1].id], values[in[2].id]);
    }
}

uint64_t ir_evaluate_one(const IrInstruction *instruction, const IrContext *context,
                         const uint64_t *values)
{
    return evaluate(instruction, context, values);
}

unsigned ir_evaluate(const IrBlock *block, const IrContext *context, uint64_t *values)
{
    values[0] = 0; /* unused inputs name it */
    for (unsigned i = 0; i < block->length; i++) {
        const IrInstruction *instruction = &block->code[i];
        if (instruction->op == IR_GUARD && !values[instruction->in[0].id])
            return i;
        values[i] = evaluate(instruction, context, values);
    }
    return block->length;
}

uint64_t ir_commit(const IrBlock *block, const IrContext *context, const uint64_t *values)
{
    for (unsigned i = 0; i < block->set_count; i++)
        write_register(context, block->sets[i].reg, values[block->sets[i].value.id]);
    for (unsigned i = 0; i < block->store_count; i++) {
        uint64_t address = values[block->stores[i].address.id];
        if (address < context->words)
            context->memory[address] = values[block->stores[i].value.id];
    }
    if (block->exit == IR_EXIT_JUMP)
        return values[block->selector.id];
    return block->target[block->exit == IR_EXIT_BRANCH && !values[block->selector.id]];
}
