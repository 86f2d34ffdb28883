/* The code cache: sends regions to be compiled, installs them, and frees them. */
#include "runtime/jit/jit.h"
#include "support/clock.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    REGION_OVERHEAD = 4 << 10, /* the rest of its last page, and our records of it */
    ORC_OVERHEAD = 12 << 10,
    WORTH = 100, /* steps that a region must run for each IR instruction, to have paid its way */
    LONGEST_DELAY = 2000 /* steps, under EngineOptions.install_seed */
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

/* The slot is filled when the run loop next enters the site, so that it sees each region used. */
static void withdraw(Engine *engine, const Site *site)
{
    ChainSlot *slot = &engine->arena->chain[chain_slot(site->key)];
    if (!site->limit && slot->key == site->key)
        slot->key = UINT64_MAX;
}

/* Its code is freed later, when the compiler is not in use. */
static void discard(Engine *engine, Region *region, uint64_t address)
{
    RegionStats *record = record_of(engine, region);
    if (record) {
        record->overwritten = address != VM_NEVER;
        record->address = address;
    }
    bool has_paid = !region->quick || region->steps >= WORTH * (uint64_t)region->size;
    if (address != VM_NEVER && !has_paid)
        engine->fruit -= FRUIT + 1;
    if (engine->ripe == region)
        engine->ripe = NULL;
    trace(engine, region, "discarded a");
    for (unsigned i = 0; i < region->site_count; i++) {
        Site *site = region->sites[i];
        site->holders--;
        if (site->region != region)
            continue;
        site->region = NULL;
        withdraw(engine, site);
        if (address != VM_NEVER && has_paid) { /* most of its sites are still good */
            site_warm(engine, site);
            engine->orphaned += site_size(site);
        }
    }
    Region **link = &engine->regions;
    while (*link != region)
        link = &(*link)->next;
    *link = region->next;
    region->dead = true;
    region->next = engine->graveyard;
    engine->graveyard = region;
    engine->bytes -= region->bytes;
}

static void bury(Engine *engine)
{
    while (engine->graveyard && !engine->job_pending) {
        Region *region = engine->graveyard;
        engine->graveyard = region->next;
        compiler_release(engine->compiler, region->code);
        free(region);
    }
}

void cache_discard_holders(Engine *engine, const Site *site, uint64_t address)
{
    if (site->region)
        discard(engine, site->region, address);
    for (Region *region = engine->regions, *next; region && site->holders; region = next) {
        next = region->next;
        for (unsigned i = 0; i < region->site_count && !region->dead; i++)
            if (region->sites[i] == site)
                discard(engine, region, address);
    }
}

static void name(const Engine *engine, const Region *region)
{
    const Vm *vm = engine->vm;
    uint64_t key = region->sites[0]->key;
    Instruction first;
    char place[128] = "", text[160];
    vm->machine->decode(vm, cpu_of(key), key & KEY_MASK, &first);
    if (engine->options.name_code)
        engine->options.name_code(engine->options.names, &first, place, sizeof place);
    snprintf(text, sizeof text, "%s:%s", vm->machine->name, place);
    frames_name(region->code->frames, text, engine->options.perf_map);
}

static void install(Engine *engine, Region *region)
{
    name(engine, region);
    region->bytes = region->code->image.text_size + REGION_OVERHEAD +
                    (region->code->tracker ? ORC_OVERHEAD : 0);
    engine->bytes += region->bytes;
    engine->vm->statistics.regions++;
    engine->changes += !region->joined_at;
    trace(engine, region, "installed a");
    for (unsigned i = 0; i < region->site_count; i++) {
        Site *site = region->sites[i];
        Region *old = site->region;
        if (old && site->latest != region && !region->joined_at) /* it has gained a version */
            continue;
        region->owned++;
        site->region = region;
        site->entry = i;
        site->heat = 0;
        withdraw(engine, site);
        if (old && !--old->owned)
            discard(engine, old, VM_NEVER);
    }
    if (!region->owned)
        discard(engine, region, VM_NEVER);
}

/* From here on the region dies if any of its words changes. */
static void hold(Engine *engine, Region *region)
{
    for (unsigned i = 0; i < region->site_count; i++) {
        if (!region->joined_at) /* joining must not keep out what LLVM is compiling */
            region->sites[i]->latest = region;
        region->sites[i]->holders++;
        region->sites[i]->compilations++;
        region->sites[i]->compiled_versions = region->sites[i]->version_count;
    }
    region->next = engine->regions;
    engine->regions = region;
}

void cache_adopt(Engine *engine, Region *region)
{
    hold(engine, region);
    install(engine, region);
    engine->vm->statistics.cached_regions++;
}

static bool begin_job(Engine *engine, Region *region)
{
    if (region && engine->vm->tally)
        record_region(engine, region);
    engine->job = (Job){.text = region ? plan_write(engine, region) : NULL};
    if (!engine->job.text) {
        free(region);
        engine_out_of_memory(engine);
        return false;
    }
    engine->job.quick = region->quick;
    hold(engine, engine->compiling = region);
    return true;
}

static void take_code(Engine *engine, Region *region, Code *code, double seconds)
{
    RegionStats *record = record_of(engine, region);
    region->code = code;
    if (record) {
        record->compile_seconds = seconds;
        record->size = code->image.text_size;
    }
    if (!region->dead)
        install(engine, region);
}

static void end_job(Engine *engine)
{
    Region *region = engine->compiling;
    engine->job_pending = false;
    engine->compiling = NULL;
    engine->vm->statistics.compile_seconds += engine->job.seconds;
    free(engine->job.text);
    if (!engine->job.succeeded)
        vm_stop(engine->vm, STOP_INTERNAL, "%s", compiler_problem(engine->compiler));
    else if (region)
        take_code(engine, region, engine->job.code, engine->job.seconds);
    bury(engine);
}

static void compile_directly(Engine *engine, Region *region)
{
    double start = clock_seconds();
    if (region && engine->vm->tally)
        record_region(engine, region);
    Code *code = region ? plan_compile(engine, region) : NULL;
    if (!code) {
        free(region);
        engine_out_of_memory(engine);
        return;
    }
    double seconds = clock_seconds() - start;
    engine->vm->statistics.compile_seconds += seconds;
    hold(engine, region);
    take_code(engine, region, code, seconds);
    bury(engine);
}

void cache_compile_now(Engine *engine, Region *region)
{
    if (!engine->options.only_llvm) {
        compile_directly(engine, region);
    } else if (begin_job(engine, region)) {
        job_perform(&engine->job, engine->compiler);
        end_job(engine);
    }
}

void cache_compile_recorded(Engine *engine)
{
    engine->orphaned = 0;
    while (!engine->options.only_llvm && plan_is_worthwhile(engine) && !engine->vm->core.stopped)
        cache_compile_now(engine, plan_hot_region(engine));
    cache_tend(engine);
}

static void start_job(Engine *engine)
{
    engine->job_pending = true;
    engine->install_step = engine->vm->core.steps + random_below(&engine->random, LONGEST_DELAY);
    worker_start(engine->worker, &engine->job);
}

static bool job_is_done(Engine *engine)
{
    if (!engine->options.install_seed)
        return !worker_is_busy(engine->worker);
    if (engine->vm->core.steps < engine->install_step)
        return false;
    worker_wait(engine->worker);
    return true;
}

void cache_tend(Engine *engine)
{
    if (engine->job_pending) {
        if (!job_is_done(engine))
            return;
        end_job(engine);
    }
    bool hot = engine->options.only_llvm && plan_is_worthwhile(engine);
    if (engine->vm->core.stopped || !(hot || engine->ripe))
        return;
    if (!engine->worker && engine->options.install_seed) /* every run has the same schedule */
        engine->worker = worker_create(engine->compiler);
    if (engine->worker) {
        Region *region = hot ? plan_hot_region(engine) : plan_better_region(engine, engine->ripe);
        engine->ripe = hot ? engine->ripe : NULL;
        if (begin_job(engine, region))
            start_job(engine);
    } else if ((engine->worker = worker_create(engine->compiler))) {
        /* More of the program will have been seen by the time LLVM has loaded. */
        engine->job = (Job){.text = NULL};
        start_job(engine);
    } else {
        vm_stop(engine->vm, STOP_INTERNAL, "cannot start the compile thread");
    }
}

void cache_evict(Engine *engine)
{
    engine->vm->statistics.evictions++;
    engine_forget(engine);
}

void cache_keep_bounded(Engine *engine)
{
    if (engine->bytes > engine->options.cache_bytes || engine->counters_used > ARENA_COUNTERS / 2)
        cache_evict(engine);
}

bool cache_is_nearly_full(const Engine *engine)
{
    return engine->bytes > engine->options.cache_bytes / 8 * 7;
}

void cache_finish_job(Engine *engine)
{
    if (engine->job_pending) {
        worker_wait(engine->worker);
        end_job(engine);
    }
}

void cache_clear(Engine *engine)
{
    while (engine->regions)
        discard(engine, engine->regions, VM_NEVER);
    cache_finish_job(engine);
    bury(engine);
}

bool engine_locate(const Engine *engine, uintptr_t address, unsigned *cpu, uint64_t *key)
{
    for (const Region *region = engine->regions; region; region = region->next) {
        if (region->code &&
            address - (uintptr_t)region->code->function < region->code->image.text_size) {
            *cpu = cpu_of(region->sites[0]->key);
            *key = region->sites[0]->key & KEY_MASK;
            return true;
        }
    }
    return false;
}
