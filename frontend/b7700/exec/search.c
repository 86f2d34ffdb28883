/* Linked list lookup, masked search and occurs index. */
#include "frontend/b7700/exec/reference.h"

static int64_t linked_list(Exec *e, Word descriptor, int64_t index, Word argument)
{
    int64_t before = index;
    for (uint32_t links = 0;; count_link(e, &links)) {
        if ((uint64_t)index >= get(descriptor, EXTENT))
            fault(e, INVALID_INDEX);
        Word word = load(e, get32(descriptor, ADDRESS) + (uint32_t)index);
        if (get(word, FIELD(47, 28)) >= argument)
            return before;
        before = index;
        if (!(index = (int64_t)get(word, ADDRESS)))
            return -1;
    }
}

void b7700_exec_search(Exec *e, Op op, Word n)
{
    (void)n;
    int64_t index = op == OP_LLLU ? integer_of(e, pop(e)) : 0;
    Word descriptor = pop(e).high;
    require(e, is_word_descriptor(descriptor) && (op == OP_SRCH || !(descriptor & INDEXED)));
    if (op == OP_SRCH)
        ask_if_absent(e, descriptor, NULL);
    require_present(e, descriptor);
    if (op == OP_LLLU) {
        Word argument = signed_integer(integer_of(e, pop(e))) & ones(28);
        push(e, signed_integer(linked_list(e, descriptor, index, argument)));
        return;
    }
    Word mask = pop(e).high, argument = pop(e).high;
    index = (int64_t)get(descriptor, EXTENT) - !(descriptor & INDEXED);
    while (index >= 0 && (load(e, get32(descriptor, ADDRESS) + (uint32_t)index) & mask) != argument)
        index--;
    push(e, signed_integer(index));
}

void b7700_exec_occurs(Exec *e, Op op, Word n)
{
    (void)op, (void)n;
    Word word = pop_operand(e).high & INFORMATION;
    int64_t index = integer_of(e, pop(e));
    if (!word || index <= 0 || (Word)index > get(word, FIELD(31, 16)))
        fault(e, INVALID_INDEX);
    push(e, get(word, FIELD(47, 16)) * (Word)(index - 1) + get(word, FIELD(15, 16)));
}
