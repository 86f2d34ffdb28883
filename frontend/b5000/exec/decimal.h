/* Conversions between a word and up to eight characters, packed to the right, for both engines. A
 * field's sign is the zone of its last character. */
#ifndef CORELIFT_FRONTEND_B5000_EXEC_DECIMAL_H
#define CORELIFT_FRONTEND_B5000_EXEC_DECIMAL_H

#include "frontend/b5000/word.h"

#define DECIMAL_FITS (UINT64_C(1) << 48)

/* The conversions look only at the low three bits of a count. */
static inline unsigned conversion_length(unsigned count)
{
    return count ? ((count - 1) & 7) + 1 : 0;
}

/* The low digits of the mantissa, with DECIMAL_FITS if that is all of them. */
static inline uint64_t to_decimal(Word word, unsigned length)
{
    uint64_t value = get(word, MANTISSA), characters = value && word & SIGN ? MINUS_ZONE : 0;
    for (unsigned i = 0; i < length; i++, value /= 10)
        characters |= value % 10 << 6 * i;
    return characters | (value ? 0 : DECIMAL_FITS);
}

static inline Word from_decimal(uint64_t characters)
{
    uint64_t value = 0;
    for (unsigned i = 0; i < 8; i++)
        value = 10 * value + (get(characters, character_field(i)) & DIGIT);
    return value && (characters & ZONE) == MINUS_ZONE ? SIGN | value : value;
}

#endif
