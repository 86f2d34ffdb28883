/* Branches, and going to the place that a PCW or an RCW names. */
#include "frontend/b7700/lift/lift.h"

static Value segment_base(Lift *l, Word known)
{
    Value address = ir_addi(l->ir, b7700_frame(l, get32(known, SEGMENT_TABLE)), get(known, OFFSET));
    Value descriptor = b7700_load_as_constant(l, address, true);
    ir_charge(l->ir, REFERENCE_CLOCKS);
    ir_decline_unless(l->ir, b7700_pin_bits(l, descriptor, TAG_BITS | PRESENT, GUARD_SEGMENT) ==
                                 (TAGGED(TAG_CONTROL) | PRESENT));
    return ir_field(l->ir, descriptor, ADDRESS);
}

static void go_to_computed_place(Lift *l, Value word, Value pbr)
{
    Ir *ir = l->ir;
    Value psr = ir_field(ir, word, PSR);
    Value words =
        ir_andi(ir, ir_shri(ir, word, PIR.shift - PSR.width), ones(PIR.width) << PSR.width);
    ir_require(ir, ir_lei(ir, psr, 5), GUARD_SEQUENCE);
    Value pc = ir_add(ir, ir_or(ir, words, psr), ir_shli(ir, pbr, PSR.width));
    uint64_t rest = with(with(l->next, KEY_PC, 0), KEY_PBR, 0);
    l->condition = ir_add(ir, ir_andi(ir, pc, mask_of(KEY_PC)),
                          ir_addi(ir, ir_placed(ir, KEY_PBR, pbr), rest));
    l->computed = true;
}

void b7700_go_to_rcw(Lift *l, Value rcw, Word known)
{
    go_to_computed_place(l, rcw, segment_base(l, known));
}

/* A segment is taken to stay where it is, until it has been seen to move. */
void b7700_go_to_pcw(Lift *l, Word pcw)
{
    Value base = segment_base(l, pcw);
    if (!ir_is_const(l->ir, base) && lift_has_failed(l->lifter, GUARD_SEGMENT)) {
        go_to_computed_place(l, number(l, pcw), base);
        return;
    }
    uint32_t pbr = (uint32_t)ir_pin(l->ir, base, GUARD_SEGMENT);
    l->next =
        with(with(l->next, KEY_PBR, pbr), KEY_PC, pc_at(pbr, get32(pcw, PIR), get32(pcw, PSR)));
}

void b7700_lift_branch(Lift *l, Op op, Word n)
{
    Value bit = op == OP_BRUN ? number(l, 1) : ir_andi(l->ir, b7700_pop(l).high, 1);
    l->condition = op == OP_BRFL ? ir_not(l->ir, bit) : bit;
    l->taken = branch_key(l, n);
}

/* Jumps to a half word of this segment, counted from its start. */
static void jump_within_segment(Lift *l, Value half)
{
    Ir *ir = l->ir;
    ir_require(ir, ir_lti(ir, half, 2 << PIR.width), GUARD_INDEX);
    Value word =
        ir_andi(ir, ir_addi(ir, ir_shri(ir, half, 1), get(l->next, KEY_PBR)), ADDRESS_MASK);
    Value pc = ir_or(ir, ir_shli(ir, word, 3), ir_muli(ir, ir_andi(ir, half, 1), 3));
    l->condition = ir_ori(ir, pc, with(l->next, KEY_PC, 0));
    l->computed = true;
}

static void jump_by_pcw(Lift *l, Value pcw)
{
    Ir *ir = l->ir;
    Word place = mask_of(PSR) | mask_of(PIR) | mask_of(SEGMENT);
    Word known = ir_pin(ir, ir_andi(ir, pcw, TAG_BITS | place), GUARD_PROCEDURE);
    ir_decline_unless(ir, tag_of(known) == TAG_PROGRAM);
    ir_set(ir, STATUS, ir_with(ir, ir_get(ir, STATUS), SEGMENT, number(l, known)));
    b7700_go_to_pcw(l, known);
}

/* A dynamic branch finds its destination on the stack, as a number or as a PCW. */
void b7700_lift_jump(Lift *l, Op op, Word n)
{
    (void)n;
    LiftedTarget target;
    ir_decline_unless(l->ir, !get(l->next, KEY_MODE));
    Lifted to = b7700_pop(l);
    if (op != OP_DBUN &&
        ir_expect_any(l->ir, b7700_pop(l).high, 1, GUARD_DYNAMIC_BRANCH) != (op == OP_DBTR))
        return;
    if (is_number(to))
        jump_within_segment(l, b7700_natural(l, to));
    else
        jump_by_pcw(l, to.tag == TAG_REFERENCE ? b7700_lift_follow(l, to.high, &target) : to.high);
}
