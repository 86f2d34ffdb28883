/* Floating-point arithmetic (RM, "Floating-Point Arithmetic"), apart from registers and storage. */
#ifndef CORELIFT_FRONTEND_IBM7030_EXEC_REAL_H
#define CORELIFT_FRONTEND_IBM7030_EXEC_REAL_H

#include "frontend/ibm7030/word.h"

enum {
    EXPONENT_LIMIT = 1024, /* from this magnitude on, an exponent is flagged */
    EXPONENT_HIGH = 512,
    EXPONENT_LOW = 64
};

typedef struct {
    Wide fraction; /* of 96 bits */
    int exponent;
    bool negative;
} Real;

/* One operation: how it is to be done, and what it finds. */
typedef struct {
    bool normalize, noisy, single;
    bool propagated;     /* the result's exponent flag came from an operand */
    bool carried;        /* a sum lost its overflow bit */
    int direction;       /* the sign of a sum before it was cut short: -1, 0 or 1 */
    unsigned left_zeros; /* of a division */
    uint64_t indicators;
} Working;

static inline bool is_flagged(int exponent)
{
    return exponent >= EXPONENT_LIMIT || exponent <= -EXPONENT_LIMIT;
}

static inline Real real_of(uint64_t word)
{
    int magnitude = (int)get(word, REAL_MAGNITUDE);
    return (Real){(Wide)get(word, REAL_FRACTION) << 48,
                  get(word, REAL_EXPONENT_SIGN) ? -magnitude : magnitude, get(word, REAL_SIGN)};
}

static inline uint64_t real_word(Real real)
{
    return placed(REAL_MAGNITUDE, (uint64_t)(real.exponent < 0 ? -real.exponent : real.exponent)) |
           placed(REAL_EXPONENT_SIGN, real.exponent < 0) |
           placed(REAL_FRACTION, (uint64_t)(real.fraction >> 48)) |
           placed(REAL_SIGN, real.negative);
}

/* What a load or a store does to a number. */
Real ibm7030_move(Working *w, Real a);
Real ibm7030_round(Working *w, Real a);
Real ibm7030_low_order(Working *w, Real a);
Real ibm7030_root(Working *w, Real a);
/* In each of these, `a` is the operand that prevails in a tie. */
Real ibm7030_add(Working *w, Real a, Real b);
int ibm7030_compare(Working *w, Real a, Real b);
Real ibm7030_multiply(Working *w, Real a, Real b);
Real ibm7030_add_exponent(Working *w, Real a, int exponent);
Real ibm7030_multiply_add(Working *w, Real sum, Real a, Real b);
/* The divisor's fraction is not zero. The quotient has 49 bits. */
Real ibm7030_divide(Working *w, Real dividend, Real divisor, Real *remainder);

/* The whole part of the square root of a number of 96 bits. */
uint64_t ibm7030_square_root(Wide number);

#endif
