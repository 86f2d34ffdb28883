/* Call stacks at any moment of the run. Keeping them slows a machine, and most sessions never ask.
 * So they are worked out on demand, by another copy that replays the run with a profile's tally. */
#ifndef CORELIFT_DEBUG_TRACER_H
#define CORELIFT_DEBUG_TRACER_H

#include "debug/travel.h"
#include "runtime/counting/calls.h"

/* All zero is a new one. */
typedef struct {
    Runner runner;
    Moment origin;      /* calls made before it are not known */
    uint64_t abandoned; /* the Travel's, when it began */
    Buffer marks;       /* stacks that it has passed, from which it can go on */
} Tracer;

/* Brings it to the moment shown, with the calls made since `origin`. */
Outcome tracer_follow(Tracer *tracer, Travel *travel, Moment origin);
/* Those of a processor that have not returned, the latest last. */
const Frame *tracer_frames(Tracer *tracer, unsigned cpu, size_t *count);
void tracer_close(Tracer *tracer);

#endif
