#include "backend/x86_64/direct.h"
#include "runtime/jit/jit.h"

#include <stdlib.h>
#include <string.h>

/* A link of a linked region, on the list of those that lead to its key. */
typedef struct Link {
    const Code *code;
    const DirectLink *jump;
    struct Link *next, **pointer; /* `pointer` is what leads to this one. */
} Link;

#define NO_KEY UINT64_MAX

/* The tables start as zeros, which would pass for an entry only in the slots of key 0. */
void links_init(Engine *engine)
{
    engine->arena->chain[chain_slot(0)].key = NO_KEY;
    for (unsigned way = 0; way < JUMP_WAYS; way++)
        engine->arena->jumps[jump_slot(0, way)].key = NO_KEY;
}

void links_equip(const Engine *engine, RegionPlan *plan)
{
    const Machine *machine = engine->vm->machine;
    unsigned seat = engine->seats.of[cpu_of(plan->tag)].seat;
    plan->space = (CodeSpace *)&engine->cache.links.space;
    plan->near_numbers = engine->arena->near_numbers;
    for (unsigned i = 0; i < IR_BUSIEST_REGISTERS; i++) {
        plan->pinned[i] = machine->busiest[i];
        plan->pinned[i].offset += (uint32_t)(seat * machine->processor_stride);
    }
    seat_equip(engine, plan);
}

/* ---- The tables ---- */

static JumpSlot *find_jump_slot(const Engine *engine, uint64_t key)
{
    for (unsigned way = 0; way < JUMP_WAYS; way++) {
        JumpSlot *slot = &engine->arena->jumps[jump_slot(key, way)];
        if (slot->key == key)
            return slot;
    }
    return NULL;
}

/* A key takes its first slot, which is the quickest, and moves those that are there further on. */
static void add_jump_slot(Engine *engine, const Site *site)
{
    JumpSlot moved = {site->key, direct_entry(site->region->code, site->entry)};
    for (unsigned way = 0; way < JUMP_WAYS && moved.entry; way++) {
        JumpSlot *slot = &engine->arena->jumps[jump_slot(site->key, way)], old = *slot;
        *slot = moved;
        moved = old;
    }
}

/* ---- Links ---- */

static void aim(Engine *engine, const Link *link, const uint8_t *entry)
{
    if (!direct_aim(link->code, link->jump, entry))
        engine_out_of_memory(engine);
}

static Link *first_arrival(const Engine *engine, uint64_t key)
{
    Link **first = map_get(&engine->cache.links.arrivals, key);
    return first ? *first : NULL;
}

static bool add_departure(Engine *engine, Link *link, uint64_t tag)
{
    const Site *target = site_find(&engine->sites, link->jump->key | tag);
    link->pointer =
        map_obtain(&engine->cache.links.arrivals, link->jump->key | tag, sizeof(void *));
    if (!link->pointer)
        return false;
    link->next = *link->pointer;
    if (link->next)
        link->next->pointer = &link->next;
    *link->pointer = link;
    if (target && target->region && target->region->links.state == REGION_LINKED)
        aim(engine, link, direct_entry(target->region->code, target->entry));
    return true;
}

/* If memory runs out, the links that are left go on using the tables. */
static void link_region(Engine *engine, Region *region)
{
    RegionLinks *links = &region->links;
    size_t count;
    const DirectLink *jumps = direct_links(region->code, &count);
    links->state = REGION_LINKED;
    links->departures = count ? calloc(count, sizeof(Link)) : NULL;
    for (size_t i = 0; links->departures && i < count; links->departure_count = ++i) {
        links->departures[i] = (Link){.code = region->code, .jump = &jumps[i]};
        if (!add_departure(engine, &links->departures[i], tag_of(region->sites[0]->key)))
            break;
    }
    for (unsigned i = 0; i < region->site_count; i++) {
        const Site *site = region->sites[i];
        if (site->region != region || site_find(&engine->sites, site->key) != site)
            continue;
        for (const Link *link = first_arrival(engine, site->key); link; link = link->next)
            aim(engine, link, direct_entry(region->code, site->entry));
    }
}

/* Undoing a link costs two system calls, so code that comes and goes must first stay for a while.
 */
static void link_batch(Engine *engine, uint64_t now)
{
    for (Region **pointer = &engine->cache.links.waiting, *region; (region = *pointer);) {
        RegionLinks *links = &region->links;
        if (links->was_undone && !policy_wants_links(&engine->policy, now - links->waiting_since)) {
            pointer = &links->next_waiting;
        } else {
            *pointer = links->next_waiting;
            link_region(engine, region);
        }
    }
    engine->cache.links.last_batch = now;
}

/* ---- Entering and forgetting ---- */

static void open_ways_in(Engine *engine, const Site *site)
{
    Region *region = site->region;
    Links *links = &engine->cache.links;
    engine->arena->chain[chain_slot(site->key)] =
        (ChainSlot){site->key, region->code->function, site->entry, region->identity};
    if (!region->code->space)
        return;
    if (!find_jump_slot(engine, site->key))
        add_jump_slot(engine, site);
    /* A closed region is entered by its footprint, which is soon removed again. */
    if (region->links.state == REGION_UNLINKED && !region->closed) {
        region->links.state = REGION_WAITING;
        region->links.waiting_since = engine->vm->statistics.translated_steps;
        region->links.next_waiting = links->waiting;
        links->waiting = region;
    }
}

bool links_enter(Engine *engine, const Site *site)
{
    Links *links = &engine->cache.links;
    uint64_t now = engine->vm->statistics.translated_steps;
    site->region->last_entered = engine->vm->core.steps;
    if (!site->limit && (site->region->links.state == REGION_UNLINKED ||
                         engine->arena->chain[chain_slot(site->key)].key != site->key))
        open_ways_in(engine, site);
    if (links->space.is_open ||
        (links->waiting && policy_wants_links(&engine->policy, now - links->last_batch))) {
        uint64_t start = expense_begin(engine);
        if (links->waiting)
            link_batch(engine, now);
        if (links->space.is_open && !code_space_seal(&links->space))
            engine_out_of_memory(engine);
        expense_end(engine, start);
    }
    return !engine->vm->core.stopped;
}

void links_forget_site(Engine *engine, Site *site)
{
    if (site->limit)
        return;
    site_drop_alias(engine, site);
    if (site->region && site->region->links.state != REGION_UNLINKED)
        links_forget_region(engine, site->region); /* It is linked afresh if it opens again. */
    ChainSlot *chain = &engine->arena->chain[chain_slot(site->key)];
    JumpSlot *jump = find_jump_slot(engine, site->key);
    if (chain->key == site->key)
        chain->key = NO_KEY;
    if (jump)
        *jump = (JumpSlot){.key = NO_KEY};
    for (const Link *link = first_arrival(engine, site->key); link; link = link->next)
        aim(engine, link, NULL);
}

void links_forget_region(Engine *engine, Region *region)
{
    RegionLinks *links = &region->links;
    if (links->state == REGION_WAITING) {
        Region **pointer = &engine->cache.links.waiting;
        while (*pointer != region)
            pointer = &(*pointer)->links.next_waiting;
        *pointer = links->next_waiting;
    }
    for (size_t i = 0; i < links->departure_count; i++) {
        const Link *link = &links->departures[i];
        aim(engine, link, NULL);
        *link->pointer = link->next;
        if (link->next)
            link->next->pointer = link->pointer;
    }
    free(links->departures);
    *links = (RegionLinks){.state = REGION_UNLINKED, .was_undone = true};
}

void links_undo_all(Engine *engine)
{
    for (Region *region = engine->cache.regions; region; region = region->next)
        links_forget_region(engine, region);
}

void links_clear(Engine *engine)
{
    Links *links = &engine->cache.links;
    if (!engine->cache.retired.size)
        code_space_release(&links->space);
    map_clear(&links->arrivals);
    links->last_batch = 0;
    memset(engine->arena->near_numbers, 0, NEAR_NUMBERS * sizeof(uint64_t));
}
