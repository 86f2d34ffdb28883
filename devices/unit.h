/* A machine's peripheral units and the media mounted on them.
 *
 * This layer knows media, not machines: a call moves a card, a line or a block at once. Channels,
 * status words and transfer times belong to the front end, which keeps them in its state and calls
 * card.h, printer.h, console.h, tape.h, disk.h and paper.h with an index into Machine.units.
 *
 * Those calls take any index, and a Vm with no Devices: a unit that is absent, empty or of another
 * kind is not ready. Each call that changes something calls vm_note_side_effect() and adds the
 * change to the state digest. If the host cannot write a medium's file, the call stops the machine.
 */
#ifndef CORELIFT_DEVICES_UNIT_H
#define CORELIFT_DEVICES_UNIT_H

#include "devices/charset.h"
#include "runtime/vm.h"
#include "support/buffer.h"

#include <stdio.h>

typedef enum {
    UNIT_READER,
    UNIT_PUNCH,
    UNIT_PRINTER, /* ready without a file: it then prints on the standard output */
    UNIT_CONSOLE, /* likewise */
    UNIT_TAPE,
    UNIT_DISK, /* or drum */
    UNIT_PAPER_READER,
    UNIT_PAPER_PUNCH,
    UNIT_SCREEN /* a display that keeps nothing: see screen.h */
} UnitKind;

typedef struct UnitInfo {
    const char *name, *description; /* "CRA", "card reader" */
    UnitKind kind;
    const Charset *charset; /* cards, printer, console */
    unsigned bits;          /* of a tape frame (6 or 8), a paper frame (to 8) or a disk cell */
    unsigned word_bits;     /* tape: of a word in the text format, a multiple of `bits` */
    bool unpadded;          /* tape: a new image has no pad byte after a block of odd length */
    uint64_t size;          /* disk: cells. Tape: frames before the end marker; 0 is a full reel */
} UnitInfo;

typedef struct Devices Devices;

/* ---- For front ends ---- */

/* A medium is mounted; for a reader, there is also something left to read. */
bool unit_ready(const Vm *vm, unsigned unit);
/* Ready, and the write ring is in or the write lock off. */
bool unit_writable(const Vm *vm, unsigned unit);
/* Something has been attached, though a deck may have run out since. */
bool unit_has_medium(const Vm *vm, unsigned unit);
/* Records output that no medium holds, such as a point drawn on a screen. */
void unit_note_output(Vm *vm, unsigned unit, uint64_t value);
/* Writes a line for a command given to a channel, if commands are being traced. */
void unit_trace(const Vm *vm, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool unit_is_traced(const Vm *vm);

/* ---- For whoever runs a machine ---- */

/* Gives the Vm its units, all empty, as vm->devices. Consoles and printers that have no file write
 * to `output`, which may be NULL. */
bool devices_create(Vm *vm, FILE *output, Error *error);
/* Call before vm_destroy(). Does nothing if the Vm has no Devices. */
void devices_destroy(Vm *vm);
/* Empties every unit, to go with vm_reset(). */
void devices_reset(Vm *vm);
/* Draws screens and forces files to the host's disk. Also fails if an earlier write did. */
bool devices_flush(Vm *vm, Error *error);

/* Finds a unit by name, in either case. The error lists the machine's units. */
bool unit_find(const Machine *machine, const char *name, unsigned *unit, Error *error);
const char *unit_kind_name(UnitKind kind);

/* Mounts "FILE[,OPTION]..." (docs/media.md), in place of what was there; a deck goes behind the
 * cards in the hopper. Once the machine has run, this calls Machine.attention. */
bool unit_attach(Vm *vm, unsigned unit, const char *medium, Error *error);
/* The same for "UNIT=FILE[,OPTION]...". A relative FILE lies in `folder`, unless that is NULL. */
bool devices_attach(Vm *vm, const char *assignment, const char *folder, Error *error);
/* Mounts a writable medium that has no file, from an image in memory; size 0 gives a blank one.
 * For tests and Machine.generate. */
bool unit_attach_bytes(Vm *vm, unsigned unit, const void *image, size_t size, Error *error);
void unit_detach(Vm *vm, unsigned unit);
/* Puts the write ring in, or takes it out. */
bool unit_set_ring(Vm *vm, unsigned unit, bool ring, Error *error);

/* Gives `to` the media, positions and unread input that `from` has, sharing storage until either
 * writes. Creates its Devices if need be, with no output. Nothing that `to` does then reaches a
 * file. With state_copy(), this makes a second machine for lockstep, or a checkpoint. */
bool devices_fork(Vm *to, const Vm *from, Error *error);
/* Takes `vm` back to a checkpoint made with devices_fork(). It keeps its output and its files,
 * and tapes and disks are rewritten to match. One mounted since is closed as it stands. */
bool devices_restore(Vm *vm, const Vm *checkpoint, Error *error);
/* Every medium, whole, with its position, for a snapshot. Loading gives units that have no files.
 */
void devices_save(const Vm *vm, Buffer *out);
bool devices_load(Vm *vm, Cursor *in, Error *error);
/* Sends remarks about media, such as that a tape is cut short, to a file. */
void devices_remarks(Vm *vm, FILE *remarks);
/* Sends unit_trace() to a file, which stays the caller's. */
void devices_trace(Vm *vm, FILE *trace);
/* While muted, printers, consoles and punches write nothing: for running a stretch again. */
void devices_mute(Vm *vm, bool muted);

/* One transfer or movement. */
typedef struct {
    unsigned unit;
    uint64_t cycle;
    uint64_t amount;  /* columns, characters, frames or cells moved */
    bool output;      /* from the machine to the medium */
    const char *text; /* printer or console output in UTF-8, not terminated; otherwise NULL */
    size_t text_size;
} UnitActivity;

typedef void UnitWatcher(void *context, const UnitActivity *activity);

/* Calls `watcher` after each activity, until devices_unwatch(). Fails if there are already 8. */
bool devices_watch(Vm *vm, UnitWatcher *watcher, void *context);
void devices_unwatch(Vm *vm, UnitWatcher *watcher, void *context);

#endif
