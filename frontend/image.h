/* Core images: programs as text (docs/formats.md). */
#ifndef CORELIFT_FRONTEND_IMAGE_H
#define CORELIFT_FRONTEND_IMAGE_H

#include "frontend/program.h"
#include "support/text.h"

/* Adds the image to a program, whose machine, if it has one, is the one asked for. */
bool image_read(Text *text, Program *program, Error *error);
/* The same for an image that may hold an ALGOL job. `take` is given what follows the word `algol`
 * on each line that begins so. */
typedef bool ImageJobReader(void *context, const char *line, Error *error);
bool image_read_job(Text *text, Program *program, ImageJobReader *take, void *context,
                    Error *error);
void image_write(const Program *program, Buffer *out);

#endif
