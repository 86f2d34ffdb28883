#include "frontend/ibm7030/exec/real.h"

#include <math.h>

#define LOW_HALF ((Wide)ones(48))

static unsigned leading_zeros(Wide fraction)
{
    return 96 - significant_bits(fraction);
}

static Real shifted_left(Real a, unsigned count, bool noisy)
{
    a.fraction = a.fraction << count | (noisy ? wide_ones(count) : 0);
    a.exponent -= (int)count;
    return a;
}

static Real normalized(const Working *w, Real a)
{
    if (!w->normalize || w->propagated || !a.fraction || a.fraction >> 95)
        return a;
    return shifted_left(a, leading_zeros(a.fraction), w->noisy);
}

/* In noisy mode, a single fraction has ones to its right. */
static Real extended(const Working *w, Real a)
{
    a.fraction |= w->noisy && w->single ? LOW_HALF : 0;
    return a;
}

/* Deals with a sum's overflow bit, or else normalizes it. */
static Real adjusted(Working *w, Real a)
{
    if (!(a.fraction >> 96))
        return normalized(w, a);
    if (w->normalize && !w->propagated)
        return (Real){a.fraction >> 1, a.exponent + 1, a.negative};
    w->carried = true;
    w->indicators |= w->normalize ? 0 : BIT(IND_LC);
    a.fraction &= wide_ones(96);
    return a;
}

Real ibm7030_move(Working *w, Real a)
{
    w->propagated = is_flagged(a.exponent);
    return normalized(w, a.fraction ? extended(w, a) : a);
}

Real ibm7030_round(Working *w, Real a)
{
    w->propagated = is_flagged(a.exponent);
    w->noisy = false;
    a.fraction = (a.fraction + ((Wide)1 << 47)) & ~LOW_HALF;
    return adjusted(w, a);
}

Real ibm7030_low_order(Working *w, Real a)
{
    w->propagated = is_flagged(a.exponent);
    w->single = true;
    a.fraction = (a.fraction & LOW_HALF) << 48;
    a.exponent -= w->propagated ? 0 : 48;
    return normalized(w, a.fraction ? extended(w, a) : a);
}

uint64_t ibm7030_square_root(Wide number)
{
    double near = (double)(int64_t)(number >> 48) * 0x1p48 + (double)(int64_t)(number & LOW_HALF);
    uint64_t root = (uint64_t)(int64_t)sqrt(near); /* within one of it */
    root -= (Wide)root * root > number;
    return root + ((Wide)(root + 1) * (root + 1) <= number);
}

Real ibm7030_root(Working *w, Real a)
{
    int odd = a.exponent % 2 != 0;
    w->propagated = is_flagged(a.exponent);
    w->noisy = false;
    a.fraction = (Wide)ibm7030_square_root(a.fraction >> odd) << 48;
    a.exponent = w->propagated ? a.exponent : (a.exponent + odd) / 2;
    return normalized(w, a);
}

/* The sum to 96 bits and an overflow bit. A zero has the sign of `high`, which has the larger
 * exponent. */
static Real aligned_sum(Working *w, Real high, Real low)
{
    int distance = is_flagged(low.exponent) && low.exponent < 0 ? 96 : high.exponent - low.exponent;
    Wide addend = distance < 96 ? low.fraction >> distance : 0;
    w->indicators |= distance > 48 ? BIT(IND_PSH) : 0;
    high = extended(w, high);
    if (high.negative == low.negative)
        high.fraction += addend;
    else if (high.fraction >= addend)
        high.fraction -= addend;
    else
        high = (Real){addend - high.fraction, high.exponent, low.negative};
    w->direction = !high.fraction ? 0 : high.negative ? -1 : 1;
    return high;
}

static Real add_in_range(Working *w, Real a, Real b)
{
    Real high = b.exponent > a.exponent ? b : a;
    Real sum = aligned_sum(w, high, b.exponent > a.exponent ? a : b);
    if (w->single ? sum.fraction >> 48 : sum.fraction)
        return adjusted(w, sum);
    w->indicators |= a.fraction || b.fraction ? BIT(IND_LS) : 0;
    return (Real){0, sum.exponent, high.negative};
}

Real ibm7030_add(Working *w, Real a, Real b)
{
    Real high = b.exponent > a.exponent ? b : a;
    w->propagated = is_flagged(high.exponent);
    if (!w->propagated)
        return add_in_range(w, a, b);
    w->direction = high.negative ? -1 : 1;
    return high;
}

static int range_of(int exponent)
{
    return is_flagged(exponent) ? (exponent > 0 ? 1 : -1) : 0;
}

int ibm7030_compare(Working *w, Real a, Real b)
{
    int sign = a.negative ? -1 : 1, ranges = range_of(a.exponent) - range_of(b.exponent);
    b.negative = !b.negative;
    Real high = b.exponent > a.exponent ? b : a, low = b.exponent > a.exponent ? a : b;
    if (!is_flagged(high.exponent))
        aligned_sum(w, high, low);
    if (is_flagged(a.exponent) || is_flagged(b.exponent))
        return a.negative == b.negative ? sign : sign * ranges;
    return high.exponent - low.exponent <= 48 ? w->direction : high.negative ? -1 : 1;
}

Real ibm7030_add_exponent(Working *w, Real a, int exponent)
{
    w->propagated = is_flagged(a.exponent) || is_flagged(exponent);
    if (!w->propagated)
        a.exponent += exponent;
    else if (!is_flagged(a.exponent) || (range_of(exponent) > 0 && a.exponent < 0))
        a.exponent = exponent;
    return range_of(a.exponent) < 0 ? a : normalized(w, a);
}

Real ibm7030_multiply(Working *w, Real a, Real b)
{
    a.fraction = (Wide)(uint64_t)(a.fraction >> 48) * (uint64_t)(b.fraction >> 48);
    a.negative ^= b.negative;
    return ibm7030_add_exponent(w, a, b.exponent);
}

/* A product that has itself overflowed is still added, and its flag counts as generated. */
Real ibm7030_multiply_add(Working *w, Real sum, Real a, Real b)
{
    Working first = {0};
    Real product = ibm7030_multiply(&first, a, b);
    if (first.propagated || is_flagged(sum.exponent))
        return ibm7030_add(w, sum, product);
    return add_in_range(w, sum, product);
}

static int flagged_quotient_exponent(int dividend, int divisor)
{
    bool keeps = range_of(divisor) == 0 || (range_of(divisor) > 0 && range_of(dividend) > 0);
    return keeps ? dividend : -divisor;
}

/* The operands' exponents are those after shifting. A second carry is avoided. */
static int quotient_exponent(int dividend, int divisor)
{
    if (range_of(dividend) < 0 && divisor >= 0)
        return dividend;
    return range_of(divisor) < 0 && dividend >= 0 ? -divisor : dividend - divisor;
}

Real ibm7030_divide(Working *w, Real dividend, Real divisor, Real *remainder)
{
    w->propagated = is_flagged(dividend.exponent) || is_flagged(divisor.exponent);
    unsigned count = leading_zeros(divisor.fraction), shift = leading_zeros(dividend.fraction);
    if (!dividend.fraction || (shift > count && (!w->normalize || w->propagated)))
        shift = count;
    divisor.fraction |= w->noisy ? LOW_HALF : 0;
    Real b = shifted_left(divisor, count, false);
    Real a = dividend.fraction ? shifted_left(extended(w, dividend), shift, w->noisy)
                               : shifted_left(dividend, shift, false);
    uint64_t by = (uint64_t)(b.fraction >> 48);
    bool overflows = a.fraction >> 48 >= by;
    by <<= overflows;
    a.exponent += overflows;
    w->left_zeros = (count > shift ? count - shift : 0) + overflows;
    w->indicators |= w->left_zeros && !w->normalize ? BIT(IND_PF) : 0;

    uint64_t quotient = (uint64_t)(a.fraction / by), rest = (uint64_t)a.fraction - quotient * by;
    if (remainder) {
        *remainder = (Real){(Wide)rest << (48 - overflows),
                            w->propagated ? dividend.exponent : a.exponent - 48, a.negative};
        *remainder = normalized(&(Working){w->normalize, .propagated = w->propagated}, *remainder);
        w->indicators |= !w->normalize && overflows && rest & 1 ? BIT(IND_LC) : 0;
        w->indicators |= !w->propagated && range_of(remainder->exponent) < 0 ? BIT(IND_RU) : 0;
    }
    return (Real){(Wide)(2 * quotient + (2 * rest >= by)) << 47,
                  w->propagated ? flagged_quotient_exponent(dividend.exponent, divisor.exponent)
                                : quotient_exponent(a.exponent, b.exponent),
                  a.negative != b.negative};
}
