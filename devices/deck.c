#include "devices/deck.h"

#include "devices/text.h"

#include <string.h>
#include <strings.h>

enum {
    BINARY_BYTES = 2 * CARD_COLUMNS,
    CBN_FIRST = 0200,
    ROWS_7_9 = 0005
};

/* Separator cards, as DtCyber and SIMH write them: a name for the holes of column 1. */
static const struct {
    const char *line;
    uint16_t holes;
} separators[] = {{"~eor", 0007}, {"~eof", 0015}, {"~eoi", 0017}};

enum {
    SEPARATORS = sizeof separators / sizeof separators[0]
};

Format deck_recognise(const Buffer *image)
{
    const uint8_t *bytes = image->data;
    bool binary = true, cbn = true, wide_text = true, wide_line_end = false;
    for (size_t i = 0; i < image->size; i++) {
        cbn &= (bytes[i] >= CBN_FIRST) == (i % BINARY_BYTES == 0);
        if (i % 2 == 0) {
            binary &= (bytes[i] & 0x0F) == 0;
            wide_text &= bytes[i] == 0;
        } else {
            wide_text &= bytes[i] != 0;
            wide_line_end |= bytes[i] == '\n' || bytes[i] == '\r';
        }
    }
    if (binary && !(wide_text && wide_line_end) && image->size >= BINARY_BYTES &&
        (image->size % BINARY_BYTES == 0 || memchr(bytes, 0, image->size)))
        return FORMAT_BINARY;
    return cbn && image->size && image->size % BINARY_BYTES == 0 ? FORMAT_CBN : FORMAT_TEXT;
}

static bool decode_binary(const char *name, Format format, const Buffer *image, Buffer *cards,
                          Error *error)
{
    if (image->size % BINARY_BYTES)
        return error_set(error, "%s: card %zu is cut short: a binary card has %d bytes, not %zu",
                         name, image->size / BINARY_BYTES + 1, BINARY_BYTES,
                         image->size % BINARY_BYTES);
    for (size_t at = 0; at < image->size; at += BINARY_BYTES) {
        Card card;
        for (unsigned i = 0; i < CARD_COLUMNS; i++) {
            unsigned first = image->data[at + 2 * i], second = image->data[at + 2 * i + 1];
            card.column[i] = (uint16_t)(format == FORMAT_CBN ? (first & 077) << 6 | (second & 077)
                                                             : second << 4 | first >> 4);
        }
        buffer_add(cards, &card, sizeof card);
    }
    return true;
}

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

/* Expands tabs and applies the user's mapping. Returns the count, which may exceed the room. */
static size_t characters_of(const Medium *medium, const char *line, uint32_t out[BINARY_BYTES])
{
    size_t count = 0;
    while (*line) {
        uint32_t character = text_take_character(&line);
        for (unsigned i = 0; i < medium->map_count; i++) {
            if (medium->map[i][0] == character) {
                character = medium->map[i][1];
                break;
            }
        }
        do {
            if (count < BINARY_BYTES)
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

static bool decode_line(const Medium *medium, const Charset *charset, char *line, Card *card,
                        Error *error)
{
    size_t whole = strlen(line), length = whole;
    while (length && (line[length - 1] == ' ' || line[length - 1] == '\t'))
        line[--length] = '\0';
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
    uint32_t characters[BINARY_BYTES];
    size_t count = characters_of(medium, line, characters);
    /* retro-b5500 writes a binary card as 160 characters, each the code of half a column. */
    bool halves = count > CARD_COLUMNS && count <= BINARY_BYTES &&
                  count + whole - length >= BINARY_BYTES &&
                  (charset->keypunch == KEYPUNCH_BCL || medium->format == FORMAT_RETRO);
    if (count > CARD_COLUMNS && !halves)
        return error_set(error, "a card has %d columns, not %zu", CARD_COLUMNS, count);
    for (size_t i = 0; i < (halves ? BINARY_BYTES : count); i++) {
        uint32_t character = i < count ? characters[i] : ' ';
        int value = halves ? charset_code(&charset_bcl_internal, character)
                           : holes_of(medium, charset, character);
        if (value < 0)
            return error_set(error,
                             "column %zu: no punch stands for '%c' (U+%04X); map= can "
                             "give it one",
                             i + 1, character > ' ' && character < 127 ? (int)character : '?',
                             character);
        card->column[halves ? i / 2 : i] |= (uint16_t)(halves && i % 2 == 0 ? value << 6 : value);
    }
    return true;
}

static bool decode_text(const Medium *medium, const Charset *charset, const Buffer *image,
                        Buffer *cards, Error *error)
{
    Text text;
    if (!text_from_bytes(&text, medium->path, image->data, image->size, error))
        return false;
    bool ok = true;
    for (char *line; ok && (line = text_next(&text));) {
        Card card = {0};
        if (text.line > DECK_MAX_CARDS)
            ok = text_error(&text, error, "a deck has at most %d cards", DECK_MAX_CARDS);
        else if (!decode_line(medium, charset, line, &card, error))
            ok = text_error(&text, error, "%s", error->text);
        buffer_add(cards, &card, sizeof card);
    }
    text_close(&text);
    return ok;
}

bool deck_decode(const Medium *medium, const Charset *charset, const Buffer *image, Buffer *cards,
                 Error *error)
{
    Format format = medium->format ? medium->format : deck_recognise(image);
    if (format > FORMAT_RETRO)
        return error_set(error, "%s: %s is a format for tapes", medium->path, format_name(format));
    bool ok = format == FORMAT_BINARY || format == FORMAT_CBN
                  ? decode_binary(medium->path, format, image, cards, error)
                  : decode_text(medium, charset, image, cards, error);
    return ok && (!cards->failed || error_set(error, "%s: out of memory", medium->path));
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
    if (!decode_line(medium, charset, line, &again, &error) ||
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
    for (unsigned i = 0; i < SEPARATORS && used == 1; i++) {
        if (card->column[0] == separators[i].holes) {
            buffer_add_text(image, separators[i].line);
            return;
        }
    }
    bool halves = medium->format == FORMAT_RETRO;
    for (unsigned i = 0; halves && i < CARD_COLUMNS; i++)
        buffer_printf(image, "%c%c", charset_glyph(&charset_bcl_internal, card->column[i] >> 6),
                      charset_glyph(&charset_bcl_internal, card->column[i] & 077));
    for (unsigned i = 0; !halves && i < CARD_COLUMNS; i++)
        buffer_printf(image, "%s%04o", i ? "" : "~raw", card->column[i]);
}

void deck_encode(const Medium *medium, const Charset *charset, const Card *card, Buffer *image)
{
    if (medium->format == FORMAT_BINARY) {
        for (unsigned i = 0; i < CARD_COLUMNS; i++)
            buffer_add_fixed(image, (uint64_t)card->column[i] << 4, 2);
    } else if (medium->format == FORMAT_CBN) {
        for (unsigned i = 0; i < BINARY_BYTES; i++) {
            unsigned half = card->column[i / 2] >> (i % 2 ? 0 : 6) & 077;
            buffer_add_byte(image,
                            half | (__builtin_parity(half) ? 0 : 0100U) | (i ? 0 : CBN_FIRST));
        }
    } else {
        if (!encode_characters(medium, charset, card, image))
            encode_holes(medium, card, image);
        buffer_add_byte(image, '\n');
    }
}
