/* Error messages, and the guesses that go with them. */
#include "frontend/asm/assembler.h"
#include "support/near_miss.h"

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

static const char *suggestion(Assembler *as, NearMiss *guess, bool macros)
{
    unsigned budget = 10000;
    if (as->error_count >= MAX_ERRORS)
        return "";
    for (const Entry *entry = as->newest; entry && budget--; entry = entry->older)
        if (entry->pass && (entry->scope == MACRO_SCOPE) == macros && *entry->name != '%')
            near_miss_consider(guess, entry->name);
    return guess->best ? asm_format(as, "; did you mean '%s'?", guess->best) : "";
}

const char *asm_suggest_operation(Assembler *as, const char *name)
{
    NearMiss guess = {.wanted = name};
    for (unsigned i = 0; i < as->machine->opcode_count; i++)
        near_miss_consider(&guess, as->machine->opcode_names[i]);
    for (const char *const *own = as->syntax->operations; own && *own; own++)
        near_miss_consider(&guess, *own);
    for (unsigned i = 0; !as->syntax->dotted_directives && asm_directive_at(i); i++)
        near_miss_consider(&guess, asm_directive_at(i));
    return suggestion(as, &guess, true);
}

const char *asm_suggest_symbol(Assembler *as, const char *name)
{
    return suggestion(as, &(NearMiss){.wanted = name}, false);
}
