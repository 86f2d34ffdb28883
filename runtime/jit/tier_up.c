/* Gives better code to the quick regions in which a program spends its time.
 *
 * Each recording makes regions of its own, so a hot loop is often in pieces, some with versions
 * that others lack, and each crossing goes through the chain table. The direct compiler first joins
 * the pieces into one region, and later compiles that again with its blocks merged by the passes of
 * ir/region/. If it runs for long, its hottest part goes to LLVM. */
#include "runtime/jit/jit.h"
#include "runtime/jit/plan.h"

/* The steps sampled in those of a planned region's sites that lie outside the old one. */
static uint64_t steps_added(const Region *joined, const Region *old)
{
    uint64_t steps = 0;
    for (unsigned i = 0; i < joined->site_count; i++)
        if (joined->sites[i]->region != old)
            steps += joined->sites[i]->sampled_steps;
    return steps;
}

static void join(Engine *engine, Region *region)
{
    if (!shelf_open(engine, region))
        return;
    Region *joined = plan_joined_region(engine, region);
    if (!joined)
        engine_out_of_memory(engine);
    else if (policy_accept_join(&engine->policy, &region->history, &joined->history,
                                steps_added(joined, region),
                                engine->vm->statistics.translated_steps))
        compile_now(engine, joined);
    else
        heap_free(&engine->heap, joined);
}

static void merge(Engine *engine, Region *region)
{
    if (!shelf_open(engine, region))
        return;
    Region *merged = plan_joined_region(engine, region);
    if (merged)
        policy_note_merge(&engine->policy, &region->history, &merged->history);
    region->history.merged_at = region->history.steps; /* It may keep some of its sites. */
    compile_now(engine, merged);
}

/* LLVM optimises one region at a time, and only the hottest candidate waits for it. */
static bool may_be_candidate(const Compilers *compile, const Region *region)
{
    const Region *rival = compile->tier_up_candidate;
    if (compile->llvm_failed || (compile->job_region && !compile->job_region->quick))
        return false;
    return !rival || rival->history.steps < region->history.steps;
}

static void optimise(Engine *engine, Region *region)
{
    if (!shelf_open(engine, region))
        return;
    engine->compile.tier_up_candidate = region;
    /* The disk may hold optimised code whose words have only now all arrived in memory. */
    disk_cache_adopt(engine);
    if (!engine->compile.job_pending)
        compile_poll(engine);
}

static void pay_for(void (*work)(Engine *engine, Region *region), Engine *engine, Region *region)
{
    uint64_t start = expense_begin(engine);
    work(engine, region);
    expense_end(engine, start);
}

static void rehearse_if_wanted(Engine *engine, Site *site, Region *region)
{
    Policy *policy = &engine->policy;
    uint64_t translated = engine->vm->statistics.translated_steps;
    bool is_wanted = policy_wants_rehearsal(policy, &region->history, translated) ||
                     policy_wants_survey(policy, site->targets.size != 0, translated);
    if (!is_wanted || !shelf_open(engine, region))
        return;
    uint64_t start = expense_begin(engine);
    policy_note_rehearsal(policy, rehearse(engine, site));
    expense_end(engine, start);
}

void tier_up_sample(Engine *engine, Region *entered, uint64_t exit)
{
    Policy *policy = &engine->policy;
    uint64_t steps = policy_take_sample(policy);
    Site *site = site_arrive(engine, exit & ~EXIT_LATE);
    Region *region = site && site->region ? site->region : entered;
    if (site)
        site->sampled_steps += steps;
    if (!region->quick || policy_cache_is_nearly_full(policy, engine->cache.bytes))
        return;
    region->history.steps += steps;
    bool is_reviewed = policy_wants_review(policy, &region->history);
    bool seeks_lender = policy_looks_for_lender(&region->history, steps) ||
                        (is_reviewed && policy_wants_merge(policy, &region->history));
    if ((site && site->region && seeks_lender && borrow_better(engine, site)) || !is_reviewed)
        return;
    if (site)
        rehearse_if_wanted(engine, site, region);
    if (policy_wants_merge(policy, &region->history))
        pay_for(merge, engine, region);
    else if (policy_wants_join(policy, &region->history, engine->vm->statistics.translated_steps))
        pay_for(join, engine, region);
    else if (policy_wants_tier_up(policy, &region->history) &&
             policy_affords_llvm(policy, engine->vm->statistics.translated_steps) &&
             may_be_candidate(&engine->compile, region))
        optimise(engine, region);
}
