#include "backend/direct/x86.h"

#include <stdlib.h>
#include <string.h>

enum {
    REX = 0x40,
    FIRST_CAPACITY = 4096
};

void x86_data(X86Code *code, uint64_t value, unsigned size)
{
    if (code->size + sizeof value > code->capacity) {
        size_t capacity = 2 * code->capacity + FIRST_CAPACITY;
        uint8_t *bytes = realloc(code->bytes, capacity);
        if (!bytes) {
            code->failed = true;
            return;
        }
        code->bytes = bytes;
        code->capacity = capacity;
    }
    memcpy(code->bytes + code->size, &value, sizeof value);
    code->size += size;
}

static bool fits_byte(int64_t number)
{
    return number >= INT8_MIN && number <= INT8_MAX;
}

static bool is_immediate(X86Operand operand)
{
    return operand.kind == X86_NUMBER && operand.number >= INT32_MIN && operand.number <= INT32_MAX;
}

void x86_op(X86Code *code, unsigned opcode, unsigned reg, X86Operand operand)
{
    if (operand.kind == X86_NUMBER) {
        x86_load(code, RCX, operand, 8);
        operand = x86_register(RCX);
    }
    bool in_memory = operand.kind == X86_MEMORY, near = fits_byte(operand.number);
    bool indexed = in_memory && (operand.index != RSP || operand.base == RSP);
    unsigned extension = (opcode & X86_WIDE ? 8 : 0) | reg >> 3 << 2 |
                         (indexed ? operand.index >> 3 << 1 : 0) | operand.base >> 3;
    if (opcode & (X86_HALF | X86_REPEAT))
        x86_data(code, opcode & X86_HALF ? 0x66 : 0xF3, 1);
    if (extension)
        x86_data(code, REX | extension, 1);
    if (opcode & X86_ESCAPE)
        x86_data(code, 0x0F, 1);
    unsigned mode = !in_memory ? 3 : near ? 1 : 2;
    x86_data(code, opcode, 1);
    x86_data(code, mode << 6 | (reg & 7) << 3 | (indexed ? RSP : operand.base & 7), 1);
    if (indexed)
        x86_data(code, operand.scale << 6 | (operand.index & 7) << 3 | (operand.base & 7), 1);
    if (in_memory)
        x86_data(code, (uint64_t)operand.number, near ? 1 : 4);
}

void x86_arithmetic(X86Code *code, unsigned opcode, X86Operand left, X86Operand right)
{
    if (is_immediate(right)) {
        x86_op(code, X86_WIDE | (fits_byte(right.number) ? 0x83 : 0x81), opcode >> 3 & 7, left);
        x86_data(code, (uint64_t)right.number, fits_byte(right.number) ? 1 : 4);
    } else if (left.kind == X86_MEMORY) {
        x86_load(code, RCX, right, 8);
        x86_op(code, opcode & ~2U, RCX, left); /* the same, the other way round */
    } else {
        x86_op(code, opcode, left.base, right);
    }
}

void x86_load(X86Code *code, X86Register to, X86Operand from, unsigned size)
{
    static const unsigned opcodes[] = {
        [1] = X86_ESCAPE | 0xB6, [2] = X86_ESCAPE | 0xB7, [4] = 0x8B, [8] = X86_WIDE | 0x8B};
    if (from.kind == X86_NUMBER) {
        bool wide = (uint64_t)from.number > UINT32_MAX;
        if (wide || to >= R8)
            x86_data(code, REX | (wide ? 8 : 0) | to >> 3, 1);
        x86_data(code, 0xB8 | (to & 7), 1);
        x86_data(code, (uint64_t)from.number, wide ? 8 : 4);
    } else if (size < 8 || !x86_is(from, to)) {
        x86_op(code, opcodes[size], to, from);
    }
}

void x86_store(X86Code *code, X86Operand to, X86Operand from, unsigned size)
{
    unsigned width = size == 8 ? X86_WIDE | 1 : size == 2 ? X86_HALF | 1 : size != 1;
    if (is_immediate(from)) {
        x86_op(code, 0xC6 | width, 0, to);
        x86_data(code, (uint64_t)from.number, size < 4 ? size : 4);
        return;
    }
    if (from.kind != X86_REGISTER) {
        x86_load(code, RCX, from, 8);
        from = x86_register(RCX);
    }
    x86_op(code, 0x88 | width, from.base, to);
}

void x86_jump(X86Code *code, X86Condition condition)
{
    if (condition != ALWAYS)
        x86_data(code, 0x0F, 1);
    x86_data(code, condition == ALWAYS ? 0xE9 : 0x80 | condition, 1);
    x86_data(code, 0, 4);
}

void x86_aim(X86Code *code, size_t end, size_t target)
{
    uint32_t distance = (uint32_t)(target - end);
    if (!code->failed)
        memcpy(code->bytes + end - sizeof distance, &distance, sizeof distance);
}
