#include "runtime/idle.h"

#include "runtime/interpret.h"
#include "runtime/run_ahead.h"
#include "runtime/trap.h"
#include "support/random.h"

#include <xxhash.h>

enum {
    SHORTEST_INTERVAL = 512, /* cycles between searches */
    LONGEST_INTERVAL = 1 << 24,
    CYCLES_PER_SEARCHED_STEP = 64,
    LONGEST_IDLE_SEARCH = 2048
};

/* No clock may overflow, however far off a step limit is. */
#define END_OF_TIME (UINT64_MAX / 2)

void idle_reset(Vm *vm)
{
    for (unsigned i = 0; i < vm->machine->processor_count; i++)
        vm->core.processor[i].search =
            (IdleSearch){.due = SHORTEST_INTERVAL, .interval = SHORTEST_INTERVAL};
}

bool vm_is_idle(const Vm *vm)
{
    if (runs_ahead(vm))
        return vm->machine->run_ahead->is_idle(vm);
    for (unsigned i = 0; i < vm->machine->processor_count; i++)
        if (vm->core.processor[i].running && !vm->core.processor[i].search.found)
            return false;
    return true;
}

static bool runs_alone(const Vm *vm, unsigned cpu)
{
    for (unsigned i = 0; i < vm->machine->processor_count; i++)
        if (i != cpu && vm->core.processor[i].running)
            return false;
    return true;
}

/* Ends any search, and plans the next. Processors that take turns all search at the start of a
 * quantum whose number is a multiple of a power of two, so that they do it together. */
static void search_later(Vm *vm, unsigned cpu, uint64_t interval)
{
    Processor *processor = &vm->core.processor[cpu];
    interval = interval < SHORTEST_INTERVAL ? SHORTEST_INTERVAL : interval;
    interval = earlier(interval, LONGEST_INTERVAL);
    uint64_t due = processor->cycles + interval, grain = vm->machine->quantum;
    if (grain && !runs_alone(vm, cpu)) {
        while (grain < interval)
            grain *= 2;
        due = (processor->cycles / grain + 1) * grain;
    }
    processor->search = (IdleSearch){.due = due, .interval = interval};
}

void idle_restart_other_searches(Vm *vm, unsigned cpu)
{
    for (unsigned i = 0; i < vm->machine->processor_count; i++) {
        const IdleSearch *search = &vm->core.processor[i].search;
        if (i != cpu && (search->found || search->left))
            search_later(vm, i, 2 * search->interval);
    }
}

void idle_note_event(Vm *vm)
{
    for (unsigned i = 0; i < vm->machine->processor_count; i++) {
        IdleSearch *search = &vm->core.processor[i].search;
        uint64_t due = search->found || search->left ? VM_NEVER : search->due;
        search_later(vm, i,
                     search->found ? 2 * search->steps * CYCLES_PER_SEARCHED_STEP
                                   : search->interval - search->interval / 4);
        search->due = earlier(search->due, due);
    }
}

void vm_disturb(Vm *vm)
{
    vm->core.time = vm_cycles(vm);
    idle_note_event(vm);
}

void idle_note_store(Vm *vm, uint64_t address, uint64_t value)
{
    if (value == vm->memory[address])
        return;
    uint64_t salt = random_mix(address + 1);
    vm->core.processor[vm->current].search.memory_change +=
        random_mix(value ^ salt) - random_mix(vm->memory[address] ^ salt);
    if (!runs_alone(vm, (unsigned)vm->current))
        vm_note_side_effect(vm);
}

static uint64_t plain_key(const Vm *vm, unsigned cpu)
{
    return vm->machine->key(vm, cpu) & ~vm->machine->hint_mask;
}

static uint64_t hash_state(Vm *vm)
{
    if (vm->machine->settle)
        vm->machine->settle(vm);
    return XXH3_64bits(vm->state, vm->machine->state_size);
}

/* Interprets one operation or more, but stops after a side effect, and on coming to the search's
 * place. Returns how many count towards the search's length. */
static uint64_t interpret_to_stop(Vm *vm, unsigned cpu, uint64_t until, const uint8_t *stops)
{
    const Processor *processor = &vm->core.processor[cpu];
    if (vm->tally || vm->traps) {
        interpret_one(vm, cpu, 1);
        return 1;
    }
    uint64_t most = earlier(processor->search.left, steps_left(vm));
    vm->stops = stops;
    vm->stops_deadline = earlier(until, processor->cycles + most);
    vm->deadline = processor->cycles + 1;
    uint64_t steps = vm->machine->interpret(vm, cpu);
    vm->stops = NULL;
    vm->core.steps += steps;
    return steps ? steps : 1;
}

static void search_onwards(Vm *vm, unsigned cpu, uint64_t until, const uint8_t *stops)
{
    Processor *processor = &vm->core.processor[cpu];
    uint64_t steps = vm->core.steps, cycles = processor->cycles;
    vm->had_side_effect = false;
    vm->in_idle_search = true;
    uint8_t reported_all = vm->reports_all;
    vm->reports_all = true;
    uint64_t done = interpret_to_stop(vm, cpu, until, stops);
    vm->reports_all = reported_all;
    vm->in_idle_search = false;
    processor->search.left -= earlier(done, processor->search.left);
    processor->search.steps += vm->core.steps - steps;
    processor->search.cycles += processor->cycles - cycles;
}

void idle_search(Vm *vm, unsigned cpu, uint64_t until)
{
    IdleSearch *search = &vm->core.processor[cpu].search;
    if (!search->left) {
        search->left =
            earlier(search->interval / CYCLES_PER_SEARCHED_STEP, LONGEST_IDLE_SEARCH) + 1;
        search->key = plain_key(vm, cpu);
        search->state_hash = hash_state(vm);
        search->memory_change = search->steps = search->cycles = 0;
    }
    uint8_t stops[VM_STOPS] = {0};
    stops[search->key % VM_STOPS] = true;
    while (may_run(vm, cpu, until)) {
        search_onwards(vm, cpu, until, stops);
        if (!vm->had_side_effect && plain_key(vm, cpu) == search->key) {
            if (!search->memory_change && hash_state(vm) == search->state_hash) {
                search->found = true;
                search->left = 0;
                vm_yield(vm);
                return;
            }
            search->left /= 4; /* most likely a loop that is doing something */
        }
        if (vm->had_side_effect || !search->left) {
            search_later(vm, cpu, 2 * search->interval);
            idle_restart_other_searches(vm, cpu);
            return;
        }
    }
}

/* Does the first of the passes, so that a profile sees where the time went. */
static void skip_passes(Vm *vm, unsigned cpu, uint64_t passes)
{
    Processor *processor = &vm->core.processor[cpu];
    uint64_t end = processor->cycles + processor->search.cycles;
    if (passes < 2)
        return;
    while (processor->cycles < end && !vm->core.stopped && steps_left(vm))
        interpret_one(vm, cpu, passes);
    if (!steps_left(vm)) /* a trap has lowered the limit */
        return;
    processor->cycles += (passes - 1) * processor->search.cycles;
    vm->core.steps += (passes - 1) * processor->search.steps;
    vm->statistics.skipped_steps += (passes - 1) * processor->search.steps;
}

void idle_skip(Vm *vm, unsigned cpu, uint64_t until)
{
    const Processor *processor = &vm->core.processor[cpu];
    const IdleSearch *search = &processor->search;
    if (processor->cycles >= END_OF_TIME) {
        vm_stop(vm, STOP_HALT, "spinning with nothing that could end it");
        return;
    }
    until = earlier(until, END_OF_TIME);
    uint64_t passes = (until - processor->cycles) / search->cycles;
    skip_passes(vm, cpu, search->steps ? earlier(passes, steps_left(vm) / search->steps) : passes);
    interpret_until(vm, cpu, until);
}

void vm_skip_processor(Vm *vm, unsigned cpu, uint64_t until)
{
    Processor *processor = &vm->core.processor[cpu];
    uint64_t passes = earlier(earlier(until, END_OF_TIME) - processor->cycles, steps_left(vm));
    if (processor->cycles >= END_OF_TIME) {
        vm_stop(vm, STOP_HALT, "spinning with nothing that could end it");
    } else if (processor->cycles < until && passes) {
        vm->until = until;
        vm->skipping = true;
        interpret_one(vm, cpu, passes);
        vm->skipping = false;
        processor->cycles += passes - 1;
        vm->core.steps += passes - 1;
        vm->statistics.skipped_steps += passes;
    }
}

void idle_skip_together(Vm *vm, uint64_t now, uint64_t until)
{
    uint64_t quantum = vm->machine->quantum, count = vm->machine->processor_count;
    uint64_t span = earlier(earlier(until, END_OF_TIME) - now, steps_left(vm) / count);
    if (now >= END_OF_TIME || span < 3 * quantum || trap_may_stop(vm))
        return;
    for (unsigned cpu = 0; cpu < count; cpu++) {
        uint64_t boundary = ((now + span) / quantum - 1) * quantum;
        while (vm->core.processor[cpu].running && vm->core.processor[cpu].cycles < boundary &&
               !vm->core.stopped && vm->core.steps < vm->limits.steps)
            vm_run_turn(vm, cpu, boundary);
    }
}
