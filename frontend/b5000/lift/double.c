/* Double precision, in line. A mantissa is two limbs of 39 bits. Faults go to b5000_double(), as do
 * numbers other than zero whose digits begin only in the low word. */
#include "frontend/b5000/lift/lift.h"

enum {
    LIMB = 39
};

/* Only the sign bit of `sign` counts. The power is signed. */
typedef struct {
    Value sign, high, low, power;
} Unpacked;

static Unpacked unpack(Ir *ir, Value high, Value low)
{
    NumberParts x = burroughs_unpack(ir, high);
    return (Unpacked){x.sign, x.mantissa, ir_field(ir, low, MANTISSA), x.power};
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

/* The count is from 0 to 39, and the bits that leave the low limb are lost. */
static Unpacked shifted_right(Ir *ir, Unpacked x, Value bits)
{
    Value passed = ir_shl(ir, x.high, ir_sub(ir, ir_const(ir, LIMB), bits));
    return (Unpacked){x.sign, ir_shr(ir, x.high, bits),
                      ir_field(ir, ir_or(ir, passed, ir_shr(ir, x.low, bits)), MANTISSA),
                      ir_add(ir, x.power, bits)};
}

/* A zero comes out with a power below that of any other number. */
static bool normalise(Ir *ir, Unpacked *x)
{
    if (!ir_expect(ir, ir_or(ir, x->high, ir_not(ir, x->low)), GUARD_RANGE_OF_REAL))
        return false;
    *x = shifted_left(ir, *x, ir_zero(ir), burroughs_room(ir, x->high));
    return true;
}

/* The high limb may have one digit too many. */
static Unpacked without_carry(Ir *ir, Unpacked x)
{
    x = shifted_right(ir, x, ir_muli(ir, ir_gei(ir, x.high, INTEGER_LIMIT), 3));
    x.high = ir_field(ir, x.high, MANTISSA);
    return x;
}

static Unpacked either(Ir *ir, Value condition, Unpacked x, Unpacked y)
{
    return (Unpacked){
        ir_select(ir, condition, x.sign, y.sign), ir_select(ir, condition, x.high, y.high),
        ir_select(ir, condition, x.low, y.low), ir_select(ir, condition, x.power, y.power)};
}

/* The limbs are signed. The low one passes its carry, or its borrow, to the high one. */
static Unpacked carried(Ir *ir, Unpacked x, Value high, Value low)
{
    return (Unpacked){x.sign, ir_add(ir, high, ir_sari(ir, low, LIMB)), ir_field(ir, low, MANTISSA),
                      x.power};
}

/* The machine normalises only as far as the exponents differ. Going further loses no more digits,
 * so the sum is the same. */
static bool add(Ir *ir, Unpacked x, Unpacked y, Unpacked *result)
{
    Value swap = ir_lts(ir, x.power, y.power), limb = ir_const(ir, LIMB);
    Value unlike = ir_negate(ir, ir_nei(ir, ir_andi(ir, ir_xor(ir, x.sign, y.sign), SIGN), 0));
    Unpacked large = either(ir, swap, y, x), small = either(ir, swap, x, y);
    Value gap = ir_sub(ir, large.power, small.power), first = ir_min(ir, gap, limb);
    small = shifted_right(ir, small, first);
    small.low = ir_shr(ir, small.low, ir_min(ir, ir_sub(ir, gap, first), limb));

    Unpacked sum =
        carried(ir, large, ir_add(ir, large.high, ir_negate_by_mask(ir, small.high, unlike)),
                ir_add(ir, large.low, ir_negate_by_mask(ir, small.low, unlike)));
    Value negative = ir_sari(ir, sum.high, 63);
    sum.sign = ir_xor(ir, sum.sign, negative);
    *result = without_carry(ir, carried(ir, sum, ir_negate_by_mask(ir, sum.high, negative),
                                        ir_negate_by_mask(ir, sum.low, negative)));
    return normalise(ir, result);
}

static Unpacked multiply(Ir *ir, Unpacked x, Unpacked y)
{
    Limbs product = burroughs_double_product(ir, (Limbs){.first = x.high, .second = x.low},
                                             (Limbs){.first = y.high, .second = y.low});
    Unpacked whole = {ir_xor(ir, x.sign, y.sign), product.first, product.second,
                      ir_subi(ir, ir_add(ir, x.power, y.power), INTEGER_POWER - LIMB)};
    Value is_short = ir_lti(ir, whole.high, INTEGER_LIMIT / 8);
    return shifted_left(ir, whole, product.third, ir_muli(ir, is_short, 3));
}

/* For division a mantissa is split lower down, so that a part of the quotient times its low half
 * fits the host's word. */
enum {
    LOW_HALF = 32,
    QUOTIENT_STEP = 26
};

typedef struct {
    Value high, low;
} Halves;

static Halves halves_of(Ir *ir, Unpacked x)
{
    return (Halves){ir_or(ir, ir_shli(ir, x.high, LIMB - LOW_HALF), ir_shri(ir, x.low, LOW_HALF)),
                    ir_andi(ir, x.low, ones(LOW_HALF))};
}

/* Gives x * 2^shift - y * times. The high half is signed, and is small although its terms wrap. */
static Halves difference(Ir *ir, Halves x, unsigned shift, Halves y, Value times)
{
    Value low = ir_sub(ir, ir_shli(ir, x.low, shift), ir_mul(ir, y.low, times));
    Value high = ir_sub(ir, ir_shli(ir, x.high, shift), ir_mul(ir, y.high, times));
    return (Halves){ir_add(ir, high, ir_sari(ir, low, LOW_HALF)), ir_andi(ir, low, ones(LOW_HALF))};
}

/* This is long division, in three steps. Each divides by a little more than the divisor's first 37
 * bits, and so falls short by at most 1. The rest stays below twice the divisor, the next step
 * makes up for it, and only the last has to be corrected. */
static bool divide(Ir *ir, Unpacked x, Unpacked y, Unpacked *result)
{
    enum {
        DROPPED = 2 /* bits of the divisor's high limb, which the estimate leaves out */
    };
    if (!ir_expect(ir, y.high, GUARD_RANGE_OF_REAL))
        return false;
    Halves rest = halves_of(ir, x), divisor = halves_of(ir, y);
    Value estimate = ir_addi(ir, ir_shri(ir, y.high, DROPPED), 1), part[3];
    for (unsigned i = 0; i < LENGTH(part); i++) {
        Value top = ir_shli(ir, rest.high, LOW_HALF + QUOTIENT_STEP - LIMB - DROPPED);
        part[i] = ir_div(ir, top, estimate);
        rest = difference(ir, rest, QUOTIENT_STEP, divisor, part[i]);
    }
    Value falls_short = ir_gesi(ir, difference(ir, rest, 0, divisor, ir_const(ir, 1)).high, 0);
    Value low = ir_add(ir, ir_shli(ir, part[1], QUOTIENT_STEP), ir_add(ir, part[2], falls_short));
    Unpacked quotient = {.sign = ir_xor(ir, x.sign, y.sign),
                         .power = ir_addi(ir, ir_sub(ir, x.power, y.power), INTEGER_POWER - LIMB)};
    *result = without_carry(
        ir, carried(ir, quotient, ir_shli(ir, part[0], 2 * QUOTIENT_STEP - LIMB), low));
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
        y.sign = ir_xori(ir, y.sign, SIGN);
    return op == OP_DLD ? divide(ir, x, y, result) : add(ir, x, y, result);
}

void b5000_lift_double(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    Value high = b5000_pop_word(l), low = b5000_pop_word(l);
    Unpacked result;
    if (calculate(ir, op, unpack(ir, high, low), unpack(ir, a, b), &result)) {
        Value power = ir_select(ir, result.high, result.power, number(l, INTEGER_POWER));
        if (burroughs_in_range(ir, power)) {
            ir_set(ir, A, burroughs_pack(ir, (NumberParts){result.sign, result.high, power}));
            ir_set(ir, B, result.low);
            return;
        }
    }
    high = ir_ori(ir, high, placed(DOUBLE_OP, op));
    ir_set(ir, A, guard_no_fault(l, ir_call(ir, HELPER_DOUBLE, high, low, a, b)));
    high = ir_ori(ir, high, DOUBLE_LOW_WORD);
    ir_set(ir, B, guard_no_fault(l, ir_call(ir, HELPER_DOUBLE, high, low, a, b)));
}
