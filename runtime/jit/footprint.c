#include "runtime/jit/jit.h"

#include <string.h>

enum {
    /* A mark at least this high has no room to count another footprint. */
    FULL_MARK = UINT8_MAX + 1 - MARK_FOOTPRINT,
    MOST_ALIASES = 4096
};

static size_t word_count(const Footprint *footprint)
{
    return BUFFER_COUNT(FootprintWord, footprint->words);
}

/* Says whether the footprint has a word, and gives the index that it has or would have. */
static bool find_word(const Footprint *footprint, uint64_t address, size_t *index)
{
    const FootprintWord *words = BUFFER_ITEMS(FootprintWord, footprint->words);
    int64_t offset = (int64_t)(address - footprint->origin);
    size_t low = 0, high = word_count(footprint);
    if (high && offset > words[high - 1].offset)
        low = high;
    while (low < high && offset > words[low].offset) {
        size_t middle = (low + high) / 2;
        if (words[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    *index = low;
    return low < word_count(footprint) && words[low].offset == offset;
}

bool footprint_add(Engine *engine, Footprint *footprint, uint64_t address)
{
    size_t index, count = word_count(footprint);
    if (find_word(footprint, address, &index))
        return true;
    if (engine->arena->marks[address] >= FULL_MARK ||
        !buffer_extend(&footprint->words, sizeof(FootprintWord)))
        return false;
    FootprintWord *word = BUFFER_ITEMS(FootprintWord, footprint->words) + index;
    memmove(word + 1, word, (count - index) * sizeof *word);
    *word = (FootprintWord){(int64_t)(address - footprint->origin), engine->vm->memory[address]};
    engine->cache.bytes += sizeof *word;
    if (footprint->is_placed)
        engine->arena->marks[address] += MARK_FOOTPRINT;
    return true;
}

/* ---- Ways in ---- */

bool footprint_admit(Footprint *footprint, Site *site)
{
    if (site->admitted_by == footprint)
        return true;
    buffer_add(&footprint->entered, &site, sizeof(void *));
    if (!footprint->entered.failed)
        site->admitted_by = footprint;
    return !footprint->entered.failed;
}

void site_drop_alias(Engine *engine, Site *site)
{
    ChainSlot *slot = &engine->arena->chain[chain_slot(site->alias)];
    if (site->has_alias && slot->key == site->alias)
        slot->key = UINT64_MAX;
    site->has_alias = false;
}

void footprint_drop_aliases(Engine *engine, Footprint *footprint)
{
    for (size_t i = 0; i < footprint->aliased.size / sizeof(void *); i++)
        site_drop_alias(engine, BUFFER_ITEMS(Site *, footprint->aliased)[i]);
    footprint->aliased.size = 0;
}

void footprint_alias(Engine *engine, Footprint *footprint, Site *site, uint64_t key)
{
    if (!site->has_alias || site->alias != key) {
        site_drop_alias(engine, site);
        if (footprint->aliased.size / sizeof(void *) == MOST_ALIASES)
            footprint_drop_aliases(engine, footprint);
        buffer_add(&footprint->aliased, &site, sizeof(void *));
        if (footprint->aliased.failed)
            return;
    }
    site->has_alias = true;
    site->alias = key;
    engine->arena->chain[chain_slot(key)] =
        (ChainSlot){key, site->region->code->function, site->entry, site->region->identity};
}

/* ---- Placing and removing ---- */

static void add_to_marks(Engine *engine, const Footprint *footprint, int amount)
{
    const FootprintWord *word = BUFFER_ITEMS(FootprintWord, footprint->words);
    uint8_t *marks = engine->arena->marks + footprint->origin;
    for (size_t left = word_count(footprint); left; left--, word++)
        marks[word->offset] = (uint8_t)(marks[word->offset] + amount);
}

static void remove_footprint(Engine *engine, Footprint *footprint)
{
    Footprint **link = &engine->sites.placed;
    while (*link != footprint)
        link = &(*link)->next_placed;
    *link = footprint->next_placed;
    footprint->is_placed = false;
    add_to_marks(engine, footprint, -MARK_FOOTPRINT);
    for (size_t i = 0; i < footprint->entered.size / sizeof(void *); i++) {
        Site *site = BUFFER_ITEMS(Site *, footprint->entered)[i];
        site->admitted_by = NULL;
        links_forget_site(engine, site);
    }
    footprint->entered.size = 0;
    footprint_drop_aliases(engine, footprint);
}

static bool fits(const Engine *engine, const Footprint *footprint, uint64_t origin)
{
    const FootprintWord *word = BUFFER_ITEMS(FootprintWord, footprint->words);
    const uint64_t *memory = engine->vm->memory + origin;
    const uint8_t *marks = engine->arena->marks + origin;
    for (size_t left = word_count(footprint); left; left--, word++)
        if (memory[word->offset] != word->value || marks[word->offset] >= FULL_MARK)
            return false;
    return true;
}

static void note_stay(const Engine *engine, Footprint *footprint)
{
    footprint->haste =
        policy_haste_after(footprint->haste, engine->vm->core.steps - footprint->placed_at);
}

bool footprint_place(Engine *engine, Footprint *footprint, uint64_t origin)
{
    if (footprint->is_placed && footprint->origin == origin)
        return true;
    if (!fits(engine, footprint, origin))
        return false;
    if (footprint->is_placed) {
        note_stay(engine, footprint);
        remove_footprint(engine, footprint);
    }
    footprint->origin = origin;
    footprint->is_placed = true;
    footprint->placed_at = engine->vm->core.steps;
    footprint->next_placed = engine->sites.placed;
    engine->sites.placed = footprint;
    engine->sites.revivals++;
    add_to_marks(engine, footprint, MARK_FOOTPRINT);
    return true;
}

void footprint_note_departure(Engine *engine, Footprint *footprint)
{
    SiteTable *sites = &engine->sites;
    sites->epoch += sites->revivals != sites->revivals_before_epoch;
    sites->revivals_before_epoch = sites->revivals;
    if ((uint32_t)footprint->departures != sites->epoch)
        footprint->departures = footprint->departures << 32 | sites->epoch;
}

void footprint_free(Engine *engine, Footprint *footprint)
{
    if (footprint->is_placed)
        remove_footprint(engine, footprint);
    engine->cache.bytes -= footprint->words.size;
    buffer_free(&footprint->words);
    buffer_free(&footprint->entered);
    buffer_free(&footprint->aliased);
    *footprint = (Footprint){0};
}

void footprints_invalidate(Engine *engine, uint64_t address, bool patched)
{
    for (Footprint *footprint = engine->sites.placed, *next;
         footprint && engine->arena->marks[address] >= MARK_FOOTPRINT; footprint = next) {
        next = footprint->next_placed;
        if (!find_word(footprint, address, &(size_t){0}))
            continue;
        if (patched)
            note_stay(engine, footprint);
        footprint_note_departure(engine, footprint);
        remove_footprint(engine, footprint);
    }
}

void footprints_check_memory(Engine *engine)
{
    for (Footprint *footprint = engine->sites.placed, *next; footprint; footprint = next) {
        next = footprint->next_placed;
        if (!fits(engine, footprint, footprint->origin))
            remove_footprint(engine, footprint);
    }
}
