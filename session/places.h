/* From the lines and addresses of an assembled program to the places of breakpoints. */
#ifndef CORELIFT_SESSION_PLACES_H
#define CORELIFT_SESSION_PLACES_H

#include "frontend/program.h"

/* Whether the name is one of its source files', or what follows a `/` in one. */
bool place_is_source(const Program *program, const char *name);
/* The first line at or after that one which has code, in that space if it can be; or NULL. */
const ProgramLine *place_find_line(const Program *program, const char *file, uint64_t number,
                                   unsigned space);
/* The key of the operation at a position of a word. False if none can start there. */
bool place_find_key(const Vm *vm, unsigned cpu, unsigned space, uint64_t address, unsigned position,
                    uint64_t *key);
/* Adds a Breakpoint (runtime/trap.h) for each processor that can run the operation, in each mode
 * that a place tells apart. */
void place_add_breakpoints(const Vm *vm, unsigned space, uint64_t key, Buffer *list);
/* Puts a list of them in the order that Traps needs. */
void place_sort_breakpoints(Buffer *list);

#endif
