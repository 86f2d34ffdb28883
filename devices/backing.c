/* The files that media are written to. */
#include "devices/devices.h"

#include "support/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool backing_open(Backing *backing, const char *path, Error *error)
{
    struct stat status;
    bool special = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    int descriptor = open(path, (special ? O_WRONLY : O_RDWR | O_CREAT) | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return file_error(path, error);
    if (!special && !file_lock(descriptor, path, error)) {
        close(descriptor);
        return false;
    }
    backing->descriptor = descriptor;
    return true;
}

static bool unchanged(const struct stat *a, const struct stat *b)
{
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

bool backing_reopen(Backing *backing, Error *error)
{
    const Medium *medium = &backing->medium;
    struct stat now;
    if (backing->packing)
        return error_set(
            error, "%s: an image packed with %s cannot be written; unpack it, or use ,overlay",
            medium->path, packing_name(backing->packing));
    if (backing->layout.compressed)
        return error_set(error,
                         "%s: a HET tape with compressed blocks cannot be written; use `corelift "
                         "media convert`, or ,overlay",
                         medium->path);
    if (backing->layout.format == FORMAT_TEXT && backing->seen.st_size)
        return error_set(error,
                         "%s: a text tape cannot be written; use `corelift media convert`, or "
                         ",overlay",
                         medium->path);
    if (access(medium->path, F_OK) == 0 && !backing_open(backing, medium->path, error))
        return false;
    if (fstat(backing->descriptor, &now) == 0 && unchanged(&now, &backing->seen))
        return true;
    if (backing->descriptor >= 0)
        close(backing->descriptor);
    backing->descriptor = -1;
    return error_set(error, "%s: it has changed since it was mounted; attach it again",
                     medium->path);
}

bool backing_empty(const Backing *backing, Error *error)
{
    return ftruncate(backing->descriptor, 0) == 0 || errno == EINVAL ||
           file_error(backing->medium.path, error);
}

bool backing_append(const Backing *backing, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = write(backing->descriptor, (const uint8_t *)bytes + done, size - done);
        if (count < 0 && errno != EINTR) {
            int cause = errno;
            off_t end = lseek(backing->descriptor, 0, SEEK_END);
            if (end < 0 || ftruncate(backing->descriptor, end - (off_t)done) != 0)
                errno = cause; /* a pipe or a device keeps what it got */
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool backing_write(const Backing *backing, const void *bytes, size_t size, uint64_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = pwrite(backing->descriptor, (const uint8_t *)bytes + done, size - done,
                               (off_t)(offset + done));
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

void backing_close(Backing *backing)
{
    if (!backing)
        return;
    if (backing->stream)
        fclose(backing->stream);
    else if (backing->descriptor >= 0)
        close(backing->descriptor);
    buffer_free(&backing->slots);
    buffer_free(&backing->asides);
    free(backing);
}
