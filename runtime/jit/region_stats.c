#include "runtime/jit/jit.h"

void region_stats_add(Engine *engine, Region *region)
{
    const Vm *vm = engine->vm;
    const Site *first = region->sites[0];
    RegionStats stats = {.cpu = cpu_of(first->key),
                         .sites = region->site_count,
                         .retranslations = first->compilations,
                         .quick = region->quick};
    tally_decode(vm, stats.cpu, first->key & KEY_MASK, &stats.first);
    region->counter = engine->counting.counters_used;
    engine->counting.counters_used += 1 + COUNTER_OWNER;
    engine->arena->counters[region->counter + COUNTER_OWNER] =
        BUFFER_COUNT(RegionStats, engine->counting.regions);
    buffer_add(&engine->counting.regions, &stats, sizeof stats);
    buffer_add(&engine->counting.region_counters, &region->counter, sizeof region->counter);
    for (unsigned i = 0; i < region->site_count && (!region->quick || region->history.merged_at);
         i++)
        count_targets(engine, region->sites[i]);
    if (engine->counting.regions.failed || engine->counting.region_counters.failed)
        engine_out_of_memory(engine);
}

RegionStats *region_stats_of(const Engine *engine, const Region *region)
{
    if (!region->counter || engine->counting.regions.failed)
        return NULL;
    return &BUFFER_ITEMS(
        RegionStats,
        engine->counting.regions)[engine->arena->counters[region->counter + COUNTER_OWNER]];
}

/* Gives the reason and the operation of the failing guard in the version that got furthest. */
static const char *failed_guard(Engine *engine, const Site *site, const Instruction **instruction)
{
    const IrInstruction *furthest = NULL;
    for (unsigned i = 0; site && i < site->version_count; i++) {
        const IrInstruction *guard = site_evaluate(engine, &site->versions[i]);
        if (!guard)
            return "a case not yet compiled";
        if (!furthest || guard->origin > furthest->origin) {
            furthest = guard;
            *instruction = &site->versions[i].counted->operations[guard->origin].tally->instruction;
        }
    }
    return furthest ? furthest->reason : "code that was overwritten";
}

void region_stats_note_exit(Engine *engine, uint64_t exit)
{
    const uint64_t *counters = engine->arena->counters;
    uint64_t key = exit & ~(EXIT_FAILED | EXIT_LATE);
    const Instruction *instruction = NULL;
    const Site *site = exit & EXIT_LATE ? NULL : site_find(&engine->sites, key);
    const char *reason = exit & EXIT_LATE               ? "an event or a limit"
                         : exit & EXIT_FAILED           ? failed_guard(engine, site, &instruction)
                         : site && !site->version_count ? "left to the interpreter"
                                                        : "not yet compiled";
    size_t region = counters[counters[COUNTER_REGION] + COUNTER_OWNER];
    uint64_t name =
        random_mix((exit & EXIT_LATE ? 0 : key) + random_mix(region)) ^ (uintptr_t)reason;
    ExitStats *stats = map_obtain(&engine->counting.exits, name, sizeof *stats);
    if (!stats) {
        engine_out_of_memory(engine);
    } else if (!stats->count++) {
        *stats = (ExitStats){region, cpu_of(key), .reason = reason, .count = 1};
        if (instruction)
            stats->instruction = *instruction;
        else if (!(exit & EXIT_LATE)) /* Time can run out anywhere, so that has no instruction. */
            tally_decode(engine->vm, stats->cpu, key & KEY_MASK, &stats->instruction);
    }
}

static void read_entries(Engine *engine, bool for_good)
{
    RegionStats *stats = BUFFER_ITEMS(RegionStats, engine->counting.regions);
    size_t *counters = BUFFER_ITEMS(size_t, engine->counting.region_counters);
    for (size_t i = BUFFER_COUNT(size_t, engine->counting.region_counters);
         i-- > 0 && counters[i] && !engine->counting.regions.failed;) {
        stats[i].entries = engine->arena->counters[counters[i]];
        if (for_good)
            counters[i] = 0;
    }
}

void region_stats_collect(Engine *engine)
{
    read_entries(engine, true);
    if (!engine->vm->tally) /* They belong to a profile that has ended. */
        region_stats_free(&engine->counting);
}

void region_stats_free(Counting *counting)
{
    buffer_free(&counting->regions);
    buffer_free(&counting->region_counters);
    map_clear(&counting->exits);
}

void region_stats_read(Engine *engine, Buffer *regions, Buffer *exits)
{
    read_entries(engine, false);
    buffer_add(regions, engine->counting.regions.data, engine->counting.regions.size);
    MAP_FOR_EACH (ExitStats, stats, engine->counting.exits)
        buffer_add(exits, stats, sizeof *stats);
}
