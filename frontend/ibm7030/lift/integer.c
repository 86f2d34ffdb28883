/* Integer arithmetic and conversion. The accumulator's left half is usually zero, and once that has
 * been guarded, all the work on it folds away. */
#include "frontend/ibm7030/lift/lift.h"

/* The four bits STUV of a sign byte. */
#define STUV_SIGN  ((Field){3, 1})
#define STUV_FLAGS ((Field){0, 3})

enum {
    OPERAND_BITS = 48,   /* the most that multiplication, division and CV take */
    HELD_BITS = 60,      /* of a magnitude in the remainder, factor or transit register */
    PRODUCT_OFFSET = 20, /* in the accumulator, of a product or the result of DCV */
    CV_OFFSET = 68
};

typedef struct {
    Pair magnitude;
    Value negative;
} Signed;

static Pair narrow_if_possible(Ir *ir, Pair number)
{
    return ir_guard_if_true(ir, ir_not(ir, number.high), GUARD_LEFT_HALF_IN_USE)
               ? pair_of(ir, number.low)
               : number;
}

static Value guard_narrow(Ir *ir, Pair number)
{
    ir_require(ir, ir_not(ir, number.high), GUARD_LEFT_HALF_IN_USE);
    return number.low;
}

static Pair accumulator(Ir *ir)
{
    Value used = ir_or(ir, ir_xori(ir, ir_get(ir, R_EXPONENT), EXPONENT_BIAS),
                       ir_or(ir, ir_get(ir, R_FRACTION), ir_get(ir, R_NIBBLE)));
    return (Pair){ir_guard_if_true(ir, ir_not(ir, used), GUARD_LEFT_HALF_IN_USE)
                      ? ir_zero(ir)
                      : ibm7030_lift_left(ir),
                  ir_get(ir, R_RIGHT)};
}

static void set_accumulator(Ir *ir, Pair magnitude, Value negative)
{
    magnitude = narrow_if_possible(ir, magnitude);
    ir_set(ir, R_HOST_REAL, ir_zero(ir));
    ibm7030_lift_set_left(ir, magnitude.high);
    ir_set(ir, R_RIGHT, magnitude.low);
    ir_set(ir, R_NEGATIVE, negative);
    ibm7030_lift_result(ir, negative, pair_any(ir, magnitude));
}

/* Keeps the low `bits` of a number, and turns on an indicator if that loses a one. */
static Pair cut_and_raise(Lift *l, Pair number, unsigned bits, Indicator loss)
{
    if (bits < 128)
        ibm7030_lift_raise(l, loss, pair_any(l->ir, pair_right(l->ir, number, bits)));
    return pair_and(l->ir, number, wide_ones(bits));
}

static Pair partial_field(Lift *l, Pair number, unsigned bits)
{
    return cut_and_raise(l, number, bits, IND_PF);
}

static Pair at_offset(Lift *l, Pair number, unsigned offset)
{
    return pair_left(l->ir, partial_field(l, number, 128 - offset), offset);
}

static Value is_less(Ir *ir, Pair a, Pair b)
{
    return ir_select(ir, ir_eq(ir, a.high, b.high), ir_lt(ir, a.low, b.low),
                     ir_lt(ir, a.high, b.high));
}

static Pair combine(Ir *ir, Pair a, Pair b, bool subtracts, bool decimal)
{
    if (decimal)
        return pair_of(
            ir, ibm7030_lift_decimal_sum(ir, guard_narrow(ir, a), guard_narrow(ir, b), subtracts));
    if (subtracts) {
        bool small = !ir_maximum(ir, a.high); /* Then b, which is not the greater, is small too. */
        Value high = ir_sub(ir, ir_sub(ir, a.high, b.high), ir_lt(ir, a.low, b.low));
        return (Pair){small ? a.high : high, ir_sub(ir, a.low, b.low)};
    }
    ir_require(ir, ir_gesi(ir, ir_or(ir, a.high, b.high), 0), GUARD_LOST_CARRY);
    Value low = ir_add(ir, a.low, b.low);
    bool may_carry = ir_maximum(ir, a.low) > UINT64_MAX - ir_maximum(ir, b.low);
    return (Pair){
        ir_add(ir, ir_add(ir, a.high, b.high), may_carry ? ir_lt(ir, low, a.low) : ir_zero(ir)),
        low};
}

/* Sets `*reverses` if the sum's sign is not that of `a`. */
static Signed sum_of(Ir *ir, Signed a, Signed b, bool decimal, bool *reverses)
{
    bool differ = ir_expect(ir, ir_xor(ir, a.negative, b.negative), GUARD_SIGNS_DIFFER);
    *reverses =
        differ && ir_expect(ir, is_less(ir, a.magnitude, b.magnitude), GUARD_SIGN_OF_DIFFERENCE);
    Signed first = *reverses ? b : a, second = *reverses ? a : b;
    return (Signed){combine(ir, first.magnitude, second.magnitude, differ, decimal),
                    first.negative};
}

static Value with_magnitude(Lift *l, const Shape *shape, Value field, Signed number)
{
    Ir *ir = l->ir;
    Value kept = cut_and_raise(l, number.magnitude, shape->width, IND_LC).low,
          room = ir_const(ir, UINT64_MAX);
    ibm7030_lift_result(ir, number.negative, kept);
    if (shape->decimal) {
        kept = ibm7030_lift_spread(ir, kept, shape->byte, 4, shape->width / 4);
        room = ibm7030_lift_spread(ir, room, shape->byte, 4, shape->width / 4);
    }
    room = ir_invert(ir, ir_shli(ir, room, shape->sign_bits));
    return ir_or(ir, ir_and(ir, field, room), ir_shli(ir, kept, shape->sign_bits));
}

/* What ST or SRD takes from the accumulator. */
static Pair stored_magnitude(Lift *l, Op op, const Shape *shape)
{
    Ir *ir = l->ir;
    Pair whole = accumulator(ir);
    bool rounds = op == OP_SRD && shape->offset;
    if (rounds && shape->decimal && shape->offset % 4 == 0 && !ir_maximum(ir, whole.high) &&
        ibm7030_lift_round_in_binary(ir, &whole.low, shape->offset / 4, shape->width / 4))
        return whole;
    Pair kept = partial_field(l, pair_right(ir, whole, shape->offset), shape->width);
    if (!rounds)
        return kept;
    Value next = pair_right(ir, whole, shape->offset - (shape->decimal ? 4 : 1)).low;
    Value up = shape->decimal ? ir_gei(ir, ir_andi(ir, next, 15), 5) : ir_andi(ir, next, 1);
    return combine(ir, kept, pair_of(ir, up), false, shape->decimal);
}

static Value store(Lift *l, Op op, const Shape *shape)
{
    Ir *ir = l->ir;
    Signed number = {stored_magnitude(l, op, shape),
                     ir_xori(ir, ir_get(ir, R_NEGATIVE), shape->negate)};
    Value zones = ir_andi(ir, ir_shli(ir, ir_get(ir, R_ZONES), 4), ones(shape->byte));
    Value sign = ir_or(ir, ir_shli(ir, number.negative, STUV_SIGN.shift), ir_get(ir, R_FLAGS));
    Value field = ir_andi(ir, ir_or(ir, zones, ir_shri(ir, sign, missing_flags(*shape))),
                          ones(shape->sign_bits));
    uint64_t bytes = 0;
    for (unsigned at = shape->sign_bits; shape->decimal && at < shape->length; at += shape->byte)
        bytes |= UINT64_C(1) << at;
    return with_magnitude(l, shape, ir_or(ir, field, ir_muli(ir, zones, bytes)), number);
}

static Value add_to_memory(Lift *l, Op op, const Shape *shape, Value field, Signed m)
{
    Ir *ir = l->ir;
    bool reverses;
    Signed a = {op == OP_MADD1 ? pair_of(ir, ir_const(ir, 1))
                               : partial_field(l, pair_right(ir, accumulator(ir), shape->offset),
                                               shape->width),
                ir_xori(ir, op == OP_MADD ? ir_get(ir, R_NEGATIVE) : ir_zero(ir), shape->negate)};
    Signed sum = sum_of(ir, m, a, shape->decimal, &reverses);
    if (reverses && op == OP_MADDMG)
        sum = (Signed){pair_of(ir, ir_zero(ir)), m.negative};
    else if (reverses && shape->sign_bits)
        field = ir_xori(ir, field,
                        mask_of(STUV_SIGN) >> missing_flags(*shape) & ones(shape->sign_bits));
    else
        ibm7030_lift_raise(l, IND_LC, ir_const(ir, reverses));
    return with_magnitude(l, shape, field, sum);
}

static void add(Lift *l, Op op, const Shape *shape, Signed m)
{
    Ir *ir = l->ir;
    bool reverses;
    Value negative = ir_get(ir, R_NEGATIVE);
    m.magnitude = narrow_if_possible(ir, at_offset(l, m.magnitude, shape->offset));
    Signed sum = sum_of(ir, (Signed){accumulator(ir), op == OP_ADDMG ? ir_zero(ir) : negative}, m,
                        shape->decimal, &reverses);
    if (op == OP_ADDMG)
        sum = (Signed){reverses ? pair_of(ir, ir_zero(ir)) : sum.magnitude, negative};
    set_accumulator(ir, sum.magnitude, sum.negative);
}

static void compare(Ir *ir, Op op, const Shape *shape, Signed m)
{
    Signed a = {pair_right(ir, accumulator(ir), shape->offset), ir_get(ir, R_NEGATIVE)};
    if (has_flag(op, COMPARES_FIELD))
        a = (Signed){pair_and(ir, a.magnitude, wide_ones(shape->width)), ir_zero(ir)};
    Value less = is_less(ir, a.magnitude, m.magnitude),
          more = is_less(ir, m.magnitude, a.magnitude);
    Value equal =
        ir_and(ir, ir_not(ir, a.magnitude.high), ir_eq(ir, a.magnitude.low, m.magnitude.low));
    if (ir_expect(ir, ir_xor(ir, a.negative, m.negative), GUARD_SIGNS_DIFFER)) {
        less = ir_zero(ir);
        more = ir_nei(ir, ir_or(ir, pair_any(ir, a.magnitude), m.magnitude.low), 0);
        equal = ir_not(ir, more);
    }
    bool minus = ir_expect(ir, a.negative, GUARD_NEGATIVE_COMPARAND);
    ibm7030_lift_order(ir,
                       op == OP_KR || op == OP_KFR   ? COMPARE_RANGE
                       : op == OP_KE || op == OP_KFE ? COMPARE_IF_EQUAL
                                                     : COMPARE_ALWAYS,
                       minus ? more : less, equal, minus ? less : more);
}

static Value held_word(Ir *ir, Value magnitude, Value negative)
{
    return ir_or(ir, ir_shli(ir, magnitude, 4), ir_placed(ir, REAL_SIGN, negative));
}

static void set_held(Lift *l, unsigned address, Pair magnitude, Value negative)
{
    Value kept = partial_field(l, magnitude, HELD_BITS).low;
    ir_set(l->ir, R_HELD(address), held_word(l->ir, kept, negative));
    ibm7030_lift_result(l->ir, negative, kept);
}

/* The machine has no decimal multiplication or division. It leaves the operand, the offset and a
 * code for the operation in registers, and turns on an indicator so that a subroutine can do it. */
static void load_transit(Lift *l, Op op, const Shape *shape, Signed m)
{
    Ir *ir = l->ir;
    set_held(l, WORD_TRANSIT, m.magnitude, m.negative);
    ir_set(ir, R_LEFT_ZEROS,
           ir_const(ir, op == OP_MUL      ? 0
                        : op == OP_DIV    ? 32
                        : op == OP_MULADD ? 64
                                          : 96));
    ir_set(ir, R_ALL_ONES, ir_const(ir, shape->offset));
    ibm7030_lift_raise(l, shape->decimal ? IND_DTR : IND_BTR, ir_const(ir, 1));
}

static Pair product(Ir *ir, Value a, Value b)
{
    bool small = significant_bits(ir_maximum(ir, a)) + significant_bits(ir_maximum(ir, b)) <= 64;
    return (Pair){small ? ir_zero(ir) : ir_mulhi(ir, a, b), ir_mul(ir, a, b)};
}

static void multiply_or_divide(Lift *l, Op op, const Shape *shape, Signed m)
{
    Ir *ir = l->ir;
    Value operand = partial_field(l, m.magnitude, OPERAND_BITS).low,
          negative = ir_get(ir, R_NEGATIVE);
    if (op == OP_MULADD) {
        Value factor = ir_get(ir, R_HELD(WORD_FACTOR));
        add(l, op, shape,
            (Signed){
                product(ir, partial_field(l, pair_of(ir, ir_shri(ir, factor, 4)), OPERAND_BITS).low,
                        operand),
                ir_xor(ir, ir_field(ir, factor, REAL_SIGN), m.negative)});
        return;
    }
    Pair a = pair_right(ir, accumulator(ir), shape->offset);
    if (op == OP_MUL) {
        a = pair_left(ir, product(ir, partial_field(l, a, OPERAND_BITS).low, operand),
                      PRODUCT_OFFSET);
    } else {
        ir_require(ir, operand, GUARD_ZERO_DIVISOR);
        Value quotient = ir_div(ir, guard_narrow(ir, a), operand);
        ir_set(ir, R_HELD(WORD_REMAINDER),
               held_word(ir, ir_sub(ir, a.low, ir_mul(ir, quotient, operand)), negative));
        a = pair_left(ir, pair_of(ir, quotient), shape->offset);
    }
    set_accumulator(ir, a, ir_xor(ir, negative, m.negative));
}

static Pair converted(Ir *ir, const Shape *shape, Pair number)
{
    Value low = guard_narrow(ir, number);
    if (!shape->decimal)
        return pair_of(ir, ibm7030_lift_to_decimal(ir, low));
    ir_require(ir, ir_lti(ir, low, UINT64_C(1) << 60), GUARD_LONG_DECIMAL_NUMBER);
    return pair_of(ir, ibm7030_lift_to_binary(ir, low));
}

static void convert(Lift *l, Op op, const Shape *shape)
{
    Ir *ir = l->ir;
    unsigned bits = op == OP_CV ? OPERAND_BITS : 2 * OPERAND_BITS,
             place = op == OP_CV ? CV_OFFSET : PRODUCT_OFFSET;
    Pair whole = pair_right(ir, accumulator(ir), shape->decimal ? shape->offset : place);
    if (shape->decimal)
        whole = pair_left(ir, partial_field(l, converted(ir, shape, whole), bits), place);
    else
        whole =
            at_offset(l, converted(ir, shape, pair_and(ir, whole, wide_ones(bits))), shape->offset);
    set_accumulator(
        ir, whole,
        ir_xori(ir, shape->sign_bits ? ir_get(ir, R_NEGATIVE) : ir_zero(ir), shape->negate));
}

static void operate(Lift *l, Op op, const Shape *shape, Signed m)
{
    Ir *ir = l->ir;
    if (op == OP_LCV || op == OP_LTRCV)
        m.magnitude = converted(ir, shape, m.magnitude);
    if (op == OP_ADD || op == OP_ADDMG) {
        add(l, op, shape, m);
    } else if (op == OP_L || op == OP_LWF || op == OP_LCV) {
        set_accumulator(ir, at_offset(l, m.magnitude, shape->offset), m.negative);
        ir_set(ir, R_FLAGS, op == OP_LWF ? ir_get(ir, R_DATA_FLAGS) : ir_zero(ir));
    } else if (op == OP_LTRCV) {
        set_held(l, WORD_TRANSIT,
                 partial_field(l, m.magnitude, shape->decimal ? OPERAND_BITS : HELD_BITS),
                 m.negative);
    } else if (op == OP_LFT) {
        set_held(l, WORD_FACTOR, m.magnitude, m.negative);
    } else if (op == OP_MUL || op == OP_MULADD || op == OP_DIV || op == OP_LTRS) {
        if (op == OP_LTRS || shape->decimal)
            load_transit(l, op, shape, m);
        else
            multiply_or_divide(l, op, shape, m);
    } else {
        compare(ir, op, shape, m);
    }
}

static bool reads_accumulator(Op op)
{
    return op != OP_L && op != OP_LWF && op != OP_LCV && op != OP_LTRCV && op != OP_LTRS &&
           op != OP_LFT && op != OP_MADD1;
}

Value ibm7030_lift_integer(Lift *l, Op op, const Shape *shape, Value field)
{
    Ir *ir = l->ir;
    if (reads_accumulator(op))
        ibm7030_lift_leave_host_real(ir);
    if (op == OP_CV || op == OP_DCV) {
        convert(l, op, shape);
        return field;
    }
    if (shape->decimal && shape->byte < 4) {
        ir_decline(ir);
        return field;
    }
    if (op == OP_ST || op == OP_SRD)
        return store(l, op, shape);
    Value sign = ir_shli(ir, ir_andi(ir, field, ones(shape->sign_bits)), missing_flags(*shape));
    Signed m = {pair_of(ir, ir_shri(ir, field, shape->sign_bits)), ir_field(ir, sign, STUV_SIGN)};
    if (shape->decimal)
        m.magnitude.low =
            ibm7030_lift_digits_of(ir, m.magnitude.low, shape->byte, shape->width / 4);
    ibm7030_lift_data_flags(l, ir_field(ir, sign, STUV_FLAGS));
    if (stores_field(op))
        return add_to_memory(l, op, shape, field, m);
    m.negative = ir_xori(ir, m.negative, shape->negate);
    operate(l, op, shape, m);
    return field;
}
