/* Reading files and pipes, packed or not, within a limit. */
#include "support/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    CHUNK = 1 << 16
};

/* Where the bytes go: to the sink, or else to the buffer. */
typedef struct {
    FileRequest *request;
    uint64_t size;
    FileSink *sink;
    void *context;
    Buffer *contents;
} Intake;

static bool too_large(uint64_t limit, Error *error)
{
    bool round = limit % (1 << 20) == 0;
    return error_set(error, "larger than the limit of %" PRIu64 " %s", round ? limit >> 20 : limit,
                     round ? "MiB" : "bytes");
}

static bool host_error(Error *error)
{
    return error_set(error, "%s", errno == ENOMEM ? "out of memory" : strerror(errno));
}

static bool take(void *context, const uint8_t *bytes, size_t size, Error *error)
{
    Intake *intake = context;
    FileRequest *request = intake->request;
    uint64_t offset = intake->size;
    intake->size += size;
    if (intake->size > request->limit)
        return too_large(request->limit, error);
    if (intake->sink)
        return intake->sink(intake->context, offset, bytes, size) ||
               error_set(error, "out of memory");
    buffer_add(intake->contents, bytes, size);
    if (intake->contents->failed)
        return error_set(error, "out of memory");
    bool due = request->judge && offset < FILE_JUDGED_BYTES && intake->size >= FILE_JUDGED_BYTES;
    return !due || request->judge(request, intake->contents, error);
}

/* Passes on what is left to read of a file. */
static bool drain(int descriptor, UnpackSink *sink, void *context, Error *error)
{
    uint8_t bytes[CHUNK];
    for (ssize_t count; (count = read(descriptor, bytes, CHUNK));)
        if (count < 0 ? errno != EINTR && !host_error(error)
                      : !sink(context, bytes, (size_t)count, error))
            return false;
    return true;
}

typedef struct {
    FILE *file;
    uint64_t size, limit;
} Spool;

static bool add_to_spool(void *context, const uint8_t *bytes, size_t size, Error *error)
{
    Spool *spool = context;
    if ((spool->size += size) > spool->limit)
        return too_large(spool->limit, error);
    return fwrite(bytes, 1, size, spool->file) == size || host_error(error);
}

/* A zip's directory is at its end, so what comes packed through a pipe is first kept whole. */
static bool unpack_pipe(Unpacking *job, const uint8_t *start, size_t size, uint64_t limit,
                        Error *error)
{
    int source = job->descriptor;
    job->descriptor = memfd_create("packed", MFD_CLOEXEC);
    if (job->descriptor < 0)
        return host_error(error);
    Spool spool = {.file = fdopen(job->descriptor, "wb"), .limit = limit};
    if (!spool.file) {
        close(job->descriptor);
        return error_set(error, "out of memory");
    }
    bool ok = add_to_spool(&spool, start, size, error) &&
              drain(source, add_to_spool, &spool, error) &&
              (fseek(spool.file, 0, SEEK_SET) == 0 || host_error(error)) && unpack(job, error);
    fclose(spool.file);
    return ok;
}

static bool take_file(int descriptor, Intake *intake, Error *error)
{
    FileRequest *request = intake->request;
    struct stat status;
    uint8_t start[PACKING_SIGNATURE_BYTES];
    size_t size = 0;
    if (fstat(descriptor, &status) != 0)
        return host_error(error);
    for (ssize_t count = 1; count && size<sizeof start; size += count> 0 ? (size_t)count : 0)
        if ((count = read(descriptor, start + size, sizeof start - size)) < 0 && errno != EINTR)
            return host_error(error);
    request->packing = request->plain ? PACKING_NONE : packing_of(start, size);
    if (request->wanted && *request->wanted && request->packing != PACKING_ZIP)
        return error_set(error, "it is not a zip, so member= does not apply");
    if (!request->packing) {
        if (S_ISREG(status.st_mode) && (uint64_t)status.st_size > request->limit)
            return too_large(request->limit, error);
        return !size || (take(intake, start, size, error) &&
                         (size < sizeof start || drain(descriptor, take, intake, error)));
    }
    Unpacking job = {.packing = request->packing,
                     .descriptor = descriptor,
                     .wanted = request->wanted,
                     .member = request->member,
                     .sink = take,
                     .context = intake};
    return lseek(descriptor, 0, SEEK_SET) == 0
               ? unpack(&job, error)
               : unpack_pipe(&job, start, size, request->limit, error);
}

static bool take_path(Intake *intake, Error *error)
{
    const char *path = intake->request->path;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return file_error(path, error);
    bool ok = take_file(descriptor, intake, error);
    close(descriptor);
    /* A judge's message may name the file already, with a line. */
    size_t length = strlen(path);
    if (!ok && (strncmp(error->text, path, length) != 0 || error->text[length] != ':'))
        error_prefix(error, "%s: ", path);
    return ok;
}

bool file_scan(FileRequest *request, FileSink *sink, void *context, Error *error)
{
    return take_path(&(Intake){.request = request, .sink = sink, .context = context}, error);
}

bool file_load(FileRequest *request, Buffer *contents, Error *error)
{
    *contents = (Buffer){0};
    /* Even an empty file's data is not NULL. */
    bool ok = buffer_extend(contents, 0)
                  ? take_path(&(Intake){.request = request, .contents = contents}, error)
                  : error_set(error, "%s: out of memory", request->path);
    if (!ok)
        buffer_free(contents);
    return ok;
}

bool file_read(const char *path, size_t limit, Buffer *contents, bool *packed, Error *error)
{
    FileRequest request = {.path = path, .limit = limit};
    bool ok = file_load(&request, contents, error);
    if (packed)
        *packed = request.packing != PACKING_NONE;
    return ok;
}
