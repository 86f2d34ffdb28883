/* Tells libunwind about compiled functions. ORC registers their frames with libgcc alone, and
 * without this a backtrace ends at the first translated frame. */
#ifndef CORELIFT_BACKEND_FRAMES_H
#define CORELIFT_BACKEND_FRAMES_H

#include <stddef.h>
#include <stdint.h>

typedef struct Frames Frames;

/* Gives the function's size too. Returns NULL, and size 0, if its frame cannot be found. */
Frames *frames_register(uintptr_t function, size_t *size);
void frames_cancel(Frames *frames);

#endif
