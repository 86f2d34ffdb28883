#include "support/text.h"

#include "support/file.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    BYTES,
    UTF16_LITTLE,
    UTF16_BIG
} Encoding;

enum {
    NO_BREAK_SPACE = 0xA0,
    ZERO_WIDTH_SPACE = 0x200B,
    NARROW_NO_BREAK_SPACE = 0x202F,
    BYTE_ORDER_MARK = 0xFEFF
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

/* Without a byte-order mark, UTF-16 shows by the zero half of most of its characters. */
static Encoding encoding_of(const uint8_t *bytes, size_t size)
{
    if (size < 2 || size % 2)
        return BYTES;
    if (bytes[0] + bytes[1] == 0xFF + 0xFE)
        return bytes[0] == 0xFF ? UTF16_LITTLE : UTF16_BIG;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == 0;
    return zeros[1] > size / 4 ? UTF16_LITTLE : zeros[0] > size / 4 ? UTF16_BIG : BYTES;
}

static size_t take(const uint8_t *bytes, size_t left, Encoding encoding, uint32_t *character)
{
    if (encoding == BYTES)
        return decode(bytes, left, character);
    unsigned high = encoding == UTF16_LITTLE;
    *character = (uint32_t)(bytes[high] << 8 | bytes[!high]);
    if (*character >> 10 != 0xD800 >> 10 || left < 4)
        return 2;
    uint32_t low = (uint32_t)(bytes[2 + high] << 8 | bytes[2 + !high]);
    if (low >> 10 != 0xDC00 >> 10)
        return 2;
    *character = 0x10000 + ((*character & 0x3FF) << 10 | (low & 0x3FF));
    return 4;
}

static size_t plain_run(const uint8_t *bytes, size_t left)
{
    size_t run = 0;
    while (run < left && run <= TEXT_MAX_LINE && bytes[run] >= ' ' && bytes[run] < 0x80)
        run++;
    return run;
}

static bool convert(const char *name, const uint8_t *bytes, size_t size, Buffer *out, Error *error)
{
    Encoding encoding = encoding_of(bytes, size);
    uint32_t previous = 0, character = 0;
    size_t start = 0;
    unsigned line = 1;
    for (size_t i = 0; i < size; previous = character) {
        size_t run = encoding == BYTES ? plain_run(bytes + i, size - i) : 0;
        if (run > 1) { /* its last character takes the usual way */
            buffer_add(out, bytes + i, run - 1);
            i += run - 1;
        }
        i += take(bytes + i, size - i, encoding, &character);
        if (character == 0)
            return error_set(error, "%s:%u: this is not text: it holds a NUL", name, line);
        bool dos_end = character == 0x1A && i == size;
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

bool text_open(Text *text, const char *path, Error *error)
{
    Buffer contents;
    bool ok = file_read(path, TEXT_MAX_BYTES, &contents, NULL, error) &&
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
