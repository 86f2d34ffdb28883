/* Work on all the bytes or digits of a word at once. */
#include "frontend/ibm7030/exec/integer.h"
#include "frontend/ibm7030/lift/lift.h"

#define SIXES         (EVERY_DIGIT(6) >> 4)
#define DIGIT_CARRIES (EVERY_DIGIT(1) - 1)

/* `width` ones at `first`, and again every `period` bits. */
static uint64_t pattern(unsigned first, unsigned width, unsigned period)
{
    uint64_t mask = 0;
    for (; first < 64; first += period)
        mask |= low_ones(width) << first;
    return mask;
}

/* Each round closes the gap within every pair of groups, which makes one group of them. */
Value ibm7030_lift_gather(Ir *ir, Value bytes, unsigned stride, unsigned width, unsigned count)
{
    bytes = ir_andi(ir, bytes, pattern(0, width, stride) & low_ones(count * stride));
    for (unsigned n = 1; n < count && stride > width; n *= 2) {
        if (stride >= 2 * width) { /* Then no group that is moved lands on another. */
            bytes = ir_or(ir, bytes, ir_shri(ir, bytes, n * (stride - width)));
            bytes = ir_andi(ir, bytes, pattern(0, 2 * n * width, 2 * n * stride));
            continue;
        }
        Value odd = ir_andi(ir, bytes, pattern(n * stride, n * width, 2 * n * stride));
        bytes = ir_or(ir, ir_andi(ir, bytes, pattern(0, n * width, 2 * n * stride)),
                      ir_shri(ir, odd, n * (stride - width)));
    }
    return bytes;
}

Value ibm7030_lift_spread(Ir *ir, Value packed, unsigned stride, unsigned width, unsigned count)
{
    packed = ir_andi(ir, packed, low_ones(count * width));
    for (unsigned n = 32; n && stride > width; n /= 2) {
        if (n >= count)
            continue;
        Value moved = ir_shli(ir, packed, n * (stride - width));
        packed = ir_or(ir, ir_andi(ir, packed, pattern(0, n * width, 2 * n * stride)),
                       ir_andi(ir, moved, pattern(n * stride, n * width, 2 * n * stride)));
    }
    return packed;
}

/* In each pair of groups, the left one has been worth a power of 16 and should be one of 10. */
Value ibm7030_lift_to_binary(Ir *ir, Value digits)
{
    uint64_t largest = ir_maximum(ir, digits), ten = 10;
    for (unsigned bits = 4; bits < 64 && largest >> bits; bits *= 2, ten *= ten) {
        Value left = ir_andi(ir, ir_shri(ir, digits, bits), pattern(0, bits, 2 * bits));
        digits = ir_sub(ir, digits, ir_muli(ir, left, (UINT64_C(1) << bits) - ten));
    }
    return largest >> 60 ? digits : ir_assume_bits(ir, digits, significant_bits(largest));
}

/* Converts a number below 10^8 to decimal digits. It splits the number into two lanes of four
 * digits, then four of two, then pairs of digits. Multiplying by 10486 / 2^20 divides a lane below
 * 10,000 by 100, and 103 / 2^10 divides one below 100 by 10. */
static Value eight_digits(Ir *ir, Value number)
{
    number =
        ir_add(ir, number, ir_muli(ir, ir_divi(ir, number, 10000), (UINT64_C(1) << 32) - 10000));
    Value left = ir_andi(ir, ir_shri(ir, ir_muli(ir, number, 10486), 20), pattern(0, 7, 32));
    number = ir_add(ir, number, ir_muli(ir, left, (1 << 16) - 100));
    left = ir_andi(ir, ir_shri(ir, ir_muli(ir, number, 103), 10), pattern(0, 4, 16));
    number = ibm7030_lift_gather(ir, ir_add(ir, number, ir_muli(ir, left, 6)), 16, 8, 4);
    ir_assume(ir, ibm7030_lift_are_digits(ir, number));
    return number;
}

Value ibm7030_lift_to_decimal(Ir *ir, Value number)
{
    const uint64_t half = 100000000;
    if (ir_guard_if_true(ir, ir_lti(ir, number, half), GUARD_LONG_DECIMAL_NUMBER))
        return eight_digits(ir, number);
    ir_require(ir, ir_lti(ir, number, half * half), GUARD_LONG_DECIMAL_NUMBER);
    return ir_or(ir, ir_shli(ir, eight_digits(ir, ir_divi(ir, number, half)), 32),
                 eight_digits(ir, ir_remi(ir, number, half)));
}

/* Adding 6 to each digit carries out of one only if some digit is over 9. This looks at 15. */
Value ibm7030_lift_are_digits(Ir *ir, Value digits)
{
    return ir_not(ir, ir_andi(ir, ir_xor(ir, ir_addi(ir, digits, SIXES), digits), DIGIT_CARRIES));
}

/* Adds or subtracts up to 15 digits, as exec/integer.h does. A digit above 9 could carry twice, so
 * a guard rules those out. The result needs no such guard. */
Value ibm7030_lift_decimal_sum(Ir *ir, Value a, Value b, bool subtracts)
{
    ir_require(ir, ir_lti(ir, ir_or(ir, a, b), UINT64_C(1) << 60), GUARD_LONG_DECIMAL_NUMBER);
    ir_require(ir, ibm7030_lift_are_digits(ir, a), GUARD_DIGIT_ABOVE_NINE);
    ir_require(ir, ibm7030_lift_are_digits(ir, b), GUARD_DIGIT_ABOVE_NINE);
    Value raised = ir_addi(ir, a, SIXES);
    Value sum = subtracts ? ir_sub(ir, a, b) : ir_add(ir, raised, b);
    Value flags = ir_xor(ir, ir_xor(ir, sum, b), subtracts ? a : ir_invert(ir, raised));
    sum = ir_sub(ir, sum, ir_muli(ir, ir_shri(ir, ir_andi(ir, flags, DIGIT_CARRIES), 3), 3));
    unsigned digits = (significant_bits(ir_maximum(ir, a) | ir_maximum(ir, b)) + 3) / 4;
    ir_assume(ir, ibm7030_lift_are_digits(ir, sum));
    return ir_assume_bits(ir, sum, 4 * digits + !subtracts);
}
