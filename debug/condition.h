/* The condition on a point: comparisons of registers, words and numbers, joined by `and` and `or`.
 */
#ifndef CORELIFT_DEBUG_CONDITION_H
#define CORELIFT_DEBUG_CONDITION_H

#include "runtime/vm.h"

enum {
    MOST_COMPARISONS = 4,
    LONGEST_TERM = 64
};

typedef enum {
    TERM_BITS,   /* a number in the machine's radix, which a word must match bit for bit */
    TERM_NUMBER, /* a decimal number or a constant, which is compared with what a word stands for */
    TERM_REGISTER,
    TERM_WORD,
    TERM_MOVING /* a word whose address is found afresh each time, from `text` */
} TermKind;

typedef struct {
    TermKind kind;
    unsigned index; /* of the register, or of the word's space */
    uint64_t address;
    long double value;
    char text[LONGEST_TERM];
} Term;

/* How two terms can stand. A relation is a set of these. */
enum {
    IS_LESS = 1,
    IS_EQUAL = 2,
    IS_GREATER = 4
};

typedef struct {
    Term left, right;
    unsigned relation;
    bool follows_or;
} Comparison;

/* With no comparisons, it always holds. */
typedef struct {
    unsigned count;
    Comparison comparisons[MOST_COMPARISONS];
    bool needs_stop; /* It can be judged only once the run has stopped. */
    char text[256];
} Condition;

#endif
