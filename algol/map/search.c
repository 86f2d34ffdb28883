/* Look-ups in a CodeMap. */
#include "algol/map/tables.h"

#include <string.h>
#include <strings.h>

#define ITEM_OR_NULL(type, table, index)                                                           \
    ((index) < BUFFER_COUNT(type, table) ? &BUFFER_ITEMS(type, table)[index] : NULL)

const MapSegment *code_map_segment(const CodeMap *map, uint32_t segment)
{
    return ITEM_OR_NULL(MapSegment, map->segments, segment);
}

const MapProcedure *code_map_procedure(const CodeMap *map, uint32_t procedure)
{
    return ITEM_OR_NULL(MapProcedure, map->procedures, procedure);
}

const MapVariable *code_map_variable(const CodeMap *map, uint32_t variable)
{
    return ITEM_OR_NULL(MapVariable, map->variables, variable);
}

MapBound code_map_bound(const CodeMap *map, const MapVariable *array, uint32_t dimension)
{
    return dimension < array->dimensions
               ? BUFFER_ITEMS(MapBound, map->bounds)[array->first_bound + dimension]
               : (MapBound){BOUND_UNKNOWN, 0};
}

static const char *text_in(const Buffer *table, uint64_t index)
{
    return index < BUFFER_COUNT(const char *, *table) ? BUFFER_ITEMS(const char *, *table)[index]
                                                      : NULL;
}

const char *code_map_text(const CodeMap *map, uint64_t number)
{
    return text_in(&map->texts, number);
}

const char *code_part_name(CodePart part)
{
    static const char *const names[PART_COUNT] = {"program", "run-time", "control program"};
    return names[part];
}

static const MapFile *file_at(const CodeMap *map, uint32_t file)
{
    return ITEM_OR_NULL(MapFile, map->files, file);
}

const char *code_map_file_name(const CodeMap *map, uint32_t file)
{
    return file_at(map, file) ? file_at(map, file)->name : NULL;
}

bool code_map_file_is_system(const CodeMap *map, uint32_t file)
{
    return file_at(map, file) && file_at(map, file)->system;
}

const char *code_map_source_line(const CodeMap *map, uint32_t file, uint32_t line)
{
    return file_at(map, file) && line ? text_in(&file_at(map, file)->lines, line - 1) : NULL;
}

static bool is_path_of(const char *path, const char *name)
{
    size_t whole = strlen(path), length = strlen(name);
    return length <= whole && !strcmp(path + whole - length, name) &&
           (length == whole || path[whole - length - 1] == '/');
}

uint32_t code_map_find_file(const CodeMap *map, const char *name)
{
    uint32_t found = MAP_NONE;
    const MapFile *file;
    for (uint32_t i = 0; (file = file_at(map, i)); i++)
        if (is_path_of(file->name, name) && (found == MAP_NONE || !file->system))
            found = i;
    return found;
}

uint32_t code_map_program_file(const CodeMap *map)
{
    const MapProcedure *procedure;
    for (uint32_t i = 0; (procedure = code_map_procedure(map, i)); i++)
        if (procedure->part == PART_PROGRAM && procedure->file != MAP_NONE)
            return procedure->file;
    return MAP_NONE;
}

const MapLine *code_map_lines(const CodeMap *map, uint32_t segment, size_t *count)
{
    const Buffer *table = ITEM_OR_NULL(Buffer, map->lines, segment);
    *count = table ? BUFFER_COUNT(MapLine, *table) : 0;
    return table ? BUFFER_ITEMS(MapLine, *table) : NULL;
}

const MapLine *code_map_line_at(const CodeMap *map, CodePlace place)
{
    size_t low = 0, high;
    const MapLine *lines = code_map_lines(map, place.segment, &high);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (lines[middle].place.syllable <= place.syllable)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? &lines[low - 1] : NULL;
}

bool code_map_thunk_at(const CodeMap *map, CodePlace place, CodePlace *entry)
{
    const MapThunk *thunks = BUFFER_ITEMS(MapThunk, map->thunks);
    size_t low = 0, high = BUFFER_COUNT(MapThunk, map->thunks);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        CodePlace at = thunks[middle].entry;
        if (at.segment == place.segment ? at.syllable <= place.syllable
                                        : at.segment < place.segment)
            low = middle + 1;
        else
            high = middle;
    }
    while (low-- > 0 && thunks[low].entry.segment == place.segment)
        if (place.syllable < thunks[low].end) {
            *entry = thunks[low].entry;
            return true;
        }
    return false;
}

CodePlace code_map_routine_at(const CodeMap *map, CodePlace place)
{
    CodePlace entry;
    const MapLine *line = code_map_line_at(map, place);
    if (code_map_thunk_at(map, place, &entry))
        return entry;
    return line ? code_map_procedure(map, line->procedure)->entry : place;
}

uint32_t code_map_line_with_code(const CodeMap *map, uint32_t file, uint32_t line)
{
    uint32_t best = 0;
    for (uint32_t segment = 0; code_map_segment(map, segment); segment++) {
        size_t count;
        const MapLine *lines = code_map_lines(map, segment, &count);
        for (size_t i = 0; i < count; i++)
            if (lines[i].file == file && lines[i].line >= line && (!best || lines[i].line < best))
                best = lines[i].line;
    }
    return best;
}

void code_map_describe(const CodeMap *map, CodePlace place, Buffer *text)
{
    const MapLine *line = code_map_line_at(map, place);
    if (!line) {
        buffer_printf(text, "segment %u", place.segment);
        return;
    }
    buffer_add_text(text, code_map_procedure(map, line->procedure)->name);
    if (line->file != MAP_NONE)
        buffer_printf(text, " at %s:%u", code_map_file_name(map, line->file), line->line);
}

bool code_map_in_scope(const CodeMap *map, const MapLine *from, const MapVariable *variable)
{
    const MapProcedure *procedure = code_map_procedure(map, from->procedure);
    if (variable->part != procedure->part)
        return false;
    if (variable->owner == MAP_NONE && variable->part != PART_PROGRAM)
        return true; /* all the files of system source make one block */
    if (variable->file != from->file || from->line < variable->first_line ||
        from->line > variable->last_line)
        return false;
    uint32_t reached = from->procedure;
    while (variable->owner != MAP_NONE && reached != variable->owner && reached != MAP_NONE)
        reached = code_map_procedure(map, reached)->parent;
    return reached != MAP_NONE;
}

/* Blocks nest, so of two variables in scope the inner is the one whose block is shorter. */
static bool hides(const MapVariable *inner, const MapVariable *outer)
{
    if ((inner->owner == MAP_NONE) != (outer->owner == MAP_NONE) && inner->part != PART_PROGRAM)
        return outer->owner == MAP_NONE;
    return inner->last_line - inner->first_line <= outer->last_line - outer->first_line;
}

const MapVariable *code_map_find_variable(const CodeMap *map, const MapLine *from, const char *name)
{
    const MapVariable *found = NULL, *variable;
    for (uint32_t i = 0; (variable = code_map_variable(map, i)); i++)
        if (!strcasecmp(variable->name, name) && code_map_in_scope(map, from, variable) &&
            (!found || hides(variable, found)))
            found = variable;
    return found;
}
