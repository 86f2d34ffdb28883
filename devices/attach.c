/* Mounting and unmounting media. A unit keeps what it had if the new medium is refused. */
#include "devices/devices.h"

#include "devices/deck.h"
#include "runtime/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void tell_guest(Vm *vm, unsigned index)
{
    if (!vm->core.steps && !vm_cycles(vm))
        return;
    vm_disturb(vm);
    if (vm->machine->attention)
        vm->machine->attention(vm, index);
}

static bool decode_input(Vm *vm, unsigned index, Unit *unit, Backing *backing, const Buffer *image,
                         Error *error)
{
    const UnitInfo *info = &vm->machine->units[index];
    const Medium *medium = &backing->medium;
    Contents *contents = contents_own(unit);
    if (!contents)
        return error_set(error, "out of memory");
    if (info->kind == UNIT_READER)
        return deck_decode(medium, info->charset, image, &contents->items, error);
    if (info->kind == UNIT_TAPE) {
        bool damaged;
        backing->layout = (ReelLayout){medium->format, info->bits, info->word_bits, info->unpadded};
        if (!reel_decode(medium->path, &backing->layout, image, &contents->reel, &damaged, error))
            return false;
        if (damaged)
            unit_remark(vm, index,
                        "%s is damaged or cut short: record %zu, its last, reads as a "
                        "bad block",
                        medium->path, reel_count(&contents->reel));
        return true;
    }
    if (info->kind == UNIT_DISK)
        return disk_fill(contents, 0, image->data, image->size) ||
               error_set(error, "out of memory");
    buffer_add(&contents->items, image->data, image->size);
    return !contents->items.failed || error_set(error, "out of memory");
}

static bool read_input(Vm *vm, unsigned index, Unit *unit, Error *error)
{
    Buffer image;
    Backing *backing = unit->backing;
    bool ok = file_read(backing->medium.path, MEDIUM_MAX_BYTES, &image, &backing->packed, error) &&
              decode_input(vm, index, unit, backing, &image, error);
    buffer_free(&image);
    return ok;
}

static bool can_take_ring(const Backing *backing, Error *error)
{
    if (backing->packed || backing->layout.format == FORMAT_TEXT)
        return error_set(error,
                         "%s: a gzipped or text image cannot be written; convert it with "
                         "`corelift media convert`",
                         backing->medium.path);
    return true;
}

static bool open_tape(Vm *vm, unsigned index, Unit *unit, Error *error)
{
    const UnitInfo *info = &vm->machine->units[index];
    Backing *backing = unit->backing;
    const Medium *medium = &backing->medium;
    struct stat status;
    bool missing = stat(medium->path, &status) != 0;
    if (missing && !medium->fresh && !medium->read_write)
        return error_set(error, "%s: %s; add ,new for a blank tape", medium->path, strerror(errno));
    bool blank = missing || medium->fresh || (S_ISREG(status.st_mode) && !status.st_size);
    unit->ring = medium->read_write || medium->overlay || (blank && !medium->read_only);
    bool written = unit->ring && !medium->overlay;
    if (blank) {
        Format format =
            medium->format ? medium->format : reel_format_for(medium->path, info->unpadded);
        backing->layout = (ReelLayout){format, info->bits, info->word_bits, info->unpadded};
        if (format != FORMAT_TEXT && format < FORMAT_SIMH)
            return error_set(error, "%s: %s is a format for decks", medium->path,
                             format_name(format));
    }
    if (written && !backing_open(backing, medium->path, error))
        return false;
    if (blank)
        return !written || ftruncate(backing->descriptor, 0) == 0 || errno == EINVAL ||
               file_error(medium->path, error);
    return read_input(vm, index, unit, error) && (!written || can_take_ring(backing, error));
}

static bool open_output(Backing *backing, bool append, Error *error)
{
    const char *path = backing->medium.path;
    if (backing->medium.format > FORMAT_RETRO)
        return error_set(error, "%s: %s is a format for tapes", path,
                         format_name(backing->medium.format));
    if (!backing_open(backing, path, error))
        return false;
    if (!append && ftruncate(backing->descriptor, 0) != 0 && errno != EINVAL)
        return file_error(path, error);
    backing->stream = fdopen(backing->descriptor, "ab");
    return backing->stream || file_error(path, error);
}

static bool check_options(const UnitInfo *info, const Medium *medium, Error *error)
{
    UnitKind kind = info->kind;
    bool cards = kind == UNIT_READER || kind == UNIT_PUNCH;
    bool input = kind == UNIT_READER || kind == UNIT_PAPER_READER;
    bool both = kind == UNIT_TAPE || kind == UNIT_DISK;
    const char *wrong = NULL;
    if (!cards && (medium->has_keypunch || medium->map_count))
        wrong = "a keypunch or map=";
    else if (medium->format && !cards && kind != UNIT_TAPE)
        wrong = format_name(medium->format);
    else if ((medium->overlay && !both) || (*medium->overlay_path && kind != UNIT_DISK))
        wrong = "overlay";
    else if (medium->append && (input || both))
        wrong = "append";
    else if (input ? medium->read_write || medium->fresh : !both && medium->read_only)
        wrong = input ? "rw or new" : "ro";
    return !wrong || error_set(error, "%s: %s does not apply to a %s", medium->path, wrong,
                               unit_kind_name(kind));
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

/* Puts `fresh` in the unit's place, and takes it over. */
static bool install(Vm *vm, unsigned index, Unit *fresh, Error *error)
{
    Unit *unit = &vm->devices->units[index];
    UnitKind kind = vm->machine->units[index].kind;
    if (kind == UNIT_READER) {
        const Buffer *cards = &contents_of(fresh)->items;
        bool ok = contents_queue(unit, cards->data, cards->size, sizeof(Card));
        unit_clear(fresh);
        if (!ok)
            return error_set(error, "out of memory");
        unit->mounted = true;
        tell_guest(vm, index);
        return true;
    }
    /* A file given again after a snapshot carries on, and the guest sees no change. */
    bool paper = kind == UNIT_PRINTER || kind == UNIT_CONSOLE || kind == UNIT_SCREEN;
    bool carries_on = paper || (unit->resumed && unit->mounted && kind != UNIT_PAPER_READER &&
                                same_reel(&contents_of(unit)->reel, &contents_of(fresh)->reel));
    if (carries_on)
        fresh->position = unit->position;
    if (paper) {
        fresh->contents = contents_share(unit->contents);
        fresh->line_open = unit->resumed && unit->line_open;
    }
    fresh->mounted = true;
    unit_clear(unit);
    *unit = *fresh;
    if (!carries_on)
        tell_guest(vm, index);
    return true;
}

static bool open_medium(Vm *vm, unsigned index, Unit *fresh, Error *error)
{
    const UnitInfo *info = &vm->machine->units[index];
    const Unit *old = &vm->devices->units[index];
    const Medium *medium = &fresh->backing->medium;
    if (!check_options(info, medium, error))
        return false;
    switch (info->kind) {
    case UNIT_READER:
    case UNIT_PAPER_READER:
        return read_input(vm, index, fresh, error);
    case UNIT_TAPE:
        return open_tape(vm, index, fresh, error);
    case UNIT_DISK:
        if (access(medium->path, F_OK) != 0 && !medium->read_only && !medium->overlay &&
            !medium->fresh)
            unit_remark(vm, index, "%s does not exist: starting a blank one", medium->path);
        return disk_open(fresh, info, error);
    default:
        return open_output(fresh->backing, medium->append || (old->resumed && !medium->fresh),
                           error);
    }
}

static bool attach_in(Vm *vm, unsigned index, const char *text, const char *folder, Error *error)
{
    Unit fresh = {.backing = calloc(1, sizeof(Backing))};
    if (!fresh.backing)
        return error_set(error, "out of memory");
    fresh.backing->descriptor = -1;
    bool ok = medium_parse(&fresh.backing->medium, text, folder, error);
    const Backing *old = vm->devices->units[index].backing;
    if (ok && old && file_is_same(old->medium.path, fresh.backing->medium.path))
        unit_detach(vm, index); /* or it would be locked against itself */
    if (ok && open_medium(vm, index, &fresh, error))
        return install(vm, index, &fresh, error);
    unit_clear(&fresh);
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
    if (decode_input(vm, unit, &fresh, &names, &bytes, error))
        return install(vm, unit, &fresh, error);
    unit_clear(&fresh);
    return false;
}

void unit_detach(Vm *vm, unsigned unit)
{
    unit_clear(&vm->devices->units[unit]);
    tell_guest(vm, unit);
}

bool unit_set_ring(Vm *vm, unsigned unit, bool ring, Error *error)
{
    const UnitInfo *info = &vm->machine->units[unit];
    Unit *it = &vm->devices->units[unit];
    if (!it->mounted || (info->kind != UNIT_TAPE && info->kind != UNIT_DISK))
        return error_set(error, "%s holds no tape or disk", info->name);
    Backing *backing = it->backing;
    if (ring && backing && backing->descriptor < 0 && !backing->medium.overlay &&
        !(can_take_ring(backing, error) && backing_open(backing, backing->medium.path, error)))
        return false;
    it->ring = ring;
    tell_guest(vm, unit);
    return true;
}
