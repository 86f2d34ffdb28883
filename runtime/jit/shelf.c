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
    footprint_note_departure(engine, &region->footprint);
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

static bool has_present_member(const Engine *engine, const Region *region, unsigned group)
{
    for (unsigned i = 0; i < region->site_count; i++)
        if (region->sites[i]->group == group && is_present(engine, region->sites[i]))
            return true;
    return false;
}

/* Leaves no group with both a site of the region that is present and one that is not. */
static void regroup(Engine *engine, const Region *region)
{
    unsigned present = ++engine->sites.groups, absent = ++engine->sites.groups;
    for (unsigned i = 0; i < region->site_count; i++) {
        Site *site = region->sites[i];
        if (is_present(engine, site))
            site->group = site->group ? site->group : present;
        else if (!site->group || has_present_member(engine, region, site->group))
            site->group = absent;
    }
}

/* The sites that are present leave the region. If it is optimised, or few have left, the others
 * keep it for when all are there again. */
static void split(Engine *engine, Region *region)
{
    regroup(engine, region);
    for (unsigned i = 0; i < region->site_count; i++) {
        Site *site = region->sites[i];
        if (site->region != region || !is_present(engine, site))
            continue;
        disown(engine, site);
        if (may_be_first(engine, site)) {
            bring_forward(engine, site);
            wake(engine, site);
            note_orphan(engine, site);
        }
    }
    policy_note_split(&engine->policy, &region->history);
    if (!region->owned || (region->quick && !policy_keeps_split(region->owned, region->site_count)))
        cache_abandon(engine, region);
}

static bool is_whole(const Engine *engine, const Region *region)
{
    for (unsigned i = 0; i < region->site_count; i++)
        if (!is_present(engine, region->sites[i]))
            return false;
    return true;
}

/* Revives one site, and gives it its place as the first of its key. */
static Site *revive(Engine *engine, Site *first)
{
    Site *site = first;
    while (site && !(site->version_count && is_present(engine, site)))
        site = site->next_shelved;
    if (!site)
        return NULL;
    bring_forward(engine, site);
    wake(engine, site);
    site->is_suspended = false;
    if (!site->region)
        note_orphan(engine, site);
    else if (site->region->closed && is_whole(engine, site->region))
        reopen(engine, site->region);
    else if (site->region->closed)
        split(engine, site->region);
    return site;
}

static void revive_next(Engine *engine, const Site *from, uint64_t key, Buffer *orphans)
{
    Site *next = map_get(&engine->sites.by_key, key | tag_of(from->key));
    if (next && next->is_suspended && (next = revive(engine, next)) && !next->region)
        buffer_add(orphans, &next, sizeof(void *));
}

/* A site that lacks code has the sites that follow it revived too, to be compiled with it. */
Site *shelf_revive(Engine *engine, Site *first)
{
    if (!first || !first->is_suspended)
        return first;
    Site *site = revive(engine, first);
    if (!site || site->region)
        return site;
    Buffer orphans = {0};
    buffer_add(&orphans, &site, sizeof(void *));
    for (size_t done = 0; done < orphans.size / sizeof(void *); done++) {
        const Site *from = BUFFER_ITEMS(Site *, orphans)[done];
        for (unsigned i = 0; i < from->version_count; i++)
            for (unsigned j = 0; j < target_count(from->versions[i].block); j++)
                revive_next(engine, from, from->versions[i].block->target[j], &orphans);
        for (size_t i = 0; i < BUFFER_COUNT(JumpTarget, from->targets); i++)
            revive_next(engine, from, BUFFER_ITEMS(JumpTarget, from->targets)[i].key, &orphans);
    }
    buffer_free(&orphans);
    return site;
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
    if (!footprint || !footprint->words.size || footprint->haste)
        return shelf_revive(engine, first);
    if (!footprint->is_placed) {
        if (!footprint_place(engine, footprint, 0))
            return shelf_revive(engine, first);
        if (policy_wants_gathering(&engine->policy, &site->region->history) &&
            site->region->quick &&
            !policy_cache_is_nearly_full(&engine->policy, engine->cache.bytes) &&
            shelf_gather(engine, site->region))
            return shelf_revive(engine, map_get(&engine->sites.by_key, site->key));
    }
    return footprint_admit(footprint, site) ? site : shelf_revive(engine, first);
}

bool shelf_open(Engine *engine, const Region *wanted)
{
    for (Region *region = engine->cache.regions; region && engine->sites.revivals;
         region = region->next) {
        if (!region->closed || cpu_of(region->sites[0]->key) != cpu_of(wanted->sites[0]->key) ||
            !is_whole(engine, region))
            continue;
        for (unsigned i = 0; i < region->site_count && region->closed; i++)
            if (region->sites[i]->region == region && may_be_first(engine, region->sites[i]))
                reopen(engine, region);
    }
    return !wanted->closed;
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
