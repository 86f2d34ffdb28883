#include "backend/code/code.h"

#include "backend/code/dwarf.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    TABLE_ALIGNMENT = 16
};

/* The unwinding table follows the text, in memory that is never both writable and executable. */
static size_t table_offset(const CodeImage *image)
{
    return (image->text_size + TABLE_ALIGNMENT - 1) / TABLE_ALIGNMENT * TABLE_ALIGNMENT;
}

static size_t whole_size(const CodeImage *image)
{
    return table_offset(image) + image->table_size;
}

static Code *copy_to(uint8_t *text, const CodeImage *image)
{
    Code *code = calloc(1, sizeof *code);
    if (!code)
        return NULL;
    uint8_t *table = memcpy(text + table_offset(image), image->table, image->table_size);
    dwarf_relocate(table, memcpy(text, image->text, image->text_size));
    __builtin___clear_cache((char *)text, (char *)table);
    memcpy(&code->function, &text, sizeof text);
    code->image = (CodeImage){text, table, image->text_size, image->table_size};
    code->frames = frames_register(&code->image);
    code->movable = true;
    return code;
}

Code *code_from_image(const CodeImage *image)
{
    size_t size = whole_size(image);
    uint8_t *text =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    if (text == MAP_FAILED)
        return NULL;
    Code *code = copy_to(text, image);
    if (code && mprotect(text, size, PROT_READ | PROT_EXEC) == 0)
        return code;
    if (code)
        code_free(code);
    else
        munmap(text, size);
    return NULL;
}

Code *code_in_space(CodeSpace *space, const CodeImage *image)
{
    uint8_t *text = code_space_take(space, whole_size(image));
    Code *code = text ? copy_to(text, image) : NULL;
    if (code)
        code->space = space;
    else if (text)
        code_space_give_back(space, text, whole_size(image));
    return code;
}

void code_free(Code *code)
{
    frames_cancel(code->frames);
    if (code->space)
        code_space_give_back(code->space, code->image.text, whole_size(&code->image));
    else
        munmap((void *)code->image.text, whole_size(&code->image));
    free(code);
}
