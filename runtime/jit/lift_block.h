/* What lift.c and lift_movable.c share. */
#ifndef CORELIFT_RUNTIME_JIT_LIFT_BLOCK_H
#define CORELIFT_RUNTIME_JIT_LIFT_BLOCK_H

#include "runtime/jit/jit.h"

enum {
    MAX_VARIED = 4,
    MAX_WORDS = 4 * BLOCK_MAX_STEPS
};

/* A block that is being lifted. */
typedef struct Lifting {
    Engine *engine;
    const Site *site;
    uint64_t distance; /* The lifter is led to believe that the code has moved by so many words. */
    uint64_t shift;    /* See Seating. */
    bool is_fixed;     /* See lift_fix_in_place(). */
    uint64_t words[MAX_WORDS]; /* The addresses that were fetched as constants. */
    uint8_t uses[MAX_WORDS];   /* A WordUse for each. */
    unsigned word_count;
    uint64_t latest_word;   /* The last of those to be fetched, if there are any. */
    uint64_t volatile_word; /* See Site. */
    uint64_t code_word;     /* The first word that the latest operation fetched, or VM_NEVER. */
    uint64_t keys[BLOCK_MAX_STEPS];
    uint64_t highest_key;
    uint64_t starts[BLOCK_MAX_STEPS]; /* The cycle at which each operation begins, this time. */
    CountedOperation counted[BLOCK_MAX_STEPS];
    StoredCode stored[MOST_STORED_CODE]; /* These are noted only for an archive. */
    unsigned stored_count;
    bool has_called; /* Call stacks are being kept, and an operation so far concerns them. */
    const char *failures[SITE_MAX_VERSIONS]; /* Why each of the site's versions does not hold. */
    unsigned failure_count;
    const char *varied[MAX_VARIED]; /* The reasons of the guesses that it has given up. */
    unsigned varied_count;
    unsigned steps;
    bool falls_through; /* The latest operation is a branch that is known not to be taken. */
    bool ended;         /* The latest operation has said where it goes, which is as follows. */
    IrExit exit;
    Value selector;
    uint64_t target[2];
    unsigned repeats; /* How many of the latest operations go round a loop again. */
} Lifting;

/* A real key, with no tag, as the lifter is led to see it. */
uint64_t lift_pretended_key(const Lifting *lifting, uint64_t key);
/* Lifts at most so many operations. Returns NULL if the first is declined. The caller frees it. */
IrBlock *lift_block(Lifting *lifting, unsigned limit);
/* The same for a movable site. The block has only operations that hold wherever the code lies. */
IrBlock *lift_movable_block(Lifting *lifting, unsigned limit);

#endif
