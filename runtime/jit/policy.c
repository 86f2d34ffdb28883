#include "runtime/jit/policy.h"

#include "backend/region.h"
#include "runtime/interpret.h"

/* The shipped options. */
enum {
    DEFAULT_CACHE_BYTES = 48 << 20,
    DEFAULT_WARM_UP = 40000,
    DEFAULT_RECORDING = 6000
};

/* What things cost, in interpreted steps. */
enum {
    ENTRY_COST = 9, /* Entering compiled code. */
    EXIT_COST = 24, /* Leaving it for want of code, and finding the way back. */
    PROBE_COST = 2, /* Stopping the interpreter to look up one key. */
    LIFT_COST = 8,  /* Lifting an operation, as a multiple of evaluating it. */
    /* For each IR instruction, about twice the cost of compiling it again. */
    ORPHAN_COST = 16,
    /* For each IR instruction, about ten times the cost of joining, so that joining takes at most a
     * tenth of the run. */
    JOIN_COST = 600,
    /* For each byte of the cache, a few times the cost of filling it again. */
    EVICTION_COST = 10,
    /* For each IR instruction, what a quick region must run to have paid for its making. */
    PAYBACK_STEPS = 100
};

/* The budget is kept in nanoseconds of a typical host, by this model of what translating costs. The
 * clock is not read during a run, so that a busy host does not change what is translated. */
enum {
    LIFT_NANOSECONDS = 500,    /* For each operation. */
    BUILD_NANOSECONDS = 100,   /* For each IR instruction that is lifted. */
    EVALUATE_NANOSECONDS = 12, /* For each that is evaluated. */
    DIRECT_NANOSECONDS = 100,  /* For each that the direct compiler compiles. */
    LLVM_NANOSECONDS = 15000,  /* For each that LLVM compiles. */
    LOAD_LLVM_NANOSECONDS = 30000000,
    /* This much is small beside the time that it takes to start the process. */
    OPENING_BUDGET = 400000,
    /* A recording waits until it can afford enough code to be found again between slices. */
    LEAST_RECORDING_BUDGET = 400000,
    AMPLE_RECORDING_BUDGET = 3 * LEAST_RECORDING_BUDGET,
    /* So much of the interpreter's time, as a divisor, is ventured on translation. Should none of
     * it ever pay, that is all that the run loses. */
    VENTURED_SHARE = 8,
    /* Compiled code takes about so much of the interpreter's time, as a divisor. */
    COMPILED_SHARE = 8
};

/* Recording is slower than interpreting, so it has to be earned. Each region that the program comes
 * back to earns credit, and each recording spends one. While there is credit the threshold falls
 * towards the warm-up; when there is none it doubles, so that code which never repeats is recorded
 * ever more seldom. */
enum {
    FIRST_WARM_UPS = 3, /* The first wait is longer, so that a tiny run translates nothing. */
    HIGHEST_THRESHOLD = 4000000, /* A program that settles down late is still noticed. */
    CREDIT_PER_REGION = 3,
    MOST_CREDIT = 16,     /* A good start must not pay for a long run of useless recordings. */
    UNEARNED_FRACTION = 3 /* With no credit, a recording's length is divided by this. */
};

/* The interpreter may stop anywhere, but compiled code can be entered only where a block starts. So
 * after each slice the engine takes a few short steps, called probes, and looks up each key. Just
 * after compiled code has been left, more is likely to be near, so there are more probes and the
 * slices start short. A recording probes for longer still, so as not to begin in mid-block. */
enum {
    PROBES_AFTER_SLICE = 1,
    PROBES_AFTER_EXIT = 4,
    PROBES_IN_RECORDING = 64,
    SHORTEST_SLICE = 16,      /* In cycles. Each slice is a quarter longer than the last, */
    SLICE_NANOSECONDS = 8000, /* until it takes so long. */
    LONGEST_SEARCH = 20000    /* Steps spent in looking for each place of engine_expect(). */
};

/* Where compiled code is left again at once, time after time, the interpreter alone is quicker.
 * Each back-off is over twice as long as the last, until compiled code pays again. */
enum {
    MOST_GAIN = 20000, /* Gain is capped here, and a loss as great starts a back-off. */
    LONGEST_BACKOFF = 40 * MOST_GAIN
};

/* Compiled code keeps no counts. It is left at intervals instead, and the region that it was in is
 * credited with all the steps since the last such sample. */
enum {
    SAMPLE_CYCLES = 1 << 16,
    JOIN_STEPS = 200000,   /* A quick region runs so many before it is joined. */
    LEAST_JOIN_SHARE = 32, /* Joining it again must add one part in so many to its steps. */
    /* Its blocks are merged after so many steps, and so many more for each IR instruction. That is
     * done again each time that its steps have grown so many times, in case it has moved on. */
    MERGE_STEPS = 2500000,
    MERGE_COST = 3000,
    MERGE_GROWTH = 10,
    TIER_UP_STEPS = 20000000, /* It runs so many before it goes to LLVM, however small it is. */
    /* It runs so many more for each IR instruction, which take about half as long as LLVM will.
     * LLVM's code is only a little quicker than merged code. */
    TIER_UP_COST = 50000,
    /* LLVM's time grows as the square of a region's size, and it saves only a part of the run time.
     * So it also waits until so many IR instructions have run for each unit of that square. */
    TIER_UP_WORK = 50,
    /* On the way to each merge, and to LLVM, it is rehearsed so many times, and once more for so
     * many of its IR instructions. That spreads the rehearsals over all that it does. */
    LEAST_REHEARSALS = 14,
    REHEARSED_SIZE = 300,
    MOST_REHEARSALS = 48,
    AT_ONCE_STEPS = 2000, /* This replaces them under EngineOptions.optimise_at_once. */
    LONGEST_INSTALL_DELAY = 2000
};

/* Sizes, in IR instructions. */
enum {
    REGION_SIZE = 6000,    /* LLVM's time grows faster than the size, so this is kept small. */
    JOINED_SIZE = 30000,   /* The direct compiler's does not. */
    MERGED_SIZE = 8000,    /* The passes work on no more than about this. */
    UNSAMPLED_SIZE = 3000, /* Such sites may be cold, or may be short links between hot ones. */
    SPLIT_SIZE = 24        /* So many take as long as going from one block to the next. */
};

enum {
    /* A shorter block runs on over another's start, which repeats code but saves a jump. */
    LONG_BLOCK_STEPS = 40,
    /* After so many discards, each further one doubles the runs that a site needs. */
    DISCARDS_TOLERATED = 4,
    MOST_DOUBLINGS = 20,
    /* Less compiling than this is quicker to do again than to keep in a file. */
    LEAST_SAVED_MILLISECONDS = 5
};

/* Code that changes. A word that changes alone has been patched. One patch may be a program setting
 * itself up, but a second suggests that there will be more. A word that changes with most of its
 * neighbours has been overlaid, and starts afresh. Between the two, it is given longer. */
enum {
    PATCHES_TOLERATED = 2,
    PATCH_SCORE = 6,
    DOUBTFUL_SCORE = 1,
    VOLATILE_SCORE = PATCHES_TOLERATED * PATCH_SCORE,
    MOST_PATCHED_WORDS = 2, /* No more neighbours than this change in a plain patch. */
    LEAST_OVERLAID_WORDS = 4,
    SHORTEST_STAY = 150, /* Putting a small region to sleep and reviving it costs so many steps. */
    HASTE_TOLERATED = 4,
    HASTE_STEPS = 4000000,    /* After so long, haste says nothing of the code that is there. */
    OVERLAY_STEPS = 30000000, /* Code that has stayed so long is treated as resident. */
    GATHER_RETURNS = 16,      /* So many revivals of a region cost about as much as compiling it. */
    GATHERED_SITES = 256,
    IDENTIFYING_WORDS = 3, /* Less code than this, in words or in bits, recurs by chance. */
    IDENTIFYING_BITS = 96,
    /* Ordinary code is the quicker, so code that keeps to a few places is lifted at each. */
    PLACES_TOLERATED = 3,
    SHELF_SITES = 64 /* Each is compared with memory when the program arrives. */
};

/* A wait, as EngineOptions.scale_down shortens it. */
static uint64_t scaled(const Policy *policy, uint64_t wait)
{
    return policy->options->scale_down ? wait / policy->options->scale_down : wait;
}

/* A seeded schedule exists to run compiled code, so it leaves out the rules that hold that back. */
static bool is_seeded_schedule(const Policy *policy)
{
    return policy->options->install_seed && !policy->options->scale_down;
}

/* Every change of state is made here. A recording that is asked for in a back-off waits for it. */
static void update_state(Policy *policy)
{
    if (policy->backoff_steps)
        policy->state = POLICY_BACKING_OFF;
    else if (policy->recording_steps > 0)
        policy->state = POLICY_RECORDING;
    else
        policy->state = policy->threshold ? POLICY_MONITORING : POLICY_COLD;
}

static bool is_thrifty(const Policy *policy)
{
    return !policy->profiling && !is_seeded_schedule(policy);
}

/* Where the waits are scaled down, each step stands for that many. */
static int64_t interpreter_time(const Policy *policy, uint64_t steps)
{
    const EngineOptions *options = policy->options;
    return (int64_t)(steps * options->step_nanoseconds *
                     (options->scale_down ? options->scale_down : 1));
}

static void note_interpreted(Policy *policy, uint64_t steps)
{
    policy->heat += steps;
    policy->has_just_left = false;
    policy->budget += interpreter_time(policy, steps) / VENTURED_SHARE;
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
    policy->budget += OPENING_BUDGET;
    policy->threshold = FIRST_WARM_UPS * policy->options->warm_up + 1;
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
                       .search_steps = policy->search_steps};
}

void policy_note_start_up(Policy *policy, double seconds)
{
    policy->budget += (int64_t)(seconds * 1e9) / VENTURED_SHARE;
}

void policy_keep_budget(Policy *policy, int64_t budget)
{
    policy->budget = budget;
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
    policy->gain -= PROBE_COST;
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
        policy->gain -= PROBE_COST;
    } else { /* Beside a whole slice the probes cost little, so they are forgiven. */
        policy->gain += (int64_t)PROBES_AFTER_SLICE * PROBE_COST;
    }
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

/* Where little can be afforded, a recording waits a while for compiled code to be left, and so adds
 * to that code. Scattered pieces would seldom be found between slices, and would earn nothing. */
bool policy_affords_recording(Policy *policy)
{
    bool is_enough = policy->budget >= LEAST_RECORDING_BUDGET;
    bool is_ample = policy->budget >= AMPLE_RECORDING_BUDGET || !policy->generation;
    bool affords = !is_thrifty(policy) || (is_enough && (is_ample || policy->has_just_left));
    policy->awaits_exit = is_enough && !affords;
    if (!affords)
        policy->heat = policy->threshold - earlier(policy->threshold, SLICE);
    return affords;
}

void policy_begin_recording(Policy *policy, bool any_compiled)
{
    policy->recording_steps = policy->options->recording;
    if (policy->recording_credit <= 0 && any_compiled && !is_seeded_schedule(policy))
        policy->recording_steps /= UNEARNED_FRACTION;
    update_state(policy);
}

void policy_note_recorded(Policy *policy, unsigned steps, unsigned size, bool newly_lifted)
{
    if (!steps) {
        policy->recording_steps -= LIFT_COST;
        policy->budget -= LIFT_NANOSECONDS;
    } else if (newly_lifted) {
        policy->recording_steps -= (int64_t)steps * LIFT_COST;
        policy->budget -= steps * LIFT_NANOSECONDS + size * BUILD_NANOSECONDS;
    } else {
        policy->recording_steps -= steps;
        policy->budget -= (int64_t)size * EVALUATE_NANOSECONDS;
    }
}

bool policy_end_recording(Policy *policy)
{
    if (policy->budget < 0 && is_thrifty(policy) && !policy->search_steps)
        policy->recording_steps = 0;
    if (policy->recording_steps > 0)
        return false;
    int64_t credit = policy->recording_credit;
    if (credit > 0) {
        policy->threshold = policy->threshold / 4 + policy->options->warm_up / 2;
        policy->recording_credit = credit > MOST_CREDIT ? MOST_CREDIT : credit - 1;
    } else {
        policy->threshold = 2 * policy->threshold + 1;
        policy->recording_credit = 0;
    }
    policy->threshold = earlier(policy->threshold, scaled(policy, HIGHEST_THRESHOLD));
    policy->heat = 0;
    update_state(policy);
    return true;
}

/* ---- In compiled code ---- */

uint64_t policy_cycles_to_sample(const Policy *policy)
{
    uint64_t period =
        policy->options->optimise_at_once ? AT_ONCE_STEPS / 2 : scaled(policy, SAMPLE_CYCLES);
    return period - earlier(policy->unsampled_cycles, period);
}

void policy_note_run(Policy *policy, RegionHistory *entered, uint64_t steps, uint64_t cycles,
                     bool on_time)
{
    policy->unsampled_cycles += cycles;
    policy->unsampled_steps += steps;
    policy->gain += (int64_t)steps - ENTRY_COST;
    policy->budget += interpreter_time(policy, steps - steps / COMPILED_SHARE) -
                      interpreter_time(policy, ENTRY_COST);
    if (policy->gain > (int64_t)scaled(policy, MOST_GAIN)) {
        policy->gain = (int64_t)scaled(policy, MOST_GAIN);
        policy->last_backoff_steps = 0;
    }
    if (steps && !entered->used) {
        entered->used = true;
        policy->recording_credit += CREDIT_PER_REGION;
    }
    if (!on_time)
        policy->heat += policy->awaits_exit ? SLICE : EXIT_COST;
    policy->has_just_left = !on_time;
    policy->slice_growth = 0;
    policy_renew_probes(policy, true);
}

uint64_t policy_take_sample(Policy *policy)
{
    uint64_t steps = policy->unsampled_steps;
    policy->unsampled_cycles = policy->unsampled_steps = 0;
    return steps;
}

/* ---- Backing off ---- */

bool policy_backs_off(Policy *policy)
{
    if (policy->gain < -(int64_t)scaled(policy, MOST_GAIN) && policy->state != POLICY_RECORDING &&
        is_thrifty(policy)) {
        /* Backing off bounds this loss already. Were it to stay in the budget, the code that would
         * end it could never be recorded. */
        policy->budget += interpreter_time(policy, (uint64_t)-policy->gain);
        policy->gain = 0;
        policy->backoff_steps = policy->last_backoff_steps =
            earlier(2 * policy->last_backoff_steps + scaled(policy, MOST_GAIN),
                    scaled(policy, LONGEST_BACKOFF));
        update_state(policy);
    }
    return policy->state == POLICY_BACKING_OFF;
}

void policy_note_backoff(Policy *policy, uint64_t steps)
{
    policy->backoff_steps -= earlier(policy->backoff_steps, steps);
    note_interpreted(policy, steps);
    update_state(policy);
}

/* ---- Joining and tiering up ---- */

/* There is nothing new to join until another region has been installed. */
bool policy_wants_join(const Policy *policy, const RegionHistory *region, uint64_t translated_steps)
{
    if (policy->options->only_llvm || region->joined_at == policy->generation ||
        policy->state == POLICY_RECORDING)
        return false;
    /* An overlay that keeps coming back is gathered instead. Its neighbours come and go. */
    if (region->returns >= GATHER_RETURNS || region->was_gathered)
        return false;
    if (policy->options->optimise_at_once)
        return region->steps >= AT_ONCE_STEPS / 4;
    return region->steps >= scaled(policy, JOIN_STEPS) &&
           translated_steps >= policy->next_join_step &&
           (policy->budget > 0 || !is_thrifty(policy));
}

bool policy_accept_join(Policy *policy, RegionHistory *old, RegionHistory *joined,
                        uint64_t new_steps, uint64_t translated_steps)
{
    if (old->joined_at && new_steps < old->steps / LEAST_JOIN_SHARE) {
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

static uint64_t merge_steps(const Policy *policy, const RegionHistory *region)
{
    if (policy->options->optimise_at_once)
        return region->merged_at ? UINT64_MAX : AT_ONCE_STEPS;
    uint64_t size = earlier(region->size, MERGED_SIZE);
    return scaled(policy, MERGE_STEPS + MERGE_COST * size + JOIN_COST * (uint64_t)region->size) +
           MERGE_GROWTH * region->merged_at;
}

bool policy_wants_merge(const Policy *policy, const RegionHistory *region)
{
    return !policy->options->only_llvm && policy->state != POLICY_RECORDING &&
           region->steps >= merge_steps(policy, region);
}

void policy_note_merge(Policy *policy, const RegionHistory *old, RegionHistory *merged)
{
    merged->steps = merged->merged_at = old->steps;
    merged->used = true;
    merged->was_gathered = old->was_gathered;
    merged->joined_at = policy->generation;
}

static uint64_t tier_up_steps(const Policy *policy, const RegionHistory *region)
{
    uint64_t size = earlier(region->size, REGION_SIZE);
    uint64_t work = TIER_UP_WORK * size * size;
    uint64_t least = policy->options->only_llvm ? MERGE_STEPS : TIER_UP_STEPS + TIER_UP_COST * size;
    return scaled(policy, least + work * region->operations / region->size);
}

bool policy_wants_rehearsal(const Policy *policy, RegionHistory *region)
{
    if (policy->options->optimise_at_once)
        return true;
    uint64_t end = merge_steps(policy, region), tier_up = tier_up_steps(policy, region);
    if (region->steps < tier_up)
        end = earlier(end, tier_up);
    uint64_t start = end / 3;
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
           policy->budget >= cost;
}

void policy_note_compiled(Policy *policy, const RegionHistory *region, bool by_llvm)
{
    if (!by_llvm)
        policy->budget -= (int64_t)region->size * DIRECT_NANOSECONDS;
    else if (waits_for_llvm(policy))
        policy->budget -= llvm_time(policy, region);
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

bool policy_ends_block_at_site(unsigned steps)
{
    return steps >= LONG_BLOCK_STEPS;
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

/* ---- Code that changes ---- */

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
    patches += change.changed <= MOST_PATCHED_WORDS ? PATCH_SCORE : DOUBTFUL_SCORE;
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

bool policy_shelf_is_full(unsigned sites)
{
    return sites >= SHELF_SITES;
}

bool policy_identifies_code(unsigned words, unsigned word_bits)
{
    return words >= IDENTIFYING_WORDS && words * word_bits >= IDENTIFYING_BITS;
}

/* The engines that exist to test translated code make it movable as soon as they can. */
bool policy_wants_movable(const Policy *policy, unsigned places, bool is_eager)
{
    return places >= (is_eager || policy->options->install_seed ? 1 : PLACES_TOLERATED);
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
    return policy->budget > 0 &&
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

void policy_note_reopened(Policy *policy, RegionHistory *region)
{
    if (region->is_in_debt)
        policy->recording_credit += CREDIT_PER_REGION + 1;
    region->is_in_debt = false;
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

/* ---- The code cache ---- */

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
    enum {
        LINK_STEPS = 200000 /* These take some twenty times as long as a batch's system calls. */
    };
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

bool policy_wants_disk_cache(double compile_seconds)
{
    return compile_seconds * 1000 >= (double)LEAST_SAVED_MILLISECONDS;
}
