/* corelift validate */
#include "cli/job.h"
#include "frontend/machines.h"
#include "runtime/crash.h"
#include "runtime/jit/engine.h"
#include "support/file.h"
#include "validate/campaign.h"
#include "validate/vector.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum {
    MOST_FAILURES = 5, /* after which a campaign gives up */
    LEAST_SHARE = 10   /* More than one step in so many should be translated. */
};

static bool is_taken(const Options *options, const char *stem, const char *suffix)
{
    char path[4200];
    snprintf(path, sizeof path, "%s%s", stem, suffix);
    return access(path, F_OK) == 0 || file_uses_count(options->session.files, path);
}

/* A name that no file has yet, so that one failure never replaces another. */
static void choose_stem(const Options *options, char *stem, size_t size)
{
    const char *base = options->stem ? options->stem : "difference";
    snprintf(stem, size, "%s", base);
    for (unsigned n = 2; is_taken(options, stem, ".snap") || is_taken(options, stem, ".jsonl"); n++)
        snprintf(stem, size, "%s-%u", base, n);
}

static bool write_vector(const Lockstep *lockstep, const char *path)
{
    VectorBench translated = {.engine = ENGINE_EAGER};
    Trial trial;
    Journal used = {.only_pages = true};
    Vm *before = lockstep->before;
    Vector vector = {0};
    NewFile file;
    Error error;
    bool written = trial_open(&trial, before->machine, &error) && journal_open(&used, before) &&
                   vector_capture(&vector, &trial, before, &used,
                                  lockstep->after->core.steps - before->core.steps) &&
                   vector_try(&translated, &vector, &error) == VECTOR_FAILED &&
                   file_begin(&file, path, &error);
    if (written) {
        snprintf(vector.name, sizeof vector.name, "%s", lockstep->difference.instruction.text);
        vector_write(&vector, file.stream);
        written = file_commit(&file, &error);
    }
    vector_free(&vector);
    journal_close(&used, before);
    trial_close(&trial);
    vector_bench_free(&translated);
    return written;
}

static void report_difference(const Options *options, const Session *session, Lockstep *lockstep)
{
    char stem[4096], path[4200];
    Error error;
    difference_print(&lockstep->difference, lockstep->reference->machine, stdout);
    choose_stem(options, stem, sizeof stem);
    puts("\nTo see it again:");
    snprintf(path, sizeof path, "%s.jsonl", stem);
    if (lockstep->difference.narrowed && write_vector(lockstep, path))
        printf("  corelift vectors --engine eager %s\n", path);
    snprintf(path, sizeof path, "%s.snap", stem);
    if (session_save(session, lockstep->before, path, &error))
        printf("  corelift validate --engine %s --max-steps %" PRIu64 " %s\n",
               lockstep->difference.narrowed ? "eager" : "jit", lockstep->after->core.steps, path);
    else
        complain(&error);
}

static Stop run_both(void *lockstep, Limits limits)
{
    return lockstep_run(lockstep, limits);
}

static void copy_change(void *context)
{
    Lockstep *lockstep = context;
    Error error;
    engine_forget(lockstep->subject->engine); /* the order may have changed a setting */
    if (!lockstep_begin(lockstep, &error))
        vm_stop(lockstep->reference, STOP_INTERNAL, "%.200s", error.text);
}

/* Agreement proves little if both machines were interpreting. */
static void warn_if_untranslated(const Job *job, EngineKind engine)
{
    const Vm *vm = job->translator;
    uint64_t done = vm->core.steps - job->session.first_step - vm->statistics.skipped_steps;
    if (vm->statistics.translated_steps * LEAST_SHARE > done)
        return;
    remark("warning: only %" PRIu64 " of %" PRIu64
           " steps were translated, so little was tested; %s",
           vm->statistics.translated_steps, done,
           engine == ENGINE_JIT ? "use --engine eager, which translates code before it first runs"
                                : "run for longer, or try `validate --random`");
}

static int validate_program(Options *options)
{
    EngineKind engine = options->session.engine;
    Lockstep lockstep;
    Job job;
    Error error;
    options->session.engine = ENGINE_INTERP;
    if (!job_open(&job, options, &error) ||
        !lockstep_open(&lockstep, job.session.vm, engine, &error) ||
        !lockstep_begin(&lockstep, &error))
        return complain(&error);
    watch_vm(job.translator = lockstep.subject);
    if (!job_advise_engine(&job, &error))
        return complain(&error);
    job.the_operator.run = run_both;
    job.the_operator.changed = copy_change;
    job.the_operator.runner = &lockstep;
    if (!job_run(&job, &error) || (lockstep.differs && !lockstep_narrow(&lockstep, &error)))
        return complain(&error);
    if (lockstep.differs) {
        report_difference(options, &job.session, &lockstep);
        return EXIT_DIFFERENCE;
    }
    int status = job_finish(&job);
    if (job.stop != STOP_INTERNAL)
        remark("no difference between interp and %s in %" PRIu64 " comparisons",
               engine_name(engine), lockstep.comparisons);
    if (job.stop != STOP_INTERNAL)
        warn_if_untranslated(&job, engine);
    return status;
}

static int conclude(const Options *options, const json_t *summary)
{
    Error error;
    bool on_output = options->report && !strcmp(options->report, "-");
    summary_print(summary, on_output ? stderr : stdout);
    if (options->report && !report_write(summary, options->report, &error))
        return complain(&error);
    return summary_get(summary, "differences") ? EXIT_DIFFERENCE : 0;
}

static bool parse_shard(const char *text, uint64_t *shard, uint64_t *shards, Error *error)
{
    const char *slash = strchr(text, '/');
    char first[NUMBER_SIZE];
    snprintf(first, sizeof first, "%.*s", (int)strcspn(text, "/"), text);
    if (slash && number_parse(slash + 1, 10, UINT32_MAX, "N", shards, error) && *shards &&
        number_parse(first, 10, *shards, "K", shard, error))
        return true;
    return error_set(error, "--shard takes K/N, with K from 1 to N (or 0 to N - 1), not '%s'",
                     text);
}

static void report_failure(const Options *options, Campaign *campaign, uint64_t number)
{
    const Machine *machine = campaign->lockstep.reference->machine;
    printf("Program %" PRIu64 " of seed %" PRIu64
           " fails, and still does when shrunk from %zu words "
           "to %zu.\nIts regions:\n%s\n",
           number, options->seed, campaign->words[0], campaign->words[1],
           campaign->schedule ? campaign->schedule : "");
    report_difference(options, &(Session){0}, &campaign->lockstep);
    printf("  corelift validate --random -m %s --engine %s --seed %" PRIu64 " --first %" PRIu64
           " --count 1 --optimised %" PRIu64 "%s%s\n\n",
           machine->name, engine_name(options->session.engine), options->seed, number,
           options->optimised, options->operation ? " --operation " : "",
           options->operation ? options->operation : "");
    fflush(stdout);
}

static int validate_random(const Options *options)
{
    const char *name = options->session.machine;
    uint64_t shard = 0, shards = 1;
    Campaign campaign;
    Error error;
    if (!name || options->argument_count) {
        remark("--random takes a machine, with -m, and no program");
        return EXIT_BAD_INPUT;
    }
    if (options->optimised > 100) {
        remark("--optimised takes a share from 0 to 100, not %" PRIu64, options->optimised);
        return EXIT_BAD_INPUT;
    }
    const Machine *machine = machine_find(name, &error);
    if (!machine || (options->shard && !parse_shard(options->shard, &shard, &shards, &error)) ||
        !check_outputs(options, &error) ||
        !campaign_open(&campaign, machine, options->session.engine, options->seed, &error))
        return complain(&error);
    for (unsigned i = 0; options->operation && i < machine->opcode_count; i++)
        if (!strcasecmp(options->operation, machine->opcode_names[i]))
            campaign.focus = (int)i;
    if (options->operation && campaign.focus < 0) {
        remark("the %s has no operation '%s'", machine->name, options->operation);
        return EXIT_BAD_INPUT;
    }
    campaign.optimised_percent = (unsigned)options->optimised;
    crash_report_install(campaign.lockstep.subject);
    json_array_append_new(
        json_object_get(campaign.summary, "shards"),
        json_sprintf("seed %" PRIu64 ", %" PRIu64 " from %" PRIu64 ", shard %" PRIu64 "/%" PRIu64,
                     options->seed, options->count, options->first, shard % shards, shards));
    for (uint64_t i = shard % shards;
         i < options->count && summary_get(campaign.summary, "differences") < MOST_FAILURES;
         i += shards) {
        if (!campaign_try(&campaign, options->first + i, &error)) {
            complain(&error);
            return EXIT_INTERNAL;
        }
        if (campaign.lockstep.differs)
            report_failure(options, &campaign, options->first + i);
    }
    return conclude(options, campaign.summary);
}

static int merge(const Options *options)
{
    json_t *summary = json_object();
    Error error;
    if (!check_arguments(options, &error))
        return complain(&error);
    for (int i = 0; i < options->argument_count; i++) {
        json_t *other = report_read(options->arguments[i], &error);
        if (!other)
            return complain(&error);
        if (!summary_merge(summary, other, &error)) {
            remark("%s: %s", options->arguments[i], error.text);
            return EXIT_BAD_INPUT;
        }
    }
    return conclude(options, summary);
}

int command_validate(Options *options)
{
    if (options->session.engine == ENGINE_INTERP)
        remark("validate compares the interpreter with --engine jit or eager");
    else if (options->merge ? !options->argument_count : options->argument_count > 1)
        remark("validate takes one program, or --merge and some reports");
    else
        return options->merge    ? merge(options)
               : options->random ? validate_random(options)
                                 : validate_program(options);
    return EXIT_BAD_INPUT;
}
