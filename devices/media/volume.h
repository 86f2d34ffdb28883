/* Decks, tapes and disks outside any machine: for listing, creating and converting them. */
#ifndef CORELIFT_DEVICES_MEDIA_VOLUME_H
#define CORELIFT_DEVICES_MEDIA_VOLUME_H

#include "devices/media/source.h"

enum {
    PART_PATH_SIZE = PATH_MAX + 16
};

/* Files read one after another, as if for one unit. It must not be moved while it is open. */
typedef struct {
    UnitInfo unit;
    Machine machine; /* which has that unit alone */
    Vm vm;
    unsigned files;
    Error loss;    /* the first that was not allowed for with ,salvage, or "" */
    Buffer asides; /* see ReelReport */
    size_t aside_count;
    bool keeps_asides; /* they may not be left out */
} Volume;

bool volume_open(Volume *volume, const UnitInfo *unit, FILE *remarks, Error *error);
void volume_close(Volume *volume);
/* Adds a file behind what is there, and never writes to it. Each image of a B5500's disk starts a
 * new electronics unit, since SIMH has a file for each. */
bool volume_read(Volume *volume, const Source *source, Error *error);
/* Describes a volume of one file. */
void volume_list(const Volume *volume, FILE *out);
/* Shows all of a tape's or a disk's data as characters of that set. */
void volume_list_data(const Volume *volume, const Charset *charset, FILE *out);
/* How many files volume_write() writes, and their names: SIMH has one for each electronics unit. */
unsigned volume_part_count(const Volume *volume, const Medium *medium);
void volume_part_path(const Medium *medium, unsigned part, char path[PART_PATH_SIZE]);
/* Refuses to lose data. Each file appears whole or not at all. A name that ends in .gz is
 * compressed. */
bool volume_write(const Volume *volume, const Medium *medium, Error *error);

#endif
