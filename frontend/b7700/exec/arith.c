/* Arithmetic at either precision. Inexact magnitudes are rounded down, with digits to spare, which
 * is enough to round them rightly afterwards. */
#include "frontend/b7700/exec/arith.h"

enum {
    DOUBLE_DIGITS = 26,
    WORKING_DIGITS = 41,
    DOUBLE_EXPONENTS = 32767
};

static int digits_of(Wide value)
{
    uint64_t high = (uint64_t)(value >> 64), low = (uint64_t)value;
    return high ? (130 - __builtin_clzll(high)) / 3 : low ? (66 - __builtin_clzll(low)) / 3 : 0;
}

static Wide shifted(Wide value, int digits)
{
    return digits >= 0 ? value << 3 * digits : digits > -43 ? value >> -3 * digits : 0;
}

static Number widened(Number number, int digits)
{
    int shift = digits - digits_of(number.mantissa);
    return (Number){shifted(number.mantissa, shift), number.exponent - shift, number.negative};
}

Number b7700_number(Item item)
{
    Number number = {get(item.high, MANTISSA), exponent_of(item.high), (item.high & SIGN) != 0};
    if (is_double(item.high)) {
        int high = (int)get(item.low, HIGH_EXPONENT) << 6;
        number.mantissa = number.mantissa << 39 | get(item.low, MANTISSA);
        number.exponent += (item.high & EXPONENT_SIGN ? -high : high) - 13;
    }
    return number;
}

/* Makes it so many digits, with an exponent in range, or gives the Cause of a fault. A number too
 * small to normalise stands if it loses no digit. */
static Word fit(Number *number, int digits, int lowest, int highest, bool rounded)
{
    *number = widened(*number, digits + 1);
    number->mantissa = (number->mantissa + (rounded ? 4 : 0)) >> 3;
    number->exponent++;
    if (number->mantissa >> 3 * digits) {
        number->mantissa >>= 3;
        number->exponent++;
    }
    for (; number->exponent < lowest && !(number->mantissa & 7); number->exponent++)
        number->mantissa >>= 3;
    return number->exponent > highest  ? FAULT | EXPONENT_OVERFLOW
           : number->exponent < lowest ? FAULT | EXPONENT_UNDERFLOW
                                       : 0;
}

static Word first_word(bool negative, int exponent, uint64_t mantissa)
{
    return (negative ? SIGN : 0) | (exponent < 0 ? EXPONENT_SIGN : 0) |
           placed(EXPONENT, (Word)(exponent < 0 ? -exponent : exponent)) | mantissa;
}

Word b7700_single(Number number, bool integer, bool rounded)
{
    if (!number.mantissa)
        return 0;
    bool as_it_is = integer && !number.exponent && number.mantissa < INTEGER_LIMIT;
    Word fault = as_it_is ? 0 : fit(&number, 13, -63, 63, rounded);
    return fault ? fault : first_word(number.negative, number.exponent, (uint64_t)number.mantissa);
}

Item b7700_double(Number number, bool integer)
{
    if (!number.mantissa)
        return (Item){TAGGED(TAG_DOUBLE) | (integer ? placed(EXPONENT, 13) : 0),
                      TAGGED(TAG_DOUBLE)};
    bool as_it_is = integer && !number.exponent && digits_of(number.mantissa) <= DOUBLE_DIGITS;
    Word fault =
        as_it_is ? 0
                 : fit(&number, DOUBLE_DIGITS, -DOUBLE_EXPONENTS - 13, DOUBLE_EXPONENTS - 13, true);
    int exponent = number.exponent + 13;
    if (fault)
        return (Item){fault, 0};
    return (Item){TAGGED(TAG_DOUBLE) |
                      first_word(number.negative, exponent, (uint64_t)(number.mantissa >> 39)),
                  TAGGED(TAG_DOUBLE) | placed(MANTISSA, (uint64_t)number.mantissa) |
                      placed(HIGH_EXPONENT, (Word)(exponent < 0 ? -exponent : exponent) >> 6)};
}

static Number sum(Number x, Number y)
{
    if (!x.mantissa || !y.mantissa)
        return x.mantissa ? x : y;
    if (x.exponent != y.exponent) {
        x = widened(x, WORKING_DIGITS);
        y = widened(y, WORKING_DIGITS);
    }
    bool swap = x.exponent < y.exponent || (x.exponent == y.exponent && x.mantissa < y.mantissa);
    Number large = swap ? y : x, small = swap ? x : y;
    int gap = small.exponent - large.exponent;
    if (x.negative == y.negative)
        large.mantissa += shifted(small.mantissa, gap);
    else
        large.mantissa -= shifted(small.mantissa - 1, gap) + 1;
    return large;
}

static Number product(Number x, Number y)
{
    Number result = {.negative = x.negative != y.negative};
    if (digits_of(x.mantissa) + digits_of(y.mantissa) <= 42)
        return (Number){x.mantissa * y.mantissa, x.exponent + y.exponent, result.negative};
    Wide low = (Wide)placed(MANTISSA, (uint64_t)y.mantissa) * x.mantissa;
    result.mantissa = (y.mantissa >> 39) * x.mantissa + (low >> 39);
    result.exponent = x.exponent + y.exponent + 13;
    return result;
}

/* Divides x * 8^digits by y, and leaves the remainder in *x. */
static Wide long_division(Wide *x, Wide y, int digits)
{
    Wide quotient = *x / y;
    *x -= quotient * y;
    for (int step; digits > 0; digits -= step) {
        step = digits < 15 ? digits : 15;
        Wide part = (*x <<= 3 * step) / y;
        *x -= part * y;
        quotient = (quotient << 3 * step) + part;
    }
    return quotient;
}

static Number quotient(Number x, Number y)
{
    x = widened(x, DOUBLE_DIGITS);
    y = widened(y, DOUBLE_DIGITS);
    return (Number){long_division(&x.mantissa, y.mantissa, DOUBLE_DIGITS + 2),
                    x.exponent - y.exponent - DOUBLE_DIGITS - 2, x.negative != y.negative};
}

/* False if the quotient needs more than so many digits. */
static bool divide_whole(Op op, Number *x, Number y, int digits)
{
    Number dividend = widened(*x, DOUBLE_DIGITS), divisor = widened(y, DOUBLE_DIGITS);
    int gap = x->mantissa ? dividend.exponent - divisor.exponent : -1;
    if (gap > digits)
        return false;
    Wide whole = gap < 0 ? 0 : long_division(&dividend.mantissa, divisor.mantissa, gap);
    if (op == OP_IDIV)
        *x = (Number){whole, 0, x->negative != y.negative};
    else if (gap >= 0)
        *x = (Number){dividend.mantissa, divisor.exponent, x->negative};
    Number rest = *x;
    if (b7700_whole(&rest, false) && !sum(*x, (Number){rest.mantissa, 0, !rest.negative}).mantissa)
        *x = rest;
    return digits_of(whole) <= digits;
}

Item b7700_operate(Op op, Item b, Item a)
{
    bool wide = is_double(b.high) || is_double(a.high) || op == OP_MULX;
    bool adds = op == OP_ADD || op == OP_SUBT;
    if (op == OP_SUBT)
        a.high ^= SIGN;
    if (!wide && (adds || op == OP_MULT || op == OP_DIVD))
        return (Item){(op == OP_DIVD   ? b7700_divide
                       : op == OP_MULT ? b7700_multiply
                                       : b7700_add)(b.high, a.high),
                      0};
    Number x = b7700_number(b), y = b7700_number(a);
    bool integer = !x.exponent && !y.exponent;
    if (adds)
        return b7700_double(sum(x, y), integer);
    if (op == OP_MULT || op == OP_MULX)
        return b7700_double(product(x, y), integer);
    if (!y.mantissa)
        return (Item){FAULT | DIVIDE_BY_ZERO, 0};
    if (op == OP_DIVD)
        return b7700_double(quotient(x, y), false);
    if (!divide_whole(op, &x, y, wide ? DOUBLE_DIGITS : 13))
        return (Item){FAULT | INTEGER_OVERFLOW, 0};
    return wide ? b7700_double(x, true) : (Item){b7700_single(x, true, true), 0};
}

unsigned b7700_order(Item b, Item a)
{
    a.high ^= SIGN;
    Number difference = sum(b7700_number(b), b7700_number(a));
    return !difference.mantissa ? 1 : difference.negative ? 0 : 2;
}

bool b7700_whole(Number *number, bool rounded)
{
    Wide value = number->mantissa;
    if (value && digits_of(value) + number->exponent > DOUBLE_DIGITS)
        return false;
    if (number->exponent < 0 && rounded && value) /* a negative half goes toward zero */
        value = (shifted((value - number->negative) << 3, number->exponent) + 4) >> 3;
    else if (value)
        value = shifted(value, number->exponent);
    *number = (Number){value, 0, number->negative && value};
    return true;
}

Word b7700_integer(Item item, bool rounded)
{
    Number number = b7700_number(item);
    if (!b7700_whole(&number, rounded) || number.mantissa >= INTEGER_LIMIT)
        return FAULT | INTEGER_OVERFLOW;
    return (number.negative ? SIGN : 0) | (uint64_t)number.mantissa;
}
