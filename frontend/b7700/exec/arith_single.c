/* The common single-precision operations, in 64 bits where that will do. */
#include "frontend/b7700/exec/arith.h"

enum {
    GUARD_DIGITS = 7
};

static int digits_of(uint64_t value)
{
    return (66 - __builtin_clzll(value)) / 3;
}

/* `value` is not 0, and has been rounded down if it is not exact. */
static inline Word finish(Word sign, uint64_t value, int exponent)
{
    int excess = digits_of(value) - 13;
    if (excess > 0)
        value = ((value >> (3 * excess - 1)) + 1) >> 1;
    else
        value <<= -3 * excess;
    exponent += excess;
    if (UNLIKELY(value == INTEGER_LIMIT || exponent > 63 || exponent < -63))
        return b7700_single((Number){value, exponent, sign != 0}, false, true);
    return sign | value | (Word)(exponent < 0 ? 64 - exponent : exponent) << 39;
}

static bool are_integers(Word b, Word a)
{
    return !((a | b) & mask_of(EXPONENT));
}

Word b7700_add(Word b, Word a)
{
    uint64_t x = get(b, MANTISSA), y = get(a, MANTISSA);
    if (are_integers(b, a)) {
        int64_t sum = (b & SIGN ? -(int64_t)x : (int64_t)x) + (a & SIGN ? -(int64_t)y : (int64_t)y);
        Word word = signed_integer(sum);
        return word & INTEGER_LIMIT ? finish(word & SIGN, word & ~SIGN, 0) : word;
    }
    if (!x || !y)
        return x   ? finish(b & SIGN, x, exponent_of(b))
               : y ? finish(a & SIGN, y, exponent_of(a))
                   : 0;
    int x_shift = 13 + GUARD_DIGITS - digits_of(x), y_shift = 13 + GUARD_DIGITS - digits_of(y);
    int x_exponent = exponent_of(b) - x_shift, y_exponent = exponent_of(a) - y_shift;
    x <<= 3 * x_shift;
    y <<= 3 * y_shift;
    bool swap = x_exponent < y_exponent || (x_exponent == y_exponent && x < y);
    uint64_t large = swap ? y : x, small = swap ? x : y;
    int exponent = swap ? y_exponent : x_exponent, gap = 2 * exponent - x_exponent - y_exponent;
    unsigned shift = gap < 21 ? 3 * (unsigned)gap : 63;
    uint64_t sum = (a ^ b) & SIGN ? large - (((small - 1) >> shift) + 1) : large + (small >> shift);
    return sum ? finish((swap ? a : b) & SIGN, sum, exponent) : 0;
}

Word b7700_multiply(Word b, Word a)
{
    Wide product = (Wide)get(b, MANTISSA) * get(a, MANTISSA);
    int exponent = exponent_of(b) + exponent_of(a);
    if (!product)
        return 0;
    if (product < INTEGER_LIMIT && are_integers(b, a))
        return ((a ^ b) & SIGN) | (uint64_t)product;
    bool wide = product >> 60 != 0;
    return finish((a ^ b) & SIGN, (uint64_t)(wide ? product >> 18 : product),
                  exponent + (wide ? 6 : 0));
}

Word b7700_divide(Word b, Word a)
{
    uint64_t x = get(b, MANTISSA), y = get(a, MANTISSA);
    if (!x || !y)
        return y ? 0 : FAULT | DIVIDE_BY_ZERO;
    int shift = 15 + digits_of(y) - digits_of(x);
    return finish((a ^ b) & SIGN, (uint64_t)(((Wide)x << 3 * shift) / y),
                  exponent_of(b) - exponent_of(a) - shift);
}
