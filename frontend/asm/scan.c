/* Taking a line apart. */
#include "frontend/asm/assembler.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

void asm_classify_characters(Assembler *as)
{
    const char *more = as->syntax->name_characters;
    for (int c = 1; c <= UCHAR_MAX; c++)
        as->in_names[c] = isalnum(c) || c == '_' || (more && strchr(more, c));
}

char *asm_copy(Assembler *as, const char *start, size_t length)
{
    return memcpy(asm_allocate_text(as, length), start, length);
}

static bool within(const char *at, const char *start, size_t length)
{
    return (uintptr_t)at - (uintptr_t)start <= length;
}

/* From 1; 0 if the text is no part of the line. */
unsigned asm_column(const Assembler *as, const char *at)
{
    const char *line = as->statement.line;
    const KnownLine *known = as->latest_line;
    if (line &&
        within(at, line, known && line == known->statement.line ? known->length : strlen(line)))
        return (unsigned)(at - line) + 1;
    for (size_t i = BUFFER_COUNT(Slice, as->slices); i--;) {
        const Slice *slice = &BUFFER_ITEMS(Slice, as->slices)[i];
        if (within(at, slice->start, slice->length))
            return slice->column + (unsigned)(at - slice->start);
    }
    return 0;
}

const char *asm_slice(Assembler *as, const char *start, size_t length)
{
    char *copy = asm_allocate_text(as, length);
    asm_put(copy, start, length);
    Slice slice = {copy, length, asm_column(as, start)};
    if (slice.column)
        buffer_add(&as->slices, &slice, sizeof slice);
    return copy;
}

static const char *trimmed_slice(Assembler *as, const char *start, const char *end)
{
    while (end > start && end[-1] == ' ')
        end--;
    return asm_slice(as, start, (size_t)(end - start));
}

/* Just past the quotation that starts here, or past the quote alone if it is not closed. */
static const char *past_quotation(const char *text)
{
    const char *close = strchr(text + 1, *text);
    return close ? close + 1 : text + 1;
}

static const char *name_end(const Assembler *as, const char *text)
{
    while (asm_is_name_character(as, *text) || (*text == '.' && asm_is_name_character(as, text[1])))
        text++;
    return text;
}

/* Whether the text starts with a directive that names what it defines in front. */
static bool defines_a_name(const Assembler *as, const char *text)
{
    if (*text == '=')
        return true;
    text += *text == '.';
    const char *end = name_end(as, text);
    if (end - text == 3 && *end)
        return !strncasecmp(text, "EQU", 3) || !strncasecmp(text, "SET", 3);
    return end - text == 5 && !strncasecmp(text, "MACRO", 5);
}

void asm_split(Assembler *as, Statement *statement)
{
    const char *comment = as->syntax->comment ? as->syntax->comment : ";";
    const char *text = asm_skip_spaces(statement->line), *end = text;
    if (*text == '*' || *text == '#')
        return;
    while (*end && (*end == ' ' || isalnum((unsigned char)*end) || !strchr(comment, *end)))
        end = *end == '"' || *end == '\'' ? past_quotation(end) : end + 1;
    text = trimmed_slice(as, text, end);

    end = name_end(as, text);
    const char *after = asm_skip_spaces(end);
    if (end > text && (*end == ':' || defines_a_name(as, after))) {
        statement->label = asm_slice(as, text, (size_t)(end - text));
        text = *end == ':' ? asm_skip_spaces(end + 1) : after;
    }
    end = *text == '=' ? text + 1 : text + strcspn(text, " ");
    statement->operation = asm_slice(as, text, (size_t)(end - text));
    statement->operands = asm_skip_spaces(end);
}

bool asm_accept(Assembler *as, const char **text, const char *token)
{
    const char *next = asm_skip_spaces(*text);
    if (*token && !asm_may_match(*next, *token))
        return false;
    size_t length = strlen(token);
    if (strncasecmp(next, token, length) != 0 ||
        (isalnum((unsigned char)token[length - 1]) && asm_is_name_character(as, next[length])))
        return false;
    *text = next + length;
    return true;
}

bool asm_expect(Assembler *as, const char **text, const char *token)
{
    if (asm_accept(as, text, token))
        return true;
    asm_error(as, asm_skip_spaces(*text), "expected '%s'", token);
    return false;
}

bool asm_expect_end(Assembler *as, const char *text)
{
    text = asm_skip_spaces(text);
    if (*text)
        asm_error(as, text, "unexpected '%.40s'", text);
    return !*text;
}

const char *asm_name(Assembler *as, const char **text)
{
    const char *start = asm_skip_spaces(*text);
    if (!asm_is_name_character(as, *start) || isdigit((unsigned char)*start))
        return NULL;
    *text = name_end(as, start);
    return asm_slice(as, start, (size_t)(*text - start));
}

const char *asm_string(Assembler *as, const char **text)
{
    const char *start = asm_skip_spaces(*text), *next = start + 1;
    char quote = *start;
    if (quote != '"' && quote != '\'')
        return NULL;
    char *contents = asm_allocate(as, strlen(start)), *out = contents;
    for (; *next && (*next != quote || next[1] == quote); next++)
        *out++ = *(next += *next == quote);
    if (!*next)
        asm_error(as, start, "the string has no closing quote");
    *text = *next ? next + 1 : next;
    return contents;
}

const char *asm_argument(Assembler *as, const char **text)
{
    const char *start = asm_skip_spaces(*text), *end = start;
    if (!*start)
        return NULL;
    for (int depth = 0; *end && (*end != ',' || depth > 0);) {
        depth += (*end == '(' || *end == '[' || *end == '{') -
                 (*end == ')' || *end == ']' || *end == '}');
        end = *end == '"' || *end == '\'' ? past_quotation(end) : end + 1;
    }
    *text = *end ? end + 1 : end;
    return trimmed_slice(as, start, end);
}

unsigned asm_search(Assembler *as, AsmSearch *search, const char *name)
{
    uint64_t characters = 0;
    for (unsigned i = 0; name[i]; i++) {
        if (i == sizeof characters)
            return search(name);
        characters = characters << CHAR_BIT | (unsigned char)name[i];
    }
    uint64_t hash = (characters + (uintptr_t)search) * UINT64_C(0x9E3779B97F4A7C15);
    Recollection *known = &as->recollections[hash >> (64 - RECOLLECTION_BITS)];
    if (known->search != search || known->name != characters)
        *known = (Recollection){search, characters, search(name)};
    return known->found;
}

bool asm_declare(Assembler *as, const Statement *line, const DeclarationRow *rows, size_t count)
{
    for (const DeclarationRow *row = rows; row < rows + count; row++) {
        const char *text = line->operands;
        if (!asm_is(line->operation, row->name))
            continue;
        if (!row->list || !*text)
            row->declare(as, text);
        else
            for (const char *item; (item = asm_argument(as, &text));)
                row->declare(as, item);
        return true;
    }
    return false;
}
