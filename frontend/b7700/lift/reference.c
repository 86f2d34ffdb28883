/* Value call, name call, and the other operators that follow references. */
#include "frontend/b7700/lift/reference.h"

#define PLACE (mask_of(STACK) | mask_of(DISPLACEMENT))

static Value present_descriptor(Lift *l, Value address)
{
    Value descriptor = b7700_load_as_constant(l, address, false);
    ir_decline_unless(l->ir,
                      b7700_pin_bits(l, descriptor, TAG_BITS | PRESENT, GUARD_STACK_VECTOR) ==
                          (TAGGED(TAG_DESCRIPTOR) | PRESENT));
    return descriptor;
}

Value b7700_lift_stack_descriptor(Lift *l, Value stack)
{
    Ir *ir = l->ir;
    Value vector = present_descriptor(l, ir_addi(ir, b7700_frame(l, 0), 2));
    ir_require(ir, ir_lt(ir, stack, ir_field(ir, vector, EXTENT)), GUARD_INDEX);
    return present_descriptor(l, ir_add(ir, ir_field(ir, vector, ADDRESS), stack));
}

static Value is_in_stack(Lift *l, Value frame)
{
    Ir *ir = l->ir;
    return ir_and(ir, ir_ge(ir, frame, b7700_stack_base(l)), ir_le(ir, frame, ir_get(ir, F)));
}

/* A program whose outer block is in another stack keeps meeting frames of both, so it gets code
 * that serves for either. */
static bool keeps_to_one_stack(Lift *l)
{
    Ir *ir = l->ir;
    uint64_t outer = ir_sample(ir, ir_get(ir, DISPLAY(OUTER_LEVEL)));
    return l->ll <= OUTER_LEVEL ||
           (outer >= ir_sample(ir, ir_get(ir, BOSR)) && outer <= ir_sample(ir, ir_get(ir, F)));
}

bool b7700_expects_own_stack(Lift *l, Word stack)
{
    return stack == ir_sample(l->ir, ir_get(l->ir, SNR)) && keeps_to_one_stack(l);
}

Value b7700_lift_base(Lift *l, Value stack)
{
    Ir *ir = l->ir;
    Value is_own = ir_eq(ir, stack, b7700_stack_number(l));
    if (b7700_expects_own_stack(l, ir_sample(ir, stack))) {
        ir_require(ir, is_own, GUARD_OTHER_STACK);
        return b7700_stack_base(l);
    }
    Value descriptor = b7700_lift_stack_descriptor(l, stack);
    return ir_select(ir, is_own, b7700_stack_base(l), ir_field(ir, descriptor, ADDRESS));
}

Tag b7700_pin_link(Lift *l, Value word)
{
    Word sample = ir_sample(l->ir, word);
    if (tag_of(sample) == TAG_PROGRAM) {
        b7700_pin_bits(l, word, TAG_BITS | ENTRY_FIELDS, GUARD_PROCEDURE);
    } else if (tag_of(sample) == TAG_REFERENCE) {
        bool is_own = sample & STUFFED && b7700_is_at_home(l) &&
                      b7700_expects_own_stack(l, get(sample, STACK));
        b7700_pin_bits(l, word, TAG_BITS | BIT(47) | STUFFED | (is_own ? mask_of(STACK) : 0),
                       GUARD_KIND_OF_REFERENCE);
    }
    return tag_or_descriptor(l, word);
}

static bool is_stuffed(Lift *l, Value reference)
{
    return b7700_pin_bits(l, reference, STUFFED, GUARD_KIND_OF_REFERENCE) != 0;
}

static unsigned couple_of(Lift *l, Value reference)
{
    return (unsigned)b7700_pin_bits(l, reference, mask_of(COUPLE), GUARD_ADDRESS_COUPLE);
}

static Value stuffed_frame(Lift *l, Value reference)
{
    return ir_add(l->ir, b7700_lift_base(l, ir_field(l->ir, reference, STACK)),
                  ir_field(l->ir, reference, DISPLACEMENT));
}

Value b7700_lift_reference_address(Lift *l, Value reference)
{
    if (is_stuffed(l, reference))
        return ir_add(l->ir, stuffed_frame(l, reference), ir_field(l->ir, reference, OFFSET));
    return couple_value(l, couple_of(l, reference));
}

LiftedTarget b7700_lift_target(Lift *l, Value reference)
{
    Ir *ir = l->ir;
    if (is_stuffed(l, reference)) {
        Value frame = b7700_guard_address(l, stuffed_frame(l, reference));
        return (LiftedTarget){ir_add(ir, frame, ir_field(ir, reference, OFFSET)), frame,
                              ir_andi(ir, reference, PLACE)};
    }
    unsigned couple = couple_of(l, reference), level = couple_level(couple, l->ll);
    Value frame = b7700_frame(l, level), displacement = ir_sub(ir, frame, b7700_stack_base(l));
    if (ir_declined(ir))
        return (LiftedTarget){0};
    Value is_inside = level < l->ll ? is_in_stack(l, frame) : number(l, 1);
    bool stays = ir_sample(ir, is_inside) && keeps_to_one_stack(l);
    if (stays) {
        /* If the displacement fits its field, following the reference in this block folds away. */
        if (ir_guard_if_true(ir, ir_lei(ir, displacement, ones(DISPLACEMENT.width)),
                             GUARD_OTHER_STACK) &&
            level < l->ll)
            is_inside = ir_le(ir, frame, ir_get(ir, F));
        ir_require(ir, is_inside, GUARD_OTHER_STACK);
    }
    Value place = ir_or(ir, ir_placed(ir, STACK, b7700_stack_number(l)),
                        ir_placed(ir, DISPLACEMENT, displacement));
    if (level < l->ll && !stays)
        place = ir_select(ir, is_inside, place,
                          ir_andi(ir, peek_word(l, ir_get(ir, DISPLAY(level + 1))), PLACE));
    return (LiftedTarget){couple_value(l, couple), frame, place};
}

/* The tags of both words have been guarded already. */
void b7700_check_link(Lift *l, Value last, Value word)
{
    Tag tag = known_tag(l, word);
    if (known_tag(l, last) == TAG_DESCRIPTOR)
        ir_decline_unless(l->ir, tag != TAG_REFERENCE && tag != TAG_PROGRAM);
    else if (tag == TAG_REFERENCE)
        ir_decline_unless(l->ir, is_stuffed(l, word) || !is_stuffed(l, last));
}

Value b7700_element_address(Lift *l, Value descriptor)
{
    Ir *ir = l->ir;
    Word known = known_kind(l, descriptor);
    Value index = ir_field(ir, descriptor, get(known, SIZE) > SIZE_DOUBLE ? WORD_INDEX : EXTENT);
    ir_decline_unless(ir, known & PRESENT);
    return ir_add(ir, ir_field(ir, descriptor, ADDRESS), known & INDEXED ? index : number(l, 0));
}

Value b7700_lift_indexing(Lift *l, Value descriptor, Lifted subscript, Value *address)
{
    Ir *ir = l->ir;
    unsigned size = get32(known_kind(l, descriptor), SIZE), per_word = 48 / character_bits(size);
    Value index = b7700_natural(l, subscript);
    ir_decline_unless(ir, !(known_kind(l, descriptor) & INDEXED));
    ir_require(ir, ir_lt(ir, index, ir_field(ir, descriptor, EXTENT)), GUARD_INDEX);
    if (known_kind(l, descriptor) & SEGMENTED) {
        ir_decline_unless(ir, size <= SIZE_DOUBLE && known_kind(l, descriptor) & PRESENT);
        Value at = ir_add(ir, ir_field(ir, descriptor, ADDRESS), ir_shri(ir, index, 8 - size % 2));
        Value row = load_word(l, at);
        ir_decline_unless(ir, (pin_descriptor(l, row) & (TAG_BITS | INDEXED)) ==
                                  TAGGED(TAG_DESCRIPTOR));
        descriptor = ir_or(ir, ir_with(ir, copy_of(l, row, at), SIZE, number(l, size)),
                           ir_andi(ir, descriptor, READ_ONLY));
        index = ir_andi(ir, index, 255 >> size % 2);
    }
    Value word = size <= SIZE_DOUBLE ? ir_shli(ir, index, size) : ir_divi(ir, index, per_word);
    ir_require(ir, ir_lei(ir, word, size <= SIZE_DOUBLE ? ADDRESS_MASK : ones(WORD_INDEX.width)),
               GUARD_INDEX);
    *address = ir_add(ir, ir_field(ir, descriptor, ADDRESS), word);
    if (size > SIZE_DOUBLE)
        word = ir_or(ir, word, ir_shli(ir, ir_remi(ir, index, per_word), WORD_INDEX.width));
    return ir_with(ir, ir_ori(ir, descriptor, INDEXED | COPY), EXTENT, word);
}

void b7700_value_call(Lift *l, Value last, Value word, Value address)
{
    for (unsigned links = 0; links <= DEEPEST_CHAIN && !ir_declined(l->ir); links++) {
        if (!links || known_tag(l, last) == TAG_DESCRIPTOR)
            b7700_guard_if_natural(l, word);
        Tag tag = b7700_pin_link(l, word);
        if (tag == TAG_SINGLE || tag == TAG_DOUBLE) {
            b7700_push_item(l, operand_at(l, last, word, address));
            return;
        }
        b7700_check_link(l, last, word);
        if (tag == TAG_STEP) {
            b7700_push(l, ir_field(l->ir, word, CURRENT));
            return;
        }
        if (tag == TAG_PROGRAM && !l->computed) {
            b7700_lift_call(l, word, last, VALUE_BIT);
            return;
        }
        if (tag == TAG_REFERENCE) {
            address = b7700_lift_reference_address(l, last = word);
        } else if (known_kind(l, word) & INDEXED) {
            address = b7700_element_address(l, last = word);
        } else {
            last = b7700_lift_indexing(l, word, b7700_pop(l), &address);
        }
        ir_decline_unless(l->ir, tag == TAG_REFERENCE || (is_word_descriptor(known_kind(l, word)) &&
                                                          known_kind(l, last) & PRESENT));
        word = load_word(l, address);
    }
    ir_decline(l->ir);
}

void b7700_lift_value(Lift *l, Op op, Word n)
{
    (void)op;
    Value address = couple_value(l, (unsigned)n);
    b7700_value_call(l, number(l, TAGGED(TAG_REFERENCE) | n), load_cell(l, address), address);
}

void b7700_lift_name(Lift *l, Op op, Word n)
{
    (void)op;
    b7700_push(l, number(l, TAGGED(TAG_REFERENCE) | n));
}

bool b7700_lift_find_end(Lift *l, Value reference, const Lifted *other, bool writing, End *end)
{
    for (unsigned links = 0; links <= DEEPEST_CHAIN && !ir_declined(l->ir); links++) {
        if (known_tag(l, reference) == TAG_REFERENCE) {
            end->address = b7700_lift_reference_address(l, reference);
        } else {
            Word known = pin_descriptor(l, reference);
            ir_decline_unless(l->ir, is_word_descriptor(known) && known & INDEXED);
            if (writing)
                ir_require_bits(l->ir, reference, READ_ONLY, 0, GUARD_READ_ONLY);
            end->address = b7700_element_address(l, reference);
        }
        end->last = reference;
        Value word = end->word = load_cell(l, end->address);
        if (known_tag(l, word) == TAG_SINGLE) {
            ir_require(l->ir, ir_lei(l->ir, word, INFORMATION), GUARD_TAG);
            return true;
        }
        Tag tag = b7700_pin_link(l, word);
        Word known = known_kind(l, word);
        if (tag % 2 == 0 || tag == TAG_CONTROL ||
            (!writing && tag == TAG_DESCRIPTOR && !(is_word_descriptor(known) && known & INDEXED)))
            return true;
        b7700_check_link(l, reference, word);
        if (tag == TAG_PROGRAM) {
            if (other)
                b7700_push_item(l, *other);
            l->next = with(l->next, KEY_PC, l->start);
            b7700_lift_call(l, word, reference, 0);
            return false;
        }
        reference = tag == TAG_DESCRIPTOR ? ir_ori(l->ir, word, COPY) : word;
    }
    ir_decline(l->ir);
    return false;
}

static Value stuffed(Lift *l, Value reference)
{
    if (is_stuffed(l, reference))
        return reference;
    return ir_ori(l->ir, b7700_lift_target(l, reference).place,
                  TAGGED(TAG_REFERENCE) | STUFFED | couple_index(couple_of(l, reference), l->ll));
}

void b7700_lift_stuff(Lift *l, Op op, Word n)
{
    (void)op, (void)n;
    Lifted reference = b7700_pop(l);
    ir_decline_unless(l->ir, reference.tag == TAG_REFERENCE);
    b7700_push(l, stuffed(l, reference.high));
}

void b7700_lift_evaluate(Lift *l, Op op, Word n)
{
    (void)op, (void)n;
    End end;
    if (!b7700_lift_find_end(l, b7700_pop(l).high, NULL, false, &end))
        return;
    if (known_tag(l, end.word) == TAG_DESCRIPTOR)
        b7700_push(l, copy_of(l, end.word, end.address));
    else
        b7700_push(l, known_tag(l, end.last) == TAG_REFERENCE ? stuffed(l, end.last) : end.last);
}
