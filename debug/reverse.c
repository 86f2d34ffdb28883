/* Finds the latest hit by running forward, so that both directions stop at the same moments. It
 * tries each gap between checkpoints, latest first, and halves the one that has a hit. */
#include "debug/travel.h"

typedef struct {
    Travel *travel;
    Moment start; /* where the user is; a hit there is not wanted */
    Checkpoint *best;
    Hit hit;
} Search;

/* Runs the copy on to `end` or `steps`; if `trapping`, to the first hit, which becomes the best. */
static Outcome run_on(Search *search, Moment end, uint64_t steps, bool trapping)
{
    Travel *travel = search->travel;
    Runner *past = &travel->past;
    Outcome outcome = OUTCOME_GOING;
    while (outcome == OUTCOME_GOING && past->vm->core.steps < steps)
        outcome = *travel->interrupt
                      ? OUTCOME_INTERRUPTED
                      : travel_replay(travel, past, end, (Goal){steps, VM_NEVER, trapping, 0, 0});
    if (outcome == OUTCOME_STUCK ||
        (outcome == OUTCOME_TRAPPED && is_same_time(runner_moment(past), search->start)))
        return OUTCOME_GOING;
    if (outcome != OUTCOME_TRAPPED)
        return outcome;
    Checkpoint *better = travel_checkpoint(travel, past, search->best);
    checkpoint_free(search->best);
    search->best = better;
    search->hit = travel->hit;
    return better ? OUTCOME_TRAPPED : OUTCOME_FAILED;
}

static bool go_to_best(Search *search)
{
    return checkpoint_load(search->best, &search->travel->past, &search->travel->error);
}

/* The copy is at a hit, and there is none after `end`. */
static Outcome narrow(Search *search, Moment end)
{
    Outcome outcome = run_on(search, end, VM_NEVER, true); /* often there is no other */
    for (bool more = outcome == OUTCOME_TRAPPED; more;) {
        if (outcome == OUTCOME_GOING && !go_to_best(search))
            return OUTCOME_FAILED;
        uint64_t low = search->best->moment.steps, half = (end.steps - low) / 2;
        outcome = run_on(search, end, low + half, false);
        Moment middle = runner_moment(&search->travel->past);
        if (outcome == OUTCOME_GOING)
            outcome = run_on(search, end, VM_NEVER, true);
        more = outcome == OUTCOME_TRAPPED || (outcome == OUTCOME_GOING && half);
        end = outcome == OUTCOME_GOING ? middle : end;
    }
    return outcome != OUTCOME_GOING ? outcome
           : go_to_best(search)     ? OUTCOME_TRAPPED
                                    : OUTCOME_FAILED;
}

static const Checkpoint *latest_before(const History *history, Moment moment)
{
    for (size_t i = history_count(history); i-- > 0;)
        if (is_before(history_at(history, i)->moment, moment))
            return history_at(history, i);
    return NULL;
}

Outcome travel_back_to_hit(Travel *travel)
{
    Search search = {travel, travel_now(travel), NULL, {0}};
    const Traps *traps = &travel->past.traps;
    Outcome outcome = OUTCOME_GOING;
    Moment end = search.start;
    for (const Checkpoint *from; outcome == OUTCOME_GOING && trap_any(traps) &&
                                 (from = latest_before(&travel->history, end));) {
        Moment begin = from->moment;
        outcome = checkpoint_load(from, &travel->past, &travel->error)
                      ? run_on(&search, end, VM_NEVER, true)
                      : OUTCOME_FAILED;
        if (outcome == OUTCOME_TRAPPED)
            outcome = narrow(&search, end);
        end = begin;
    }
    checkpoint_free(search.best);
    if (outcome == OUTCOME_FAILED ||
        !travel_to(travel, outcome == OUTCOME_TRAPPED ? runner_moment(&travel->past)
                           : outcome == OUTCOME_GOING ? history_at(&travel->history, 0)->moment
                                                      : search.start))
        return OUTCOME_FAILED;
    travel->hit = search.hit;
    return outcome == OUTCOME_GOING ? OUTCOME_BEGINNING : outcome;
}
