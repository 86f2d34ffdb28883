/* Logical, stack and bit operators. */
#include "frontend/b5000/exec/exec.h"
#include "frontend/b5000/lift/lift.h"

void b5000_lift_literal(Lift *l, Op op, unsigned n)
{
    (void)op;
    b5000_push(l, number(l, n));
}

void b5000_lift_unary(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l);
    Word bits = op == OP_LNG ? FLAG - 1 : op == OP_MOP || op == OP_MDS ? FLAG : SIGN;
    ir_set(ir, A,
           op == OP_CHS                   ? burroughs_negated(ir, a)
           : op == OP_LNG                 ? ir_xori(ir, a, bits)
           : op == OP_MDS || op == OP_SSN ? ir_ori(ir, a, bits)
                                          : ir_andi(ir, a, ~bits));
}

void b5000_lift_binary(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l), unflagged = ir_andi(ir, a, FLAG - 1);
    if (op == OP_LOR || op == OP_LND || op == OP_INX) {
        ir_set(ir, A,
               op == OP_LOR   ? ir_or(ir, b, unflagged)
               : op == OP_LND ? ir_and(ir, b, ir_ori(ir, a, FLAG))
                              : ir_with(ir, a, C_FIELD, ir_add(ir, a, b)));
        l->known.brof = false;
        return;
    }
    Field from = op == OP_FTC || op == OP_FTF ? F_FIELD : C_FIELD;
    Field to = op == OP_CTF || op == OP_FTF ? F_FIELD : C_FIELD;
    ir_set(ir, B,
           op == OP_LQV ? ir_xor(ir, b, ir_xori(ir, unflagged, FLAG - 1))
                        : ir_with(ir, b, to, ir_field(ir, a, from)));
    l->known.arof = false;
}

void b5000_lift_stack(Lift *l, Op op, unsigned n)
{
    (void)n;
    if (op == OP_XCH) {
        b5000_exchange(l);
    } else if (op != OP_DEL) {
        b5000_empty_a(l);
        Value b = b5000_fill_b(l);
        b5000_push(l, op == OP_DUP ? b : is_unflagged(l, b));
    } else if (l->known.arof) {
        l->known.arof = false;
    } else if (l->known.brof) {
        l->known.brof = false;
    } else {
        ir_set(l->ir, S, b5000_guard_in_stack(l, value_of(l, S), -1));
    }
}

static void dial(Lift *l, Field character, Field bit, uint64_t n)
{
    Value others = ir_andi(l->ir, value_of(l, GHKV), ~(mask_of(character) | mask_of(bit)));
    ir_set(l->ir, GHKV, ir_ori(l->ir, others, placed(character, n >> 3) | placed(bit, n)));
}

void b5000_lift_dial(Lift *l, Op op, unsigned n)
{
    if (op == OP_DIA) {
        dial(l, G_FIELD, H_FIELD, n);
    } else if (op == OP_DIB) {
        dial(l, K_FIELD, V_FIELD, n);
    } else if (op == OP_XRT && l->b5500) {
        l->known.varf = l->known.salf;
        l->known.salf = false;
    }
}

Word b5000_pin_dials(Lift *l, Word mask)
{
    return ir_pin(l->ir, ir_andi(l->ir, value_of(l, GHKV), mask), GUARD_DIALS);
}

void b5000_lift_isolate(Lift *l, Op op, unsigned n)
{
    (void)op;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l);
    if (n < 8)
        return;
    Word pointers = b5000_pin_dials(l, mask_of(G_FIELD) | mask_of(H_FIELD));
    unsigned start = source_bit(pointers) % 48;
    unsigned spanned = 6 * (n >> 3), dropped = (n & 7) + get32(pointers, H_FIELD);
    unsigned length = spanned > dropped ? spanned - dropped : 0;
    Field head = field_within_word(start, length), tail = FIELD(0, length - head.width);
    ir_set(ir, A, ir_or(ir, ir_shli(ir, ir_field(ir, a, head), tail.width), ir_field(ir, a, tail)));
    dial(l, G_FIELD, H_FIELD, (get(pointers, G_FIELD) + (n >> 3) - 1) << 3);
}

void b5000_lift_bits(Lift *l, Op op, unsigned n)
{
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    Word pointers = n ? b5000_pin_dials(l, POINTERS) : 0;
    unsigned start = source_bit(pointers);
    Field to = field_within_word(destination_bit(pointers), field_within_word(start, n).width);
    Value bits = ir_field(ir, a, field_within_word(start, to.width)), old = ir_field(ir, b, to);
    if (op == OP_TRB) {
        ir_set(ir, B, ir_with(ir, b, to, bits));
        l->known.arof = false;
    } else {
        ir_set(ir, A, op == OP_FCE || !to.width ? ir_eq(ir, old, bits) : ir_lt(ir, old, bits));
    }
}
