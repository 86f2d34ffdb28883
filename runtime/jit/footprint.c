#include "runtime/jit/jit.h"

#include <string.h>

enum {
    FULL_MARK = 0x80, /* A mark that has this bit is given no more footprints to count. */
    MOST_ALIASES = 4096
};

/* A byte times this is in every byte, so that eight marks can be handled at once. */
#define EVERY_MARK (UINT64_MAX / UINT8_MAX)

static FootprintRun *first_run(const Footprint *footprint)
{
    return BUFFER_ITEMS(FootprintRun, footprint->runs);
}

static size_t run_count(const Footprint *footprint)
{
    return BUFFER_COUNT(FootprintRun, footprint->runs);
}

/* Where a word lies in a footprint, or would lie. */
typedef struct {
    size_t run;  /* The first that ends after it. */
    size_t word; /* Its index. */
    bool is_there;
} Position;

static Position find_word(const Footprint *footprint, uint64_t address)
{
    const FootprintRun *runs = first_run(footprint);
    int64_t offset = (int64_t)(address - footprint->origin);
    Position at = {0};
    while (at.run < run_count(footprint) &&
           offset >= runs[at.run].offset + (int64_t)runs[at.run].count)
        at.word += runs[at.run++].count;
    at.is_there = at.run < run_count(footprint) && offset >= runs[at.run].offset;
    at.word += at.is_there ? (size_t)(offset - runs[at.run].offset) : 0;
    return at;
}

static void join_to_next(Footprint *footprint, size_t index)
{
    FootprintRun *run = first_run(footprint) + index;
    if (index + 1 >= run_count(footprint) || run->offset + (int64_t)run->count != run[1].offset)
        return;
    run->count += run[1].count;
    buffer_remove(&footprint->runs, (index + 1) * sizeof *run, sizeof *run);
}

bool footprint_add(Engine *engine, Footprint *footprint, uint64_t address)
{
    Position at = find_word(footprint, address);
    if (at.is_there)
        return true;
    const uint64_t *value = &engine->vm->memory[address];
    /* The word's run is empty until its value is in, in case memory runs out. */
    FootprintRun run = {(int64_t)(address - footprint->origin), 0};
    if (engine->arena->marks[address] & FULL_MARK ||
        !buffer_insert(&footprint->runs, at.run * sizeof run, &run, sizeof run) ||
        !buffer_insert(&footprint->words, at.word * sizeof *value, value, sizeof *value))
        return false;
    first_run(footprint)[at.run].count = 1;
    join_to_next(footprint, at.run);
    if (at.run)
        join_to_next(footprint, at.run - 1);
    engine->cache.bytes += sizeof(uint64_t);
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

/* No mark overflows or goes below zero, so none carries into the next. */
static void add_to_marks(Engine *engine, const Footprint *footprint, int amount)
{
    const FootprintRun *run = first_run(footprint);
    for (size_t runs = run_count(footprint); runs; runs--, run++) {
        uint8_t *marks = engine->arena->marks + footprint->origin + run->offset;
        size_t left = run->count;
        for (uint64_t eight; left >= sizeof eight; left -= sizeof eight, marks += sizeof eight) {
            memcpy(&eight, marks, sizeof eight);
            eight += (uint64_t)amount * EVERY_MARK;
            memcpy(marks, &eight, sizeof eight);
        }
        for (; left; left--, marks++)
            *marks = (uint8_t)(*marks + amount);
    }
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

static bool has_full_mark(const uint8_t *marks, size_t count)
{
    uint64_t all = 0;
    for (uint64_t eight; count >= sizeof eight; count -= sizeof eight, marks += sizeof eight) {
        memcpy(&eight, marks, sizeof eight);
        all |= eight;
    }
    while (count)
        all |= marks[--count];
    return all & FULL_MARK * EVERY_MARK;
}

static bool fits(const Engine *engine, const Footprint *footprint, uint64_t origin)
{
    const FootprintRun *run = first_run(footprint);
    const uint64_t *words = BUFFER_ITEMS(uint64_t, footprint->words);
    for (size_t runs = run_count(footprint); runs; runs--, words += run++->count) {
        uint64_t first = origin + (uint64_t)run->offset;
        if (memcmp(engine->vm->memory + first, words, run->count * sizeof *words) != 0 ||
            has_full_mark(engine->arena->marks + first, run->count))
            return false;
    }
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
    buffer_free(&footprint->runs);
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
        if (!find_word(footprint, address).is_there)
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
