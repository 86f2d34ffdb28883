#include "algol/map/lookup.h"

#include "algol/language/number.h"
#include "frontend/field.h"

#include <math.h>
#include <strings.h>

uint32_t code_map_find_procedure(const CodeMap *map, const char *name)
{
    uint32_t found = MAP_NONE;
    const MapProcedure *procedure;
    for (uint32_t i = 0; (procedure = code_map_procedure(map, i)); i++)
        if (!strcasecmp(procedure->name, name) &&
            (found == MAP_NONE || procedure->part < code_map_procedure(map, found)->part))
            found = i;
    return found;
}

const MapVariable *code_map_find_outermost(const CodeMap *map, const char *name)
{
    const MapVariable *found;
    for (uint32_t i = 0; (found = code_map_variable(map, i)); i++)
        if (found->part == PART_PROGRAM && found->owner == MAP_NONE &&
            !strcasecmp(found->name, name))
            return found;
    return NULL;
}

/* A line may have several stretches, such as the start and the step of a FOR. The point is at the
 * first in each procedure. A thunk's counts only if the line has no other. */
static void find_line_places(const CodeMap *map, uint32_t file, uint32_t number, Buffer *places)
{
    for (unsigned thunks = 0; thunks < 2 && !places->size; thunks++) {
        for (uint32_t segment = 0; code_map_segment(map, segment); segment++) {
            size_t count;
            const MapLine *lines = code_map_lines(map, segment, &count);
            for (const MapLine *line = lines; count--; line++) {
                bool wanted = line->file == file && line->line == number &&
                              code_map_thunk_at(map, line->place, &(CodePlace){0}) == thunks;
                for (size_t i = 0; wanted && i < BUFFER_COUNT(CodePlace, *places); i++)
                    wanted =
                        code_map_line_at(map, BUFFER_ITEMS(CodePlace, *places)[i])->procedure !=
                        line->procedure;
                if (wanted)
                    buffer_add(places, &line->place, sizeof line->place);
            }
        }
    }
}

/* A point on a procedure holds for all of its part that have the name. */
void code_map_find_places(const CodeMap *map, uint32_t procedure, uint32_t file, uint32_t line,
                          Buffer *places)
{
    const MapProcedure *named = code_map_procedure(map, procedure), *other;
    if (!named)
        find_line_places(map, file, line, places);
    for (uint32_t i = 0; named && (other = code_map_procedure(map, i)); i++)
        if (other->part == named->part && !strcasecmp(other->name, named->name))
            buffer_add(places, &other->entry, sizeof other->entry);
}

/* The layout is drawn in algol/language/number.h. */
double real_of_word(uint64_t word)
{
    static const Field exponent = {39, 6}, exponent_sign = {45, 1};
    int octades = (int)get(word, exponent) * (get(word, exponent_sign) ? -1 : 1);
    double size = ldexp((double)(word & NUMBER_LARGEST_INTEGER), 3 * octades);
    return word & NUMBER_SIGN && size > 0 ? -size : size;
}
