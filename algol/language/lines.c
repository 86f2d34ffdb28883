#include "algol/language/lines.h"

#include "support/text.h"

#include <ctype.h>
#include <string.h>

enum {
    TAB_COLUMNS = 8
};

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static size_t expanded_size(const char *line, size_t length)
{
    size_t size = length;
    const char *end = line + length;
    for (; (line = memchr(line, '\t', (size_t)(end - line))); line++)
        size += TAB_COLUMNS - 1;
    return size;
}

static char *expand(Compilation *compilation, const char *line, size_t length, size_t room)
{
    char *copy = compilation_allocate(compilation, room + 1), *end = copy;
    for (size_t i = 0, column = 0; i < length; i++) {
        if (line[i] == '\t') {
            do
                *end++ = ' ';
            while (++column % TAB_COLUMNS);
        } else {
            *end++ = (char)(line[i] == '\f' ? ' ' : line[i]);
            column += !continues_character(line[i]);
        }
    }
    while (end > copy && end[-1] == ' ')
        *--end = '\0';
    return copy;
}

uint32_t lines_add_file(Compilation *compilation, const char *name, const char *text)
{
    Location whole = {.file = compilation->files.count};
    SourceFile *file = COMPILATION_NEW(compilation, SourceFile);
    file->name = compilation_printf(compilation, "%s", name);
    list_add(compilation, &compilation->files, file);
    for (size_t total = 0; *text;) {
        size_t length = strcspn(text, "\n"), room = expanded_size(text, length);
        total += room;
        if (file->lines.count == MOST_SOURCE_LINES || total > MOST_SOURCE_BYTES)
            compile_fatal(compilation, whole,
                          "it is too long: source may have %d lines and %d MiB; give large data "
                          "with --file",
                          MOST_SOURCE_LINES, MOST_SOURCE_BYTES >> 20);
        list_add(compilation, &file->lines, expand(compilation, text, length, room));
        text += length + (text[length] == '\n');
    }
    return whole.file;
}

const char *lines_text(const Compilation *compilation, Location at)
{
    const SourceFile *file = compilation->files.items[at.file];
    return file->lines.items[at.line - 1];
}

const char *lines_after_columns(const char *line, uint32_t columns)
{
    while (*line && columns--)
        text_take_character(&line);
    return line;
}

SourceCard *lines_make_card(Compilation *compilation, Location at, Layout layout)
{
    const char *line = lines_text(compilation, at);
    size_t room = layout == LAYOUT_CARDS ? TEXT_COLUMNS : strlen(line) + 1;
    uint32_t *columns = compilation_allocate(compilation, room * sizeof *columns), length = 0;
    while (*line && length < room)
        columns[length++] = isascii(*line) ? (uint32_t)*line++ : text_take_character(&line);
    for (uint32_t end = layout == LAYOUT_CARDS ? TEXT_COLUMNS : length + 1; length < end;)
        columns[length++] = ' ';
    SourceCard *card = COMPILATION_NEW(compilation, SourceCard);
    *card = (SourceCard){columns, length, at.file, at.line};
    return card;
}
