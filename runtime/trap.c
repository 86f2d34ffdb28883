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
        if (breakpoint->place == (key & vm->machine->place_mask) && breakpoint->cpu == cpu)
            return true;
    }
    return false;
}

/* A PP that hangs and is woken has not moved. */
static uint64_t key_now(const Vm *vm, unsigned cpu)
{
    return vm->core.processor[cpu].running || vm->machine->advance ? vm->machine->key(vm, cpu)
                                                                   : VM_NEVER;
}

void trap_arm(Vm *vm, bool armed, bool gentle)
{
    Traps *traps = vm->traps;
    traps->armed = armed && (traps->breakpoints.size || traps->watching);
    traps->gentle = gentle;
    traps->hit = (Hit){0};
    traps->stepper = -1;
    traps->catchable = traps->armed && traps->watching ? UINT32_MAX : 0;
    if (!traps->armed)
        return;
    for (size_t i = 0; i < BUFFER_COUNT(Breakpoint, traps->breakpoints); i++)
        traps->catchable |= 1u << BUFFER_ITEMS(Breakpoint, traps->breakpoints)[i].cpu;
    for (unsigned cpu = 0; cpu < vm->machine->processor_count; cpu++)
        traps->keys[cpu] = key_now(vm, cpu);
}

static void end_run(Vm *vm)
{
    vm->limits.steps = vm->core.steps;
    vm_yield(vm);
}

static void note_hit(Vm *vm, uint64_t earliest)
{
    if (!is_hit(&vm->traps->hit))
        vm->traps->hit.earliest = earliest;
    if (!vm->traps->gentle)
        end_run(vm);
}

void trap_store(Vm *vm, uint64_t address)
{
    if (!trap_may_stop(vm) || vm->traps->hit.stored)
        return;
    Hit *hit = &vm->traps->hit;
    note_hit(vm, vm->current < 0 ? vm->core.time : vm->core.processor[vm->current].cycles);
    hit->stored = true;
    hit->writer = vm->current;
    hit->writer_key = vm->current < 0 ? 0 : vm->traps->keys[vm->current];
    hit->address = address;
    hit->old_value = vm->memory[address];
}

static void look(Vm *vm, unsigned cpu, bool stepped)
{
    Traps *traps = vm->traps;
    uint64_t key = key_now(vm, cpu), before = traps->keys[cpu];
    traps->keys[cpu] = key;
    if (key == VM_NEVER || traps->hit.arrived ||
        !(stepped || before == VM_NEVER || (key ^ before) & vm->machine->place_mask) ||
        !trap_is_breakpoint(vm, cpu, key))
        return;
    note_hit(vm, vm->core.processor[cpu].cycles - 1);
    traps->hit.arrived = true;
    traps->hit.cpu = cpu;
}

void trap_step(Vm *vm, unsigned cpu)
{
    vm->traps->stepper = (int)cpu;
    if (!trap_may_catch(vm, cpu))
        return;
    look(vm, cpu, true);
    /* It may have started or interrupted another. */
    for (unsigned other = 0; !vm->machine->advance && other < vm->machine->processor_count; other++)
        if (other != cpu)
            look(vm, other, false);
}

void trap_event(Vm *vm, bool interrupted)
{
    (void)interrupted; /* an event may also start a processor, so all are looked at */
    if (++vm->traps->events == vm->traps->last_event)
        end_run(vm);
    for (unsigned cpu = 0; vm->traps->armed && cpu < vm->machine->processor_count; cpu++)
        look(vm, cpu, false);
}
