#include "backend/code/frames.h"

#include "backend/code/gdb.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define UNW_LOCAL_ONLY
#include <libunwind.h>

/* libgcc's, and in no header. */
typedef struct {
    void *text, *data, *function;
} FrameBases;
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
const void *_Unwind_Find_FDE(const void *address, FrameBases *bases);

/* The first fields of an FDE, of 4 bytes each. The CIE and the start are relative to their field.
 */
enum {
    FDE_LENGTH = 0,
    FDE_CIE = 4,
    FDE_START = 8,
    FDE_RANGE = 12
};

struct Frames {
    CodeImage image;
    unw_dyn_info_t info;
    int32_t table[2]; /* a search table of one row: the function and its FDE, as offsets */
    GdbEntry *entry;
};

static uint32_t field(const uint8_t *at)
{
    uint32_t value;
    memcpy(&value, at, sizeof value);
    return value;
}

static size_t record_size(const uint8_t *record)
{
    return field(record + FDE_LENGTH) + sizeof(uint32_t);
}

bool frames_find(const void *function, CodeImage *image)
{
    FrameBases bases;
    const uint8_t *description = _Unwind_Find_FDE(function, &bases);
    if (!description)
        return false;
    const uint8_t *common = description + FDE_CIE - field(description + FDE_CIE);
    *image = (CodeImage){function, common, field(description + FDE_RANGE),
                         (size_t)(description - common) + record_size(description)};
    return true;
}

void frames_relocate(uint8_t *table, const uint8_t *text)
{
    uint8_t *start = table + record_size(table) + FDE_START;
    int32_t distance = (int32_t)(text - start);
    memcpy(start, &distance, sizeof distance);
}

Frames *frames_register(const CodeImage *image)
{
    Frames *frames = calloc(1, sizeof *frames);
    uintptr_t function = (uintptr_t)image->text;
    if (!frames)
        return NULL;
    frames->image = *image;
    frames->table[1] = (int32_t)((uintptr_t)image->table + record_size(image->table) - function);
    frames->info.start_ip = function;
    frames->info.end_ip = function + image->text_size;
    frames->info.format = UNW_INFO_FORMAT_REMOTE_TABLE;
    frames->info.u.rti.segbase = function;
    frames->info.u.rti.table_data = (uintptr_t)frames->table;
    frames->info.u.rti.table_len = 1; /* in words */
    _U_dyn_register(&frames->info);
    return frames;
}

static void tell_perf(const CodeImage *image, const char *name)
{
    char path[64];
    snprintf(path, sizeof path, "/tmp/perf-%ld.map", (long)getpid());
    int map = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (map >= 0) {
        dprintf(map, "%" PRIxPTR " %zx %s\n", (uintptr_t)image->text, image->text_size, name);
        close(map);
    }
}

void frames_name(Frames *frames, const char *name, bool for_perf)
{
    if (!frames || frames->entry)
        return;
    frames->entry = gdb_register(&frames->image, name);
    if (for_perf)
        tell_perf(&frames->image, name);
}

void frames_cancel(Frames *frames)
{
    if (frames) {
        _U_dyn_cancel(&frames->info);
        /* Other code may get these addresses. */
        unw_flush_cache(unw_local_addr_space, frames->info.start_ip, frames->info.end_ip);
        gdb_cancel(frames->entry);
    }
    free(frames);
}
