/* The assembler's procedures. */
#include "frontend/b7700/asm/syntax.h"

static void open_procedure(Assembler *as, const char *text, bool handler)
{
    Layout *layout = asm_context(as);
    const char *name = required_name(as, &text), *skip = NULL;
    unsigned level = 1 + (layout->depth ? b7700_level(as) : handler ? 0 : layout->level);
    Word state = layout->level == 0 || handler ? CONTROL_STATE : 0;
    if (level > 31 || (handler && layout->depth)) {
        asm_error(as, NULL, "this is nested too deeply");
        return;
    }
    if (layout->depth) { /* its PCW is made here, and a branch goes round it */
        uint64_t entry = (asm_location(as) / 6 + 2) * 6 + 3;
        b7700_emit(as, OP_MPCW, b7700_pcw(as, entry, level) | state);
        asm_assemble_line(
            as, asm_format(as, " BRUN %s", skip = asm_format(as, "%s__%u", name, asm_unique(as))));
    }
    Word pcw = b7700_pcw(as, asm_location(as), level) | state;
    if (handler)
        put(as, BASE_FRAME + CELL_HANDLER, pcw);
    else
        b7700_declare(as, name, &pcw, 1);
    asm_export(as, name, asm_location(as) / 6);
    asm_enter_scope(as, name);
    layout->open[layout->depth++] = (Procedure){2, level, skip};
    while (asm_accept(as, &text, ",")) {
        unsigned count = asm_accept(as, &text, "DOUBLE") ? 2 : 1;
        b7700_declare(as, required_name(as, &text), NULL, count);
    }
    asm_expect_end(as, text);
}

void b7700_declare_procedure(Assembler *as, const char *text)
{
    open_procedure(as, text, false);
}

void b7700_declare_handler(Assembler *as, const char *text)
{
    open_procedure(as, text, true);
}

void b7700_end_procedure(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    asm_expect_end(as, text);
    if (!layout->depth) {
        asm_error(as, NULL, "ENDP has no PROC before it");
        return;
    }
    asm_leave_scope(as);
    const char *skip = layout->open[--layout->depth].skip;
    if (skip)
        asm_define(as, skip, (Symbol){.kind = SYMBOL_LABEL, .location = asm_location(as)});
}
