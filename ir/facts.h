/* What is known about a value before it is computed: its unsigned range and some of its bits. */
#ifndef CORELIFT_IR_FACTS_H
#define CORELIFT_IR_FACTS_H

#include "ir/ir.h"

typedef struct {
    uint64_t low, high;
    uint64_t may, must; /* bits that may be 1, and bits that are */
} Facts;

static inline uint64_t ir_low_bits(unsigned count)
{
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

static inline Facts facts_range(uint64_t low, uint64_t high)
{
    /* Every bit at or below the highest in which they differ. */
    uint64_t varying = low == high ? 0 : UINT64_MAX >> __builtin_clzll(low ^ high);
    return (Facts){low, high, low | varying, low & ~varying};
}

static inline Facts facts_bits(uint64_t may, uint64_t must)
{
    return (Facts){must, may, may, must};
}

static inline uint64_t facts_least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t facts_greatest(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* Gives all that follows if both sets of facts are true of one value. */
static inline Facts facts_meet(Facts a, Facts b)
{
    uint64_t may = a.may & b.may, must = a.must | b.must;
    Facts result = facts_range(facts_greatest(facts_greatest(a.low, b.low), must),
                               facts_least(facts_least(a.high, b.high), may));
    result.may &= may;
    result.must |= must;
    result.low = facts_greatest(result.low, result.must);
    result.high = facts_least(result.high, result.may);
    return result;
}

/* The facts of an operation's result, from those of its inputs. */
Facts facts_of(IrOp op, const Facts *first, const Facts *second, const Facts *third);

#endif
