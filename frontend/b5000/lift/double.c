/* Double precision. A product is made in line, as arith_double.c makes it, if the digits of both
 * operands begin in their high words. All else goes to b5000_double(). */
#include "frontend/b5000/lift/lift.h"

enum {
    LIMB = 39
};

/* Only the sign bit of `sign` counts. */
typedef struct {
    Value sign, high, low, power;
} Unpacked;

static Unpacked unpack(Ir *ir, Value high, Value low)
{
    return (Unpacked){high, ir_field(ir, high, MANTISSA), ir_field(ir, low, MANTISSA),
                      burroughs_power(ir, high)};
}

/* Gives the top `count` bits of a limb. The count is from 0 to 39. */
static Value top_bits(Ir *ir, Value limb, Value count)
{
    return ir_shr(ir, limb, ir_sub(ir, ir_const(ir, LIMB), count));
}

/* The high word has room for so many bits. They are taken from the top of `next` at the far end. */
static Unpacked shifted_left(Ir *ir, Unpacked x, Value next, Value bits)
{
    Value high = ir_or(ir, ir_shl(ir, x.high, bits), top_bits(ir, x.low, bits));
    Value low = ir_or(ir, ir_shl(ir, x.low, bits), top_bits(ir, next, bits));
    return (Unpacked){x.sign, ir_field(ir, high, MANTISSA), ir_field(ir, low, MANTISSA),
                      ir_sub(ir, x.power, bits)};
}

static bool normalise(Ir *ir, Unpacked *x, Value next)
{
    if (!ir_expect(ir, x->high, GUARD_RANGE_OF_REAL))
        return false;
    *x = shifted_left(ir, *x, next, burroughs_room(ir, x->high));
    return true;
}

static bool multiply(Ir *ir, Unpacked x, Unpacked y, Unpacked *result)
{
    if (!normalise(ir, &x, ir_const(ir, 0)) || !normalise(ir, &y, ir_const(ir, 0)))
        return false;
    Limbs product = burroughs_double_product(ir, (Limbs){.first = x.high, .second = x.low},
                                             (Limbs){.first = y.high, .second = y.low});
    Unpacked whole = {ir_xor(ir, x.sign, y.sign), product.first, product.second,
                      ir_subi(ir, ir_add(ir, x.power, y.power), INTEGER_POWER - LIMB)};
    Value is_short = ir_lti(ir, whole.high, INTEGER_LIMIT / 8);
    *result = shifted_left(ir, whole, product.third, ir_muli(ir, is_short, 3));
    return true;
}

void b5000_lift_double(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    Value high = b5000_pop_word(l), low = b5000_pop_word(l);
    Unpacked result;
    if (op == OP_DLM && multiply(ir, unpack(ir, high, low), unpack(ir, a, b), &result) &&
        burroughs_in_range(ir, result.power)) {
        Value head = ir_or(ir, ir_andi(ir, result.sign, SIGN), burroughs_scale(ir, result.power));
        ir_set(ir, A, ir_or(ir, head, result.high));
        ir_set(ir, B, result.low);
        return;
    }
    high = ir_ori(ir, high, placed(DOUBLE_OP, op));
    ir_set(ir, A, guard_no_fault(l, ir_call(ir, HELPER_DOUBLE, high, low, a, b)));
    high = ir_ori(ir, high, DOUBLE_LOW_WORD);
    ir_set(ir, B, guard_no_fault(l, ir_call(ir, HELPER_DOUBLE, high, low, a, b)));
}
