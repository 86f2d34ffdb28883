/* Whatever the passes make of a random region must do what its blocks do one by one: under the
 * evaluator of regions, the direct compiler and LLVM. Faults planted in each show that this would
 * notice. */
#include "backend/llvm/compiler.h"
#include "backend/x86_64/direct.h"
#include "tests/backend/faults.h"
#include "tests/backend/toy.h"
#include "tests/support/guest.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    BY_EVALUATOR,
    BY_DIRECT,
    BY_LLVM
} Runner;

enum {
    TRIALS = 40
};

typedef struct {
    unsigned differences, loops, carried, settled, alternatives, pooled, deferred, gates, unrolled;
    uint64_t steps, merged_steps, repeats;
} Findings;

static void add_to_log(void *owner, size_t counter, uint64_t key, uint64_t left, uint64_t steps)
{
    Arena *arena = owner;
    arena->log[arena->counters[COUNTER_LOGGED] / sizeof(LogEntry)] =
        (LogEntry){counter, key, left << METER_STEP_BITS | steps};
    arena->counters[COUNTER_LOGGED] += sizeof(LogEntry);
}

static ToyState evaluate(const Toy *toy, const IrRegion *region, uint64_t meter, Findings *findings)
{
    IrRegionRun run = {.cycles_left = meter >> METER_STEP_BITS,
                       .counters = toy->arena->counters,
                       .log = add_to_log,
                       .owner = toy->arena};
    uint64_t exit;
    do
        exit = ir_region_evaluate(region, &toy->arena->context, 0, &run);
    while (exit == TOY_OUTSIDE);
    findings->differences += run.strayed;
    findings->steps += run.steps;
    findings->merged_steps += run.merged_steps;
    findings->repeats += run.repeats;
    return toy_save(toy, exit, run.cycles_left << METER_STEP_BITS | run.steps);
}

static ToyState call(const Toy *toy, const Code *code, uint64_t meter)
{
    Arena *arena = toy->arena;
    arena->chain[chain_slot(TOY_OUTSIDE)] =
        (ChainSlot){TOY_OUTSIDE, code->function, 0, toy->plan.identity};
    for (unsigned site = 0; site < TOY_SITES; site++) /* Quick code may look up its own sites. */
        arena->chain[chain_slot(site + 1)] =
            (ChainSlot){site + 1, code->function, site, toy->plan.identity};
    meter = (uint64_t)code->function(arena->base, (int64_t)meter, 0);
    return toy_save(toy, *arena->exit_key, meter);
}

static void survey(const IrRegion *region, Findings *findings)
{
    for (unsigned i = 0; i < region->tree_count; i++) {
        const IrTree *tree = region->trees[i];
        findings->loops += tree->loops;
        findings->carried += tree->carried_count;
        findings->gates += i >= region->plain_count && tree->node_count == 1;
        for (unsigned j = 0; j < tree->carried_count; j++)
            findings->deferred += tree->deferred[j];
        for (unsigned j = 0; j < tree->node_count; j++) {
            findings->settled += tree->nodes[j]->commit.settled_stores;
            findings->alternatives += tree->nodes[j]->failed.kind == IR_TO_NODE;
        }
    }
}

static Code *compile(Toy *toy, const RegionSource *source, Runner runner, Compiler *compiler)
{
    toy->plan.merged = source->region;
    char *text = runner == BY_LLVM ? source_write(source) : NULL;
    Code *code =
        text ? compiler_compile(compiler, text, toy->seed % 3) : direct_compile(&toy->plan);
    free(text);
    assert_non_null(code);
    return code;
}

static void try_region(uint64_t seed, IrPasses passes, Runner runner, Compiler *compiler,
                       Findings *findings)
{
    Random random = {seed};
    Toy *toy = toy_create(seed, seed % 3 == 0);
    RegionSource *source = toy_source(toy);
    source->passes = passes;
    source->pool = (IrPool){.next = TOY_FIRST_POOLED, .end = TOY_COUNTERS};
    const char *problem = source_optimise(source);
    if (problem && !fault)
        fail_msg("region %u has %s", (unsigned)seed, problem);
    survey(source->region, findings);
    Code *code = runner == BY_EVALUATOR ? NULL : compile(toy, source, runner, compiler);
    for (unsigned trial = 0; !problem && trial < TRIALS; trial++) {
        ToyState start = toy_disturb(toy, &random), expected = toy_run_blocks(toy, &start);
        toy_load(toy, &start);
        ToyState got = code ? call(toy, code, start.meter)
                            : evaluate(toy, source->region, start.meter, findings);
        ir_share_counts(&source->pool.shares, got.counters);
        findings->pooled += source->pool.shares.size != 0;
        findings->differences += memcmp(&got, &expected, sizeof got) != 0;
        if (findings->differences && !fault) {
            ir_region_print(stderr, source->region, &toy->arena->context);
            assert_int_equal(got.exit_key, expected.exit_key);
            assert_int_equal(got.meter, expected.meter);
            assert_memory_equal(&got, &expected, sizeof got);
            fail_msg("region %u reads outside memory", (unsigned)seed);
        }
    }
    compiler_release(compiler, code);
    source_destroy(source);
    toy_destroy(toy);
}

/* It stops at the first difference. */
static Findings try_regions(unsigned count, IrPasses passes, Runner runner)
{
    Findings findings = {0};
    Compiler *compiler = compiler_create();
    rounds_unrolled = 0;
    for (unsigned i = 0; i < count && !findings.differences; i++)
        try_region(i + 10000 * (uint64_t)passes, passes, runner, compiler, &findings);
    compiler_destroy(compiler);
    findings.unrolled = rounds_unrolled;
    return findings;
}

TEST(each_pass_keeps_the_meaning_of_a_region)
{
    static const IrPasses alone[] = {0,
                                     PASS_WINDOWS,
                                     PASS_MARKS,
                                     PASS_SHARE,
                                     PASS_UNROLL,
                                     PASS_CIRCUITS,
                                     PASS_HOIST,
                                     PASS_HOIST | PASS_CARRY,
                                     PASS_HOIST | PASS_CARRY | PASS_DEFER};
    for (size_t i = 0; i < COUNT(alone); i++) {
        Findings findings = try_regions(40, alone[i], BY_EVALUATOR);
        assert_true(2 * findings.merged_steps > findings.steps);
        assert_int_equal(findings.repeats != 0, (alone[i] & PASS_HOIST) != 0);
        assert_int_equal(findings.carried != 0, (alone[i] & PASS_CARRY) != 0);
        assert_int_equal(findings.deferred != 0, (alone[i] & PASS_DEFER) != 0);
        assert_int_equal(findings.gates != 0, (alone[i] & PASS_CIRCUITS) != 0);
        assert_int_equal(findings.unrolled != 0, (alone[i] & PASS_UNROLL) != 0);
    }
}

TEST(so_do_all_the_passes_together)
{
    Findings findings = try_regions(300, PASS_ALL, BY_EVALUATOR);
    assert_true(findings.repeats && findings.pooled && findings.settled && findings.alternatives);
}

TEST(the_direct_compiler_runs_merged_trees)
{
    if (!direct_is_usable())
        skip();
    Findings findings = try_regions(300, PASS_ALL & ~PASS_CARRY, BY_DIRECT);
    assert_true(findings.loops && findings.settled && findings.alternatives && findings.gates);
}

TEST(llvm_runs_merged_trees_and_chains)
{
    Findings findings = try_regions(16, PASS_ALL, BY_LLVM);
    assert_true(findings.deferred && findings.settled && findings.alternatives && findings.gates);
}

TEST(planted_faults_are_caught)
{
    for (fault = ALIAS_UNGUARDED; fault <= LLVM_CARRY_IGNORED; fault++) {
        Runner runner = fault < DIRECT_SETTLED_LOST ? BY_EVALUATOR
                        : fault < LLVM_SET_LOST     ? BY_DIRECT
                                                    : BY_LLVM;
        if (runner == BY_DIRECT && !direct_is_usable())
            continue;
        IrPasses passes = runner == BY_DIRECT ? PASS_ALL & ~PASS_CARRY : PASS_ALL;
        if (fault == STORES_IGNORED_BY_CIRCUIT) /* With no inner loops those guards pay oftener. */
            passes = PASS_CIRCUITS;
        if (!try_regions(runner == BY_LLVM ? 16 : 1500, passes, runner).differences)
            fail_msg("fault %d was not caught", fault);
    }
    fault = NO_FAULT;
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_pass_keeps_the_meaning_of_a_region),
                                       cmocka_unit_test(so_do_all_the_passes_together),
                                       cmocka_unit_test(the_direct_compiler_runs_merged_trees),
                                       cmocka_unit_test(llvm_runs_merged_trees_and_chains),
                                       cmocka_unit_test(planted_faults_are_caught)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
