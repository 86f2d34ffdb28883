#include "frontend/b1900/exec/box.h"

uint64_t b1900_decimal_sum(uint64_t x, uint64_t y, uint64_t carry, uint64_t length)
{
    uint64_t result = 0;
    unsigned at = 0;
    for (carry &= 1; at < length && at < WIDTH; at += 4) {
        uint64_t digit = (x >> at & 15) + (y >> at & 15) + carry;
        carry = digit > 9;
        result |= ((digit - 10 * carry) & 15) << at;
    }
    return result | carry << at;
}

uint64_t b1900_decimal_difference(uint64_t x, uint64_t y, uint64_t borrow, uint64_t length)
{
    uint64_t result = 0;
    for (unsigned at = 0; at < length && at < WIDTH; at += 4) {
        uint64_t digit = (x >> at & 15) - (y >> at & 15) - (borrow & 1);
        borrow = digit > 15;
        result |= ((digit + 10 * borrow) & 15) << at;
    }
    return result;
}

const IrHelper b1900_helpers[HELPER_COUNT] = {
    {"decimal_sum", b1900_decimal_sum, WIDTH + 1},
    {"decimal_difference", b1900_decimal_difference, WIDTH}};
