/* Where the frames are. At any one operator, S and F are nearly always at the same distances from
 * the running procedure's mark. So a block guards those once, and all its words of the stack and
 * its local variables are then at known places from one base.
 *
 *   BOSR        D[LL]        F        S           D[LL] + FRAME_ROOM      LOSR
 *    |  . . .    | variables  | list   |  . . . . . . .  |    . . . . .     |
 *
 * The key says whether that much room is free, so only a call or a return has to check it. */
#include "frontend/b7700/lift/lift.h"

enum {
    OUTER_REACH = 8,        /* how far the outer block's mark may lie from the base of the stack */
    DEEPEST_FRAME = 1 << 14 /* a mark's DF can span no more */
};

bool b7700_is_at_home(Lift *l)
{
    Ir *ir = l->ir;
    return ir_sample(ir, ir_get(ir, DISPLAY(OUTER_LEVEL))) - ir_sample(ir, ir_get(ir, BOSR)) <=
               OUTER_REACH &&
           !lift_has_failed(l->lifter, GUARD_OUTER_BLOCK);
}

static Value constant_if(Lift *l, bool stays, IrRegister reg)
{
    Value value = ir_get(l->ir, reg);
    return stays && !ir_is_const(l->ir, value) ? number(l, ir_pin(l->ir, value, GUARD_OUTER_BLOCK))
                                               : value;
}

Value b7700_frame(Lift *l, unsigned level)
{
    return constant_if(l, level == 0 || (level == OUTER_LEVEL && b7700_is_at_home(l)),
                       DISPLAY(level));
}

Value b7700_stack_base(Lift *l)
{
    Value base = constant_if(l, b7700_is_at_home(l), BOSR);
    if (l->roomy)
        ir_assume(l->ir, ir_gt(l->ir, l->frame, ir_addi(l->ir, base, 1)));
    return base;
}

Value b7700_stack_number(Lift *l)
{
    return constant_if(l, b7700_is_at_home(l), SNR);
}

static void assume_room(Lift *l, Value frame)
{
    ir_decline_unless(l->ir, l->limit > FRAME_ROOM);
    ir_assume(l->ir, ir_lti(l->ir, frame, l->limit - FRAME_ROOM - 1));
    ir_assume(l->ir, ir_gti(l->ir, frame, 1));
}

static void tie_to_frame(Lift *l, IrRegister reg)
{
    Ir *ir = l->ir;
    Value value = ir_get(ir, reg);
    uint64_t depth = ir_sample(ir, value) - ir_sample(ir, l->frame);
    if (ir_split(ir, value).base.id == ir_split(ir, l->frame).base.id || depth >= DEEPEST_FRAME ||
        lift_has_failed(l->lifter, GUARD_DEPTH_OF_STACK))
        return;
    Value place = ir_addi(ir, l->frame, depth);
    ir_require(ir, ir_eq(ir, value, place), GUARD_DEPTH_OF_STACK);
    ir_assume_register(ir, reg, place);
}

void b7700_find_frame(Lift *l)
{
    l->frame = b7700_frame(l, l->ll);
    l->roomy = l->next & KEY_ROOMY;
    if (l->roomy && ir_maximum(l->ir, l->frame) + FRAME_ROOM + 1 >= l->limit)
        assume_room(l, l->frame);
    if (!(l->next & KEY_AT_FRAME))
        tie_to_frame(l, F);
    else if (ir_get(l->ir, F).id != l->frame.id)
        ir_assume_register(l->ir, F, l->frame);
    tie_to_frame(l, S);
}

static void note(Lift *l, uint64_t bit, Value condition, const char *reason)
{
    l->next = ir_expect(l->ir, condition, reason) ? l->next | bit : l->next & ~bit;
}

void b7700_note_mark(Lift *l)
{
    Ir *ir = l->ir;
    note(l, KEY_AT_FRAME, ir_eq(ir, ir_get(ir, F), ir_get(ir, DISPLAY(l->ll))), GUARD_SEQUENCE);
}

/* The comparison is signed, as a frame found by subtraction may be below zero. */
static Value is_above_bottom(Lift *l, Value frame)
{
    return ir_gts(l->ir, frame, ir_addi(l->ir, b7700_stack_base(l), 1));
}

static bool guard_if_above_bottom(Lift *l, Value frame)
{
    if (!l->roomy || !ir_guard_if_true(l->ir, is_above_bottom(l, frame), GUARD_BOTTOM_OF_STACK))
        return false;
    assume_room(l, frame);
    ir_assume(l->ir, is_above_bottom(l, frame)); /* It is now known as an unsigned comparison. */
    return true;
}

Value b7700_guard_lower_frame(Lift *l, Value frame)
{
    guard_if_above_bottom(l, frame);
    return b7700_guard_address(l, frame);
}

Value b7700_guard_callers_frame(Lift *l, Value frame)
{
    Ir *ir = l->ir;
    if (!guard_if_above_bottom(l, frame))
        ir_require(ir, ir_ne(ir, frame, ir_addi(ir, ir_get(ir, BOSR), 1)), GUARD_BOTTOM_OF_STACK);
    return b7700_guard_address(l, frame);
}

/* This is has_room(), less what follows from its being true of the frame that is left. */
void b7700_note_frame(Lift *l, bool returning)
{
    Ir *ir = l->ir;
    Value frame = ir_get(ir, F), losr = ir_get(ir, LOSR), roomy = number(l, 1);
    b7700_note_mark(l);
    if (!(l->next & KEY_AT_FRAME))
        frame = ir_get(ir, DISPLAY(l->ll));
    if (!l->roomy)
        roomy = ir_lti(ir, losr, l->limit);
    if (!l->roomy || ir_maximum(ir, ir_sub(ir, frame, l->frame)) > ADDRESS_MASK)
        roomy = ir_and(ir, roomy, is_above_bottom(l, frame));
    if (!l->roomy || !returning)
        roomy = ir_and(ir, roomy, ir_lt(ir, ir_addi(ir, frame, FRAME_ROOM), losr));
    note(l, KEY_ROOMY, roomy, GUARD_STACK_NEAR_OVERFLOW);
}
