/* Core images: programs as text (docs/formats.md). */
#ifndef CORELIFT_FRONTEND_IMAGE_H
#define CORELIFT_FRONTEND_IMAGE_H

#include "devices/text.h"
#include "frontend/program.h"

/* Adds the image to a program, whose machine, if it has one, is the one asked for. */
bool image_read(Text *text, Program *program, Error *error);
void image_write(const Program *program, Buffer *out);

#endif
