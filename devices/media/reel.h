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
    bool compressed; /* it was read from a HET image with compressed blocks */
} ReelLayout;

/* What an image holds besides the tape's blocks and marks. */
typedef struct {
    Error loss; /* where it is damaged or goes on past its end, or "" */
    /* SIMH's private and description objects, which no drive sees. Each is the count of records
     * before it as a number, its first word in 4 bytes, and its data, counted. */
    Buffer asides;
} ReelReport;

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
/* Says which of those it was, and returns false. */
bool reel_refuse_more(const Reel *reel, Error *error);
void reel_cut(Reel *reel, size_t count);
void reel_free(Reel *reel);

/* The format that an image shows itself to be in, or FORMAT_BY_CONTENT if there is none. Where more
 * than one would do, its name decides. */
Format reel_recognise(const Buffer *image, const char *name, bool unpadded);
/* For a request made by medium_request(). */
FileJudge reel_judge;
/* The format for a new file, by its name. */
Format reel_format_for(const char *path, bool unpadded);
bool reel_is_tape_name(const char *path);
/* Fills an empty reel, and sets layout->format if it was left to the content. An image that is
 * damaged ends there, with a bad block. The caller frees report->asides, even after a failure. */
bool reel_decode(const Medium *medium, ReelLayout *layout, const Buffer *image, Reel *reel,
                 ReelReport *report, Error *error);
/* Adds a record's bytes to an image. False if the format cannot hold it. */
bool reel_encode(const ReelLayout *layout, const Reel *reel, size_t index, Buffer *image,
                 Error *error);
/* Whether a block, once encoded, would be read as a mark, as it would be from a real tape. */
bool reel_passes_for_mark(const ReelLayout *layout, const Reel *reel, size_t index);
/* Takes the asides that lie before that record, and adds them to a SIMH or E11 image. */
void reel_encode_asides(Format format, Cursor *asides, size_t index, Buffer *image);

#endif
