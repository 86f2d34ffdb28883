/* Double precision, in line. A mantissa is two limbs of 39 bits. Faults go to b5000_double(), as do
 * numbers other than zero whose digits begin only in the low word. */
#include "frontend/b5000/exec/arith.h"
#include "frontend/b5000/lift/lift.h"

enum {
    LIMB = 39
};

/* The first word's mantissa is the high limb. Its power is signed. */
typedef struct {
    NumberParts high;
    Value low;
} Unpacked;

static Unpacked unpack(Ir *ir, Value high, Value low)
{
    return (Unpacked){burroughs_unpack(ir, high), ir_field(ir, low, MANTISSA)};
}

/* Moves a limb left by a count from 0 to 39, and fills it from the top of the next. */
static Value funnelled(Ir *ir, Value limb, Value next, Value count)
{
    return ir_or(ir, ir_shl(ir, limb, count),
                 ir_shr(ir, next, ir_sub(ir, ir_const(ir, LIMB), count)));
}

/* Gives the low limb of two that are moved right by a count from 0 to 39. */
static Value lowered(Ir *ir, Value high, Value low, Value count)
{
    Value passed = ir_shl(ir, high, ir_sub(ir, ir_const(ir, LIMB), count));
    return ir_field(ir, ir_or(ir, passed, ir_shr(ir, low, count)), MANTISSA);
}

/* A zero comes out with a power below that of any other number. */
static bool normalise(Ir *ir, Unpacked *x)
{
    Value room, high = x->high.mantissa;
    if (ir_expect(ir, ir_steady_select(ir, high, ir_zero(ir), x->low), GUARD_RANGE_OF_REAL))
        return false;
    x->high = burroughs_normalised(ir, x->high, &room);
    x->high.mantissa = ir_assume_bits(ir, funnelled(ir, high, x->low, room), LIMB);
    x->low = ir_field(ir, ir_shl(ir, x->low, room), MANTISSA);
    return true;
}

static Unpacked either(Ir *ir, Value condition, Unpacked x, Unpacked y)
{
    return (Unpacked){burroughs_either(ir, condition, x.high, y.high),
                      ir_steady_select(ir, condition, x.low, y.low)};
}

/* Moves a mantissa right by any count. What leaves the low limb is lost. */
static Limbs shifted_right(Ir *ir, Unpacked x, Value count)
{
    Value high = x.high.mantissa, is_near = ir_lei(ir, count, LIMB);
    Value far = ir_shr(ir, high, ir_min(ir, ir_subi(ir, count, LIMB), ir_const(ir, LIMB)));
    return (Limbs){.first = ir_steady_select(ir, is_near, ir_shr(ir, high, count), ir_zero(ir)),
                   .second = ir_steady_select(ir, is_near, lowered(ir, high, x.low, count), far)};
}

/* The machine normalises only as far as the exponents differ. Going further loses no more digits,
 * so the sum is the same. Its limbs are signed until the low one has passed on its carry. */
static bool add(Ir *ir, Unpacked x, Unpacked y, Unpacked *result)
{
    Value swap = ir_lts(ir, x.high.power, y.high.power);
    Value unlike = burroughs_are_unlike(ir, x.high.sign, y.high.sign);
    Unpacked large = either(ir, swap, y, x), small = either(ir, swap, x, y);
    Limbs addend = shifted_right(ir, small, ir_sub(ir, large.high.power, small.high.power));
    Value high = ir_add(ir, large.high.mantissa, burroughs_negate_if(ir, unlike, addend.first));
    Value low = ir_add(ir, large.low, burroughs_negate_if(ir, unlike, addend.second));

    Value whole = ir_add(ir, high, ir_sari(ir, low, LIMB)), negative = ir_ltsi(ir, whole, 0);
    Value opposite = ir_sub(ir, ir_sari(ir, ir_negate(ir, low), LIMB), high);
    high = ir_steady_select(ir, negative, opposite, whole);
    low = ir_field(ir, burroughs_negate_if(ir, negative, low), MANTISSA);

    Value carry =
        ir_steady_select(ir, ir_gei(ir, high, INTEGER_LIMIT), ir_const(ir, 3), ir_zero(ir));
    *result = (Unpacked){{ir_xor(ir, large.high.sign, ir_sari(ir, whole, 63)),
                          ir_assume_bits(ir, ir_shr(ir, high, carry), LIMB),
                          ir_add(ir, large.high.power, carry), false},
                         lowered(ir, high, low, carry)};
    return normalise(ir, result);
}

static Limbs limbs_of(Unpacked x)
{
    return (Limbs){.first = x.high.mantissa, .second = x.low};
}

static Unpacked multiply(Ir *ir, Unpacked x, Unpacked y)
{
    Limbs product = burroughs_double_product(ir, limbs_of(x), limbs_of(y));
    Value room =
        ir_select(ir, ir_lti(ir, product.first, INTEGER_LIMIT / 8), ir_const(ir, 3), ir_zero(ir));
    Value power = ir_subi(ir, ir_add(ir, x.high.power, y.high.power), INTEGER_POWER - LIMB);
    return (Unpacked){{ir_xor(ir, x.high.sign, y.high.sign),
                       ir_assume_bits(ir, funnelled(ir, product.first, product.second, room), LIMB),
                       ir_sub(ir, power, room), true},
                      ir_field(ir, funnelled(ir, product.second, product.third, room), MANTISSA)};
}

static bool divide(Ir *ir, Unpacked x, Unpacked y, Unpacked *result)
{
    DoubleQuotient quotient;
    if (!ir_expect(ir, y.high.mantissa, GUARD_RANGE_OF_REAL) ||
        !burroughs_double_quotient(ir, limbs_of(x), limbs_of(y), false, &quotient))
        return false;
    Value power = ir_add(ir, ir_sub(ir, x.high.power, y.high.power), quotient.power);
    *result = (Unpacked){{ir_xor(ir, x.high.sign, y.high.sign), quotient.first, power, true},
                         quotient.second};
    return true;
}

static bool calculate(Ir *ir, Op op, Unpacked x, Unpacked y, Unpacked *result)
{
    if (!normalise(ir, &x) || !normalise(ir, &y))
        return false;
    if (op == OP_DLM) {
        *result = multiply(ir, x, y);
        return true;
    }
    if (op == OP_DLS)
        y.high.sign = ir_xori(ir, y.high.sign, SIGN);
    return op == OP_DLD ? divide(ir, x, y, result) : add(ir, x, y, result);
}

void b5000_lift_double(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    Value high = b5000_pop_word(l), low = b5000_pop_word(l);
    Double sample = b5000_double(op, (Double){ir_sample(ir, high), ir_sample(ir, low)},
                                 (Double){ir_sample(ir, a), ir_sample(ir, b)});
    /* A program may underflow again and again, and each time the lifter is asked anew. */
    if (get(sample.high, OUTCOME_FAULT)) {
        ir_decline(ir);
        return;
    }
    Unpacked result;
    if (calculate(ir, op, unpack(ir, high, low), unpack(ir, a, b), &result)) {
        result.high.power =
            ir_steady_select(ir, result.high.mantissa, result.high.power, number(l, INTEGER_POWER));
        if (burroughs_in_range(ir, result.high.power)) {
            ir_set(ir, A, burroughs_pack(ir, result.high));
            ir_set(ir, B, result.low);
            return;
        }
    }
    high = ir_ori(ir, high, placed(DOUBLE_OP, op));
    ir_set(ir, A, guard_no_fault(l, ir_call(ir, HELPER_DOUBLE, high, low, a, b)));
    high = ir_ori(ir, high, DOUBLE_LOW_WORD);
    ir_set(ir, B, guard_no_fault(l, ir_call(ir, HELPER_DOUBLE, high, low, a, b)));
}
