#include "backend/code/object.h"

#include <elf.h>
#include <string.h>

static bool read_header(const void *object, size_t size, Elf64_Ehdr *header)
{
    if (size < sizeof *header)
        return false;
    memcpy(header, object, sizeof *header);
    return memcmp(header->e_ident, ELFMAG, SELFMAG) == 0 &&
           header->e_ident[EI_CLASS] == ELFCLASS64 && header->e_shentsize == sizeof(Elf64_Shdr) &&
           header->e_shnum > 0 && header->e_shoff <= size &&
           header->e_shnum <= (size - header->e_shoff) / sizeof(Elf64_Shdr);
}

static Elf64_Shdr read_section(const char *object, const Elf64_Ehdr *header, size_t number)
{
    Elf64_Shdr section;
    memcpy(&section, object + header->e_shoff + number * sizeof section, sizeof section);
    return section;
}

bool object_is_movable(const void *object, size_t size)
{
    Elf64_Ehdr header;
    if (!read_header(object, size, &header))
        return false;
    for (size_t i = 0; i < header.e_shnum; i++) {
        Elf64_Shdr section = read_section(object, &header, i);
        if (section.sh_type != SHT_RELA && section.sh_type != SHT_REL)
            continue;
        size_t relocated = section.sh_info;
        if (relocated >= header.e_shnum ||
            read_section(object, &header, relocated).sh_flags & SHF_EXECINSTR)
            return false;
    }
    return true;
}
