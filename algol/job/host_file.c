#include "algol/job/host_file.h"

#include "support/file.h"
#include "support/text.h"

#include <string.h>
#include <sys/stat.h>

enum {
    TAB_COLUMNS = 8,
    USUAL_CARD_BLOCK_WORDS = 150
};

/* ---- Options ---- */

static bool is_tape_image(const Medium *medium)
{
    static const char *const suffixes[] = {".tap", ".e11", ".tpc", ".p7b", ".bcd", ".aws"};
    if (medium->format != FORMAT_BY_CONTENT)
        return medium->format >= FORMAT_SIMH;
    for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++)
        if (file_has_suffix(medium->path, suffixes[i]))
            return true;
    return false;
}

bool host_file_parse(HostFile *file, const HostFiles *host, size_t index, Error *error)
{
    const char *option = host->options[index];
    size_t length = strcspn(option, "=");
    if (!length || !option[length] || length >= sizeof file->name)
        return error_set(error, "--file %.80s: expected NAME=PATH", option);
    memcpy(file->name, option, length);
    file->name[length] = '\0';
    file->medium_text = option + length + 1;
    if (!medium_parse(&file->medium, file->medium_text, host->folder, error))
        return error_prefix(error, "--file %s: ", file->name);

    const Medium *medium = &file->medium;
    file->is_tape_image = is_tape_image(medium);
    if (!file->is_tape_image && (medium->has_keypunch || *medium->overlay_path ||
                                 medium->format == FORMAT_CBN || medium->format == FORMAT_DTCYBER))
        return error_set(error,
                         "--file %s: the options are ro, rw, new, append, overlay, map=PAIRS, "
                         "text, retro, binary, and a tape's format",
                         file->name);
    if (medium->append && medium->format == FORMAT_BINARY)
        return error_set(error, "--file %s: append cannot go with binary", file->name);
    return true;
}

bool host_file_holds_data(const HostFile *file)
{
    struct stat status;
    return !stat(file->medium.path, &status) && S_ISREG(status.st_mode) && status.st_size > 0;
}

bool host_file_check_writable(const HostFile *file, bool on_paper, Error *error)
{
    const Medium *medium = &file->medium;
    if (medium->read_only)
        return error_set(error, "%s is read-only, so file %s cannot be written to it", medium->path,
                         file->name);
    if (on_paper || medium->read_write || medium->fresh || medium->append || medium->overlay ||
        !host_file_holds_data(file))
        return true;
    return error_set(error,
                     "%s holds data, so file %s is not written to it; add ,rw or ,new to allow "
                     "that, or ,overlay to drop what the job writes",
                     medium->path, file->name);
}

/* ---- From text ---- */

typedef struct {
    const char *path;
    const Medium *medium; /* NULL for a job deck */
    Buffer codes;         /* of each line, without its last blanks */
    Buffer lengths;       /* of size_t */
    size_t longest;
    uint32_t first_line;
} Lines;

static int code_of(const Medium *medium, uint32_t character)
{
    for (unsigned i = 0; medium && i < medium->map_count; i++)
        if (medium->map[i][0] == character) {
            character = medium->map[i][1];
            break;
        }
    int code = charset_code(&charset_bcl_internal, character);
    if (code < 0 && medium && medium->format == FORMAT_RETRO)
        return charset_code(&charset_bcl_internal, '?');
    return code;
}

static bool add_line(Lines *lines, const char *line, Error *error)
{
    size_t start = lines->codes.size;
    size_t length = 0;
    for (size_t column = 1; *line; column++) {
        uint32_t character = text_take_character(&line);
        int code =
            character == '\t' || character == '\f' ? BLANK : code_of(lines->medium, character);
        if (code < 0)
            return error_set(error, "%s:%zu:%zu: the character U+%04X is not in BCL%s", lines->path,
                             lines->first_line + BUFFER_COUNT(size_t, lines->lengths), column,
                             character, lines->medium ? "; map= can say what it stands for" : "");
        if (character != '\f')
            buffer_add_byte(&lines->codes, (unsigned)code);
        while (character == '\t' && (lines->codes.size - start) % TAB_COLUMNS &&
               !lines->codes.failed)
            buffer_add_byte(&lines->codes, BLANK);
        if (code != BLANK)
            length = lines->codes.size - start;
    }
    buffer_cut(&lines->codes, start + length);
    buffer_add(&lines->lengths, &length, sizeof length);
    if (length > lines->longest)
        lines->longest = length;
    return !(lines->codes.failed || lines->lengths.failed) || error_set(error, "out of memory");
}

static bool records_of_lines(const Lines *lines, size_t stride, Records *records, Buffer *notes,
                             Error *error)
{
    if (!stride)
        stride = (lines->longest + WORD_CHARACTERS - 1) / WORD_CHARACTERS;
    size_t count = BUFFER_COUNT(size_t, lines->lengths);
    if (stride > LONGEST_RECORD || count * stride > MOST_FILE_WORDS)
        return error_set(error, "%s: a file may have at most %d words", lines->path,
                         MOST_FILE_WORDS);
    records->stride = (uint32_t)stride;
    records->block_words = stride == CARD_WORDS ? USUAL_CARD_BLOCK_WORDS : records->stride;

    const uint8_t *codes = lines->codes.data;
    bool cut = false;
    for (size_t i = 0; i < count; i++) {
        size_t length = BUFFER_ITEMS(size_t, lines->lengths)[i];
        if (length > stride * WORD_CHARACTERS && !cut) {
            buffer_printf(notes,
                          "%s:%zu: a record has %zu characters, so the rest of this line and of "
                          "others like it is not read\n",
                          lines->path, lines->first_line + i, stride * WORD_CHARACTERS);
            cut = true;
        }
        for (size_t first = 0; first < stride * WORD_CHARACTERS; first += WORD_CHARACTERS) {
            uint64_t word = 0;
            for (size_t k = first; k < first + WORD_CHARACTERS; k++)
                word = word << CHARACTER_BITS | (k < length ? codes[k] : (unsigned)BLANK);
            buffer_add(&records->words, &word, sizeof word);
        }
        if (length)
            codes += length;
    }
    return !records->words.failed || error_set(error, "out of memory");
}

static void lines_free(Lines *lines)
{
    buffer_free(&lines->codes);
    buffer_free(&lines->lengths);
}

bool records_of_deck(const DataDeck *deck, Records *records, Buffer *notes, Error *error)
{
    Lines lines = {.path = deck->path, .first_line = deck->line};
    bool ok = true;
    for (size_t i = 0; ok && i < deck->card_count; i++)
        ok = add_line(&lines, deck->cards[i], error);
    records->form = FORM_DECK;
    ok = ok && records_of_lines(&lines, CARD_WORDS, records, notes, error);
    lines_free(&lines);
    return ok;
}

static bool read_text(const HostFile *file, const Buffer *bytes, uint32_t stride, Records *records,
                      Buffer *notes, Error *error)
{
    Text text;
    if (!text_from_bytes(&text, file->medium.path, buffer_text(bytes), bytes->size, error))
        return false;
    Lines lines = {.path = file->medium.path, .medium = &file->medium, .first_line = 1};
    bool ok = true;
    for (const char *line; ok && (line = text_next(&text));)
        ok = add_line(&lines, line, error);
    if (!stride && lines.longest <= (size_t)CARD_WORDS * WORD_CHARACTERS)
        stride = CARD_WORDS;
    records->form = FORM_LINES;
    ok = ok && records_of_lines(&lines, stride, records, notes, error);
    lines_free(&lines);
    text_close(&text);
    return ok;
}

/* ---- The binary format ---- */

bool records_are_binary(const Buffer *bytes)
{
    return bytes->size >= strlen(BINARY_RECORDS_MARK) &&
           !memcmp(bytes->data, BINARY_RECORDS_MARK, strlen(BINARY_RECORDS_MARK));
}

static bool read_binary(const HostFile *file, const Buffer *bytes, Records *records, Error *error)
{
    Cursor cursor = {.next = bytes->data, .left = bytes->size};
    cursor_take(&cursor, strlen(BINARY_RECORDS_MARK));
    uint64_t stride = cursor_fixed(&cursor, 4);
    uint64_t block_words = cursor_fixed(&cursor, 4);
    if (!records_are_binary(bytes) || cursor.failed || !stride || stride > LONGEST_RECORD ||
        cursor.left % (stride * WORD_BYTES) || cursor.left / WORD_BYTES > MOST_FILE_WORDS)
        return error_set(error, "%s: this is not a whole file of binary records",
                         file->medium.path);
    *records = (Records){FORM_WORDS, (uint32_t)stride, (uint32_t)block_words, {0}};
    while (cursor.left) {
        uint64_t word = cursor_fixed(&cursor, WORD_BYTES);
        buffer_add(&records->words, &word, sizeof word);
    }
    return !records->words.failed || error_set(error, "out of memory");
}

bool host_file_read(const HostFile *file, uint32_t stride, Records *records, Buffer *notes,
                    Error *error)
{
    Buffer bytes = {0};
    if (!file_read(file->medium.path, TEXT_MAX_BYTES, &bytes, NULL, error))
        return false;
    bool ok = records_are_binary(&bytes) || (file->medium.format == FORMAT_BINARY && bytes.size)
                  ? read_binary(file, &bytes, records, error)
                  : read_text(file, &bytes, stride, records, notes, error);
    buffer_free(&bytes);
    return ok;
}
