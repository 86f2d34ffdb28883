#include "runtime/jit/plan.h"
#include "backend/x86_64/direct.h"
#include "runtime/jit/jit.h"

#include <stdlib.h>
#include <string.h>

enum {
    REGION_SITES = 256,
    FRONTIER = 4 * REGION_SITES
};

/* A site that might be added next. */
typedef struct {
    Site *site;
    uint64_t weight;
} Best;

/* A region grows from its first site, always by the hottest that its blocks lead to. */
typedef struct {
    Engine *engine;
    Purpose purpose;
    Site *sites[REGION_SITES];
    /* The sites that it may start again from, and those that its blocks lead to. */
    Best roots[FRONTIER], frontier[FRONTIER];
    unsigned root_count;
    unsigned count, size, unsampled_size, reached;
} Choice;

static uint64_t runs_of(const Version *version)
{
    return version->taken[0] + version->taken[1];
}

static bool is_hot(const Site *site)
{
    return site->version_count && policy_site_is_hot(site->recent_runs, site->discards);
}

/* The heaviest site is added first. One of weight 0 is left out. */
static uint64_t weight_of(const Choice *choice, const Site *site)
{
    uint64_t runs = 0;
    if (choice->purpose == FROM_RECORDING)
        return is_hot(site) ? site->recent_runs : 0;
    if (!site->region || (choice->purpose == TO_JOIN && !site->region->quick))
        return 0;
    for (unsigned i = 0; i < site->version_count; i++)
        runs += 1 + runs_of(&site->versions[i]);
    return runs + site->sampled_steps / site->versions[0].block->steps;
}

bool plan_is_worthwhile(const Engine *engine)
{
    for (const Site *site = engine->sites.warm; site; site = site->next_warm)
        if (is_hot(site))
            return true;
    return false;
}

/* A region's sites must all have one tag. */
static bool may_share(const Choice *choice, const Site *site)
{
    const Site *first = choice->sites[0];
    return tag_of(site->key) == tag_of(first->key) && shelf_may_share(choice->engine, first, site);
}

/* Blocks that only a computed jump joins, or nothing, may be in different overlays, and their
 * region would soon be split. So where there are overlays, it has just the earliest root and what
 * that is sure to lead to. LLVM would take too long over so many regions. */
static bool keeps_to_one_overlay(const Choice *choice)
{
    return choice->purpose == FROM_RECORDING && choice->engine->sites.has_overlays &&
           !choice->engine->options.only_llvm;
}

static void reach(Choice *choice, uint64_t key)
{
    Site *site = site_find(&choice->engine->sites, key);
    uint64_t weight =
        site && !site->chosen && choice->reached < FRONTIER ? weight_of(choice, site) : 0;
    if (weight && may_share(choice, site))
        choice->frontier[choice->reached++] = (Best){site, weight};
}

static bool choose(Choice *choice, Site *site)
{
    uint64_t tag = tag_of(site->key);
    bool unsampled = choice->purpose == TO_JOIN && !site->sampled_steps;
    unsigned *size = unsampled ? &choice->unsampled_size : &choice->size;
    unsigned most = policy_region_size(choice->purpose, unsampled);
    if (choice->count == REGION_SITES || (choice->count && *size + site_size(site) > most))
        return false;
    choice->sites[choice->count++] = site;
    *size += site_size(site);
    site->chosen = true;
    for (unsigned i = 0; i < site->version_count; i++) {
        const IrBlock *block = site->versions[i].block;
        for (unsigned j = 0; block->exit != IR_EXIT_JUMP && j <= (block->exit == IR_EXIT_BRANCH);
             j++)
            reach(choice, block->target[j] | tag);
    }
    size_t targets = keeps_to_one_overlay(choice) ? 0 : BUFFER_COUNT(JumpTarget, site->targets);
    for (size_t i = 0; i < targets; i++)
        reach(choice, BUFFER_ITEMS(JumpTarget, site->targets)[i].key | tag);
    return true;
}

/* Drops the sites that have been chosen from a list, and returns the first of the heaviest, or
 * `best` if none outweighs that. */
static Best heaviest(Best *list, unsigned *count, Best best)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < *count; i++) {
        if (list[i].site->chosen)
            continue;
        if (list[i].weight > best.weight)
            best = list[i];
        list[kept++] = list[i];
    }
    *count = kept;
    return best;
}

static void add_root(Choice *choice, Site *site)
{
    uint64_t weight = weight_of(choice, site);
    if (weight && choice->root_count < FRONTIER)
        choice->roots[choice->root_count++] = (Best){site, weight};
}

/* The roots are the old region's sites, or else the warm ones. Of those the earliest comes first,
 * since it leads to the rest. */
static void list_roots(Choice *choice, const Region *old)
{
    Best *roots = choice->roots;
    for (unsigned i = 0; old && i < old->site_count; i++)
        if (old->sites[i]->region == old)
            add_root(choice, old->sites[i]);
    if (old)
        return;
    for (Site *site = choice->engine->sites.warm; site; site = site->next_warm)
        add_root(choice, site);
    for (unsigned i = 0, j = choice->root_count; i + 1 < j--; i++) {
        Best later = roots[i];
        roots[i] = roots[j];
        roots[j] = later;
    }
}

static void keep_roots_that_may_share(Choice *choice)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < choice->root_count; i++)
        if (may_share(choice, choice->roots[i].site))
            choice->roots[kept++] = choice->roots[i];
    choice->root_count = kept;
}

static Site *next_site(Choice *choice)
{
    Best best = {0};
    if (choice->count == 1)
        keep_roots_that_may_share(choice);
    if (choice->purpose != FROM_RECORDING)
        best = heaviest(choice->roots, &choice->root_count, best);
    if (!best.site || choice->purpose != TO_OPTIMISE)
        best = heaviest(choice->frontier, &choice->reached, best);
    if (keeps_to_one_overlay(choice))
        return choice->count || !choice->root_count ? best.site : choice->roots[0].site;
    return best.site ? best.site : heaviest(choice->roots, &choice->root_count, best).site;
}

Region *plan_region(Engine *engine, Site *const *sites, unsigned count, bool quick)
{
    Region *region =
        count ? heap_allocate(&engine->heap, sizeof *region + count * sizeof(void *)) : NULL;
    if (!region)
        return NULL;
    *region = (Region){.site_count = count, .quick = quick};
    for (unsigned i = 0; i < count; i++) {
        region->sites[i] = sites[i];
        region->history.size += site_size(sites[i]);
        for (unsigned j = 0; j < sites[i]->version_count; j++)
            region->history.operations += sites[i]->versions[j].block->steps;
        region->identity = random_mix(region->identity ^ sites[i]->key) + sites[i]->version_count;
    }
    return region;
}

static Region *grow(Engine *engine, const Region *old, Purpose purpose)
{
    Choice choice; /* Its lists are long, and are left as they are. */
    choice.engine = engine;
    choice.purpose = purpose;
    choice.count = choice.size = choice.unsampled_size = choice.reached = choice.root_count = 0;
    list_roots(&choice, old);
    for (Site *site; (site = next_site(&choice)) && choose(&choice, site);)
        continue;
    for (unsigned i = 0; i < choice.count; i++) {
        choice.sites[i]->chosen = false;
        choice.sites[i]->recent_runs = 0;
    }
    for (Site **link = &engine->sites.warm; *link;) {
        (*link)->is_warm = (*link)->recent_runs != 0;
        if ((*link)->is_warm)
            link = &(*link)->next_warm;
        else
            *link = (*link)->next_warm;
    }
    return plan_region(engine, choice.sites, choice.count, purpose != TO_OPTIMISE);
}

Region *plan_hot_region(Engine *engine)
{
    return grow(engine, NULL, FROM_RECORDING);
}

Region *plan_optimised_region(Engine *engine, const Region *quick)
{
    return grow(engine, quick, TO_OPTIMISE);
}

Region *plan_joined_region(Engine *engine, const Region *quick)
{
    return grow(engine, quick, TO_JOIN);
}

static uint64_t counted_runs_of(const Engine *engine, const Site *site, unsigned number)
{
    const Version *version = &site->versions[number];
    return runs_of(version) +
           engine->arena->runs[run_counter(site->key & KEY_MASK, version->block)];
}

/* A site's only version is not counted, so the longest gets whatever the samples leave over. */
static uint64_t all_runs_of(const Engine *engine, const Site *site, unsigned number)
{
    uint64_t runs = counted_runs_of(engine, site, number), others = 0;
    if (number)
        return runs;
    for (unsigned i = 1; i < site->version_count; i++)
        others += counted_runs_of(engine, site, i);
    uint64_t sampled = site->sampled_steps / site->versions[0].block->steps;
    return sampled > runs + others ? sampled - others : runs;
}

/* Versions are tried longest first, since a prefix would hide what it is a prefix of. But each time
 * that one fails its work is wasted, so it goes last if that outweighs what it saves. */
static bool is_tried_last(const Engine *engine, const Site *site, unsigned number)
{
    const IrBlock *block = site->versions[number].block;
    uint64_t runs = all_runs_of(engine, site, number), waste = 0;
    for (unsigned i = number + 1; i < site->version_count; i++) {
        const IrBlock *other = site->versions[i].block;
        uint64_t other_runs = all_runs_of(engine, site, i);
        if (other->steps < block->steps)
            waste += other_runs * other->length;
        else if (other_runs > runs)
            return true;
    }
    return policy_demotes_version(runs, waste);
}

static void plan_site(const Engine *engine, const Site *site, bool counts_targets, SitePlan *plan)
{
    plan->key = site->key & KEY_MASK;
    plan->targets = BUFFER_ITEMS(JumpTarget, site->targets);
    plan->target_count = (unsigned)BUFFER_COUNT(JumpTarget, site->targets);
    plan->version_count = 0;
    /* A site's first quick code counted nothing if it had one version, so when it gains another
     * they all keep their order until they have been counted. */
    bool counted = site->version_count > 1 &&
                   (!site->region || site->compiled_versions == site->version_count);
    for (unsigned last = 0; last < 2; last++) {
        for (unsigned i = 0; i < site->version_count; i++) {
            const Version *version = &site->versions[i];
            if ((counted && is_tried_last(engine, site, i)) == last)
                plan->versions[plan->version_count++] = (VersionPlan){
                    version->block,
                    {version->taken[0], version->taken[1]},
                    version->counted ? version->counted->counter : 0,
                    version->counted && version->counted->logged,
                    version->counted && counts_targets ? version->counted->target_counter : 0};
        }
    }
}

/* The caller frees its sites, which are NULL if memory runs out. */
static RegionPlan describe(const Engine *engine, const Region *region)
{
    SitePlan *sites = malloc(region->site_count * sizeof *sites);
    for (unsigned i = 0; sites && i < region->site_count; i++)
        plan_site(engine, region->sites[i], !region->quick || region->history.merged_at, &sites[i]);
    return (RegionPlan){.layout = &engine->seats.of[cpu_of(region->sites[0]->key)].layout,
                        .sites = sites,
                        .site_count = region->site_count,
                        .tag = tag_of(region->sites[0]->key),
                        .identity = region->identity,
                        .counter = region->counter,
                        .quick = region->quick,
                        .compares_targets = policy_compares_targets(&engine->policy),
                        .alone = region->sites[0]->limit != 0};
}

RegionSource *plan_source(Engine *engine, const Region *region)
{
    RegionPlan plan = describe(engine, region);
    RegionSource *source = plan.sites ? source_create(&plan, &engine->arena->context) : NULL;
    if (source && !plan.quick && !plan.alone) {
        rehearsal_describe(&engine->rehearsals, &plan, plan.tag, source);
        count_lend_pool(engine, source);
    }
    free((void *)plan.sites);
    return source;
}

/* Runs the passes for the direct compiler. Without memory for them the region is only slower. */
static RegionSource *merge(Engine *engine, const RegionPlan *plan, uint64_t tag)
{
    RegionSource *source = source_create(plan, &engine->arena->context);
    if (!source)
        return NULL;
    source->passes &= ~(unsigned)PASS_CARRY;
    rehearsal_describe(&engine->rehearsals, plan, tag, source);
    count_lend_pool(engine, source);
    const char *fault = source_optimise(source);
    count_take_pool(engine, source);
    if (fault) {
        vm_stop(engine->vm, STOP_INTERNAL, "a merged region has %s", fault);
        source_destroy(source);
        return NULL;
    }
    if (engine->options.listing)
        ir_region_print(engine->options.listing, source->region, &source->context);
    return source;
}

Code *plan_compile(Engine *engine, const Region *region)
{
    RegionPlan plan = describe(engine, region);
    uint64_t tag = plan.tag;
    links_equip(engine, &plan); /* This takes the tag out of code that may be borrowed. */
    RegionSource *source =
        plan.sites && region->history.merged_at ? merge(engine, &plan, tag) : NULL;
    if (source)
        archive_note_passes(engine, region, source);
    plan.merged = source ? source->region : NULL;
    Code *code = plan.sites ? direct_compile(&plan) : NULL;
    source_destroy(source);
    free((void *)plan.sites);
    return code;
}
