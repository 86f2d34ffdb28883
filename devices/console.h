/* Operators' consoles: a typewriter and a keyboard. What the operator types waits in a queue, in
 * the unit's character set, and each arrival calls Machine.attention. A guest that waits for input
 * needs no event: attention() wakes it. */
#ifndef CORELIFT_DEVICES_CONSOLE_H
#define CORELIFT_DEVICES_CONSOLE_H

#include "devices/unit.h"

enum {
    CONSOLE_NO_KEY = -1,
    CONSOLE_RETURN = 256,
    CONSOLE_BACKSPACE
};

void console_write(Vm *vm, unsigned unit, const uint8_t *codes, size_t count);
void console_new_line(Vm *vm, unsigned unit);

/* Whether a whole line is waiting. */
bool console_has_line(const Vm *vm, unsigned unit);
/* Takes the next line, without its end; what exceeds `capacity` is lost. False if there is none. */
bool console_read_line(Vm *vm, unsigned unit, uint8_t *codes, size_t capacity, size_t *count);
/* Takes the next key: a code or one of the values above. Polling an empty queue changes nothing. */
int console_read_key(Vm *vm, unsigned unit);

/* For whoever runs a machine, between runs: types UTF-8 text, in which '\n' ends a line. Types
 * nothing if the unit lacks one of its characters. */
bool console_type(Vm *vm, unsigned unit, const char *text, Error *error);

#endif
