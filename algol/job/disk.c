#include "algol/job/disk.h"

#include "devices/charset.h"

#include <ctype.h>
#include <string.h>

_Static_assert(sizeof(DiskLabel) == DISK_SEGMENT_WORDS * sizeof(uint64_t) &&
                   sizeof(DiskDeclaration) == sizeof(DiskLabel) &&
                   sizeof(DiskEntry) == sizeof(DiskLabel),
               "each is one segment");

enum {
    CHARACTER_BITS = 6,
    CHARACTER_MASK = 077
};

static uint64_t half_of_text(const char *text, size_t length)
{
    uint64_t word = 0;
    for (size_t i = 0; i < TITLE_CHARACTERS; i++) {
        int code = charset_code(&charset_bcl_internal, i < length ? (uint8_t)text[i] : ' ');
        if (code < 0)
            code = charset_code(&charset_bcl_internal, '?');
        word = word << CHARACTER_BITS | (uint64_t)code;
    }
    return word;
}

Title title_of_halves(const char *prefix, const char *suffix)
{
    return (Title){prefix ? half_of_text(prefix, strlen(prefix)) : 0,
                   half_of_text(suffix, strlen(suffix))};
}

Title title_of_text(const char *text)
{
    const char *slash = strchr(text, '/');
    Title title = title_of_halves(NULL, slash ? slash + 1 : text);
    if (slash)
        title.prefix = half_of_text(text, (size_t)(slash - text));
    return title;
}

/* Returns where the text ends, without its last blanks. */
static char *write_half(uint64_t half, char *text)
{
    char *end = text;
    for (unsigned i = 0; i < TITLE_CHARACTERS; i++) {
        unsigned shift = (TITLE_CHARACTERS - 1 - i) * CHARACTER_BITS;
        text[i] = charset_glyph(&charset_bcl_internal, (unsigned)(half >> shift) & CHARACTER_MASK);
        if (text[i] != ' ')
            end = text + i + 1;
    }
    return end;
}

void title_to_text(Title title, char text[TITLE_TEXT_SIZE])
{
    if (title.prefix) {
        text = write_half(title.prefix, text);
        *text++ = '/';
    }
    *write_half(title.suffix, text) = '\0';
}

bool title_equal(Title a, Title b)
{
    return a.prefix == b.prefix && a.suffix == b.suffix;
}

void declaration_set_name(DiskDeclaration *declaration, const char *name)
{
    memset(declaration->name, 0, sizeof declaration->name);
    for (size_t i = 0; name[i] && i < (size_t)NAME_WORDS * NAME_CHARACTERS_PER_WORD; i++)
        declaration->name[i / NAME_CHARACTERS_PER_WORD] |= (uint64_t)toupper((uint8_t)name[i])
                                                           << i % NAME_CHARACTERS_PER_WORD * 8;
}

bool declaration_has_name(const DiskDeclaration *declaration, const char *name)
{
    DiskDeclaration wanted;
    declaration_set_name(&wanted, name);
    return !memcmp(declaration->name, wanted.name, sizeof wanted.name);
}

void declaration_write_name(const DiskDeclaration *declaration, Buffer *text)
{
    for (size_t i = 0; i < NAME_WORDS; i++)
        for (uint64_t word = declaration->name[i]; isgraph((uint8_t)word); word >>= 8)
            buffer_add_byte(text, (uint8_t)word);
}

bool file_name_matches(const FileName *name, const DiskDeclaration *declaration)
{
    return name->is_title ? title_equal(name->title, declaration->title)
                          : declaration_has_name(declaration, name->name);
}

FileName file_name_find(const char *name, const DiskDeclaration *declarations, size_t count)
{
    FileName found = {.name = name, .is_title = true, .title = title_of_text(name)};
    for (size_t i = 0; i < count; i++)
        if (declaration_has_name(&declarations[i], name))
            found.is_title = false;

    uint32_t on_paper = 0;
    for (size_t i = 0; i < count; i++) {
        if (!file_name_matches(&found, &declarations[i]))
            continue;
        found.matches++;
        FileMedium medium = file_type_medium(declarations[i].type);
        if (medium == FILE_ON_PRINTER || medium == FILE_ON_PUNCH)
            on_paper++;
    }
    found.on_paper = found.matches && on_paper == found.matches;
    return found;
}
