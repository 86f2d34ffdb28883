/* Decks in which a card is a record of bytes: SIMH's binary and CBN, and EBCDIC. */
#include "devices/media/deck.h"

#include <string.h>

enum {
    BINARY_BYTES = 2 * CARD_COLUMNS,
    CBN_PARITY = 0100,
    CBN_FIRST = 0200,
    CBN_END_OF_FILE = 0217,
    EBCDIC_BLANK = 0x40,
    LACED = 07777 /* every hole, which no reader takes for a character */
};

/* The length of the CBN record that starts here: to the next that starts, or a card's at most. */
static size_t cbn_length(const uint8_t *bytes, size_t left)
{
    size_t length = 1;
    while (length < left && length < BINARY_BYTES && bytes[length] < CBN_FIRST)
        length++;
    return length;
}

static bool looks_cbn(const uint8_t *bytes, size_t size)
{
    bool has_card = false;
    for (size_t at = 0, length; at < size; at += length) {
        length = cbn_length(bytes + at, size - at);
        bool end_of_file = length == 1 && bytes[at] == CBN_END_OF_FILE;
        if (bytes[at] < CBN_FIRST || (length < BINARY_BYTES && !end_of_file && at + length < size))
            return false;
        has_card |= length == BINARY_BYTES;
    }
    return has_card && !memchr(bytes, '\n', size);
}

static bool looks_binary(const uint8_t *bytes, size_t size)
{
    bool wide_text = true, wide_line_end = false, plain = true;
    for (size_t i = 0; i < size; i += 2)
        if (bytes[i] & 0x0F)
            return false;
    for (size_t i = 0; i < size && (plain || wide_text); i++) {
        plain &= (bytes[i] >= ' ' && bytes[i] < 127) || bytes[i] == '\n';
        wide_text &= (bytes[i] == 0) == (i % 2 == 0);
        wide_line_end |= i % 2 && (bytes[i] == '\n' || bytes[i] == '\r');
    }
    return !plain && !(wide_text && wide_line_end) && size >= BINARY_BYTES &&
           (size % BINARY_BYTES == 0 || memchr(bytes, 0, size));
}

/* ASCII's blank and line ends are no characters in EBCDIC, whose letters and digits have the top
 * bit set. A lone line of UTF-8 may have that too, but then it lacks EBCDIC's blanks. */
static bool looks_ebcdic(const uint8_t *bytes, size_t size)
{
    bool high = false;
    for (size_t i = 0; i < size; i++) {
        if (!charset_ebcdic.glyphs[bytes[i]])
            return false;
        high |= bytes[i] >= 0x80;
    }
    return high && size >= CARD_COLUMNS && memchr(bytes, EBCDIC_BLANK, size);
}

Format deck_recognise(const Buffer *image)
{
    return looks_binary(image->data, image->size)   ? FORMAT_BINARY
           : looks_cbn(image->data, image->size)    ? FORMAT_CBN
           : looks_ebcdic(image->data, image->size) ? FORMAT_EBCDIC
                                                    : FORMAT_TEXT;
}

/* SIMH's B5500 punches thirteen characters otherwise than Burroughs did. */
typedef enum {
    BURROUGHS,
    SIMH
} Punching;

static const struct {
    char glyph;
    uint16_t holes;
} simh_punches[] = {{'?', 01006}, {':', 00202}, {'>', 01012}, {'}', 04005}, {'!', 02202},
                    {'=', 00012}, {']', 07102}, {'"', 00006}, {'|', 04006}, {'+', 04012},
                    {'[', 07202}, {'<', 04042}, {'~', 07402}};

/* Changes holes that are one of the thirteen to the other way's. False if they are not. */
static bool exchange(uint16_t *holes, Punching from)
{
    for (size_t i = 0; i < sizeof simh_punches / sizeof simh_punches[0]; i++) {
        uint16_t ours = (uint16_t)keypunch_holes(KEYPUNCH_BCL, simh_punches[i].glyph);
        if (*holes == (from == SIMH ? simh_punches[i].holes : ours)) {
            *holes = from == SIMH ? ours : simh_punches[i].holes;
            return true;
        }
    }
    return false;
}

/* Holes that have a meaning only in the other way take those that the thirteen leave free, so that
 * no two columns become alike and the change can be undone. */
static void repunch(Card *card, Punching from)
{
    for (unsigned i = 0; i < CARD_COLUMNS; i++)
        if (card->column[i] && !exchange(&card->column[i], from))
            while (exchange(&card->column[i], from == SIMH ? BURROUGHS : SIMH))
                continue;
}

/* Whether the card is all characters as SIMH punches them, but not as Burroughs did. */
static bool is_simhs_text(const Card *card)
{
    bool strange = false;
    for (unsigned i = 0; i < CARD_COLUMNS; i++) {
        uint16_t holes = card->column[i];
        if (!holes || keypunch_glyph(KEYPUNCH_BCL, holes) >= 0)
            continue;
        if (!exchange(&holes, SIMH))
            return false;
        strange = true;
    }
    return strange;
}

/* Returns the first column, from 1, whose parity is wrong, or 0. */
static size_t decode_cbn(const uint8_t *bytes, size_t length, bool checked, bool salvage,
                         Card *card)
{
    size_t wrong = 0;
    for (size_t i = 0; i < length; i++) {
        card->column[i / 2] |= (uint16_t)((bytes[i] & 077) << (i % 2 ? 0 : 6));
        if (checked && !__builtin_parity(bytes[i] & 0177U)) {
            wrong = wrong ? wrong : i / 2 + 1;
            card->column[i / 2] |= salvage ? 0 : LACED;
        }
    }
    return wrong;
}

static bool decode_ebcdic(const Medium *medium, const Charset *charset, const uint8_t *bytes,
                          Card *card, Error *error)
{
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        char glyph = charset_ebcdic.glyphs[bytes[i]];
        if (!glyph)
            return error_set(error, "column %zu: %02X is not a character in EBCDIC", i + 1,
                             bytes[i]);
        if (!deck_punch(medium, charset, (uint8_t)glyph, i, card, error))
            return false;
    }
    return true;
}

/* A CBN deck with no parity bit anywhere never had them. */
static bool has_parity(const Buffer *image)
{
    for (size_t i = 0; i < image->size; i++)
        if (image->data[i] & CBN_PARITY)
            return true;
    return false;
}

bool deck_decode_records(const Medium *medium, Format format, const Charset *charset,
                         const Buffer *image, Buffer *cards, DeckReport *report, Error *error)
{
    const char *name = medium->path;
    size_t whole = format == FORMAT_EBCDIC ? CARD_COLUMNS : BINARY_BYTES, number = 1;
    bool checked = format == FORMAT_CBN && has_parity(image);
    if (format != FORMAT_CBN && image->size / whole > DECK_MAX_CARDS)
        return deck_too_many(name, error);
    for (size_t at = 0, length; at < image->size; at += length, number++) {
        const uint8_t *bytes = image->data + at;
        size_t left = image->size - at, wrong = 0;
        length = format == FORMAT_CBN ? cbn_length(bytes, left) : left < whole ? left : whole;
        Card card = {0};
        if (format == FORMAT_CBN && length == 1 && bytes[0] == CBN_END_OF_FILE) {
            card.column[0] = DECK_END_OF_FILE;
        } else if (length < whole && length == left) {
            error_set(at ? &report->loss : error,
                      "%s: card %zu is cut short%s: it has %zu of %zu bytes", name, number,
                      at ? ", and is left out" : "", length, whole);
            return at > 0;
        } else if (format == FORMAT_CBN) {
            wrong = decode_cbn(bytes, length, checked, medium->salvage, &card);
        } else if (format == FORMAT_BINARY) {
            for (size_t i = 0; i < CARD_COLUMNS; i++) {
                card.column[i] = (uint16_t)(bytes[2 * i + 1] << 4 | bytes[2 * i] >> 4);
                wrong = !wrong && bytes[2 * i] & 0x0F ? i + 1 : wrong;
            }
        } else if (!decode_ebcdic(medium, charset, bytes, &card, error)) {
            return error_prefix(error, "%s: card %zu: ", name, number);
        }
        if (number > DECK_MAX_CARDS)
            return deck_too_many(name, error);
        if (wrong && !*report->loss.text)
            error_set(&report->loss, "%s: card %zu is in error: column %zu has %s", name, number,
                      wrong,
                      format != FORMAT_CBN ? "bits that are no holes"
                      : medium->salvage    ? "the wrong parity"
                                           : "the wrong parity, and reads as an invalid punch");
        if (format != FORMAT_EBCDIC && medium->simh_holes)
            repunch(&card, SIMH);
        else if (charset->keypunch == KEYPUNCH_BCL && !*report->doubt.text && is_simhs_text(&card))
            error_set(&report->doubt,
                      "%s: card %zu has holes that are characters only to SIMH's B5500; add "
                      ",simh-b5500 if that punched it",
                      name, number);
        buffer_add(cards, &card, sizeof card);
    }
    return true;
}

static bool encode_ebcdic(const Medium *medium, const Charset *charset, const Card *card,
                          Buffer *image, Error *error)
{
    uint8_t bytes[CARD_COLUMNS];
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        int glyph = keypunch_glyph(medium->has_keypunch ? medium->keypunch : charset->keypunch,
                                   card->column[i]);
        int code = glyph < 0 ? -1 : charset_code(&charset_ebcdic, (uint32_t)glyph);
        if (code < 0)
            return error_set(error,
                             "column %zu is no character, and an ebcdic deck holds nothing else; "
                             "use text or binary",
                             i + 1);
        bytes[i] = (uint8_t)code;
    }
    buffer_add(image, bytes, sizeof bytes);
    return true;
}

bool deck_encode_record(const Medium *medium, const Charset *charset, const Card *card,
                        Buffer *image, Error *error)
{
    if (deck_is_end_of_file(card)) {
        buffer_add_byte(image, CBN_END_OF_FILE);
        return true;
    }
    if (medium->format == FORMAT_EBCDIC)
        return encode_ebcdic(medium, charset, card, image, error);
    Card punched = *card;
    if (medium->simh_holes)
        repunch(&punched, BURROUGHS);
    for (unsigned i = 0; medium->format == FORMAT_BINARY && i < CARD_COLUMNS; i++)
        buffer_add_fixed(image, (uint64_t)punched.column[i] << 4, 2);
    for (unsigned i = 0; medium->format == FORMAT_CBN && i < BINARY_BYTES; i++) {
        unsigned half = punched.column[i / 2] >> (i % 2 ? 0 : 6) & 077;
        buffer_add_byte(image,
                        half | (__builtin_parity(half) ? 0U : CBN_PARITY) | (i ? 0U : CBN_FIRST));
    }
    return true;
}
