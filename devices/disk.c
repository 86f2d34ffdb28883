#include "devices/disk.h"

#include "devices/devices.h"
#include "runtime/state.h"
#include "support/number.h"

#include <string.h>

size_t disk_cell_bytes(const UnitInfo *info)
{
    return info->bits <= 8 ? 1 : info->bits <= 16 ? 2 : info->bits <= 32 ? 4 : 8;
}

static size_t within_page(uint64_t offset, size_t size)
{
    size_t room = PAGE_BYTES - offset % PAGE_BYTES;
    return size < room ? size : room;
}

bool disk_fill(Contents *contents, uint64_t offset, const uint8_t *bytes, size_t size)
{
    for (size_t part; size; offset += part, bytes += part, size -= part) {
        part = within_page(offset, size);
        bool zero = !bytes[0] && memcmp(bytes, bytes + 1, part - 1) == 0;
        if (zero && !contents_page(contents, offset / PAGE_BYTES))
            continue;
        Page *page = contents_own_page(contents, offset / PAGE_BYTES);
        if (!page)
            return false;
        memcpy(page->bytes + offset % PAGE_BYTES, bytes, part);
    }
    return true;
}

static Unit *disk_holding(const Vm *vm, unsigned unit, uint64_t first, size_t count)
{
    Unit *disk = mounted_unit(vm, unit, UNIT_DISK);
    uint64_t size = disk ? vm->machine->units[unit].size : 0;
    return first <= size && count <= size - first ? disk : NULL;
}

static void copy_out(const Unit *disk, uint64_t offset, uint8_t *bytes, size_t size)
{
    for (size_t part; size; offset += part, bytes += part, size -= part) {
        const Page *page = contents_page(contents_of(disk), offset / PAGE_BYTES);
        part = within_page(offset, size);
        if (page)
            memcpy(bytes, page->bytes + offset % PAGE_BYTES, part);
        else
            memset(bytes, 0, part);
    }
}

static void note(Vm *vm, unsigned unit, uint64_t first, size_t count, bool output)
{
    unit_record(vm, (UnitActivity){.unit = unit, .amount = count, .output = output}, output, &first,
                sizeof first);
}

/* Each cell is `width` bytes. */
static bool read_from_host(Vm *vm, unsigned unit, uint64_t first, void *cells, size_t count,
                           size_t width)
{
    HostRecord record;
    if (!disk_holding(vm, unit, first, count) || !host_read(vm, unit, first, count, &record) ||
        record.kind == RECORD_BAD)
        return false;
    for (size_t i = 0; i < count; i++)
        memcpy((uint8_t *)cells + i * width, &record.items[i], width);
    note(vm, unit, first, count, false);
    return true;
}

bool disk_peek_bytes(const Vm *vm, unsigned unit, uint64_t first, uint8_t *cells, size_t count)
{
    const Unit *disk = disk_holding(vm, unit, first, count);
    if (!disk || disk->hosted)
        return false;
    copy_out(disk, first, cells, count);
    uint8_t mask = (uint8_t)low_bits(vm->machine->units[unit].bits);
    for (size_t i = 0; mask != UINT8_MAX && i < count; i++)
        cells[i] &= mask;
    return true;
}

bool disk_read_bytes(Vm *vm, unsigned unit, uint64_t first, uint8_t *cells, size_t count)
{
    VM_DEVICES_AT_WORK(vm);
    if (unit_is_hosted(vm, unit))
        return read_from_host(vm, unit, first, cells, count, sizeof *cells);
    if (!disk_peek_bytes(vm, unit, first, cells, count))
        return false;
    note(vm, unit, first, count, false);
    return true;
}

bool disk_read(Vm *vm, unsigned unit, uint64_t first, uint64_t *cells, size_t count)
{
    VM_DEVICES_AT_WORK(vm);
    if (unit_is_hosted(vm, unit))
        return read_from_host(vm, unit, first, cells, count, sizeof *cells);
    const Unit *disk = disk_holding(vm, unit, first, count);
    if (!disk)
        return false;
    const UnitInfo *info = &vm->machine->units[unit];
    size_t width = disk_cell_bytes(info);
    for (size_t i = 0; i < count; i++) {
        uint64_t cell = 0;
        copy_out(disk, (first + i) * width, (uint8_t *)&cell, width);
        cells[i] = cell & low_bits(info->bits);
    }
    note(vm, unit, first, count, false);
    return true;
}

static bool write_cells(Vm *vm, unsigned unit, uint64_t first, const uint8_t *bytes, size_t count)
{
    Unit *disk = disk_holding(vm, unit, first, count);
    if (disk && !disk->ring)
        unit_note_no_ring(vm, unit);
    if (!disk || !disk->ring)
        return false;
    size_t width = disk_cell_bytes(&vm->machine->units[unit]), size = count * width;
    uint64_t offset = first * width;
    Contents *contents = contents_own(disk);
    if (disk->hosted &&
        !host_write(vm, (HostRecord){.unit = unit, .address = first, .count = count}, bytes, width,
                    NULL, 0))
        return false;
    if (!contents || (!disk->hosted && !disk_fill(contents, offset, bytes, size)))
        return unit_fail(vm, unit, "out of memory");
    state_note_output(vm, unit, bytes, size);
    note(vm, unit, first, count, true);
    for (size_t part; size && !disk->hosted; offset += part, size -= part) {
        part = within_page(offset, size);
        if (!disk_store(vm, unit, offset / PAGE_BYTES, offset % PAGE_BYTES, part))
            return false;
    }
    return true;
}

bool disk_write_bytes(Vm *vm, unsigned unit, uint64_t first, const uint8_t *cells, size_t count)
{
    VM_DEVICES_AT_WORK(vm);
    return write_cells(vm, unit, first, cells, count);
}

bool disk_write(Vm *vm, unsigned unit, uint64_t first, const uint64_t *cells, size_t count)
{
    VM_DEVICES_AT_WORK(vm);
    if (!disk_holding(vm, unit, first, count))
        return false;
    Buffer bytes = {0};
    for (size_t i = 0; i < count; i++)
        buffer_add(&bytes, &cells[i], disk_cell_bytes(&vm->machine->units[unit]));
    bool ok = bytes.failed ? unit_fail(vm, unit, "out of memory")
                           : write_cells(vm, unit, first, bytes.data, count);
    buffer_free(&bytes);
    return ok;
}
