/* break, watch and catch. */
#include "debug/source.h"
#include "frontend/machines.h"

#include <strings.h>

enum {
    MOST_OPERANDS = 8 /* before a condition */
};

typedef bool PointReader(Debugger *debugger, Words words, Point *point, Error *error);

/* A return jump's label names the word where the way back is planted. The routine starts after. */
static uint64_t past_entry_word(const Debugger *debugger, unsigned cpu, uint64_t key)
{
    const Vm *vm = shown_vm(debugger);
    Instruction at, jump;
    vm->machine->decode(vm, cpu, key, &at);
    const ProgramLine *line = program_line_at(debugger->program, at.space, at.address, 0);
    if (!line || line->address + 1 != at.address || positions_in_word(debugger) > 1)
        return key;
    vm->machine->decode(vm, cpu, vm->machine->key_at(vm, cpu, line->address), &jump);
    return jump.flow == FLOW_JUMP && jump.words == 2 ? jump.next : key;
}

/* A program's own name comes first. */
static bool names_event(const Debugger *debugger, const char *text)
{
    return text && (!strcasecmp(text, "interrupt") || !strcasecmp(text, "transfer")) &&
           !program_symbol_named(debugger->program, text) && !debugger->map;
}

static bool read_breakpoint(Debugger *debugger, Words words, Point *point, Error *error)
{
    unsigned cpu;
    uint64_t key;
    Instruction at;
    if (names_event(debugger, words[0]))
        return read_catch(debugger, words, point, error);
    if (words[1])
        return error_set(error, "usage: break [PLACE] [if CONDITION]");
    if (debugger->map && is_source_place(debugger, words[0]))
        return read_source_point(debugger, words[0], point, error);
    if (!read_location(debugger, words[0], &cpu, &key, error))
        return false;
    key = past_entry_word(debugger, cpu, key);
    debugger->machine->decode(shown_vm(debugger), cpu, key, &at);
    if (words[0] && program_symbol_named(debugger->program, words[0]) &&
        !debugger->program->lines.size && positions_in_word(debugger) > 1)
        fprintf(answer(debugger),
                "only the word of %s is known; add :POSITION, or start with --symbols SOURCE\n",
                words[0]);
    *point = (Point){.space = at.space, .address = at.address, .key = key};
    return true;
}

/* Whether the word only shows a register, which the machine writes there after each run. */
static bool is_mirrored(Vm *vm, uint64_t index)
{
    if (!vm->machine->mirror)
        return false;
    vm->machine->mirror(vm, true);
    uint64_t word = vm->memory[index];
    vm->memory[index] = ~word;
    vm->machine->mirror(vm, false);
    bool mirrored = vm->memory[index] != ~word;
    vm->memory[index] = word;
    return mirrored;
}

static bool read_watchpoint(Debugger *debugger, Words words, Point *point, Error *error)
{
    int index = words[0] ? read_register(debugger, words[0]) : -1;
    Span span;
    if (!words[0] || words[index >= 0 ? 1 : 2])
        return error_set(error, "usage: watch REGISTER, ADDRESS [N] or RANGE, then [if CONDITION]");
    if (index >= 0) {
        point->wanted =
            (Catch){.kind = CATCH_REGISTER, .which = (unsigned)index, .cpu = debugger->cpu};
        return true;
    }
    if (!read_span(debugger, words[0], words[1], &span, error))
        return false;
    const Space *space = &debugger->machine->spaces[span.space];
    if (span.words > space->words - span.address)
        return error_set(error, "that runs beyond the end of memory");
    if (is_mirrored(shown_vm(debugger), space->base + span.address))
        return error_set(error,
                         "word %s is a register; watch it by its name, which `registers` shows",
                         words[0]);
    *point =
        (Point){.watches = true, .space = span.space, .address = span.address, .words = span.words};
    return true;
}

static bool read_event(Debugger *debugger, Words words, Point *point, Error *error)
{
    return read_catch(debugger, words, point, error);
}

/* A condition's names are those of the processor that the point belongs to. */
static bool set_point(Debugger *debugger, Words words, PointReader *read, Error *error)
{
    const char *operands[MOST_OPERANDS + 2] = {0};
    Point point = {0};
    for (unsigned count = 0; *words && strcasecmp(*words, "if") != 0; words++) {
        if (count == MOST_OPERANDS)
            return error_set(error, "there are too many operands; a condition begins with `if`");
        operands[count++] = *words;
    }
    if (!read(debugger, operands, &point, error))
        return false;
    unsigned chosen = debugger->cpu;
    if (has_own_spaces(debugger->machine) && !point.wanted.kind)
        debugger->cpu = machine_space_processor(debugger->machine, point.space);
    bool understood = !*words || condition_read(debugger, words + 1, &point.condition, error);
    debugger->cpu = chosen;
    return understood && points_add(debugger, &point, error);
}

bool do_break(Debugger *debugger, Words words, Error *error)
{
    return set_point(debugger, words, read_breakpoint, error);
}

bool do_watch(Debugger *debugger, Words words, Error *error)
{
    return set_point(debugger, words, read_watchpoint, error);
}

bool do_catch(Debugger *debugger, Words words, Error *error)
{
    return set_point(debugger, words, read_event, error);
}
