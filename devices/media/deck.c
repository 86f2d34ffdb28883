#include "devices/media/deck.h"

#include "support/text.h"

#include <string.h>

enum {
    MOST_RECORD_BYTES = (DECK_MAX_CARDS + 1) * 2 * CARD_COLUMNS
};

const Medium deck_in_bcl = {.path = "standard input",
                            .format = FORMAT_TEXT,
                            .has_keypunch = true,
                            .keypunch = KEYPUNCH_BCL};

bool deck_too_many(const char *name, Error *error)
{
    return error_set(error, "%s: a deck has at most %d cards", name, DECK_MAX_CARDS);
}

static bool has_records(Format format)
{
    return format == FORMAT_BINARY || format == FORMAT_CBN || format == FORMAT_EBCDIC;
}

/* On failure there is nothing to close. */
static bool open_lines(Text *text, const char *name, const uint8_t *bytes, size_t size,
                       Error *error)
{
    if (!text_from_bytes(text, name, bytes, size, error))
        return false;
    size_t lines = 0;
    for (size_t i = 0; i < text->size; i++)
        lines += text->data[i] == '\n';
    if (lines > DECK_MAX_CARDS)
        text_close(text);
    return lines <= DECK_MAX_CARDS || deck_too_many(name, error);
}

bool deck_judge(FileRequest *request, const Buffer *start, Error *error)
{
    const Medium *medium = request->context;
    Text text;
    if (has_records(medium->format ? medium->format : deck_recognise(start))) {
        request->limit = MOST_RECORD_BYTES;
        return true;
    }
    request->limit = TEXT_MAX_BYTES;
    bool ok = open_lines(&text, medium->path, start->data, start->size / 2 * 2, error);
    text_close(&text);
    return ok;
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

/* Notes a line that its own emulator reads otherwise. */
static void doubt_line(const Medium *medium, const Text *text, const char *line, Error *doubt)
{
    if (medium->format > FORMAT_TEXT)
        return;
    if (!medium->tilde_ends && strcmp(line, "~") == 0)
        text_error(text, doubt,
                   "a lone ~ is read as a card with that character; add ,eof if it is SIMH's end "
                   "of a deck");
    else if (strncmp(line, "~*", 2) == 0)
        text_error(text, doubt, "~* is read as a card; add ,dtcyber if it is DtCyber's comment");
    else if (strncmp(line, "~include ", 9) == 0)
        text_error(text, doubt, "~include is read as a card, and includes nothing");
}

static bool decode_text(const Medium *medium, const Charset *charset, const Buffer *image,
                        Buffer *cards, Error *doubt, Error *error)
{
    Text text;
    if (!open_lines(&text, medium->path, image->data, image->size, error))
        return false;
    if (text.size)
        find_doubts(medium, charset, &text, doubt);
    Card card = {0};
    Error about_line = {""};
    bool ok = true;
    for (char *line; ok && (line = text_next(&text));) {
        if (medium->format == FORMAT_DTCYBER && strncmp(line, "~*", 2) == 0)
            continue;
        card = (Card){0};
        ok = deck_decode_line(medium, charset, line, &card, error) ||
             text_error(&text, error, "%s", error->text);
        if (!*about_line.text)
            doubt_line(medium, &text, line, &about_line);
        buffer_add(cards, &card, sizeof card);
    }
    if (*about_line.text)
        medium_hint(doubt, "%s%s", *doubt->text ? "; " : "", about_line.text);
    if (medium->format == FORMAT_DTCYBER && card.column[0] != DECK_END)
        buffer_add(cards, &(Card){{DECK_END}}, sizeof card);
    text_close(&text);
    return ok;
}

bool deck_decode(const Medium *medium, const Charset *charset, const Buffer *image, Buffer *cards,
                 DeckReport *report, Error *error)
{
    Format format = medium->format ? medium->format : deck_recognise(image);
    *report->doubt.text = *report->loss.text = '\0';
    bool ok = has_records(format)
                  ? deck_decode_records(medium, format, charset, image, cards, report, error)
                  : decode_text(medium, charset, image, cards, &report->doubt, error);
    if (ok && !cards->size)
        error_set(&report->doubt, "%s holds no cards", medium->path);
    return ok && (!cards->failed || error_set(error, "%s: out of memory", medium->path));
}

bool deck_encode(const Medium *medium, const Charset *charset, const Card *card, Buffer *image,
                 Error *error)
{
    if (deck_is_end_of_file(card) && medium->format > FORMAT_TEXT && medium->format != FORMAT_CBN)
        return error_set(error, "the %s format has no end of file; use text or cbn",
                         format_name(medium->format));
    if (has_records(medium->format)) {
        if (!deck_encode_record(medium, charset, card, image, error))
            return false;
    } else if (deck_is_end_of_file(card)) {
        buffer_add_text(image, "~\n");
    } else {
        deck_encode_line(medium, charset, card, image);
    }
    return !image->failed || error_set(error, "out of memory");
}
