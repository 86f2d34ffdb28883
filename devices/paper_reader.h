/* Where a paper tape reader stands, for a control that moves its tape both ways. */
#ifndef CORELIFT_DEVICES_PAPER_READER_H
#define CORELIFT_DEVICES_PAPER_READER_H

#include "devices/unit.h"

/* Unlike unit_ready(), this is still true when the whole tape has been read. */
bool paper_is_mounted(const Vm *vm, unsigned unit);
/* How many frames lie behind the head. */
uint64_t paper_position(const Vm *vm, unsigned unit);

#endif
