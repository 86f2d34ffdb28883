/* Disk images and their overlays.
 *
 * An overlay is a header, then a slot for each page that has been written: the page's number in 8
 * bytes, and its contents. A slot that a kill cut short is ignored. The header holds a checksum of
 * the image beneath, since an overlay means nothing over any other. */
#include "devices/devices.h"

#include "support/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

static const char overlay_magic[] = "Corelift overlay";

enum {
    OVERLAY_VERSION = 1,
    MAGIC_BYTES = sizeof overlay_magic - 1,
    HEADER_BYTES = MAGIC_BYTES + 16,
    SLOT_BYTES = 8 + PAGE_BYTES
};

bool disk_is_overlay(const Buffer *image)
{
    return image->size >= MAGIC_BYTES && !memcmp(image->data, overlay_magic, MAGIC_BYTES);
}

bool disk_refuse_overlay(const char *path, Error *error)
{
    return error_set(error, "%s: this is an overlay; name it as IMAGE,overlay=%s", path, path);
}

static bool fill(void *contents, uint64_t offset, const uint8_t *bytes, size_t size)
{
    return disk_fill(contents, offset, bytes, size);
}

static uint32_t *slot_of(Backing *backing, size_t page)
{
    size_t count = BUFFER_COUNT(uint32_t, backing->slots);
    if (page >= count && !buffer_extend(&backing->slots, (page + 1 - count) * sizeof(uint32_t)))
        return NULL;
    return BUFFER_ITEMS(uint32_t, backing->slots) + page;
}

static bool read_overlay(Backing *backing, int file, const UnitInfo *info, Contents *contents,
                         Error *error)
{
    const char *path = backing->medium.overlay_path;
    struct {
        char magic[MAGIC_BYTES];
        uint64_t version, checksum;
    } wanted = {.version = OVERLAY_VERSION}, header;
    memcpy(wanted.magic, overlay_magic, MAGIC_BYTES);
    for (size_t i = 0; i < contents_page_count(contents); i++)
        if (contents_page(contents, i))
            wanted.checksum +=
                XXH3_64bits_withSeed(contents_page(contents, i)->bytes, PAGE_BYTES, i);
    ssize_t count = read(file, &header, HEADER_BYTES);
    if (count == 0)
        return backing->descriptor < 0 || backing_append(backing, &wanted, HEADER_BYTES) ||
               file_error(path, error);
    if (count != HEADER_BYTES || memcmp(header.magic, overlay_magic, MAGIC_BYTES) != 0)
        return error_set(error, "%s: not a Corelift overlay", path);
    if (header.version != OVERLAY_VERSION)
        return error_set(error, "%s: overlay version %" PRIu64 " needs a newer Corelift", path,
                         header.version);
    if (header.checksum != wanted.checksum)
        return error_set(error, "%s: it overlays another image than %s is now", path,
                         backing->medium.path);
    struct {
        uint64_t page;
        uint8_t bytes[PAGE_BYTES];
    } slot;
    while ((count = read(file, &slot, SLOT_BYTES)) == SLOT_BYTES) {
        if (slot.page > (info->size * disk_cell_bytes(info) - 1) / PAGE_BYTES)
            return error_set(error, "%s: slot %u is damaged", path, backing->slot_count + 1);
        uint32_t *place = slot_of(backing, slot.page);
        if (!place || !disk_fill(contents, slot.page * PAGE_BYTES, slot.bytes, PAGE_BYTES))
            return error_set(error, "%s: out of memory", path);
        *place = ++backing->slot_count;
    }
    return count >= 0 || file_error(path, error);
}

bool disk_open(Unit *unit, const UnitInfo *info, Error *error)
{
    Backing *backing = unit->backing;
    const Medium *medium = &backing->medium;
    Contents *contents = contents_own(unit);
    if (!contents)
        return error_set(error, "out of memory");
    FileRequest request = medium_request(medium, info->size * disk_cell_bytes(info));
    const Buffer *image = backing->image;
    if (image && image->size > request.limit)
        return error_set(error, "%s: larger than the limit of %" PRIu64 " bytes", medium->path,
                         request.limit);
    if (image ? !disk_fill(contents, 0, image->data, image->size) &&
                    !error_set(error, "out of memory")
              : !file_scan(&request, fill, contents, error))
        return false;
    backing->packing = image ? backing->packing : request.packing;
    const Page *first = contents_page(contents, 0);
    if (first && disk_is_overlay(&(Buffer){.data = (uint8_t *)first->bytes, .size = PAGE_BYTES}))
        return disk_refuse_overlay(medium->path, error);
    if (!*medium->overlay_path)
        return true;
    if (file_is_same(medium->path, medium->overlay_path))
        return error_set(error, "%s: an image cannot be its own overlay", medium->path);
    if (!medium->read_only)
        return backing_open(backing, medium->overlay_path, error) &&
               read_overlay(backing, backing->descriptor, info, contents, error);
    int file = open(medium->overlay_path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return file_error(medium->overlay_path, error);
    bool ok = read_overlay(backing, file, info, contents, error);
    close(file);
    return ok;
}

static bool store_in_overlay(Backing *backing, uint64_t page, const uint8_t *bytes, size_t start,
                             size_t size)
{
    uint32_t *slot = slot_of(backing, page);
    if (!slot)
        return false;
    uint64_t place =
        HEADER_BYTES + (uint64_t)(*slot ? *slot - 1 : backing->slot_count) * SLOT_BYTES;
    if (*slot)
        return backing_write(backing, bytes + start, size, place + 8 + start);
    if (!backing_write(backing, &page, 8, place) ||
        !backing_write(backing, bytes, PAGE_BYTES, place + 8))
        return false;
    *slot = ++backing->slot_count;
    return true;
}

bool disk_store(Vm *vm, unsigned index, size_t page, size_t start, size_t size)
{
    static const Page blank;
    const UnitInfo *info = &vm->machine->units[index];
    const Unit *disk = &vm->devices->units[index];
    Backing *backing = disk->backing;
    if (!backing || backing->descriptor < 0)
        return true;
    const Page *held = contents_page(contents_of(disk), page);
    const uint8_t *bytes = (held ? held : &blank)->bytes;
    uint64_t offset = page * PAGE_BYTES + start, room = info->size * disk_cell_bytes(info) - offset;
    bool ok = *backing->medium.overlay_path
                  ? store_in_overlay(backing, page, bytes, start, size)
                  : backing_write(backing, bytes + start, size < room ? size : room, offset);
    return ok || unit_fail(vm, index, strerror(errno));
}
