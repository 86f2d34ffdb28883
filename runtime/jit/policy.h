/* The policy of the `jit` engine: when to record, compile, join, tier up, back off and evict. The
 * rest of the engine is mechanism, which reports what has happened and asks what to do next. The
 * policy sees only numbers, so it can be tested without a guest, and no answer that it gives can
 * change what the guest does.
 *
 *             first run                  heat reaches the threshold
 *     COLD --------------> MONITORING ------------------------------> RECORDING
 *       ^                   |   ^   ^                                     |
 *       |     compiled code |   |   +-------------------------------------+
 *       |   has been a loss |   | its steps     its steps are used up, and what
 *       |                   v   | are over      it met is given quick code
 *    any state,           BACKING_OFF
 *    when the engine forgets
 *
 * Heat and waits are counted in steps, and gains and the budget in nanoseconds. */
#ifndef CORELIFT_RUNTIME_JIT_POLICY_H
#define CORELIFT_RUNTIME_JIT_POLICY_H

#include "runtime/jit/options.h"
#include "runtime/vm.h"
#include "support/random.h"

enum {
    /* So many cycles are interpreted when a block does not fit before the next event. */
    LAST_STRETCH = 512,
    /* About the most cycles that are interpreted between two looks for compiled code. */
    SLICE = 8192
};

typedef enum {
    POLICY_COLD,       /* The engine has not run since it was made, or since it last forgot. */
    POLICY_MONITORING, /* It runs compiled code where there is some, and interprets the rest. */
    POLICY_RECORDING,  /* It lifts the rest instead, and runs that with the IR's evaluator. */
    POLICY_BACKING_OFF /* It only interprets, and does not even look for compiled code. */
} PolicyState;

/* How quickly the interpreter goes, by the slices that have been timed. */
typedef struct {
    uint64_t steps, nanoseconds; /* Their sums, in which the later ones count for more. */
    uint64_t picoseconds;        /* What a step takes. */
    uint64_t untimed_steps;      /* Those that it has done since the last such slice. */
} Pace;

/* What translation may still spend, and yet not make the run much slower than the interpreter's.
 * All that it does is paid for from here, and all that it saves is paid in. */
typedef struct {
    int64_t nanoseconds;
    int64_t reserved;  /* For compiling what has been lifted in the present recording. */
    bool is_timed;     /* Costs are read from the clock. Otherwise they are estimated. */
    int64_t estimated; /* What the expense that is now being timed is thought to be. */
    Pace pace;
    /* A lap is a timed stretch of the run loop, in compiled code and out of it. */
    int64_t lap_gain;    /* What the present one is thought to have saved. */
    int64_t lap_expense; /* What translating has been reported to take of it, */
    int64_t lap_credit;  /* and what the budget has been given for the steps that were recorded. */
    bool has_savings;    /* Some of it has come from compiled code. */
    uint64_t sites;      /* How many have been lifted or borrowed. */
} Budget;

/* A stretch that one processor runs outside compiled code. The last one's length is a guide to the
 * next that begins at the same place. */
typedef struct {
    uint64_t key, first_cycle; /* Where and when the present one began, if `is_open`. */
    uint64_t cycles;           /* How long the last from that key was, or 0. */
    bool is_open;
} Gap;

/* The search for the targets of computed jumps: see policy/survey.c. */
typedef struct {
    uint64_t step;         /* The count of translated steps at its last rehearsal. */
    uint64_t found;        /* New targets, since regions were last joined again for them. */
    unsigned lately_found; /* The same, in about the last SURVEY_MEMORY rehearsals. */
    bool is_under_way;     /* It has a rehearsal at each sample, and joining waits. */
    uint64_t ended_at;     /* Policy.generation when one last ended that had found many, or 0. */
} Survey;

/* Only the files of policy/ change these. */
typedef struct {
    const EngineOptions *options;
    PolicyState state;
    bool profiling; /* A profile is slow to interpret, so any compiled code is a gain. */

    Budget budget;
    bool llvm_is_loaded;

    /* When to record. */
    bool has_just_left;       /* Nothing has been interpreted since compiled code ran out. */
    bool awaits_exit;         /* A recording is to begin when that is next so. */
    bool is_in_overlay;       /* The last block that was recorded may lead on within an overlay. */
    unsigned overrun;         /* The blocks that have been recorded past the end for that reason. */
    bool is_lifting;          /* The last block that was recorded was a new one. */
    bool is_refused;          /* One that could be afforded has not begun, for want of room. */
    uint64_t heat;            /* The work done outside compiled code since the last recording. */
    uint64_t threshold;       /* The heat that starts the next one. */
    int64_t recording_steps;  /* What is left of the present one. */
    uint64_t familiar_steps;  /* Those that it has evaluated since it last lifted or compiled. */
    int64_t recording_credit; /* Recordings earned by regions that were used, less those wasted. */
    uint64_t lifted_operations; /* This tells a large program from a small one. */
    uint64_t borrowed_operations;
    uint64_t orphaned_size; /* IR instructions in good sites whose region was invalidated. */
    uint64_t patches;       /* Changes to descriptors that were taken as constants. */

    unsigned gathered_in_vain; /* Regions that were gathered, and then had to be split. */

    /* How long to look for the start of a block. */
    unsigned probes_left;
    uint64_t slice_growth; /* The cycles that slices have gained since compiled code was left. */
    Gap gaps[VM_MAX_PROCESSORS];
    uint64_t search_steps; /* What is left of the search for the places of engine_expect(). */

    /* When to back off. */
    int64_t
        gain; /* Nanoseconds lately saved by compiled code, less those spent in getting to it. */
    uint64_t backoff_steps, last_backoff_steps;

    /* When to join and tier up. */
    uint64_t unsampled_cycles, unsampled_steps; /* Run by compiled code since the last sample. */
    bool samples_seldom;     /* The next sample is unlikely to decide anything. */
    uint64_t generation;     /* How many regions have been installed, other than by joining. */
    uint64_t next_join_step; /* The count of translated steps that pays for the last join. */

    Survey survey;

    Random install_delays;
} Policy;

/* What the policy knows of one region. */
typedef struct {
    unsigned size;         /* Its IR instructions. */
    unsigned operations;   /* The guest's operations in all its blocks. */
    uint64_t steps;        /* The steps that samples have credited to it. */
    uint64_t joined_at;    /* Policy.generation when it was last joined to its neighbours, or 0. */
    uint64_t merged_at;    /* Its steps when its blocks were last merged, or 0. */
    uint64_t rehearsed_at; /* The same for its last rehearsal, */
    uint64_t reviewed_at;  /* and for when the policy was last asked what to do with it. */
    bool used;             /* The program has come back to it since it was compiled. */
    bool was_closed;       /* Some of its code has been overwritten. */
    bool is_in_debt;       /* That was before it had paid for itself, and it has not come back. */
    bool was_gathered;     /* It was made by shelf_gather(). */
    unsigned returns;      /* How often its footprint has been placed. */
} RegionHistory;

/* What has become of the code round a word that has changed since it was lifted. */
typedef struct {
    unsigned words, changed; /* How many are known as code, and how many of those have changed. */
    bool is_hasty;           /* One of them is policy_is_hasty(). */
    bool was_loaded;         /* A transfer has replaced code near it since. */
} Change;

/* Why a region is being grown. */
typedef enum {
    FROM_RECORDING,
    TO_JOIN,
    TO_OPTIMISE
} Purpose;

/* ---- Starting and forgetting ---- */

/* Gives the options their shipped values. The policy goes on reading them, so they must last. */
void policy_init(Policy *policy, EngineOptions *options);
/* Call it before each run. Returns true if the policy was cold. */
bool policy_start(Policy *policy, bool profiling);
void policy_forget(Policy *policy);
/* The program is the same after an eviction, so what was spent on it still counts. */
void policy_keep_budget(Policy *policy, const Budget *budget);

/* ---- The budget ---- */

/* The host took so long to load the program, which is part of the time of any run of it. From now
 * on the engine is to time its work, and report that to the functions below. */
void policy_note_start_up(Policy *policy, double seconds);
/* Translating, or anything else that the interpreter would not have done, has taken so long. */
void policy_note_expense(Policy *policy, uint64_t nanoseconds);
/* The same for work that was not timed. */
void policy_charge_estimate(Policy *policy);
/* Whether to interpret a whole SLICE next and time it, and the report of that. */
bool policy_wants_pace(const Policy *policy);
void policy_note_pace(Policy *policy, uint64_t steps, uint64_t nanoseconds);
/* How many steps a lap is to have at least. */
uint64_t policy_lap_steps(const Policy *policy);
void policy_begin_lap(Policy *policy);
void policy_end_lap(Policy *policy, uint64_t steps, uint64_t nanoseconds);

/* ---- Outside compiled code ---- */

/* Allows a full look for compiled code, or none if there is nothing to find. */
void policy_renew_probes(Policy *policy, bool any_code);
/* A probe has interpreted so many steps, to where a block may start. */
void policy_note_probe(Policy *policy, uint64_t steps);
/* The cycles to interpret when no probes are left, and the report of having done so. */
uint64_t policy_slice_cycles(const Policy *policy, bool any_code);
void policy_note_slice(Policy *policy, uint64_t steps, bool any_code);

/* A processor has run out of compiled code at a key and cycle, and has come to some again. */
void policy_begin_gap(Policy *policy, unsigned cpu, uint64_t key, uint64_t cycle);
void policy_end_gap(Policy *policy, unsigned cpu, uint64_t cycle);
/* It is getting more code, which may lie in the gap. */
void policy_forget_gap(Policy *policy, unsigned cpu);
/* The cycles that it may interpret without a look, in place of a slice, or 0. */
uint64_t policy_leap_cycles(const Policy *policy, unsigned cpu, uint64_t cycle);
void policy_note_leap(Policy *policy, uint64_t steps);

/* There is one more place to search for, step by step. */
void policy_expect_place(Policy *policy);
/* That search has taken a step, which `found` a place or did not. */
void policy_note_search(Policy *policy, bool found);

/* ---- Recording ---- */

static inline bool policy_wants_recording(const Policy *policy)
{
    return policy->state != POLICY_RECORDING && policy->heat >= policy->threshold;
}

/* Whether the budget allows a recording that heat has asked for. If not, more heat is needed. */
bool policy_affords_recording(Policy *policy);
/* Starts that recording. `any_compiled` says that this is not the first. */
void policy_begin_recording(Policy *policy, bool any_compiled);
/* Starts one of the full length, whatever the heat. */
void policy_record_now(Policy *policy);
/* A block of so many steps and IR instructions has been recorded; 0 means that it was declined. */
void policy_note_recorded(Policy *policy, unsigned steps, unsigned size, bool newly_lifted);
/* Says whether that block may lead on within an overlay, which is best compiled whole. */
void policy_note_in_overlay(Policy *policy, bool is_in_overlay);
/* Whether to compile what has been recorded so far. Asking starts the count again. */
bool policy_takes_interim(Policy *policy);
/* Ends the recording if its steps or the budget are used up. Returns true if it did. */
bool policy_end_recording(Policy *policy);

/* ---- In compiled code ---- */

/* How many more cycles compiled code may run before a sample is due. */
uint64_t policy_cycles_to_sample(const Policy *policy);
/* Compiled code was entered at a region, and ran for so long. `on_time` says that it left only
 * because its cycles were up. */
void policy_note_run(Policy *policy, RegionHistory *entered, uint64_t steps, uint64_t cycles,
                     bool on_time);
/* Returns the steps that a sample stands for, and starts the wait for the next. */
uint64_t policy_take_sample(Policy *policy);

/* ---- Backing off ---- */

/* Whether to interpret a slice without looking for compiled code. It may start a back-off. */
bool policy_backs_off(Policy *policy);
void policy_note_backoff(Policy *policy, uint64_t steps);

/* ---- Joining and tiering up ---- */

bool policy_wants_join(const Policy *policy, const RegionHistory *region,
                       uint64_t translated_steps);
/* Decides on a planned join, which adds sites that have run `new_steps`. If it is accepted,
 * `joined` takes over the old region's history. */
bool policy_accept_join(Policy *policy, RegionHistory *old, RegionHistory *joined,
                        uint64_t new_steps, uint64_t translated_steps);
/* Whether to join it now, whatever that adds, and to run the passes over it. */
bool policy_wants_merge(const Policy *policy, const RegionHistory *region);
void policy_note_merge(Policy *policy, const RegionHistory *old, RegionHistory *merged);
/* Whether a sample is worth the questions that follow here, which take longer than the rest of it.
 */
bool policy_wants_review(Policy *policy, RegionHistory *region);
/* Whether to rehearse a stretch of the region now, for the passes. */
bool policy_wants_rehearsal(const Policy *policy, RegionHistory *region, uint64_t translated_steps);
/* Whether to rehearse now, to learn where computed jumps go. `is_at_jump` says that the block which
 * is next ends in one. */
bool policy_wants_survey(Policy *policy, bool is_at_jump, uint64_t translated_steps);
void policy_note_rehearsal(Policy *policy, unsigned new_targets);
/* Gives RegionPlan.compares_targets. */
bool policy_compares_targets(const Policy *policy);
bool policy_wants_tier_up(const Policy *policy, const RegionHistory *region);
/* Whether a run that has done so many steps in compiled code is long enough for LLVM. */
bool policy_affords_llvm(const Policy *policy, uint64_t translated_steps);
/* A region has been compiled, or is about to be, by the direct compiler or else by LLVM. */
void policy_note_compiled(Policy *policy, const RegionHistory *region, bool by_llvm);
void policy_note_installed(Policy *policy, const RegionHistory *region);
/* Under EngineOptions.install_seed, the steps after which LLVM's next region arrives. */
uint64_t policy_install_delay(Policy *policy);

/* ---- The shape of blocks and regions ---- */

bool policy_sees_large_program(const Policy *policy);
/* Whether a block of so many steps should end where another already starts. */
bool policy_ends_block_at_site(unsigned steps);
/* Whether a block should end at a branch that is known not to be taken. That is most often a loop's
 * first test, and going on would repeat the loop's body, which a large program cannot afford. */
bool policy_avoids_repeats(const Policy *policy, bool has_overlays);
/* Whether a block may go on round a loop of `body` operations, having repeated so many. */
bool policy_unrolls(const Policy *policy, unsigned body, unsigned repeats);
/* Whether a block that has just left such a loop is to go on. */
bool policy_has_room_to_unroll(unsigned steps_left);
/* Whether a site has run often enough to be compiled, given how often that has been wasted. */
bool policy_site_is_hot(uint64_t runs, unsigned discards);
/* Whether a site that has been discarded so often may still be lifted with guesses. */
bool policy_may_guess(unsigned discards);
/* Whether a wrong guess in a region is to have its block lifted again. */
bool policy_withdraws_guess(const RegionHistory *region);
/* The most IR instructions in a region. A joined one has a second allowance, for `unsampled`
 * sites. */
unsigned policy_region_size(Purpose purpose, bool unsampled);
/* Whether a long version should be tried after the shorter ones, given how often it holds and how
 * many IR instructions its failures have wasted. */
bool policy_demotes_version(uint64_t runs, uint64_t wasted);

/* ---- Code that changes ---- */

/* A descriptor that was taken as a constant has changed. */
void policy_note_patch(Policy *policy);
/* A word has two scores: `patches`, for new values that had to be lifted, and `haste`, for changes
 * that came too soon for reviving to pay. This says whether it is to be loaded at run time. */
bool policy_word_is_volatile(unsigned patches, unsigned haste);
/* The first score after a new value. It is 0 if, and only if, that came with an overlay. */
uint8_t policy_patches_after(unsigned patches, Change change);
uint8_t policy_patches_of_descriptor(void);
/* The second, after a change that came so many steps after the word was lifted or revived. */
uint8_t policy_haste_after(unsigned haste, uint64_t steps);
/* Whether a word, last seen so many steps ago, is changed so fast that its neighbours may be. */
bool policy_is_hasty(unsigned haste, uint64_t steps);
/* Whether memory that was overlaid so many steps ago is likely to be again. */
bool policy_overlay_is_recent(uint64_t steps);
/* Whether to save the trouble of lifting where that has failed so many times in a row. */
bool policy_expects_refusal(unsigned refusals);
/* How many versions a site may have. */
unsigned policy_most_versions(bool is_patched);
/* Whether a key that has so many sites must give one up for the next. */
bool policy_shelf_is_full(unsigned sites);
/* Whether a site of so many words is unlike others enough to be known again elsewhere. */
bool policy_identifies_code(unsigned words, unsigned word_bits);
/* Whether to make movable the code that has been lifted at so many other places already. */
bool policy_wants_movable(const Policy *policy, unsigned places, unsigned slowness, bool is_eager);
void policy_note_closed(Policy *policy, RegionHistory *region, bool quick);
/* Counts a region's return, and says whether to look for others that come and go with it. */
bool policy_wants_gathering(const Policy *policy, RegionHistory *region);
/* Whether a region of so many IR instructions and sites may be made of them. */
bool policy_may_gather(size_t size, size_t sites);
void policy_note_gathered(const Policy *policy, RegionHistory *region, uint64_t steps);
/* Part of the region is needed without the rest. */
void policy_note_split(Policy *policy, const RegionHistory *region);
/* Whether a quick region is then kept for the sites that it still has. */
bool policy_keeps_split(unsigned owned, unsigned sites);
void policy_note_reopened(Policy *policy, RegionHistory *region);
/* ---- Between processors (borrow.c) ---- */
/* Whether to save the trouble of looking, when so many looks in a row have found nothing. */
bool policy_expects_no_lender(unsigned refusals);
/* Whether a region that is still the way into so many of its sites is worth a copy. */
bool policy_may_lend(unsigned owned, unsigned sites);
/* Whether one quick region has been joined or merged further than the other. */
bool policy_is_further_on(const RegionHistory *one, const RegionHistory *other);
/* Whether to look for such a region, now that a sample has added so many steps to this one. */
bool policy_looks_for_lender(const RegionHistory *region, uint64_t steps);
/* A site of so many IR instructions has been copied. */
void policy_note_borrowed(Policy *policy, unsigned size);
void policy_take_over(Policy *policy, RegionHistory *copy, const RegionHistory *lent);

/* See lift_trusts_data(). */
bool policy_trusts_data(const Policy *policy);
/* A region has been invalidated. Returns whether its other sites should be compiled again without
 * waiting for a recording; each is then reported as an orphan. */
bool policy_note_invalidated(Policy *policy, const RegionHistory *region, bool quick);
void policy_note_orphan(Policy *policy, unsigned size);
bool policy_wants_orphans_compiled(const Policy *policy);
void policy_note_orphans_compiled(Policy *policy);

/* ---- The code cache, when it holds so many bytes ---- */

/* Nothing is then recorded, joined or optimised, until policy_wants_eviction(). */
bool policy_cache_is_nearly_full(const Policy *policy, size_t bytes);
bool policy_wants_eviction(const Policy *policy, size_t bytes);
/* Cuts short any recording that has nearly filled it. */
void policy_note_cache_size(Policy *policy, size_t bytes);
/* It has overflowed, and room has been made that was not yet paid for. */
void policy_note_overflow(Policy *policy);
/* An eviction of the coldest regions may then stop. */
bool policy_has_evicted_enough(const Policy *policy, size_t bytes);
/* Whether to link the regions that wait for it, after so many steps of compiled code. */
bool policy_wants_links(const Policy *policy, uint64_t steps);
/* Room must then be made at once. */
bool policy_cache_overflows(const Policy *policy, size_t bytes);
/* `jit` has emptied the cache in the middle of a run, and goes on without a new warm-up. `before`
 * is a copy of the policy from before an eviction that was chosen, or NULL after an overflow. */
void policy_resume(Policy *policy, const Policy *before);
/* Whether a run that spent so long in compiling is worth a file in the disk cache, and can afford
 * to write so many bytes of code cache there. */
bool policy_wants_disk_cache(const Policy *policy, double compile_seconds, size_t bytes);

#endif
