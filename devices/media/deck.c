#include "devices/media/deck.h"

#include "support/text.h"

#include <string.h>

enum {
    BINARY_BYTES = 2 * CARD_COLUMNS,
    CBN_FIRST = 0200
};

const Medium deck_in_bcl = {.path = "standard input",
                            .format = FORMAT_TEXT,
                            .has_keypunch = true,
                            .keypunch = KEYPUNCH_BCL};

Format deck_recognise(const Buffer *image)
{
    const uint8_t *bytes = image->data;
    bool binary = true, cbn = true, wide_text = true, wide_line_end = false, plain = true;
    for (size_t i = 0; i < image->size; i++) {
        cbn &= (bytes[i] >= CBN_FIRST) == (i % BINARY_BYTES == 0);
        plain &= (bytes[i] >= ' ' && bytes[i] < 127) || bytes[i] == '\n';
        if (i % 2 == 0) {
            binary &= (bytes[i] & 0x0F) == 0;
            wide_text &= bytes[i] == 0;
        } else {
            wide_text &= bytes[i] != 0;
            wide_line_end |= bytes[i] == '\n' || bytes[i] == '\r';
        }
    }
    if (binary && !plain && !(wide_text && wide_line_end) && image->size >= BINARY_BYTES &&
        (image->size % BINARY_BYTES == 0 || memchr(bytes, 0, image->size)))
        return FORMAT_BINARY;
    return cbn && image->size >= BINARY_BYTES && !memchr(bytes, '\n', image->size) ? FORMAT_CBN
                                                                                   : FORMAT_TEXT;
}

static bool too_many(const char *name, Error *error)
{
    return error_set(error, "%s: a deck has at most %d cards", name, DECK_MAX_CARDS);
}

static bool decode_binary(const char *name, Format format, const Buffer *image, Buffer *cards,
                          Error *doubt, Error *error)
{
    size_t count = image->size / BINARY_BYTES, rest = image->size % BINARY_BYTES;
    if (count > DECK_MAX_CARDS)
        return too_many(name, error);
    if (rest)
        error_set(count ? doubt : error, "%s: card %zu is cut short%s: it has %zu of %d bytes",
                  name, count + 1, count ? ", and is left out" : "", rest, BINARY_BYTES);
    if (rest && !count)
        return false;
    for (size_t at = 0; at < count * BINARY_BYTES; at += BINARY_BYTES) {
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

/* Notes what an editor or another emulator may have meant otherwise. */
static void find_doubts(const Medium *medium, const Charset *charset, const Text *text,
                        Error *doubt)
{
    const char *x = strchr(text->data, 'x'), *end = text->data + text->size;
    const char *blank = NULL;
    if (text->size && text->data[strspn(text->data, " \t")] == '\n')
        blank = text->data;
    for (const char *c = end - 1; !blank && c > text->data && strchr(" \t\n", c[-1]); c--)
        blank = c[-1] == '\n' ? c : NULL;
    bool multiplies = x && charset->keypunch == KEYPUNCH_BCL && !medium->map_count &&
                      !strpbrk(text->data, "abcdefghijklmnopqrstuvwyz");
    unsigned line = 1;
    for (const char *c = text->data; (multiplies || blank) && c < (multiplies ? x : blank); c++)
        line += *c == '\n';
    if (multiplies)
        error_set(doubt, "%s:%u: x is read as the letter; add ,map=x× if it is the multiply sign",
                  text->name, line);
    else if (blank)
        error_set(doubt, "%s:%u: this blank line is read as a blank card", text->name, line);
}

static bool decode_text(const Medium *medium, const Charset *charset, const Buffer *image,
                        Buffer *cards, Error *doubt, Error *error)
{
    Text text;
    if (!text_from_bytes(&text, medium->path, image->data, image->size, error))
        return false;
    size_t lines = 0;
    for (size_t i = 0; i < text.size; i++)
        lines += text.data[i] == '\n';
    bool ok = lines <= DECK_MAX_CARDS || too_many(medium->path, error);
    if (ok && lines)
        find_doubts(medium, charset, &text, doubt);
    Card card = {0};
    for (char *line; ok && (line = text_next(&text));) {
        card = (Card){0};
        ok = deck_decode_line(medium, charset, line, &card, error) ||
             text_error(&text, error, "%s", error->text);
        buffer_add(cards, &card, sizeof card);
    }
    if (medium->format == FORMAT_DTCYBER && card.column[0] != DECK_END)
        buffer_add(cards, &(Card){{DECK_END}}, sizeof card);
    text_close(&text);
    return ok;
}

bool deck_decode(const Medium *medium, const Charset *charset, const Buffer *image, Buffer *cards,
                 Error *doubt, Error *error)
{
    Format format = medium->format ? medium->format : deck_recognise(image);
    *doubt->text = '\0';
    bool ok = format == FORMAT_BINARY || format == FORMAT_CBN
                  ? decode_binary(medium->path, format, image, cards, doubt, error)
                  : decode_text(medium, charset, image, cards, doubt, error);
    if (ok && !cards->size)
        error_set(doubt, "%s holds no cards", medium->path);
    return ok && (!cards->failed || error_set(error, "%s: out of memory", medium->path));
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
        deck_encode_line(medium, charset, card, image);
    }
}
