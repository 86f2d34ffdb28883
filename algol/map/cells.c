/* Which variable or procedure an operation names. It is read from the disassembler's text: a
 * relative address on the B5500, and an address couple on the B7700. */
#include "algol/map/code.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The B7700's levels: see algol/b7700/layout.h. */
enum {
    CONTROL_LEVEL = 0,
    OUTER_LEVEL = 2,
    DEEPEST_LEVEL = 31
};

/* The B5500's relative addresses, by where each kind begins (B 5000 manual, section 5). */
enum {
    F_PLUS = 01000,
    C_PLUS = 01400,
    F_MINUS = 01600,
    SYLLABLE_TYPE_BITS = 2
};

/* The outer block is the first of the program's procedures. */
static bool is_outer_block(const CodeMap *map, uint32_t number)
{
    const MapProcedure *before = code_map_procedure(map, number - 1);
    return code_map_procedure(map, number)->part == PART_PROGRAM &&
           (!before || before->part == PART_CONTROL_PROGRAM);
}

static unsigned static_level(const MapProcedure *procedure)
{
    return procedure->part == PART_CONTROL_PROGRAM ? CONTROL_LEVEL : OUTER_LEVEL;
}

static unsigned level_of(const CodeMap *map, uint32_t number)
{
    unsigned level = static_level(code_map_procedure(map, number));
    for (; number != MAP_NONE && !is_outer_block(map, number); level++)
        number = code_map_procedure(map, number)->parent;
    return level;
}

unsigned code_level_at(const CodeMap *map, CodePlace place)
{
    const MapLine *line = code_map_line_at(map, place);
    unsigned level = line ? level_of(map, line->procedure) : OUTER_LEVEL;
    level += code_map_thunk_at(map, place, &(CodePlace){0});
    return level < DEEPEST_LEVEL ? level : DEEPEST_LEVEL;
}

/* A cell of the frame of `owner`; or with MAP_NONE, a static one of the module of `from`. */
static const char *name_of_cell(const CodeMap *map, const MapProcedure *from, uint32_t owner,
                                int64_t cell)
{
    const MapVariable *variable;
    const MapProcedure *procedure;
    if (owner == MAP_NONE && !from->statics)
        return NULL;
    for (uint32_t i = 0; (variable = code_map_variable(map, i)); i++)
        if (variable->owner == owner &&
            variable->cell == cell + (owner == MAP_NONE ? from->statics : 0))
            return variable->name;
    for (uint32_t i = 0; cell && (procedure = code_map_procedure(map, i)); i++)
        if (procedure->cell == cell && procedure->statics == from->statics &&
            procedure->parent == owner)
            return procedure->name;
    return NULL;
}

static bool is_one_of(const CodeOperation *operation, const char *mnemonics)
{
    size_t length = strcspn(operation->instruction.text, " ");
    for (const char *at = mnemonics; length && *at; at += strspn(at, " ")) {
        size_t size = strcspn(at, " ");
        if (size == length && !strncmp(at, operation->instruction.text, length))
            return true;
        at += size;
    }
    return false;
}

static const char *name_couple(const CodeMap *map, uint32_t number, const CodeOperation *operation)
{
    const MapProcedure *from = code_map_procedure(map, number);
    const char *couple = strchr(operation->instruction.text, '(');
    char *comma;
    if (!couple || !is_one_of(operation, "VALC NAMC"))
        return NULL;
    unsigned long level = strtoul(couple + 1, &comma, 10);
    long cell = strtol(comma + 1, NULL, 10);
    if (level == static_level(from))
        return name_of_cell(map, from, MAP_NONE, cell);
    while (number != MAP_NONE && level_of(map, number) != level)
        number = code_map_procedure(map, number)->parent;
    return number == MAP_NONE ? NULL : name_of_cell(map, from, number, cell);
}

static int64_t relative_address(const Instruction *instruction)
{
    return strtol(instruction->code, NULL, 8) >> SYLLABLE_TYPE_BITS;
}

uint32_t code_constant_called(const Instruction *instruction)
{
    return strstr(instruction->text, " C+") ? (uint32_t)(relative_address(instruction) - C_PLUS)
                                            : 0;
}

/* A store or a load takes its address from the literal before it. After XRT, all of an address
 * counts from R. `before` and `after` may be NULL. */
static const char *name_relative(const CodeMap *map, uint32_t number, CodeOperation *operation,
                                 const CodeOperation *before, const CodeOperation *after)
{
    const MapProcedure *from = code_map_procedure(map, number);
    bool is_call = is_one_of(operation, "OPDC DESC");
    bool is_literal = is_one_of(operation, "LITC") && after;
    bool extended =
        is_call ? before && is_one_of(before, "XRT") : is_literal && is_one_of(after, "XRT");
    if (!is_call && !(is_literal && is_one_of(after, "LOD STD SND ISD ISN XRT")))
        return NULL;
    int64_t address = relative_address(&operation->instruction);
    if (extended && is_call)
        snprintf(operation->instruction.text + strlen("OPDC"), NUMBER_SIZE, " R+%d", (int)address);
    if (extended || address < F_PLUS)
        return name_of_cell(map, from, MAP_NONE, address);
    if (address < C_PLUS)
        return name_of_cell(map, from, number, address - F_PLUS);
    return address < F_MINUS ? NULL : name_of_cell(map, from, number, F_MINUS - address);
}

void code_reader_name_cells(CodeReader *reader)
{
    CodeOperation *operations = BUFFER_ITEMS(CodeOperation, reader->operations);
    size_t count = BUFFER_COUNT(CodeOperation, reader->operations);
    for (size_t i = 0; i < count; i++) {
        CodeOperation *operation = &operations[i];
        uint32_t number = code_map_line_at(reader->map, operation->place)->procedure;
        operation->name =
            reader->target->traits.display
                ? name_couple(reader->map, number, operation)
                : name_relative(reader->map, number, operation, i ? operation - 1 : NULL,
                                i + 1 < count ? operation + 1 : NULL);
    }
}
