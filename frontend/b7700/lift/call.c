/* Entering and leaving procedures, and moving to another stack. */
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

/* Sets the display from `level` down, as far as one of the lowest `trusted` registers that is
 * already right. `frames` is how many levels above have been set. */
static void trace_display(Lift *l, unsigned level, Value frame, unsigned frames, unsigned trusted)
{
    Ir *ir = l->ir;
    for (; level < 32 && (level || !frames); level--) {
        if (level < trusted &&
            ir_expect(ir, ir_eq(ir, b7700_frame(l, level), frame), GUARD_DISPLAY))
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

/* Brings the next key up to date, but for its place, once the display, F and STATUS are set. */
static void change_context(Lift *l, Word known, bool returning)
{
    l->ll = get32(known, LEVEL);
    l->next = with(l->next, KEY_LEVEL, l->ll);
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
    trace_display(l, level - 1, target.frame, 1, l->ll + 1);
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
    change_context(l, known, false);
    b7700_go_to_pcw(l, known);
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

Value b7700_lift_follow(Lift *l, Value reference, LiftedTarget *target)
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
    Value pcw = b7700_lift_follow(l, number(l, TAGGED(TAG_REFERENCE) | HANDLER_CELL), &target);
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
    Value pcw = b7700_lift_follow(l, reference, &target);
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
    Value f = b7700_guard_callers_frame(l, ir_sub(ir, frame, ir_field(ir, mark, DF)));
    trace_display(l, get32(known, LEVEL), entered_frame(l, f, get32(known, LEVEL)), 0, l->ll + 1);
    ir_set(ir, STATUS, ir_andi(ir, rcw, FLAGS | CONTROL_STATE | mask_of(SEGMENT)));
    ir_set(ir, S, b7700_guard_address(l, ir_subi(ir, frame, 1)));
    ir_set(ir, F, f);
    if (op == OP_RETN)
        b7700_push_item(l, result);
    change_context(l, known, true);
    b7700_go_to_rcw(l, rcw, known);
    if (op == OP_RETN && !is_number(result) &&
        ir_expect_any(ir, mark, VALUE_BIT, GUARD_RETURN_TO_VALUE_CALL))
        b7700_value_call(l, number(l, 0), b7700_pop(l).high, number(l, 0));
}

static Value top_of_stack_word(Lift *l)
{
    Ir *ir = l->ir;
    Value s = ir_get(ir, S);
    Value depths = ir_or(ir, ir_placed(ir, DISPLACEMENT, ir_sub(ir, s, ir_get(ir, BOSR))),
                         ir_placed(ir, DF, ir_sub(ir, s, ir_get(ir, F))));
    return ir_ori(ir, ir_or(ir, depths, ir_andi(ir, ir_get(ir, STATUS), FLAGS | CONTROL_STATE)),
                  TAGGED(TAG_CONTROL) | placed(LEVEL, l->ll));
}

void b7700_lift_move(Lift *l, Op op, Word n)
{
    (void)op, (void)n;
    Ir *ir = l->ir;
    Value stack = b7700_natural(l, b7700_pop(l));
    ir_require(ir, ir_lei(ir, stack, ones(STACK.width)), GUARD_INDEX);
    if (ir_expect(ir, ir_eq(ir, stack, ir_get(ir, SNR)), GUARD_OTHER_STACK))
        return;
    l->roomy = false; /* The key says nothing of the new stack. */
    Value descriptor = b7700_lift_stack_descriptor(l, stack);
    Value base = ir_field(ir, descriptor, ADDRESS), top = load_word(l, base);
    Word known = b7700_pin_bits(l, top, TAG_BITS | CONTROL_STATE | mask_of(LEVEL), GUARD_CALLER);
    ir_decline_unless(ir, tag_of(known) == TAG_CONTROL);
    if (ir_declined(ir))
        return;
    Value s = b7700_guard_address(l, ir_add(ir, base, ir_field(ir, top, DISPLACEMENT)));
    Value f = b7700_guard_address(l, ir_sub(ir, s, ir_field(ir, top, DF)));
    trace_display(l, get32(known, LEVEL), entered_frame(l, f, get32(known, LEVEL)), 0, 0);
    store_word(l, ir_get(ir, BOSR), top_of_stack_word(l));
    store_word(l, base, ir_addi(ir, lift_processor(l->lifter), 1));
    ir_set(ir, STATUS,
           ir_or(ir, ir_andi(ir, top, FLAGS | CONTROL_STATE),
                 ir_andi(ir, ir_get(ir, STATUS), mask_of(SEGMENT))));
    ir_set(ir, SNR, stack);
    ir_set(ir, BOSR, base);
    ir_set(ir, LOSR, ir_add(ir, base, ir_field(ir, descriptor, EXTENT)));
    ir_set(ir, S, s);
    ir_set(ir, F, f);
    change_context(l, known, false);
}
