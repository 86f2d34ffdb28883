#include "backend/code/buffer.h"

#include <stdlib.h>

enum {
    FIRST_CAPACITY = 4096
};

bool buffer_enlarge(CodeBuffer *buffer)
{
    size_t capacity = 2 * buffer->capacity + FIRST_CAPACITY;
    uint8_t *larger = realloc(buffer->bytes, capacity);
    if (!larger) {
        buffer->out_of_memory = true;
        return false;
    }
    buffer->bytes = larger;
    buffer->capacity = capacity;
    return true;
}
