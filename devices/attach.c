/* Mounting and unmounting media. A unit keeps what it had if the new medium is refused. */
#include "devices/devices.h"

#include "devices/media/deck.h"
#include "support/file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/file.h>

void unit_tell_guest(Vm *vm, unsigned index)
{
    if (!vm->core.steps && !vm_cycles(vm))
        return;
    vm_disturb(vm);
    if (vm->machine->attention)
        vm->machine->attention(vm, index);
}

static bool same_reel(const Reel *a, const Reel *b)
{
    if (reel_count(a) != reel_count(b) || a->frames.size != b->frames.size)
        return false;
    for (size_t i = 0; i < reel_count(a); i++)
        if (reel_record(a, i)->count != reel_record(b, i)->count)
            return false;
    return !a->frames.size || memcmp(a->frames.data, b->frames.data, a->frames.size) == 0;
}

/* A hopper holds only cards, so a deck that follows an end of file lies behind the one before. */
static void drop_ends_of_file(const Vm *vm, unsigned index, Buffer *deck)
{
    Card *cards = BUFFER_ITEMS(Card, *deck);
    size_t count = BUFFER_COUNT(Card, *deck), kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!deck_is_end_of_file(&cards[i]))
            cards[kept++] = cards[i];
        else if (kept == i && i + 1 < count)
            unit_remark(vm, index, "the reader does not stop at the end of file after card %zu", i);
    }
    buffer_cut(deck, kept * sizeof(Card));
}

/* Puts `fresh` in the unit's place, and takes it over. */
static bool install(Vm *vm, unsigned index, Unit *fresh, Error *error)
{
    Unit *unit = &vm->devices->units[index];
    UnitKind kind = vm->machine->units[index].kind;
    if (unit->hosted)
        unit_clear(unit);
    if (kind == UNIT_READER) {
        Buffer *cards = &fresh->contents->items;
        drop_ends_of_file(vm, index, cards);
        bool ok = contents_queue(unit, cards->data, cards->size, sizeof(Card));
        Backing *earlier = unit->backing;
        unit->backing = fresh->backing;
        fresh->backing = earlier;
        unit_clear(fresh);
        if (!ok)
            return error_set(error, "out of memory");
        unit->mounted = true;
        unit_tell_guest(vm, index);
        return true;
    }
    /* A file given again after a snapshot carries on, and the guest sees no change. */
    bool paper = kind == UNIT_PRINTER || kind == UNIT_CONSOLE || kind == UNIT_SCREEN;
    bool carries_on = paper || (unit->resumed && unit->mounted && kind != UNIT_PAPER_READER &&
                                same_reel(&contents_of(unit)->reel, &contents_of(fresh)->reel));
    if (carries_on)
        fresh->position = unit->position;
    if (paper) {
        contents_release(fresh->contents);
        fresh->contents = contents_share(unit->contents);
        fresh->line_open = unit->resumed && unit->line_open;
    }
    fresh->mounted = true;
    fresh->mounting = ++vm->devices->mountings;
    unit_clear(unit);
    *unit = *fresh;
    if (!carries_on)
        unit_tell_guest(vm, index);
    return true;
}

static bool attach_in(Vm *vm, unsigned index, const char *text, const char *folder, Error *error)
{
    Unit fresh = {.backing = calloc(1, sizeof(Backing))};
    if (!fresh.backing)
        return error_set(error, "out of memory");
    fresh.backing->descriptor = -1;
    bool ok = medium_parse(&fresh.backing->medium, text, folder, error);
    const Backing *old = vm->devices->units[index].backing;
    /* The file that the unit is writing already would be locked against itself. */
    bool again = ok && old && old->descriptor >= 0 &&
                 (file_is_same(old->medium.path, fresh.backing->medium.path) ||
                  file_is_same(old->medium.overlay_path, fresh.backing->medium.overlay_path));
    if (again)
        flock(old->descriptor, LOCK_UN);
    if (ok && unit_open(vm, index, &fresh, error))
        return install(vm, index, &fresh, error);
    unit_clear(&fresh);
    if (again && !file_lock(old->descriptor, old->medium.path, error))
        unit_detach(vm, index);
    return false;
}

bool unit_attach(Vm *vm, unsigned unit, const char *medium, Error *error)
{
    return attach_in(vm, unit, medium, NULL, error);
}

bool devices_attach(Vm *vm, const char *assignment, const char *folder, Error *error)
{
    char name[64];
    unsigned index;
    size_t length = strcspn(assignment, "=");
    if (!assignment[length] || length >= sizeof name)
        return error_set(error, "'%.80s' is not UNIT=FILE", assignment);
    snprintf(name, sizeof name, "%.*s", (int)length, assignment);
    return unit_find(vm->machine, name, &index, error) &&
           attach_in(vm, index, assignment + length + 1, folder, error);
}

bool unit_attach_bytes(Vm *vm, unsigned unit, const void *image, size_t size, Error *error)
{
    Backing names = {0};
    Buffer bytes = {.data = (uint8_t *)image, .size = size};
    Unit fresh = {.ring = true};
    snprintf(names.medium.path, sizeof names.medium.path, "%s", vm->machine->units[unit].name);
    bool decoded = unit_decode(vm, unit, &fresh, &names, &bytes, error);
    buffer_free(&names.asides);
    if (decoded)
        return install(vm, unit, &fresh, error);
    unit_clear(&fresh);
    return false;
}

void unit_detach(Vm *vm, unsigned unit)
{
    unit_clear(&vm->devices->units[unit]);
    unit_tell_guest(vm, unit);
}

bool unit_set_ring(Vm *vm, unsigned unit, bool ring, Error *error)
{
    const UnitInfo *info = &vm->machine->units[unit];
    Unit *it = &vm->devices->units[unit];
    if (!it->mounted || (info->kind != UNIT_TAPE && info->kind != UNIT_DISK))
        return error_set(error, "%s holds no tape or disk", info->name);
    Backing *backing = it->backing;
    if (ring && backing && backing->descriptor < 0 && *backing->medium.overlay_path)
        return error_set(error, "%s: attach it again without ,ro", backing->medium.overlay_path);
    if (ring && backing && backing->descriptor < 0 && !backing->medium.overlay &&
        !backing_reopen(backing, error))
        return false;
    it->ring = ring;
    unit_tell_guest(vm, unit);
    return true;
}
