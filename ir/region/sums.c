/* Sums of registers and constants, as stack pointers and the links between frames are. */
#include "ir/region/draft.h"

Linear linear_of(const Ir *ir, Value value)
{
    IrSum sum = ir_split(ir, value);
    const IrInstruction *base = &ir->code[sum.base.id];
    if (base->op != IR_SUB)
        return (Linear){sum.base, {0}, (uint64_t)sum.offset};
    IrSum plus = ir_split(ir, base->in[0]), minus = ir_split(ir, base->in[1]);
    return (Linear){plus.base, minus.base,
                    (uint64_t)sum.offset + (uint64_t)plus.offset - (uint64_t)minus.offset};
}

/* Cancels what it can, and brings the constants to the outside. Then the distance between two
 * registers is one value however the stack has moved, and a link that is undone gives what it was
 * made from. */
Value linear_combine(Ir *ir, IrOp op, Value a, Value b)
{
    Linear x = linear_of(ir, a), y = linear_of(ir, b);
    if (op == IR_SUB)
        y = (Linear){y.minus, y.plus, -y.offset};
    if (ir_same(x.plus, y.minus))
        x.plus = y.minus = (Value){0};
    if (ir_same(x.minus, y.plus))
        x.minus = y.plus = (Value){0};
    Value plus = x.plus.id ? x.plus : y.plus, minus = x.minus.id ? x.minus : y.minus;
    if ((x.plus.id && y.plus.id) || (x.minus.id && y.minus.id) || ir_is_const(ir, b))
        return ir_binary(ir, op, a, b);
    if (!plus.id)
        return ir_sub(ir, ir_const(ir, x.offset + y.offset), minus);
    return ir_addi(ir, ir_sub(ir, plus, minus), x.offset + y.offset);
}

Value sum_without_term(Ir *ir, Value sum, Value term, unsigned depth)
{
    IrInstruction instruction = ir->code[sum.id];
    if (ir_same(sum, term))
        return ir_const(ir, 0);
    for (unsigned i = 0; depth && instruction.op == IR_ADD && i < 2; i++) {
        Value rest = sum_without_term(ir, instruction.in[i], term, depth - 1);
        if (!ir_same(rest, instruction.in[i]))
            return ir_add(ir, rest, instruction.in[!i]);
    }
    return sum;
}

/* A sum of registers that is cut to fit a field seldom loses anything. If a guard tests that sum
 * anyway, it costs nothing to make sure, and the field can later be read back as the sum itself. */
void draft_guard_that_it_fits(Draft *draft, Path *path, Value sum, uint64_t mask)
{
    Ir *ir = draft->ir;
    Linear linear = linear_of(ir, sum);
    if ((mask & (mask + 1)) || mask < UINT8_MAX || ir->code[linear.plus.id].op != IR_GET ||
        !draft_has_window(draft, path, linear))
        return;
    Value has_room = ir_lei(ir, sum, mask / 2);
    if (!draft_zeros(draft, has_room, path->lanes))
        draft_guard(draft, path, ir_lei(ir, sum, mask), "width of a field");
}
