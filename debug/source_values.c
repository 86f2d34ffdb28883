#include "debug/source_values.h"

#include "devices/charset.h"
#include "support/number.h"

#include <inttypes.h>
#include <strings.h>

enum {
    CHARACTER_BITS = 6,
    CHARACTERS_IN_WORD = 8
};

static const MapVariable *find_variable(const Debugger *debugger, const char *name)
{
    const MapLine *from = frame_line(debugger, debugger->frame);
    const MapVariable *found = from ? code_map_find_variable(debugger->map, from, name) : NULL;
    if (found || part_of_line(debugger, from) == PART_PROGRAM)
        return found;
    /* Before the program begins and after it ends, its outermost variables can still be named. */
    return code_map_find_outermost(debugger->map, name);
}

bool is_variable(const Debugger *debugger, const char *name)
{
    return find_variable(debugger, name) != NULL;
}

/* An outer procedure's variable is that of its latest activation, from the given frame back. */
static Instance instance_of(const Debugger *debugger, const MapVariable *variable, size_t frame)
{
    if (variable->owner == MAP_NONE)
        return (Instance){variable, 0, (uint64_t)variable->cell, true};
    for (; frame < activation_count(debugger); frame++) {
        const Activation *activation = activation_at(debugger, frame);
        const MapLine *line = frame_line(debugger, frame);
        if (!line || line->procedure != variable->owner)
            continue;
        CodePlace entry = code_map_procedure(debugger->map, variable->owner)->entry;
        return (Instance){variable, activation->frame,
                          activation->frame + (uint64_t)(int64_t)variable->cell,
                          variable->parameter || !is_same_place(activation->place, entry)};
    }
    return (Instance){.variable = variable};
}

bool find_instance(const Debugger *debugger, const char *name, Instance *instance, Error *error)
{
    const MapVariable *variable = find_variable(debugger, name);
    if (variable)
        *instance = instance_of(debugger, variable, debugger->frame);
    else
        error_set(error, "there is no variable '%.60s' here", name);
    return variable != NULL;
}

bool read_variable_address(const Debugger *debugger, const char *name, uint64_t *address,
                           Error *error)
{
    Instance instance;
    if (!find_instance(debugger, name, &instance, error))
        return false;
    *address = instance.cell;
    return instance.exists || error_set(error, "%.60s has no cell yet; `step` first", name);
}

static void write_characters(uint64_t word, Buffer *text)
{
    unsigned count = 1;
    while (count < CHARACTERS_IN_WORD && word >> count * CHARACTER_BITS)
        count++;
    buffer_add_byte(text, '"');
    while (count--)
        buffer_printf(
            text, "%c",
            charset_glyph(&charset_bcl_internal,
                          (unsigned)(word >> count * CHARACTER_BITS & low_bits(CHARACTER_BITS))));
    buffer_add_byte(text, '"');
}

/* Twelve digits show any integer, and all that 39 bits of a real can tell. */
void write_typed_value(const Debugger *debugger, Type type, uint64_t word, Buffer *text)
{
    const Space *space = debugger->machine->spaces;
    char digits[NUMBER_SIZE];
    if (type == TYPE_BOOLEAN)
        buffer_add_text(text, word & 1 ? "true" : "false");
    else if (type == TYPE_ALPHA)
        write_characters(word, text);
    else if (type == TYPE_INTEGER || type == TYPE_REAL || type == TYPE_ANY)
        buffer_printf(text, "%.12g", real_of_word(word));
    else
        buffer_printf(text, "the word %s",
                      number_format(digits, word, space->radix, space->digits));
}

bool read_scalar(const Debugger *debugger, const Instance *instance, uint64_t *word)
{
    CellKind kind = instance->variable->kind;
    return instance->exists && (kind == CELL_VALUE || kind == CELL_NAME) &&
           debugger->target->cell_value(shown_vm(debugger), instance->cell, word);
}

/* An array parameter whose bounds are left open counts from 0. */
static int64_t lower_bound(const Debugger *debugger, const Instance *array, uint32_t dimension)
{
    MapBound bound = code_map_bound(debugger->map, array->variable, dimension);
    uint64_t cell = (uint64_t)bound.value + (bound.kind == BOUND_IN_FRAME ? array->frame : 0), word;
    int64_t value;
    if (bound.kind == BOUND_CONSTANT)
        return bound.value;
    return bound.kind != BOUND_UNKNOWN &&
                   debugger->target->cell_value(shown_vm(debugger), cell, &word) &&
                   integer_of_word(word, &value)
               ? value
               : 0;
}

bool read_shape(const Debugger *debugger, const Instance *array, Shape *shape)
{
    *shape = (Shape){.type = array->variable->type, .dimensions = array->variable->dimensions};
    shape->dimensions += !shape->dimensions;
    if (!array->exists || shape->dimensions > MOST_DIMENSIONS)
        return false;
    for (uint32_t i = 0; i < shape->dimensions; i++) {
        if (!debugger->target->array_size(shown_vm(debugger), array->cell, shape->first, i,
                                          &shape->size[i]) ||
            !shape->size[i])
            return false;
        shape->lower[i] = lower_bound(debugger, array, i);
        shape->last[i] = shape->size[i] - 1;
    }
    return true;
}

/* A value, or what else the variable is. */
static void write_summary(const Debugger *debugger, const Instance *instance, Buffer *text)
{
    CellKind kind = instance->variable->kind;
    uint64_t word;
    Shape shape;
    if (read_scalar(debugger, instance, &word)) {
        write_typed_value(debugger, instance->variable->type, word, text);
    } else if (kind == CELL_ARRAY && read_shape(debugger, instance, &shape)) {
        for (uint32_t i = 0; i < shape.dimensions; i++)
            buffer_printf(text, "%s%" PRId64 ":%" PRId64, i ? ", " : "array [", shape.lower[i],
                          shape.lower[i] + (int64_t)shape.last[i]);
        buffer_add_byte(text, ']');
    } else {
        buffer_add_text(text, !instance->exists        ? "<not yet made>"
                              : kind == CELL_NAME      ? "<an expression>"
                              : kind == CELL_PROCEDURE ? "<a procedure>"
                              : kind == CELL_ARRAY     ? "<not yet made>"
                                                       : "<no operand>");
    }
}

void write_parameters(const Debugger *debugger, size_t frame, Buffer *text)
{
    uint32_t procedure = frame_line(debugger, frame)->procedure;
    size_t start = text->size;
    const MapVariable *variable;
    for (uint32_t i = 0; (variable = code_map_variable(debugger->map, i)); i++) {
        if (!variable->parameter || variable->owner != procedure)
            continue;
        Instance instance = instance_of(debugger, variable, frame);
        buffer_printf(text, "%s%s = ", text->size == start ? "(" : ", ", variable->name);
        write_summary(debugger, &instance, text);
    }
    if (text->size > start)
        buffer_add_byte(text, ')');
}

void show_summary(Debugger *debugger, const Instance *instance)
{
    Buffer text = {0};
    write_summary(debugger, instance, &text);
    fprintf(answer(debugger), "%s = %s\n", instance->variable->name, buffer_text(&text));
    buffer_free(&text);
}

bool do_locals(Debugger *debugger, Words words, Error *error)
{
    const MapLine *from = frame_line(debugger, debugger->frame);
    const MapVariable *variable;
    bool any = false;
    (void)words;
    if (!from)
        return error_set(error, "the job has not begun");
    const MapProcedure *procedure = code_map_procedure(debugger->map, from->procedure);
    for (uint32_t i = 0; (variable = code_map_variable(debugger->map, i)); i++) {
        /* A static variable is a procedure's own if its block lies within that one. */
        bool is_own =
            variable->owner == MAP_NONE
                ? variable->file == procedure->file && variable->first_line >= procedure->first_line
                : variable->owner == from->procedure;
        if (!is_own || !code_map_in_scope(debugger->map, from, variable) ||
            code_map_find_variable(debugger->map, from, variable->name) != variable)
            continue;
        Instance instance = instance_of(debugger, variable, debugger->frame);
        show_summary(debugger, &instance);
        any = true;
    }
    if (!any)
        fprintf(answer(debugger), "%s has no variables here\n", procedure->name);
    return true;
}
