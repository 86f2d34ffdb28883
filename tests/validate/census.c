#include "tests/validate/census.h"

#include "runtime/jit/engine.h"
#include "tests/support/guest.h"
#include "validate/campaign.h"

#include <stdlib.h>

enum {
    SAMPLED_PROGRAMS = 1000,
    SAMPLED_STEPS = 80,
    MOST_SAMPLES = 8,
    GUARDED_PROGRAMS = 100,
    FEWEST_FAILURES = 20
};

/* A generated program, and the step at which it comes to an operation. */
typedef struct {
    uint64_t seed, step;
} Sample;

struct Census {
    const Machine *machine;
    Campaign campaign; /* It has no fault. */
    Sample samples[MOST_OPCODES][MOST_SAMPLES];
    unsigned sample_count[MOST_OPCODES];
};

static void run_to(Vm *vm, uint64_t step)
{
    vm_run(vm, (Limits){step, VM_NEVER, true});
}

static void sample_program(Census *census, uint64_t seed)
{
    Vm *vm = census->campaign.lockstep.reference;
    campaign_generate(vm, seed);
    for (uint64_t step = 0; step < SAMPLED_STEPS && !vm->core.stopped; run_to(vm, ++step)) {
        Instruction instruction;
        vm->machine->decode(vm, 0, vm->machine->key(vm, 0), &instruction);
        Sample *samples = census->samples[instruction.opcode];
        unsigned *count = &census->sample_count[instruction.opcode];
        if (*count < MOST_SAMPLES && (!*count || samples[*count - 1].seed != seed))
            samples[(*count)++] = (Sample){seed, step};
    }
}

Census *census_take(const Machine *machine)
{
    Census *census = calloc(1, sizeof *census);
    Error error;
    assert_non_null(census);
    census->machine = machine;
    must(campaign_open(&census->campaign, machine, ENGINE_JIT, 1, &error), &error);
    census->campaign.optimised_percent = 0;
    for (uint64_t number = 0; number < GUARDED_PROGRAMS; number++) {
        must(campaign_try(&census->campaign, number, &error), &error);
        assert_false(census->campaign.lockstep.differs);
    }
    for (uint64_t seed = 0; seed < SAMPLED_PROGRAMS; seed++)
        sample_program(census, seed);
    /* That stops any compile thread, which a forked hunt would lack. */
    vm_discard(census->campaign.lockstep.subject);
    census->campaign.lockstep.subject = NULL;
    return census;
}

void census_free(Census *census)
{
    campaign_close(&census->campaign);
    free(census);
}

static bool changes_result(Census *census, Fault *fault)
{
    Error error;
    Vm *reference = census->campaign.lockstep.reference;
    Vm *faulty = vm_create(plant(census->machine, fault), ENGINE_EAGER, &error);
    bool changed = false;
    must(faulty, &error);
    vm_confine(faulty);
    for (unsigned i = 0; i < census->sample_count[fault->which] && !changed; i++) {
        Sample sample = census->samples[fault->which][i];
        campaign_generate(reference, sample.seed);
        run_to(reference, sample.step);
        engine_forget(faulty->engine);
        must(vm_become(faulty, reference, &error), &error);
        run_to(reference, sample.step + 1);
        run_to(faulty, sample.step + 1);
        changed = !state_equal(reference, faulty);
    }
    vm_discard(faulty);
    return changed;
}

bool census_finds_place(Census *census, Fault *fault)
{
    if (fault->kind != FAULT_GUARD)
        return changes_result(census, fault);
    const json_t *failures = json_object_get(census->campaign.summary, "guards_failed");
    return summary_get(failures, census->machine->guard_names[fault->which]) >= FEWEST_FAILURES;
}
