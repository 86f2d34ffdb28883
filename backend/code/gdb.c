#include "backend/code/gdb.h"

#include <elf.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SECTION_TEXT = 1,
    SECTION_TABLE,
    SECTION_SYMBOLS,
    SECTION_NAMES,
    SECTIONS
};

enum {
    ACTION_REGISTER = 1,
    ACTION_CANCEL
};

/* An object file that holds only a name and an unwinding table. */
typedef struct {
    Elf64_Ehdr header;
    Elf64_Shdr sections[SECTIONS];
    Elf64_Sym symbols[2];
    char names[200];
} Object;

struct GdbEntry {
    GdbEntry *next, *previous;
    const void *file;
    uint64_t file_size;
    Object object; /* the table follows it */
};

/* NOLINTBEGIN(bugprone-reserved-identifier): GDB's names, and the linker's */
extern const Elf64_Ehdr __ehdr_start;

static __attribute__((used)) volatile struct {
    uint32_t version, action;
    GdbEntry *subject, *first;
} __jit_debug_descriptor = {1, 0, NULL, NULL};

static __attribute__((noinline, used)) void __jit_debug_register_code(void)
{
    __asm__ volatile("" : : : "memory");
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* The list belongs to the process, whatever machines it has. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void describe(Object *object, const CodeImage *image, const char *name)
{
    static const char *const sections[SECTIONS] = {"", ".text", ".eh_frame", ".symtab", ".strtab"};
    Elf64_Shdr *section = object->sections;
    object->header = (Elf64_Ehdr){.e_type = ET_REL,
                                  .e_machine = __ehdr_start.e_machine,
                                  .e_version = EV_CURRENT,
                                  .e_shoff = offsetof(Object, sections),
                                  .e_ehsize = sizeof(Elf64_Ehdr),
                                  .e_shentsize = sizeof(Elf64_Shdr),
                                  .e_shnum = SECTIONS,
                                  .e_shstrndx = SECTION_NAMES};
    memcpy(object->header.e_ident, __ehdr_start.e_ident, EI_NIDENT);
    section[SECTION_TEXT] = (Elf64_Shdr){.sh_type = SHT_NOBITS,
                                         .sh_flags = SHF_ALLOC | SHF_EXECINSTR,
                                         .sh_addr = (uintptr_t)image->text,
                                         .sh_size = image->text_size};
    section[SECTION_TABLE] = (Elf64_Shdr){.sh_type = SHT_PROGBITS,
                                          .sh_flags = SHF_ALLOC,
                                          .sh_addr = (uintptr_t)image->table,
                                          .sh_offset = sizeof *object,
                                          .sh_size = image->table_size};
    section[SECTION_SYMBOLS] = (Elf64_Shdr){.sh_type = SHT_SYMTAB,
                                            .sh_offset = offsetof(Object, symbols),
                                            .sh_size = sizeof object->symbols,
                                            .sh_link = SECTION_NAMES,
                                            .sh_info = 1,
                                            .sh_entsize = sizeof(Elf64_Sym)};
    section[SECTION_NAMES] = (Elf64_Shdr){.sh_type = SHT_STRTAB,
                                          .sh_offset = offsetof(Object, names),
                                          .sh_size = sizeof object->names};
    uint32_t used = 0;
    for (unsigned i = 0; i < SECTIONS; i++) {
        section[i].sh_name = used;
        used += 1 + (uint32_t)sprintf(object->names + used, "%s", sections[i]);
    }
    snprintf(object->names + used, sizeof object->names - used, "%s", name);
    object->symbols[1] = (Elf64_Sym){.st_name = used,
                                     .st_info = ELF64_ST_INFO(STB_GLOBAL, STT_FUNC),
                                     .st_shndx = SECTION_TEXT,
                                     .st_size = image->text_size};
}

static void announce(GdbEntry *entry, uint32_t action)
{
    __jit_debug_descriptor.subject = entry;
    __jit_debug_descriptor.action = action;
    __jit_debug_register_code();
}

GdbEntry *gdb_register(const CodeImage *image, const char *name)
{
    GdbEntry *entry = calloc(1, sizeof *entry + image->table_size);
    if (!entry)
        return NULL;
    describe(&entry->object, image, name);
    memcpy(entry + 1, image->table, image->table_size);
    entry->file = &entry->object;
    entry->file_size = sizeof entry->object + image->table_size;
    pthread_mutex_lock(&lock);
    if ((entry->next = __jit_debug_descriptor.first))
        entry->next->previous = entry;
    __jit_debug_descriptor.first = entry;
    announce(entry, ACTION_REGISTER);
    pthread_mutex_unlock(&lock);
    return entry;
}

void gdb_cancel(GdbEntry *entry)
{
    if (!entry)
        return;
    pthread_mutex_lock(&lock);
    if (entry->next)
        entry->next->previous = entry->previous;
    if (entry->previous)
        entry->previous->next = entry->next;
    else
        __jit_debug_descriptor.first = entry->next;
    announce(entry, ACTION_CANCEL);
    pthread_mutex_unlock(&lock);
    free(entry);
}
