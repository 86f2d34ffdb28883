#include "session/file_uses.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40 /* that Linux follows in one name */
};

typedef struct {
    dev_t device;
    ino_t inode;
    char name[NAME_MAX + 1]; /* if not "", the file does not exist and the rest is its folder's */
} Identity;

typedef struct {
    Identity identity;
    FileAccess access;
    int unit;
    bool later;
    char role[48];
    char path[PATH_MAX]; /* from the root, since a host program may change its folder */
} Entry;

/* Writing to a link that leads nowhere makes the file that the link names. */
static bool identify_missing(const char *path, Identity *identity)
{
    char name[2 * PATH_MAX], target[PATH_MAX];
    snprintf(name, sizeof name, "%s%s", *path == '/' ? "" : "./", path);
    for (unsigned links = 0; links < MOST_LINKS; links++) {
        ssize_t length = readlink(name, target, sizeof target - 1);
        if (length <= 0)
            break;
        target[length] = '\0';
        char *place = *target == '/' ? name : strrchr(name, '/') + 1;
        memcpy(place, target, (size_t)length + 1); /* readlink() took a name below PATH_MAX */
    }
    char *last = strrchr(name, '/') + 1;
    struct stat folder;
    snprintf(identity->name, sizeof identity->name, "%.*s", NAME_MAX, last);
    *last = '\0';
    if (stat(name, &folder) != 0)
        return false;
    identity->device = folder.st_dev;
    identity->inode = folder.st_ino;
    return true;
}

/* False if the name leads to nothing that could be lost. */
static bool identify(const char *path, Identity *identity)
{
    struct stat status;
    if (!path || !*path || !strcmp(path, "-"))
        return false;
    if (stat(path, &status) != 0)
        return identify_missing(path, identity);
    *identity = (Identity){.device = status.st_dev, .inode = status.st_ino};
    return S_ISREG(status.st_mode) || S_ISBLK(status.st_mode);
}

static bool is_same(const Identity *a, const Identity *b)
{
    return a->device == b->device && a->inode == b->inode && !strcmp(a->name, b->name);
}

/* Since the use was noted its file may have been made, or deleted and its identity given to
 * another. */
static bool is_use_of(const Entry *entry, const Identity *identity)
{
    Identity now;
    return (*entry->identity.name || is_same(&entry->identity, identity)) &&
           identify(entry->path, &now) && is_same(&now, identity);
}

static void note_path(Entry *entry, const char *path)
{
    size_t length =
        *path != '/' && getcwd(entry->path, sizeof entry->path) ? strlen(entry->path) : 0;
    snprintf(entry->path + length, sizeof entry->path - length, "%s%s", length ? "/" : "", path);
}

/* What is written to the file behind a standard stream is added to that stream. */
static bool is_standard_output(const Identity *identity)
{
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        struct stat status;
        if (fstat(descriptor, &status) == 0 &&
            is_same(identity, &(Identity){.device = status.st_dev, .inode = status.st_ino}))
            return true;
    }
    return false;
}

static bool is_output(FileAccess access)
{
    return access == FILE_REPLACED || access == FILE_SAVED || access == FILE_MOUNTED_BLANK;
}

static bool writes(FileAccess access)
{
    return is_output(access) || access == FILE_MOUNTED_WRITABLE;
}

static bool is_snapshot(FileAccess access)
{
    return access == FILE_RESUMED || access == FILE_SAVED;
}

static bool is_medium(FileAccess access)
{
    return access == FILE_MOUNTED || access == FILE_MOUNTED_WRITABLE ||
           access == FILE_MOUNTED_BLANK;
}

static bool is_yet_to_be_made(const Entry *entry)
{
    return entry->later && entry->access == FILE_MOUNTED && *entry->identity.name;
}

static bool may_share(const Entry *a, const Entry *b)
{
    if (is_output(a->access) && is_output(b->access) && is_standard_output(&a->identity))
        return true;
    if (is_medium(a->access) && is_medium(b->access))
        return (a->unit >= 0 && a->unit == b->unit) || is_yet_to_be_made(a) ||
               (!is_output(a->access) && !is_output(b->access));
    return (is_snapshot(a->access) && is_snapshot(b->access)) ||
           (!writes(a->access) && !writes(b->access));
}

static bool refuse(const char *path, const Entry *a, const Entry *b, Error *error)
{
    if (is_output(a->access) && is_output(b->access))
        return error_set(error, "%s: %s and %s need a file each", path, a->role, b->role);
    return error_set(error, "%s: writing this would destroy an input: it is both %s and %s", path,
                     a->role, b->role);
}

bool file_uses_claim(FileUses *uses, const char *path, FileUse use, Error *error)
{
    Entry entry = {.access = use.access, .unit = use.unit, .later = use.later};
    if (!identify(path, &entry.identity))
        return true;
    snprintf(entry.role, sizeof entry.role, "%s", use.role);
    note_path(&entry, path);
    for (size_t i = 0; i < BUFFER_COUNT(Entry, uses->entries); i++) {
        const Entry *other = &BUFFER_ITEMS(Entry, uses->entries)[i];
        if (!is_use_of(other, &entry.identity))
            continue;
        if (use.later && other->access == FILE_MOUNTED_BLANK)
            return true; /* the run made it, and it is already kept from everything else */
        if (!may_share(other, &entry))
            return refuse(path, other, &entry, error);
    }
    buffer_add(&uses->entries, &entry, sizeof entry);
    return !uses->entries.failed || error_set(error, "out of memory");
}

bool file_uses_add(FileUses *uses, const char *path, FileAccess access, const char *role,
                   Error *error)
{
    return file_uses_claim(uses, path, (FileUse){.access = access, .role = role, .unit = -1},
                           error);
}

bool file_uses_check(FileUses *uses, const char *path, FileAccess access, const char *role,
                     Error *error)
{
    size_t size = uses->entries.size;
    bool allowed = file_uses_add(uses, path, access, role, error);
    buffer_cut(&uses->entries, size);
    return allowed;
}

void file_uses_release(FileUses *uses, unsigned unit)
{
    Entry *entries = BUFFER_ITEMS(Entry, uses->entries);
    size_t kept = 0;
    for (size_t i = 0; i < BUFFER_COUNT(Entry, uses->entries); i++)
        if (entries[i].unit != (int)unit)
            memmove(&entries[kept++], &entries[i], sizeof *entries);
    buffer_cut(&uses->entries, kept * sizeof *entries);
}

unsigned file_uses_count(const FileUses *uses, const char *path)
{
    Identity identity;
    unsigned count = 0;
    if (!identify(path, &identity))
        return 0;
    for (size_t i = 0; i < BUFFER_COUNT(Entry, uses->entries); i++)
        count += is_use_of(&BUFFER_ITEMS(Entry, uses->entries)[i], &identity);
    return count;
}

void file_uses_free(FileUses *uses)
{
    buffer_free(&uses->entries);
}
