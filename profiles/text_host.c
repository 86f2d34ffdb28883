/* A profile for reading: the host's part. */
#include "profiles/formats.h"

enum {
    OBSTACLES = 5,
    EXITS = 3 /* of each region */
};

static void write_time(const json_t *host, Buffer *out)
{
    double total = real_in(host, "seconds");
    buffer_printf(out, "\n share        seconds  of the host's processors (%" PRIu64 " samples)\n",
                  count_in(host, "samples"));
    FOR_ROWS (part, host, "parts")
        buffer_printf(out, "%5.1f%% %14.3f  %s\n",
                      total > 0 ? 100 * real_in(part, "seconds") / total : 0,
                      real_in(part, "seconds"), text_in(part, "name"));
}

static void write_region(const json_t *region, Buffer *out)
{
    buffer_printf(out, "%12" PRIu64 " %7" PRIu64 " %8" PRIu64 " %10.1f %6" PRIu64 "  %s, %s",
                  count_in(region, "entries"), count_in(region, "blocks"),
                  count_in(region, "bytes"), 1000 * real_in(region, "compile_seconds"),
                  count_in(region, "retranslations"), text_in(region, "name"),
                  text_in(region, "tier"));
    if (*text_in(region, "overwritten"))
        buffer_printf(out, "; %s was overwritten", text_in(region, "overwritten"));
    buffer_add_byte(out, '\n');
    for (size_t i = 0; i < EXITS && i < rows_in(region, "exits"); i++) {
        const json_t *exit = row_at(region, "exits", i);
        buffer_printf(out, "%47" PRIu64 "    exits: %s%s%s\n", count_in(exit, "count"),
                      text_in(exit, "reason"), *text_in(exit, "name") ? ", at " : "",
                      text_in(exit, "name"));
    }
}

static void write_translator(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    const json_t *translator = json_object_get(profile, "translator");
    buffer_printf(out,
                  "\nTranslator: %zu regions in %.3f s; %" PRIu64 " steps in translated code\n",
                  rows_in(translator, "regions"), real_in(profile, "compile_seconds"),
                  count_in(profile, "translated_steps"));
    for (size_t i = 0; i < style->rows && i < rows_in(translator, "regions"); i++) {
        if (!i)
            buffer_add_text(out, "     entries  blocks    bytes compile ms  again  region\n");
        write_region(row_at(translator, "regions", i), out);
    }
    for (size_t i = 0; i < style->rows && i < OBSTACLES && i < rows_in(translator, "obstacles");
         i++) {
        const json_t *row = row_at(translator, "obstacles", i);
        if (!i)
            buffer_add_text(out, "\n interpreted        exits  what most kept the run out of "
                                 "translated code\n");
        buffer_printf(out, "%12" PRIu64 " %12" PRIu64 "  %s%s%s: %s\n",
                      count_in(row, "interpreted_steps"), count_in(row, "exits"),
                      text_in(row, "place"), *text_in(row, "symbol") ? "  " : "",
                      *text_in(row, "symbol") ? text_in(row, "name") : "", text_in(row, "reason"));
    }
}

void write_host_text(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    if (json_object_get(profile, "host"))
        write_time(json_object_get(profile, "host"), out);
    if (json_object_get(profile, "translator"))
        write_translator(profile, style, out);
}
