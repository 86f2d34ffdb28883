/* Decks, tapes and disks outside any machine: for listing, creating and converting them. */
#ifndef CORELIFT_DEVICES_MEDIA_VOLUME_H
#define CORELIFT_DEVICES_MEDIA_VOLUME_H

#include "devices/media/medium.h"

/* Files read one after another, as if for one unit. It must not be moved while it is open. */
typedef struct {
    UnitInfo unit;
    Machine machine; /* which has that unit alone */
    Vm vm;
    unsigned files;
} Volume;

/* UNIT_READER, UNIT_TAPE or UNIT_DISK, by the options, the contents and then the name. A file that
 * does not exist yet is judged without its contents. */
bool volume_guess_kind(const Medium *medium, bool exists, UnitKind *kind, Error *error);
/* Whether the file is a seven-track tape by its format. */
bool volume_is_p7b(const Medium *medium);

bool volume_open(Volume *volume, const UnitInfo *unit, FILE *remarks, Error *error);
void volume_close(Volume *volume);
/* Adds a file behind what is there, and never writes to it. Each image of a B5500's disk starts a
 * new electronics unit, since SIMH has a file for each. */
bool volume_read(Volume *volume, const Medium *medium, Error *error);
/* Describes a volume of one file. */
void volume_list(const Volume *volume, FILE *out);
/* Each file appears whole or not at all. A name that ends in .gz is compressed. */
bool volume_write(const Volume *volume, const Medium *medium, Error *error);

#endif
