#include "frontend/ibm7030/lift/real.h"

#define FRACTION_MASK ones(48)
#define HIGHEST_BIT   (UINT64_C(1) << 47)

enum {
    GUARD_BITS = 14 /* a sum of fractions with so many more bits fits a signed word */
};

bool ibm7030_lift_is_negligible(Ir *ir, Floating a)
{
    if (ir_sample(ir, a.exponent) >= LOWEST_EXPONENT) {
        require_unflagged(ir, a);
        return false;
    }
    ir_require(ir, ir_lti(ir, ir_subi(ir, a.exponent, 1), LOWEST_EXPONENT - 1), "flagged exponent");
    return true;
}

/* Normalizes two words, of which the first is not zero, and takes a fraction from their left. */
static Floating from_leading(Ir *ir, Floating a, Pair bits)
{
    Value count = ir_clz(ir, bits.high);
    Value carried = ir_shr(ir, ir_shri(ir, bits.low, 1), ir_xori(ir, count, 63));
    bits = (Pair){ir_or(ir, ir_shl(ir, bits.high, count), carried), ir_shl(ir, bits.low, count)};
    a.exponent = ir_sub(ir, a.exponent, count);
    a.fraction = ir_shri(ir, bits.high, 16);
    a.low = ir_andi(ir, pair_right(ir, bits, 32).low, FRACTION_MASK);
    return a;
}

Floating ibm7030_lift_normalized(Ir *ir, Floating a)
{
    if (hope(ir, ir_gei(ir, a.fraction, HIGHEST_BIT), "unnormalized operand"))
        return a;
    ir_require(ir, ir_or(ir, a.fraction, ir_not(ir, a.low)), "leading fraction is zero");
    Pair bits = {ir_or(ir, ir_shli(ir, a.fraction, 16), ir_shri(ir, a.low, 32)),
                 ir_shli(ir, a.low, 32)};
    Floating shifted = from_leading(ir, a, bits);
    shifted.exponent = ir_select(ir, a.fraction, shifted.exponent, a.exponent);
    return shifted;
}

/* Two single fractions at the larger of their exponents, and how far apart those are. */
typedef struct {
    Value exponent, distance, a, b;
} Aligned;

static Aligned aligned(Ir *ir, Floating a, Floating b)
{
    Value exponent = ir_select(ir, ir_lt(ir, a.exponent, b.exponent), b.exponent, a.exponent);
    Value first = ir_sub(ir, exponent, a.exponent), second = ir_sub(ir, exponent, b.exponent);
    return (Aligned){exponent, ir_or(ir, first, second),
                     ir_shr(ir, ir_shli(ir, a.fraction, GUARD_BITS), first),
                     ir_shr(ir, ir_shli(ir, b.fraction, GUARD_BITS), second)};
}

/* The usual single sum, which is exact in one word and has no branch. False if this is not one. */
static bool add_near(Ir *ir, bool normalize, Floating a, Floating b, Floating *result)
{
    Aligned both = aligned(ir, a, b);
    Value differ = ir_xor(ir, a.negative, b.negative), sum = ir_add(ir, both.a, both.b);
    if (!hope(ir, ir_lei(ir, both.distance, GUARD_BITS), "distant exponents"))
        return false;
    if (!hope(ir, ir_not(ir, differ), "signs differ")) {
        sum = ir_select(ir, differ, ir_sub(ir, both.a, both.b), sum);
        a.negative = ir_xor(ir, a.negative, ir_shri(ir, sum, 63));
        sum = negated_if(ir, ir_ltsi(ir, sum, 0), sum);
    }
    if (!hope(ir, ir_gei(ir, sum, 1 << GUARD_BITS), "zero result"))
        return false;
    if (normalize) {
        a.exponent = ir_addi(ir, both.exponent, 16 - GUARD_BITS);
        *result = from_leading(ir, a, (Pair){sum, nothing(ir)});
        return true;
    }
    *result = (Floating){both.exponent, ir_shri(ir, sum, GUARD_BITS), nothing(ir), a.negative};
    return hope(ir, ir_lei(ir, result->fraction, FRACTION_MASK), "lost carry");
}

static Floating shifted_right(const Lift *l, Floating a, Value distance)
{
    Ir *ir = l->ir;
    Value rest = ir_sub(ir, ir_const(ir, 48), distance);
    ibm7030_lift_raise(l, IND_PSH, ir_gti(ir, distance, 48));
    if (ir_sample(ir, distance) > 48) {
        a.low = ir_select(ir, ir_lti(ir, distance, 96), ir_shr(ir, a.fraction, negated(ir, rest)),
                          nothing(ir));
        a.fraction = nothing(ir);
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
    a.fraction = ir_add(ir, fraction, ir_sari(ir, low, 48));
    a.low = ir_andi(ir, low, FRACTION_MASK);
    return a;
}

/* The sum to 96 bits. `high` has the larger exponent. */
static Floating add_wide(const Lift *l, Precision how, Floating high, Floating low, Value distance)
{
    Ir *ir = l->ir;
    Floating addend = shifted_right(l, low, distance);
    bool differ = ir_expect(ir, ir_xor(ir, high.negative, low.negative), "signs differ");
    IrOp op = differ ? IR_SUB : IR_ADD;
    Floating sum = carried(ir, high, ir_binary(ir, op, high.fraction, addend.fraction),
                           ir_binary(ir, op, high.low, addend.low));
    if (differ && ir_expect(ir, ir_ltsi(ir, sum.fraction, 0), "sign of a difference")) {
        sum = carried(ir, sum, negated(ir, sum.fraction), negated(ir, sum.low));
        sum.negative = low.negative;
    }
    bool leads = hope(ir, ir_gei(ir, sum.fraction, HIGHEST_BIT), "unnormalized operand");
    if (!ir_expect(ir, sum.fraction, "zero result")) {
        if (!how.single)
            ir_require(ir, ir_not(ir, sum.low), "leading fraction is zero");
        ibm7030_lift_raise(
            l, IND_LS,
            ir_or(ir, ir_or(ir, high.fraction, high.low), ir_or(ir, low.fraction, low.low)));
        return (Floating){high.exponent, nothing(ir), nothing(ir), high.negative};
    }
    if (!how.normalize) {
        ir_require(ir, ir_lei(ir, sum.fraction, FRACTION_MASK), "lost carry");
        return sum;
    }
    if (leads) {
        Value carry = ir_shri(ir, sum.fraction, 48);
        Value dropped = ir_shli(ir, ir_and(ir, sum.fraction, carry), 47);
        return (Floating){ir_add(ir, sum.exponent, carry),
                          ir_assume_bits(ir, ir_shr(ir, sum.fraction, carry), 48),
                          ir_or(ir, ir_shr(ir, sum.low, carry), dropped), sum.negative};
    }
    sum.exponent = ir_addi(ir, sum.exponent, 1);
    Pair bits = {ir_or(ir, ir_shli(ir, sum.fraction, 15), ir_shri(ir, sum.low, 33)),
                 ir_shli(ir, sum.low, 31)};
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
    bool swapped = ir_expect(ir, ir_gt(ir, b.exponent, a.exponent), "larger exponent");
    Floating high = swapped ? b : a, low = swapped ? a : b;
    require_unflagged(ir, high);
    return add_wide(l, how, high, low,
                    negligible ? ir_const(ir, 96) : ir_sub(ir, high.exponent, low.exponent));
}

/* A one for the bits that aligning has lost keeps the order. */
static Value with_lost_bits(Ir *ir, Value shifted, Floating a, Value exponent)
{
    Value back = ir_shl(ir, shifted, ir_sub(ir, exponent, a.exponent));
    return ir_or(ir, shifted, ir_ne(ir, back, ir_shli(ir, a.fraction, GUARD_BITS)));
}

void ibm7030_lift_compare(const Lift *l, Comparing how, Floating a, Floating b)
{
    Ir *ir = l->ir;
    require_unflagged(ir, a);
    require_unflagged(ir, b);
    Aligned both = aligned(ir, a, b);
    if (!hope(ir, ir_lei(ir, both.distance, GUARD_BITS), "distant exponents")) {
        ibm7030_lift_raise(l, IND_PSH, ir_gti(ir, both.distance, 48));
        bool far = ir_sample(ir, both.distance) > 48;
        both.a =
            far ? ir_gt(ir, a.exponent, b.exponent) : with_lost_bits(ir, both.a, a, both.exponent);
        both.b =
            far ? ir_gt(ir, b.exponent, a.exponent) : with_lost_bits(ir, both.b, b, both.exponent);
    }
    Value x = negated_if(ir, a.negative, both.a), y = negated_if(ir, b.negative, both.b);
    ibm7030_lift_order(ir, how, ir_lts(ir, x, y), ir_eq(ir, x, y), ir_gts(ir, x, y));
}

Floating ibm7030_lift_multiply(Ir *ir, Precision how, Floating a, Floating b)
{
    require_unflagged(ir, a);
    require_unflagged(ir, b);
    Value x = ir_shli(ir, a.fraction, 16), y = ir_shli(ir, b.fraction, 16);
    Pair bits = {ir_mulhi(ir, x, y), ir_mul(ir, x, y)};
    a.exponent = ir_subi(ir, ir_add(ir, a.exponent, b.exponent), EXPONENT_BIAS);
    a.negative = ir_xor(ir, a.negative, b.negative);
    if (!how.normalize)
        return (Floating){a.exponent, ir_shri(ir, bits.high, 16),
                          ir_andi(ir, ir_mul(ir, a.fraction, b.fraction), FRACTION_MASK),
                          a.negative};
    if (how.single && hope(ir, ir_gei(ir, bits.high, HIGHEST_BIT), "unnormalized operand"))
        return from_leading(ir, a, (Pair){bits.high, nothing(ir)});
    if (ir_expect(ir, bits.high, "zero result"))
        return from_leading(ir, a, bits);
    ir_require(ir, ir_not(ir, bits.low), "leading fraction is zero");
    return (Floating){a.exponent, nothing(ir), nothing(ir), a.negative};
}

Floating ibm7030_lift_divide(const Lift *l, Precision how, Floating a, Floating b)
{
    Ir *ir = l->ir;
    require_unflagged(ir, a);
    require_unflagged(ir, b);
    ir_require(ir, ir_gei(ir, b.fraction, HIGHEST_BIT), "unnormalized divisor");
    ir_require(ir, ir_gei(ir, ir_subi(ir, a.fraction, 1), HIGHEST_BIT - 1),
               "unnormalized dividend");
    Value overflows = ir_ge(ir, a.fraction, b.fraction), none = nothing(ir);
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
    Value none = nothing(ir);
    return (Floating){ir_addi(ir, ir_shri(ir, ir_addi(ir, a.exponent, 1), 1), EXPONENT_BIAS / 2),
                      ir_call(ir, HELPER_ROOT, a.fraction, ir_andi(ir, a.exponent, 1), none, none),
                      none, a.negative};
}
