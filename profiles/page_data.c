/* What a web page holds of a profile. However large that is, the page stays under 5 MB: each table
 * has an allowance, keeps its first rows, which are its greatest, and passes on what it does not
 * use. The member `left_out` says what had no room. */
#include "profiles/formats.h"
#include "support/number.h"

enum {
    KB = 1000,
    FLAME_BYTES = 900 * KB, /* The allowances come to 4.7 MB. */
    SOURCE_BYTES = 600 * KB,
    MOST_OPERATIONS = 1000 /* of one block */
};

typedef struct {
    json_t *data, *left_out;
    size_t room; /* in bytes */
} Packer;

static void note_left_out(const Packer *packer, const char *what, size_t kept, size_t all)
{
    if (kept >= all)
        return;
    json_t *row = add_row(packer->left_out);
    put_text(row, "what", what);
    put_count(row, "kept", kept);
    put_count(row, "all", all);
}

static bool take_room(Packer *packer, size_t bytes)
{
    bool fits = bytes <= packer->room;
    packer->room -= fits ? bytes : 0;
    return fits;
}

static void pack_table(Packer *packer, json_t *owner, const char *key, const char *what,
                       size_t allowance)
{
    json_t *rows = json_object_get(owner, key);
    packer->room += allowance;
    if (!json_is_array(rows))
        return;
    json_t *kept = json_array();
    for (size_t i = 0; i < json_array_size(rows); i++) {
        if (!take_room(packer, size_in_page(json_array_get(rows, i)) + 1))
            break;
        json_array_append(kept, json_array_get(rows, i));
    }
    note_left_out(packer, what, json_array_size(kept), json_array_size(rows));
    json_object_set_new(owner, key, kept);
}

/* Replaces a member by a copy that may be changed, though what it holds is still the profile's. */
static json_t *own_member(json_t *owner, const char *key)
{
    if (json_object_get(owner, key))
        json_object_set_new(owner, key, json_copy(json_object_get(owner, key)));
    return json_object_get(owner, key);
}

static json_t *own_row(json_t *rows, size_t index)
{
    json_array_set_new(rows, index, json_copy(json_array_get(rows, index)));
    return json_array_get(rows, index);
}

static json_t *line_row(json_t *rows, json_t *known, const json_t *where)
{
    char name[PLACE_SIZE];
    snprintf(name, sizeof name, "%zu:%" PRIu64, index_in(where, "file"), count_in(where, "line"));
    if (!json_object_get(known, name) && rows) {
        json_t *row = add_row(rows);
        json_object_set(known, name, row);
        put_index(row, "file", index_in(where, "file"));
        put_count(row, "line", count_in(where, "line"));
    }
    return json_object_get(known, name);
}

/* Gives assembler source the `by_line` that a compiled program's profile has already. */
static void add_lines(json_t *data)
{
    json_t *rows = put_table(data, "by_line"), *known = json_object();
    FOR_ROWS (block, data, "blocks") {
        FOR_ROWS (operation, block, "code") {
            json_t *row = count_in(operation, "line") ? line_row(rows, known, operation) : NULL;
            if (!json_object_get(row, "block"))
                put_index(row, "block", block_index);
            if (count_in(operation, "executions") > count_in(row, "executions"))
                put_count(row, "executions", count_in(operation, "executions"));
            add_count(row, "cycles", count_in(operation, "cycles"));
        }
    }
    FOR_ROWS (call, data, "calls")
        add_count(line_row(NULL, known, call), "called_cycles", count_in(call, "cycles"));
    json_decref(known);
    sort_rows(rows, "cycles");
}

/* Files are kept whole while they fit, the program's first. Of the rest, the lines that cost most.
 */
static void pack_sources(Packer *packer)
{
    json_t *sources = own_member(packer->data, "sources"), *whole = json_copy(sources);
    size_t kept = 0, all = 0;
    packer->room += SOURCE_BYTES;
    for (unsigned system = 0; system < 2; system++) {
        FOR_ROWS (source, packer->data, "sources")
            if (json_is_true(json_object_get(source, "system")) == system &&
                !take_room(packer, size_in_page(source)))
                json_object_set_new(own_row(sources, source_index), "lines", json_object());
    }
    FOR_ROWS (row, packer->data, "by_line") {
        char line[NUMBER_SIZE];
        size_t file = index_in(row, "file");
        number_format(line, count_in(row, "line"), 10, 1);
        json_t *text = json_object_get(json_object_get(json_array_get(whole, file), "lines"), line);
        json_t *lines = json_object_get(json_array_get(sources, file), "lines");
        if (text && !json_object_get(lines, line) &&
            take_room(packer, size_in_page(text) + sizeof "'1234567':,"))
            json_object_set(lines, line, text);
    }
    FOR_ROWS (source, packer->data, "sources") {
        kept += json_object_size(json_object_get(source, "lines"));
        all += json_object_size(json_object_get(json_array_get(whole, source_index), "lines"));
    }
    note_left_out(packer, "lines of source", kept, all);
    json_decref(whole);
}

/* So that one long block leaves room for others. Its `operations` then says how many it had. */
static void shorten_blocks(json_t *data)
{
    json_t *blocks = own_member(data, "blocks");
    for (size_t i = 0; i < json_array_size(blocks); i++) {
        size_t count = rows_in(json_array_get(blocks, i), "code");
        if (count <= MOST_OPERATIONS)
            continue;
        json_t *block = own_row(blocks, i), *code = own_member(block, "code");
        put_count(block, "operations", count);
        while (count > MOST_OPERATIONS)
            json_array_remove(code, --count);
    }
}

static void pack_tables(Packer *packer)
{
    json_t *data = packer->data, *translator = own_member(data, "translator");
    shorten_blocks(data);
    pack_table(packer, translator, "regions", "translated regions", 150 * KB);
    pack_table(packer, data, "loops", "loops", 150 * KB);
    pack_table(packer, data, "routines", "routines", 300 * KB);
    pack_table(packer, data, "calls", "calls", 300 * KB);
    pack_table(packer, data, "by_line", "costs of lines", 300 * KB);
    pack_sources(packer);
    pack_table(packer, data, "edges", "edges between blocks", 200 * KB);
    pack_table(packer, translator, "translations", "translations", 700 * KB);
    pack_table(packer, data, "blocks", "blocks", 1100 * KB);
}

json_t *page_data_of(const json_t *profile)
{
    json_t *data = json_copy((json_t *)profile), *flame = flame_of(profile, FLAME_BYTES);
    if (json_object_set_new(data, "flame", flame) != 0) {
        json_decref(data);
        return NULL;
    }
    Packer packer = {data, put_table(data, "left_out"), 0};
    Buffer time = {0};
    describe_time(profile, &time);
    put_text(data, "time", buffer_text(&time));
    buffer_free(&time);
    put_count(data, "block_count", rows_in(profile, "blocks"));
    json_object_del(data, "stacks");
    json_object_del(data, "by_symbol");
    json_object_del(data, "mem");
    if (!is_compiled(profile))
        add_lines(data);
    note_left_out(&packer, "frames of the flame graph", rows_in(flame, "frames"),
                  count_in(flame, "all"));
    pack_tables(&packer);
    return data;
}
