/* Whole files in and out. Errors start with the file's name. */
#ifndef CORELIFT_SUPPORT_FILE_H
#define CORELIFT_SUPPORT_FILE_H

#include "support/buffer.h"
#include "support/error.h"
#include "support/unpack.h"

#include <stdio.h>

enum {
    FILE_JUDGED_BYTES = 20 << 20
};

typedef struct FileRequest FileRequest;

/* Looks at the first FILE_JUDGED_BYTES or so of a long file, so that one which cannot be what it is
 * meant for is refused before the rest is unpacked. It may also lower the limit. */
typedef bool FileJudge(FileRequest *request, const Buffer *start, Error *error);

/* A file or pipe to read. If it is packed, it is unpacked. */
struct FileRequest {
    const char *path;
    uint64_t limit;      /* in bytes, once it is unpacked */
    const char *wanted;  /* a zip's member; "" if none was named, and NULL if none can be */
    bool plain;          /* it is not to be unpacked, however it starts */
    FileJudge *judge;    /* may be NULL */
    const void *context; /* for the judge */
    /* What the reading found: */
    Packing packing;
    char member[MEMBER_NAME_SIZE];
};

/* On failure there is nothing to free. */
bool file_load(FileRequest *request, Buffer *contents, Error *error);
/* The same by a name and a limit alone. `packed` may be NULL. */
bool file_read(const char *path, size_t limit, Buffer *contents, bool *packed, Error *error);
/* The same a piece at a time, in order, with no judge. The sink returns false if memory runs out.
 */
typedef bool FileSink(void *context, uint64_t offset, const uint8_t *bytes, size_t size);
bool file_scan(FileRequest *request, FileSink *sink, void *context, Error *error);

/* Claims an open file for writing until it is closed. Nothing here replaces a claimed file. */
bool file_lock(int descriptor, const char *path, Error *error);

/* Forces a file's name to the host's disk, by way of the folder that holds it. Sets errno. */
bool file_sync_name(const char *path);

/* A file that takes its name only once it is whole. A device or pipe is written directly, and "-"
 * is the standard output. */
typedef struct {
    FILE *stream;
    char *path, *temporary;
} NewFile;

bool file_begin(NewFile *file, const char *path, Error *error);
bool file_commit(NewFile *file, Error *error);
void file_abandon(NewFile *file);
/* All three at once; a name that ends in .gz is compressed. */
bool file_write(const char *path, const Buffer *contents, Error *error);
/* The same, compressed by gzip whatever its name. */
bool file_write_packed(const char *path, const Buffer *contents, Error *error);

/* `name` if it is absolute or `folder` is NULL, else the two joined. The caller frees it. */
char *file_in_folder(const char *folder, const char *name);
/* The folder that holds a file. The caller frees it. */
char *file_folder(const char *path);
bool file_is_gzip_name(const char *path);
/* Whether the name ends so, in either case, perhaps with .gz or the like after. */
bool file_has_suffix(const char *path, const char *suffix);
/* Whether both names lead to one regular file. */
bool file_is_same(const char *path, const char *other);

/* Sets "PATH: " and errno's text, and returns false. */
bool file_error(const char *path, Error *error);

#endif
