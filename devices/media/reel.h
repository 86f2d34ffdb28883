/* What is recorded on a tape, and the file formats that hold it. */
#ifndef CORELIFT_DEVICES_MEDIA_REEL_H
#define CORELIFT_DEVICES_MEDIA_REEL_H

#include "devices/media/medium.h"
#include "devices/tape.h"
#include "support/buffer.h"

enum {
    REEL_GAP = 417, /* three quarters of an inch at 556 frames an inch */
    REEL_MAX_RECORDS = 1 << 22
};

typedef struct {
    uint64_t first;    /* index of its first frame */
    uint64_t file_end; /* where the next record starts in the image; 0 if this one is damaged */
    uint32_t count;    /* 0 for a mark, unless it is bad */
    uint8_t parity;    /* a TapeParity */
    bool bad;
} Record;

typedef struct {
    Buffer records, frames;
} Reel;

/* How the image holds frames: a unit's `bits`, `word_bits` and `unpadded`, and the format. */
typedef struct {
    Format format;
    unsigned bits, word_bits;
    bool unpadded;
} ReelLayout;

static inline size_t reel_count(const Reel *reel)
{
    return BUFFER_COUNT(Record, reel->records);
}

static inline Record *reel_record(const Reel *reel, size_t index)
{
    return BUFFER_ITEMS(Record, reel->records) + index;
}

/* False if memory runs out or the reel has too many records. */
bool reel_add(Reel *reel, Record record, const uint8_t *frames);
void reel_cut(Reel *reel, size_t count);
void reel_free(Reel *reel);

/* The format that an image is in, or FORMAT_BY_CONTENT if it is no tape. Where more than one
 * would do, it is the `likely` one. */
Format reel_recognise(const Buffer *image, Format likely);
/* The format for a new file, by its name. */
Format reel_format_for(const char *path, bool unpadded);
/* Fills an empty reel, and sets layout->format if it was left to the content. An image that is cut
 * short ends with a bad block, and sets *damaged. */
bool reel_decode(const char *name, ReelLayout *layout, const Buffer *image, Reel *reel,
                 bool *damaged, Error *error);
/* Adds a record's bytes to an image. False if the format cannot hold it. */
bool reel_encode(const ReelLayout *layout, const Reel *reel, size_t index, Buffer *image,
                 Error *error);

#endif
