/* Breakpoints on procedures and lines. They are kept as segment places, so they hold while their
 * code is absent, and wherever it comes back. */
#include "algol/map/lookup.h"
#include "debug/source_job.h"
#include "support/number.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_FILE_NAME = 1024
};

static uint32_t find_file(const CodeMap *map, const char *text, const char *colon)
{
    char name[LONGEST_FILE_NAME];
    snprintf(name, sizeof name, "%.*s", (int)(colon - text), text);
    return code_map_find_file(map, name);
}

bool is_source_place(const Debugger *debugger, const char *text)
{
    const char *colon = text ? strrchr(text, ':') : NULL;
    if (colon)
        return find_file(debugger->map, text, colon) != MAP_NONE ||
               strspn(text, "0123456789ABCDEFabcdef") < (size_t)(colon - text);
    return !text || *text != '$';
}

/* Before the job begins, that is the program's first line. */
static void take_chosen_line(const Debugger *debugger, Point *point)
{
    const MapLine *here = frame_line(debugger, debugger->frame);
    bool begun =
        here && here->file != MAP_NONE && part_of_line(debugger, here) != PART_CONTROL_PROGRAM;
    point->file = begun ? here->file : code_map_program_file(debugger->map);
    point->line = begun ? here->line : 1;
}

bool read_source_place(Debugger *debugger, const char *text, Point *point, Error *error)
{
    const char *colon = text ? strrchr(text, ':') : NULL;
    uint64_t line;
    *point = (Point){.in_source = true, .procedure = MAP_NONE};
    take_chosen_line(debugger, point);
    if (!text)
        return true;
    if (!colon && !isdigit((unsigned char)*text)) {
        point->procedure = code_map_find_procedure(debugger->map, text);
        const MapProcedure *procedure = code_map_procedure(debugger->map, point->procedure);
        if (!procedure)
            return error_set(error, "there is no procedure '%.60s'", text);
        point->file = procedure->file;
        point->line = procedure->first_line;
        return true;
    }
    if (!colon)
        point->file = code_map_program_file(debugger->map);
    else if ((point->file = find_file(debugger->map, text, colon)) == MAP_NONE)
        return error_set(error, "the program has no source file '%.*s'",
                         (int)(colon - text < 60 ? colon - text : 60), text);
    if (!number_parse(colon ? colon + 1 : text, 10, INT32_MAX, "line", &line, error))
        return false;
    point->line = (uint32_t)line;
    return true;
}

bool read_source_point(Debugger *debugger, const char *text, Point *point, Error *error)
{
    if (!read_source_place(debugger, text, point, error))
        return false;
    uint32_t asked = point->line;
    if (point->procedure == MAP_NONE)
        point->line = code_map_line_with_code(debugger->map, point->file, asked);
    return point->procedure != MAP_NONE || point->line ||
           error_set(error, "%s has no code at or after line %u",
                     short_file_name(debugger, point->file), asked);
}

static void find_places(const Debugger *debugger, const Point *point, Buffer *places)
{
    code_map_find_places(debugger->map, point->procedure, point->file, point->line, places);
}

void add_place(const Debugger *debugger, CodePlace place, Buffer *list)
{
    Breakpoint breakpoint = {0, segments_join(debugger->travel.present.traps.segments, place)};
    if (breakpoint.place)
        buffer_add(list, &breakpoint, sizeof breakpoint);
}

void source_add_breakpoints(const Debugger *debugger, const Point *point, Buffer *list)
{
    Buffer places = {0};
    find_places(debugger, point, &places);
    for (size_t i = 0; i < BUFFER_COUNT(CodePlace, places); i++)
        add_place(debugger, BUFFER_ITEMS(CodePlace, places)[i], list);
    list->failed |= places.failed;
    buffer_free(&places);
}

bool source_is_at(const Debugger *debugger, const Point *point)
{
    Instruction next = next_operation(debugger, 0);
    Buffer places = {0};
    CodePlace here;
    uint64_t start;
    if (!debugger->target->segment_at(shown_vm(debugger), next.address, &here.segment, &start))
        return false;
    here.syllable =
        (uint32_t)(next.address - start) * debugger->target->syllables_per_word + next.position;
    const MapLine *line = code_map_line_at(debugger->map, here);
    if (point->procedure != MAP_NONE || (line && line->line == point->line))
        find_places(debugger, point, &places);
    bool is_at = false;
    for (size_t i = 0; i < BUFFER_COUNT(CodePlace, places); i++)
        is_at |= is_same_place(BUFFER_ITEMS(CodePlace, places)[i], here);
    buffer_free(&places);
    return is_at;
}

void source_show_point(Debugger *debugger, const Point *point)
{
    Buffer places = {0};
    find_places(debugger, point, &places);
    for (size_t i = 0; i < BUFFER_COUNT(CodePlace, places); i++) {
        const MapLine *line = code_map_line_at(debugger->map, BUFFER_ITEMS(CodePlace, places)[i]);
        if (!line)
            continue;
        fprintf(debugger->out, "%s%s", i ? " and " : "",
                code_map_procedure(debugger->map, line->procedure)->name);
        if (line->file != MAP_NONE)
            fprintf(debugger->out, "  %s:%u", short_file_name(debugger, line->file), line->line);
    }
    buffer_free(&places);
}
