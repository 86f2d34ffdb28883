/* What translation has saved and spent, in the host's time. */
#include "runtime/jit/policy/rules.h"

void budget_open(Policy *policy)
{
    Budget *budget = &policy->budget;
    if (budget->pace.picoseconds)
        return;
    budget->pace.picoseconds = policy->options->step_nanoseconds * UINT64_C(1000);
    if (!budget->is_timed)
        budget->nanoseconds += OPENING_BUDGET;
}

void policy_keep_budget(Policy *policy, const Budget *budget)
{
    policy->budget = *budget;
    policy->budget.reserved = 0;
}

/* A seeded run must not depend on its host. */
void policy_note_start_up(Policy *policy, double seconds)
{
    if (policy->options->install_seed)
        return;
    policy->budget.nanoseconds += (int64_t)(seconds * 1e9) / VENTURED_SHARE;
    policy->budget.is_timed = true;
}

void policy_note_expense(Policy *policy, uint64_t nanoseconds)
{
    Budget *budget = &policy->budget;
    uint64_t most = HELD_UP_FACTOR * (uint64_t)budget->estimated + HELD_UP_NANOSECONDS;
    budget->nanoseconds -= (int64_t)earlier(nanoseconds, most);
    budget->estimated = 0;
    budget->lap_expense += (int64_t)nanoseconds;
}

void policy_charge_estimate(Policy *policy)
{
    policy_note_expense(policy, (uint64_t)policy->budget.estimated);
}

void budget_note_site(Policy *policy)
{
    if (policy->budget.is_timed && policy->budget.sites++ < PAGED_SITES)
        policy->budget.nanoseconds -= PAGE_NANOSECONDS;
}

void budget_note_gain(Policy *policy, int64_t nanoseconds)
{
    policy->budget.lap_gain += nanoseconds;
    policy->gain += nanoseconds;
    if (policy->gain > most_gain(policy)) {
        policy->budget.nanoseconds += policy->gain - most_gain(policy);
        policy->gain = most_gain(policy);
        policy->last_backoff_steps = 0;
        policy->budget.has_savings = true;
    }
}

/* Before there is any compiled code, a whole slice is no hindrance to finding it. */
bool policy_wants_pace(const Policy *policy)
{
    uint64_t interval = policy->generation ? PACE_INTERVAL : PACE_INTERVAL / PACE_MEMORY;
    return policy->budget.pace.untimed_steps >= interval && policy->budget.is_timed;
}

void policy_note_pace(Policy *policy, uint64_t steps, uint64_t nanoseconds)
{
    Pace *pace = &policy->budget.pace;
    uint64_t most = HELD_UP_FACTOR * (uint64_t)interpreter_time(policy, steps);
    pace->untimed_steps = 0;
    if (steps < LEAST_TIMED_STEPS)
        return;
    pace->steps += steps - pace->steps / PACE_MEMORY;
    pace->nanoseconds += earlier(nanoseconds, most) - pace->nanoseconds / PACE_MEMORY;
    pace->picoseconds = pace->nanoseconds * 1000 / pace->steps + 1;
}

uint64_t policy_lap_steps(const Policy *policy)
{
    bool is_well_ahead =
        policy->gain > most_gain(policy) / 2 && policy->budget.nanoseconds >= LONG_LAP_BUDGET;
    return is_well_ahead ? LONG_LAP_STEPS : LAP_STEPS;
}

void policy_begin_lap(Policy *policy)
{
    policy->budget.lap_gain = policy->budget.lap_expense = policy->budget.lap_credit = 0;
}

/* A gain that has been overestimated may be in the budget already, and is taken back from there.
 * So is any error in a lap that has translated, which says little about compiled code. */
void policy_end_lap(Policy *policy, uint64_t steps, uint64_t nanoseconds)
{
    Budget *budget = &policy->budget;
    if (!budget->lap_gain)
        return;
    int64_t interpreted = interpreter_time(policy, steps);
    uint64_t running = nanoseconds - earlier(nanoseconds, (uint64_t)budget->lap_expense);
    int64_t gain = interpreted - budget->lap_credit -
                   (int64_t)earlier(running, HELD_UP_FACTOR * (uint64_t)interpreted);
    if (budget->lap_expense ||
        (gain > 0 && gain < budget->lap_gain && policy->gain == most_gain(policy)))
        budget->nanoseconds -= budget->lap_gain - gain;
    else
        budget_note_gain(policy, gain - budget->lap_gain);
}
