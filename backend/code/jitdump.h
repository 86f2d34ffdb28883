/* Gives translated code to Linux's perf (tools/perf/Documentation/jitdump-specification.txt). Each
 * record has a time, so an address may be used again, and it has the code, so perf can annotate. */
#ifndef CORELIFT_BACKEND_CODE_JITDUMP_H
#define CORELIFT_BACKEND_CODE_JITDUMP_H

#include "backend/code/image.h"
#include "support/error.h"

#include <stdio.h>

/* Makes FOLDER/jit-PID.dump, which stays open until the process ends. NULL on failure. */
FILE *jitdump_open(const char *folder, Error *error);
/* If this fails, perf shows a bare address instead. */
void jitdump_add(FILE *dump, const CodeImage *image, const char *name);

#endif
