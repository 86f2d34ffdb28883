/* Branches and procedures. */
#include "frontend/b7700/lift/lift.h"

static Value load_mark(Lift *l, Value address, Word mask, Word bits)
{
    Value mark = load_word(l, address);
    Word known = b7700_pin_bits(l, mark, TAG_BITS | mask, GUARD_SEQUENCE);
    ir_decline_unless(l->ir, known == (TAGGED(TAG_CONTROL) | bits));
    return mark;
}

/* The display is to be traced from the mark of an entered frame. One guard serves for all that
 * this needs of it: its level, its link's stack, and the whole link if that is to the outer block.
 */
static void pin_static_link(Lift *l, Value mark, unsigned level)
{
    Ir *ir = l->ir;
    Word sample = ir_sample(ir, mark), mask = TAG_BITS | ENTERED | mask_of(LEVEL);
    if (level > 1 && b7700_is_at_home(l) && b7700_expects_own_stack(l, get(sample, STACK)))
        mask |= mask_of(STACK) | (level == OUTER_LEVEL + 1 ? mask_of(DISPLACEMENT) : 0);
    b7700_pin_bits(l, mark, mask, mask & mask_of(STACK) ? GUARD_OUTER_BLOCK : GUARD_SEQUENCE);
}

static bool is_in_display(Lift *l, unsigned level, Value frame)
{
    return level <= l->ll &&
           ir_sample(l->ir, ir_get(l->ir, DISPLAY(level))) == ir_sample(l->ir, frame);
}

/* Sets the display from `level` down. `frames` is how many levels above have been set already. */
static void trace_display(Lift *l, unsigned level, Value frame, unsigned frames)
{
    Ir *ir = l->ir;
    for (; level < 32 && (level || !frames); level--) {
        if (level <= l->ll && ir_expect(ir, ir_eq(ir, b7700_frame(l, level), frame), GUARD_DISPLAY))
            return;
        ir_decline_unless(ir, frames++ <= DEEPEST_CHAIN && level > 0);
        if (ir_declined(ir))
            return;
        pin_static_link(l, peek_word(l, frame), level);
        Value mark = load_mark(l, frame, mask_of(LEVEL), placed(LEVEL, level));
        ir_set(ir, DISPLAY(level), b7700_guard_address(l, frame));
        if (level > 1)
            frame = ir_add(ir, b7700_lift_base(l, ir_field(ir, mark, STACK)),
                           ir_field(ir, mark, DISPLACEMENT));
        if (level > 1 && ir_sample(ir, frame) > ADDRESS_MASK)
            ir_decline(ir);
    }
}

static Value segment_base(Lift *l, Word known)
{
    Value address = ir_addi(l->ir, b7700_frame(l, get32(known, SEGMENT_TABLE)), get(known, OFFSET));
    Value descriptor = b7700_load_as_constant(l, address, true);
    ir_charge(l->ir, REFERENCE_CLOCKS);
    ir_decline_unless(l->ir, b7700_pin_bits(l, descriptor, TAG_BITS | PRESENT, GUARD_SEGMENT) ==
                                 (TAGGED(TAG_CONTROL) | PRESENT));
    return ir_field(l->ir, descriptor, ADDRESS);
}

/* Ends an entry or an exit, which has set the display, F and STATUS. The next key is left without
 * a place. */
static void change_context(Lift *l, Word known, bool returning)
{
    l->ll = get32(known, LEVEL);
    l->next = (l->next & (KEY_CONTROL_STATE | KEY_LIMITED)) | placed(KEY_LEVEL, l->ll);
    b7700_change_state(l, known & CONTROL_STATE);
    b7700_note_frame(l, returning);
}

/* The flags are seldom set, and with none the whole word is a constant. */
static Word flags_if_clear(const Lift *l, Value word)
{
    return ir_sample(l->ir, word) & FLAGS ? 0 : FLAGS;
}

/* Pinning all but the flags lets a return in the same block know where it goes. */
static Value return_word(Lift *l)
{
    Ir *ir = l->ir;
    Value status = ir_get(ir, STATUS);
    ir_pin(ir, ir_andi(ir, status, ~FLAGS | flags_if_clear(l, status)), GUARD_STATUS);
    return ir_ori(ir, status,
                  TAGGED(TAG_CONTROL) | placed(LEVEL, l->ll) |
                      place_fields(get32(l->next, KEY_PBR), get32(l->next, KEY_PC)));
}

static void enter(Lift *l, Value mark, Value pcw, LiftedTarget target)
{
    Ir *ir = l->ir;
    Word known = ir_pin(ir, ir_andi(ir, pcw, TAG_BITS | ENTRY_FIELDS), GUARD_PROCEDURE);
    unsigned level = get32(known, LEVEL);
    Value f = ir_get(ir, F);
    ir_decline_unless(ir, tag_of(known) == TAG_PROGRAM && level > 0);
    if (ir_declined(ir))
        return;
    trace_display(l, level - 1, target.frame, 1);
    store_word(l, ir_addi(ir, f, 1), return_word(l));
    Value other = ir_muli(ir, ir_ne(ir, ir_field(ir, target.place, STACK), b7700_stack_number(l)),
                          OTHER_STACK);
    store_word(l, f,
               ir_ori(ir,
                      ir_or(ir, ir_or(ir, other, target.place),
                            ir_andi(ir, mark, VALUE_BIT | mask_of(DF))),
                      TAGGED(TAG_CONTROL) | ENTERED | placed(LEVEL, level)));
    ir_set(ir, DISPLAY(level), f);
    ir_set(ir, STATUS, number(l, known & (CONTROL_STATE | mask_of(SEGMENT))));
    uint32_t pbr = (uint32_t)ir_pin(ir, segment_base(l, known), GUARD_SEGMENT);
    change_context(l, known, false);
    l->next |= pc_at(pbr, get32(known, PIR), get32(known, PSR)) | placed(KEY_PBR, pbr);
}

static Value push_mark(Lift *l)
{
    Ir *ir = l->ir;
    Value distance = ir_sub(ir, ir_addi(ir, ir_get(ir, S), 1), ir_get(ir, F));
    Value mark = ir_ori(ir, ir_placed(ir, DF, distance), TAGGED(TAG_CONTROL));
    b7700_push(l, mark);
    ir_set(ir, F, ir_get(ir, S));
    return mark;
}

static void call(Lift *l, Value pcw, LiftedTarget target, Word value_bit, const Word *parameters,
                 unsigned count)
{
    Value mark = push_mark(l);
    b7700_push(l, number(l, 0));
    for (unsigned i = 0; i < count; i++)
        b7700_push(l, number(l, parameters[i]));
    ir_charge(l->ir, b7700_ops[OP_ENTR].clocks);
    enter(l, ir_ori(l->ir, mark, value_bit), pcw, target);
}

void b7700_lift_call(Lift *l, Value pcw, Value reference, Word value_bit)
{
    call(l, pcw, b7700_lift_target(l, reference), value_bit, NULL, 0);
}

void b7700_lift_mark(Lift *l, Op op, Word n)
{
    (void)n;
    if (op == OP_MKST) {
        push_mark(l);
    } else {
        Lifted a = b7700_pop(l), b = b7700_pop(l);
        push_mark(l);
        b7700_push_item(l, b);
        b7700_push_item(l, a);
    }
    b7700_note_mark(l);
}

/* Gives the word at the end of a chain of references, and where it lies. */
static Value follow(Lift *l, Value reference, LiftedTarget *target)
{
    for (unsigned links = 0; links <= DEEPEST_CHAIN && !ir_declined(l->ir); links++) {
        *target = b7700_lift_target(l, reference);
        Value word = load_cell(l, target->address);
        if (tag_of(ir_sample(l->ir, word)) != TAG_REFERENCE)
            return word;
        b7700_pin_link(l, word);
        b7700_check_link(l, reference, word);
        reference = word;
    }
    ir_decline(l->ir);
    return reference;
}

void b7700_lift_handler_entry(Lift *l, Word p1, Word p2)
{
    LiftedTarget target;
    Value pcw = follow(l, number(l, TAGGED(TAG_REFERENCE) | HANDLER_CELL), &target);
    if (!ir_declined(l->ir))
        call(l, pcw, target, 0, (const Word[]){p1, p2}, 2);
}

void b7700_lift_enter(Lift *l, Op op, Word n)
{
    (void)op, (void)n;
    Ir *ir = l->ir;
    Value f = ir_get(ir, F), mark = load_mark(l, f, ENTERED, 0),
          reference = load_word(l, ir_addi(ir, f, 1));
    ir_decline_unless(ir, b7700_pin_link(l, reference) == TAG_REFERENCE);
    LiftedTarget target;
    Value pcw = follow(l, reference, &target);
    if (!ir_declined(ir))
        enter(l, mark, pcw, target);
}

/* Passes the marks of parameter lists that are still being made, and gives the first that was
 * entered. That is the frame of a caller at `level`. */
static Value entered_frame(Lift *l, Value frame, unsigned level)
{
    for (unsigned links = 0; links <= DEEPEST_CHAIN && !ir_declined(l->ir); links++) {
        Value mark = load_word(l, frame);
        Word entered = ir_sample(l->ir, mark) & ENTERED;
        if (entered && !is_in_display(l, level, frame))
            pin_static_link(l, mark, level);
        Word known = b7700_pin_bits(l, mark, TAG_BITS | ENTERED, GUARD_RETURN_INTO_PARAMETER_LIST);
        ir_decline_unless(l->ir, tag_of(known) == TAG_CONTROL);
        if (entered)
            return frame;
        frame = b7700_guard_lower_frame(l, ir_sub(l->ir, frame, ir_field(l->ir, mark, DF)));
    }
    ir_decline(l->ir);
    return frame;
}

/* Adds the place that an RCW names to the next key. */
static void return_to(Lift *l, Value rcw, Value pbr)
{
    Ir *ir = l->ir;
    Value psr = ir_field(ir, rcw, PSR);
    Value words =
        ir_andi(ir, ir_shri(ir, rcw, PIR.shift - PSR.width), ones(PIR.width) << PSR.width);
    ir_require(ir, ir_lei(ir, psr, 5), GUARD_SEQUENCE);
    Value pc = ir_add(ir, ir_or(ir, words, psr), ir_shli(ir, pbr, PSR.width));
    l->condition = ir_add(ir, ir_andi(ir, pc, mask_of(KEY_PC)),
                          ir_addi(ir, ir_placed(ir, KEY_PBR, pbr), l->next));
    l->computed = true;
}

void b7700_lift_exit(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Lifted result = op == OP_RETN ? b7700_pop(l) : (Lifted){0};
    Value frame = l->frame, mark = load_mark(l, frame, 0, 0);
    if (!(l->next & KEY_AT_FRAME))
        ir_require_bits(ir, peek_word(l, ir_get(ir, F)), TAG_BITS, TAGGED(TAG_CONTROL),
                        GUARD_SEQUENCE);
    Value rcw = load_word(l, ir_addi(ir, frame, 1));
    Word known =
        b7700_pin_bits(l, rcw, TAG_BITS | CONTEXT_FIELDS | flags_if_clear(l, rcw), GUARD_CALLER);
    ir_decline_unless(ir, tag_of(known) == TAG_CONTROL);
    if (!l->roomy)
        ir_require(ir, ir_ne(ir, frame, ir_addi(ir, ir_get(ir, BOSR), 1)), GUARD_BOTTOM_OF_STACK);
    if (ir_declined(ir))
        return;
    Value f = b7700_guard_lower_frame(l, ir_sub(ir, frame, ir_field(ir, mark, DF)));
    trace_display(l, get32(known, LEVEL), entered_frame(l, f, get32(known, LEVEL)), 0);
    ir_set(ir, STATUS, ir_andi(ir, rcw, FLAGS | CONTROL_STATE | mask_of(SEGMENT)));
    ir_set(ir, S, b7700_guard_address(l, ir_subi(ir, frame, 1)));
    ir_set(ir, F, f);
    if (op == OP_RETN)
        b7700_push_item(l, result);
    change_context(l, known, true);
    return_to(l, rcw, segment_base(l, known));
    if (op == OP_RETN && !is_number(result) &&
        ir_expect_any(ir, mark, VALUE_BIT, GUARD_RETURN_TO_VALUE_CALL))
        b7700_value_call(l, number(l, 0), b7700_pop(l).high, number(l, 0));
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
    uint32_t pbr = (uint32_t)ir_pin(ir, segment_base(l, known), GUARD_SEGMENT);
    l->next =
        with(with(l->next, KEY_PBR, pbr), KEY_PC, pc_at(pbr, get32(known, PIR), get32(known, PSR)));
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
        jump_by_pcw(l, to.tag == TAG_REFERENCE ? follow(l, to.high, &target) : to.high);
}
