/* corelift asm */
#include "cli/job.h"
#include "frontend/image.h"
#include "support/file.h"

int command_asm(Options *options)
{
    Buffer listing = {0}, image = {0};
    Program program;
    Error error;
    if (!check_outputs(options, &error))
        return complain(&error);
    options->session.listing = options->listing ? &listing : NULL;
    int status = session_read_program(&options->session, &program, &error) ? 0 : complain(&error);
    if (status == 0 && (options->output || !options->listing)) {
        image_write(&program, &image);
        if (!file_write(options->output ? options->output : "-", &image, &error))
            status = complain(&error);
    }
    if (listing.size && !file_write(options->listing, &listing, &error))
        status = complain(&error);
    program_free(&program);
    buffer_free(&listing);
    buffer_free(&image);
    return status;
}
