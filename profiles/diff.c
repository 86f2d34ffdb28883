/* What changed between two profiles. Code moves when it is edited, so blocks are compared under
 * their symbols, and by place only where they have none. Two machines' cycles differ in length, so
 * they are compared in seconds. */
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

static void add_sides(json_t *difference, const json_t *const profiles[2])
{
    json_t *rows = put_table(difference, "sides");
    for (unsigned side = 0; side < 2; side++) {
        json_t *row = add_row(rows);
        const char *doubt = timing_estimate(profiles[side]);
        put_text(row, "machine", text_in(profiles[side], "machine"));
        put_count(row, "cycles_per_second", clock_rate(profiles[side]));
        json_object_set_new(row, "guest_seconds", json_real(elapsed_seconds(profiles[side])));
        put_text(row, "timing_estimate", *doubt ? doubt : NULL);
    }
}

static bool is_across_machines(const json_t *difference)
{
    return strcmp(text_in(row_at(difference, "sides", 0), "machine"),
                  text_in(row_at(difference, "sides", 1), "machine")) != 0;
}

/* Gives a table of cycles its seconds. Across machines, the rows that weigh most in either then
 * come first. */
static void add_seconds(json_t *difference, const char *key, const json_t *const profiles[2])
{
    static const char *const keys[] = {"before_seconds", "after_seconds"};
    FOR_ROWS (row, difference, key) {
        for (unsigned side = 0; side < 2; side++) {
            uint64_t cycles = count_in(row, sides[side]);
            uint64_t all = count_in(json_object_get(profiles[side], "total"), "cycles");
            json_object_set_new(row, keys[side], json_real(seconds_of(profiles[side], cycles)));
            add_count(row, "weight", cycles <= all ? (uint64_t)(1e9 * percent(cycles, all)) : 0);
        }
    }
    if (is_across_machines(difference) && json_object_get(difference, key))
        sort_rows(json_object_get(difference, key), "weight");
    FOR_ROWS (row, difference, key)
        json_object_del(row, "weight");
}

json_t *difference_of(const json_t *before, const json_t *after)
{
    const json_t *const profiles[] = {before, after};
    json_t *difference =
        json_pack("{si ss}", "difference_version", 1, "machine", text_in(before, "machine"));
    add_sides(difference, profiles);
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
    if (is_compiled(before) && is_compiled(after))
        compare(put_table(difference, "by_part"), profiles, "by_part", "cycles");
    if (rows_in(before, "by_operation") && rows_in(after, "by_operation") &&
        !is_across_machines(difference))
        compare(put_table(difference, "by_operation"), profiles, "by_operation", "cycles");
    static const char *const timed[] = {"by_part", "by_symbol", "routines", "by_operation"};
    for (size_t i = 0; i < sizeof timed / sizeof *timed; i++)
        add_seconds(difference, timed[i], profiles);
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

static void write_times(double before, double after, const char *name, Buffer *out)
{
    char ratio[32] = "";
    if (before > 0 && after > 0)
        snprintf(ratio, sizeof ratio, "%.2f", before / after);
    buffer_printf(out, "%14.6f %14.6f %9s  %s\n", before, after, ratio, name);
}

static void write_time_heading(const json_t *difference, const char *title, Buffer *out)
{
    buffer_printf(out, "%14s %14s %9s  %s\n", text_in(row_at(difference, "sides", 0), "machine"),
                  text_in(row_at(difference, "sides", 1), "machine"), "ratio", title);
}

static void write_time_table(const json_t *difference, const char *key, const char *title,
                             uint64_t rows, Buffer *out)
{
    for (size_t i = 0; i < rows && i < rows_in(difference, key); i++) {
        const json_t *row = row_at(difference, key, i);
        if (!i) {
            buffer_add_byte(out, '\n');
            write_time_heading(difference, title, out);
        }
        write_times(real_in(row, "before_seconds"), real_in(row, "after_seconds"),
                    text_in(row, "name"), out);
    }
}

static void write_machines(const json_t *difference, const ProfileStyle *style, Buffer *out)
{
    write_time_heading(difference, "the whole run", out);
    write_times(real_in(row_at(difference, "sides", 0), "guest_seconds"),
                real_in(row_at(difference, "sides", 1), "guest_seconds"), "seconds", out);
    FOR_ROWS (row, difference, "totals")
        buffer_printf(out, "%14" PRIu64 " %14" PRIu64 " %9s  %s\n", count_in(row, "before"),
                      count_in(row, "after"), "", text_in(row, "name"));
    write_time_table(difference, "by_part", "seconds by part", UINT64_MAX, out);
    write_time_table(difference, "by_symbol", "seconds by symbol", style->rows, out);
    write_time_table(difference, "routines", "inclusive seconds by routine", style->rows, out);
    buffer_add_byte(out, '\n');
    FOR_ROWS (side, difference, "sides")
        if (*text_in(side, "timing_estimate"))
            buffer_printf(out, "The %s's times are estimates: %s.\n", text_in(side, "machine"),
                          text_in(side, "timing_estimate"));
}

void write_difference_text(const json_t *difference, const ProfileStyle *style, Buffer *out)
{
    const json_t *greatest = row_at(difference, "by_symbol", 0);
    if (is_across_machines(difference)) {
        write_machines(difference, style, out);
        return;
    }
    const json_t *first = row_at(difference, "sides", 0);
    double before = real_in(first, "guest_seconds");
    double after = real_in(row_at(difference, "sides", 1), "guest_seconds");
    write_table(difference, "totals", text_in(difference, "machine"), UINT64_MAX, out);
    buffer_printf(out, "%14.6f %14.6f %+14.6f %8s  seconds%s\n", before, after, after - before, "",
                  *text_in(first, "timing_estimate") ? ", estimated" : "");
    if (count_in(greatest, "before") == count_in(greatest, "after"))
        buffer_add_text(out, "\nEvery symbol has the same cycles in both.\n");
    write_table(difference, "by_symbol", "cycles by symbol", style->rows, out);
    write_table(difference, "routines", "inclusive cycles by routine", style->rows, out);
    write_table(difference, "by_operation", "cycles by operation", style->rows, out);
}
