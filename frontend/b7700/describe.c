/* A word in plain terms, for the debugger. The formats are drawn in word.h. */
#include "devices/charset.h"
#include "frontend/b7700/b7700.h"
#include "frontend/b7700/word.h"

#include <inttypes.h>
#include <math.h>

static const char *flag(Word word, Word bit, const char *name)
{
    return word & bit ? name : "";
}

static void add_number(Word word, Buffer *text)
{
    int exponent = (int)get(word, EXPONENT) * (word & EXPONENT_SIGN ? -1 : 1);
    if (exponent)
        buffer_printf(text, "real %s%.12g", flag(word, SIGN, "-"),
                      ldexp((double)get(word, MANTISSA), 3 * exponent));
    else
        buffer_printf(text, "integer %s%" PRIu64, flag(word, SIGN, "-"), get(word, MANTISSA));
}

/* Only if all six are characters, as a number's leading zeros are not. */
static void add_characters(Word word, Buffer *text)
{
    char glyphs[7] = "";
    for (unsigned i = 0; i < 6; i++) {
        glyphs[i] = charset_ebcdic.glyphs[get(word, FIELD(47 - 8 * i, 8))];
        if (glyphs[i] < ' ')
            return;
    }
    buffer_printf(text, "  \"%s\"", glyphs);
}

static void describe_reference(Word word, Buffer *text)
{
    if (word & STUFFED)
        buffer_printf(text, "stuffed reference, stack %u, displacement %04X, index %u",
                      get32(word, STACK), get32(word, DISPLACEMENT), get32(word, OFFSET));
    else
        buffer_printf(text, "indirect reference, address couple %04X", get32(word, COUPLE));
}

/* The tag does not say which kind it is; code and segment descriptors have it too. */
static void describe_control_word(Word word, Buffer *text)
{
    buffer_printf(text,
                  "control word or code, level %u: mark%s with DF %X, stack %u, displacement %04X; "
                  "or return to %04X:%u in segment %04X",
                  get32(word, LEVEL), flag(word, ENTERED, " (entered)"), get32(word, DF),
                  get32(word, STACK), get32(word, DISPLACEMENT), get32(word, PIR), get32(word, PSR),
                  get32(word, SEGMENT));
}

static void describe_descriptor(Word word, Buffer *text)
{
    static const char *const sizes[8] = {"words",
                                         "doubles",
                                         "4-bit digits",
                                         "BCL characters",
                                         "EBCDIC characters",
                                         "ASCII characters",
                                         "size 6",
                                         "size 7"};
    unsigned size = get32(word, SIZE);
    buffer_printf(text, "descriptor of %s, %s%s%s%s, ", sizes[size],
                  word & PRESENT ? "present" : "absent", flag(word, COPY, ", copy"),
                  flag(word, SEGMENTED, ", segmented"), flag(word, READ_ONLY, ", read-only"));
    if (word & INDEXED && size > SIZE_DOUBLE)
        buffer_printf(text, "word %u, character %u", get32(word, WORD_INDEX),
                      get32(word, CHARACTER));
    else
        buffer_printf(text, "%s %u", word & INDEXED ? "index" : "length", get32(word, EXTENT));
    buffer_printf(text, ", address %05X", get32(word, ADDRESS));
}

void b7700_describe(unsigned space, uint64_t word, Buffer *text)
{
    (void)space;
    switch (tag_of(word)) {
    case TAG_SINGLE:
        add_number(word, text);
        add_characters(word, text);
        break;
    case TAG_DOUBLE:
        buffer_add_text(text, "half of a double; if the first, ");
        add_number(word, text);
        break;
    case TAG_REFERENCE:
        describe_reference(word, text);
        break;
    case TAG_CONTROL:
        describe_control_word(word, text);
        break;
    case TAG_STEP:
        buffer_printf(text, "step index, at %u, by %u, to %u", get32(word, CURRENT),
                      get32(word, INCREMENT), get32(word, FINAL));
        break;
    case TAG_DESCRIPTOR:
        describe_descriptor(word, text);
        break;
    case TAG_UNSET:
        buffer_add_text(text, "uninitialised operand");
        break;
    case TAG_PROGRAM:
        buffer_printf(text,
                      "program control word, level %u%s, at %04X:%u in segment %04X, stack %u",
                      get32(word, LEVEL), flag(word, CONTROL_STATE, ", control state"),
                      get32(word, PIR), get32(word, PSR), get32(word, SEGMENT), get32(word, STACK));
        break;
    }
}
