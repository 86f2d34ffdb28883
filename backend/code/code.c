#include "backend/code/code.h"

#include "backend/code/dwarf.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    TABLE_ALIGNMENT = 16
};

/* The unwinding table follows the text in one mapping, which is never both writable and executable.
 */
static size_t table_offset(const CodeImage *image)
{
    return (image->text_size + TABLE_ALIGNMENT - 1) / TABLE_ALIGNMENT * TABLE_ALIGNMENT;
}

Code *code_from_image(const CodeImage *image)
{
    size_t size = table_offset(image) + image->table_size;
    uint8_t *text =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    if (text == MAP_FAILED)
        return NULL;
    uint8_t *table = memcpy(text + table_offset(image), image->table, image->table_size);
    dwarf_relocate(table, memcpy(text, image->text, image->text_size));
    Code *code = mprotect(text, size, PROT_READ | PROT_EXEC) == 0 ? calloc(1, sizeof *code) : NULL;
    if (!code) {
        munmap(text, size);
        return NULL;
    }
    __builtin___clear_cache((char *)text, (char *)table);
    memcpy(&code->function, &text, sizeof text);
    code->image = (CodeImage){text, table, image->text_size, image->table_size};
    code->frames = frames_register(&code->image);
    code->movable = true;
    return code;
}

void code_free(Code *code)
{
    frames_cancel(code->frames);
    munmap((void *)code->image.text, table_offset(&code->image) + code->image.table_size);
    free(code);
}
