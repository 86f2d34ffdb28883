/* The translator's part of a profile. Unlike the guest's, it differs from run to run. */
#include "profiles/graph.h"
#include "runtime/jit/region_stats.h"
#include "support/number.h"

#include <stdlib.h>

enum {
    EXIT_STEPS = 24, /* leaving translated code costs about as much as interpreting so many */
    MOST_OBSTACLES = 100
};

/* What kept one block out of translated code. */
typedef struct {
    uint64_t interpreted, exits, overwrites;
    uint64_t most; /* the exits that had the commonest reason */
    const ExitStats *commonest;
    const RegionStats *overwritten;
} Obstacle;

typedef struct {
    const Graph *graph;
    Buffer regions, exits;
    Map at; /* of size_t: the hottest block that has an operation at each address and position */
    Obstacle *obstacles;
} Builder;

static uint64_t address_name(unsigned cpu, const Instruction *instruction)
{
    return processor_tag(cpu) |
           (instruction->segment_place ? instruction->segment_place
                                       : instruction->address << 8 | instruction->position);
}

static Obstacle *obstacle_at(const Builder *builder, unsigned cpu, const Instruction *instruction)
{
    const size_t *block = map_get(&builder->at, address_name(cpu, instruction));
    return block ? &builder->obstacles[*block] : NULL;
}

static bool index_blocks(Builder *builder)
{
    for (size_t i = builder->graph->block_count; i-- > 0;) {
        for (const Operation *at = builder->graph->blocks[i].first; at; at = at->next) {
            size_t *block = map_obtain(
                &builder->at, address_name(at->tally->cpu, &at->tally->instruction), sizeof *block);
            if (!block)
                return false;
            *block = i;
            builder->obstacles[i].interpreted += at->interpreted;
        }
    }
    return true;
}

static json_t *word_name(const Machine *machine, uint64_t index)
{
    char address[NUMBER_SIZE];
    for (unsigned i = 0; i < machine->space_count; i++) {
        const Space *space = &machine->spaces[i];
        if (index - space->base < space->words)
            return json_sprintf("%s%s%s", i ? space->name : "", i ? ":" : "",
                                number_format(address, index - space->base, space->address_radix,
                                              space->address_digits));
    }
    return json_string("a table of the machine's own");
}

static void add_regions(const Builder *builder, json_t *rows)
{
    for (size_t i = 0; i < BUFFER_COUNT(RegionStats, builder->regions); i++) {
        const RegionStats *region = &BUFFER_ITEMS(RegionStats, builder->regions)[i];
        Obstacle *obstacle = obstacle_at(builder, region->cpu, &region->first);
        json_t *row = add_row(rows);
        put_location(row, &builder->graph->names, region->cpu, &region->first);
        put_text(row, "tier", !region->size ? "unfinished" : region->quick ? "quick" : "optimised");
        put_count(row, "blocks", region->sites);
        json_object_set_new(row, "compile_seconds", json_real(region->compile_seconds));
        put_count(row, "bytes", region->size);
        put_count(row, "entries", region->entries);
        put_count(row, "retranslations", region->retranslations);
        json_object_set_new(row, "overwritten",
                            region->overwritten
                                ? word_name(builder->graph->vm->machine, region->address)
                                : json_null());
        put_table(row, "exits");
        if (obstacle && region->overwritten) {
            obstacle->overwrites++;
            obstacle->overwritten = region;
        }
    }
}

static void add_exits(const Builder *builder, json_t *regions)
{
    for (size_t i = 0; i < BUFFER_COUNT(ExitStats, builder->exits); i++) {
        const ExitStats *exit = &BUFFER_ITEMS(ExitStats, builder->exits)[i];
        Obstacle *obstacle = obstacle_at(builder, exit->cpu, &exit->instruction);
        bool timely = !exit->instruction.words;
        json_t *row = add_row(json_object_get(json_array_get(regions, exit->region), "exits"));
        put_text(row, "reason", exit->reason);
        put_count(row, "count", exit->count);
        if (!timely) {
            put_location(row, &builder->graph->names, exit->cpu, &exit->instruction);
            put_text(row, "text", exit->instruction.text);
        }
        if (!obstacle || timely)
            continue;
        obstacle->exits += exit->count;
        if (exit->count > obstacle->most) {
            obstacle->most = exit->count;
            obstacle->commonest = exit;
        }
    }
    for (size_t i = 0; i < json_array_size(regions); i++)
        sort_rows(json_object_get(json_array_get(regions, i), "exits"), "count");
}

static json_t *explain(const Builder *builder, const Obstacle *obstacle)
{
    const Machine *machine = builder->graph->vm->machine;
    const ExitStats *exit = obstacle->commonest;
    char place[PLACE_SIZE];
    if (obstacle->overwrites && obstacle->overwrites * EXIT_STEPS > obstacle->most) {
        json_t *word = word_name(machine, obstacle->overwritten->address);
        json_t *reason = json_sprintf("%s was overwritten", json_string_value(word));
        json_decref(word);
        return reason;
    }
    if (exit)
        return json_sprintf("%s, at %s (%s)", exit->reason,
                            format_place(place, &builder->graph->names, &exit->instruction),
                            exit->instruction.text);
    return json_string("ran before it was compiled, or near an event");
}

static void add_obstacles(const Builder *builder, json_t *rows)
{
    for (size_t i = 0; i < builder->graph->block_count; i++) {
        const Obstacle *obstacle = &builder->obstacles[i];
        const OperationTally *first = builder->graph->blocks[i].first->tally;
        if (!obstacle->interpreted && !obstacle->exits)
            continue;
        json_t *row = add_row(rows);
        put_location(row, &builder->graph->names, first->cpu, &first->instruction);
        put_index(row, "block", i);
        put_count(row, "interpreted_steps", obstacle->interpreted);
        put_count(row, "exits", obstacle->exits);
        put_count(row, "overwrites", obstacle->overwrites);
        put_count(row, "cost", obstacle->interpreted + EXIT_STEPS * obstacle->exits);
        json_object_set_new(row, "reason", explain(builder, obstacle));
    }
    sort_rows(rows, "cost");
    while (json_array_size(rows) > MOST_OBSTACLES)
        json_array_remove(rows, json_array_size(rows) - 1);
}

bool profile_add_translator(const Graph *graph, json_t *profile)
{
    Builder builder = {.graph = graph,
                       .obstacles = calloc(graph->block_count + 1, sizeof(Obstacle))};
    region_stats_read(graph->vm->engine, &builder.regions, &builder.exits);
    bool held = builder.obstacles && !builder.regions.failed && !builder.exits.failed &&
                index_blocks(&builder);
    if (held) {
        json_t *translator = json_object(), *regions = put_table(translator, "regions");
        add_regions(&builder, regions);
        add_exits(&builder, regions);
        sort_rows(regions, "entries");
        add_obstacles(&builder, put_table(translator, "obstacles"));
        json_object_set_new(profile, "translator", translator);
    }
    buffer_free(&builder.regions);
    buffer_free(&builder.exits);
    map_clear(&builder.at);
    free(builder.obstacles);
    return held;
}
