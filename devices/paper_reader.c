#include "devices/paper_reader.h"

#include "devices/devices.h"

bool paper_is_mounted(const Vm *vm, unsigned unit)
{
    return mounted_unit(vm, unit, UNIT_PAPER_READER) != NULL;
}

uint64_t paper_position(const Vm *vm, unsigned unit)
{
    const Unit *reader = mounted_unit(vm, unit, UNIT_PAPER_READER);
    return reader ? reader->position : 0;
}
