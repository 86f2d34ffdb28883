/* Encodes the few x86-64 instructions that the direct compiler uses (Intel 64 and IA-32
 * Architectures Software Developer's Manual, volume 2, chapter 2). */
#ifndef CORELIFT_BACKEND_X86_64_X86_H
#define CORELIFT_BACKEND_X86_64_X86_H

#include "backend/code/buffer.h"
#include "backend/region.h"

typedef enum {
    RAX,
    RCX,
    RDX,
    RBX,
    RSP, /* as an index, it means none */
    RBP,
    RSI,
    RDI,
    R8,
    R9,
    R10,
    R11,
    R12,
    R13,
    R14,
    R15,
    X86_REGISTER_COUNT
} X86Register;

/* A condition's opposite differs in its lowest bit. */
typedef enum {
    IF_BELOW = 2,
    IF_AT_LEAST,
    IF_EQUAL,
    IF_UNEQUAL,
    IF_AT_MOST,
    IF_ABOVE,
    IF_NEGATIVE,
    IF_LESS = 12,
    IF_NOT_GREATER = 14,
    ALWAYS = 16
} X86Condition;

/* An opcode is one byte, with flags above it for its prefixes. */
enum {
    X86_ESCAPE = 0x100,  /* it is in the two-byte map */
    X86_WIDE = 0x200,    /* its operands have 64 bits */
    X86_HALF = 0x400,    /* they have 16 */
    X86_REPEAT = 0x800,  /* it needs the prefix REP */
    X86_BYTE = 0x1000,   /* its register operand has 8 bits */
    X86_DOUBLE = 0x2000, /* it needs the prefix REPNE, as arithmetic on one double does */
    /* These take a register, and a register or memory. */
    X86_ADD = X86_WIDE | 0x03,
    X86_OR = X86_WIDE | 0x0B,
    X86_AND = X86_WIDE | 0x23,
    X86_SUB = X86_WIDE | 0x2B,
    X86_XOR = X86_WIDE | 0x33,
    X86_CMP = X86_WIDE | 0x3B,
    X86_LOAD_SIGNED = X86_WIDE | 0x63,
    X86_TEST = X86_WIDE | 0x85,
    X86_IMUL_BY_NUMBER = X86_WIDE | 0x69, /* four bytes follow */
    X86_EXCHANGE = X86_WIDE | 0x87,
    X86_LOAD = X86_WIDE | 0x8B,
    X86_LEA = X86_WIDE | 0x8D,
    X86_CMOV = X86_WIDE | X86_ESCAPE | 0x40, /* plus a condition */
    X86_SET = X86_ESCAPE | 0x90,             /* likewise */
    X86_IMUL = X86_WIDE | X86_ESCAPE | 0xAF,
    X86_LZCNT = X86_REPEAT | X86_WIDE | X86_ESCAPE | 0xBD,
    X86_POPCNT = X86_REPEAT | X86_WIDE | X86_ESCAPE | 0xB8,
    /* These take an XMM register, and then a general one. */
    X86_TO_XMM = X86_HALF | X86_WIDE | X86_ESCAPE | 0x6E, /* or memory; both are MOVQ */
    X86_FROM_XMM = X86_HALF | X86_WIDE | X86_ESCAPE | 0x7E,
    /* These take two XMM registers. */
    X86_MOVAPS = X86_ESCAPE | 0x28,
    X86_ANDPD = X86_HALF | X86_ESCAPE | 0x54,
    X86_SQRTSD = X86_DOUBLE | X86_ESCAPE | 0x51,
    X86_ADDSD = X86_DOUBLE | X86_ESCAPE | 0x58,
    X86_MULSD = X86_DOUBLE | X86_ESCAPE | 0x59,
    X86_DIVSD = X86_DOUBLE | X86_ESCAPE | 0x5E,
    /* These take one of the numbers below in place of the register. */
    X86_SHIFT_BY_BYTE = X86_WIDE | 0xC1,
    X86_UNARY = X86_WIDE | 0xF7,
    X86_TRANSFER = 0xFF,
    SHIFT_LEFT = 4,
    SHIFT_RIGHT = 5,
    SHIFT_SIGNED = 7,
    UNARY_TEST = 0, /* four bytes follow */
    UNARY_MUL = 4,
    UNARY_DIV = 6,
    TRANSFER_CALL = 2,
    TRANSFER_JUMP = 4
};

typedef enum {
    X86_NUMBER,
    X86_REGISTER,
    X86_MEMORY
} X86Kind;

/* It is kept to two words, so that it is passed in registers. */
typedef struct {
    X86Kind kind : 8;
    X86Register base : 8, index : 8;
    unsigned scale : 8; /* the index is shifted so many places */
    int64_t number;     /* or the displacement */
} X86Operand;

enum {
    X86_CANDIDATES = 64
};

/* A number that may earn a place among the near numbers. */
typedef struct {
    uint64_t number;
    unsigned uses;
} X86Candidate;

typedef struct {
    CodeBuffer text;
    CodeBuffer numbers;     /* the uses of numbers that will lie after the text */
    uint64_t *near_numbers; /* see RegionPlan; RDI must be the base wherever a number is used */
    X86Candidate candidates[X86_CANDIDATES];
} X86Code;

static inline X86Operand x86_number(uint64_t number)
{
    return (X86Operand){.kind = X86_NUMBER, .number = (int64_t)number};
}

static inline X86Operand x86_register(X86Register reg)
{
    return (X86Operand){.kind = X86_REGISTER, .base = reg};
}

static inline X86Operand x86_memory(X86Register base, size_t displacement)
{
    return (X86Operand){X86_MEMORY, base, RSP, 0, (int64_t)displacement};
}

/* The memory at base + (index << scale) + displacement. */
static inline X86Operand x86_indexed(X86Register base, X86Register index, unsigned scale,
                                     int64_t displacement)
{
    return (X86Operand){X86_MEMORY, base, index, (uint8_t)scale, displacement};
}

static inline bool x86_is(X86Operand operand, X86Register reg)
{
    return operand.kind == X86_REGISTER && operand.base == reg;
}

/* Whether it is a number that four bytes of an instruction can hold. */
static inline bool x86_is_immediate(X86Operand operand)
{
    return operand.kind == X86_NUMBER && operand.number >= INT32_MIN && operand.number <= INT32_MAX;
}

static inline X86Condition x86_opposite(X86Condition condition)
{
    return condition ^ 1;
}

/* Appends the lowest `size` bytes of the value to the text. */
static inline void x86_data(X86Code *code, uint64_t value, unsigned size)
{
    buffer_append(&code->text, value, size);
}

/* An operand that is a number is read from memory, and then nothing may follow in the instruction.
 * x86_place_numbers() puts all such numbers that are not near at the end of the text. */
void x86_op(X86Code *code, unsigned opcode, unsigned reg, X86Operand operand);
void x86_place_numbers(X86Code *code);
/* Returns the near word that holds a number, or else the number. */
X86Operand x86_near(X86Code *code, X86Operand operand);
/* Writes SHLX, SHRX or SARX, as `kind` says. They leave the flags alone. */
void x86_shift(X86Code *code, unsigned kind, X86Register to, X86Operand from, X86Register count);
void x86_push(X86Code *code, X86Register reg);
void x86_pop(X86Code *code, X86Register reg);
/* Writes ADD, OR, AND, SUB, XOR or CMP. If the left is memory, the right may pass through RAX. */
void x86_arithmetic(X86Code *code, unsigned opcode, X86Operand left, X86Operand right);
/* Compares so many bytes of memory with a number that is below half of what they can hold. */
void x86_compare_memory(X86Code *code, X86Operand left, int64_t right, unsigned size);
/* Zeroes a register, and changes the flags. */
void x86_clear(X86Code *code, X86Register reg);
/* Neither changes the flags. A load fills with zeros. A store may pass through RAX, unless that is
 * its index. */
void x86_load(X86Code *code, X86Register to, X86Operand from, unsigned size);
void x86_store(X86Code *code, X86Operand to, X86Operand from, unsigned size);
/* The count of a shift is taken modulo 64. */
void x86_shift_by(X86Code *code, unsigned kind, X86Register reg, uint64_t count);
/* Only with an immediate on the right may the left be memory. */
void x86_test(X86Code *code, X86Operand left, X86Operand right);
void x86_multiply_by(X86Code *code, X86Register to, X86Operand from, X86Operand immediate);
void x86_return(X86Code *code);

/* Four bytes of the text that will hold a distance, counted from their own end. */
typedef struct {
    size_t end;
} X86Distance;

X86Distance x86_jump(X86Code *code, X86Condition condition);
/* Writes a jump of two bytes to an earlier offset. Returns false if that would not reach. */
bool x86_jump_back(X86Code *code, X86Condition condition, size_t target);
/* Loads the address of a place in the text. */
X86Distance x86_load_address(X86Code *code, X86Register to);
/* Appends a distance that is part of no instruction, as for a jump table. */
X86Distance x86_distance(X86Code *code);
/* Makes a distance lead to an offset in the text. */
void x86_aim(X86Code *code, X86Distance distance, size_t target);
/* Makes a distance lead to the next instruction that is written. */
void x86_bind(X86Code *code, X86Distance distance);

#endif
