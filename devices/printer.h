/* Line printers. Printing and moving the paper are separate, and come in either order. In the
 * file a page eject is a form feed, and overprinting a carriage return. */
#ifndef CORELIFT_DEVICES_PRINTER_H
#define CORELIFT_DEVICES_PRINTER_H

#include "devices/unit.h"

enum {
    PRINTER_PAGE_LINES = 60
};

/* Prints codes of the unit's character set on the current line. */
void printer_print(Vm *vm, unsigned unit, const uint8_t *codes, size_t count);
void printer_space(Vm *vm, unsigned unit, unsigned lines);
/* Moves to the next hole in a channel of the carriage tape. Channel 1 is the top of the page, 12
 * its last line, and channel N between them is line 5(N - 1), counting from 0. */
void printer_skip(Vm *vm, unsigned unit, unsigned channel);
unsigned printer_channel_line(unsigned channel);

/* Lines moved since the last page eject. The paper is continuous: only a skip ejects a page. */
uint64_t printer_line(const Vm *vm, unsigned unit);

#endif
