/* Vector mode. An interrupt that it has held back is taken as it ends. */
#include "frontend/b7700/lift/lift.h"

#define POINTER(i)  REGISTER(pointer[i], 20)
#define STRIDE(i)   REGISTER(increment[i], 20)
#define LENGTH_LEFT REGISTER(length, 20)

static Value pop_pointer(Lift *l, Word forbidden)
{
    Value descriptor = b7700_pop(l).high;
    Word mask = TAG_BITS | PRESENT | INDEXED | SEGMENTED | READ_ONLY | mask_of(SIZE);
    Word known = ir_pin(l->ir, ir_andi(l->ir, descriptor, mask), GUARD_KIND_OF_DESCRIPTOR);
    ir_decline_unless(l->ir, tag_of(known) == TAG_DESCRIPTOR && get(known, SIZE) <= SIZE_DOUBLE &&
                                 !(known & forbidden));
    return descriptor;
}

void b7700_lift_vector(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Value pointers[3] = {[2] = pop_pointer(l, 0)};
    bool counted = ir_sample(ir, pointers[2]) & SEGMENTED;
    Value length = ir_andi(ir, counted ? b7700_natural(l, b7700_pop(l)) : number(l, ADDRESS_MASK),
                           ADDRESS_MASK);
    if (op == OP_VMOS)
        ir_require(ir, length, GUARD_EMPTY_VECTOR);
    pointers[0] = pop_pointer(l, SEGMENTED | READ_ONLY);
    pointers[1] = pop_pointer(l, SEGMENTED);
    if (ir_declined(ir))
        return;
    for (unsigned i = 2; i < 5; i++)
        ir_set(ir, STRIDE(i % 3), ir_andi(ir, b7700_natural(l, b7700_pop(l)), ADDRESS_MASK));
    for (unsigned i = 0; i < 3; i++)
        ir_set(ir, POINTER(i), ir_andi(ir, b7700_element_address(l, pointers[i]), ADDRESS_MASK));
    ir_set(ir, LENGTH_LEFT, length);
    for (unsigned i = 0; i < PAIRS; i++)
        ir_set(ir, PAIR(i), number(l, PAIR_OF_VECTOR));
    l->next = with(with(l->next, KEY_PC, whole_word(get32(l->next, KEY_PC))), KEY_MODE,
                   (op == OP_VMOS ? MODE_ONE_WORD : MODE_WORDS) | (counted ? MODE_COUNTED : 0));
}

void b7700_lift_end_of_word(Lift *l)
{
    Ir *ir = l->ir;
    l->condition = ir_andi(ir, ir_subi(ir, ir_get(ir, LENGTH_LEFT), 1), ADDRESS_MASK);
    ir_set(ir, LENGTH_LEFT, l->condition);
    b7700_require_no_interrupt(l, UINT64_MAX);
    l->taken = with(l->next, KEY_PC, l->start & ~7u);
    l->next = with(l->next, KEY_MODE, MODE_PRIMARY);
}

void b7700_lift_repeat(Lift *l, Op op, Word n)
{
    Ir *ir = l->ir;
    b7700_require_no_interrupt(l, UINT64_MAX);
    if (op == OP_VEBR) {
        l->condition = ir_nei(ir, ir_get(ir, LENGTH_LEFT), 0);
        ir_set(ir, LENGTH_LEFT,
               ir_andi(ir, ir_sub(ir, ir_get(ir, LENGTH_LEFT), l->condition), ADDRESS_MASK));
        l->taken = l->next;
        l->next = branch_key(l, n);
    }
    l->next = with(l->next, KEY_MODE, MODE_PRIMARY);
}

static Value load_unprotected(Lift *l, Value address)
{
    Value word = load_word(l, address);
    if (!ir_guard_if_true(l->ir, ir_lei(l->ir, word, INFORMATION), GUARD_TAG))
        ir_require_bits(l->ir, word, PROTECTED, 0, GUARD_PROTECTION);
    return word;
}

static void store_item(Lift *l, Value address, Lifted item, bool wide)
{
    load_unprotected(l, address);
    if (wide) {
        load_unprotected(l, ir_addi(l->ir, address, 1));
        store_word(l, ir_addi(l->ir, address, 1), retagged(l, item.low, TAG_DOUBLE));
    }
    store_word(l, address,
               wide ? retagged(l, item.high, TAG_DOUBLE) : b7700_to_single(l, item, true));
}

void b7700_lift_scalar(Lift *l, Op op, Word n)
{
    Value address = couple_value(l, (unsigned)n);
    if (op == OP_STOR) {
        Lifted item = pop_number(l);
        store_item(l, address, item, b7700_pin_tag(l, peek_word(l, address)) == TAG_DOUBLE);
        return;
    }
    Lifted item = {load_word(l, address), number(l, 0), TAG_SINGLE};
    b7700_guard_if_natural(l, item.high);
    item.tag = b7700_pin_tag(l, item.high);
    ir_decline_unless(l->ir, is_number(item));
    if (item.tag == TAG_DOUBLE)
        item.low = load_word(l, ir_addi(l->ir, address, 1));
    b7700_push_item(l, item);
}

void b7700_lift_element(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    unsigned code = b7700_ops[op].code, which = get32(code, ELEMENT_POINTER);
    Value address = ir_get(ir, POINTER(which));
    Tag tag = code & ELEMENT_DOUBLE ? TAG_DOUBLE : TAG_SINGLE;
    if (code & ELEMENT_STORE) {
        store_item(l, address, pop_number(l), tag == TAG_DOUBLE);
    } else {
        Value high = retagged(l, load_unprotected(l, address), tag);
        b7700_push_item(
            l, (Lifted){high, tag ? load_unprotected(l, ir_addi(ir, address, 1)) : high, tag});
    }
    if (code & ELEMENT_INCREMENT)
        ir_set(ir, POINTER(which),
               ir_andi(ir, ir_add(ir, address, ir_get(ir, STRIDE(which))), ADDRESS_MASK));
}
