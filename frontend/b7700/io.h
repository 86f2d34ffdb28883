/* The input/output module (Reference Manual, chapter IV). */
#ifndef CORELIFT_FRONTEND_B7700_IO_H
#define CORELIFT_FRONTEND_B7700_IO_H

#include "devices/unit.h"
#include "frontend/b7700/state.h"

#define BUFFER_WORDS      FIELD(36, 17)
#define BUFFER_CHARACTERS FIELD(39, 3)

#define IOCW_ASCII     BIT(47)
#define IOCW_SIDE_LINK BIT(46)
#define IOCW_ATTENTION BIT(45)
#define IOCW_INPUT     BIT(44)
#define IOCW_NO_DATA   BIT(43)
#define IOCW_TRANSLATE BIT(42)
#define IOCW_EIGHT     BIT(41)
#define IOCW_PROTECT   BIT(40)
#define IOCW_BACKWARD  BIT(39)
#define IOCW_TAGS      FIELD(37, 2)

#define RESULT_EXCEPTION BIT(0)
#define RESULT_ATTENTION BIT(1)
#define RESULT_BUSY      (BIT(2) | RESULT_EXCEPTION)
#define RESULT_NOT_READY (BIT(3) | RESULT_EXCEPTION)
#define RESULT_BAD_CDL   (BIT(14) | BIT(4) | RESULT_EXCEPTION)
#define RESULT_PROTECTED (BIT(16) | RESULT_EXCEPTION)
#define RESULT_NO_MEMORY (BIT(16) | BIT(5) | RESULT_EXCEPTION)

enum {
    TAGS_SINGLE,
    TAGS_CODE,
    TAGS_TRANSFERRED, /* as a frame before each word's own */
    TAGS_DOUBLE
};

extern const UnitInfo b7700_units[UNIT_COUNT];
/* Each unit's number in the unit table. */
extern const uint8_t b7700_designates[UNIT_COUNT];

/* io.c */
void b7700_call_iom(Vm *vm, unsigned cpu);
void b7700_io_event(Vm *vm, unsigned event);
void b7700_attention(Vm *vm, unsigned unit);
bool b7700_load(Vm *vm, unsigned unit, Error *error);
/* A disk image that the load button can start. */
bool b7700_boot_medium(const Vm *vm, Buffer *image, Error *error);

/* io_units.c */
uint64_t b7700_job_clocks(const Vm *vm, unsigned unit, const Job *job);
/* Moves the data, and gives the result descriptor without its unit. */
Word b7700_do_job(Vm *vm, unsigned unit, const Job *job);

#endif
