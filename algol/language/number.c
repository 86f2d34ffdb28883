#include "algol/language/number.h"

#include "devices/charset.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MANTISSA_DIGITS = 13, /* octal */
    MANTISSA_BITS = 39,
    LARGEST_EXPONENT = 63,
    EXPONENT_SIGN_BIT = 45,
    SURE_INTEGER_DIGITS = 11, /* so many decimal digits always fit a mantissa */
    MOST_DECIMAL_DIGITS = 60, /* any more could not change a double-length value */
    LARGEST_DECIMAL_EXPONENT = 75,
    FRACTION_DIGITS = 160, /* octal digits after the point, enough for the smallest number */
    FRACTION_LIMBS = FRACTION_DIGITS * 3 / 32,
    LIMBS = 32
};

/* A number in fixed point, lowest limb first, with FRACTION_DIGITS after its point. */
typedef struct {
    uint32_t limbs[LIMBS];
} Wide;

static void multiply_and_add(Wide *wide, uint32_t factor, uint64_t carry)
{
    for (unsigned i = 0; i < LIMBS; i++) {
        carry += (uint64_t)wide->limbs[i] * factor;
        wide->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
}

static void divide(Wide *wide, uint32_t divisor)
{
    uint64_t remainder = 0;
    for (unsigned i = LIMBS; i--;) {
        remainder = remainder << 32 | wide->limbs[i];
        wide->limbs[i] = (uint32_t)(remainder / divisor);
        remainder %= divisor;
    }
}

static uint64_t bits_at(const Wide *wide, int lowest, int count)
{
    uint64_t bits = 0;
    for (int bit = lowest + count - 1; bit >= lowest; bit--)
        bits = bits << 1 | (wide->limbs[bit / 32] >> bit % 32 & 1);
    return bits;
}

static uint64_t real_word(uint64_t mantissa, int exponent)
{
    return (uint64_t)(exponent < 0) << EXPONENT_SIGN_BIT |
           (uint64_t)abs(exponent) << MANTISSA_BITS | mantissa;
}

/* Takes 26 octal digits from the first that is not zero, or fewer if the exponent is at its least.
 */
static bool pack(const Wide *wide, Literal *literal)
{
    int limbs = LIMBS - 1;
    while (limbs && !wide->limbs[limbs - 1])
        limbs--;
    int digits = (limbs * 32 + 2) / 3;
    while (digits && !bits_at(wide, 3 * (digits - 1), 3))
        digits--;
    int exponent = digits - FRACTION_DIGITS - MANTISSA_DIGITS;
    exponent = exponent < -LARGEST_EXPONENT ? -LARGEST_EXPONENT : exponent;
    int lowest = 3 * (exponent + FRACTION_DIGITS);
    uint64_t mantissa = bits_at(wide, lowest, MANTISSA_BITS);
    literal->high = real_word(mantissa, exponent);
    literal->low = bits_at(wide, lowest - MANTISSA_BITS, MANTISSA_BITS);
    mantissa += bits_at(wide, lowest - 1, 1);
    if (mantissa > NUMBER_LARGEST_INTEGER) {
        mantissa >>= 3;
        exponent++;
    }
    literal->word = real_word(mantissa, exponent);
    return mantissa && exponent <= LARGEST_EXPONENT;
}

bool literal_read(const char *text, Literal *literal)
{
    size_t length = strlen(text);
    if (length <= SURE_INTEGER_DIGITS && strspn(text, "0123456789") == length) {
        uint64_t value = strtoull(text, NULL, 10);
        *literal = (Literal){.word = value, .high = value, .integer = true};
        return true;
    }
    Wide wide = {{*text == '@'}};
    long digits = *text == '@', scale = 0; /* the value is `wide` x 10^scale */
    bool after_point = false;
    for (; isdigit((unsigned char)*text) || *text == '.'; text++) {
        if (*text == '.') {
            after_point = true;
        } else if (digits < MOST_DECIMAL_DIGITS) {
            multiply_and_add(&wide, 10, (uint64_t)(*text - '0'));
            digits += digits || *text != '0';
            scale -= after_point;
        } else {
            scale += !after_point;
        }
    }
    *literal = (Literal){.integer = !after_point && *text != '@' && digits <= MANTISSA_DIGITS &&
                                    bits_at(&wide, 0, 64) <= NUMBER_LARGEST_INTEGER};
    if (literal->integer || !digits) {
        literal->word = literal->high = bits_at(&wide, 0, MANTISSA_BITS);
        return true;
    }
    long written = *text == '@' ? strtol(text + 1, NULL, 10) : 0;
    if (written > INT32_MAX || written < INT32_MIN ||
        labs(digits + scale + written) > LARGEST_DECIMAL_EXPONENT)
        return false;
    memmove(wide.limbs + FRACTION_LIMBS, wide.limbs, (LIMBS - FRACTION_LIMBS) * sizeof *wide.limbs);
    memset(wide.limbs, 0, FRACTION_LIMBS * sizeof *wide.limbs);
    for (scale += written; scale > 0; scale--)
        multiply_and_add(&wide, 10, 0);
    while (scale < 0) {
        uint32_t divisor = 1;
        for (; scale < 0 && divisor <= UINT32_MAX / 10; scale++)
            divisor *= 10;
        divide(&wide, divisor);
    }
    return pack(&wide, literal);
}

bool integer_of_word(uint64_t word, int64_t *value)
{
    int64_t magnitude = (int64_t)(word & NUMBER_LARGEST_INTEGER);
    *value = word & NUMBER_SIGN ? -magnitude : magnitude;
    return (word & ~NUMBER_SIGN) <= NUMBER_LARGEST_INTEGER;
}

uint64_t word_of_characters(const char *text, size_t count)
{
    uint64_t word = 0;
    for (size_t i = 0; i < count; i++)
        word = word << 6 | (uint64_t)charset_code(&charset_bcl_internal, (unsigned char)text[i]);
    return word;
}
