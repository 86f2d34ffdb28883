/* Loads, stores, searches and branches. */
#include "frontend/b5000/exec/exec.h"
#include "frontend/b5000/lift/lift.h"

/* The part of an operand that tells a branch how far to go. */
#define WORD_DISTANCE     FIELD(38, 10)
#define SYLLABLE_DISTANCE FIELD(36, 12)

enum {
    SHORTEST_SEARCH = 4,
    LONGEST_SEARCH = 64
};

Value b5000_address_in(Lift *l, Value a, bool may_use_c)
{
    Ir *ir = l->ir;
    if (ir_expect(ir, is_unflagged(l, a), GUARD_FLAG_BIT))
        return b5000_relative(
            l, (unsigned)ir_pin(ir, ir_andi(ir, a, RELATIVE_MASK), GUARD_RELATIVE_ADDRESS),
            may_use_c);
    require_present(l, a);
    return ir_field(ir, a, C_FIELD);
}

void b5000_lift_load(Lift *l, Op op, unsigned n)
{
    (void)op, (void)n;
    ir_set(l->ir, A, b5000_read_as_constant(l, b5000_address_in(l, b5000_fill_a(l), true)));
}

void b5000_lift_store(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l), address = b5000_address_in(l, a, false);
    if (has_flag(op, STORES_INTEGER) ||
        (has_flag(op, MAY_ROUND) && ir_expect_any(ir, a, INTEGER_BIT, GUARD_INTEGER_BIT)))
        b = b5000_lift_integer(l, b, true);
    b5000_write(l, address, b);
    ir_set(ir, B, b);
    l->known.arof = false;
    l->known.brof = has_flag(op, KEEPS_B);
}

/* A search stays on its word once it has found it. So one translation serves for every length up to
 * a power of two. */
void b5000_lift_search(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), passed = number(l, 0), word;
    Value address = ir_field(ir, op == OP_LLL ? b5000_fill_b(l) : a, C_FIELD);
    for (unsigned length = 1, window = SHORTEST_SEARCH;; length++) {
        word = b5000_peek(l, address);
        Value goes_on = op == OP_LLL
                            ? ir_lt(ir, ir_field(ir, word, MANTISSA), ir_field(ir, a, MANTISSA))
                            : is_unflagged(l, word);
        if (length == window) {
            if (window == LONGEST_SEARCH || !ir_sample(ir, goes_on)) {
                ir_require(ir, ir_not(ir, goes_on), GUARD_LENGTH_OF_FIELD);
                break;
            }
            window *= 2;
        }
        passed = ir_add(ir, passed, goes_on);
        address = op == OP_LLL ? ir_select(ir, goes_on, ir_field(ir, word, C_FIELD), address)
                               : ir_add(ir, address, goes_on);
    }
    ir_charge(ir, MEMORY_CYCLE);
    ir_charge_value(ir, ir_muli(ir, passed, MEMORY_CYCLE));
    ir_set(ir, A, ir_ori(ir, address, DATA_DESCRIPTOR));
    if (op == OP_LLL)
        ir_set(ir, B, word);
}

static void branch_if(Lift *l, Value taken, Value a, bool back, bool words)
{
    Ir *ir = l->ir;
    Value target;
    l->known.arof = false;
    if (ir_expect(ir, is_unflagged(l, a), GUARD_FLAG_BIT)) {
        Value from = number(l, words ? lifted_word(l) << 2 : l->known.pc);
        Value distance = words ? ir_shli(ir, ir_field(ir, a, WORD_DISTANCE), 2)
                               : ir_field(ir, a, SYLLABLE_DISTANCE);
        target = back ? ir_sub(ir, from, distance) : ir_add(ir, from, distance);
    } else {
        require_present(l, a);
        target = ir_shli(ir, ir_field(ir, a, C_FIELD), 2);
    }
    if (ir_is_const(ir, target))
        b5000_go_if(l, taken, (uint32_t)ir_sample(ir, target));
    else
        b5000_go_to(l, ir_select(ir, taken, target, number(l, l->known.pc)));
}

void b5000_lift_branch(Lift *l, Op op, unsigned n)
{
    (void)n;
    Value a = b5000_fill_a(l), taken = number(l, 1);
    if (branch_is_conditional(op)) {
        taken = ir_not(l->ir, ir_andi(l->ir, b5000_fill_b(l), 1));
        l->known.brof = false;
    }
    branch_if(l, taken, a, b5000_ops[op].form == FORM_BACK, branch_counts_words(op));
}

void b5000_lift_test(Lift *l, Op op, unsigned n)
{
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    unsigned start = source_bit(b5000_pin_dials(l, mask_of(G_FIELD) | mask_of(H_FIELD)));
    l->known.brof = has_flag(op, KEEPS_B);
    branch_if(l, ir_any(l->ir, b, field_within_word(start, n >> 2)), a,
              op == OP_CBN || op == OP_CBD, false);
}
