/* Floating-point addition and comparison. The signs, and which exponent is larger, are guesses:
 * while one stays the same, the work for the other case folds away; once it varies, no branch is
 * needed. */
#include "frontend/ibm7030/lift/real.h"

enum {
    EXTRA_BITS = 14 /* A sum of fractions with so many more bits still fits a signed value. */
};

/* The larger of two exponents, and how far each fraction must be shifted to suit it. */
typedef struct {
    Value exponent, a, b;
    Value distance; /* whichever of those shifts is not zero */
} Alignment;

static Alignment alignment(Ir *ir, Value b_is_higher, Floating a, Floating b)
{
    Value exponent = ir_select(ir, b_is_higher, b.exponent, a.exponent);
    Value first = ir_sub(ir, exponent, a.exponent), second = ir_sub(ir, exponent, b.exponent);
    return (Alignment){exponent, first, second, ir_or(ir, first, second)};
}

/* A single fraction as it enters a sum. While the shift is at most EXTRA_BITS, no bit is lost:
 *
 *      63     62     61...............14   13.......0
 *    [sign] [carry] [      fraction     ] [  zeros   ]    before the shift
 *
 * Beyond that, a difference must be rounded down, and so what is subtracted must be rounded up.
 * That is done by taking 1 from it before the shift, and adding 1 afterwards. Both terms are
 * treated so, and then the two additions cancel. */
static Value term(Ir *ir, Value fraction, Value shift, Value subtracts)
{
    return ir_sar(ir, ir_sub(ir, ir_shli(ir, fraction, EXTRA_BITS), subtracts), shift);
}

static Value add_or_subtract(Ir *ir, Value subtracts, Value a, Value b)
{
    return ir_select(ir, subtracts, ir_sub(ir, a, b), ir_add(ir, a, b));
}

/* Where the signs agree and the sum has no leading zero, the bits that are shifted out never come
 * back. Returns false if the sample is not such a sum. */
static bool add_alike(Lift *l, Alignment shift, Floating a, Floating b, Floating *sum)
{
    Ir *ir = l->ir;
    Value bits = ir_add(ir, ir_shr(ir, a.fraction, shift.a), ir_shr(ir, b.fraction, shift.b));
    if (is_true(ir, is_normalized(ir, a.fraction)) && is_true(ir, is_normalized(ir, b.fraction)))
        ir_assume(ir, is_normalized(ir, bits));
    if (!ir_guard_if_true(ir, is_normalized(ir, bits), GUARD_SHORT_RESULT))
        return false;
    *sum = ibm7030_lift_shift_carry(
        ir, (Floating){.exponent = shift.exponent, .fraction = bits, .negative = a.negative});
    return true;
}

/* A sum whose first 48 bits are zero has the exponent and the sign of the higher operand. */
static Floating unless_zero(Lift *l, Value nonzero, Floating sum, Floating high, Value any_operand)
{
    Ir *ir = l->ir;
    ibm7030_lift_turn_on(l, IND_LS, ir_and(ir, ir_not(ir, nonzero), ir_nei(ir, any_operand, 0)));
    high.fraction = high.low = ir_zero(ir);
    return select_floating(ir, nonzero, sum, high);
}

/* Lifts a single sum in one value. That serves if no bit is lost, or if enough are left to fill the
 * result. Returns false if the sample is not such a sum. */
static bool add_single(Lift *l, bool normalize, Value swapped, Floating a, Floating b,
                       Floating *sum)
{
    Ir *ir = l->ir;
    Alignment shift = alignment(ir, swapped, a, b);
    if (!ir_guard_if_true(ir, ir_lei(ir, shift.distance, FRACTION_BITS), GUARD_DISTANT_EXPONENTS))
        return false;
    Value differ = lift_guess(l->lifter, ir_xor(ir, a.negative, b.negative), GUARD_UNLIKE_SIGNS);
    if (normalize && !ir_maximum(ir, differ) && add_alike(l, shift, a, b, sum))
        return true;

    Value bits = add_or_subtract(ir, differ, term(ir, a.fraction, shift.a, differ),
                                 term(ir, b.fraction, shift.b, differ));
    Value reverses = lift_guess(l->lifter, ir_ltsi(ir, bits, 0), GUARD_SUM_CHANGES_SIGN);
    bits = ir_assume_bits(ir, ir_negate_if(ir, reverses, bits), 63);
    Value nonzero = usually(ir, ir_gti(ir, bits, FRACTION_MASK), GUARD_CANCELLATION);
    if (!is_true(ir, nonzero)) {
        Value exact = ir_lei(ir, shift.distance, EXTRA_BITS);
        if (!ir_guard_if_true(ir, ir_or(ir, nonzero, exact), GUARD_DISTANT_EXPONENTS))
            return false;
        nonzero = usually(ir, ir_gei(ir, bits, 1 << EXTRA_BITS), GUARD_ZERO_RESULT);
    }
    *sum = (Floating){.exponent = shift.exponent,
                      .fraction = ir_shri(ir, bits, EXTRA_BITS),
                      .negative = ir_xor(ir, a.negative, reverses)};
    if (normalize) {
        sum->exponent = ir_addi(ir, shift.exponent, SPARE_BITS - EXTRA_BITS);
        *sum = ibm7030_lift_from_leading(ir, *sum, (Pair){bits, ir_zero(ir)});
    } else {
        ir_require(ir, ir_lei(ir, sum->fraction, FRACTION_MASK), GUARD_LOST_CARRY);
    }
    *sum = unless_zero(l, nonzero, *sum, select_floating(ir, swapped, b, a),
                       ir_or(ir, a.fraction, b.fraction));
    return true;
}

/* Aligns the addend with the lesser exponent. A shift beyond a single fraction turns on PSH. */
static Floating shifted_right(Lift *l, Floating a, Value distance)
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

/* Gives the sum to 96 bits and a carry. */
static Floating wide_sum(Lift *l, Floating high, Floating addend)
{
    Ir *ir = l->ir;
    Value differ =
        lift_guess(l->lifter, ir_xor(ir, high.negative, addend.negative), GUARD_UNLIKE_SIGNS);
    Floating sum = carried(ir, high, add_or_subtract(ir, differ, high.fraction, addend.fraction),
                           add_or_subtract(ir, differ, high.low, addend.low));
    Value reverses = lift_guess(l->lifter, ir_ltsi(ir, sum.fraction, 0), GUARD_SUM_CHANGES_SIGN);
    sum = carried(ir, sum, ir_negate_if(ir, reverses, sum.fraction),
                  ir_negate_if(ir, reverses, sum.low));
    sum.fraction = ir_assume_bits(ir, sum.fraction, FRACTION_BITS + 1);
    sum.negative = ir_xor(ir, high.negative, reverses);
    return sum;
}

/* Adds to the full 96 bits. `high` has the larger exponent. */
static Floating add_wide(Lift *l, Precision how, Floating high, Floating low, Value distance)
{
    Ir *ir = l->ir;
    Floating sum = wide_sum(l, high, shifted_right(l, low, distance));
    if (how.normalize && ir_expect(ir, is_normalized(ir, sum.fraction), GUARD_SHORT_RESULT))
        return ibm7030_lift_shift_carry(ir, sum);
    Value nonzero = usually(ir, ir_nei(ir, sum.fraction, 0), GUARD_ZERO_RESULT);
    if (!how.single)
        ir_require(ir, ir_or(ir, nonzero, ir_not(ir, sum.low)), GUARD_LEADING_FRACTION_IS_ZERO);
    if (how.normalize) {
        sum.exponent = ir_addi(ir, sum.exponent, 1);
        /* The sum is put one place short of the left, which leaves room for a carry. */
        Pair bits = {ir_or(ir, ir_shli(ir, sum.fraction, SPARE_BITS - 1),
                           ir_shri(ir, sum.low, FRACTION_BITS - SPARE_BITS + 1)),
                     ir_shli(ir, sum.low, 2 * SPARE_BITS - 1)};
        sum = ibm7030_lift_from_leading(ir, sum, bits);
    } else {
        ir_require(ir, ir_lei(ir, sum.fraction, FRACTION_MASK), GUARD_LOST_CARRY);
    }
    Value any = ir_or(ir, ir_or(ir, high.fraction, high.low), ir_or(ir, low.fraction, low.low));
    return unless_zero(l, nonzero, sum, high, any);
}

Floating ibm7030_lift_add(Lift *l, Precision how, Floating a, Floating b)
{
    Ir *ir = l->ir;
    bool first = ibm7030_lift_is_negligible(ir, a), second = ibm7030_lift_is_negligible(ir, b);
    /* To exchange double fractions costs more than to branch, and a running total is usually first.
     */
    Value swapped = ir_lt(ir, a.exponent, b.exponent);
    swapped = how.single ? lift_guess(l->lifter, swapped, GUARD_LARGER_EXPONENT)
                         : ir_const(ir, ir_expect(ir, swapped, GUARD_LARGER_DOUBLE_EXPONENT));
    Floating sum, high = select_floating(ir, swapped, b, a),
                  low = select_floating(ir, swapped, a, b);
    high.propagated = first && second;
    if (high.propagated)
        return high;
    if (first || second)
        return add_wide(l, how, high, low, ir_const(ir, DOUBLE_BITS));
    if (how.single && add_single(l, how.normalize, swapped, a, b, &sum))
        return sum;
    return add_wide(l, how, high, low, ir_sub(ir, high.exponent, low.exponent));
}

/* A total usually has the sign of its next term, and a larger exponent, but not by much. A factor
 * can then be aligned before the multiplication, so that the product lies as the accumulator does:
 *
 *   high: [carry] [ fraction ] [ nibble ]      low: [ right, without its tail ] [ zeros ] */
bool ibm7030_lift_add_to_total(Lift *l, Floating *a, Floating factor, Floating m)
{
    Ir *ir = l->ir;
    if (!is_true(ir, is_ordinary(ir, a->exponent)) ||
        !is_true(ir, is_ordinary(ir, factor.exponent)) || !is_true(ir, is_ordinary(ir, m.exponent)))
        return false;
    Value differ = ir_xor(ir, a->negative, ir_xor(ir, factor.negative, m.negative));
    Value distance = ir_sub(ir, ir_addi(ir, a->exponent, EXPONENT_BIAS),
                            ir_add(ir, factor.exponent, m.exponent));
    if (ir_maximum(ir, lift_guess(l->lifter, differ, GUARD_UNLIKE_SIGNS)) ||
        !ir_guard_if_true(ir, ir_lei(ir, distance, SPARE_BITS), GUARD_DISTANT_EXPONENTS))
        return false;
    const unsigned nibble_bits = REAL_FRACTION.shift;
    Value x = ir_shr(ir, ir_shli(ir, factor.fraction, SPARE_BITS), distance);
    Value y = ir_shli(ir, m.fraction, nibble_bits), right = ir_get(ir, R_RIGHT);
    Value low = ir_add(ir, right, ir_andi(ir, ir_mul(ir, x, y), ~ones(TAIL_BITS)));
    Value high = ir_or(ir, ir_shli(ir, a->fraction, nibble_bits), ir_get(ir, R_NIBBLE));
    high = ir_add(ir, ir_add(ir, high, ir_mulhi(ir, x, y)), ir_lt(ir, low, right));
    if (!ir_guard_if_true(ir, ir_gei(ir, high, LEADING_ONE << nibble_bits), GUARD_SHORT_RESULT))
        return false;
    Value carry = ir_assume_bits(ir, ir_shri(ir, high, FRACTION_BITS + nibble_bits), 1);
    low = ir_or(ir, ir_shr(ir, low, carry), ir_shli(ir, ir_and(ir, high, carry), 63));
    high = ir_assume_bits(ir, ir_shr(ir, high, carry), FRACTION_BITS + nibble_bits);
    ir_set(ir, R_RIGHT,
           ir_or(ir, ir_andi(ir, low, ~ones(TAIL_BITS)), ir_andi(ir, right, ones(TAIL_BITS))));
    ir_set(ir, R_NIBBLE, high);
    a->exponent = ir_add(ir, a->exponent, carry);
    a->fraction = ir_shri(ir, high, nibble_bits);
    ir_assume(ir, is_normalized(ir, a->fraction));
    return true;
}

/* If aligning shifts ones out, this sets the lowest bit, so that a comparison still sees them. */
static Value comparand(Ir *ir, Floating a, Value shift, bool may_lose)
{
    Value whole = ir_shli(ir, a.fraction, EXTRA_BITS), bits = ir_shr(ir, whole, shift);
    return may_lose ? ir_or(ir, bits, ir_ne(ir, ir_shl(ir, bits, shift), whole)) : bits;
}

void ibm7030_lift_compare(Lift *l, Comparing how, Floating a, Floating b)
{
    Ir *ir = l->ir;
    guard_unflagged(ir, a);
    guard_unflagged(ir, b);
    Alignment shift = alignment(ir, ir_lt(ir, a.exponent, b.exponent), a, b);
    Value exact =
        lift_guess(l->lifter, ir_lei(ir, shift.distance, EXTRA_BITS), GUARD_DISTANT_COMPARANDS);
    ibm7030_lift_raise(l, IND_PSH, ir_gti(ir, shift.distance, FRACTION_BITS));
    bool far = ir_sample(ir, shift.distance) > FRACTION_BITS;
    Value x =
        far ? ir_gt(ir, a.exponent, b.exponent) : comparand(ir, a, shift.a, !is_true(ir, exact));
    Value y =
        far ? ir_gt(ir, b.exponent, a.exponent) : comparand(ir, b, shift.b, !is_true(ir, exact));
    x = ir_negate_if(ir, a.negative, x);
    y = ir_negate_if(ir, b.negative, y);
    ibm7030_lift_order(ir, how, ir_lts(ir, x, y), ir_eq(ir, x, y), ir_gts(ir, x, y));
}
