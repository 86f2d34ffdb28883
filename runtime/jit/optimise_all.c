/* Takes all that has been translated to the second tier, however little it has run. */
#include "runtime/jit/inspect.h"
#include "runtime/jit/jit.h"
#include "runtime/jit/plan.h"

static bool has_quick_code(const Site *site)
{
    return site->region && site->region->quick && !site->region->closed;
}

bool engine_has_quick_code(const Engine *engine)
{
    for (const Region *region = engine->cache.regions; region; region = region->next)
        if (region->quick)
            return true;
    return false;
}

/* A site that counts as chosen is left out of the next region, so none is compiled twice. */
static void set_aside_optimised(Engine *engine, bool set_aside)
{
    MAP_FOR_EACH (Site, site, engine->sites.by_key)
        site->chosen = set_aside && site->region && !site->region->quick;
}

static void optimise(Engine *engine, Site *site)
{
    seats_turn_to(engine, cpu_of(site->key));
    Site *present = site_find(&engine->sites, key_of(engine, cpu_of(site->key)));
    if (present)
        rehearse(engine, present);
    set_aside_optimised(engine, true);
    Region *region = site->limit ? plan_region(engine, &site, 1, false)
                                 : plan_optimised_region(engine, site->region);
    set_aside_optimised(engine, false);
    compile_now(engine, region);
}

unsigned engine_optimise_all(Engine *engine, unsigned most_regions)
{
    unsigned regions = 0;
    seats_turn_to(engine, 0); /* If that forgets the sites, it must be before they are walked. */
    compile_finish(engine);
    MAP_FOR_EACH (Site, first, engine->sites.by_key) {
        for (Site *site = first; site; site = site->next_cut) {
            while (has_quick_code(site) && regions < most_regions && !engine->compile.llvm_failed) {
                optimise(engine, site);
                regions++;
            }
        }
    }
    return regions;
}
