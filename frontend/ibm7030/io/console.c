/* The 7152 operator's console (CE, 7.1.4). A block starts with three words, and then has text:
 *
 *            first word    second word          third word
 *   read     key lights    numerical switches   32 binary switches, and 3 potentiometers
 *   write    key lights    numerical display    32 binary lights */
#include "devices/console.h"

#include "frontend/ibm7030/io/exchange.h"

#include <inttypes.h>
#include <string.h>

enum {
    CODE_RIBBON = 0x80,
    CODE_ERASE = 0xF7,
    CODE_FIRST_FUNCTION = 0xF8,
    CODE_TABULATE = 0xFB,
    CODE_BACKSPACE = 0xFC,
    CODE_RETURN = 0xFD,

    PANEL_BYTES = 3 * 8,
    MESSAGE_BYTES = 1 << 15,
    DISPLAY_DIGITS = 16
};

static void set_lights(State *s, uint64_t lights)
{
    s->lights = (lights | s->keys_on) & ~s->keys_off;
}

void ibm7030_latch_keys(State *s, bool on, uint64_t keys)
{
    s->keys_on = on ? keys : s->keys_on & ~keys;
    s->keys_off = on ? s->keys_off & ~keys : keys;
    set_lights(s, s->lights);
}

/* A line that was typed stands for the enter key, its characters, and the end key. */
static void read_keyboard(Vm *vm, Block *block)
{
    State *s = vm->state;
    bool has_line = console_has_line(vm, UNIT_TYPEWRITER);
    for (int key; has_line && (key = console_read_key(vm, UNIT_TYPEWRITER)) != CONSOLE_RETURN;)
        buffer_add_byte(&block->bytes, key == CONSOLE_BACKSPACE ? CODE_BACKSPACE : (unsigned)key);
    if (has_line || s->erased)
        buffer_add_byte(&block->bytes, s->erased ? CODE_ERASE : CODE_END);
    block->status |= s->erased ? STATUS_EE : 0;
    s->erased = false;
}

void ibm7030_read_console(Vm *vm, Block *block)
{
    const State *s = vm->state;
    uint64_t third = s->toggles;
    for (unsigned i = 0; i < POTENTIOMETERS; i++)
        third = third << 8 | s->potentiometers[i];
    ibm7030_add_word(&block->bytes, s->lights);
    ibm7030_add_word(&block->bytes, s->digits);
    ibm7030_add_word(&block->bytes, third << 8);
    read_keyboard(vm, block);
    block->cycles = microseconds(1000);
}

void ibm7030_write_console(Vm *vm, Block *block)
{
    State *s = vm->state;
    const Buffer *bytes = &block->bytes;
    Cursor panel = {bytes->data, bytes->size, false};
    set_lights(s, __builtin_bswap64(cursor_fixed(&panel, 8)));
    if (panel.left)
        s->display = __builtin_bswap64(cursor_fixed(&panel, 8));
    if (panel.left)
        s->lamps = __builtin_bswap32((uint32_t)cursor_fixed(&panel, 4));
    block->cycles = microseconds(1000);
    for (size_t i = PANEL_BYTES; i < bytes->size && bytes->data[i] != CODE_END; i++) {
        uint8_t code = bytes->data[i];
        uint8_t glyph = code == CODE_TABULATE || code == CODE_ERASE ? 0 : code % CODE_RIBBON;
        if (code == CODE_RETURN)
            console_new_line(vm, UNIT_TYPEWRITER);
        else if (code < CODE_FIRST_FUNCTION || code == CODE_TABULATE)
            console_write(vm, UNIT_TYPEWRITER, &glyph, 1);
        block->cycles += microseconds(67000);
    }
}

bool ibm7030_message_is_complete(const Buffer *bytes)
{
    return bytes->size >= MESSAGE_BYTES ||
           (bytes->size > PANEL_BYTES && memchr(bytes->data + bytes->size - 8, CODE_END, 8));
}

/* With no line waiting, the operator presses the enter key first, which signals. */
void ibm7030_press_erase(Vm *vm)
{
    ((State *)vm->state)->erased = true;
    if (!console_has_line(vm, UNIT_TYPEWRITER))
        ibm7030_attention(vm, UNIT_TYPEWRITER);
}

void ibm7030_press_not_ready(Vm *vm)
{
    ((State *)vm->state)->console_stopped = true;
}

/* The key gives no signal itself, but a message that was held back does. */
void ibm7030_press_ready(Vm *vm)
{
    State *s = vm->state;
    if (!s->console_stopped)
        return;
    s->console_stopped = false;
    if (s->channel[CHANNEL_CONSOLE].stage != STAGE_IDLE &&
        vm->core.due[CHANNEL_CONSOLE] == VM_NEVER)
        vm_schedule(vm, CHANNEL_CONSOLE, vm_cycles(vm));
    else if (s->erased || console_has_line(vm, UNIT_TYPEWRITER))
        ibm7030_attention(vm, UNIT_TYPEWRITER);
}

void ibm7030_show_console(const State *s, Buffer *text)
{
    char digits[DISPLAY_DIGITS + 1] = "";
    if (!s->lights && !s->display && !s->lamps)
        return;
    for (unsigned i = 0; i < DISPLAY_DIGITS; i++)
        digits[i] = "0123456789.-    "[get(s->display, BITS(4 * i, 4))];
    buffer_printf(text, "%sconsole: key lights %016" PRIX64 ", display [%s], lights %08" PRIX32,
                  text->size ? "\n" : "", s->lights, digits, s->lamps);
}
