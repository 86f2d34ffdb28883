/* The parts of vm_run(), for one who runs a machine in many short stretches. Between vm_enter() and
 * vm_leave(), nothing but its counts of steps and cycles may be read, and nothing changed. */
#ifndef CORELIFT_RUNTIME_SCHEDULE_H
#define CORELIFT_RUNTIME_SCHEDULE_H

#include "runtime/vm.h"

void vm_enter(Vm *vm);
Stop vm_continue(Vm *vm, Limits limits);
void vm_leave(Vm *vm);

#endif
