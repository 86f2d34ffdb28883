/* The policy of the `jit` engine, driven with numbers and no guest. The figures are worked by hand
 * from the rules that policy/ gives, for a warm-up of 1,000 steps and recordings of 600. */
#include "runtime/jit/policy.h"
#include "tests/support/guest.h"

static void start(Policy *policy, EngineOptions *options)
{
    *options = (EngineOptions){0};
    policy_init(policy, options);
    options->warm_up = 1000;
    options->recording = 600;
    options->cache_bytes = 8000;
    options->step_nanoseconds = 10;
    assert_int_equal(policy->state, POLICY_COLD);
    assert_true(policy_start(policy, false));
    assert_int_equal(policy->state, POLICY_MONITORING);
}

/* Interprets until a recording is wanted, and returns the steps that took. */
static uint64_t steps_to_recording(Policy *policy)
{
    uint64_t steps = 0;
    for (; !policy_wants_recording(policy) && steps < 10000000; steps++)
        policy_note_slice(policy, 1, false);
    return steps;
}

/* Makes a whole recording of blocks that are already lifted, and returns its steps. */
static uint64_t record(Policy *policy, bool any_compiled)
{
    uint64_t steps = 0;
    policy_begin_recording(policy, any_compiled);
    do {
        assert_int_equal(policy->state, POLICY_RECORDING);
        policy_note_recorded(policy, 1, 1, false);
    } while (++steps < 1000 && !policy_end_recording(policy));
    assert_int_equal(policy->state, POLICY_MONITORING);
    return steps;
}

/* Enters compiled code to no purpose until the policy backs off, and returns the length of that. */
static uint64_t lose_and_back_off(Policy *policy)
{
    RegionHistory region = {0};
    uint64_t steps = 0;
    for (unsigned i = 0; i < 10000 && !policy_backs_off(policy); i++)
        policy_note_run(policy, &region, 0, 0, true);
    for (; policy->state == POLICY_BACKING_OFF && steps < 10000000; steps += 1000) {
        policy->heat = 0; /* No recording is to cut it short. */
        policy_note_backoff(policy, 1000);
    }
    return steps;
}

TEST(useless_recordings_grow_rarer_and_shorter)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    assert_int_equal(steps_to_recording(&policy), 3001);
    assert_int_equal(record(&policy, false), 600);
    assert_int_equal(steps_to_recording(&policy), 6003);
    assert_int_equal(record(&policy, true), 200);
    assert_int_equal(steps_to_recording(&policy), 12007);
    for (unsigned i = 0; i < 20; i++)
        record(&policy, true);
    assert_int_equal(steps_to_recording(&policy), 4000000);
}

TEST(a_region_that_is_used_pays_for_three_recordings)
{
    Policy policy;
    EngineOptions options;
    RegionHistory region = {0};
    start(&policy, &options);
    policy_note_run(&policy, &region, 50, 100, true);
    policy_note_run(&policy, &region, 50, 100, true);
    assert_int_equal(record(&policy, true), 600);
    assert_int_equal(steps_to_recording(&policy), 3001 / 4 + 500);
    assert_int_equal(record(&policy, true), 600);
    assert_int_equal(record(&policy, true), 600);
    assert_int_equal(record(&policy, true), 200);
}

TEST(backoffs_lengthen_until_compiled_code_pays)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    static const uint64_t lengths[] = {40000, 120000, 280000, 600000, 800000, 800000};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        assert_int_equal(lose_and_back_off(&policy), lengths[i]);
    policy_note_run(&policy, &(RegionHistory){0}, 30000, 30000, true);
    assert_int_equal(lose_and_back_off(&policy), 40000);
    assert_int_equal(policy.state, POLICY_MONITORING);
}

TEST(a_recording_or_a_profile_puts_off_a_backoff)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    policy_record_now(&policy);
    assert_int_equal(lose_and_back_off(&policy), 0);
    record(&policy, false);
    policy_start(&policy, true);
    assert_false(policy_backs_off(&policy));
    policy_start(&policy, false);
    assert_true(policy_backs_off(&policy));
    policy_forget(&policy);
    assert_int_equal(policy.state, POLICY_COLD);
}

TEST(a_region_is_joined_again_only_for_something_new)
{
    Policy policy;
    EngineOptions options;
    RegionHistory region = {.size = 100, .steps = 799999}, joined = {.size = 300}, again = joined;
    start(&policy, &options);
    policy_note_installed(&policy, &region);
    assert_false(policy_wants_join(&policy, &region, 0));
    region.steps++;
    assert_true(policy_wants_join(&policy, &region, 0));
    assert_true(policy_accept_join(&policy, &region, &joined, 0, 0));
    policy_note_installed(&policy, &joined);
    assert_false(policy_wants_join(&policy, &joined, 180000));
    policy_note_installed(&policy, &(RegionHistory){0});
    assert_false(policy_wants_join(&policy, &joined, 179999));
    assert_true(policy_wants_join(&policy, &joined, 180000));
    assert_false(policy_accept_join(&policy, &joined, &again, 800000 / 32 - 1, 180000));
    assert_false(policy_wants_join(&policy, &joined, 180000));
}

TEST(the_wait_to_tier_up_grows_as_the_square_of_the_size)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    assert_false(policy_wants_tier_up(&policy, &(RegionHistory){100, 10, .steps = 24049999}));
    assert_true(policy_wants_tier_up(&policy, &(RegionHistory){100, 10, .steps = 24050000}));
    assert_false(policy_wants_tier_up(&policy, &(RegionHistory){1000, 100, .steps = 64999999}));
    assert_true(policy_wants_tier_up(&policy, &(RegionHistory){1000, 100, .steps = 65000000}));
}

TEST(a_region_is_rehearsed_on_the_way_to_each_merge)
{
    Policy policy;
    EngineOptions options;
    RegionHistory region = {.size = 100, .operations = 10};
    start(&policy, &options);
    for (unsigned merges = 0; merges < 3; merges++) {
        unsigned rehearsals = 0;
        for (; !policy_wants_merge(&policy, &region); region.steps += 10000)
            rehearsals += policy_wants_rehearsal(&policy, &region, region.steps);
        assert_in_range(rehearsals, 12, merges == 1 ? 30 : 15); /* It also tiers up then. */
        assert_true(region.steps > 10 * region.merged_at);
        policy_note_merge(&policy, &region, &region);
    }
}

/* Rehearses at each sample for as long as the policy wants to, finding 40 new targets each time
 * until there are no more. Returns how often it did. */
static unsigned survey(Policy *policy, unsigned targets)
{
    unsigned rehearsals = 0;
    assert_false(policy_wants_survey(policy, true, 199999));
    assert_false(policy_wants_survey(policy, false, 200000));
    for (; policy_wants_survey(policy, !rehearsals, 200000 + rehearsals); rehearsals++) {
        unsigned found = targets < 40 ? targets : 40;
        targets -= found;
        policy_note_rehearsal(policy, found);
    }
    return rehearsals;
}

TEST(only_many_targets_have_a_region_joined_again_to_compare_them)
{
    static const struct {
        unsigned targets, least_rehearsals, most_rehearsals;
    } cases[] = {{10, 1, 1}, {400, 11, 25}, {4000, 101, 115}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        Policy policy;
        EngineOptions options;
        RegionHistory region = {.size = 100, .steps = 1000000}, joined = {.size = 100};
        start(&policy, &options);
        policy_note_installed(&policy, &region);
        region.joined_at = policy.generation;
        assert_in_range(survey(&policy, cases[i].targets), cases[i].least_rehearsals,
                        cases[i].most_rehearsals);
        bool are_many = cases[i].targets >= 512;
        assert_int_equal(policy_compares_targets(&policy), are_many);
        assert_int_equal(policy_wants_join(&policy, &region, 1000000), are_many);
        assert_int_equal(policy_accept_join(&policy, &region, &joined, 0, 1000000), are_many);
    }
}

/* Its first merge is due after 1,500,000 steps, and its second after 91,500,000. */
TEST(no_rehearsal_comes_long_before_its_merge)
{
    Policy policy;
    EngineOptions options;
    RegionHistory region = {.size = 100, .operations = 10, .steps = 1500000};
    start(&policy, &options);
    policy_note_start_up(&policy, 0.002);
    assert_true(policy_wants_merge(&policy, &region));
    policy_note_merge(&policy, &region, &region);
    while (!policy_wants_rehearsal(&policy, &region, region.steps))
        region.steps += 25000;
    assert_int_equal(region.steps, 91500000 / 4 * 3 - 10000000);
}

TEST(an_old_region_is_reviewed_more_seldom)
{
    Policy policy;
    EngineOptions options;
    RegionHistory region = {.steps = 2550000};
    start(&policy, &options);
    assert_true(policy_wants_review(&policy, &region));
    region.steps += 9000;
    assert_false(policy_wants_review(&policy, &region));
    region.steps += 1000;
    assert_true(policy_wants_review(&policy, &region));
}

/* A tenth of 2 ms is 200 microseconds, of which the first region is to have 100. */
TEST(the_first_recording_leaves_enough_to_compile_it)
{
    Policy policy;
    EngineOptions options = {0};
    policy_init(&policy, &options);
    policy_note_start_up(&policy, 0.002);
    policy_start(&policy, false);
    policy_begin_recording(&policy, false);
    policy_note_expense(&policy, 99000);
    assert_false(policy_end_recording(&policy));
    policy_note_expense(&policy, 2000);
    assert_true(policy_end_recording(&policy));
}

/* A tenth of 10 ms pays for writing 500,000 bytes. */
TEST(a_run_that_has_saved_nothing_yet_writes_no_large_disk_cache)
{
    Policy policy;
    EngineOptions options = {0};
    policy_init(&policy, &options);
    policy_note_start_up(&policy, 0.01001);
    assert_true(policy_wants_disk_cache(&policy, 1, 500000));
    assert_false(policy_wants_disk_cache(&policy, 1, 510000));
    assert_false(policy_wants_disk_cache(&policy, 0.004, 1000));
}

TEST(code_that_keeps_changing_is_trusted_less)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    policy_note_patch(&policy);
    assert_true(policy_trusts_data(&policy));
    policy_note_patch(&policy);
    assert_false(policy_trusts_data(&policy));
    assert_true(policy_site_is_hot(1, 4));
    assert_false(policy_site_is_hot(7, 7));
    assert_true(policy_site_is_hot(8, 7));
    assert_false(policy_note_invalidated(&policy, &(RegionHistory){10, .steps = 999}, true));
    assert_true(policy_note_invalidated(&policy, &(RegionHistory){10, .steps = 1000}, true));
}

TEST(a_full_cache_is_kept_until_refilling_it_would_pay)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    assert_false(policy_cache_is_nearly_full(&policy, 7000));
    assert_true(policy_cache_is_nearly_full(&policy, 7500));
    assert_false(policy_cache_overflows(&policy, 8000));
    assert_true(policy_cache_overflows(&policy, 8001));
    policy_note_slice(&policy, 74999, true);
    assert_false(policy_wants_eviction(&policy, 7500));
    policy_note_slice(&policy, 1, true);
    assert_true(policy_wants_eviction(&policy, 7500));
    policy_forget(&policy);
    policy_resume(&policy, NULL);
    assert_int_equal(steps_to_recording(&policy), 1);
}

TEST(forgetting_leaves_nothing_of_the_last_program)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    uint64_t period = policy_cycles_to_sample(&policy);
    policy_note_run(&policy, &(RegionHistory){0}, 500, 900, false);
    assert_int_equal(policy_cycles_to_sample(&policy), period - 900);
    policy_forget(&policy);
    assert_true(policy_start(&policy, false));
    assert_int_equal(policy_cycles_to_sample(&policy), period);
    assert_int_equal(policy_take_sample(&policy), 0);
    assert_int_equal(steps_to_recording(&policy), 3001);
}

/* Each block costs 10 * 500 + 50 * 100 nanoseconds to lift, and half as much again to compile. */
TEST(code_that_never_repeats_costs_a_tenth_of_the_run)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    options.recording = 1000000;
    uint64_t spent = 0, steps = 0;
    for (; steps < 10000000; steps += 1000) {
        policy_note_slice(&policy, 1000, true);
        policy.heat = policy.threshold; /* Heat is not to be the limit. */
        if (!policy_affords_recording(&policy))
            continue;
        policy_begin_recording(&policy, true);
        do {
            policy_note_recorded(&policy, 10, 50, true);
            policy_note_compiled(&policy, &(RegionHistory){.size = 50}, false);
            spent += 15000;
        } while (!policy_end_recording(&policy));
    }
    /* Each recorded block also spares the interpreter its 100 nanoseconds. */
    uint64_t lost = spent - spent / 150;
    assert_in_range(lost, steps - 800000, steps + 400000 + 15000);
}

TEST(what_compiled_code_saves_may_be_spent)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    policy_note_compiled(&policy, &(RegionHistory){.size = 2500}, false);
    assert_false(policy_affords_recording(&policy));
    policy_note_run(&policy, &(RegionHistory){0}, 28000, 28000, true);
    assert_true(policy_affords_recording(&policy));
}

/* The budget opens with a tenth of the start-up's 10 ms. */
TEST(the_clock_overrules_estimates_unless_the_host_was_held_up)
{
    Policy policy;
    EngineOptions options = {0};
    policy_init(&policy, &options);
    options.step_nanoseconds = 10;
    policy_note_start_up(&policy, 0.010);
    policy_start(&policy, false);
    assert_int_equal(policy.budget.nanoseconds, 1000000);
    policy_note_compiled(&policy, &(RegionHistory){.size = 100}, false);
    policy_note_expense(&policy, 25000);
    assert_int_equal(policy.budget.nanoseconds, 975000);
    policy_note_compiled(&policy, &(RegionHistory){.size = 100}, false);
    policy_note_expense(&policy, 5000000000);
    assert_int_equal(policy.budget.nanoseconds, 975000 - 4 * 10000 - 300000);
    policy_note_pace(&policy, 1000, 24000);
    policy_note_slice(&policy, 1000, false);
    assert_int_equal(policy.budget.nanoseconds, 635000 + 24000 / 10);
}

/* By the estimates each lap of 5,000 steps saves most of its 50 microseconds. */
TEST(compiled_code_that_the_clock_shows_to_lose_is_backed_off_from)
{
    for (uint64_t lap = 45000; lap <= 65000; lap += 20000) {
        Policy policy;
        EngineOptions options;
        start(&policy, &options);
        policy_note_start_up(&policy, 0);
        for (unsigned i = 0; i < 3; i++) {
            assert_false(policy_backs_off(&policy));
            policy_begin_lap(&policy);
            policy_note_run(&policy, &(RegionHistory){0}, 5000, 5000, true);
            policy_end_lap(&policy, 5000, lap);
        }
        assert_int_equal(policy_backs_off(&policy), lap > 50000);
    }
}

/* The interpreter would have taken 50 microseconds over the lap. It took 20 to translate, and 10 or
 * 40 to run. */
TEST(a_lap_that_translates_is_held_to_the_clock_too)
{
    int64_t budgets[2];
    for (unsigned i = 0; i < COUNT(budgets); i++) {
        Policy policy;
        EngineOptions options;
        start(&policy, &options);
        policy_note_start_up(&policy, 0);
        policy_begin_lap(&policy);
        policy_note_run(&policy, &(RegionHistory){0}, 5000, 5000, true);
        policy_note_expense(&policy, 20000);
        policy_end_lap(&policy, 5000, 30000 + 30000 * i);
        budgets[i] = policy.budget.nanoseconds;
    }
    assert_int_equal(budgets[0] - budgets[1], 30000);
}

/* Loading LLVM and compiling 100 instructions take 31.5 ms, as do 25.2 million quick steps. */
TEST(on_one_core_llvm_waits_until_quick_code_has_taken_as_long)
{
    Policy policy;
    EngineOptions options;
    RegionHistory region = {100, 10, .steps = 25200000};
    start(&policy, &options);
    options.one_core = true;
    assert_false(policy_wants_tier_up(&policy, &region));
    policy_note_run(&policy, &(RegionHistory){0}, region.steps, region.steps, true);
    assert_true(policy_wants_tier_up(&policy, &region));
    region.steps--;
    assert_false(policy_wants_tier_up(&policy, &region));
}

TEST(llvm_is_not_loaded_for_a_brief_run)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    assert_true(policy_affords_llvm(&policy, 0));
    policy_note_start_up(&policy, 0);
    assert_false(policy_affords_llvm(&policy, 199999999));
    assert_true(policy_affords_llvm(&policy, 200000000));
}

TEST(a_recording_compiles_what_has_become_familiar_and_ends_in_that_code)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    policy_begin_recording(&policy, false);
    policy_note_recorded(&policy, 399, 1, false);
    assert_false(policy_takes_interim(&policy));
    policy_note_recorded(&policy, 1, 1, false);
    assert_true(policy_takes_interim(&policy));
    assert_false(policy_takes_interim(&policy));
    for (unsigned left = 200; left; left--) {
        assert_false(policy_end_recording(&policy));
        policy_note_run(&policy, &(RegionHistory){0}, 128, 128, true);
        policy_take_sample(&policy);
    }
    assert_true(policy_end_recording(&policy));
}

TEST(a_long_gap_is_leapt_when_it_comes_again)
{
    Policy policy;
    EngineOptions options;
    start(&policy, &options);
    policy_begin_gap(&policy, 1, 77, 1000);
    assert_int_equal(policy_leap_cycles(&policy, 1, 1010), 0);
    policy_end_gap(&policy, 1, 2600);
    policy_begin_gap(&policy, 1, 77, 5000);
    assert_int_equal(policy_leap_cycles(&policy, 1, 5010), 1600 - 100 - 10);
    assert_int_equal(policy_leap_cycles(&policy, 1, 6500), 0);
    assert_int_equal(policy_leap_cycles(&policy, 0, 5010), 0);
    policy_end_gap(&policy, 1, 6600);
    policy_begin_gap(&policy, 1, 78, 9000);
    assert_int_equal(policy_leap_cycles(&policy, 1, 9010), 0);
}

TEST(a_recording_runs_on_to_the_end_of_an_overlay_but_not_for_ever)
{
    for (unsigned leaves = 0; leaves < 2; leaves++) {
        Policy policy;
        EngineOptions options;
        start(&policy, &options);
        policy_begin_recording(&policy, false);
        unsigned blocks = 0;
        do {
            policy_note_in_overlay(&policy, !leaves || blocks < 700);
            policy_note_recorded(&policy, 1, 1, false);
            assert_int_equal(policy_takes_interim(&policy), leaves && blocks == 700);
        } while (++blocks < 5000 && !policy_end_recording(&policy));
        assert_int_equal(blocks, leaves ? 701 : 600 + 1000);
    }
}

TEST(words_that_came_by_a_transfer_are_not_soon_taken_for_patches)
{
    for (unsigned loaded = 0; loaded < 2; loaded++) {
        unsigned patches = 0, changes = 0;
        for (; !policy_word_is_volatile(patches, 0); changes++)
            patches = policy_patches_after(patches, (Change){9, 2, .was_loaded = loaded});
        assert_int_equal(changes, loaded ? 12 : 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(useless_recordings_grow_rarer_and_shorter),
        cmocka_unit_test(a_region_that_is_used_pays_for_three_recordings),
        cmocka_unit_test(backoffs_lengthen_until_compiled_code_pays),
        cmocka_unit_test(a_recording_or_a_profile_puts_off_a_backoff),
        cmocka_unit_test(a_region_is_joined_again_only_for_something_new),
        cmocka_unit_test(a_region_is_rehearsed_on_the_way_to_each_merge),
        cmocka_unit_test(no_rehearsal_comes_long_before_its_merge),
        cmocka_unit_test(a_lap_that_translates_is_held_to_the_clock_too),
        cmocka_unit_test(an_old_region_is_reviewed_more_seldom),
        cmocka_unit_test(the_first_recording_leaves_enough_to_compile_it),
        cmocka_unit_test(the_wait_to_tier_up_grows_as_the_square_of_the_size),
        cmocka_unit_test(only_many_targets_have_a_region_joined_again_to_compare_them),
        cmocka_unit_test(a_run_that_has_saved_nothing_yet_writes_no_large_disk_cache),
        cmocka_unit_test(code_that_keeps_changing_is_trusted_less),
        cmocka_unit_test(a_full_cache_is_kept_until_refilling_it_would_pay),
        cmocka_unit_test(code_that_never_repeats_costs_a_tenth_of_the_run),
        cmocka_unit_test(what_compiled_code_saves_may_be_spent),
        cmocka_unit_test(the_clock_overrules_estimates_unless_the_host_was_held_up),
        cmocka_unit_test(compiled_code_that_the_clock_shows_to_lose_is_backed_off_from),
        cmocka_unit_test(on_one_core_llvm_waits_until_quick_code_has_taken_as_long),
        cmocka_unit_test(llvm_is_not_loaded_for_a_brief_run),
        cmocka_unit_test(a_recording_compiles_what_has_become_familiar_and_ends_in_that_code),
        cmocka_unit_test(a_long_gap_is_leapt_when_it_comes_again),
        cmocka_unit_test(a_recording_runs_on_to_the_end_of_an_overlay_but_not_for_ever),
        cmocka_unit_test(words_that_came_by_a_transfer_are_not_soon_taken_for_patches),
        cmocka_unit_test(forgetting_leaves_nothing_of_the_last_program)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
