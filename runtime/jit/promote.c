/* Gives better code to the quick regions in which a program spends its time.
 *
 * Each recording makes regions of its own, so a hot loop is often in pieces, some with versions
 * that others lack, and each crossing goes through the table of keys. The direct compiler first
 * joins the pieces into one region. If that runs for long, its hottest part goes to LLVM. */
#include "runtime/interpret.h"
#include "runtime/jit/jit.h"

#include <stdlib.h>

enum {
    SAMPLE_CYCLES = 1 << 16, /* compiled code is left so often, to see where it is */
    JOINING_STEPS = 200000,  /* run by a quick region before it is joined */
    JOINING_COST = 600,      /* steps for each IR instruction: about ten times what it takes */
    LEAST_SHARE = 32,        /* joining again must bring in one of so many of the steps */
    RIPE_STEPS = 1000000,    /* run before it goes to LLVM, however small it is */
    /* LLVM's time grows as the square of a region's size, and it gains only a part of the time. So
     * it starts once this many IR instructions have been run for each unit of that square. */
    RIPE_WORK = 50,
    HASTY_STEPS = 2000
};

static bool is_worth_joining(const Engine *engine, const Region *region)
{
    if (engine->options.only_llvm || region->joined_at == engine->changes || engine->recording > 0)
        return false;
    if (engine->options.optimise_at_once)
        return region->steps >= HASTY_STEPS / 4;
    return region->steps >= JOINING_STEPS &&
           engine->vm->statistics.translated_steps >= engine->next_joining;
}

/* The steps seen in those of its sites that lie outside an older region. */
static uint64_t steps_brought_in(const Region *joined, const Region *old)
{
    uint64_t steps = 0;
    for (unsigned i = 0; i < joined->site_count; i++)
        if (joined->sites[i]->region != old)
            steps += joined->sites[i]->sampled_steps;
    return steps;
}

static void join(Engine *engine, Region *region)
{
    Region *joined = plan_joined_region(engine, region);
    if (!joined) {
        engine_out_of_memory(engine);
        return;
    }
    if (region->joined_at && steps_brought_in(joined, region) < region->steps / LEAST_SHARE) {
        region->joined_at = engine->changes;
        free(joined);
        return;
    }
    joined->steps = region->steps;
    joined->proven = true;
    joined->joined_at = engine->changes;
    engine->next_joining =
        engine->vm->statistics.translated_steps + JOINING_COST * (uint64_t)joined->size;
    cache_compile_now(engine, joined);
}

static bool is_worth_optimising(const Engine *engine, const Region *region)
{
    uint64_t size = earlier(region->size, REGION_SIZE);
    uint64_t needed = RIPE_STEPS + RIPE_WORK * size * size * region->operations / region->size;
    return region->steps >= (engine->options.optimise_at_once ? HASTY_STEPS : needed) &&
           !(engine->ripe && engine->ripe->steps >= region->steps) &&
           !(engine->compiling && !engine->compiling->quick);
}

static void optimise(Engine *engine, Region *region)
{
    engine->ripe = region;
    store_adopt(engine); /* better code may be waiting, whose words have only now all come */
    if (!engine->job_pending)
        cache_tend(engine);
}

uint64_t promote_cycles_to_sample(const Engine *engine)
{
    uint64_t period = engine->options.optimise_at_once ? HASTY_STEPS / 2 : SAMPLE_CYCLES;
    return period - earlier(engine->unsampled_cycles, period);
}

void promote_sample(Engine *engine, Region *entered, uint64_t exit)
{
    uint64_t steps = engine->unsampled_steps;
    engine->unsampled_cycles = engine->unsampled_steps = 0;
    Site *site = map_get(&engine->sites, exit & ~EXIT_LATE);
    Region *region = site && site->region ? site->region : entered;
    if (site)
        site->sampled_steps += steps;
    if (!region->quick || cache_is_nearly_full(engine))
        return;
    region->steps += steps;
    if (is_worth_joining(engine, region))
        join(engine, region);
    else if (is_worth_optimising(engine, region))
        optimise(engine, region);
}
