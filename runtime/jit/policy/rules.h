/* What the parts of the policy share. */
#ifndef CORELIFT_RUNTIME_JIT_POLICY_RULES_H
#define CORELIFT_RUNTIME_JIT_POLICY_RULES_H

#include "runtime/interpret.h"
#include "runtime/jit/policy.h"
#include "runtime/jit/policy/figures.h"

/* A wait, as EngineOptions.scale_down shortens it. */
static inline uint64_t scaled(const Policy *policy, uint64_t wait)
{
    return policy->options->scale_down ? wait / policy->options->scale_down : wait;
}

/* A seeded schedule exists to run compiled code, so it leaves out the rules that hold that back. */
static inline bool is_seeded_schedule(const Policy *policy)
{
    return policy->options->install_seed && !policy->options->scale_down;
}

/* Every change of state is made here. A recording that is asked for in a back-off waits for it. */
static inline void update_state(Policy *policy)
{
    if (policy->backoff_steps)
        policy->state = POLICY_BACKING_OFF;
    else if (policy->recording_steps > 0)
        policy->state = POLICY_RECORDING;
    else
        policy->state = policy->threshold ? POLICY_MONITORING : POLICY_COLD;
}

static inline bool is_thrifty(const Policy *policy)
{
    return !policy->profiling && !is_seeded_schedule(policy);
}

/* Where the waits are scaled down, each step stands for that many, and so does its time. */
static inline int64_t magnified(const Policy *policy, uint64_t nanoseconds)
{
    unsigned scale = policy->options->scale_down;
    return (int64_t)(nanoseconds * (scale ? scale : 1));
}

static inline int64_t interpreter_time(const Policy *policy, uint64_t steps)
{
    return magnified(policy, steps * policy->budget.pace.picoseconds / 1000);
}

static inline int64_t most_gain(const Policy *policy)
{
    return MOST_GAIN * (int64_t)policy->options->step_nanoseconds;
}

/* Charges what something is thought to cost, unless the clock will say. */
static inline void charge_estimate(Policy *policy, int64_t nanoseconds)
{
    if (policy->budget.is_timed)
        policy->budget.estimated += nanoseconds;
    else
        policy->budget.nanoseconds -= nanoseconds;
}

static inline bool comes_and_goes(const RegionHistory *region)
{
    return region->returns >= GATHER_RETURNS || region->was_gathered;
}

/* Gives a new budget its first estimates. */
void budget_open(Policy *policy);
/* A block has been lifted or borrowed. */
void budget_note_site(Policy *policy);
/* Compiled code has saved so much, or if that is negative, looking for it has cost so much. */
void budget_note_gain(Policy *policy, int64_t nanoseconds);

#endif
