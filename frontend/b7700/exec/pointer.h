/* What the string and edit operators share: pointers, and how an operator stops part-way.
 *
 * At a protected word it puts its pointers and count back on the stack, moved on past what it has
 * done, and the interrupt's RCW names the operator again. */
#ifndef CORELIFT_FRONTEND_B7700_EXEC_POINTER_H
#define CORELIFT_FRONTEND_B7700_EXEC_POINTER_H

#include "frontend/b7700/exec/exec.h"

typedef struct {
    Item item;     /* a descriptor; or an operand, which is the string itself */
    uint32_t base; /* of an operand: where it lay in the stack */
    uint32_t word;
    unsigned character, size, bits;
} Pointer;

typedef struct {
    Exec *e;
    Pointer source, destination;
    bool has_source, has_destination;
    int64_t count;
    bool has_count;
    bool has_other, other_is_under; /* a delimiter or table; whether it goes below the count */
    Word other;
    bool by_words;
} Strings;

enum {
    UNCOUNTED = ADDRESS_MASK
};

/* Pops the count, which some operators may lack. */
void strings_pop_count(Strings *s, bool optional);
/* Pops the source and destination that it has, and gives both one size unless `mixed`. */
void strings_pop_pointers(Strings *s, bool mixed);
/* Leaves the pointers in the processor's registers, and if `updating` on the stack too. */
void strings_finish(Strings *s, bool updating);
/* Interrupts unless the word under the pointer may be used. */
void strings_check(Strings *s, const Pointer *pointer);
/* How many characters can be dealt with at once: those of the count that are left in the words
 * under both pointers. If that is one word, each character may depend on the last. */
unsigned strings_run_length(const Strings *s);
/* So many characters from a pointer, the first highest. They must lie in one word. */
Word strings_look_at_run(Strings *s, const Pointer *pointer, unsigned length);
/* Writes such characters at the destination, and moves past them. */
void strings_put_run(Strings *s, Word characters, unsigned length);
void pointer_skip(Pointer *pointer, int64_t characters);

static inline unsigned strings_look(Strings *s, const Pointer *pointer)
{
    return (unsigned)strings_look_at_run(s, pointer, 1);
}

static inline void strings_put(Strings *s, unsigned character)
{
    strings_put_run(s, character, 1);
}

/* The zone of an unsigned digit, and of a negative one. */
static inline unsigned digit_zone(const Pointer *pointer)
{
    return pointer->bits < 8 ? 0 : pointer->size == SIZE_ASCII ? 0x30 : 0xF0;
}

static inline unsigned minus_zone(const Pointer *pointer)
{
    return pointer->bits == 6 ? 0x20 : pointer->size == SIZE_ASCII ? 0xF0 : 0xD0;
}

#endif
