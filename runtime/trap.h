/* Breakpoints and watchpoints. Translated code leaves before either, so it pays nothing for those
 * that it does not reach. A trap stops the run as a step limit would. */
#ifndef CORELIFT_RUNTIME_TRAP_H
#define CORELIFT_RUNTIME_TRAP_H

#include "runtime/vm.h"

typedef struct {
    unsigned cpu;
    uint64_t place;
} Breakpoint;

typedef struct {
    bool found;
    bool by_event; /* it came after its step, and before the next */
    bool stored;   /* a watched word changed */
    uint64_t address, old_value;
    unsigned cpu;
    uint64_t steps, cycles;
} Hit;

/* Its owner sets vm->traps, and calls engine_forget() after changing the breakpoints. */
typedef struct Traps {
    Buffer breakpoints;
    bool armed;
    bool scanning;  /* the run goes on, and `hit` is the latest before `bound` */
    uint64_t bound; /* a step, or a cycle on a machine that runs its processors ahead */
    Hit hit, pending;
} Traps;

void trap_watch(Vm *vm, uint64_t address, bool watched);
bool trap_is_breakpoint(const Vm *vm, unsigned cpu, uint64_t key);

static inline bool trap_may_stop(const Vm *vm)
{
    return vm->traps && vm->traps->armed;
}

/* For the runtime: a watched word is about to change; a step is over; an event is. */
void trap_store(Vm *vm, uint64_t address);
void trap_step(Vm *vm, unsigned cpu);
void trap_event(Vm *vm, bool interrupted);

#endif
