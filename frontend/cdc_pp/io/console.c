/* The 6612 console: two screens and a keyboard. */
#include "devices/console.h"

#include "devices/screen.h"
#include "frontend/cdc_pp/io/channel.h"

const Charset cdc_pp_display_code = {
    ":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;", 64, KEYPUNCH_026};

enum {
    DOTS = 07010,
    KEYBOARD = 07020,
    RIGHT_SCREEN = 0100,
    SET_X = 06000,
    SET_Y = 07000,
    POSITION_CYCLES = 3,
    CHARACTER_CYCLES = 4
};

static bool function(const Port *port, unsigned code)
{
    unsigned mode = code & ~(unsigned)RIGHT_SCREEN;
    if (mode != DOTS && mode != KEYBOARD && (mode < 07000 || mode > 07002))
        return false;
    port->controller->function = (uint16_t)code;
    return true;
}

static Direction direction(unsigned code)
{
    return (code & ~(unsigned)RIGHT_SCREEN) == KEYBOARD ? DIRECTION_IN : DIRECTION_OUT;
}

/* The keyboard gives one word for each function. */
static int input(const Port *port)
{
    int key = console_read_key(port->vm, UNIT_KEYBOARD);
    port->controller->function = 0;
    switch (key) {
    case CONSOLE_NO_KEY:
        return 0;
    case CONSOLE_RETURN:
        return 060;
    case CONSOLE_BACKSPACE:
        return 061;
    case 055: /* the space bar, and the two keys that are typed as [ and ] */
        return 062;
    case 061:
        return 053;
    case 062:
        return 055;
    default:
        return key;
    }
}

static void draw(const Port *port, unsigned size, char glyph)
{
    const State *state = port->state;
    unsigned side = port->controller->function & RIGHT_SCREEN ? SCREEN_SIDE : 0;
    screen_draw(port->vm, UNIT_DISPLAY, (Stroke){side + state->x, state->y, size, glyph},
                state->glow * UINT64_C(1000));
}

static void output(const Port *port, unsigned word)
{
    State *state = port->state;
    unsigned mode = port->controller->function & ~(unsigned)RIGHT_SCREEN;
    unit_note_output(port->vm, UNIT_DISPLAY, (uint64_t)port->controller->function << 12 | word);
    if (word >= SET_X) {
        *(word >= SET_Y ? &state->y : &state->x) = word % SCREEN_SIDE;
        if (word >= SET_Y && mode == DOTS)
            draw(port, 0, 0);
        port_wait(port, POSITION_CYCLES);
        return;
    }
    for (unsigned shift = 12, size = 8u << (mode & 3); shift && mode != DOTS;) {
        unsigned code = word >> (shift -= 6) & 077;
        if (code && code != 053 && code != 055 && code < 060)
            draw(port, size, charset_glyph(&cdc_pp_display_code, code));
        state->x = (uint16_t)((state->x + size) % SCREEN_SIDE);
        port_wait(port, CHARACTER_CYCLES);
    }
}

const Device cdc_pp_console = {function, direction, input, output, NULL, NULL, NULL};
