/* What translated code looks up, and what it calls. */
#include "frontend/ibm7030/lift/real.h"

#include <math.h>

static uint64_t root(uint64_t fraction, uint64_t odd, uint64_t c, uint64_t d)
{
    (void)c, (void)d;
    return ibm7030_square_root((Wide)(fraction & ones(48)) << 48 >> (odd & 1));
}

const IrHelper ibm7030_helpers[HELPER_COUNT] = {{"root", root, 48}};

/* The index is the first 12 bits of a word. */
static uint64_t unpack_exponent(unsigned index)
{
    int64_t exponent = real_of(placed(REAL_EXPONENT, index)).exponent;
    return (uint64_t)(EXPONENT_BIAS + exponent);
}

static uint64_t pack_exponent(unsigned index)
{
    return exponent_bits(LOWEST_ORDINARY + index);
}

/* This is for the middle of the numbers whose first 9 bits are the index, in units of 2^-62. No
 * number below 1/4 is looked up. */
static uint64_t reciprocal_root(unsigned index)
{
    double number = (index + 0.5) / (double)IR_TABLE_ENTRIES;
    return number < 0.25 ? 0 : (uint64_t)(0x1p62 / sqrt(number));
}

/* The index is the first 12 bits of a word. Adding the entry to twice the word takes away those
 * bits and the fraction's leading one, and puts a double's exponent in their place. */
static uint64_t to_host(unsigned index)
{
    uint64_t unwanted = placed(REAL_EXPONENT, index) | placed(REAL_FRACTION, LEADING_ONE);
    return placed(HOST_EXPONENT, unpack_exponent(index) - EXPONENT_BIAS + HOST_BIAS) - 2 * unwanted;
}

/* The index is the last 9 bits of a double's exponent, which is taken to be near the middle of its
 * range. The entry is a word's exponent, and its fraction's leading one. */
static uint64_t from_host(unsigned index)
{
    unsigned above_lowest = (index + IR_TABLE_ENTRIES / 2 - HOST_BIAS) % IR_TABLE_ENTRIES;
    return pack_exponent(above_lowest) | placed(REAL_FRACTION, LEADING_ONE);
}

/* The index is half of a number below 1000. Its digits, read in binary, exceed it by the entry. */
static uint64_t decimal_excess(unsigned index)
{
    unsigned number = 2 * index;
    return number / 10 * (16 - 10) + number / 100 * (256 - 160);
}

const IrTable ibm7030_tables[TABLE_COUNT] = {
    [TABLE_UNPACK_EXPONENT] = {"unpack_exponent", unpack_exponent, 2 * EXPONENT_BIAS - 1, 0},
    [TABLE_PACK_EXPONENT] = {"pack_exponent", pack_exponent, UINT64_MAX, 0},
    [TABLE_RECIPROCAL_ROOT] = {"reciprocal_root", reciprocal_root, INT64_MAX, 0},
    [TABLE_TO_HOST] = {"to_host", to_host, UINT64_MAX, 0},
    [TABLE_FROM_HOST] = {"from_host", from_host, UINT64_MAX, 0},
    [TABLE_DECIMAL_EXCESS] = {"decimal_excess", decimal_excess, 2047, 0}};
