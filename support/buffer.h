/* Bytes that grow, and a cursor that reads them back. Both remember a failure, so that a caller can
 * make many calls and check once. All zero is an empty Buffer. */
#ifndef CORELIFT_SUPPORT_BUFFER_H
#define CORELIFT_SUPPORT_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    uint8_t *data; /* a zero byte follows the last, unless this is NULL */
    size_t size, capacity;
    bool failed; /* memory ran out */
} Buffer;

/* Adds zeroed bytes and returns them, or NULL. */
void *buffer_extend(Buffer *buffer, size_t size);
/* buffer_add(), where there may be no room. */
void buffer_grow_and_add(Buffer *buffer, const void *bytes, size_t size);

/* This is in line so that an item of a known size is copied with no call. */
static inline void buffer_add(Buffer *buffer, const void *bytes, size_t size)
{
    if (!size || size >= buffer->capacity - buffer->size || buffer->failed) {
        buffer_grow_and_add(buffer, bytes, size);
        return;
    }
    uint8_t *end = buffer->data + buffer->size;
    buffer->size += size;
    memcpy(end, bytes, size);
    end[size] = 0;
}

void buffer_add_byte(Buffer *buffer, unsigned byte);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* `size` bytes of the value, lowest first. */
void buffer_add_fixed(Buffer *buffer, uint64_t value, unsigned size);
/* LEB128: seven bits a byte, lowest first. */
void buffer_add_number(Buffer *buffer, uint64_t value);
/* The size as a number, then the bytes. */
void buffer_add_counted(Buffer *buffer, const void *bytes, size_t size);
void buffer_add_name(Buffer *buffer, const char *name);
/* Puts bytes in at an offset, and moves the rest up. Returns false if memory runs out. */
bool buffer_insert(Buffer *buffer, size_t offset, const void *bytes, size_t size);
/* Takes bytes out at an offset, and moves the rest down. */
void buffer_remove(Buffer *buffer, size_t offset, size_t size);
void buffer_cut(Buffer *buffer, size_t size);
void buffer_free(Buffer *buffer);

/* The contents as a string. */
static inline const char *buffer_text(const Buffer *buffer)
{
    return buffer->data ? (const char *)buffer->data : "";
}

/* A buffer used as an array of a type. */
#define BUFFER_ITEMS(type, buffer) ((type *)(void *)(buffer).data)
#define BUFFER_COUNT(type, buffer) ((buffer).size / sizeof(type))

typedef struct {
    const uint8_t *next;
    size_t left;
    bool failed; /* it ran out, or a value was out of range; reads then give zero or NULL */
} Cursor;

const uint8_t *cursor_take(Cursor *cursor, size_t size);
uint64_t cursor_fixed(Cursor *cursor, unsigned size);
uint64_t cursor_number(Cursor *cursor, uint64_t maximum);
Cursor cursor_counted(Cursor *cursor);
/* Reads what buffer_add_name() wrote, which must be printable and fit. */
void cursor_name(Cursor *cursor, char *name, size_t capacity);

#endif
