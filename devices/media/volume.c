#include "devices/media/volume.h"

#include "devices/devices.h"
#include "devices/media/deck.h"
#include "support/file.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* SIMH's B5500 has a file for each electronics unit: 200,000 segments of 240 characters. */
    SIMH_UNIT_BYTES = 200000 * 240
};

bool volume_open(Volume *volume, const UnitInfo *unit, FILE *remarks, Error *error)
{
    *volume = (Volume){.unit = *unit,
                       .machine = {.name = "", .units = &volume->unit, .unit_count = 1},
                       .vm = {.machine = &volume->machine}};
    if (unit->kind == UNIT_PUNCH)
        volume->unit.kind = UNIT_READER;
    else if (unit->kind != UNIT_READER && unit->kind != UNIT_TAPE && unit->kind != UNIT_DISK)
        return error_set(error, "%s is a %s, and takes no deck, tape or disk", unit->name,
                         unit_kind_name(unit->kind));
    if (!devices_create(&volume->vm, NULL, error))
        return false;
    devices_remarks(&volume->vm, remarks);
    return true;
}

void volume_close(Volume *volume)
{
    devices_destroy(&volume->vm);
    buffer_free(&volume->asides);
}

static bool in_simh_units(const UnitInfo *unit)
{
    return unit->bits == 6 && unit->size % SIMH_UNIT_BYTES == 0;
}

static uint64_t bytes_in_use(const Contents *contents)
{
    for (size_t page = contents_page_count(contents); page--;)
        for (size_t size = PAGE_BYTES; contents_page(contents, page) && size; size--)
            if (contents_page(contents, page)->bytes[size - 1])
                return page * PAGE_BYTES + size;
    return 0;
}

static bool add_disk(const Volume *volume, Contents *to, const Contents *from, Error *error)
{
    uint64_t start = (uint64_t)volume->files * SIMH_UNIT_BYTES;
    if (!in_simh_units(&volume->unit) || start >= volume->unit.size)
        return error_set(error, "%s has no room for another image", volume->unit.name);
    if (bytes_in_use(to) > start || bytes_in_use(from) > SIMH_UNIT_BYTES)
        return error_set(error, "an electronics unit holds at most %d bytes", SIMH_UNIT_BYTES);
    for (size_t i = 0; i < contents_page_count(from); i++)
        if (contents_page(from, i) &&
            !disk_fill(to, start + i * PAGE_BYTES, contents_page(from, i)->bytes, PAGE_BYTES))
            return error_set(error, "out of memory");
    return true;
}

static bool add(const Volume *volume, Contents *to, const Contents *from, Error *error)
{
    if (volume->unit.kind == UNIT_DISK)
        return add_disk(volume, to, from, error);
    for (size_t i = 0; i < reel_count(&from->reel); i++) {
        const Record *record = reel_record(&from->reel, i);
        if (!reel_add(&to->reel, *record, from->reel.frames.data + record->first))
            return reel_refuse_more(&to->reel, error);
    }
    buffer_add(&to->items, from->items.data, from->items.size);
    if (to->items.failed)
        return error_set(error, "out of memory");
    return BUFFER_COUNT(Card, to->items) <= DECK_MAX_CARDS ||
           error_set(error, "a deck has at most %d cards", DECK_MAX_CARDS);
}

/* Keeps what a file has besides its records, which will lie behind those of the volume. */
static bool note_extras(Volume *volume, const Backing *backing, Error *error)
{
    if (!backing->medium.salvage && !*volume->loss.text)
        volume->loss = backing->loss;
    size_t before = reel_count(&contents_of(volume->vm.devices->units)->reel);
    for (Cursor in = {backing->asides.data, backing->asides.size, false}; in.left;) {
        buffer_add_number(&volume->asides, before + cursor_number(&in, SIZE_MAX));
        buffer_add_fixed(&volume->asides, cursor_fixed(&in, 4), 4);
        Cursor data = cursor_counted(&in);
        buffer_add_counted(&volume->asides, data.next, data.left);
        volume->aside_count++;
        volume->keeps_asides |= !backing->medium.salvage;
    }
    return !volume->asides.failed || error_set(error, "out of memory");
}

bool volume_read(Volume *volume, const Source *source, Error *error)
{
    const Medium *medium = &source->medium;
    Unit *whole = volume->vm.devices->units, fresh = {.backing = calloc(1, sizeof(Backing))};
    if (!fresh.backing)
        return error_set(error, "out of memory");
    fresh.backing->descriptor = -1;
    fresh.backing->medium = *medium;
    fresh.backing->medium.read_only = true;
    fresh.backing->medium.read_write = fresh.backing->medium.fresh = false;
    fresh.backing->image = source->image.data ? &source->image : NULL;
    fresh.backing->packing = source->packing;
    bool ok = unit_open(&volume->vm, 0, &fresh, error) && note_extras(volume, fresh.backing, error);
    fresh.backing->image = NULL;
    if (ok && !volume->files) {
        *whole = fresh;
    } else {
        ok = ok && (add(volume, whole->contents, contents_of(&fresh), error) ||
                    error_prefix(error, "%s: ", medium->path));
        unit_clear(&fresh);
    }
    volume->files++;
    return ok;
}

static bool write_disk_part(const Volume *volume, const char *path, uint64_t start, uint64_t end,
                            Error *error)
{
    const Contents *contents = contents_of(volume->vm.devices->units);
    Buffer image = {0};
    buffer_extend(&image, end - start);
    for (uint64_t at = start, part; !image.failed && at < end; at += part) {
        const Page *page = contents_page(contents, at / PAGE_BYTES);
        part = PAGE_BYTES - at % PAGE_BYTES < end - at ? PAGE_BYTES - at % PAGE_BYTES : end - at;
        if (page)
            memcpy(image.data + (at - start), page->bytes + at % PAGE_BYTES, part);
    }
    bool written = file_write(path, &image, error);
    buffer_free(&image);
    return written;
}

/* The electronics units that are in use; a blank disk has one. */
static unsigned simh_unit_count(const Volume *volume)
{
    uint64_t used = bytes_in_use(contents_of(volume->vm.devices->units));
    return used ? (unsigned)((used - 1) / SIMH_UNIT_BYTES) + 1 : 1;
}

unsigned volume_part_count(const Volume *volume, const Medium *medium)
{
    bool parted = volume->unit.kind == UNIT_DISK && in_simh_units(&volume->unit) &&
                  medium->format == FORMAT_SIMH;
    return parted ? simh_unit_count(volume) : 1;
}

void volume_part_path(const Medium *medium, unsigned part, char path[PART_PATH_SIZE])
{
    if (part)
        snprintf(path, PART_PATH_SIZE, "%s.%u", medium->path, part);
    else
        snprintf(path, PART_PATH_SIZE, "%s", medium->path);
}

static bool write_disk(const Volume *volume, const Medium *medium, Error *error)
{
    const UnitInfo *unit = &volume->unit;
    unsigned parts = volume_part_count(volume, medium);
    uint64_t size = in_simh_units(unit)
                        ? (uint64_t)simh_unit_count(volume) * SIMH_UNIT_BYTES / parts
                        : unit->size * disk_cell_bytes(unit);
    for (unsigned i = 0; i < parts; i++) {
        char path[PART_PATH_SIZE];
        volume_part_path(medium, i, path);
        if (!write_disk_part(volume, path, i * size, (i + 1) * size, error))
            return false;
        if (i)
            unit_remark(&volume->vm, 0, "electronics unit %u is in %s", i, path);
    }
    return true;
}

static bool encode_deck(const Volume *volume, const Medium *medium, Buffer *image, Error *error)
{
    const Buffer *cards = &contents_of(volume->vm.devices->units)->items;
    for (size_t i = 0; i < BUFFER_COUNT(Card, *cards); i++)
        if (!deck_encode(medium, volume->unit.charset, BUFFER_ITEMS(Card, *cards) + i, image,
                         error))
            return error_prefix(error, "%s: card %zu: ", medium->path, i + 1);
    return true;
}

static bool encode_tape(const Volume *volume, const Medium *medium, Buffer *image, Error *error)
{
    const UnitInfo *unit = &volume->unit;
    const Reel *reel = &contents_of(volume->vm.devices->units)->reel;
    Format format = medium->format ? medium->format : reel_format_for(medium->path, unit->unpadded);
    ReelLayout layout = {.format = format, .bits = unit->bits, .word_bits = unit->word_bits};
    bool has_asides = format == FORMAT_SIMH || format == FORMAT_E11;
    Cursor asides = {volume->asides.data, has_asides ? volume->asides.size : 0, false};
    if (volume->keeps_asides && !has_asides)
        return error_set(error,
                         "%s: the %s format cannot hold SIMH's private and description records; "
                         "add ,salvage to the input to leave them out",
                         medium->path, format_name(format));
    for (size_t i = 0; i < reel_count(reel); i++) {
        reel_encode_asides(format, &asides, i, image);
        if (reel_passes_for_mark(&layout, reel, i)
                ? !error_set(error, "the p7b format would make this block a mark")
                : !reel_encode(&layout, reel, i, image, error))
            return error_prefix(error, "%s: record %zu: ", medium->path, i + 1);
    }
    reel_encode_asides(format, &asides, reel_count(reel), image);
    return true;
}

bool volume_write(const Volume *volume, const Medium *medium, Error *error)
{
    const UnitInfo *unit = &volume->unit;
    if (*volume->loss.text)
        return error_set(error,
                         "%s is not written, since part of the input would be lost; add ,salvage "
                         "to the input to convert what can be read",
                         medium->path);
    if (medium->format && !format_suits(medium->format, unit->kind))
        return error_set(error, "%s: %s is not a format for a %s", medium->path,
                         format_name(medium->format),
                         unit->kind == UNIT_READER ? "deck" : unit_kind_name(unit->kind));
    if (unit->kind == UNIT_DISK)
        return write_disk(volume, medium, error);
    Buffer image = {0};
    bool ok =
        (unit->kind == UNIT_TAPE ? encode_tape : encode_deck)(volume, medium, &image, error) &&
        file_write(medium->path, &image, error);
    buffer_free(&image);
    return ok;
}
