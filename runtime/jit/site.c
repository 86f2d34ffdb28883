/* Sites and their versions. Until a site is compiled its blocks are run by the IR's evaluator,
 * which is how the engine learns what the program does there. */
#include "runtime/jit/jit.h"

#include <stdlib.h>

Site *site_obtain(Engine *engine, uint64_t key, unsigned limit)
{
    size_t known = engine->sites.count;
    Site *site = map_obtain(&engine->sites, key, sizeof *site);
    engine->bytes += (engine->sites.count - known) * sizeof *site;
    while (site && site->limit != limit) {
        if (!site->cut && (site->cut = calloc(1, sizeof *site))) {
            site->cut->limit = limit;
            engine->bytes += sizeof *site;
        }
        site->key = key;
        site = site->cut;
    }
    if (site)
        site->key = key;
    else
        engine_out_of_memory(engine);
    return site;
}

static size_t bytes_of(const Version *version)
{
    return sizeof(IrBlock) + version->block->length * sizeof(IrInstruction);
}

static Version *insert(Engine *engine, Site *site, const Version *version)
{
    unsigned i = site->version_count++;
    for (; i > 0 && site->versions[i - 1].block->steps < version->block->steps; i--)
        site->versions[i] = site->versions[i - 1];
    site->versions[i] = *version;
    engine->bytes += bytes_of(version);
    return &site->versions[i];
}

/* The guard that fails, or NULL. */
static const IrInstruction *evaluate(Engine *engine, const IrBlock *block)
{
    unsigned reached = ir_evaluate(block, &engine->arena->context, engine->values);
    return reached < block->length ? &block->code[reached] : NULL;
}

Version *site_choose(Engine *engine, Site *site, bool *added)
{
    /* If some version holds for its first few operations, the new one is just those. The case that
     * differs then starts a site of its own, and versions do not multiply. */
    unsigned agreed = 0;
    *added = false;
    for (unsigned i = 0; i < site->version_count; i++) {
        const IrInstruction *guard = evaluate(engine, site->versions[i].block);
        if (!guard)
            return &site->versions[i];
        if (engine->options.note_guard)
            engine->options.note_guard(engine->options.context, guard->reason);
        if (guard->origin > agreed)
            agreed = guard->origin;
    }
    Version lifted;
    unsigned limit = agreed ? agreed : site->limit ? site->limit : BLOCK_MAX_STEPS;
    if (site->version_count == SITE_MAX_VERSIONS || !lift_version(engine, site, limit, &lifted))
        return NULL;
    *added = true;
    Version *version = insert(engine, site, &lifted);
    for (unsigned steps = 1;
         engine->options.keep_prefixes && !site->limit && steps < lifted.block->steps; steps++) {
        Site *prefix = site_obtain(engine, site->key, steps);
        if (prefix)
            site_choose(engine, prefix, &(bool){false});
    }
    /* It may fail at once, by storing into the words that it has just marked. */
    return evaluate(engine, version->block) ? NULL : version;
}

static void note_target(Site *site, uint64_t key)
{
    unsigned i = 0;
    while (i < site->target_count && site->targets[i] != key)
        i++;
    if (i == site->target_count && i < SITE_MAX_TARGETS)
        site->targets[site->target_count++] = key;
}

uint64_t site_commit(Engine *engine, Site *site, Version *version)
{
    const IrBlock *block = version->block;
    uint64_t key = ir_commit(block, &engine->arena->context, engine->values);
    version->taken[block->exit == IR_EXIT_BRANCH && key != block->target[0]]++;
    if (block->exit == IR_EXIT_JUMP)
        note_target(site, key);
    if (version->operations) {
        uint64_t *counters = &engine->arena->counters[version->counter];
        counters[0]++;
        for (unsigned i = 0; i < block->note_count; i++)
            counters[1 + i] += engine->values[block->notes[i].id];
    }
    site->heat++;
    if (!site->listed) {
        site->listed = true;
        site->next_warm = engine->warm;
        engine->warm = site;
    }
    return key;
}

static void collect(Engine *engine, const Version *version)
{
    if (!version->operations)
        return;
    uint64_t *counter = &engine->arena->counters[version->counter];
    uint64_t executions = *counter, before = 0;
    *counter = 0;
    for (unsigned i = 0; i < version->block->steps; i++) {
        const CountedOperation *operation = &version->operations[i];
        uint64_t after = executions * operation->cycles;
        if (operation->cycles == VM_NEVER) {
            after = *++counter;
            *counter = 0;
        }
        operation->tally->executions += executions;
        operation->tally->cycles += after - before;
        before = after;
    }
}

void engine_collect_counts(Engine *engine)
{
    for (size_t i = 0; i < engine->sites.capacity; i++)
        for (const Site *site = engine->sites.slots[i].value; site; site = site->cut)
            for (unsigned j = 0; j < site->version_count; j++)
                collect(engine, &site->versions[j]);
}

void site_discard(Engine *engine, Site *site)
{
    cache_discard_holders(engine, site);
    while (site->version_count) {
        Version *version = &site->versions[--site->version_count];
        collect(engine, version);
        engine->bytes -= bytes_of(version);
        free(version->block);
        free(version->operations);
    }
    site->heat = 0;
    site->target_count = 0;
}

void site_clear_all(Engine *engine)
{
    for (size_t i = 0; i < engine->sites.capacity; i++) {
        Site *first = engine->sites.slots[i].value;
        for (Site *site = first, *next; site; site = next) {
            next = site->cut;
            site_discard(engine, site);
            if (site != first)
                free(site);
        }
    }
    map_clear(&engine->sites);
    engine->warm = NULL;
    engine->counters_used = engine->bytes = 0;
}
