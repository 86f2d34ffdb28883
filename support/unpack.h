/* Unpacking gzip, bzip2, xz, zstd and zip. Errors give the cause, and leave it to the caller to say
 * where. */
#ifndef CORELIFT_SUPPORT_UNPACK_H
#define CORELIFT_SUPPORT_UNPACK_H

#include "support/buffer.h"
#include "support/error.h"

typedef enum {
    PACKING_NONE,
    PACKING_GZIP,
    PACKING_BZIP2,
    PACKING_XZ,
    PACKING_ZSTD,
    PACKING_ZIP
} Packing;

enum {
    PACKING_SIGNATURE_BYTES = 10,
    MEMBER_NAME_SIZE = 512
};

/* By the signature with which a file starts. */
Packing packing_of(const uint8_t *start, size_t size);
const char *packing_name(Packing packing);

/* Takes the next piece of what is unpacked. It stops the unpacking by setting an error. */
typedef bool UnpackSink(void *context, const uint8_t *bytes, size_t size, Error *error);

typedef struct {
    Packing packing;
    int descriptor;       /* of a file that can seek, at its start */
    const uint8_t *bytes; /* or else, unless this is NULL, bytes in memory that are not gzip */
    size_t size;
    const char *wanted; /* a zip's member; "" if none was named, and NULL if none can be */
    char *member;       /* is given a zip's member's name: MEMBER_NAME_SIZE bytes */
    UnpackSink *sink;
    void *context;
} Unpacking;

bool unpack(const Unpacking *job, Error *error);

#endif
