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

Facts facts_range(uint64_t low, uint64_t high);
Facts facts_bits(uint64_t may, uint64_t must);
/* What follows if both are true of one value. */
Facts facts_meet(Facts a, Facts b);
/* The facts of an operation's result, from those of its inputs. */
Facts facts_of(IrOp op, Facts a, Facts b, Facts c);

#endif
