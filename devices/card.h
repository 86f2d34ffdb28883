/* Card readers and punches. A card is its holes, whether its deck was text or column binary;
 * charset.h turns holes into a machine's codes and back. */
#ifndef CORELIFT_DEVICES_CARD_H
#define CORELIFT_DEVICES_CARD_H

#include "devices/unit.h"

enum {
    CARD_COLUMNS = 80
};

typedef struct {
    uint16_t column[CARD_COLUMNS]; /* row 12 is bit 11, then rows 11, 0, 1 ... 9 */
} Card;

/* Both return false if the unit is not ready. */
bool card_read(Vm *vm, unsigned unit, Card *card);
bool card_punch(Vm *vm, unsigned unit, const Card *card);

uint64_t card_hopper_count(const Vm *vm, unsigned unit);

/* Unless the punch has a file, makes it write its cards to the output, as text in BCL. */
void card_punch_to_output(Vm *vm, unsigned unit);

#endif
