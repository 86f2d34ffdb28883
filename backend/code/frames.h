/* Makes a piece of translated code known to those who walk or sample the host's stack: libunwind,
 * GDB and perf. */
#ifndef CORELIFT_BACKEND_CODE_FRAMES_H
#define CORELIFT_BACKEND_CODE_FRAMES_H

#include "backend/code/image.h"

#include <stdbool.h>

typedef struct Frames Frames;

/* Tells libunwind of the code. Returns NULL if memory runs out, which the others accept. */
Frames *frames_register(const CodeImage *image);
/* Tells GDB, and if asked writes the line that perf looks for in /tmp/perf-PID.map. */
void frames_name(Frames *frames, const char *name, bool for_perf);
/* Withdraws the code from libunwind and GDB, and frees `frames`. */
void frames_cancel(Frames *frames);

#endif
