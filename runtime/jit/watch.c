/* Which sites depend on which words of memory. Such a word is marked, so a store to it is seen. */
#include "runtime/jit/jit.h"

#include <stdlib.h>

enum {
    PATCHES_TOLERATED = 2 /* after so many, a word is read at run time instead */
};

bool watch_is_volatile(const Engine *engine, uint64_t address)
{
    const Watch *watch = map_get(&engine->watches, address);
    return watch && watch->patches >= PATCHES_TOLERATED;
}

bool watch_add(Engine *engine, uint64_t address, Site *site)
{
    Watch *watch = map_obtain(&engine->watches, address, sizeof *watch);
    if (!watch)
        return false;
    for (unsigned i = 0; i < watch->count; i++)
        if (watch->sites[i] == site)
            return true;
    if (watch->count == watch->capacity) {
        Site **sites = reallocarray(watch->sites, 2 * watch->capacity + 2, sizeof(void *));
        if (!sites)
            return false;
        watch->sites = sites;
        watch->capacity = 2 * watch->capacity + 2;
    }
    if (!watch->count)
        watch->value = engine->vm->memory[address];
    watch->sites[watch->count++] = site;
    engine->arena->marks[address] |= MARK_CODE;
    return true;
}

void engine_invalidate(Engine *engine, uint64_t address, bool patched)
{
    Watch *watch = map_get(&engine->watches, address);
    engine->vm->statistics.invalidations++;
    engine->arena->marks[address] &= MARK_WATCHED;
    watch->patches += patched;
    while (watch->count) {
        Site *site = watch->sites[--watch->count];
        cache_discard_holders(engine, site, address);
        site_discard(engine, site);
    }
}

static bool has_changed(const Engine *engine, const Watch *watch, uint64_t address)
{
    return watch && watch->count && watch->value != engine->vm->memory[address];
}

void engine_check_memory(Engine *engine)
{
    for (size_t i = 0; i < engine->watches.capacity; i++) {
        const MapSlot *slot = &engine->watches.slots[i];
        if (slot->value && has_changed(engine, slot->value, slot->key))
            engine_invalidate(engine, slot->key, false);
    }
}

bool engine_has_stale_word(const Engine *engine)
{
    for (size_t i = 0; i < engine->watches.capacity; i++)
        if (has_changed(engine, engine->watches.slots[i].value, engine->watches.slots[i].key))
            return true;
    return false;
}

bool watch_is_stale(const Engine *engine, uint64_t address)
{
    return has_changed(engine, map_get(&engine->watches, address), address);
}

void watch_exchange(Engine *engine)
{
    for (size_t i = 0; i < engine->watches.capacity; i++) {
        const MapSlot *slot = &engine->watches.slots[i];
        Watch *watch = slot->value;
        if (watch && watch->count) {
            uint64_t now = engine->vm->memory[slot->key];
            engine->vm->memory[slot->key] = watch->value;
            watch->value = now;
        }
    }
}

bool watch_find_stale(const Engine *engine, const Site *site, uint64_t *address, uint64_t *value)
{
    for (size_t i = 0; i < engine->watches.capacity; i++) {
        const MapSlot *slot = &engine->watches.slots[i];
        const Watch *watch = slot->value;
        for (unsigned j = 0; watch && j < watch->count; j++) {
            if (watch->sites[j] == site && watch->value != engine->vm->memory[slot->key]) {
                *address = slot->key;
                *value = watch->value;
                return true;
            }
        }
    }
    return false;
}

void watch_clear(Engine *engine)
{
    for (size_t i = 0; i < engine->watches.capacity; i++) {
        const MapSlot *slot = &engine->watches.slots[i];
        if (slot->value) {
            engine->arena->marks[slot->key] &= MARK_WATCHED;
            free(((Watch *)slot->value)->sites);
        }
    }
    map_clear(&engine->watches);
}
