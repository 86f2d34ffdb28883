/* What an operator can do to a machine. */
#include "devices/console.h"
#include "frontend/program.h"
#include "library/script.h"
#include "runtime/engine.h"

#include <string.h>
#include <strings.h>

int machine_console(const Machine *machine)
{
    for (unsigned i = 0; i < machine->unit_count; i++)
        if (machine->units[i].kind == UNIT_CONSOLE)
            return (int)i;
    return -1;
}

typedef struct {
    char name[64];
    const char *value;
    unsigned unit;
} Operands;

static bool read_operands(const Order *order, const Machine *machine, Operands *operands,
                          Program *settings, Error *error)
{
    size_t length = strcspn(order->text, "=");
    snprintf(operands->name, sizeof operands->name, "%.*s", (int)length, order->text);
    operands->value = order->text + length + (order->text[length] != '\0');
    switch (order->verb) {
    case VERB_SET:
        return program_parse_setting(settings, operands->name,
                                     order->text[length] ? operands->value : "on", error);
    case VERB_RING:
        if (strcasecmp(operands->value, "on") != 0 && strcasecmp(operands->value, "off") != 0)
            return error_set(error, "expected UNIT=on or UNIT=off, not '%s'", order->text);
        return unit_find(machine, operands->name, &operands->unit, error);
    case VERB_ATTACH:
        if (!*operands->value)
            return error_set(error, "expected UNIT=FILE, not '%s'", order->text);
        return unit_find(machine, operands->name, &operands->unit, error);
    case VERB_DETACH:
    case VERB_BOOT:
        return unit_find(machine, order->text, &operands->unit, error);
    case VERB_TYPE:
    case VERB_KEYS:
        operands->unit = (unsigned)machine_console(machine);
        return machine_console(machine) >= 0 ||
               error_set(error, "the %s has no keyboard", machine->name);
    default:
        return true;
    }
}

bool order_check(const Order *order, const Machine *machine, Error *error)
{
    Operands operands;
    Program settings = {.machine = machine};
    bool valid = read_operands(order, machine, &operands, &settings, error);
    program_free(&settings);
    return valid || error_prefix(error, "%s", order->where);
}

static bool type(const Order *order, Vm *vm, unsigned unit, Error *error)
{
    Buffer keys = {0};
    buffer_printf(&keys, "%s%s", order->text, order->verb == VERB_TYPE ? "\n" : "");
    bool typed = console_type(vm, unit, buffer_text(&keys), error);
    buffer_free(&keys);
    return typed;
}

static bool perform(const Order *order, Vm *vm, const Operands *operands, const Program *settings,
                    Error *error)
{
    switch (order->verb) {
    case VERB_SET:
        return program_configure(settings, vm, error);
    case VERB_ATTACH:
        return devices_attach(vm, order->text, order->folder, error);
    case VERB_DETACH:
        unit_detach(vm, operands->unit);
        return true;
    case VERB_RING:
        return unit_set_ring(vm, operands->unit, !strcasecmp(operands->value, "on"), error);
    case VERB_BOOT:
        vm->core.stopped = STOP_NONE;
        return vm->machine->boot(vm, operands->unit, error);
    case VERB_TYPE:
    case VERB_KEYS:
        return type(order, vm, operands->unit, error);
    default:
        return error_set(error, "that cannot be done to a machine that is running");
    }
}

bool order_perform(const Order *order, Vm *vm, Error *error)
{
    Operands operands;
    Program settings = {.machine = vm->machine};
    bool done = read_operands(order, vm->machine, &operands, &settings, error) &&
                perform(order, vm, &operands, &settings, error);
    program_free(&settings);
    if (done && vm->core.steps && order->verb != VERB_ATTACH)
        vm_disturb(vm); /* attaching does this itself, unless it only resumes a medium */
    if (done && vm->engine && order->verb == VERB_SET)
        engine_forget(vm->engine); /* translations may rely on settings */
    return done || error_prefix(error, "%s", order->where);
}
