/* Character-mode jumps and loops. */
#include "frontend/b5000/lift/stream.h"

enum {
    LONG_LOOP = 6 /* repeats, from which it pays to guard that a loop goes round again */
};

/* A jump that is taken empties A. */
static void jump_if(Lift *l, Value taken, uint32_t pc)
{
    ir_set(l->ir, AROF, ir_and(l->ir, value_of(l, AROF), ir_not(l->ir, taken)));
    b5000_go_if(l, taken, pc);
}

void b5000_lift_jump(Lift *l, Op op, unsigned n)
{
    Value taken = op == OP_JFC || op == OP_JRC ? ir_not(l->ir, value_of(l, TFFF)) : number(l, 1);
    jump_if(l, taken, op == OP_JFC || op == OP_JFW ? l->known.pc + n : l->known.pc - n);
}

void b5000_begin_loop(Lift *l, Value repeats)
{
    Ir *ir = l->ir;
    Value x = value_of(l, X), top = ir_addi(ir, ir_field(ir, x, F_FIELD), 1);
    b5000_poke(l, top, ir_ori(ir, x, CONTROL_WORD));
    x = ir_or(ir, ir_placed(ir, REPEATS, repeats), ir_placed(ir, F_FIELD, top));
    ir_set(ir, X, ir_ori(ir, x, pc_fields(l->known.pc)));
    clear(l, AROF);
}

static Value outer_loop(Lift *l)
{
    return ir_field(l->ir, b5000_peek(l, ir_field(l->ir, value_of(l, X), F_FIELD)), MANTISSA);
}

static void end_loop(Lift *l)
{
    Ir *ir = l->ir;
    Value x = value_of(l, X), again = ir_any(ir, x, REPEATS);
    Word start = ir_pin(ir, ir_andi(ir, x, pc_fields(PC_MASK)), GUARD_START_OF_LOOP);
    Value fewer = ir_field(ir, ir_subi(ir, x, placed(REPEATS, 1)), MANTISSA);
    clear(l, AROF);
    if (get(ir_sample(ir, x), REPEATS) >= LONG_LOOP) {
        ir_require(ir, again, GUARD_REPEAT_COUNT);
        ir_set(ir, X, fewer);
        l->known.pc = pc_of(start);
        return;
    }
    ir_set(ir, X, ir_select(ir, again, fewer, outer_loop(l)));
    b5000_go_if(l, again, pc_of(start));
}

void b5000_lift_loop(Lift *l, Op op, unsigned n)
{
    Ir *ir = l->ir;
    if (op == OP_BNS) {
        b5000_begin_loop(l, number(l, n ? n - 1 : 0));
    } else if (op == OP_ENS) {
        end_loop(l);
    } else {
        Value leaves = op == OP_JNC ? ir_not(ir, value_of(l, TFFF)) : number(l, 1);
        ir_set(ir, X, ir_select(ir, leaves, outer_loop(l), value_of(l, X)));
        jump_if(l, leaves, l->known.pc + n);
    }
}

void b5000_lift_resume(Lift *l, Op op, unsigned n)
{
    (void)op;
    Ir *ir = l->ir;
    Value word = b5000_peek(l, b5000_cell(l, n));
    clear(l, AROF);
    if (ir_expect(ir, is_unflagged(l, word), GUARD_FLAG_BIT)) {
        b5000_go_to(l, ir_addi(ir, b5000_pc_of(l, word), 1));
        return;
    }
    require_present(l, word);
    b5000_go_to(l, ir_shli(ir, ir_field(ir, word, C_FIELD), 2));
}
