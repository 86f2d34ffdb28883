/* Tells an onlooker of the guest's likely mistakes, and of its transfers. Nothing here changes the
 * guest, and every engine tells of the same things at the same operations.
 *
 * Only the first mistake of each kind is told, and always by the interpreter. So a lifter that does
 * such an operation calls lift_leave_first_mistake(), and pays nothing more after the first. */
#ifndef CORELIFT_RUNTIME_OBSERVER_H
#define CORELIFT_RUNTIME_OBSERVER_H

#include "runtime/ledger.h"

enum {
    MISTAKE_EMPTY_MEMORY, /* A front end numbers its own kinds from 1 to 63. */
    NO_SUCH_UNIT = 255
};

typedef struct {
    unsigned kind, cpu;
    uint64_t key;       /* of the operation that made it */
    const char *cause;  /* "invalid index" */
    const char *effect; /* what the machine does about it, unless it has a handler */
    bool has_handler;
    uint64_t handler; /* its key */
    /* For one that only sets a flag, which a program may test later: whether that is still set. */
    bool (*remains)(const Vm *vm);
} Mistake;

/* A command to a unit, once its result is known. */
typedef struct {
    unsigned unit; /* an index into Machine.units, or any larger number if there is no such unit */
    const char *operation, *result;
    bool not_ready; /* It was refused for that reason, and was no mere test. */
} TransferNote;

/* What the calls point to lasts only as long as they do, but a Mistake's text is constant. */
typedef struct Observer {
    void (*mistake)(void *context, const Mistake *mistake);
    void (*transfer)(void *context, const TransferNote *note, uint64_t cycle);
    void *context;
    bool commanded; /* The latest command to a channel was given by this operation: */
    unsigned command_cpu;
    uint64_t command_key;
} Observer;

/* The observer stays the caller's. */
void vm_observe(Vm *vm, Observer *observer);

static inline bool vm_awaits_mistake(const Vm *vm, unsigned kind)
{
    return vm->ledger->awaited_mistakes >> kind & 1;
}

void vm_note_mistake(Vm *vm, const Mistake *mistake);
/* The operation at a key lies in a zero word, at this index of memory. That is a mistake if a long
 * stretch of them follows. */
void vm_note_zero_word(Vm *vm, unsigned cpu, uint64_t key, uint64_t index);

/* Whether it is worth putting a transfer into words. */
static inline bool vm_hears_transfers(const Vm *vm)
{
    return vm->observer || vm->traps;
}

void vm_note_command(Vm *vm, unsigned cpu, uint64_t key);
void vm_note_transfer(Vm *vm, const TransferNote *note);

/* The name of a status, which holds if all of its bits are set. */
typedef struct {
    uint64_t bits;
    const char *name;
} StatusName;

/* Lists those that hold, or says "done". Each bit counts towards only the first that has it, apart
 * from the `shared` ones. A NULL name ends the table. */
void status_in_words(uint64_t status, uint64_t shared, const StatusName *names, char *text,
                     size_t size);

/* For lifters: each leaves the operation to the interpreter while such a mistake is awaited. */
void lift_leave_first_mistake(Lifter *lifter, unsigned kind);
void lift_leave_empty_memory(Lifter *lifter, uint64_t index);

#endif
