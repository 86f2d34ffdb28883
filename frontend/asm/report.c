/* Error messages, and the guesses that go with them. */
#include "frontend/asm/assembler.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

/* A line reports its first error alone: the rest usually follow from it. */
void asm_error(Assembler *as, const char *at, const char *format, ...)
{
    if (as->line_failed)
        return;
    as->line_failed = true;
    if (as->error_count++ >= MAX_ERRORS)
        return;
    char text[sizeof(Error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    const Input *file = asm_current_file(as);
    const Input *inner = as->depth ? &as->inputs[as->depth - 1] : file;
    unsigned column = at ? asm_column(as, at) : 0;
    if (!column && as->statement.line)
        column = asm_column(as, as->statement.operation);
    buffer_printf(&as->errors, "%s:%u:%u: %s", file->name, file->line ? file->line : 1,
                  column && inner == file ? column : 1, text);
    if (inner != file && inner->line)
        buffer_printf(&as->errors, " (in line %u of %s)", inner->line, inner->name);
    buffer_add_byte(&as->errors, '\n');
}

void asm_flag(Assembler *as, char flag)
{
    as->emitted.flag = flag;
}

enum {
    LONGEST_GUESS = 31
};

/* Insertions, deletions, changes and swaps; a swap counts for less, being the likeliest slip. */
static unsigned edit_distance(const char *a, size_t rows, const char *b, size_t columns)
{
    unsigned cost[LONGEST_GUESS + 1][LONGEST_GUESS + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (!i || !j) {
                cost[i][j] = 3 * (unsigned)(i + j);
                continue;
            }
            int x = toupper((unsigned char)a[i - 1]), y = toupper((unsigned char)b[j - 1]);
            unsigned best = cost[i - 1][j - 1] + (x == y ? 0 : 3);
            if (cost[i - 1][j] + 3 < best)
                best = cost[i - 1][j] + 3;
            if (cost[i][j - 1] + 3 < best)
                best = cost[i][j - 1] + 3;
            if (i > 1 && j > 1 && x == toupper((unsigned char)b[j - 2]) &&
                y == toupper((unsigned char)a[i - 2]) && cost[i - 2][j - 2] + 2 < best)
                best = cost[i - 2][j - 2] + 2;
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

typedef struct {
    const char *wanted, *best;
    unsigned distance;
} Guess;

static void consider(Guess *guess, const char *name)
{
    size_t wanted = strlen(guess->wanted), length = strlen(name);
    if (wanted < 2 || wanted > LONGEST_GUESS || length > LONGEST_GUESS || *name == '%' ||
        wanted > length + 2 || length > wanted + 2)
        return;
    unsigned distance = edit_distance(guess->wanted, wanted, name, length);
    if (distance && distance <= (wanted > 5 ? 6 : 3) &&
        (!guess->best || distance < guess->distance)) {
        guess->best = name;
        guess->distance = distance;
    }
}

static const char *suggestion(Assembler *as, Guess *guess, bool macros)
{
    unsigned budget = 10000;
    if (as->error_count >= MAX_ERRORS)
        return "";
    for (const Entry *entry = as->newest; entry && budget--; entry = entry->older)
        if (entry->pass && (entry->scope == MACRO_SCOPE) == macros)
            consider(guess, entry->name);
    return guess->best ? asm_format(as, "; did you mean '%s'?", guess->best) : "";
}

const char *asm_suggest_operation(Assembler *as, const char *name)
{
    Guess guess = {.wanted = name};
    for (unsigned i = 0; i < as->machine->opcode_count; i++)
        consider(&guess, as->machine->opcode_names[i]);
    for (const char *const *own = as->syntax->operations; own && *own; own++)
        consider(&guess, *own);
    for (unsigned i = 0; !as->syntax->dotted_directives && asm_directive_at(i); i++)
        consider(&guess, asm_directive_at(i));
    return suggestion(as, &guess, true);
}

const char *asm_suggest_symbol(Assembler *as, const char *name)
{
    return suggestion(as, &(Guess){.wanted = name}, false);
}
