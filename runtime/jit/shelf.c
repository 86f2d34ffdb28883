#include "runtime/jit/jit.h"

static bool is_overlaid(const Engine *engine, const Site *site)
{
    return site->reading_count && code_marks_is_overlaid(engine, site->readings[0].address);
}

bool shelf_may_share(const Engine *engine, const Site *one, const Site *other)
{
    bool overlaid = is_overlaid(engine, one);
    if (overlaid != is_overlaid(engine, other) || (one->key ^ other->key) & KEY_MOVABLE)
        return false;
    return !overlaid || !one->group || !other->group || one->group == other->group;
}

bool shelf_holds_sleeper(const Region *region)
{
    for (unsigned i = 0; i < region->site_count; i++)
        if (region->sites[i]->is_asleep)
            return true;
    return false;
}

/* ---- Falling asleep ---- */

static void close_region(Engine *engine, Region *region)
{
    if (region->closed)
        return;
    region->closed = true;
    policy_note_closed(&engine->policy, &region->history, region->quick);
    if (engine->compile.tier_up_candidate == region)
        engine->compile.tier_up_candidate = NULL;
    for (unsigned i = 0; i < region->site_count; i++) {
        if (region->sites[i]->region == region) {
            region->sites[i]->is_suspended = true;
            links_forget_site(engine, region->sites[i]);
        }
    }
}

static void put_to_sleep(Engine *engine, Site *site)
{
    code_marks_remove(engine, site);
    movable_note_departure(engine, site);
    site->is_asleep = site->is_suspended = true;
    site->recent_runs = 0;
    for (size_t i = 0; i < site_holder_count(site); i++)
        close_region(engine, site_holder(site, i));
}

/* A profile's counters and a debugger's breakpoints are built into blocks, and belong to the
 * operations that lay there at the time. So those blocks cannot be revived. */
static bool may_be_kept(const Engine *engine, const Site *site)
{
    return !engine->vm->tally && !engine->vm->traps && !site->limit &&
           !code_marks_any_volatile(site);
}

void shelf_invalidate(Engine *engine, Site *site, uint64_t address)
{
    if (!may_be_kept(engine, site)) {
        cache_discard_holders(engine, site, address);
        site_discard(engine, site);
        return;
    }
    /* The rest of an overlay is about to go too. Unmarking it now saves a report for each site. */
    const Region *region =
        site->region && !site->region->closed && is_overlaid(engine, site) ? site->region : NULL;
    put_to_sleep(engine, site);
    for (unsigned i = 0; region && i < region->site_count; i++) {
        Site *other = region->sites[i];
        if (other->region == region && !other->is_asleep && is_overlaid(engine, other))
            put_to_sleep(engine, other);
    }
}

/* ---- Waking ---- */

static bool is_present(const Engine *engine, const Site *site)
{
    return !site->is_asleep || (code_marks_match(engine, site) && !code_marks_any_volatile(site));
}

static void wake(Engine *engine, Site *site)
{
    if (site->is_asleep)
        code_marks_restore(engine, site);
    site->is_asleep = false;
}

/* Takes a site off the shelf, and makes it the first of its key. */
static void bring_forward(Engine *engine, Site *site)
{
    if (!site->is_shelved)
        return;
    MapSlot *slot = map_slot(&engine->sites.by_key, site->key);
    Site *first = slot->value, *before = first;
    while (before->next_shelved != site)
        before = before->next_shelved;
    before->next_shelved = site->next_shelved;
    site->next_shelved = first;
    site->next_cut = first->next_cut;
    site->is_shelved = false;
    first->next_cut = NULL;
    first->is_shelved = first->is_suspended = true;
    first->recent_runs = 0;
    slot->value = site;
}

/* Whether the site is the first of its key, or may take the place of the one that is. */
static bool may_be_first(const Engine *engine, const Site *site)
{
    const Site *first = site->is_shelved ? map_get(&engine->sites.by_key, site->key) : site;
    return first == site || first->is_asleep || !first->version_count;
}

/* The caller discards the region if no site is left to enter it by. */
static void disown(Engine *engine, Site *site)
{
    links_forget_site(engine, site);
    site->region->owned--;
    site->region = NULL;
}

static void take_footprint(Engine *engine, Region *region)
{
    for (unsigned i = 0; i < region->site_count; i++) {
        const Site *site = region->sites[i];
        for (unsigned j = 0; j < site->reading_count; j++) {
            if (!footprint_add(engine, &region->footprint, site->readings[j].address)) {
                footprint_free(engine, &region->footprint);
                return;
            }
        }
    }
}

static void reopen(Engine *engine, Region *region)
{
    if (!region->footprint.words.size)
        take_footprint(engine, region);
    region->footprint.haste = 0;
    for (unsigned i = 0; i < region->site_count; i++) {
        Site *site = region->sites[i];
        if (site->region == region && may_be_first(engine, site)) {
            bring_forward(engine, site);
            site->is_suspended = false;
        } else if (site->region == region) {
            disown(engine, site);
        }
        wake(engine, site);
    }
    region->closed = false;
    policy_note_reopened(&engine->policy, &region->history);
    engine->sites.revivals++;
}

static void note_orphan(Engine *engine, Site *site)
{
    site->is_suspended = false;
    site_warm(engine, site);
    policy_note_orphan(&engine->policy, site_size(site));
}

/* A group for the sites of a region that are present, or for those that are not. It is one that
 * such a site has already, other than `taken`, or else a new one. */
static unsigned choose_group(Engine *engine, const Region *region, bool present, unsigned taken)
{
    for (unsigned i = 0; i < region->site_count; i++) {
        const Site *site = region->sites[i];
        if (site->group && site->group != taken && is_present(engine, site) == present)
            return site->group;
    }
    return ++engine->sites.groups;
}

/* The sites that are present leave the region. The others keep it, for when all are there again. */
static void split(Engine *engine, Region *region)
{
    unsigned staying = choose_group(engine, region, true, 0);
    unsigned absent = choose_group(engine, region, false, staying);
    for (unsigned i = 0; i < region->site_count; i++) {
        Site *site = region->sites[i];
        bool present = is_present(engine, site);
        site->group = present ? staying : absent;
        if (!present || site->region != region)
            continue;
        disown(engine, site);
        if (may_be_first(engine, site)) {
            bring_forward(engine, site);
            wake(engine, site);
            note_orphan(engine, site);
        }
    }
    if (!region->owned)
        cache_abandon(engine, region);
}

static bool is_whole(const Engine *engine, const Region *region)
{
    for (unsigned i = 0; i < region->site_count; i++)
        if (!is_present(engine, region->sites[i]))
            return false;
    return true;
}

/* A site that lacks code has the sites that follow it revived too, so that they are compiled
 * together. `reach` is how many blocks further on to look. */
static Site *revive(Engine *engine, Site *first, unsigned reach) /* NOLINT(misc-no-recursion) */
{
    Site *site = first;
    while (site && !(site->version_count && is_present(engine, site)))
        site = site->next_shelved;
    if (!site)
        return NULL;
    bring_forward(engine, site);
    wake(engine, site);
    site->is_suspended = false;
    if (site->region) {
        if (site->region->closed && is_whole(engine, site->region))
            reopen(engine, site->region);
        else if (site->region->closed)
            split(engine, site->region);
        return site;
    }
    note_orphan(engine, site);
    for (unsigned i = 0; reach && i < site->version_count; i++) {
        const IrBlock *block = site->versions[i].block;
        for (unsigned j = 0; block->exit != IR_EXIT_JUMP && j <= (block->exit == IR_EXIT_BRANCH);
             j++) {
            Site *next = map_get(&engine->sites.by_key, block->target[j] | tag_of(site->key));
            if (next && next->is_suspended)
                revive(engine, next, reach - 1);
        }
    }
    return site;
}

Site *shelf_revive(Engine *engine, Site *first)
{
    enum {
        REACH = 64
    };
    return first && first->is_suspended ? revive(engine, first, REACH) : first;
}

Site *shelf_arrive(Engine *engine, Site *first)
{
    Site *site = first;
    while (site && !(site->version_count && code_marks_match(engine, site)))
        site = site->next_shelved;
    if (!site)
        return NULL;
    /* After a short stay the sites must wake, to find out which word is being patched. */
    Footprint *footprint = site->region && site->region->closed ? &site->region->footprint : NULL;
    if (footprint && footprint->words.size && !footprint->haste &&
        footprint_place(engine, footprint, 0) && footprint_admit(footprint, site))
        return site;
    return shelf_revive(engine, first);
}

void shelf_open_all(Engine *engine)
{
    for (Region *region = engine->cache.regions; region; region = region->next) {
        if (!region->closed || !is_whole(engine, region))
            continue;
        for (unsigned i = 0; i < region->site_count && region->closed; i++)
            if (region->sites[i]->region == region && may_be_first(engine, region->sites[i]))
                reopen(engine, region);
    }
}

Site *shelf_make_room(Engine *engine, Site *first)
{
    Site *site = first;
    unsigned count = 1;
    for (; site->version_count && site->next_shelved; count++)
        site = site->next_shelved;
    if (site->version_count && (policy_shelf_is_full(count) || code_marks_any_volatile(site))) {
        site_discard(engine, site);
    } else if (site->version_count) {
        site = site->next_shelved = site_create(engine, first->key, 0);
        if (!site)
            return NULL;
        site->is_shelved = site->is_suspended = true;
    }
    bring_forward(engine, site);
    return site;
}
