/* Magnetic tape: a row of blocks and marks, with the head between two of them. A block is frames
 * of UnitInfo.bits, one a byte and without parity bits. Writing loses all that lay beyond. */
#ifndef CORELIFT_DEVICES_TAPE_H
#define CORELIFT_DEVICES_TAPE_H

#include "devices/unit.h"

enum {
    TAPE_MAX_FRAMES = 1 << 20 /* in a block */
};

typedef enum {
    TAPE_OK,
    TAPE_MARK,
    TAPE_BAD_BLOCK,  /* a block was passed that its image flags as bad, or that is cut short */
    TAPE_BLANK,      /* nothing is recorded ahead; the tape has not moved */
    TAPE_LOAD_POINT, /* nor behind */
    TAPE_NO_RING,
    TAPE_NOT_READY
} TapeStatus;

typedef enum {
    PARITY_UNKNOWN, /* the image does not say: it suits a read in either mode */
    PARITY_ODD,
    PARITY_EVEN
} TapeParity;

typedef struct {
    const uint8_t *frames; /* in forward order; valid until the next call on this Vm's units */
    size_t count;
    TapeParity parity;
} TapeBlock;

/* Passes one block or mark. `block` may be NULL, to space; it is empty unless a block was passed.
 */
TapeStatus tape_read(Vm *vm, unsigned unit, bool backward, TapeBlock *block);
/* A block of no frames only erases, and one over TAPE_MAX_FRAMES is cut to that. */
TapeStatus tape_write(Vm *vm, unsigned unit, const uint8_t *frames, size_t count,
                      TapeParity parity);
TapeStatus tape_write_mark(Vm *vm, unsigned unit);
TapeStatus tape_erase(Vm *vm, unsigned unit);
TapeStatus tape_rewind(Vm *vm, unsigned unit);
/* Rewinds, and leaves the unit not ready. */
TapeStatus tape_unload(Vm *vm, unsigned unit);

/* Length of tape behind the head, in frames, gaps included: for rewind times. 0 at load point. */
uint64_t tape_position(const Vm *vm, unsigned unit);
/* Whether the end-of-tape marker has been passed. Writing can go on for 25 feet more, and then
 * gives TAPE_NOT_READY. */
bool tape_past_end(const Vm *vm, unsigned unit);

#endif
