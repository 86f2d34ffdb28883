/* Each machine's reference: what its operations, registers, words, interrupts and I/O mean.
 *
 * The words are in the machine's reference.txt, which is built into the program; entries.h gives
 * its layout. An operation's encoding and cycles are not written there. They come from opcodes.def,
 * through the machine's Reference. */
#ifndef CORELIFT_FRONTEND_REFERENCE_REFERENCE_H
#define CORELIFT_FRONTEND_REFERENCE_REFERENCE_H

#include "runtime/machine.h"

/* What the opcode table says of one operation. */
typedef struct {
    Buffer encoding, cycles;
    Buffer manual; /* if not empty, it takes the place of the section that the text gives */
    bool absent;   /* This model does not have the operation. */
} Facts;

/* A way of reading code: the bits to add to a key. */
typedef struct {
    const char *name;
    uint64_t key;
} Reading;

enum {
    MOST_READINGS = 2
};

typedef struct Reference {
    const char *text;
    const char *page; /* the machine's own, in docs/ */
    /* Machine.opcode_names may go on past opcode_count, with operations that are never a step. */
    unsigned further_opcodes;
    /* `opcode` is an index into Machine.opcode_names. */
    void (*facts)(const Machine *machine, unsigned opcode, Facts *facts);
    /* Optional: whether a name is one of the other ways to write an operation. */
    bool (*is_spelling)(unsigned opcode, const char *name);
    unsigned code_bits; /* of the shortest operation */
    uint64_t code_tag;  /* what a word of code has beside its operations */
    Reading readings[MOST_READINGS];
} Reference;

/* In frontend/machines.c. */
const Reference *machine_reference(const Machine *machine);

/* Adds the answer to a question to `out`. `words` ends with NULL, and holds names, or words in the
 * machine's radix, or a format's name and a word. With none, the answer lists the names. */
bool reference_explain(const Machine *machine, const char *const *words, Buffer *out, Error *error);
/* Adds the whole reference, in Markdown. */
bool reference_page(const Machine *machine, Buffer *out, Error *error);

#endif
