#include "runtime/interpret.h"

#include "runtime/counting/in_line.h"
#include "runtime/trap.h"

void interpret_one(Vm *vm, unsigned cpu, uint64_t weight)
{
    const Processor *processor = &vm->core.processor[cpu];
    OperationTally *tally = NULL;
    if (vm->tally && counts_in_line(vm)) {
        vm->deadline = processor->cycles + 1;
        vm->core.steps += vm->machine->interpret_counting(vm, cpu);
        return;
    }
    if (vm->tally) {
        Activity interrupted = vm_set_activity(vm, ACTIVITY_COUNTING);
        tally = tally_begin(vm, cpu);
        vm_set_activity(vm, interrupted);
        if (!tally)
            return;
    }
    uint64_t start = processor->cycles;
    vm->deadline = start + 1;
    uint64_t steps = vm->machine->interpret(vm, cpu);
    vm->core.steps += steps;
    if (tally) {
        Activity interrupted = vm_set_activity(vm, ACTIVITY_COUNTING);
        tally_end(vm, tally, steps, processor->cycles - start, weight);
        vm_set_activity(vm, interrupted);
    }
    if (trap_watches_registers(vm))
        trap_compare_registers(vm);
    if (vm->traps && steps)
        trap_step(vm, cpu);
}

void interpret_until(Vm *vm, unsigned cpu, uint64_t until)
{
    while (may_run(vm, cpu, until)) {
        if ((vm->tally && !counts_in_line(vm)) || trap_needs_each_step(vm, cpu)) {
            interpret_one(vm, cpu, 1);
            continue;
        }
        /* No operation is free, so a deadline so many cycles off allows at most so many steps. */
        uint64_t now = vm->core.processor[cpu].cycles;
        vm->deadline = now + earlier(until - now, steps_left(vm));
        if (trap_may_catch(vm, cpu)) {
            vm->stops = vm->traps->stops;
            vm->stops_deadline = vm->deadline;
            vm->deadline = now + 1;
        }
        uint64_t steps =
            vm->tally ? vm->machine->interpret_counting(vm, cpu) : vm->machine->interpret(vm, cpu);
        vm->stops = NULL;
        vm->core.steps += steps;
        if (vm->traps && steps)
            trap_step(vm, cpu);
    }
}
