/* Finds loops that change nothing, and skips them in whole passes.
 *
 * From time to time a processor is interpreted with its stores added up. If it comes back to the
 * same place with the same state and memory, having read no clock and touched no device, it will go
 * round for ever unless an event or another processor interferes. Searches fall at cycles that
 * depend on the guest alone, so all engines find a loop at the same step. */
#ifndef CORELIFT_RUNTIME_IDLE_H
#define CORELIFT_RUNTIME_IDLE_H

#include "runtime/vm.h"

void idle_reset(Vm *vm);

/* Starts or continues a search. It yields when it finds a loop. */
void idle_search(Vm *vm, unsigned cpu, uint64_t until);
/* Runs a processor that has been found idle. */
void idle_skip(Vm *vm, unsigned cpu, uint64_t until);
/* When several processors are all idle, takes them through whole quanta at once. */
void idle_skip_together(Vm *vm, uint64_t now, uint64_t until);

void idle_note_store(Vm *vm, uint64_t address, uint64_t value);
void idle_note_event(Vm *vm);
/* This processor may have changed something that the others' loops read. */
void idle_restart_other_searches(Vm *vm, unsigned cpu);

#endif
