/* corelift disasm, when it runs a program to show what the translator made of it. */
#include "cli/job.h"
#include "profiles/translations.h"
#include "support/file.h"

#include <stdlib.h>

enum {
    SHORT_RUN = 100000 /* steps, in which `jit` may translate nothing */
};

static unsigned stages_of(const Options *options)
{
    unsigned stages =
        (options->ir ? 1U << STAGE_IR : 0) | (options->passes ? 1U << STAGE_PASSES : 0) |
        (options->llvm ? 1U << STAGE_LLVM : 0) | (options->native ? 1U << STAGE_HOST : 0);
    return stages ? stages : (1U << STAGE_COUNT) - 1;
}

static void seek_words(const Job *job, const char *at, Translations *translations)
{
    SoughtWords word = {.count = 1};
    Error unheard; /* It may be a name or a line instead. */
    if (at && !job->session.map &&
        program_parse_address(&job->session.program, at, &word.space, &word.address, &unheard))
        buffer_add(&translations->sought_words, &word, sizeof word);
    for (size_t i = 0; i < BUFFER_COUNT(Range, job->dumps); i++) {
        const Range *range = &BUFFER_ITEMS(Range, job->dumps)[i];
        buffer_add(&translations->sought_words,
                   &(SoughtWords){range->space, range->address, range->count}, sizeof word);
    }
}

/* Translates all that the first steps meet, so that even a short run has something to show. */
static Stop run_eagerly_at_first(void *context, Limits limits)
{
    const Session *session = context;
    Vm *vm = session->vm;
    uint64_t change = session->first_step + SHORT_RUN;
    if (vm->core.steps < change) {
        /* A spinning machine halts, or does not, just as it would have with no pause here. */
        bool halts = limits.provisional || (limits.steps == VM_NEVER && limits.cycles == VM_NEVER);
        engine_set_kind(vm->engine, ENGINE_EAGER);
        if (limits.steps <= change)
            return vm_run(vm, limits);
        Stop stop = vm_run(vm, (Limits){change, limits.cycles, halts});
        if (stop != STOP_MAX_STEPS)
            return stop;
    }
    engine_set_kind(vm->engine, ENGINE_JIT);
    return vm_run(vm, limits);
}

static bool write_translations(const Options *options, const Translations *translations,
                               Error *error)
{
    NewFile file;
    if (!file_begin(&file, options->output ? options->output : "-", error))
        return false;
    if (translations_print(translations, stages_of(options),
                           options->hot ? options->hot : UINT64_MAX, file.stream, error))
        return file_commit(&file, error);
    file_abandon(&file);
    return false;
}

int show_translations(Options *options)
{
    Job job;
    Error error;
    if (options->session.engine == ENGINE_INTERP) {
        remark("--engine interp translates nothing, so there is nothing to show");
        return EXIT_BAD_INPUT;
    }
    options->session.output = NULL;
    if (!job_open(&job, options, &error))
        return complain(&error);
    const Session *session = &job.session;
    Translations translations = {.names = {.vm = session->vm,
                                           .program = &session->program,
                                           .map = session->map,
                                           .target = session->target},
                                 .sought = options->at};
    seek_words(&job, options->at, &translations);
    if (!options->hot && !options->at && options->session.engine == ENGINE_JIT) {
        job.the_operator.run = run_eagerly_at_first;
        job.the_operator.runner = &job.session;
    }
    bool shown = translations_keep(&translations, session->vm, &error) && job_run(&job, &error) &&
                 write_translations(options, &translations, &error);
    if (job.stop == STOP_FAULT || job.stop == STOP_INTERNAL)
        remark("the run ended in a fault: %s", session->vm->message);
    translations_free(&translations);
    return shown ? 0 : complain(&error);
}
