/* Memory that lasts for one pass. */
#include "frontend/asm/assembler.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_BYTES = 64 << 10
};

/* Text needs no alignment, and is packed from the end. The rest is taken from the start. */
struct Block {
    struct Block *older;
    size_t used, end, size;
    alignas(max_align_t) char bytes[];
};

/* Gives a block of zeros, or NULL. */
static struct Block *new_block(Assembler *as, size_t size)
{
    struct Block *block = size == BLOCK_BYTES ? as->spare_blocks : NULL;
    if (!block)
        return calloc(1, sizeof *block + size);
    as->spare_blocks = block->older;
    return memset(block, 0, sizeof *block + size);
}

/* Makes sure that the newest block has so many bytes free. */
static struct Block *block_with_room(Assembler *as, size_t size)
{
    if (size > MAX_PASS_BYTES - as->bytes)
        asm_abandon(as, "the source expands to more than %d MiB", MAX_PASS_BYTES >> 20);
    as->bytes += size;
    struct Block *block = as->blocks;
    if (!block || size > block->end - block->used) {
        size_t room = size > BLOCK_BYTES ? size : BLOCK_BYTES;
        if (!(block = new_block(as, room)))
            asm_abandon(as, "out of memory");
        block->older = as->blocks;
        block->end = block->size = room;
        as->blocks = block;
    }
    return block;
}

void *asm_allocate(Assembler *as, size_t size)
{
    if (size <= MAX_PASS_BYTES)
        size = (size + alignof(max_align_t) - 1) & -alignof(max_align_t);
    struct Block *block = block_with_room(as, size);
    block->used += size;
    return block->bytes + block->used - size;
}

char *asm_allocate_text(Assembler *as, size_t length)
{
    struct Block *block = block_with_room(as, length + 1);
    block->end -= length + 1;
    return block->bytes + block->end;
}

char *asm_join(Assembler *as, const char *first, const char *second)
{
    char *both = asm_allocate_text(as, strlen(first) + strlen(second));
    stpcpy(stpcpy(both, first), second);
    return both;
}

char *asm_format(Assembler *as, const char *format, ...)
{
    va_list arguments;
    char brief[128];
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(brief, sizeof brief, format, arguments) + 1;
    va_end(arguments);
    if (size <= sizeof brief)
        return asm_copy(as, brief, size - 1);
    char *text = asm_allocate(as, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void asm_release(Assembler *as)
{
    while (as->blocks) {
        struct Block *block = as->blocks;
        as->blocks = block->older;
        if (block->size > BLOCK_BYTES) {
            free(block);
        } else {
            block->older = as->spare_blocks;
            as->spare_blocks = block;
        }
    }
    buffer_free(&as->slices);
    buffer_free(&as->waiting);
    buffer_free(&as->emitted.code);
    buffer_free(&as->defaults);
    buffer_free(&as->errors);
}

void asm_free_spare_blocks(Assembler *as)
{
    while (as->spare_blocks) {
        struct Block *block = as->spare_blocks;
        as->spare_blocks = block->older;
        free(block);
    }
}

void asm_abandon(Assembler *as, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    /* Other errors of an unfinished pass may be only forward references. */
    buffer_cut(&as->errors, 0);
    as->error_count = 0;
    as->line_failed = false;
    asm_error(as, NULL, "%s", text);
    longjmp(as->abandon, 1);
}
