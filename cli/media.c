/* corelift media */
#include "cli/job.h"
#include "runtime/file.h"

#include <string.h>

static bool write_boot_medium(Options *options, Error *error)
{
    Program program;
    Buffer image = {0};
    options->session.program = options->arguments[1];
    if (!options->output)
        return error_set(error, "name the file to write, with -o");
    if (!check_output(options, options->output, error) ||
        !session_read_program(&options->session, &program, error))
        return false;
    const Machine *machine = program.machine;
    Vm *vm = machine->boot_medium ? vm_create(machine, ENGINE_INTERP, error) : NULL;
    if (!machine->boot_medium)
        error_set(error, "we cannot write a medium that the %s loads", machine->name);
    if (vm)
        program_deposit(&program, vm);
    bool written = vm &&
                   (machine->boot_medium(vm, &image, error) ||
                    error_prefix(error, "%s: ", options->session.program)) &&
                   file_write(options->output, &image, error);
    vm_destroy(vm);
    buffer_free(&image);
    program_free(&program);
    return written;
}

int command_media(Options *options)
{
    Error error;
    bool done =
        (!strcmp(options->arguments[0], "boot") || !strcmp(options->arguments[0], "deadstart")) &&
                options->argument_count == 2
            ? write_boot_medium(options, &error)
            : error_set(&error, "see `corelift media --help`");
    return done ? 0 : complain(&error);
}
