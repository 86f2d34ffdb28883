/* Sign-and-magnitude integers of 128 bits, binary or of 32 decimal digits. */
#ifndef CORELIFT_FRONTEND_IBM7030_EXEC_INTEGER_H
#define CORELIFT_FRONTEND_IBM7030_EXEC_INTEGER_H

#include "frontend/ibm7030/word.h"

#define EVERY_DIGIT(digit) (UINT64_C(0x1111111111111111) * (digit))

typedef struct {
    Wide magnitude;
    bool negative;
    bool carry; /* out of the highest bit or digit */
} Integer;

static inline Wide every_wide_digit(unsigned digit)
{
    return (Wide)EVERY_DIGIT(digit) << 64 | EVERY_DIGIT(digit);
}

/* Six for each digit whose flag is set. `flags` has a digit's in the lowest bit of the next, and
 * the highest digit's is `top`. */
static inline Wide sixes(Wide flags, bool top)
{
    return ((flags & every_wide_digit(1)) >> 4 | (Wide)top << 124) * 6;
}

/* Adding six to each digit makes it carry at ten. Those that did not give the six back. */
static inline Wide add_magnitudes(Wide a, Wide b, bool decimal, bool *carry)
{
    a += decimal ? every_wide_digit(6) : 0;
    Wide sum = a + b;
    *carry = sum < a;
    return decimal ? sum - sixes(~(sum ^ a ^ b), !*carry) : sum;
}

/* `a` is not the less. A digit that borrowed took sixteen, and gives six back. */
static inline Wide subtract_magnitudes(Wide a, Wide b, bool decimal)
{
    return decimal ? a - b - sixes((a - b) ^ a ^ b, false) : a - b;
}

/* A zero sum has the sign of `a`. */
static inline Integer add_integers(Integer a, Integer b, bool decimal)
{
    if (a.negative == b.negative)
        a.magnitude = add_magnitudes(a.magnitude, b.magnitude, decimal, &a.carry);
    else if (a.magnitude >= b.magnitude)
        a.magnitude = subtract_magnitudes(a.magnitude, b.magnitude, decimal);
    else
        a = (Integer){subtract_magnitudes(b.magnitude, a.magnitude, decimal), b.negative, false};
    return a;
}

static inline int compare_integers(Integer a, Integer b)
{
    if (a.negative != b.negative)
        return !a.magnitude && !b.magnitude ? 0 : a.negative ? -1 : 1;
    int order = (a.magnitude > b.magnitude) - (a.magnitude < b.magnitude);
    return a.negative ? -order : order;
}

static inline Wide to_binary(Wide digits)
{
    Wide number = 0;
    for (unsigned at = (significant_bits(digits) + 3) / 4 * 4; at; at -= 4)
        number = 10 * number + (digits >> (at - 4) & 15);
    return number;
}

/* For a number below 10^32. */
static inline Wide to_decimal(Wide number)
{
    Wide digits = 0;
    unsigned at = 0;
    for (; number >> 64; number /= 10, at += 4)
        digits |= number % 10 << at;
    for (uint64_t rest = (uint64_t)number; rest; rest /= 10, at += 4)
        digits |= (Wide)(rest % 10) << at;
    return digits;
}

#endif
