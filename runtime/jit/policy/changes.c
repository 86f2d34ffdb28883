/* What to make of code that changes: a patch, an overlay, or a move. */
#include "runtime/jit/policy/rules.h"

#include "backend/region.h"

void policy_note_patch(Policy *policy)
{
    policy->patches++;
}

bool policy_word_is_volatile(unsigned patches, unsigned haste)
{
    return patches >= VOLATILE_SCORE || haste >= HASTE_TOLERATED;
}

uint8_t policy_patches_after(unsigned patches, Change change)
{
    if (change.is_hasty)
        return VOLATILE_SCORE;
    if (change.changed >= LEAST_OVERLAID_WORDS && 4 * change.changed >= 3 * change.words)
        return 0;
    unsigned most_patched = change.was_loaded ? 1 : MOST_PATCHED_WORDS;
    patches += change.changed <= most_patched ? PATCH_SCORE : DOUBTFUL_SCORE;
    return (uint8_t)earlier(patches, VOLATILE_SCORE);
}

uint8_t policy_patches_of_descriptor(void)
{
    return VOLATILE_SCORE;
}

uint8_t policy_haste_after(unsigned haste, uint64_t steps)
{
    return steps < SHORTEST_STAY ? (uint8_t)earlier(haste + 1, HASTE_TOLERATED) : 0;
}

bool policy_is_hasty(unsigned haste, uint64_t steps)
{
    return haste >= HASTE_TOLERATED && steps < HASTE_STEPS;
}

bool policy_overlay_is_recent(uint64_t steps)
{
    return steps < OVERLAY_STEPS;
}

/* A patched operation needs a version for each that it becomes, but a wrong one fails at once. */
unsigned policy_most_versions(bool is_patched)
{
    return is_patched ? SITE_MAX_VERSIONS : SITE_MAX_VERSIONS / 2;
}

/* What has been refused more than `patience` times is tried again only now and then. */
static bool is_not_worth_trying(unsigned refusals, unsigned patience)
{
    return refusals > patience && refusals % REFUSALS_TOLERATED;
}

bool policy_expects_refusal(unsigned refusals)
{
    return is_not_worth_trying(refusals, REFUSALS_TOLERATED);
}

bool policy_shelf_is_full(unsigned sites)
{
    return sites >= SHELF_SITES;
}

bool policy_identifies_code(unsigned words, unsigned word_bits)
{
    return words >= IDENTIFYING_WORDS && words * word_bits >= IDENTIFYING_BITS;
}

/* The engines that exist to test translated code make it movable as soon as they can. */
bool policy_wants_movable(const Policy *policy, unsigned places, unsigned slowness, bool is_eager)
{
    unsigned tolerated = PLACES_TOLERATED * (slowness ? slowness : 1);
    return places >= (is_eager || policy->options->install_seed ? 1 : tolerated);
}

void policy_note_closed(Policy *policy, RegionHistory *region, bool quick)
{
    if (!region->was_closed)
        region->is_in_debt = !policy_note_invalidated(policy, region, quick);
    region->was_closed = true;
}

/* It looks ever more seldom, and first when the revivals have cost about as much as compiling. */
bool policy_wants_gathering(const Policy *policy, RegionHistory *region)
{
    unsigned returns = ++region->returns;
    if (policy->options->only_llvm || returns & (returns - 1))
        return false;
    if (!is_thrifty(policy))
        return returns > 1;
    return policy->budget.nanoseconds > 0 &&
           returns >= GATHER_RETURNS + (uint64_t)policy->gathered_in_vain * GATHER_RETURNS / 4;
}

bool policy_may_gather(size_t size, size_t sites)
{
    return size <= JOINED_SIZE && sites <= GATHERED_SITES;
}

void policy_note_gathered(const Policy *policy, RegionHistory *region, uint64_t steps)
{
    region->steps = steps;
    region->used = region->was_closed = region->was_gathered = true;
    region->joined_at = policy->generation;
}

void policy_note_split(Policy *policy, const RegionHistory *region)
{
    policy->gathered_in_vain += region->was_gathered;
}

/* The few are most likely an overlay's end, which a shorter one has left standing. */
bool policy_keeps_split(unsigned owned, unsigned sites)
{
    return 4 * owned >= 3 * sites;
}

void policy_note_reopened(Policy *policy, RegionHistory *region)
{
    if (region->is_in_debt)
        policy->recording_credit += CREDIT_PER_REGION + 1;
    region->is_in_debt = false;
}

bool policy_expects_no_lender(unsigned refusals)
{
    return is_not_worth_trying(refusals, LENDERS_SOUGHT);
}

bool policy_may_lend(unsigned owned, unsigned sites)
{
    return 2 * owned >= sites;
}

bool policy_is_further_on(const RegionHistory *one, const RegionHistory *other)
{
    if (one->merged_at || other->merged_at)
        return one->merged_at > 2 * other->merged_at;
    return one->joined_at && one->size > other->size;
}

/* It looks each time that the steps have doubled, unless the lender's is never joined either. */
bool policy_looks_for_lender(const RegionHistory *region, uint64_t steps)
{
    uint64_t before = region->steps - steps;
    return (before ^ region->steps) > before && !comes_and_goes(region);
}

void policy_note_borrowed(Policy *policy, unsigned size)
{
    charge_estimate(policy, (int64_t)size * BORROW_NANOSECONDS);
    budget_note_site(policy);
}

/* It counts as having run for as long as the lender's had when it was made, so that it is not
 * merged again at once. */
void policy_take_over(Policy *policy, RegionHistory *copy, const RegionHistory *lent)
{
    policy->borrowed_operations += lent->joined_at ? 0 : copy->operations;
    copy->steps = copy->merged_at = copy->rehearsed_at = lent->merged_at;
    copy->joined_at = lent->joined_at ? policy->generation : 0;
    copy->size = lent->size;
    copy->was_gathered = lent->was_gathered;
}

bool policy_trusts_data(const Policy *policy)
{
    return policy->patches < PATCHES_TOLERATED;
}

/* A region that never paid loses the credit that it earned, and the recording that made it. */
bool policy_note_invalidated(Policy *policy, const RegionHistory *region, bool quick)
{
    bool has_paid =
        !quick || region->steps >= scaled(policy, PAYBACK_STEPS * (uint64_t)region->size);
    if (!has_paid)
        policy->recording_credit -= CREDIT_PER_REGION + 1;
    return has_paid;
}

void policy_note_orphan(Policy *policy, unsigned size)
{
    policy->orphaned_size += size;
}

bool policy_wants_orphans_compiled(const Policy *policy)
{
    return policy->orphaned_size && policy->heat >= ORPHAN_COST * policy->orphaned_size;
}

void policy_note_orphans_compiled(Policy *policy)
{
    policy->orphaned_size = 0;
}
