/* Makes a piece of translated code known to those who walk or sample the host's stack: libunwind,
 * GDB and perf. */
#ifndef CORELIFT_BACKEND_CODE_FRAMES_H
#define CORELIFT_BACKEND_CODE_FRAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A function and its unwinding table, which is one CIE and then its FDE. */
typedef struct {
    const uint8_t *text, *table;
    size_t text_size, table_size;
} CodeImage;

typedef struct Frames Frames;

/* Finds the table of a function that ORC has linked. */
bool frames_find(const void *function, CodeImage *image);
/* Makes a copy of a table describe the copy of its function. */
void frames_relocate(uint8_t *table, const uint8_t *text);

/* NULL if memory runs out. */
Frames *frames_register(const CodeImage *image);
/* Tells GDB, and if asked writes the line that perf looks for in /tmp/perf-PID.map. */
void frames_name(Frames *frames, const char *name, bool for_perf);
void frames_cancel(Frames *frames);

#endif
