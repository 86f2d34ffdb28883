/* Runs a translating machine beside an interpreting one, and finds where they first differ. */
#ifndef CORELIFT_VALIDATE_LOCKSTEP_H
#define CORELIFT_VALIDATE_LOCKSTEP_H

#include "runtime/state.h"

enum {
    DIFFERENCES_SHOWN = 12
};

typedef struct {
    uint64_t agreed, step; /* the states were equal after `agreed` steps, and not after `step` */
    bool narrowed;         /* to the one operation below */
    unsigned cpu;
    Instruction instruction;
    bool stale; /* a word that it is lifted from changed, and its old translation was kept */
    Stop stops[2];
    char message[256]; /* of the translating machine, if it stopped by itself */
    StateDifference items[DIFFERENCES_SHOWN];
    size_t count; /* which may be more than are shown */
    char *ir;     /* of the region, or NULL */
} Difference;

typedef struct {
    Vm *reference; /* the caller's, interpreting; only its output reaches files */
    Vm *subject;   /* set its engine's options before the first run */
    Vm *origin, *checkpoint;
    bool forgetful; /* It keeps neither of those two, so a difference cannot be narrowed. */
    uint64_t interval, comparisons;
    bool differs;
    Difference difference;
    /* Once narrowed: the latest state from which the difference comes again under `eager`, and the
     * interpreter's state at the difference. */
    Vm *before, *after;
} Lockstep;

bool lockstep_open(Lockstep *lockstep, Vm *reference, EngineKind engine, Error *error);
void lockstep_close(Lockstep *lockstep);
/* Call before the first run, and whenever the reference has been changed from outside. */
bool lockstep_begin(Lockstep *lockstep, Error *error);
/* As vm_run(), but gives STOP_INTERNAL, and sets `differs`, at a difference. */
Stop lockstep_run(Lockstep *lockstep, Limits limits);

/* After a difference: looks for the operation. */
bool lockstep_narrow(Lockstep *lockstep, Error *error);
void difference_print(const Difference *difference, const Machine *machine, FILE *out);

/* For the files of this folder. */
bool vm_become(Vm *to, Vm *from, Error *error);
void vm_discard(Vm *vm);
bool engines_agree(Vm *reference, Vm *subject, const Stop stops[2]);
void difference_note(Difference *difference, Vm *reference, Vm *subject, const Stop stops[2]);

#endif
