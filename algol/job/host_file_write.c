#include "algol/job/host_file.h"

#include "devices/printer.h"
#include "support/file.h"
#include "support/text.h"

/* The last word of a FORM_PRINT record is channel x 4 + lines. */
enum {
    MOTION_LINES_MASK = 3,
    MOTION_CHANNEL_SHIFT = 2
};

static void write_binary(const Records *records, Buffer *bytes)
{
    buffer_add_text(bytes, BINARY_RECORDS_MARK);
    buffer_add_fixed(bytes, records->stride, 4);
    buffer_add_fixed(bytes, records->block_words, 4);
    for (size_t i = 0; i < BUFFER_COUNT(uint64_t, records->words); i++)
        buffer_add_fixed(bytes, BUFFER_ITEMS(uint64_t, records->words)[i], WORD_BYTES);
}

/* Returns whether there was more than blanks. */
static bool write_characters(const uint64_t *words, size_t count, Buffer *text)
{
    size_t start = text->size;
    size_t end = start;
    for (size_t i = 0; i < count * WORD_CHARACTERS; i++) {
        size_t shift = (WORD_CHARACTERS - 1 - i % WORD_CHARACTERS) * CHARACTER_BITS;
        unsigned code = (unsigned)(words[i / WORD_CHARACTERS] >> shift) & CHARACTER_MASK;
        buffer_add_byte(text, (uint8_t)charset_glyph(&charset_bcl_internal, code));
        if (code != BLANK)
            end = text->size;
    }
    buffer_cut(text, end);
    return end > start;
}

static void write_lines(const Records *records, Buffer *text)
{
    for (size_t i = 0; i < BUFFER_COUNT(uint64_t, records->words); i += records->stride) {
        write_characters(BUFFER_ITEMS(uint64_t, records->words) + i, records->stride, text);
        buffer_add_byte(text, '\n');
    }
}

typedef struct {
    Buffer *text;
    uint64_t line; /* on the page */
    bool line_has_print;
} Paper;

static void feed(Paper *paper, uint64_t lines)
{
    for (; lines; lines--) {
        buffer_add_byte(paper->text, '\n');
        paper->line++;
        paper->line_has_print = false;
    }
}

/* The text is what the line printer would have written. */
static void write_listing(const Records *records, Buffer *text)
{
    Paper paper = {.text = text};
    for (size_t i = 0; i < BUFFER_COUNT(uint64_t, records->words); i += records->stride) {
        const uint64_t *record = BUFFER_ITEMS(uint64_t, records->words) + i;
        size_t start = text->size;
        if (paper.line_has_print)
            buffer_add_byte(text, '\r');
        if (write_characters(record, records->stride - 1, text))
            paper.line_has_print = true;
        else
            buffer_cut(text, start);

        uint64_t motion = record[records->stride - 1];
        unsigned channel = (unsigned)(motion >> MOTION_CHANNEL_SHIFT);
        if (!channel) {
            feed(&paper, motion & MOTION_LINES_MASK);
            continue;
        }
        unsigned line = printer_channel_line(channel);
        if (line <= paper.line) {
            feed(&paper, paper.line_has_print);
            buffer_add_byte(text, '\f');
            paper.line = 0;
        }
        feed(&paper, line - paper.line);
    }
}

bool host_file_write(const HostFile *file, const Records *records, Error *error)
{
    const Medium *medium = &file->medium;
    Buffer bytes = {0};
    if (host_file_holds_data(file) && !medium->fresh &&
        !file_read(medium->path, TEXT_MAX_BYTES, &bytes, NULL, error))
        return false;

    /* A file keeps its format unless it is told another. */
    bool binary = medium->format == FORMAT_BINARY ||
                  (medium->format == FORMAT_BY_CONTENT && records_are_binary(&bytes));
    if (medium->append && records_are_binary(&bytes)) {
        buffer_free(&bytes);
        return error_set(error, "%s: binary records cannot be appended to", medium->path);
    }
    if (!medium->append)
        buffer_cut(&bytes, 0);

    if (binary)
        write_binary(records, &bytes);
    else if (records->form == FORM_PRINT)
        write_listing(records, &bytes);
    else
        write_lines(records, &bytes);
    bool ok =
        bytes.failed ? error_set(error, "out of memory") : file_write(medium->path, &bytes, error);
    buffer_free(&bytes);
    return ok;
}
