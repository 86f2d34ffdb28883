/* When to interpret, to look for compiled code, to record and to back off. */
#include "runtime/jit/policy/rules.h"

static int64_t probe_time(const Policy *policy)
{
    return magnified(policy, PROBE_NANOSECONDS);
}

static void note_interpreted(Policy *policy, uint64_t steps)
{
    policy->heat += steps;
    policy->has_just_left = policy->is_lifting = false;
    policy->budget.nanoseconds += interpreter_time(policy, steps) / VENTURED_SHARE;
    policy->budget.pace.untimed_steps += steps;
}

/* ---- Starting and forgetting ---- */

void policy_init(Policy *policy, EngineOptions *options)
{
    options->cache_bytes = DEFAULT_CACHE_BYTES;
    options->warm_up = DEFAULT_WARM_UP;
    options->recording = DEFAULT_RECORDING;
    *policy = (Policy){.options = options, .state = POLICY_COLD};
}

bool policy_start(Policy *policy, bool profiling)
{
    policy->profiling = profiling;
    if (policy->threshold)
        return false;
    budget_open(policy);
    policy->threshold =
        (policy->budget.is_timed ? 1 : FIRST_WARM_UPS) * policy->options->warm_up + 1;
    policy->install_delays.state = policy->options->install_seed;
    update_state(policy);
    return true;
}

/* Nothing that was learned survives, so that a run does not depend on those before it. The places
 * to search for were given by the user, and are still wanted. */
void policy_forget(Policy *policy)
{
    *policy = (Policy){.options = policy->options,
                       .state = POLICY_COLD,
                       .profiling = policy->profiling,
                       .budget.is_timed = policy->budget.is_timed,
                       .search_steps = policy->search_steps};
}

/* ---- Outside compiled code ---- */

static void allow_probes(Policy *policy, bool any_code, unsigned probes)
{
    policy->probes_left = !any_code                           ? 0
                          : policy->state == POLICY_RECORDING ? PROBES_IN_RECORDING
                                                              : probes;
}

void policy_renew_probes(Policy *policy, bool any_code)
{
    allow_probes(policy, any_code, PROBES_AFTER_EXIT);
}

void policy_note_probe(Policy *policy, uint64_t steps)
{
    if (policy->probes_left) /* A trap may have made the engine forget during the probe. */
        policy->probes_left--;
    budget_note_gain(policy, -probe_time(policy));
    note_interpreted(policy, steps);
}

uint64_t policy_slice_cycles(const Policy *policy, bool any_code)
{
    return any_code ? SHORTEST_SLICE + policy->slice_growth : earlier(SLICE, policy->threshold);
}

void policy_note_slice(Policy *policy, uint64_t steps, bool any_code)
{
    allow_probes(policy, any_code, PROBES_AFTER_SLICE);
    if (steps * policy->options->step_nanoseconds < SLICE_NANOSECONDS) {
        policy->slice_growth =
            earlier(policy->slice_growth + (SHORTEST_SLICE + policy->slice_growth) / 4, SLICE);
        budget_note_gain(policy, -probe_time(policy));
    } else { /* Beside a whole slice the probes cost little, so they are forgiven. */
        budget_note_gain(policy, PROBES_AFTER_SLICE * probe_time(policy));
    }
    note_interpreted(policy, steps);
}

void policy_begin_gap(Policy *policy, unsigned cpu, uint64_t key, uint64_t cycle)
{
    Gap *gap = &policy->gaps[cpu];
    *gap = (Gap){key, cycle, gap->key == key ? gap->cycles : 0, .is_open = true};
}

void policy_end_gap(Policy *policy, unsigned cpu, uint64_t cycle)
{
    Gap *gap = &policy->gaps[cpu];
    if (gap->is_open)
        gap->cycles = cycle - gap->first_cycle;
    gap->is_open = false;
}

void policy_forget_gap(Policy *policy, unsigned cpu)
{
    policy->gaps[cpu] = (Gap){0};
}

uint64_t policy_leap_cycles(const Policy *policy, unsigned cpu, uint64_t cycle)
{
    const Gap *gap = &policy->gaps[cpu];
    uint64_t end = gap->first_cycle + gap->cycles - gap->cycles / LEAP_MARGIN;
    bool is_long = gap->is_open && gap->cycles >= SHORTEST_LEAP && cycle < end;
    return is_long ? earlier(end - cycle, SLICE) : 0;
}

void policy_note_leap(Policy *policy, uint64_t steps)
{
    policy->slice_growth = 4 * SHORTEST_SLICE;
    allow_probes(policy, true, PROBES_AFTER_SLICE);
    note_interpreted(policy, steps);
}

void policy_expect_place(Policy *policy)
{
    policy->search_steps += LONGEST_SEARCH;
}

void policy_note_search(Policy *policy, bool found)
{
    policy->search_steps -= earlier(policy->search_steps, found ? LONGEST_SEARCH : 1);
    if (policy->state == POLICY_RECORDING)
        return;
    if (found)
        policy_record_now(policy);
    else
        policy->probes_left++;
}

/* ---- Recording ---- */

void policy_record_now(Policy *policy)
{
    policy->recording_steps = policy->options->recording;
    update_state(policy);
}

static int64_t least_budget(const Policy *policy)
{
    if (policy_sees_large_program(policy))
        return LEAST_RECORDING_BUDGET;
    return policy->generation ? SMALL_RECORDING_BUDGET : FIRST_RECORDING_BUDGET;
}

static bool has_ample_budget(const Policy *policy)
{
    return policy->budget.nanoseconds >= AMPLE_RECORDINGS * least_budget(policy);
}

/* Where little can be afforded, a recording waits a while for compiled code to be left, and so adds
 * to that code. Scattered pieces would seldom be found between slices, and would earn nothing. */
bool policy_affords_recording(Policy *policy)
{
    bool is_enough = policy->budget.nanoseconds >= least_budget(policy);
    bool is_ample = has_ample_budget(policy) || !policy->generation;
    bool affords = !is_thrifty(policy) ||
                   (is_enough && (is_ample || policy->has_just_left || policy->is_lifting));
    policy->awaits_exit = is_enough && !affords;
    policy->is_refused = affords;
    if (!affords)
        policy->heat = policy->threshold - earlier(policy->threshold, SLICE);
    return affords;
}

void policy_begin_recording(Policy *policy, bool any_compiled)
{
    policy->is_refused = false;
    if (!any_compiled && policy->budget.is_timed)
        policy->budget.reserved = FIRST_REGION_NANOSECONDS;
    policy->recording_steps = policy->options->recording;
    if (policy->recording_credit <= 0 && any_compiled && !is_seeded_schedule(policy))
        policy->recording_steps /= UNEARNED_FRACTION;
    update_state(policy);
}

void policy_note_recorded(Policy *policy, unsigned steps, unsigned size, bool newly_lifted)
{
    if (!steps) {
        policy->recording_steps -= LIFT_COST;
        charge_estimate(policy, LIFT_NANOSECONDS);
    } else if (newly_lifted) {
        policy->recording_steps -= (int64_t)steps * LIFT_COST;
        policy->lifted_operations += steps;
        budget_note_site(policy);
        charge_estimate(policy, steps * LIFT_NANOSECONDS + size * BUILD_NANOSECONDS);
        policy->budget.reserved += (int64_t)size * DIRECT_NANOSECONDS;
    } else {
        policy->recording_steps -= steps;
        charge_estimate(policy, (int64_t)size * EVALUATE_NANOSECONDS);
    }
    policy->is_lifting = newly_lifted;
    policy->familiar_steps = newly_lifted ? 0 : policy->familiar_steps + steps;
    policy->budget.nanoseconds += interpreter_time(policy, steps);
    policy->budget.lap_credit += interpreter_time(policy, steps);
}

void policy_note_in_overlay(Policy *policy, bool is_in_overlay)
{
    policy->is_in_overlay = is_in_overlay;
}

bool policy_takes_interim(Policy *policy)
{
    if (policy->familiar_steps < (policy->is_in_overlay ? FAMILIAR_OVERLAY_STEPS : FAMILIAR_STEPS))
        return false;
    policy->familiar_steps = 0;
    policy->budget.reserved = 0;
    return true;
}

static bool may_overrun(const Policy *policy)
{
    const Budget *budget = &policy->budget;
    return policy->is_in_overlay && policy->overrun < OVERRUN_BLOCKS &&
           (budget->nanoseconds + OVERRUN_NANOSECONDS > budget->reserved || !is_thrifty(policy));
}

bool policy_end_recording(Policy *policy)
{
    bool is_spent = policy->budget.nanoseconds < policy->budget.reserved;
    if ((is_spent || policy->recording_steps <= 0) && may_overrun(policy)) {
        policy->overrun++;
        policy->recording_steps = policy->recording_steps > 0 ? policy->recording_steps : 1;
        return false;
    }
    if (is_spent && is_thrifty(policy) && !policy->search_steps)
        policy->recording_steps = 0;
    if (policy->recording_steps > 0)
        return false;
    policy->budget.reserved = 0;
    policy->overrun = 0;
    int64_t credit = policy->recording_credit;
    /* One long stretch of code is found again where scattered pieces are not. What has been saved
     * is not staked on it without credit, since it may be code that runs only once. */
    bool goes_on = policy->is_lifting && is_thrifty(policy) &&
                   policy->budget.nanoseconds >= least_budget(policy) &&
                   (credit > 0 || !policy->budget.has_savings);
    if (credit > 0) {
        policy->threshold = policy->threshold / 4 + policy->options->warm_up / 2;
        policy->recording_credit = credit > MOST_CREDIT ? MOST_CREDIT : credit - 1;
    } else {
        policy->threshold = goes_on ? policy->threshold : 2 * policy->threshold + 1;
        policy->recording_credit = 0;
    }
    policy->threshold = earlier(policy->threshold, scaled(policy, HIGHEST_THRESHOLD));
    policy->heat = goes_on ? policy->threshold : 0;
    update_state(policy);
    return true;
}

/* ---- In compiled code ---- */

uint64_t policy_cycles_to_sample(const Policy *policy)
{
    uint64_t usual = policy->samples_seldom ? SELDOM_SAMPLE_CYCLES : SAMPLE_CYCLES;
    uint64_t period = policy->options->optimise_at_once ? AT_ONCE_STEPS / 2 : scaled(policy, usual);
    return period - earlier(policy->unsampled_cycles, period);
}

void policy_note_run(Policy *policy, RegionHistory *entered, uint64_t steps, uint64_t cycles,
                     bool on_time)
{
    policy->unsampled_cycles += cycles;
    policy->unsampled_steps += steps;
    int64_t interpreted = interpreter_time(policy, steps);
    budget_note_gain(policy, interpreted - interpreted / COMPILED_SHARE -
                                 magnified(policy, ENTRY_NANOSECONDS));
    policy->budget.nanoseconds += interpreted / VENTURED_SHARE;
    if (steps && !entered->used) {
        entered->used = true;
        policy->recording_credit += CREDIT_PER_REGION;
    }
    if (!on_time)
        policy->heat += policy->awaits_exit ? SLICE : EXIT_COST;
    policy->has_just_left = !on_time;
    policy->is_in_overlay = false;
    policy->slice_growth = 0;
    policy_renew_probes(policy, true);
}

uint64_t policy_take_sample(Policy *policy)
{
    uint64_t steps = policy->unsampled_steps;
    policy->unsampled_cycles = policy->unsampled_steps = 0;
    policy->is_lifting = false;
    if (policy->state == POLICY_RECORDING)
        policy->recording_steps -= (int64_t)(steps / COMPILED_DISCOUNT);
    return steps;
}

/* ---- Backing off ---- */

bool policy_backs_off(Policy *policy)
{
    if (policy->gain < -MOST_LOSS * (int64_t)policy->options->step_nanoseconds &&
        policy->state != POLICY_RECORDING && is_thrifty(policy)) {
        policy->budget.nanoseconds += policy->gain;
        policy->gain = 0;
        policy->backoff_steps = policy->last_backoff_steps =
            earlier(2 * policy->last_backoff_steps + scaled(policy, SHORTEST_BACKOFF),
                    scaled(policy, LONGEST_BACKOFF));
        update_state(policy);
    }
    return policy->state == POLICY_BACKING_OFF;
}

void policy_note_backoff(Policy *policy, uint64_t steps)
{
    policy->backoff_steps -= earlier(policy->backoff_steps, steps);
    note_interpreted(policy, steps);
    /* More code may be just what is wanted. */
    if (policy->heat >= policy->threshold && !policy->is_refused && has_ample_budget(policy))
        policy->backoff_steps = 0;
    update_state(policy);
}
