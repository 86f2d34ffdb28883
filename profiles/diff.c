/* What changed between two profiles. Code moves when it is edited, so blocks are compared under
 * their symbols, and by place only where they have none. */
#include "profiles/formats.h"

#include <string.h>

static const char *const sides[] = {"before", "after"};

static void finish_table(json_t *table)
{
    for (size_t i = json_array_size(table); i-- > 0;) {
        json_t *row = json_array_get(table, i);
        uint64_t before = count_in(row, "before"), after = count_in(row, "after");
        put_count(row, "before", before);
        put_count(row, "after", after);
        put_count(row, "size", before > after ? before - after : after - before);
        json_object_set_new(row, "change", json_integer((json_int_t)after - (json_int_t)before));
    }
    sort_rows(table, "size");
    for (size_t i = 0; i < json_array_size(table); i++)
        json_object_del(json_array_get(table, i), "size");
}

static void compare(json_t *table, const json_t *const profiles[2], const char *key,
                    const char *count)
{
    json_t *names = json_object();
    for (unsigned side = 0; side < 2; side++) {
        FOR_ROWS (row, profiles[side], key) {
            const char *name = !strcmp(key, "blocks") ? label_of(row) : text_in(row, "name");
            add_count(named_row(table, names, name), sides[side], count_in(row, count));
        }
    }
    json_decref(names);
    finish_table(table);
}

json_t *difference_of(const json_t *before, const json_t *after)
{
    const json_t *const profiles[] = {before, after};
    json_t *difference =
        json_pack("{si ss}", "difference_version", 1, "machine", text_in(before, "machine"));
    json_t *totals = put_table(difference, "totals"), *names = json_object();
    for (unsigned side = 0; side < 2; side++) {
        json_t *cycles = named_row(totals, names, "cycles"),
               *steps = named_row(totals, names, "steps");
        FOR_ROWS (block, profiles[side], "blocks") {
            add_count(cycles, sides[side], count_in(block, "cycles"));
            add_count(steps, sides[side], count_in(block, "steps"));
        }
        put_count(named_row(totals, names, "idle cycles"), sides[side],
                  count_in(profiles[side], "idle_cycles"));
    }
    json_decref(names);
    finish_table(totals);
    compare(put_table(difference, "by_symbol"), profiles, "blocks", "cycles");
    if (rows_in(before, "routines") && rows_in(after, "routines"))
        compare(put_table(difference, "routines"), profiles, "routines", "inclusive_cycles");
    if (rows_in(before, "by_operation") && rows_in(after, "by_operation"))
        compare(put_table(difference, "by_operation"), profiles, "by_operation", "cycles");
    return difference;
}

static void write_table(const json_t *difference, const char *key, const char *title, uint64_t rows,
                        Buffer *out)
{
    bool all = rows == UINT64_MAX;
    FOR_ROWS (row, difference, key) {
        uint64_t before = count_in(row, "before"), after = count_in(row, "after");
        char share[32] = "new";
        if (row_index >= rows || (before == after && (!all || !before)))
            continue;
        if (!row_index)
            buffer_printf(out, "%s%14s %14s %14s %8s  %s\n", all ? "" : "\n", "before", "after",
                          "change", "", title);
        if (before)
            snprintf(share, sizeof share, "%+.1f%%", percent(after, before) - 100);
        buffer_printf(out, "%14" PRIu64 " %14" PRIu64 " %+14" JSON_INTEGER_FORMAT " %8s  %s\n",
                      before, after, json_integer_value(json_object_get(row, "change")), share,
                      text_in(row, "name"));
    }
}

void write_difference_text(const json_t *difference, const ProfileStyle *style, Buffer *out)
{
    const json_t *greatest = row_at(difference, "by_symbol", 0);
    write_table(difference, "totals", text_in(difference, "machine"), UINT64_MAX, out);
    if (count_in(greatest, "before") == count_in(greatest, "after"))
        buffer_add_text(out, "\nEvery symbol has the same cycles in both.\n");
    write_table(difference, "by_symbol", "cycles by symbol", style->rows, out);
    write_table(difference, "routines", "inclusive cycles by routine", style->rows, out);
    write_table(difference, "by_operation", "cycles by operation", style->rows, out);
}
