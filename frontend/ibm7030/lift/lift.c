/* Fetches and dispatches an instruction, and lifts the branches. */
#include "frontend/ibm7030/lift/lift.h"

static uint64_t key_of(const Lift *l, uint64_t place, unsigned lead)
{
    return placed(KEY_PLACE, place) | placed(KEY_LEAD, lead) | placed(KEY_ENABLED, l->enabled);
}

static bool may_fetch(const Lift *l, uint64_t at)
{
    Window window = ibm7030_lift_window(l, at / 2);
    return at / 2 >= window.first && at / 2 < window.end;
}

static Value fetch(const Lift *l, uint32_t at)
{
    ir_decline_unless(l->ir, may_fetch(l, at));
    return ir_extract(l->ir, lift_fetch(l->lifter, at / 2), at % 2 ? 0 : 32, 32);
}

static Half take_apart(Ir *ir, Value half, unsigned address_bits)
{
    uint64_t bits =
        ir_pin(ir, ir_andi(ir, half, ones(32 - address_bits)), GUARD_PATCHED_INSTRUCTION);
    return (Half){(uint32_t)bits,
                  ir_shli(ir, ir_shri(ir, half, 32 - address_bits), 24 - address_bits)};
}

static Value half_address(Ir *ir, Address address)
{
    return ir_or(ir, ir_shli(ir, address.word, 1),
                 ir_shri(ir, address.bit, ADDRESS_HALF_WORD.shift));
}

static void branch_to(const Lift *l, Value taken, Value target, unsigned lag)
{
    Ir *ir = l->ir;
    uint64_t onward = key_of(l, l->next, NO_LEAD), sample = ir_sample(ir, target);
    if (ir_is_const(ir, target) && may_fetch(l, sample)) {
        lift_branch(l->lifter, taken, key_of(l, sample, NO_LEAD - lag), onward);
    } else if (ir_expect(ir, taken, GUARD_COMPUTED_BRANCH)) {
        Window window = ibm7030_lift_window(l, sample / 2);
        ir_require(
            ir, ir_lti(ir, ir_subi(ir, target, 2 * window.first), 2 * (window.end - window.first)),
            GUARD_BRANCH_ADDRESS);
        lift_jump(l->lifter, ir_ori(ir, target, key_of(l, 0, NO_LEAD - lag)));
    } else {
        lift_next(l->lifter, onward);
    }
}

static Value count_and_test(const Lift *l, Half half)
{
    Ir *ir = l->ir;
    ibm7030_lift_advance(l, get32(half.bits, HALF_J), ir_const(ir, advance_of(half.bits)),
                         get(half.bits, BRANCH_RESET) ? MODE_REFILL : MODE_COUNT);
    return ir_not(ir, ir_get(ir, R_LAST_COUNT));
}

/* `link` is the SIC that comes before the branch, or NULL. */
static void branch(Lift *l, Op op, Half half, const Half *link)
{
    Ir *ir = l->ir;
    unsigned lag, number = get32(half.bits, BRANCH_INDICATOR);
    ir_charge(ir, overlap_branch(&l->lead, op, half.bits, &lag));
    if (op == OP_BEW || op == (l->enabled ? OP_BD : OP_BE))
        ir_decline(ir);
    if (op == OP_NOP) {
        lift_next(l->lifter, key_of(l, l->next, l->lead));
        return;
    }
    Value target = half_address(ir, address_of_half(l, half, branch_index(op)));
    Address at = link ? address_of_half(l, *link, HALF_I) : (Address){0};
    Value taken = ir_const(ir, 1);
    if (op == OP_BR)
        target = ir_andi(ir, ir_addi(ir, target, l->next), HALF_MASK);
    if (is_conditional(op)) {
        taken = op == OP_CB ? count_and_test(l, half) : ibm7030_lift_indicator(l, number);
        taken = get(half.bits, BRANCH_IF) ? taken : ir_not(ir, taken);
    }
    if (op == OP_BI && get(half.bits, BRANCH_RESET))
        ibm7030_lift_reset(l, number);
    if (link) {
        taken = ir_const(ir, ir_expect(ir, taken, GUARD_CONDITIONAL_CALL));
        if (ir_sample(ir, taken)) {
            ir_require(ir, ir_gei(ir, at.word, WORD_X0), GUARD_COUNTER_ADDRESS);
            ibm7030_lift_store_leading(l, at, 19, ir_const(ir, placed(BITS(0, 19), l->next)));
        }
    }
    branch_to(l, taken, target, lag);
}

static void branch_on_bit(Lift *l, Half first, Half second)
{
    Ir *ir = l->ir;
    unsigned lag;
    ir_charge(ir, overlap_branch(&l->lead, OP_BB, second.bits, &lag));
    Address address = address_of_half(l, first, HALF_I);
    Value target = half_address(ir, address_of_half(l, second, HALF_K));
    Value place = ibm7030_lift_guard_address(l, address.word), word = ibm7030_lift_read(l, place);
    Value bit = ir_shr(ir, ir_const(ir, BIT(0)), address.bit),
          on = ir_nei(ir, ir_and(ir, word, bit), 0);
    if (get(second.bits, BRANCH_RESET))
        word = ir_and(ir, word, ir_invert(ir, bit));
    if (get(second.bits, BRANCH_INVERT))
        word = ir_xor(ir, word, bit);
    if (get(second.bits, BRANCH_RESET) || get(second.bits, BRANCH_INVERT))
        ibm7030_lift_write(l, place, word);
    branch_to(l, get(second.bits, BRANCH_IF) ? on : ir_not(ir, on), target, lag);
}

/* Lifts an operation that is not a branch. */
static void operate(Lift *l, Op op, Half first, Half second)
{
    Ir *ir = l->ir;
    unsigned time = ibm7030_operations[op].time;
    Class class = op == OP_EX || op == OP_EXIC || op == OP_LVE ? CLASS_NONE : class_of(op);
    if (class == CLASS_DIRECT || class == CLASS_IMMEDIATE || class == CLASS_OTHER) {
        ir_charge(ir, overlap_index(&l->lead, time));
        if (class == CLASS_DIRECT)
            ibm7030_lift_direct(l, op, first);
        else if (class == CLASS_IMMEDIATE)
            ibm7030_lift_immediate(l, op, first);
        else
            ibm7030_lift_refill(l, op, first);
    } else if (class == CLASS_FLOAT) {
        ir_charge(ir, overlap_arithmetic(&l->lead, float_time(op, first.bits)));
        ibm7030_lift_float(l, op, first);
    } else if (class == CLASS_FIELD || class == CLASS_CONNECT) {
        ibm7030_lift_field(l, op, first,
                           second.bits | (uint32_t)ir_pin(ir, second.address, GUARD_PATCHED_FIELD)
                                             << HALF_ADDRESS.shift);
    } else if (class == CLASS_TRANSMIT) {
        ir_charge(ir, overlap_none(&l->lead, time));
        ibm7030_lift_transmit(l, op, first, second);
    } else {
        ir_decline(ir);
    }
    lift_next(l->lifter, key_of(l, l->next, l->lead));
}

void ibm7030_lift(Lifter *lifter, uint64_t key)
{
    Ir *ir = lifter->ir;
    uint32_t at = get32(key, KEY_PLACE);
    Lift l = {.lifter = lifter,
              .ir = ir,
              .enabled = get(key, KEY_ENABLED),
              .lead = (uint8_t)get(key, KEY_LEAD),
              .next = at + 1,
              .words = (uint32_t)lift_setup(lifter, REGISTER(words, 19))};
    if (get(key, KEY_INSERTED) || get(key, KEY_CHECKING) || at + 2 > HALF_MASK) {
        ir_decline(ir);
        return;
    }
    Value code = fetch(&l, at);
    Half first = take_apart(ir, code, address_bits((uint32_t)ir_sample(ir, code))), second = {0};
    if (is_long(first.bits))
        second = take_apart(ir, fetch(&l, l.next++), 19);
    Op op = op_of(first.bits, second.bits);
    if (ir_declined(ir))
        return;
    if (op == OP_SIC) {
        ir_charge(ir, overlap_index(&l.lead, ibm7030_operations[op].time));
        branch(&l, short_op(second.bits), second, &first);
    } else if (op == OP_BB) {
        branch_on_bit(&l, first, second);
    } else if (is_short_branch(op)) {
        branch(&l, op, first, NULL);
    } else {
        operate(&l, op, first, second);
    }
}
