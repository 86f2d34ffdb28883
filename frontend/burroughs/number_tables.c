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

/* In these three the index counts the leading zeros of a value, and the entry is how far it can
 * move left in whole digits. */
static uint64_t room_entry(unsigned index)
{
    if (index >= 64)
        return ENDLESS_ROOM;
    return index < MANTISSA_SPARE ? 0 : (uint64_t)(index - MANTISSA_SPARE) / 3 * 3;
}

/* A factor goes on to the left of the host's word. */
static uint64_t factor_shift_entry(unsigned index)
{
    return MANTISSA_SPARE + (index < 64 ? room_entry(index) : 0);
}

/* A sum, with its carry digit and its guard bits, has 63 bits. */
static uint64_t sum_room_entry(unsigned index)
{
    return index < 1 || index >= 64 ? 0 : (uint64_t)(index - 1) / 3 * 3;
}

/* Gives the exponent of a power, with its sign, where a word holds them. */
static uint64_t scale_entry(unsigned index)
{
    int exponent = (int)(index / 3) - INTEGER_POWER / 3;
    return placed(EXPONENT_SIGN, exponent < 0) |
           placed(EXPONENT, (uint64_t)(exponent < 0 ? -exponent : exponent));
}

static uint64_t bits_after_character_entry(unsigned index)
{
    return 6 * (uint64_t)(7 - index % 8);
}

const IrTable burroughs_tables[BURROUGHS_TABLE_COUNT] = {
    [TABLE_POWER] = {"power", power_entry, HIGHEST_POWER, 0},
    [TABLE_ADDEND_POWER] = {"addend_power", addend_power_entry, UNUSUAL_POWER, 0},
    [TABLE_ROOM] = {"room", room_entry, ENDLESS_ROOM, 0},
    [TABLE_FACTOR_SHIFT] = {"factor_shift", factor_shift_entry, MANTISSA_SPARE + 36, 0},
    [TABLE_SUM_ROOM] = {"sum_room", sum_room_entry, 60, 0},
    [TABLE_SCALE] = {"scale", scale_entry, SCALE_BITS, ~SCALE_BITS},
    [TABLE_BITS_AFTER_CHARACTER] = {"bits_after_character", bits_after_character_entry, 42, 0},
};
