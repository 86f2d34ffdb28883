#include "runtime/jit/cache_folder.h"

#include "backend/llvm/compiler.h"
#include "support/file.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum {
    DEFAULT_MEGABYTES = 256,
    CHECK_BYTES = 8
};

#define SUFFIX ".regions"

bool cache_folder_is_off(void)
{
    const char *own = getenv("CORELIFT_CACHE");
    return own && (!*own || !strcmp(own, "off"));
}

static bool find_folder(char folder[PATH_MAX], bool create)
{
    const char *own = getenv("CORELIFT_CACHE"), *base = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    struct stat status;
    if (cache_folder_is_off() || (!own && !(base && *base) && !home))
        return false;
    if (own)
        snprintf(folder, PATH_MAX, "%s", own);
    else
        snprintf(folder, PATH_MAX, "%s%s/corelift", base && *base ? base : home,
                 base && *base ? "" : "/.cache");
    if (create) {
        char *parent = file_folder(folder);
        if (parent)
            mkdir(parent, 0700);
        free(parent);
        mkdir(folder, 0700);
    }
    return stat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           !(status.st_mode & (S_IWGRP | S_IWOTH));
}

/* Hashes the notes of the object that holds this code, among which is its build ID. */
static int hash_notes(struct dl_phdr_info *object, size_t size, void *hash)
{
    uint64_t notes = 0;
    bool ours = false;
    (void)size;
    for (const ElfW(Phdr) *part = object->dlpi_phdr; part < object->dlpi_phdr + object->dlpi_phnum;
         part++) {
        uintptr_t start = object->dlpi_addr + part->p_vaddr;
        ours |= part->p_type == PT_LOAD && (uintptr_t)hash_notes - start < part->p_memsz;
        if (part->p_type == PT_NOTE) /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
            notes = XXH3_64bits_withSeed((const void *)start, part->p_memsz, notes);
    }
    if (ours)
        *(uint64_t *)hash = notes;
    return ours;
}

static uint64_t identity(void)
{
    static const char *const telling[] = {"model", "flags", "Features", "CPU part", "isa"};
    uint64_t hash = 0;
    char *line = NULL;
    size_t size = 0;
    dl_iterate_phdr(hash_notes, &hash);
    FILE *processors = fopen("/proc/cpuinfo", "re");
    while (processors && getline(&line, &size, processors) > 1)
        for (size_t i = 0; i < sizeof telling / sizeof *telling; i++)
            if (!strncmp(line, telling[i], strlen(telling[i])))
                hash = XXH3_64bits_withSeed(line, strlen(line), hash);
    if (processors)
        fclose(processors);
    free(line);
    return XXH3_64bits_withSeed(compiler_version, strlen(compiler_version), hash);
}

static uint64_t bound(void)
{
    const char *text = getenv("CORELIFT_CACHE_MB");
    return (text ? strtoull(text, NULL, 10) : DEFAULT_MEGABYTES) << 20;
}

static bool find_file(uint64_t name, bool create, char folder[PATH_MAX], char path[PATH_MAX])
{
    return find_folder(folder, create) &&
           snprintf(path, PATH_MAX, "%s/%016" PRIx64 SUFFIX, folder, name) < PATH_MAX;
}

void cache_folder_read(uint64_t name, Buffer *contents)
{
    char folder[PATH_MAX], path[PATH_MAX];
    struct stat status;
    Error error;
    *contents = (Buffer){0};
    if (!find_file(name, false, folder, path) || lstat(path, &status) != 0 ||
        !S_ISREG(status.st_mode) || status.st_uid != geteuid() ||
        !file_read(path, (size_t)DEFAULT_MEGABYTES << 20, contents, NULL, &error))
        return;
    size_t size = contents->size < CHECK_BYTES ? 0 : contents->size - CHECK_BYTES;
    if (!size || cursor_fixed(&(Cursor){contents->data + size, CHECK_BYTES, false}, CHECK_BYTES) !=
                     XXH3_64bits_withSeed(contents->data, size, identity() ^ name)) {
        buffer_free(contents);
        return;
    }
    buffer_cut(contents, size);
    utimensat(AT_FDCWD, path, NULL, 0);
}

typedef struct {
    char name[NAME_MAX + 1];
    uint64_t size, used;
} Entry;

static int latest_first(const void *left, const void *right)
{
    const Entry *a = left, *b = right;
    return (a->used < b->used) - (a->used > b->used);
}

static void prune(const char *folder)
{
    DIR *listing = opendir(folder);
    Buffer entries = {0};
    struct stat status;
    for (const struct dirent *file; listing && (file = readdir(listing));) {
        if (!strstr(file->d_name, SUFFIX) || fstatat(dirfd(listing), file->d_name, &status, 0) != 0)
            continue;
        Entry entry = {.size = (uint64_t)status.st_size,
                       .used =
                           (uint64_t)(status.st_mtim.tv_sec * 1000000000 + status.st_mtim.tv_nsec)};
        snprintf(entry.name, sizeof entry.name, "%s", file->d_name);
        buffer_add(&entries, &entry, sizeof entry);
    }
    if (entries.size)
        qsort(entries.data, BUFFER_COUNT(Entry, entries), sizeof(Entry), latest_first);
    for (uint64_t i = 0, total = 0, most = bound(); i < BUFFER_COUNT(Entry, entries); i++)
        if ((total += BUFFER_ITEMS(Entry, entries)[i].size) > most)
            unlinkat(dirfd(listing), BUFFER_ITEMS(Entry, entries)[i].name, 0);
    if (listing)
        closedir(listing);
    buffer_free(&entries);
}

/* The check at its end makes up for not waiting for the disk. */
void cache_folder_write(uint64_t name, const Buffer *contents)
{
    char folder[PATH_MAX], path[PATH_MAX], temporary[PATH_MAX + 8];
    if (contents->failed || contents->size >= bound() || !find_file(name, true, folder, path))
        return;
    snprintf(temporary, sizeof temporary, "%s.XXXXXX", path);
    int file = mkostemp(temporary, O_CLOEXEC);
    if (file < 0)
        return;
    Buffer check = {0};
    buffer_add_fixed(&check,
                     XXH3_64bits_withSeed(contents->data, contents->size, identity() ^ name),
                     CHECK_BYTES);
    bool written = write(file, contents->data, contents->size) == (ssize_t)contents->size &&
                   write(file, check.data, check.size) == CHECK_BYTES;
    if (close(file) != 0 || !written || rename(temporary, path) != 0)
        unlink(temporary);
    buffer_free(&check);
    prune(folder);
}
