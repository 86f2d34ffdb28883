#include "backend/code/jitdump.h"
#include "runtime/jit/jit.h"

#include <inttypes.h>

/* The bytes that a region holds beside its code. */
enum {
    REGION_OVERHEAD = 3 << 9, /* The structures that describe it. */
    PAGE_OVERHEAD = 2 << 10,  /* The rest of its last page, if it is not in the code space. */
    ORC_OVERHEAD = 12 << 10   /* What LLVM's linker keeps, if that loaded the code. */
};

static void trace(const Engine *engine, const Region *region, const char *what)
{
    if (!engine->options.trace)
        return;
    fprintf(engine->options.trace,
            "step %" PRIu64 ": %s %sregion of %u sites, %zu bytes, at key %" PRIx64 "\n",
            engine->vm->core.steps, what, region->quick ? "quick " : "", region->site_count,
            region->code ? region->code->image.text_size : 0, region->sites[0]->key);
}

static void release(Site *site, const Region *region)
{
    size_t count = site_holder_count(site);
    for (size_t i = 0; i < count; i++) {
        if (site_holder(site, i) == region) {
            BUFFER_ITEMS(Region *, site->holders)[i] = site_holder(site, count - 1);
            buffer_cut(&site->holders, (count - 1) * sizeof(void *));
            return;
        }
    }
}

/* Its code is freed later, when the compiler is not in use. */
static void discard(Engine *engine, Region *region, uint64_t address)
{
    RegionStats *stats = region_stats_of(engine, region);
    if (stats) {
        stats->overwritten = address != VM_NEVER;
        stats->address = address;
    }
    bool keeps_sites_warm =
        address != VM_NEVER &&
        policy_note_invalidated(&engine->policy, &region->history, region->quick);
    if (engine->compile.tier_up_candidate == region)
        engine->compile.tier_up_candidate = NULL;
    trace(engine, region, "discarded a");
    footprint_free(engine, &region->footprint);
    links_forget_region(engine, region);
    for (unsigned i = 0; i < region->site_count; i++) {
        Site *site = region->sites[i];
        release(site, region);
        if (site->region != region)
            continue;
        site->region = NULL;
        links_forget_site(engine, site);
        if (keeps_sites_warm) { /* Most of its sites are still good. */
            site_warm(engine, site);
            policy_note_orphan(&engine->policy, site_size(site));
        }
    }
    Region **link = &engine->cache.regions;
    while (*link != region)
        link = &(*link)->next;
    *link = region->next;
    region->discarded = true;
    region->next = engine->cache.discarded;
    engine->cache.discarded = region;
    engine->cache.bytes -= region->bytes;
}

void cache_abandon(Engine *engine, Region *region)
{
    discard(engine, region, VM_NEVER);
}

void cache_free_discarded(Engine *engine)
{
    while (engine->cache.discarded && !engine->compile.job_pending) {
        Region *region = engine->cache.discarded;
        engine->cache.discarded = region->next;
        if (engine->options.perf_map)
            buffer_add(&engine->cache.retired, &region->code, sizeof(void *));
        else
            compiler_release(engine->compile.llvm, region->code);
        heap_free(&engine->heap, region);
    }
}

void cache_free_retired(Engine *engine)
{
    for (size_t i = 0; i < engine->cache.retired.size / sizeof(void *); i++)
        compiler_release(engine->compile.llvm, BUFFER_ITEMS(Code *, engine->cache.retired)[i]);
    buffer_free(&engine->cache.retired);
    code_space_release(&engine->cache.links.space);
}

void cache_discard_holders(Engine *engine, const Site *site, uint64_t address)
{
    while (site_holder_count(site))
        discard(engine, site_holder(site, 0), address);
}

/* Names the region's code for debuggers and profilers of the host. */
static void name_region(const Engine *engine, const Region *region)
{
    const Vm *vm = engine->vm;
    uint64_t key = movable_real_key(engine, region->sites[0]->key);
    Instruction first;
    char place[128] = "", text[160];
    vm->machine->decode(vm, cpu_of(key), key & KEY_MASK, &first);
    if (engine->options.name_code)
        engine->options.name_code(engine->options.names, &first, place, sizeof place);
    snprintf(text, sizeof text, "%s:%s", vm->machine->name, place);
    frames_name(region->code->frames, text, engine->options.perf_map);
    if (engine->options.jitdump)
        jitdump_add(engine->options.jitdump, &region->code->image, text);
}

void cache_install(Engine *engine, Region *region)
{
    name_region(engine, region);
    region->bytes = region->code->image.text_size + REGION_OVERHEAD +
                    (region->code->space ? 0 : PAGE_OVERHEAD) +
                    (region->code->tracker ? ORC_OVERHEAD : 0);
    engine->cache.bytes += region->bytes;
    engine->cache.tags |= 1u << cpu_of(region->sites[0]->key);
    engine->vm->statistics.regions++;
    region->last_entered = engine->vm->core.steps;
    policy_note_installed(&engine->policy, &region->history);
    trace(engine, region, "installed a");
    region->closed = shelf_holds_sleeper(region);
    for (unsigned i = 0; i < region->site_count; i++) {
        Site *site = region->sites[i];
        Region *old = site->region;
        /* A site that has gained a version since this region was planned keeps its newer code. */
        if (old && site->latest != region && !region->history.joined_at)
            continue;
        if (region->closed ? !site->is_suspended : site->is_shelved)
            continue;
        region->owned++;
        site->region = region;
        site->entry = i;
        site->recent_runs = 0;
        if (old)
            links_forget_site(engine, site);
        if (old && !--old->owned)
            discard(engine, old, VM_NEVER);
    }
    if (!region->owned)
        discard(engine, region, VM_NEVER);
}

void cache_hold(Engine *engine, Region *region)
{
    for (unsigned i = 0; i < region->site_count; i++) {
        if (!region->history.joined_at) /* A join must not keep out LLVM's code. */
            region->sites[i]->latest = region;
        buffer_add(&region->sites[i]->holders, &region, sizeof(void *));
        if (region->sites[i]->holders.failed)
            engine_out_of_memory(engine);
        region->sites[i]->compilations++;
        region->sites[i]->compiled_versions = region->sites[i]->version_count;
    }
    region->next = engine->cache.regions;
    engine->cache.regions = region;
}

void cache_clear(Engine *engine)
{
    while (engine->cache.regions)
        discard(engine, engine->cache.regions, VM_NEVER);
    compile_finish(engine);
    cache_free_discarded(engine);
    links_clear(engine);
    engine->cache.tags = 0;
}
