/* What the operators that follow references share. */
#ifndef CORELIFT_FRONTEND_B7700_EXEC_REFERENCE_H
#define CORELIFT_FRONTEND_B7700_EXEC_REFERENCE_H

#include "frontend/b7700/exec/exec.h"

static inline uint64_t index_within(Exec *e, Word descriptor, Item subscript)
{
    uint64_t index = (uint64_t)integer_of(e, subscript);
    if (index >= get(descriptor, EXTENT))
        fault(e, INVALID_INDEX);
    return index;
}

/* An indexed copy; of a segmented array, which must be present, that of the row. */
Word b7700_index(Exec *e, Word descriptor, Item subscript);
/* Calls the procedure that a reference leads to. The operator then runs again, on what it returns
 * and on its other operand, if it has one. */
void b7700_enter_by_accident(Exec *e, Word pcw, Word reference, const Item *other);

/* Interrupts for an absent descriptor; the operator will run again. By figure III-2-9 it leaves
 * only its other operand on the stack, if it has one, and the handler returns the descriptor. */
_Noreturn void b7700_ask_for(Exec *e, Word descriptor, const Item *other);

static inline void ask_if_absent(Exec *e, Word descriptor, const Item *other)
{
    if (UNLIKELY(!(descriptor & PRESENT)))
        b7700_ask_for(e, descriptor, other);
}

static inline uint32_t reference_address(Exec *e, Word reference, Word p1)
{
    if (!(reference & STUFFED))
        return couple_address(e->cpu, get32(reference, COUPLE));
    return (stack_base(e, get32(reference, STACK), p1, reference) + get32(reference, DISPLACEMENT) +
            get32(reference, OFFSET)) &
           ADDRESS_MASK;
}

/* A plain IRW means nothing after a stuffed one, and neither kind nor a PCW after a descriptor. */
static inline void check_link(Exec *e, Word last, Word word)
{
    if (tag_of(last) == TAG_DESCRIPTOR)
        require(e, tag_of(word) != TAG_REFERENCE && tag_of(word) != TAG_PROGRAM);
    else if (tag_of(word) == TAG_REFERENCE)
        require(e, word & STUFFED || !(last & STUFFED));
}

/* The operand at an address. Through a descriptor, its size decides the precision. */
static inline Item operand_at(Exec *e, Word through, Word word, uint32_t address)
{
    bool wide =
        tag_of(through) == TAG_DESCRIPTOR ? get(through, SIZE) == SIZE_DOUBLE : is_double(word);
    word &= INFORMATION;
    return wide ? (Item){TAGGED(TAG_DOUBLE) | word, load(e, address + 1)} : (Item){word, 0};
}

typedef struct {
    Word last, word; /* the last reference, and what it names */
    uint32_t address;
} End;

/* Follows IRWs and indexed descriptors. False if it has entered a procedure instead. */
static inline bool find_end(Exec *e, Word reference, const Item *other, bool writing, End *end)
{
    for (uint32_t links = 0;; count_link(e, &links)) {
        if (tag_of(reference) == TAG_REFERENCE) {
            end->address = reference_address(e, reference, 0);
        } else {
            require(e, is_word_descriptor(reference) && reference & INDEXED);
            if (writing)
                require_writable(e, reference);
            if (other && !writing) /* An index operator could not start from this descriptor. */
                require_present(e, reference);
            ask_if_absent(e, reference, other);
            end->address = element_address(reference);
        }
        end->last = reference;
        Word word = end->word = load(e, end->address);
        if (!(word & PROTECTED) || tag_of(word) == TAG_CONTROL ||
            (!writing && tag_of(word) == TAG_DESCRIPTOR &&
             !(is_word_descriptor(word) && word & INDEXED)))
            return true;
        check_link(e, reference, word);
        if (tag_of(word) == TAG_PROGRAM) {
            b7700_enter_by_accident(e, word, reference, other);
            return false;
        }
        reference = tag_of(word) == TAG_DESCRIPTOR ? copy_of(word, end->address) : word;
    }
}

#endif
