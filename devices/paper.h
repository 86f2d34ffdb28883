/* Paper tape, and any other plain stream of frames of UnitInfo.bits. The file is a frame a byte. */
#ifndef CORELIFT_DEVICES_PAPER_H
#define CORELIFT_DEVICES_PAPER_H

#include "devices/unit.h"

/* Returns how many frames it read: fewer than `count` at the end of the tape. */
size_t paper_read(Vm *vm, unsigned unit, uint8_t *frames, size_t count);
/* Moves back that many frames, or to the start. */
void paper_back(Vm *vm, unsigned unit, uint64_t count);
/* False if the unit is not ready. */
bool paper_punch(Vm *vm, unsigned unit, const uint8_t *frames, size_t count);

#endif
