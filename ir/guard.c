/* Guards, and what everything after one may assume. */
#include "ir/builder.h"

static void assume(Ir *ir, Value value, bool truth);

/* Adds to what is known of a value, and of what it was made from. */
static void learn(Ir *ir, Value value, Facts learnt)
{
    if (ir_is_const(ir, value))
        return;
    Facts facts = ir->facts[value.id] = facts_meet(ir->facts[value.id], learnt);
    const IrInstruction *instruction = &ir->code[value.id];
    Value inner;
    uint64_t number;
    if (ir_match(ir, value, IR_ADD, &inner, &number)) {
        if (facts.low - number <= facts.high - number)
            learn(ir, inner, facts_range(facts.low - number, facts.high - number));
    } else if (ir_match(ir, value, IR_AND, &inner, &number)) {
        learn(ir, inner, facts_bits(facts.may | ~number, facts.must));
    } else if (ir_match(ir, value, IR_SHR, &inner, &number) && number < 64) {
        uint64_t lost = ir_low_bits((unsigned)number);
        learn(ir, inner, facts_bits(facts.may << number | lost, facts.must << number));
    } else if (instruction->op == IR_OR) {
        learn(ir, instruction->in[0], facts_bits(facts.may, 0));
        learn(ir, instruction->in[1], facts_bits(facts.may, 0));
    }
}

/* Learns that `a` + `gap` is at most `b`. */
static void learn_order(Ir *ir, Value a, Value b, uint64_t gap)
{
    learn(ir, a, facts_range(0, ir_maximum(ir, b) - gap));
    learn(ir, b, facts_range(ir->facts[a.id].low + gap, UINT64_MAX));
}

static void learn_equality(Ir *ir, Value a, Value b, bool equal)
{
    if (!ir_maximum(ir, b)) {
        assume(ir, a, !equal);
    } else if (equal) {
        learn(ir, a, ir->facts[b.id]);
        learn(ir, b, ir->facts[a.id]);
    }
}

static void assume(Ir *ir, Value value, bool truth)
{
    learn(ir, value, truth ? facts_range(1, UINT64_MAX) : facts_range(0, 0));
    const IrInstruction *instruction = &ir->code[value.id];
    Value a = instruction->in[0], b = instruction->in[1];
    switch (instruction->op) {
    case IR_EQ:
    case IR_NE:
        learn_equality(ir, a, b, truth == (instruction->op == IR_EQ));
        break;
    case IR_LT:
    case IR_LE:
        learn_order(ir, truth ? a : b, truth ? b : a, truth == (instruction->op == IR_LT));
        break;
    case IR_AND:
    case IR_OR:
        if (truth == (instruction->op == IR_AND)) {
            assume(ir, a, truth);
            assume(ir, b, truth);
        }
        break;
    default:
        break;
    }
}

void ir_require(Ir *ir, Value condition, const char *reason)
{
    if (!ir_sample(ir, condition))
        ir_decline(ir);
    if (ir->declined || ir->facts[condition.id].low)
        return;
    ir_append(ir, (IrInstruction){.op = IR_GUARD, .in = {condition}, .reason = reason},
              facts_range(0, 0), 0);
    assume(ir, condition, true);
}

bool ir_expect(Ir *ir, Value condition, const char *reason)
{
    bool outcome = ir_sample(ir, condition) != 0;
    if (ir_is_fixed(ir, condition))
        return outcome && !ir->declined;
    ir_require(ir, outcome ? condition : ir_not(ir, condition), reason);
    if (ir->declined)
        return false;
    assume(ir, condition, outcome);
    return outcome;
}

bool ir_guard_if_true(Ir *ir, Value condition, const char *reason)
{
    return ir_sample(ir, condition) && ir_expect(ir, condition, reason);
}

uint64_t ir_pin(Ir *ir, Value value, const char *reason)
{
    uint64_t number = ir_sample(ir, value);
    if (ir_is_fixed(ir, value))
        return number;
    ir_require(ir, ir_eqi(ir, value, number), reason);
    if (!ir->declined)
        learn(ir, value, facts_range(number, number));
    return number;
}

Value ir_assume_bits(Ir *ir, Value value, unsigned bits)
{
    if (!ir->declined && ir->facts[value.id].may & ~ir_low_bits(bits))
        learn(ir, value, facts_bits(ir_low_bits(bits), 0));
    return value;
}

void ir_assume(Ir *ir, Value condition)
{
    if (!ir_sample(ir, condition))
        ir_decline(ir);
    if (!ir->declined)
        assume(ir, condition, true);
}

void ir_learn(Ir *ir, Value condition)
{
    if (!ir->declined)
        assume(ir, condition, true);
}
