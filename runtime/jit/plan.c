/* Chooses what to compile next, and describes it to the back end. */
#include "runtime/jit/jit.h"

#include <stdlib.h>
#include <string.h>

enum {
    HOT = 24,           /* executions seen, for a site to call for a region */
    WARM = 2,           /* and for one to be taken along */
    REGION_SIZE = 5000, /* IR instructions; compile time grows faster than this */
    REGION_SITES = 256,
    FREE_RECOMPILATIONS = 3, /* of a site, only to keep it beside its neighbours */
    RARE = 4                 /* a version is tried last if another runs so much more often */
};

typedef struct {
    Site *sites[REGION_SITES];
    unsigned count, size;
} Choice;

static unsigned size_of(const Site *site)
{
    unsigned size = 0;
    for (unsigned i = 0; i < site->version_count; i++)
        size += site->versions[i].block->length;
    return size;
}

/* Code that is overwritten again and again must earn each compilation more dearly. */
static bool has_heat(const Site *site, uint64_t needed)
{
    unsigned excess = site->compilations > 4 ? site->compilations - 4 : 0;
    return site->version_count && site->heat >> (excess < 20 ? excess : 20) >= needed;
}

bool plan_is_worthwhile(const Engine *engine)
{
    for (const Site *site = engine->warm; site; site = site->next_warm)
        if (has_heat(site, HOT))
            return true;
    return false;
}

static bool choose(Choice *choice, Site *site)
{
    if (site->chosen)
        return true;
    if (choice->count == REGION_SITES ||
        (choice->count && choice->size + size_of(site) > REGION_SIZE))
        return false;
    choice->sites[choice->count++] = site;
    choice->size += size_of(site);
    site->chosen = true;
    return true;
}

/* An old region jumps straight to its own copy of a site, so where one has gained a version it is
 * best replaced whole. */
static void choose_neighbours(Choice *choice, const Region *old)
{
    unsigned size = 0;
    for (unsigned i = 0; i < old->site_count; i++) {
        if (old->sites[i]->compilations > FREE_RECOMPILATIONS)
            return;
        size += old->sites[i]->chosen ? 0 : size_of(old->sites[i]);
    }
    for (unsigned i = 0; i < old->site_count && choice->size + size <= 2 * REGION_SIZE; i++) {
        Site *site = old->sites[i];
        if (site->region == old && !site->chosen && choice->count < REGION_SITES) {
            site->chosen = true;
            choice->sites[choice->count++] = site;
        }
    }
    choice->size += size;
}

static Site *hottest(const Engine *engine, const Choice *choice)
{
    Site *best = NULL;
    for (Site *site = engine->warm; site; site = site->next_warm)
        if (!site->chosen && has_heat(site, choice->count ? WARM : HOT) &&
            (!choice->count || !((site->key ^ choice->sites[0]->key) & ~KEY_MASK)) &&
            (!best || site->heat > best->heat))
            best = site;
    return best;
}

static int by_key(const void *left, const void *right)
{
    uint64_t a = (*(Site *const *)left)->key, b = (*(Site *const *)right)->key;
    return (a > b) - (a < b);
}

static Region *make_region(Site *const *sites, unsigned count)
{
    Region *region = calloc(1, sizeof *region + count * sizeof(void *));
    if (region) {
        region->site_count = count;
        memcpy(region->sites, sites, count * sizeof(void *));
    }
    return region;
}

Region *plan_single(Site *site)
{
    return make_region(&site, 1);
}

Region *plan_hot_region(Engine *engine)
{
    Choice choice = {.count = 0};
    for (Site *site; (site = hottest(engine, &choice)) && choose(&choice, site);)
        continue;
    for (unsigned i = 0, fresh = choice.count; i < fresh; i++)
        if (choice.sites[i]->region)
            choose_neighbours(&choice, choice.sites[i]->region);
    for (unsigned i = 0; i < choice.count; i++) {
        choice.sites[i]->chosen = false;
        choice.sites[i]->heat = 0;
    }
    for (Site **link = &engine->warm; *link;) {
        (*link)->listed = (*link)->heat != 0;
        if ((*link)->listed)
            link = &(*link)->next_warm;
        else
            *link = (*link)->next_warm;
    }
    qsort(choice.sites, choice.count, sizeof(void *), by_key);
    return choice.count ? make_region(choice.sites, choice.count) : NULL;
}

static uint64_t runs_of(const Version *version)
{
    return version->taken[0] + version->taken[1];
}

static SitePlan plan_site(const Site *site)
{
    SitePlan plan = {.key = site->key & KEY_MASK, .target_count = site->target_count};
    memcpy(plan.targets, site->targets, sizeof plan.targets);
    /* Longest first, since a prefix would hide what it is a prefix of; but a version that seldom
     * holds goes behind those that often do. */
    uint64_t most = 0;
    for (unsigned i = 0; i < site->version_count; i++)
        if (runs_of(&site->versions[i]) > most)
            most = runs_of(&site->versions[i]);
    for (unsigned rare = 0; rare < 2; rare++) {
        for (unsigned i = 0; i < site->version_count; i++) {
            const Version *version = &site->versions[i];
            if ((!site->region && runs_of(version) * RARE < most) == rare)
                plan.versions[plan.version_count++] = (VersionPlan){
                    version->block, {version->taken[0], version->taken[1]}, version->counter};
        }
    }
    return plan;
}

char *plan_write(const Engine *engine, const Region *region)
{
    SitePlan *sites = calloc(region->site_count, sizeof *sites);
    if (!sites)
        return NULL;
    for (unsigned i = 0; i < region->site_count; i++)
        sites[i] = plan_site(region->sites[i]);
    char *text = region_write(&(RegionPlan){.layout = &engine->arena->layout,
                                            .sites = sites,
                                            .site_count = region->site_count,
                                            .tag = region->sites[0]->key & ~KEY_MASK,
                                            .counted = engine->vm->tally != NULL,
                                            .alone = region->sites[0]->limit != 0});
    free(sites);
    return text;
}
