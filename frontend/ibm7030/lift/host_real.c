/* Converts words and the accumulator to the host's doubles, and back. */
#include "frontend/ibm7030/lift/host_real.h"

Floating ibm7030_lift_from_host_real(Ir *ir, Value real)
{
    Value exponent = ir_addi(ir, ir_field(ir, real, HOST_EXPONENT), EXPONENT_BIAS - HOST_BIAS);
    ir_assume(ir, ir_gei(ir, exponent, EXPONENT_BIAS - EXPONENT_LOW));
    ir_assume(ir, ir_lti(ir, exponent, EXPONENT_BIAS + EXPONENT_LOW));
    return (Floating){.exponent = exponent,
                      .fraction = ir_ori(ir, ir_field(ir, real, HOST_FRACTION), LEADING_ONE),
                      .negative = ir_field(ir, real, HOST_SIGN)};
}

bool ibm7030_lift_holds_host_real(Ir *ir)
{
    return ir_expect(ir, ir_get(ir, R_HOST_REAL), GUARD_HOST_ACCUMULATOR);
}

/* The interpreter never leaves the host's form in place. So a block that has found it there serves
 * for either form, and can still be entered from the interpreter. */
void ibm7030_lift_leave_host_real(Ir *ir)
{
    Value real = ir_get(ir, R_HOST_REAL), is_held = ir_nei(ir, real, 0);
    if (!ir_sample(ir, is_held)) {
        ir_require(ir, ir_not(ir, real), GUARD_HOST_ACCUMULATOR);
        return;
    }
    Value one = ir_const(ir, placed(HOST_EXPONENT, HOST_BIAS));
    Floating a = ibm7030_lift_from_host_real(ir, ir_select(ir, is_held, real, one));
    ir_set(ir, R_EXPONENT, ir_select(ir, is_held, a.exponent, ir_get(ir, R_EXPONENT)));
    ir_set(ir, R_FRACTION, ir_select(ir, is_held, a.fraction, ir_get(ir, R_FRACTION)));
    ir_set(ir, R_NEGATIVE, ir_select(ir, is_held, a.negative, ir_get(ir, R_NEGATIVE)));
    ir_set(ir, R_HOST_REAL, ir_zero(ir));
}

Value ibm7030_lift_host_accumulator(Attempt *attempt)
{
    Ir *ir = attempt->ir;
    if (ibm7030_lift_holds_host_real(ir))
        return ir_get(ir, R_HOST_REAL);
    Value exponent = ir_get(ir, R_EXPONENT), fraction = ir_get(ir, R_FRACTION);
    Value moderate =
        is_between(ir, exponent, EXPONENT_BIAS - EXPONENT_LOW, EXPONENT_BIAS + EXPONENT_LOW);
    need(attempt, ir_and(ir, moderate, is_normalized(ir, fraction)), GUARD_HOST_OPERAND);
    exponent = ir_subi(ir, exponent, EXPONENT_BIAS - HOST_BIAS);
    return ir_or(
        ir, ir_placed(ir, HOST_SIGN, ir_get(ir, R_NEGATIVE)),
        ir_or(ir, ir_placed(ir, HOST_EXPONENT, exponent), ir_placed(ir, HOST_FRACTION, fraction)));
}

/* Whether a word's exponent is less than a power of two in magnitude, it is normalized, and it has
 * no flags. */
static Value is_plain(Ir *ir, Value word, uint64_t limit)
{
    uint64_t one = placed(REAL_FRACTION, LEADING_ONE);
    uint64_t tested = placed(REAL_MAGNITUDE, ~(limit - 1)) | one | mask_of(REAL_FLAGS);
    return ir_eqi(ir, ir_andi(ir, word, tested), one);
}

/* A recurrence or a running total reads what the last pass stored. To take the double that the word
 * was made from spares each pass from waiting for two conversions. */
static bool was_stored_last(Ir *ir, Value place, Value word)
{
    return ir_sample(ir, place) == ir_sample(ir, ir_get(ir, R_STORED_AT)) &&
           ir_guard_if_true(ir, ir_get(ir, R_STORED_REAL), GUARD_STORED_REAL) &&
           ir_guard_if_true(ir, ir_eq(ir, word, ir_get(ir, R_STORED_WORD)), GUARD_STORED_REAL);
}

/* One multiplication moves both a word's fraction and its sign to where a double has them. */
Value ibm7030_lift_host_word(Attempt *attempt, Value word)
{
    Ir *ir = attempt->ir;
    IrParts from;
    if (was_made(ir, word, MADE_FROM_HOST_REAL, &from))
        return from.part[0];
    attempt->has_modest_word =
        attempt->expects_modest &&
        ir_guard_if_true(ir, is_plain(ir, word, MODEST_WORD), GUARD_HOST_SIZE);
    if (!attempt->has_modest_word &&
        !ir_guard_if_true(ir, is_plain(ir, word, EXPONENT_LOW), GUARD_HOST_OPERAND)) {
        attempt->suits = false;
        return ir_zero(ir);
    }
    uint64_t mover = 2 + (UINT64_C(1) << (HOST_SIGN.shift - REAL_SIGN.shift));
    Value exponent = ir_lookup(ir, TABLE_TO_HOST, ir_field(ir, word, REAL_EXPONENT));
    return ir_add(ir, ir_andi(ir, ir_muli(ir, word, mover), KEPT), exponent);
}

Value ibm7030_lift_host_operand(Attempt *attempt, Value place, Value word)
{
    Ir *ir = attempt->ir;
    IrParts from;
    if (attempt->recalls_stores && !was_made(ir, word, MADE_FROM_HOST_REAL, &from) &&
        was_stored_last(ir, place, word))
        return ir_get(ir, R_STORED_REAL);
    return ibm7030_lift_host_word(attempt, word);
}

void ibm7030_lift_write_host_real(Lift *l, Value place, Value real, Value flags)
{
    Ir *ir = l->ir;
    Value exponent = ir_lookup(ir, TABLE_FROM_HOST, ir_shri(ir, real, HOST_EXPONENT.shift));
    ir_assume(ir, ir_not(ir, ir_andi(ir, exponent, mask_of(REAL_SIGN_BYTE))));
    Value fraction = ir_shri(ir, ir_andi(ir, real, mask_of(HOST_FRACTION)),
                             HOST_FRACTION.shift - REAL_FRACTION.shift);
    Value sign =
        ir_andi(ir, ir_shri(ir, real, HOST_SIGN.shift - REAL_SIGN.shift), mask_of(REAL_SIGN));
    Value word = ir_or(ir, ir_or(ir, fraction, ir_or(ir, sign, flags)), exponent);
    remember_making(ir, word, MADE_FROM_HOST_REAL, real, ir_zero(ir));
    ir_set(ir, R_STORED_REAL, real);
    ir_set(ir, R_STORED_WORD, word);
    ir_set(ir, R_STORED_AT, place);
    ibm7030_lift_write(l, place, word);
}
