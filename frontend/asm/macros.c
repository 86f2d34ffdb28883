/* Macros and repeats. */
#include "frontend/asm/assembler.h"
#include "support/number.h"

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
            return asm_copy(as, start, (size_t)(end - start));
        depth += asm_is(name, open);
        if (macro && !depth && asm_is(name, "LOCAL"))
            add_names(as, macro, line.operands);
    }
    input->line = first_line;
    asm_abandon(as, "this %s has no %s", open, close);
}

/* The number of the parameter or local that has this name, or name_count if none has. */
static unsigned number_of(const Macro *macro, const char *name, size_t length)
{
    unsigned i = 0;
    while (i < macro->name_count &&
           (!asm_may_match(*macro->names[i], *name) ||
            strncasecmp(macro->names[i], name, length) != 0 || macro->names[i][length]))
        i++;
    return i;
}

/* Finds, once for all expansions, the names in the body that are to be replaced. */
static void find_gaps(Assembler *as, Macro *macro)
{
    Gap **last = &macro->gaps;
    for (const char *text = macro->body; *text;) {
        const char *start = text;
        bool joins = text[0] == '#' && text[1] == '#';
        while (asm_is_name_character(as, *text) && !joins)
            text++;
        text += joins ? 2 : text == start;
        unsigned name = number_of(macro, start, (size_t)(text - start));
        if (joins || name < macro->name_count) {
            *last = asm_allocate(as, sizeof **last);
            **last = (Gap){start, text, name, NULL};
            last = &(*last)->next;
        }
    }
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
    find_gaps(as, macro);
    if (entry) {
        macro->title = asm_join(as, "macro ", entry->name);
        entry->macro = macro;
        as->has_macros = true;
        entry->pass = as->pass;
    }
}

/* The body, with a value in each gap. The value after the last name's is empty. */
static const char *substitute(Assembler *as, const Macro *macro, const char *const *values)
{
    size_t size = strlen(macro->body) + 1;
    for (const Gap *gap = macro->gaps; gap; gap = gap->next)
        size += strlen(values[gap->name]);
    char *expansion = asm_allocate(as, size), *out = expansion;
    const char *text = macro->body;
    for (const Gap *gap = macro->gaps; gap; text = gap->end, gap = gap->next)
        out = stpcpy(mempcpy(out, text, (size_t)(gap->start - text)), values[gap->name]);
    stpcpy(out, text);
    return expansion;
}

bool asm_is_macro(Assembler *as, const char *name)
{
    const Entry *entry = asm_entry(as, MACRO_SCOPE, name, false);
    return entry && entry->pass == as->pass;
}

bool asm_expand_macro(Assembler *as, const Statement *statement)
{
    const Entry *entry =
        as->has_macros ? asm_entry(as, MACRO_SCOPE, statement->operation, false) : NULL;
    if (!entry || entry->pass != as->pass)
        return false;
    const Macro *macro = entry->macro;
    const char *values[MAX_PARAMETERS + 1], *text = statement->operands;
    for (unsigned i = 0; i < macro->parameter_count; i++) {
        const char *given = asm_argument(as, &text);
        values[i] = given && *given ? given : macro->defaults[i];
    }
    if (*asm_skip_spaces(text))
        asm_error(as, asm_skip_spaces(text), "too many arguments: %s takes %u", entry->name,
                  macro->parameter_count);
    for (unsigned i = macro->parameter_count; i < macro->name_count; i++) {
        char suffix[2 + NUMBER_SIZE] = "__";
        number_format(suffix + 2, asm_unique(as), 10, 1);
        values[i] = asm_join(as, macro->names[i], suffix);
    }
    values[macro->name_count] = "";
    asm_push_text(as, macro->title, substitute(as, macro, values));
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
