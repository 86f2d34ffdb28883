/* A compiled program's counts, added up by part and by line; and its source. */
#include "profiles/graph.h"
#include "profiles/source_names.h"
#include "support/number.h"

#include <string.h>

static void add_parts(const Graph *graph, json_t *profile)
{
    json_t *rows = put_table(profile, "by_part");
    for (CodePart part = 0; part < PART_COUNT; part++) {
        uint64_t steps = 0, cycles = 0, waiting = 0;
        for (size_t i = 0; i < graph->operation_count; i++) {
            const Operation *operation = &graph->operations[i];
            if (part_of(&graph->names, &operation->tally->instruction) == part) {
                steps += operation->executions;
                cycles += operation->cycles;
                waiting += operation->waiting;
            }
        }
        json_t *row = add_row(rows);
        put_text(row, "name", code_part_name(part));
        put_count(row, "steps", steps);
        put_count(row, "cycles", cycles);
        put_count(row, "waiting_cycles", waiting);
    }
}

static void name_line(char name[PLACE_SIZE], size_t file, uint64_t line)
{
    snprintf(name, PLACE_SIZE, "%zu:%" PRIu64, file, line);
}

/* An operation that finds something absent is done again, which is not another pass of its line. */
static uint64_t uninterrupted(const Operation *operation)
{
    uint64_t count = operation->executions;
    for (size_t i = 0; i < operation->link_count; i++)
        if (operation->links[i].kind == LINK_INTERRUPT)
            count -= operation->links[i].count;
    return count;
}

/* Blocks come hottest first, so a line's first operation here is in its hottest block. */
static void add_to_line(const Graph *graph, const Operation *operation, json_t *rows, json_t *known)
{
    const Instruction *instruction = &operation->tally->instruction;
    const MapLine *line =
        instruction->segment_place ? source_line_of(&graph->names, instruction) : NULL;
    char name[PLACE_SIZE], procedure[NAME_SIZE];
    if (!line || line->file == MAP_NONE)
        return;
    name_line(name, line->file, line->line);
    json_t *row = json_object_get(known, name);
    if (!row) {
        json_object_set(known, name, row = add_row(rows));
        name_procedure(procedure, sizeof procedure, &graph->names, instruction);
        put_line(row, &graph->names, instruction);
        put_text(row, "symbol", procedure);
        put_text(row, "part", code_part_name(part_of(&graph->names, instruction)));
        put_index(row, "block", operation->block);
    }
    if (!json_object_get(row, "executions") ||
        uninterrupted(operation) > count_in(row, "executions"))
        put_count(row, "executions", uninterrupted(operation));
    add_count(row, "steps", operation->executions);
    add_count(row, "cycles", operation->cycles);
}

/* A thunk runs within some call that its own line made, so its calls are counted there already. */
static void add_called_cycles(json_t *profile, const json_t *known)
{
    FOR_ROWS (row, profile, "by_line")
        put_count(row, "called_cycles", 0);
    FOR_ROWS (call, profile, "calls") {
        const json_t *from = row_at(profile, "routines", index_in(call, "from"));
        char name[PLACE_SIZE];
        name_line(name, index_in(call, "file"), count_in(call, "line"));
        if (json_object_get(known, name) && !strcmp(text_in(from, "name"), text_in(from, "symbol")))
            add_count(json_object_get(known, name), "called_cycles", count_in(call, "cycles"));
    }
}

static void add_lines(const Graph *graph, json_t *profile)
{
    json_t *rows = put_table(profile, "by_line"), *known = json_object();
    for (size_t i = 0; i < graph->block_count; i++)
        for (const Operation *at = graph->blocks[i].first; at; at = at->next)
            add_to_line(graph, at, rows, known);
    if (graph->vm->tally->calls)
        add_called_cycles(profile, known);
    json_decref(known);
    sort_rows(rows, "cycles");
}

static void put_source_line(const CodeMap *map, json_t *sources, uint32_t file, uint32_t line)
{
    const char *text = code_map_source_line(map, file, line);
    char number[NUMBER_SIZE];
    put_text(json_object_get(json_array_get(sources, file), "lines"),
             number_format(number, line, 10, 1), text ? text : "");
}

/* The line of the program's last END in a file; a deck's data may follow it. */
static uint32_t last_program_line(const CodeMap *map, uint32_t file)
{
    uint32_t last = 0;
    const MapProcedure *procedure;
    for (uint32_t i = 0; (procedure = code_map_procedure(map, i)); i++)
        if (procedure->part == PART_PROGRAM && procedure->file == file &&
            procedure->last_line > last)
            last = procedure->last_line;
    return last;
}

static bool has_run(const json_t *profile, uint32_t file)
{
    FOR_ROWS (row, profile, "by_line")
        if (index_in(row, "file") == file)
            return true;
    return false;
}

/* All of the program's lines, and all of each file of the system's that ran. */
static void add_sources(const CodeMap *map, json_t *profile)
{
    json_t *sources = put_table(profile, "sources");
    for (uint32_t file = 0; code_map_file_name(map, file); file++) {
        json_array_append_new(
            sources, json_pack("{so sb s{}}", "name", plain_string(code_map_file_name(map, file)),
                               "system", code_map_file_is_system(map, file), "lines"));
        uint32_t last = code_map_file_is_system(map, file) && has_run(profile, file)
                            ? UINT32_MAX
                            : last_program_line(map, file);
        for (uint32_t line = 1; line <= last && code_map_source_line(map, file, line); line++)
            put_source_line(map, sources, file, line);
    }
    FOR_ROWS (row, profile, "by_line")
        put_source_line(map, sources, (uint32_t)index_in(row, "file"),
                        (uint32_t)count_in(row, "line"));
}

void profile_add_source_totals(const Graph *graph, json_t *profile)
{
    add_parts(graph, profile);
    add_lines(graph, profile);
    add_sources(graph->names.map, profile);
}
