/* The controls for the console, card reader, printer and disk. Each moves one buffer of EBCDIC, or
 * one sector, when its operation's time is up. */
#include "devices/card.h"
#include "devices/console.h"
#include "devices/disk.h"
#include "devices/printer.h"
#include "frontend/b1900/exec/exec.h"
#include "frontend/b1900/io/io.h"
#include "runtime/observer.h"

#include <string.h>

enum {
    CHARACTER_CLOCKS = CLOCKS_PER_SECOND / 960,
    CARD_CLOCKS = CLOCKS_PER_SECOND / 10,
    LINE_CLOCKS = CLOCKS_PER_SECOND / 25,
    SECTOR_CLOCKS = CLOCKS_PER_SECOND / 50,
    PRINT_COLUMNS = 132,
    QUESTION_MARK = 0x6F
};

/* A printer's argument: lines to space, or else a channel of the carriage tape to skip to. */
#define PRINT_LINES   ((Field){0, 4})
#define PRINT_CHANNEL ((Field){4, 4})

uint64_t b1900_operation_clocks(const Control *control, unsigned channel)
{
    bool reads = control->operation == OPERATION_READ;
    if (control->operation > OPERATION_WRITE)
        return 0;
    switch (channel) {
    case UNIT_SPO:
        return (uint64_t)CHARACTER_CLOCKS * (reads ? 1 : control->length + 1);
    case UNIT_CR:
        return reads ? CARD_CLOCKS : 0;
    case UNIT_LP:
        return reads || get(control->argument, PRINT_CHANNEL) > 12 ? 0 : LINE_CLOCKS;
    default:
        return SECTOR_CLOCKS;
    }
}

/* Each returns its exceptions. */
static uint32_t type(Vm *vm, Control *control)
{
    size_t count = 0;
    if (control->operation == OPERATION_READ) {
        console_read_line(vm, UNIT_SPO, control->buffer, BUFFER_BYTES, &count);
        control->length = (uint32_t)count;
    } else {
        console_write(vm, UNIT_SPO, control->buffer, control->length);
        console_new_line(vm, UNIT_SPO);
    }
    return 0;
}

static uint32_t read_card(Vm *vm, Control *control)
{
    Card card;
    uint32_t exceptions = 0;
    if (!card_read(vm, UNIT_CR, &card))
        return RESULT_NOT_READY;
    for (control->length = 0; control->length < CARD_COLUMNS; control->length++) {
        int code = charset_code_of_holes(&charset_ebcdic, card.column[control->length]);
        control->buffer[control->length] = code < 0 ? QUESTION_MARK : (uint8_t)code;
        exceptions |= code < 0 ? RESULT_INVALID : 0;
    }
    return exceptions;
}

static uint32_t print(Vm *vm, Control *control)
{
    control->length = least(control->length, PRINT_COLUMNS);
    if (!unit_ready(vm, UNIT_LP))
        return RESULT_NOT_READY;
    printer_print(vm, UNIT_LP, control->buffer, control->length);
    if (get(control->argument, PRINT_CHANNEL))
        printer_skip(vm, UNIT_LP, get32(control->argument, PRINT_CHANNEL));
    else
        printer_space(vm, UNIT_LP, get32(control->argument, PRINT_LINES));
    return printer_line(vm, UNIT_LP) >= PRINTER_PAGE_LINES ? RESULT_END_OF_PAGE : 0;
}

/* A short write fills the sector with zeros. */
static uint32_t move_sector(Vm *vm, Control *control)
{
    uint64_t first = (uint64_t)control->argument * BUFFER_BYTES;
    memset(control->buffer + control->length, 0, BUFFER_BYTES - control->length);
    bool moved = control->operation == OPERATION_READ
                     ? disk_read_bytes(vm, UNIT_DK, first, control->buffer, BUFFER_BYTES)
                     : disk_write_bytes(vm, UNIT_DK, first, control->buffer, BUFFER_BYTES);
    control->length = moved ? BUFFER_BYTES : 0;
    return moved ? 0 : unit_ready(vm, UNIT_DK) ? RESULT_INVALID : RESULT_NOT_READY;
}

static void note_transfer(Vm *vm, unsigned channel, const Control *control)
{
    static const StatusName names[] = {{RESULT_NOT_READY, "not ready"},
                                       {RESULT_INVALID, "invalid character or sector"},
                                       {RESULT_END_OF_PAGE, "end of page"},
                                       {0, NULL}};
    char operation[48], result[64];
    snprintf(operation, sizeof operation, "%s %u bytes",
             control->operation == OPERATION_READ ? "read" : "write", control->length);
    status_in_words(control->result, 0, names, result, sizeof result);
    vm_note_transfer(
        vm, &(TransferNote){channel, operation, result, control->result & RESULT_NOT_READY});
}

void b1900_complete(Vm *vm, unsigned channel)
{
    static uint32_t (*const operations[CHANNELS])(Vm *, Control *) = {type, read_card, print,
                                                                      move_sector};
    State *s = master_of(vm);
    Control *control = &s->control[channel];
    if (control->operation == OPERATION_READ) {
        control->length = 0;
        if (channel == UNIT_SPO && !console_has_line(vm, UNIT_SPO)) {
            control->status = STATUS_WAITING;
            return;
        }
    }
    uint32_t exceptions = operations[channel](vm, control);
    control->result =
        RESULT_COMPLETE | (exceptions ? RESULT_EXCEPTION : 0) | exceptions | control->length;
    if (vm_hears_transfers(vm))
        note_transfer(vm, channel, control);
    control->position = 0;
    control->status = STATUS_DONE;
    b1900_raise_levels(vm);
}
