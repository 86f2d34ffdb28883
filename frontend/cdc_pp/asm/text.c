/* The pseudo-operations that make text: micros, macros, DUP and ECHO. */
#include "frontend/cdc_pp/asm/compass.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_LINE = 1024,
    MOST_COPIES = 1 << 16
};

/* Ends each copy that DUP or ECHO makes. */
static const char end_of_copy[] = "*ENDD";

Definition *compass_find(Assembler *as, unsigned table, const char *name)
{
    return asm_table_find(as, table, name, strlen(name));
}

static Definition *define(Assembler *as, unsigned table, const char *name)
{
    Definition *definition = compass_find(as, table, name);
    if (!*name)
        compass_error(as, 'L', NULL, "this needs a name");
    if (!definition) {
        definition = asm_allocate(as, sizeof *definition);
        asm_table_set(as, table, name, definition);
    }
    *definition = (Definition){.name = name, .text = ""};
    return definition;
}

/* *CALL is for the program library, which would have put a common deck there. */
static const char *comment(Assembler *as, const char *line)
{
    Compass *compass = asm_context(as);
    if (!strcmp(line, end_of_copy) && compass->stop_duplicating) {
        compass->stop_duplicating = false;
        asm_pop_text(as);
    }
    if (strncasecmp(line, "*CALL", 5) != 0 || !line[5] || !strchr(" ,", line[5]))
        return line;
    const char *name = line + 5 + strspn(line + 5, " ,");
    name = asm_format(as, "%.*s.inc", (int)strcspn(name, " "), name);
    if (asm_can_include(as, name))
        asm_include(as, name);
    return line;
}

const char *compass_rewrite(Assembler *as, const char *line)
{
    if (*line == '*')
        return comment(as, line);
    if ((!strchr(line, '"') && !strchr(line, '_')) ||
        !strncasecmp(asm_skip_spaces(line), ".INCLUDE", 8))
        return line;
    char *out = asm_allocate(as, LONGEST_LINE + 1);
    size_t size = 0;
    while (*line && size < LONGEST_LINE) {
        const char *close = *line == '"' ? strchr(line + 1, '"') : NULL;
        const Definition *micro =
            close ? asm_table_find(as, TABLE_MICROS, line + 1, (size_t)(close - line - 1)) : NULL;
        if (micro) {
            size += (size_t)snprintf(out + size, LONGEST_LINE + 1 - size, "%s", micro->text);
            line = close + 1;
        } else if (*line++ != '_') {
            out[size++] = line[-1];
        }
    }
    if (size >= LONGEST_LINE)
        compass_error(as, 'F', NULL, "micros make this line longer than %d", LONGEST_LINE);
    return out;
}

void compass_micro(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    int64_t first = compass_count(as, &text);
    int64_t count = compass_comma(&text) ? compass_count(as, &text) : 0;
    const char *string = compass_comma(&text) ? compass_delimited(as, &text) : "";
    string = first > 0 && (uint64_t)first <= strlen(string) ? string + first - 1 : "";
    const char *value = asm_format(
        as, "%.*s", count > 0 && count < LONGEST_LINE ? (int)count : LONGEST_LINE, string);
    define(as, TABLE_MICROS, asm_take_label(as))->text = value;
}

/* DECMIC and OCTMIC */
void compass_number_micro(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    uint64_t value = (uint64_t)compass_value(as, &text, 12);
    int64_t width = compass_comma(&text) ? compass_count(as, &text) : 0;
    int digits = asm_check_range(as, text, "the width", width, 0, 20) ? (int)width : 0;
    const char *all = asm_is(line->operation, "DECMIC")
                          ? asm_format(as, "%0*" PRIu64, digits, value)
                          : asm_format(as, "%0*" PRIo64, digits, value);
    define(as, TABLE_MICROS, asm_take_label(as))->text = digits ? all + strlen(all) - digits : all;
}

/* Up to a comma or a blank; or all that is inside parentheses, without them. */
static const char *argument(Assembler *as, const char **text, bool blank_ends)
{
    const char *start = *text, *end = start;
    for (int depth = 0; *end && (depth > 0 || (*end != ',' && (*end != ' ' || !blank_ends))); end++)
        depth += (*end == '(') - (*end == ')');
    *text = end;
    size_t wrapped = *start == '(' && end[-1] == ')';
    return asm_slice(as, start + wrapped, (size_t)(end - start) - 2 * wrapped);
}

static void add_names(Assembler *as, Definition *macro, const char *text)
{
    do {
        const char *name = argument(as, &text, true);
        if (macro->name_count == MOST_NAMES)
            compass_error(as, 'F', name, "a macro has at most %d parameters and locals",
                          MOST_NAMES);
        else if (*name || *text == ',')
            macro->names[macro->name_count++] = name;
    } while (compass_comma(&text));
}

typedef struct {
    char *text;
    size_t size, capacity;
} Lines;

static void make_room(Assembler *as, Lines *lines, size_t characters)
{
    char *larger = asm_allocate(as, lines->capacity = characters + 1);
    lines->text = lines->size ? memcpy(larger, lines->text, lines->size) : larger;
}

static void append(Assembler *as, Lines *lines, const char *text, size_t length)
{
    if (lines->size + length >= lines->capacity)
        make_room(as, lines, 2 * (lines->size + length));
    memcpy(lines->text + lines->size, text, length);
    lines->size += length;
}

/* So many statements; or if that is 0, those up to an `end` with this name or none. */
static const char *read_body(Assembler *as, const char *end, const char *name, int64_t count,
                             Definition *macro)
{
    Lines body = {0};
    Statement line;
    append(as, &body, "", 0);
    while (asm_next_statement(as, &line)) {
        if (count <= 0 && asm_is(line.operation, end) &&
            (!*line.label || !*name || asm_is(line.label, name)))
            return body.text;
        if (macro && asm_is(line.operation, "LOCAL")) {
            add_names(as, macro, line.operands);
        } else if (*line.line != '*' && *line.line) {
            append(as, &body, line.line, strlen(line.line));
            append(as, &body, "\n", 1);
            if (count > 0 && --count == 0)
                return body.text;
        }
    }
    compass_error(as, 'F', NULL, "the text ended before the %s", end);
    return "";
}

const char *compass_body(Assembler *as, const char *end, const char *name, int64_t count)
{
    return read_body(as, end, name, count, NULL);
}

static void substitute(Assembler *as, Lines *out, const Definition *macro,
                       const char *const *values)
{
    for (const char *text = macro->text; *text;) {
        size_t length = macro->name_count ? strcspn(text, "+-*/()$=,.\"_&^ \n") : strlen(text),
               i = 0;
        while (
            i < macro->name_count &&
            (!length || strncasecmp(macro->names[i], text, length) != 0 || macro->names[i][length]))
            i++;
        length += !length;
        if (i < macro->name_count)
            append(as, out, values[i], strlen(values[i]));
        else
            append(as, out, text, length);
        text += length;
    }
}

void compass_macro(Assembler *as, const Statement *line)
{
    const char *name = asm_take_label(as), *text = line->operands;
    bool takes_label = !*name;
    if (takes_label) {
        name = argument(as, &text, true);
        compass_comma(&text);
    }
    Definition *macro = define(as, TABLE_MACROS, name);
    macro->takes_label = takes_label;
    add_names(as, macro, text);
    macro->parameter_count = macro->name_count;
    macro->text = read_body(as, "ENDM", name, 0, macro);
}

void compass_purge(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    do
        asm_table_set(as, TABLE_MACROS, argument(as, &text, true), NULL);
    while (compass_comma(&text));
}

void compass_expand(Assembler *as, const Definition *macro, const Statement *line)
{
    const char *values[MOST_NAMES], *text = line->operands;
    Lines expansion = {0};
    for (unsigned i = 0; i < macro->name_count; i++) {
        if (i >= macro->parameter_count) {
            values[i] = asm_format(as, "'?%u", asm_unique(as));
        } else if (i == 0 && macro->takes_label) {
            values[i] = asm_take_label(as);
        } else {
            values[i] = argument(as, &text, true);
            compass_comma(&text);
        }
    }
    compass_bind(as);
    append(as, &expansion, "", 0);
    substitute(as, &expansion, macro, values);
    asm_push_text(as, asm_format(as, "macro %s", macro->name), expansion.text);
}

static void add_copy(Assembler *as, Lines *copies, const Definition *body,
                     const char *const *values)
{
    substitute(as, copies, body, values);
    append(as, copies, end_of_copy, sizeof end_of_copy - 1);
    append(as, copies, "\n", 1);
}

void compass_dup(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    int64_t times = compass_count(as, &text);
    int64_t count = compass_comma(&text) ? compass_count(as, &text) : 0;
    bool valid = asm_check_range(as, line->operands, "the count", times, INT64_MIN, MOST_COPIES);
    Definition body = {.text = read_body(as, "ENDD", asm_take_label(as), count, NULL)};
    Lines copies = {0};
    if (valid && times > 0)
        make_room(as, &copies, (size_t)times * (strlen(body.text) + sizeof end_of_copy));
    while (valid && times-- > 0)
        add_copy(as, &copies, &body, NULL);
    if (copies.size)
        asm_push_text(as, "a DUP", copies.text);
}

/* ECHO count,NAME=(list),... makes a copy for each item of the first list. */
void compass_echo(Assembler *as, const Statement *line)
{
    const char *text = line->operands, *lists[MOST_NAMES], *values[MOST_NAMES];
    int64_t count = compass_count(as, &text);
    Definition body = {0};
    Lines copies = {0};
    while (body.name_count < MOST_NAMES && compass_comma(&text)) {
        size_t length = strcspn(text, "=, ");
        body.names[body.name_count] = asm_slice(as, text, length);
        text += length + (text[length] == '=');
        lists[body.name_count++] = argument(as, &text, true);
    }
    body.text = read_body(as, "ENDD", asm_take_label(as), count, NULL);
    for (bool more = body.name_count && *lists[0]; more;) {
        for (unsigned i = body.name_count; i-- > 0;) {
            values[i] = argument(as, &lists[i], false);
            more = compass_comma(&lists[i]);
        }
        add_copy(as, &copies, &body, values);
    }
    if (copies.size)
        asm_push_text(as, "an ECHO", copies.text);
}

void compass_stopdup(Assembler *as, const Statement *line)
{
    (void)line;
    ((Compass *)asm_context(as))->stop_duplicating = true;
}
