/* Storing, loading and indexing. */
#include "frontend/b7700/lift/reference.h"

static Value pop_pair(Lift *l, Lifted *other)
{
    Lifted a = b7700_pop(l), b = b7700_pop(l);
    *other = is_number(a) ? a : b;
    return is_number(a) ? b.high : a.high;
}

void b7700_lift_store(Lift *l, Op op, Word n)
{
    (void)n;
    Lifted item;
    End end;
    if (!b7700_lift_find_end(l, pop_pair(l, &item), &item, true, &end))
        return;
    Tag old = known_tag(l, end.word);
    ir_decline_unless(l->ir, old % 2 == 0);
    bool wide = known_tag(l, end.last) == TAG_DESCRIPTOR
                    ? get(known_kind(l, end.last), SIZE) == SIZE_DOUBLE
                    : (old <= TAG_DOUBLE ? old : item.tag) == TAG_DOUBLE;
    if (wide && is_number(item)) {
        Value second = ir_addi(l->ir, end.address, 1);
        ir_require_bits(l->ir, load_word(l, second), PROTECTED, 0, GUARD_PROTECTION);
        store_word(l, second, retagged(l, item.low, TAG_DOUBLE));
        store_word(l, end.address, retagged(l, item.high, TAG_DOUBLE));
    } else {
        store_word(l, end.address, b7700_to_single(l, item, true));
    }
    if (op == OP_STON)
        b7700_push_item(l, item);
}

static Value direct_address(Lift *l, Value reference)
{
    if (known_tag(l, reference) == TAG_REFERENCE)
        return b7700_lift_reference_address(l, reference);
    ir_decline_unless(l->ir, (pin_descriptor(l, reference) & (TAG_BITS | INDEXED)) ==
                                 (TAGGED(TAG_DESCRIPTOR) | INDEXED));
    return b7700_element_address(l, reference);
}

void b7700_lift_overwrite(Lift *l, Op op, Word n)
{
    (void)n;
    Lifted item;
    Value reference = pop_pair(l, &item), address = direct_address(l, reference);
    if (known_tag(l, reference) == TAG_DESCRIPTOR)
        ir_require_bits(l->ir, reference, READ_ONLY, 0, GUARD_READ_ONLY);
    Lifted kept = item;
    if (op == OP_RDLK) {
        kept = (Lifted){load_word(l, address), number(l, 0), TAG_SINGLE};
        kept.tag = b7700_pin_tag(l, kept.high);
    } else if (item.tag == TAG_DOUBLE) {
        store_word(l, ir_addi(l->ir, address, 1), item.low);
    }
    store_word(l, address, item.high);
    if (op != OP_OVRD)
        b7700_push_item(l, kept);
}

void b7700_lift_load(Lift *l, Op op, Word n)
{
    (void)n;
    Lifted reference = b7700_pop(l);
    bool plain = op == OP_LODT && reference.tag != TAG_REFERENCE && reference.tag != TAG_DESCRIPTOR;
    Value address =
        plain ? ir_field(l->ir, reference.high, ADDRESS) : direct_address(l, reference.high);
    Value word = load_cell(l, address);
    Tag tag = tag_or_descriptor(l, word);
    if (tag == TAG_DESCRIPTOR && op == OP_LOAD)
        b7700_push(l, copy_of(l, word, address));
    else if (tag == TAG_SINGLE || tag == TAG_DOUBLE)
        b7700_push_item(
            l, operand_at(l, op == OP_LOAD ? reference.high : number(l, 0), word, address));
    else
        b7700_push(l, word);
}

void b7700_lift_index(Lift *l, Op op, Word n)
{
    (void)n;
    Lifted subscript;
    Value descriptor = pop_pair(l, &subscript), address;
    End end;
    if (known_tag(l, descriptor) == TAG_REFERENCE) {
        if (!b7700_lift_find_end(l, descriptor, &subscript, false, &end))
            return;
        descriptor = copy_of(l, end.word, end.address);
    }
    ir_decline_unless(l->ir, tag_of(pin_descriptor(l, descriptor)) == TAG_DESCRIPTOR);
    descriptor = b7700_lift_indexing(l, descriptor, subscript, &address);
    if (op == OP_INDX) {
        b7700_push(l, descriptor);
        return;
    }
    ir_decline_unless(l->ir, known_kind(l, descriptor) & PRESENT);
    Value word = load_word(l, address);
    b7700_guard_if_natural(l, word);
    Tag tag = tag_or_descriptor(l, word);
    if (op == OP_NXLV && (tag == TAG_SINGLE || tag == TAG_DOUBLE))
        b7700_push_item(l, operand_at(l, descriptor, word, address));
    else if (op == OP_NXLN && tag == TAG_DESCRIPTOR && !(known_kind(l, word) & INDEXED))
        b7700_push(l, copy_of(l, word, address));
    else
        ir_decline(l->ir);
}

void b7700_lift_step(Lift *l, Op op, Word n)
{
    (void)op;
    Ir *ir = l->ir;
    End end;
    if (!b7700_lift_find_end(l, b7700_pop(l).high, NULL, true, &end))
        return;
    ir_decline_unless(ir, known_tag(l, end.word) == TAG_STEP);
    Value current = ir_add(ir, ir_field(ir, end.word, CURRENT), ir_field(ir, end.word, INCREMENT));
    store_word(l, end.address, ir_with(ir, end.word, CURRENT, current));
    if (ir_expect(ir, ir_gt(ir, current, ir_field(ir, end.word, FINAL)), GUARD_LAST_STEP))
        l->next = branch_key(l, n);
    else
        b7700_push(l, number(l, 1));
}
