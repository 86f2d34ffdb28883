/* The 1612 line printer. */
#include "devices/printer.h"

#include "frontend/cdc_pp/io/channel.h"

const Charset cdc_pp_external_bcd = {
    ":1234567890=\"@%[ /STUVWXYZ],(_#&-JKLMNOPQR!$*'?>+ABCDEFGHI<.)\\^;", 64, KEYPUNCH_026};

enum {
    SELECT = 0600,
    SINGLE_SPACE,
    DOUBLE_SPACE,
    SKIP_TO_7,
    EJECT,
    PRINT,
    SUPPRESS,
    STATUS,
    CLEAR_FORMAT,
    LAST_FORMAT = 0616,
    READY = 04000,
    NO_ADVANCE = 7,     /* as State.format; 1 to 6 are channels of the tape */
    LINE_CYCLES = 60000 /* 1,000 lines a minute */
};

static void print(const Port *port)
{
    State *state = port->state;
    uint8_t codes[LINE_WORDS];
    for (unsigned i = 0; i < port->controller->length; i++)
        codes[i] = state->line[i] & 077;
    printer_print(port->vm, UNIT_LP, codes, port->controller->length);
    if (!state->format)
        printer_space(port->vm, UNIT_LP, 1);
    else if (state->format == NO_ADVANCE)
        state->format = 0;
    else
        printer_skip(port->vm, UNIT_LP, state->format);
    port->controller->length = 0;
    port_wait_record(port, UNIT_LP, LINE_CYCLES, 0);
}

static bool function(const Port *port, unsigned code)
{
    if (code < SELECT || code > LAST_FORMAT)
        return false;
    port->controller->function = code == STATUS ? STATUS : SELECT;
    port->controller->position = 0;
    if (code == SINGLE_SPACE || code == DOUBLE_SPACE)
        printer_space(port->vm, UNIT_LP, code - SELECT);
    else if (code == SKIP_TO_7 || code == EJECT)
        printer_skip(port->vm, UNIT_LP, code == EJECT ? 1 : 7);
    else if (code == PRINT)
        print(port);
    else if (code == SUPPRESS || code >= CLEAR_FORMAT)
        port->state->format = code == SUPPRESS ? NO_ADVANCE : (uint8_t)(code - CLEAR_FORMAT);
    return true;
}

static Direction direction(unsigned code)
{
    return code == STATUS ? DIRECTION_IN : DIRECTION_OUT;
}

static int input(const Port *port)
{
    return port_give_once(port, unit_ready(port->vm, UNIT_LP) ? READY : 0);
}

static void output(const Port *port, unsigned word)
{
    if (port->controller->length < LINE_WORDS)
        port->state->line[port->controller->length++] = (uint16_t)word;
}

static TransferNote describe(const Port *port, unsigned code)
{
    (void)port;
    return (TransferNote){.unit = UNIT_LP,
                          .operation = code == SELECT   ? "select"
                                       : code == PRINT  ? "print"
                                       : code == STATUS ? "status"
                                       : code < PRINT   ? "move the paper"
                                                        : "set the format"};
}

const Device cdc_pp_printer = {function, direction, input, output, NULL, NULL, describe};
