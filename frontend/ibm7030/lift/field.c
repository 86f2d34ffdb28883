/* Fields and the connectives. Length, byte size and offset are constants here. */
#include "frontend/ibm7030/lift/lift.h"

/* A connective's function is its truth table, with a bit for each pair of operand bits. */
enum {
    WHEN_NEITHER = 8,
    WHEN_ONLY_A = 4,
    WHEN_ONLY_M = 2,
    WHEN_BOTH = 1
};

/* Any function is an exclusive or of some of 1, a, m and their product. */
static Value combine(Ir *ir, unsigned function, Value m, Value a)
{
    bool neither = function & WHEN_NEITHER, only_a = function & WHEN_ONLY_A;
    bool only_m = function & WHEN_ONLY_M, both = function & WHEN_BOTH;
    Value result = ir_const(ir, neither ? UINT64_MAX : 0);
    if (function == (WHEN_ONLY_A | WHEN_ONLY_M | WHEN_BOTH))
        return ir_or(ir, m, a);
    if (neither != only_a)
        result = ir_xor(ir, result, a);
    if (neither != only_m)
        result = ir_xor(ir, result, m);
    return (neither != only_a) != (only_m != both) ? ir_xor(ir, result, ir_and(ir, m, a)) : result;
}

static Value connect(Lift *l, Op op, const Shape *shape, unsigned function, Value m)
{
    Ir *ir = l->ir;
    unsigned byte = shape->byte, count = (shape->length + byte - 1) / byte, offset = shape->offset;
    unsigned width = op == OP_CM ? shape->length : shape->width;
    if (shape->width > 64 || (op != OP_CM && offset + width > 128)) {
        ir_decline(ir);
        return m;
    }
    Pair whole = {offset + shape->width > 64 ? ibm7030_lift_left(ir) : ir_zero(ir),
                  ir_get(ir, R_RIGHT)};
    Value a = pair_right(ir, whole, offset).low;
    if (op == OP_CM)
        a = ibm7030_lift_gather(ir, a, 8, byte, count);
    else
        m = ibm7030_lift_spread(ir, m, 8, byte, count);
    Value result = ir_andi(ir, combine(ir, function, m, a), low_ones(width));
    Value zeros = width == 1 ? ir_xori(ir, result, 1) : ir_subi(ir, ir_clz(ir, result), 64 - width);
    ir_set(ir, R_LEFT_ZEROS, ir_assume_bits(ir, zeros, 7));
    ir_set(ir, R_ALL_ONES, width == 1 ? result : ir_popcount(ir, result));
    ibm7030_lift_result(ir, ir_zero(ir), result);
    if (op == OP_C) {
        Pair kept = pair_and(ir, whole, ~(wide_ones(width) << offset));
        Pair added = pair_left(ir, pair_of(ir, result), offset);
        if (offset + width > 64)
            ibm7030_lift_set_left(ir, ir_or(ir, kept.high, added.high));
        if (offset < 64)
            ir_set(ir, R_RIGHT, ir_or(ir, kept.low, added.low));
    }
    return result;
}

/* The one or two words that hold a field. */
typedef struct {
    Value place[2], word[2], bit;
    unsigned count;
} Span;

static Span fetch(Lift *l, Address address, unsigned length)
{
    Ir *ir = l->ir;
    Span span = {.bit = address.bit};
    span.count =
        ir_expect(ir, ir_gti(ir, address.bit, 64 - length), GUARD_FIELD_IN_TWO_WORDS) ? 2 : 1;
    for (unsigned i = 0; i < span.count; i++) {
        span.place[i] = ibm7030_lift_guard_address(l, ir_addi(ir, address.word, i));
        span.word[i] = ibm7030_lift_read(l, span.place[i]);
    }
    ir_charge(ir, (span.count - 1) * TIME_CROSSING);
    return span;
}

static Value field_of(Ir *ir, const Span *span, unsigned length)
{
    if (span->count == 1 && ir_is_const(ir, span->bit))
        return ir_extract(ir, span->word[0],
                          (64 - length - (unsigned)ir_sample(ir, span->bit)) % 64, length);
    Value leading = ir_shl(ir, span->word[0], span->bit);
    if (span->count == 2)
        leading = ir_or(ir, leading, ir_shr(ir, span->word[1], ir_negate(ir, span->bit)));
    return ir_shri(ir, leading, 64 - length);
}

static void replace(Lift *l, const Span *span, unsigned length, Value field)
{
    Ir *ir = l->ir;
    Value mask = ir_const(ir, UINT64_MAX << (64 - length)),
          leading = ir_shli(ir, field, 64 - length);
    for (unsigned i = 0; i < span->count; i++) {
        IrOp shift = i ? IR_SHL : IR_SHR;
        Value count = i ? ir_negate(ir, span->bit) : span->bit;
        Value kept = ir_and(ir, span->word[i], ir_invert(ir, ir_binary(ir, shift, mask, count)));
        ibm7030_lift_write(l, span->place[i],
                           ir_or(ir, kept, ir_binary(ir, shift, leading, count)));
    }
}

static Value bit_address(Ir *ir, Address address)
{
    return ir_or(ir, ir_shli(ir, address.word, ADDRESS_WORD.shift), address.bit);
}

void ibm7030_lift_field(Lift *l, Op op, Half first, uint32_t second)
{
    Ir *ir = l->ir;
    unsigned mode = get32(second, FIELD_MODE), i = get32(first.bits, HALF_I);
    bool progressive = mode % MODE_IMMEDIATE, stores = stores_field(op);
    if (get(second, HALF_I)) {
        Value sum = ibm7030_lift_value_sum(ir, ir_const(ir, address_of(second, 19)),
                                           ir_get(ir, R_VALUE(get(second, HALF_I))));
        second = (uint32_t)with(
            second, FIELD_SHAPE,
            ir_pin(ir, ir_extract(ir, sum, ADDRESS_HALF_WORD.shift, FIELD_SHAPE.width),
                   GUARD_INDEXED_OFFSET));
    }
    Shape shape = shape_of(op, second);
    ir_charge(ir, overlap_arithmetic(&l->lead, field_time(op, shape)));
    if (progressive ? !i : mode == MODE_IMMEDIATE && stores) {
        ir_decline(ir);
        return;
    }

    /* An index that goes from record to record leaves a field at a fixed place in its word. */
    if (i && shape.length > 1 && !(progressive && get(ir_sample(ir, first.address), ADDRESS_BIT)))
        ir_guard_if_true(ir, ir_not(ir, ir_field(ir, ir_get(ir, R_VALUE(i)), ADDRESS_BIT)),
                         GUARD_INDEX_WITHIN_WORD);
    Address address = ibm7030_lift_address(l, progressive ? ir_zero(ir) : first.address, i);
    Span span = {.bit = ir_zero(ir), .count = 1};
    if (mode == MODE_IMMEDIATE)
        span.word[0] = ir_placed(ir, INDEX_MAGNITUDE, bit_address(ir, address));
    else if (op != OP_CV && op != OP_DCV)
        span = fetch(l, address, shape.length);
    if (progressive)
        ibm7030_lift_advance(l, i, ir_ori(ir, first.address, mode / MODE_IMMEDIATE * VALUE_SIGN),
                             mode % MODE_IMMEDIATE);

    Value field = field_of(ir, &span, shape.length);
    ir_set(ir, R_TO_MEMORY, ir_const(ir, stores));
    field = is_connective(op) ? connect(l, op, &shape, get32(second, CONNECT_FUNCTION), field)
                              : ibm7030_lift_integer(l, op, &shape, field);
    if (stores)
        replace(l, &span, shape.length, field);
}
