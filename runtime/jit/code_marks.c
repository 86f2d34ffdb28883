#include "runtime/jit/jit.h"

#include <stdlib.h>

bool code_marks_is_volatile(const Engine *engine, uint64_t address)
{
    const CodeMark *mark = map_get(&engine->code_marks, address);
    return mark && policy_word_is_volatile(mark->patches);
}

bool code_marks_add(Engine *engine, uint64_t address, Site *site)
{
    CodeMark *mark = map_obtain(&engine->code_marks, address, sizeof *mark);
    if (!mark)
        return false;
    uint64_t value = engine->vm->memory[address];
    for (unsigned i = 0; i < mark->count; i++)
        if (mark->readers[i].site == site && mark->readers[i].value == value)
            return true;
    if (mark->count == mark->capacity) {
        Reader *readers = reallocarray(mark->readers, 2 * mark->capacity + 2, sizeof *readers);
        if (!readers)
            return false;
        mark->readers = readers;
        mark->capacity = 2 * mark->capacity + 2;
    }
    mark->readers[mark->count++] = (Reader){site, value};
    engine->arena->marks[address] |= MARK_CODE;
    return true;
}

void engine_invalidate(Engine *engine, uint64_t address, bool patched)
{
    CodeMark *mark = map_get(&engine->code_marks, address);
    engine->vm->statistics.invalidations++;
    engine->arena->marks[address] &= MARK_WATCHED;
    if (patched) {
        mark->patches++;
        policy_note_patch(&engine->policy);
    }
    while (mark->count) {
        Site *site = mark->readers[--mark->count].site;
        cache_discard_holders(engine, site, address);
        site_discard(engine, site);
    }
}

/* Finds a reader that saw a value which the slot's word no longer has. It must be `site`, unless
 * that is NULL. */
static const Reader *stale_reader(const Engine *engine, const MapSlot *slot, const Site *site)
{
    const CodeMark *mark = slot->value;
    for (unsigned i = 0; mark && i < mark->count; i++) {
        const Reader *reader = &mark->readers[i];
        if ((!site || reader->site == site) && reader->value != engine->vm->memory[slot->key])
            return reader;
    }
    return NULL;
}

void engine_check_memory(Engine *engine)
{
    for (size_t i = 0; i < engine->code_marks.capacity; i++)
        if (stale_reader(engine, &engine->code_marks.slots[i], NULL))
            engine_invalidate(engine, engine->code_marks.slots[i].key, false);
}

bool code_marks_find_stale(const Engine *engine, const Site *site, uint64_t *address,
                           uint64_t *value)
{
    for (size_t i = 0; i < engine->code_marks.capacity; i++) {
        const Reader *reader = stale_reader(engine, &engine->code_marks.slots[i], site);
        if (reader) {
            *address = engine->code_marks.slots[i].key;
            *value = reader->value;
            return true;
        }
    }
    return false;
}

bool engine_has_stale_word(const Engine *engine)
{
    uint64_t address, value;
    return code_marks_find_stale(engine, NULL, &address, &value);
}

void code_marks_turn_back(Engine *engine, Buffer *pairs)
{
    for (size_t i = 0; i < engine->code_marks.capacity; i++) {
        const MapSlot *slot = &engine->code_marks.slots[i];
        const Reader *reader = stale_reader(engine, slot, NULL);
        if (!reader)
            continue;
        uint64_t pair[2] = {slot->key, engine->vm->memory[slot->key]};
        buffer_add(pairs, pair, sizeof pair);
        if (!pairs->failed)
            engine->vm->memory[slot->key] = reader->value;
    }
}

void code_marks_clear(Engine *engine)
{
    for (size_t i = 0; i < engine->code_marks.capacity; i++) {
        const MapSlot *slot = &engine->code_marks.slots[i];
        if (slot->value) {
            engine->arena->marks[slot->key] &= MARK_WATCHED;
            free(((CodeMark *)slot->value)->readers);
        }
    }
    map_clear(&engine->code_marks);
}
