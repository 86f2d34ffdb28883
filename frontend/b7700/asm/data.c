/* The assembler's variables, arrays, strings and edit tables. */
#include "devices/charset.h"
#include "frontend/b7700/asm/syntax.h"
#include "support/text.h"

#include <string.h>

static void declare_data(Assembler *as, const char *name, const Word *words, unsigned count)
{
    uint64_t address = b7700_declare(as, name, words, count);
    if (address) {
        asm_export(as, name, address);
        return;
    }
    for (unsigned i = 0; i < count; i++)
        b7700_push_constant(as, words[i] & INFORMATION);
    if (count == 2) {
        b7700_emit(as, OP_JOIN, 0);
    } else if (tag_of(words[0])) {
        b7700_push_constant(as, tag_of(words[0]));
        b7700_emit(as, OP_STAG, 0);
    }
    b7700_note_location(as, true);
}

/* After `=`: a number, or a tag, a colon and 48 bits. */
static Word first_value(Assembler *as, const char *text)
{
    if (!asm_accept(as, &text, "=")) {
        asm_expect_end(as, text);
        return 0;
    }
    text += strspn(text, " ");
    bool tagged = text[0] >= '0' && text[0] <= '7' && text[1] == ':';
    return (tagged ? TAGGED(text[0] - '0') : 0) | b7700_constant(as, text + (tagged ? 2 : 0));
}

void b7700_declare_variable(Assembler *as, const char *text)
{
    const char *name = required_name(as, &text);
    declare_data(as, name, (const Word[]){first_value(as, text)}, 1);
}

static unsigned per_word(unsigned size)
{
    return 48 / character_bits(size);
}

static Word row(Assembler *as, uint64_t length, unsigned size, bool absent)
{
    uint64_t words =
        size > SIZE_DOUBLE ? (length + per_word(size) - 1) / per_word(size) : length << size;
    return TAGGED(TAG_DESCRIPTOR) | placed(SIZE, size) | placed(EXTENT, length) |
           (absent ? 0 : PRESENT | b7700_allocate(as, words, false));
}

/* NAME[length] or NAME[rows][length], then perhaps SEGMENTED or ABSENT. */
static void array_of(Assembler *as, const char *name, const char *text, unsigned size)
{
    uint64_t length = b7700_dimension(as, &text),
             each = asm_accept(as, &text, "[") ? b7700_dimension(as, &text) : 0;
    bool segmented = !each && asm_accept(as, &text, "SEGMENTED"),
         absent = asm_accept(as, &text, "ABSENT");
    uint64_t rows = each ? length : 0;
    asm_expect_end(as, text);
    if (segmented) {
        each = size > SIZE_DOUBLE ? 256 * per_word(size) : 256u >> size;
        rows = (length + each - 1) / each;
    }
    Word descriptor = rows ? DESCRIPTOR | placed(EXTENT, length) | b7700_allocate(as, rows, true)
                           : row(as, length, size, absent);
    for (uint64_t i = 0; i < rows; i++)
        put(as, get(descriptor, ADDRESS) + i, row(as, each, size, absent));
    declare_data(as, name,
                 (const Word[]){descriptor | (segmented ? SEGMENTED | placed(SIZE, size) : 0)}, 1);
}

void b7700_declare_array(Assembler *as, const char *text)
{
    const char *name = required_name(as, &text);
    if (asm_expect(as, &text, "["))
        array_of(as, name, text, SIZE_SINGLE);
}

void b7700_declare_double(Assembler *as, const char *text)
{
    const char *name = required_name(as, &text);
    if (asm_accept(as, &text, "["))
        array_of(as, name, text, SIZE_DOUBLE);
    else
        declare_data(as, name,
                     (const Word[]){TAGGED(TAG_DOUBLE) | first_value(as, text), TAGGED(TAG_DOUBLE)},
                     2);
}

static unsigned character_size(Assembler *as, const char **text)
{
    static const char *const names[] = {"DIGITS", "BCL", "EBCDIC", "ASCII"};
    for (unsigned i = 0; i < LENGTH(names); i++)
        if (asm_accept(as, text, names[i]))
            return SIZE_DIGITS + i;
    return SIZE_EBCDIC;
}

static void put_character(Assembler *as, uint64_t address, uint64_t index, unsigned size,
                          unsigned code)
{
    unsigned bits = character_bits(size);
    Field field = {48 - bits * (unsigned)(index % per_word(size) + 1), bits};
    asm_patch(as, address + index / per_word(size), mask_of(field), placed(field, code));
}

/* Lays down "text" "more", filled out with blanks, and gives its descriptor. */
static Word string_of(Assembler *as, const char *text, unsigned size, const char *start)
{
    static const Charset digits = {"0123456789ABCDEF", 16, KEYPUNCH_029};
    static const Charset *const codes[] = {&digits, &charset_bcl_internal, &charset_ebcdic,
                                           &charset_ascii};
    const Charset *charset = codes[size - SIZE_DIGITS];
    uint64_t address = ((Layout *)asm_context(as))->spare, length = 0, filled;
    for (const char *piece; (piece = asm_string(as, &text));) {
        while (*piece) {
            int code = charset_code(charset, text_take_character(&piece));
            if (code < 0)
                asm_error(as, start, "the string's code lacks one of these characters");
            put_character(as, address, length++, size, (unsigned)code);
        }
    }
    for (filled = length; filled % per_word(size); filled++)
        put_character(as, address, filled, size,
                      size == SIZE_DIGITS ? 0 : (unsigned)charset_code(charset, ' '));
    asm_expect_end(as, text);
    return DESCRIPTOR | placed(SIZE, size) | placed(EXTENT, length) |
           b7700_allocate(as, filled / per_word(size), true);
}

/* NAME [code], and then [length], or = "text" "more". */
void b7700_declare_string(Assembler *as, const char *text)
{
    const char *name = required_name(as, &text), *start = text;
    unsigned size = character_size(as, &text);
    if (asm_accept(as, &text, "[")) {
        array_of(as, name, text, size);
        return;
    }
    asm_expect(as, &text, "=");
    declare_data(as, name, (const Word[]){string_of(as, text, size, start)}, 1);
}

bool b7700_push_string(Assembler *as, const char *text)
{
    if (!asm_accept(as, &text, "STRING") || text[strspn(text, " ")] != '"')
        return false;
    b7700_push_constant(as, (string_of(as, text, SIZE_EBCDIC, text) | COPY) & INFORMATION);
    b7700_push_constant(as, TAG_DESCRIPTOR);
    b7700_emit(as, OP_STAG, 0);
    return true;
}

/* NAME, operator operands | operator operands ... is an edit table. */
void b7700_declare_picture(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    const char *name = required_name(as, &text);
    uint64_t location = asm_location(as), address = layout->spare;
    asm_expect(as, &text, ",");
    asm_set_location(as, 6 * address);
    layout->in_table = true;
    for (size_t length; *text; text += length + (text[length] == '|'))
        asm_assemble_line(as, asm_slice(as, text, length = strcspn(text, "|")));
    b7700_emit(as, OP_ENDE, 0);
    layout->in_table = false;
    uint64_t words = asm_location(as) / 6 + 1 - address;
    asm_set_location(as, location);
    declare_data(as, name,
                 (const Word[]){DESCRIPTOR | READ_ONLY | placed(EXTENT, words) |
                                b7700_allocate(as, words, true)},
                 1);
}
