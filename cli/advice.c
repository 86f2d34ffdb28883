/* What the translator and the tools are told of a program before it runs. None of it changes the
 * run. */
#include "cli/advice.h"

#include "backend/code/jitdump.h"
#include "cli/job.h"
#include "frontend/image.h"
#include "profiles/document.h"
#include "profiles/profile.h"
#include "runtime/jit/disk_cache.h"
#include "support/file.h"
#include "support/number.h"

#include <string.h>

enum {
    MOST_EXPECTED = 256,
    LEAST_EXECUTIONS = 100, /* of a block that is worth compiling */
    LEAST_SHARE = 2000      /* likewise: it has one in so many of the steps */
};

/* A list of `symbol` lines is a core image, whatever its file is called. */
static bool read_names(const Options *options, Session *session, Program *named, Error *error)
{
    const Machine *machine = session->vm->machine;
    SessionOptions reading = {.program = options->symbols,
                              .machine = machine->name,
                              .orders = options->session.orders,
                              .messages = options->session.messages,
                              .files = &session->files};
    Text text;
    if (!text_open(&text, options->symbols, error))
        return false;
    bool is_list = !file_has_suffix(options->symbols, ".asm") &&
                   (!strncmp(text.data, "symbol ", 7) || strstr(text.data, "\nsymbol "));
    *named = (Program){.machine = machine};
    bool read =
        is_list ? image_read(&text, named, error) : session_read_program(&reading, named, error);
    text_close(&text);
    if (!read)
        program_free(named);
    return read;
}

bool add_symbols(Session *session, const Options *options, Error *error)
{
    Program *program = &session->program, named;
    if (!options->symbols)
        return true;
    if (!read_names(options, session, &named, error))
        return error_prefix(error, "--symbols: ");
    for (size_t i = BUFFER_COUNT(ProgramSymbol, named.symbols); i-- > 0;) {
        const ProgramSymbol *symbol = &BUFFER_ITEMS(ProgramSymbol, named.symbols)[i];
        ProgramSymbol *copy =
            program_add_symbol(program, symbol->name, symbol->space, symbol->address);
        if (copy)
            copy->position = symbol->position;
    }
    for (size_t i = 0; i < BUFFER_COUNT(ProgramLine, named.lines); i++) {
        ProgramLine line = BUFFER_ITEMS(ProgramLine, named.lines)[i];
        line.file = program_add_file(program, BUFFER_ITEMS(char *, named.files)[line.file]);
        buffer_add(&program->lines, &line, sizeof line);
    }
    program_free(&named);
    return program_finish(program, error);
}

static void name_code(const void *names, const Instruction *instruction, char *text, size_t size)
{
    const Session *session = names;
    name_instruction(text, size, &(Names){.vm = session->vm, .program = &session->program},
                     instruction);
}

static bool expect_blocks(Vm *vm, const json_t *profile, Error *error)
{
    const Machine *machine = vm->machine;
    uint64_t least = count_in(json_object_get(profile, "total"), "steps") / LEAST_SHARE;
    if (strcmp(text_in(profile, "machine"), machine->name) != 0)
        return error_set(error, "it is a profile of the %s, not the %s",
                         text_in(profile, "machine"), machine->name);
    for (size_t i = 0; i < MOST_EXPECTED && i < rows_in(profile, "blocks"); i++) {
        const json_t *block = row_at(profile, "blocks", i);
        uint64_t place, cpu = count_in(block, "processor");
        if (!number_parse(text_in(block, "key"), 16, machine->place_mask, "key", &place, error))
            return error_prefix(error, "block %zu: ", i);
        if (cpu >= machine->processor_count)
            return error_set(error, "block %zu: there is no processor %" PRIu64, i, cpu);
        if (vm->engine && count_in(block, "executions") >= LEAST_EXECUTIONS &&
            count_in(block, "steps") >= least &&
            2 * count_in(block, "waiting_cycles") < count_in(block, "cycles"))
            engine_expect(vm->engine, (unsigned)cpu, place);
    }
    return true;
}

static bool use_profile(Vm *vm, const char *path, Error *error)
{
    json_t *profile = profile_read(path, error);
    bool used = profile && (expect_blocks(vm, profile, error) || error_prefix(error, "%s: ", path));
    json_decref(profile);
    return used;
}

/* `validate` calls this again for its second machine, which does not use the disk cache. */
bool job_advise_engine(Job *job, Error *error)
{
    const Options *options = job->options;
    Engine *engine = job->translator->engine;
    bool own = job->translator == job->session.vm;
    if ((own && !add_symbols(&job->session, options, error)) ||
        (options->use_profile && !use_profile(job->translator, options->use_profile, error)))
        return false;
    if (!engine)
        return true;
    engine_options(engine)->perf_map = options->perf_map;
    if (options->jitdump &&
        !(engine_options(engine)->jitdump = jitdump_open(options->jitdump, error)))
        return error_prefix(error, "--jitdump: ");
    engine_options(engine)->name_code = name_code;
    engine_options(engine)->names = &job->session;
    if (own)
        disk_cache_open(engine, options->session.program ? options->session.program : "");
    return true;
}
