/* Snapshots: a whole machine and its media in one file (docs/formats.md). */
#ifndef CORELIFT_SESSION_SNAPSHOT_H
#define CORELIFT_SESSION_SNAPSHOT_H

#include "runtime/vm.h"
#include "support/buffer.h"

enum {
    SNAPSHOT_VERSION = 1
};

/* A snapshot that has been checked and unpacked. */
typedef struct {
    char machine[32];
    Buffer body;
    Cursor state; /* within the body */
    Cursor notes; /* likewise: what the saver added, such as symbols */
} Snapshot;

/* `notes` may be NULL. The file appears whole or not at all. */
bool snapshot_save(Vm *vm, const Buffer *notes, const char *path, Error *error);

/* Whether the bytes start as a snapshot does. */
bool snapshot_recognise(const Buffer *file);
bool snapshot_open(Snapshot *snapshot, const Buffer *file, Error *error);
/* The Vm is of the snapshot's machine, has Devices, and has just been powered on. */
bool snapshot_restore(const Snapshot *snapshot, Vm *vm, Error *error);
void snapshot_close(Snapshot *snapshot);

#endif
