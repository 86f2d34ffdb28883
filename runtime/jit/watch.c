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

bool watch_patches_are_rare(const Engine *engine)
{
    return engine->patches < PATCHES_TOLERATED;
}

bool watch_add(Engine *engine, uint64_t address, Site *site)
{
    Watch *watch = map_obtain(&engine->watches, address, sizeof *watch);
    if (!watch)
        return false;
    uint64_t value = engine->vm->memory[address];
    for (unsigned i = 0; i < watch->count; i++)
        if (watch->readers[i].site == site && watch->readers[i].value == value)
            return true;
    if (watch->count == watch->capacity) {
        Reader *readers = reallocarray(watch->readers, 2 * watch->capacity + 2, sizeof *readers);
        if (!readers)
            return false;
        watch->readers = readers;
        watch->capacity = 2 * watch->capacity + 2;
    }
    watch->readers[watch->count++] = (Reader){site, value};
    engine->arena->marks[address] |= MARK_CODE;
    return true;
}

void engine_invalidate(Engine *engine, uint64_t address, bool patched)
{
    Watch *watch = map_get(&engine->watches, address);
    engine->vm->statistics.invalidations++;
    engine->arena->marks[address] &= MARK_WATCHED;
    watch->patches += patched;
    engine->patches += patched;
    while (watch->count) {
        Site *site = watch->readers[--watch->count].site;
        cache_discard_holders(engine, site, address);
        site_discard(engine, site);
    }
}

/* One that saw another value than the slot's word has now: that site, or any if it is NULL. */
static const Reader *stale_reader(const Engine *engine, const MapSlot *slot, const Site *site)
{
    const Watch *watch = slot->value;
    for (unsigned i = 0; watch && i < watch->count; i++) {
        const Reader *reader = &watch->readers[i];
        if ((!site || reader->site == site) && reader->value != engine->vm->memory[slot->key])
            return reader;
    }
    return NULL;
}

void engine_check_memory(Engine *engine)
{
    for (size_t i = 0; i < engine->watches.capacity; i++)
        if (stale_reader(engine, &engine->watches.slots[i], NULL))
            engine_invalidate(engine, engine->watches.slots[i].key, false);
}

bool watch_find_stale(const Engine *engine, const Site *site, uint64_t *address, uint64_t *value)
{
    for (size_t i = 0; i < engine->watches.capacity; i++) {
        const Reader *reader = stale_reader(engine, &engine->watches.slots[i], site);
        if (reader) {
            *address = engine->watches.slots[i].key;
            *value = reader->value;
            return true;
        }
    }
    return false;
}

bool engine_has_stale_word(const Engine *engine)
{
    uint64_t address, value;
    return watch_find_stale(engine, NULL, &address, &value);
}

void watch_turn_back(Engine *engine, Buffer *pairs)
{
    for (size_t i = 0; i < engine->watches.capacity; i++) {
        const MapSlot *slot = &engine->watches.slots[i];
        const Reader *reader = stale_reader(engine, slot, NULL);
        if (!reader)
            continue;
        uint64_t pair[2] = {slot->key, engine->vm->memory[slot->key]};
        buffer_add(pairs, pair, sizeof pair);
        if (!pairs->failed)
            engine->vm->memory[slot->key] = reader->value;
    }
}

void watch_clear(Engine *engine)
{
    for (size_t i = 0; i < engine->watches.capacity; i++) {
        const MapSlot *slot = &engine->watches.slots[i];
        if (slot->value) {
            engine->arena->marks[slot->key] &= MARK_WATCHED;
            free(((Watch *)slot->value)->readers);
        }
    }
    map_clear(&engine->watches);
    engine->patches = 0;
}
