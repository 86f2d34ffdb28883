/* Double precision in line, without branches. Each function says whether its case holds, and gives
 * what arith.h would: the exact result, rounded. An inexact one is first rounded down, with digits
 * to spare. */
#include "frontend/b7700/lift/lift.h"

/* In a double, `rest` is a fraction of the mantissa's last digit. For `power`, see lift_number.h.
 */
typedef struct {
    Value mantissa, rest, power;
} Real;

enum {
    LIMB = 39,
    FRACTION = 60 /* bits in the `rest` of a result */
};

#define LEAST_NORMALISED BIT(LIMB - 3)

/* A zero's exponent counts here. The block's own doubles are never zero, so their parts will do. */
static NumberParts first_word(Ir *ir, Lifted item)
{
    if (item.tag == TAG_DOUBLE)
        return burroughs_unpack(ir, item.high);
    return (NumberParts){item.high, ir_field(ir, item.high, MANTISSA),
                         burroughs_power(ir, item.high), false};
}

/* Results are normalised, so a double is guarded to be so until one is seen that is not. */
static Real double_of(Lift *l, Lifted item)
{
    Ir *ir = l->ir;
    NumberParts first = first_word(ir, item);
    Real real = {first.mantissa, ir_field(ir, item.low, MANTISSA), first.power};
    if (first.is_normalised)
        return real;
    if (item.tag == TAG_DOUBLE && !lift_has_failed(l->lifter, GUARD_KIND_OF_NUMBER) &&
        ir_guard_if_true(ir, ir_gei(ir, real.mantissa, LEAST_NORMALISED), GUARD_KIND_OF_NUMBER))
        return real;
    Value shift =
        ir_steady_select(ir, real.mantissa, burroughs_room(ir, real.mantissa), ir_const(ir, LIMB));
    Value carried = ir_shr(ir, real.rest, ir_sub(ir, ir_const(ir, LIMB), shift));
    return (Real){ir_assume_bits(ir, ir_or(ir, ir_shl(ir, real.mantissa, shift), carried), LIMB),
                  ir_field(ir, ir_shl(ir, real.rest, shift), MANTISSA),
                  ir_sub(ir, real.power, shift)};
}

/* The number is normalised, and is not zero. */
static bool pack_double(Ir *ir, Value sign, Real real, Lifted *result)
{
    if (!burroughs_in_range(ir, real.power))
        return false;
    Value high = ir_or(ir, ir_ori(ir, ir_andi(ir, sign, SIGN), TAGGED(TAG_DOUBLE)),
                       burroughs_scale(ir, real.power));
    *result = (Lifted){ir_or(ir, high, real.mantissa), real.rest, TAG_DOUBLE};
    burroughs_remember(ir, result->high, (NumberParts){sign, real.mantissa, real.power, true});
    return true;
}

/* Normalises and rounds a result whose mantissa has 12 to 14 digits, and returns false for others.
 * It is first moved left to have 14, and the last of those then begins the second word.
 *
 *   mantissa  41........3  2..0     rest  59.........24  23  22...0
 *            [ 13 digits ][ 1  ]         [  12 digits  ][ h ][     ]    rounded by adding h
 *             first word   \_________ second word ____/ */
static bool finish_double(Ir *ir, Value sign, Real real, Lifted *result)
{
    Value shift =
        ir_steady_select(ir, ir_lti(ir, real.mantissa, BIT(36)), ir_const(ir, 6), ir_const(ir, 3));
    shift = ir_steady_select(ir, ir_lti(ir, real.mantissa, BIT(39)), shift, ir_zero(ir));
    Value power = ir_addi(ir, ir_sub(ir, real.power, shift), 3);
    Value low = ir_addi(ir, ir_andi(ir, ir_shl(ir, real.rest, shift), ones(FRACTION)), BIT(23));
    Value high = ir_or(ir, ir_shl(ir, real.mantissa, shift),
                       ir_shr(ir, real.rest, ir_sub(ir, ir_const(ir, FRACTION), shift)));
    high = ir_add(ir, high, ir_shri(ir, low, FRACTION));
    low = ir_or(ir, ir_placed(ir, FIELD(38, 3), high), ir_field(ir, low, FIELD(59, 36)));
    high = ir_shri(ir, high, 3);
    return ir_expect(ir, ir_gesi(ir, real.mantissa, BIT(33)), GUARD_RANGE_OF_REAL) &&
           ir_expect(ir, ir_lti(ir, high, INTEGER_LIMIT), GUARD_RANGE_OF_REAL) &&
           pack_double(ir, sign, (Real){high, low, power}, result);
}

static Real chosen(Ir *ir, Value condition, Real x, Real y)
{
    return (Real){ir_steady_select(ir, condition, x.mantissa, y.mantissa),
                  ir_shli(ir, ir_steady_select(ir, condition, x.rest, y.rest), FRACTION - LIMB),
                  ir_steady_select(ir, condition, x.power, y.power)};
}

/* The one with the lower exponent is negated if the signs differ, and then shifted right. */
static Real sum_of(Ir *ir, Real large, Real small, Value unlike)
{
    Value shift = ir_sub(ir, large.power, small.power);
    Value low = burroughs_negate_if(ir, unlike, small.rest);
    Value high = ir_add(ir, burroughs_negate_if(ir, unlike, small.mantissa), ir_sari(ir, low, 63));
    Value is_near = ir_lti(ir, shift, FRACTION), beyond = ir_subi(ir, shift, FRACTION);
    Value most = ir_const(ir, LONGEST_SHIFT);
    Value near = ir_or(ir, ir_shr(ir, ir_andi(ir, low, ones(FRACTION)), shift),
                       ir_shl(ir, high, ir_negate(ir, beyond)));
    Value far = ir_sar(
        ir, high, ir_steady_select(ir, ir_lei(ir, shift, FRACTION + LONGEST_SHIFT), beyond, most));
    low = ir_add(ir, large.rest,
                 ir_andi(ir, ir_steady_select(ir, is_near, near, far), ones(FRACTION)));
    high = ir_add(ir, large.mantissa, ir_sar(ir, high, ir_steady_select(ir, is_near, shift, most)));
    return (Real){ir_add(ir, high, ir_shri(ir, low, FRACTION)), ir_andi(ir, low, ones(FRACTION)),
                  large.power};
}

static Limbs limbs_of(Real x)
{
    return (Limbs){.first = x.mantissa, .second = x.rest};
}

static Real product_of(Ir *ir, Real x, Real y)
{
    Limbs product = burroughs_double_product(ir, limbs_of(x), limbs_of(y));
    return (Real){product.first,
                  ir_or(ir, ir_placed(ir, FIELD(59, LIMB), product.second),
                        ir_field(ir, product.third, FIELD(38, 21))),
                  ir_subi(ir, ir_add(ir, x.power, y.power), INTEGER_POWER - LIMB)};
}

static bool divide(Ir *ir, Value sign, Real x, Real y, Lifted *result)
{
    DoubleQuotient quotient;
    if (!ir_expect(ir, ir_gei(ir, x.mantissa, LEAST_NORMALISED), GUARD_RANGE_OF_REAL) ||
        !ir_expect(ir, ir_gei(ir, y.mantissa, LEAST_NORMALISED), GUARD_RANGE_OF_REAL) ||
        !burroughs_double_quotient(ir, limbs_of(x), limbs_of(y), true, &quotient))
        return false;
    Value power = ir_add(ir, ir_sub(ir, x.power, y.power), quotient.power);
    return pack_double(ir, sign, (Real){quotient.first, quotient.second, power}, result);
}

static Value is_integer(Ir *ir, Lifted item)
{
    return ir_eqi(ir, first_word(ir, item).power,
                  INTEGER_POWER + (item.tag == TAG_DOUBLE ? LIMB : 0));
}

bool b7700_operate_on_doubles(Lift *l, Op op, Lifted b, Lifted a, Lifted *result)
{
    Ir *ir = l->ir;
    Real x = double_of(l, b), y = double_of(l, a);
    Value first = first_word(ir, b).sign;
    Value second = ir_xori(ir, first_word(ir, a).sign, op == OP_SUBT ? SIGN : 0);
    if (ir_expect_any(ir, ir_or(ir, a.low, b.low), mask_of(HIGH_EXPONENT), GUARD_RANGE_OF_REAL))
        return false;
    if (op == OP_DIVD)
        return divide(ir, ir_xor(ir, first, second), x, y, result);
    if (ir_expect(ir, ir_steady_select(ir, is_integer(ir, b), is_integer(ir, a), ir_zero(ir)),
                  GUARD_RANGE_OF_REAL))
        return false;
    if (op == OP_MULT || op == OP_MULX)
        return finish_double(ir, ir_xor(ir, first, second), product_of(ir, x, y), result);
    Value swap = ir_lts(ir, x.power, y.power), unlike = burroughs_are_unlike(ir, first, second);
    return finish_double(ir, ir_steady_select(ir, swap, second, first),
                         sum_of(ir, chosen(ir, swap, y, x), chosen(ir, swap, x, y), unlike),
                         result);
}
