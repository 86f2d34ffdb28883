/* corelift vectors */
#include "cli/job.h"
#include "frontend/machines.h"
#include "support/file.h"
#include "validate/vector.h"

#include <inttypes.h>
#include <strings.h>

static bool finish(NewFile *file, bool made, Error *error)
{
    if (!made)
        file_abandon(file);
    return made && file_commit(file, error);
}

static bool record(Options *options, Error *error)
{
    VectorRequest request = {
        .count = options->count, .every = options->every, .limits = options->limits};
    VectorCounts counts = {0};
    Session session;
    NewFile file;
    if (options->argument_count > 1 || !options->every)
        return error_set(error, "--record takes one program, and --every at least 1");
    options->session.output = NULL;
    options->session.engine = ENGINE_INTERP;
    if (!check_outputs(options, error) || !session_open(&session, &options->session, error))
        return false;
    bool made =
        file_begin(&file, options->record, error) &&
        finish(&file, vectors_record(session.vm, &request, file.stream, &counts, error), error);
    session_close(&session);
    if (!made)
        return false;
    remark("recorded %" PRIu64 " vectors; passed over %" PRIu64
           " steps that repeat one, and %" PRIu64
           " at which the first processor waits or cannot go on",
           counts.written, counts.repeated, counts.unusable);
    if (counts.written < options->count)
        remark("%s", counts.gave_up ? "the program has stopped doing anything new"
                                    : "the run ended before there were more");
    return true;
}

static bool find_opcode(const Machine *machine, const char *name, int *opcode, Error *error)
{
    for (*opcode = (int)machine->opcode_count - 1; name && *opcode >= 0; --*opcode)
        if (!strcasecmp(machine->opcode_names[*opcode], name))
            return true;
    *opcode = -1;
    return !name || error_set(error, "the %s has no operation '%.40s'", machine->name, name);
}

static bool generate(Options *options, Error *error)
{
    VectorRequest request = {.count = options->each, .seed = options->seed};
    VectorCounts counts = {0};
    NewFile file;
    if (options->argument_count || !options->session.machine || !options->record)
        return error_set(error,
                         "--each goes with -m MACHINE and --record FILE, and takes no program");
    const Machine *machine = machine_find(options->session.machine, error);
    bool made =
        machine && find_opcode(machine, options->operation, &request.opcode, error) &&
        check_outputs(options, error) && file_begin(&file, options->record, error) &&
        finish(&file, vectors_generate(machine, &request, file.stream, &counts, error), error);
    if (made)
        remark("generated %" PRIu64 " vectors for %" PRIu64 " operations; %" PRIu64
               " end in an interrupt",
               counts.written, counts.operations, counts.faults);
    if (made && counts.shortfalls.size)
        remark("too few were found for %s", buffer_text(&counts.shortfalls));
    buffer_free(&counts.shortfalls);
    return made;
}

int command_vectors(Options *options)
{
    const Machine *machine = NULL;
    VectorTotals totals = {0};
    Error error;
    if (options->each)
        return generate(options, &error) ? 0 : complain(&error);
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
