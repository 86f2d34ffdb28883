#include "support/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    NO_BREAK_SPACE = 0xA0,
    ZERO_WIDTH_SPACE = 0x200B,
    NARROW_NO_BREAK_SPACE = 0x202F,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT_CHARACTER = 0xFFFD,
    DOS_END = 0x1A
};

/* The length of the well-formed UTF-8 sequence here, or 1. */
static size_t decode(const uint8_t *bytes, size_t left, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : bytes[0] >= 0xC0 ? 2 : 1;
    uint32_t value = bytes[0] & (0xFFU >> (length + 1));
    size_t used = 1;
    while (used < length && used < left && (bytes[used] & 0xC0) == 0x80)
        value = value << 6 | (bytes[used++] & 0x3FU);
    bool good = length > 1 && used == length && value >= least[length] && bytes[0] < 0xF8;
    *character = good ? value : bytes[0];
    return good ? length : 1;
}

uint32_t text_take_character(const char **cursor)
{
    uint32_t character = 0;
    if (**cursor)
        *cursor += decode((const uint8_t *)*cursor, 4, &character);
    return character;
}

void text_add_character(Buffer *out, uint32_t character)
{
    unsigned extra = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    buffer_add_byte(out, extra ? (0xFF80U >> extra | character >> 6 * extra) & 0xFF : character);
    while (extra--)
        buffer_add_byte(out, 0x80 | (character >> 6 * extra & 0x3F));
}

/* The order of UTF-16, by iconv's name for it, or NULL if this is not UTF-16. Without a byte-order
 * mark, it shows by the zero half of most of its characters. */
static const char *utf16_order(const uint8_t *bytes, size_t size)
{
    if (size < 2 || size % 2)
        return NULL;
    if (bytes[0] + bytes[1] == 0xFF + 0xFE)
        return bytes[0] == 0xFF ? "UTF-16LE" : "UTF-16BE";
    if (!memchr(bytes, 0, size))
        return NULL;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == 0;
    return zeros[1] > size / 4 ? "UTF-16LE" : zeros[0] > size / 4 ? "UTF-16BE" : NULL;
}

static bool is_ascii(const uint8_t *bytes, size_t size)
{
    uint64_t seen = 0, word;
    for (; size >= sizeof word; bytes += sizeof word, size -= sizeof word) {
        memcpy(&word, bytes, sizeof word);
        seen |= word;
    }
    while (size--)
        seen |= *bytes++;
    return !(seen & 0x8080808080808080);
}

/* Gives well-formed UTF-8. A byte that is not UTF-8 is Latin-1, whose codes are Unicode's own; half
 * of a UTF-16 pair stands for no character. */
static bool to_utf8(const char *name, const char *utf16, const uint8_t *bytes, size_t size,
                    Buffer *out, Error *error)
{
    iconv_t converter = iconv_open("UTF-8", utf16 ? utf16 : "UTF-8");
    if ((intptr_t)converter == -1)
        return errno == EINVAL ? error_set(error, "%s: this host's iconv cannot read %s", name,
                                           utf16 ? utf16 : "UTF-8")
                               : file_error(name, error);
    for (char *next = (char *)bytes; size && !out->failed;) {
        char piece[1 << 16], *end = piece;
        size_t room = sizeof piece, unit = utf16 ? 2 : 1;
        bool stray = iconv(converter, &next, &size, &end, &room) == (size_t)-1 && errno != E2BIG;
        buffer_add(out, piece, (size_t)(end - piece));
        if (stray) {
            text_add_character(out, utf16 ? REPLACEMENT_CHARACTER : (uint8_t)*next);
            next += unit;
            size -= unit;
        }
    }
    iconv_close(converter);
    return !out->failed || error_set(error, "%s: out of memory", name);
}

static size_t plain_run(const uint8_t *bytes, size_t left)
{
    size_t run = 0;
    while (run < left && run <= TEXT_MAX_LINE && bytes[run] >= ' ' && bytes[run] < 0x80)
        run++;
    return run;
}

/* Ends every line of UTF-8 alike, and takes out what editors add unseen. */
static bool tidy(const char *name, const uint8_t *bytes, size_t size, Buffer *out, Error *error)
{
    uint32_t previous = 0, character = 0;
    size_t start = 0;
    unsigned line = 1;
    for (size_t i = 0; i < size; previous = character) {
        size_t run = plain_run(bytes + i, size - i);
        if (run > 1) { /* its last character takes the usual way */
            buffer_add(out, bytes + i, run - 1);
            i += run - 1;
        }
        i += decode(bytes + i, size - i, &character);
        if (character == 0)
            return error_set(error, "%s:%u: this is not text: it holds a NUL", name, line);
        bool dos_end = character == DOS_END && i == size;
        if (character == NO_BREAK_SPACE || character == NARROW_NO_BREAK_SPACE)
            character = ' ';
        if (character == BYTE_ORDER_MARK || character == ZERO_WIDTH_SPACE || dos_end ||
            (character == '\n' && previous == '\r'))
            continue;
        text_add_character(out, character == '\r' ? '\n' : character);
        if (character == '\r' || character == '\n') {
            line++;
            start = out->size;
        } else if (out->size - start > TEXT_MAX_LINE) {
            return error_set(error, "%s:%u: the line is longer than the limit of %d MiB", name,
                             line, TEXT_MAX_LINE >> 20);
        }
    }
    buffer_add(out, "\n", out->size > start);
    return true;
}

static bool convert(const char *name, const uint8_t *bytes, size_t size, Buffer *out, Error *error)
{
    const char *utf16 = utf16_order(bytes, size);
    if (!utf16 && is_ascii(bytes, size))
        return tidy(name, bytes, size, out, error);
    Buffer utf8 = {0};
    bool ok = to_utf8(name, utf16, bytes, size, &utf8, error) &&
              tidy(name, utf8.data, utf8.size, out, error);
    buffer_free(&utf8);
    return ok;
}

bool text_from_bytes(Text *text, const char *name, const void *bytes, size_t size, Error *error)
{
    Buffer out = {0};
    *text = (Text){0};
    if (size > TEXT_MAX_BYTES)
        return error_set(error, "%s: larger than the limit of %d MiB", name, TEXT_MAX_BYTES >> 20);
    bool ok = convert(name, bytes, size, &out, error);
    *text = (Text){.name = strdup(name), .data = (char *)out.data, .size = out.size};
    if (ok && (out.failed || !text->name))
        ok = error_set(error, "%s: out of memory", name);
    if (!ok)
        text_close(text);
    return ok;
}

bool text_judge(FileRequest *request, const Buffer *start, Error *error)
{
    Text text;
    request->limit = request->limit < TEXT_MAX_BYTES ? request->limit : TEXT_MAX_BYTES;
    /* UTF-16 comes in pairs of bytes. */
    bool ok = text_from_bytes(&text, request->path, start->data, start->size / 2 * 2, error);
    text_close(&text);
    return ok;
}

bool text_open(Text *text, const char *path, Error *error)
{
    Buffer contents;
    FileRequest request = {.path = path, .limit = TEXT_MAX_BYTES, .judge = text_judge};
    bool ok = file_load(&request, &contents, error) &&
              text_from_bytes(text, path, contents.data, contents.size, error);
    buffer_free(&contents);
    return ok;
}

void text_close(Text *text)
{
    free(text->name);
    free(text->data);
    *text = (Text){0};
}

char *text_next(Text *text)
{
    if (text->next >= text->size)
        return NULL;
    char *line = text->data + text->next, *end = strchr(line, '\n');
    *end = '\0';
    text->next += (size_t)(end - line) + 1;
    text->line++;
    return line;
}

bool text_error(const Text *text, Error *error, const char *format, ...)
{
    Error cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.text, sizeof cause.text, format, arguments);
    va_end(arguments);
    return error_set(error, "%s:%u: %s", text->name, text->line, cause.text);
}
