/* The translating engines' own duties, mostly with the B5500 as their guest. */
#include "frontend/b5000/b5000.h"
#include "frontend/cdc_pp/cdc_pp.h"
#include "runtime/jit/jit.h"
#include "tests/support/guest.h"

#ifdef CORELIFT_JEMALLOC
#include <jemalloc/jemalloc.h>
#endif

static const char counting[] = "VAR n\nagain: OPDC n\nLITC 1\nADD\nSND n\nPUSH 50000\nEQL\n"
                               "UNLESS again\nHALT\n";

TEST(overwritten_code_is_translated_again)
{
    /* Adds 1 a thousand times, then changes that literal to 5 and adds it as often. */
    Guest *guest = guest_assemble(
        &b5500_machine, "VAR sum, n, code = 5 << 45 | add, other = 5 << 45 | patch\n"
                        "add: LITC 1\nOPDC sum\nADD\nNOP\nSTD sum\n"
                        "OPDC n\nLITC 1\nADD\nSND n\nLITC 1000\nRDV\nLITC 0\nEQL\nUNLESS add\n"
                        "OPDC other\nDESC code\nSTD\n"
                        "OPDC n\nPUSH 2000\nEQL\nUNLESS add\nHALT\n"
                        "ALIGN\npatch: LITC 5\nOPDC sum\nADD\nNOP\n");
    guest_run_to_halt(guest, 100000);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "sum")), 6000);
    assert_true(guest_vm(guest, ENGINE_JIT)->statistics.invalidations > 0);
    guest_free(guest);
}

/* Loop n makes 2 + n % 3 passes, and each pass adds 1 to cell 2. */
TEST(a_large_programs_short_loops_are_unrolled)
{
    enum {
        LOOPS = 600,
        ROUNDS = 300
    };
    Guest *guest = guest_assemblef(&cdc_pp_machine,
                                   "  LDC %d\n  STD 3\nTOP BSS 0\nN SET 0\n  DUP %d,6\n"
                                   "  LDN 2+N-N/3*3\n  STD 1\n  AOD 2\n  SOD 1\n  NJN *-2\n"
                                   "N SET N+1\n  SOD 3\n  ZJN *\n  LJM TOP\n  END\n",
                                   ROUNDS, LOOPS);
    guest_run_to_halt(guest, 10000000);
    assert_int_equal(guest_word(guest, 2), ROUNDS * LOOPS * 3 % 4096);
    const Vm *vm = guest_vm(guest, ENGINE_JIT);
    assert_true(vm->statistics.translated_steps > vm->core.steps / 2);
    /* Without unrolling, each loop has two blocks. */
    assert_in_range(vm->statistics.lifted_blocks, 1, LOOPS);
    guest_free(guest);
}

TEST(a_full_cache_is_emptied)
{
    Guest *guest = guest_load(&b5500_machine, "bench/workloads/b5500/sieve.asm", "ROUNDS=1");
    Vm *vm = guest_vm(guest, ENGINE_EAGER);
    engine_options(vm->engine)->cache_bytes = 40000;
    guest_run_to_halt(guest, 1000000);
    assert_true(vm->statistics.evictions > 0);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "answer")), 172);
    guest_free(guest);
}

TEST(code_that_outgrows_the_cache_is_not_translated_over_and_over)
{
    Guest *guest = guest_load(&b5500_machine, "bench/workloads/b5500/flat.asm", "ROUNDS=150");
    Vm *vm = guest_vm(guest, ENGINE_JIT);
    if (engine_options(vm->engine)->only_llvm) { /* The options below need the direct compiler. */
        guest_free(guest);
        skip();
    }
    engine_options(vm->engine)->cache_bytes = 400000;
    guest_run_to_halt(guest, 20000000);
    assert_in_range(vm->statistics.evictions, 1, guest_steps(guest) / 3000000);
    assert_true(vm->statistics.translated_steps > 0);
    guest_free(guest);
}

TEST(the_compile_thread_takes_over)
{
    Guest *guest =
        guest_assemble(&b5500_machine, "VAR n\nagain: OPDC n\nLITC 1\nADD\nSTD n\nGOTO again\n");
    Vm *vm = guest_vm(guest, ENGINE_JIT);
    engine_options(vm->engine)->install_seed = 0;
    engine_options(vm->engine)->only_llvm = true;
    /* One job loads LLVM and the next compiles the loop. Waiting for each makes the outcome
     * independent of the host's speed, and the engine must still collect the job by itself. */
    for (unsigned round = 0; round < 3; round++) {
        assert_int_equal(guest_run(guest, 70000), STOP_MAX_STEPS);
        assert_non_null(vm->engine->compile.worker);
        worker_wait(vm->engine->compile.worker);
    }
    assert_true(vm->statistics.regions > 0);
    assert_true(vm->statistics.translated_steps > 60000);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "n")), guest_steps(guest) / 7);
    guest_free(guest);
}

#ifdef CORELIFT_JEMALLOC
static bool read_arena_pages(unsigned arena, size_t *pages)
{
    char name[64];
    uint64_t epoch = 1; /* Writing it brings the statistics up to date. */
    size_t size = sizeof *pages;
    snprintf(name, sizeof name, "stats.arenas.%u.pactive", arena);
    assert_int_equal(mallctl("epoch", NULL, NULL, &epoch, sizeof epoch), 0);
    return mallctl(name, pages, &size, NULL, 0) == 0;
}

TEST(eviction_gives_back_the_arena_that_held_the_blocks)
{
    Guest *guest = guest_assemble(&b5500_machine, counting);
    Engine *engine = guest_vm(guest, ENGINE_JIT)->engine;
    guest_run(guest, 9 * 1000);
    assert_false(engine->heap.has_arena); /* A small program gets none until it has been evicted. */
    cache_evict(engine);
    guest_run(guest, 9 * 1000);
    assert_non_null(engine->cache.regions);
    const Site *site = engine->cache.regions->sites[0];
    const void *held[] = {engine->cache.regions, site, site->versions, site->versions[0].block};
    unsigned arena = engine->heap.arena, owner;
    size_t pages = 0, size = sizeof owner;
    for (size_t i = 0; i < sizeof held / sizeof(void *); i++) {
        assert_int_equal(mallctl("arenas.lookup", &owner, &size, &held[i], sizeof(void *)), 0);
        assert_int_equal(owner, arena);
    }
    assert_true(read_arena_pages(arena, &pages) && pages > 0);
    cache_evict(engine);
    assert_false(read_arena_pages(arena, &pages));
    guest_run_to_halt(guest, 1000000);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "n")), 50000);
    guest_free(guest);
}
#endif

/* A pass is LITC (1 cycle) and BBW (5), and touches no memory. */
TEST(idle_passes_are_skipped_and_counted)
{
    Guest *guest = guest_assemble(&b5500_machine, "SETTING timer, 0\nagain: GOTO again\n");
    assert_int_equal(guest_run(guest, 2000000000000), STOP_MAX_STEPS);
    assert_int_equal(guest_steps(guest), 2000000000000);
    assert_int_equal(guest_cycles(guest), 6000000000000);
    assert_int_equal(guest_run_to(guest, VM_UNLIMITED), STOP_HALT);
    guest_free(guest);
}

TEST(a_limit_falls_on_any_step)
{
    Guest *guest = guest_assemble(&b5500_machine, counting);
    guest_run(guest, 9 * 1000);
    for (uint64_t i = 1; i <= 20; i++) {
        guest_run(guest, i);
        assert_int_equal(guest_word(guest, guest_symbol(guest, "n")), (guest_steps(guest) + 4) / 9);
    }
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(overwritten_code_is_translated_again),
        cmocka_unit_test(a_large_programs_short_loops_are_unrolled),
        cmocka_unit_test(a_full_cache_is_emptied),
        cmocka_unit_test(code_that_outgrows_the_cache_is_not_translated_over_and_over),
        cmocka_unit_test(the_compile_thread_takes_over),
#ifdef CORELIFT_JEMALLOC
        cmocka_unit_test(eviction_gives_back_the_arena_that_held_the_blocks),
#endif
        cmocka_unit_test(idle_passes_are_skipped_and_counted),
        cmocka_unit_test(a_limit_falls_on_any_step)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
