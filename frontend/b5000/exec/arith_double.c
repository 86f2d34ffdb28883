/* Double precision: 26 octal digits, of which the low word holds the 13 after the point. Results
 * are normalised and truncated. */
#include "frontend/b5000/exec/arith.h"

#define LIMIT ((Wide)1 << 78)

typedef struct {
    Wide mantissa;
    int exponent;
    Word sign;
} Long;

static Long unpack(Double number)
{
    return (Long){(Wide)get(number.high, MANTISSA) << 39 | get(number.low, MANTISSA),
                  exponent_of(number.high), number.high & SIGN};
}

/* Shifts left until it is normalised, or its exponent is down to `lowest`. */
static Long raised(Long x, int lowest)
{
    for (; x.mantissa && x.mantissa < LIMIT / 8 && x.exponent > lowest; x.exponent--)
        x.mantissa <<= 3;
    return x;
}

static Long normalised(Long x)
{
    for (; x.mantissa >= LIMIT; x.exponent++)
        x.mantissa >>= 3;
    return raised(x, INT16_MIN);
}

static Long add(Long x, Long y)
{
    if (!x.mantissa || !y.mantissa)
        return x.mantissa ? x : y;
    Long small = x.exponent < y.exponent ? x : y;
    Long sum = raised(x.exponent < y.exponent ? y : x, small.exponent);
    int gap = sum.exponent - small.exponent;
    Wide addend = gap < 26 ? small.mantissa >> 3 * gap : 0;
    if (sum.sign == small.sign)
        sum.mantissa += addend;
    else if (sum.mantissa >= addend)
        sum.mantissa -= addend;
    else
        sum = (Long){addend - sum.mantissa, sum.exponent, small.sign};
    return sum;
}

static Long multiply(Long x, Long y)
{
    Wide low = x.mantissa * (y.mantissa & ones(39)), high = x.mantissa * (y.mantissa >> 39);
    return (Long){(high + (low >> 39)) >> 36, x.exponent + y.exponent + 12, x.sign ^ y.sign};
}

static Long divide(Long x, Long y)
{
    Wide high = (x.mantissa << 39) / y.mantissa, rest = (x.mantissa << 39) % y.mantissa;
    return (Long){high << 39 | (rest << 39) / y.mantissa, x.exponent - y.exponent - 13,
                  x.sign ^ y.sign};
}

Double b5000_double(Op op, Double b, Double a)
{
    Long x = unpack(b), y = unpack(a), result;
    if (op == OP_DLD && !y.mantissa)
        return (Double){b.high | placed(OUTCOME_FAULT, DIVIDE_BY_ZERO), b.low};
    if (op == OP_DLS)
        y.sign ^= SIGN;
    if (op == OP_DLM)
        result = multiply(normalised(x), normalised(y));
    else if (op == OP_DLD)
        result = divide(normalised(x), normalised(y));
    else
        result = add(x, y);
    result = normalised(result);
    return (Double){pack_number(result.sign, result.exponent, (uint64_t)(result.mantissa >> 39)),
                    (uint64_t)result.mantissa & ones(39)};
}
