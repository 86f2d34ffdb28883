/* corelift media */
#include "cli/job.h"
#include "frontend/cdc_pp/cdc_pp.h"
#include "runtime/file.h"

#include <string.h>

static bool write_deadstart(Options *options, Error *error)
{
    Program program;
    Buffer image = {0};
    options->session.program = options->arguments[1];
    options->session.machine = cdc_pp_machine.name;
    if (!options->output)
        return error_set(error, "name the tape with -o");
    if (!check_output(options, options->output, error) ||
        !session_read_program(&options->session, &program, error))
        return false;
    bool written = (cdc_pp_deadstart_tape(&program, &image, error) ||
                    error_prefix(error, "%s: ", options->session.program)) &&
                   file_write(options->output, &image, error);
    buffer_free(&image);
    program_free(&program);
    return written;
}

int command_media(Options *options)
{
    Error error;
    bool done = !strcmp(options->arguments[0], "deadstart") && options->argument_count == 2
                    ? write_deadstart(options, &error)
                    : error_set(&error, "see `corelift media --help`");
    return done ? 0 : complain(&error);
}
