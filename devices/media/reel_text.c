/* Tapes as text: a block a line, as words. */
#include "devices/media/reel_formats.h"

#include "support/number.h"
#include "support/text.h"

#include <string.h>
#include <strings.h>

bool reel_looks_like_text(const Buffer *image)
{
    Text text;
    Error error;
    if (!text_from_bytes(&text, "", image->data, image->size, &error))
        return false;
    bool plain = true;
    for (char *line; plain && (line = text_next(&text));)
        for (; *line && *line != '#'; line++)
            plain &= *line == '\t' || (*line >= ' ' && *line < 127);
    text_close(&text);
    return plain;
}

static bool decode_line(const ReelLayout *layout, char *line, Reel *reel, Buffer *frames,
                        Error *error)
{
    Record record = {.parity = layout->bits == 6 ? PARITY_ODD : PARITY_UNKNOWN};
    bool mark = false;
    line[strcspn(line, "#")] = '\0';
    buffer_cut(frames, 0);
    for (char *rest, *token = strtok_r(line, " \t", &rest); token;
         token = strtok_r(NULL, " \t", &rest)) {
        uint64_t word;
        if (strcasecmp(token, "mark") == 0)
            mark = true;
        else if (strcasecmp(token, "even") == 0)
            record.parity = PARITY_EVEN;
        else if (strcasecmp(token, "bad") == 0 && !frames->size && !record.bad)
            record.bad = true;
        else if (!number_parse(token, layout->bits == 6 ? 8 : 16, low_bits(layout->word_bits),
                               "tape word", &word, error))
            return false;
        else
            for (unsigned shift = layout->word_bits; shift;)
                buffer_add_byte(
                    frames, (unsigned)(word >> (shift -= layout->bits) & low_bits(layout->bits)));
    }
    if (mark && (frames->size || record.bad))
        return error_set(error, "a mark has a line to itself");
    if (frames->size > TAPE_MAX_FRAMES)
        return error_set(error, "a block has at most %d frames", TAPE_MAX_FRAMES);
    if (frames->failed)
        return error_set(error, "out of memory");
    record.count = (uint32_t)frames->size;
    record.parity = mark ? PARITY_UNKNOWN : record.parity;
    return (!mark && !record.count && !record.bad) || reel_add(reel, record, frames->data) ||
           reel_refuse_more(reel, error);
}

bool reel_decode_text(const char *name, const ReelLayout *layout, const Buffer *image, Reel *reel,
                      Error *error)
{
    Text text;
    if (!text_from_bytes(&text, name, image->data, image->size, error))
        return false;
    Buffer frames = {0};
    bool ok = true;
    for (char *line; ok && (line = text_next(&text));)
        ok = decode_line(layout, line, reel, &frames, error) ||
             text_error(&text, error, "%s", error->text);
    buffer_free(&frames);
    text_close(&text);
    return ok;
}

bool reel_encode_text(const ReelLayout *layout, const Record *record, const uint8_t *frames,
                      Buffer *image, Error *error)
{
    unsigned per_word = layout->word_bits / layout->bits;
    if (record->bad)
        buffer_add_text(image, "bad ");
    if (record->parity == PARITY_EVEN)
        buffer_add_text(image, "even ");
    if (record->count % per_word)
        return error_set(error, "its %u frames are not whole words of %u bits", record->count,
                         layout->word_bits);
    for (size_t i = 0; i < record->count; i += per_word) {
        char digits[NUMBER_SIZE];
        uint64_t word = 0;
        for (unsigned j = 0; j < per_word; j++)
            word = word << layout->bits | frames[i + j];
        buffer_printf(image, "%s%s", i ? " " : "",
                      number_format(digits, word, layout->bits == 6 ? 8 : 16,
                                    layout->word_bits / (layout->bits == 6 ? 3 : 4)));
    }
    buffer_add_text(image, record->count || record->bad ? "\n" : "mark\n");
    return true;
}
