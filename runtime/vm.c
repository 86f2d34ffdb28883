/* A machine's life, and the services that front ends call as it runs. */
#include "runtime/vm.h"

#include "runtime/arena.h"
#include "runtime/counting/tally.h"
#include "runtime/idle.h"
#include "runtime/jit/engine.h"
#include "runtime/journal.h"
#include "runtime/ledger.h"
#include "runtime/trap.h"
#include "support/random.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static void power_on(Vm *vm)
{
    vm->core = (Core){0};
    vm->statistics = (Statistics){0};
    for (unsigned i = 0; i < VM_MAX_EVENTS; i++)
        vm->core.due[i] = VM_NEVER;
    vm->core.processor[0].running = true;
    vm->next_event = VM_NEVER;
    vm->limits = VM_UNLIMITED;
    vm->current = -1;
    vm->message[0] = '\0';
    idle_reset(vm);
    vm->machine->reset(vm);
}

Vm *vm_create(const Machine *machine, EngineKind engine, Error *error)
{
    Vm *vm = calloc(1, sizeof *vm);
    if (vm) {
        vm->machine = machine;
        vm->arena = arena_create(machine);
    }
    if (vm && vm->arena && engine != ENGINE_INTERP)
        vm->engine = engine_create(vm, engine);
    if (!vm || !vm->arena || (engine != ENGINE_INTERP && !vm->engine)) {
        vm_destroy(vm);
        error_set(error, "out of memory");
        return NULL;
    }
    vm->state = vm->arena->context.state;
    vm->ledger = (Ledger *)(vm->arena->context.state + ledger_offset(machine));
    vm->memory = vm->arena->context.memory;
    vm->marks = vm->arena->marks;
    vm->extent = machine->memory_words;
    power_on(vm);
    return vm;
}

void vm_destroy(Vm *vm)
{
    if (!vm)
        return;
    engine_destroy(vm->engine);
    tally_destroy(vm->tally);
    arena_destroy(vm->arena);
    free(vm);
}

void vm_reset(Vm *vm)
{
    if (vm->engine)
        engine_forget(vm->engine);
    tally_destroy(vm->tally);
    vm->tally = NULL;
    if (vm->extent < vm->machine->memory_words) {
        memset(vm->state, 0, vm->machine->state_size);
        UsedWords used = vm_used_words(vm);
        memset(vm->memory, 0, used.gap * sizeof *vm->memory);
        memset(vm->memory + used.rest, 0, (used.end - used.rest) * sizeof *vm->memory);
    } else {
        arena_clear(vm->arena);
    }
    power_on(vm);
}

void vm_confine(Vm *vm)
{
    if (vm->machine->generated_words)
        vm->extent = vm->machine->generated_words;
}

UsedWords vm_used_words(const Vm *vm)
{
    const Machine *machine = vm->machine;
    uint64_t gap = machine->generated_gap.first;
    uint64_t skipped = vm->extent < machine->memory_words ? machine->generated_gap.count : 0;
    return (UsedWords){gap, gap + skipped, vm->extent};
}

static void find_next_event(Vm *vm)
{
    vm->next_event = VM_NEVER;
    for (unsigned i = 0; i < VM_MAX_EVENTS; i++)
        if (vm->core.due[i] < vm->next_event)
            vm->next_event = vm->core.due[i];
}

void vm_resynchronise(Vm *vm)
{
    find_next_event(vm);
    if (vm->engine)
        engine_check_memory(vm->engine);
}

uint64_t vm_cycles(const Vm *vm)
{
    uint64_t latest = vm->core.time;
    for (unsigned i = 0; i < vm->machine->processor_count; i++)
        if (vm->core.processor[i].cycles > latest)
            latest = vm->core.processor[i].cycles;
    return latest;
}

static void report(Vm *vm, uint64_t address, uint64_t value, bool patched)
{
    if (vm->in_idle_search)
        idle_note_store(vm, address, value);
    if (vm->memory[address] == value)
        return;
    if (vm->arena->journal)
        journal_note(vm->arena->journal, vm, address);
    if (vm->arena->marks[address] & MARK_WATCHED)
        trap_store(vm, address);
    if (vm->arena->marks[address] & ~MARK_WATCHED)
        engine_invalidate(vm->engine, address, patched);
}

void vm_report_store(Vm *vm, uint64_t address, uint64_t value)
{
    report(vm, address, value, true);
}

bool vm_has_alerts(const Vm *vm, uint64_t address, uint64_t count)
{
    const uint8_t *marks = vm->marks + address;
    return count && (vm_has_alert(vm, address) || memcmp(marks, marks + 1, count - 1) != 0);
}

void vm_deposit(Vm *vm, uint64_t address, uint64_t value)
{
    if (vm_has_alert(vm, address) && vm->memory[address] != value)
        report(vm, address, value, false);
    vm->memory[address] = value;
}

void vm_note_side_effect(Vm *vm)
{
    vm->had_side_effect = true;
    if (vm->in_idle_search)
        vm->stops_deadline = 0;
}

uint64_t vm_now(Vm *vm)
{
    vm_note_side_effect(vm);
    return vm->current < 0 ? vm->core.time : vm->core.processor[vm->current].cycles;
}

void vm_yield(Vm *vm)
{
    vm->yielded = true;
    vm->deadline = 0;
}

void vm_schedule(Vm *vm, unsigned event, uint64_t cycle)
{
    uint64_t old = vm->core.due[event];
    if (old == cycle)
        return;
    vm->core.due[event] = cycle;
    if (cycle < vm->next_event)
        vm->next_event = cycle;
    else if (old == vm->next_event)
        find_next_event(vm);
    vm_note_side_effect(vm);
    vm_yield(vm);
}

void vm_cancel(Vm *vm, unsigned event)
{
    vm_schedule(vm, event, VM_NEVER);
}

void vm_set_running(Vm *vm, unsigned cpu, bool running)
{
    Processor *processor = &vm->core.processor[cpu];
    if (processor->running == running)
        return;
    uint64_t now = vm_now(vm);
    if (running && processor->cycles < now)
        processor->cycles = now;
    processor->running = running;
    processor->search.found = processor->search.left = 0;
    vm_yield(vm);
}

void vm_stop(Vm *vm, Stop stop, const char *format, ...)
{
    if (vm->core.stopped && stop != STOP_INTERNAL)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(vm->message, sizeof vm->message, format, arguments);
    va_end(arguments);
    vm->core.stopped = stop;
    vm_note_side_effect(vm);
    vm_yield(vm);
}

void vm_note_interrupt(Vm *vm, unsigned cpu, unsigned cause)
{
    uint64_t when = random_mix(vm->core.interrupt_digest + vm->core.processor[cpu].cycles);
    vm->core.interrupt_digest = random_mix(when + (uint64_t)cpu * VM_MAX_INTERRUPTS + cause);
    vm->core.interrupts++;
    vm->statistics.interrupts[cause]++;
    if (vm->tally)
        vm->tally->processors[cpu].interrupted = true;
    if (vm->traps)
        trap_interrupt(vm, cpu, cause);
    vm_note_side_effect(vm);
}
