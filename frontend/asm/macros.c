/* Macros and repeats. */
#include "frontend/asm/assembler.h"

#include <string.h>
#include <strings.h>

static void add_names(Assembler *as, Macro *macro, const char *text)
{
    for (const char *item; (item = asm_argument(as, &text));) {
        const char *name = asm_name(as, &item);
        if (!name) {
            asm_error(as, item, "expected a name");
        } else if (macro->name_count == MAX_PARAMETERS) {
            asm_error(as, name, "a macro has at most %d parameters and locals", MAX_PARAMETERS);
        } else {
            if (!asm_accept(as, &item, "="))
                asm_expect_end(as, item);
            macro->defaults[macro->name_count] = asm_skip_spaces(item);
            macro->names[macro->name_count++] = name;
        }
    }
}

/* Reads up to the directive that closes this one. LOCAL lines go to the macro, if there is one. */
static const char *read_body(Assembler *as, const char *open, const char *close, Macro *macro)
{
    Input *input = &as->inputs[as->depth - 1];
    const char *start = input->next, *end = start;
    unsigned first_line = input->line, depth = 0;
    for (Statement line; asm_next_statement(as, &line); end = input->next) {
        const char *name = asm_directive_name(as, line.operation);
        if (asm_is(name, close) && depth-- == 0)
            return asm_format(as, "%.*s", (int)(end - start), start);
        depth += asm_is(name, open);
        if (macro && !depth && asm_is(name, "LOCAL"))
            add_names(as, macro, line.operands);
    }
    input->line = first_line;
    asm_abandon(as, "this %s has no %s", open, close);
}

void asm_define_macro(Assembler *as, const Statement *statement)
{
    const char *name = asm_take_label(as), *text = statement->operands;
    Macro *macro = asm_allocate(as, sizeof *macro);
    if (!*name) { /* MACRO NAME a, b */
        name = asm_name(as, &text);
        asm_accept(as, &text, ",");
    }
    Entry *entry = name ? asm_entry(as, MACRO_SCOPE, name, true) : NULL;
    if (!entry)
        asm_error(as, NULL, "the macro needs a name");
    add_names(as, macro, text);
    macro->parameter_count = macro->name_count;
    macro->body = read_body(as, "MACRO", "ENDM", macro);
    if (entry) {
        entry->macro = macro;
        entry->pass = as->pass;
    }
}

/* Writes the body with names replaced, unless `out` is NULL, and returns its length. */
static size_t substitute(const Assembler *as, const Macro *macro, const char *const *values,
                         char *out)
{
    size_t size = 0;
    for (const char *text = macro->body; *text;) {
        const char *piece = text;
        if (text[0] == '#' && text[1] == '#') {
            text += 2;
            continue;
        }
        while (asm_is_name_character(as, *text))
            text++;
        size_t length = (size_t)(text - piece);
        for (unsigned i = 0; length && i < macro->name_count; i++) {
            if (!strncasecmp(macro->names[i], piece, length) && !macro->names[i][length]) {
                length = strlen(piece = values[i]);
                break;
            }
        }
        if (piece == text) {
            length = 1;
            text++;
        }
        if (out)
            memcpy(out + size, piece, length);
        size += length;
    }
    return size;
}

bool asm_expand_macro(Assembler *as, const Statement *statement)
{
    const Entry *entry = asm_entry(as, MACRO_SCOPE, statement->operation, false);
    if (!entry || entry->pass != as->pass)
        return false;
    const Macro *macro = entry->macro;
    const char *values[MAX_PARAMETERS], *text = statement->operands;
    for (unsigned i = 0; i < macro->parameter_count; i++) {
        const char *given = asm_argument(as, &text);
        values[i] = given && *given ? given : macro->defaults[i];
    }
    if (*asm_skip_spaces(text))
        asm_error(as, asm_skip_spaces(text), "too many arguments: %s takes %u", entry->name,
                  macro->parameter_count);
    for (unsigned i = macro->parameter_count; i < macro->name_count; i++)
        values[i] = asm_format(as, "%s__%u", macro->names[i], asm_unique(as));
    char *expansion = asm_allocate(as, substitute(as, macro, values, NULL) + 1);
    substitute(as, macro, values, expansion);
    asm_push_text(as, asm_format(as, "macro %s", entry->name), expansion);
    return true;
}

void asm_repeat(Assembler *as, const Statement *statement)
{
    const char *text = statement->operands, *counter = NULL;
    int64_t count = asm_expression(as, &text);
    if (asm_accept(as, &text, ",") && !(counter = asm_name(as, &text)))
        asm_error(as, text, "expected a name for the counter");
    asm_expect_end(as, text);
    bool valid = asm_check_range(as, statement->operands, "the count", count, 0, MAX_LINES);
    const char *body = read_body(as, "REPEAT", "ENDR", NULL);
    Input *input = asm_push_input(as, "a repeat", "", false);
    input->again = body;
    input->counter = counter;
    input->left = valid ? count : 0;
}
