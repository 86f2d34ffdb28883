/* A unit that is played by a host program, in place of a medium.
 *
 * The host is asked once for each record, and once for the time that each operation takes. Whether
 * the unit is ready is state, which only an answer or the operator changes, so a guest that polls
 * it asks nothing. Every answer can be written as a line of a recording. A unit that has no player
 * takes its answers from such lines, which wait in a queue that forks share. */
#ifndef CORELIFT_DEVICES_HOST_H
#define CORELIFT_DEVICES_HOST_H

#include "devices/unit.h"

enum {
    HOST_TEXT_SIZE = 512
};

typedef enum {
    HOST_READ,
    HOST_WRITE,
    HOST_TIME
} HostQuestion;

typedef enum {
    RECORD_DATA,
    RECORD_MARK,
    RECORD_NONE,
    RECORD_BAD
} RecordKind;

/* The members are those of CoreliftRecord, which include/corelift.h explains. */
typedef struct {
    unsigned unit;
    HostQuestion question;
    uint64_t cycle, address;
    RecordKind kind;
    uint64_t *items;
    size_t count, capacity;
    char *text;
    bool ready;
    uint64_t cycles;
} HostRecord;

typedef void HostPlayer(void *context, HostRecord *record);

/* ---- For front ends ---- */

bool unit_is_hosted(const Vm *vm, unsigned unit);
/* The cycles that an operation takes, where the real unit would take `usual`. Call it once an
 * operation. It is never 0 unless `usual` is. */
uint64_t unit_time(Vm *vm, unsigned unit, uint64_t usual);

/* ---- For whoever runs a machine ---- */

/* Hands a unit to the host, unless it has it already, and makes it ready or not. */
bool host_mount(Vm *vm, unsigned unit, bool ready, Error *error);
/* Has the Vm's one player answer for a hosted unit. Forks have none. */
void host_play(Vm *vm, unsigned unit, HostPlayer *player, void *context);
/* Writes each of the player's answers, as an `answer` order, to a file that stays the caller's. */
void host_set_recording(Vm *vm, FILE *recording);
/* Queues an answer, from the text that follows "UNIT=" in such an order. */
bool host_queue_answer(Vm *vm, unsigned unit, const char *text, Error *error);

/* ---- For the rest of this layer. The unit is hosted. ---- */

/* Asks for a record of up to `capacity` items. It lasts until the next question. Returns false if
 * that stopped the machine. */
bool host_read(Vm *vm, unsigned unit, uint64_t address, size_t capacity, HostRecord *record);
/* Hands over a record, of items that are `width` bytes each. False if the host refuses it. */
bool host_write(Vm *vm, HostRecord record, const void *items, size_t width, const char *text,
                size_t text_size);

#endif
