/* A file given to `corelift media`, which may have to be looked into before it is known what unit
 * it is for. A pipe can be read only once, so what has been read is kept. */
#ifndef CORELIFT_DEVICES_MEDIA_SOURCE_H
#define CORELIFT_DEVICES_MEDIA_SOURCE_H

#include "devices/media/medium.h"

typedef struct {
    Medium medium;
    Buffer image; /* its data is NULL until the file has been read; the owner frees it */
    Packing packing;
} Source;

/* UNIT_READER, UNIT_TAPE or UNIT_DISK, by the options and the name alone. */
UnitKind source_kind_by_name(const Medium *medium);
/* The same by the options, the contents and then the name. */
bool source_guess_kind(Source *source, UnitKind *kind, Error *error);
/* Whether it is a seven-track tape by its format, once its kind has been guessed. */
bool source_is_p7b(const Source *source);

#endif
