/* The tracks of a model 215 disk pack (chapter IV, section 3, "General Information"), and how the
 * medium holds them. A medium of zeros is a pack that has been initialised to sectors. */
#ifndef CORELIFT_FRONTEND_B7700_IO_PACK_TRACK_H
#define CORELIFT_FRONTEND_B7700_IO_PACK_TRACK_H

#include "frontend/b7700/io/io.h"

enum {
    HEADS = 20,
    TRACK_SECTORS = 33,
    SPARES = 5, /* the last sectors under head 0 */
    FIRST_SPARE = TRACK_SECTORS - SPARES,
    CYLINDER_SECTORS = HEADS * TRACK_SECTORS - SPARES,
    FULL_TRACK_BYTES = 7470
};

/* What follows a track's data in the medium, in place of its sectors' address fields. */
typedef struct {
    uint8_t full_track;
    uint8_t unusable[TRACK_SECTORS];
    struct {
        uint8_t used, head, sector;
    } spare[SPARES];
} TrackLabel;

/* In full-track format, a track has one sector. */
typedef struct {
    unsigned track, sector;
    bool full_track;
} Sector;

/* Tables IV-3-2 and IV-3-3. */
Sector b7700_sector_at(unsigned address, bool full_track);
unsigned b7700_sector_address(Sector sector);

TrackLabel b7700_track_label(const Transfer *t, unsigned track);
void b7700_label_track(const Transfer *t, unsigned track, const TrackLabel *label);
/* Moves a relocated sector to its spare. False if no address field on the pack names it. */
bool b7700_find_sector(const Transfer *t, Sector *sector);
/* The three bytes of a sector's address field (figure IV-3-2). */
uint32_t b7700_address_field(const Transfer *t, Sector sector);

static inline size_t sector_bytes(Sector sector)
{
    return sector.full_track ? FULL_TRACK_BYTES : SEGMENT_BYTES;
}

static inline uint64_t sector_offset(Sector sector)
{
    return (uint64_t)sector.track * PACK_TRACK_BYTES + (uint64_t)sector.sector * SEGMENT_BYTES;
}

static inline bool is_spare(Sector sector)
{
    return sector.track % HEADS == 0 && sector.sector >= FIRST_SPARE;
}

/* One of the spares, counted from 0, of the same cylinder. */
static inline Sector spare_for(Sector sector, unsigned spare)
{
    return (Sector){sector.track - sector.track % HEADS, FIRST_SPARE + spare, false};
}

#endif
