/* Formats are read by characters, since X5I3 or F8.2 are not made of ALGOL's tokens. The commas
 * between phrases may be left out, as they often were. */
#include "algol/language/parse/format.h"

#include "algol/language/parse/parser.h"

#include <ctype.h>
#include <string.h>

enum {
    NO_NUMBER = -2
};

typedef struct {
    Parser *parser;
    Format *format;
    Location at;       /* of the character that was last looked at */
    uint32_t elements; /* how many of the phrases so far use the list */
    bool failed;
} FormatReader;

/* The next character that is not a blank. */
static char peek(FormatReader *reader)
{
    for (;;) {
        char c = parser_peek_character(reader->parser, false, &reader->at);
        if (c != ' ')
            return c;
        parser_take_character(reader->parser);
    }
}

static bool accept(FormatReader *reader, char c)
{
    if (peek(reader) != c)
        return false;
    parser_take_character(reader->parser);
    return true;
}

/* Only a format's first error is worth reporting. */
static void fail(FormatReader *reader, Location at, const char *message)
{
    if (!reader->failed)
        parser_error(reader->parser, at, "%s", message);
    reader->failed = true;
}

static bool is_phrase_letter(char c)
{
    return c && strchr("ADEFILORSTUVX", c);
}

/* Expands any DEFINEs that come next, and peeks. Where a phrase may stand, its letter with no other
 * letter after it begins that phrase, whatever the program has defined. */
static char peek_expanded(FormatReader *reader, bool phrase_may_stand)
{
    Parser *parser = reader->parser;
    for (;;) {
        char c = peek(reader);
        if (!isupper((unsigned char)c))
            return c;
        if (phrase_may_stand && is_phrase_letter(c)) {
            ScanPosition position = parser->scanner.position;
            Location at;
            parser_take_character(parser);
            char second = parser_peek_character(parser, false, &at);
            parser->scanner.position = position;
            if (!isupper((unsigned char)second))
                return c;
        }
        if (!parser_expand_define(parser))
            return c;
    }
}

/* An unsigned integer, FORMAT_DYNAMIC or NO_NUMBER. */
static int32_t read_number(FormatReader *reader, int32_t largest)
{
    if (accept(reader, '*')) {
        reader->format->dynamic = true;
        reader->elements++;
        return FORMAT_DYNAMIC;
    }
    if (!isdigit((unsigned char)peek(reader)))
        return NO_NUMBER;
    Location start = reader->at;
    int32_t number = 0;
    for (;;) {
        char c = parser_peek_character(reader->parser, false, &reader->at);
        if (!isdigit((unsigned char)c))
            return number;
        parser_take_character(reader->parser);
        number = number * 10 + (c - '0');
        if (number > largest) {
            fail(reader, start,
                 compilation_printf(reader->parser->compilation,
                                    "this number in a format may be at most %d", largest));
            number = 0;
        }
    }
}

static int32_t read_required_number(FormatReader *reader, int32_t largest, const char *missing)
{
    peek_expanded(reader, false);
    int32_t number = read_number(reader, largest);
    if (number != NO_NUMBER)
        return number;
    fail(reader, reader->at, missing);
    return 0;
}

static Phrase *add_phrase(FormatReader *reader, char kind, int32_t repeat)
{
    Phrase *phrase = COMPILATION_NEW(reader->parser->compilation, Phrase);
    phrase->kind = kind;
    phrase->repeat = repeat == NO_NUMBER ? 1 : repeat;
    list_add(reader->parser->compilation, &reader->format->phrases, phrase);
    return phrase;
}

/* The first character is part of the string even if it is a quote, so """ is one quote. */
static void read_string(FormatReader *reader)
{
    Parser *parser = reader->parser;
    Location start = reader->at;
    char text[LARGEST_FORMAT_NUMBER + 1];
    int32_t length = 0;
    for (;;) {
        char c = parser_peek_character(parser, true, &reader->at);
        if (!c || length == LARGEST_FORMAT_NUMBER) {
            fail(reader, start, "this string in a format has no closing quote");
            return;
        }
        parser_take_character(parser);
        if (c == '"' && length > 0)
            break;
        text[length++] = c;
    }
    Phrase *phrase = add_phrase(reader, PHRASE_STRING, 1);
    phrase->width = length;
    phrase->text = compilation_printf(parser->compilation, "%.*s", length, text);
}

static void read_letter_phrase(FormatReader *reader, char letter, int32_t repeat)
{
    Phrase *phrase = add_phrase(reader, letter, repeat);
    if (!strchr("DSTX", letter))
        reader->elements++;
    if (letter == 'D' || letter == 'O')
        return;
    if (letter == 'S' && !accept(reader, '+'))
        phrase->negative = accept(reader, '-');
    if (letter == 'V')
        reader->format->dynamic = true;
    if (letter == 'U' || letter == 'V') {
        int32_t width = read_number(reader, LARGEST_FORMAT_NUMBER);
        phrase->width = width == NO_NUMBER ? 0 : width;
    } else {
        phrase->width = read_required_number(reader, LARGEST_FORMAT_NUMBER,
                                             "this phrase needs a width, as in I5 or F8.2");
    }
    if (strchr("EFRUV", letter) && accept(reader, '.'))
        phrase->decimals = read_required_number(reader, MOST_FORMAT_DECIMALS,
                                                "expected the number of decimals after the point");
    else if (strchr("EFR", letter))
        fail(reader, reader->at, "this phrase needs a point and its decimals, as in F8.2");
}

static Phrase *open_group(FormatReader *reader, int32_t repeat, uint32_t depth)
{
    Phrase *open = add_phrase(reader, PHRASE_OPEN, repeat);
    open->depth = depth;
    return open;
}

/* `first` is the index of the group's first phrase. */
static void close_group(FormatReader *reader, Phrase *open, uint32_t first, char kind)
{
    open->partner = reader->format->phrases.count;
    Phrase *close = add_phrase(reader, kind, 1);
    close->partner = first;
    close->depth = open->depth;
}

static void read_phrases(FormatReader *reader, char close, uint32_t depth);

/* A string with a repeat is a group too. */
static void read_group(FormatReader *reader, char opener, int32_t repeat, uint32_t depth)
{
    if (depth == DEEPEST_FORMAT_GROUP)
        compile_fatal(reader->parser->compilation, reader->at,
                      "a format's groups may be nested at most %d deep", DEEPEST_FORMAT_GROUP);
    Phrase *open = open_group(reader, repeat, depth);
    uint32_t first = reader->format->phrases.count;
    uint32_t elements = reader->elements;
    if (opener == '"')
        read_string(reader);
    else
        read_phrases(reader, ')', depth + 1);
    bool endless = repeat == NO_NUMBER && reader->elements > elements;
    close_group(reader, open, first, endless ? PHRASE_RESCAN : PHRASE_CLOSE);
}

/* After an error it still goes on to `close`, so that the next format can be checked. */
static void read_phrases(FormatReader *reader, char close, uint32_t depth)
{
    for (;;) {
        peek_expanded(reader, true);
        if (accept(reader, close))
            return;
        int32_t repeat = read_number(reader, LARGEST_FORMAT_NUMBER);
        char c = peek_expanded(reader, true);
        Location at = reader->at;
        if (!c || c == ';') {
            fail(reader, at,
                 close == '>' ? "expected '>' to end the format"
                              : "expected ')' to end the format");
            return;
        }
        if (c != close)
            parser_take_character(reader->parser);
        if (c == '"' && repeat == NO_NUMBER)
            read_string(reader);
        else if (c == '"' || c == '(')
            read_group(reader, c, repeat, depth);
        else if (c == '/')
            add_phrase(reader, PHRASE_SLASH, repeat);
        else if (is_phrase_letter(c))
            read_letter_phrase(reader, c, repeat);
        else if (c != ',' || repeat != NO_NUMBER)
            fail(reader, at,
                 "expected an editing phrase: a string, a group, a slash, or one of "
                 "A, D, E, F, I, L, O, R, S, T, U, V and X");
    }
}

Format *parse_format(Parser *parser, char close)
{
    FormatReader reader = {.parser = parser,
                           .format = COMPILATION_NEW(parser->compilation, Format)};
    read_phrases(&reader, close, 0);
    add_phrase(&reader, PHRASE_RESCAN, 1);
    return reader.format;
}
