/* The table of syllables, and how a syllable is looked up in it. */
#ifndef CORELIFT_FRONTEND_B5000_OPCODES_H
#define CORELIFT_FRONTEND_B5000_OPCODES_H

#include "frontend/b5000/state.h"

/* A reader of opcodes.def defines OP. The four kinds of row differ only to the decoder: NEXT_OP is
 * a variant of the row above. */
#define CALL_OP OP
#define WORD_OP OP
#define CHAR_OP OP
#define NEXT_OP OP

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

typedef struct {
    uint16_t code;
    uint8_t form, cycles, cycles_each;
    const char *manual; /* NULL if the B 5000 lacks it */
} OpInfo;

extern const OpInfo b5000_ops[OP_COUNT];
extern const char *const b5000_op_names[OP_COUNT];
extern const uint8_t b5000_word_ops[1024], b5000_character_ops[64];
/* Each character's place in the collating sequence. */
extern const uint8_t b5000_collation[64];

#define OPERATOR_INDEX(syllable) (((syllable)&074) << 4 | (syllable) >> 6)

static inline Op word_op(unsigned syllable)
{
    if ((syllable & 3) != 1)
        return syllable & 2 ? OP_OPDC + (syllable & 1) : OP_LITC;
    Op op = b5000_word_ops[OPERATOR_INDEX(syllable)];
    return op == OP_CFN ? op + (syllable >> 6 & 3) : op;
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

/* What an operation's handler is given: the syllable without its code. */
static inline unsigned argument_of(Op op, unsigned syllable)
{
    return op >= OP_LITC && op <= OP_DESC ? syllable >> 2 : syllable >> 6;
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
