/* Chooses what to compile next, and describes it to the back end. */
#include "backend/direct/direct.h"
#include "runtime/jit/jit.h"

#include <stdlib.h>
#include <string.h>

enum {
    REGION_SIZE = 6000, /* IR instructions; compile time grows faster than this */
    REGION_SITES = 256,
    FRONTIER = 4 * REGION_SITES,
    RARE = 4 /* a version is tried last if another runs so much more often */
};

/* A region grows from its first site, always by the hottest that its blocks lead to. */
typedef struct {
    Engine *engine;
    bool quick;
    Site *sites[REGION_SITES], *frontier[FRONTIER];
    unsigned count, size, reached;
} Choice;

static unsigned size_of(const Site *site)
{
    unsigned size = 0;
    for (unsigned i = 0; i < site->version_count; i++)
        size += site->versions[i].block->length;
    return size;
}

static uint64_t runs_of(const Version *version)
{
    return version->taken[0] + version->taken[1];
}

/* Code that is overwritten again and again must earn each compilation more dearly. */
static bool has_heat(const Site *site)
{
    unsigned excess = site->discards > 4 ? site->discards - 4 : 0;
    return site->version_count && site->heat >> (excess < 20 ? excess : 20);
}

/* 0 if it should be left out. */
static uint64_t weight_of(const Choice *choice, const Site *site)
{
    uint64_t runs = 0;
    if (choice->quick)
        return has_heat(site) ? site->heat : 0;
    for (unsigned i = 0; site->region && i < site->version_count; i++)
        runs += 1 + runs_of(&site->versions[i]);
    return runs;
}

bool plan_is_worthwhile(const Engine *engine)
{
    for (const Site *site = engine->warm; site; site = site->next_warm)
        if (has_heat(site))
            return true;
    return false;
}

static void reach(Choice *choice, uint64_t key)
{
    Site *site = map_get(&choice->engine->sites, key);
    if (site && !site->chosen && choice->reached < FRONTIER && weight_of(choice, site))
        choice->frontier[choice->reached++] = site;
}

static bool choose(Choice *choice, Site *site)
{
    uint64_t tag = site->key & ~KEY_MASK;
    if (choice->count == REGION_SITES ||
        (choice->count && choice->size + size_of(site) > REGION_SIZE))
        return false;
    choice->sites[choice->count++] = site;
    choice->size += size_of(site);
    site->chosen = true;
    for (unsigned i = 0; i < site->version_count; i++) {
        const IrBlock *block = site->versions[i].block;
        for (unsigned j = 0; block->exit != IR_EXIT_JUMP && j <= (block->exit == IR_EXIT_BRANCH);
             j++)
            reach(choice, block->target[j] | tag);
    }
    for (size_t i = 0; i < BUFFER_COUNT(JumpTarget, site->targets); i++)
        reach(choice, BUFFER_ITEMS(JumpTarget, site->targets)[i].key | tag);
    return true;
}

/* Whichever is the better to add next. */
static Site *better(const Choice *choice, Site *best, Site *site)
{
    if (site->chosen || (choice->count && (site->key ^ choice->sites[0]->key) & ~KEY_MASK))
        return best;
    return weight_of(choice, site) > (best ? weight_of(choice, best) : 0) ? site : best;
}

static Site *next_site(const Choice *choice, const Region *old)
{
    Site *best = NULL;
    for (unsigned i = 0; old && i < old->site_count; i++)
        if (old->sites[i]->region == old)
            best = better(choice, best, old->sites[i]);
    for (unsigned i = 0; (!old || !best) && i < choice->reached; i++)
        best = better(choice, best, choice->frontier[i]);
    if (old || best)
        return best;
    for (Site *site = choice->engine->warm; site; site = site->next_warm)
        best = better(choice, best, site);
    return best;
}

Region *plan_region(Site *const *sites, unsigned count, bool quick)
{
    Region *region = count ? calloc(1, sizeof *region + count * sizeof(void *)) : NULL;
    if (!region)
        return NULL;
    region->site_count = count;
    region->quick = quick;
    for (unsigned i = 0; i < count; i++) {
        region->sites[i] = sites[i];
        region->size += size_of(sites[i]);
        region->identity = random_mix(region->identity ^ sites[i]->key) + sites[i]->version_count;
    }
    return region;
}

static Region *grow(Engine *engine, const Region *old)
{
    Choice choice = {.engine = engine, .quick = !old};
    for (Site *site; (site = next_site(&choice, old)) && choose(&choice, site);)
        continue;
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
    return plan_region(choice.sites, choice.count, choice.quick);
}

Region *plan_hot_region(Engine *engine)
{
    return grow(engine, NULL);
}

Region *plan_better_region(Engine *engine, const Region *quick)
{
    return grow(engine, quick);
}

static SitePlan plan_site(const Site *site, bool quick)
{
    SitePlan plan = {.key = site->key & KEY_MASK,
                     .targets = BUFFER_ITEMS(JumpTarget, site->targets),
                     .target_count = (unsigned)BUFFER_COUNT(JumpTarget, site->targets)};
    /* Longest first, since a prefix would hide what it is a prefix of; but a version that seldom
     * holds goes behind those that often do. Once the site has been compiled, only what that code
     * could not run is seen, so the counts mean nothing. */
    uint64_t most = 0;
    for (unsigned i = 0; i < site->version_count; i++)
        if (runs_of(&site->versions[i]) > most)
            most = runs_of(&site->versions[i]);
    bool counts_hold = !site->region || site->compilations == 1;
    for (unsigned rare = 0; rare < 2; rare++) {
        for (unsigned i = 0; i < site->version_count; i++) {
            const Version *version = &site->versions[i];
            if ((counts_hold && runs_of(version) * RARE < most) == rare)
                plan.versions[plan.version_count++] = (VersionPlan){
                    version->block,
                    {version->taken[0], version->taken[1]},
                    version->counted ? version->counted->counter : 0,
                    version->counted && version->counted->logged,
                    version->counted && !quick ? version->counted->target_counter : 0};
        }
    }
    return plan;
}

/* The caller frees its sites, which are NULL if memory runs out. */
static RegionPlan describe(const Engine *engine, const Region *region)
{
    SitePlan *sites = calloc(region->site_count, sizeof *sites);
    for (unsigned i = 0; sites && i < region->site_count; i++)
        sites[i] = plan_site(region->sites[i], region->quick);
    return (RegionPlan){.layout = &engine->arena->layout,
                        .sites = sites,
                        .site_count = region->site_count,
                        .tag = region->sites[0]->key & ~KEY_MASK,
                        .identity = region->identity,
                        .counter = region->counter,
                        .quick = region->quick,
                        .alone = region->sites[0]->limit != 0};
}

char *plan_write(const Engine *engine, const Region *region)
{
    RegionPlan plan = describe(engine, region);
    char *text = plan.sites ? region_write(&plan) : NULL;
    free((void *)plan.sites);
    return text;
}

Code *plan_compile(const Engine *engine, const Region *region)
{
    RegionPlan plan = describe(engine, region);
    Code *code = plan.sites ? direct_compile(&plan) : NULL;
    free((void *)plan.sites);
    return code;
}
