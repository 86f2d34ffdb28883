/* The files that media are written to. */
#include "devices/devices.h"

#include "runtime/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool backing_open(Backing *backing, const char *path, Error *error)
{
    struct stat status;
    bool special = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    int descriptor = open(path, (special ? O_WRONLY : O_RDWR | O_CREAT) | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return file_error(path, error);
    if (!special && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(descriptor);
        return error_set(error, "%s: another run or unit is writing it", path);
    }
    backing->descriptor = descriptor;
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
    free(backing);
}
