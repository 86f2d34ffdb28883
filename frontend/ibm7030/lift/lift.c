/* Fetches and dispatches an instruction, and lifts EX and EXIC. */
#include "frontend/ibm7030/lift/lift.h"

typedef struct {
    Half first, second;
} Halves;

/* A word at a fixed place is code. One that an index or EXIC's counter chooses is read as data, so
 * that one translation serves for all instructions that differ only in their addresses. */
static Value fetch_half(Lift *l, Value at)
{
    Ir *ir = l->ir;
    ir_decline_unless(ir, ir_sample(ir, at) / 2 >= FIRST_STORAGE);
    Value place = ir_shri(ir, at, 1);
    /* Code that moves is held to the bounds wherever it comes to lie. */
    ibm7030_lift_guard_address(l, l->subject ? place
                                             : lift_code_address(l->lifter, ir_sample(ir, place)));
    Value word =
        ir_is_const(ir, place) ? lift_fetch(l->lifter, ir_sample(ir, place)) : ir_load(ir, place);
    return ir_extract(ir, ir_select(ir, ir_andi(ir, at, 1), word, ir_shri(ir, word, 32)), 0, 32);
}

static Half take_apart(Ir *ir, Value half, unsigned address_bits)
{
    uint64_t bits =
        ir_pin(ir, ir_andi(ir, half, ones(32 - address_bits)), GUARD_PATCHED_INSTRUCTION);
    return (Half){(uint32_t)bits,
                  ir_shli(ir, ir_shri(ir, half, 32 - address_bits), 24 - address_bits)};
}

static Halves fetch(Lift *l, Value at)
{
    Ir *ir = l->ir;
    Value code = fetch_half(l, at);
    Halves halves = {.first = take_apart(ir, code, address_bits((uint32_t)ir_sample(ir, code)))};
    if (is_long(halves.first.bits))
        halves.second = take_apart(ir, fetch_half(l, ir_addi(ir, at, 1)), 19);
    return halves;
}

static unsigned length_of(Halves halves)
{
    return is_long(halves.first.bits) ? 2 : 1;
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
    } else if (class == CLASS_TRANSMIT || class == CLASS_IO) {
        ir_charge(ir, overlap_none(&l->lead, time));
        if (class == CLASS_IO)
            ibm7030_lift_input_output(l, op, first, second);
        else
            ibm7030_lift_transmit(l, op, first, second);
    } else {
        ir_decline(ir);
    }
    ibm7030_lift_go_on(l, l->next);
}

static void perform(Lift *l, Halves halves)
{
    Op op = op_of(halves.first.bits, halves.second.bits);
    if (ir_declined(l->ir))
        return;
    if (op == OP_SIC) {
        ir_charge(l->ir, overlap_index(&l->lead, ibm7030_operations[op].time));
        ibm7030_lift_branch(l, short_op(halves.second.bits), halves.second, &halves.first);
    } else if (op == OP_BB) {
        ibm7030_lift_branch_on_bit(l, halves.first, halves.second);
    } else if (is_short_branch(op)) {
        ibm7030_lift_branch(l, op, halves.first, NULL);
    } else {
        operate(l, op, halves.first, halves.second);
    }
}

/* RM, "Execution Instructions". Returns the subject. A chain of them is left to the interpreter. */
static Halves fetch_subject(Lift *l, Op op, Half half)
{
    Ir *ir = l->ir;
    ir_charge(ir, overlap_none(&l->lead, ibm7030_operations[op].time));
    Address address = address_of_half(l, half, HALF_I);
    Value at = half_address(ir, address), place = {0}, counter = {0};
    if (op == OP_EXIC) {
        ir_decline_unless(ir, ir_sample(ir, address.word) >= WORD_X0);
        place = ibm7030_lift_guard_address(l, address.word);
        counter = ibm7030_lift_read(l, place);
        at = ir_field(ir, counter, COUNTER_PLACE);
    }
    l->subject = true;
    l->may_interrupt |= !l->enabled;
    Halves subject = fetch(l, at);
    if (op == OP_EXIC)
        ibm7030_lift_write(
            l, place, ir_with(ir, counter, COUNTER_PLACE, ir_addi(ir, at, length_of(subject))));
    return subject;
}

void ibm7030_lift(Lifter *lifter, uint64_t key)
{
    Ir *ir = lifter->ir;
    uint32_t at = get32(key, KEY_PLACE);
    bool inserted = get(key, KEY_INSERTED);
    Lift l = {.lifter = lifter,
              .ir = ir,
              .enabled = get(key, KEY_ENABLED) && !inserted, /* Its fetch is not monitored. */
              .may_interrupt = inserted,
              .ends_report = inserted,
              .lead = (uint8_t)get(key, KEY_LEAD),
              .words = (uint32_t)lift_setup(lifter, REGISTER(words, 19))};
    if (get(key, KEY_CHECKING) || at + 2 > HALF_MASK || (inserted && lift_is_observed(lifter))) {
        ir_decline(ir);
        return;
    }
    Halves halves = fetch(&l, ir_const(ir, at));
    l.enabled = get(key, KEY_ENABLED);
    l.next = inserted ? ir_get(ir, R_IC) : ir_const(ir, at + length_of(halves));
    Op op = op_of(halves.first.bits, halves.second.bits);
    perform(&l, op == OP_EX || op == OP_EXIC ? fetch_subject(&l, op, halves.first) : halves);
}
