#include "validate/campaign.h"

#include "devices/unit.h"
#include "runtime/arena.h"
#include "runtime/counting/tally.h"
#include "runtime/jit/engine.h"
#include "support/random.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    PROGRAM_STEPS = 40000,
    WILD_STEPS = 2500, /* of a program that has not been screened */
    WILD_SHARE = 8,    /* one program in so many */
    HASTY_SHARE = 16,  /* and one in so many goes on to LLVM, which takes longer */
    CANDIDATES = 64,
    SCREENED_STEPS = 600,
    SCREENED_OPERATIONS = 120, /* more would take long to compile */
    UPSETS = 16,
    UPSET_STEPS = 120,
    INTERVAL = 5000,
    WARM_UP = 50,
    RECORDING = 900,
    SLOWEST_STEP = 200, /* cycles, on average; a program of long searches ends sooner */
    SHRINK_TRIALS = 100
};

static void note_block(void *context, const IrBlock *block)
{
    for (unsigned i = 0; i < block->length; i++)
        if (block->code[i].op == IR_GUARD)
            summary_count(context, "guards_lifted", block->code[i].reason, 1);
}

static void note_guard(void *context, const char *reason)
{
    summary_count(context, "guards_failed", reason, 1);
}

bool campaign_open(Campaign *campaign, const Machine *machine, EngineKind engine, uint64_t seed,
                   Error *error)
{
    Vm *reference = vm_create(machine, ENGINE_INTERP, error);
    *campaign = (Campaign){.seed = seed, .focus = -1};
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
    campaign->lockstep.interval = INTERVAL + reference->extent / 16;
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

static void generate(Vm *vm, uint64_t seed)
{
    vm_reset(vm);
    devices_reset(vm);
    vm->machine->generate(vm, &(Random){seed});
    vm_resynchronise(vm);
}

static void end_tally(Vm *vm)
{
    tally_destroy(vm->tally);
    vm->tally = NULL;
}

static Limits within(const Vm *vm, uint64_t steps)
{
    return (Limits){vm->core.steps + steps, vm_cycles(vm) + steps * SLOWEST_STEP, true};
}

/* Whether the program keeps going round a modest loop, with few interrupts. */
static bool is_lively(Vm *vm, int focus)
{
    size_t operations = 0;
    Stop stop = tally_start(vm) ? vm_run(vm, within(vm, SCREENED_STEPS)) : STOP_NONE;
    const OperationTally **list = vm->tally ? tally_list(vm, &operations) : NULL;
    bool focused = focus < 0;
    for (size_t i = 0; i < operations; i++)
        focused |= list[i]->instruction.opcode == (unsigned)focus && list[i]->executions > 10;
    free(list);
    end_tally(vm);
    return focused && stop == STOP_MAX_STEPS && !vm_is_idle(vm) &&
           operations <= SCREENED_OPERATIONS && vm->core.interrupts < SCREENED_STEPS / 100;
}

static bool choose_program(Campaign *campaign, uint64_t seed, Error *error)
{
    Vm *vm = campaign->lockstep.reference;
    Random random = {seed};
    uint64_t candidate = random_next(&random);
    campaign->steps = WILD_STEPS;
    unsigned tries = campaign->focus >= 0 ? 16 * CANDIDATES : seed % WILD_SHARE ? CANDIDATES : 0;
    for (unsigned i = tries; i > 0 && campaign->steps == WILD_STEPS; i--) {
        generate(vm, candidate = random_next(&random));
        if (is_lively(vm, campaign->focus))
            campaign->steps = PROGRAM_STEPS;
    }
    generate(vm, candidate);
    return vm_become(campaign->program, vm, error);
}

static void run(Campaign *campaign, uint64_t steps)
{
    Lockstep *lockstep = &campaign->lockstep;
    uint64_t before = lockstep->reference->core.steps;
    if (!lockstep->differs)
        lockstep_run(lockstep, within(lockstep->reference, steps));
    campaign->done += lockstep->reference->core.steps - before;
}

/* Gives the program some words and registers of another, in their own places, so that code compiled
 * for one kind of data meets another kind. Words that the program has run as code are left alone.
 */
static void upset(Campaign *campaign, Random *random)
{
    Vm *vm = campaign->lockstep.reference;
    const uint8_t *is_code = campaign->lockstep.subject->arena->marks;
    uint64_t share = 2 + random_below(random, 12);
    generate(campaign->donor, random_next(random));
    for (unsigned i = 0; i < vm->machine->register_count; i++)
        if (random_one_in(random, 2 * share))
            vm->machine->set_register(vm, 0, i, vm->machine->get_register(campaign->donor, 0, i));
    for (const Space *space = vm->machine->spaces;
         space < vm->machine->spaces + vm->machine->space_count; space++) {
        const uint64_t *donor = campaign->donor->memory;
        for (uint64_t at = space->base; at < space->base + space->words && at < vm->extent; at++)
            if (vm->memory[at] != donor[at] && !is_code[at] && random_one_in(random, share))
                vm->memory[at] = donor[at];
    }
}

static void count_operations(json_t *summary, Vm *vm)
{
    size_t count = 0;
    const OperationTally **list = vm->tally ? tally_list(vm, &count) : NULL;
    for (size_t i = 0; i < count; i++)
        summary_count(summary, "operations", vm->machine->opcode_names[list[i]->instruction.opcode],
                      list[i]->executions);
    free(list);
    end_tally(vm);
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
    options->warm_up = WARM_UP;
    options->recording = RECORDING;
    options->install_seed = seed | 1;
    options->optimise_at_once = seed / WILD_SHARE % HASTY_SHARE == 0;
    options->trace = trace;
    options->keep_prefixes = trace != NULL;
    options->context = campaign->summary;
    options->inspect_block = counted ? note_block : NULL;
    options->note_guard = counted ? note_guard : NULL;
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
        upset(campaign, &random);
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
    for (unsigned i = 0; i < vm->machine->interrupt_count; i++)
        if (vm->statistics.interrupts[i] && vm->machine->interrupt_names[i])
            summary_count(summary, "interrupts", vm->machine->interrupt_names[i],
                          vm->statistics.interrupts[i]);
}

static size_t words_used(const Vm *vm)
{
    size_t count = 0;
    for (uint64_t at = 0; at < vm->extent; at++)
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

static bool examine(Campaign *campaign, uint64_t seed, Error *error)
{
    Lockstep *lockstep = &campaign->lockstep;
    Vm *best = vm_create(lockstep->reference->machine, ENGINE_INTERP, error);
    size_t size;
    free(campaign->schedule);
    FILE *trace = open_memstream(&campaign->schedule, &size);
    campaign->words[0] = words_used(campaign->program);
    bool examined = best && (campaign->unshrunk || shrink(campaign, best, seed, error)) &&
                    run_program(campaign, seed, false, trace, error);
    campaign->words[1] = words_used(campaign->program);
    if (trace)
        fclose(trace);
    vm_discard(best);
    if (examined && !lockstep->differs)
        return error_set(error,
                         "a difference did not come again, though a seed should fix the run");
    return examined && lockstep_narrow(lockstep, error);
}

bool campaign_try(Campaign *campaign, uint64_t number, Error *error)
{
    const Vm *vm = campaign->lockstep.reference;
    uint64_t seed = random_mix(random_mix(campaign->seed) + number);
    if (!choose_program(campaign, seed, error) || !run_program(campaign, seed, true, NULL, error))
        return false;
    if (vm->core.stopped == STOP_INTERNAL)
        return error_set(error, "program %" PRIu64 ": %s", number, vm->message);
    count_run(campaign);
    return !campaign->lockstep.differs || examine(campaign, seed, error);
}
