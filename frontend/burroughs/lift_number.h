/* Lifts the arithmetic that the B5500 and the B7700 share. Their operands have one
 * format, and they multiply, divide and compare alike. They differ in how they finish a sum and in
 * how they round to an integer, so each does that in its own lift/arith.c.
 *
 *      46         45        44....39   38......0
 *    [sign] [exponent sign] [exponent] [mantissa]   = mantissa x 8^exponent
 *
 * Nothing here branches: either sign, zeros, unnormalised values and integers among reals all take
 * the same path. Its choices are made by ir_steady_select(), so that a hot loop keeps only the
 * cases that it meets. A function that returns a bool has guarded against a rare case, and returns
 * false if the sample is that case. The caller then uses the interpreter's function.
 *
 * A `power` is an exponent counted in bits and made positive: 3 x exponent + INTEGER_POWER.
 * Of a `sign`, only bit 46 counts. */
#ifndef CORELIFT_FRONTEND_BURROUGHS_LIFT_NUMBER_H
#define CORELIFT_FRONTEND_BURROUGHS_LIFT_NUMBER_H

#include "frontend/field.h"

enum {
    INTEGER_POWER = 3 * 63 + 2,
    SUM_GUARD_BITS = 21,
    LONGEST_SHIFT = 63,
    BURROUGHS_TABLE_COUNT = 7
};

/* For Machine.tables. */
extern const IrTable burroughs_tables[BURROUGHS_TABLE_COUNT];

/* ---- Parts of a number ---- */

/* The sign and the power of a zero mean nothing. */
typedef struct {
    Value sign, mantissa, power;
    bool is_normalised; /* It is known to have a first digit, unless it is zero. */
} NumberParts;

/* The power is whole and in range. The block remembers the parts, so unpacking the word again costs
 * nothing, and the word itself is made only if it is stored or its bits are used. */
Value burroughs_pack(Ir *ir, NumberParts x);
/* For a word that the caller has packed. */
void burroughs_remember(Ir *ir, Value word, NumberParts x);
NumberParts burroughs_unpack(Ir *ir, Value word);
/* Moves the mantissa left by `*room` bits. The power is then signed, and that of a zero is below
 * all others. */
NumberParts burroughs_normalised(Ir *ir, NumberParts x, Value *room);
/* The word with its sign changed. */
Value burroughs_negated(Ir *ir, Value word);
Value burroughs_power(Ir *ir, Value word);
/* How many bits, in whole digits, a mantissa can move left. For zero, more than any two powers
 * differ by. */
Value burroughs_room(Ir *ir, Value mantissa);
/* The exponent and its sign, in place, for a power that is in range. */
Value burroughs_scale(Ir *ir, Value power);
/* Gives how many bits of the mantissa lie after the point, or 63 if there are more. It returns
 * false for a positive exponent. */
bool burroughs_fraction_bits(Ir *ir, Value word, Value *bits);

/* How many bits of a word lie to the right of one of its eight characters. */
Value burroughs_bits_after_character(Ir *ir, Value index);

/* ---- Integers ---- */

/* 1 if both words are bare mantissas, which the host can add and compare as they are. */
Value burroughs_are_natural(Ir *ir, Value b, Value a);
/* 1 if both exponents are zero. */
Value burroughs_are_integers(Ir *ir, Value b, Value a);
/* The exponents are known to be zero. Each is false if the result does not fit. */
bool burroughs_add_integers(Ir *ir, Value b, Value a, Value *result);
bool burroughs_multiply_integers(Ir *ir, Value b, Value a, Value *result);

/* ---- Any numbers ---- */

/* Replaces two numbers by unsigned values that compare as they do. If neither has a bit of
 * `exponent` in the sample, it guards that, and takes a shorter way. */
void burroughs_rank_pair(Ir *ir, Field exponent, Value *b, Value *a);
bool burroughs_multiply(Ir *ir, Value b, Value a, Value *result);
bool burroughs_divide(Ir *ir, Value b, Value a, Value *result);

/* Gives something that is not 0 if the two signs differ. */
Value burroughs_are_unlike(Ir *ir, Value first, Value second);

static inline Value burroughs_negate_if(Ir *ir, Value condition, Value value)
{
    return ir_steady_select(ir, condition, ir_negate(ir, value), value);
}

/* Cuts the count of a shift to the longest that the host makes. */
static inline Value burroughs_within_word(Ir *ir, Value count)
{
    return ir_steady_select(ir, ir_lei(ir, count, LONGEST_SHIFT), count,
                            ir_const(ir, LONGEST_SHIFT));
}

/* ---- Sums ---- */

/* Gives `x` if the condition is not 0, and else `y`. */
NumberParts burroughs_either(Ir *ir, Value condition, NumberParts x, NumberParts y);

/* `size` is the magnitude, rounded down, with SUM_GUARD_BITS below the place of `power`. */
typedef struct {
    Value sign, size, power;
} RealSum;

/* Shifts the operand with the larger exponent left until it is normalised or the exponents meet,
 * then shifts the other right, and adds. A zero takes the exponent of the other operand. */
RealSum burroughs_aligned_sum(Ir *ir, Value b, Value a);
/* For a sum that moves by one digit at most, as the B5500's does: how far its size must move right
 * to leave the mantissa and one more bit. */
Value burroughs_sum_shift(Ir *ir, Value size);
/* Gives the rounded sum. It is normalised, unless `is_integer` is 1 and it fits with an exponent of
 * zero. */
bool burroughs_normalised_sum(Ir *ir, Value b, Value a, Value is_integer, Value *result);

/* ---- Double precision ---- */

/* A number in parts of 39 bits, the highest first. A double's mantissa has two. */
typedef struct {
    Value first, second, third;
} Limbs;

/* The product of two doubles' mantissas, less the last of its four limbs. */
Limbs burroughs_double_product(Ir *ir, Limbs x, Limbs y);

/* A normalised mantissa, and what its power is if those of the operands are equal. */
typedef struct {
    Value first, second, power;
} DoubleQuotient;

/* The divisor is normalised. So is the dividend, or else it is zero. The quotient is truncated
 * unless `rounds` is set. Returns false for a rare one that is very nearly exact. */
bool burroughs_double_quotient(Ir *ir, Limbs x, Limbs y, bool rounds, DoubleQuotient *result);

/* ---- Making a result ---- */

/* Returns false if the exponent would overflow or underflow. */
bool burroughs_in_range(Ir *ir, Value power);
/* The mantissa that is given has one more bit, by which it is rounded. False if the power is out of
 * range, or if the mantissa is all sevens, which the two machines treat differently. */
bool burroughs_rounded(Ir *ir, NumberParts x, Value *result);

#endif
