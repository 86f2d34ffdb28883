/* Steps of one processor, forward and back. The others do whatever they would meanwhile. */
#include "debug/travel.h"
#include "runtime/interpret.h"

enum {
    PATIENCE = 1 << 18, /* steps and events of the others, before it counts as asleep */
    WIDENING = 8
};

static const Goal single = {VM_NEVER, VM_NEVER, .single = true, .insistent = true};

static uint64_t place_of(const Vm *vm, unsigned cpu)
{
    return vm->machine->key(vm, cpu) & vm->machine->place_mask;
}

/* Whether a single stretch was a step of the processor's, or sent it elsewhere. */
static bool has_moved(const Travel *travel, const Vm *vm, unsigned cpu, uint64_t place)
{
    return travel->stepper == (int)cpu || (!runs_ahead(vm) && place_of(vm, cpu) != place);
}

Outcome travel_step(Travel *travel, unsigned cpu, Limits limits)
{
    Goal goal = single;
    goal.trapping = true;
    goal.cycles = limits.cycles;
    for (unsigned tries = 0; tries < PATIENCE; tries++) {
        Moment now = travel_now(travel);
        if (now.steps >= limits.steps || now.clock >= limits.cycles)
            return OUTCOME_LIMIT;
        uint64_t place = place_of(travel->shown->vm, cpu);
        Outcome outcome = travel_advance(travel, goal);
        if (outcome != OUTCOME_GOING || has_moved(travel, travel->shown->vm, cpu, place))
            return outcome;
    }
    return OUTCOME_ASLEEP;
}

/* Takes the copy towards `end`, and counts the processor's stops before it; but stays at the stop
 * of number `last`. */
static Outcome count_stops(Travel *travel, unsigned cpu, Moment end, uint64_t last, uint64_t *count)
{
    Runner *past = &travel->past;
    for (*count = 0; *count < last;) {
        uint64_t place = place_of(past->vm, cpu);
        Outcome outcome =
            *travel->interrupt ? OUTCOME_INTERRUPTED : travel_replay(travel, past, end, single);
        if (outcome != OUTCOME_GOING)
            return outcome == OUTCOME_STUCK ? OUTCOME_GOING : outcome;
        Moment now = runner_moment(past);
        *count += has_moved(travel, past->vm, cpu, place) && is_before(now, end) &&
                  !is_same_time(now, end) && !past->vm->core.stopped;
    }
    return OUTCOME_GOING;
}

/* Looks over the last so many steps. OUTCOME_ASLEEP if they hold too few of the processor's. */
static Outcome search(Travel *travel, unsigned cpu, uint64_t count, Moment end, uint64_t window)
{
    Moment origin = history_at(&travel->history, 0)->moment;
    bool whole = window >= end.steps - origin.steps;
    uint64_t found;
    if (!travel_to_step(travel, whole ? origin.steps : end.steps - window))
        return OUTCOME_FAILED;
    Checkpoint *start = travel_checkpoint(travel, &travel->past, NULL);
    Outcome outcome = start ? count_stops(travel, cpu, end, VM_NEVER, &found) : OUTCOME_FAILED;
    if (outcome == OUTCOME_GOING && !checkpoint_load(start, &travel->past, &travel->error))
        outcome = OUTCOME_FAILED;
    if (outcome == OUTCOME_GOING && found >= count)
        outcome = count_stops(travel, cpu, end, found - count + 1, &found);
    else if (outcome == OUTCOME_GOING)
        outcome = whole ? OUTCOME_BEGINNING : OUTCOME_ASLEEP;
    checkpoint_free(start);
    return outcome;
}

Outcome travel_step_back(Travel *travel, unsigned cpu, uint64_t count)
{
    Moment end = travel_now(travel);
    uint64_t processors = vm_processors(travel->shown->vm);
    count = earlier(count, end.steps + end.events + end.changes + 1);
    uint64_t widest = PATIENCE + WIDENING * processors * count;
    Outcome outcome = OUTCOME_ASLEEP;
    for (uint64_t window = count + processors; outcome == OUTCOME_ASLEEP && window <= widest;
         window *= WIDENING)
        outcome = search(travel, cpu, count, end, window);
    bool moved = outcome == OUTCOME_GOING || outcome == OUTCOME_BEGINNING;
    if (outcome == OUTCOME_FAILED || !travel_to(travel, moved ? runner_moment(&travel->past) : end))
        return OUTCOME_FAILED;
    return outcome;
}
