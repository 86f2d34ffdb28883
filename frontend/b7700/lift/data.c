/* The operators that work on the top of the stack alone, other than arithmetic. */
#include "frontend/b7700/lift/lift.h"

void b7700_lift_literal(Lift *l, Op op, Word n)
{
    Ir *ir = l->ir;
    if (op == OP_MPCW)
        b7700_push(l,
                   ir_with(ir, number(l, TAGGED(TAG_PROGRAM) | n), STACK, b7700_stack_number(l)));
    else
        b7700_push(l, number(l, op == OP_ZERO || op == OP_ONE ? op == OP_ONE : n));
}

void b7700_lift_stack(Lift *l, Op op, Word n)
{
    (void)n;
    if (op == OP_NOOP || op == OP_PUSH)
        return;
    Lifted a = b7700_pop(l);
    if (op == OP_DLET)
        return;
    Lifted b = op == OP_DUPL ? a : b7700_pop(l);
    if (op == OP_DUPL || op == OP_EXCH) {
        b7700_push_item(l, a);
        b7700_push_item(l, b);
        return;
    }
    Lifted c = b7700_pop(l);
    b7700_push_item(l, op == OP_RSDN ? a : b);
    b7700_push_item(l, op == OP_RSDN ? c : a);
    b7700_push_item(l, op == OP_RSDN ? b : c);
}

static Value combine(Ir *ir, Op op, Value b, Value a)
{
    return op == OP_LAND  ? ir_and(ir, b, a)
           : op == OP_LOR ? ir_or(ir, b, a)
                          : ir_xori(ir, ir_xor(ir, b, a), INFORMATION);
}

void b7700_lift_logic(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Lifted a = b7700_pop(l), b = b7700_pop(l);
    Tag tag = a.tag == TAG_DOUBLE ? a.tag : b.tag;
    if (op == OP_SAME)
        b7700_push(l, ir_and(ir, ir_eq(ir, a.high, b.high), ir_eq(ir, a.low, b.low)));
    else
        b7700_push_item(l, (Lifted){retagged(l, combine(ir, op, b.high, a.high), tag),
                                    combine(ir, op, b.low, a.low), tag});
}

void b7700_lift_unary(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Lifted a = op == OP_CHSN ? pop_number(l) : b7700_pop(l);
    Value bits = ir_andi(ir, a.high, INFORMATION);
    if (op == OP_LNOT)
        b7700_push_item(
            l, (Lifted){ir_xori(ir, a.high, INFORMATION), ir_xori(ir, a.low, INFORMATION), a.tag});
    else if (op == OP_CHSN)
        b7700_push_item(l, (Lifted){ir_xori(ir, a.high, SIGN), a.low, a.tag});
    else if (op == OP_CBON)
        b7700_push(
            l, ir_add(ir, ir_popcount(ir, bits), ir_popcount(ir, ir_andi(ir, a.low, INFORMATION))));
    else
        b7700_push(l, ir_sub(ir, number(l, 64), ir_clz(ir, bits)));
}

void b7700_lift_tag(Lift *l, Op op, Word n)
{
    (void)n;
    Lifted a = b7700_pop(l);
    if (op == OP_RTAG) {
        b7700_push(l, number(l, a.tag));
        return;
    }
    Tag tag = (Tag)ir_pin(l->ir, ir_andi(l->ir, a.high, 7), GUARD_NEW_TAG);
    Lifted b = b7700_pop(l);
    b7700_push_item(l, (Lifted){retagged(l, b.high, tag), b.low, tag});
}

/* A dynamic operator pops the number that a static one has in its last syllable. */
static Value bit_number(Lift *l, bool dynamic, Word given, unsigned most)
{
    Value value = dynamic ? b7700_natural(l, b7700_pop(l)) : number(l, given & 0xFF);
    ir_require(l->ir, ir_lei(l->ir, value, most), GUARD_BIT_NUMBER);
    return value;
}

void b7700_lift_bit(Lift *l, Op op, Word n)
{
    Ir *ir = l->ir;
    Value bit = ir_shl(ir, number(l, 1), bit_number(l, has_flag(op, DYNAMIC), n, 47));
    Lifted a = b7700_pop(l);
    a.high = op == OP_BSET || op == OP_DBST ? ir_or(ir, a.high, bit)
                                            : ir_and(ir, a.high, ir_invert(ir, bit));
    b7700_push_item(l, a);
}

/* A field that runs off the right of the word is left to the interpreter. */
static Value lowest_bit(Ir *ir, Value high, Value width)
{
    ir_require(ir, ir_le(ir, width, ir_addi(ir, high, 1)), GUARD_FIELD_THAT_WRAPS_ROUND);
    return ir_sub(ir, ir_addi(ir, high, 1), width);
}

void b7700_lift_field(Lift *l, Op op, Word n)
{
    Ir *ir = l->ir;
    bool dynamic = has_flag(op, DYNAMIC);
    Value field = op == OP_INSR || op == OP_DINS ? b7700_pop(l).high : number(l, 0);
    Value width = bit_number(l, dynamic, n, 48), high = bit_number(l, dynamic, n >> 8, 47);
    Value low = lowest_bit(ir, high, width), mask = ir_low_mask(ir, width);
    if (op == OP_FLTR || op == OP_DFTR) {
        high = bit_number(l, dynamic, n >> 16, 47);
        field = ir_shr(ir, b7700_pop(l).high, low);
        low = lowest_bit(ir, high, width);
    }
    Lifted b = b7700_pop(l);
    if (op == OP_ISOL || op == OP_DISO)
        b = (Lifted){retagged(l, ir_and(ir, ir_shr(ir, b.high, low), mask), b.tag), number(l, 0),
                     b.tag};
    else
        b.high = ir_or(ir, ir_and(ir, b.high, ir_invert(ir, ir_shl(ir, mask, low))),
                       ir_andi(ir, ir_shl(ir, ir_and(ir, field, mask), low), INFORMATION));
    b7700_push_item(l, b);
}

static Value truth_of(Ir *ir, Value word, Word bit)
{
    return ir_extract(ir, word, (unsigned)__builtin_ctzll(bit), 1);
}

void b7700_lift_flag(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    if (op == OP_SXSN) {
        Lifted a = b7700_pop(l);
        set_status_bit(l, EXTERNAL_SIGN, truth_of(ir, a.high, SIGN));
        b7700_push_item(l, a);
        return;
    }
    b7700_push(l, truth_of(ir, ir_get(ir, STATUS), op == OP_ROFF ? OVERFLOW : TRUE_FALSE));
    if (op == OP_ROFF)
        set_status_bit(l, OVERFLOW, number(l, 0));
}
