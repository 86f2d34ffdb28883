/* Copies of a machine's media: for a second machine, a checkpoint or a snapshot. */
#include "devices/devices.h"

#include "devices/card.h"
#include "devices/console.h"

#include <string.h>

static void take_medium(Unit *to, const Unit *from)
{
    Unit own = *to;
    *to = *from;
    to->backing = own.backing;
    to->phosphor = own.phosphor;
    contents_share(to->contents);
}

bool devices_fork(Vm *to, const Vm *from, Error *error)
{
    if (!to->devices && !devices_create(to, NULL, error))
        return false;
    devices_reset(to);
    for (unsigned i = 0; from->devices && i < to->machine->unit_count; i++)
        take_medium(&to->devices->units[i], &from->devices->units[i]);
    return true;
}

static size_t records_in_common(const Reel *a, const Reel *b)
{
    size_t count = 0;
    for (; count < reel_count(a) && count < reel_count(b); count++) {
        const Record *x = reel_record(a, count), *y = reel_record(b, count);
        if (x->count != y->count || x->file_end != y->file_end || x->parity != y->parity ||
            x->bad != y->bad ||
            (x->count &&
             memcmp(a->frames.data + x->first, b->frames.data + y->first, x->count) != 0))
            break;
    }
    return count;
}

static void rewrite(Vm *vm, unsigned index, const Contents *old)
{
    const Contents *now = contents_of(&vm->devices->units[index]);
    if (vm->machine->units[index].kind == UNIT_TAPE) {
        tape_store(vm, index, records_in_common(&old->reel, &now->reel));
        return;
    }
    for (size_t i = 0; i < contents_page_count(old) || i < contents_page_count(now); i++)
        if (contents_page(old, i) != contents_page(now, i))
            disk_store(vm, index, i, 0, PAGE_BYTES);
}

bool devices_restore(Vm *vm, const Vm *checkpoint, Error *error)
{
    for (unsigned i = 0; i < vm->machine->unit_count; i++) {
        Unit *unit = &vm->devices->units[i], old = *unit;
        take_medium(unit, &checkpoint->devices->units[i]);
        UnitKind kind = vm->machine->units[i].kind;
        if ((kind == UNIT_TAPE || kind == UNIT_DISK) && old.mounting != unit->mounting) {
            if (unit->backing && unit->backing->descriptor >= 0)
                unit_remark(vm, i, "%s had not been mounted then, and is left as it is",
                            unit->backing->medium.path);
            backing_close(unit->backing);
            unit->backing = NULL;
        }
        if (old.contents != unit->contents && unit->mounted)
            rewrite(vm, i, contents_of(&old));
        contents_release(old.contents);
    }
    if (vm->devices->failed)
        *error = vm->devices->failure;
    return !vm->devices->failed;
}

static size_t item_size(UnitKind kind)
{
    return kind == UNIT_READER ? sizeof(Card) : kind == UNIT_CONSOLE ? sizeof(uint16_t) : 1;
}

static void save_unit(const Unit *unit, Buffer *out)
{
    const Contents *contents = contents_of(unit);
    buffer_add_number(out, (unsigned)(unit->mounted | unit->ring << 1 | unit->line_open << 2 |
                                      unit->hosted << 3 | unit->host_ready << 4));
    buffer_add_number(out, unit->position);
    buffer_add_counted(out, contents->items.data, contents->items.size);
    buffer_add_number(out, reel_count(&contents->reel));
    for (size_t i = 0; i < reel_count(&contents->reel); i++) {
        const Record *record = reel_record(&contents->reel, i);
        buffer_add_number(out, (unsigned)(record->parity << 1 | record->bad));
        buffer_add_counted(out, contents->reel.frames.data + record->first, record->count);
    }
    for (size_t i = 0; i < contents_page_count(contents); i++) {
        if (contents_page(contents, i)) {
            buffer_add_number(out, i * PAGE_BYTES + 1);
            buffer_add_counted(out, contents_page(contents, i)->bytes, PAGE_BYTES);
        }
    }
    buffer_add_number(out, 0);
}

void devices_save(const Vm *vm, Buffer *out)
{
    for (unsigned i = 0; vm->devices && i < vm->machine->unit_count; i++) {
        const Unit *unit = &vm->devices->units[i];
        if (unit->mounted || unit->contents || unit->position || unit->line_open) {
            buffer_add_name(out, vm->machine->units[i].name);
            save_unit(unit, out);
        }
    }
    buffer_add_name(out, "");
}

static bool items_fit(const Unit *unit, const UnitInfo *info)
{
    const Contents *contents = contents_of(unit);
    size_t size = item_size(info->kind);
    for (size_t i = 0; size > 1 && i < BUFFER_COUNT(uint16_t, contents->items); i++) {
        unsigned item = BUFFER_ITEMS(uint16_t, contents->items)[i];
        if (item > (info->kind == UNIT_READER ? 07777 : CONSOLE_BACKSPACE))
            return false;
    }
    for (size_t i = 0; i < contents->reel.frames.size; i++)
        if (contents->reel.frames.data[i] >> info->bits)
            return false;
    size_t count =
        info->kind == UNIT_TAPE ? reel_count(&contents->reel) : contents->items.size / size;
    return contents->items.size % size == 0 &&
           (unit->position <= count || info->kind == UNIT_PRINTER ||
            (unit->hosted && info->kind != UNIT_CONSOLE));
}

static bool load_unit(Unit *unit, const UnitInfo *info, Cursor *in)
{
    uint64_t flags = cursor_number(in, 31);
    unit_clear(unit);
    *unit = (Unit){.mounted = flags & 1,
                   .ring = flags & 2,
                   .line_open = flags & 4,
                   .hosted = flags & 8,
                   .host_ready = flags & 16,
                   .resumed = true,
                   .position = cursor_number(in, INT64_MAX)};
    Contents *contents = contents_own(unit);
    if (!contents)
        return false;
    Cursor items = cursor_counted(in);
    buffer_add(&contents->items, items.next, items.left);
    for (size_t left = cursor_number(in, info->kind == UNIT_TAPE ? REEL_MAX_RECORDS : 0); left;
         left--) {
        flags = cursor_number(in, PARITY_EVEN << 1 | 1);
        Cursor frames = cursor_counted(in);
        Record record = {
            .count = (uint32_t)frames.left, .parity = (uint8_t)(flags >> 1), .bad = flags & 1};
        if (in->failed || frames.left > TAPE_MAX_FRAMES ||
            !reel_add(&contents->reel, record, frames.next))
            return false;
    }
    uint64_t size = info->kind == UNIT_DISK ? info->size * disk_cell_bytes(info) : 0;
    for (uint64_t start; (start = cursor_number(in, size));) {
        Cursor bytes = cursor_counted(in);
        if (bytes.left > PAGE_BYTES || !disk_fill(contents, start - 1, bytes.next, bytes.left))
            return false;
    }
    return !in->failed && !contents->items.failed && items_fit(unit, info);
}

bool devices_load(Vm *vm, Cursor *in, Error *error)
{
    devices_reset(vm);
    for (;;) {
        char name[64];
        unsigned index;
        cursor_name(in, name, sizeof name);
        if (!*name)
            return !in->failed || error_set(error, "its list of units is damaged");
        if (!unit_find(vm->machine, name, &index, error))
            return false;
        if (!load_unit(&vm->devices->units[index], &vm->machine->units[index], in)) {
            devices_reset(vm);
            return error_set(error, "the medium on %s is damaged", name);
        }
    }
}
