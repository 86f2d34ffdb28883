/* The constants of the tape image formats. Lengths are little-endian.
 *
 *   SIMH   length:4 frames [pad] length:4      a mark is one length of 0
 *   E11    the same, never padded
 *   TPC    length:2 frames [pad]
 *   AWS    length:2 previous:2 flags:2 frames  a long block is in pieces
 *   P7B    frames, the first with its top bit set */
#ifndef CORELIFT_DEVICES_MEDIA_REEL_FORMATS_H
#define CORELIFT_DEVICES_MEDIA_REEL_FORMATS_H

#include "devices/media/reel.h"

#define SIMH_BAD 0x80000000U
#define SIMH_GAP 0xFFFFFFFEU
#define SIMH_END 0xFFFFFFFFU

enum {
    PARITY_TRACK = 0100,
    P7B_FIRST = 0200,
    P7B_MARK = 0217,
    AWS_FIRST = 0x80,
    AWS_MARK = 0x40,
    AWS_LAST = 0x20,
    AWS_MAX_PIECE = 65535
};

bool reel_looks_like_text(const Buffer *image);
bool reel_decode_text(const char *name, const ReelLayout *layout, const Buffer *image, Reel *reel,
                      Error *error);
bool reel_encode_text(const ReelLayout *layout, const Record *record, const uint8_t *frames,
                      Buffer *image, Error *error);

#endif
