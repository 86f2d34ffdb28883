#include "runtime/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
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

static bool read_all(gzFile file, const char *path, size_t limit, Buffer *contents, Error *error)
{
    for (int count = CHUNK; count == CHUNK;) {
        void *place = buffer_extend(contents, CHUNK);
        if (!place)
            return error_set(error, "%s: out of memory", path);
        count = gzread(file, place, CHUNK);
        buffer_cut(contents, contents->size - CHUNK + (count > 0 ? (size_t)count : 0));
        if (contents->size > limit)
            return error_set(error, "%s: larger than the limit of %zu MiB", path, limit >> 20);
    }
    int status;
    gzerror(file, &status);
    if (status == Z_ERRNO)
        return file_error(path, error);
    return status == Z_OK || error_set(error, "%s: its gzip data is damaged or cut short", path);
}

bool file_read(const char *path, size_t limit, Buffer *contents, bool *packed, Error *error)
{
    *contents = (Buffer){0};
    gzFile file = gzopen(path, "rbe");
    if (!file)
        return file_error(path, error);
    bool ok = read_all(file, path, limit, contents, error);
    if (packed)
        *packed = !gzdirect(file);
    gzclose(file);
    if (!ok)
        buffer_free(contents);
    return ok;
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
    size_t length = strlen(path);
    if (length < 3 || strcasecmp(path + length - 3, ".gz") != 0) {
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

bool file_has_suffix(const char *path, const char *suffix)
{
    size_t length = strlen(path), wanted = strlen(suffix);
    if (length > 3 && strcasecmp(path + length - 3, ".gz") == 0)
        length -= 3;
    return length >= wanted && strncasecmp(path + length - wanted, suffix, wanted) == 0;
}

bool file_is_same(const char *path, const char *other)
{
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
