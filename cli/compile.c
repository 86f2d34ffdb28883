/* corelift compile */
#include "algol/job/image.h"
#include "algol/map/listing.h"
#include "cli/job.h"
#include "frontend/image.h"
#include "support/file.h"

#include <string.h>

static bool write_listing(const Session *session, const char *path, Error *error)
{
    Buffer listing = {0};
    bool written = listing_write(session->map, session->target, &listing, error) &&
                   file_write(path, &listing, error);
    buffer_free(&listing);
    return written;
}

static bool write_image(const Session *session, const char *path, bool to_disk, Error *error)
{
    Buffer image = {0};
    if (to_disk) {
        algol_job_write_disk(session->job, &image);
    } else {
        image_write(&session->program, &image);
        job_image_write(session->job, true, &image);
    }
    bool written = file_write(path, &image, error);
    buffer_free(&image);
    return written;
}

static bool suits_output(const Session *session, const Options *options, bool to_disk, Error *error)
{
    if (!to_disk && session->host_files.size)
        return error_set(error,
                         "--file %s: a core image is given its files when it is run; only a disk "
                         "holds them",
                         BUFFER_ITEMS(char *, session->host_files)[0]);
    if (options->output && options->listing && !strcmp(options->output, options->listing))
        return error_set(error, "%s: the image and the listing need a file each", options->output);
    return true;
}

bool compile_program(const Options *options, bool to_disk, Error *error)
{
    Session session;
    if (!check_outputs(options, error) ||
        !session_compile(&session, &options->session, to_disk, error))
        return false;
    const char *output = options->output ? options->output : options->listing ? NULL : "-";
    bool written = suits_output(&session, options, to_disk, error) &&
                   (!output || write_image(&session, output, to_disk, error)) &&
                   (!options->listing || write_listing(&session, options->listing, error));
    session_close(&session);
    return written;
}

int command_compile(Options *options)
{
    Error error;
    bool to_disk = options->output && file_has_suffix(options->output, ".dsk");
    return compile_program(options, to_disk, &error) ? 0 : complain(&error);
}
