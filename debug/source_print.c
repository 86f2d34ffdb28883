/* print: a variable, or any part of an array. */
#include "debug/source_values.h"
#include "support/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_ROWS = 20, /* that one command shows */
    MOST_ELEMENTS = 100,
    LONGEST_NAME = 256
};

static void take_name(const char **text, char name[LONGEST_NAME])
{
    size_t length = 0;
    while (isalnum((unsigned char)(*text)[length]) || (*text)[length] == '_')
        length++;
    snprintf(name, LONGEST_NAME, "%.*s", (int)length, *text);
    *text += length;
}

/* A sum of integers and variables. */
static bool read_subscript(const Debugger *debugger, const char **text, int64_t *sum, Error *error)
{
    *sum = 0;
    do {
        char name[LONGEST_NAME];
        int64_t sign = **text == '-' ? -1 : 1, value;
        uint64_t word;
        Instance instance;
        *text += **text == '-' || **text == '+';
        take_name(text, name);
        if (!*name || isdigit((unsigned char)*name)) {
            if (!number_parse(name, 10, NUMBER_LARGEST_INTEGER, "subscript", &word, error))
                return false;
            value = (int64_t)word;
        } else if (!find_instance(debugger, name, &instance, error)) {
            return false;
        } else if (read_scalar(debugger, &instance, &word) &&
                   fabs(real_of_word(word)) <= (double)NUMBER_LARGEST_INTEGER) {
            value = (int64_t)floor(real_of_word(word) + 0.5);
        } else {
            return error_set(error, "%.60s has no value that can be a subscript", name);
        }
        *sum += sign * value;
    } while ((**text == '-' || **text == '+') && llabs(*sum) <= (int64_t)NUMBER_LARGEST_INTEGER);
    return true;
}

/* Each subscript is one, FIRST:LAST or `*`. Those that are left out are `*`. */
static bool read_subscripts(const Debugger *debugger, const char *text, Shape *shape, Error *error)
{
    for (uint32_t i = 0; *text == (i ? ',' : '['); i++) {
        int64_t first, last;
        if (i == shape->dimensions)
            return error_set(error, "the array has %u dimension%s", i, i == 1 ? "" : "s");
        if (*++text == '*') {
            text++;
        } else {
            if (!read_subscript(debugger, &text, &first, error))
                return false;
            last = first;
            if (*text == ':' && (text++, !read_subscript(debugger, &text, &last, error)))
                return false;
            int64_t lower = shape->lower[i], upper = lower + (int64_t)shape->size[i] - 1;
            if (first < lower || last > upper || first > last)
                return error_set(error, "subscript %u is outside its bounds, %" PRId64 ":%" PRId64,
                                 i + 1, lower, upper);
            shape->first[i] = (uint64_t)(first - lower);
            shape->last[i] = (uint64_t)(last - lower);
        }
        if (!strcmp(text, "]"))
            return true;
    }
    return error_set(error, "expected NAME or NAME[SUBSCRIPT, ...]");
}

static void show_row(Debugger *debugger, const Instance *array, const Shape *shape,
                     uint64_t *indexes)
{
    uint32_t along = shape->dimensions - 1;
    uint64_t first = shape->first[along], last = shape->last[along], word;
    Buffer text = {0};
    indexes[along] = first;
    for (uint32_t i = 0; i < shape->dimensions; i++)
        buffer_printf(&text, "%s%" PRId64, i ? ", " : "[", shape->lower[i] + (int64_t)indexes[i]);
    if (last > first)
        buffer_printf(&text, ":%" PRId64, shape->lower[along] + (int64_t)last);
    for (; indexes[along] <= last && indexes[along] - first < MOST_ELEMENTS; indexes[along]++) {
        buffer_add_text(&text, indexes[along] == first ? "] = " : ", ");
        if (debugger->target->array_word(shown_vm(debugger), array->cell, indexes, along + 1,
                                         &word))
            write_typed_value(debugger, shape->type, word, &text);
        else
            buffer_add_text(&text, "<no operand>");
    }
    if (indexes[along] <= last)
        buffer_printf(&text, ", and %" PRIu64 " more", last + 1 - indexes[along]);
    fprintf(answer(debugger), "%s%s\n", array->variable->name, buffer_text(&text));
    buffer_free(&text);
}

/* Goes on to the next row that is wanted. False after the last. */
static bool advance(const Shape *shape, uint64_t *indexes)
{
    for (uint32_t i = shape->dimensions - 1; i-- > 0; indexes[i] = shape->first[i])
        if (indexes[i]++ < shape->last[i])
            return true;
    return false;
}

static void show_rows(Debugger *debugger, const Instance *array, const Shape *shape)
{
    uint64_t indexes[MOST_DIMENSIONS];
    bool more = true;
    memcpy(indexes, shape->first, sizeof indexes);
    for (unsigned shown = 0; more && shown < MOST_ROWS; shown++) {
        show_row(debugger, array, shape, indexes);
        more = advance(shape, indexes);
    }
    if (more)
        fputs("and more rows\n", debugger->out);
}

static bool print(Debugger *debugger, const char *text, Error *error)
{
    char name[LONGEST_NAME];
    Instance instance;
    Shape shape;
    take_name(&text, name);
    if (!find_instance(debugger, name, &instance, error))
        return false;
    bool is_array = instance.variable->kind == CELL_ARRAY;
    if (*text && !is_array)
        return error_set(error, "%.60s is not an array, and only variables can be printed", name);
    if (!is_array || !read_shape(debugger, &instance, &shape))
        show_summary(debugger, &instance);
    else if (!*text || read_subscripts(debugger, text, &shape, error))
        show_rows(debugger, &instance, &shape);
    else
        return false;
    return true;
}

bool do_print(Debugger *debugger, Words words, Error *error)
{
    Buffer text = {0};
    if (!isalpha((unsigned char)*words[0]) || read_register(debugger, words[0]) >= 0)
        return do_examine(debugger, words, error);
    for (; *words; words++)
        buffer_add_text(&text, *words);
    bool printed = print(debugger, buffer_text(&text), error);
    buffer_free(&text);
    return printed;
}
