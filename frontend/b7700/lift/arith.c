/* Arithmetic and comparisons. Integers come first, then reals, and rare numbers go to a helper. */
#include "frontend/b7700/lift/lift.h"

/* A helper reports a fault in the bits above its word. */
static Value guard_no_fault(Lift *l, Value outcome, Tag tag)
{
    ir_require(l->ir, ir_lti(l->ir, outcome, tag ? FAULT : BIT(48)), GUARD_ARITHMETIC_FAULT);
    return tag ? retagged(l, outcome, tag) : outcome;
}

static Value helper(Lift *l, unsigned which, Value a, Value b, uint64_t c)
{
    return ir_call(l->ir, which, a, b, number(l, c), number(l, 0));
}

static bool guard_if_natural(Lift *l, Value b, Value a)
{
    return ir_guard_if_true(l->ir, burroughs_are_natural(l->ir, b, a), GUARD_KIND_OF_NUMBER);
}

/* Guards whether both are integers, which have a way of their own. If they are not, the way for
 * reals then need not allow for an integer result. Where both kinds have been met, it does. */
static bool guard_if_integers(Lift *l, Value b, Value a)
{
    Value are_integers = burroughs_are_integers(l->ir, b, a);
    if (lift_has_failed(l->lifter, GUARD_KIND_OF_NUMBER))
        return ir_guard_if_true(l->ir, are_integers, GUARD_KIND_OF_NUMBER);
    return ir_expect(l->ir, are_integers, GUARD_KIND_OF_NUMBER);
}

/* A sum of natural numbers is guarded to be natural, unless it has been seen not to be. One guard
 * does, as anything but a bare mantissa makes the host's sum too great. */
static Value add(Lift *l, Value b, Value a, bool subtract)
{
    Ir *ir = l->ir;
    Value plain = subtract ? ir_sub(ir, b, a) : ir_add(ir, b, a);
    if (!lift_has_failed(l->lifter, GUARD_KIND_OF_NUMBER) &&
        ir_guard_if_true(ir, ir_lti(ir, subtract ? ir_or(ir, plain, b) : plain, INTEGER_LIMIT),
                         GUARD_KIND_OF_NUMBER))
        return plain;
    a = subtract ? burroughs_negated(ir, a) : a;
    if ((guard_if_integers(l, b, a) && burroughs_add_integers(ir, b, a, &plain)) ||
        burroughs_normalised_sum(ir, b, a, burroughs_are_integers(ir, b, a), &plain))
        return plain;
    return guard_no_fault(l, helper(l, HELPER_ADD, b, a, 0), TAG_SINGLE);
}

static Value multiply(Lift *l, Value b, Value a)
{
    Value result;
    if (burroughs_multiply(l->ir, b, a, &result))
        return result;
    return guard_no_fault(l, helper(l, HELPER_MULTIPLY, b, a, 0), TAG_SINGLE);
}

static Value divide(Lift *l, Value b, Value a)
{
    Value result;
    if (burroughs_divide(l->ir, b, a, &result))
        return result;
    return guard_no_fault(l, helper(l, HELPER_DIVIDE, b, a, 0), TAG_SINGLE);
}

static Lifted operate(Lift *l, Op op, Lifted b, Lifted a, Tag tag)
{
    Value first = ir_ori(l->ir, b.high, placed(HELPER_OP, op));
    Value high =
        guard_no_fault(l, ir_call(l->ir, HELPER_OPERATE, first, b.low, a.high, a.low), tag);
    return (Lifted){
        high, tag ? ir_call(l->ir, HELPER_SECOND_WORD, first, b.low, a.high, a.low) : number(l, 0),
        tag};
}

void b7700_lift_arith(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Lifted a = pop_number(l), b = pop_number(l);
    if (a.tag || b.tag)
        ir_charge(ir, (DOUBLE_FACTOR - 1) * (uint64_t)b7700_ops[op].clocks);
    if (a.tag || b.tag || op == OP_MULX) {
        Lifted result;
        if (op == OP_IDIV || op == OP_RDIV || !b7700_operate_on_doubles(l, op, b, a, &result))
            result = operate(l, op, b, a, TAG_DOUBLE);
        b7700_push_item(l, result);
    } else if (op == OP_ADD || op == OP_SUBT) {
        b7700_push(l, add(l, b.high, a.high, op == OP_SUBT));
    } else if (op == OP_MULT) {
        b7700_push(l, multiply(l, b.high, a.high));
    } else if (op == OP_DIVD) {
        b7700_push(l, divide(l, b.high, a.high));
    } else if (ir_expect(ir, burroughs_are_natural(ir, b.high, a.high), GUARD_KIND_OF_NUMBER)) {
        ir_require(ir, a.high, GUARD_DIVIDE_BY_ZERO);
        b7700_push(l, ir_binary(ir, op == OP_IDIV ? IR_DIV : IR_REM, b.high, a.high));
    } else {
        b7700_push_item(l, operate(l, op, b, a, TAG_SINGLE));
    }
}

void b7700_lift_compare(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Lifted a = pop_number(l), b = pop_number(l);
    Value first = b.high, second = a.high;
    if (a.tag || b.tag) {
        first = ir_call(ir, HELPER_ORDER, b.high, b.low, a.high, a.low);
        second = number(l, 1);
    } else {
        burroughs_rank_pair(ir, EXPONENT, &first, &second);
    }
    b7700_push(l, relation_value(ir, relation_of(op), first, second));
}

/* A negative half is rounded toward zero. */
static Value integer(Lift *l, Lifted item, bool rounded)
{
    Ir *ir = l->ir;
    Value fraction_bits;
    ir_decline_unless(ir, is_number(item));
    if (!item.tag && guard_if_natural(l, item.high, item.high))
        return item.high;
    if (item.tag || !burroughs_fraction_bits(ir, item.high, &fraction_bits))
        return guard_no_fault(l, helper(l, HELPER_INTEGER, item.high, item.low, rounded),
                              TAG_SINGLE);
    Value sign = ir_andi(ir, item.high, SIGN), size = ir_field(ir, item.high, MANTISSA);
    if (rounded) {
        Value doubled = ir_sub(ir, ir_shli(ir, size, 1), ir_nei(ir, sign, 0));
        size = ir_shri(ir, ir_addi(ir, ir_sar(ir, doubled, fraction_bits), 1), 1);
        size = ir_assume_bits(ir, size, MANTISSA.width);
    } else {
        size = ir_shr(ir, size, fraction_bits);
    }
    return ir_select(ir, size, ir_or(ir, sign, size), size);
}

Value b7700_natural(Lift *l, Lifted item)
{
    Value value = integer(l, item, true);
    ir_require(l->ir, ir_lti(l->ir, value, INTEGER_LIMIT), GUARD_NEGATIVE);
    return value;
}

Value b7700_to_single(Lift *l, Lifted item, bool rounded)
{
    if (item.tag != TAG_DOUBLE)
        return item.high;
    return guard_no_fault(l, helper(l, HELPER_SINGLE, item.high, item.low, rounded), TAG_SINGLE);
}

void b7700_lift_convert(Lift *l, Op op, Word n)
{
    (void)n;
    Lifted a = pop_number(l);
    ir_decline_unless(l->ir, op != OP_NTGD);
    if (op == OP_NTIA || op == OP_NTGR) {
        b7700_push(l, integer(l, a, op == OP_NTGR));
    } else if (op == OP_SNGT || op == OP_SNGL) {
        b7700_push(l, b7700_to_single(l, a, op == OP_SNGL));
    } else if (op == OP_XTND) {
        b7700_push_item(l, (Lifted){retagged(l, a.high, TAG_DOUBLE), a.low, TAG_DOUBLE});
    } else if (op == OP_JOIN) {
        b7700_push_item(l,
                        (Lifted){retagged(l, pop_number(l).high, TAG_DOUBLE), a.high, TAG_DOUBLE});
    } else {
        b7700_push(l, retagged(l, a.high, TAG_SINGLE));
        b7700_push(l, retagged(l, a.low, TAG_SINGLE));
    }
}

/* Only SCRF is lifted, by which a number is turned to decimal for printing or for a disk address.
 */
void b7700_lift_scale(Lift *l, Op op, Word n)
{
    Ir *ir = l->ir;
    Value rest = b7700_natural(l, b7700_pop(l)), digits = number(l, 0);
    ir_decline_unless(ir, op == OP_SCRF && n <= 12);
    for (Word place = n; place > 0 && !ir_declined(ir); place--) {
        Value tenth = ir_mulhi(ir, rest, number(l, UINT64_MAX / 10 + 1)); /* exact below 2^61 */
        Value digit = ir_sub(ir, rest, ir_muli(ir, tenth, 10));
        digits = ir_or(ir, digits, ir_shli(ir, ir_assume_bits(ir, digit, 4), 48 - 4 * place));
        rest = tenth;
    }
    b7700_push(l, digits);
    set_status_bit(l, EXTERNAL_SIGN, number(l, 0));
    ir_set(ir, STATUS, ir_or(ir, ir_get(ir, STATUS), ir_muli(ir, ir_nei(ir, rest, 0), OVERFLOW)));
}
