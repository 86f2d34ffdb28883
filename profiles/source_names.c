#include "profiles/source_names.h"

#include "runtime/counting/tally.h"

#include <string.h>

CodePlace code_place_of(const Names *names, const Instruction *instruction)
{
    return segments_split(names->segments, instruction->segment_place);
}

const MapLine *source_line_of(const Names *names, const Instruction *instruction)
{
    return code_map_line_at(names->map, code_place_of(names, instruction));
}

static bool has_namesake(const CodeMap *map, const MapProcedure *procedure)
{
    const MapProcedure *other;
    for (uint32_t i = 0; (other = code_map_procedure(map, i)); i++)
        if (other != procedure && other->part == procedure->part &&
            !strcmp(other->name, procedure->name))
            return true;
    return false;
}

void name_procedure(char *text, size_t size, const Names *names, const Instruction *instruction)
{
    static const char *const prefixes[PART_COUNT] = {"", "run-time/", "control/"};
    const MapLine *line = source_line_of(names, instruction);
    const MapProcedure *procedure = line ? code_map_procedure(names->map, line->procedure) : NULL;
    if (!procedure)
        snprintf(text, size, "%ssegment-%u", prefixes[PART_CONTROL_PROGRAM],
                 code_place_of(names, instruction).segment);
    else if (procedure->part == PART_PROGRAM && has_namesake(names->map, procedure))
        snprintf(text, size, "%s@%u", procedure->name, procedure->first_line);
    else
        snprintf(text, size, "%s%s", prefixes[procedure->part], procedure->name);
}

void name_routine(char *text, size_t size, const Names *names, const Instruction *instruction)
{
    CodePlace entry;
    name_procedure(text, size, names, instruction);
    if (!code_map_thunk_at(names->map, code_place_of(names, instruction), &entry))
        return;
    const MapLine *line = code_map_line_at(names->map, entry);
    size_t length = strlen(text);
    snprintf(text + length, size - length, "/thunk@%u", line ? line->line : 0);
}

CodePart part_of(const Names *names, const Instruction *instruction)
{
    const MapLine *line = instruction->segment_place ? source_line_of(names, instruction) : NULL;
    return line ? code_map_procedure(names->map, line->procedure)->part : PART_CONTROL_PROGRAM;
}
