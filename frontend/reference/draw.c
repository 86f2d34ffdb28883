/* Draws a word's fields:
 *
 *     0   1   2         3-7   8-17
 *   +---+---+---------+-----+------+
 *   | 1 | 0 | present |     | size |
 *   +---+---+---------+-----+------+ */
#include "frontend/reference/entries.h"
#include "support/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* The lines of one row of boxes. */
typedef struct {
    Buffer numbers, rule, labels, values;
} Row;

static const char *bit_numbers(const Entry *entry, Part part, char text[NUMBER_SIZE])
{
    unsigned high = part.shift + part.width - 1, top = entry->bits - 1;
    unsigned first = entry->counts_from_left ? top - high : high;
    unsigned last = entry->counts_from_left ? top - part.shift : part.shift;
    snprintf(text, NUMBER_SIZE, first == last ? "%u" : "%u-%u", first, last);
    return text;
}

static uint64_t part_value(Part part, uint64_t word)
{
    return word >> part.shift & low_bits(part.width);
}

static void end_row(Row *row, bool has_values, Buffer *out)
{
    while (row->numbers.size && row->numbers.data[row->numbers.size - 1] == ' ')
        buffer_cut(&row->numbers, row->numbers.size - 1);
    buffer_printf(out, "  %s\n  %s+\n  %s|\n", buffer_text(&row->numbers), buffer_text(&row->rule),
                  buffer_text(&row->labels));
    if (has_values)
        buffer_printf(out, "  %s|\n", buffer_text(&row->values));
    buffer_printf(out, "  %s+\n", buffer_text(&row->rule));
    buffer_free(&row->numbers);
    buffer_free(&row->rule);
    buffer_free(&row->labels);
    buffer_free(&row->values);
    *row = (Row){0};
}

static size_t longer(size_t length, const char *text)
{
    return strlen(text) > length ? strlen(text) : length;
}

void draw_boxes(const Entry *entry, const uint64_t *word, unsigned radix, Buffer *out)
{
    const Part *next = BUFFER_ITEMS(const Part, entry->parts);
    const Part *end = next + BUFFER_COUNT(Part, entry->parts);
    Row row = {0};
    for (unsigned left = entry->bits; left;) {
        unsigned below_gap = next < end ? next->shift + next->width : 0;
        Part part = below_gap < left ? (Part){below_gap, left - below_gap, "", ""} : *next++;
        char numbers[NUMBER_SIZE], value[NUMBER_SIZE] = "";
        if (word)
            number_format(value, part_value(part, *word), radix, 1);
        size_t width = longer(longer(strlen(part.label), value), bit_numbers(entry, part, numbers));
        if (row.rule.size + width + 6 > TEXT_COLUMNS)
            end_row(&row, word != NULL, out);
        buffer_printf(&row.numbers, "  %-*s ", (int)width, numbers);
        buffer_printf(&row.labels, "| %-*s ", (int)width, part.label);
        buffer_printf(&row.values, "| %-*s ", (int)width, value);
        for (size_t i = 0; i < width + 3; i++)
            buffer_add_byte(&row.rule, i ? '-' : '+');
        left = part.shift;
    }
    end_row(&row, word != NULL, out);
}

void draw_legend(const Entry *entry, const uint64_t *word, unsigned radix, Buffer *out)
{
    const Part *parts = BUFFER_ITEMS(const Part, entry->parts);
    size_t count = BUFFER_COUNT(Part, entry->parts), width = 0;
    for (size_t i = 0; i < count; i++)
        width = *parts[i].meaning ? longer(width, parts[i].label) : width;
    for (size_t i = 0; i < count; i++) {
        if (!*parts[i].meaning)
            continue;
        Buffer meaning = {0};
        uint64_t value = word ? part_value(parts[i], *word) : 0;
        if (word && value >= (radix < 10 ? radix : 10))
            buffer_printf(&meaning, "(%" PRIu64 " in decimal) ", value);
        buffer_add_text(&meaning, parts[i].meaning);
        buffer_printf(out, "  %-*s  ", (int)width, parts[i].label);
        add_wrapped(out, buffer_text(&meaning), width + 4);
        buffer_free(&meaning);
    }
}
