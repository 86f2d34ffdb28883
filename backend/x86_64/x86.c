#include "backend/x86_64/x86.h"

enum {
    PREFIX_OPERAND_SIZE = 0x66,
    PREFIX_REP = 0xF3,
    ESCAPE = 0x0F,
    REX = 0x40,
    REX_W = 8, /* the operands have 64 bits */
    REX_B = 1  /* the fourth bit of the base, or of a register in the opcode */
};

/* The opcodes that only this file needs. */
enum {
    PUSH = 0x50, /* plus a register, as are the next two */
    POP = 0x58,
    LOAD_IMMEDIATE = 0xB8,
    ARITHMETIC_IMMEDIATE = 0x81,
    ARITHMETIC_IMMEDIATE_BYTE = 0x83,
    STORE = 0x88,
    STORE_IMMEDIATE = 0xC6,
    LOAD = 0x8B,
    LOAD_BYTE = X86_ESCAPE | 0xB6,
    LOAD_HALF = X86_ESCAPE | 0xB7,
    RETURN = 0xC3,
    JUMP = 0xE9,
    JUMP_IF = 0x80, /* after ESCAPE, plus a condition */
    /* These are bits of an opcode (appendix B.1.4). */
    NOT_BYTE = 1,
    TO_REGISTER = 2
};

/* The modes of a ModR/M byte. */
enum {
    MODE_NO_DISPLACEMENT,
    MODE_DISPLACEMENT_8,
    MODE_DISPLACEMENT_32,
    MODE_REGISTER,
    /* These stand in place of its base register. */
    SIB_FOLLOWS = 4,
    RELATIVE = 5 /* with MODE_NO_DISPLACEMENT: a distance from the next instruction */
};

typedef struct {
    uint64_t number;
    X86Distance distance;
} NumberUse;

static bool fits_byte(int64_t number)
{
    return number >= INT8_MIN && number <= INT8_MAX;
}

/* The fourth bits of the three register numbers, as a REX prefix has them. */
static unsigned extension_of(unsigned reg, X86Operand operand)
{
    return reg >> 3 << 2 | operand.index >> 3 << 1 | operand.base >> 3;
}

/* The ModR/M byte and the SIB byte have the same shape:
 *   7..6     5..3      2..0
 *  [mode ] [register] [base]
 *  [scale] [ index  ] [base] */
static void write_fields(X86Code *code, unsigned high, unsigned middle, unsigned low)
{
    x86_data(code, high << 6 | (middle & 7) << 3 | (low & 7), 1);
}

/* Writes the ModR/M byte, and the SIB byte and displacement that it calls for. */
static void write_operands(X86Code *code, unsigned reg, X86Operand operand)
{
    if (operand.kind == X86_NUMBER) {
        write_fields(code, MODE_NO_DISPLACEMENT, reg, RELATIVE);
        buffer_append(&code->numbers, (uint64_t)operand.number, 8);
        buffer_append(&code->numbers, x86_distance(code).end, 8);
        return;
    }
    if (operand.kind == X86_REGISTER) {
        write_fields(code, MODE_REGISTER, reg, operand.base);
        return;
    }
    bool near = fits_byte(operand.number);
    bool has_sib = operand.index != RSP || (operand.base & 7) == SIB_FOLLOWS;
    write_fields(code, near ? MODE_DISPLACEMENT_8 : MODE_DISPLACEMENT_32, reg,
                 has_sib ? SIB_FOLLOWS : operand.base);
    if (has_sib)
        write_fields(code, operand.scale, operand.index, operand.base);
    x86_data(code, (uint64_t)operand.number, near ? 1 : 4);
}

void x86_op(X86Code *code, unsigned opcode, unsigned reg, X86Operand operand)
{
    unsigned extension = (opcode & X86_WIDE ? REX_W : 0) | extension_of(reg, operand);
    if (opcode & (X86_HALF | X86_REPEAT))
        x86_data(code, opcode & X86_HALF ? PREFIX_OPERAND_SIZE : PREFIX_REP, 1);
    if (extension || opcode & X86_BYTE) /* with no prefix, the low byte of RBP would be CH */
        x86_data(code, REX | extension, 1);
    if (opcode & X86_ESCAPE)
        x86_data(code, ESCAPE, 1);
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
    buffer_align(&code->text);
    for (size_t at = 0; at + sizeof(NumberUse) <= code->numbers.size; at += sizeof(NumberUse)) {
        NumberUse use;
        memcpy(&use, code->numbers.bytes + at, sizeof use);
        size_t slot = use.number % REMEMBERED;
        if (!placed[slot].place || placed[slot].number != use.number) {
            placed[slot].number = use.number;
            placed[slot].place = code->text.size;
            x86_data(code, use.number, 8);
        }
        x86_aim(code, use.distance, placed[slot].place);
    }
    code->text.out_of_memory |= code->numbers.out_of_memory;
}

void x86_shift(X86Code *code, unsigned kind, X86Register to, X86Operand from, X86Register count)
{
    enum {
        VEX = 0xC4,
        MAP_0F38 = 2,
        VEX_WIDE = 0x80,
        VEX_66 = 1, /* these three stand for prefixes */
        VEX_F3,
        VEX_F2,
        SHIFT = 0xF7
    };
    unsigned prefix = kind == SHIFT_LEFT ? VEX_66 : kind == SHIFT_SIGNED ? VEX_F3 : VEX_F2;
    x86_data(code, VEX, 1);
    x86_data(code, (~extension_of(to, from) & 7) << 5 | MAP_0F38, 1);
    x86_data(code, VEX_WIDE | (~(unsigned)count & 15) << 3 | prefix, 1);
    x86_data(code, SHIFT, 1);
    write_operands(code, to, from);
}

static void with_register(X86Code *code, unsigned opcode, X86Register reg)
{
    if (reg >= R8)
        x86_data(code, REX | REX_B, 1);
    x86_data(code, opcode | (reg & 7), 1);
}

void x86_push(X86Code *code, X86Register reg)
{
    with_register(code, PUSH, reg);
}

void x86_pop(X86Code *code, X86Register reg)
{
    with_register(code, POP, reg);
}

void x86_arithmetic(X86Code *code, unsigned opcode, X86Operand left, X86Operand right)
{
    if (x86_is_immediate(right)) {
        /* With an immediate they all share an opcode, and bits 5..3 of their own tell them apart.
         */
        bool small = fits_byte(right.number);
        unsigned shared = small ? ARITHMETIC_IMMEDIATE_BYTE : ARITHMETIC_IMMEDIATE;
        x86_op(code, X86_WIDE | shared, opcode >> 3 & 7, left);
        x86_data(code, (uint64_t)right.number, small ? 1 : 4);
    } else if (left.kind == X86_MEMORY) {
        x86_load(code, RCX, right, 8);
        x86_op(code, opcode & ~(unsigned)TO_REGISTER, RCX, left);
    } else {
        x86_op(code, opcode, left.base, right);
    }
}

void x86_load(X86Code *code, X86Register to, X86Operand from, unsigned size)
{
    static const unsigned opcodes[] = {
        [1] = LOAD_BYTE, [2] = LOAD_HALF, [4] = LOAD, [8] = X86_WIDE | LOAD};
    if (from.kind == X86_NUMBER) {
        bool wide = (uint64_t)from.number > UINT32_MAX;
        if (wide || to >= R8)
            x86_data(code, REX | (wide ? REX_W : 0) | (to >= R8 ? REX_B : 0), 1);
        x86_data(code, LOAD_IMMEDIATE | (to & 7), 1);
        x86_data(code, (uint64_t)from.number, wide ? 8 : 4);
    } else if (size < 8 || !x86_is(from, to)) {
        x86_op(code, opcodes[size], to, from);
    }
}

void x86_store(X86Code *code, X86Operand to, X86Operand from, unsigned size)
{
    static const unsigned widths[] = {
        [1] = X86_BYTE, [2] = X86_HALF | NOT_BYTE, [4] = NOT_BYTE, [8] = X86_WIDE | NOT_BYTE};
    unsigned width = widths[size];
    if (x86_is_immediate(from)) {
        x86_op(code, STORE_IMMEDIATE | width, 0, to);
        x86_data(code, (uint64_t)from.number, size < 4 ? size : 4);
        return;
    }
    if (from.kind != X86_REGISTER) {
        x86_load(code, RCX, from, 8);
        from = x86_register(RCX);
    }
    x86_op(code, STORE | width, from.base, to);
}

void x86_shift_by(X86Code *code, unsigned kind, X86Register reg, uint64_t count)
{
    x86_op(code, X86_SHIFT_BY_BYTE, kind, x86_register(reg));
    x86_data(code, count % 64, 1);
}

void x86_test(X86Code *code, X86Operand left, X86Operand right)
{
    if (x86_is_immediate(right)) {
        x86_op(code, X86_UNARY, UNARY_TEST, left);
        x86_data(code, (uint64_t)right.number, 4);
    } else {
        x86_op(code, X86_TEST, left.base, right);
    }
}

void x86_multiply_by(X86Code *code, X86Register to, X86Operand from, X86Operand immediate)
{
    x86_op(code, X86_IMUL_BY_NUMBER, to, from);
    x86_data(code, (uint64_t)immediate.number, 4);
}

void x86_return(X86Code *code)
{
    x86_data(code, RETURN, 1);
}

X86Distance x86_distance(X86Code *code)
{
    x86_data(code, 0, sizeof(uint32_t));
    return (X86Distance){code->text.size};
}

X86Distance x86_jump(X86Code *code, X86Condition condition)
{
    if (condition != ALWAYS)
        x86_data(code, ESCAPE, 1);
    x86_data(code, condition == ALWAYS ? JUMP : JUMP_IF + condition, 1);
    return x86_distance(code);
}

X86Distance x86_load_address(X86Code *code, X86Register to)
{
    x86_data(code, REX | REX_W | extension_of(to, x86_number(0)), 1);
    x86_data(code, X86_LEA, 1);
    write_fields(code, MODE_NO_DISPLACEMENT, to, RELATIVE);
    return x86_distance(code);
}

void x86_aim(X86Code *code, X86Distance distance, size_t target)
{
    uint32_t bytes = (uint32_t)(target - distance.end);
    if (!code->text.out_of_memory)
        memcpy(code->text.bytes + distance.end - sizeof bytes, &bytes, sizeof bytes);
}

void x86_bind(X86Code *code, X86Distance distance)
{
    x86_aim(code, distance, code->text.size);
}
