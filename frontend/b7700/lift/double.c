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
    FRACTION = 60,  /* bits in the `rest` of a result */
    RECIPROCAL = 75 /* a reciprocal is 2 to this power, divided by a mantissa */
};

#define LEAST_NORMALISED BIT(LIMB - 3)

/* Results are normalised, so a double is guarded to be so until one is seen that is not. */
static Real double_of(Lift *l, Lifted item)
{
    Ir *ir = l->ir;
    Real real = {ir_field(ir, item.high, MANTISSA), ir_field(ir, item.low, MANTISSA),
                 burroughs_power(ir, item.high)};
    if (item.tag == TAG_DOUBLE && !lift_has_failed(l->lifter, GUARD_KIND_OF_NUMBER) &&
        ir_guard_if_true(ir, ir_gei(ir, real.mantissa, LEAST_NORMALISED), GUARD_KIND_OF_NUMBER))
        return real;
    Value shift = ir_min(ir, burroughs_room(ir, real.mantissa), ir_const(ir, LIMB));
    Value carried = ir_shr(ir, real.rest, ir_sub(ir, ir_const(ir, LIMB), shift));
    return (Real){ir_assume_bits(ir, ir_or(ir, ir_shl(ir, real.mantissa, shift), carried), LIMB),
                  ir_field(ir, ir_shl(ir, real.rest, shift), MANTISSA),
                  ir_sub(ir, real.power, shift)};
}

/* Normalises and rounds a result whose mantissa has 12 to 14 digits, and returns false for others.
 * It is first moved left to have 14, and the last of those then begins the second word.
 *
 *   mantissa  41........3  2..0     rest  59.........24  23  22...0
 *            [ 13 digits ][ 1  ]         [  12 digits  ][ h ][     ]    rounded by adding h
 *             first word   \_________ second word ____/ */
static bool finish_double(Ir *ir, Value sign, Real real, Lifted *result)
{
    Value digits =
        ir_add(ir, ir_lti(ir, real.mantissa, BIT(36)), ir_lti(ir, real.mantissa, BIT(39)));
    Value shift = ir_muli(ir, digits, 3), power = ir_addi(ir, ir_sub(ir, real.power, shift), 3);
    Value low = ir_addi(ir, ir_andi(ir, ir_shl(ir, real.rest, shift), ones(FRACTION)), BIT(23));
    Value high = ir_or(ir, ir_shl(ir, real.mantissa, shift),
                       ir_shr(ir, real.rest, ir_sub(ir, ir_const(ir, FRACTION), shift)));
    high = ir_add(ir, high, ir_shri(ir, low, FRACTION));
    low = ir_or(ir, ir_placed(ir, FIELD(38, 3), high), ir_field(ir, low, FIELD(59, 36)));
    high = ir_shri(ir, high, 3);
    if (!ir_expect(ir, ir_gesi(ir, real.mantissa, BIT(33)), GUARD_RANGE_OF_REAL) ||
        !ir_expect(ir, ir_lti(ir, high, INTEGER_LIMIT), GUARD_RANGE_OF_REAL) ||
        !burroughs_in_range(ir, power))
        return false;
    high = ir_or(ir, ir_or(ir, ir_andi(ir, sign, SIGN), burroughs_scale(ir, power)), high);
    *result = (Lifted){ir_ori(ir, high, TAGGED(TAG_DOUBLE)), low, TAG_DOUBLE};
    return true;
}

static Real chosen(Ir *ir, Value condition, Real x, Real y)
{
    return (Real){ir_select(ir, condition, x.mantissa, y.mantissa),
                  ir_shli(ir, ir_select(ir, condition, x.rest, y.rest), FRACTION - LIMB),
                  ir_select(ir, condition, x.power, y.power)};
}

/* The one with the lower exponent is negated if the signs differ, and then shifted right. */
static Real sum_of(Ir *ir, Real large, Real small, Value unlike)
{
    Value shift = ir_sub(ir, large.power, small.power);
    Value low = ir_negate_if(ir, unlike, small.rest);
    Value high = ir_add(ir, ir_negate_if(ir, unlike, small.mantissa), ir_sari(ir, low, 63));
    Value is_near = ir_lti(ir, shift, FRACTION), beyond = ir_subi(ir, shift, FRACTION);
    Value most = ir_const(ir, 63);
    Value near = ir_or(ir, ir_shr(ir, ir_andi(ir, low, ones(FRACTION)), shift),
                       ir_shl(ir, high, ir_negate(ir, beyond)));
    Value far = ir_sar(ir, high, ir_min(ir, beyond, most));
    low = ir_add(ir, large.rest, ir_andi(ir, ir_select(ir, is_near, near, far), ones(FRACTION)));
    high = ir_add(ir, large.mantissa, ir_sar(ir, high, ir_select(ir, is_near, shift, most)));
    return (Real){ir_add(ir, high, ir_shri(ir, low, FRACTION)), ir_andi(ir, low, ones(FRACTION)),
                  large.power};
}

static Real product_of(Ir *ir, Real x, Real y)
{
    Limbs product = burroughs_double_product(ir, (Limbs){.first = x.mantissa, .second = x.rest},
                                             (Limbs){.first = y.mantissa, .second = y.rest});
    return (Real){product.first,
                  ir_or(ir, ir_placed(ir, FIELD(59, LIMB), product.second),
                        ir_field(ir, product.third, FIELD(38, 21))),
                  ir_subi(ir, ir_add(ir, x.power, y.power), INTEGER_POWER - LIMB)};
}

/* One step of long division gives so many more bits of the quotient, and leaves the remainder in
 * `x`. It is estimated by the reciprocal of the divisor's first word, and is then too low by at
 * most 1. Each part of a remainder has 39 bits, and the second borrows from the first. */
static Value quotient_bits(Ir *ir, Real *x, Real y, Value reciprocal, unsigned bits)
{
    Value estimate = ir_mulhi(ir, ir_shli(ir, x->mantissa, bits + 64 - RECIPROCAL), reciprocal);
    Value low = ir_sub(ir, ir_field(ir, ir_shli(ir, x->rest, bits), MANTISSA),
                       ir_field(ir, ir_mul(ir, estimate, y.rest), MANTISSA));
    Value carried =
        ir_sub(ir, ir_add(ir, ir_shri(ir, x->rest, LIMB - bits), ir_sari(ir, low, LIMB)),
               ir_mulhi(ir, estimate, ir_shli(ir, y.rest, 64 - LIMB)));
    Value high = ir_sub(ir, ir_add(ir, ir_shli(ir, x->mantissa, bits), carried),
                        ir_mul(ir, estimate, y.mantissa));
    low = ir_field(ir, low, MANTISSA);

    Value less_low = ir_sub(ir, low, y.rest);
    Value less_high = ir_add(ir, ir_sub(ir, high, y.mantissa), ir_sari(ir, less_low, LIMB));
    Value is_low = ir_gesi(ir, less_high, 0);
    x->mantissa = ir_select(ir, is_low, less_high, high);
    x->rest = ir_select(ir, is_low, ir_field(ir, less_low, MANTISSA), low);
    return ir_add(ir, estimate, is_low);
}

/* The divisor is normalised. The quotient has 39 bits after the point in its mantissa, and the 43
 * that rounding can need in its rest.
 *
 *   [ first: 3 + 28 bits ][ second: 27 bits ][ third: 27 bits ]
 *   \_______ mantissa ________/\__________ rest _____________/ */
static Real quotient_of(Ir *ir, Real x, Real y)
{
    enum {
        STEP = 27,
        OVER = 2 * STEP + 1 - LIMB /* the bits of the second step that belong to the rest */
    };
    Value above = ir_addi(ir, y.mantissa, 1), top = ir_const(ir, BIT(63));
    Value rough = ir_div(ir, top, above), left = ir_sub(ir, top, ir_mul(ir, rough, above));
    Value reciprocal = ir_or(ir, ir_shli(ir, rough, RECIPROCAL - 63),
                             ir_div(ir, ir_shli(ir, left, RECIPROCAL - 63), above));
    Value first = quotient_bits(ir, &x, y, reciprocal, STEP + 1);
    Value second = quotient_bits(ir, &x, y, reciprocal, STEP);
    Value third = quotient_bits(ir, &x, y, reciprocal, STEP);
    Value rest = ir_or(ir, ir_shli(ir, ir_andi(ir, second, ones(OVER)), STEP), third);
    return (Real){ir_or(ir, ir_shli(ir, first, STEP - OVER), ir_shri(ir, second, OVER)),
                  ir_shli(ir, rest, FRACTION - OVER - STEP),
                  ir_addi(ir, ir_sub(ir, x.power, y.power), INTEGER_POWER - LIMB)};
}

static Value is_integer(Ir *ir, Lifted item)
{
    return ir_eqi(ir, burroughs_power(ir, item.high),
                  INTEGER_POWER + (item.tag == TAG_DOUBLE ? LIMB : 0));
}

bool b7700_operate_on_doubles(Lift *l, Op op, Lifted b, Lifted a, Lifted *result)
{
    Ir *ir = l->ir;
    Real x = double_of(l, b), y = double_of(l, a);
    Value signs = ir_xori(ir, ir_xor(ir, a.high, b.high), op == OP_SUBT ? SIGN : 0);
    Value is_rare = op == OP_DIVD ? ir_lti(ir, y.mantissa, LEAST_NORMALISED)
                                  : ir_and(ir, is_integer(ir, a), is_integer(ir, b));
    if (ir_expect(ir, ir_or(ir, is_rare, ir_field(ir, ir_or(ir, a.low, b.low), HIGH_EXPONENT)),
                  GUARD_RANGE_OF_REAL))
        return false;
    if (op == OP_DIVD)
        return finish_double(ir, signs, quotient_of(ir, x, y), result);
    if (op == OP_MULT || op == OP_MULX)
        return finish_double(ir, signs, product_of(ir, x, y), result);
    Value swap = ir_lts(ir, x.power, y.power);
    return finish_double(
        ir, ir_select(ir, swap, ir_xor(ir, b.high, signs), b.high),
        sum_of(ir, chosen(ir, swap, y, x), chosen(ir, swap, x, y), ir_andi(ir, signs, SIGN)),
        result);
}
