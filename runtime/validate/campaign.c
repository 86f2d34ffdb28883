#include "runtime/validate/campaign.h"

#include "devices/unit.h"
#include "runtime/engine.h"
#include "runtime/random.h"
#include "runtime/tally.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    PROGRAM_STEPS = 200000,
    COUNTED_STEPS = 20000, /* the operations of so many are counted */
    INTERVAL = 2500,
    WARM_UP = 200,
    SHRINK_TRIALS = 120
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
    *campaign = (Campaign){.seed = seed};
    if (!reference || !devices_create(reference, NULL, error) ||
        !lockstep_open(&campaign->lockstep, reference, engine, error)) {
        vm_discard(reference);
        return false;
    }
    campaign->summary = summary_create(machine);
    campaign->lockstep.interval = INTERVAL + machine->memory_words / 16;
    return true;
}

void campaign_close(Campaign *campaign)
{
    Vm *reference = campaign->lockstep.reference;
    lockstep_close(&campaign->lockstep);
    vm_discard(reference);
    json_decref(campaign->summary);
    free(campaign->schedule);
}

/* Puts the reference's program in the subject too, with nothing translated. */
static bool begin(Campaign *campaign, uint64_t seed, bool counted, FILE *trace, Error *error)
{
    Vm *subject = campaign->lockstep.subject;
    EngineOptions *options = engine_options(subject->engine);
    vm_reset(subject);
    options->warm_up = WARM_UP;
    options->install_seed = seed | 1;
    options->trace = trace;
    options->context = campaign->summary;
    options->inspect_block = counted ? note_block : NULL;
    options->note_guard = counted ? note_guard : NULL;
    return lockstep_begin(&campaign->lockstep, error);
}

static void run(Lockstep *lockstep, uint64_t steps)
{
    if (!lockstep->differs)
        lockstep_run(lockstep, (Limits){steps, VM_NEVER, true});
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

static void count_run(json_t *summary, const Lockstep *lockstep)
{
    const Vm *vm = lockstep->reference;
    uint64_t steps = vm->core.steps - vm->statistics.skipped_steps, unit = 1;
    char life[NUMBER_SIZE];
    while (steps / unit >= 100)
        unit *= 10;
    summary_count(summary, "lifetimes", number_format(life, steps / unit * unit, 10, 1), 1);
    summary_count(summary, NULL, "programs", 1);
    summary_count(summary, NULL, "differences", lockstep->differs);
    summary_count(summary, NULL, "steps", steps);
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
    for (uint64_t at = 0; at < vm->machine->memory_words; at++)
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

static bool run_again(Campaign *campaign, uint64_t seed, FILE *trace, Error *error)
{
    if (!begin(campaign, seed, false, trace, error))
        return false;
    run(&campaign->lockstep, COUNTED_STEPS);
    run(&campaign->lockstep, PROGRAM_STEPS);
    engine_options(campaign->lockstep.subject->engine)->trace = NULL;
    return true;
}

/* Clears ever smaller stretches of the program, and keeps each change that still fails. */
static bool shrink(Campaign *campaign, Vm *best, uint64_t seed, Error *error)
{
    Lockstep *lockstep = &campaign->lockstep;
    unsigned trials = 0;
    campaign->words[0] = words_used(best);
    for (size_t count = campaign->words[0] / 2; count; count /= 2) {
        for (size_t kept = 0; kept < words_used(best) && trials++ < SHRINK_TRIALS;) {
            if (!vm_become(lockstep->reference, best, error))
                return false;
            clear_words(lockstep->reference, kept, count);
            if (!run_again(campaign, seed, NULL, error) ||
                (lockstep->differs && !vm_become(best, lockstep->origin, error)))
                return false;
            kept += lockstep->differs ? 0 : count;
        }
    }
    campaign->words[1] = words_used(best);
    return true;
}

static bool examine(Campaign *campaign, uint64_t seed, Error *error)
{
    Lockstep *lockstep = &campaign->lockstep;
    Vm *best = vm_create(lockstep->reference->machine, ENGINE_INTERP, error);
    size_t size;
    free(campaign->schedule);
    FILE *trace = open_memstream(&campaign->schedule, &size);
    bool examined = best && vm_become(best, lockstep->origin, error) &&
                    (campaign->unshrunk || shrink(campaign, best, seed, error)) &&
                    vm_become(lockstep->reference, best, error) &&
                    run_again(campaign, seed, trace, error);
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
    Lockstep *lockstep = &campaign->lockstep;
    Vm *vm = lockstep->reference;
    uint64_t seed = random_mix(random_mix(campaign->seed) + number);
    vm_reset(vm);
    devices_reset(vm);
    vm->machine->generate(vm, &(Random){seed});
    vm_resynchronise(vm);
    if (!begin(campaign, seed, true, NULL, error))
        return false;
    tally_start(vm);
    run(lockstep, COUNTED_STEPS);
    count_operations(campaign->summary, vm);
    run(lockstep, PROGRAM_STEPS);
    if (vm->core.stopped == STOP_INTERNAL)
        return error_set(error, "program %" PRIu64 ": %s", number, vm->message);
    count_run(campaign->summary, lockstep);
    return !lockstep->differs || examine(campaign, seed, error);
}
