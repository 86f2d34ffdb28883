/* What the files of this layer share. A medium is held whole in memory, where forks share it until
 * one writes; a change goes to the file, if there is one, before the guest hears of it. */
#ifndef CORELIFT_DEVICES_DEVICES_H
#define CORELIFT_DEVICES_DEVICES_H

#include "devices/host.h"
#include "devices/media/reel.h"

#include <sys/stat.h>

enum {
    PAGE_BYTES = 1 << 14,
    MAX_WATCHERS = 8
};

typedef struct {
    unsigned users;
    uint8_t bytes[PAGE_BYTES];
} Page;

typedef struct {
    unsigned users;
    Buffer items; /* Cards, paper frames or 16-bit keys */
    Buffer pages; /* a disk's Page pointers, NULL where it is all zero */
    Reel reel;
    Buffer answers; /* of a hosted unit, from a recording */
} Contents;

/* Where a unit's changes go. Forks have none. */
typedef struct {
    Medium medium;
    ReelLayout layout;
    int descriptor; /* -1 if it is not open for writing */
    FILE *stream;   /* for what is only ever added to */
    Packing packing;
    const Buffer *image; /* while it is being opened: its bytes, if they have been read already */
    Error loss;          /* what could not be read of it, or "" */
    Buffer asides;       /* of a tape: see ReelReport */
    bool warned;         /* that the guest has tried to write without a ring */
    struct stat seen;    /* the file, just before it was read */
    Buffer slots; /* of an overlay: for each page, 1 + its uint32_t place in the file, or 0 */
    uint32_t slot_count;
} Backing;

typedef struct {
    Contents *contents; /* NULL is empty */
    uint64_t position;  /* in items or records; a printer's line */
    bool mounted, ring;
    bool line_open;    /* a printer or console has written on this line */
    bool resumed;      /* it came from a snapshot, and no file has been attached since */
    uint64_t mounting; /* tells one medium from the next on this unit */
    Backing *backing;
    struct CardFeed *feed;     /* refills a reader's hopper: see feed.h */
    size_t batches_taken;      /* from that */
    bool punches_output;       /* a punch that has no file writes its cards to the output */
    struct Phosphor *phosphor; /* of a screen that is being looked at */
    bool hosted, host_ready;   /* a host program plays it: see host.h */
    bool played;               /* and is here to answer */
    size_t answered;           /* bytes of Contents.answers */
} Unit;

typedef struct {
    HostPlayer *player;
    void *context;
    FILE *recording;
    uint64_t *items; /* of the latest record */
    size_t room;
} Host;

struct Devices {
    FILE *output, *trace, *notes;
    bool muted, failed;
    Error failure;
    uint64_t mountings;
    struct {
        UnitWatcher *call;
        void *context;
    } watchers[MAX_WATCHERS];
    Host host;
    Unit units[];
};

/* NULL unless the index is a unit of that kind. */
Unit *unit_of(const Vm *vm, unsigned index, UnitKind kind);
/* The same, and it must be mounted. */
Unit *mounted_unit(const Vm *vm, unsigned index, UnitKind kind);

Contents *contents_share(Contents *contents);
void contents_release(Contents *contents);
/* The unit's contents, for reading. Never NULL. */
const Contents *contents_of(const Unit *unit);
/* The same, for changing. NULL if memory runs out. */
Contents *contents_own(Unit *unit);
/* Adds items behind the unread ones, and drops those that have been read. */
bool contents_queue(Unit *unit, const void *items, size_t size, size_t item_size);
/* A page for reading, or NULL; and for changing, NULL if memory runs out. */
const Page *contents_page(const Contents *contents, size_t index);
Page *contents_own_page(Contents *contents, size_t index);

static inline size_t contents_page_count(const Contents *contents)
{
    return contents->pages.size / sizeof(void *);
}

/* Adds a transfer to the digest and tells the watchers. `what` tells a unit's actions apart. */
void unit_record(Vm *vm, UnitActivity activity, unsigned what, const void *bytes, size_t size);
/* Stops the machine because the host failed it. Returns false. */
bool unit_fail(Vm *vm, unsigned index, const char *cause);
/* Writes to the unit's stream; a printer or console that has none writes to the output. */
bool unit_write(Vm *vm, unsigned index, const void *bytes, size_t size);
/* Tells the user something about a medium. */
void unit_remark(const Vm *vm, unsigned index, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Says, once, why the guest could not write. */
void unit_note_no_ring(Vm *vm, unsigned index);
/* Calls Machine.attention, once the machine has run. */
void unit_tell_guest(Vm *vm, unsigned index);
/* Empties a unit and closes its file, without telling the guest. */
void unit_clear(Unit *unit);

/* Opens a file for writing, and locks it against every other unit and run. */
bool backing_open(Backing *backing, const char *path, Error *error);
/* The same for a file that has been read, unless it has changed since or cannot be written. */
bool backing_reopen(Backing *backing, Error *error);
/* Empties the open file. */
bool backing_empty(const Backing *backing, Error *error);
/* Adds all of the bytes to the file's end, or none. */
bool backing_append(const Backing *backing, const void *bytes, size_t size);
bool backing_write(const Backing *backing, const void *bytes, size_t size, uint64_t offset);
void backing_close(Backing *backing);

/* Reads what fresh->backing names into `fresh`, which is on no unit yet, and opens what will be
 * written. */
bool unit_open(const Vm *vm, unsigned index, Unit *fresh, Error *error);
/* Like unit_open(), for an image in memory. */
bool unit_decode(const Vm *vm, unsigned index, Unit *fresh, Backing *backing, const Buffer *image,
                 Error *error);

void host_write_answer(const UnitInfo *info, const HostRecord *record, FILE *out);
/* Answers the record's question from the unit's queue. */
bool host_take_answer(Unit *unit, HostRecord *record, Error *error);

/* Fills a reader's empty hopper from its feed. False if that stopped the machine. */
bool feed_refill(Vm *vm, unsigned index);

/* Writes the records from `first` on to the tape's file, and ends it there. */
bool tape_store(Vm *vm, unsigned index, size_t first);

size_t disk_cell_bytes(const UnitInfo *info);
/* Copies bytes into a disk's pages. False if memory runs out. */
bool disk_fill(Contents *contents, uint64_t offset, const uint8_t *bytes, size_t size);
/* Reads the image and any overlay that unit->backing names, and opens what will be written. */
bool disk_open(Unit *unit, const UnitInfo *info, Error *error);
bool disk_is_overlay(const Buffer *image);
/* Says how an overlay must be named, and returns false. */
bool disk_refuse_overlay(const char *path, Error *error);
/* Writes part of a page to the disk's file. */
bool disk_store(Vm *vm, unsigned index, size_t page, size_t start, size_t size);

#endif
