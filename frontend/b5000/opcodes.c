#include "frontend/b5000/opcodes.h"

#define NEW NULL

const OpInfo b5000_ops[OP_COUNT] = {
    [OP_UNDEFINED] = {0, FORM_PLAIN, 1, 0, 0, NULL},
#define OP(name, code, form, family, cycles, each, manual, flags)                                  \
    {code, FORM_##form, cycles, each, flags, manual},
#undef CHAR_OP
#define CHAR_OP(name, code, form, family, cycles, each, manual, flags)                             \
    OP(name, code, form, family, cycles, each, manual, IN_STREAM | (flags))
#include "frontend/b5000/opcodes.def"
#undef CHAR_OP
#define CHAR_OP OP
#undef OP
};

const char *const b5000_op_names[OP_COUNT] = {
    "undefined",
#define OP(name, ...) #name,
#include "frontend/b5000/opcodes.def"
#undef OP
};

/* How far above its code a word-mode operator's variants begin and end. */
#define FIRST_VARIANT(form) ((form) == FORM_DIAL)
#define LAST_VARIANT(form)                                                                         \
    ((form) == FORM_DELETE ? 3 : (form) == FORM_FIELD ? 59 : (form) >= FORM_DIAL ? 63 : 0)

/* clang-format off */
#define OP(...)
#undef WORD_OP
#define WORD_OP(name, code, form, ...) \
    [OPERATOR_INDEX(code) + FIRST_VARIANT(FORM_##form) ... \
     OPERATOR_INDEX(code) + LAST_VARIANT(FORM_##form)] = OP_##name,
const uint8_t b5000_word_ops[1024] = {
#include "frontend/b5000/opcodes.def"
};

#undef WORD_OP
#define WORD_OP OP
#undef CHAR_OP
#define CHAR_OP(name, code, ...) [code] = OP_##name,
const uint8_t b5000_character_ops[64] = {
#include "frontend/b5000/opcodes.def"
};

const uint8_t b5000_collation[64] = {
    53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 19, 20, 63, 21, 22, 23,
    24, 25, 26, 27, 28, 29, 30, 31, 32, 33,  1,  2,  6,  3,  4,  5,
    34, 35, 36, 37, 38, 39, 40, 41, 42, 43,  7,  8, 12,  9, 10, 11,
     0, 13, 45, 46, 47, 48, 49, 50, 51, 52, 14, 15, 44, 16, 17, 18
};
/* clang-format on */

bool b5000_character_passes(Op op, unsigned character, unsigned given)
{
    enum {
        MULTIPLY_SIGN = 040, /* these two collate among the letters */
        NOT_EQUAL_SIGN = 074
    };
    int order = b5000_collation[character] - b5000_collation[given];
    if (op != OP_TAN)
        return relation_holds(op, order);
    return order == 0 || (order > 0 && character != MULTIPLY_SIGN && character != NOT_EQUAL_SIGN);
}
