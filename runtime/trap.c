#include "runtime/trap.h"

#include "runtime/arena.h"

void trap_watch(Vm *vm, uint64_t address, bool watched)
{
    uint8_t *mark = &vm->arena->marks[address];
    *mark = (uint8_t)(watched ? *mark | MARK_WATCHED : *mark & ~MARK_WATCHED);
}

bool trap_is_breakpoint(const Vm *vm, unsigned cpu, uint64_t key)
{
    for (size_t i = 0; vm->traps && i < BUFFER_COUNT(Breakpoint, vm->traps->breakpoints); i++) {
        const Breakpoint *breakpoint = &BUFFER_ITEMS(Breakpoint, vm->traps->breakpoints)[i];
        if (breakpoint->cpu == cpu && breakpoint->place == (key & vm->machine->place_mask))
            return true;
    }
    return false;
}

void trap_store(Vm *vm, uint64_t address)
{
    Traps *traps = vm->traps;
    if (traps && traps->armed && !traps->pending.stored)
        traps->pending = (Hit){.stored = true,
                               .address = address,
                               .old_value = vm->memory[address],
                               .cpu = vm->current < 0 ? 0 : (unsigned)vm->current};
}

static void check(Vm *vm, unsigned cpu, bool moved, bool by_event)
{
    Traps *traps = vm->traps;
    bool stored = traps->pending.stored && traps->pending.cpu == cpu;
    if (!traps->armed ||
        !(stored || (moved && trap_is_breakpoint(vm, cpu, vm->machine->key(vm, cpu)))))
        return;
    Hit hit = stored ? traps->pending : (Hit){.cpu = cpu};
    hit.found = true;
    hit.by_event = by_event;
    hit.steps = vm->core.steps;
    hit.cycles = vm->core.processor[cpu].cycles;
    traps->pending.stored &= !stored;
    if (traps->scanning) {
        if (vm->machine->advance ? hit.cycles < traps->bound && hit.cycles >= traps->hit.cycles
                                 : hit.steps < traps->bound)
            traps->hit = hit;
    } else if (!traps->hit.found) {
        traps->hit = hit;
        vm->limits.steps = vm->core.steps;
        vm_yield(vm);
    }
}

void trap_step(Vm *vm, unsigned cpu)
{
    check(vm, cpu, true, false);
}

void trap_event(Vm *vm, bool interrupted)
{
    for (unsigned cpu = 0; cpu < vm->machine->processor_count; cpu++)
        check(vm, cpu, interrupted && vm->core.processor[cpu].running, true);
}
