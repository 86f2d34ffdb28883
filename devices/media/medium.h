/* How a user names a medium: "FILE[,OPTION]...", as docs/media.md lists them. */
#ifndef CORELIFT_DEVICES_MEDIA_MEDIUM_H
#define CORELIFT_DEVICES_MEDIA_MEDIUM_H

#include "devices/unit.h"

#include <limits.h>

enum {
    MEDIUM_MAX_BYTES = 1 << 30,
    MEDIUM_MAX_MAPPINGS = 32
};

typedef enum {
    FORMAT_BY_CONTENT,
    FORMAT_TEXT,   /* a deck or a tape */
    FORMAT_BINARY, /* decks */
    FORMAT_CBN,
    FORMAT_DTCYBER,
    FORMAT_RETRO,
    FORMAT_SIMH, /* tapes; a disk may be said to be this or FORMAT_DTCYBER */
    FORMAT_E11,
    FORMAT_TPC,
    FORMAT_P7B,
    FORMAT_AWS,
    FORMAT_COUNT
} Format;

typedef struct {
    char path[PATH_MAX];
    char overlay_path[PATH_MAX]; /* "" if the overlay is in memory */
    Format format;
    bool read_only, read_write, fresh, append, overlay;
    bool has_keypunch;
    Keypunch keypunch;
    uint32_t map[MEDIUM_MAX_MAPPINGS][2]; /* a deck's character, and the one it stands for */
    unsigned map_count;
} Medium;

/* Relative names lie in `folder`, unless that is NULL. */
bool medium_parse(Medium *medium, const char *text, const char *folder, Error *error);
const char *format_name(Format format);
/* By its name, in either case; FORMAT_COUNT if there is none. */
Format format_find(const char *name);
bool format_suits(Format format, UnitKind kind);

#endif
