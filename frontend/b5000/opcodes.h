/* The table of syllables, and how a syllable is looked up in it. */
#ifndef CORELIFT_FRONTEND_B5000_OPCODES_H
#define CORELIFT_FRONTEND_B5000_OPCODES_H

#include "frontend/b5000/state.h"

/* A reader of opcodes.def defines OP. The four kinds of row differ in how they are decoded. A
 * PART_OP takes part of the codes of another row, and word_op() or character_op() tells the two
 * apart. */
#define CALL_OP OP
#define WORD_OP OP
#define CHAR_OP OP
#define PART_OP OP

typedef enum {
    OP_UNDEFINED,
#define OP(name, ...) OP_##name,
#include "frontend/b5000/opcodes.def"
#undef OP
    OP_COUNT
} Op;

typedef enum {
    FORM_PLAIN,
    FORM_LITERAL, /* ten bits */
    FORM_CALL,    /* a relative address */
    FORM_ADDRESS, /* plain, with an address on the stack */
    FORM_FORWARD, /* plain, with a distance on the stack */
    FORM_BACK,
    FORM_DELETE, /* plain, with four codes */
    FORM_FIELD,  /* a length and a variant */
    FORM_DIAL,   /* a character and a bit, not both 0 */
    FORM_COUNT,  /* six bits, as are the rest */
    FORM_CELL,   /* words below F */
    FORM_CHARACTER,
    FORM_JUMP,
    FORM_JUMP_BACK,
    FORM_STRING /* the characters follow */
} Form;

/* The flags of a row of opcodes.def. */
enum {
    IN_STREAM = 1 << 0,      /* it belongs to character mode, as every CHAR_OP does */
    STORES_INTEGER = 1 << 1, /* a store that rounds B to an integer */
    MAY_ROUND = 1 << 2,      /* one that does so if the word in A has its integer bit */
    KEEPS_B = 1 << 3,        /* a store or a field test that leaves B on the stack */
    DOUBLE_LENGTH = 1 << 4   /* each operand is two words */
};

typedef struct {
    uint16_t code;
    uint8_t form, cycles, cycles_each, flags;
    const char *manual; /* NULL if the B 5000 lacks it */
} OpInfo;

extern const OpInfo b5000_ops[OP_COUNT];
extern const char *const b5000_op_names[OP_COUNT];
extern const uint8_t b5000_word_ops[1024], b5000_character_ops[64];
/* Each character's place in the collating sequence. */
extern const uint8_t b5000_collation[64];

#define OPERATOR_INDEX(syllable) (((syllable)&074) << 4 | (syllable) >> 6)

static inline bool has_flag(Op op, unsigned flags)
{
    return b5000_ops[op].flags & flags;
}

static inline Op word_op(unsigned syllable)
{
    static const uint8_t field_tests[4] = {OP_CFN, OP_CBN, OP_CFD, OP_CBD};
    if (syllable & 2)
        return syllable & 1 ? OP_DESC : OP_OPDC;
    if (!(syllable & 1))
        return OP_LITC;
    Op op = b5000_word_ops[OPERATOR_INDEX(syllable)];
    return op == OP_CFN ? field_tests[syllable >> 6 & 3] : op;
}

static inline Op character_op(unsigned syllable)
{
    Op op = b5000_character_ops[syllable & 077];
    if (op == OP_EXC && syllable & 0100)
        return OP_CMX;
    if (op != OP_UNDEFINED || (syllable & 077) != 011)
        return op;
    op = word_op(syllable);
    return op == OP_ZP1 || op == OP_SFI || op == OP_SFT ? op : OP_UNDEFINED;
}

/* A literal or a call has ten bits of argument above its code, and an operator has six. */
static inline unsigned code_bits(Op op)
{
    return op == OP_LITC || op == OP_OPDC || op == OP_DESC ? 2 : 6;
}

static inline unsigned syllable_of(Op op, unsigned argument)
{
    return b5000_ops[op].code | argument << code_bits(op);
}

/* What an operation's handler is given: the syllable without its code. */
static inline unsigned argument_of(Op op, unsigned syllable)
{
    return syllable >> code_bits(op);
}

/* The ten bits of a relative address. At program level all ten count from R, but in a subroutine
 * the first of them choose the base (manual, section 5):
 *
 *   0 nnnnnnnnn  R + n      10 nnnnnnnn  F + n      110 nnnnnnn  C + n      111 nnnnnnn  F - n
 *
 * Each mode's value is its address with an offset of zero. */
typedef enum {
    R_PLUS = 0,
    F_PLUS = 01000,
    C_PLUS = 01400,
    F_MINUS = 01600
} RelativeMode;

enum {
    RELATIVE_MASK = 01777
};

static inline RelativeMode relative_mode(unsigned address, bool in_subroutine)
{
    if (!in_subroutine || address < F_PLUS)
        return R_PLUS;
    return address < C_PLUS ? F_PLUS : address < F_MINUS ? C_PLUS : F_MINUS;
}

/* Whether a comparison or test holds, given the sign of its first operand less its second. */
static inline bool relation_holds(Op op, int order)
{
    switch (op) {
    case OP_GEQ:
    case OP_TEG:
    case OP_CEG:
        return order >= 0;
    case OP_GTR:
    case OP_TGR:
    case OP_CGR:
        return order > 0;
    case OP_LEQ:
    case OP_TEL:
    case OP_CEL:
        return order <= 0;
    case OP_LSS:
    case OP_TLS:
    case OP_CLS:
        return order < 0;
    case OP_EQL:
    case OP_TEQ:
    case OP_CEQ:
        return order == 0;
    default:
        return order != 0;
    }
}

/* Whether a source character passes TEQ, TAN or one of their kind. */
bool b5000_character_passes(Op op, unsigned character, unsigned given);

/* What a branch's code says about it. */
static inline bool branch_is_conditional(Op op)
{
    return !(b5000_ops[op].code & 04000);
}

static inline bool branch_counts_words(Op op)
{
    return b5000_ops[op].code & 02000;
}

#endif
