/* A function's machine code and its unwinding table, as bytes that belong to someone else. */
#ifndef CORELIFT_BACKEND_CODE_IMAGE_H
#define CORELIFT_BACKEND_CODE_IMAGE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint8_t *text;
    const uint8_t *table; /* in the form that dwarf.h describes */
    size_t text_size, table_size;
} CodeImage;

#endif
