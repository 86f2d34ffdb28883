/* A profile for reading: a compiled program's procedures and lines, with the program's own apart
 * from the run-time's and the control program's. */
#include "profiles/formats.h"

#include <string.h>

enum {
    SHOWN_SOURCE = 56 /* characters */
};

static bool is_programs(const json_t *row)
{
    return !strcmp(text_in(row, "part"), code_part_name(PART_PROGRAM));
}

static void write_share(const json_t *profile, uint64_t cycles, Buffer *out)
{
    buffer_printf(out, "%5.1f%% %14" PRIu64,
                  percent(cycles, count_in(json_object_get(profile, "total"), "cycles")), cycles);
}

static void write_procedures(const json_t *profile, const ProfileStyle *style, bool programs,
                             Buffer *out)
{
    uint64_t shown = 0;
    FOR_ROWS (row, profile, "by_symbol") {
        if (is_programs(row) != programs || shown == style->rows)
            continue;
        if (!shown++) {
            start_heading(style, out);
            buffer_printf(out, " share         cycles          steps  %s\n",
                          programs ? "procedure" : "procedure of the run-time or control program");
        }
        start_row(profile, style, count_in(row, "cycles"), out);
        write_share(profile, count_in(row, "cycles"), out);
        buffer_printf(out, " %14" PRIu64 "  %s\n", count_in(row, "steps"), text_in(row, "name"));
    }
}

/* The start of a line's text, in whole characters and without the blanks around it. */
static void write_excerpt(const char *text, Buffer *out)
{
    size_t length = 0;
    text += strspn(text, " ");
    for (unsigned characters = 0; text[length]; length++)
        if ((text[length] & 0xC0) != 0x80 && characters++ == SHOWN_SOURCE)
            break;
    while (length && text[length - 1] == ' ')
        length--;
    buffer_printf(out, "  %.*s\n", (int)length, text);
}

static void write_lines(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    bool has_calls = rows_in(profile, "routines") != 0;
    uint64_t shown = 0;
    FOR_ROWS (row, profile, "by_line") {
        const json_t *source = row_at(profile, "sources", index_in(row, "file"));
        if (json_is_true(json_object_get(source, "system")) || shown == style->rows)
            continue;
        if (!shown++) {
            start_heading(style, out);
            buffer_printf(out, " share         cycles     executions%s  line\n",
                          has_calls ? "  share       in calls" : "");
        }
        start_row(profile, style, count_in(row, "cycles"), out);
        write_share(profile, count_in(row, "cycles"), out);
        buffer_printf(out, " %14" PRIu64 " ", count_in(row, "executions"));
        if (has_calls)
            write_share(profile, count_in(row, "called_cycles"), out);
        buffer_printf(out, "%s%s:%-4" PRIu64, has_calls ? "  " : " ", short_file_of(profile, row),
                      count_in(row, "line"));
        write_excerpt(source_of(profile, row), out);
    }
}

void write_source_text(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    write_procedures(profile, style, true, out);
    write_lines(profile, style, out);
    write_procedures(profile, style, false, out);
}
