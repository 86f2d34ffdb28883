#include "support/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Copying touches new pages, which is slow, and pages that are never touched cost nothing. So a
 * buffer of between these sizes grows by long steps. */
enum {
    FEW_PAGES = 16 << 10,
    MANY_PAGES = 2 << 20
};

static size_t spare_room(size_t size)
{
    return size >= FEW_PAGES && size < MANY_PAGES ? 4 * size : size / 2 + 64;
}

void *buffer_extend(Buffer *buffer, size_t size)
{
    buffer->failed |= size > SIZE_MAX / 4 - buffer->size;
    if (buffer->failed)
        return NULL;
    if (buffer->size + size >= buffer->capacity) {
        size_t capacity = buffer->size + size + spare_room(buffer->size);
        uint8_t *data = realloc(buffer->data, capacity);
        if (!data) {
            buffer->failed = true;
            return NULL;
        }
        buffer->data = data;
        buffer->capacity = capacity;
    }
    buffer->size += size;
    return memset(buffer->data + buffer->size - size, 0, size + 1);
}

void buffer_grow_and_add(Buffer *buffer, const void *bytes, size_t size)
{
    void *place = buffer_extend(buffer, size);
    if (place && size)
        memcpy(place, bytes, size);
}

void buffer_add_byte(Buffer *buffer, unsigned byte)
{
    if (buffer->capacity - buffer->size > 1 && !buffer->failed) {
        uint8_t *end = buffer->data + buffer->size++;
        end[0] = (uint8_t)byte;
        end[1] = 0;
        return;
    }
    uint8_t *place = buffer_extend(buffer, 1);
    if (place)
        *place = (uint8_t)byte;
}

void buffer_add_text(Buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    char *text;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        buffer->failed = true;
        return;
    }
    buffer_add(buffer, text, (size_t)length);
    free(text);
}

void buffer_add_fixed(Buffer *buffer, uint64_t value, unsigned size)
{
    for (unsigned i = 0; i < size; i++)
        buffer_add_byte(buffer, value >> 8 * i & 0xFF);
}

void buffer_add_number(Buffer *buffer, uint64_t value)
{
    for (; value > 0x7F; value >>= 7)
        buffer_add_byte(buffer, (value & 0x7F) | 0x80);
    buffer_add_byte(buffer, (unsigned)value);
}

void buffer_add_counted(Buffer *buffer, const void *bytes, size_t size)
{
    buffer_add_number(buffer, size);
    buffer_add(buffer, bytes, size);
}

void buffer_add_name(Buffer *buffer, const char *name)
{
    buffer_add_counted(buffer, name, strlen(name));
}

bool buffer_insert(Buffer *buffer, size_t offset, const void *bytes, size_t size)
{
    size_t rest = buffer->size - offset;
    if (!buffer_extend(buffer, size))
        return false;
    memmove(buffer->data + offset + size, buffer->data + offset, rest);
    memcpy(buffer->data + offset, bytes, size);
    return true;
}

void buffer_remove(Buffer *buffer, size_t offset, size_t size)
{
    if (!size)
        return;
    memmove(buffer->data + offset, buffer->data + offset + size, buffer->size - offset - size);
    buffer_cut(buffer, buffer->size - size);
}

void buffer_cut(Buffer *buffer, size_t size)
{
    if (size < buffer->size) {
        buffer->size = size;
        buffer->data[size] = 0;
    }
}

void buffer_free(Buffer *buffer)
{
    free(buffer->data);
    *buffer = (Buffer){0};
}

const uint8_t *cursor_take(Cursor *cursor, size_t size)
{
    cursor->failed |= size > cursor->left;
    if (cursor->failed || !cursor->next)
        return NULL;
    cursor->next += size;
    cursor->left -= size;
    return cursor->next - size;
}

uint64_t cursor_fixed(Cursor *cursor, unsigned size)
{
    const uint8_t *bytes = cursor_take(cursor, size);
    uint64_t value = 0;
    for (unsigned i = 0; bytes && i < size; i++)
        value |= (uint64_t)bytes[i] << 8 * i;
    return value;
}

uint64_t cursor_number(Cursor *cursor, uint64_t maximum)
{
    uint64_t value = 0, byte = 0x80;
    for (unsigned shift = 0; shift < 64 && byte & 0x80; shift += 7) {
        byte = cursor_fixed(cursor, 1);
        value |= (byte & 0x7F) << shift;
    }
    cursor->failed |= byte & 0x80 || value > maximum;
    return cursor->failed ? 0 : value;
}

Cursor cursor_counted(Cursor *cursor)
{
    size_t size = cursor_number(cursor, SIZE_MAX);
    const uint8_t *bytes = cursor_take(cursor, size);
    return (Cursor){bytes, bytes ? size : 0, cursor->failed};
}

void cursor_name(Cursor *cursor, char *name, size_t capacity)
{
    Cursor text = cursor_counted(cursor);
    cursor->failed |= text.left >= capacity;
    for (size_t i = 0; i < text.left && !cursor->failed; i++) {
        name[i] = (char)text.next[i];
        cursor->failed = text.next[i] < ' ';
    }
    name[cursor->failed ? 0 : text.left] = '\0';
}
