#include "ir/facts.h"

static const Facts unknown = {0, UINT64_MAX, UINT64_MAX, 0};

/* The low bits that are known to be 0. */
static uint64_t alignment(Facts a)
{
    return (a.may - 1) & ~a.may;
}

static Facts truth(bool always, bool never)
{
    return facts_range(always, always || !never);
}

static Facts aligned(Facts a, uint64_t zeros)
{
    return facts_meet(a, facts_bits(~zeros, 0));
}

static Facts add(Facts a, Facts b)
{
    uint64_t low, high;
    bool low_wraps = __builtin_add_overflow(a.low, b.low, &low);
    bool high_wraps = __builtin_add_overflow(a.high, b.high, &high);
    Facts sum = low_wraps == high_wraps ? facts_range(low, high) : unknown;
    if (!(a.may & b.may))
        sum = facts_meet(sum, facts_bits(a.may | b.may, a.must | b.must));
    return aligned(sum, alignment(a) & alignment(b));
}

static Facts subtract(Facts a, Facts b)
{
    bool alike = (a.low < b.high) == (a.high < b.low);
    return aligned(alike ? facts_range(a.low - b.high, a.high - b.low) : unknown,
                   alignment(a) & alignment(b));
}

static Facts multiply(Facts a, Facts b)
{
    uint64_t high;
    bool wraps = __builtin_mul_overflow(a.high, b.high, &high);
    return aligned(wraps ? unknown : facts_range(a.low * b.low, high), alignment(a) | alignment(b));
}

static Facts shift_left(Facts a, Facts count)
{
    if (count.high > 63)
        return aligned(unknown, alignment(a));
    bool keeps_all = (a.high << count.high) >> count.high == a.high;
    Facts result = keeps_all ? facts_range(a.low << count.low, a.high << count.high) : unknown;
    if (count.low == count.high)
        return facts_meet(result, facts_bits(a.may << count.low, a.must << count.low));
    return aligned(result, alignment(a) | ir_low_bits((unsigned)count.low));
}

static Facts shift_right(Facts a, Facts count)
{
    if (count.high > 63)
        return facts_range(0, a.high);
    Facts result = facts_range(a.low >> count.high, a.high >> count.low);
    if (count.low == count.high)
        return facts_meet(result, facts_bits(a.may >> count.low, a.must >> count.low));
    return result;
}

static bool differ(Facts a, Facts b)
{
    return a.high < b.low || b.high < a.low || (a.must & ~b.may) || (b.must & ~a.may);
}

Facts facts_of(IrOp op, const Facts *first, const Facts *second, const Facts *third)
{
    Facts a = *first, b = *second, c = *third;
    switch (op) {
    case IR_ADD:
        return add(a, b);
    case IR_SUB:
        return subtract(a, b);
    case IR_MUL:
        return multiply(a, b);
    case IR_MULHI:
        return facts_range(ir_compute(IR_MULHI, a.low, b.low, 0),
                           ir_compute(IR_MULHI, a.high, b.high, 0));
    case IR_DIV:
        return b.low && b.high ? facts_range(a.low / b.high, a.high / b.low)
                               : facts_range(0, a.high);
    case IR_REM:
        return facts_range(0, b.high ? facts_least(a.high, b.high - 1) : 0);
    case IR_AND:
        return facts_meet(facts_bits(a.may & b.may, a.must & b.must),
                          facts_range(0, facts_least(a.high, b.high)));
    case IR_OR:
        return facts_meet(facts_bits(a.may | b.may, a.must | b.must),
                          facts_range(facts_greatest(a.low, b.low), UINT64_MAX));
    case IR_XOR:
        return facts_bits((a.may | b.may) & ~(a.must & b.must),
                          (a.must & ~b.may) | (b.must & ~a.may));
    case IR_SHL:
        return shift_left(a, b);
    case IR_SHR:
        return shift_right(a, b);
    case IR_EQ:
        return truth(false, differ(a, b));
    case IR_NE:
        return truth(differ(a, b), false);
    case IR_LT:
        return truth(a.high < b.low, a.low >= b.high);
    case IR_LE:
        return truth(a.high <= b.low, a.low > b.high);
    case IR_LTS:
    case IR_LES:
        return truth(false, false);
    case IR_SELECT:
        return (Facts){facts_least(b.low, c.low), facts_greatest(b.high, c.high), b.may | c.may,
                       b.must & c.must};
    case IR_CLZ:
        return facts_range(ir_compute(IR_CLZ, a.high, 0, 0), ir_compute(IR_CLZ, a.low, 0, 0));
    case IR_POPCOUNT:
        return facts_range(ir_compute(IR_POPCOUNT, a.must, 0, 0),
                           ir_compute(IR_POPCOUNT, a.may, 0, 0));
    default:
        return unknown;
    }
}
