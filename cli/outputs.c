/* The files that a command's options name. The session adds those that the program names. */
#include "cli/job.h"
#include "support/file.h"

static bool can_write(const char *path, Error *error)
{
    NewFile file;
    if (!path)
        return true;
    if (!file_begin(&file, path, error))
        return false;
    file_abandon(&file);
    return true;
}

bool check_outputs(const Options *options, Error *error)
{
    bool renewed = options->renews_profile && options->use_profile && options->output &&
                   file_is_same(options->use_profile, options->output);
    const struct {
        const char *path;
        FileAccess access;
        const char *role;
    } named[] = {{options->session.replay, FILE_READ, "--replay"},
                 {options->symbols, FILE_READ, "--symbols"},
                 {renewed ? NULL : options->use_profile, FILE_READ, "--use-profile"},
                 {options->output, FILE_REPLACED, "-o"},
                 {options->listing, FILE_REPLACED, "--listing"},
                 {options->report, FILE_REPLACED, "--report"},
                 {options->record, FILE_REPLACED, "--record"},
                 {options->trace_io, FILE_REPLACED, "--trace-io"},
                 {options->log_io, FILE_REPLACED, "--log-io"},
                 {options->save, FILE_SAVED, "--save"}};
    size_t count = sizeof named / sizeof *named;
    for (size_t i = 0; i < count; i++)
        if (!file_uses_add(options->session.files, named[i].path, named[i].access, named[i].role,
                           error))
            return false;
    for (size_t i = 0; i < count; i++)
        if (named[i].access != FILE_READ && !can_write(named[i].path, error))
            return false;
    return can_write(options->stem, error);
}

bool check_arguments(const Options *options, Error *error)
{
    for (int i = 0; i < options->argument_count; i++)
        if (!file_uses_add(options->session.files, options->arguments[i], FILE_READ, "an argument",
                           error))
            return false;
    return check_outputs(options, error);
}
