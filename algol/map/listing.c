#include "algol/map/listing.h"

#include "algol/map/code.h"

#include <stdlib.h>
#include <string.h>

enum {
    CODE_WIDTH = 14,
    NAME_COLUMN = 52
};

static void write_source_line(const CodeMap *map, uint32_t file, uint32_t line, Buffer *text)
{
    const char *source = code_map_source_line(map, file, line);
    size_t length = source ? strlen(source) : 0;
    while (length && source[length - 1] == ' ')
        length--;
    buffer_printf(text, "%6u%s%.*s\n", line, length ? "  " : "", (int)length, source ? source : "");
}

static void write_stretch(CodeReader *reader, const MapLine *stretch, Buffer *text)
{
    size_t count;
    for (const CodeOperation *at = code_reader_read(reader, stretch, &count); count--; at++) {
        const Instruction *instruction = &at->instruction;
        size_t start = text->size;
        char place[CODE_PLACE_SIZE];
        buffer_printf(text, "          %-12s %-*s%s%s",
                      code_place_format(place, reader->target, at->place),
                      *instruction->text ? CODE_WIDTH : 0, instruction->code,
                      *instruction->text ? " " : "", instruction->text);
        int room = NAME_COLUMN - (int)(text->size - start);
        if (at->name)
            buffer_printf(text, "%*s %s", room > 0 ? room : 0, "", at->name);
        buffer_add_byte(text, '\n');
    }
    text->failed |= reader->operations.failed;
}

static int by_source_line(const void *first, const void *second)
{
    const MapLine *a = *(const MapLine *const *)first, *b = *(const MapLine *const *)second;
    if (a->line != b->line)
        return a->line < b->line ? -1 : 1;
    if (a->place.segment != b->place.segment)
        return a->place.segment < b->place.segment ? -1 : 1;
    return (a->place.syllable > b->place.syllable) - (a->place.syllable < b->place.syllable);
}

static void write_file(CodeReader *reader, uint32_t file, Buffer *text)
{
    const CodeMap *map = reader->map;
    Buffer found = {0}; /* of const MapLine * */
    for (uint32_t segment = 0; code_map_segment(map, segment); segment++) {
        size_t count;
        const MapLine *lines = code_map_lines(map, segment, &count);
        for (size_t i = 0; i < count; i++)
            if (lines[i].file == file)
                buffer_add(&found, &(const MapLine *){&lines[i]}, sizeof(MapLine *));
    }
    const MapLine **stretches = BUFFER_ITEMS(const MapLine *, found);
    size_t count = BUFFER_COUNT(MapLine *, found), next = 0;
    if (count) {
        qsort(stretches, count, sizeof(MapLine *), by_source_line);
        buffer_printf(text, "%s, compiled for the %s\n\n", code_map_file_name(map, file),
                      reader->target->traits.name);
    }
    for (uint32_t line = 1; count && code_map_source_line(map, file, line); line++) {
        write_source_line(map, file, line, text);
        for (; next < count && stretches[next]->line <= line; next++)
            write_stretch(reader, stretches[next], text);
    }
    text->failed |= found.failed;
    buffer_free(&found);
}

/* A segment belongs to the part of its first code. One with none counts as the control program's.
 */
static CodePart part_of_segment(const CodeMap *map, uint32_t segment)
{
    size_t count;
    const MapLine *lines = code_map_lines(map, segment, &count);
    return count ? code_map_procedure(map, lines->procedure)->part : PART_CONTROL_PROGRAM;
}

static void write_sizes(const CodeMap *map, Buffer *text)
{
    buffer_printf(text, "\n%-16s %8s %8s\n", "", "segments", "words");
    for (CodePart part = 0; part < PART_COUNT; part++) {
        size_t segments = 0, words = 0;
        for (uint32_t i = 0; code_map_segment(map, i); i++)
            if (part_of_segment(map, i) == part) {
                segments++;
                words += code_map_segment(map, i)->count;
            }
        buffer_printf(text, "%-16s %8zu %8zu\n", code_part_name(part), segments, words);
    }
}

bool listing_write(const CodeMap *map, const Target *target, Buffer *text, Error *error)
{
    CodeReader reader;
    if (!code_reader_open(&reader, map, target, error))
        return false;
    for (uint32_t file = 0; code_map_file_name(map, file); file++)
        if (!code_map_file_is_system(map, file))
            write_file(&reader, file, text);
    write_sizes(map, text);
    code_reader_close(&reader);
    return !text->failed || error_set(error, "out of memory");
}

static void write_segment(CodeReader *reader, uint32_t number, Buffer *text)
{
    const CodeMap *map = reader->map;
    const MapSegment *segment = code_map_segment(map, number);
    const Space *space = reader->vm->machine->spaces;
    size_t count;
    const MapLine *lines = code_map_lines(map, number, &count);
    buffer_printf(text, "segment %u: %s, %u words\n", number,
                  code_part_name(part_of_segment(map, number)), segment->count);
    for (size_t i = 0; i < count; i++) {
        const MapLine *line = &lines[i];
        bool continues = i && line[-1].procedure == line->procedure && line[-1].file == line->file;
        if (!continues)
            buffer_printf(text, "%s:%s%s\n", code_map_procedure(map, line->procedure)->name,
                          line->line ? " " : "",
                          line->line ? code_map_file_name(map, line->file) : "");
        if (line->line && !(continues && line[-1].line == line->line))
            write_source_line(map, line->file, line->line, text);
        write_stretch(reader, line, text);
    }
    for (uint32_t i = segment->code_words; i < segment->count; i++) {
        char place[CODE_PLACE_SIZE], word[NUMBER_SIZE];
        CodePlace at = {number, i * reader->target->syllables_per_word};
        buffer_printf(text, "          %-12s %s\n", code_place_format(place, reader->target, at),
                      number_format(word, segment->words[i], space->radix, space->digits));
    }
    buffer_add_byte(text, '\n');
}

bool listing_write_segments(const CodeMap *map, const Target *target, Buffer *text, Error *error)
{
    CodeReader reader;
    if (!code_reader_open(&reader, map, target, error))
        return false;
    for (CodePart part = 0; part < PART_COUNT; part++)
        for (uint32_t i = 0; code_map_segment(map, i); i++)
            if (part_of_segment(map, i) == part)
                write_segment(&reader, i, text);
    code_reader_close(&reader);
    return !text->failed || error_set(error, "out of memory");
}
