#include "validate/campaign.h"

#include "devices/unit.h"
#include "runtime/arena.h"
#include "runtime/counting/tally.h"
#include "runtime/interpret.h"
#include "runtime/jit/inspect.h"
#include "support/random.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    UPSETS = 16,
    UPSET_STEPS = 120,
    RELOAD_SHARE = 4, /* One upset in so many changes a bit of the code instead. */
    /* A tiny cache is mostly emptied whole. So where there are many regions, one of them is also
     * evicted before one upset in so many, which tests the links from the rest. */
    EVICTION_SHARE = 2,
    STRETCH_WORDS = 64, /* Most of memory is empty, and is passed over so much at a time. */
    MOST_OPTIMISED = 2, /* After so many regions, a program waits for LLVM as any other does. */
    INTERVAL = 5000,
    SHRINK_TRIALS = 100
};

static void note_block(void *context, const IrBlock *block)
{
    for (unsigned i = 0; i < block->length; i++)
        if (block->code[i].op == IR_GUARD)
            summary_count(((Campaign *)context)->summary, "guards_lifted", block->code[i].reason,
                          1);
}

static void note_guard(void *context, const char *reason)
{
    summary_count(((Campaign *)context)->summary, "guards_failed", reason, 1);
}

static void note_optimised(void *context)
{
    Campaign *campaign = context;
    if (++campaign->optimised_regions == MOST_OPTIMISED)
        engine_options(campaign->lockstep.subject->engine)->optimise_at_once = false;
}

bool campaign_open(Campaign *campaign, const Machine *machine, EngineKind engine, uint64_t seed,
                   Error *error)
{
    Vm *reference = vm_create(machine, ENGINE_INTERP, error);
    *campaign = (Campaign){.seed = seed, .focus = -1, .optimised_percent = 50};
    if (!reference || !devices_create(reference, NULL, error) ||
        !lockstep_open(&campaign->lockstep, reference, engine, error)) {
        vm_discard(reference);
        return false;
    }
    campaign->summary = summary_create(machine);
    campaign->program = vm_create(machine, ENGINE_INTERP, error);
    campaign->donor = vm_create(machine, ENGINE_INTERP, error);
    if (!campaign->program || !campaign->donor || !devices_create(campaign->donor, NULL, error)) {
        campaign_close(campaign);
        return false;
    }
    Vm *const all[] = {reference,
                       campaign->lockstep.subject,
                       campaign->lockstep.origin,
                       campaign->lockstep.checkpoint,
                       campaign->program,
                       campaign->donor};
    for (unsigned i = 0; i < sizeof all / sizeof(void *); i++)
        vm_confine(all[i]);
    campaign->lockstep.interval =
        INTERVAL + (reference->extent - machine->generated_gap.count) / 16;
    return true;
}

void campaign_close(Campaign *campaign)
{
    Vm *reference = campaign->lockstep.reference;
    lockstep_close(&campaign->lockstep);
    vm_discard(reference);
    vm_discard(campaign->program);
    vm_discard(campaign->donor);
    json_decref(campaign->summary);
    free(campaign->schedule);
}

static void run(Campaign *campaign, uint64_t steps)
{
    Lockstep *lockstep = &campaign->lockstep;
    uint64_t before = lockstep->reference->core.steps;
    if (!lockstep->differs)
        lockstep_run(lockstep, campaign_limits(lockstep->reference, steps));
    campaign->done += lockstep->reference->core.steps - before;
}

static uint64_t end_of(const Vm *vm, const Space *space)
{
    UsedWords used = vm_used_words(vm);
    uint64_t end = earlier(space->base + space->words, used.end);
    return space->base < used.gap && end <= used.rest ? earlier(end, used.gap) : end;
}

static void borrow_words(Campaign *campaign, const Space *space, uint64_t share, Random *random)
{
    uint64_t *memory = campaign->lockstep.reference->memory;
    const uint64_t *donor = campaign->donor->memory;
    const uint8_t *is_code = campaign->lockstep.subject->arena->marks;
    uint64_t end = end_of(campaign->donor, space);
    for (uint64_t first = space->base; first < end; first += STRETCH_WORDS) {
        uint64_t count = earlier(STRETCH_WORDS, end - first);
        if (memcmp(memory + first, donor + first, count * sizeof *memory) == 0)
            continue;
        for (uint64_t at = first; at < first + count; at++)
            if (memory[at] != donor[at] && !is_code[at] && random_one_in(random, share))
                memory[at] = donor[at];
    }
}

/* Gives the program some words and registers of another, in their own places, so that code compiled
 * for one kind of data meets another kind. Words that the program has run as code are left alone.
 */
static void upset(Campaign *campaign, Random *random)
{
    Vm *vm = campaign->lockstep.reference;
    uint64_t share = 2 + random_below(random, 12);
    campaign_generate(campaign->donor, random_next(random));
    for (unsigned i = 0; i < vm->machine->register_count; i++)
        if (random_one_in(random, 2 * share))
            vm->machine->set_register(vm, 0, i, vm->machine->get_register(campaign->donor, 0, i));
    for (unsigned i = 0; i < vm->machine->space_count; i++)
        borrow_words(campaign, &vm->machine->spaces[i], share, random);
}

/* Gives the program the code that it has run, but for one bit, as if another program had been
 * loaded over it. The next start brings the old code back. */
static void reload(Campaign *campaign, Random *random)
{
    Vm *vm = campaign->lockstep.reference;
    const uint8_t *is_code = campaign->lockstep.subject->arena->marks;
    const Space *end = vm->machine->spaces + vm->machine->space_count;
    uint64_t *chosen = NULL, seen = 0;
    unsigned bits = 0;
    for (const Space *space = vm->machine->spaces; space < end; space++) {
        for (uint64_t at = space->base; at < end_of(vm, space); at++) {
            uint64_t count = earlier(STRETCH_WORDS, end_of(vm, space) - at);
            if (at % STRETCH_WORDS == 0 && !vm_has_alerts(campaign->lockstep.subject, at, count)) {
                at += count - 1;
            } else if (is_code[at] && random_one_in(random, ++seen)) {
                chosen = &vm->memory[at];
                bits = space->bits;
            }
        }
    }
    if (chosen)
        *chosen ^= UINT64_C(1) << random_below(random, bits);
}

static void count_operations(json_t *summary, Vm *vm)
{
    size_t count = 0;
    const OperationTally **list = vm->tally ? tally_list(vm, &count) : NULL;
    for (size_t i = 0; i < count; i++)
        summary_count(summary, "operations", vm->machine->opcode_names[list[i]->instruction.opcode],
                      list[i]->executions);
    free(list);
    tally_destroy(vm->tally);
    vm->tally = NULL;
}

/* Runs campaign->program from the start, with nothing translated, and then again with upsets. */
static bool run_program(Campaign *campaign, uint64_t seed, bool counted, FILE *trace, Error *error)
{
    Lockstep *lockstep = &campaign->lockstep;
    Vm *vm = lockstep->reference;
    Random random = {~seed};
    vm_reset(vm);
    vm_reset(lockstep->subject);
    EngineOptions *options = engine_options(lockstep->subject->engine);
    schedule_apply(&campaign->plan, options);
    options->trace = trace;
    options->keep_prefixes = trace && !campaign->without_prefixes;
    options->context = campaign;
    options->note_optimised = note_optimised;
    campaign->optimised_regions = 0;
    options->inspect_block = counted ? note_block : NULL;
    options->note_guard = counted ? note_guard : NULL;
    lockstep->forgetful = trace == NULL;
    campaign->done = 0;
    if (!vm_become(vm, campaign->program, error) || !lockstep_begin(lockstep, error))
        return false;
    if (counted)
        tally_start(vm);
    run(campaign, SCREENED_STEPS);
    count_operations(campaign->summary, vm);
    run(campaign, campaign->steps - SCREENED_STEPS);
    campaign->life = campaign->done - vm->statistics.skipped_steps;
    for (unsigned i = 0; i < UPSETS && !lockstep->differs; i++) {
        if (!vm_become(vm, campaign->program, error))
            return false;
        if (i % RELOAD_SHARE == 1)
            reload(campaign, &random);
        else
            upset(campaign, &random);
        if (campaign->plan.is_piecemeal && i % EVICTION_SHARE == 0)
            engine_evict_one(lockstep->subject->engine, random_next(&random));
        engine_record_now(lockstep->subject->engine);
        if (!lockstep_begin(lockstep, error))
            return false;
        run(campaign, UPSET_STEPS);
    }
    options->trace = NULL;
    options->inspect_block = NULL;
    options->note_guard = NULL;
    return true;
}

static void count_run(const Campaign *campaign)
{
    const Lockstep *lockstep = &campaign->lockstep;
    const Vm *vm = lockstep->reference;
    json_t *summary = campaign->summary;
    uint64_t steps = campaign->life, unit = 1;
    char life[NUMBER_SIZE];
    while (steps / unit >= 100)
        unit *= 10;
    summary_count(summary, "lifetimes", number_format(life, steps / unit * unit, 10, 1), 1);
    summary_count(summary, NULL, "programs", 1);
    summary_count(summary, NULL, "differences", lockstep->differs);
    summary_count(summary, NULL, "steps", campaign->done - vm->statistics.skipped_steps);
    summary_count(summary, NULL, "translated_steps",
                  lockstep->subject->statistics.translated_steps);
    summary_count(summary, NULL, "regions", lockstep->subject->statistics.regions);
    summary_count(summary, NULL, "invalidations", lockstep->subject->statistics.invalidations);
    summary_count(summary, NULL, "evictions", lockstep->subject->statistics.evictions);
    summary_count(summary, "shares", "overlay their code", campaign->habits.overlays);
    summary_count(summary, "shares", "call the system", campaign->habits.calls_system);
    summary_count(summary, "shares", "run the shipped policy", campaign->plan.shipped_policy);
    summary_count(summary, "shares", "evict code", lockstep->subject->statistics.evictions != 0);
    summary_count(summary, "shares", "get optimised code", campaign->optimised_regions != 0);
    for (unsigned i = 0; i < vm->machine->interrupt_count; i++)
        if (vm->statistics.interrupts[i] && vm->machine->interrupt_names[i])
            summary_count(summary, "interrupts", vm->machine->interrupt_names[i],
                          vm->statistics.interrupts[i]);
}

static size_t words_used(const Vm *vm)
{
    size_t count = 0;
    UsedWords used = vm_used_words(vm);
    for (uint64_t at = 0; at < used.gap; at++)
        count += vm->memory[at] != 0;
    for (uint64_t at = used.rest; at < used.end; at++)
        count += vm->memory[at] != 0;
    return count;
}

/* Clears so many of the words that are not zero, after the first `kept` of them. */
static void clear_words(Vm *vm, size_t kept, size_t count)
{
    const Machine *machine = vm->machine;
    for (const Space *space = machine->spaces; space < machine->spaces + machine->space_count;
         space++) {
        for (uint64_t at = space->base; at < space->base + space->words && count; at++) {
            if (vm->memory[at] && kept) {
                kept--;
            } else if (vm->memory[at]) {
                vm->memory[at] = 0;
                count--;
            }
        }
    }
}

/* Clears ever smaller stretches of the program, and keeps each change that still fails. */
static bool shrink(Campaign *campaign, Vm *best, uint64_t seed, Error *error)
{
    unsigned trials = 0;
    state_copy(best, campaign->program);
    for (size_t count = words_used(best) / 2; count; count /= 2) {
        for (size_t kept = 0; kept < words_used(best) && trials++ < SHRINK_TRIALS;) {
            clear_words(campaign->program, kept, count);
            if (!run_program(campaign, seed, false, NULL, error))
                return false;
            if (campaign->lockstep.differs) {
                state_copy(best, campaign->program);
            } else {
                state_copy(campaign->program, best);
                kept += count;
            }
        }
    }
    return true;
}

/* Runs the program again, and keeps its schedule and what narrowing needs. */
static bool trace_program(Campaign *campaign, uint64_t seed, Error *error)
{
    size_t size;
    free(campaign->schedule);
    campaign->schedule = NULL;
    FILE *trace = open_memstream(&campaign->schedule, &size);
    if (!trace)
        return error_set(error, "out of memory");
    bool ran = run_program(campaign, seed, false, trace, error);
    fclose(trace);
    return ran;
}

static bool examine(Campaign *campaign, uint64_t seed, Error *error)
{
    Lockstep *lockstep = &campaign->lockstep;
    Vm *best = vm_create(lockstep->reference->machine, ENGINE_INTERP, error);
    campaign->words[0] = words_used(campaign->program);
    campaign->without_prefixes = false;
    bool examined = best && (campaign->unshrunk || shrink(campaign, best, seed, error)) &&
                    trace_program(campaign, seed, error);
    campaign->words[1] = words_used(campaign->program);
    vm_discard(best);
    /* Prefixes take room in the cache and time from the budget, so they can change the schedule. */
    if (examined && !lockstep->differs) {
        campaign->without_prefixes = true;
        examined = trace_program(campaign, seed, error);
    }
    if (examined && !lockstep->differs)
        return error_set(error,
                         "a difference did not come again, though a seed should fix the run");
    return examined && lockstep_narrow(lockstep, error);
}

bool campaign_try(Campaign *campaign, uint64_t number, Error *error)
{
    const Vm *vm = campaign->lockstep.reference;
    uint64_t seed = random_mix(random_mix(campaign->seed) + number);
    if (!campaign_choose(campaign, seed, error) || !run_program(campaign, seed, true, NULL, error))
        return false;
    if (vm->core.stopped == STOP_INTERNAL)
        return error_set(error, "program %" PRIu64 ": %s", number, vm->message);
    count_run(campaign);
    return !campaign->lockstep.differs || campaign->unnarrowed || examine(campaign, seed, error);
}
