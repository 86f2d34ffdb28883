#include "backend/frames.h"

#include <stdlib.h>
#include <string.h>

#define UNW_LOCAL_ONLY
#include <libunwind.h>

/* libgcc's, and in no header. */
typedef struct {
    void *text, *data, *function;
} FrameBases;
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
const void *_Unwind_Find_FDE(uintptr_t address, FrameBases *bases);

enum {
    FDE_RANGE_OFFSET = 12 /* after its length, its CIE and its start, in 4 bytes each */
};

struct Frames {
    unw_dyn_info_t info;
    int32_t table[2]; /* a search table of one row: the function and its FDE, as offsets */
};

Frames *frames_register(uintptr_t function, size_t *size)
{
    FrameBases bases;
    const uint8_t *description = _Unwind_Find_FDE(function, &bases);
    Frames *frames = description ? calloc(1, sizeof *frames) : NULL;
    *size = 0;
    if (!frames)
        return NULL;
    uint32_t range;
    memcpy(&range, description + FDE_RANGE_OFFSET, sizeof range);
    *size = range;
    frames->table[1] = (int32_t)((uintptr_t)description - function);
    frames->info.start_ip = function;
    frames->info.end_ip = function + range;
    frames->info.format = UNW_INFO_FORMAT_REMOTE_TABLE;
    frames->info.u.rti.segbase = function;
    frames->info.u.rti.table_data = (uintptr_t)frames->table;
    frames->info.u.rti.table_len = 1; /* in words */
    _U_dyn_register(&frames->info);
    return frames;
}

void frames_cancel(Frames *frames)
{
    if (frames)
        _U_dyn_cancel(&frames->info);
    free(frames);
}
