/* trace: steps, and shows what each step did. */
#include "debug/commands.h"
#include "support/number.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    USUAL_TRACE = 20,
    TEXT_WIDTH = 14
};

/* Shows the registers that differ from `values`, and brings those up to date. */
static void note_registers(Debugger *debugger, uint64_t *values, bool show)
{
    const Machine *machine = debugger->machine;
    Vm *vm = shown_vm(debugger);
    if (machine->settle)
        machine->settle(vm);
    for (unsigned i = 0; i < machine->register_count; i++) {
        const RegisterInfo *info = &machine->registers[i];
        uint64_t value = machine->get_register(vm, debugger->cpu, i);
        char digits[NUMBER_SIZE];
        if (show && value != values[i])
            fprintf(debugger->out, " %s=%s", info->name,
                    number_format(digits, value, info->radix, 1));
        values[i] = value;
    }
}

bool do_trace(Debugger *debugger, Words words, Error *error)
{
    Travel *travel = &debugger->travel;
    uint64_t count, *values;
    if (!read_count(words[0], USUAL_TRACE, &count, error))
        return false;
    if (!(values = calloc(debugger->machine->register_count, sizeof *values)))
        return error_set(error, "out of memory");
    note_registers(debugger, values, false);
    Outcome outcome = OUTCOME_GOING;
    while (outcome == OUTCOME_GOING && count--) {
        Instruction instruction = next_operation(debugger, debugger->cpu);
        uint64_t interrupts = shown_vm(debugger)->core.interrupts;
        travel->stepper = -1;
        outcome = step_once(debugger);
        bool stepped = travel->stepper == (int)debugger->cpu;
        if (!stepped && outcome != OUTCOME_GOING)
            break;
        fprintf(answer(debugger), "%8" PRIu64 "  ", travel_now(travel).steps);
        if (stepped)
            show_operation(debugger, &instruction);
        if (shown_vm(debugger)->core.interrupts != interrupts)
            fputs(stepped ? " (interrupt)" : "(interrupt)", debugger->out);
        for (size_t i = strlen(instruction.text); stepped && i < TEXT_WIDTH; i++)
            fputc(' ', debugger->out);
        note_registers(debugger, values, true);
        fputc('\n', debugger->out);
    }
    free(values);
    return report_outcome(debugger, outcome, error);
}
