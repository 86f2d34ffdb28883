/* The stack of files and expansions that lines come from. */
#include "frontend/asm/assembler.h"
#include "frontend/libraries.h"
#include "support/file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <xxhash.h>

Input *asm_push_input(Assembler *as, const char *name, const char *text, bool is_file)
{
    if (as->depth == MAX_NESTING)
        asm_abandon(as, "%s is nested more than %d deep; does it use itself?", name, MAX_NESTING);
    Input *input = &as->inputs[as->depth];
    *input = (Input){.name = name,
                     .next = text,
                     .conditions = as->condition_count,
                     .is_file = is_file,
                     .unlisted = as->depth && input[-1].unlisted};
    as->depth++;
    return input;
}

void asm_push_text(Assembler *as, const char *what, const char *text)
{
    asm_push_input(as, what, text, false);
}

void asm_pop_text(Assembler *as)
{
    Input *input = &as->inputs[as->depth - 1];
    if (input->is_file) {
        asm_error(as, NULL, "there is no macro or repeat to leave");
        return;
    }
    input->next = "";
    input->left = 0;
    as->condition_count = input->conditions;
}

static void count_line(Assembler *as)
{
    if (++as->lines > MAX_LINES)
        asm_abandon(as, "the source expands to more than %d lines", MAX_LINES);
}

void asm_end_input(Assembler *as)
{
    Input *input = &as->inputs[as->depth - 1];
    if (as->condition_count > input->conditions) {
        as->condition_count = input->conditions;
        input->line = as->conditions[input->conditions].line;
        asm_error(as, NULL, "this IF has no ENDIF");
    }
    if (input->left > 0) {
        count_line(as);
        input->left--;
        input->next = input->again;
        input->line = 0;
        if (input->counter)
            asm_define(as, input->counter, (Symbol){.value = input->done, .kind = SYMBOL_VARIABLE});
        input->done++;
    } else {
        as->depth--;
    }
}

const Input *asm_current_file(const Assembler *as)
{
    unsigned depth = as->depth ? as->depth - 1 : 0;
    while (depth && !as->inputs[depth].is_file)
        depth--;
    return &as->inputs[depth];
}

static KnownLine tidy_line(Assembler *as, const char *text, size_t text_length)
{
    char line[MAX_LINE + 8];
    size_t length = 0, kept = 0;
    for (; *text && *text != '\n'; text++) {
        if (length >= MAX_LINE)
            asm_abandon(as, "the line is longer than %d characters", MAX_LINE);
        if (*text >= ' ' && *text <= '~') {
            line[length++] = *text;
            kept = *text == ' ' ? kept : length;
        } else if (*text == '\t') {
            do
                line[length++] = ' ';
            while (length % 8);
        } else if (*text == '\f' || *text == '\x1a') {
            line[length++] = ' ';
        } else if (text[0] == '\xc2' && text[1] == '\xa0') { /* a no-break space */
            line[length++] = ' ';
            text++;
        } else {
            line[length++] = *text;
            kept = length;
        }
    }
    return (KnownLine){text - text_length,
                       text_length,
                       kept,
                       {.line = asm_copy(as, line, kept)},
                       .is_split = false};
}

const char *asm_read_line(Assembler *as)
{
    Input *input = &as->inputs[as->depth - 1];
    const char *text = input->next;
    if (!*text)
        return NULL;
    size_t length = (size_t)(strchrnul(text, '\n') - text);
    input->line++;
    count_line(as);
    KnownLine *known = &as->known_lines[XXH3_64bits(text, length) >> (64 - KNOWN_LINE_BITS)];
    if (!known->text || known->text_length != length || memcmp(known->text, text, length) != 0)
        *known = tidy_line(as, text, length);
    input->next = text + length + (text[length] != '\0');
    as->latest_line = known;
    return known->statement.line;
}

/* The free format depends on nothing but the line. */
static bool always_splits_alike(const Assembler *as, const char *line)
{
    return !as->syntax->split || (as->syntax->splits_alike && as->syntax->splits_alike(line));
}

/* Such a line is taken apart only once. */
static void split_known_line(Assembler *as, KnownLine *known)
{
    size_t before = as->slices.size;
    if (known->is_split) {
        buffer_add(&as->slices, known->slices, known->slice_count * sizeof(Slice));
        return;
    }
    known->statement = (Statement){"", "", "", known->statement.line};
    (as->syntax->split ? as->syntax->split : asm_split)(as, &known->statement);
    known->slice_count = (unsigned)((as->slices.size - before) / sizeof(Slice));
    known->is_split = known->slice_count <= sizeof known->slices / sizeof(Slice);
    if (known->is_split && known->slice_count)
        memcpy(known->slices, as->slices.data + before, as->slices.size - before);
}

void asm_split_line(Assembler *as, const char *line, Statement *statement)
{
    KnownLine *known = as->latest_line;
    if (known && line == known->statement.line && line == as->statement.line &&
        always_splits_alike(as, line)) {
        split_known_line(as, known);
        *statement = known->statement;
        return;
    }
    *statement = (Statement){"", "", "", line};
    (as->syntax->split ? as->syntax->split : asm_split)(as, statement);
}

bool asm_next_statement(Assembler *as, Statement *statement)
{
    const char *line = asm_read_line(as);
    if (!line)
        return false;
    size_t slices = as->slices.size;
    asm_split_line(as, line, statement);
    buffer_cut(&as->slices, slices);
    return true;
}

static bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static const char *find_include(Assembler *as, const char *name)
{
    const char *from = asm_current_file(as)->name, *slash = strrchr(from, '/');
    int folder = slash && *name != '/' ? (int)(slash + 1 - from) : 0;
    const char *path = asm_format(as, "%.*s%s", folder, from, name);
    char libraries[PATH_MAX];
    if (is_file(path))
        return path;
    if (!libraries_find(libraries))
        return NULL;
    path = asm_format(as, "%s/%s/%s", libraries, as->machine->name, name);
    if (!is_file(path))
        path = asm_format(as, "%s/%s", libraries, name);
    return is_file(path) ? path : NULL;
}

bool asm_can_include(Assembler *as, const char *name)
{
    return find_include(as, name) != NULL;
}

void asm_include(Assembler *as, const char *name)
{
    const char *path = find_include(as, name);
    if (!path)
        asm_abandon(as, "cannot find '%s' beside this file or in the assembler's libraries", name);
    size_t index = 0, count = BUFFER_COUNT(Text, as->files);
    while (index < count && strcmp(BUFFER_ITEMS(Text, as->files)[index].name, path) != 0)
        index++;
    if (index == count) {
        Text text;
        Error error;
        if (!text_open(&text, path, &error))
            asm_abandon(as, "%s", error.text);
        if (as->options->included)
            buffer_add(as->options->included, path, strlen(path) + 1);
        buffer_add(&as->files, &text, sizeof text);
        if (as->files.failed) {
            text_close(&text);
            asm_abandon(as, "out of memory");
        }
    }
    const Text *text = &BUFFER_ITEMS(Text, as->files)[index];
    asm_push_input(as, text->name, text->data, true);
}
