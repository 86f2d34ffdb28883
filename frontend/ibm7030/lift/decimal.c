/* Decimal numbers, a word at a time. The machine multiplies and divides only in binary, so programs
 * convert back and forth. The builder remembers the binary number that digits came from. Rounding
 * and converting back start from that, and digits that nothing stores are then never made. */
#include "frontend/ibm7030/exec/integer.h"
#include "frontend/ibm7030/lift/lift.h"

#define SIXES         (EVERY_DIGIT(6) >> 4)
#define DIGIT_CARRIES (EVERY_DIGIT(1) - 1)

enum {
    DIGIT_BITS = 4,
    GROUP_DIGITS = 3, /* A table converts so many at once. */
    SHORT_DIGITS = 9, /* A number of so many can be divided by one multiplication. */
    MOST_DIGITS = 16
};

static uint64_t power_of_ten(unsigned exponent)
{
    uint64_t power = 1;
    while (exponent--)
        power *= 10;
    return power;
}

/* Adding 6 to each digit carries out of one only if some digit is over 9. This looks at 15. */
static Value are_digits(Ir *ir, Value digits)
{
    return ir_not(ir, ir_andi(ir, ir_xor(ir, ir_addi(ir, digits, SIXES), digits), DIGIT_CARRIES));
}

Value ibm7030_lift_digits_of(Ir *ir, Value bytes, unsigned size, unsigned count)
{
    Value digits = ibm7030_lift_gather(ir, bytes, size, DIGIT_BITS, count);
    if (size > DIGIT_BITS && count > 1) {
        uint64_t mask = ibm7030_pattern(0, DIGIT_BITS, size) & low_ones(count * size);
        remember_making(ir, digits, MADE_FROM_BYTES, ir_andi(ir, bytes, mask), ir_const(ir, size));
    }
    return digits;
}

/* The digits are `size` bits apart. In each pair of groups, the left one has been worth a power of
 * 2, and should be one of 10. */
static Value weighed(Ir *ir, Value digits, unsigned size)
{
    unsigned width = significant_bits(ir_maximum(ir, digits));
    uint64_t ten = 10, largest = 0;
    for (unsigned bits = size; bits < width; bits *= 2, ten *= ten) {
        Value left = ir_andi(ir, ir_shri(ir, digits, bits),
                             ibm7030_pattern(0, bits, 2 * bits) & low_ones(width - bits));
        digits = ir_sub(ir, digits, ir_muli(ir, left, (UINT64_C(1) << bits) - ten));
        ir_assume_bits(ir, digits, width);
    }
    for (unsigned bits = 0; bits < width; bits += size)
        largest = 10 * largest + ones(DIGIT_BITS);
    ir_assume(ir, ir_lei(ir, digits, largest));
    return digits;
}

Value ibm7030_lift_to_binary(Ir *ir, Value digits)
{
    IrParts from;
    if (was_made(ir, digits, MADE_FROM_BINARY, &from))
        return from.part[0];
    if (was_made(ir, digits, MADE_FROM_BYTES, &from))
        return weighed(ir, from.part[0], (unsigned)ir_maximum(ir, from.part[1]));
    bool subtracts = was_made(ir, digits, MADE_FROM_DIFFERENCE, &from);
    if (!subtracts && !was_made(ir, digits, MADE_FROM_SUM, &from))
        return weighed(ir, digits, DIGIT_BITS);
    Value a = ibm7030_lift_to_binary(ir, from.part[0]),
          b = ibm7030_lift_to_binary(ir, from.part[1]);
    if (!subtracts)
        return ir_add(ir, a, b);
    Value difference = ir_sub(ir, a, b);
    ir_assume(ir, ir_lei(ir, difference, ir_maximum(ir, a)));
    return difference;
}

/* Divides a number of at most 31 bits. The reciprocal is rounded up, and has so many bits that its
 * error never reaches the next whole number. */
static Value divided(Ir *ir, Value number, uint64_t divisor)
{
    uint64_t most = ir_maximum(ir, number); /* The builder may know less than the caller. */
    unsigned shift =
        significant_bits(most < INT32_MAX ? most : INT32_MAX) + significant_bits(divisor);
    return ir_shri(ir, ir_muli(ir, number, (UINT64_C(1) << shift) / divisor + 1), shift);
}

/* Converts a number that is known to have at most `count` digits. */
static Value digits_from(Ir *ir, Value number, unsigned count)
{
    ir_assume(ir, ir_lti(ir, number, power_of_ten(count)));
    if (count <= GROUP_DIGITS)
        return ir_add(ir, number, ir_lookup(ir, TABLE_DECIMAL_EXCESS, ir_shri(ir, number, 1)));
    unsigned last = count > SHORT_DIGITS ? SHORT_DIGITS : GROUP_DIGITS;
    uint64_t unit = power_of_ten(last);
    Value high = count > SHORT_DIGITS ? ir_divi(ir, number, unit) : divided(ir, number, unit);
    Value low = digits_from(ir, ir_sub(ir, number, ir_muli(ir, high, unit)), last);
    return ir_add(ir, ir_shli(ir, digits_from(ir, high, count - last), DIGIT_BITS * last), low);
}

Value ibm7030_lift_to_decimal(Ir *ir, Value number)
{
    unsigned count = ir_sample(ir, number) < power_of_ten(2 * GROUP_DIGITS) ? 2 * GROUP_DIGITS
                     : ir_sample(ir, number) < power_of_ten(SHORT_DIGITS)   ? SHORT_DIGITS
                                                                            : MOST_DIGITS;
    ir_require(ir, ir_lti(ir, number, power_of_ten(count)), GUARD_LONG_DECIMAL_NUMBER);
    while (count > 1 && ir_maximum(ir, number) < power_of_ten(count - 1))
        count--;
    Value digits = ir_assume_bits(ir, digits_from(ir, number, count), DIGIT_BITS * count);
    ir_assume(ir, are_digits(ir, digits));
    remember_making(ir, digits, MADE_FROM_BINARY, number, ir_zero(ir));
    return digits;
}

bool ibm7030_lift_round_in_binary(Ir *ir, Value *digits, unsigned dropped, unsigned count)
{
    IrParts from;
    if (!was_made(ir, *digits, MADE_FROM_BINARY, &from) || dropped > SHORT_DIGITS ||
        ir_maximum(ir, from.part[0]) >= power_of_ten(SHORT_DIGITS))
        return false;
    uint64_t unit = power_of_ten(dropped);
    Value rounded = divided(ir, ir_addi(ir, from.part[0], unit / 2), unit);
    if (!ir_guard_if_true(ir, ir_lti(ir, rounded, power_of_ten(count)), GUARD_LONG_DECIMAL_NUMBER))
        return false;
    *digits = ibm7030_lift_to_decimal(ir, rounded);
    return true;
}

/* Adds or subtracts up to 15 digits, as exec/integer.h does. `b` is no greater than `a` if it is
 * subtracted. A digit above 9 could carry twice, so a guard rules those out. The result needs no
 * such guard. */
Value ibm7030_lift_decimal_sum(Ir *ir, Value a, Value b, bool subtracts)
{
    ir_require(ir, ir_lti(ir, ir_or(ir, a, b), UINT64_C(1) << 60), GUARD_LONG_DECIMAL_NUMBER);
    ir_require(ir, are_digits(ir, a), GUARD_DIGIT_ABOVE_NINE);
    ir_require(ir, are_digits(ir, b), GUARD_DIGIT_ABOVE_NINE);
    Value raised = ir_addi(ir, a, SIXES);
    Value sum = subtracts ? ir_sub(ir, a, b) : ir_add(ir, raised, b);
    Value flags = ir_xor(ir, ir_xor(ir, sum, b), subtracts ? a : ir_invert(ir, raised));
    sum = ir_sub(ir, sum, ir_muli(ir, ir_shri(ir, ir_andi(ir, flags, DIGIT_CARRIES), 3), 3));
    unsigned digits =
        (significant_bits(ir_maximum(ir, a) | (subtracts ? 0 : ir_maximum(ir, b))) + 3) / 4;
    IrParts parts;
    if (was_made(ir, a, MADE_FROM_BINARY, &parts) || was_made(ir, b, MADE_FROM_BINARY, &parts))
        remember_making(ir, sum, subtracts ? MADE_FROM_DIFFERENCE : MADE_FROM_SUM, a, b);
    ir_assume(ir, are_digits(ir, sum));
    return ir_assume_bits(ir, sum, 4 * digits + !subtracts);
}
