/* The pure operations, each rewritten to something cheaper where the facts allow. */
#include "ir/builder.h"

static const Value zero = {0};

static Value append_binary(Ir *ir, IrOp op, Value a, Value b)
{
    return ir_append_pure(ir, op, a, b, zero);
}

static bool is_power_of_two(uint64_t x)
{
    return x && !(x & (x - 1));
}

static uint64_t possible_bits(const Ir *ir, Value value)
{
    return ir->facts[value.id].may;
}

/* Gives something equal to `value` in the `wanted` bits, leaving out what only affects the others.
 */
static Value demanded_bits(Ir *ir, Value value, uint64_t wanted)
{
    const IrInstruction *instruction = &ir->code[value.id];
    Value inner;
    uint64_t mask;
    if (ir_match(ir, value, IR_AND, &inner, &mask) && !(wanted & ~mask))
        return demanded_bits(ir, inner, wanted);
    if (instruction->op == IR_OR || instruction->op == IR_XOR)
        for (unsigned i = 0; i < 2; i++)
            if (!(possible_bits(ir, instruction->in[i]) & wanted))
                return demanded_bits(ir, instruction->in[!i], wanted);
    return ir_resolve(ir, value);
}

static Value and_number(Ir *ir, Value a, uint64_t mask)
{
    Value inner;
    uint64_t other;
    if (!(possible_bits(ir, a) & ~mask))
        return a;
    Value simpler = demanded_bits(ir, a, mask);
    if (!ir_same(simpler, a))
        return ir_andi(ir, simpler, mask);
    if (ir_match(ir, a, IR_AND, &inner, &other))
        return ir_andi(ir, inner, mask & other);
    /* A field that is taken out of a word just put together is what went into it. */
    if (ir_match(ir, a, IR_SHR, &inner, &other) && other < 64) {
        simpler = demanded_bits(ir, inner, mask << other);
        if (!ir_same(simpler, inner))
            return ir_andi(ir, ir_shri(ir, simpler, other), mask);
    }
    /* Wrapping an inner sum to the same low bits makes no difference to the outer one. */
    if (!(mask & (mask + 1)) && ir_match(ir, a, IR_ADD, &inner, &other)) {
        simpler = demanded_bits(ir, inner, mask);
        if (!ir_same(simpler, inner))
            return ir_andi(ir, ir_addi(ir, simpler, other), mask);
    }
    return append_binary(ir, IR_AND, a, ir_const(ir, mask));
}

static Value shift_right_by(Ir *ir, Value a, uint64_t count)
{
    Value inner;
    uint64_t other;
    a = demanded_bits(ir, a, UINT64_MAX << count);
    if (ir_match(ir, a, IR_SHR, &inner, &other))
        return count + (other & 63) > 63 ? zero : ir_shri(ir, inner, count + (other & 63));
    if (ir_match(ir, a, IR_SHL, &inner, &other) && other < 64) {
        Value moved =
            other > count ? ir_shli(ir, inner, other - count) : ir_shri(ir, inner, count - other);
        return ir_andi(ir, moved, UINT64_MAX >> count);
    }
    return append_binary(ir, IR_SHR, a, ir_const(ir, count));
}

static Value shift_left_by(Ir *ir, Value a, uint64_t count)
{
    Value inner;
    uint64_t other;
    if (ir_match(ir, a, IR_SHL, &inner, &other))
        return count + (other & 63) > 63 ? zero : ir_shli(ir, inner, count + (other & 63));
    if (ir_match(ir, a, IR_SHR, &inner, &other) && other == count)
        return ir_andi(ir, inner, UINT64_MAX << count);
    return append_binary(ir, IR_SHL, a, ir_const(ir, count));
}

static Value equal_to_zero(Ir *ir, Value a)
{
    const Value *in = ir->code[a.id].in;
    switch (ir->code[a.id].op) {
    case IR_EQ:
        return ir_ne(ir, in[0], in[1]);
    case IR_NE:
        return append_binary(ir, IR_EQ, in[0], in[1]);
    case IR_LT:
        return ir_le(ir, in[1], in[0]);
    case IR_LE:
        return ir_lt(ir, in[1], in[0]);
    case IR_LTS:
        return ir_les(ir, in[1], in[0]);
    case IR_LES:
        return ir_lts(ir, in[1], in[0]);
    case IR_XOR:
    case IR_SUB:
        return ir_eq(ir, in[0], in[1]);
    default:
        return append_binary(ir, IR_EQ, a, zero);
    }
}

/* Builds an operation whose second input is a constant, and whose first is not. */
static Value with_number(Ir *ir, IrOp op, Value a, uint64_t number)
{
    Value inner;
    uint64_t other;
    switch (op) {
    case IR_ADD:
    case IR_OR:
    case IR_XOR:
        if (!number || (op == IR_OR && !(number & ~ir->facts[a.id].must)))
            return a;
        if (ir_match(ir, a, op, &inner, &other))
            return ir_binary_number(ir, op, inner, ir_compute(op, number, other, 0));
        break;
    case IR_SUB:
        return ir_addi(ir, a, -number);
    case IR_MUL:
        if (is_power_of_two(number))
            return ir_shli(ir, a, (uint64_t)__builtin_ctzll(number));
        break;
    case IR_MULHI:
        if (number > 1 && is_power_of_two(number))
            return ir_shri(ir, a, (uint64_t)__builtin_clzll(number) + 1);
        break;
    case IR_DIV:
        if (is_power_of_two(number))
            return ir_shri(ir, a, (uint64_t)__builtin_ctzll(number));
        break;
    case IR_REM:
        if (is_power_of_two(number))
            return ir_andi(ir, a, number - 1);
        break;
    case IR_AND:
        return and_number(ir, a, number);
    case IR_SHL:
        return number & 63 ? shift_left_by(ir, a, number & 63) : a;
    case IR_SHR:
        return number & 63 ? shift_right_by(ir, a, number & 63) : a;
    case IR_EQ:
        if (number == 1 && ir_maximum(ir, a) == 1)
            return a;
        if (!number)
            return equal_to_zero(ir, a);
        /* A key that is put together from a field and some constant bits is compared by its field.
         */
        if (ir_match(ir, a, IR_OR, &inner, &other) && !(possible_bits(ir, inner) & other))
            return ir_eqi(ir, inner, number ^ other);
        if (ir_match(ir, a, IR_SHL, &inner, &other) && other < 64 &&
            ir_maximum(ir, inner) <= UINT64_MAX >> other && number >> other << other == number)
            return ir_eqi(ir, inner, number >> other);
        break;
    case IR_NE:
        if (number <= 1 && ir_maximum(ir, a) == 1)
            return number ? equal_to_zero(ir, a) : a;
        break;
    default:
        break;
    }
    return append_binary(ir, op, a, ir_const(ir, number));
}

static Value with_itself(Ir *ir, IrOp op, Value a)
{
    switch (op) {
    case IR_AND:
    case IR_OR:
        return a;
    case IR_SUB:
    case IR_XOR:
    case IR_NE:
    case IR_LT:
    case IR_LTS:
        return zero;
    case IR_EQ:
    case IR_LE:
    case IR_LES:
        return ir_const(ir, 1);
    default:
        return append_binary(ir, op, a, a);
    }
}

/* A signed operation is the unsigned one, if its inputs are at most these. */
static IrOp without_sign(IrOp op, uint64_t a, uint64_t b)
{
    if (op == IR_SAR && a <= INT64_MAX)
        return IR_SHR;
    if ((op == IR_LTS || op == IR_LES) && (a | b) <= INT64_MAX)
        return op == IR_LTS ? IR_LT : IR_LE;
    return op;
}

Value ir_binary_number(Ir *ir, IrOp op, Value a, uint64_t number)
{
    if (ir->declined) /* the facts may now contradict each other */
        return zero;
    const Facts *facts = &ir->facts[a.id];
    if (facts->low == facts->high)
        return ir_const(ir, ir_compute(op, facts->low, number, 0));
    return with_number(ir, without_sign(op, facts->high, number), a, number);
}

Value ir_binary(Ir *ir, IrOp op, Value a, Value b)
{
    const Facts *first = &ir->facts[a.id], *second = &ir->facts[b.id];
    if (second->low == second->high || ir->declined)
        return ir_binary_number(ir, op, a, second->low);
    if ((ir_op_flags(op) & IR_COMMUTES) && (first->low == first->high || a.id > b.id))
        return ir_binary(ir, op, b, a);
    a = ir_resolve(ir, a);
    op = without_sign(op, first->high, second->high);
    if (op == IR_SUB || op == IR_EQ || op == IR_NE) { /* A common base makes no difference. */
        IrSum x = ir_split(ir, a), y = ir_split(ir, b);
        if (ir_same(x.base, y.base))
            return ir_const(ir, ir_compute(op, (uint64_t)x.offset, (uint64_t)y.offset, 0));
    }
    return ir_same(a, b) ? with_itself(ir, op, a) : append_binary(ir, op, a, b);
}

static inline Value selected(Ir *ir, Value condition, Value if_true, Value if_false, bool is_steady)
{
    if_true = ir_resolve(ir, if_true);
    if_false = ir_resolve(ir, if_false);
    if (ir->facts[condition.id].low || ir_same(if_true, if_false))
        return if_true;
    if (!ir_maximum(ir, condition))
        return if_false;
    if (ir_same(if_false, zero) && ir_is_const(ir, if_true) && ir_maximum(ir, if_true) == 1)
        return ir_nei(ir, condition, 0);
    IrInstruction select = {
        .op = IR_SELECT, .in = {condition, if_true, if_false}, .immediate = is_steady};
    const Facts *facts = ir->facts;
    return ir_append(
        ir, select,
        facts_of(IR_SELECT, &facts[condition.id], &facts[if_true.id], &facts[if_false.id]),
        ir_sample(ir, ir_sample(ir, condition) ? if_true : if_false));
}

Value ir_select(Ir *ir, Value condition, Value if_true, Value if_false)
{
    return selected(ir, condition, if_true, if_false, false);
}

Value ir_steady_select(Ir *ir, Value condition, Value if_true, Value if_false)
{
    return selected(ir, condition, if_true, if_false, true);
}

Value ir_clz(Ir *ir, Value a)
{
    return append_binary(ir, IR_CLZ, a, zero);
}

Value ir_popcount(Ir *ir, Value a)
{
    return append_binary(ir, IR_POPCOUNT, a, zero);
}

Value ir_real(Ir *ir, IrOp op, Value a, Value b, uint64_t mask)
{
    if (op == IR_REAL_ROOT)
        return append_binary(ir, op, a, ir_const(ir, mask));
    return ir_append_pure(ir, op, a, b, ir_const(ir, mask));
}

Value ir_not(Ir *ir, Value a)
{
    return ir_eqi(ir, a, 0);
}

Value ir_extract(Ir *ir, Value word, unsigned shift, unsigned width)
{
    uint64_t mask = ir_low_bits(width);
    const Facts *facts = &ir->facts[word.id];
    if (facts->low == facts->high && shift < 64) /* Every operation's word is decoded so. */
        return ir_const(ir, facts->low >> shift & mask);
    return ir_andi(ir, ir_shri(ir, demanded_bits(ir, word, mask << shift), shift), mask);
}

Value ir_insert(Ir *ir, Value word, unsigned shift, unsigned width, Value field)
{
    uint64_t mask = ir_low_bits(width);
    Value kept = ir_andi(ir, word, ~(mask << shift));
    return ir_or(ir, kept, ir_shli(ir, ir_andi(ir, field, mask), shift));
}
