/* corelift profile */
#include "profiles/profile.h"

#include "cli/job.h"
#include "runtime/file.h"

#include <string.h>

static bool write_profile(const Job *job, const Profile *profile, bool as_json, Error *error)
{
    const Options *options = job->options;
    const char *path = options->output ? options->output : "-";
    NewFile file;
    if (as_json) {
        json_t *report = job_report(job);
        profile_add_json(profile, report);
        return report_write(report, path, error);
    }
    if (!file_begin(&file, path, error))
        return false;
    profile_write_text(profile, options->top, options->annotate, file.stream);
    return file_commit(&file, error);
}

int command_profile(Options *options)
{
    const char *format = options->format ? options->format : "text";
    bool as_json = !strcmp(format, "json");
    Profile profile;
    Job job;
    Error error;
    if (!as_json && strcmp(format, "text") != 0) {
        remark("unknown format '%s'; there are text and json", format);
        return EXIT_BAD_INPUT;
    }
    if (as_json && (!options->output || !strcmp(options->output, "-")))
        options->session.output = stderr; /* the standard output is for a program to read */
    if (!job_open(&job, options, &error))
        return complain(&error);
    Vm *vm = job.session.vm;
    uint64_t since = vm_cycles(vm);
    if (!(tally_start(vm) || error_set(&error, "out of memory")) || !job_run(&job, &error) ||
        !profile_gather(&profile, vm, &job.session.program, since, &error))
        return complain(&error);
    int status = job_finish(&job);
    return write_profile(&job, &profile, as_json, &error) ? status : complain(&error);
}
