/* The 405 card reader. */
#include "devices/card.h"
#include "frontend/cdc_pp/io/channel.h"

#include <string.h>

enum {
    DESELECT = 0700,
    GATE = 0701,
    READ = 0702,
    STATUS = 0704,
    NOT_READY = 1,
    END_OF_FILE = 2,
    COLUMN_CYCLES = 625 /* 1,200 cards a minute */
};

static bool function(const Port *port, unsigned code)
{
    if (code < DESELECT || (code > READ && code != STATUS))
        return false;
    port->controller->function = code >= READ ? (uint16_t)code : 0;
    port->controller->position = 0;
    return true;
}

static Direction direction(unsigned code)
{
    (void)code;
    return DIRECTION_IN;
}

/* controller->length is the columns left of the card, which a status request does not disturb. */
static int input(const Port *port)
{
    Controller *controller = port->controller;
    Card card;
    if (controller->function == STATUS)
        return port_give_once(port, controller->length || unit_ready(port->vm, UNIT_CR)
                                        ? 0
                                        : NOT_READY | END_OF_FILE);
    if (!controller->length) {
        if (!card_read(port->vm, UNIT_CR, &card))
            return NO_MORE;
        memcpy(port->state->card, card.column, sizeof card.column);
        controller->length = CARD_WORDS;
        port_wait_record(port, UNIT_CR, 0, CARD_WORDS * COLUMN_CYCLES);
    }
    port_wait_word(port, UNIT_CR, COLUMN_CYCLES);
    return port->state->card[CARD_WORDS - controller->length--];
}

static TransferNote describe(const Port *port, unsigned code)
{
    (void)port;
    return (TransferNote){.unit = UNIT_CR,
                          .operation = code == READ     ? "read"
                                       : code == STATUS ? "status"
                                       : code == GATE   ? "gate"
                                                        : "deselect"};
}

const Device cdc_pp_reader = {function, direction, input, NULL, NULL, NULL, describe};
