/* A word has no tag, so the debugger shows each thing that it might be. */
#include "frontend/ibm7030/exec/real.h"
#include "frontend/ibm7030/io/exchange.h"

#include <math.h>

static void describe_real(uint64_t word, Buffer *text)
{
    Real real = real_of(word);
    uint64_t fraction = get(word, REAL_FRACTION);
    const char *sign = real.negative ? "-" : "";
    if (is_flagged(real.exponent))
        buffer_printf(text, "floating %s%s", sign, real.exponent > 0 ? "XFP" : "XFN");
    else
        buffer_printf(text, "floating %s%.15Lg%s", sign,
                      ldexpl((long double)fraction, real.exponent - 48),
                      fraction && !(fraction >> 47) ? " unnormalized" : "");
    if (get(word, REAL_FLAGS))
        buffer_printf(text, " flagged %s%s%s", word & 4 ? "T" : "", word & 2 ? "U" : "",
                      word & 1 ? "V" : "");
}

static void describe_characters(uint64_t word, Buffer *text)
{
    char characters[9] = "";
    for (unsigned i = 0; i < 8; i++)
        characters[i] = ibm7030_characters.glyphs[get(word, BITS(8 * i, 8))];
    for (unsigned i = 0; i < 8; i++)
        if (!characters[i])
            return;
    if (word)
        buffer_printf(text, "; \"%s\"", characters);
}

void ibm7030_describe(unsigned space, uint64_t word, Buffer *text)
{
    uint32_t magnitude = get32(word, INDEX_MAGNITUDE);
    (void)space;
    if (word >> 48 == 0) /* most likely a binary field */
        buffer_printf(text, "unsigned %llu; ", (unsigned long long)word);
    describe_real(word, text);
    buffer_printf(text, "; index %s%o.%02o, count %u, refill %o", get(word, INDEX_SIGN) ? "-" : "",
                  magnitude / 64, magnitude % 64, get32(word, INDEX_COUNT),
                  get32(word, INDEX_REFILL));
    if (get(word, INDEX_FLAGS))
        buffer_printf(text, ", flags %o", get32(word, INDEX_FLAGS));
    describe_characters(word, text);
}
