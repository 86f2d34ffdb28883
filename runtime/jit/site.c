#include "runtime/jit/jit.h"
#include "runtime/ledger.h"
#include "runtime/trap.h"

#include <string.h>

Site *site_create(Engine *engine, uint64_t key, unsigned limit)
{
    Site *site = heap_allocate(&engine->heap, sizeof *site);
    if (site) {
        *site = (Site){.key = key, .limit = limit};
        engine->cache.bytes += sizeof *site;
    }
    return site;
}

Site *site_obtain_at(Engine *engine, uint64_t key, unsigned limit)
{
    Site *first = map_get(&engine->sites.by_key, key), *site = shelf_revive(engine, first);
    if (first && !site) {
        site = shelf_make_room(engine, first);
    } else if (!site && (site = site_create(engine, key, 0)) &&
               !map_add(&engine->sites.by_key, key, site)) {
        heap_free(&engine->heap, site);
        site = NULL;
    }
    for (; site && site->limit != limit; site = site->next_cut)
        if (!site->next_cut)
            site->next_cut = site_create(engine, key, limit);
    if (!site)
        engine_out_of_memory(engine);
    return site;
}

Site *site_obtain(Engine *engine, uint64_t key, unsigned limit)
{
    const Site *ordinary = shelf_revive(engine, map_get(&engine->sites.by_key, key));
    uint64_t movable =
        limit || (ordinary && ordinary->version_count) ? 0 : movable_choose(engine, key);
    return site_obtain_at(engine, movable ? movable : key, limit);
}

IrBlock *site_copy_block(Engine *engine, const void *bytes, size_t size)
{
    IrBlock *block = heap_allocate(&engine->heap, size);
    if (block)
        ir_block_settle(memcpy(block, bytes, size));
    return block;
}

static size_t bytes_of(const Version *version)
{
    return sizeof *version + ir_block_size(version->block);
}

Version *site_add(Engine *engine, Site *site, const Version *version)
{
    Version *versions = heap_allocate(&engine->heap, (site->version_count + 1) * sizeof *versions);
    if (!versions) {
        heap_free(&engine->heap, version->block);
        engine_out_of_memory(engine);
        return NULL;
    }
    if (site->version_count)
        memcpy(versions, site->versions, site->version_count * sizeof *versions);
    heap_free(&engine->heap, site->versions);
    unsigned i = site->version_count++;
    for (; i > 0 && versions[i - 1].block->steps < version->block->steps; i--)
        versions[i] = versions[i - 1];
    versions[i] = *version;
    site->versions = versions;
    site->is_suspended = false;
    engine->cache.bytes += bytes_of(version);
    return &versions[i];
}

const IrInstruction *site_evaluate(Engine *engine, const Version *version)
{
    const IrBlock *block = version->block;
    unsigned reached = ir_evaluate(block, &engine->arena->context, engine->workbench.values);
    return reached < block->length ? &block->code[reached] : NULL;
}

static Version *choose_version(Engine *engine, Site *site, bool *added)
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
        if (guess_has_failed(engine, guard) &&
            (!site->region || policy_withdraws_guess(&site->region->history))) {
            site_discard(engine, site);
            agreed = 0;
            break;
        }
        if (guard->origin > agreed)
            agreed = guard->origin;
    }
    /* No mark tells of an overlay that replaces patched code, whose versions are then useless. */
    if (site->volatile_word && !code_marks_review(engine, site->volatile_word - 1, WORD_CODE)) {
        site_discard(engine, site);
        agreed = 0;
    }
    bool is_full = site->version_count >= policy_most_versions(site->volatile_word != 0);
    /* Its guards may be on something that differs at each place. */
    if (is_full && site->key & KEY_MOVABLE) {
        site_discard(engine, site);
        movable_note_fixed(engine, site->key);
        return NULL;
    }
    Version lifted;
    unsigned limit = agreed ? agreed : site->limit ? site->limit : BLOCK_MAX_STEPS;
    if (is_full || !lift_version(engine, site, limit, &lifted))
        return NULL;
    Version *version = site_add(engine, site, &lifted);
    if (!version)
        return NULL;
    *added = true;
    for (unsigned steps = 1;
         engine->options.keep_prefixes && !site->limit && steps < lifted.block->steps; steps++) {
        Site *prefix = site_obtain(engine, site->key, steps);
        if (prefix)
            choose_version(engine, prefix, &(bool){false});
    }
    /* It may fail at once, by storing into the words that it has just marked. */
    return site_evaluate(engine, version) ? NULL : version;
}

Version *site_choose(Engine *engine, Site *site, bool *added)
{
    Activity interrupted = vm_set_activity(engine->vm, ACTIVITY_TRANSLATING);
    ledger_open(engine->vm, engine->seats.cpu, 0);
    seat_take(engine);
    Version *version = choose_version(engine, site, added);
    seat_leave(engine);
    vm_set_activity(engine->vm, interrupted);
    return version;
}

static bool note_target(Site *site, uint64_t key)
{
    size_t count = BUFFER_COUNT(JumpTarget, site->targets), i = 0;
    while (i < count && BUFFER_ITEMS(JumpTarget, site->targets)[i].key != key)
        i++;
    if (i < count)
        BUFFER_ITEMS(JumpTarget, site->targets)[i].count++;
    else if (count < SITE_MAX_TARGETS)
        buffer_add(&site->targets, &(JumpTarget){key, 1}, sizeof(JumpTarget));
    return i == count && count < MOST_COMPARED_TARGETS;
}

bool site_note_exit(Site *site, Version *version, uint64_t key)
{
    const IrBlock *block = version->block;
    version->taken[block->exit == IR_EXIT_BRANCH && key != block->target[0]]++;
    return block->exit == IR_EXIT_JUMP && note_target(site, key);
}

void site_commit(Engine *engine, Site *site, Version *version)
{
    Vm *vm = engine->vm;
    const IrBlock *block = version->block;
    unsigned cpu = engine->seats.cpu;
    Activity interrupted = vm_set_activity(vm, ACTIVITY_TRANSLATING);
    if (vm->tally)
        tally_arrive(vm, cpu);
    seat_take(engine);
    uint64_t key = ir_commit(block, &engine->arena->context, engine->workbench.values);
    seat_leave(engine);
    vm->core.processor[cpu].cycles += engine->workbench.values[block->cycles.id];
    vm->core.steps += block->steps;
    ledger_close(vm);
    vm->machine->set_key(vm, cpu, movable_real_key(engine, key) & KEY_MASK);
    if (vm->tally) {
        vm_set_activity(vm, ACTIVITY_COUNTING);
        count_commit(engine, version, key);
        count_run(engine, cpu, (Clock){engine->workbench.values[block->cycles.id], block->steps},
                  0);
        vm_set_activity(vm, ACTIVITY_TRANSLATING);
    }
    if (vm->traps)
        trap_step(vm, cpu);
    site_note_exit(site, version, key);
    site_warm(engine, site);
    vm_set_activity(vm, interrupted);
}

void site_warm(Engine *engine, Site *site)
{
    if (site->is_suspended)
        return;
    site->recent_runs++;
    if (!site->is_warm) {
        site->is_warm = true;
        site->next_warm = engine->sites.warm;
        engine->sites.warm = site;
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
        engine->cache.bytes -= bytes_of(version);
        heap_free(&engine->heap, version->block);
    }
    heap_free(&engine->heap, site->versions);
    site->versions = NULL;
    site->recent_runs = 0;
    buffer_free(&site->targets);
    buffer_free(&site->holders);
    if (!site->is_asleep)
        code_marks_remove(engine, site);
    heap_free(&engine->heap, site->readings);
    engine->cache.bytes -= site->reading_room * sizeof(Reading);
    site->readings = NULL;
    site->volatile_word = site->reading_count = site->reading_room = site->group = 0;
    site->is_asleep = site->has_departed = false;
    site->is_suspended = site->is_shelved || site->next_shelved;
}

void site_clear_all(Engine *engine)
{
    MAP_FOR_EACH (Site, first, engine->sites.by_key) {
        for (Site *site = first, *next; site; site = next) {
            next = site->next_cut ? site->next_cut : site->next_shelved;
            if (site->next_cut) /* The shelf comes after the last cut. */
                next->next_shelved = site->next_shelved;
            site_discard(engine, site);
            heap_free(&engine->heap, site);
        }
    }
    map_forget(&engine->sites.by_key);
    engine->sites.warm = NULL;
    engine->sites.has_overlays = false;
    engine->sites.groups = engine->sites.epoch = 0;
    engine->sites.revivals_before_epoch = engine->sites.revivals;
    engine->cache.bytes = 0;
}
