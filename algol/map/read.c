/* Reading a CodeMap from lines of text. Each is a keyword and its fields, with one blank before
 * each:
 *
 *    file SYSTEM DIGEST "NAME"   DIGEST is of Corelift's own copy, or 0 if `source` lines follow
 *    source "TEXT"
 *    text "TEXT"
 *    segment WORDS CODE_WORDS
 *    words WORD...
 *    procedure PART STREAM PARENT SEGMENT SYLLABLE FILE FIRST_LINE LAST_LINE STATICS CELL "NAME"
 *    variable PART KIND TYPE PARAMETER OWNER CELL FILE FIRST_LINE LAST_LINE "NAME"
 *    bound KIND VALUE
 *    lines SEGMENT [SYLLABLE PROCEDURE FILE LINE]...
 *    thunk SEGMENT SYLLABLE END
 *
 * Words are hexadecimal and other numbers decimal, with -1 for none. In a text, \XX is a byte in
 * hexadecimal. `source`, `words` and `bound` add to the latest file, segment and variable. */
#include "algol/map/tables.h"
#include "algol/system.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_WORD ((INT64_C(1) << 51) - 1) /* with the B7700's tag */

typedef struct {
    CodeMap *map;
    const char *next;
    bool bad; /* a field was missing or out of range; later ones then read as their minimum */
} Reader;

static int64_t read_in_radix(Reader *r, int radix, int64_t minimum, int64_t maximum)
{
    if (r->bad || *r->next != ' ') {
        r->bad = true;
        return minimum;
    }
    char *end;
    errno = 0;
    int64_t value = strtoll(r->next, &end, radix);
    r->bad = errno || end == r->next || value < minimum || value > maximum;
    r->next = end;
    return r->bad ? minimum : value;
}

static uint32_t read_below(Reader *r, size_t limit)
{
    return (uint32_t)read_in_radix(r, 10, 0, (int64_t)limit - 1);
}

static uint32_t read_below_or_none(Reader *r, size_t limit)
{
    return (uint32_t)read_in_radix(r, 10, -1, (int64_t)limit - 1);
}

static uint32_t read_count(Reader *r)
{
    return read_below(r, (size_t)UINT32_MAX + 1);
}

static uint32_t read_file_number(Reader *r)
{
    return read_below_or_none(r, BUFFER_COUNT(MapFile, r->map->files));
}

static const char *read_quoted(Reader *r)
{
    const char *end = r->bad || strncmp(r->next, " \"", 2) != 0 ? NULL : strchr(r->next + 2, '"');
    char *text = end ? map_allocate(r->map, (size_t)(end - r->next)) : NULL, *out = text;
    if (!text) {
        r->bad = true;
        return "";
    }
    for (const char *at = r->next + 2; at < end; at++)
        if (*at == '\\' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            *out++ = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        } else {
            *out++ = *at;
        }
    r->next = end + 1;
    return text;
}

static void read_file(Reader *r)
{
    MapFile file = {.system = read_below(r, 2)};
    int64_t digest = read_in_radix(r, 10, 0, INT64_MAX);
    file.name = read_quoted(r);
    const char *text = system_text(file.name);
    if (text && digest == map_digest(text) && code_map_find_file(r->map, file.name) == MAP_NONE)
        map_load_built_in(r->map, &file, text);
    map_append(r->map, &r->map->files, &file, sizeof file);
    if (r->map->files.failed)
        buffer_free(&file.lines);
}

static void read_source(Reader *r)
{
    size_t files = BUFFER_COUNT(MapFile, r->map->files);
    const char *line = read_quoted(r);
    r->bad |= !files;
    if (!r->bad)
        map_append(r->map, &BUFFER_ITEMS(MapFile, r->map->files)[files - 1].lines, &line,
                   sizeof line);
}

static void read_text(Reader *r)
{
    const char *text = read_quoted(r);
    map_append(r->map, &r->map->texts, &text, sizeof text);
}

static const MapSegment *last_segment(const CodeMap *map)
{
    return code_map_segment(map, (uint32_t)BUFFER_COUNT(MapSegment, map->segments) - 1);
}

static void read_segment(Reader *r)
{
    const MapSegment *previous = last_segment(r->map);
    MapSegment segment = {.count = read_below(r, MAP_MOST_SEGMENT_WORDS)};
    segment.code_words = read_below(r, segment.count + 1);
    r->bad |= (previous && r->map->words_read != previous->count) ||
              BUFFER_COUNT(MapSegment, r->map->segments) == MAP_MOST_SEGMENTS;
    if (r->bad || !(segment.words = map_allocate(r->map, segment.count * sizeof(uint64_t))))
        return;
    r->map->words_read = 0;
    map_append(r->map, &r->map->segments, &segment, sizeof segment);
}

static void read_words(Reader *r)
{
    const MapSegment *segment = last_segment(r->map);
    while (segment && !r->bad && *r->next && r->map->words_read < segment->count)
        ((uint64_t *)segment->words)[r->map->words_read++] =
            (uint64_t)read_in_radix(r, 16, 0, LARGEST_WORD);
}

static void read_procedure(Reader *r)
{
    MapProcedure procedure = {.part = read_below(r, PART_COUNT)};
    procedure.stream = read_below(r, 2);
    procedure.parent = read_below_or_none(r, INT32_MAX);
    procedure.entry.segment = read_count(r);
    procedure.entry.syllable = read_count(r);
    procedure.file = read_file_number(r);
    procedure.first_line = read_count(r);
    procedure.last_line = read_count(r);
    procedure.statics = read_count(r);
    procedure.cell = read_count(r);
    procedure.name = read_quoted(r);
    map_append(r->map, &r->map->procedures, &procedure, sizeof procedure);
}

static void read_variable(Reader *r)
{
    MapVariable variable = {.part = read_below(r, PART_COUNT),
                            .first_bound = (uint32_t)BUFFER_COUNT(MapBound, r->map->bounds)};
    variable.kind = read_below(r, CELL_PROCEDURE + 1);
    variable.type = read_below(r, TYPE_ANY + 1);
    variable.parameter = read_below(r, 2);
    variable.owner = read_below_or_none(r, BUFFER_COUNT(MapProcedure, r->map->procedures));
    variable.cell = (int32_t)read_in_radix(r, 10, INT32_MIN, INT32_MAX);
    variable.file = read_file_number(r);
    variable.first_line = read_count(r);
    variable.last_line = read_count(r);
    variable.name = read_quoted(r);
    map_append(r->map, &r->map->variables, &variable, sizeof variable);
}

static void read_bound(Reader *r)
{
    size_t variables = BUFFER_COUNT(MapVariable, r->map->variables);
    MapBound bound = {.kind = read_below(r, BOUND_IN_FRAME + 1)};
    bound.value = read_in_radix(r, 10, -LARGEST_WORD, LARGEST_WORD);
    r->bad |= !variables;
    if (r->bad)
        return;
    map_append(r->map, &r->map->bounds, &bound, sizeof bound);
    if (!r->map->failed)
        BUFFER_ITEMS(MapVariable, r->map->variables)[variables - 1].dimensions++;
}

static void read_lines(Reader *r)
{
    MapLine line = {.place.segment = read_below(r, BUFFER_COUNT(MapSegment, r->map->segments))};
    while (!r->bad && *r->next) {
        size_t count;
        const MapLine *earlier = code_map_lines(r->map, line.place.segment, &count);
        int64_t least = count ? (int64_t)earlier[count - 1].place.syllable + 1 : 0;
        line.place.syllable = (uint32_t)read_in_radix(r, 10, least, INT32_MAX);
        line.procedure = read_below(r, BUFFER_COUNT(MapProcedure, r->map->procedures));
        line.file = read_file_number(r);
        line.line = read_count(r);
        r->bad |= line.file == MAP_NONE && line.line;
        if (!r->bad)
            map_insert_line(r->map, line);
    }
}

static void read_thunk(Reader *r)
{
    CodePlace entry = {.segment = read_below(r, BUFFER_COUNT(MapSegment, r->map->segments))};
    entry.syllable = read_count(r);
    code_map_add_thunk(r->map, entry, read_count(r));
}

bool code_map_read_line(CodeMap *map, const char *line, Error *error)
{
    static const struct {
        const char *keyword;
        void (*read)(Reader *r);
    } kinds[] = {{"file", read_file},         {"source", read_source},
                 {"text", read_text},         {"segment", read_segment},
                 {"words", read_words},       {"procedure", read_procedure},
                 {"variable", read_variable}, {"bound", read_bound},
                 {"lines", read_lines},       {"thunk", read_thunk}};
    line += strspn(line, " ");
    size_t length = strcspn(line, " ");
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (strlen(kinds[i].keyword) != length || strncmp(line, kinds[i].keyword, length) != 0)
            continue;
        Reader reader = {.map = map, .next = line + length};
        kinds[i].read(&reader);
        if (map->failed)
            return error_set(error, "out of memory");
        return (!reader.bad && !reader.next[strspn(reader.next, " \r")]) ||
               error_set(error, "this `%s` line of the code map is damaged; compile it again",
                         kinds[i].keyword);
    }
    return error_set(error, "a code map has no `%.*s` lines", length > 20 ? 20 : (int)length, line);
}
