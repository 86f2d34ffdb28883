/* Generated programs: a short loop of any instructions, over data that suits them more often than
 * not. The loop reloads its index registers, so that it keeps within its data. */
#ifndef CORELIFT_FRONTEND_IBM7030_GENERATE_GENERATE_H
#define CORELIFT_FRONTEND_IBM7030_GENERATE_GENERATE_H

#include "frontend/habits.h"
#include "frontend/ibm7030/opcodes.h"
#include "frontend/ibm7030/state.h"

enum {
    TABLE = 32,
    HANDLER = 80, /* its second word returns */
    TIMER_HANDLER = 84,
    INTERVAL = 88, /* what that handler sets the timer to */
    CODE = 96,
    IMAGE_WORDS = 16,
    FIRST_FRAME = 116, /* of those other than CODE */
    FIRST_IMAGE = 140,
    OVERLAY_LOOP = 200,
    REALS = 256,
    INTEGERS = 320,
    INDEX_WORDS = 384,
    CONTROL_WORDS = 400,
    FIRST_INDICES = 408,
    OUTPUT = 448,
    AREA = 32, /* words at the start of each, which instructions name */
    WORDS = 1024,
    INDICES = 4, /* X1 to X4 are used most */
    LINK = 12,   /* leads from an overlay back to its caller */
    PASSES_LEFT = 13,
    COUNTER = 15, /* keeps the loop from being idle */
    LONGEST = 14
};

typedef enum {
    FAMILY_ANY,
    FAMILY_INDEX,
    FAMILY_FIELD,
    FAMILY_FLOAT,
    FAMILIES
} Family;

typedef struct {
    Vm *vm;
    Random *random;
    uint32_t at, end;     /* half-word addresses */
    unsigned wildness;    /* one choice in so many is careless */
    bool has_short_reals; /* as whole numbers are; it is then fond of the cumulative multiply */
    Habits habits;
} Writer;

/* generate.c */
void ibm7030_write_instruction(Writer *w, Op op);
/* Writes the body of the loop at CODE, without the branch that closes it. */
void ibm7030_write_body(Writer *w);

/* system.c */
void ibm7030_write_system_call(Writer *w);
/* These two follow the writing of the registers, some of which they change. */
/* Sets the keys and switches of the console and the printer, and has a report wait. */
void ibm7030_set_panels(Writer *w);
void ibm7030_write_overlays(Writer *w);
void ibm7030_write_system(Writer *w);

static inline uint32_t below(const Writer *w, uint64_t bound)
{
    return (uint32_t)random_below(w->random, bound);
}

static inline bool one_in(const Writer *w, unsigned n)
{
    return random_one_in(w->random, n);
}

static inline void put(Writer *w, uint64_t half)
{
    uint64_t *word = &w->vm->memory[w->at / 2];
    *word = with(*word, BITS(w->at % 2 * 32, 32), half);
    w->at++;
}

static inline uint64_t code_of(Op op, Field field)
{
    return placed(field, ibm7030_operations[op].code);
}

static inline uint64_t branch_to(Op op, uint32_t target)
{
    return placed(HALF(0, 19), target) | code_of(op, BRANCH_OP);
}

#endif
