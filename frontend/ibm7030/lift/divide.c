/* Floating-point division and square root. The IR has no double-length division, so both start from
 * an estimate that is never too great, and correct it by the exact remainder. A remainder is small,
 * so it may be worked out modulo 2^64. */
#include "frontend/ibm7030/lift/real.h"

enum {
    DIGIT_BITS = FRACTION_BITS / 2 /* A quotient is found in two such digits. */
};

typedef struct {
    Value quotient, remainder;
} Division;

/* Brings down another digit of the dividend. `reciprocal` is 2^80 over the divisor, less at most
 * one part in 2^30, so the remainder that this leaves is less than twice the divisor. */
static Division next_digit(Ir *ir, Division so_far, Value digit, Value divisor, Value reciprocal)
{
    Value estimate = ir_mulhi(ir, ir_shli(ir, so_far.remainder, 8), reciprocal);
    Value dividend = ir_or(ir, ir_shli(ir, so_far.remainder, DIGIT_BITS), digit);
    return (Division){ir_add(ir, ir_shli(ir, so_far.quotient, DIGIT_BITS), estimate),
                      ir_sub(ir, dividend, ir_mul(ir, estimate, divisor))};
}

/* Divides 96 bits by a normalized fraction. The quotient has at most 49 bits. */
static Division long_division(Ir *ir, Floating a, Value divisor)
{
    Value reciprocal =
        ir_div(ir, ir_const(ir, UINT64_MAX), ir_addi(ir, ir_shri(ir, divisor, 16), 1));
    Division d = {ir_zero(ir), a.fraction};
    d = next_digit(ir, d, ir_shri(ir, a.low, DIGIT_BITS), divisor, reciprocal);
    d = next_digit(ir, d, ir_extract(ir, a.low, 0, DIGIT_BITS), divisor, reciprocal);
    Value is_short = ir_ge(ir, d.remainder, divisor);
    return (Division){ir_assume_bits(ir, ir_add(ir, d.quotient, is_short), FRACTION_BITS + 1),
                      ir_select(ir, is_short, ir_sub(ir, d.remainder, divisor), d.remainder)};
}

/* D/ also leaves a remainder, and a 49th bit of the quotient, which this returns as a low half. If
 * the quotient overflows, the machine has divided by twice the divisor. */
static Value finish_double(Lift *l, bool normalize, Floating a, Value divisor, Division d)
{
    Ir *ir = l->ir;
    Value overflows = ir_shri(ir, d.quotient, FRACTION_BITS);
    Value rest = ir_add(ir, d.remainder, ir_mul(ir, ir_and(ir, d.quotient, overflows), divisor));
    Value lost = ir_and(ir, rest, overflows);
    a.exponent = ir_subi(ir, ir_add(ir, a.exponent, overflows), FRACTION_BITS);
    a.fraction = ir_assume_bits(ir, ir_shr(ir, rest, overflows), FRACTION_BITS);
    a.low = ir_shli(ir, lost, FRACTION_BITS - 1);
    if (normalize)
        a = ibm7030_lift_normalized(l, a);
    else
        ibm7030_lift_turn_on(l, IND_LC, lost);
    guard_unflagged(ir, a);
    ir_set(ir, R_HELD(WORD_REMAINDER), ibm7030_lift_packed(ir, a, ir_zero(ir)));
    return ir_shli(ir, ir_ge(ir, ir_shli(ir, rest, 1), ir_shl(ir, divisor, overflows)),
                   FRACTION_BITS - 1);
}

Floating ibm7030_lift_divide(Lift *l, Precision how, Floating a, Floating b)
{
    Ir *ir = l->ir;
    guard_unflagged(ir, a);
    guard_unflagged(ir, b);
    ir_require(ir, is_normalized(ir, b.fraction), GUARD_UNNORMALIZED_DIVISOR);
    Value nonzero = usually(ir, is_normalized(ir, a.fraction), GUARD_ZERO_DIVIDEND);
    ir_require(ir, ir_or(ir, nonzero, ir_not(ir, ir_or(ir, a.fraction, a.low))),
               GUARD_UNNORMALIZED_DIVIDEND);
    Division d = long_division(ir, a, b.fraction);
    if (is_true(ir, nonzero))
        ir_assume(ir, is_normalized(ir, d.quotient));
    Value overflows = ir_shri(ir, d.quotient, FRACTION_BITS);
    if (!how.normalize)
        ibm7030_lift_turn_on(l, IND_PF, overflows);
    ir_set(ir, R_LEFT_ZEROS, overflows);
    Floating quotient = ibm7030_lift_shift_carry(
        ir, (Floating){.exponent = ir_addi(ir, ir_sub(ir, a.exponent, b.exponent), EXPONENT_BIAS),
                       .fraction = d.quotient,
                       .negative = ir_xor(ir, a.negative, b.negative)});
    quotient.low = how.single ? ir_zero(ir) : finish_double(l, how.normalize, a, b.fraction, d);
    return quotient;
}

/* Takes x / 2^64 as a number from 1/4 to 1, and gives the first 48 bits of its root. Two steps of
 * Newton's method make 34 good bits of the root's reciprocal, from the table's 9. That reciprocal
 * is held in units of 2^-62. */
static Value square_root(Ir *ir, Value x)
{
    Value reciprocal = ir_lookup(ir, TABLE_RECIPROCAL_ROOT, ir_shri(ir, x, 55));
    for (unsigned i = 0; i < 2; i++) {
        Value nearly_one = ir_mulhi(ir, ir_mulhi(ir, x, reciprocal), reciprocal);
        Value factor = ir_sub(ir, ir_const(ir, UINT64_C(3) << 60), nearly_one);
        reciprocal = ir_shli(ir, ir_mulhi(ir, reciprocal, factor), 3);
    }
    Value square = ir_shli(ir, x, 32);
    Value root = ir_subi(ir, ir_shri(ir, ir_mulhi(ir, x, reciprocal), 14), 1);
    Value remainder = ir_sub(ir, square, ir_mul(ir, root, root));
    root = ir_add(ir, root, ir_shri(ir, ir_mulhi(ir, remainder, reciprocal), 47));
    remainder = ir_sub(ir, square, ir_mul(ir, root, root));
    root = ir_add(ir, root, ir_gt(ir, remainder, ir_shli(ir, root, 1)));
    ir_assume(ir, is_normalized(ir, root));
    return ir_assume_bits(ir, root, FRACTION_BITS);
}

Floating ibm7030_lift_root(Ir *ir, Floating a)
{
    Value odd = ir_andi(ir, a.exponent, 1), none = ir_zero(ir);
    a.exponent = ir_addi(ir, ir_shri(ir, ir_addi(ir, a.exponent, 1), 1), EXPONENT_BIAS / 2);
    if (ir_guard_if_true(ir, is_normalized(ir, a.fraction), GUARD_UNNORMALIZED_ROOT))
        a.fraction = square_root(ir, ir_shr(ir, ir_shli(ir, a.fraction, SPARE_BITS), odd));
    else
        a.fraction = ir_call(ir, HELPER_ROOT, a.fraction, odd, none, none);
    return a;
}
