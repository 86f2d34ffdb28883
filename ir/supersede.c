/* Finds guards that a later one makes needless. A word is often guarded to be an operand, and then
 * to be a small integer. A block commits only if all its guards hold, so the first can go, provided
 * that nothing between them needs it in order to stay within memory. */
#include "ir/builder.h"

#include <string.h>

enum {
    REACH = 256 /* instructions searched after a guard */
};

/* What a guard of the form `value + constant < constant`, or `constant < value`, allows. */
typedef struct {
    Value value;
    uint64_t low, high;
} Bounds;

static bool constant_of(const Ir *ir, Value value, uint64_t *number)
{
    *number = ir->code[value.id].immediate;
    return ir->code[value.id].op == IR_CONST;
}

static bool bounds_of(const Ir *ir, unsigned guard, Bounds *bounds)
{
    const IrInstruction *test = &ir->code[ir->code[guard].in[0].id];
    uint64_t limit, strict = test->op == IR_LT;
    if (test->op != IR_LT && test->op != IR_LE)
        return false;
    if (constant_of(ir, test->in[0], &limit)) {
        *bounds = (Bounds){test->in[1], limit + strict, UINT64_MAX};
        return true;
    }
    if (!constant_of(ir, test->in[1], &limit))
        return false;
    *bounds = (Bounds){test->in[0], 0, limit - strict};
    IrSum sum = ir_base_plus_constant(ir->code, test->in[0]);
    uint64_t lowest = -(uint64_t)sum.offset;
    if (lowest <= lowest + bounds->high) /* Otherwise the range wraps round. */
        *bounds = (Bounds){sum.base, lowest, lowest + bounds->high};
    return true;
}

bool ir_guard_is_superseded(const Ir *ir, unsigned guard)
{
    Bounds own, later;
    if (!bounds_of(ir, guard, &own))
        return false;
    /* What is learnt of these goes no further back, so only what is made from them relies on it. */
    IrOp op = ir->code[own.value.id].op;
    if (op != IR_LOAD && op != IR_SUB)
        return false;
    unsigned first = own.value.id, end = guard + REACH < ir->length ? guard + REACH : ir->length;
    bool depends[IR_MAX_INSTRUCTIONS];
    memset(depends, 0, end);
    depends[first] = true;
    for (unsigned i = first + 1; i < end; i++) {
        const IrInstruction *instruction = &ir->code[i];
        for (unsigned j = 0; j < IR_MAX_INPUTS; j++)
            depends[i] |= depends[instruction->in[j].id];
        if (!depends[i] || i == guard)
            continue;
        if (instruction->op == IR_LOAD || instruction->op == IR_MARKS ||
            instruction->op == IR_LOOKUP)
            return false;
        if (instruction->op == IR_GUARD && i > guard)
            return bounds_of(ir, i, &later) && ir_same(later.value, own.value) &&
                   later.low >= own.low && later.high <= own.high;
    }
    return false;
}
