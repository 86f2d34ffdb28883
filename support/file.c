#include "support/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    CHUNK = 1 << 16
};

bool file_error(const char *path, Error *error)
{
    return error_set(error, "%s: %s", path, strerror(errno));
}

/* zlib goes by two bytes, with which a tape or a disk may start by chance. */
static bool starts_as_gzip(int descriptor)
{
    uint8_t start[4];
    return pread(descriptor, start, sizeof start, 0) >= 3 && !memcmp(start, "\x1f\x8b\x08", 3);
}

static bool too_large(const char *path, uint64_t limit, Error *error)
{
    bool round = limit % (1 << 20) == 0;
    return error_set(error, "%s: larger than the limit of %" PRIu64 " %s", path,
                     round ? limit >> 20 : limit, round ? "MiB" : "bytes");
}

static bool scan(int descriptor, gzFile packed, const char *path, uint64_t limit, FileSink *sink,
                 void *context, Error *error)
{
    uint8_t bytes[CHUNK];
    uint64_t offset = 0;
    for (ssize_t count;
         (count = packed ? gzread(packed, bytes, CHUNK) : read(descriptor, bytes, CHUNK));
         offset += (size_t)count) {
        if (count < 0 && packed)
            break;
        if (count < 0)
            return file_error(path, error);
        if (offset + (size_t)count > limit)
            return too_large(path, limit, error);
        if (!sink(context, offset, bytes, (size_t)count))
            return error_set(error, "%s: out of memory", path);
    }
    int status = Z_OK;
    if (packed)
        gzerror(packed, &status);
    if (status == Z_ERRNO)
        return file_error(path, error);
    return status == Z_OK || error_set(error, "%s: its gzip data is damaged or cut short", path);
}

bool file_scan(const char *path, uint64_t limit, FileSink *sink, void *context, bool *packed,
               Error *error)
{
    struct stat status;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return file_error(path, error);
    bool plain =
        fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && !starts_as_gzip(descriptor);
    gzFile file = plain ? NULL : gzdopen(descriptor, "rb");
    bool ok = !plain && !file ? error_set(error, "%s: out of memory", path)
              : plain && (uint64_t)status.st_size > limit
                  ? too_large(path, limit, error)
                  : scan(descriptor, file, path, limit, sink, context, error);
    if (packed)
        *packed = file && !gzdirect(file);
    if (file)
        gzclose(file);
    else
        close(descriptor);
    return ok;
}

static bool add_to_buffer(void *context, uint64_t offset, const uint8_t *bytes, size_t size)
{
    (void)offset;
    Buffer *contents = context;
    buffer_add(contents, bytes, size);
    return !contents->failed;
}

bool file_read(const char *path, size_t limit, Buffer *contents, bool *packed, Error *error)
{
    *contents = (Buffer){0};
    buffer_extend(contents, 0); /* so that an empty file's data is not NULL */
    bool ok = file_scan(path, limit, add_to_buffer, contents, packed, error);
    if (!ok)
        buffer_free(contents);
    return ok;
}

bool file_lock(int descriptor, const char *path, Error *error)
{
    return flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           error_set(error, "%s: another run or unit is writing it", path);
}

/* To replace a mounted medium would leave its run writing to a file with no name. */
static bool may_replace(const char *path, Error *error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    bool idle = descriptor < 0 || file_lock(descriptor, path, error);
    if (descriptor >= 0)
        close(descriptor);
    return idle;
}

static FILE *open_beside(NewFile *file, const struct stat *old)
{
    for (unsigned attempt = 0; attempt < 100; attempt++) {
        char *name;
        if (asprintf(&name, "%s.%d-%u.part", file->path, (int)getpid(), attempt) < 0)
            return NULL;
        FILE *stream = fopen(name, "wbxe");
        if (stream) {
            if (old)
                fchmod(fileno(stream), old->st_mode & 0777);
            file->temporary = name;
            return stream;
        }
        free(name);
        if (errno != EEXIST)
            break;
    }
    return NULL;
}

/* The standard stream that already leads to this file, if any. */
static FILE *standard_stream(const struct stat *status)
{
    FILE *streams[] = {stdout, stderr};
    for (unsigned i = 0; i < 2; i++) {
        struct stat other;
        if (fstat(fileno(streams[i]), &other) == 0 && other.st_dev == status->st_dev &&
            other.st_ino == status->st_ino)
            return streams[i];
    }
    return NULL;
}

bool file_begin(NewFile *file, const char *path, Error *error)
{
    struct stat status;
    bool exists = stat(path, &status) == 0, regular = exists && S_ISREG(status.st_mode);
    *file = (NewFile){.path = regular ? realpath(path, NULL) : NULL};
    if (!file->path && !(file->path = strdup(path)))
        return file_error(path, error);
    file->stream = strcmp(path, "-") == 0 ? stdout : exists ? standard_stream(&status) : NULL;
    if (!file->stream && regular && !may_replace(path, error)) {
        file_abandon(file);
        return false;
    }
    if (!file->stream && (!exists || access(path, W_OK) == 0))
        file->stream =
            exists && !regular ? fopen(path, "wbe") : open_beside(file, exists ? &status : NULL);
    if (file->stream)
        return true;
    file_error(path, error);
    file_abandon(file);
    return false;
}

bool file_commit(NewFile *file, Error *error)
{
    bool ok = fflush(file->stream) == 0 && !ferror(file->stream);
    if (ok && file->temporary)
        ok = fsync(fileno(file->stream)) == 0 && rename(file->temporary, file->path) == 0;
    if (ok) {
        free(file->temporary);
        file->temporary = NULL;
    } else {
        file_error(file->path, error);
    }
    file_abandon(file);
    return ok;
}

void file_abandon(NewFile *file)
{
    if (file->stream && file->stream != stdout && file->stream != stderr)
        fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
    free(file->temporary);
    free(file->path);
    *file = (NewFile){0};
}

static bool write_packed(FILE *stream, const Buffer *contents)
{
    gzFile packed = gzdopen(dup(fileno(stream)), "wb");
    if (!packed)
        return false;
    bool ok = gzfwrite(contents->data, 1, contents->size, packed) == contents->size;
    return gzclose(packed) == Z_OK && ok;
}

bool file_write(const char *path, const Buffer *contents, Error *error)
{
    NewFile file;
    if (contents->failed)
        return error_set(error, "%s: out of memory", path);
    if (!file_begin(&file, path, error))
        return false;
    if (!file_is_gzip_name(path)) {
        fwrite(buffer_text(contents), 1, contents->size, file.stream);
    } else if (!write_packed(file.stream, contents)) {
        file_error(path, error);
        file_abandon(&file);
        return false;
    }
    return file_commit(&file, error);
}

char *file_in_folder(const char *folder, const char *name)
{
    char *path;
    if (!folder || name[0] == '/' || strcmp(folder, ".") == 0)
        return strdup(name);
    return asprintf(&path, "%s/%s", folder, name) < 0 ? NULL : path;
}

char *file_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? strndup(path, slash == path ? 1 : (size_t)(slash - path)) : strdup(".");
}

bool file_is_gzip_name(const char *path)
{
    size_t length = strlen(path);
    return length > 3 && strcasecmp(path + length - 3, ".gz") == 0;
}

bool file_has_suffix(const char *path, const char *suffix)
{
    size_t length = strlen(path), wanted = strlen(suffix);
    if (file_is_gzip_name(path))
        length -= 3;
    return length >= wanted && strncasecmp(path + length - wanted, suffix, wanted) == 0;
}

bool file_is_same(const char *path, const char *other)
{
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
