/* What the run loops of the two engines, run.c and eager.c, share. */
#ifndef CORELIFT_RUNTIME_JIT_RUN_H
#define CORELIFT_RUNTIME_JIT_RUN_H

#include "runtime/jit/cache.h"
#include "runtime/jit/inspect.h"

typedef struct {
    /* For each place given to engine_expect(), a bool that says whether it has been reached. */
    Map expected;
    /* The processor's last turn was ended by an operation and not by the clock, so the next will
     * begin at the start of a block. */
    bool yielded[VM_MAX_PROCESSORS];
    /* The latest block that `eager` ran by itself, near a step limit. */
    struct {
        uint64_t key;
        unsigned limit;
        bool ran;
        LastBlock block;
    } last;
} RunLoop;

/* Runs compiled code for at most `cycles`, and returns the exit key with its flags. */
uint64_t site_enter(Engine *engine, const Site *site, unsigned cpu, uint64_t cycles);
void eager_run(Engine *engine, unsigned cpu, uint64_t until);
/* Credits the steps since the last sample to where compiled code has just been left, and gives
 * better code to that region if it has earned it. */
void tier_up_sample(Engine *engine, Region *entered, uint64_t exit);

#endif
