/* corelift vectors */
#include "cli/job.h"
#include "frontend/machines.h"
#include "runtime/state.h"
#include "support/file.h"
#include "validate/vector.h"

#include <inttypes.h>

static Stop run_to_step(Vm *vm, Limits limits, uint64_t step)
{
    limits.steps = step < limits.steps ? step : limits.steps;
    limits.provisional = true;
    return vm_run(vm, limits);
}

static void record_run(const Options *options, Vm *vm, Vm *before, FILE *out)
{
    const Machine *machine = vm->machine;
    VectorBench bench = {.engine = ENGINE_INTERP};
    uint64_t recorded = 0, passed_over = 0;
    for (uint64_t step = vm->core.steps; recorded < options->count; step += options->every) {
        if (run_to_step(vm, options->limits, step) != STOP_MAX_STEPS ||
            step >= options->limits.steps)
            break;
        Instruction instruction;
        Vector vector;
        machine->decode(vm, 0, machine->key(vm, 0), &instruction);
        state_copy(before, vm);
        run_to_step(vm, options->limits, step + 1);
        if (vector_capture(&vector, &bench, before, vm)) {
            snprintf(vector.name, sizeof vector.name, "%s/%" PRIu64,
                     machine->opcode_names[instruction.opcode], step + 1);
            vector_write(&vector, out);
            vector_free(&vector);
            recorded++;
        } else if (++passed_over > 10 * options->count) {
            break;
        }
    }
    vector_bench_free(&bench);
    remark("recorded %" PRIu64 " vectors; passed over %" PRIu64
           " steps that depend on a device, an interrupt or another processor",
           recorded, passed_over);
}

static bool record(Options *options, Error *error)
{
    Session session;
    NewFile file;
    if (options->argument_count > 1 || !options->every)
        return error_set(error, "--record takes one program, and --every at least 1");
    options->session.output = NULL;
    if (!check_outputs(options, error) || !session_open(&session, &options->session, error))
        return false;
    Vm *before = vm_create(session.vm->machine, ENGINE_INTERP, error);
    if (!before || !file_begin(&file, options->record, error))
        return false;
    record_run(options, session.vm, before, file.stream);
    vm_destroy(before);
    session_close(&session);
    return file_commit(&file, error);
}

int command_vectors(Options *options)
{
    const Machine *machine = NULL;
    VectorTotals totals = {0};
    Error error;
    if (options->record)
        return record(options, &error) ? 0 : complain(&error);
    if (!options->argument_count) {
        remark("vectors needs a FILE.jsonl");
        return EXIT_BAD_INPUT;
    }
    if (options->session.machine && !(machine = machine_find(options->session.machine, &error)))
        return complain(&error);
    for (int i = 0; i < options->argument_count; i++)
        if (!vectors_run(options->arguments[i], machine, options->session.engine, stdout, &totals,
                         &error))
            return complain(&error);
    printf("%" PRIu64 " of %" PRIu64 " steps translated\n", totals.translated_steps, totals.steps);
    printf("%" PRIu64 " passed, %" PRIu64 " failed\n", totals.passed, totals.failed);
    return totals.failed ? EXIT_DIFFERENCE : 0;
}
