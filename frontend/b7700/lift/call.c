/* Branches and procedures. One that changes the control state is left to the interpreter. */
#include "frontend/b7700/lift/lift.h"

/* The parts of a PCW or an RCW that say in what surroundings its code runs, and with them those
 * that say where that code is. */
#define CONTEXT_FIELDS (CONTROL_STATE | mask_of(LEVEL) | mask_of(SEGMENT))
#define ENTRY_FIELDS   (mask_of(PSR) | mask_of(PIR) | CONTEXT_FIELDS)

static Value load_mark(Lift *l, Value address, Word mask, Word bits)
{
    Value mark = load_word(l, address);
    ir_require_bits(l->ir, mark, TAG_BITS | mask, TAGGED(TAG_CONTROL) | bits, GUARD_SEQUENCE);
    return mark;
}

/* Sets the display from `level` down. `frames` is how many levels above have been set already. */
static void trace_display(Lift *l, unsigned level, Value frame, unsigned frames)
{
    Ir *ir = l->ir;
    for (; level < 32 && (level || !frames); level--) {
        if (level <= l->ll &&
            ir_expect(ir, ir_eq(ir, ir_get(ir, DISPLAY(level)), frame), GUARD_DISPLAY))
            return;
        ir_decline_unless(ir, frames++ <= DEEPEST_CHAIN && level > 0);
        if (ir_declined(ir))
            return;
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
    ir_require_bits(l->ir, descriptor, TAG_BITS | PRESENT, TAGGED(TAG_CONTROL) | PRESENT,
                    GUARD_SEGMENT);
    return ir_field(l->ir, descriptor, ADDRESS);
}

static bool keeps_state(const Lift *l, Word known)
{
    return !(l->next & KEY_CONTROL_STATE) == !(known & CONTROL_STATE);
}

static uint64_t key_at_level(const Lift *l, unsigned level)
{
    return (l->next & (KEY_CONTROL_STATE | KEY_LIMITED)) | placed(KEY_LEVEL, level);
}

static void enter(Lift *l, Value mark, Value pcw, LiftedTarget target)
{
    Ir *ir = l->ir;
    Word known = ir_pin(ir, ir_andi(ir, pcw, TAG_BITS | ENTRY_FIELDS), GUARD_PROCEDURE);
    unsigned level = get32(known, LEVEL);
    Value f = ir_get(ir, F), status = ir_get(ir, STATUS);
    ir_decline_unless(ir, tag_of(known) == TAG_PROGRAM && level > 0 && keeps_state(l, known));
    if (ir_declined(ir))
        return;
    trace_display(l, level - 1, target.frame, 1);
    store_word(l, ir_addi(ir, f, 1),
               ir_ori(ir, status,
                      TAGGED(TAG_CONTROL) | placed(LEVEL, l->ll) |
                          place_fields(get32(l->next, KEY_PBR), get32(l->next, KEY_PC))));
    Value other =
        ir_muli(ir, ir_ne(ir, ir_field(ir, target.place, STACK), ir_get(ir, SNR)), OTHER_STACK);
    store_word(l, f,
               ir_ori(ir,
                      ir_or(ir, ir_or(ir, other, target.place),
                            ir_andi(ir, mark, VALUE_BIT | mask_of(DF))),
                      TAGGED(TAG_CONTROL) | ENTERED | placed(LEVEL, level)));
    ir_set(ir, DISPLAY(level), f);
    ir_set(ir, STATUS, number(l, known & (CONTROL_STATE | mask_of(SEGMENT))));
    uint32_t pbr = (uint32_t)ir_pin(ir, segment_base(l, known), GUARD_SEGMENT);
    l->next = pc_at(pbr, get32(known, PIR), get32(known, PSR)) | key_at_level(l, level) |
              placed(KEY_PBR, pbr);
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

void b7700_lift_call(Lift *l, Value pcw, Value reference, Word value_bit)
{
    LiftedTarget target = b7700_lift_target(l, reference);
    Value mark = push_mark(l);
    b7700_push(l, number(l, 0));
    ir_charge(l->ir, b7700_ops[OP_ENTR].clocks);
    enter(l, ir_ori(l->ir, mark, value_bit), pcw, target);
}

void b7700_lift_mark(Lift *l, Op op, Word n)
{
    (void)n;
    if (op == OP_MKST) {
        push_mark(l);
        return;
    }
    Lifted a = b7700_pop(l), b = b7700_pop(l);
    push_mark(l);
    b7700_push_item(l, b);
    b7700_push_item(l, a);
}

/* Gives the word at the end of a chain of references, and where it lies. */
static Value follow(Lift *l, Value reference, LiftedTarget *target)
{
    for (unsigned links = 0; links <= DEEPEST_CHAIN && !ir_declined(l->ir); links++) {
        *target = b7700_lift_target(l, reference);
        Value word = load_cell(l, target->address);
        if (tag_of(ir_sample(l->ir, word)) != TAG_REFERENCE)
            return word;
        b7700_pin_tag(l, word);
        b7700_check_link(l, reference, word);
        reference = word;
    }
    ir_decline(l->ir);
    return reference;
}

void b7700_lift_enter(Lift *l, Op op, Word n)
{
    (void)op, (void)n;
    Ir *ir = l->ir;
    Value f = ir_get(ir, F), mark = load_mark(l, f, ENTERED, 0),
          reference = load_word(l, ir_addi(ir, f, 1));
    ir_decline_unless(ir, b7700_pin_tag(l, reference) == TAG_REFERENCE);
    LiftedTarget target;
    Value pcw = follow(l, reference, &target);
    if (!ir_declined(ir))
        enter(l, mark, pcw, target);
}

/* Passes the marks of parameter lists that are still being made, and gives the first that was
 * entered. */
static Value entered_frame(Lift *l, Value frame)
{
    for (unsigned links = 0; links <= DEEPEST_CHAIN && !ir_declined(l->ir); links++) {
        Value mark = load_word(l, frame);
        Word entered = ir_sample(l->ir, mark) & ENTERED;
        ir_require_bits(l->ir, mark, TAG_BITS | ENTERED, TAGGED(TAG_CONTROL) | entered,
                        GUARD_RETURN_INTO_PARAMETER_LIST);
        if (entered)
            return frame;
        frame = ir_sub(l->ir, frame, ir_field(l->ir, mark, DF));
    }
    ir_decline(l->ir);
    return frame;
}

void b7700_lift_exit(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Lifted result = op == OP_RETN ? b7700_pop(l) : (Lifted){0};
    Value frame = ir_get(ir, DISPLAY(l->ll)), mark = load_mark(l, frame, 0, 0);
    if (!ir_guard_if_true(ir, ir_eq(ir, ir_get(ir, F), frame), GUARD_SEQUENCE))
        ir_require_bits(ir, peek_word(l, ir_get(ir, F)), TAG_BITS, TAGGED(TAG_CONTROL),
                        GUARD_SEQUENCE);
    Value rcw = load_word(l, ir_addi(ir, frame, 1));
    Word known = ir_pin(ir, ir_andi(ir, rcw, TAG_BITS | CONTEXT_FIELDS), GUARD_CALLER);
    ir_decline_unless(ir, tag_of(known) == TAG_CONTROL && keeps_state(l, known));
    ir_require(ir, ir_ne(ir, frame, ir_addi(ir, ir_get(ir, BOSR), 1)), GUARD_BOTTOM_OF_STACK);
    if (ir_declined(ir))
        return;
    Value f = b7700_guard_address(l, ir_sub(ir, frame, ir_field(ir, mark, DF)));
    trace_display(l, get32(known, LEVEL), entered_frame(l, f), 0);
    l->ll = get32(known, LEVEL);
    ir_set(ir, STATUS,
           ir_ori(ir, ir_andi(ir, rcw, FLAGS), known & (CONTROL_STATE | mask_of(SEGMENT))));
    ir_set(ir, S, b7700_guard_address(l, ir_subi(ir, frame, 1)));
    ir_set(ir, F, f);
    if (op == OP_RETN)
        b7700_push_item(l, result);

    Value pbr = segment_base(l, known), psr = ir_field(ir, rcw, PSR);
    Value word = ir_andi(ir, ir_add(ir, pbr, ir_field(ir, rcw, PIR)), ADDRESS_MASK);
    ir_require(ir, ir_lei(ir, psr, 5), GUARD_SEQUENCE);
    l->condition =
        ir_ori(ir, ir_or(ir, ir_or(ir, ir_shli(ir, word, 3), psr), ir_placed(ir, KEY_PBR, pbr)),
               key_at_level(l, l->ll));
    l->computed = true;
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
