#include "algol/language/core.h"

#include <strings.h>

Procedure *module_find_procedure(const Module *module, const char *name)
{
    LIST_FOR_EACH (Procedure, procedure, module->procedures)
        if (procedure->system && !strcasecmp(procedure->name, name))
            return procedure;
    return NULL;
}

Variable *module_find_variable(const Module *module, const char *name)
{
    LIST_FOR_EACH (Variable, variable, module->statics)
        if (variable->system && variable->name && !strcasecmp(variable->name, name))
            return variable;
    return NULL;
}

bool core_is_array(const Expression *expression)
{
    return expression->kind == CORE_ROW || expression->kind == CORE_SUBARRAY ||
           (expression->kind == CORE_VARIABLE && expression->variable->kind == CELL_ARRAY);
}

bool core_is_integer(const Expression *expression, int64_t *value)
{
    return expression->kind == CORE_CONSTANT && integer_of_word(expression->word, value);
}
