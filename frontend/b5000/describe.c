/* A word in plain terms, for the debugger. The formats are drawn in word.h. */
#include "devices/charset.h"
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/word.h"

#include <inttypes.h>
#include <math.h>

static const char *flag(Word word, Word bit, const char *name)
{
    return word & bit ? name : "";
}

static void describe_operand(Word word, Buffer *text)
{
    int exponent = (int)get(word, EXPONENT) * (word & EXPONENT_SIGN ? -1 : 1);
    if (exponent)
        buffer_printf(text, "real %s%.12g", flag(word, SIGN, "-"),
                      ldexp((double)get(word, MANTISSA), 3 * exponent));
    else
        buffer_printf(text, "integer %s%" PRIu64, flag(word, SIGN, "-"), get(word, MANTISSA));
}

/* Nothing in a control word says which kind it is, so it is read as both of the common ones. */
static void describe_control_word(Word word, Buffer *text)
{
    buffer_printf(text, "control word, F %05o: return to %05o:%u, or mark with R %05o%s%s",
                  get32(word, F_FIELD), get32(word, C_FIELD), get32(word, L_FIELD),
                  get32(word, R_FIELD) << 6, flag(word, MSFF_BIT, " MSFF"),
                  flag(word, SALF_BIT, " SALF"));
}

void b5000_describe(unsigned space, uint64_t word, Buffer *text)
{
    const char *presence = word & PRESENT ? "present" : "absent";
    (void)space;
    if (is_operand(word))
        describe_operand(word, text);
    else if (is_control_word(word))
        describe_control_word(word, text);
    else if (word & BIT(1))
        buffer_printf(text, "program descriptor, %s, %s mode, %s, F %05o, address %05o", presence,
                      word & CHARACTER_MODE ? "character" : "word",
                      word & ARGUMENTS ? "arguments" : "no arguments", get32(word, F_FIELD),
                      get32(word, C_FIELD));
    else
        buffer_printf(text, "data descriptor, %s, size %u%s%s, address %05o", presence,
                      get32(word, SIZE), flag(word, INTEGER_BIT, ", integer"),
                      flag(word, CONTINUITY, ", continuity"), get32(word, C_FIELD));
    buffer_add_text(text, "  \"");
    for (unsigned i = 0; i < 8; i++)
        buffer_printf(text, "%c",
                      charset_glyph(&charset_bcl_internal, get32(word, character_field(i))));
    buffer_add_byte(text, '"');
}
