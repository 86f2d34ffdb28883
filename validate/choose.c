/* Chooses a campaign's next program from some candidates. Most random programs soon stop, or do
 * nothing but fault, and would leave the translator little to do. */
#include "validate/campaign.h"

#include "devices/unit.h"
#include "runtime/counting/tally.h"

#include <stdlib.h>

enum {
    PROGRAM_STEPS = 40000,
    WILD_STEPS = 2500, /* of a program that has not been screened */
    WILD_SHARE = 8,    /* one program in so many */
    CANDIDATES = 64,
    SCREENED_OPERATIONS = 120, /* More would take long to compile. */
    HABIT_OPERATIONS = 60,     /* Each habit is allowed so many more. */
    /* The fewest steps between interrupts, on average. */
    QUIET_STEPS = 100,
    BUSY_STEPS = 20,
    SLOWEST_STEP = 200 /* cycles, on average; a program of long searches ends sooner */
};

void campaign_generate(Vm *vm, uint64_t seed)
{
    vm_reset(vm);
    devices_reset(vm);
    vm->machine->generate(vm, &(Random){seed});
    vm_resynchronise(vm);
}

Limits campaign_limits(const Vm *vm, uint64_t steps)
{
    return (Limits){vm->core.steps + steps, vm_cycles(vm) + steps * SLOWEST_STEP, true};
}

/* Whether the program keeps going round a modest loop, with no more interrupts than suit it. */
static bool is_lively(Vm *vm, const Habits *habits, int focus)
{
    size_t operations = 0;
    Stop stop = tally_start(vm) ? vm_run(vm, campaign_limits(vm, SCREENED_STEPS)) : STOP_NONE;
    const OperationTally **list = vm->tally ? tally_list(vm, &operations) : NULL;
    bool focused = focus < 0;
    for (size_t i = 0; i < operations; i++)
        focused |= list[i]->instruction.opcode == (unsigned)focus && list[i]->executions > 10;
    free(list);
    tally_destroy(vm->tally);
    vm->tally = NULL;
    size_t most =
        SCREENED_OPERATIONS + HABIT_OPERATIONS * (size_t)(habits->overlays + habits->calls_system);
    return focused && stop == STOP_MAX_STEPS && !vm_is_idle(vm) && operations <= most &&
           vm->core.interrupts < SCREENED_STEPS / (habits->calls_system ? BUSY_STEPS : QUIET_STEPS);
}

/* All candidates have the same habits, or screening would favour the programs that have none. */
static uint64_t next_candidate(Random *random, const Habits *wanted)
{
    for (;;) {
        uint64_t candidate = random_next(random);
        Habits habits = habits_of(&(Random){candidate});
        if (habits.overlays == wanted->overlays && habits.calls_system == wanted->calls_system)
            return candidate;
    }
}

/* A wild program seldom runs for long enough to tier up, and nor do a few of the others. So the
 * rest are given two fifths more than the campaign's share. */
static unsigned percent_to_optimise(const Campaign *campaign)
{
    unsigned percent = campaign->optimised_percent;
    return campaign->steps == WILD_STEPS ? percent / 4 : percent + percent * 2 / 5;
}

bool campaign_choose(Campaign *campaign, uint64_t seed, Error *error)
{
    Vm *vm = campaign->lockstep.reference;
    Random random = {seed};
    uint64_t candidate = random_next(&random);
    campaign->habits = habits_of(&(Random){candidate});
    campaign->steps = WILD_STEPS;
    unsigned tries = campaign->focus >= 0 ? 16 * CANDIDATES : seed % WILD_SHARE ? CANDIDATES : 0;
    for (unsigned i = tries; i > 0 && campaign->steps == WILD_STEPS; i--) {
        candidate = next_candidate(&random, &campaign->habits);
        campaign_generate(vm, candidate);
        if (is_lively(vm, &campaign->habits, campaign->focus))
            campaign->steps = PROGRAM_STEPS;
    }
    campaign->plan = schedule_draw(seed, percent_to_optimise(campaign));
    campaign_generate(vm, candidate);
    return vm_become(campaign->program, vm, error);
}
