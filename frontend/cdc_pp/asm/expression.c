/* COMPASS's expressions and constants. An element that is left out is 0, so ** is the location
 * times 0, and **4 the location times 4. */
#include "frontend/cdc_pp/asm/compass.h"
#include "frontend/cdc_pp/io/channel.h"
#include "support/number.h"
#include "support/text.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

enum {
    BLANK = 055
};

bool compass_is_name_character(char c)
{
    static const bool ends_name[UCHAR_MAX + 1] = {
        [0] = true,   [' '] = true, [','] = true, ['+'] = true, ['-'] = true, ['*'] = true,
        ['/'] = true, ['&'] = true, ['^'] = true, ['('] = true, [')'] = true, ['"'] = true};
    return !ends_name[(unsigned char)c];
}

bool compass_comma(const char **text)
{
    bool found = **text == ',';
    *text += found;
    return found;
}

void compass_expect_end(Assembler *as, const char *text)
{
    if (*text && *text != ' ')
        compass_error(as, 'A', text, "unexpected '%.*s'", (int)strcspn(text, " "), text);
}

const char *compass_delimited(Assembler *as, const char **text)
{
    const char *start = *text, *end = *start ? strchr(start + 1, *start) : NULL;
    if (!end) {
        compass_error(as, 'A', start, "expected text between two delimiters");
        *text += strlen(start);
        return "";
    }
    *text = end + 1;
    return asm_slice(as, start + 1, (size_t)(end - start - 1));
}

static const char *take_name(Assembler *as, const char **text)
{
    const char *start = *text;
    while (compass_is_name_character(**text))
        ++*text;
    return asm_slice(as, start, (size_t)(*text - start));
}

/* Finds the present qualifier's symbol, else the global one, else the system text's. Gives the name
 * by which it was found, or else the plain one. */
static const Symbol *find_symbol(Assembler *as, const char **text, const char **name,
                                 const Symbol *(*find)(Assembler *as, const char *name))
{
    const Compass *compass = asm_context(as);
    const char *qualifier = compass->qualifier;
    if (**text == '/') {
        ++*text;
        qualifier = take_name(as, text);
        *text += **text == '/';
    }
    const char *plain = take_name(as, text);
    const Symbol *symbol =
        *qualifier ? find(as, *name = compass_qualified(as, qualifier, plain)) : NULL;
    if (!symbol)
        symbol = find(as, *name = plain);
    if (!symbol)
        symbol = find(as, *name = compass_qualified(as, "SYSTEXT", plain));
    if (!symbol)
        *name = plain;
    return symbol;
}

const char *compass_symbol(Assembler *as, const char **text)
{
    const char *name;
    find_symbol(as, text, &name, asm_find);
    return name;
}

static unsigned code_of(Assembler *as, const char **text)
{
    const char *start = *text;
    int code = **text ? charset_code(&cdc_pp_display_code, text_take_character(text)) : BLANK;
    if (code < 0)
        compass_error(as, 'A', start, "display code has no '%.*s'", (int)(*text - start), start);
    return (unsigned)code & 077;
}

/* A and R are set to the right, and the rest to the left; A and H are filled with blanks. */
static uint8_t *characters(Assembler *as, const char **text, size_t count, char type, size_t room)
{
    uint8_t *codes = asm_allocate(as, room + count + 1);
    memset(codes, type == 'A' || type == 'H' ? BLANK : 0, room);
    for (size_t i = 0, at = (type == 'A' || type == 'R') && room > count ? room - count : 0;
         i < count; i++)
        codes[at + i] = (uint8_t)code_of(as, text);
    return codes;
}

static bool is_character_type(char c)
{
    return c && strchr("ACHLRZ", toupper((unsigned char)c));
}

static int64_t character_element(Assembler *as, const char **text, unsigned bits)
{
    const char *start = *text;
    size_t count = 0, room = bits / 6;
    while (isdigit((unsigned char)**text))
        count = (10 * count + (size_t)(*(*text)++ - '0')) % 1000;
    char type = (char)toupper((unsigned char)*(*text)++);
    if (count > 10)
        compass_error(as, 'A', start, "a value holds at most 10 characters");
    room = room > count ? room : count;
    const uint8_t *codes = characters(as, text, count, type, room);
    uint64_t value = 0;
    for (size_t i = 0; i < room; i++)
        value = value << 6 | codes[i];
    return (int64_t)value;
}

/* Digits, then B or O for octal or D for decimal, then perhaps S and a shift. */
static int64_t number(Assembler *as, const char **text, unsigned radix)
{
    const char *start = *text, *end = start + strspn(start, "0123456789");
    char suffix = (char)toupper((unsigned char)*end);
    radix = suffix == 'D' ? 10 : suffix == 'B' || suffix == 'O' ? 8 : radix;
    *text = end + (suffix && strchr("BOD", suffix));
    uint64_t value = 0;
    Error error;
    if (!number_parse(asm_slice(as, start, (size_t)(end - start)), radix, low_bits(60), "number",
                      &value, &error))
        compass_error(as, 'A', start, "%s", error.text);
    if (toupper((unsigned char)**text) == 'S' && isdigit((unsigned char)(*text)[1])) {
        unsigned shift = 0;
        while (isdigit((unsigned char)*++*text))
            shift = (10 * shift + (unsigned)(**text - '0')) % 1000;
        value = shift < 60 ? value << shift : 0;
    }
    return (int64_t)value;
}

/* Equal literals share their words. The pool follows the program. */
static int64_t literal(Assembler *as, const char **text)
{
    Compass *compass = asm_context(as);
    const Symbol *pool = asm_find(as, "%literals");
    int64_t address = pool ? pool->value : 0;
    size_t count;
    if (**text == '=')
        compass_error(as, 'A', *text, "a literal cannot hold another");
    *text += strspn(*text, "=");
    uint16_t *words = compass_data(as, text, &count);
    Literal **link = &compass->literals;
    for (; *link; address += (int64_t)(*link)->count, link = &(*link)->next)
        if ((*link)->count == count && !memcmp((*link)->words, words, count * sizeof *words))
            return address;
    *link = asm_allocate(as, sizeof **link);
    **link = (Literal){NULL, words, count};
    return address;
}

static int64_t element(Assembler *as, const char **text, unsigned bits, unsigned radix)
{
    const Compass *compass = asm_context(as);
    const char *start = *text;
    if (*start == '*') {
        ++*text;
        return (int64_t)asm_location(as) + compass->displacement;
    }
    if (*start == '=' && bits) {
        ++*text;
        return literal(as, text);
    }
    if (isdigit((unsigned char)*start))
        return is_character_type(start[strspn(start, "0123456789")])
                   ? character_element(as, text, bits)
                   : number(as, text, radix);
    if (*start == '=' || (*start != '/' && !compass_is_name_character(*start)))
        return 0;
    const char *name;
    const Symbol *symbol = find_symbol(as, text, &name, asm_use);
    if (symbol)
        return symbol->value;
    asm_flag(as, 'U');
    return asm_lookup(as, name)->value;
}

static uint64_t term(Assembler *as, const char **text, unsigned bits, unsigned radix)
{
    int64_t value = element(as, text, bits, radix);
    while (**text == '*' || **text == '/') {
        char sign = *(*text)++;
        int64_t other = element(as, text, bits, radix);
        if (sign == '*' || other == -1)
            value = (int64_t)((uint64_t)value * (uint64_t)other);
        else
            value = other ? value / other : 0;
    }
    return (uint64_t)value;
}

static int64_t expression(Assembler *as, const char **text, unsigned bits, unsigned radix)
{
    uint64_t value = term(as, text, bits, radix);
    while (**text == '+' || **text == '-' || **text == '&' || **text == '^') {
        char sign = *(*text)++;
        uint64_t other = term(as, text, bits, radix);
        value = sign == '+' ? value + other : sign == '-' ? value - other : value ^ other;
    }
    return (int64_t)value;
}

int64_t compass_value(Assembler *as, const char **text, unsigned bits)
{
    return expression(as, text, bits, ((Compass *)asm_context(as))->base == 'D' ? 10 : 8);
}

int64_t compass_count(Assembler *as, const char **text)
{
    return expression(as, text, 12, ((Compass *)asm_context(as))->base == 'O' ? 8 : 10);
}

static uint64_t complement(Assembler *as, const char *at, int64_t value, unsigned bits)
{
    int64_t mask = (int64_t)low_bits(bits);
    if (!asm_check_range(as, at, "the value", value, -mask, mask)) {
        asm_flag(as, 'A');
        return 0;
    }
    bool minus_zero = !value && at[0] == '-' && at[1] == '0';
    return (uint64_t)(value < 0 || minus_zero ? mask + value : value);
}

uint64_t compass_field(Assembler *as, const char **text, unsigned bits)
{
    const char *start = *text;
    return complement(as, start, compass_value(as, text, bits), bits);
}

uint16_t *compass_data(Assembler *as, const char **text, size_t *count)
{
    const char *start = *text, *type = start + strspn(start, "0123456789"), *string = type + 1;
    bool delimited = type == start && is_character_type(*type) && *string && *string != ' ' &&
                     !isalnum((unsigned char)*string) && *string != ',' &&
                     strchr(string + 1, *string);
    if (!delimited && (type == start || !is_character_type(*type))) {
        uint16_t *word = asm_allocate(as, sizeof *word);
        *word = (uint16_t)complement(as, start, compass_value(as, text, 0), 12);
        *count = 1;
        return word;
    }
    size_t length = 0;
    for (const char *digit = start; digit < type; digit++)
        length = (10 * length + (size_t)(*digit - '0')) % 10000;
    *text = string;
    if (delimited)
        length = strlen(string = compass_delimited(as, text));
    char kind = (char)toupper((unsigned char)*type);
    *count = (length + (kind == 'C' ? 3 : kind == 'Z' ? 2 : 1)) / 2; /* C ends with a zero word */
    const uint8_t *codes = characters(as, delimited ? &string : text, length, kind, 2 * *count);
    uint16_t *words = asm_allocate(as, (*count + 1) * sizeof *words);
    for (size_t i = 0; i < *count; i++)
        words[i] = (uint16_t)(codes[2 * i] << 6 | codes[2 * i + 1]);
    return words;
}
