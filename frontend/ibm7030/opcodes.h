/* Instruction formats, and which operation a half-word or two stands for. */
#ifndef CORELIFT_FRONTEND_IBM7030_OPCODES_H
#define CORELIFT_FRONTEND_IBM7030_OPCODES_H

#include "frontend/ibm7030/word.h"

typedef enum {
    OP_INVALID,
#define OP(name, mnemonic, class, code, time, flags) OP_##name,
#include "frontend/ibm7030/opcodes.def"
#undef OP
    OP_COUNT
} Op;

typedef enum {
    CLASS_NONE,
    CLASS_DIRECT,
    CLASS_IMMEDIATE,
    CLASS_BRANCH,
    CLASS_COUNT,
    CLASS_INDICATOR,
    CLASS_OTHER,
    CLASS_FLOAT,
    CLASS_FIELD, /* This and those below are a full word long. */
    CLASS_CONNECT,
    CLASS_TRANSMIT,
    CLASS_IO,
    CLASS_BIT,
    CLASS_LINK,
    CLASSES
} Class;

/* A set of classes has a bit for each. */
#define CLASS_SET(name) (1U << CLASS_##name)

/* The flags of opcodes.def. */
enum {
    NEGATES_VALUE = 1 << 0,  /* Its immediate operand is a negative index value. */
    COMPARES_FIELD = 1 << 1, /* It ignores the accumulator's sign, and its bits beyond the field. */
    STORES_FIELD = 1 << 2,   /* Its result replaces the field in storage. */
    STORES_REAL = 1 << 3,    /* It stores the accumulator without reading the word first. */
    SINGLE = 1 << 4          /* It uses only the first 48 bits of the accumulator's fraction. */
};

typedef struct {
    const char *mnemonic;
    uint8_t class, code, time;
} Operation;

extern const Operation ibm7030_operations[OP_COUNT];
extern const uint8_t ibm7030_ops[CLASSES][32]; /* by code */

/* Bits of a half-word. In the second half of an instruction, the manual's numbers are 32 more.
 *
 *                0........17 18  19 20 21 22  23 24 25 26 27  28 29 30 31
 *   direct index [ address     ] [    J    ] [    op    ] 1  [    I    ]
 *   immediate    [ operand     ] [    J    ]  1  0  0  0  0  [    op   ]
 *   branch       [ address     ] [  op  ] 0   0  0  0  0  0  [    I    ]
 *   other        [ address     ] [  op  ] 1   0  0  0  0  0  [    I    ]
 *   count        [ address     ] [    J    ] [adv] 1  0  0   1  R  Z  K
 *   indicator    [ address     ] [   indicator   ] 1  0  0   0  Z  on K
 *   floating     [ address ] U    A  N [     op     ] 1  0   [    I    ]
 *   full length  [ address                     ] 1  0  0  0  [    I    ]
 *    field       [P|len|BS|offset] U  N  D [     op     ] 1  [    I    ]
 *    connective  [P|len|BS|offset] [function] [op ] 1  1  1  [    I    ]
 *    transmit    [ address     ] [    J    ]  B  I  S  1  0  [    I    ]
 *    I/O         [ address     ] [   op    ]  1  0  0  0  0  [    I    ]
 *    bit         [ address     ]  1  1  1  0  0  0  0  0  0   N  Z  on K */
#define HALF(first, count) BITS(32 + (first), count)

#define HALF_ADDRESS      HALF(0, 24)
#define HALF_I            HALF(28, 4)
#define HALF_K            HALF(31, 1)
#define HALF_J            HALF(19, 4)
#define DIRECT_OP         HALF(23, 4)
#define IMMEDIATE_OP      HALF(28, 4)
#define BRANCH_OP         HALF(19, 3)
#define BRANCH_INDICATOR  HALF(19, 6)
#define BRANCH_ADVANCE    HALF(23, 2)
#define BRANCH_INVERT     HALF(28, 1)
#define BRANCH_RESET      HALF(29, 1) /* CB: refill */
#define BRANCH_IF         HALF(30, 1)
#define FLOAT_UNNORMAL    HALF(18, 1)
#define FLOAT_OP          HALF(21, 5)
#define MODIFY_ABSOLUTE   HALF(19, 1) /* VFL: unsigned */
#define MODIFY_NEGATE     HALF(20, 1)
#define FIELD_MODE        HALF(0, 3)
#define FIELD_LENGTH      HALF(3, 6)
#define FIELD_BYTE        HALF(9, 3)
#define FIELD_OFFSET      HALF(12, 7)
#define FIELD_SHAPE       HALF(3, 16)
#define FIELD_DECIMAL     HALF(21, 1)
#define FIELD_OP          HALF(22, 5)
#define CONNECT_FUNCTION  HALF(19, 4)
#define CONNECT_OP        HALF(23, 2)
#define TRANSMIT_BACKWARD HALF(23, 1)
#define TRANSMIT_COUNTED  HALF(24, 1)
#define TRANSMIT_OP       HALF(25, 1)
#define IO_OP             HALF(19, 4)
#define IO_QUIET          HALF(20, 1) /* SEOP */

/* The P field of a VFL instruction. Its low two bits are also those of V+I, V+IC and V+ICR. */
enum {
    MODE_DIRECT,
    MODE_ADVANCE,
    MODE_COUNT,
    MODE_REFILL,
    MODE_IMMEDIATE /* with any of the three above, it means subtract */
};

/* The bits that mark each class, in its only or second half; and those of a first half. */
enum {
    MARK_DIRECT = 0x10,
    MARK_FLOAT = 0x20,
    MARK_INDICATOR = 0x40,
    MARK_COUNT = 0x48,
    MARK_LONG = 0x80,
    MARK_IMMEDIATE = 0x100,
    MARK_OTHER = 0x200,
    MARK_FIELD = 0x10,
    MARK_CONNECT = 0x70,
    MARK_TRANSMIT = 0x20,
    MARK_IO = 0x100,
    MARK_BIT = 0x1C00
};

static inline Class class_of(Op op)
{
    return ibm7030_operations[op].class;
}

static inline bool is_in(Op op, unsigned classes)
{
    return classes >> class_of(op) & 1;
}

static inline bool has_flag(Op op, unsigned flag)
{
    static const uint8_t table[OP_COUNT] = {
#define OP(name, mnemonic, class, code, time, flags) [OP_##name] = (flags),
#include "frontend/ibm7030/opcodes.def"
#undef OP
    };
    return table[op] & flag;
}

/* The branches that are half a word long, and so may follow SIC. NOP is one that is never taken. */
static inline bool is_short_branch(Op op)
{
    return is_in(op, CLASS_SET(BRANCH) | CLASS_SET(COUNT) | CLASS_SET(INDICATOR));
}

static inline bool is_conditional(Op op)
{
    return op == OP_CB || op == OP_BI || op == OP_BB;
}

/* A conditional branch has room for only one bit with which to name an index register. */
static inline Field branch_index(Op op)
{
    return is_conditional(op) ? HALF_K : HALF_I;
}

/* For V+, V+C, V+CR and their immediate forms, the low two bits of the code are a mode. */
static inline unsigned advance_mode(Op op)
{
    return ibm7030_operations[op].code % (unsigned)MODE_IMMEDIATE;
}

static inline bool is_connective(Op op)
{
    return class_of(op) == CLASS_CONNECT;
}

static inline bool is_long(uint32_t first)
{
    return (first & 0xF0) == MARK_LONG;
}

static inline Class short_class(uint32_t half)
{
    if (half & MARK_DIRECT)
        return CLASS_DIRECT;
    if (half & MARK_FLOAT)
        return CLASS_FLOAT;
    if (half & MARK_INDICATOR)
        return (half & MARK_COUNT) == MARK_COUNT ? CLASS_COUNT : CLASS_INDICATOR;
    if (half & MARK_LONG)
        return CLASS_NONE;
    return half & MARK_IMMEDIATE ? CLASS_IMMEDIATE : half & MARK_OTHER ? CLASS_OTHER : CLASS_BRANCH;
}

static inline Op short_op(uint32_t half)
{
    Class class = short_class(half);
    if (class == CLASS_COUNT || class == CLASS_INDICATOR)
        return class == CLASS_COUNT ? OP_CB : OP_BI;
    return ibm7030_ops[class][class == CLASS_DIRECT      ? get(half, DIRECT_OP)
                              : class == CLASS_FLOAT     ? get(half, FLOAT_OP)
                              : class == CLASS_IMMEDIATE ? get(half, IMMEDIATE_OP)
                                                         : get(half, BRANCH_OP)];
}

static inline Op long_op(uint32_t second)
{
    if ((second & MARK_CONNECT) == MARK_CONNECT)
        return ibm7030_ops[CLASS_CONNECT][get(second, CONNECT_OP)];
    if (second & MARK_FIELD)
        return ibm7030_ops[CLASS_FIELD][get(second, FIELD_OP)];
    if (second & MARK_TRANSMIT)
        return get(second, TRANSMIT_OP) ? OP_SWAP : OP_T;
    if ((second & 0x1F0) == MARK_IO) {
        Op op = ibm7030_ops[CLASS_IO][get(with(second, IO_QUIET, 0), IO_OP)];
        return op == OP_CCW && get(second, IO_QUIET) ? OP_INVALID : op;
    }
    if ((second & 0x1FF0) == MARK_BIT)
        return OP_BB;
    return is_short_branch(short_op(second)) ? OP_SIC : OP_INVALID;
}

static inline Op op_of(uint32_t first, uint32_t second)
{
    return is_long(first) ? long_op(second) : short_op(first);
}

/* How many bits of a half-word are its address, when it is taken for the start of an instruction.
 */
static inline unsigned address_bits(uint32_t half)
{
    return is_long(half) ? 24 : short_class(half) == CLASS_FLOAT ? 18 : 19;
}

/* The address of so many bits, as a bit address. */
static inline uint32_t address_of(uint32_t half, unsigned bits)
{
    return half >> (32 - bits) << (24 - bits);
}

static inline uint32_t half_of(uint64_t word, uint32_t half_address)
{
    return (uint32_t)(word >> (~half_address & 1) * 32);
}

/* What CB adds to its index value. */
static inline uint32_t advance_of(uint32_t half)
{
    static const uint32_t advances[] = {0, 32, 64, VALUE_SIGN | 64};
    return advances[get(half, BRANCH_ADVANCE)];
}

/* A VFL or connective instruction's description of its field (RM, "Field Definition"). */
typedef struct {
    unsigned length, byte, offset;
    unsigned sign_bits; /* 0 if it is unsigned */
    unsigned bits;      /* the rest of the length */
    unsigned width;     /* what those take up in the accumulator */
    bool decimal, negate;
} Shape;

static inline Shape shape_of(Op op, uint32_t second)
{
    Shape shape = {.length = (get32(second, FIELD_LENGTH) - 1) % 64 + 1,
                   .byte = (get32(second, FIELD_BYTE) - 1) % 8 + 1,
                   .offset = get32(second, FIELD_OFFSET)};
    if (is_connective(op)) {
        shape.bits = shape.width = shape.length;
        if (shape.byte < 8)
            shape.width = shape.length / shape.byte * 8 + shape.length % shape.byte;
        return shape;
    }
    if (!get(second, MODIFY_ABSOLUTE))
        shape.sign_bits = shape.byte < shape.length ? shape.byte : shape.length;
    shape.bits = shape.width = shape.length - shape.sign_bits;
    shape.negate = get(second, MODIFY_NEGATE);
    shape.decimal = get(second, FIELD_DECIMAL);
    if (shape.decimal)
        shape.width = (shape.bits + shape.byte - 1) / shape.byte * 4;
    /* Whichever side of a conversion is decimal, CV's and DCV's offset is that side's. */
    if (op == OP_CV || op == OP_DCV || shape.decimal != (op == OP_LCV))
        shape.offset &= ~3U;
    return shape;
}

/* A sign byte is S, ST, STU or STUV, with zone bits in front if it has more than four bits. This
 * many bits of STUV are missing from its right. */
static inline unsigned missing_flags(Shape shape)
{
    return shape.byte < 4 ? 4 - shape.byte : 0;
}

static inline bool stores_field(Op op)
{
    return has_flag(op, STORES_FIELD);
}

static inline bool stores_real(Op op)
{
    return has_flag(op, STORES_REAL);
}

static inline bool is_single(Op op)
{
    return has_flag(op, SINGLE);
}

/* The mnemonic of a VFL or floating operation. `modifier` is "A", "I" or "". */
void ibm7030_spell(char *text, size_t size, Op op, bool negate, const char *modifier);

#endif
