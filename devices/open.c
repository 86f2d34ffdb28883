/* Reading a medium's file, and opening it if it may be written. */
#include "devices/devices.h"

#include "devices/media/deck.h"
#include "support/file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

bool unit_decode(const Vm *vm, unsigned index, Unit *fresh, Backing *backing, const Buffer *image,
                 Error *error)
{
    const UnitInfo *info = &vm->machine->units[index];
    Medium *medium = &backing->medium;
    Contents *contents = contents_own(fresh);
    if (!contents)
        return error_set(error, "out of memory");
    if (info->kind == UNIT_READER) {
        Error doubt;
        medium->format = medium->format ? medium->format : deck_recognise(image);
        if (!deck_decode(medium, info->charset, image, &contents->items, &doubt, error))
            return false;
        if (*doubt.text)
            unit_remark(vm, index, "%s", doubt.text);
        return true;
    }
    if (info->kind == UNIT_TAPE) {
        bool damaged;
        backing->layout = (ReelLayout){medium->format, info->bits, info->word_bits, info->unpadded};
        if (!reel_decode(medium->path, &backing->layout, image, &contents->reel, &damaged, error))
            return false;
        if (damaged)
            unit_remark(vm, index,
                        "%s is damaged or cut short: record %zu, its last, reads as a bad block",
                        medium->path, reel_count(&contents->reel));
        return true;
    }
    if (info->kind == UNIT_DISK)
        return disk_fill(contents, 0, image->data, image->size) ||
               error_set(error, "out of memory");
    buffer_add(&contents->items, image->data, image->size);
    return !contents->items.failed || error_set(error, "out of memory");
}

static bool read_input(const Vm *vm, unsigned index, Unit *fresh, Error *error)
{
    Buffer image;
    Backing *backing = fresh->backing;
    bool ok = file_read(backing->medium.path, MEDIUM_MAX_BYTES, &image, &backing->packed, error) &&
              unit_decode(vm, index, fresh, backing, &image, error);
    buffer_free(&image);
    return ok;
}

static bool start_blank(const UnitInfo *info, Unit *fresh, Error *error)
{
    Backing *backing = fresh->backing;
    const Medium *medium = &backing->medium;
    Format format = medium->format ? medium->format : reel_format_for(medium->path, info->unpadded);
    fresh->ring = true;
    if (info->kind == UNIT_TAPE)
        backing->layout = (ReelLayout){format, info->bits, info->word_bits, info->unpadded};
    if (*medium->overlay_path)
        return error_set(error, "%s: new cannot go with overlay=FILE", medium->path);
    return medium->overlay ||
           (backing_open(backing, medium->path, error) && backing_empty(backing, error));
}

/* Only a medium that holds nothing may be written without the user's saying so. */
static bool open_store(const Vm *vm, unsigned index, Unit *fresh, Error *error)
{
    const UnitInfo *info = &vm->machine->units[index];
    Backing *backing = fresh->backing;
    const Medium *medium = &backing->medium;
    bool tape = info->kind == UNIT_TAPE, missing = stat(medium->path, &backing->seen) != 0;
    if (missing && !medium->fresh) {
        if (medium->read_only || medium->overlay || errno != ENOENT)
            return file_error(medium->path, error);
        if (tape && !medium->read_write)
            return error_set(error, "%s: %s; add ,new for a blank tape", medium->path,
                             strerror(errno));
        unit_remark(vm, index, "%s does not exist: starting a blank one", medium->path);
    }
    if (missing || medium->fresh)
        return start_blank(info, fresh, error);
    if (!(tape ? read_input(vm, index, fresh, error) : disk_open(fresh, info, error)))
        return false;
    bool blank = tape ? !backing->seen.st_size : !contents_page_count(contents_of(fresh));
    fresh->ring =
        !medium->read_only && (medium->read_write || medium->overlay ||
                               (blank && !backing->packed && S_ISREG(backing->seen.st_mode) &&
                                access(medium->path, W_OK) == 0));
    return !fresh->ring || medium->overlay || backing_reopen(backing, error);
}

static bool open_output(Backing *backing, bool append, Error *error)
{
    const char *path = backing->medium.path;
    if (!backing_open(backing, path, error) || (!append && !backing_empty(backing, error)))
        return false;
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
    else if (medium->format && !format_suits(medium->format, kind))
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

/* A lock guards a file that is being written. This guards one that has only been read. */
static bool spares_inputs(const Vm *vm, unsigned index, const char *path, Error *error)
{
    for (unsigned i = 0; i < vm->machine->unit_count; i++) {
        const Backing *other = vm->devices->units[i].backing;
        if (i != index && other && file_is_same(other->medium.path, path))
            return error_set(error, "%s: writing this would destroy the medium on %s", path,
                             vm->machine->units[i].name);
    }
    return true;
}

bool unit_open(const Vm *vm, unsigned index, Unit *fresh, Error *error)
{
    const UnitInfo *info = &vm->machine->units[index];
    const Medium *medium = &fresh->backing->medium;
    bool resumed = vm->devices->units[index].resumed;
    if (!check_options(info, medium, error))
        return false;
    switch (info->kind) {
    case UNIT_READER:
    case UNIT_PAPER_READER:
        return read_input(vm, index, fresh, error);
    case UNIT_TAPE:
    case UNIT_DISK:
        return (!medium->fresh || spares_inputs(vm, index, medium->path, error)) &&
               open_store(vm, index, fresh, error);
    default:
        return spares_inputs(vm, index, medium->path, error) &&
               open_output(fresh->backing, medium->append || (resumed && !medium->fresh), error);
    }
}
