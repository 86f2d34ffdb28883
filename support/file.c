#include "support/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

bool file_error(const char *path, Error *error)
{
    return error_set(error, "%s: %s", path, errno == ENOMEM ? "out of memory" : strerror(errno));
}

static bool take_lock(int descriptor, int kind, const char *path, Error *error)
{
    if (flock(descriptor, kind | LOCK_NB) == 0)
        return true;
    if (errno == EWOULDBLOCK)
        return error_set(error, "%s: another run or unit is writing it", path);
    return error_set(error, "%s: cannot lock it against other runs: %s", path, strerror(errno));
}

bool file_lock(int descriptor, const char *path, Error *error)
{
    return take_lock(descriptor, LOCK_EX, path, error);
}

bool file_sync_name(const char *path)
{
    char *folder = file_folder(path);
    int descriptor = folder ? open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    free(folder);
    if (descriptor < 0)
        return errno == EACCES; /* a folder that may be written but not read cannot be synced */
    bool ok = fsync(descriptor) == 0 || errno == EINVAL;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return ok;
}

/* To replace a mounted medium would leave its run writing to a file with no name. The lock is
 * a shared one, since NFS gives no other on a file that is open only for reading. */
static bool may_replace(const char *path, Error *error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    bool idle = descriptor < 0 || take_lock(descriptor, LOCK_SH, path, error);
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
        ok = fsync(fileno(file->stream)) == 0 && rename(file->temporary, file->path) == 0 &&
             file_sync_name(file->path);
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

static bool write_whole(const char *path, const Buffer *contents, bool packed, Error *error)
{
    NewFile file;
    if (contents->failed)
        return error_set(error, "%s: out of memory", path);
    if (!file_begin(&file, path, error))
        return false;
    if (!packed) {
        fwrite(buffer_text(contents), 1, contents->size, file.stream);
    } else if (!write_packed(file.stream, contents)) {
        file_error(path, error);
        file_abandon(&file);
        return false;
    }
    return file_commit(&file, error);
}

bool file_write(const char *path, const Buffer *contents, Error *error)
{
    return write_whole(path, contents, file_is_gzip_name(path), error);
}

bool file_write_packed(const char *path, const Buffer *contents, Error *error)
{
    return write_whole(path, contents, true, error);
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

static bool ends_with(const char *path, size_t length, const char *suffix)
{
    size_t wanted = strlen(suffix);
    return length >= wanted && strncasecmp(path + length - wanted, suffix, wanted) == 0;
}

bool file_is_gzip_name(const char *path)
{
    return strlen(path) > 3 && ends_with(path, strlen(path), ".gz");
}

bool file_has_suffix(const char *path, const char *suffix)
{
    static const char *const packings[] = {".gz", ".bz2", ".xz", ".zst", ".zip"};
    size_t length = strlen(path);
    for (size_t i = 0; i < sizeof packings / sizeof packings[0]; i++)
        if (ends_with(path, length, packings[i]))
            return ends_with(path, length - strlen(packings[i]), suffix);
    return ends_with(path, length, suffix);
}

bool file_is_same(const char *path, const char *other)
{
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
