/* A profile for reading: the guest's part. */
#include "profiles/formats.h"

#include <string.h>

enum {
    MOST_LENGTH = 100 /* of a line that lists things */
};

typedef struct {
    const json_t *profile;
    const ProfileStyle *style;
    uint64_t cycles; /* of all blocks */
    bool several;    /* processors */
    Buffer *out;
} Page;

static uint64_t processor_number(const Page *page, const json_t *row)
{
    return count_in(page->profile, "first_processor") + count_in(row, "processor");
}

static void write_share(const Page *page, const json_t *row, const char *key)
{
    buffer_printf(page->out, "%5.1f%% %14" PRIu64, percent(count_in(row, key), page->cycles),
                  count_in(row, key));
}

/* Starts a row with a share and its cycles. */
static void write_cycles(const Page *page, const json_t *row, const char *key)
{
    start_row(page->profile, page->style, count_in(row, key), page->out);
    write_share(page, row, key);
}

/* Ends a row with its place, name and line. */
static void write_where(const Page *page, const json_t *row)
{
    const char *file = short_file_of(page->profile, row);
    buffer_printf(page->out, "  %s", text_in(row, "place"));
    if (*text_in(row, "symbol"))
        buffer_printf(page->out, "  %s", text_in(row, "name"));
    if (*file)
        buffer_printf(page->out, " (%s:%" PRIu64 ")", file, count_in(row, "line"));
    if (page->several)
        buffer_printf(page->out, " [processor %" PRIu64 "]", processor_number(page, row));
    if (count_in(row, "copies") > 1)
        buffer_printf(page->out, " [%" PRIu64 " copies]", count_in(row, "copies"));
    if (2 * count_in(row, "waiting_cycles") > count_in(row, "cycles"))
        buffer_add_text(page->out, " [waiting]");
    buffer_add_byte(page->out, '\n');
}

/* A line of names, each with its share of the cycles or else its count. */
static void write_list(const Page *page, const char *title, const char *key)
{
    size_t start = page->out->size;
    for (size_t i = 0; i < rows_in(page->profile, key); i++) {
        const json_t *row = row_at(page->profile, key, i);
        bool slight =
            json_object_get(row, "cycles") && percent(count_in(row, "cycles"), page->cycles) < 0.05;
        if (i >= page->style->rows || slight ||
            (i && page->out->size - start + strlen(text_in(row, "name")) + 9 > MOST_LENGTH))
            break;
        buffer_printf(page->out, "%s%s ", i ? ", " : title, text_in(row, "name"));
        if (json_object_get(row, "cycles"))
            buffer_printf(page->out, "%.1f%%", percent(count_in(row, "cycles"), page->cycles));
        else
            buffer_printf(page->out, "%" PRIu64, count_in(row, "count"));
    }
    if (page->out->size > start)
        buffer_add_byte(page->out, '\n');
}

static void write_summary(const Page *page)
{
    const json_t *profile = page->profile, *total = json_object_get(profile, "total");
    uint64_t control = count_in(total, "control_cycles"),
             waiting = count_in(total, "waiting_cycles");
    buffer_printf(page->out,
                  "%s: %" PRIu64 " steps and %" PRIu64 " cycles in %zu blocks, and %" PRIu64
                  " cycles idle\n",
                  text_in(profile, "machine"), count_in(total, "steps"), page->cycles,
                  rows_in(profile, "blocks"), count_in(profile, "idle_cycles"));
    buffer_add_text(page->out, "Time:       ");
    describe_time(profile, page->out);
    buffer_add_byte(page->out, '\n');
    if (count_in(profile, "first_cycle"))
        buffer_printf(page->out, "Span:       cycles %" PRIu64 " to %" PRIu64 "\n",
                      count_in(profile, "first_cycle"), count_in(profile, "cycles"));
    if (control && control != page->cycles)
        buffer_printf(page->out, "State:      normal %.1f%%, control %.1f%%\n",
                      percent(page->cycles - control, page->cycles),
                      percent(control, page->cycles));
    if (percent(waiting, page->cycles) >= 0.05)
        buffer_printf(page->out, "Waiting:    %.1f%%, in loops that change nothing\n",
                      percent(waiting, page->cycles));
    FOR_ROWS (part, profile, "by_part")
        buffer_printf(page->out, "%s%s %.1f%%%s",
                      part_index ? ", " : "Parts:      ", text_in(part, "name"),
                      percent(count_in(part, "cycles"), page->cycles),
                      part_index + 1 == rows_in(profile, "by_part") ? "\n" : "");
    if (!is_compiled(profile))
        write_list(page, "Hot spots:  ", "by_symbol");
    write_list(page, "Operations: ", "by_operation");
    write_list(page, "Interrupts: ", "interrupts");
}

static void write_code(const Page *page, const json_t *block)
{
    const char *shown = NULL;
    FOR_ROWS (row, block, "code") {
        const char *source = source_of(page->profile, row);
        start_row(page->profile, page->style, count_in(row, "cycles"), page->out);
        buffer_printf(page->out, "%21" PRIu64 "%20s%s    %-*s", count_in(row, "cycles"), "",
                      text_in(row, "place"), *source && source != shown ? 16 : 0,
                      text_in(row, "text"));
        if (*source && source != shown)
            buffer_printf(page->out, " %4" PRIu64 "| %s", count_in(row, "line"), source);
        buffer_add_byte(page->out, '\n');
        shown = source;
    }
}

static void write_block(const Page *page, const json_t *block)
{
    write_cycles(page, block, "cycles");
    buffer_printf(page->out, " %12" PRIu64 " %4zu", count_in(block, "executions"),
                  rows_in(block, "code"));
    write_where(page, block);
    if (page->style->annotate)
        write_code(page, block);
}

static void write_edges(const Page *page, size_t block)
{
    uint64_t shown = 0;
    FOR_ROWS (edge, page->profile, "edges") {
        const json_t *to = row_at(page->profile, "blocks", index_in(edge, "to"));
        if (to && index_in(edge, "from") == block && shown++ < page->style->rows)
            buffer_printf(page->out, "%*" PRIu64 "%7s%s to %s\n",
                          34 + page->style->seconds * SECONDS_WIDTH, count_in(edge, "count"), "",
                          text_in(edge, "kind"), text_in(to, "name"));
    }
}

static void write_loop(const Page *page, const json_t *loop)
{
    write_cycles(page, loop, "cycles");
    buffer_printf(page->out, " %12" PRIu64 " %12.1f %5" PRIu64, count_in(loop, "entries"),
                  percent(count_in(loop, "trips"), count_in(loop, "entries")) / 100,
                  count_in(loop, "depth"));
    write_where(page, loop);
}

static void write_routine(const Page *page, const json_t *routine)
{
    write_cycles(page, routine, "inclusive_cycles");
    buffer_add_byte(page->out, ' ');
    write_share(page, routine, "exclusive_cycles");
    buffer_printf(page->out, " %12" PRIu64, count_in(routine, "calls"));
    write_where(page, routine);
}

static void write_processor(const Page *page, const json_t *row)
{
    write_cycles(page, row, "cycles");
    buffer_printf(page->out, " %14" PRIu64 " %14" PRIu64 " %14" PRIu64 "  %" PRIu64 "\n",
                  count_in(row, "steps"), count_in(row, "waiting_cycles"),
                  count_in(row, "idle_cycles"), processor_number(page, row));
}

static void write_unit(const Page *page, const json_t *unit)
{
    buffer_printf(page->out, "%21" PRIu64 " %14" PRIu64 " %14" PRIu64 "  %s (%s)\n",
                  count_in(unit, "transfers"), count_in(unit, "read"), count_in(unit, "written"),
                  text_in(unit, "name"), text_in(unit, "kind"));
}

static void write_table(const Page *page, const char *key, uint64_t rows, const char *heading,
                        void (*write_row)(const Page *page, const json_t *row))
{
    for (size_t i = 0; i < rows && i < rows_in(page->profile, key); i++) {
        if (!i) {
            start_heading(write_row == write_unit ? &(ProfileStyle){0} : page->style, page->out);
            buffer_printf(page->out, "%s\n", heading);
        }
        write_row(page, row_at(page->profile, key, i));
        if (write_row == write_block && page->style->annotate)
            write_edges(page, i);
    }
}

void write_text(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    Page page = {profile, style, 0, rows_in(profile, "by_processor") > 1, out};
    FOR_ROWS (block, profile, "blocks")
        page.cycles += count_in(block, "cycles");
    write_summary(&page);
    if (is_compiled(profile))
        write_source_text(profile, style, out);
    write_table(&page, "blocks", style->rows, " share         cycles   executions  ops  block",
                write_block);
    write_table(&page, "loops", style->rows,
                " share         cycles      entries   trips each depth  loop", write_loop);
    write_table(&page, "routines", style->rows,
                " share      inclusive  share      exclusive        calls  routine", write_routine);
    write_table(&page, "by_processor", page.several ? UINT64_MAX : 0,
                " share         cycles          steps        waiting           idle  processor",
                write_processor);
    write_table(&page, "units", UINT64_MAX,
                "            transfers           read        written  unit", write_unit);
    write_host_text(profile, style, out);
}
