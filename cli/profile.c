/* corelift profile */
#include "profiles/profile.h"

#include "cli/job.h"
#include "profiles/document.h"
#include "profiles/sampler.h"
#include "support/file.h"
#include "support/number.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    Vm *vm;
    Profiler *profiler;
    uint64_t from; /* the cycle at which counting is to begin again, or 0 once it has */
} Span;

/* The run stops at the end of the span. */
static bool parse_span(const char *text, uint64_t *from, Limits *limits, Error *error)
{
    const char *colon = strchr(text, ':');
    char first[NUMBER_SIZE];
    uint64_t to = VM_NEVER;
    snprintf(first, sizeof first, "%.*s", (int)strcspn(text, ":"), text);
    if (!colon)
        return error_set(error, "--cycles: expected FROM:TO, not '%s'", text);
    if ((*first && !number_parse(first, 10, INT64_MAX, "cycle", from, error)) ||
        (colon[1] && !number_parse(colon + 1, 10, INT64_MAX, "cycle", &to, error)))
        return error_prefix(error, "--cycles: ");
    limits->cycles = to < limits->cycles ? to : limits->cycles;
    return *from < to || error_set(error, "--cycles: %s ends before it begins", text);
}

static Stop run_span(void *context, Limits limits)
{
    Span *span = context;
    if (span->from && span->from <= limits.cycles) {
        /* A spinning machine halts, or does not, just as it would have with no pause here. */
        bool halts = limits.provisional || (limits.steps == VM_NEVER && limits.cycles == VM_NEVER);
        Stop stop = vm_run(span->vm, (Limits){limits.steps, span->from, halts});
        if (stop != STOP_MAX_CYCLES)
            return stop;
        profiler_restart(span->profiler);
        span->from = 0;
    }
    return vm_run(span->vm, limits);
}

static int run_and_write(Options *options, const ProfileStyle *style, const char *path, bool calls)
{
    Span span = {0};
    Sampler *sampler = NULL;
    Job job;
    Error error;
    bool shows_translations =
        !strcmp(style->format, "html") || (style->annotate && !strcmp(style->format, "json"));
    if (strcmp(style->format, "text") != 0 && !strcmp(path, "-"))
        options->session.output = stderr; /* the standard output is for a program to read */
    if ((options->span && !parse_span(options->span, &span.from, &options->limits, &error)) ||
        !job_open(&job, options, &error) ||
        !(span.profiler =
              profiler_start(span.vm = job.session.vm, &job.session.program, calls, &error)) ||
        !profiler_use_map(span.profiler, job.session.map, job.session.target, &error) ||
        (shows_translations && !profiler_keep_translations(span.profiler, &error)) ||
        (options->host && !(sampler = sampler_start(span.vm, &error))))
        return complain(&error);
    /* The host's samples are shared among source lines by way of every block's code. */
    if (!strcmp(style->format, "text") && !options->host)
        profiler_abridge(span.profiler, style->rows);
    job.the_operator.run = run_span;
    job.the_operator.runner = &span;
    bool ran = job_run(&job, &error);
    json_t *host = sampler ? sampler_finish(sampler) : NULL;
    if (!ran)
        return complain(&error);
    if (span.from) {
        remark("the run ended at cycle %" PRIu64 ", before the span began", vm_cycles(span.vm));
        profiler_restart(span.profiler);
    }
    int status = job_finish(&job);
    json_t *profile = job_report(&job);
    put_text(profile, "program", options->session.program);
    if (host)
        json_object_set_new(profile, "host", host);
    if (!profiler_add_to(span.profiler, profile, options->merge, &error) ||
        !profile_write(profile, style, path, &error))
        status = complain(&error);
    json_decref(profile);
    profiler_destroy(span.profiler);
    return status;
}

/* Compares two profiles, or writes one in another format. */
static int write_saved(const Options *options, const ProfileStyle *style, const char *path)
{
    json_t *profiles[2] = {NULL, NULL};
    Error error;
    bool done = check_arguments(options, &error);
    for (int i = 0; done && i < options->argument_count; i++)
        done = (profiles[i] = profile_read(options->arguments[i], &error)) != NULL;
    if (done && !options->diff && !json_object_get(profiles[0], "profile_version"))
        done = error_set(&error, "%s: it has only blocks; make it again", options->arguments[0]);
    done = done &&
           (options->diff ? profile_write_difference(profiles[0], profiles[1], style, path, &error)
                          : profile_write(profiles[0], style, path, &error));
    json_decref(profiles[0]);
    json_decref(profiles[1]);
    return done ? 0 : complain(&error);
}

/* Without --format, the output's name may say. */
static const char *format_of(const Options *options)
{
    static const char *const suffixes[] = {".json", ".html", ".pprof", ".folded", ".callgrind"};
    for (size_t i = 0; options->output && i < sizeof suffixes / sizeof *suffixes; i++)
        if (!options->format && file_has_suffix(options->output, suffixes[i]))
            return suffixes[i] + 1;
    return options->format ? options->format : "text";
}

int command_profile(Options *options)
{
    ProfileStyle style = {format_of(options), options->top, options->annotate, options->seconds};
    const char *path = options->output ? options->output : "-";
    bool shows_calls;
    Error error;
    if (!profile_check_format(style.format, &shows_calls, &error))
        return complain(&error);
    if (options->diff != (options->argument_count == 2)) {
        remark(options->diff ? "--diff needs two profiles: A.json B.json"
                             : "give one program, or --diff and two profiles");
        return EXIT_BAD_INPUT;
    }
    if (options->diff ||
        (options->argument_count && file_has_suffix(options->arguments[0], ".json")))
        return write_saved(options, &style, path);
    options->renews_profile = !strcmp(style.format, "json");
    return run_and_write(options, &style, path, shows_calls || options->calls);
}
