#include "backend/x86_64/x86.h"

enum {
    PREFIX_OPERAND_SIZE = 0x66,
    PREFIX_REPNE = 0xF2,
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
    ARITHMETIC_ON_BYTE = 0x80,
    ARITHMETIC_IMMEDIATE = 0x81,
    ARITHMETIC_IMMEDIATE_BYTE = 0x83,
    STORE = 0x88,
    STORE_IMMEDIATE = 0xC6,
    LOAD = 0x8B,
    LOAD_BYTE = X86_BYTE | X86_ESCAPE | 0xB6,
    LOAD_HALF = X86_ESCAPE | 0xB7,
    LOAD_VECTOR = X86_REPEAT | X86_ESCAPE | 0x7E, /* these two are MOVQ */
    STORE_VECTOR = X86_HALF | X86_ESCAPE | 0xD6,
    XMM0 = 0,
    TEST_BYTE = 0xF6,
    RETURN = 0xC3,
    SHORT_JUMP = 0xEB,
    SHORT_JUMP_IF = 0x70, /* plus a condition */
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

/* The bytes of an instruction that come before its displacement, gathered to be written at once. */
typedef struct {
    uint64_t bytes;
    unsigned size;
} Head;

static inline void add_byte(Head *head, unsigned byte)
{
    head->bytes |= (uint64_t)(uint8_t)byte << 8 * head->size++;
}

static bool fits_byte(int64_t number)
{
    return number >= INT8_MIN && number <= INT8_MAX;
}

/* The fourth bits of the three register numbers, as a REX prefix has them. */
static unsigned extension_of(unsigned reg, X86Operand operand)
{
    return reg >> 3 << 2 | (unsigned)operand.index >> 3 << 1 | (unsigned)operand.base >> 3;
}

/* The ModR/M byte and the SIB byte have the same shape:
 *   7..6     5..3      2..0
 *  [mode ] [register] [base]
 *  [scale] [ index  ] [base] */
static inline void add_fields(Head *head, unsigned high, unsigned middle, unsigned low)
{
    add_byte(head, high << 6 | (middle & 7) << 3 | (low & 7));
}

/* Writes the head, the ModR/M byte, and the SIB byte and displacement that it calls for. */
static inline void write_operands(X86Code *code, Head head, unsigned reg, X86Operand operand)
{
    if (operand.kind == X86_REGISTER) {
        add_fields(&head, MODE_REGISTER, reg, operand.base);
        x86_data(code, head.bytes, head.size);
        return;
    }
    if (operand.kind == X86_NUMBER) {
        add_fields(&head, MODE_NO_DISPLACEMENT, reg, RELATIVE);
        x86_data(code, head.bytes, head.size);
        buffer_append(&code->numbers, (uint64_t)operand.number, 8);
        buffer_append(&code->numbers, x86_distance(code).end, 8);
        return;
    }
    static const unsigned sizes[] = {[MODE_DISPLACEMENT_8] = 1, [MODE_DISPLACEMENT_32] = 4};
    unsigned mode = fits_byte(operand.number) ? MODE_DISPLACEMENT_8 : MODE_DISPLACEMENT_32;
    if (!operand.number && (operand.base & 7) != RELATIVE)
        mode = MODE_NO_DISPLACEMENT;
    bool has_sib = operand.index != RSP || (operand.base & 7) == SIB_FOLLOWS;
    add_fields(&head, mode, reg, has_sib ? SIB_FOLLOWS : operand.base);
    if (has_sib)
        add_fields(&head, operand.scale, operand.index, operand.base);
    x86_data(code, head.bytes, head.size);
    x86_data(code, (uint64_t)operand.number, sizes[mode]);
}

void x86_op(X86Code *code, unsigned opcode, unsigned reg, X86Operand operand)
{
    if (operand.kind == X86_NUMBER)
        operand = x86_near(code, operand);
    unsigned extension = (opcode & X86_WIDE ? REX_W : 0) | extension_of(reg, operand);
    Head head = {0};
    if (opcode & (X86_HALF | X86_REPEAT | X86_DOUBLE))
        add_byte(&head, opcode & X86_HALF     ? PREFIX_OPERAND_SIZE
                        : opcode & X86_REPEAT ? PREFIX_REP
                                              : PREFIX_REPNE);
    /* With no prefix, the low byte of RBP would be CH. */
    if (extension || (opcode & X86_BYTE && (reg == RBP || x86_is(operand, RBP))))
        add_byte(&head, REX | extension);
    if (opcode & X86_ESCAPE)
        add_byte(&head, ESCAPE);
    add_byte(&head, opcode);
    write_operands(code, head, reg, operand);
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
    Head head = {0};
    add_byte(&head, VEX);
    add_byte(&head, (~extension_of(to, from) & 7) << 5 | MAP_0F38);
    add_byte(&head, VEX_WIDE | (~(unsigned)count & 15) << 3 | prefix);
    add_byte(&head, SHIFT);
    write_operands(code, head, to, from);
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

/* With an immediate they all share an opcode, and bits 5..3 of their own tell them apart. */
static void with_immediate(X86Code *code, unsigned opcode, X86Operand left, int64_t right)
{
    bool small = fits_byte(right);
    unsigned shared = small ? ARITHMETIC_IMMEDIATE_BYTE : ARITHMETIC_IMMEDIATE;
    x86_op(code, (opcode & (X86_WIDE | X86_HALF)) | shared, opcode >> 3 & 7, left);
    x86_data(code, (uint64_t)right, small ? 1 : opcode & X86_HALF ? 2 : 4);
}

void x86_arithmetic(X86Code *code, unsigned opcode, X86Operand left, X86Operand right)
{
    bool is_narrow = left.kind == X86_REGISTER && right.kind == X86_NUMBER &&
                     (uint64_t)right.number <= UINT32_MAX;
    if (is_narrow && opcode == X86_CMP && !right.number) {
        x86_op(code, X86_TEST, left.base, left);
    } else if (is_narrow && opcode == X86_AND) { /* A result of 32 bits is filled with zeros. */
        with_immediate(code, opcode & ~(unsigned)X86_WIDE, left, right.number);
    } else if (x86_is_immediate(right)) {
        with_immediate(code, opcode, left, right.number);
    } else if (left.kind == X86_MEMORY) {
        x86_load(code, RAX, right, 8);
        x86_op(code, opcode & ~(unsigned)TO_REGISTER, RAX, left);
    } else {
        x86_op(code, opcode, left.base, right);
    }
}

void x86_compare_memory(X86Code *code, X86Operand left, int64_t right, unsigned size)
{
    static const unsigned widths[] = {[2] = X86_HALF, [8] = X86_WIDE};
    if (size > 1) {
        with_immediate(code, (uint8_t)X86_CMP | widths[size], left, right);
    } else {
        x86_op(code, ARITHMETIC_ON_BYTE, X86_CMP >> 3 & 7, left);
        x86_data(code, (uint64_t)right, 1);
    }
}

void x86_clear(X86Code *code, X86Register reg)
{
    x86_op(code, (uint8_t)X86_XOR, reg, x86_register(reg));
}

void x86_load(X86Code *code, X86Register to, X86Operand from, unsigned size)
{
    static const unsigned opcodes[] = {
        [1] = LOAD_BYTE, [2] = LOAD_HALF, [4] = LOAD, [8] = X86_LOAD};
    bool wide = (uint64_t)from.number > UINT32_MAX;
    if (x86_is_immediate(from) && from.number < 0) {
        x86_op(code, X86_WIDE | STORE_IMMEDIATE | NOT_BYTE, 0, x86_register(to));
        x86_data(code, (uint64_t)from.number, 4);
        return;
    }
    if (from.kind == X86_NUMBER && wide)
        from = x86_near(code, from);
    if (from.kind == X86_NUMBER) {
        Head head = {0};
        if (wide || to >= R8)
            add_byte(&head, REX | (wide ? REX_W : 0) | (to >= R8 ? REX_B : 0));
        add_byte(&head, LOAD_IMMEDIATE | (to & 7));
        x86_data(code, head.bytes, head.size);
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
    if (from.kind != X86_REGISTER && to.index == RAX) { /* Only whole words have an index. */
        x86_op(code, LOAD_VECTOR, XMM0, from);
        x86_op(code, STORE_VECTOR, XMM0, to);
        return;
    }
    if (from.kind != X86_REGISTER) {
        x86_load(code, RAX, from, 8);
        from = x86_register(RAX);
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
    if (right.kind == X86_NUMBER && (uint64_t)right.number <= UINT8_MAX) {
        x86_op(code, X86_BYTE | TEST_BYTE, UNARY_TEST, left);
        x86_data(code, (uint64_t)right.number, 1);
    } else if (x86_is_immediate(right)) {
        x86_op(code, right.number < 0 ? X86_UNARY : (uint8_t)X86_UNARY, UNARY_TEST, left);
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

bool x86_jump_back(X86Code *code, X86Condition condition, size_t target)
{
    int64_t distance = (int64_t)target - (int64_t)(code->text.size + 2);
    if (!fits_byte(distance))
        return false;
    x86_data(code, condition == ALWAYS ? SHORT_JUMP : SHORT_JUMP_IF + condition, 1);
    x86_data(code, (uint64_t)distance, 1);
    return true;
}

X86Distance x86_load_address(X86Code *code, X86Register to)
{
    Head head = {0};
    add_byte(&head, REX | REX_W | extension_of(to, x86_number(0)));
    add_byte(&head, X86_LEA);
    add_fields(&head, MODE_NO_DISPLACEMENT, to, RELATIVE);
    x86_data(code, head.bytes, head.size);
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
