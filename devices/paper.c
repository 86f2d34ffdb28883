#include "devices/paper.h"

#include "devices/devices.h"
#include "support/number.h"

size_t paper_read(Vm *vm, unsigned unit, uint8_t *frames, size_t count)
{
    Unit *reader = mounted_unit(vm, unit, UNIT_PAPER_READER);
    if (!reader)
        return 0;
    const Buffer *tape = &contents_of(reader)->items;
    size_t done = 0;
    HostRecord record;
    if (reader->hosted && host_read(vm, unit, reader->position, count, &record))
        for (; done < record.count; reader->position++, done++)
            frames[done] = (uint8_t)record.items[done];
    while (done < count && reader->position < tape->size)
        frames[done++] =
            (uint8_t)(tape->data[reader->position++] & low_bits(vm->machine->units[unit].bits));
    if (done)
        unit_record(vm, (UnitActivity){.unit = unit, .amount = done}, 0, &done, sizeof done);
    return done;
}

void paper_back(Vm *vm, unsigned unit, uint64_t count)
{
    Unit *reader = mounted_unit(vm, unit, UNIT_PAPER_READER);
    if (!reader || !reader->position)
        return;
    reader->position -= count < reader->position ? count : reader->position;
    unit_record(vm, (UnitActivity){.unit = unit}, 1, &reader->position, sizeof reader->position);
}

bool paper_punch(Vm *vm, unsigned unit, const uint8_t *frames, size_t count)
{
    const Unit *punch = mounted_unit(vm, unit, UNIT_PAPER_PUNCH);
    if (!punch || (punch->hosted &&
                   !host_write(vm, (HostRecord){.unit = unit, .count = count}, frames, 1, NULL, 0)))
        return false;
    unit_record(vm, (UnitActivity){.unit = unit, .amount = count, .output = true}, 0, frames,
                count);
    return unit_write(vm, unit, frames, count);
}
