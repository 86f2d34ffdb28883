/* Octal floating point, as pure functions that both engines call. In each, `b` is the first operand
 * and `a` the second, as the registers hold them. Flag bits are ignored. */
#ifndef CORELIFT_FRONTEND_B5000_EXEC_ARITH_H
#define CORELIFT_FRONTEND_B5000_EXEC_ARITH_H

#include "frontend/b5000/opcodes.h"

/* A result word, with the cell of the interrupt that it calls for, if any, above it. */
typedef uint64_t Outcome;
#define OUTCOME_FAULT ((Field){48, 6})

__extension__ typedef unsigned __int128 Wide;

Outcome b5000_add(Word b, Word a);
Outcome b5000_multiply(Word b, Word a);
Outcome b5000_divide(Word b, Word a);
Outcome b5000_integer_divide(Word b, Word a);
Outcome b5000_remainder(Word b, Word a);
/* The sign of b - a. */
int b5000_compare(Word b, Word a);
/* Rounds to an integer as an index is, or as a store does, which takes a negative half to zero. */
Outcome b5000_integer(Word word, bool for_store);

typedef struct {
    Outcome high;
    Word low;
} Double;

Double b5000_double(Op op, Double b, Double a);

static inline int exponent_of(Word word)
{
    int exponent = (int)get(word, EXPONENT);
    return word & EXPONENT_SIGN ? -exponent : exponent;
}

/* An exponent out of range is kept modulo 64, with its sign. */
static inline Outcome pack_number(Word sign, int exponent, uint64_t mantissa)
{
    if (!mantissa)
        return 0;
    unsigned size = (unsigned)(exponent < 0 ? -exponent : exponent);
    Outcome outcome = sign | (exponent < 0 ? EXPONENT_SIGN : 0) | placed(EXPONENT, size) | mantissa;
    if (UNLIKELY(size > 63))
        outcome |= placed(OUTCOME_FAULT, exponent < 0 ? EXPONENT_UNDERFLOW : EXPONENT_OVERFLOW);
    return outcome;
}

#endif
