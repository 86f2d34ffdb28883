/* Arithmetic and comparisons. Integers are done in line, by the simplest way that fits the operands
 * seen; other numbers go to the functions of arith.h. */
#include "frontend/b5000/arith.h"
#include "frontend/b5000/lift.h"

static const char operand_kind[] = "kind of number";

static Value are_natural(Lift *l, Value b, Value a)
{
    return ir_lti(l->ir, ir_or(l->ir, a, b), INTEGER_LIMIT);
}

static Value are_integers(Lift *l, Value b, Value a)
{
    return ir_not(l->ir, ir_andi(l->ir, ir_or(l->ir, a, b), mask_of(SCALE)));
}

static Value signed_value(Lift *l, Value word)
{
    Ir *ir = l->ir;
    Value mantissa = ir_field(ir, word, MANTISSA);
    return ir_select(ir, ir_andi(ir, word, SIGN), ir_sub(ir, number(l, 0), mantissa), mantissa);
}

static Value faultless(Lift *l, Value outcome)
{
    ir_require(l->ir, ir_lei(l->ir, outcome, WORD_MASK), "arithmetic fault");
    return outcome;
}

static Value add(Lift *l, Value b, Value a, bool subtract)
{
    Ir *ir = l->ir;
    Value plain = subtract ? ir_sub(ir, b, a) : ir_add(ir, b, a);
    Value fits = ir_lti(ir, subtract ? ir_or(ir, plain, b) : plain, INTEGER_LIMIT);
    if (ir_expect(ir, fits, operand_kind))
        return plain;
    a = ir_xori(ir, a, subtract ? SIGN : 0);
    if (ir_expect(ir, are_integers(l, b, a), operand_kind)) {
        Value sum = ir_add(ir, signed_value(l, b), signed_value(l, a));
        Value negative = ir_ltsi(ir, sum, 0);
        Value size = ir_select(ir, negative, ir_sub(ir, number(l, 0), sum), sum);
        if (ir_expect(ir, ir_lti(ir, size, INTEGER_LIMIT), operand_kind))
            return ir_or(ir, size, ir_muli(ir, negative, SIGN));
    }
    return faultless(l, helper(l, HELPER_ADD, b, a));
}

static Value multiply(Lift *l, Value b, Value a)
{
    Ir *ir = l->ir;
    bool natural = ir_expect(ir, are_natural(l, b, a), operand_kind);
    if (natural || ir_expect(ir, are_integers(l, b, a), operand_kind)) {
        Value x = ir_field(ir, b, MANTISSA), y = ir_field(ir, a, MANTISSA);
        Value product = ir_mul(ir, x, y);
        Value excess = ir_or(ir, ir_mulhi(ir, x, y), ir_shri(ir, product, 39));
        Value sign = natural ? number(l, 0) : ir_andi(ir, ir_xor(ir, a, b), SIGN);
        if (ir_expect(ir, ir_not(ir, excess), operand_kind))
            return ir_or(ir, ir_andi(ir, product, INTEGER_LIMIT - 1),
                         ir_select(ir, product, sign, number(l, 0)));
    }
    return faultless(l, helper(l, HELPER_MULTIPLY, b, a));
}

/* How many places a mantissa is short of being normalised. */
static Value leading_zeros(Lift *l, Value mantissa)
{
    return ir_divi(l->ir, ir_subi(l->ir, ir_clz(l->ir, mantissa), 25), 3);
}

/* A remainder comes out scaled as the normalised divisor is, unless the dividend is shorter. */
static Value divide_integers(Lift *l, Op op, Value b, Value a)
{
    Ir *ir = l->ir;
    if (!ir_expect(ir, are_natural(l, b, a), operand_kind))
        return faultless(l,
                         helper(l, op == OP_IDV ? HELPER_INTEGER_DIVIDE : HELPER_REMAINDER, b, a));
    ir_require(ir, a, "divide by zero");
    if (op == OP_IDV)
        return ir_div(ir, b, a);
    Value places = leading_zeros(l, a), bits = ir_muli(ir, places, 3), rest = ir_rem(ir, b, a);
    Value scale = ir_select(ir, places, ir_ori(ir, ir_placed(ir, EXPONENT, places), EXPONENT_SIGN),
                            number(l, 0));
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
        result = faultless(l, helper(l, HELPER_DIVIDE, b, a));
    else
        result = divide_integers(l, op, b, a);
    ir_set(l->ir, B, result);
    l->known.arof = false;
}

void b5000_lift_double(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    Value high = ir_ori(ir, b5000_pop_word(l), placed(DOUBLE_OP, op)), low = b5000_pop_word(l);
    ir_set(ir, A, faultless(l, ir_call(ir, HELPER_DOUBLE, high, low, a, b)));
    high = ir_ori(ir, high, DOUBLE_LOW_WORD);
    ir_set(ir, B, faultless(l, ir_call(ir, HELPER_DOUBLE, high, low, a, b)));
}

void b5000_lift_compare(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    if (ir_expect(ir, are_natural(l, b, a), operand_kind)) {
        /* they compare as they are */
    } else if (ir_expect(ir, are_integers(l, b, a), operand_kind)) {
        a = ir_addi(ir, signed_value(l, a), INTEGER_LIMIT);
        b = ir_addi(ir, signed_value(l, b), INTEGER_LIMIT);
    } else {
        b = helper(l, HELPER_COMPARE, b, a);
        a = number(l, 1);
    }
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

Value b5000_lift_integer(Lift *l, Value word, bool for_store)
{
    if (!ir_expect(l->ir, ir_andi(l->ir, word, mask_of(EXPONENT)), operand_kind))
        return word;
    return faultless(l, helper(l, HELPER_INTEGER, word, number(l, for_store)));
}
