/* What the tests that build random IR share. */
#ifndef CORELIFT_TESTS_SUPPORT_RANDOM_IR_H
#define CORELIFT_TESTS_SUPPORT_RANDOM_IR_H

#include "ir/ir.h"
#include "support/random.h"

static inline IrOp any_binary_op(Random *random)
{
    IrOp op;
    do
        op = (IrOp)random_below(random, IR_OP_COUNT);
    while (ir_op_inputs(op) != 2 || ir_op_flags(op) & IR_REAL);
    return op;
}

#endif
