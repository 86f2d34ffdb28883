/* Conditional assembly. */
#include "frontend/asm/assembler.h"

bool asm_skipping(const Assembler *as)
{
    return as->condition_count && !as->conditions[as->condition_count - 1].active;
}

static bool holds(Assembler *as, const char *directive, const char *text)
{
    if (asm_is(directive, "ELSE"))
        return asm_expect_end(as, text);
    if (asm_is(directive, "IF") || asm_is(directive, "ELSEIF"))
        return asm_evaluate(as, text) != 0;
    const char *name = asm_name(as, &text);
    if (!name)
        asm_error(as, text, "expected a name");
    return name && asm_expect_end(as, text) && asm_defined(as, name) == asm_is(directive, "IFDEF");
}

bool asm_conditional(Assembler *as, const char *name, const Statement *statement)
{
    const Input *input = &as->inputs[as->depth - 1];
    if (asm_is(name, "IF") || asm_is(name, "IFDEF") || asm_is(name, "IFNDEF")) {
        if (as->condition_count == MAX_NESTING)
            asm_abandon(as, "conditionals are nested more than %d deep", MAX_NESTING);
        Condition opened = {.taken = asm_skipping(as), .line = input->line};
        as->conditions[as->condition_count++] = opened;
    } else if (!asm_is(name, "ELSE") && !asm_is(name, "ELSEIF") && !asm_is(name, "ENDIF")) {
        return false;
    } else if (as->condition_count == input->conditions) {
        asm_error(as, NULL, "%s has no IF before it", name);
        return true;
    } else if (asm_is(name, "ENDIF")) {
        as->condition_count--;
        return true;
    }
    Condition *condition = &as->conditions[as->condition_count - 1];
    if (condition->had_else)
        asm_error(as, NULL, "%s comes after ELSE", name);
    condition->had_else = asm_is(name, "ELSE");
    condition->active = !condition->taken && holds(as, name, statement->operands);
    condition->taken |= condition->active;
    return true;
}
