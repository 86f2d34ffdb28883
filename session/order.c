/* What an operator can do to a machine. */
#include "devices/card.h"
#include "devices/console.h"
#include "devices/host.h"
#include "frontend/program.h"
#include "runtime/jit/engine.h"
#include "session/script.h"

#include <string.h>
#include <strings.h>

int machine_console(const Machine *machine)
{
    for (unsigned i = 0; i < machine->unit_count; i++)
        if (machine->units[i].kind == UNIT_CONSOLE)
            return (int)i;
    return -1;
}

static const Button *find_button(const Machine *machine, const char *name)
{
    for (unsigned i = 0; i < machine->button_count; i++)
        if (!strcasecmp(machine->buttons[i].name, name))
            return &machine->buttons[i];
    return NULL;
}

static bool is_common_button(const char *name)
{
    return !strcasecmp(name, "halt") || !strcasecmp(name, "start");
}

static bool check_button(const Machine *machine, const char *name, Error *error)
{
    if (find_button(machine, name) || is_common_button(name))
        return true;
    if (!strcasecmp(name, "load"))
        return error_set(error, "say which unit to load from: press load UNIT");
    Buffer own = {0};
    for (unsigned i = 0; i < machine->button_count; i++)
        if (!is_common_button(machine->buttons[i].name))
            buffer_printf(&own, ", %s", machine->buttons[i].name);
    error_set(error, "%s has no button '%.40s'; choose from load UNIT, halt, start%s",
              machine->name, name, buffer_text(&own));
    buffer_free(&own);
    return false;
}

static bool press(Vm *vm, const char *name, Error *error)
{
    const Button *own = find_button(vm->machine, name);
    if (vm->core.stopped > STOP_HALT)
        return error_set(error, "only a load can start the machine again: %s", vm->message);
    vm_disturb(vm);
    if (!strcasecmp(name, "start"))
        vm->core.stopped = STOP_NONE;
    if (own)
        own->press(vm);
    if (!strcasecmp(name, "halt"))
        vm_stop(vm, STOP_HALT, "halted by the operator");
    return true;
}

void orders_explain(const Machine *machine, FILE *out)
{
    fputs("  attach UNIT=FILE      mount a tape or disk, or queue a deck (also: mount)\n"
          "  detach UNIT           unload it (also: unload)\n"
          "  ring UNIT=on|off      put the write ring in, or take it out\n"
          "  units                 list the units and what they hold\n"
          "  type TEXT, keys TEXT  type on the console, with a return or without\n"
          "  send UNIT=TEXT        type a line on another terminal\n"
          "  set NAME=VALUE        change a setting or a panel switch\n"
          "  press load UNIT       load from that unit (also: boot UNIT)\n"
          "  press halt|start      halt the machine, or go on after a halt\n",
          out);
    for (unsigned i = 0; i < machine->button_count; i++)
        if (!is_common_button(machine->buttons[i].name))
            fprintf(out, "  press %-15s %s\n", machine->buttons[i].name,
                    machine->buttons[i].description);
    fputs("  save FILE             write a snapshot\n", out);
}

void units_explain(const Vm *vm, FILE *out)
{
    for (unsigned i = 0; i < vm->machine->unit_count; i++) {
        const UnitInfo *info = &vm->machine->units[i];
        fprintf(out, "  %-9s %-18s", info->name, unit_kind_name(info->kind));
        if (!unit_ready(vm, i))
            fputs("empty\n", out);
        else if (unit_is_hosted(vm, i))
            fputs("ready, played by a host\n", out);
        else if (info->kind == UNIT_READER)
            fprintf(out, "cards: %zu\n", (size_t)card_hopper_count(vm, i));
        else if (info->kind == UNIT_TAPE || info->kind == UNIT_DISK)
            fputs(unit_writable(vm, i) ? "ready, writable\n" : "ready, read-only\n", out);
        else
            fputs("ready\n", out);
    }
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
    case VERB_HOST:
        if (strcmp(operands->value, "ready") != 0 && strcmp(operands->value, "not-ready") != 0)
            return error_set(error, "expected UNIT=ready or UNIT=not-ready, not '%s'", order->text);
        return unit_find(machine, operands->name, &operands->unit, error);
    case VERB_ANSWER:
        return unit_find(machine, operands->name, &operands->unit, error);
    case VERB_ATTACH:
        if (!*operands->value)
            return error_set(error, "expected UNIT=FILE, not '%s'", order->text);
        return unit_find(machine, operands->name, &operands->unit, error);
    case VERB_SEND:
        if (!order->text[length])
            return error_set(error, "expected UNIT=TEXT, not '%s'", order->text);
        return unit_find(machine, operands->name, &operands->unit, error) &&
               (machine->units[operands->unit].kind == UNIT_CONSOLE ||
                error_set(error, "%s has no keyboard", operands->name));
    case VERB_DETACH:
    case VERB_BOOT:
        return unit_find(machine, order->text, &operands->unit, error);
    case VERB_TYPE:
    case VERB_KEYS:
        operands->unit = (unsigned)machine_console(machine);
        return machine_console(machine) >= 0 ||
               error_set(error, "the %s has no keyboard", machine->name);
    case VERB_PRESS:
        return check_button(machine, order->text, error);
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

static bool type(const Order *order, Vm *vm, const Operands *operands, Error *error)
{
    Buffer keys = {0};
    buffer_printf(&keys, "%s%s", order->verb == VERB_SEND ? operands->value : order->text,
                  order->verb == VERB_KEYS ? "" : "\n");
    bool typed = console_type(vm, operands->unit, buffer_text(&keys), error);
    buffer_free(&keys);
    return typed;
}

static bool load(Vm *vm, unsigned unit, Error *error)
{
    uint64_t stopped = vm->core.stopped;
    vm->core.stopped = STOP_NONE;
    if (vm->machine->boot(vm, unit, error))
        return true;
    vm->core.stopped = stopped;
    return false;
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
    case VERB_HOST:
        return host_mount(vm, operands->unit, !strcmp(operands->value, "ready"), error);
    case VERB_ANSWER:
        return host_queue_answer(vm, operands->unit, operands->value, error);
    case VERB_BOOT:
        return load(vm, operands->unit, error);
    case VERB_PRESS:
        return press(vm, order->text, error);
    case VERB_TYPE:
    case VERB_KEYS:
    case VERB_SEND:
        return type(order, vm, operands, error);
    default:
        return error_set(error, "that order belongs in a set-up file");
    }
}

bool order_perform(const Order *order, Vm *vm, Error *error)
{
    Operands operands;
    Program settings = {.machine = vm->machine};
    bool done = read_operands(order, vm->machine, &operands, &settings, error) &&
                perform(order, vm, &operands, &settings, error);
    program_free(&settings);
    if (done && vm->core.steps && order->verb != VERB_ATTACH && order->verb != VERB_ANSWER)
        vm_disturb(vm); /* attaching does this itself, unless it only resumes a medium */
    if (done && vm->engine && order->verb == VERB_SET)
        engine_forget(vm->engine); /* translations may rely on settings */
    return done || error_prefix(error, "%s", order->where);
}
