#include "runtime/jit/jit.h"
#include "runtime/jit/plan.h"
#include "support/clock.h"

#include <stdlib.h>

static bool begin_job(Engine *engine, Region *region)
{
    if (region && engine->vm->tally)
        region_stats_add(engine, region);
    archive_note_plan(engine, region);
    engine->compile.job = (Job){.source = region ? plan_source(engine, region) : NULL};
    if (!engine->compile.job.source) {
        heap_free(&engine->heap, region);
        engine_out_of_memory(engine);
        return false;
    }
    engine->compile.job.listing = region->quick ? NULL : engine->options.listing;
    engine->compile.job.quick = region->quick || engine->options.light_llvm;
    policy_note_compiled(&engine->policy, &region->history, true);
    cache_hold(engine, engine->compile.job_region = region);
    return true;
}

static void take_code(Engine *engine, Region *region, Code *code, double seconds)
{
    RegionStats *stats = region_stats_of(engine, region);
    region->code = code;
    if (stats) {
        stats->compile_seconds = seconds;
        stats->size = code->image.text_size;
    }
    if (!region->discarded && !region->quick && engine->options.note_optimised)
        engine->options.note_optimised(engine->options.context);
    if (!region->discarded) {
        archive_note_code(engine, region);
        cache_install(engine, region);
    }
}

/* The run goes on without LLVM, since translation changes nothing that the guest can see. But a
 * run that is meant to test the translator must not pass without it. */
static void give_up_llvm(Engine *engine, const char *problem)
{
    const EngineOptions *options = &engine->options;
    engine->compile.llvm_failed = true;
    if (options->install_seed || (engine->kind == ENGINE_EAGER && !options->warnings))
        vm_stop(engine->vm, STOP_INTERNAL, "%s", problem);
    else if (options->warnings)
        fprintf(options->warnings, "corelift: warning: %s; going on with %s\n", problem,
                options->only_llvm ? "the interpreter" : "unoptimised code");
}

static void end_job(Engine *engine)
{
    Region *region = engine->compile.job_region;
    engine->compile.job_pending = false;
    engine->compile.job_region = NULL;
    engine->vm->statistics.compile_seconds += engine->compile.job.seconds;
    if (engine->compile.job.source)
        count_take_pool(engine, engine->compile.job.source);
    if (region && !region->discarded && !engine->compile.job.problem)
        archive_note_passes(engine, region, engine->compile.job.source);
    source_destroy(engine->compile.job.source);
    if (engine->compile.job.problem) {
        give_up_llvm(engine, engine->compile.job.problem);
        if (region && !region->discarded)
            cache_abandon(engine, region);
    } else if (region) {
        take_code(engine, region, engine->compile.job.code, engine->compile.job.seconds);
    }
    cache_free_discarded(engine);
}

static void compile_directly(Engine *engine, Region *region)
{
    double start = clock_seconds();
    if (region && engine->vm->tally)
        region_stats_add(engine, region);
    archive_note_plan(engine, region);
    Code *code = region ? plan_compile(engine, region) : NULL;
    if (!code) {
        heap_free(&engine->heap, region);
        engine_out_of_memory(engine);
        return;
    }
    double seconds = clock_seconds() - start;
    engine->vm->statistics.compile_seconds += seconds;
    policy_note_compiled(&engine->policy, &region->history, false);
    cache_hold(engine, region);
    take_code(engine, region, code, seconds);
    cache_free_discarded(engine);
}

void compile_now(Engine *engine, Region *region)
{
    Activity interrupted = vm_set_activity(engine->vm, ACTIVITY_TRANSLATING);
    if (!engine->options.only_llvm && (!region || region->quick)) {
        compile_directly(engine, region);
    } else if (begin_job(engine, region)) {
        job_perform(&engine->compile.job, engine->compile.llvm);
        end_job(engine);
    }
    vm_set_activity(engine->vm, interrupted);
}

void compile_recorded(Engine *engine)
{
    uint64_t start = expense_begin(engine);
    policy_note_orphans_compiled(&engine->policy);
    while (!engine->options.only_llvm && plan_is_worthwhile(engine) && !engine->vm->core.stopped)
        compile_now(engine, plan_hot_region(engine));
    compile_poll(engine);
    expense_end(engine, start);
}

static void start_job(Engine *engine)
{
    engine->compile.job_pending = true;
    engine->compile.install_step = engine->vm->core.steps + policy_install_delay(&engine->policy);
    worker_start(engine->compile.worker, &engine->compile.job);
}

static bool job_is_done(Engine *engine)
{
    if (!engine->options.install_seed)
        return !worker_is_busy(engine->compile.worker);
    if (engine->vm->core.steps < engine->compile.install_step)
        return false;
    worker_wait(engine->compile.worker);
    return true;
}

/* Quick code, where LLVM must make it, goes before optimised code. */
static void start_next_job(Engine *engine)
{
    Compilers *compile = &engine->compile;
    bool needs_quick_code = engine->options.only_llvm && plan_is_worthwhile(engine);
    if (engine->vm->core.stopped || compile->llvm_failed ||
        !(needs_quick_code || compile->tier_up_candidate))
        return;
    if (!compile->worker) {
        compile->worker = worker_create(compile->llvm);
        if (!compile->worker) {
            give_up_llvm(engine, "cannot start the compile thread");
            return;
        }
        /* The first job only loads LLVM, since more of the program will have been seen by the time
         * that is done. A seeded run skips this, so that every run has the same schedule. */
        if (!engine->options.install_seed) {
            compile->job = (Job){.source = NULL};
            start_job(engine);
            return;
        }
    }
    Region *region;
    if (needs_quick_code) {
        region = plan_hot_region(engine);
    } else {
        region = plan_optimised_region(engine, compile->tier_up_candidate);
        compile->tier_up_candidate = NULL;
    }
    if (begin_job(engine, region))
        start_job(engine);
}

void compile_poll(Engine *engine)
{
    if (engine->compile.job_pending && !job_is_done(engine))
        return;
    Activity interrupted = vm_set_activity(engine->vm, ACTIVITY_TRANSLATING);
    if (engine->compile.job_pending)
        end_job(engine);
    start_next_job(engine);
    vm_set_activity(engine->vm, interrupted);
}

void compile_finish(Engine *engine)
{
    if (engine->compile.job_pending) {
        worker_wait(engine->compile.worker);
        end_job(engine);
    }
}
