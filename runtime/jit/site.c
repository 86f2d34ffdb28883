/* Sites and their versions. Until a site is compiled its blocks are run by the IR's evaluator,
 * which is how the engine learns what the program does there. */
#include "runtime/jit/jit.h"
#include "runtime/trap.h"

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
    return sizeof *version + ir_block_size(version->block);
}

Version *site_add(Engine *engine, Site *site, const Version *version)
{
    Version *versions = reallocarray(site->versions, site->version_count + 1, sizeof *versions);
    if (!versions) {
        free(version->block);
        engine_out_of_memory(engine);
        return NULL;
    }
    unsigned i = site->version_count++;
    for (; i > 0 && versions[i - 1].block->steps < version->block->steps; i--)
        versions[i] = versions[i - 1];
    versions[i] = *version;
    site->versions = versions;
    engine->bytes += bytes_of(version);
    return &versions[i];
}

const IrInstruction *site_evaluate(Engine *engine, const Version *version)
{
    const IrBlock *block = version->block;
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
        const IrInstruction *guard = site_evaluate(engine, &site->versions[i]);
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
    Version *version = site_add(engine, site, &lifted);
    if (!version)
        return NULL;
    *added = true;
    for (unsigned steps = 1;
         engine->options.keep_prefixes && !site->limit && steps < lifted.block->steps; steps++) {
        Site *prefix = site_obtain(engine, site->key, steps);
        if (prefix)
            site_choose(engine, prefix, &(bool){false});
    }
    /* It may fail at once, by storing into the words that it has just marked. */
    return site_evaluate(engine, version) ? NULL : version;
}

static void note_target(Site *site, uint64_t key)
{
    size_t count = BUFFER_COUNT(JumpTarget, site->targets), i = 0;
    while (i < count && BUFFER_ITEMS(JumpTarget, site->targets)[i].key != key)
        i++;
    if (i < count)
        BUFFER_ITEMS(JumpTarget, site->targets)[i].count++;
    else if (count < SITE_MAX_TARGETS)
        buffer_add(&site->targets, &(JumpTarget){key, 1}, sizeof(JumpTarget));
}

void site_commit(Engine *engine, Site *site, Version *version)
{
    Vm *vm = engine->vm;
    const IrBlock *block = version->block;
    unsigned cpu = cpu_of(site->key);
    if (vm->tally)
        tally_arrive(vm, cpu);
    uint64_t key = ir_commit(block, &engine->arena->context, engine->values);
    vm->core.processor[cpu].cycles += engine->values[block->cycles.id];
    vm->core.steps += block->steps;
    vm->machine->set_key(vm, cpu, key);
    if (vm->tally) {
        count_commit(engine, version, key);
        count_run(engine, cpu, engine->values[block->cycles.id], 0);
    }
    if (vm->traps)
        trap_step(vm, cpu);
    version->taken[block->exit == IR_EXIT_BRANCH && key != block->target[0]]++;
    if (block->exit == IR_EXIT_JUMP)
        note_target(site, key);
    site_warm(engine, site);
}

void site_warm(Engine *engine, Site *site)
{
    site->heat++;
    if (!site->listed) {
        site->listed = true;
        site->next_warm = engine->warm;
        engine->warm = site;
    }
}

unsigned site_size(const Site *site)
{
    unsigned size = 0;
    for (unsigned i = 0; i < site->version_count; i++)
        size += site->versions[i].block->length;
    return size;
}

void site_discard(Engine *engine, Site *site)
{
    cache_discard_holders(engine, site, VM_NEVER);
    site->discards += site->version_count != 0;
    while (site->version_count) {
        Version *version = &site->versions[--site->version_count];
        engine->bytes -= bytes_of(version);
        free(version->block);
    }
    free(site->versions);
    site->versions = NULL;
    site->heat = 0;
    buffer_free(&site->targets);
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
    engine->bytes = 0;
}
