/* Makes one region of an overlay.
 *
 * An overlay that stays only for a short while is recorded in scraps, and each scrap has to be
 * revived each time. Regions that have left memory together, twice running, are taken to be parts
 * of one overlay, however their blocks are connected. */
#include "runtime/jit/jit.h"
#include "runtime/jit/plan.h"

static bool is_companion(const Region *region, const Region *other)
{
    return other->quick && other->code && !other->closed &&
           other->footprint.departures == region->footprint.departures &&
           tag_of(other->sites[0]->key) == tag_of(region->sites[0]->key);
}

static void add_sites(const Region *region, Buffer *sites, RegionHistory *history)
{
    for (unsigned i = 0; i < region->site_count; i++)
        if (region->sites[i]->region == region)
            buffer_add(sites, &region->sites[i], sizeof(void *));
    history->size += region->history.size;
    history->steps += region->history.steps;
}

/* Opening regions is slow, and most have been gathered already. */
static bool may_have_companion(const Engine *engine, const Region *region)
{
    for (const Region *other = engine->cache.regions; other; other = other->next)
        if (other != region && other->footprint.departures == region->footprint.departures)
            return true;
    return false;
}

bool shelf_gather(Engine *engine, Region *region)
{
    Buffer list = {0};
    RegionHistory all = {0};
    if (!may_have_companion(engine, region))
        return false;
    if (!shelf_open(engine, region))
        return true;
    add_sites(region, &list, &all);
    for (const Region *other = engine->cache.regions; other; other = other->next)
        if (other != region && is_companion(region, other) &&
            policy_may_gather(all.size + other->history.size,
                              list.size / sizeof(void *) + other->owned))
            add_sites(other, &list, &all);
    Site **sites = BUFFER_ITEMS(Site *, list);
    unsigned count = (unsigned)(list.size / sizeof(void *));
    if (count > region->owned && !list.failed) {
        Region *gathered = plan_region(engine, sites, count, true);
        engine->sites.groups++;
        for (unsigned i = 0; i < count; i++)
            sites[i]->group = engine->sites.groups;
        if (gathered)
            policy_note_gathered(&engine->policy, &gathered->history, all.steps);
        uint64_t start = expense_begin(engine);
        compile_now(engine, gathered);
        expense_end(engine, start);
    }
    buffer_free(&list);
    return true;
}
