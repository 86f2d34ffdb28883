/* When a region earns better code, and how large blocks and regions may be. */
#include "runtime/jit/policy/rules.h"

/* ---- Joining and tiering up ---- */

static bool sees_very_large_program(const Policy *policy)
{
    return policy->lifted_operations + policy->borrowed_operations > MANY_OPERATIONS;
}

/* Samples are taken more seldom where it will be long before any of them decides anything. */
bool policy_wants_review(Policy *policy, RegionHistory *region)
{
    bool is_old = region->steps >= scaled(policy, OLD_STEPS);
    policy->samples_seldom =
        (is_old || sees_very_large_program(policy)) && !policy->survey.is_under_way;
    if (region->steps - region->reviewed_at < region->steps / REVIEW_SHARE &&
        !policy->survey.is_under_way)
        return false;
    region->reviewed_at = region->steps;
    return true;
}

/* There is nothing new to join until another region has been installed. */
bool policy_wants_join(const Policy *policy, const RegionHistory *region, uint64_t translated_steps)
{
    if (policy->options->only_llvm || region->joined_at == policy->generation ||
        policy->state == POLICY_RECORDING || policy->survey.is_under_way)
        return false;
    /* An overlay that keeps coming back is gathered instead. Its neighbours come and go. */
    if (comes_and_goes(region))
        return false;
    if (policy->options->optimise_at_once)
        return region->steps >= AT_ONCE_STEPS / 4;
    /* A large program has regions enough to keep the compiler busy, and most gain little. */
    uint64_t cost = sees_very_large_program(policy) ? LARGE_JOIN_COST * (uint64_t)region->size : 0;
    return region->steps >= scaled(policy, JOIN_STEPS + cost) &&
           translated_steps >= policy->next_join_step &&
           (policy->budget.nanoseconds > 0 || !is_thrifty(policy));
}

bool policy_accept_join(Policy *policy, RegionHistory *old, RegionHistory *joined,
                        uint64_t new_steps, uint64_t translated_steps)
{
    if (old->joined_at && old->joined_at >= policy->survey.ended_at &&
        new_steps < old->steps / LEAST_JOIN_SHARE) {
        old->joined_at = policy->generation;
        return false;
    }
    joined->steps = old->steps;
    joined->merged_at = old->merged_at;
    joined->rehearsed_at = old->rehearsed_at;
    joined->used = true;
    joined->joined_at = policy->generation;
    uint64_t cost = JOIN_COST + (old->merged_at ? MERGE_COST : 0);
    policy->next_join_step = translated_steps + scaled(policy, cost * joined->size);
    return true;
}

/* A seeded run must not depend on its host. */
static bool waits_for_llvm(const Policy *policy)
{
    return policy->options->one_core && !policy->options->install_seed;
}

static int64_t llvm_time(const Policy *policy, const RegionHistory *region)
{
    return (int64_t)earlier(region->size, REGION_SIZE) * LLVM_NANOSECONDS +
           (policy->llvm_is_loaded ? 0 : LOAD_LLVM_NANOSECONDS);
}

/* Where operations have many IR instructions, each step takes as much longer as its compiling. */
static uint64_t size_in_steps(const RegionHistory *region, uint64_t most)
{
    uint64_t size = earlier(region->size, most);
    return earlier(size, size * OPERATION_SIZE * region->operations / region->size);
}

static uint64_t merge_steps(const Policy *policy, const RegionHistory *region)
{
    if (policy->options->optimise_at_once)
        return region->merged_at ? UINT64_MAX : AT_ONCE_STEPS;
    uint64_t size = size_in_steps(region, MERGED_SIZE);
    uint64_t wait = MERGE_STEPS + MERGE_COST * size + JOIN_COST * (uint64_t)region->size;
    /* Where processors run the same code, one merge is likely to serve them all. */
    if (!region->merged_at && policy->borrowed_operations > policy->lifted_operations &&
        !policy_sees_large_program(policy))
        wait /= SHARED_MERGE;
    return scaled(policy, wait) + MERGE_GROWTH * region->merged_at;
}

bool policy_wants_merge(const Policy *policy, const RegionHistory *region)
{
    return !policy->options->only_llvm && policy->state != POLICY_RECORDING &&
           region->steps >= merge_steps(policy, region);
}

void policy_note_merge(Policy *policy, const RegionHistory *old, RegionHistory *merged)
{
    charge_estimate(policy, (int64_t)earlier(merged->size, MERGED_SIZE) * MERGE_NANOSECONDS);
    merged->steps = merged->merged_at = old->steps;
    merged->used = true;
    merged->was_gathered = old->was_gathered;
    merged->joined_at = policy->generation;
}

static uint64_t tier_up_steps(const Policy *policy, const RegionHistory *region)
{
    uint64_t size = earlier(region->size, REGION_SIZE);
    uint64_t work = TIER_UP_WORK * size * size;
    uint64_t least = policy->options->only_llvm
                         ? MERGE_STEPS
                         : TIER_UP_STEPS + TIER_UP_COST * size_in_steps(region, REGION_SIZE);
    return scaled(policy, least + work * region->operations / region->size);
}

/* The steps that a region is likely to have when it goes to LLVM, which it cannot before the run is
 * long enough. */
static uint64_t likely_tier_up(const Policy *policy, const RegionHistory *region,
                               uint64_t translated_steps)
{
    uint64_t least = tier_up_steps(policy, region);
    if (policy_affords_llvm(policy, translated_steps))
        return least;
    uint64_t by_then = region->steps * LOAD_LLVM_STEPS / (translated_steps + 1);
    return by_then > least ? by_then : least;
}

bool policy_wants_rehearsal(const Policy *policy, RegionHistory *region, uint64_t translated_steps)
{
    if (policy->options->optimise_at_once) {
        bool is_due = region->steps >= region->rehearsed_at + AT_ONCE_STEPS / AT_ONCE_REHEARSALS;
        region->rehearsed_at = is_due ? region->steps : region->rehearsed_at;
        return is_due;
    }
    uint64_t end = merge_steps(policy, region),
             tier_up = likely_tier_up(policy, region, translated_steps);
    if (region->steps < tier_up)
        end = earlier(end, tier_up);
    uint64_t start = end - earlier(end - end / 3, scaled(policy, REHEARSED_STEPS) + end / 4);
    uint64_t count = earlier(LEAST_REHEARSALS + region->size / REHEARSED_SIZE, MOST_REHEARSALS);
    uint64_t interval = (end - start) / count;
    if (region->steps < start || region->steps > end ||
        region->steps < region->rehearsed_at + interval)
        return false;
    region->rehearsed_at = region->steps;
    return true;
}

bool policy_wants_tier_up(const Policy *policy, const RegionHistory *region)
{
    if (policy->options->optimise_at_once)
        return region->steps >= (policy->options->only_llvm ? 1 : 2) * (uint64_t)AT_ONCE_STEPS;
    if (region->steps < tier_up_steps(policy, region))
        return false;
    if (!waits_for_llvm(policy) || !is_thrifty(policy))
        return true;
    /* The guest must wait for LLVM, which is worth it once the quick code has taken as long. */
    int64_t cost = llvm_time(policy, region);
    return interpreter_time(policy, region->steps) / COMPILED_SHARE >= cost &&
           policy->budget.nanoseconds >= cost;
}

bool policy_affords_llvm(const Policy *policy, uint64_t translated_steps)
{
    return !policy->budget.is_timed || policy->options->only_llvm ||
           translated_steps >= LOAD_LLVM_STEPS;
}

void policy_note_compiled(Policy *policy, const RegionHistory *region, bool by_llvm)
{
    if (!by_llvm)
        charge_estimate(policy, (int64_t)region->size * DIRECT_NANOSECONDS);
    else if (waits_for_llvm(policy))
        policy->budget.nanoseconds -= llvm_time(policy, region);
    policy->llvm_is_loaded |= by_llvm;
}

void policy_note_installed(Policy *policy, const RegionHistory *region)
{
    if (!region->joined_at)
        policy->generation++;
}

uint64_t policy_install_delay(Policy *policy)
{
    return random_below(&policy->install_delays, LONGEST_INSTALL_DELAY);
}

/* ---- The shape of blocks and regions ---- */

bool policy_sees_large_program(const Policy *policy)
{
    return policy->lifted_operations > scaled(policy, FEW_OPERATIONS);
}

bool policy_ends_block_at_site(unsigned steps)
{
    return steps >= LONG_BLOCK_STEPS;
}

/* An overlay that moves is known again by its first block, which must not be too short for that. */
bool policy_avoids_repeats(const Policy *policy, bool has_overlays)
{
    return policy_sees_large_program(policy) && !has_overlays;
}

/* A site costs as much as lifting several operations. A small program's loops are left to the
 * passes. */
bool policy_unrolls(const Policy *policy, unsigned body, unsigned repeats)
{
    return body <= LONGEST_UNROLLED && repeats < MOST_REPEATS && policy_sees_large_program(policy);
}

/* A block that ended within a loop would hide its count from the next, which would need two sites.
 */
bool policy_has_room_to_unroll(unsigned steps_left)
{
    return steps_left >= MOST_REPEATS;
}

bool policy_site_is_hot(uint64_t runs, unsigned discards)
{
    unsigned excess = discards > DISCARDS_TOLERATED ? discards - DISCARDS_TOLERATED : 0;
    return runs >= UINT64_C(1) << earlier(excess, MOST_DOUBLINGS);
}

/* A guess that is often wrong is soon found out. One that has lasted is worth keeping, and the rare
 * case gets a version of its own. */
bool policy_withdraws_guess(const RegionHistory *region)
{
    return region->steps < TIER_UP_STEPS;
}

/* Each wrong guess costs a translation. Most blocks settle after two or three. */
bool policy_may_guess(unsigned discards)
{
    return discards < 2 * DISCARDS_TOLERATED;
}

unsigned policy_region_size(Purpose purpose, bool unsampled)
{
    if (purpose != TO_JOIN)
        return REGION_SIZE;
    return unsampled ? UNSAMPLED_SIZE : JOINED_SIZE;
}

bool policy_demotes_version(uint64_t runs, uint64_t wasted)
{
    return wasted > runs * SPLIT_SIZE;
}
