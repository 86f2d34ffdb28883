/* Exact counts for profiles: how often each guest operation ran, and what it cost. They are the
 * same under every engine. */
#ifndef CORELIFT_RUNTIME_TALLY_H
#define CORELIFT_RUNTIME_TALLY_H

#include "runtime/vm.h"

typedef struct Tally Tally;

typedef struct {
    unsigned cpu;
    uint64_t place; /* its key, under Machine.place_mask */
    uint64_t executions, cycles;
    Instruction instruction; /* as it was when first seen */
} OperationTally;

/* Counts from now on. False if memory runs out. */
bool tally_start(Vm *vm);
void tally_destroy(Tally *tally);

/* The operations that have run, by processor and then by place. The caller frees the array; what
 * it points to lasts as long as the tally. NULL if memory runs out. */
const OperationTally **tally_list(Vm *vm, size_t *count);

/* For the engines. If memory runs out, it stops the machine and returns NULL. */
OperationTally *tally_at(Vm *vm, unsigned cpu, uint64_t key);

#endif
