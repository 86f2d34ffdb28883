/* Keeps the code cache within its bound.
 *
 * The run loop enters a region after each sample, at the place where the time was going. So the
 * step of a region's last entry tells how cold it is, and compiled code need count nothing. */
#include "runtime/jit/inspect.h"
#include "runtime/jit/jit.h"

#include <stdlib.h>

enum {
    /* A smaller cache keeps its arena, since a new one would at once clear a huge page. */
    LEAST_RELEASED_BYTES = 1 << 20
};

void cache_evict(Engine *engine)
{
    engine->vm->statistics.evictions++;
    Budget budget = engine->policy.budget;
    engine_forget(engine);
    policy_keep_budget(&engine->policy, &budget);
    if (engine->options.cache_bytes >= LEAST_RELEASED_BYTES)
        heap_release(&engine->heap);
}

static int coldest_first(const void *left, const void *right)
{
    const Region *a = *(Region *const *)left, *b = *(Region *const *)right;
    return (a->last_entered > b->last_entered) - (a->last_entered < b->last_entered);
}

/* Most of the bytes are the blocks of its sites, which go too unless another region holds them. */
static void evict_region(Engine *engine, Region *region)
{
    cache_abandon(engine, region);
    for (unsigned i = 0; i < region->site_count; i++) {
        Site *site = region->sites[i];
        unsigned discards = site->discards; /* Those count only code that has changed. */
        if (!site_holder_count(site))
            site_discard(engine, site);
        site->discards = discards;
    }
}

static void evict_coldest(Engine *engine)
{
    Buffer list = {0};
    for (Region *region = engine->cache.regions; region; region = region->next)
        if (region->code)
            buffer_add(&list, &region, sizeof(void *));
    Region **regions = BUFFER_ITEMS(Region *, list);
    size_t count = list.size / sizeof(void *);
    if (count)
        qsort(regions, count, sizeof(void *), coldest_first);
    for (size_t i = 0;
         i < count && !policy_has_evicted_enough(&engine->policy, engine->cache.bytes); i++)
        if (!regions[i]->discarded)
            evict_region(engine, regions[i]);
    buffer_free(&list);
    cache_free_discarded(engine);
}

/* Empty sites stay until everything goes, so in the end they may be what fills the cache. */
void cache_make_room(Engine *engine)
{
    evict_coldest(engine);
    if (policy_has_evicted_enough(&engine->policy, engine->cache.bytes) && engine->cache.regions)
        engine->vm->statistics.evictions++;
    else
        cache_evict(engine);
}

void engine_evict_one(Engine *engine, uint64_t choice)
{
    uint64_t count = 0;
    for (const Region *region = engine->cache.regions; region; region = region->next)
        count++;
    Region *chosen = engine->cache.regions;
    for (uint64_t i = count ? choice % count : 0; i > 0; i--)
        chosen = chosen->next;
    if (chosen && chosen->code)
        evict_region(engine, chosen);
    cache_free_discarded(engine);
}

void cache_keep_bounded(Engine *engine)
{
    if (engine->counting.counters_used > ARENA_COUNTERS / 2) {
        cache_evict(engine);
    } else if (policy_cache_overflows(&engine->policy, engine->cache.bytes)) {
        cache_make_room(engine);
        policy_note_overflow(&engine->policy);
    }
}
