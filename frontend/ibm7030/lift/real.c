/* Floating-point arithmetic on the halves that real.h draws. */
#include "frontend/ibm7030/lift/real.h"

#define FRACTION_MASK ones(FRACTION_BITS)
#define HIGHEST_BIT   (UINT64_C(1) << (FRACTION_BITS - 1))

enum {
    EXTRA_BITS = 14 /* A sum of fractions with so many more bits still fits a signed value. */
};

bool ibm7030_lift_is_negligible(Ir *ir, Floating a)
{
    if (ir_sample(ir, a.exponent) >= LOWEST_EXPONENT) {
        guard_unflagged(ir, a);
        return false;
    }
    ir_require(ir, ir_lti(ir, ir_subi(ir, a.exponent, 1), LOWEST_EXPONENT - 1),
               GUARD_FLAGGED_EXPONENT);
    return true;
}

/* Normalizes a fraction that lies at the left of a pair, whose high value must not be zero. The
 * pair is shifted until its first bit is a one, and is then cut up:
 *
 *   [          bits.high          ] [           bits.low          ]
 *   [   fraction: 48   ] [       low: 48       ] [   dropped: 32   ]
 */
static Floating from_leading(Ir *ir, Floating a, Pair bits)
{
    Value count = ir_clz(ir, bits.high);
    Value carried = ir_shr(ir, ir_shri(ir, bits.low, 1), ir_xori(ir, count, 63));
    bits = (Pair){ir_or(ir, ir_shl(ir, bits.high, count), carried), ir_shl(ir, bits.low, count)};
    a.exponent = ir_sub(ir, a.exponent, count);
    a.fraction = ir_shri(ir, bits.high, SPARE_BITS);
    a.low = ir_andi(ir, pair_right(ir, bits, 2 * SPARE_BITS).low, FRACTION_MASK);
    return a;
}

Floating ibm7030_lift_normalized(Ir *ir, Floating a)
{
    if (ir_guard_if_true(ir, ir_gei(ir, a.fraction, HIGHEST_BIT), GUARD_UNNORMALIZED_OPERAND))
        return a;
    ir_require(ir, ir_or(ir, a.fraction, ir_not(ir, a.low)), GUARD_LEADING_FRACTION_IS_ZERO);
    Pair bits = {ir_or(ir, ir_shli(ir, a.fraction, SPARE_BITS),
                       ir_shri(ir, a.low, FRACTION_BITS - SPARE_BITS)),
                 ir_shli(ir, a.low, 2 * SPARE_BITS)};
    Floating shifted = from_leading(ir, a, bits);
    shifted.exponent = ir_select(ir, a.fraction, shifted.exponent, a.exponent);
    return shifted;
}

/* Two single fractions, shifted to suit the larger of their exponents. While those are at most
 * EXTRA_BITS apart, no bit is lost:
 *
 *            63     62     61...............14   13.......0
 *   larger  [sign] [carry] [      fraction     ] [  zeros   ]
 *   smaller [sign] [carry] [ distance ] [      fraction     ]
 */
typedef struct {
    Value exponent, distance, a, b;
} Aligned;

static Aligned aligned(Ir *ir, Floating a, Floating b)
{
    Value exponent = ir_select(ir, ir_lt(ir, a.exponent, b.exponent), b.exponent, a.exponent);
    Value first = ir_sub(ir, exponent, a.exponent), second = ir_sub(ir, exponent, b.exponent);
    return (Aligned){exponent, ir_or(ir, first, second),
                     ir_shr(ir, ir_shli(ir, a.fraction, EXTRA_BITS), first),
                     ir_shr(ir, ir_shli(ir, b.fraction, EXTRA_BITS), second)};
}

/* Lifts the usual single sum, which is exact in one value and needs no branch. Returns false if the
 * sample is not such a sum. */
static bool add_near(Ir *ir, bool normalize, Floating a, Floating b, Floating *result)
{
    Aligned both = aligned(ir, a, b);
    Value differ = ir_xor(ir, a.negative, b.negative), sum = ir_add(ir, both.a, both.b);
    if (!ir_guard_if_true(ir, ir_lei(ir, both.distance, EXTRA_BITS), GUARD_DISTANT_EXPONENTS))
        return false;
    if (!ir_guard_if_true(ir, ir_not(ir, differ), GUARD_SIGNS_DIFFER)) {
        sum = ir_select(ir, differ, ir_sub(ir, both.a, both.b), sum);
        a.negative = ir_xor(ir, a.negative, ir_shri(ir, sum, 63));
        sum = ir_negate_if(ir, ir_ltsi(ir, sum, 0), sum);
    }
    if (!ir_guard_if_true(ir, ir_gei(ir, sum, 1 << EXTRA_BITS), GUARD_ZERO_RESULT))
        return false;
    if (normalize) {
        a.exponent = ir_addi(ir, both.exponent, SPARE_BITS - EXTRA_BITS);
        *result = from_leading(ir, a, (Pair){sum, ir_zero(ir)});
        return true;
    }
    *result = (Floating){both.exponent, ir_shri(ir, sum, EXTRA_BITS), ir_zero(ir), a.negative};
    return ir_guard_if_true(ir, ir_lei(ir, result->fraction, FRACTION_MASK), GUARD_LOST_CARRY);
}

/* Aligns the addend with the lesser exponent. A shift beyond a single fraction turns on PSH. */
static Floating shifted_right(const Lift *l, Floating a, Value distance)
{
    Ir *ir = l->ir;
    Value rest = ir_sub(ir, ir_const(ir, FRACTION_BITS), distance);
    ibm7030_lift_raise(l, IND_PSH, ir_gti(ir, distance, FRACTION_BITS));
    if (ir_sample(ir, distance) > FRACTION_BITS) {
        a.low = ir_select(ir, ir_lti(ir, distance, DOUBLE_BITS),
                          ir_shr(ir, a.fraction, ir_negate(ir, rest)), ir_zero(ir));
        a.fraction = ir_zero(ir);
        return a;
    }
    a.low = ir_andi(ir, ir_or(ir, ir_shl(ir, a.fraction, rest), ir_shr(ir, a.low, distance)),
                    FRACTION_MASK);
    a.fraction = ir_shr(ir, a.fraction, distance);
    return a;
}

/* Passes a carry or a borrow from the low half to the high. */
static Floating carried(Ir *ir, Floating a, Value fraction, Value low)
{
    a.fraction = ir_add(ir, fraction, ir_sari(ir, low, FRACTION_BITS));
    a.low = ir_andi(ir, low, FRACTION_MASK);
    return a;
}

/* Adds to the full 96 bits. `high` has the larger exponent. */
static Floating add_wide(const Lift *l, Precision how, Floating high, Floating low, Value distance)
{
    Ir *ir = l->ir;
    Floating addend = shifted_right(l, low, distance);
    bool differ = ir_expect(ir, ir_xor(ir, high.negative, low.negative), GUARD_SIGNS_DIFFER);
    IrOp op = differ ? IR_SUB : IR_ADD;
    Floating sum = carried(ir, high, ir_binary(ir, op, high.fraction, addend.fraction),
                           ir_binary(ir, op, high.low, addend.low));
    if (differ && ir_expect(ir, ir_ltsi(ir, sum.fraction, 0), GUARD_SIGN_OF_DIFFERENCE)) {
        sum = carried(ir, sum, ir_negate(ir, sum.fraction), ir_negate(ir, sum.low));
        sum.negative = low.negative;
    }
    bool leads =
        ir_guard_if_true(ir, ir_gei(ir, sum.fraction, HIGHEST_BIT), GUARD_UNNORMALIZED_OPERAND);
    if (!ir_expect(ir, sum.fraction, GUARD_ZERO_RESULT)) {
        if (!how.single)
            ir_require(ir, ir_not(ir, sum.low), GUARD_LEADING_FRACTION_IS_ZERO);
        ibm7030_lift_raise(
            l, IND_LS,
            ir_or(ir, ir_or(ir, high.fraction, high.low), ir_or(ir, low.fraction, low.low)));
        return (Floating){high.exponent, ir_zero(ir), ir_zero(ir), high.negative};
    }
    if (!how.normalize) {
        ir_require(ir, ir_lei(ir, sum.fraction, FRACTION_MASK), GUARD_LOST_CARRY);
        return sum;
    }
    if (leads) {
        Value carry = ir_shri(ir, sum.fraction, FRACTION_BITS);
        Value dropped = ir_shli(ir, ir_and(ir, sum.fraction, carry), FRACTION_BITS - 1);
        return (Floating){ir_add(ir, sum.exponent, carry),
                          ir_assume_bits(ir, ir_shr(ir, sum.fraction, carry), FRACTION_BITS),
                          ir_or(ir, ir_shr(ir, sum.low, carry), dropped), sum.negative};
    }
    sum.exponent = ir_addi(ir, sum.exponent, 1);
    /* The sum is put one place short of the left, which leaves room for a carry. */
    Pair bits = {ir_or(ir, ir_shli(ir, sum.fraction, SPARE_BITS - 1),
                       ir_shri(ir, sum.low, FRACTION_BITS - SPARE_BITS + 1)),
                 ir_shli(ir, sum.low, 2 * SPARE_BITS - 1)};
    return from_leading(ir, sum, bits);
}

Floating ibm7030_lift_add(const Lift *l, Precision how, Floating a, Floating b)
{
    Ir *ir = l->ir;
    Floating sum;
    bool negligible = ibm7030_lift_is_negligible(ir, a);
    negligible |= ibm7030_lift_is_negligible(ir, b);
    if (how.single && !negligible && add_near(ir, how.normalize, a, b, &sum))
        return sum;
    bool swapped = ir_expect(ir, ir_gt(ir, b.exponent, a.exponent), GUARD_LARGER_EXPONENT);
    Floating high = swapped ? b : a, low = swapped ? a : b;
    guard_unflagged(ir, high);
    return add_wide(l, how, high, low,
                    negligible ? ir_const(ir, DOUBLE_BITS)
                               : ir_sub(ir, high.exponent, low.exponent));
}

/* If aligning has shifted ones out, this sets the lowest bit, so that a comparison still sees them.
 */
static Value with_lost_bits(Ir *ir, Value shifted, Floating a, Value exponent)
{
    Value back = ir_shl(ir, shifted, ir_sub(ir, exponent, a.exponent));
    return ir_or(ir, shifted, ir_ne(ir, back, ir_shli(ir, a.fraction, EXTRA_BITS)));
}

void ibm7030_lift_compare(const Lift *l, Comparing how, Floating a, Floating b)
{
    Ir *ir = l->ir;
    guard_unflagged(ir, a);
    guard_unflagged(ir, b);
    Aligned both = aligned(ir, a, b);
    if (!ir_guard_if_true(ir, ir_lei(ir, both.distance, EXTRA_BITS), GUARD_DISTANT_EXPONENTS)) {
        ibm7030_lift_raise(l, IND_PSH, ir_gti(ir, both.distance, FRACTION_BITS));
        bool far = ir_sample(ir, both.distance) > FRACTION_BITS;
        both.a =
            far ? ir_gt(ir, a.exponent, b.exponent) : with_lost_bits(ir, both.a, a, both.exponent);
        both.b =
            far ? ir_gt(ir, b.exponent, a.exponent) : with_lost_bits(ir, both.b, b, both.exponent);
    }
    Value x = ir_negate_if(ir, a.negative, both.a), y = ir_negate_if(ir, b.negative, both.b);
    ibm7030_lift_order(ir, how, ir_lts(ir, x, y), ir_eq(ir, x, y), ir_gts(ir, x, y));
}

/* With both fractions at the left of their values, the 96 bits of the product are at the left of a
 * pair, ready to be normalized. */
Floating ibm7030_lift_multiply(Ir *ir, Precision how, Floating a, Floating b)
{
    guard_unflagged(ir, a);
    guard_unflagged(ir, b);
    Value x = ir_shli(ir, a.fraction, SPARE_BITS), y = ir_shli(ir, b.fraction, SPARE_BITS);
    Pair bits = {ir_mulhi(ir, x, y), ir_mul(ir, x, y)};
    a.exponent = ir_subi(ir, ir_add(ir, a.exponent, b.exponent), EXPONENT_BIAS);
    a.negative = ir_xor(ir, a.negative, b.negative);
    if (!how.normalize)
        return (Floating){a.exponent, ir_shri(ir, bits.high, SPARE_BITS),
                          ir_andi(ir, ir_mul(ir, a.fraction, b.fraction), FRACTION_MASK),
                          a.negative};
    if (how.single &&
        ir_guard_if_true(ir, ir_gei(ir, bits.high, HIGHEST_BIT), GUARD_UNNORMALIZED_OPERAND))
        return from_leading(ir, a, (Pair){bits.high, ir_zero(ir)});
    if (ir_expect(ir, bits.high, GUARD_ZERO_RESULT))
        return from_leading(ir, a, bits);
    ir_require(ir, ir_not(ir, bits.low), GUARD_LEADING_FRACTION_IS_ZERO);
    return (Floating){a.exponent, ir_zero(ir), ir_zero(ir), a.negative};
}

Floating ibm7030_lift_divide(const Lift *l, Precision how, Floating a, Floating b)
{
    Ir *ir = l->ir;
    guard_unflagged(ir, a);
    guard_unflagged(ir, b);
    ir_require(ir, ir_gei(ir, b.fraction, HIGHEST_BIT), GUARD_UNNORMALIZED_DIVISOR);
    ir_require(ir, ir_gei(ir, ir_subi(ir, a.fraction, 1), HIGHEST_BIT - 1),
               GUARD_UNNORMALIZED_DIVIDEND);
    Value overflows = ir_ge(ir, a.fraction, b.fraction), none = ir_zero(ir);
    if (!how.normalize)
        ibm7030_lift_raise(l, IND_PF, overflows);
    ir_set(ir, R_LEFT_ZEROS, overflows);
    return (Floating){
        ir_addi(ir, ir_add(ir, ir_sub(ir, a.exponent, b.exponent), overflows), EXPONENT_BIAS),
        ir_call(ir, HELPER_QUOTIENT, a.fraction, ir_shl(ir, b.fraction, overflows), none, none),
        none, ir_xor(ir, a.negative, b.negative)};
}

Floating ibm7030_lift_root(Ir *ir, Floating a)
{
    Value none = ir_zero(ir);
    return (Floating){ir_addi(ir, ir_shri(ir, ir_addi(ir, a.exponent, 1), 1), EXPONENT_BIAS / 2),
                      ir_call(ir, HELPER_ROOT, a.fraction, ir_andi(ir, a.exponent, 1), none, none),
                      none, a.negative};
}
