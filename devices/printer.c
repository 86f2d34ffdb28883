#include "devices/printer.h"

#include "devices/devices.h"

static void put(Vm *vm, unsigned unit, const char *text, size_t size, const uint8_t *codes,
                size_t amount)
{
    if (unit_is_hosted(vm, unit))
        host_write(vm, (HostRecord){.unit = unit, .count = amount}, codes, 1, text, size);
    unit_write(vm, unit, text, size);
    unit_record(
        vm,
        (UnitActivity){
            .unit = unit, .amount = amount, .output = true, .text = text, .text_size = size},
        0, text, size);
}

void printer_print(Vm *vm, unsigned unit, const uint8_t *codes, size_t count)
{
    VM_DEVICES_AT_WORK(vm);
    Unit *printer = unit_of(vm, unit, UNIT_PRINTER);
    if (!printer)
        return;
    Buffer line = {0};
    size_t length = 0;
    buffer_add(&line, "\r", printer->line_open);
    for (size_t i = 0; i < count; i++) {
        char glyph = charset_glyph(vm->machine->units[unit].charset, codes[i]);
        buffer_add(&line, &glyph, 1);
        length = glyph == ' ' ? length : line.size;
    }
    printer->line_open |= length > 0;
    if (line.failed)
        unit_fail(vm, unit, "out of memory");
    put(vm, unit, buffer_text(&line), length, codes, count);
    buffer_free(&line);
}

void printer_space(Vm *vm, unsigned unit, unsigned lines)
{
    VM_DEVICES_AT_WORK(vm);
    Unit *printer = unit_of(vm, unit, UNIT_PRINTER);
    for (; printer && lines; lines--) {
        printer->position++;
        printer->line_open = false;
        put(vm, unit, "\n", 1, NULL, 0);
    }
}

unsigned printer_channel_line(unsigned channel)
{
    return channel >= 12 ? PRINTER_PAGE_LINES - 1 : channel ? 5 * (channel - 1) : 0;
}

void printer_skip(Vm *vm, unsigned unit, unsigned channel)
{
    Unit *printer = unit_of(vm, unit, UNIT_PRINTER);
    if (!printer)
        return;
    unsigned line = printer_channel_line(channel);
    if (line <= printer->position) {
        printer_space(vm, unit, printer->line_open);
        put(vm, unit, "\f", 1, NULL, 0);
        printer->position = 0;
    }
    printer_space(vm, unit, line - (unsigned)printer->position);
}

uint64_t printer_line(const Vm *vm, unsigned unit)
{
    const Unit *printer = unit_of(vm, unit, UNIT_PRINTER);
    return printer ? printer->position : 0;
}
