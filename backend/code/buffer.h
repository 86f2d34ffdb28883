/* Bytes of code or of an unwinding table, while they are being written. A buffer remembers that
 * memory ran out, so its owner need check only once, at the end. The owner frees `bytes`. */
#ifndef CORELIFT_BACKEND_CODE_BUFFER_H
#define CORELIFT_BACKEND_CODE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
    bool out_of_memory;
} CodeBuffer;

bool buffer_enlarge(CodeBuffer *buffer);

/* Appends the lowest `size` bytes of the value, lowest first. The host must be little-endian. */
static inline void buffer_append(CodeBuffer *buffer, uint64_t value, unsigned size)
{
    if (buffer->size + sizeof value > buffer->capacity && !buffer_enlarge(buffer))
        return;
    size_t at = buffer->size;
    memcpy(buffer->bytes + at, &value, sizeof value);
    buffer->size = at + size;
}

/* Appends zeros up to a multiple of eight bytes. */
static inline void buffer_align(CodeBuffer *buffer)
{
    buffer_append(buffer, 0, (unsigned)(-buffer->size % sizeof(uint64_t)));
}

#endif
