/* The counts added up by processor, by name and by operation; and the source that they refer to. */
#include "frontend/machines.h"
#include "profiles/graph.h"
#include "support/number.h"
#include "support/text.h"

#include <sys/stat.h>

/* The counts that are added up for each processor, and then for all. */
static const char *const totals[] = {"steps", "cycles", "waiting_cycles", "control_cycles",
                                     "idle_cycles"};

static void add_processors(const Graph *graph, json_t *profile)
{
    uint64_t span = vm_cycles(graph->vm) - graph->vm->tally->since;
    json_t *rows = put_table(profile, "by_processor"), *all = json_object();
    put_count(profile, "first_processor", machine_processor_number(graph->vm->machine, 0));
    for (unsigned cpu = 0; cpu < graph->vm->machine->processor_count; cpu++) {
        uint64_t sums[sizeof totals / sizeof *totals] = {0};
        for (size_t i = 0; i < graph->block_count; i++) {
            const Block *block = &graph->blocks[i];
            if (block->first->tally->cpu == cpu) {
                sums[0] += block->steps;
                sums[1] += block->cycles;
                sums[2] += block->waiting;
                sums[3] += block->first->tally->control ? block->cycles : 0;
            }
        }
        if (!sums[1] && (cpu || graph->block_count))
            continue;
        sums[4] = span - sums[1];
        json_t *row = add_row(rows);
        put_count(row, "processor", cpu);
        for (size_t i = 0; i < sizeof totals / sizeof *totals; i++) {
            put_count(row, totals[i], sums[i]);
            add_count(all, totals[i], sums[i]);
        }
    }
    put_count(profile, "idle_cycles", count_in(all, "idle_cycles"));
    json_object_set_new(profile, "total", all);
}

static void add_symbols(json_t *profile)
{
    json_t *rows = put_table(profile, "by_symbol"), *names = json_object();
    FOR_ROWS (block, profile, "blocks") {
        json_t *row = named_row(rows, names, label_of(block));
        if (json_object_get(block, "part"))
            put_text(row, "part", text_in(block, "part"));
        add_count(row, "steps", count_in(block, "steps"));
        add_count(row, "cycles", count_in(block, "cycles"));
    }
    json_decref(names);
    sort_rows(rows, "cycles");
}

static void add_mix(const Graph *graph, json_t *profile)
{
    json_t *rows = put_table(profile, "by_operation"), *names = json_object();
    for (size_t i = 0; i < graph->block_count; i++) {
        for (const Operation *at = graph->blocks[i].first; at; at = at->next) {
            json_t *row = named_row(
                rows, names, graph->vm->machine->opcode_names[at->tally->instruction.opcode]);
            add_count(row, "steps", at->executions);
            add_count(row, "cycles", at->cycles);
        }
    }
    json_decref(names);
    sort_rows(rows, "cycles");
}

void profile_add_totals(const Graph *graph, json_t *profile)
{
    add_processors(graph, profile);
    add_symbols(profile);
    add_mix(graph, profile);
}

/* Reads all of a file, if `lines` names any of it. A file that has gone leaves those empty. */
static void read_lines(const char *path, json_t *lines)
{
    struct stat status;
    Text text;
    Error error;
    if (!json_object_size(lines) || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        !text_open(&text, path, &error))
        return;
    char number[NUMBER_SIZE];
    for (const char *line; (line = text_next(&text));)
        put_text(lines, number_format(number, text.line, 10, 1), line);
    text_close(&text);
}

void profile_add_sources(const Program *program, json_t *profile)
{
    json_t *sources = put_table(profile, "sources");
    char *const *files = BUFFER_ITEMS(char *, program->files), number[NUMBER_SIZE];
    for (size_t i = 0; i < BUFFER_COUNT(char *, program->files); i++)
        json_array_append_new(sources,
                              json_pack("{so s{}}", "name", plain_string(files[i]), "lines"));
    FOR_ROWS (block, profile, "blocks")
        FOR_ROWS (row, block, "code")
            put_text(json_object_get(json_array_get(sources, index_in(row, "file")), "lines"),
                     number_format(number, count_in(row, "line"), 10, 1), "");
    FOR_ROWS (source, profile, "sources")
        read_lines(files[source_index], json_object_get(source, "lines"));
}
