#include "algol/language/compilation.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK_BYTES = 1 << 18,
    FIRST_CAPACITY = 2, /* of an array that grows, in items */
    MOST_ERRORS = 500,
    LONGEST_SHOWN_LINE =
        200 /* in characters; of a longer one, the part around the caret is shown */
};

typedef struct Chunk {
    struct Chunk *previous;
    size_t used, size;
    alignas(max_align_t) unsigned char bytes[];
} Chunk;

typedef struct {
    Location at;
    bool is_error;
    uint32_t order;
    const char *text;
} Message;

void *compilation_allocate(Compilation *compilation, size_t size)
{
    size = (size + alignof(max_align_t) - 1) / alignof(max_align_t) * alignof(max_align_t);
    Chunk *chunk = compilation->chunks;
    if (!chunk || size > chunk->size - chunk->used) {
        size_t bytes = size > CHUNK_BYTES ? size : CHUNK_BYTES;
        if (!(chunk = calloc(1, sizeof *chunk + bytes))) {
            compilation->out_of_memory = true;
            longjmp(compilation->abandon, 1);
        }
        chunk->previous = compilation->chunks;
        chunk->size = bytes;
        compilation->chunks = chunk;
    }
    chunk->used += size;
    return chunk->bytes + chunk->used - size;
}

void compilation_free(Compilation *compilation)
{
    while (compilation->chunks) {
        Chunk *chunk = compilation->chunks;
        compilation->chunks = chunk->previous;
        free(chunk);
    }
}

char *compilation_copy(Compilation *compilation, const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(compilation_allocate(compilation, size), text, size);
}

char *compilation_vprintf(Compilation *compilation, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = compilation_allocate(compilation, size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *compilation_printf(Compilation *compilation, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = compilation_vprintf(compilation, format, arguments);
    va_end(arguments);
    return text;
}

void *compilation_make_room(Compilation *compilation, void *items, uint32_t count,
                            uint32_t *capacity, size_t item_size)
{
    if (count < *capacity)
        return items;
    *capacity = count ? 2 * count : FIRST_CAPACITY;
    void *larger = compilation_allocate(compilation, *capacity * item_size);
    return count ? memcpy(larger, items, count * item_size) : larger;
}

void list_add(Compilation *compilation, List *list, void *item)
{
    list->items = compilation_make_room(compilation, list->items, list->count, &list->capacity,
                                        sizeof(void *));
    list->items[list->count++] = item;
}

static void add_message(Compilation *compilation, Location at, bool is_error, const char *text)
{
    Message *message = COMPILATION_NEW(compilation, Message);
    *message = (Message){at, is_error, compilation->messages.count, text};
    list_add(compilation, &compilation->messages, message);
    compilation->error_count += is_error;
}

static bool has_message(const Compilation *compilation, Location at, bool is_error)
{
    LIST_FOR_EACH (const Message, message, compilation->messages)
        if (message->is_error == is_error && at.line && !memcmp(&message->at, &at, sizeof at))
            return true;
    return false;
}

void compile_error(Compilation *compilation, Location at, const char *format, ...)
{
    if (has_message(compilation, at, true))
        return;
    if (compilation->error_count == MOST_ERRORS)
        compile_fatal(compilation, at, "there are more than %d errors, so the rest are not shown",
                      MOST_ERRORS);
    va_list arguments;
    va_start(arguments, format);
    add_message(compilation, at, true, compilation_vprintf(compilation, format, arguments));
    va_end(arguments);
}

void compile_note(Compilation *compilation, Location at, const char *format, ...)
{
    if (compilation->messages.count >= MOST_ERRORS || has_message(compilation, at, false))
        return;
    va_list arguments;
    va_start(arguments, format);
    add_message(compilation, at, false, compilation_vprintf(compilation, format, arguments));
    va_end(arguments);
}

void compile_fatal(Compilation *compilation, Location at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_message(compilation, at, true, compilation_vprintf(compilation, format, arguments));
    va_end(arguments);
    longjmp(compilation->abandon, 1);
}

static int compare_messages(const void *first, const void *second)
{
    const Message *a = *(const Message *const *)first, *b = *(const Message *const *)second;
    const uint32_t left[] = {a->at.file, a->at.line, a->at.column, a->order};
    const uint32_t right[] = {b->at.file, b->at.line, b->at.column, b->order};
    for (unsigned i = 0; i < sizeof left / sizeof *left; i++)
        if (left[i] != right[i])
            return left[i] < right[i] ? -1 : 1;
    return 0;
}

/* Shows a line, with control characters as blanks, and a caret under one of its characters. */
static void write_caret(Buffer *text, const char *line, uint32_t column)
{
    uint32_t first = column > LONGEST_SHOWN_LINE ? column - LONGEST_SHOWN_LINE / 2 : 1, at = 0;
    buffer_add_text(text, "  ");
    for (const unsigned char *byte = (const unsigned char *)line; *byte; byte++) {
        bool continues_character = (*byte & 0xC0) == 0x80;
        at += !continues_character;
        if (at >= first && at < first + LONGEST_SHOWN_LINE)
            buffer_add_byte(text, *byte < ' ' || *byte == 0x7F ? ' ' : *byte);
    }
    while (!text->failed && text->data[text->size - 1] == ' ')
        buffer_cut(text, text->size - 1);
    buffer_printf(text, "\n  %*s^\n", (int)(column - first), "");
}

void compilation_write_messages(Compilation *compilation, Buffer *text)
{
    List *messages = &compilation->messages;
    if (messages->count)
        qsort(messages->items, messages->count, sizeof *messages->items, compare_messages);
    LIST_FOR_EACH (const Message, message, *messages) {
        Location at = message->at;
        const SourceFile *file =
            at.file < compilation->files.count ? compilation->files.items[at.file] : NULL;
        if (file && at.line)
            buffer_printf(text, "%s:%u:%u: ", file->name, at.line, at.column ? at.column : 1);
        else if (file)
            buffer_printf(text, "%s: ", file->name);
        buffer_printf(text, "%s: %s\n", message->is_error ? "error" : "note", message->text);
        if (file && at.line && at.line <= file->lines.count && at.column)
            write_caret(text, file->lines.items[at.line - 1], at.column);
    }
    if (compilation->out_of_memory)
        buffer_add_text(text, "error: out of memory\n");
}
