/* From two states that differ to the operation that made them differ. The steps between are run
 * again and again, to ever closer limits. The subject keeps its regions but runs as `eager`, which
 * translates right up to a limit. */
#include "runtime/counting/tally.h"
#include "runtime/interpret.h"
#include "runtime/jit/inspect.h"
#include "support/map.h"
#include "support/random.h"
#include "validate/lockstep.h"

#include <stdlib.h>
#include <string.h>

enum {
    ENTRY_STEPS = 100,
    EARLY_VISITS = 16
};

typedef struct {
    Vm *probe, *subject;
    Vm *start;
    Stop stops[2];
    Error *error;
    bool failed;
    bool afresh; /* every run begins with nothing translated, and so can be repeated exactly */
} Search;

static Stop run_from(Search *search, Vm *vm, uint64_t step)
{
    if (search->afresh && vm->engine)
        engine_forget(vm->engine);
    search->failed |= !vm_become(vm, search->start, search->error);
    return vm_run(vm, (Limits){step, VM_NEVER, true});
}

static bool differs_at(Search *search, uint64_t step)
{
    engine_last_block(search->subject->engine, &(LastBlock){0}, NULL);
    search->stops[0] = run_from(search, search->probe, step);
    search->stops[1] = run_from(search, search->subject, step);
    return !engines_agree(search->probe, search->subject, search->stops);
}

/* A step after which they differ and before which they do not, or 0. It looks near the start first,
 * since a wrong value may be overwritten before the end. */
static uint64_t bisect(Search *search, uint64_t last)
{
    uint64_t low = search->start->core.steps, high = low;
    for (uint64_t stride = 1;; stride *= 2, low = high) {
        high = earlier(low + stride, last);
        if (differs_at(search, high))
            break;
        if (high == last)
            return 0;
    }
    while (high - low > 1) {
        uint64_t middle = low + (high - low) / 2;
        *(differs_at(search, middle) ? &high : &low) = middle;
    }
    return high;
}

/* `jit` may have begun a block where `eager` would not, so this begins one at every operation: the
 * first few times that it runs, and less and less often after. Moves `start` on as it goes. */
static uint64_t try_other_entries(Search *search, uint64_t last)
{
    Vm *start = search->start;
    Map visits = {0};
    uint64_t step = 0;
    while (!step && start->core.steps < last &&
           vm_run(start, (Limits){start->core.steps + 1, VM_NEVER, true}) == STOP_MAX_STEPS) {
        uint64_t place = 0;
        for (unsigned cpu = 0; cpu < start->machine->processor_count; cpu++)
            place = random_mix(place) ^ start->machine->key(start, cpu);
        uint64_t *count = map_obtain(&visits, place, sizeof *count);
        uint64_t end = earlier(start->core.steps + ENTRY_STEPS, last);
        if (count && (++*count < EARLY_VISITS || !(*count & (*count - 1))) &&
            differs_at(search, end))
            step = bisect(search, end);
    }
    map_clear(&visits);
    return step;
}

static bool differs_by(Search *search, uint64_t translated, uint64_t step)
{
    EngineOptions *options = engine_options(search->subject->engine);
    options->last_translated = translated;
    bool differs = differs_at(search, step);
    options->last_translated = VM_NEVER;
    return differs;
}

/* Processors that run ahead of one another take turns that depend on the limit, and an operation
 * that straddles a turn's end is interpreted. So the step at which a difference shows may not be
 * its cause. This holds the limit, and finds the fewest steps that must be translated. */
static uint64_t find_cause(Search *search, uint64_t step)
{
    uint64_t low = search->start->core.steps, high = step - 1;
    if (!differs_by(search, high, step) || differs_by(search, low, step))
        return step;
    while (high - low > 1) {
        uint64_t middle = low + (high - low) / 2;
        *(differs_by(search, middle, step) ? &high : &low) = middle;
    }
    return high;
}

/* Runs the probe's next step, and says what it was. */
static bool take_step(Vm *probe, OperationTally *operation)
{
    size_t count = 0;
    if (!tally_start(probe))
        return false;
    vm_run(probe, (Limits){probe->core.steps + 1, VM_NEVER, true});
    const OperationTally **list = tally_list(probe, &count);
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        if (list[i]->executions) {
            *operation = *list[i];
            found = true;
        }
    }
    free(list);
    tally_destroy(probe->tally);
    probe->tally = NULL;
    return found;
}

static bool was_overwritten(Vm *probe, const OperationTally *operation, const LastBlock *last)
{
    Instruction old;
    uint64_t now = probe->memory[last->stale_address];
    probe->memory[last->stale_address] = last->stale_value;
    probe->machine->decode(probe, operation->cpu, operation->place, &old);
    probe->memory[last->stale_address] = now;
    return strcmp(old.code, operation->instruction.code) != 0;
}

/* If the block is stale, the culprit is its first operation that was overwritten. Failing that it
 * is the one at the difference, which may have taken a descriptor or the like as a constant. */
static void name_operation(Search *search, const LastBlock *last, Difference *difference)
{
    OperationTally operation;
    run_from(search, search->probe, last->stale ? last->step : difference->step - 1);
    while (search->probe->core.steps < difference->step && take_step(search->probe, &operation)) {
        difference->narrowed = true;
        difference->cpu = operation.cpu;
        difference->instruction = operation.instruction;
        difference->stale = last->stale && was_overwritten(search->probe, &operation, last);
        if (difference->stale)
            difference->step = search->probe->core.steps;
    }
    if (last->stale && !difference->stale) {
        run_from(search, search->subject, difference->step - 1);
        difference->stale = engine_fetches_stale_word(search->subject->engine, difference->cpu);
    }
}

/* The culprit is the last operation of a block. An earlier fault may have put the subject's clock
 * out without yet showing, so the block is known by its place as well as its cycle. */
static void name_earlier_operation(Search *search, const LastBlock *last, Difference *difference)
{
    unsigned steps = last->steps;
    OperationTally operation;
    search->failed |= !vm_become(search->probe, search->start, search->error);
    vm_run(search->probe, (Limits){VM_NEVER, last->cycle, true});
    for (unsigned passed = 0;
         steps && passed < ENTRY_STEPS && take_step(search->probe, &operation);) {
        if (operation.cpu != last->cpu)
            continue;
        if (steps == last->steps && operation.place != last->place) {
            passed++;
            continue;
        }
        steps--;
        difference->narrowed = true;
        difference->cpu = operation.cpu;
        difference->instruction = operation.instruction;
        difference->stale = last->stale;
        difference->step = search->probe->core.steps;
    }
}

/* Going back to a state discards what is stale in it, and so may hide the fault from the searches
 * above. This interprets onwards until an operation is due whose translation is out of date. */
static void find_stale_operation(Search *search, uint64_t last, Difference *difference)
{
    Vm *vm = search->subject;
    engine_options(vm->engine)->last_translated = 0;
    Stop stop = run_from(search, vm, search->start->core.steps);
    while (stop == STOP_MAX_STEPS && vm->core.steps < last && !difference->stale) {
        for (unsigned cpu = 0; cpu < vm->machine->processor_count && !difference->stale; cpu++) {
            if (vm->core.processor[cpu].running && engine_fetches_stale_word(vm->engine, cpu)) {
                difference->stale = true;
                difference->cpu = cpu;
                difference->step = difference->narrowed ? vm->core.steps + 1 : difference->step;
                vm->machine->decode(vm, cpu, vm->machine->key(vm, cpu), &difference->instruction);
            }
        }
        stop = vm_run(vm, (Limits){vm->core.steps + 1, VM_NEVER, true});
    }
    engine_options(vm->engine)->last_translated = VM_NEVER;
}

/* Whether the difference comes from that state on an engine that has translated nothing. */
static bool comes_afresh(Search *search, Vm *state, uint64_t step)
{
    search->start = state;
    engine_forget(search->subject->engine);
    return differs_at(search, step);
}

/* Takes the differences and the IR from the run just made. False if it ran no block by itself. */
static bool take_evidence(Search *search, Difference *difference, LastBlock *last)
{
    size_t size;
    difference_note(difference, search->probe, search->subject, search->stops);
    free(difference->ir);
    difference->ir = NULL;
    FILE *ir = open_memstream(&difference->ir, &size);
    bool ran = engine_last_block(search->subject->engine, last, ir);
    if (ir)
        fclose(ir);
    return ran;
}

/* False if it is in doubt, since stale translations came and went between the runs. */
static bool describe(Search *search, uint64_t step, Difference *difference, LastBlock *last)
{
    *last = (LastBlock){.step = step - 1};
    bool sure = differs_by(search, step, step);
    take_evidence(search, difference, last);
    bool any_stale = engine_has_stale_word(search->subject->engine);
    difference->step = step;
    difference->agreed = step - 1;
    difference->stale = false;
    name_operation(search, last, difference);
    if (any_stale && !search->afresh) { /* further runs would disturb what is stale */
        sure &= difference->stale;
        find_stale_operation(search, step, difference);
    } else {
        uint64_t cause = find_cause(search, step);
        if ((cause < step || last->cpu != difference->cpu) && differs_by(search, cause, step) &&
            take_evidence(search, difference, last))
            name_earlier_operation(search, last, difference);
    }
    return sure;
}

/* Leaves the latest state that brings the difference back, and the state that should follow it. */
static void keep_states(Lockstep *lockstep, Search *search, uint64_t step, const LastBlock *last)
{
    Vm *start = search->start;
    run_from(search, lockstep->before, step - 1);
    if (!comes_afresh(search, lockstep->before, step)) {
        search->start = start;
        run_from(search, lockstep->before, last->step);
        if (!comes_afresh(search, lockstep->before, step))
            search->failed |= !vm_become(
                lockstep->before, comes_afresh(search, start, step) ? start : lockstep->origin,
                search->error);
    }
    search->start = lockstep->before;
    run_from(search, search->probe, step);
}

bool lockstep_narrow(Lockstep *lockstep, Error *error)
{
    const Machine *machine = lockstep->reference->machine;
    if (!lockstep->before)
        lockstep->before = vm_create(machine, ENGINE_INTERP, error);
    if (!lockstep->after)
        lockstep->after = vm_create(machine, ENGINE_INTERP, error);
    if (!lockstep->before || !lockstep->after)
        return false;
    Search search = {.probe = lockstep->after,
                     .subject = lockstep->subject,
                     .start = lockstep->checkpoint,
                     .error = error};
    EngineKind kind = engine_kind(lockstep->subject);
    uint64_t last = lockstep->difference.step + 1;
    /* Without them, a block may differ at a later operation than the one that is wrong. */
    bool had_prefixes = engine_options(lockstep->subject->engine)->keep_prefixes;
    engine_options(lockstep->subject->engine)->keep_prefixes = true;
    engine_set_kind(lockstep->subject->engine, ENGINE_EAGER);
    if (engine_has_stale_word(lockstep->subject->engine))
        find_stale_operation(&search, last, &lockstep->difference);
    uint64_t step = bisect(&search, last);
    if (!step && lockstep->origin->core.steps != lockstep->checkpoint->core.steps) {
        search.start = lockstep->origin; /* the cause may lie before the checkpoint */
        step = bisect(&search, last);
    }
    if (!step) {
        search.start = lockstep->checkpoint;
        step = try_other_entries(&search, last);
    }
    LastBlock block = {0};
    if (!step || !describe(&search, step, &lockstep->difference, &block) || !had_prefixes) {
        Vm *start = search.start;
        search.afresh = true;
        search.start = lockstep->origin;
        uint64_t again = bisect(&search, last);
        if (again) {
            step = again;
            describe(&search, step, &lockstep->difference, &block);
        } else if (step) {
            search.start = start;
        }
    }
    if (step) {
        keep_states(lockstep, &search, step, &block);
    } else {
        search.failed |= !vm_become(lockstep->before, lockstep->origin, error);
        run_from(&search, search.probe, last);
    }
    engine_set_kind(lockstep->subject->engine, kind);
    return !search.failed;
}
