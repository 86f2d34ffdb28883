/* What a profile says of the translator: its regions, and why runs left them. */
#include "runtime/jit/count.h"

void record_region(Engine *engine, Region *region)
{
    const Vm *vm = engine->vm;
    const Site *first = region->sites[0];
    RegionStats record = {.cpu = cpu_of(first->key),
                          .sites = region->site_count,
                          .retranslations = first->compilations,
                          .quick = region->quick};
    tally_decode(vm, record.cpu, first->key & KEY_MASK, &record.first);
    region->counter = engine->counters_used;
    engine->counters_used += 1 + COUNTER_OWNER;
    engine->arena->counters[region->counter + COUNTER_OWNER] =
        BUFFER_COUNT(RegionStats, engine->records);
    buffer_add(&engine->records, &record, sizeof record);
    buffer_add(&engine->record_counters, &region->counter, sizeof region->counter);
    for (unsigned i = 0; i < region->site_count && !region->quick; i++)
        count_targets(engine, region->sites[i]);
    if (engine->records.failed || engine->record_counters.failed)
        engine_out_of_memory(engine);
}

RegionStats *record_of(const Engine *engine, const Region *region)
{
    if (!region->counter || engine->records.failed)
        return NULL;
    return &BUFFER_ITEMS(RegionStats,
                         engine->records)[engine->arena->counters[region->counter + COUNTER_OWNER]];
}

/* Gives the key of the operation whose guard failed in the version that got furthest. */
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

void record_exit(Engine *engine, uint64_t exit)
{
    const uint64_t *counters = engine->arena->counters;
    uint64_t key = exit & ~(EXIT_FAILED | EXIT_LATE);
    const Instruction *instruction = NULL;
    const Site *site = exit & EXIT_LATE ? NULL : map_get(&engine->sites, key);
    const char *reason = exit & EXIT_LATE               ? "an event or a limit"
                         : exit & EXIT_FAILED           ? failed_guard(engine, site, &instruction)
                         : site && !site->version_count ? "left to the interpreter"
                                                        : "not yet compiled";
    size_t region = counters[counters[COUNTER_REGION] + COUNTER_OWNER];
    uint64_t name =
        random_mix((exit & EXIT_LATE ? 0 : key) + random_mix(region)) ^ (uintptr_t)reason;
    ExitStats *record = map_obtain(&engine->exits, name, sizeof *record);
    if (!record) {
        engine_out_of_memory(engine);
    } else if (!record->count++) {
        *record = (ExitStats){region, cpu_of(key), .reason = reason, .count = 1};
        if (instruction)
            record->instruction = *instruction;
        else if (!(exit & EXIT_LATE)) /* which happens anywhere, and so has no instruction */
            tally_decode(engine->vm, record->cpu, key & KEY_MASK, &record->instruction);
    }
}

static void read_entries(Engine *engine, bool for_good)
{
    RegionStats *records = BUFFER_ITEMS(RegionStats, engine->records);
    size_t *counters = BUFFER_ITEMS(size_t, engine->record_counters);
    for (size_t i = BUFFER_COUNT(size_t, engine->record_counters);
         i-- > 0 && counters[i] && !engine->records.failed;) {
        records[i].entries = engine->arena->counters[counters[i]];
        counters[i] *= !for_good;
    }
}

void record_collect(Engine *engine)
{
    read_entries(engine, true);
    if (!engine->vm->tally) { /* they are of a profile that has ended */
        buffer_free(&engine->records);
        buffer_free(&engine->record_counters);
        map_clear(&engine->exits);
    }
}

void region_stats_read(Engine *engine, Buffer *regions, Buffer *exits)
{
    read_entries(engine, false);
    buffer_add(regions, engine->records.data, engine->records.size);
    MAP_FOR_EACH (ExitStats, record, engine->exits)
        buffer_add(exits, record, sizeof *record);
}
