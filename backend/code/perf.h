/* Names translated code for Linux's perf (tools/perf/Documentation/jit-interface.txt). */
#ifndef CORELIFT_BACKEND_CODE_PERF_H
#define CORELIFT_BACKEND_CODE_PERF_H

#include "backend/code/image.h"

/* Appends a line to /tmp/perf-PID.map. If that fails, perf shows a bare address instead. */
void perf_register(const CodeImage *image, const char *name);

#endif
