/* How places, operations and words are written. */
#include "debug/source.h"
#include "frontend/machines.h"
#include "support/number.h"

#include <inttypes.h>
#include <string.h>

enum {
    FURTHEST_NAMED = 1 << 14 /* words */
};

typedef struct {
    bool read;
    Text text;
    Buffer lines; /* of const char *, into it */
} Source;

FILE *answer(Debugger *debugger)
{
    if (debugger->line_open)
        fputc('\n', debugger->out);
    debugger->line_open = false;
    return debugger->out;
}

void show_processor(Debugger *debugger, unsigned cpu)
{
    if (has_own_spaces(debugger->machine))
        fputs(debugger->machine->spaces[cpu].name, debugger->out);
    else
        fprintf(debugger->out, "processor %u", machine_processor_number(debugger->machine, cpu));
}

/* The names that macros make up have two underscores, and come second. */
static bool is_nearer(const ProgramSymbol *symbol, const ProgramSymbol *other)
{
    if (symbol->address != other->address)
        return symbol->address > other->address;
    if (symbol->position != other->position)
        return symbol->position > other->position;
    bool made_up = strstr(symbol->name, "__") != NULL;
    return made_up != (strstr(other->name, "__") != NULL) ? !made_up : symbol->order < other->order;
}

/* The nearest at or before that place. */
static const ProgramSymbol *symbol_near(const Program *program, unsigned space, uint64_t address,
                                        unsigned unit)
{
    const ProgramSymbol *found = NULL;
    for (size_t i = 0; i < BUFFER_COUNT(ProgramSymbol, program->symbols); i++) {
        const ProgramSymbol *symbol = &BUFFER_ITEMS(ProgramSymbol, program->symbols)[i];
        if (symbol->space == space && address - symbol->address < FURTHEST_NAMED &&
            (symbol->address < address || symbol->position <= unit) &&
            (!found || is_nearer(symbol, found)))
            found = symbol;
    }
    return found;
}

static void write_name(const Debugger *debugger, unsigned space, uint64_t address, int position,
                       Buffer *text)
{
    if (debugger->map && source_name_address(debugger, address, position, text))
        return;
    unsigned unit = position < 0 ? 0 : (unsigned)position * units_in_position(debugger);
    const ProgramSymbol *symbol = symbol_near(debugger->program, space, address, unit);
    char digits[NUMBER_SIZE];
    if (symbol)
        buffer_add_text(text, symbol->name);
    if (symbol && symbol->address != address)
        buffer_printf(text, "+%s",
                      number_format(digits, address - symbol->address,
                                    debugger->machine->spaces[space].address_radix, 1));
}

static void write_address(const Debugger *debugger, unsigned index, uint64_t address, int position,
                          Buffer *text)
{
    const Space *space = &debugger->machine->spaces[index];
    char digits[NUMBER_SIZE];
    if (index || has_own_spaces(debugger->machine))
        buffer_printf(text, "%s:", space->name);
    buffer_add_text(text,
                    number_format(digits, address, space->address_radix, space->address_digits));
    if (position >= 0)
        buffer_printf(text, ":%d", position);
    Buffer name = {0};
    write_name(debugger, index, address, position, &name);
    if (name.size)
        buffer_printf(text, " <%s>", buffer_text(&name));
    buffer_free(&name);
}

static void put_address(Debugger *debugger, unsigned space, uint64_t address, int position,
                        int width)
{
    Buffer text = {0};
    write_address(debugger, space, address, position, &text);
    fprintf(debugger->out, "%-*s", width, buffer_text(&text));
    buffer_free(&text);
}

void show_address(Debugger *debugger, unsigned space, uint64_t address, int position)
{
    put_address(debugger, space, address, position, 0);
}

/* -1 on a machine that has no two operations in a word. */
static int position_of(const Debugger *debugger, const Instruction *instruction)
{
    return positions_in_word(debugger) == 1 ? -1 : (int)instruction->position;
}

void show_location(Debugger *debugger, const Instruction *instruction)
{
    show_address(debugger, instruction->space, instruction->address,
                 position_of(debugger, instruction));
}

void show_name(Debugger *debugger, const Instruction *instruction)
{
    Buffer name = {0};
    write_name(debugger, instruction->space, instruction->address, (int)instruction->position,
               &name);
    if (name.size)
        fputs(buffer_text(&name), debugger->out);
    else
        show_location(debugger, instruction);
    buffer_free(&name);
}

void show_operation(Debugger *debugger, const Instruction *instruction)
{
    put_address(debugger, instruction->space, instruction->address,
                position_of(debugger, instruction), 22);
    fprintf(debugger->out, "  %-9s  %s", instruction->code, instruction->text);
}

static const char *source_line(Debugger *debugger, const ProgramLine *line)
{
    const Buffer *files = &debugger->program->files;
    Error ignored; /* the file has gone, so only its name is shown */
    if (!debugger->sources.size &&
        !buffer_extend(&debugger->sources, BUFFER_COUNT(const char *, *files) * sizeof(Source)))
        return "";
    Source *source = &BUFFER_ITEMS(Source, debugger->sources)[line->file];
    if (!source->read &&
        text_open(&source->text, BUFFER_ITEMS(const char *, *files)[line->file], &ignored))
        for (const char *next; (next = text_next(&source->text));)
            buffer_add(&source->lines, &next, sizeof next);
    source->read = true;
    return line->line - 1 < BUFFER_COUNT(const char *, source->lines)
               ? BUFFER_ITEMS(const char *, source->lines)[line->line - 1]
               : "";
}

void show_source(Debugger *debugger, const Instruction *instruction, bool whole)
{
    if (debugger->map) {
        source_show_line(debugger, instruction, whole);
        return;
    }
    const ProgramLine *line =
        program_line_at(debugger->program, instruction->space, instruction->address,
                        instruction->position * units_in_position(debugger));
    if (!line)
        return;
    const char *path = BUFFER_ITEMS(const char *, debugger->program->files)[line->file];
    fprintf(debugger->out, "  %s:%u", strrchr(path, '/') ? strrchr(path, '/') + 1 : path,
            line->line);
    if (whole)
        fprintf(debugger->out, ": %s\n", source_line(debugger, line));
}

void show_word(Debugger *debugger, unsigned space, uint64_t word)
{
    const Machine *machine = debugger->machine;
    char digits[NUMBER_SIZE];
    Buffer text = {0};
    if (machine->describe)
        machine->describe(space, word, &text);
    else
        buffer_printf(&text, "%" PRIu64, word);
    fprintf(
        debugger->out, "%s  %s",
        number_format(digits, word, machine->spaces[space].radix, machine->spaces[space].digits),
        buffer_text(&text));
    buffer_free(&text);
}

void show_writer(Debugger *debugger, int cpu, uint64_t key)
{
    Instruction writer;
    if (cpu < 0) {
        fputs("a device or an interrupt", debugger->out);
        return;
    }
    debugger->cpu = (unsigned)cpu;
    debugger->machine->decode(shown_vm(debugger), debugger->cpu, key, &writer);
    fprintf(debugger->out, "%s at ", writer.text);
    show_location(debugger, &writer);
    show_source(debugger, &writer, false);
}

Instruction next_operation(const Debugger *debugger, unsigned cpu)
{
    const Vm *vm = shown_vm(debugger);
    Instruction instruction;
    vm->machine->decode(vm, cpu, vm->machine->key(vm, cpu), &instruction);
    return instruction;
}

void debugger_show_place(Debugger *debugger)
{
    const Travel *travel = &debugger->travel;
    const Vm *vm = shown_vm(debugger);
    FILE *out = answer(debugger);
    fprintf(out, "step %" PRIu64 ", cycle %" PRIu64, vm->core.steps, vm_cycles(vm));
    bool several = debugger->cpu != 0;
    for (unsigned cpu = 1; cpu < vm->machine->processor_count; cpu++)
        several |= vm->core.processor[cpu].running;
    if (several) {
        fputs(", ", out);
        show_processor(debugger, debugger->cpu);
    }
    if (!vm->core.processor[debugger->cpu].running)
        fputs(", not running", out);
    if (travel->shown != &travel->present && vm->core.steps < travel->present.vm->core.steps)
        fprintf(out, " (the run has reached step %" PRIu64 ")", travel->present.vm->core.steps);
    fputc('\n', out);
    if (!debugger->map || !source_has_ended(debugger)) {
        Instruction instruction = next_operation(debugger, debugger->cpu);
        fputs("=> ", out);
        show_operation(debugger, &instruction);
        fputc('\n', out);
        show_source(debugger, &instruction, true);
    }
    if (debugger->map)
        source_show_outer_frame(debugger);
}

void show_close(Debugger *debugger)
{
    for (size_t i = 0; i < BUFFER_COUNT(Source, debugger->sources); i++) {
        text_close(&BUFFER_ITEMS(Source, debugger->sources)[i].text);
        buffer_free(&BUFFER_ITEMS(Source, debugger->sources)[i].lines);
    }
    buffer_free(&debugger->sources);
}
