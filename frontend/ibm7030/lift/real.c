/* The forms of a floating-point number, and multiplication. */
#include "frontend/ibm7030/lift/real.h"

bool ibm7030_lift_is_negligible(Ir *ir, Floating a)
{
    if (ir_sample(ir, a.exponent) >= LOWEST_EXPONENT) {
        guard_unflagged(ir, a);
        return false;
    }
    ir_require(ir, is_between(ir, a.exponent, 1, LOWEST_EXPONENT), GUARD_FLAGGED_EXPONENT);
    return true;
}

/* Most exponents are small, and a guard on that here makes later checks of range fold away. */
static Value exponent_of(Ir *ir, Value word)
{
    Value bits = ir_field(ir, word, REAL_EXPONENT);
    if (!ir_guard_if_true(ir, ir_lti(ir, bits, 2 * EXPONENT_LOW), GUARD_LARGE_EXPONENT))
        return ibm7030_lift_exponent(ir, word);
    Value exponent = ir_lookup(ir, TABLE_UNPACK_EXPONENT, bits);
    ir_assume(ir, ir_gti(ir, exponent, EXPONENT_BIAS - EXPONENT_LOW));
    ir_assume(ir, ir_lti(ir, exponent, EXPONENT_BIAS + EXPONENT_LOW));
    return exponent;
}

/* The fraction is masked before it is shifted, since multiplication wants it where it was. */
Floating ibm7030_lift_unpacked(Ir *ir, Value word)
{
    IrParts parts;
    if (was_made(ir, word, MADE_FROM_HOST_REAL, &parts))
        return ibm7030_lift_from_host_real(ir, parts.part[0]);
    if (ir_recall_parts(ir, word, &parts) && ir_maximum(ir, parts.part[2]) <= 1)
        return (Floating){parts.part[0], parts.part[1], .negative = parts.part[2]};
    return (Floating){
        .exponent = exponent_of(ir, word),
        .fraction = ir_shri(ir, ir_andi(ir, word, mask_of(REAL_FRACTION)), REAL_FRACTION.shift),
        .negative = ir_any(ir, word, REAL_SIGN)};
}

Value ibm7030_lift_packed(Ir *ir, Floating a, Value flags)
{
    Value exponent;
    bool ordinary = is_true(ir, is_ordinary(ir, a.exponent));
    if (ordinary) {
        exponent = ir_lookup(ir, TABLE_PACK_EXPONENT, ir_subi(ir, a.exponent, LOWEST_ORDINARY));
        ir_assume(ir, ir_not(ir, ir_andi(ir, exponent, ~mask_of(REAL_EXPONENT))));
    } else {
        exponent = ibm7030_lift_exponent_bits(ir, a.exponent);
    }
    Value sign_byte = ir_or(ir, ir_placed(ir, REAL_SIGN, a.negative), flags);
    Value word =
        ir_or(ir, ir_or(ir, exponent, sign_byte), ir_placed(ir, REAL_FRACTION, a.fraction));
    if (ordinary)
        ir_remember_parts(ir, word, (IrParts){{a.exponent, a.fraction, a.negative}});
    return word;
}

/* The pair is shifted until its first bit is a one, and is then cut up:
 *
 *   [          bits.high          ] [           bits.low          ]
 *   [   fraction: 48   ] [       low: 48       ] [   dropped: 32   ]
 */
Floating ibm7030_lift_from_leading(Ir *ir, Floating a, Pair bits)
{
    Value count = ir_clz(ir, bits.high), nonzero = ir_nei(ir, bits.high, 0);
    Value carried = ir_shr(ir, ir_shri(ir, bits.low, 1), ir_xori(ir, count, 63));
    bits = (Pair){ir_or(ir, ir_shl(ir, bits.high, count), carried), ir_shl(ir, bits.low, count)};
    a.exponent = ir_select(ir, nonzero, ir_sub(ir, a.exponent, count), a.exponent);
    a.fraction = ir_shri(ir, bits.high, SPARE_BITS);
    a.low = ir_andi(ir, pair_right(ir, bits, 2 * SPARE_BITS).low, FRACTION_MASK);
    if (is_true(ir, nonzero))
        ir_assume(ir, is_normalized(ir, a.fraction));
    return a;
}

Floating ibm7030_lift_shift_carry(Ir *ir, Floating a)
{
    Value carry = ir_shri(ir, a.fraction, FRACTION_BITS), leads = is_normalized(ir, a.fraction);
    Value dropped = ir_shli(ir, ir_and(ir, a.fraction, carry), FRACTION_BITS - 1);
    a.exponent = ir_add(ir, a.exponent, carry);
    a.fraction = ir_assume_bits(ir, ir_shr(ir, a.fraction, carry), FRACTION_BITS);
    a.low = ir_or(ir, ir_shr(ir, a.low, carry), dropped);
    if (is_true(ir, leads))
        ir_assume(ir, is_normalized(ir, a.fraction));
    return a;
}

Floating ibm7030_lift_normalized(Lift *l, Floating a)
{
    Ir *ir = l->ir;
    if (ir_guard_if_true(ir, is_normalized(ir, a.fraction), GUARD_UNNORMALIZED))
        return a;
    ir_require(ir, ir_or(ir, a.fraction, ir_not(ir, a.low)), GUARD_LEADING_FRACTION_IS_ZERO);
    Pair bits = {ir_or(ir, ir_shli(ir, a.fraction, SPARE_BITS),
                       ir_shri(ir, a.low, FRACTION_BITS - SPARE_BITS)),
                 ir_shli(ir, a.low, 2 * SPARE_BITS)};
    return ibm7030_lift_from_leading(ir, a, bits);
}

/* The first 48 + `extra` of the 96 bits in the product of two fractions. */
static Value leading_product(Ir *ir, Value a, Value b, unsigned extra)
{
    return ir_mulhi(ir, ir_shli(ir, a, SPARE_BITS - REAL_FRACTION.shift + extra),
                    ir_shli(ir, b, REAL_FRACTION.shift));
}

/* The usual single product has at most one leading zero, or a factor that is zero. Its first 49
 * bits are then enough. Returns false if the sample is not such a product. */
static bool multiply_single(Lift *l, Floating a, Floating b, Floating *product)
{
    Ir *ir = l->ir;
    Value bits = leading_product(ir, a.fraction, b.fraction, 1);
    if (is_true(ir, is_normalized(ir, a.fraction)) && is_true(ir, is_normalized(ir, b.fraction)))
        ir_assume(ir, is_normalized(ir, bits));
    Value leads = usually(ir, is_normalized(ir, bits), GUARD_SHORT_RESULT);
    Value zero = ir_not(ir, ir_min(ir, a.fraction, b.fraction));
    if (!ir_guard_if_true(ir, ir_or(ir, leads, zero), GUARD_UNNORMALIZED_FACTOR))
        return false;
    product->exponent = ir_sub(ir, product->exponent, leads);
    product->fraction = bits;
    *product = ibm7030_lift_shift_carry(ir, *product);
    return true;
}

Floating ibm7030_lift_multiply(Lift *l, Precision how, Floating a, Floating b)
{
    Ir *ir = l->ir;
    bool first = ibm7030_lift_is_negligible(ir, a), second = ibm7030_lift_is_negligible(ir, b);
    Floating product = {.exponent = ir_subi(ir, ir_add(ir, a.exponent, b.exponent), EXPONENT_BIAS),
                        .fraction = leading_product(ir, a.fraction, b.fraction, 0),
                        .low = ir_andi(ir, ir_mul(ir, a.fraction, b.fraction), FRACTION_MASK),
                        .negative = ir_xor(ir, a.negative, b.negative),
                        .propagated = first || second};
    if (product.propagated)
        product.exponent = first ? a.exponent : b.exponent;
    if (product.propagated || !how.normalize || (how.single && multiply_single(l, a, b, &product)))
        return product;

    /* With both fractions at the left of their values, the product is at the left of a pair. */
    Value x = ir_shli(ir, a.fraction, SPARE_BITS), y = ir_shli(ir, b.fraction, SPARE_BITS);
    Pair bits = {ir_mulhi(ir, x, y), ir_mul(ir, x, y)};
    Value nonzero = usually(ir, ir_nei(ir, bits.high, 0), GUARD_ZERO_RESULT);
    ir_require(ir, ir_or(ir, nonzero, ir_not(ir, bits.low)), GUARD_LEADING_FRACTION_IS_ZERO);
    return ibm7030_lift_from_leading(ir, product, bits);
}
