/* The constants of the tape image formats. Lengths are little-endian.
 *
 *   SIMH   length:4 frames [pad] length:4      a mark is one length of 0
 *   E11    the same, never padded
 *   TPC    length:2 frames [pad]
 *   AWS    length:2 previous:2 flags:2 frames  a long block is in pieces
 *   HET    the same; a block may be compressed before it is cut into pieces
 *   P7B    frames, the first with its top bit set
 *
 * The top four bits of a SIMH length are its class ("SIMH Magtape Representation and Handling",
 * 2022): 0 is a good block and 8 a bad one; 7 and F are markers, which are that word alone; and the
 * rest are private, reserved or description records, laid out as blocks are. */
#ifndef CORELIFT_DEVICES_MEDIA_REEL_FORMATS_H
#define CORELIFT_DEVICES_MEDIA_REEL_FORMATS_H

#include "devices/media/reel.h"

#define SIMH_BAD 0x80000000U
#define SIMH_GAP 0xFFFFFFFEU
#define SIMH_END 0xFFFFFFFFU
/* What is left of a gap word whose first half was written over, and half of the next. */
#define SIMH_HALF_GAP        0xFFFEFFFFU
#define SIMH_CLASS           0xF0000000U
#define SIMH_PRIVATE_MARKER  0x70000000U
#define SIMH_RESERVED_MARKER 0xF0000000U

enum {
    PARITY_TRACK = 0100,
    P7B_FIRST = 0200,
    P7B_MARK_FRAME = 0017, /* in even parity */
    P7B_MARK = P7B_FIRST | P7B_MARK_FRAME,
    TPC_END = 0xFFFF,
    HET_ZLIB = 0x01,
    HET_BZIP2 = 0x02,
    AWS_FIRST = 0x80,
    AWS_MARK = 0x40,
    AWS_LAST = 0x20,
    AWS_MAX_PIECE = 65535
};

static inline bool simh_is_marker(uint64_t word)
{
    return (word & SIMH_CLASS) == SIMH_PRIVATE_MARKER ||
           (word & SIMH_CLASS) == SIMH_RESERVED_MARKER;
}

typedef enum {
    FOUND_RECORD,
    FOUND_ASIDE, /* an object that no drive sees */
    FOUND_END,
    FOUND_CUT,  /* the image ends inside this record */
    FOUND_LONG, /* a well-formed record that is over the limit */
    FOUND_NONSENSE
} Found;

/* A walk through an image, with what it last found. */
typedef struct {
    Cursor cursor;
    Buffer frames;
    bool bad;
    unsigned compression; /* of those frames: HET_ZLIB, HET_BZIP2 or 0 */
    uint64_t word;        /* that starts an aside */
    uint64_t previous;    /* the length of the last AWS piece */
    Error problem;        /* why a block could not be unpacked, if that is known */
} Scan;

Found reel_scan(Scan *scan, Format format);
/* Whether most of the frames have even parity. `mixed` is whether some have each. */
bool reel_mostly_even(const uint8_t *frames, size_t count, bool *mixed);

bool reel_looks_like_text(const Buffer *image);
bool reel_decode_text(const char *name, const ReelLayout *layout, const Buffer *image, Reel *reel,
                      Error *error);
bool reel_encode_text(const ReelLayout *layout, const Record *record, const uint8_t *frames,
                      Buffer *image, Error *error);

#endif
