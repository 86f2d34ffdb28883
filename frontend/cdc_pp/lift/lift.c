/* Lifts the instructions that touch only their own PP. */
#include "frontend/cdc_pp/lift/lift.h"
#include "runtime/observer.h"

enum {
    DIRECT_CELLS = 0100
};

/* Subtracts in ones' complement. A borrow makes the difference negative, and its sign, spread over
 * the value, is the -1 that goes round the end. */
static Value subtract(Ir *ir, Value a, Value b, uint64_t mask)
{
    Value difference = ir_sub(ir, a, b);
    return ir_andi(ir, ir_add(ir, difference, ir_sari(ir, difference, 63)), mask);
}

static Value add(Ir *ir, Value a, Value b, uint64_t mask)
{
    if (ir_maximum(ir, a) + ir_maximum(ir, b) < mask)
        return ir_add(ir, a, b);
    return subtract(ir, a, ir_xori(ir, b, mask), mask);
}

/* A count that is stepped down is seldom zero, and anything else needs no end-around borrow. */
static Value decrement(Ir *ir, Value a)
{
    if (ir_guard_if_true(ir, a, GUARD_BORROW))
        return ir_subi(ir, a, 1);
    return subtract(ir, a, ir_const(ir, 1), A_MASK);
}

/* A word that is added to a positive A hardly ever carries round the end. A wider operand is likely
 * to be a negative constant, whose sum is a comparison and goes either way. */
static Value add_to_a(Ir *ir, Value a, Value x)
{
    Value sum = ir_add(ir, a, x);
    if (ir_maximum(ir, x) <= WORD_MASK && ir_sample(ir, a) < A_SIGN &&
        ir_guard_if_true(ir, ir_lti(ir, sum, A_MASK), GUARD_CARRY))
        return sum;
    return add(ir, a, x, A_MASK);
}

/* At any one instruction an address sum seldom carries, or else always does, so it is guarded. */
static Value add_address(Ir *ir, Value a, Value b)
{
    Value sum = ir_add(ir, a, b);
    return ir_expect(ir, ir_lti(ir, sum, WORD_MASK), GUARD_ADDRESS_CARRY)
               ? sum
               : add(ir, a, b, WORD_MASK);
}

/* A positive d rotates A to the left, and a negative d shifts it to the right. The count is a
 * value, since programs patch it. */
static Value shift(Ir *ir, Value a, Value d)
{
    Value left = ir_select(ir, ir_lti(ir, d, A_BITS), d, ir_subi(ir, d, A_BITS));
    Value rotated =
        ir_or(ir, ir_shl(ir, a, left), ir_shr(ir, a, ir_sub(ir, ir_const(ir, A_BITS), left)));
    return ir_select(ir, ir_andi(ir, d, D_SIGN), ir_shr(ir, a, ir_xori(ir, d, D_MASK)),
                     ir_andi(ir, rotated, A_MASK));
}

/* Gives what an instruction leaves in A, given its operand `x`. */
static Value new_a(Ir *ir, Op op, Value a, Value x)
{
    switch (op) {
    case OP_LMN:
    case OP_LMC:
    case OP_LMD:
        return ir_xor(ir, a, x);
    case OP_LPN:
    case OP_LPC:
        return ir_and(ir, a, x);
    case OP_SCN:
        return ir_and(ir, a, ir_xori(ir, x, A_MASK));
    case OP_LCN:
        return ir_xori(ir, x, A_MASK);
    case OP_ADN:
    case OP_ADC:
    case OP_ADD:
    case OP_RAD:
        return add_to_a(ir, a, x);
    case OP_SBN:
        if (ir_is_const(ir, x) && ir_sample(ir, x) == 1)
            return decrement(ir, a);
        return subtract(ir, a, x, A_MASK);
    case OP_SBD:
        return subtract(ir, a, x, A_MASK);
    case OP_STD:
        return a;
    case OP_AOD:
        return ir_addi(ir, x, 1);
    case OP_SOD:
        return decrement(ir, x);
    default:
        return x;
    }
}

static void jump(const Lift *l, Op op, unsigned p, unsigned d)
{
    Ir *ir = l->ir;
    Value a = ir_get(ir, l->a);
    Value taken = op == OP_UJN   ? ir_const(ir, 1)
                  : op == OP_ZJN ? ir_eqi(ir, a, 0)
                  : op == OP_NJN ? ir_nei(ir, a, 0)
                  : op == OP_PJN ? ir_lti(ir, a, A_SIGN)
                                 : ir_gei(ir, a, A_SIGN);
    if (jump_target(p, d) == p)
        ir_require(ir, ir_not(ir, taken), GUARD_STOP);
    lift_branch(l->lifter, taken, jump_target(p, d), (p + 1) & WORD_MASK);
}

static void operate_on_cell(const Lift *l, Op op, Value address)
{
    Op direct = direct_form(op);
    Value a = ir_get(l->ir, l->a);
    if (direct != OP_STD) {
        a = new_a(l->ir, direct, a, load(l, address));
        ir_set(l->ir, l->a, a);
    }
    if (direct == OP_STD || direct == OP_RAD || direct == OP_AOD || direct == OP_SOD)
        store(l, address, a);
}

/* A pointer seldom leads to a direct cell. Once that is guarded, the cells can stay in host
 * registers, and need no other guard against being reached this way. */
static Value pointer_in(const Lift *l, Value d)
{
    Value address = load(l, d);
    ir_guard_if_true(l->ir, ir_gei(l->ir, address, DIRECT_CELLS), GUARD_POINTER_TO_CELL);
    return address;
}

void cdc_pp_lift(Lifter *lifter, uint64_t key)
{
    Ir *ir = lifter->ir;
    Lift l = {lifter, ir, LIFT_REGISTER(State, pp[lifter->cpu].a, A_BITS), pp_base(lifter->cpu)};
    unsigned p = key & WORD_MASK;
    Value word = fetch(&l, p), d = ir_andi(ir, word, D_MASK);
    Op op =
        (Op)(ir_is_const(ir, word) ? ir_sample(ir, word) >> D_BITS
                                   : ir_pin(ir, ir_shri(ir, word, D_BITS), GUARD_PATCHED_OPCODE));
    Form form = form_of(op);
    if (key & KEY_BUSY) {
        ir_decline(ir);
        return;
    }
    if (op == OP_PSN)
        lift_leave_empty_memory(lifter, pp_base(lifter->cpu) + p);
    unsigned next = (p + length_of(op)) & WORD_MASK;
    Value m = length_of(op) == 2 ? fetch(&l, p + 1) : d;
    if (is_shared(op)) {
        cdc_pp_lift_shared(&l, op, p, d, m);
        return;
    }
    bool has_index = form == FORM_INDEXED && ir_expect(ir, d, GUARD_PATCHED_INDEX);
    if (form == FORM_INDEXED)
        m = add_address(ir, m, has_index ? load(&l, d) : ir_const(ir, 0));
    ir_charge(ir, time_of(op, has_index));

    if (form == FORM_RELATIVE) {
        jump(&l, op, p, (unsigned)ir_pin(ir, d, GUARD_PATCHED_JUMP));
        return;
    }
    if (op == OP_RJM)
        store(&l, m, ir_const(ir, next));
    if (op == OP_LJM || op == OP_RJM) {
        lift_jump(lifter, op == OP_LJM ? m : add(ir, m, ir_const(ir, 1), WORD_MASK));
        return;
    }
    Value a = ir_get(ir, l.a);
    if (uses_cell(op))
        operate_on_cell(&l, op, kind_of(op) == KIND_INDIRECT ? pointer_in(&l, d) : m);
    else if (form == FORM_SHIFT)
        ir_set(ir, l.a, shift(ir, a, d));
    else if (form != FORM_NONE)
        ir_set(
            ir, l.a,
            new_a(ir, op, a, form == FORM_CONSTANT ? ir_or(ir, ir_shli(ir, d, WORD_BITS), m) : d));
    lift_next(lifter, next);
}
