/* The line printer (chapter IV, section 3). */
#include "devices/printer.h"

#include "frontend/b7700/io/io.h"

#define SPACING      FIELD(37, 2) /* 2 and 3 both give a double space */
#define SKIP_CHANNEL FIELD(31, 8)

#define END_OF_PAGE UINT64_C(0x1001)

enum {
    PRINT = 0x10,
    FEED = 0x11,
    COLUMNS = 132,
    LAST_CHANNEL = 11
};

bool b7700_print(Transfer *t)
{
    unsigned channel = from_decimal(get(t->job->cdl, SKIP_CHANNEL));
    unsigned lines = get32(t->job->cdl, SPACING);
    if ((t->operation != PRINT && t->operation != FEED) || channel > LAST_CHANNEL)
        return false;
    b7700_fetch_frames(t, t->operation == PRINT ? COLUMNS : 0);
    keep_six_bits(&t->frames);
    if (t->frames.size)
        printer_print(t->vm, t->unit, t->frames.data, t->frames.size);
    if (channel) {
        printer_skip(t->vm, t->unit, channel);
        return true;
    }
    /* Channel 12 is punched in a page's last line, and is sensed as the paper leaves that. */
    uint64_t page = printer_line(t->vm, t->unit) / PRINTER_PAGE_LINES;
    printer_space(t->vm, t->unit, lines < 2 ? lines : 2);
    if (printer_line(t->vm, t->unit) / PRINTER_PAGE_LINES > page)
        t->result |= END_OF_PAGE;
    return true;
}
