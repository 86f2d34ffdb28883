#include "devices/tape.h"

#include "devices/devices.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    FRAMES_A_FOOT = 12 * 556,
    FULL_REEL = 2400 * FRAMES_A_FOOT,
    PAST_MARKER = 25 * FRAMES_A_FOOT
};

enum {
    DID_MOVE,
    DID_WRITE,
    DID_ERASE = DID_WRITE + PARITY_EVEN + 1,
    DID_UNLOAD
};

static void note_move(Vm *vm, unsigned unit, unsigned what, uint64_t amount)
{
    unit_record(vm, (UnitActivity){.unit = unit, .amount = amount}, what,
                &vm->devices->units[unit].position, sizeof(uint64_t));
}

/* The frames take the place of the items, which are wider. */
static TapeStatus read_from_host(Vm *vm, unsigned unit, bool backward, TapeBlock *block)
{
    Unit *tape = &vm->devices->units[unit];
    HostRecord record;
    if (backward && !tape->position)
        return TAPE_LOAD_POINT;
    if (!host_read(vm, unit, tape->position - backward, TAPE_MAX_FRAMES, &record))
        return TAPE_NOT_READY;
    if (record.kind == RECORD_NONE && !backward)
        return TAPE_BLANK;
    bool has_frames = record.kind == RECORD_DATA || record.kind == RECORD_BAD;
    size_t count = has_frames ? record.count : 0;
    uint8_t *frames = (uint8_t *)record.items;
    for (size_t i = 0; i < count; i++)
        frames[i] = (uint8_t)record.items[i];
    if (block)
        *block = (TapeBlock){frames, count, PARITY_UNKNOWN};
    tape->position = backward ? tape->position - 1 : tape->position + 1;
    note_move(vm, unit, DID_MOVE, count);
    return record.kind == RECORD_DATA   ? TAPE_OK
           : record.kind == RECORD_MARK ? TAPE_MARK
                                        : TAPE_BAD_BLOCK;
}

static bool write_for_host(Vm *vm, unsigned unit, const Record *record, const uint8_t *frames)
{
    HostRecord written = {.unit = unit,
                          .address = vm->devices->units[unit].position,
                          .kind = !record         ? RECORD_NONE
                                  : record->count ? RECORD_DATA
                                                  : RECORD_MARK,
                          .count = record ? record->count : 0};
    return host_write(vm, written, frames, 1, NULL, 0);
}

TapeStatus tape_read(Vm *vm, unsigned unit, bool backward, TapeBlock *block)
{
    VM_DEVICES_AT_WORK(vm);
    Unit *tape = mounted_unit(vm, unit, UNIT_TAPE);
    if (block)
        *block = (TapeBlock){0};
    if (!tape)
        return TAPE_NOT_READY;
    if (tape->hosted)
        return read_from_host(vm, unit, backward, block);
    const Reel *reel = &contents_of(tape)->reel;
    if (tape->position == (backward ? 0 : reel_count(reel)))
        return backward ? TAPE_LOAD_POINT : TAPE_BLANK;
    const Record *record = reel_record(reel, backward ? --tape->position : tape->position++);
    if (block)
        *block = (TapeBlock){reel->frames.data + record->first, record->count, record->parity};
    note_move(vm, unit, DID_MOVE, record->count);
    return record->bad ? TAPE_BAD_BLOCK : record->count ? TAPE_OK : TAPE_MARK;
}

/* The old records go first, so that a kill leaves a tape that merely ends early. */
bool tape_store(Vm *vm, unsigned index, size_t first)
{
    Unit *tape = &vm->devices->units[index];
    const Backing *backing = tape->backing;
    if (!backing || backing->descriptor < 0)
        return true;
    Contents *contents = contents_own(tape);
    if (!contents)
        return unit_fail(vm, index, "out of memory");
    const Reel *reel = &contents->reel;
    if (first && !reel_record(reel, first - 1)->file_end)
        first--; /* nothing could be read behind a block that was left cut short */
    uint64_t start = first ? reel_record(reel, first - 1)->file_end : 0;
    Buffer image = {0};
    Error error;
    bool ok = true;
    for (size_t i = first; ok && i < reel_count(reel); i++) {
        ok = reel_encode(&backing->layout, reel, i, &image, &error) ||
             unit_fail(vm, index, error.text);
        reel_record(reel, i)->file_end = start + image.size;
    }
    if (ok && ((ftruncate(backing->descriptor, (off_t)start) != 0 && errno != EINVAL) ||
               !backing_write(backing, image.data, image.size, start))) {
        ok = unit_fail(vm, index, strerror(errno));
        if (ftruncate(backing->descriptor, (off_t)start) != 0)
            unit_remark(vm, index, "its last block may be cut short");
    }
    buffer_free(&image);
    return ok;
}

static uint64_t marker(const Vm *vm, unsigned unit)
{
    return vm->machine->units[unit].size ? vm->machine->units[unit].size : FULL_REEL;
}

/* Erases what lies ahead, then writes the record if there is one. */
static TapeStatus put(Vm *vm, unsigned unit, const Record *record, const uint8_t *frames)
{
    Unit *tape = mounted_unit(vm, unit, UNIT_TAPE);
    if (!tape || (!tape->hosted && tape_position(vm, unit) > marker(vm, unit) + PAST_MARKER))
        return TAPE_NOT_READY;
    if (!tape->ring) {
        unit_note_no_ring(vm, unit);
        return TAPE_NO_RING;
    }
    Contents *contents = contents_own(tape);
    size_t first = tape->position;
    if (tape->hosted && !write_for_host(vm, unit, record, frames))
        return TAPE_NOT_READY;
    if (contents && !tape->hosted)
        reel_cut(&contents->reel, first);
    if (!contents || (record && !tape->hosted && !reel_add(&contents->reel, *record, frames))) {
        unit_fail(vm, unit,
                  first == REEL_MAX_RECORDS ? "the tape has too many blocks" : "out of memory");
        return TAPE_NOT_READY;
    }
    tape->position += record != NULL;
    size_t count = record ? record->count : 0;
    unit_record(vm, (UnitActivity){.unit = unit, .amount = count, .output = true},
                record ? DID_WRITE + (unsigned)record->parity : DID_ERASE, frames, count);
    return tape_store(vm, unit, first) ? TAPE_OK : TAPE_NOT_READY;
}

TapeStatus tape_write(Vm *vm, unsigned unit, const uint8_t *frames, size_t count, TapeParity parity)
{
    VM_DEVICES_AT_WORK(vm);
    Record record = {.count = count < TAPE_MAX_FRAMES ? (uint32_t)count : TAPE_MAX_FRAMES,
                     .parity = (uint8_t)parity};
    return put(vm, unit, count ? &record : NULL, frames);
}

TapeStatus tape_write_mark(Vm *vm, unsigned unit)
{
    return put(vm, unit, &(Record){0}, NULL);
}

TapeStatus tape_erase(Vm *vm, unsigned unit)
{
    return put(vm, unit, NULL, NULL);
}

TapeStatus tape_rewind(Vm *vm, unsigned unit)
{
    Unit *tape = mounted_unit(vm, unit, UNIT_TAPE);
    if (tape && tape->position) {
        tape->position = 0;
        note_move(vm, unit, DID_MOVE, 0);
    }
    return tape ? TAPE_OK : TAPE_NOT_READY;
}

TapeStatus tape_unload(Vm *vm, unsigned unit)
{
    Unit *tape = mounted_unit(vm, unit, UNIT_TAPE);
    if (!tape)
        return TAPE_NOT_READY;
    tape->position = 0;
    tape->mounted = tape->hosted;
    tape->host_ready = false;
    note_move(vm, unit, DID_UNLOAD, 0);
    return TAPE_OK;
}

uint64_t tape_position(const Vm *vm, unsigned unit)
{
    const Unit *tape = mounted_unit(vm, unit, UNIT_TAPE);
    if (!tape || !tape->position)
        return 0;
    if (tape->hosted) /* Only the host knows its blocks' lengths. */
        return tape->position * REEL_GAP;
    const Record *last = reel_record(&tape->contents->reel, tape->position - 1);
    return last->first + last->count + tape->position * REEL_GAP;
}

bool tape_past_end(const Vm *vm, unsigned unit)
{
    return mounted_unit(vm, unit, UNIT_TAPE) && !unit_is_hosted(vm, unit) &&
           tape_position(vm, unit) > marker(vm, unit);
}
