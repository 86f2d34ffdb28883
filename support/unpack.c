#include "support/unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define ARCHIVE_LIBRARY "libarchive.so.13"

enum {
    CHUNK = 1 << 16,
    MEMBERS_SHOWN = 8
};

/* Loading libarchive and all that it needs takes longer than many a whole run, so it is opened only
 * for a file that needs it. */
#define ARCHIVE_FUNCTIONS(F)                                                                       \
    F(archive_read_new)                                                                            \
    F(archive_read_free)                                                                           \
    F(archive_read_support_filter_bzip2)                                                           \
    F(archive_read_support_filter_xz)                                                              \
    F(archive_read_support_filter_zstd)                                                            \
    F(archive_read_support_format_empty)                                                           \
    F(archive_read_support_format_raw)                                                             \
    F(archive_read_support_format_zip_seekable)                                                    \
    F(archive_read_open_fd)                                                                        \
    F(archive_read_open_memory)                                                                    \
    F(archive_read_next_header)                                                                    \
    F(archive_read_data)                                                                           \
    F(archive_filter_code)                                                                         \
    F(archive_entry_pathname)                                                                      \
    F(archive_entry_filetype)                                                                      \
    F(archive_errno)                                                                               \
    F(archive_error_string)

typedef struct {
#define DECLARE(name) __typeof__(name) *(name);
    ARCHIVE_FUNCTIONS(DECLARE)
#undef DECLARE
    const Unpacking *job;
    struct archive *archive;
} Reader;

static bool starts_with(const uint8_t *start, size_t size, const char *signature, size_t length)
{
    return size >= length && memcmp(start, signature, length) == 0;
}

/* A tape or a disk may start with any two bytes by chance, so each signature is taken whole. */
Packing packing_of(const uint8_t *start, size_t size)
{
    if (starts_with(start, size, "\x1f\x8b\x08", 3))
        return PACKING_GZIP;
    if (size >= PACKING_SIGNATURE_BYTES && starts_with(start, size, "BZh", 3) &&
        (!memcmp(start + 4, "1AY&SY", 6) || !memcmp(start + 4, "\x17rE8P\x90", 6)))
        return PACKING_BZIP2; /* its first block, or its end if it is empty */
    if (starts_with(start, size, "\3757zXZ\0", 6))
        return PACKING_XZ;
    if (starts_with(start, size, "\x28\xb5\x2f\xfd", 4))
        return PACKING_ZSTD;
    if (starts_with(start, size, "PK\3\4", 4) || starts_with(start, size, "PK\5\6", 4))
        return PACKING_ZIP;
    return PACKING_NONE;
}

const char *packing_name(Packing packing)
{
    static const char *const names[] = {"plain", "gzip", "bzip2", "xz", "zstd", "zip"};
    return names[packing];
}

static bool damaged(const Unpacking *job, const char *detail, Error *error)
{
    return error_set(error, "its %s data is damaged or cut short%s%.*s%s%s",
                     packing_name(job->packing), *detail ? " (" : "", (int)strcspn(detail, "\n"),
                     detail, *detail ? ")" : "",
                     job->wanted ? "; add ,plain if it is not packed at all" : "");
}

/* libarchive does not check a gzip file's checksum, and would pass damaged data as good. */
static bool unpack_gzip(const Unpacking *job, Error *error)
{
    int copy = dup(job->descriptor), count, status;
    if (copy < 0)
        return error_set(error, "%s", strerror(errno));
    gzFile file = gzdopen(copy, "rb");
    if (!file) {
        close(copy);
        return error_set(error, "out of memory");
    }
    uint8_t bytes[CHUNK];
    bool ok = true;
    while (ok && (count = gzread(file, bytes, CHUNK)) > 0)
        ok = job->sink(job->context, bytes, (size_t)count, error);
    gzerror(file, &status);
    if (ok && status != Z_OK)
        ok = status == Z_ERRNO       ? error_set(error, "%s", strerror(errno))
             : status == Z_MEM_ERROR ? error_set(error, "out of memory")
                                     : damaged(job, "", error);
    gzclose(file);
    return ok;
}

static bool load(Reader *reader, Error *error)
{
    void *library = dlopen(ARCHIVE_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    bool found = library != NULL;
#define FIND(name) found = found && (*(void **)&reader->name = dlsym(library, #name));
    ARCHIVE_FUNCTIONS(FIND)
#undef FIND
    if (!found)
        error_set(error, "to unpack %s needs libarchive: %s", packing_name(reader->job->packing),
                  dlerror());
    return found;
}

static bool failed(const Reader *reader, Error *error)
{
    const char *detail = reader->archive_error_string(reader->archive);
    detail = detail ? detail : "";
    if (reader->archive_errno(reader->archive) == ENOMEM || strstr(detail, "allocate"))
        return error_set(error, "out of memory");
    if (strcasestr(detail, "passphrase") || strcasestr(detail, "encrypted"))
        return error_set(error, "it is encrypted; unpack it first");
    if (strcasestr(detail, "unsupported"))
        return error_set(error, "%s; unpack it first", detail);
    return damaged(reader->job, detail, error);
}

static bool start(Reader *reader, Error *error)
{
    const Unpacking *job = reader->job;
    if (reader->archive)
        reader->archive_read_free(reader->archive);
    struct archive *archive = reader->archive = reader->archive_read_new();
    if (!archive)
        return error_set(error, "out of memory");
    /* Anything but ARCHIVE_OK means that it would run another program to do the work. */
    int support = job->packing == PACKING_BZIP2 ? reader->archive_read_support_filter_bzip2(archive)
                  : job->packing == PACKING_XZ  ? reader->archive_read_support_filter_xz(archive)
                  : job->packing == PACKING_ZSTD
                      ? reader->archive_read_support_filter_zstd(archive)
                      : reader->archive_read_support_format_zip_seekable(archive);
    if (support != ARCHIVE_OK)
        return error_set(error, "this libarchive was built without %s", packing_name(job->packing));
    if (job->packing != PACKING_ZIP) {
        reader->archive_read_support_format_raw(archive);
        reader->archive_read_support_format_empty(archive);
    }
    if (!job->bytes && lseek(job->descriptor, 0, SEEK_SET) != 0)
        return error_set(error, "%s", strerror(errno));
    int status = job->bytes ? reader->archive_read_open_memory(archive, job->bytes, job->size)
                            : reader->archive_read_open_fd(archive, job->descriptor, CHUNK);
    if (status != ARCHIVE_OK)
        return failed(reader, error);
    return job->packing == PACKING_ZIP ||
           reader->archive_filter_code(archive, 0) != ARCHIVE_FILTER_NONE ||
           damaged(job, "", error);
}

/* Goes to the next file, and gives its name, or NULL at the end. Folders do not count, nor do the
 * attributes that macOS adds to a zip. */
static bool next_member(Reader *reader, const char **name, Error *error)
{
    for (;;) {
        struct archive_entry *entry;
        int status = reader->archive_read_next_header(reader->archive, &entry);
        *name = NULL;
        if (status == ARCHIVE_EOF)
            return true;
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
            return failed(reader, error);
        *name = reader->archive_entry_pathname(entry);
        *name = *name ? *name : "?"; /* the locale cannot spell it */
        if (reader->archive_entry_filetype(entry) == AE_IFREG &&
            strncmp(*name, "__MACOSX/", 9) != 0)
            return true;
    }
}

/* Finds which of a zip's members is meant, counting from 1. */
static bool choose_member(Reader *reader, size_t *chosen, Error *error)
{
    const char *wanted = reader->job->wanted, *name;
    bool named = wanted && *wanted;
    char names[MEMBERS_SHOWN * 64] = "";
    size_t count = 0, matches = 0;
    for (;;) {
        if (!next_member(reader, &name, error))
            return false;
        if (!name)
            break;
        size_t used = strlen(names);
        if (++count <= MEMBERS_SHOWN + 1)
            snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "",
                     count <= MEMBERS_SHOWN ? name : "...");
        if (!named || strcmp(name, wanted) == 0) {
            *chosen = count;
            matches++;
            snprintf(reader->job->member, MEMBER_NAME_SIZE, "%s", name);
        }
    }
    if (matches == 1)
        return true;
    if (!count)
        return error_set(error, "this zip holds no file");
    if (named)
        return error_set(error, "this zip has %s member '%s'; it holds %s",
                         matches ? "more than one" : "no", wanted, names);
    return error_set(error, "this zip holds %zu files (%s); %s", count, names,
                     wanted ? "add ,member=NAME to choose one" : "unpack the one that you mean");
}

static bool unpack_archive(Reader *reader, Error *error)
{
    const Unpacking *job = reader->job;
    const char *name = NULL;
    size_t chosen = 1;
    if (!start(reader, error) || (job->packing == PACKING_ZIP &&
                                  !(choose_member(reader, &chosen, error) && start(reader, error))))
        return false;
    while (chosen--)
        if (!next_member(reader, &name, error))
            return false;
    uint8_t bytes[CHUNK];
    la_ssize_t count = 0;
    while (name && (count = reader->archive_read_data(reader->archive, bytes, CHUNK)) > 0)
        if (!job->sink(job->context, bytes, (size_t)count, error))
            return false;
    return count == 0 || failed(reader, error);
}

bool unpack(const Unpacking *job, Error *error)
{
    if (job->packing == PACKING_GZIP)
        return unpack_gzip(job, error);
    Reader reader = {.job = job};
    if (!load(&reader, error))
        return false;
    bool ok = unpack_archive(&reader, error);
    if (reader.archive)
        reader.archive_read_free(reader.archive);
    return ok;
}
