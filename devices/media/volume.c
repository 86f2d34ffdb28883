#include "devices/media/volume.h"

#include "devices/devices.h"
#include "devices/media/deck.h"
#include "support/file.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    /* SIMH's B5500 has a file for each electronics unit: 200,000 segments of 240 characters. */
    SIMH_UNIT_BYTES = 200000 * 240
};

static bool has_suffix_among(const char *path, const char *const *suffixes)
{
    while (*suffixes && !file_has_suffix(path, *suffixes))
        suffixes++;
    return *suffixes;
}

static bool has_mark_line(const Buffer *image)
{
    Text text;
    Error error;
    bool found = false;
    if (!text_from_bytes(&text, "", image->data, image->size, &error))
        return false;
    for (char *line, *rest; !found && (line = text_next(&text));) {
        const char *first = strtok_r(line, " \t#", &rest);
        found = first && !strcasecmp(first, "mark");
    }
    text_close(&text);
    return found;
}

bool volume_guess_kind(const Medium *medium, bool exists, UnitKind *kind, Error *error)
{
    static const char *const disks[] = {".dsk", ".disk", ".drum", NULL};
    static const char *const tapes[] = {".tap", ".tape", ".e11", ".tpc",
                                        ".p7b", ".bcd",  ".aws", NULL};
    Format format = medium->format;
    *kind = *medium->overlay_path || has_suffix_among(medium->path, disks) ? UNIT_DISK
            : format >= FORMAT_SIMH                                        ? UNIT_TAPE
                                                                           : UNIT_READER;
    if (*kind != UNIT_READER || format > FORMAT_TEXT || medium->has_keypunch || medium->map_count)
        return true;
    Buffer image = {0};
    if (exists && !file_read(medium->path, MEDIUM_MAX_BYTES, &image, NULL, error))
        return false;
    Format tape = image.size && !format ? reel_recognise(&image, FORMAT_SIMH) : FORMAT_TEXT;
    Format deck = deck_recognise(&image);
    bool named = has_suffix_among(medium->path, tapes);
    if (disk_is_overlay(&image))
        *kind = UNIT_DISK;
    else if (deck != FORMAT_TEXT ? named : named || tape > FORMAT_TEXT || has_mark_line(&image))
        *kind = UNIT_TAPE;
    buffer_free(&image);
    return true;
}

bool volume_is_p7b(const Medium *medium)
{
    Buffer image;
    Error error;
    Format likely = reel_format_for(medium->path, false);
    if (medium->format || !file_read(medium->path, MEDIUM_MAX_BYTES, &image, NULL, &error))
        return (medium->format ? medium->format : likely) == FORMAT_P7B;
    bool p7b = (image.size ? reel_recognise(&image, likely) : likely) == FORMAT_P7B;
    buffer_free(&image);
    return p7b;
}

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
            return error_set(error, "a tape has at most %d blocks and marks", REEL_MAX_RECORDS);
    }
    buffer_add(&to->items, from->items.data, from->items.size);
    return (!to->items.failed && BUFFER_COUNT(Card, to->items) <= DECK_MAX_CARDS) ||
           error_set(error, "a deck has at most %d cards", DECK_MAX_CARDS);
}

bool volume_read(Volume *volume, const Medium *medium, Error *error)
{
    Unit *whole = volume->vm.devices->units, fresh = {.backing = calloc(1, sizeof(Backing))};
    if (!fresh.backing)
        return error_set(error, "out of memory");
    fresh.backing->descriptor = -1;
    fresh.backing->medium = *medium;
    fresh.backing->medium.read_only = true;
    fresh.backing->medium.read_write = fresh.backing->medium.fresh = false;
    bool ok = unit_open(&volume->vm, 0, &fresh, error);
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

static bool write_disk(const Volume *volume, const Medium *medium, Error *error)
{
    const UnitInfo *unit = &volume->unit;
    uint64_t end = unit->size * disk_cell_bytes(unit);
    uint64_t used = bytes_in_use(contents_of(volume->vm.devices->units));
    if (in_simh_units(unit)) /* the electronics units that are in use, each whole */
        end = used ? (used + SIMH_UNIT_BYTES - 1) / SIMH_UNIT_BYTES * SIMH_UNIT_BYTES
                   : SIMH_UNIT_BYTES;
    if (medium->format != FORMAT_SIMH || !in_simh_units(unit))
        return write_disk_part(volume, medium->path, 0, end, error);
    bool ok = true;
    for (uint64_t i = 0; ok && i * SIMH_UNIT_BYTES < end; i++) {
        char path[PATH_MAX + 32];
        snprintf(path, sizeof path, "%s.%" PRIu64, medium->path, i);
        ok = write_disk_part(volume, i ? path : medium->path, i * SIMH_UNIT_BYTES,
                             (i + 1) * SIMH_UNIT_BYTES, error);
        if (ok && i)
            unit_remark(&volume->vm, 0, "electronics unit %" PRIu64 " is in %s", i, path);
    }
    return ok;
}

bool volume_write(const Volume *volume, const Medium *medium, Error *error)
{
    const UnitInfo *unit = &volume->unit;
    const Contents *contents = contents_of(volume->vm.devices->units);
    if (medium->format && !format_suits(medium->format, unit->kind))
        return error_set(error, "%s: %s is not a format for a %s", medium->path,
                         format_name(medium->format),
                         unit->kind == UNIT_READER ? "deck" : unit_kind_name(unit->kind));
    if (unit->kind == UNIT_DISK)
        return write_disk(volume, medium, error);
    Buffer image = {0};
    ReelLayout layout = {medium->format ? medium->format
                                        : reel_format_for(medium->path, unit->unpadded),
                         unit->bits, unit->word_bits, unit->unpadded};
    bool ok = true;
    for (size_t i = 0; i < BUFFER_COUNT(Card, contents->items); i++)
        deck_encode(medium, unit->charset, BUFFER_ITEMS(Card, contents->items) + i, &image);
    for (size_t i = 0; ok && i < reel_count(&contents->reel); i++)
        ok = reel_encode(&layout, &contents->reel, i, &image, error) ||
             error_prefix(error, "%s: record %zu: ", medium->path, i + 1);
    ok = ok && file_write(medium->path, &image, error);
    buffer_free(&image);
    return ok;
}
