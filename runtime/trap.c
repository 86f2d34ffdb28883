#include "runtime/trap.h"

#include "runtime/arena.h"
#include "runtime/jit/engine.h"
#include "runtime/run_ahead.h"

#include <string.h>

void trap_watch(Vm *vm, uint64_t address, bool watched)
{
    uint8_t *mark = &vm->arena->marks[address];
    *mark = (uint8_t)(watched ? *mark | MARK_WATCHED : *mark & ~MARK_WATCHED);
}

/* Whether sorted breakpoints have one for the processor among so many places from `first`. */
static bool has_breakpoint(const Traps *traps, unsigned cpu, uint64_t first, uint64_t places)
{
    const Breakpoint *list = BUFFER_ITEMS(Breakpoint, traps->breakpoints);
    size_t count = BUFFER_COUNT(Breakpoint, traps->breakpoints), low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (list[middle].place < first)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < count && list[low].place - first < places; low++)
        if (list[low].cpu == cpu)
            return true;
    return false;
}

bool trap_is_breakpoint(const Vm *vm, unsigned cpu, uint64_t key)
{
    if (vm->traps && vm->traps->segments) {
        uint64_t place = key & vm->machine->place_mask;
        return has_breakpoint(vm->traps, cpu, place, 1) ||
               has_breakpoint(vm->traps, cpu, segments_place(vm->traps->segments, place), 1);
    }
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
    return vm->core.processor[cpu].running || runs_ahead(vm) ? vm->machine->key(vm, cpu) : VM_NEVER;
}

/* Translations of other code that had the same words at that address would run past a breakpoint.
 */
static void note_move(void *context, uint32_t number, bool arrived)
{
    Traps *traps = context;
    const Residence *segment = &traps->segments->segments[number];
    traps->stale |= arrived && has_breakpoint(traps, 0, segment->first_place,
                                              segment->words << traps->segments->word_shift);
}

static void arm_segments(Vm *vm)
{
    Traps *traps = vm->traps;
    segments_refresh(traps->segments, vm, note_move, traps);
    if (traps->stale && vm->engine)
        engine_forget(vm->engine);
    traps->stale = false;
    traps->in_control = vm->machine->in_control(vm, 0);
    traps->catchable |= 1; /* `job_place` is kept even when nothing is armed */
}

static void read_watched_register(Vm *vm, Catch *watch)
{
    if (vm->machine->settle)
        vm->machine->settle(vm);
    watch->value = vm->machine->get_register(vm, watch->cpu, watch->which);
    watch->cycle = vm->core.processor[watch->cpu].cycles;
}

static void arm_registers(Vm *vm)
{
    Traps *traps = vm->traps;
    for (size_t i = 0; i < BUFFER_COUNT(Catch, traps->catches); i++) {
        Catch *watch = &BUFFER_ITEMS(Catch, traps->catches)[i];
        if (watch->kind != CATCH_REGISTER)
            continue;
        read_watched_register(vm, watch);
        traps->has_registers = true;
        traps->catchable |= runs_ahead(vm) ? 1u << watch->cpu : UINT32_MAX;
    }
}

void trap_arm(Vm *vm, bool armed, bool gentle)
{
    Traps *traps = vm->traps;
    traps->armed = armed && trap_any(traps);
    traps->has_registers = false;
    traps->gentle = gentle;
    traps->hit = (Hit){0};
    traps->stepper = -1;
    traps->catchable = traps->armed && traps->watching ? UINT32_MAX : 0;
    if (traps->segments)
        arm_segments(vm);
    if (!traps->armed)
        return;
    arm_registers(vm);
    memset(traps->stops, 0, sizeof traps->stops);
    for (size_t i = 0; i < BUFFER_COUNT(Breakpoint, traps->breakpoints); i++) {
        const Breakpoint *breakpoint = &BUFFER_ITEMS(Breakpoint, traps->breakpoints)[i];
        traps->catchable |= 1u << breakpoint->cpu;
        traps->stops[breakpoint->place % VM_STOPS] = true;
    }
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

/* Returns whether it is the hit. */
static bool try_to_catch(Vm *vm, Catch happened)
{
    Traps *traps = vm->traps;
    for (size_t i = 0; traps->armed && i < BUFFER_COUNT(Catch, traps->catches); i++) {
        const Catch *wanted = &BUFFER_ITEMS(Catch, traps->catches)[i];
        if (traps->hit.caught.kind || wanted->kind != happened.kind ||
            (wanted->which != CATCH_ANY && wanted->which != happened.which))
            continue;
        note_hit(vm, happened.cycle);
        traps->hit.caught = happened;
        return true;
    }
    return false;
}

void trap_interrupt(Vm *vm, unsigned cpu, unsigned cause)
{
    try_to_catch(vm, (Catch){CATCH_INTERRUPT, cause, cpu, 0, vm->core.processor[cpu].cycles});
}

void trap_transfer(Vm *vm, const TransferNote *note, uint64_t cycle)
{
    Hit *hit = &vm->traps->hit;
    unsigned cpu = vm->current < 0 ? 0 : (unsigned)vm->current;
    if (try_to_catch(vm, (Catch){CATCH_TRANSFER, note->unit, cpu, 0, cycle}))
        snprintf(hit->transfer, sizeof hit->transfer, "%s: %s", note->operation, note->result);
}

void trap_compare_registers(Vm *vm)
{
    Traps *traps = vm->traps;
    for (size_t i = 0; i < BUFFER_COUNT(Catch, traps->catches); i++) {
        Catch *watch = &BUFFER_ITEMS(Catch, traps->catches)[i], before = *watch;
        if (watch->kind != CATCH_REGISTER)
            continue;
        read_watched_register(vm, watch);
        if (watch->value != before.value && try_to_catch(vm, before))
            traps->hit.caught_key =
                vm->current == (int)watch->cpu ? traps->keys[watch->cpu] : VM_NEVER;
    }
}

static void look(Vm *vm, unsigned cpu, bool stepped)
{
    Traps *traps = vm->traps;
    uint64_t key = key_now(vm, cpu), before = traps->keys[cpu];
    traps->keys[cpu] = key;
    if (key == VM_NEVER || traps->hit.arrived ||
        !(stepped || before == VM_NEVER || (key ^ before) & vm->machine->place_mask) ||
        !trap_is_breakpoint(vm, cpu, key) ||
        (traps->accepts && !traps->accepts(traps->context, vm, cpu)))
        return;
    note_hit(vm, vm->core.processor[cpu].cycles - 1);
    traps->hit.arrived = true;
    traps->hit.cpu = cpu;
}

/* Keeps up with the first processor's job. Returns whether that has just been resumed. */
static bool follow_job(Vm *vm)
{
    Traps *traps = vm->traps;
    bool was_in_control = traps->in_control;
    if ((traps->in_control = vm->machine->in_control(vm, 0)))
        return false;
    if (was_in_control)
        segments_refresh(traps->segments, vm, note_move, traps);
    if (traps->stale)
        end_run(vm); /* they can be dropped only between runs */
    uint64_t key = vm->machine->key(vm, 0), before = traps->job_place;
    traps->job_place = segments_place(traps->segments, key & vm->machine->place_mask);
    if (!was_in_control || traps->job_place != before || !is_segment_place(before))
        return false;
    traps->keys[0] = key;
    return true;
}

void trap_step(Vm *vm, unsigned cpu)
{
    vm->traps->stepper = (int)cpu;
    if (!trap_may_catch(vm, cpu) || (vm->traps->segments && follow_job(vm)) || !vm->traps->armed)
        return;
    look(vm, cpu, true);
    /* It may have started or interrupted another. */
    for (unsigned other = 0; !runs_ahead(vm) && other < vm->machine->processor_count; other++)
        if (other != cpu)
            look(vm, other, false);
}

void trap_event(Vm *vm, bool interrupted)
{
    (void)interrupted; /* an event may also start a processor, so all are looked at */
    if (++vm->traps->events == vm->traps->last_event)
        end_run(vm);
    if (vm->traps->has_registers)
        trap_compare_registers(vm);
    if (vm->traps->segments)
        follow_job(vm);
    for (unsigned cpu = 0; vm->traps->armed && cpu < vm->machine->processor_count; cpu++)
        look(vm, cpu, false);
}
