/* Storing, loading and indexing. */
#include "frontend/b7700/exec/reference.h"

/* The reference and the other operand may come in either order. */
static inline Word pop_pair(Exec *e, Item *other)
{
    Item a = pop(e), b = pop(e);
    *other = is_operand(a.high) ? a : b;
    return is_operand(a.high) ? b.high : a.high;
}

void b7700_exec_store(Exec *e, Op op, Word n)
{
    (void)n;
    Item item, stored;
    End end;
    Word reference = pop_pair(e, &item);
    if (!find_end(e, reference, &item, true, &end))
        return;
    if (end.word & PROTECTED)
        b7700_trap(e, MEMORY_PROTECT, 0, reference);
    bool wide = tag_of(end.last) == TAG_DESCRIPTOR
                    ? get(end.last, SIZE) == SIZE_DOUBLE
                    : is_double(is_operand(end.word) ? end.word : item.high);
    stored = item;
    if (wide && is_operand(item.high)) {
        if (load(e, end.address + 1) & PROTECTED)
            b7700_trap(e, MEMORY_PROTECT, 0, reference);
        stored.high |= TAGGED(TAG_DOUBLE);
        store(e, end.address + 1, TAGGED(TAG_DOUBLE) | item.low);
    } else if (is_double(item.high)) {
        stored.high = unless_fault(e, b7700_single(b7700_number(item), false, true));
    }
    store(e, end.address, stored.high);
    if (op == OP_STON)
        push_item(e, item);
}

static uint32_t direct_address(Exec *e, Word reference, const Item *other)
{
    if (tag_of(reference) == TAG_REFERENCE)
        return reference_address(e, reference, 0);
    require(e, tag_of(reference) == TAG_DESCRIPTOR && reference & INDEXED);
    ask_if_absent(e, reference, other);
    return element_address(reference);
}

void b7700_exec_overwrite(Exec *e, Op op, Word n)
{
    (void)n;
    Item item;
    Word reference = pop_pair(e, &item);
    if (tag_of(reference) == TAG_DESCRIPTOR)
        require_writable(e, reference);
    uint32_t address = direct_address(e, reference, &item);
    Word old = op == OP_RDLK ? load(e, address) : 0;
    if (is_double(item.high) && op != OP_RDLK)
        store(e, address + 1, item.low);
    store(e, address, item.high);
    if (op != OP_OVRD)
        push_item(e, op == OP_RDLK ? (Item){old, 0} : item);
}

void b7700_exec_load(Exec *e, Op op, Word n)
{
    (void)n;
    Word reference = pop(e).high;
    bool plain =
        op == OP_LODT && tag_of(reference) != TAG_REFERENCE && tag_of(reference) != TAG_DESCRIPTOR;
    uint32_t address = plain ? get32(reference, ADDRESS) : direct_address(e, reference, NULL);
    Word word = load(e, address);
    if (op == OP_LODT)
        push_item(e, (Item){word, is_double(word) ? load(e, address + 1) : 0});
    else if (is_operand(word))
        push_item(e, operand_at(e, reference, word, address));
    else
        push(e, tag_of(word) == TAG_DESCRIPTOR ? copy_of(word, address) : word);
}

void b7700_exec_index(Exec *e, Op op, Word n)
{
    (void)n;
    Item subscript;
    Word descriptor = pop_pair(e, &subscript);
    if (tag_of(descriptor) == TAG_REFERENCE) {
        End end;
        if (!find_end(e, descriptor, &subscript, false, &end))
            return;
        descriptor = copy_of(end.word, end.address);
    }
    require(e, tag_of(descriptor) == TAG_DESCRIPTOR);
    bool is_needed = descriptor & SEGMENTED || (op != OP_INDX && e->state->switches.presence_chart);
    if (!(descriptor & (PRESENT | INDEXED)) && is_needed) {
        index_within(e, descriptor, subscript);
        b7700_ask_for(e, descriptor, &subscript);
    }
    descriptor = b7700_index(e, descriptor, subscript);
    if (op == OP_INDX) {
        push(e, descriptor);
        return;
    }
    require_present(e, descriptor); /* It may be a row, which is not what the operator was given. */
    uint32_t address = element_address(descriptor);
    Word word = load(e, address);
    require(e,
            op == OP_NXLV ? is_operand(word) : tag_of(word) == TAG_DESCRIPTOR && !(word & INDEXED));
    push_item(e, op == OP_NXLV ? operand_at(e, descriptor, word, address)
                               : (Item){copy_of(word, address), 0});
}
