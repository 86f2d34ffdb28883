/* The commands that look at the machine, and deposit. */
#include "debug/commands.h"
#include "frontend/machines.h"
#include "support/number.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_WIDTH = 80,
    USUAL_LISTING = 10,
    USUAL_FRAMES = 40
};

static uint64_t register_value(Debugger *debugger, unsigned index)
{
    Vm *vm = shown_vm(debugger);
    if (vm->machine->settle)
        vm->machine->settle(vm);
    return vm->machine->get_register(vm, debugger->cpu, index);
}

bool holds_word(const Machine *machine, unsigned index)
{
    return machine->registers[index].bits == machine->spaces[0].bits &&
           machine->registers[index].bits > 32;
}

void show_register_value(Debugger *debugger, unsigned index, uint64_t value)
{
    const RegisterInfo *info = &debugger->machine->registers[index];
    char digits[NUMBER_SIZE];
    if (holds_word(debugger->machine, index))
        show_word(debugger, 0, value);
    else
        fprintf(debugger->out, "%s  %" PRIu64,
                number_format(digits, value, info->radix, info->digits), value);
}

static void show_register(Debugger *debugger, unsigned index)
{
    fprintf(answer(debugger), "%s ", debugger->machine->registers[index].name);
    show_register_value(debugger, index, register_value(debugger, index));
    fputc('\n', debugger->out);
}

bool do_registers(Debugger *debugger, Words words, Error *error)
{
    const Machine *machine = debugger->machine;
    FILE *out = answer(debugger);
    size_t column = 0;
    (void)words, (void)error;
    for (unsigned i = 0; i < machine->register_count; i++)
        if (holds_word(machine, i))
            show_register(debugger, i);
    for (unsigned i = 0; i < machine->register_count; i++) {
        const RegisterInfo *info = &machine->registers[i];
        char digits[NUMBER_SIZE];
        if (holds_word(machine, i))
            continue;
        number_format(digits, register_value(debugger, i), info->radix, info->digits);
        size_t width = strlen(info->name) + strlen(digits) + 3;
        bool wraps = column + width > LINE_WIDTH;
        fprintf(out, "%s%s %s", wraps ? "\n" : column ? "  " : "", info->name, digits);
        column = (wraps ? 0 : column) + width;
    }
    fputc('\n', out);
    return true;
}

void show_memory(Debugger *debugger, unsigned index, uint64_t address, uint64_t count)
{
    const Space *space = &debugger->machine->spaces[index];
    for (; count-- && address < space->words && !*debugger->travel.interrupt; address++) {
        answer(debugger);
        show_address(debugger, index, address, -1);
        fputs(": ", debugger->out);
        show_word(debugger, index, shown_vm(debugger)->memory[space->base + address]);
        fputc('\n', debugger->out);
    }
}

bool do_examine(Debugger *debugger, Words words, Error *error)
{
    int index = read_register(debugger, words[0]);
    const ProgramConstant *constant = program_constant_named(debugger->program, words[0]);
    Span span;
    if (index >= 0 && words[1])
        return error_set(error, "%s is a register; $%s is the word that it points to", words[0],
                         words[0]);
    if (index >= 0) {
        show_register(debugger, (unsigned)index);
        return true;
    }
    bool is_address = read_span(debugger, words[0], words[1], &span, error);
    if (constant && !words[1] && (!is_address || span.address == (uint64_t)constant->value))
        fprintf(answer(debugger), "%s is the constant %" PRId64 ".\n", constant->name,
                constant->value);
    else if (!is_address)
        return false;
    if (is_address)
        show_memory(debugger, span.space, span.address, span.words);
    return true;
}

static bool end_deposit(Debugger *debugger, Moment before, Error *error)
{
    Vm *vm = shown_vm(debugger);
    /* A processor that is parked on a jump to itself looks again once a register is set. */
    for (unsigned cpu = 0; runs_ahead(vm) && cpu < vm->machine->processor_count; cpu++)
        vm->machine->set_register(vm, cpu, 0, vm->machine->get_register(vm, cpu, 0));
    if (vm->machine->mirror) {
        vm->machine->mirror(vm, true);
        vm->machine->mirror(vm, false);
    }
    vm_disturb(vm);
    return travel_note_change(&debugger->travel, before) || travel_failed(debugger, error);
}

static bool deposit_register(Debugger *debugger, unsigned index, Words values, Error *error)
{
    const RegisterInfo *info = &debugger->machine->registers[index];
    uint64_t value;
    if (values[1])
        return error_set(error, "a register takes one value");
    if (!read_operand(debugger, values[0], info->radix, info->bits, &value, error) ||
        !prepare_change(debugger, error))
        return false;
    Moment before = travel_now(&debugger->travel);
    debugger->machine->set_register(shown_vm(debugger), debugger->cpu, index, value);
    show_register(debugger, index);
    if (register_value(debugger, index) != value)
        fprintf(debugger->out,
                "%s did not keep that value: it is marked empty, or lacks those bits\n",
                info->name);
    return end_deposit(debugger, before, error);
}

bool do_deposit(Debugger *debugger, Words words, Error *error)
{
    int index = read_register(debugger, words[0]);
    Span span;
    uint64_t value, count = 0;
    if (index >= 0)
        return deposit_register(debugger, (unsigned)index, words + 1, error);
    if (!read_span(debugger, words[0], NULL, &span, error))
        return false;
    unsigned in = span.space;
    uint64_t address = span.address;
    const Space *space = &debugger->machine->spaces[in];
    for (; words[1 + count]; count++)
        if (!read_operand(debugger, words[1 + count], space->radix, space->bits, &value, error))
            return false;
    uint64_t given = count;
    if (is_range(words[0]) && given > span.words)
        return error_set(error, "there are more values than the range has words");
    if (is_range(words[0]))
        count = span.words;
    if (count > space->words - address)
        return error_set(error, "that runs beyond the end of memory");
    if (!prepare_change(debugger, error))
        return false;
    Moment before = travel_now(&debugger->travel);
    for (uint64_t i = 0; i < count; i++)
        if (read_operand(debugger, words[1 + i % given], space->radix, space->bits, &value, error))
            vm_deposit(shown_vm(debugger), space->base + address + i, value);
    show_memory(debugger, in, address, count);
    return end_deposit(debugger, before, error);
}

bool do_list(Debugger *debugger, Words words, Error *error)
{
    const Machine *machine = debugger->machine;
    const Vm *vm = shown_vm(debugger);
    unsigned cpu;
    uint64_t key, count;
    Span span = {0};
    if (is_range(words[0])) {
        if (!read_span(debugger, words[0], words[1], &span, error))
            return false;
        cpu =
            has_own_spaces(machine) ? machine_space_processor(machine, span.space) : debugger->cpu;
        key = machine->key_at(vm, cpu, span.address);
        count = span.words * positions_in_word(debugger);
    } else if (!read_location(debugger, words[0], &cpu, &key, error) ||
               !read_count(words[0] ? words[1] : NULL, USUAL_LISTING, &count, error)) {
        return false;
    }
    for (Instruction instruction; count-- && !*debugger->travel.interrupt; key = instruction.next) {
        machine->decode(vm, cpu, key, &instruction);
        if (span.words && instruction.address - span.address >= span.words)
            break;
        fputs((key ^ machine->key(vm, cpu)) & machine->place_mask ? "   " : "=> ",
              answer(debugger));
        show_operation(debugger, &instruction);
        fputc('\n', debugger->out);
    }
    return true;
}

/* `frame` is the call that entered the routine, or NULL for the outermost. */
static void show_frame(Debugger *debugger, size_t number, const Instruction *at, const Frame *frame)
{
    fprintf(answer(debugger), "#%-2zu ", number);
    show_location(debugger, at);
    if (frame) {
        fputs(frame->interrupt ? " in the handler " : " in ", debugger->out);
        show_name(debugger, &frame->arc->to->routine->entry);
    }
    show_source(debugger, at, false);
    fputc('\n', debugger->out);
}

bool do_backtrace(Debugger *debugger, Words words, Error *error)
{
    Travel *travel = &debugger->travel;
    Moment origin = history_at(&travel->history, 0)->moment;
    uint64_t most;
    size_t count;
    if (!read_count(words[0], USUAL_FRAMES, &most, error))
        return false;
    Outcome outcome = tracer_follow(&debugger->stacks, travel, origin);
    if (outcome != OUTCOME_GOING)
        return report_outcome(debugger, outcome, error);
    const Frame *frames = tracer_frames(&debugger->stacks, debugger->cpu, &count);
    Instruction at = next_operation(debugger, debugger->cpu);
    for (size_t number = 0; number <= count && number < most; number++) {
        const Frame *frame = number < count ? &frames[count - 1 - number] : NULL;
        show_frame(debugger, number, &at, frame);
        if (frame && frame->arc->site)
            at = frame->arc->site->instruction;
        else if (frame)
            debugger->machine->decode(shown_vm(debugger), debugger->cpu, frame->back[0], &at);
    }
    if (count >= most)
        fprintf(debugger->out, "and %" PRIu64 " more\n", count + 1 - most);
    if (origin.steps)
        fprintf(debugger->out,
                "calls made before the snapshot, at step %" PRIu64 ", are not known\n",
                origin.steps);
    return true;
}

bool do_processor(Debugger *debugger, Words words, Error *error)
{
    const Machine *machine = debugger->machine;
    unsigned first = machine_processor_number(machine, 0);
    uint64_t number;
    if (words[0]) {
        if (!number_parse(words[0] + strcspn(words[0], "0123456789"), 10, UINT32_MAX, "processor",
                          &number, error) ||
            number - first >= vm_processors(shown_vm(debugger)))
            return error_set(error, "the processors are numbered from %u to %u", first,
                             first + vm_processors(shown_vm(debugger)) - 1);
        debugger->cpu = (unsigned)number - first;
        debugger_show_place(debugger);
        return true;
    }
    for (unsigned cpu = 0; cpu < vm_processors(shown_vm(debugger)); cpu++) {
        Instruction instruction = next_operation(debugger, cpu);
        fprintf(answer(debugger), "%c %u  %-11s  ", cpu == debugger->cpu ? '*' : ' ', first + cpu,
                shown_vm(debugger)->core.processor[cpu].running ? "running" : "not running");
        show_operation(debugger, &instruction);
        fputc('\n', debugger->out);
    }
    return true;
}
