/* How a user names a medium: "FILE[,OPTION]...", as docs/media.md lists them. */
#ifndef CORELIFT_DEVICES_MEDIA_MEDIUM_H
#define CORELIFT_DEVICES_MEDIA_MEDIUM_H

#include "devices/unit.h"
#include "support/file.h"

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
    FORMAT_EBCDIC,
    FORMAT_DTCYBER,
    FORMAT_RETRO,
    FORMAT_SIMH, /* tapes; a disk may be said to be this or FORMAT_DTCYBER */
    FORMAT_E11,
    FORMAT_TPC,
    FORMAT_P7B,
    FORMAT_AWS, /* or HET, which may compress its blocks */
    FORMAT_COUNT
} Format;

typedef struct {
    char path[PATH_MAX];
    char overlay_path[PATH_MAX]; /* "" if the overlay is in memory */
    Format format;
    bool read_only, read_write, fresh, append, overlay;
    char member[MEMBER_NAME_SIZE]; /* of a zip; once it has been read, the one that it was */
    bool plain;                    /* it is not packed, however it starts */
    bool salvage;                  /* what can be read of a damaged one will do */
    bool simh_holes;               /* a binary deck has the holes of SIMH's B5500 */
    bool tilde_ends;               /* a lone ~ in a text deck is an end of file */
    bool has_keypunch;
    Keypunch keypunch;
    uint32_t map[MEDIUM_MAX_MAPPINGS][2]; /* a deck's character, and the one it stands for */
    unsigned map_count;
} Medium;

/* Relative names lie in `folder`, unless that is NULL. */
bool medium_parse(Medium *medium, const char *text, const char *folder, Error *error);
/* The name whose ending may tell a format: that of a zip's member, or else the file's. */
const char *medium_name(const Medium *medium);
FileRequest medium_request(const Medium *medium, uint64_t limit);
/* Reads the whole file, and notes which member of a zip that was. */
bool medium_load(Medium *medium, uint64_t limit, FileJudge *judge, Buffer *image, Packing *packing,
                 Error *error);
/* Adds to a message about a medium, such as the option that would read it. Returns false. */
bool medium_hint(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *format_name(Format format);
/* By its name, in either case; FORMAT_COUNT if there is none. */
Format format_find(const char *name);
bool format_suits(Format format, UnitKind kind);

#endif
