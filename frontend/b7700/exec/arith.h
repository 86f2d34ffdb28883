/* Arithmetic. A result is the exact one rounded to 13 or 26 octal digits, ties away from zero. It
 * is an integer if both operands are and it fits, and otherwise normalised. */
#ifndef CORELIFT_FRONTEND_B7700_EXEC_ARITH_H
#define CORELIFT_FRONTEND_B7700_EXEC_ARITH_H

#include "frontend/b7700/opcodes.h"

/* In place of a result, or of its first word: this, with a Cause. */
#define FAULT BIT(62)

__extension__ typedef unsigned __int128 Wide;

typedef struct {
    Wide mantissa;
    int exponent; /* of 8; the mantissa is a whole number */
    bool negative;
} Number;

/* arith_single.c: on two singles. `b` is the second item of the stack, and so the left operand. */
Word b7700_add(Word b, Word a);
Word b7700_multiply(Word b, Word a);
Word b7700_divide(Word b, Word a);

/* arith.c: on any operands. */
Number b7700_number(Item item);
/* Rounds, or else truncates; `integer` keeps an exponent of 0 if it can. */
Word b7700_single(Number number, bool integer, bool rounded);
Item b7700_double(Number number, bool integer);
/* ADD to MULX */
Item b7700_operate(Op op, Item b, Item a);
/* 0, 1 or 2 as `b` is less than, equal to or greater than `a`. */
unsigned b7700_order(Item b, Item a);
/* To a whole number: floor(x + 1/2), or toward zero. False if that needs more than 26 digits. */
bool b7700_whole(Number *number, bool rounded);
Word b7700_integer(Item item, bool rounded);

static inline int exponent_of(Word word)
{
    return word & EXPONENT_SIGN ? -(int)get(word, EXPONENT) : (int)get(word, EXPONENT);
}

static inline Word signed_integer(int64_t value)
{
    return value < 0 ? SIGN | (Word)-value : (Word)value;
}

#endif
