/* Points that are neither a place nor a word: interrupts, transfers and registers. */
#include "debug/commands.h"
#include "devices/unit.h"
#include "support/number.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

static const char *cause_name(const Machine *machine, unsigned cause)
{
    return cause < machine->interrupt_count && machine->interrupt_names[cause]
               ? machine->interrupt_names[cause]
               : "";
}

static bool read_cause(const Machine *machine, Words words, unsigned *cause, Error *error)
{
    Buffer name = {0}, choices = {0};
    for (; *words; words++)
        buffer_printf(&name, "%s%s", name.size ? " " : "", *words);
    for (*cause = 0; *cause < machine->interrupt_count; ++*cause) {
        if (!strcasecmp(cause_name(machine, *cause), buffer_text(&name)))
            break;
        if (*cause_name(machine, *cause))
            buffer_printf(&choices, "%s%s", choices.size ? ", " : "", cause_name(machine, *cause));
    }
    bool found = *cause < machine->interrupt_count ||
                 error_set(error, "there is no interrupt '%.40s'; choose from %s",
                           buffer_text(&name), buffer_text(&choices));
    buffer_free(&name);
    buffer_free(&choices);
    return found;
}

bool read_catch(const Debugger *debugger, Words words, Point *point, Error *error)
{
    const Machine *machine = debugger->machine;
    Catch *wanted = &point->wanted;
    *point = (Point){.wanted = {.which = CATCH_ANY}};
    if (words[0] && !strcasecmp(words[0], "interrupt")) {
        wanted->kind = CATCH_INTERRUPT;
        if (!machine->interrupt_count)
            return error_set(error,
                             "the %s takes no interrupts; `watch` a register that its "
                             "programs poll, or `catch transfer`",
                             machine->name);
        return !words[1] || read_cause(machine, words + 1, &wanted->which, error);
    }
    if (!words[0] || strcasecmp(words[0], "transfer") != 0 || (words[1] && words[2]))
        return error_set(error, "usage: catch interrupt [CAUSE], or catch transfer [UNIT]");
    wanted->kind = CATCH_TRANSFER;
    return !words[1] || unit_find(machine, words[1], &wanted->which, error);
}

void show_catch(Debugger *debugger, const Point *point)
{
    const Machine *machine = debugger->machine;
    const Catch *wanted = &point->wanted;
    FILE *out = debugger->out;
    if (wanted->kind == CATCH_REGISTER) {
        fprintf(out, "watchpoint %u on %s", point->number, machine->registers[wanted->which].name);
        if (vm_processors(shown_vm(debugger)) > 1) {
            fputs(" of ", out);
            show_processor(debugger, wanted->cpu);
        }
    } else if (wanted->which == CATCH_ANY) {
        fprintf(out, "catchpoint %u on any %s", point->number,
                wanted->kind == CATCH_INTERRUPT ? "interrupt" : "transfer");
    } else if (wanted->kind == CATCH_INTERRUPT) {
        fprintf(out, "catchpoint %u on the interrupt %s", point->number,
                cause_name(machine, wanted->which));
    } else {
        fprintf(out, "catchpoint %u on a transfer of %s", point->number,
                machine->units[wanted->which].name);
    }
}

static void report_register(Debugger *debugger, const Point *point, const Hit *hit)
{
    const Vm *vm = shown_vm(debugger);
    unsigned index = hit->caught.which;
    FILE *out = debugger->out;
    fprintf(out, "watchpoint %u: %s changed by ", point->number,
            vm->machine->registers[index].name);
    show_writer(debugger, hit->caught_key == VM_NEVER ? -1 : (int)hit->caught.cpu, hit->caught_key);
    fputs("\n  from ", out);
    show_register_value(debugger, index, hit->caught.value);
    fputs("\n  to   ", out);
    show_register_value(debugger, index, vm->machine->get_register(vm, hit->caught.cpu, index));
    fputc('\n', out);
}

void report_catch(Debugger *debugger, const Point *point, const Hit *hit)
{
    const Machine *machine = debugger->machine;
    unsigned which = hit->caught.which;
    debugger->cpu = hit->caught.cpu;
    if (hit->caught.kind == CATCH_REGISTER)
        report_register(debugger, point, hit);
    else if (hit->caught.kind == CATCH_INTERRUPT)
        fprintf(debugger->out, "catchpoint %u: interrupt, %s\n", point->number,
                cause_name(machine, which));
    else
        fprintf(debugger->out, "catchpoint %u: %s %s\n", point->number,
                which < machine->unit_count ? machine->units[which].name : "-", hit->transfer);
}
