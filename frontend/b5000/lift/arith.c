/* Arithmetic and comparisons, in line, by the simplest way that fits the operands seen. Faults, and
 * a few rare numbers, go to the functions of arith.h. */
#include "frontend/b5000/exec/arith.h"
#include "frontend/b5000/lift/lift.h"

/* An exponent of minus zero can survive a sum on this machine, so it does not count as an
 * integer's. */
static Value are_integers(Lift *l, Value b, Value a)
{
    return ir_not(l->ir, ir_andi(l->ir, ir_or(l->ir, a, b), mask_of(SCALE)));
}

/* A sum is not normalised. It moves one digit right after a carry, or one digit left if that brings
 * a digit that would be lost into an empty place. Below, d is a digit that is not 0, and ^ marks
 * the digit by whose first bit the mantissa is rounded.
 *
 *                     carry   13 digits     guard digits
 *   a carry            [d]  [x x ... x x]  [x x ...]
 *                                      ^
 *   room and a digit   [0]  [0 x ... x x]  [d x ...]
 *                                             ^
 *   otherwise          [0]  [x x ... x x]  [x x ...]
 *                                           ^
 * The machine ignores an addend that is shifted right out. That shows only where taking it from a
 * power of 8 would leave all sevens, and burroughs_rounded() does not accept those. */
static bool add_reals(Ir *ir, Value b, Value a, Value *result)
{
    RealSum sum = burroughs_aligned_sum(ir, b, a);
    Value shift = burroughs_sum_shift(ir, sum.size);
    Value power = ir_add(ir, ir_subi(ir, sum.power, SUM_GUARD_BITS - 1), shift);
    return burroughs_rounded(ir, (NumberParts){sum.sign, ir_shr(ir, sum.size, shift), power, false},
                             result);
}

/* Each way is tried in turn, the cheapest first: bare mantissas, signed integers, reals, and at
 * last the interpreter's function. */
static Value add(Lift *l, Value b, Value a, bool subtract)
{
    Ir *ir = l->ir;
    Value result = subtract ? ir_sub(ir, b, a) : ir_add(ir, b, a);
    Value fits = ir_lti(ir, subtract ? ir_or(ir, result, b) : result, INTEGER_LIMIT);
    if (subtract && ir_is_const(ir, a) && ir_maximum(ir, a) < INTEGER_LIMIT)
        fits = ir_lti(ir, result, INTEGER_LIMIT - ir_maximum(ir, a));
    if (ir_guard_if_true(ir, fits, GUARD_KIND_OF_NUMBER))
        return result;
    a = subtract ? burroughs_negated(ir, a) : a;
    if (ir_guard_if_true(ir, are_integers(l, b, a), GUARD_KIND_OF_NUMBER) &&
        burroughs_add_integers(ir, b, a, &result))
        return result;
    return add_reals(ir, b, a, &result) ? result : guard_no_fault(l, helper(l, HELPER_ADD, b, a));
}

static Value multiply(Lift *l, Value b, Value a)
{
    Ir *ir = l->ir;
    Value result = ir_mul(ir, b, a), fits = ir_lti(ir, result, INTEGER_LIMIT);
    /* The host's product of two factors of 32 bits has no high half to test. */
    Value are_small = ir_lei(ir, ir_or(ir, b, a), UINT32_MAX);
    if (ir_sample(ir, fits) && ir_guard_if_true(ir, are_small, GUARD_KIND_OF_NUMBER)) {
        ir_require(ir, fits, GUARD_RANGE_OF_REAL);
        return result;
    }
    ir_guard_if_true(ir, burroughs_are_natural(ir, b, a), GUARD_KIND_OF_NUMBER);
    if (burroughs_multiply(ir, b, a, &result))
        return result;
    return guard_no_fault(l, helper(l, HELPER_MULTIPLY, b, a));
}

static Value divide(Lift *l, Value b, Value a)
{
    Value result;
    if (burroughs_divide(l->ir, b, a, &result))
        return result;
    return guard_no_fault(l, helper(l, HELPER_DIVIDE, b, a));
}

/* Divides one normalised mantissa by another, after moving it left by the gap between their powers.
 * A mantissa can move STEP bits in the host's word, so a longer quotient is made in two parts. A
 * negative gap gives no quotient, and leaves the dividend as it is. */
static bool divide_reals(Ir *ir, Op op, Value b, Value a, Value *result)
{
    enum {
        STEP = 24,
        WIDEST_GAP = 36 /* at which the quotient is sure to fit a mantissa */
    };
    Value room;
    NumberParts x = burroughs_normalised(ir, burroughs_unpack(ir, b), &room);
    NumberParts y = burroughs_normalised(ir, burroughs_unpack(ir, a), &room);
    Value gap = ir_sub(ir, x.power, y.power), is_short = ir_ltsi(ir, gap, 0);
    gap = ir_select(ir, is_short, ir_zero(ir), gap);
    if (!burroughs_in_range(ir, y.power) ||
        !ir_expect(ir, ir_lei(ir, gap, WIDEST_GAP), GUARD_RANGE_OF_REAL))
        return false;
    bool is_one_step = ir_guard_if_true(ir, ir_lei(ir, gap, STEP), GUARD_RANGE_OF_REAL);
    Value first = is_one_step ? gap : ir_min(ir, gap, ir_const(ir, STEP));
    Value rest = ir_shl(ir, x.mantissa, first), quotient = ir_div(ir, rest, y.mantissa);
    rest = ir_sub(ir, rest, ir_mul(ir, quotient, y.mantissa));
    if (!is_one_step) {
        Value second = ir_sub(ir, gap, first), dividend = ir_shl(ir, rest, second);
        Value digits = ir_div(ir, dividend, y.mantissa);
        rest = ir_sub(ir, dividend, ir_mul(ir, digits, y.mantissa));
        quotient = ir_add(ir, ir_shl(ir, quotient, second), digits);
    }
    if (op == OP_IDV) {
        Value sign = ir_andi(ir, ir_xor(ir, x.sign, y.sign), SIGN);
        *result =
            ir_select(ir, is_short, ir_zero(ir), ir_or(ir, sign, ir_field(ir, quotient, MANTISSA)));
    } else {
        Value whole = ir_select(ir, x.mantissa, ir_andi(ir, b, FLAG - 1), x.mantissa);
        NumberParts remainder = {x.sign, ir_field(ir, rest, MANTISSA), y.power, false};
        *result = ir_select(ir, is_short, whole, burroughs_pack(ir, remainder));
    }
    return true;
}

/* A remainder comes out scaled as the normalised divisor is, unless the dividend is shorter. */
static Value divide_integers(Lift *l, Op op, Value b, Value a)
{
    Ir *ir = l->ir;
    Value result;
    if (!ir_guard_if_true(ir, burroughs_are_natural(ir, b, a), GUARD_KIND_OF_NUMBER))
        return divide_reals(ir, op, b, a, &result)
                   ? result
                   : guard_no_fault(
                         l,
                         helper(l, op == OP_IDV ? HELPER_INTEGER_DIVIDE : HELPER_REMAINDER, b, a));
    ir_require(ir, a, GUARD_DIVIDE_BY_ZERO);
    if (op == OP_IDV)
        return ir_div(ir, b, a);
    Value bits = burroughs_room(ir, a), rest = ir_rem(ir, b, a);
    Value scale = burroughs_scale(ir, ir_sub(ir, number(l, INTEGER_POWER), bits));
    Value scaled = ir_select(ir, rest, ir_or(ir, ir_shl(ir, rest, bits), scale), number(l, 0));
    Value shorter = ir_lt(ir, b, ir_shr(ir, number(l, INTEGER_LIMIT / 8), bits));
    return ir_andi(ir, ir_select(ir, shorter, b, scaled), FLAG - 1);
}

void b5000_lift_arith(Lift *l, Op op, unsigned n)
{
    (void)n;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l), result;
    if (op == OP_ADD || op == OP_SUB)
        result = add(l, b, a, op == OP_SUB);
    else if (op == OP_MUL)
        result = multiply(l, b, a);
    else if (op == OP_DIV)
        result = divide(l, b, a);
    else
        result = divide_integers(l, op, b, a);
    ir_set(l->ir, B, result);
    l->known.arof = false;
}

void b5000_lift_compare(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    burroughs_rank_pair(ir, SCALE, &b, &a);
    ir_set(ir, B, b5000_relation(l, op, b, a));
    l->known.arof = false;
}

Value b5000_relation(Lift *l, Op op, Value first, Value second)
{
    Ir *ir = l->ir;
    bool less = relation_holds(op, -1), equal = relation_holds(op, 0);
    if (less == relation_holds(op, 1))
        return equal ? ir_eq(ir, first, second) : ir_ne(ir, first, second);
    return ir_binary(ir, equal ? IR_LE : IR_LT, less ? first : second, less ? second : first);
}

/* One digit is kept below the point, to round by. A store rounds a negative half toward zero. */
Value b5000_lift_integer(Lift *l, Value word, bool for_store)
{
    Ir *ir = l->ir;
    Value exponent = ir_andi(ir, word, mask_of(EXPONENT)), fraction_bits;
    if (ir_guard_if_true(ir, ir_not(ir, exponent), GUARD_KIND_OF_NUMBER))
        return word;
    if (!burroughs_fraction_bits(ir, word, &fraction_bits))
        return guard_no_fault(l, helper(l, HELPER_INTEGER, word, number(l, for_store)));
    NumberParts x = burroughs_unpack(ir, word);
    Value sign = ir_andi(ir, x.sign, SIGN);
    Value eighths = ir_shr(ir, ir_shli(ir, x.mantissa, 3), fraction_bits);
    Value half = for_store ? ir_select(ir, sign, number(l, 3), number(l, 4)) : number(l, 4);
    Value size = ir_assume_bits(ir, ir_shri(ir, ir_add(ir, eighths, half), 3), MANTISSA.width);
    return ir_select(ir, exponent, ir_select(ir, size, ir_or(ir, sign, size), size), word);
}
