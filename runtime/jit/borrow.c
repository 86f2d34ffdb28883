/* Copies one processor's translations to another that has the same code in its own memory. Nothing
 * is lifted or compiled, since blocks and quick code hold in any view (seat.h). */
#include "backend/x86_64/direct.h"
#include "runtime/jit/jit.h"
#include "runtime/jit/plan.h"

#include <stdlib.h>

/* From a word of the lender's memory to the same word of the running processor's. */
static uint64_t distance_from(const Engine *engine, const Site *lent)
{
    const Seats *seats = &engine->seats;
    return seats->of[seats->cpu].shift - seats->of[cpu_of(lent->key)].shift;
}

static uint64_t own_key(const Engine *engine, const Site *lent)
{
    return (lent->key & KEY_MASK) | engine->seats.of[engine->seats.cpu].tag;
}

static bool has_words_of(const Engine *engine, const Site *lent)
{
    return lent->version_count && code_marks_match_at(engine, lent, distance_from(engine, lent));
}

/* This reviews the words, as lifting them would. */
static bool patches_words_of(Engine *engine, const Site *lent)
{
    uint64_t distance = distance_from(engine, lent);
    for (unsigned i = 0; i < lent->reading_count; i++)
        if (code_marks_review(engine, lent->readings[i].address + distance,
                              (WordUse)lent->readings[i].use))
            return true;
    return false;
}

/* A site that has versions keeps them, but comes to depend on the lender's words as well. */
static Site *copy_site(Engine *engine, const Site *lent)
{
    uint64_t distance = distance_from(engine, lent);
    Site *site = site_obtain_at(engine, own_key(engine, lent), lent->limit);
    bool kept = site && code_marks_reserve(engine, site, lent->reading_count);
    for (unsigned i = 0; kept && i < lent->reading_count; i++)
        kept = code_marks_add(engine, site, lent->readings[i].address + distance,
                              (WordUse)lent->readings[i].use);
    if (kept && !site->version_count) {
        buffer_add(&site->targets, lent->targets.data, lent->targets.size);
        site->volatile_word = lent->volatile_word ? lent->volatile_word + distance : 0;
        site->sampled_steps = lent->sampled_steps;
        for (unsigned i = 0; kept && i < lent->version_count; i++) {
            Version version = lent->versions[i];
            version.block = site_copy_block(engine, version.block, ir_block_size(version.block));
            kept = version.block && site_add(engine, site, &version);
        }
    }
    policy_note_borrowed(&engine->policy, site_size(lent));
    if (!kept)
        engine_out_of_memory(engine);
    return kept ? site : NULL;
}

/* ---- Whole regions ---- */

static bool is_better(const Region *region, const Region *other)
{
    if (!region->quick || !other->quick)
        return other->quick;
    return policy_is_further_on(&region->history, &other->history);
}

/* LLVM's code has its processor's view built in. */
static bool may_borrow(Engine *engine, const Region *lent)
{
    if (!lent || !lent->code->space || !policy_may_lend(lent->owned, lent->site_count))
        return false;
    for (unsigned i = 0; i < lent->site_count; i++) {
        const Site *site = lent->sites[i], *own = site_find(&engine->sites, own_key(engine, site));
        if (!has_words_of(engine, site) || (own && own->version_count > site->compiled_versions) ||
            (own && own->region && is_better(own->region, lent)))
            return false;
    }
    for (unsigned i = 0; i < lent->site_count; i++)
        if (patches_words_of(engine, lent->sites[i]))
            return false;
    return true;
}

/* The copy's links lead nowhere until it has been entered. */
static Code *copy_code(Engine *engine, const Code *lent)
{
    size_t count = 0;
    Code *code = direct_load(&engine->cache.links.space, engine->arena->near_numbers, &lent->image);
    const DirectLink *links = code ? direct_links(code, &count) : NULL;
    for (size_t i = 0; i < count; i++)
        if (!direct_aim(code, &links[i], NULL))
            engine_out_of_memory(engine);
    return code;
}

static void install(Engine *engine, Region *region, const Region *lent)
{
    region->identity = lent->identity;
    policy_take_over(&engine->policy, &region->history, &lent->history);
    cache_hold(engine, region);
    /* A site's versions may not be those in the code, which must then count as out of date. */
    for (unsigned i = 0; i < region->site_count; i++)
        if (lent->sites[i]->region != lent || region->sites[i]->compilations > 1 ||
            lent->sites[i]->compiled_versions != region->sites[i]->version_count)
            region->sites[i]->compiled_versions = 0;
    engine->vm->statistics.borrowed_regions++;
    cache_install(engine, region);
    cache_free_discarded(engine);
}

static void copy_region(Engine *engine, const Region *lent)
{
    Site **sites = calloc(lent->site_count, sizeof(void *));
    unsigned count = 0;
    while (sites && count < lent->site_count &&
           (sites[count] = copy_site(engine, lent->sites[count])))
        count++;
    Region *region = count == lent->site_count ? plan_region(engine, sites, count, true) : NULL;
    if (region && (region->code = copy_code(engine, lent->code)))
        install(engine, region, lent);
    else
        heap_free(&engine->heap, region);
    free(sites);
}

/* ---- Finding a lender ---- */

/* Finds the other processors' site for the words at a key. Of several, it takes the one whose code
 * is the furthest on. */
static const Site *find_lender(const Engine *engine, uint64_t key)
{
    const Seats *seats = &engine->seats;
    const Site *best = NULL;
    unsigned first = seats->of[seats->cpu].seat;
    for (unsigned cpu = first; cpu < first + engine->vm->machine->alike.count; cpu++) {
        uint64_t other = (key & KEY_MASK) | seats->of[cpu].tag;
        const Site *site = cpu == seats->cpu ? NULL : map_get(&engine->sites.by_key, other);
        while (site && !has_words_of(engine, site))
            site = site->next_shelved;
        const Region *region = site && site->region && site->region->quick ? site->region : NULL;
        if (site && (!best || (region && (!best->region || !best->region->quick ||
                                          is_better(region, best->region)))))
            best = site;
    }
    return best;
}

static bool has_room(const Engine *engine)
{
    return engine->seats.have_views &&
           !policy_cache_is_nearly_full(&engine->policy, engine->cache.bytes);
}

bool borrow_at(Engine *engine, uint64_t key)
{
    if (!has_room(engine))
        return false;
    const Site *own = shelf_revive(engine, map_get(&engine->sites.by_key, key));
    if ((own && own->region) ||
        (engine_seeks_speed(engine) && policy_expects_no_lender(engine->seats.refusals++)))
        return false;
    const Site *lent = find_lender(engine, key);
    if (!lent)
        return false;
    engine->seats.refusals = 0;
    if (may_borrow(engine, lent->region))
        copy_region(engine, lent->region);
    else if (!(own && own->version_count) && !patches_words_of(engine, lent))
        copy_site(engine, lent);
    else
        return false;
    for (const Site *cut = lent->next_cut; cut; cut = cut->next_cut)
        if (has_words_of(engine, cut))
            copy_site(engine, cut);
    own = site_find(&engine->sites, key);
    return own && own->region;
}

bool borrow_better(Engine *engine, const Site *site)
{
    const Site *lent =
        has_room(engine) && !(site->key & KEY_MOVABLE) ? find_lender(engine, site->key) : NULL;
    if (!lent || !lent->region || !is_better(lent->region, site->region) ||
        !shelf_open(engine, site->region) || !may_borrow(engine, lent->region))
        return false;
    uint64_t start = expense_begin(engine);
    copy_region(engine, lent->region);
    expense_end(engine, start);
    return true;
}
