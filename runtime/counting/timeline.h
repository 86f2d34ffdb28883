/* Amounts over guest time, in a fixed number of slots that widen as the run goes on. All zero is an
 * empty one. */
#ifndef CORELIFT_RUNTIME_COUNTING_TIMELINE_H
#define CORELIFT_RUNTIME_COUNTING_TIMELINE_H

#include <stdint.h>

enum {
    TIMELINE_SLOTS = 256
};

typedef struct {
    unsigned shift; /* a slot is 2^shift cycles */
    uint64_t slots[TIMELINE_SLOTS];
} Timeline;

/* Widens the slots until they reach this cycle. */
void timeline_reach(Timeline *timeline, uint64_t cycle);
void timeline_add(Timeline *timeline, uint64_t cycle, uint64_t amount);
/* Adds 1 for each cycle from `start` up to `end`. */
void timeline_fill(Timeline *timeline, uint64_t start, uint64_t end);

#endif
