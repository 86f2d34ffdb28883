#include "backend/x86_64/x86.h"

#include <stdlib.h>
#include <string.h>

enum {
    REX = 0x40,
    FIRST_CAPACITY = 4096,
    RELATIVE = 5 /* in place of a base, with no mode: a distance from the next instruction */
};

typedef struct {
    uint64_t number, end; /* where the distance to it ends */
} NumberUse;

bool x86_enlarge(X86Bytes *bytes)
{
    size_t capacity = 2 * bytes->capacity + FIRST_CAPACITY;
    uint8_t *larger = realloc(bytes->bytes, capacity);
    if (!larger) {
        bytes->failed = true;
        return false;
    }
    bytes->bytes = larger;
    bytes->capacity = capacity;
    return true;
}

static bool fits_byte(int64_t number)
{
    return number >= INT8_MIN && number <= INT8_MAX;
}

/* The fourth bits of the three register numbers, as a REX prefix has them. */
static unsigned extension_of(unsigned reg, X86Operand operand)
{
    return reg >> 3 << 2 | operand.index >> 3 << 1 | operand.base >> 3;
}

/* The ModR/M byte, and the SIB byte and displacement that it calls for. */
static void write_operands(X86Code *code, unsigned reg, X86Operand operand)
{
    if (operand.kind == X86_NUMBER) {
        x86_data(code, (reg & 7) << 3 | RELATIVE, 5);
        x86_append(&code->numbers, (uint64_t)operand.number, 8);
        x86_append(&code->numbers, code->text.size, 8);
        return;
    }
    bool in_memory = operand.kind == X86_MEMORY, near = fits_byte(operand.number);
    bool indexed = in_memory && (operand.index != RSP || (operand.base & 7) == RSP);
    unsigned mode = !in_memory ? 3 : near ? 1 : 2;
    x86_data(code, mode << 6 | (reg & 7) << 3 | (indexed ? RSP : operand.base & 7), 1);
    if (indexed)
        x86_data(code, operand.scale << 6 | (operand.index & 7) << 3 | (operand.base & 7), 1);
    if (in_memory)
        x86_data(code, (uint64_t)operand.number, near ? 1 : 4);
}

void x86_op(X86Code *code, unsigned opcode, unsigned reg, X86Operand operand)
{
    unsigned extension = (opcode & X86_WIDE ? 8 : 0) | extension_of(reg, operand);
    if (opcode & (X86_HALF | X86_REPEAT))
        x86_data(code, opcode & X86_HALF ? 0x66 : 0xF3, 1);
    if (extension || opcode & X86_BYTE) /* with no prefix, the low byte of RBP would be CH */
        x86_data(code, REX | extension, 1);
    if (opcode & X86_ESCAPE)
        x86_data(code, 0x0F, 1);
    x86_data(code, opcode, 1);
    write_operands(code, reg, operand);
}

/* Equal numbers share a place, as far as a small hash table remembers them. */
void x86_place_numbers(X86Code *code)
{
    enum {
        REMEMBERED = 251
    };
    struct {
        uint64_t number;
        size_t place;
    } placed[REMEMBERED] = {{0}};
    x86_data(code, 0, -code->text.size % sizeof(uint64_t));
    for (size_t at = 0; at + sizeof(NumberUse) <= code->numbers.size; at += sizeof(NumberUse)) {
        NumberUse use;
        memcpy(&use, code->numbers.bytes + at, sizeof use);
        size_t slot = use.number % REMEMBERED;
        if (!placed[slot].place || placed[slot].number != use.number) {
            placed[slot].number = use.number;
            placed[slot].place = code->text.size;
            x86_data(code, use.number, 8);
        }
        x86_aim(code, use.end, placed[slot].place);
    }
    code->text.failed |= code->numbers.failed;
}

void x86_shift(X86Code *code, unsigned kind, X86Register to, X86Operand from, X86Register count)
{
    enum {
        VEX = 0xC4,
        MAP_0F38 = 2,
        VEX_WIDE = 0x80,
        SHIFT = 0xF7
    };
    unsigned prefix = kind == SHIFT_LEFT ? 1 : kind == SHIFT_SIGNED ? 2 : 3; /* 66, F3 or F2 */
    x86_data(code, VEX, 1);
    x86_data(code, (~extension_of(to, from) & 7) << 5 | MAP_0F38, 1);
    x86_data(code, VEX_WIDE | (~(unsigned)count & 15) << 3 | prefix, 1);
    x86_data(code, SHIFT, 1);
    write_operands(code, to, from);
}

static void with_register(X86Code *code, unsigned opcode, X86Register reg)
{
    if (reg >= R8)
        x86_data(code, REX | 1, 1);
    x86_data(code, opcode | (reg & 7), 1);
}

void x86_push(X86Code *code, X86Register reg)
{
    with_register(code, 0x50, reg);
}

void x86_pop(X86Code *code, X86Register reg)
{
    with_register(code, 0x58, reg);
}

void x86_arithmetic(X86Code *code, unsigned opcode, X86Operand left, X86Operand right)
{
    if (x86_is_immediate(right)) {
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
    unsigned width = size == 8 ? X86_WIDE | 1 : size == 2 ? X86_HALF | 1 : size == 4 ? 1 : X86_BYTE;
    if (x86_is_immediate(from)) {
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
    if (!code->text.failed)
        memcpy(code->text.bytes + end - sizeof distance, &distance, sizeof distance);
}
