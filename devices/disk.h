/* Disks and drums: UnitInfo.size cells of UnitInfo.bits, zero until written. Sectors and tracks are
 * the front end's arithmetic. The file is the cells in order, each in 1, 2, 4 or 8 bytes, low byte
 * first; so cells of 6 bits give SIMH's disk images, and cells of 12 bits DtCyber's.
 *
 * Each call returns false, and moves nothing, if the unit is not ready, a cell is out of range, or
 * it writes to a locked disk. */
#ifndef CORELIFT_DEVICES_DISK_H
#define CORELIFT_DEVICES_DISK_H

#include "devices/unit.h"

bool disk_read(Vm *vm, unsigned unit, uint64_t first, uint64_t *cells, size_t count);
bool disk_write(Vm *vm, unsigned unit, uint64_t first, const uint64_t *cells, size_t count);

/* The same, only for cells of up to 8 bits. */
bool disk_read_bytes(Vm *vm, unsigned unit, uint64_t first, uint8_t *cells, size_t count);
bool disk_write_bytes(Vm *vm, unsigned unit, uint64_t first, const uint8_t *cells, size_t count);
/* A read for the host's own use, which leaves no trace in the machine or its reports. */
bool disk_peek_bytes(const Vm *vm, unsigned unit, uint64_t first, uint8_t *cells, size_t count);

#endif
