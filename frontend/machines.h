/* The list of machines, and look-ups by name in what a Machine declares. Names match in either
 * letter case. */
#ifndef CORELIFT_FRONTEND_MACHINES_H
#define CORELIFT_FRONTEND_MACHINES_H

#include "runtime/machine.h"

/* The machines in order, then NULL. */
const Machine *machine_at(unsigned index);
/* NULL if there is none of that name; the error then lists those there are. */
const Machine *machine_find(const char *name, Error *error);

/* Each gives an index into the machine's table, or -1 with an error that lists the choices. */
int machine_find_space(const Machine *machine, const char *name, Error *error);
int machine_find_register(const Machine *machine, const char *name, Error *error);
int machine_find_setting(const Machine *machine, const char *name, Error *error);

/* Where a machine has a space for each processor, space N is processor N's own. Any other space
 * goes with the first processor. */
unsigned machine_space_processor(const Machine *machine, unsigned space);

enum {
    PROCESSOR_NAME_SIZE = 24
};

/* The number by which people know a processor, which is its manual's: PPs count from 0, and other
 * processors from 1. Its name is "PP3" or "processor 1". */
unsigned machine_processor_number(const Machine *machine, unsigned cpu);
const char *machine_processor_name(const Machine *machine, unsigned cpu,
                                   char name[PROCESSOR_NAME_SIZE]);

/* How many operations can start in one word; and the assembler's units, which may be bits, from one
 * such position to the next. */
unsigned machine_positions(const Vm *vm);
unsigned machine_position_units(const Vm *vm);

#endif
