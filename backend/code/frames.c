#include "backend/code/frames.h"

#include "backend/code/dwarf.h"
#include "backend/code/gdb.h"
#include "backend/code/perf.h"

#include <stdlib.h>

#define UNW_LOCAL_ONLY
#include <libunwind.h>

/* libunwind finds an FDE by searching rows like those of .eh_frame_hdr. */
typedef struct {
    int32_t function, fde; /* offsets from the start of the text */
} SearchRow;

struct Frames {
    CodeImage image;
    unw_dyn_info_t info;
    SearchRow row;
    GdbEntry *entry;
};

Frames *frames_register(const CodeImage *image)
{
    Frames *frames = calloc(1, sizeof *frames);
    uintptr_t function = (uintptr_t)image->text;
    if (!frames)
        return NULL;
    frames->image = *image;
    frames->row.fde = (int32_t)((uintptr_t)dwarf_fde(image->table) - function);
    frames->info.start_ip = function;
    frames->info.end_ip = function + image->text_size;
    frames->info.format = UNW_INFO_FORMAT_REMOTE_TABLE;
    frames->info.u.rti.segbase = function;
    frames->info.u.rti.table_data = (uintptr_t)&frames->row;
    frames->info.u.rti.table_len = sizeof frames->row / sizeof(unw_word_t);
    _U_dyn_register(&frames->info);
    return frames;
}

void frames_name(Frames *frames, const char *name, bool for_perf)
{
    if (!frames || frames->entry)
        return;
    frames->entry = gdb_register(&frames->image, name);
    if (for_perf)
        perf_register(&frames->image, name);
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
