/* RM, "Branching". */
#include "frontend/ibm7030/lift/lift.h"

enum {
    NEARBY_WORDS = 512 /* A branch that goes no further is taken to stay in its own overlay. */
};

/* A place in the code that is being lifted, in half words, wherever that code comes to lie. */
static Value own_place(Lift *l, uint64_t place)
{
    return ir_ori(l->ir, ir_shli(l->ir, lift_code_address(l->lifter, place / 2), 1), place % 2);
}

/* Code that moves reaches its own parts by a relative branch, or through an index register that
 * holds its base. Gives such a target as a constant that moves with it, and any other as it is. */
static Value follow_code(Lift *l, Op op, Value target)
{
    Ir *ir = l->ir;
    if (!lift_is_movable(l->lifter) || l->subject || !ir_is_const(ir, l->next))
        return target;
    uint64_t next = ir_sample(ir, l->next), place = ir_sample(ir, target);
    uint64_t pretence = next / 2 - lift_true_address(l->lifter, next / 2);
    if (!ir_is_const(ir, target)) {
        place += 2 * pretence;
        if (op == OP_BR || place / 2 - next / 2 + NEARBY_WORDS > 2 * NEARBY_WORDS ||
            lift_has_failed(l->lifter, GUARD_BRANCH_ADDRESS))
            return target;
        ir_require(ir, ir_eq(ir, target, own_place(l, place)), GUARD_BRANCH_ADDRESS);
    } else if (op != OP_BR) {
        return target;
    }
    if (place / 2 - pretence < FIRST_STORAGE)
        lift_fix_in_place(l->lifter);
    ibm7030_lift_guard_address(l, lift_code_address(l->lifter, place / 2));
    return ir_const(ir, place);
}

/* Guards that a branch is to a place that the bounds protect, and that IF is to interrupt. That is
 * how programs call a supervisor. */
static void guard_protected(Lift *l, Value target)
{
    uint64_t word = ir_pin(l->ir, target, GUARD_BRANCH_ADDRESS) / 2;
    ir_decline_unless(l->ir, word >= FIRST_STORAGE && word < l->words &&
                                 ibm7030_lift_mask(l) & BIT(IND_IF));
}

/* Returns true if the branch is taken but may not be, having lifted the rest of it: an indicator
 * comes on, and nothing else happens. */
static bool is_suppressed(Lift *l, Value taken, Value target)
{
    Ir *ir = l->ir;
    uint64_t word = ir_sample(ir, target) / 2;
    Window window = ibm7030_lift_window(l, word);
    bool allowed = !l->subject && word >= window.first && word < window.end;
    if (allowed || !ir_expect(ir, taken, GUARD_SUPPRESSED_BRANCH))
        return false;
    if (!l->subject)
        guard_protected(l, target);
    ibm7030_lift_raise(l, l->subject ? IND_EXE : IND_IF, ir_const(ir, 1));
    ibm7030_lift_go_on(l, l->next);
    return true;
}

static void branch_to(Lift *l, Value taken, Value target, unsigned lag)
{
    Ir *ir = l->ir;
    if (ir_is_const(ir, target) && ir_is_const(ir, l->next) && !l->may_interrupt) {
        uint64_t onward = key_of(l, ir_sample(ir, l->next));
        l->lead = (uint8_t)(NO_LEAD - lag);
        lift_branch(l->lifter, taken, key_of(l, ir_sample(ir, target)), onward);
    } else if (ir_expect(ir, taken, GUARD_COMPUTED_BRANCH)) {
        Window window = ibm7030_lift_window(l, ir_sample(ir, target) / 2);
        ir_require(
            ir, ir_lti(ir, ir_subi(ir, target, 2 * window.first), 2 * (window.end - window.first)),
            GUARD_BRANCH_ADDRESS);
        l->lead = (uint8_t)(NO_LEAD - lag);
        ibm7030_lift_go_on(l, target);
    } else {
        ibm7030_lift_go_on(l, l->next);
    }
}

/* An index flag that would interrupt suppresses CB, which is left to the interpreter. */
static Value count_reaches_zero(Lift *l, unsigned j)
{
    Ir *ir = l->ir;
    if (l->enabled && ibm7030_lift_mask(l) & BIT(IND_XF))
        ir_require_bits(ir, ir_get(ir, R_INDEX_FLAGS(j)), mask_of(FLAG_XF), 0, GUARD_INTERRUPT);
    return ir_not(ir, ir_andi(ir, ir_subi(ir, ir_get(ir, R_COUNT(j)), 1), WORD_MASK));
}

static Value is_taken(Lift *l, Op op, uint32_t half)
{
    if (!is_conditional(op))
        return ir_const(l->ir, 1);
    Value on = op == OP_CB ? count_reaches_zero(l, get32(half, HALF_J))
                           : ibm7030_lift_indicator(l, get32(half, BRANCH_INDICATOR));
    return get(half, BRANCH_IF) ? on : ir_not(l->ir, on);
}

static void set_enabled(Lift *l, bool enabled)
{
    if (l->subject || l->enabled == enabled)
        return;
    ir_decline_unless(l->ir, !lift_is_observed(l->lifter));
    l->enabled = l->may_interrupt = l->ends_report = enabled;
}

void ibm7030_lift_branch(Lift *l, Op op, Half half, const Half *link)
{
    Ir *ir = l->ir;
    unsigned lag;
    ir_charge(ir, overlap_branch(&l->lead, op, half.bits, &lag));
    ir_decline_unless(ir, op != OP_BEW);
    if (op == OP_NOP) {
        ibm7030_lift_go_on(l, l->next);
        return;
    }
    Value target = half_address(ir, address_of_half(l, half, branch_index(op)));
    Address at = link ? address_of_half(l, *link, HALF_I) : (Address){0};
    Value taken = is_taken(l, op, half.bits);
    if (op == OP_BR)
        target = ir_andi(ir, ir_add(ir, target, l->next), HALF_MASK);
    if (op == OP_BD)
        set_enabled(l, false);
    bool links = link && ir_expect(ir, taken, GUARD_CONDITIONAL_CALL) && !l->subject;
    if (links) {
        ir_require(ir, ir_gei(ir, at.word, WORD_X0), GUARD_COUNTER_ADDRESS);
        at.word = ibm7030_lift_guard_address(l, at.word);
    }
    if (op == OP_BE)
        set_enabled(l, true);
    target = follow_code(l, op, target);
    if (is_suppressed(l, taken, target))
        return;

    if (op == OP_CB)
        ibm7030_lift_advance(l, get32(half.bits, HALF_J), ir_const(ir, advance_of(half.bits)),
                             get(half.bits, BRANCH_RESET) ? MODE_REFILL : MODE_COUNT);
    if (op == OP_BI && get(half.bits, BRANCH_RESET))
        ibm7030_lift_reset(l, get32(half.bits, BRANCH_INDICATOR));
    if (links) {
        Value next = ir_is_const(ir, l->next) ? own_place(l, ir_sample(ir, l->next)) : l->next;
        ibm7030_lift_write(l, at.word,
                           ibm7030_lift_with_leading(l, at, COUNTER_PLACE.width,
                                                     ir_placed(ir, COUNTER_PLACE, next)));
    }
    branch_to(l, taken, target, lag);
}

void ibm7030_lift_branch_on_bit(Lift *l, Half first, Half second)
{
    Ir *ir = l->ir;
    unsigned lag;
    ir_charge(ir, overlap_branch(&l->lead, OP_BB, second.bits, &lag));
    Address address = address_of_half(l, first, HALF_I);
    Value target = half_address(ir, address_of_half(l, second, HALF_K));
    Value place = ibm7030_lift_guard_address(l, address.word), word = ibm7030_lift_read(l, place);
    Value bit = ir_shr(ir, ir_const(ir, BIT(0)), address.bit);
    Value on = ir_nei(ir, ir_and(ir, word, bit), 0);
    target = follow_code(l, OP_BB, target);
    Value taken = get(second.bits, BRANCH_IF) ? on : ir_not(ir, on);
    if (is_suppressed(l, taken, target))
        return;
    if (get(second.bits, BRANCH_RESET))
        word = ir_and(ir, word, ir_invert(ir, bit));
    if (get(second.bits, BRANCH_INVERT))
        word = ir_xor(ir, word, bit);
    if (get(second.bits, BRANCH_RESET) || get(second.bits, BRANCH_INVERT))
        ibm7030_lift_write(l, place, word);
    branch_to(l, taken, target, lag);
}
