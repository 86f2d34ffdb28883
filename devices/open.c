/* Reading a medium's file, and opening it if it may be written. */
#include "devices/devices.h"

#include "devices/media/deck.h"
#include "support/file.h"
#include "support/text.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    PAPER_MAX_FRAMES = 64 << 20 /* over a hundred miles of paper tape */
};

static bool decode_deck(const Vm *vm, unsigned index, Backing *backing, const Buffer *image,
                        Buffer *cards, Error *error)
{
    Medium *medium = &backing->medium;
    DeckReport report;
    bool chosen = medium->format != FORMAT_BY_CONTENT;
    Format likely = deck_recognise(image);
    medium->format = chosen ? medium->format : likely;
    if (!deck_decode(medium, vm->machine->units[index].charset, image, cards, &report, error)) {
        Format tape = likely == FORMAT_TEXT ? reel_recognise(image, medium_name(medium), false) : 0;
        if (tape > FORMAT_TEXT)
            medium_hint(error, "; it looks like a tape in the %s format, not a deck",
                        format_name(tape));
        else if (likely != FORMAT_TEXT && likely != medium->format)
            medium_hint(error, "; try ,%s", format_name(likely));
        return false;
    }
    backing->loss = report.loss;
    if (*report.doubt.text)
        unit_remark(vm, index, "%s", report.doubt.text);
    return true;
}

static bool decode_tape(const UnitInfo *info, Backing *backing, const Buffer *image, Reel *reel,
                        Error *error)
{
    const Medium *medium = &backing->medium;
    ReelReport report;
    backing->layout = (ReelLayout){.format = medium->format,
                                   .bits = info->bits,
                                   .word_bits = info->word_bits,
                                   .unpadded = info->unpadded};
    bool ok = reel_decode(medium, &backing->layout, image, reel, &report, error);
    backing->loss = report.loss;
    backing->asides = report.asides;
    if (!ok && deck_recognise(image) != FORMAT_TEXT && !backing->layout.format)
        medium_hint(error, "; it looks like a deck in the %s format",
                    format_name(deck_recognise(image)));
    return ok;
}

bool unit_decode(const Vm *vm, unsigned index, Unit *fresh, Backing *backing, const Buffer *image,
                 Error *error)
{
    const UnitInfo *info = &vm->machine->units[index];
    Contents *contents = contents_own(fresh);
    if (!contents)
        return error_set(error, "out of memory");
    if (info->kind == UNIT_READER || info->kind == UNIT_TAPE) {
        bool ok = info->kind == UNIT_TAPE
                      ? decode_tape(info, backing, image, &contents->reel, error)
                      : decode_deck(vm, index, backing, image, &contents->items, error);
        if (ok && *backing->loss.text)
            unit_remark(vm, index, "%s", backing->loss.text);
        return ok;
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
    if (backing->image)
        return unit_decode(vm, index, fresh, backing, backing->image, error);
    UnitKind kind = vm->machine->units[index].kind;
    uint64_t limit = kind == UNIT_TAPE     ? MEDIUM_MAX_BYTES
                     : kind == UNIT_READER ? TEXT_MAX_BYTES
                                           : PAPER_MAX_FRAMES;
    FileJudge *judge = kind == UNIT_TAPE ? reel_judge : kind == UNIT_READER ? deck_judge : NULL;
    bool ok = medium_load(&backing->medium, limit, judge, &image, &backing->packing, error) &&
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
        backing->layout = (ReelLayout){.format = format,
                                       .bits = info->bits,
                                       .word_bits = info->word_bits,
                                       .unpadded = info->unpadded};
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
                               (blank && !backing->packing && S_ISREG(backing->seen.st_mode) &&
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
    else if (!cards && (medium->simh_holes || medium->tilde_ends))
        wrong = "simh-b5500 or eof";
    else if (*medium->member && (medium->fresh || (!input && !both)))
        return error_set(error, "%s: a zip's member cannot be written", medium->path);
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
