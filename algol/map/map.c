/* Filling a CodeMap from what the compiler knows. */
#include "algol/map/tables.h"
#include "algol/system.h"

#include <stdlib.h>
#include <string.h>

CodeMap *code_map_create(void)
{
    return calloc(1, sizeof(CodeMap));
}

void code_map_free(CodeMap *map)
{
    if (!map)
        return;
    for (size_t i = 0; i < BUFFER_COUNT(void *, map->blocks); i++)
        free(BUFFER_ITEMS(void *, map->blocks)[i]);
    for (size_t i = 0; i < BUFFER_COUNT(MapFile, map->files); i++)
        buffer_free(&BUFFER_ITEMS(MapFile, map->files)[i].lines);
    for (size_t i = 0; i < BUFFER_COUNT(Buffer, map->lines); i++)
        buffer_free(&BUFFER_ITEMS(Buffer, map->lines)[i]);
    Buffer *tables[] = {&map->files,  &map->segments, &map->procedures, &map->variables,
                        &map->bounds, &map->texts,    &map->lines,      &map->blocks};
    for (size_t i = 0; i < sizeof tables / sizeof(Buffer *); i++)
        buffer_free(tables[i]);
    buffer_free(&map->thunks);
    map_clear(&map->procedure_numbers);
    free(map);
}

void *map_allocate(CodeMap *map, size_t size)
{
    void **block = buffer_extend(&map->blocks, sizeof *block);
    if (block && (*block = calloc(1, size ? size : 1)))
        return *block;
    map->failed = true;
    return NULL;
}

const char *map_copy_text(CodeMap *map, const char *text, size_t length)
{
    char *copy = map_allocate(map, length + 1);
    return copy ? memcpy(copy, text, length) : "";
}

void map_append(CodeMap *map, Buffer *table, const void *item, size_t size)
{
    buffer_add(table, item, size);
    map->failed |= table->failed;
}

static void append_text(CodeMap *map, Buffer *table, const char *text, size_t length)
{
    const char *copy = map_copy_text(map, text, length);
    map_append(map, table, &copy, sizeof copy);
}

void map_load_built_in(CodeMap *map, MapFile *file, const char *text)
{
    file->built_in = true;
    while (*text) {
        size_t length = strcspn(text, "\n");
        append_text(map, &file->lines, text, length);
        text += length + (text[length] == '\n');
    }
}

void map_insert_line(CodeMap *map, MapLine line)
{
    while (!map->failed && BUFFER_COUNT(Buffer, map->lines) <= line.place.segment)
        map_append(map, &map->lines, &(Buffer){0}, sizeof(Buffer));
    if (map->failed)
        return;
    Buffer *table = &BUFFER_ITEMS(Buffer, map->lines)[line.place.segment];
    size_t count = BUFFER_COUNT(MapLine, *table), at = count;
    while (at && BUFFER_ITEMS(MapLine, *table)[at - 1].place.syllable > line.place.syllable)
        at--;
    if (at && BUFFER_ITEMS(MapLine, *table)[at - 1].place.syllable == line.place.syllable) {
        BUFFER_ITEMS(MapLine, *table)[at - 1] = line; /* the earlier one had no code */
        return;
    }
    map_append(map, table, &line, sizeof line);
    if (map->failed)
        return;
    MapLine *lines = BUFFER_ITEMS(MapLine, *table);
    memmove(&lines[at + 1], &lines[at], (count - at) * sizeof line);
    lines[at] = line;
}

/* Files keep the numbers that the compilation gave them. It may have gained some since last time.
 */
static void add_new_files(CodeMap *map)
{
    const List *files = &map->compilation->files;
    for (size_t i = BUFFER_COUNT(MapFile, map->files); i < files->count && !map->failed; i++) {
        const SourceFile *source = files->items[i];
        MapFile file = {.name = map_copy_text(map, source->name, strlen(source->name)),
                        .system = source->system};
        const char *built_in = source->system ? system_text(source->name) : NULL;
        if (built_in)
            map_load_built_in(map, &file, built_in);
        else
            LIST_FOR_EACH (const char, line, source->lines)
                append_text(map, &file.lines, line, strlen(line));
        map_append(map, &map->files, &file, sizeof file);
        if (map->files.failed)
            buffer_free(&file.lines);
    }
}

static uint32_t file_of(CodeMap *map, Location at)
{
    if (map->compilation && at.file >= BUFFER_COUNT(MapFile, map->files))
        add_new_files(map);
    return at.line && at.file < BUFFER_COUNT(MapFile, map->files) ? at.file : MAP_NONE;
}

static uint32_t number_of(const CodeMap *map, const Procedure *procedure)
{
    const uint32_t *number = map_get(&map->procedure_numbers, (uintptr_t)procedure);
    return number ? *number : MAP_NONE;
}

static uint32_t add_procedure(CodeMap *map, const Procedure *procedure, CodePart part)
{
    const char *name = procedure->name ? procedure->name : "(unnamed)";
    uint32_t *number = map_obtain(&map->procedure_numbers, (uintptr_t)procedure, sizeof *number);
    if (!number) {
        map->failed = true;
        return MAP_NONE;
    }
    *number = (uint32_t)BUFFER_COUNT(MapProcedure, map->procedures);
    MapProcedure item = {.name = map_copy_text(map, name, strlen(name)),
                         .file = file_of(map, procedure->at),
                         .first_line = procedure->at.line,
                         .last_line = procedure->last_line,
                         .parent = MAP_NONE,
                         .part = part,
                         .stream = procedure->stream != NULL,
                         .entry = {procedure->segment, procedure->entry}};
    map_append(map, &map->procedures, &item, sizeof item);
    return *number;
}

static MapBound bound_of(const Variable *array, const Expression *bound)
{
    int64_t value;
    if (core_is_integer(bound, &value))
        return (MapBound){BOUND_CONSTANT, value};
    if (bound->kind == CORE_VARIABLE && !bound->variable->owner)
        return (MapBound){BOUND_STATIC, bound->variable->cell};
    if (bound->kind == CORE_VARIABLE && bound->variable->owner == array->owner)
        return (MapBound){BOUND_IN_FRAME, bound->variable->cell};
    return (MapBound){BOUND_UNKNOWN, 0};
}

static void add_variables(CodeMap *map, List variables, bool parameters, CodePart system_part)
{
    LIST_FOR_EACH (const Variable, variable, variables) {
        if (!variable->name)
            continue;
        bool system = variable->system || (variable->owner && variable->owner->system);
        MapVariable item = {.name = map_copy_text(map, variable->name, strlen(variable->name)),
                            .file = file_of(map, variable->at),
                            .first_line = variable->first_line,
                            .last_line = variable->last_line,
                            .owner = number_of(map, variable->owner),
                            .part = system ? system_part : PART_PROGRAM,
                            .kind = variable->kind,
                            .type = variable->type,
                            .parameter = parameters,
                            .cell = variable->cell,
                            .first_bound = (uint32_t)BUFFER_COUNT(MapBound, map->bounds),
                            .dimensions = variable->lower_bounds.count};
        LIST_FOR_EACH (const Expression, expression, variable->lower_bounds) {
            MapBound bound = bound_of(variable, expression);
            map_append(map, &map->bounds, &bound, sizeof bound);
        }
        map_append(map, &map->variables, &item, sizeof item);
    }
}

static bool is_control_program(const Module *module)
{
    LIST_FOR_EACH (const Procedure, procedure, module->procedures)
        if (!procedure->system && procedure->at.line)
            return false;
    return true;
}

void code_map_add_module(CodeMap *map, const Compilation *compilation, const Module *module)
{
    CodePart system_part = is_control_program(module) ? PART_CONTROL_PROGRAM : PART_RUN_TIME;
    map->compilation = compilation;
    add_new_files(map);
    LIST_FOR_EACH (const Procedure, procedure, module->procedures)
        add_procedure(map, procedure,
                      procedure->system || system_part == PART_CONTROL_PROGRAM ? system_part
                                                                               : PART_PROGRAM);
    if (map->failed)
        return;
    add_variables(map, module->statics, false, system_part);
    LIST_FOR_EACH (const Procedure, procedure, module->procedures) {
        BUFFER_ITEMS(MapProcedure, map->procedures)
        [number_of(map, procedure)].parent = number_of(map, procedure->parent);
        add_variables(map, procedure->parameters, true, system_part);
        add_variables(map, procedure->locals, false, system_part);
    }
    if (system_part == PART_RUN_TIME)
        LIST_FOR_EACH (const char, text, module->texts)
            append_text(map, &map->texts, text, strlen(text));
}

void code_map_add_cells(CodeMap *map, const Procedure *procedure, uint32_t statics, uint32_t cell)
{
    uint32_t number = number_of(map, procedure);
    if (number < BUFFER_COUNT(MapProcedure, map->procedures)) {
        BUFFER_ITEMS(MapProcedure, map->procedures)[number].statics = statics;
        BUFFER_ITEMS(MapProcedure, map->procedures)[number].cell = cell;
    }
}

uint32_t code_map_add_segment(CodeMap *map, const uint64_t *words, uint32_t count,
                              uint32_t code_words)
{
    uint32_t number = (uint32_t)BUFFER_COUNT(MapSegment, map->segments);
    uint64_t *copy = map_allocate(map, count * sizeof *copy);
    if (copy && count)
        memcpy(copy, words, count * sizeof *copy);
    map->words_read = count;
    map_append(map, &map->segments, &(MapSegment){copy, count, code_words}, sizeof(MapSegment));
    return number;
}

void code_map_add_line(CodeMap *map, CodePlace place, Location at, const Procedure *procedure)
{
    uint32_t number = number_of(map, procedure), file = file_of(map, at);
    if (number == MAP_NONE) /* it is in no module, so it was written in assembler */
        number = add_procedure(map, procedure, PART_CONTROL_PROGRAM);
    map_insert_line(map, (MapLine){place, number, file, file == MAP_NONE ? 0 : at.line});
}

void code_map_add_thunk(CodeMap *map, CodePlace entry, uint32_t end)
{
    map_append(map, &map->thunks, &(MapThunk){entry, end}, sizeof(MapThunk));
}

static int by_entry(const void *left, const void *right)
{
    CodePlace a = ((const MapThunk *)left)->entry, b = ((const MapThunk *)right)->entry;
    if (a.segment != b.segment)
        return a.segment < b.segment ? -1 : 1;
    return (a.syllable > b.syllable) - (a.syllable < b.syllable);
}

/* Whether following parents from a procedure comes to an end, within any depth that can compile. */
static bool has_outermost(const CodeMap *map, const MapProcedure *procedure)
{
    enum {
        DEEPEST = 4096
    };
    for (unsigned depth = 0; procedure && depth < DEEPEST; depth++) {
        if (procedure->parent == MAP_NONE)
            return true;
        procedure = code_map_procedure(map, procedure->parent);
    }
    return false;
}

bool code_map_finish(CodeMap *map, Error *error)
{
    map->compilation = NULL;
    map_clear(&map->procedure_numbers);
    if (map->failed)
        return error_set(error, "out of memory");
    if (map->thunks.size)
        qsort(map->thunks.data, BUFFER_COUNT(MapThunk, map->thunks), sizeof(MapThunk), by_entry);
    size_t segments = BUFFER_COUNT(MapSegment, map->segments);
    if (segments && map->words_read != code_map_segment(map, (uint32_t)segments - 1)->count)
        return error_set(error, "the code map's last segment lacks some of its words");
    if (BUFFER_COUNT(Buffer, map->lines) > segments)
        return error_set(error, "the code map has a line in a segment that it lacks");
    const MapProcedure *procedure;
    for (uint32_t i = 0; (procedure = code_map_procedure(map, i)); i++)
        if (!has_outermost(map, procedure))
            return error_set(error, "the code map's procedure %s has no outermost parent",
                             procedure->name);
    return true;
}
