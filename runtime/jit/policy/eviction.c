/* When the code cache is full, and when its regions are linked. */
#include "runtime/jit/policy/rules.h"

/* The last eighth is room for the recording that is under way. */
bool policy_cache_is_nearly_full(const Policy *policy, size_t bytes)
{
    return bytes > policy->options->cache_bytes / 8 * 7;
}

/* A program that outgrows the cache is better served by part of its code than by translating all of
 * it over and over. */
bool policy_wants_eviction(const Policy *policy, size_t bytes)
{
    return policy->heat >= scaled(policy, EVICTION_COST * bytes);
}

void policy_note_cache_size(Policy *policy, size_t bytes)
{
    if (policy_cache_is_nearly_full(policy, bytes))
        policy->recording_steps = 0;
}

/* The next recording waits for as long as an eviction that was chosen would have. */
void policy_note_overflow(Policy *policy)
{
    policy->threshold = 1 + scaled(policy, EVICTION_COST * policy->options->cache_bytes);
    policy->heat = 0;
    policy->recording_steps = 0;
    update_state(policy);
}

bool policy_has_evicted_enough(const Policy *policy, size_t bytes)
{
    return bytes <= policy->options->cache_bytes / 2;
}

/* A seeded schedule links at once, so that short tests run through links. */
bool policy_wants_links(const Policy *policy, uint64_t steps)
{
    return steps >= scaled(policy, LINK_STEPS) || is_seeded_schedule(policy);
}

bool policy_cache_overflows(const Policy *policy, size_t bytes)
{
    return bytes > policy->options->cache_bytes;
}

void policy_resume(Policy *policy, const Policy *before)
{
    if (before)
        policy->threshold = before->threshold;
    else if (!policy->threshold)
        policy->threshold = 1;
    update_state(policy);
}

bool policy_wants_disk_cache(const Policy *policy, double compile_seconds, size_t bytes)
{
    bool affords =
        !policy->budget.is_timed || policy->budget.nanoseconds >= (int64_t)bytes * SAVE_NANOSECONDS;
    return affords && compile_seconds * 1000 >= (double)LEAST_SAVED_MILLISECONDS;
}
