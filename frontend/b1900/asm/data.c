/* The statements that move, change and shift registers. */
#include "frontend/b1900/asm/mil.h"

static void emit_move(Assembler *as, Reg from, Reg to)
{
    mil_emit(as, code_of(OP_MOVE) | placed(F_REGISTER, from) | placed(F_SINK_COLUMN, to) | to >> 2);
}

static void emit_pad(Assembler *as, Reg reg, int word, bool from_pad)
{
    mil_emit(as, code_of(OP_PAD) | placed(F_REGISTER, reg) | placed(F_FROM_PAD, from_pad) |
                     (uint32_t)word);
}

static void emit_manipulate(Assembler *as, Reg reg, uint32_t variant, uint32_t k)
{
    mil_emit(as,
             mil_on_nibble(OP_MANIPULATE, reg) | placed(F_VARIANT, variant) | placed(F_NIBBLE, k));
}

static void emit_literal(Assembler *as, Reg reg, uint32_t value, bool is_long)
{
    is_long |= value > UINT8_MAX;
    mil_emit(as, code_of(is_long ? OP_LONG : OP_LITERAL) | placed(F_GROUP, reg >> 2) |
                     (is_long ? value >> WORD_BITS : value));
    if (is_long)
        mil_emit(as, value & WORD_MASK);
}

/* What no one micro can move goes by way of TAS. */
static const char *move_literal(Assembler *as, const char *text, bool is_long)
{
    const char *at = text;
    int64_t number = asm_expression(as, &text);
    asm_check_range(as, at, "the literal", number, -(ALL + 1) / 2, ALL);
    uint32_t value = (uint32_t)number & ALL;
    asm_expect(as, &text, "TO");
    int pad = mil_accept_pad(as, &text);
    Reg reg = pad < 0 ? mil_register(as, &text) : R_NULL;
    if (reg % 4 < 2) {
        asm_check_range(as, at, "the literal", number, 0, 15);
        emit_manipulate(as, reg, MANIPULATE_SET, value);
        return text;
    }
    emit_literal(as, reg % 4 == 2 ? reg : R_TAS, value, is_long);
    if (pad >= 0)
        emit_pad(as, R_TAS, pad, false);
    else if (reg % 4 != 2)
        emit_move(as, R_TAS, reg);
    return text;
}

const char *mil_lit(Assembler *as, const char *text)
{
    return move_literal(as, text, true);
}

const char *mil_move(Assembler *as, const char *text)
{
    int from_pad = mil_accept_pad(as, &text);
    int from = from_pad < 0 ? mil_accept_register(as, &text) : R_TAS;
    if (from < 0)
        return move_literal(as, text, false);
    asm_expect(as, &text, "TO");
    int to_pad = mil_accept_pad(as, &text);
    Reg to = to_pad < 0 ? mil_register(as, &text) : R_TAS;
    if (from_pad >= 0)
        emit_pad(as, to, from_pad, true);
    if (to_pad >= 0)
        emit_pad(as, (Reg)from, to_pad, false);
    if (from_pad < 0 && to_pad < 0)
        emit_move(as, (Reg)from, to);
    return text;
}

const char *mil_clear(Assembler *as, const char *text)
{
    static const char *const together[] = {"CP", "FU", "FL", "FA", "X", "Y", "T", "L", NULL};
    uint32_t mask = 0;
    for (bool first = true;; first = false) {
        int found;
        if ((found = mil_accept_one(as, &text, together)) >= 0) {
            mask |= 1u << found;
        } else if ((found = mil_accept_pad(as, &text)) >= 0) {
            emit_pad(as, R_NULL, found, false);
        } else if ((found = mil_accept_register(as, &text)) >= 0) {
            emit_move(as, R_NULL, (Reg)found);
        } else {
            if (first)
                mil_register(as, &text);
            break;
        }
    }
    if (mask)
        mil_emit(as, code_of(OP_CLEAR) | mask);
    return text;
}

static const char *manipulate(Assembler *as, const char *text, uint32_t variant, const char *word)
{
    uint32_t k;
    const char *at = text;
    Reg reg = mil_nibble(as, &text, &k);
    if (k && variant != MANIPULATE_SET)
        asm_error(as, at, "expected a four-bit register, not one bit");
    if (k) {
        emit_manipulate(as, reg, MANIPULATE_OR, k);
        return text;
    }
    asm_expect(as, &text, word);
    k = mil_number(as, &text, "the literal", 0, 15);
    emit_manipulate(as, reg, variant + (variant >= MANIPULATE_INC && asm_accept(as, &text, "TEST")),
                    k);
    return text;
}

#define MANIPULATION(verb, variant, word)                                                          \
    const char *mil_##verb(Assembler *as, const char *text)                                        \
    {                                                                                              \
        return manipulate(as, text, variant, word);                                                \
    }
MANIPULATION(set, MANIPULATE_SET, "TO")
MANIPULATION(and, MANIPULATE_AND, "WITH")
MANIPULATION(or, MANIPULATE_OR, "WITH")
MANIPULATION(eor, MANIPULATE_XOR, "WITH")
MANIPULATION(inc, MANIPULATE_INC, "BY")
MANIPULATION(dec, MANIPULATE_DEC, "BY")

const char *mil_reset(Assembler *as, const char *text)
{
    uint32_t mask;
    Reg reg = mil_nibble(as, &text, &mask);
    if (!mask)
        asm_expect(as, &text, "(");
    emit_manipulate(as, reg, MANIPULATE_AND, ~mask);
    return text;
}

static void emit_extract(Assembler *as, uint32_t first, uint32_t count, const char **text)
{
    uint32_t to = asm_accept(as, text, "TO") ? mil_general(as, text) : T;
    mil_emit(as, code_of(OP_EXTRACT) | placed(F_POSITION, first + count) | placed(F_EXTRACTED, to) |
                     count);
}

const char *mil_extract(Assembler *as, const char *text)
{
    uint32_t count = mil_number(as, &text, "the length", 1, WIDTH);
    mil_expect_one(as, &text, (const char *const[]){"BITS", "BIT", NULL});
    asm_expect(as, &text, "FROM");
    asm_expect(as, &text, "T");
    asm_expect(as, &text, "(");
    uint32_t first = mil_number(as, &text, "the first bit", 0, WIDTH - count);
    asm_expect(as, &text, ")");
    emit_extract(as, first, count, &text);
    return text;
}

/* T moves only to the left, so to the right it is rotated the other way round, or extracted. */
static const char *shift(Assembler *as, const char *text, bool rotate)
{
    enum {
        BOTH = T + 1
    };
    uint32_t reg = mil_expect_one(as, &text, (const char *const[]){"X", "Y", "T", "XY", NULL});
    uint32_t right = mil_expect_one(as, &text, (const char *const[]){"LEFT", "RIGHT", NULL}),
             by = 0;
    asm_expect(as, &text, "BY");
    if ((reg == T && right) || !asm_accept(as, &text, reg == T ? "CPL" : "UNIT"))
        by = mil_number(as, &text, "the count", 1, reg == BOTH ? 63 : reg == T && right ? 23 : 31);
    mil_accept_one(as, &text, (const char *const[]){"BITS", "BIT", NULL});
    if (reg != T)
        mil_emit(as,
                 (reg == BOTH ? code_of(OP_SHIFT_XY) : code_of(OP_SHIFT) | placed(F_USE_Y, reg)) |
                     placed(F_ROTATE, rotate) | placed(F_RIGHT, right) | by);
    else if (right && !rotate)
        emit_extract(as, 0, WIDTH - by, &text);
    else
        mil_emit(as, code_of(OP_SHIFT_T) | placed(F_ROTATE_T, rotate) | (right ? WIDTH - by : by) |
                         placed(F_REGISTER,
                                asm_accept(as, &text, "TO") ? mil_register(as, &text) : R_T));
    return text;
}

const char *mil_shift(Assembler *as, const char *text)
{
    return shift(as, text, false);
}

const char *mil_rotate(Assembler *as, const char *text)
{
    return shift(as, text, true);
}
