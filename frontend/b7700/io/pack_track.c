#include "frontend/b7700/io/pack_track.h"

#include "devices/disk.h"

#define FIELD_SPARE    BIT(23)
#define FIELD_SECTOR   FIELD(22, 7)
#define FIELD_CYLINDER FIELD(15, 9)
#define FIELD_HEAD     FIELD(6, 6)
#define FIELD_UNUSABLE 0xFFFFFFu

_Static_assert(FULL_TRACK_BYTES + sizeof(TrackLabel) <= PACK_TRACK_BYTES, "a track is too short");

Sector b7700_sector_at(unsigned address, bool full_track)
{
    if (full_track)
        return (Sector){address, 0, true};
    unsigned place = address % CYLINDER_SECTORS;
    if (place >= FIRST_SPARE)
        place += SPARES;
    return (Sector){address / CYLINDER_SECTORS * HEADS + place / TRACK_SECTORS,
                    place % TRACK_SECTORS, false};
}

unsigned b7700_sector_address(Sector sector)
{
    unsigned head = sector.track % HEADS;
    if (sector.full_track)
        return sector.track;
    return sector.track / HEADS * CYLINDER_SECTORS + head * TRACK_SECTORS + sector.sector -
           (head ? SPARES : 0);
}

static uint64_t label_offset(unsigned track)
{
    return (uint64_t)track * PACK_TRACK_BYTES + FULL_TRACK_BYTES;
}

TrackLabel b7700_track_label(const Transfer *t, unsigned track)
{
    TrackLabel label = {0};
    disk_peek_bytes(t->vm, t->unit, label_offset(track), (uint8_t *)&label, sizeof label);
    return label;
}

void b7700_label_track(const Transfer *t, unsigned track, const TrackLabel *label)
{
    disk_write_bytes(t->vm, t->unit, label_offset(track), (const uint8_t *)label, sizeof *label);
}

bool b7700_find_sector(const Transfer *t, Sector *sector)
{
    TrackLabel label = b7700_track_label(t, sector->track);
    if (label.full_track != sector->full_track)
        return false;
    if (!label.unusable[sector->sector])
        return true;
    label = b7700_track_label(t, spare_for(*sector, 0).track);
    for (unsigned i = 0; i < SPARES && !sector->full_track; i++) {
        if (label.spare[i].used && label.spare[i].head == sector->track % HEADS &&
            label.spare[i].sector == sector->sector) {
            *sector = spare_for(*sector, i);
            return true;
        }
    }
    return false;
}

uint32_t b7700_address_field(const Transfer *t, Sector sector)
{
    TrackLabel label = b7700_track_label(t, sector.track);
    if (label.unusable[sector.sector])
        return FIELD_UNUSABLE;
    Word field = placed(FIELD_SECTOR, sector.sector) | placed(FIELD_HEAD, sector.track % HEADS);
    if (is_spare(sector)) {
        unsigned i = sector.sector - FIRST_SPARE;
        field = label.spare[i].used ? placed(FIELD_SECTOR, label.spare[i].sector) |
                                          placed(FIELD_HEAD, label.spare[i].head)
                                    : field | FIELD_SPARE;
    }
    field |= placed(FIELD_CYLINDER, sector.track / HEADS);
    return (uint32_t)field | !__builtin_parityll(field);
}
