/* Calls a machine's interpreter, minding the step limit, the step count and the profile. */
#ifndef CORELIFT_RUNTIME_INTERPRET_H
#define CORELIFT_RUNTIME_INTERPRET_H

#include "runtime/vm.h"

static inline uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t steps_left(const Vm *vm)
{
    return vm->limits.steps - earlier(vm->limits.steps, vm->core.steps);
}

/* Whether the processor may start another operation. */
static inline bool may_run(const Vm *vm, unsigned cpu, uint64_t until)
{
    return vm->core.processor[cpu].cycles < until && !vm->yielded &&
           vm->core.steps < vm->limits.steps;
}

/* Interprets for as long as may_run(). */
void interpret_until(Vm *vm, unsigned cpu, uint64_t until);

static inline uint64_t cycles_left(const Vm *vm, unsigned cpu, uint64_t until)
{
    return until - vm->core.processor[cpu].cycles;
}

static inline void interpret_for(Vm *vm, unsigned cpu, uint64_t cycles, uint64_t until)
{
    interpret_until(vm, cpu, earlier(until, vm->core.processor[cpu].cycles + cycles));
}

/* Interprets one operation, which the profile counts `weight` times. */
void interpret_one(Vm *vm, unsigned cpu, uint64_t weight);

/* Runs a processor that takes turns. It is searched for an idle loop now and then, and skips one
 * that it is in. */
void vm_run_turn(Vm *vm, unsigned cpu, uint64_t until);
/* Performs the event that is due first. */
void vm_fire_event(Vm *vm);

#endif
