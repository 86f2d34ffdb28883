#include "devices/console.h"

#include "devices/devices.h"
#include "support/text.h"

static void put(Vm *vm, unsigned unit, const char *text, size_t size, const uint8_t *codes)
{
    if (unit_is_hosted(vm, unit))
        host_write(vm, (HostRecord){.unit = unit, .count = codes ? size : 0}, codes, 1, text, size);
    unit_write(vm, unit, text, size);
    unit_record(vm,
                (UnitActivity){
                    .unit = unit, .amount = size, .output = true, .text = text, .text_size = size},
                0, text, size);
}

void console_write(Vm *vm, unsigned unit, const uint8_t *codes, size_t count)
{
    VM_DEVICES_AT_WORK(vm);
    Unit *console = unit_of(vm, unit, UNIT_CONSOLE);
    for (size_t done = 0; console && done < count;) {
        char text[256];
        size_t size = 0;
        while (size < sizeof text && done < count)
            text[size++] = charset_glyph(vm->machine->units[unit].charset, codes[done++]);
        console->line_open = true;
        put(vm, unit, text, size, codes + done - size);
    }
}

void console_new_line(Vm *vm, unsigned unit)
{
    Unit *console = unit_of(vm, unit, UNIT_CONSOLE);
    if (console) {
        console->line_open = false;
        put(vm, unit, "\n", 1, NULL);
    }
}

bool console_has_line(const Vm *vm, unsigned unit)
{
    const Unit *console = unit_of(vm, unit, UNIT_CONSOLE);
    if (!console)
        return false;
    const Buffer *keys = &contents_of(console)->items;
    for (size_t i = console->position; i < BUFFER_COUNT(uint16_t, *keys); i++)
        if (BUFFER_ITEMS(uint16_t, *keys)[i] == CONSOLE_RETURN)
            return true;
    return false;
}

int console_read_key(Vm *vm, unsigned unit)
{
    Unit *console = unit_of(vm, unit, UNIT_CONSOLE);
    if (!console || console->position == BUFFER_COUNT(uint16_t, contents_of(console)->items))
        return CONSOLE_NO_KEY;
    uint16_t key = BUFFER_ITEMS(uint16_t, console->contents->items)[console->position++];
    unit_record(vm, (UnitActivity){.unit = unit, .amount = 1}, 1, &key, sizeof key);
    return key;
}

bool console_read_line(Vm *vm, unsigned unit, uint8_t *codes, size_t capacity, size_t *count)
{
    *count = 0;
    if (!console_has_line(vm, unit))
        return false;
    for (int key; (key = console_read_key(vm, unit)) != CONSOLE_RETURN;) {
        if (key == CONSOLE_BACKSPACE)
            *count -= *count > 0;
        else if (*count < capacity)
            codes[(*count)++] = (uint8_t)key;
    }
    return true;
}

bool console_type(Vm *vm, unsigned unit, const char *text, Error *error)
{
    Unit *console = unit_of(vm, unit, UNIT_CONSOLE);
    if (!console)
        return error_set(error, "that unit has no keyboard");
    const UnitInfo *info = &vm->machine->units[unit];
    Buffer keys = {0};
    bool ok = true;
    while (ok && *text) {
        const char *start = text;
        uint32_t character = text_take_character(&text);
        int key = character == '\n'   ? CONSOLE_RETURN
                  : character == '\b' ? CONSOLE_BACKSPACE
                                      : charset_code(info->charset, character);
        if (key < 0)
            ok = error_set(error, "%s has no key for '%.*s'", info->name, (int)(text - start),
                           start);
        buffer_add_fixed(&keys, (uint16_t)key, sizeof(uint16_t));
    }
    if (ok && (keys.failed || !contents_queue(console, keys.data, keys.size, sizeof(uint16_t))))
        ok = error_set(error, "out of memory");
    buffer_free(&keys);
    if (ok) {
        vm_disturb(vm);
        if (vm->machine->attention)
            vm->machine->attention(vm, unit);
    }
    return ok;
}
