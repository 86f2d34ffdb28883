/* A CodeMap as lines of text: see map_read.c. */
#include "algol/map/tables.h"
#include "algol/system.h"

#include <inttypes.h>
#include <string.h>
#include <xxhash.h>

enum {
    WORDS_A_LINE = 6,
    STRETCHES_A_LINE = 6,
    DELETE = 0x7F
};

int64_t map_digest(const char *text)
{
    return (int64_t)(XXH3_64bits(text, strlen(text)) >> 2 | 1);
}

static void write_quoted(Buffer *out, const char *text)
{
    buffer_add_text(out, " \"");
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        if (*at < ' ' || *at >= DELETE || strchr("#\"\\", *at))
            buffer_printf(out, "\\%02X", *at);
        else
            buffer_add_byte(out, *at);
    buffer_add_text(out, "\"\n");
}

static void write_texts(const Buffer *texts, const char *prefix, const char *keyword, Buffer *out)
{
    for (size_t i = 0; i < BUFFER_COUNT(const char *, *texts); i++) {
        buffer_printf(out, "%s%s", prefix, keyword);
        write_quoted(out, BUFFER_ITEMS(const char *, *texts)[i]);
    }
}

static void write_segment(const MapSegment *segment, const char *prefix, Buffer *out)
{
    buffer_printf(out, "%ssegment %u %u", prefix, segment->count, segment->code_words);
    for (uint32_t i = 0; i < segment->count; i++) {
        if (i % WORDS_A_LINE == 0)
            buffer_printf(out, "\n%swords", prefix);
        buffer_printf(out, " %" PRIX64, segment->words[i]);
    }
    buffer_add_byte(out, '\n');
}

static void write_variable(const CodeMap *map, const MapVariable *v, const char *prefix,
                           Buffer *out)
{
    buffer_printf(out, "%svariable %u %u %u %d %d %d %d %u %u", prefix, v->part, v->kind, v->type,
                  v->parameter, (int32_t)v->owner, v->cell, (int32_t)v->file, v->first_line,
                  v->last_line);
    write_quoted(out, v->name);
    for (uint32_t i = 0; i < v->dimensions; i++) {
        MapBound bound = code_map_bound(map, v, i);
        buffer_printf(out, "%sbound %u %" PRId64 "\n", prefix, bound.kind, bound.value);
    }
}

static void write_lines(const CodeMap *map, uint32_t segment, const char *prefix, Buffer *out)
{
    size_t count;
    const MapLine *lines = code_map_lines(map, segment, &count);
    for (size_t i = 0; i < count; i++) {
        if (i % STRETCHES_A_LINE == 0)
            buffer_printf(out, "%slines %u", prefix, segment);
        buffer_printf(out, " %u %u %d %u", lines[i].place.syllable, lines[i].procedure,
                      (int32_t)lines[i].file, lines[i].line);
        if ((i + 1) % STRETCHES_A_LINE == 0 || i + 1 == count)
            buffer_add_byte(out, '\n');
    }
}

void code_map_write(const CodeMap *map, const char *prefix, Buffer *text)
{
    for (size_t i = 0; i < BUFFER_COUNT(MapFile, map->files); i++) {
        const MapFile *file = &BUFFER_ITEMS(MapFile, map->files)[i];
        buffer_printf(text, "%sfile %d %" PRId64, prefix, file->system,
                      file->built_in ? map_digest(system_text(file->name)) : 0);
        write_quoted(text, file->name);
        if (!file->built_in)
            write_texts(&file->lines, prefix, "source", text);
    }
    write_texts(&map->texts, prefix, "text", text);
    for (uint32_t i = 0; code_map_segment(map, i); i++)
        write_segment(code_map_segment(map, i), prefix, text);
    const MapProcedure *p;
    for (uint32_t i = 0; (p = code_map_procedure(map, i)); i++) {
        buffer_printf(text, "%sprocedure %u %d %d %u %u %d %u %u", prefix, p->part, p->stream,
                      (int32_t)p->parent, p->entry.segment, p->entry.syllable, (int32_t)p->file,
                      p->first_line, p->last_line);
        buffer_printf(text, " %u %u", p->statics, p->cell);
        write_quoted(text, p->name);
    }
    for (uint32_t i = 0; code_map_variable(map, i); i++)
        write_variable(map, code_map_variable(map, i), prefix, text);
    for (uint32_t i = 0; code_map_segment(map, i); i++)
        write_lines(map, i, prefix, text);
    for (size_t i = 0; i < BUFFER_COUNT(MapThunk, map->thunks); i++) {
        const MapThunk *thunk = &BUFFER_ITEMS(MapThunk, map->thunks)[i];
        buffer_printf(text, "%sthunk %u %u %u\n", prefix, thunk->entry.segment,
                      thunk->entry.syllable, thunk->end);
    }
}
