#include "frontend/burroughs/number_tables.h"

/* The index is all of a word that lies above its mantissa. */
static uint64_t power_entry(unsigned index)
{
    uint64_t word = (uint64_t)index << MANTISSA.width, bits = 3 * get(word, EXPONENT);
    return get(word, EXPONENT_SIGN) ? INTEGER_POWER - bits : INTEGER_POWER + bits;
}

/* An exponent of minus zero can survive an addition, but no power says so. */
static uint64_t addend_power_entry(unsigned index)
{
    uint64_t word = (uint64_t)index << MANTISSA.width;
    return get(word, EXPONENT_SIGN) && !get(word, EXPONENT) ? UNUSUAL_POWER : power_entry(index);
}

/* The index counts the leading zeros of a value that holds a mantissa. */
static uint64_t room_entry(unsigned index)
{
    if (index < MANTISSA_SPARE || index >= 64)
        return ENDLESS_ROOM;
    return (uint64_t)(index - MANTISSA_SPARE) / 3 * 3;
}

/* The first power, from the index up, that an exponent can express. */
static uint64_t whole_power_entry(unsigned index)
{
    return index > HIGHEST_POWER ? 0 : index / 3 * 3 + INTEGER_POWER % 3;
}

/* Gives the exponent of that power, with its sign, where a word holds them. */
static uint64_t scale_entry(unsigned index)
{
    int exponent = (int)(index / 3) - INTEGER_POWER / 3;
    return placed(EXPONENT_SIGN, exponent < 0) |
           placed(EXPONENT, (uint64_t)(exponent < 0 ? -exponent : exponent));
}

/* The index is a sum's carry digit, its first digit and its first guard digit. */
static uint64_t sum_shift_entry(unsigned index)
{
    unsigned carry = index >> 6, first = index >> 3 & 7, guard = index & 7;
    return carry ? SUM_GUARD_BITS + 2 : !first && guard ? SUM_GUARD_BITS - 4 : SUM_GUARD_BITS - 1;
}

static uint64_t bits_after_character_entry(unsigned index)
{
    return 6 * (uint64_t)(7 - index % 8);
}

const IrTable burroughs_tables[BURROUGHS_TABLE_COUNT] = {
    [TABLE_POWER] = {"power", power_entry, HIGHEST_POWER},
    [TABLE_ADDEND_POWER] = {"addend_power", addend_power_entry, UNUSUAL_POWER},
    [TABLE_ROOM] = {"room", room_entry, ENDLESS_ROOM},
    [TABLE_WHOLE_POWER] = {"whole_power", whole_power_entry, HIGHEST_POWER},
    [TABLE_SCALE] = {"scale", scale_entry, SCALE_BITS},
    [TABLE_SUM_SHIFT] = {"sum_shift", sum_shift_entry, SUM_GUARD_BITS + 2},
    [TABLE_BITS_AFTER_CHARACTER] = {"bits_after_character", bits_after_character_entry, 42},
};
