/* Single precision. Digits are octal, and a mantissa has 13. Rounding is of the magnitude, half up,
 * but a mantissa of all sevens is not rounded. */
#include "frontend/b5000/exec/arith.h"

enum {
    DIGITS = 13,
    GUARD_BITS = 21 /* kept below a sum's mantissa */
};

typedef struct {
    uint64_t mantissa;
    int exponent;
} Number;

static int leading_zeros(uint64_t mantissa)
{
    return (int)((unsigned)(__builtin_clzll(mantissa) - 25) / 3);
}

/* The mantissa is not zero. */
static Number normalised(Word word)
{
    uint64_t mantissa = get(word, MANTISSA);
    int shift = leading_zeros(mantissa);
    return (Number){mantissa << 3 * shift, exponent_of(word) - shift};
}

static uint64_t rounded(uint64_t mantissa, uint64_t next_digit)
{
    return mantissa + (next_digit >= 4 && mantissa != INTEGER_LIMIT - 1);
}

Outcome b5000_add(Word b, Word a)
{
    if (!get(a, MANTISSA) || !get(b, MANTISSA))
        return (get(b, MANTISSA) ? b : get(a, MANTISSA) ? a : 0) & ~FLAG;
    bool a_is_larger = exponent_of(a) > exponent_of(b);
    Word large = a_is_larger ? a : b, small = a_is_larger ? b : a;
    int gap = exponent_of(large) - exponent_of(small), room = leading_zeros(get(large, MANTISSA));
    int left = gap < room ? gap : room, right = gap - left, exponent = exponent_of(large) - left;
    uint64_t sum = get(large, MANTISSA) << (3 * left + GUARD_BITS);
    uint64_t addend = get(small, MANTISSA) << GUARD_BITS;
    if (right > DIGITS || addend >> 3 * right >> (GUARD_BITS - 3) == 0)
        addend = 0; /* it ran out before the last shift */
    else
        addend = addend >> 3 * right | ((addend & ones(3 * (unsigned)right)) != 0);

    Word sign = large & SIGN;
    if (!((a ^ b) & SIGN)) {
        sum += addend;
    } else if (sum >= addend) {
        sum -= addend;
    } else {
        sum = addend - sum;
        sign ^= SIGN;
    }
    if (sum >> GUARD_BITS >= INTEGER_LIMIT) {
        sum >>= 3;
        exponent++;
    } else if (sum >> GUARD_BITS < INTEGER_LIMIT / 8 && (sum >> (GUARD_BITS - 3) & 7)) {
        sum <<= 3;
        exponent--;
    }
    return pack_number(sign, exponent, rounded(sum >> GUARD_BITS, sum >> (GUARD_BITS - 3) & 7));
}

/* `digits` has 14 or 15, and `exponent` goes with its last. */
static Outcome pack_rounded(Word sign, int exponent, uint64_t digits)
{
    if (digits >= 8 * INTEGER_LIMIT) {
        digits >>= 3;
        exponent++;
    }
    return pack_number(sign, exponent + 1, rounded(digits >> 3, digits & 7));
}

Outcome b5000_multiply(Word b, Word a)
{
    Word sign = (a ^ b) & SIGN;
    Wide product = (Wide)get(a, MANTISSA) * get(b, MANTISSA);
    if (!product || (!get(a | b, EXPONENT) && product < INTEGER_LIMIT))
        return pack_number(sign, 0, (uint64_t)product);
    Number x = normalised(b), y = normalised(a);
    product = (Wide)x.mantissa * y.mantissa;
    return pack_rounded(sign, x.exponent + y.exponent + 11, (uint64_t)(product >> 33));
}

/* Settles a division in which either operand is zero. */
static bool divides_zero(Word b, Word a, Outcome *outcome)
{
    *outcome = get(a, MANTISSA) ? 0 : b | placed(OUTCOME_FAULT, DIVIDE_BY_ZERO);
    return !get(a, MANTISSA) || !get(b, MANTISSA);
}

Outcome b5000_divide(Word b, Word a)
{
    Outcome outcome;
    if (divides_zero(b, a, &outcome))
        return outcome;
    Number x = normalised(b), y = normalised(a);
    uint64_t quotient = (uint64_t)(((Wide)x.mantissa << 42) / y.mantissa);
    return pack_rounded((a ^ b) & SIGN, x.exponent - y.exponent - 14, quotient);
}

/* How many places the dividend can be shifted before the quotient fills a mantissa. */
static int places_to_fill(Number x, Number y)
{
    return DIGITS - (x.mantissa >= y.mantissa);
}

Outcome b5000_integer_divide(Word b, Word a)
{
    Outcome outcome;
    if (divides_zero(b, a, &outcome))
        return outcome;
    Number x = normalised(b), y = normalised(a);
    int gap = x.exponent - y.exponent, most = places_to_fill(x, y);
    if (gap < 0)
        return 0;
    Word sign = (a ^ b) & SIGN;
    uint64_t quotient =
        (uint64_t)(((Wide)x.mantissa << 3 * (gap < most ? gap : most)) / y.mantissa);
    if (gap <= most)
        return sign | quotient;
    return with(pack_number(sign, gap - most, quotient), OUTCOME_FAULT, INTEGER_OVERFLOW);
}

Outcome b5000_remainder(Word b, Word a)
{
    Outcome outcome;
    if (divides_zero(b, a, &outcome))
        return outcome;
    Number x = normalised(b), y = normalised(a);
    int gap = x.exponent - y.exponent;
    if (gap < 0)
        return b & ~FLAG;
    if (gap > places_to_fill(x, y))
        return placed(OUTCOME_FAULT, INTEGER_OVERFLOW);
    return pack_number(b & SIGN, y.exponent,
                       (uint64_t)(((Wide)x.mantissa << 3 * gap) % y.mantissa));
}

/* An integer that orders as the number does. */
static int64_t rank_of(Word word)
{
    if (!get(word, MANTISSA))
        return 0;
    Number number = normalised(word);
    int64_t rank = (int64_t)((uint64_t)(number.exponent + 128) << 39 | number.mantissa);
    return word & SIGN ? -rank : rank;
}

int b5000_compare(Word b, Word a)
{
    int64_t x = rank_of(b), y = rank_of(a);
    return (x > y) - (x < y);
}

Outcome b5000_integer(Word word, bool for_store)
{
    uint64_t mantissa = get(word, MANTISSA);
    int exponent = exponent_of(word);
    if (!exponent)
        return word;
    if (!mantissa || exponent < -DIGITS)
        return 0;
    if (exponent > leading_zeros(mantissa))
        return word | placed(OUTCOME_FAULT, INTEGER_OVERFLOW);
    if (exponent > 0)
        return (word & SIGN) | mantissa << 3 * exponent;
    mantissa >>= 3 * (-exponent - 1);
    uint64_t half = for_store && word & SIGN ? 5 : 4;
    return pack_number(word & SIGN, 0, (mantissa >> 3) + ((mantissa & 7) >= half));
}
