#include "profiles/document.h"

#include "algol/map/code.h"
#include "frontend/machines.h"
#include "profiles/source_names.h"
#include "runtime/counting/tally.h"
#include "support/number.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

size_t rows_in(const json_t *object, const char *key)
{
    return json_array_size(json_object_get(object, key));
}

json_t *row_at(const json_t *object, const char *key, size_t index)
{
    return json_array_get(json_object_get(object, key), index);
}

uint64_t count_in(const json_t *row, const char *key)
{
    json_int_t count = json_integer_value(json_object_get(row, key));
    return count < 0 ? 0 : (uint64_t)count;
}

double real_in(const json_t *row, const char *key)
{
    return json_number_value(json_object_get(row, key));
}

const char *text_in(const json_t *row, const char *key)
{
    const char *text = json_string_value(json_object_get(row, key));
    return text ? text : "";
}

size_t index_in(const json_t *row, const char *key)
{
    return json_is_integer(json_object_get(row, key)) ? count_in(row, key) : NO_ROW;
}

void put_count(json_t *row, const char *key, uint64_t count)
{
    json_object_set_new(row, key, json_integer(count > INT64_MAX ? INT64_MAX : (json_int_t)count));
}

void add_count(json_t *row, const char *key, uint64_t count)
{
    put_count(row, key, count_in(row, key) + count);
}

void put_index(json_t *row, const char *key, size_t index)
{
    json_object_set_new(row, key, index == NO_ROW ? json_null() : json_integer((json_int_t)index));
}

json_t *plain_string(const char *text)
{
    Buffer plain = {0};
    if (!text)
        return json_null();
    while (*text) {
        const char *start = text;
        uint32_t character = text_take_character(&text);
        json_t *valid = character < 0xA0 ? NULL : json_stringn(start, (size_t)(text - start));
        if (valid || (character >= ' ' && character < 0x7F))
            buffer_add(&plain, start, (size_t)(text - start));
        else if (character == '\t')
            buffer_printf(&plain, "%*s", (int)(8 - plain.size % 8), "");
        else
            buffer_add_byte(&plain, '?');
        json_decref(valid);
    }
    json_t *string = json_string(buffer_text(&plain));
    buffer_free(&plain);
    return string;
}

void put_text(json_t *row, const char *key, const char *text)
{
    json_object_set_new(row, key, plain_string(text));
}

json_t *put_table(json_t *object, const char *key)
{
    json_object_set_new(object, key, json_array());
    return json_object_get(object, key);
}

json_t *add_row(json_t *table)
{
    json_t *row = json_object();
    return json_array_append_new(table, row) == 0 ? row : NULL;
}

json_t *named_row(json_t *table, json_t *names, const char *name)
{
    json_t *row = json_object_get(names, name);
    if (!row) {
        put_text(row = add_row(table), "name", name);
        json_object_set(names, name, row);
    }
    return row;
}

typedef struct {
    json_t *row;
    uint64_t value;
    size_t index;
} Ranked;

static int greatest_first(const void *left, const void *right)
{
    const Ranked *a = left, *b = right;
    return 2 * order_of(b->value, a->value) + order_of(a->index, b->index);
}

void sort_rows(json_t *table, const char *key)
{
    size_t count = json_array_size(table);
    Ranked *ranks = calloc(count + 1, sizeof *ranks);
    if (!ranks)
        return;
    for (size_t i = 0; i < count; i++) {
        json_t *row = json_incref(json_array_get(table, i));
        ranks[i] = (Ranked){row, count_in(row, key), i};
    }
    qsort(ranks, count, sizeof *ranks, greatest_first);
    for (size_t i = 0; i < count; i++)
        json_array_set_new(table, i, ranks[i].row);
    free(ranks);
}

char *format_place(char text[PLACE_SIZE], const Names *names, const Instruction *instruction)
{
    if (instruction->segment_place)
        return code_place_format(text, names->target, code_place_of(names, instruction));
    const Space *space = &names->vm->machine->spaces[instruction->space];
    char address[NUMBER_SIZE];
    number_format(address, instruction->address, space->address_radix, space->address_digits);
    snprintf(text, PLACE_SIZE, "%s%s%s:%u", instruction->space ? space->name : "",
             instruction->space ? ":" : "", address, instruction->position);
    return text;
}

/* Where it starts in its word, in the assembler's units, which may be bits. */
static unsigned offset_of(const Names *names, const Instruction *instruction)
{
    return instruction->position * machine_position_units(names->vm);
}

const ProgramSymbol *symbol_near(const Names *names, const Instruction *instruction)
{
    if (instruction->segment_place)
        return NULL;
    const ProgramSymbol *last =
        program_symbol_near(names->program, instruction->space, instruction->address);
    const ProgramSymbol *symbols = BUFFER_ITEMS(ProgramSymbol, names->program->symbols),
                        *best = NULL;
    for (size_t i = last ? (size_t)(last - symbols) + 1 : 0; i-- > 0;) {
        const ProgramSymbol *symbol = &symbols[i];
        if (symbol->space != instruction->space || (best && symbol->address < best->address))
            break;
        if ((symbol->address < instruction->address ||
             symbol->position <= offset_of(names, instruction)) &&
            (!best || symbol->position > best->position))
            best = symbol;
    }
    return best;
}

void name_instruction(char *text, size_t size, const Names *names, const Instruction *instruction)
{
    const ProgramSymbol *symbol = symbol_near(names, instruction);
    char part[PLACE_SIZE];
    if (instruction->segment_place)
        name_routine(text, size, names, instruction);
    else if (!symbol)
        snprintf(text, size, "%s", format_place(part, names, instruction));
    else if (symbol->address == instruction->address)
        snprintf(text, size, "%s", symbol->name);
    else
        snprintf(text, size, "%s+%s", symbol->name,
                 number_format(part, instruction->address - symbol->address,
                               names->vm->machine->spaces[instruction->space].address_radix, 1));
}

void put_location(json_t *row, const Names *names, unsigned cpu, const Instruction *instruction)
{
    const Space *space = &names->vm->machine->spaces[instruction->space];
    const ProgramSymbol *symbol = symbol_near(names, instruction);
    char address[NUMBER_SIZE], place[PLACE_SIZE], name[NAME_SIZE];
    number_format(address, instruction->address, space->address_radix, space->address_digits);
    format_place(place, names, instruction);
    name_instruction(name, sizeof name, names, instruction);
    put_text(row, "name", name);
    put_text(row, "symbol", symbol ? symbol->name : NULL);
    put_text(row, "place", place);
    put_count(row, "processor", cpu);
    put_text(row, "space", space->name);
    put_text(row, "address", address);
    put_count(row, "position", instruction->position);
    if (names->map)
        put_text(row, "part", code_part_name(part_of(names, instruction)));
    if (instruction->segment_place) {
        name_procedure(name, sizeof name, names, instruction);
        put_text(row, "symbol", name);
        put_count(row, "segment", code_place_of(names, instruction).segment);
        put_count(row, "syllable", code_place_of(names, instruction).syllable);
    }
}

void put_line(json_t *row, const Names *names, const Instruction *instruction)
{
    if (names->map) {
        const MapLine *line =
            instruction->segment_place ? source_line_of(names, instruction) : NULL;
        if (line && line->file != MAP_NONE) {
            put_count(row, "file", line->file);
            put_count(row, "line", line->line);
        }
        return;
    }
    const ProgramLine *line = program_line_at(names->program, instruction->space,
                                              instruction->address, offset_of(names, instruction));
    if (line) {
        put_count(row, "file", line->file);
        put_count(row, "line", line->line);
    }
}

const char *label_of(const json_t *block)
{
    return text_in(block, *text_in(block, "symbol")  ? "symbol"
                          : *text_in(block, "place") ? "place"
                                                     : "address");
}

const char *file_of(const json_t *profile, const json_t *row)
{
    return text_in(row_at(profile, "sources", index_in(row, "file")), "name");
}

const char *short_file_of(const json_t *profile, const json_t *row)
{
    const char *file = file_of(profile, row), *slash = strrchr(file, '/');
    return slash ? slash + 1 : file;
}

const char *source_of(const json_t *profile, const json_t *row)
{
    char line[NUMBER_SIZE];
    return text_in(json_object_get(row_at(profile, "sources", index_in(row, "file")), "lines"),
                   number_format(line, count_in(row, "line"), 10, 1));
}
