/* Reads the directory at the end of a region's text, and patches the links that it lists. */
#include "backend/x86_64/direct.h"
#include "backend/x86_64/emit.h"

static Directory directory_of(const CodeImage *image)
{
    Directory directory;
    memcpy(&directory, image->text + image->text_size - sizeof directory, sizeof directory);
    return directory;
}

Code *direct_load(CodeSpace *space, uint64_t *near_numbers, const CodeImage *image)
{
    Directory directory = directory_of(image);
    unsigned count = 0;
    for (; count < NEAR_NUMBERS && directory.near_numbers[count]; count++)
        if (near_numbers[count] && near_numbers[count] != directory.near_numbers[count])
            return NULL;
    memcpy(near_numbers, directory.near_numbers, count * sizeof *near_numbers);
    return code_in_space(space, image);
}

const uint8_t *direct_entry(const Code *code, unsigned site)
{
    int32_t distance;
    const uint8_t *row =
        code->image.text + directory_of(&code->image).entries + site * sizeof distance;
    memcpy(&distance, row, sizeof distance);
    return row + sizeof distance + distance;
}

size_t direct_instruction_bytes(const Code *code)
{
    return directory_of(&code->image).entries;
}

const DirectLink *direct_links(const Code *code, size_t *count)
{
    Directory directory = directory_of(&code->image);
    *count = directory.link_count;
    return (const void *)(code->image.text + directory.links);
}

bool direct_aim(const Code *code, const DirectLink *link, const uint8_t *entry)
{
    const uint8_t *end = code->image.text + link->end;
    int64_t far = (int64_t)((uintptr_t)entry - (uintptr_t)end);
    bool reaches = entry && far >= INT32_MIN && far <= INT32_MAX;
    int32_t distance = (int32_t)(reaches ? far : link->stub - link->end);
    if (memcmp(end - sizeof distance, &distance, sizeof distance) == 0)
        return true;
    uint8_t *field = code_space_open(code->space, end - sizeof distance);
    if (field)
        memcpy(field, &distance, sizeof distance);
    return field != NULL;
}
