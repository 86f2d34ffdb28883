/* A word in plain terms, for the debugger. No word has a tag, so each is read in every usual way.
 */
#include "frontend/cdc_pp/cdc_pp.h"
#include "frontend/cdc_pp/io/channel.h"
#include "support/number.h"

#include <inttypes.h>
#include <math.h>

/* A central word in floating point, complemented if it is negative:
 *   | sign (1) | exponent + 2000 octal, or + 1777 if below zero (11) | integer coefficient (48) |
 */
enum {
    COEFFICIENT_BITS = 48,
    BIAS = 02000,
    INDEFINITE = 01777,
    INFINITE = 03777
};

static void describe_central(uint64_t word, Buffer *text)
{
    bool negative = word >> 59;
    const char *sign = negative ? "-" : "";
    uint64_t size = negative ? word ^ low_bits(60) : word;
    int exponent = (int)(size >> COEFFICIENT_BITS);
    bool normalised = size >> (COEFFICIENT_BITS - 1) & 1;
    if (exponent && normalised && exponent != INDEFINITE && exponent != INFINITE)
        buffer_printf(text, "real %s%.14g", sign,
                      ldexp((double)(size & low_bits(COEFFICIENT_BITS)),
                            exponent - BIAS + (exponent < BIAS)));
    else
        buffer_printf(text, "integer %s%" PRIu64, sign, size);
    buffer_add_text(text, ", bytes");
    for (unsigned shift = 60; shift;)
        buffer_printf(text, " %04o", (unsigned)(word >> (shift -= 12) & WORD_MASK));
}

void cdc_pp_describe(unsigned space, uint64_t word, Buffer *text)
{
    if (space >= MOST_PPS)
        describe_central(word, text);
    else if (word > WORD_MASK / 2)
        buffer_printf(text, "%" PRIu64 " or -%" PRIu64, word, word ^ WORD_MASK);
    else
        buffer_printf(text, "%" PRIu64, word);
    buffer_add_text(text, "  \"");
    for (unsigned shift = space < MOST_PPS ? 12 : 60; shift;)
        buffer_printf(text, "%c", charset_glyph(&cdc_pp_display_code, word >> (shift -= 6) & 077));
    buffer_add_byte(text, '"');
}
