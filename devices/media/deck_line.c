/* One card as a line of text. */
#include "devices/media/deck.h"

#include "support/text.h"

#include <string.h>
#include <strings.h>

enum {
    HALVES = 2 * CARD_COLUMNS,
    ROWS_7_9 = 0005
};

/* Separator cards, as DtCyber and SIMH write them: a name for the holes of column 1. */
static const struct {
    const char *line;
    uint16_t holes;
} separators[] = {{"~eor", 0007}, {"~eof", 0015}, {"~eoi", DECK_END}};

enum {
    SEPARATORS = sizeof separators / sizeof separators[0]
};

static bool decode_octal(const char *digits, unsigned column, Card *card, Error *error)
{
    size_t length = strlen(digits);
    if (strspn(digits, "01234567") != length || length % 4 || length / 4 > CARD_COLUMNS - column)
        return error_set(error,
                         "a card of holes has four octal digits for each of up to %u columns",
                         CARD_COLUMNS - column);
    for (size_t i = 0; i < length; i++) {
        uint16_t *holes = &card->column[column + i / 4];
        *holes = (uint16_t)(*holes << 3 | (digits[i] - '0'));
    }
    return true;
}

static uint32_t mapped(const Medium *medium, uint32_t character)
{
    for (unsigned i = 0; i < medium->map_count; i++)
        if (medium->map[i][0] == character)
            return medium->map[i][1];
    return character;
}

/* Expands tabs and applies the user's mapping. Returns the count, which may exceed the room. */
static size_t characters_of(const Medium *medium, const char *line, uint32_t out[HALVES])
{
    size_t count = 0;
    while (*line) {
        uint32_t character = mapped(medium, text_take_character(&line));
        do {
            if (count < HALVES)
                out[count] = character == '\t' ? ' ' : character;
        } while (++count % 8 && character == '\t');
    }
    return count;
}

static int holes_of(const Medium *medium, const Charset *charset, uint32_t character)
{
    if (medium->has_keypunch) {
        int code = charset_code(
            medium->keypunch == KEYPUNCH_BCL ? &charset_bcl_internal : &charset_ascii, character);
        if (code < 0)
            return -1;
        if (medium->keypunch == KEYPUNCH_BCL)
            return charset_holes(&charset_bcl_internal, (unsigned)code);
        int holes = keypunch_holes(medium->keypunch, (char)code);
        bool lower = code >= 'a' && code <= 'z';
        return lower && (holes < 0 || charset->size == 64)
                   ? keypunch_holes(medium->keypunch, (char)(code - 'a' + 'A'))
                   : holes;
    }
    int code = charset_code(charset, character);
    return code < 0 ? -1 : charset_holes(charset, (unsigned)code);
}

/* A character that the keypunch lacks. DtCyber punches three of them as separators and the rest as
 * blanks; retro-b5500 makes each an invalid punch. */
static int holes_of_stranger(const Medium *medium, const Charset *charset, uint32_t character)
{
    if (medium->format == FORMAT_DTCYBER)
        return character == '~' ? 0007 : character == '{' ? 0015 : character == '}' ? DECK_END : 0;
    return medium->format == FORMAT_RETRO ? holes_of(medium, charset, '?') : -1;
}

static bool refuse(size_t column, uint32_t character, Error *error)
{
    Buffer shown = {0};
    text_add_character(&shown, character < ' ' || character == 127 ? '?' : character);
    error_set(error, "column %zu: no punch stands for '%s' (U+%04X); map= can give it one", column,
              buffer_text(&shown), character);
    buffer_free(&shown);
    return false;
}

bool deck_punch(const Medium *medium, const Charset *charset, uint32_t character, size_t column,
                Card *card, Error *error)
{
    int holes = holes_of(medium, charset, mapped(medium, character));
    if (holes < 0)
        return refuse(column + 1, character, error);
    card->column[column] = (uint16_t)holes;
    return true;
}

/* DtCyber's operator does these as it loads a deck. No file is read here but the one attached. */
static bool refuse_directives(const char *line, Error *error)
{
    if (strncmp(line, "~include ", 9) == 0)
        return error_set(error, "DtCyber's ~include is not done; put that file's lines here");
    if (strncmp(line, "~*", 2) == 0)
        return error_set(error, "~* starts a comment, not a card");
    const char *last = strrchr(line, '}');
    for (const char *at = line; last && (at = strstr(at, "${")) && at < last; at++)
        if (at[2] >= '0' && at[2] <= '9')
            return error_set(error,
                             "DtCyber's parameter %.*s} is not filled in; put its value here",
                             (int)strcspn(at, "}"), at);
    return true;
}

/* retro-b5500 writes a binary card as 160 characters, each the code of half a column. */
static bool decode_halves(const uint32_t *characters, size_t count, Card *card, Error *error)
{
    for (size_t i = 0; i < HALVES; i++) {
        int code = charset_code(&charset_bcl_internal, i < count ? characters[i] : ' ');
        if (code < 0)
            return refuse(i + 1, characters[i], error);
        card->column[i / 2] |= (uint16_t)(i % 2 ? code : code << 6);
    }
    return true;
}

bool deck_decode_line(const Medium *medium, const Charset *charset, char *line, Card *card,
                      Error *error)
{
    size_t whole = strlen(line), length = whole;
    while (length && (line[length - 1] == ' ' || line[length - 1] == '\t'))
        line[--length] = '\0';
    uint32_t characters[HALVES];
    size_t count = characters_of(medium, line, characters), width = count + whole - length;
    bool retro = medium->format == FORMAT_RETRO;
    if (retro && width == HALVES)
        return decode_halves(characters, count, card, error);
    if (medium->format == FORMAT_DTCYBER && !refuse_directives(line, error))
        return false;
    if (medium->tilde_ends && strcmp(line, "~") == 0) {
        card->column[0] = DECK_END_OF_FILE;
        return true;
    }
    for (unsigned i = 0; i < SEPARATORS; i++) {
        if (strcasecmp(line, separators[i].line) == 0) {
            card->column[0] = separators[i].holes;
            return true;
        }
    }
    if (strncasecmp(line, "~raw", 4) == 0)
        return decode_octal(line + 4, 0, card, error);
    if (strncasecmp(line, "~bin", 4) == 0) {
        card->column[0] = ROWS_7_9;
        return decode_octal(line + 4, 1, card, error);
    }
    bool bcl =
        retro || (medium->has_keypunch ? medium->keypunch : charset->keypunch) == KEYPUNCH_BCL;
    if (count > CARD_COLUMNS && count <= HALVES && width >= HALVES && bcl)
        return decode_halves(characters, count, card, error);
    if (count > CARD_COLUMNS && !retro && medium->format != FORMAT_DTCYBER)
        return error_set(error, "a card has %d columns, not %zu; add ,%s %s", CARD_COLUMNS, count,
                         bcl || count == HALVES ? "retro" : "dtcyber",
                         count == HALVES ? "if it is a binary card of retro-b5500's"
                                         : "to drop what lies beyond them");
    for (size_t i = 0; i < count && i < CARD_COLUMNS; i++) {
        int holes = holes_of(medium, charset, characters[i]);
        if (holes < 0 && (holes = holes_of_stranger(medium, charset, characters[i])) < 0)
            return refuse(i + 1, characters[i], error);
        card->column[i] = (uint16_t)holes;
    }
    return true;
}

/* False if the line would not be read back as this card. */
static bool encode_characters(const Medium *medium, const Charset *charset, const Card *card,
                              Buffer *image)
{
    char line[CARD_COLUMNS + 1] = "";
    size_t length = 0;
    for (unsigned i = 0; i < CARD_COLUMNS; i++) {
        int glyph = keypunch_glyph(medium->has_keypunch ? medium->keypunch : charset->keypunch,
                                   card->column[i]);
        line[i] = (char)(glyph < ' ' ? '?' : glyph);
        length = line[i] == ' ' ? length : i + 1;
    }
    Card again = {0};
    Error error;
    line[length] = '\0';
    if (!deck_decode_line(medium, charset, line, &again, &error) ||
        memcmp(again.column, card->column, sizeof again.column) != 0)
        return false;
    buffer_add_text(image, line);
    return true;
}

static void encode_holes(const Medium *medium, const Card *card, Buffer *image)
{
    unsigned used = CARD_COLUMNS;
    while (used && !card->column[used - 1])
        used--;
    for (unsigned i = 0; i < SEPARATORS && used == 1 && medium->format != FORMAT_RETRO; i++) {
        if (card->column[0] == separators[i].holes) {
            buffer_add_text(image, separators[i].line);
            return;
        }
    }
    if (medium->format == FORMAT_RETRO) {
        for (unsigned i = 0; i < HALVES; i++)
            buffer_add_byte(image,
                            (uint8_t)charset_glyph(&charset_bcl_internal,
                                                   card->column[i / 2] >> (i % 2 ? 0 : 6) & 077));
        return;
    }
    /* DtCyber's 405 reader knows only ~bin. */
    bool binary = medium->format == FORMAT_DTCYBER && card->column[0] == ROWS_7_9;
    buffer_add_text(image, binary ? "~bin" : "~raw");
    for (unsigned i = 4 * binary; i < 4 * CARD_COLUMNS; i++)
        buffer_add_byte(image, '0' + (card->column[i / 4] >> (9 - i % 4 * 3) & 7U));
}

void deck_encode_line(const Medium *medium, const Charset *charset, const Card *card, Buffer *image)
{
    if (!encode_characters(medium, charset, card, image))
        encode_holes(medium, card, image);
    buffer_add_byte(image, '\n');
}
