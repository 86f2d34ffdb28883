#include "runtime/jit/jit.h"

enum {
    PAGE_WORDS = 64,
    NEIGHBOURS = 8 /* A change is judged by so many words on each side. */
};

/* Engine.code_marks holds one of these for each run of words that has been lifted from. */
typedef struct {
    uint64_t overlaid_at; /* The step at which code last came back here or was replaced, or 0. */
    uint64_t loaded_at;   /* The same for a transfer that has replaced code here. */
    WordHistory words[PAGE_WORDS];
} Page;

static Page *find_page(const Engine *engine, uint64_t address)
{
    return map_get(&engine->code_marks, address / PAGE_WORDS);
}

static WordHistory *obtain_history(Engine *engine, uint64_t address)
{
    Page *page = find_page(engine, address);
    if (!page && (page = map_obtain(&engine->code_marks, address / PAGE_WORDS, sizeof *page)))
        engine->cache.bytes += sizeof *page;
    return page ? &page->words[address % PAGE_WORDS] : NULL;
}

static void note_overlay(Engine *engine, uint64_t address)
{
    find_page(engine, address)->overlaid_at = engine->vm->core.steps;
}

bool code_marks_is_overlaid(const Engine *engine, uint64_t address)
{
    const Page *page = find_page(engine, address);
    return page && page->overlaid_at &&
           policy_overlay_is_recent(engine->vm->core.steps - page->overlaid_at);
}

/* ---- Histories ---- */

/* A transfer is seen only where it first changes code, which may be on the page before. */
static bool was_loaded_since(const Engine *engine, uint64_t address, uint64_t step)
{
    const Page *before = address < PAGE_WORDS ? NULL : find_page(engine, address - PAGE_WORDS);
    return find_page(engine, address)->loaded_at > step || (before && before->loaded_at > step);
}

/* Counts the code round a word that has changed since that word was last seen. */
static Change survey(const Engine *engine, uint64_t address, const WordHistory *word)
{
    const Vm *vm = engine->vm;
    Change change = {.was_loaded = was_loaded_since(engine, address, word->seen_at)};
    uint64_t first = address < NEIGHBOURS ? 0 : address - NEIGHBOURS;
    const Page *page = NULL;
    for (uint64_t at = first; at <= address + NEIGHBOURS; at++) {
        if (at == first || at % PAGE_WORDS == 0)
            page = find_page(engine, at);
        const WordHistory *other = page ? &page->words[at % PAGE_WORDS] : NULL;
        if (!other || other->use != WORD_CODE)
            continue;
        change.words++;
        change.changed += other->value != vm->memory[at] || other->changed_at > word->seen_at;
        change.is_hasty |= policy_is_hasty(other->haste, vm->core.steps - other->seen_at);
    }
    return change;
}

static void note_seen(const Engine *engine, WordHistory *word, uint64_t value)
{
    word->seen_at = engine->vm->core.steps;
    if (word->value != value)
        word->changed_at = word->seen_at;
    word->value = value;
}

bool code_marks_review(Engine *engine, uint64_t address, WordUse use)
{
    WordHistory *word = obtain_history(engine, address);
    if (!word)
        return true;
    uint64_t value = engine->vm->memory[address];
    if (word->use == WORD_UNSEEN || (word->use != use && word->value != value)) {
        *word = (WordHistory){.readers = word->readers, .value = value, .use = (uint8_t)use};
    } else if (word->value != value && use == WORD_DESCRIPTOR) {
        word->patches = policy_patches_of_descriptor();
    } else if (word->value != value) {
        word->patches = policy_patches_after(word->patches, survey(engine, address, word));
        if (!word->patches) {
            word->haste = 0;
            note_overlay(engine, address);
        }
    }
    note_seen(engine, word, value);
    return policy_word_is_volatile(word->patches, word->haste);
}

/* ---- A site's words ---- */

static void link_reading(Engine *engine, Reading *reading)
{
    reading->link = &reading->word->readers;
    reading->next = *reading->link;
    if (reading->next)
        reading->next->link = &reading->next;
    *reading->link = reading;
    engine->arena->marks[reading->address] |= MARK_CODE;
}

void code_marks_remove(Engine *engine, Site *site)
{
    for (Reading *reading = site->readings; reading < site->readings + site->reading_count;
         reading++) {
        *reading->link = reading->next;
        if (reading->next)
            reading->next->link = reading->link;
        if (!reading->word->readers)
            engine->arena->marks[reading->address] &= (uint8_t)~MARK_CODE;
    }
}

void code_marks_restore(Engine *engine, Site *site)
{
    for (unsigned i = 0; i < site->reading_count; i++) {
        link_reading(engine, &site->readings[i]);
        note_seen(engine, site->readings[i].word, site->readings[i].value);
    }
    if (site->reading_count)
        note_overlay(engine, site->readings[0].address);
}

bool code_marks_reserve(Engine *engine, Site *site, unsigned count)
{
    if (site->reading_count + count <= site->reading_room)
        return true;
    unsigned room = site->reading_count + count;
    Reading *readings = heap_allocate(&engine->heap, room * sizeof *readings);
    if (!readings)
        return false;
    code_marks_remove(engine, site);
    for (unsigned i = 0; i < site->reading_count; i++) {
        readings[i] = site->readings[i];
        link_reading(engine, &readings[i]);
    }
    heap_free(&engine->heap, site->readings);
    engine->cache.bytes += (room - site->reading_room) * sizeof *readings;
    site->readings = readings;
    site->reading_room = room;
    return true;
}

bool code_marks_add(Engine *engine, Site *site, uint64_t address, WordUse use)
{
    WordHistory *word = obtain_history(engine, address);
    if (!word)
        return false;
    uint64_t value = engine->vm->memory[address];
    for (const Reading *reading = word->readers; reading; reading = reading->next)
        if (reading->site == site && reading->value == value)
            return true;
    Reading *reading = &site->readings[site->reading_count++];
    *reading = (Reading){value, (uint32_t)address, (uint8_t)use, word, .site = site};
    link_reading(engine, reading);
    return true;
}

bool code_marks_match(const Engine *engine, const Site *site)
{
    return code_marks_match_at(engine, site, 0);
}

bool code_marks_match_at(const Engine *engine, const Site *site, uint64_t distance)
{
    for (unsigned i = 0; i < site->reading_count; i++)
        if (engine->vm->memory[site->readings[i].address + distance] != site->readings[i].value)
            return false;
    return true;
}

bool code_marks_any_volatile(const Site *site)
{
    for (unsigned i = 0; i < site->reading_count; i++)
        if (policy_word_is_volatile(site->readings[i].word->patches, site->readings[i].word->haste))
            return true;
    return false;
}

/* ---- Stores ---- */

void engine_invalidate(Engine *engine, uint64_t address, bool patched)
{
    engine->vm->statistics.invalidations++;
    Page *page = find_page(engine, address);
    if (page && !patched) {
        page->loaded_at = engine->vm->core.steps;
        engine->sites.has_overlays = true;
    }
    footprints_invalidate(engine, address, patched);
    if (!(engine->arena->marks[address] & MARK_CODE))
        return;
    WordHistory *word = &page->words[address % PAGE_WORDS];
    if (word->readers->use == WORD_DESCRIPTOR) {
        word->patches = policy_patches_of_descriptor();
        policy_note_patch(&engine->policy);
    } else if (patched) {
        word->haste = policy_haste_after(word->haste, engine->vm->core.steps - word->seen_at);
    }
    while (word->readers)
        shelf_invalidate(engine, word->readers->site, address);
}

/* Finds a reader that saw a value which the word no longer has. It must be `site`, unless that is
 * NULL. */
static const Reading *stale_reading(const Engine *engine, const WordHistory *word, const Site *site)
{
    for (const Reading *reading = word->readers; reading; reading = reading->next)
        if ((!site || reading->site == site) &&
            reading->value != engine->vm->memory[reading->address])
            return reading;
    return NULL;
}

void engine_check_memory(Engine *engine)
{
    footprints_check_memory(engine);
    MAP_FOR_EACH (Page, page, engine->code_marks) {
        for (unsigned i = 0; i < PAGE_WORDS; i++) {
            const Reading *stale = stale_reading(engine, &page->words[i], NULL);
            if (stale)
                engine_invalidate(engine, stale->address, false);
        }
    }
}

bool code_marks_find_stale(const Engine *engine, const Site *site, uint64_t *address,
                           uint64_t *value)
{
    MAP_FOR_EACH (const Page, page, engine->code_marks) {
        for (unsigned i = 0; i < PAGE_WORDS; i++) {
            const Reading *stale = stale_reading(engine, &page->words[i], site);
            if (stale) {
                *address = stale->address;
                *value = stale->value;
                return true;
            }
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
    MAP_FOR_EACH (const Page, page, engine->code_marks) {
        for (unsigned i = 0; i < PAGE_WORDS; i++) {
            const Reading *stale = stale_reading(engine, &page->words[i], NULL);
            if (!stale)
                continue;
            uint64_t pair[2] = {stale->address, engine->vm->memory[stale->address]};
            buffer_add(pairs, pair, sizeof pair);
            if (!pairs->failed)
                engine->vm->memory[stale->address] = stale->value;
        }
    }
}

void code_marks_clear(Engine *engine)
{
    map_clear(&engine->code_marks);
}
