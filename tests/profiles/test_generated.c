/* Generated programs take interrupts, overwrite their own code and leave calls unfinished. Their
 * profiles must add up, and be the same under every engine. $CORELIFT_PROFILE_PROGRAMS asks for
 * more of them. */
#include "devices/unit.h"
#include "frontend/machines.h"
#include "profiles/document.h"
#include "profiles/profile.h"
#include "runtime/jit/engine.h"
#include "session/report.h"
#include "session/session.h"
#include "support/random.h"
#include "tests/support/guest.h"

#include <stdlib.h>
#include <string.h>

enum {
    PROGRAMS = 40,
    STEPS = 1500
};

static uint64_t sum(const json_t *profile, const char *table, const char *key)
{
    uint64_t total = 0;
    FOR_ROWS(row, profile, table)
    total += count_in(row, key);
    return total;
}

static void assert_adds_up(const json_t *profile, uint64_t steps, uint64_t cycles)
{
    uint64_t spent = sum(profile, "blocks", "cycles");
    assert_int_equal(sum(profile, "blocks", "steps"), steps);
    assert_int_equal(sum(profile, "by_operation", "steps"), steps);
    if (json_object_get(profile, "stacks")) {
        assert_int_equal(sum(profile, "stacks", "cycles"), spent);
        assert_int_equal(sum(profile, "routines", "exclusive_cycles"), spent);
    }
    assert_int_equal(spent + count_in(profile, "idle_cycles"),
                     rows_in(profile, "by_processor") * cycles);
    FOR_ROWS(row, profile, "by_processor")
    assert_true(count_in(row, "cycles") <= cycles);
    FOR_ROWS(row, profile, "routines")
    assert_in_range(count_in(row, "inclusive_cycles"), count_in(row, "exclusive_cycles"), spent);
}

/* Odd programs are merged, and counted from part of the way through. Two in three keep stacks. */
static json_t *profile_of(Vm *vm, uint64_t seed, uint64_t steps)
{
    Program program = {.machine = vm->machine};
    Error error;
    vm_reset(vm);
    devices_reset(vm);
    vm->machine->generate(vm, &(Random){random_mix(seed)});
    vm_resynchronise(vm);
    Profiler *profiler = profiler_start(vm, &program, seed % 3 != 0, &error);
    must(profiler, &error);
    if (seed % 2) {
        vm_run(vm, (Limits){.steps = steps / 3, .cycles = 100 * steps});
        profiler_restart(profiler);
    }
    uint64_t first_step = seed % 2 ? vm->core.steps : 0;
    assert_int_not_equal(vm_run(vm, (Limits){.steps = steps, .cycles = 300 * steps}),
                         STOP_INTERNAL);
    json_t *profile = json_object();
    must(profiler_add_to(profiler, profile, seed % 2, &error), &error);
    profiler_destroy(profiler);
    assert_adds_up(profile, vm->core.steps - first_step,
                   vm_cycles(vm) - count_in(profile, "first_cycle"));
    /* One may be waiting for its code, but none is left over from the last program. */
    assert_true(rows_in(json_object_get(profile, "translator"), "regions") <=
                vm->statistics.regions + vm->statistics.invalidations + 1);
    json_object_del(profile, "translator");
    return profile;
}

/* Prints the innermost rows that differ. */
static void show_difference(json_t *expected, json_t *got)
{
    for (void *at = json_object_iter(expected); at; at = json_object_iter_next(expected, at)) {
        const char *key = json_object_iter_key(at);
        FOR_ROWS(row, expected, key)
        {
            if (!json_equal(row, row_at(got, key, row_index))) {
                print_error("in %s[%zu]\n", key, row_index);
                show_difference(row, row_at(got, key, row_index));
                return;
            }
        }
    }
    print_error("%s\nis not\n%s\n", json_dumps(got, JSON_ENCODE_ANY),
                json_dumps(expected, JSON_ENCODE_ANY));
}

static uint64_t programs_wanted(void)
{
    const char *programs = getenv("CORELIFT_PROFILE_PROGRAMS");
    return programs ? strtoull(programs, NULL, 10) : PROGRAMS;
}

/* It runs the programs whose seeds are multiples of `stride`. */
static void check_machine(const Machine *machine, uint64_t stride, uint64_t steps)
{
    Vm *vms[ENGINE_EAGER + 1];
    Error error;
    uint64_t translated = 0;
    for (EngineKind kind = ENGINE_INTERP; kind <= ENGINE_EAGER; kind++) {
        must((vms[kind] = vm_create(machine, kind, &error)) &&
                 devices_create(vms[kind], NULL, &error),
             &error);
        vm_confine(vms[kind]);
    }
    engine_options(vms[ENGINE_JIT]->engine)->warm_up = 20;
    engine_options(vms[ENGINE_JIT]->engine)->install_seed = 1;
    for (uint64_t seed = stride; seed <= stride * programs_wanted(); seed += stride) {
        json_t *expected = profile_of(vms[ENGINE_INTERP], seed, steps);
        for (EngineKind kind = ENGINE_JIT; kind <= ENGINE_EAGER; kind++) {
            json_t *got = profile_of(vms[kind], seed, steps);
            if (!json_equal(expected, got)) {
                show_difference(expected, got);
                fail_msg("program %" PRIu64 " under %s", seed, engine_name(kind));
            }
            translated += vms[kind]->statistics.translated_steps;
            json_decref(got);
        }
        json_decref(expected);
    }
    assert_true(translated > 0);
    for (EngineKind kind = ENGINE_INTERP; kind <= ENGINE_EAGER; kind++) {
        devices_destroy(vms[kind]);
        vm_destroy(vms[kind]);
    }
}

static void generated_programs_have_one_profile(void **state)
{
    check_machine(*state, 1, STEPS);
}

/* PPs take leases only in a longer run that keeps no stacks, and never under the interpreter. */
TEST(a_revoked_lease_leaves_no_counts)
{
    check_machine(machine_find("cdc-pp", &(Error){0}), 3, 40 * (uint64_t)STEPS);
}

static json_t *profile_workload(const char *path, EngineKind kind, bool calls)
{
    Session session;
    Error error;
    must(session_open(&session, &(SessionOptions){.program = path, .engine = kind}, &error),
         &error);
    if (session.vm->engine) {
        engine_options(session.vm->engine)->warm_up = 1000;
        engine_options(session.vm->engine)->install_seed = 1;
        engine_options(session.vm->engine)->optimise_at_once = true;
    }
    Profiler *profiler = profiler_start(session.vm, &session.program, calls, &error);
    must(profiler, &error);
    assert_int_equal(vm_run(session.vm, (Limits){.steps = 200001, .cycles = VM_NEVER}),
                     STOP_MAX_STEPS);
    json_t *profile = json_object();
    must(profiler_add_to(profiler, profile, false, &error), &error);
    profiler_destroy(profiler);
    session_close(&session);
    uint64_t entries = 0;
    FOR_ROWS(region, json_object_get(profile, "translator"), "regions")
    entries += strcmp(text_in(region, "tier"), "optimised") != 0 ? 0 : count_in(region, "entries");
    assert_true(entries || kind == ENGINE_INTERP);
    json_object_del(profile, "translator");
    return profile;
}

/* Optimised code counts in ways of its own, and no generated program runs for long enough. */
TEST(optimised_code_counts_returns_exactly)
{
    for (unsigned calls = 0; calls < 2; calls++) {
        json_t *expected =
            profile_workload("bench/workloads/b5500/fibonacci.asm", ENGINE_INTERP, calls);
        json_t *got = profile_workload("bench/workloads/b5500/fibonacci.asm", ENGINE_JIT, calls);
        if (!json_equal(expected, got)) {
            show_difference(expected, got);
            fail();
        }
        json_decref(expected);
        json_decref(got);
    }
}

int main(int argc, char **argv)
{
    int failures = 0;
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    for (unsigned i = 0; machine_at(i); i++) {
        const struct CMUnitTest tests[] = {{.name = machine_at(i)->name,
                                            .test_func = generated_programs_have_one_profile,
                                            .initial_state = (void *)machine_at(i)}};
        failures += cmocka_run_group_tests(tests, NULL, NULL);
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_revoked_lease_leaves_no_counts),
                                       cmocka_unit_test(optimised_code_counts_returns_exactly)};
    return failures + cmocka_run_group_tests(tests, NULL, NULL);
}
