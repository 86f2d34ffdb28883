/* One processor's counts, saved so that steps which are taken back can be taken out of a profile
 * too (see runtime/run_ahead.h).
 *
 * Only counts can be put back, so the tally must keep nothing else. While a processor's steps are
 * provisional, it yields before an operation whose words differ from those that its place has had,
 * which would add a tally. */
#ifndef CORELIFT_RUNTIME_COUNTING_SAVEPOINT_H
#define CORELIFT_RUNTIME_COUNTING_SAVEPOINT_H

#include "runtime/counting/tally.h"

/* All zero is an empty one. */
typedef struct {
    ProcessorTally processor;
    Buffer counts; /* pairs of where a count is kept and its value */
} Savepoint;

/* Saves a processor's counts, and makes its steps provisional. False if memory runs out. */
bool savepoint_take(Vm *vm, unsigned cpu, Savepoint *savepoint);
/* Puts them back. Steps from here on are not provisional. */
void savepoint_restore(Vm *vm, unsigned cpu, const Savepoint *savepoint);
/* Lets the steps since the savepoint stand. */
void savepoint_release(Vm *vm, unsigned cpu);
void savepoint_free(Savepoint *savepoint);

#endif
