/* Double precision in line, without branches. Each function says whether its case holds, and gives
 * what arith.h would: the exact result, rounded. An inexact one is first rounded down, with digits
 * to spare. */
#include "frontend/b7700/lift/lift.h"

/* A mantissa and a signed exponent. In a double, `rest` is a fraction of the mantissa's last digit.
 */
typedef struct {
    Value mantissa, rest, exponent;
} Real;

enum {
    LIMB = 39,
    FRACTION = 60 /* bits in the `rest` of a result */
};

static Real real_of(Ir *ir, Value word)
{
    return (Real){ir_field(ir, word, MANTISSA), ir_const(ir, 0),
                  ir_negate_if(ir, ir_andi(ir, word, EXPONENT_SIGN), ir_field(ir, word, EXPONENT))};
}

/* How many digits a value must move left to fill so many bits. */
static Value spare_digits(Ir *ir, Value value, unsigned bits)
{
    return ir_divide_by_3(ir, ir_subi(ir, ir_clz(ir, value), 64 - bits));
}

static Real normalised(Ir *ir, Real real, unsigned bits)
{
    Value digits = spare_digits(ir, real.mantissa, bits);
    return (Real){ir_shl(ir, real.mantissa, ir_muli(ir, digits, 3)), real.rest,
                  ir_sub(ir, real.exponent, digits)};
}

static Value fits(Ir *ir, Value mantissa, Value exponent)
{
    return ir_and(ir, ir_lti(ir, mantissa, INTEGER_LIMIT),
                  ir_lei(ir, ir_addi(ir, exponent, 63), 126));
}

/* Of `sign`, only that bit counts. */
static Value first_word(Ir *ir, Value sign, Value mantissa, Value exponent)
{
    Value field =
        ir_select(ir, ir_ltsi(ir, exponent, 0), ir_sub(ir, ir_const(ir, 64), exponent), exponent);
    return ir_or(ir, ir_or(ir, ir_andi(ir, sign, SIGN), ir_placed(ir, FIELD(45, 7), field)),
                 ir_field(ir, mantissa, MANTISSA));
}

static Real double_of(Ir *ir, Lifted item)
{
    Real given = real_of(ir, item.high), real = normalised(ir, given, LIMB);
    Value rest = ir_field(ir, item.low, MANTISSA),
          shift = ir_muli(ir, ir_sub(ir, given.exponent, real.exponent), 3);
    real.mantissa =
        ir_or(ir, real.mantissa, ir_shr(ir, rest, ir_sub(ir, ir_const(ir, LIMB), shift)));
    real.rest = ir_field(ir, ir_shl(ir, rest, shift), MANTISSA);
    return real;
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
    Value shift = ir_muli(ir, digits, 3),
          exponent = ir_addi(ir, ir_sub(ir, real.exponent, digits), 1);
    Value low = ir_addi(ir, ir_andi(ir, ir_shl(ir, real.rest, shift), ones(FRACTION)), BIT(23));
    Value high = ir_or(ir, ir_shl(ir, real.mantissa, shift),
                       ir_shr(ir, real.rest, ir_sub(ir, ir_const(ir, FRACTION), shift)));
    high = ir_add(ir, high, ir_shri(ir, low, FRACTION));
    low = ir_or(ir, ir_placed(ir, FIELD(38, 3), high), ir_field(ir, low, FIELD(59, 36)));
    high = ir_shri(ir, high, 3);
    *result = (Lifted){ir_ori(ir, first_word(ir, sign, high, exponent), TAGGED(TAG_DOUBLE)), low,
                       TAG_DOUBLE};
    return ir_expect(ir, ir_and(ir, ir_gesi(ir, real.mantissa, BIT(33)), fits(ir, high, exponent)),
                     GUARD_RANGE_OF_REAL);
}

static Real chosen(Ir *ir, Value condition, Real x, Real y)
{
    return (Real){ir_select(ir, condition, x.mantissa, y.mantissa),
                  ir_shli(ir, ir_select(ir, condition, x.rest, y.rest), FRACTION - LIMB),
                  ir_select(ir, condition, x.exponent, y.exponent)};
}

/* The one with the lower exponent is negated if the signs differ, and then shifted right. */
static Real sum_of(Ir *ir, Real large, Real small, Value unlike)
{
    Value shift = ir_muli(ir, ir_sub(ir, large.exponent, small.exponent), 3);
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
                  large.exponent};
}

static Real product_of(Ir *ir, Real x, Real y)
{
    Limbs product = burroughs_double_product(ir, (Limbs){.first = x.mantissa, .second = x.rest},
                                             (Limbs){.first = y.mantissa, .second = y.rest});
    return (Real){product.first,
                  ir_or(ir, ir_placed(ir, FIELD(59, LIMB), product.second),
                        ir_field(ir, product.third, FIELD(38, 21))),
                  ir_addi(ir, ir_add(ir, x.exponent, y.exponent), 13)};
}

/* The divisor is normalised, and has no second word. */
static Real quotient_of(Ir *ir, Real x, Real y)
{
    Value zero = ir_const(ir, 0), low = ir_or(ir, ir_shli(ir, x.mantissa, LIMB), x.rest);
    Value whole =
        ir_call(ir, HELPER_QUOTIENT, ir_shri(ir, x.mantissa, 64 - LIMB), low, y.mantissa, zero);
    Value left = ir_sub(ir, low, ir_mul(ir, whole, y.mantissa));
    Value rest = ir_call(ir, HELPER_QUOTIENT, ir_shri(ir, left, 64 - FRACTION),
                         ir_shli(ir, left, FRACTION), y.mantissa, zero);
    return (Real){whole, rest, ir_subi(ir, ir_sub(ir, x.exponent, y.exponent), 13)};
}

static Value is_integer(Ir *ir, Lifted item)
{
    return ir_eqi(ir, real_of(ir, item.high).exponent, item.tag == TAG_DOUBLE ? 13 : 0);
}

bool b7700_operate_on_doubles(Ir *ir, Op op, Lifted b, Lifted a, Lifted *result)
{
    Real x = double_of(ir, b), y = double_of(ir, a);
    Value signs = ir_xori(ir, ir_xor(ir, a.high, b.high), op == OP_SUBT ? SIGN : 0);
    Value is_rare = op == OP_DIVD ? ir_or(ir, y.rest, ir_lti(ir, y.mantissa, BIT(36)))
                                  : ir_and(ir, is_integer(ir, a), is_integer(ir, b));
    if (ir_expect(ir, ir_or(ir, is_rare, ir_field(ir, ir_or(ir, a.low, b.low), HIGH_EXPONENT)),
                  GUARD_RANGE_OF_REAL))
        return false;
    if (op == OP_DIVD)
        return finish_double(ir, signs, quotient_of(ir, x, y), result);
    if (op == OP_MULT || op == OP_MULX)
        return finish_double(ir, signs, product_of(ir, x, y), result);
    Value swap = ir_lts(ir, x.exponent, y.exponent);
    return finish_double(
        ir, ir_select(ir, swap, ir_xor(ir, b.high, signs), b.high),
        sum_of(ir, chosen(ir, swap, y, x), chosen(ir, swap, x, y), ir_andi(ir, signs, SIGN)),
        result);
}
