/* Surveys a module before its code is generated, and shares out the PRT. */
#include "algol/b5500/generator.h"

#include <stdlib.h>

enum {
    LAST_DECLARED_CELL = 900, /* the program's variables past it compete with the other cells */
    CALL_WORDS = 24           /* a frame's control words, and operands that wait in it */
};

static void survey_statement(Generator *g, const Statement *statement);

static void survey_expression(Generator *g, const Expression *expression)
{
    for (; expression; expression = expression->left) {
        if (expression->kind == CORE_CALL || expression->kind == CORE_PROCEDURE) {
            g->plans[expression->procedure->number].uses++;
            list_add(g->code.compilation, &g->plans[g->procedure->number].callees,
                     expression->procedure);
        }
        LIST_FOR_EACH (const Expression, argument, expression->arguments)
            survey_expression(g, argument);
        survey_statement(g, expression->statement);
        survey_expression(g, expression->condition);
        survey_expression(g, expression->right);
    }
}

static void survey_statement(Generator *g, const Statement *statement)
{
    for (; statement; statement = statement->else_part) {
        if (statement->kind == CORE_LABEL && statement->label->far)
            g->plans[g->procedure->number].has_far_labels = true;
        LIST_FOR_EACH (const Statement, part, statement->statements)
            survey_statement(g, part);
        survey_expression(g, statement->value);
        survey_statement(g, statement->then_part);
    }
}

static void plan_frame(Procedure *procedure)
{
    LIST_FOR_EACH (Variable, parameter, procedure->parameters)
        parameter->cell = (int32_t)parameter_index - (int32_t)procedure->parameters.count;
    LIST_FOR_EACH (Variable, local, procedure->locals)
        local->cell = (int32_t)local_index + 1;
}

/* A variable or a procedure that wants a cell. */
typedef struct {
    uint32_t uses, order;
    Variable *variable;
    Segment *segment;
} Claim;

static int busiest_first(const void *first, const void *second)
{
    const Claim *a = first, *b = second;
    if (a->uses != b->uses)
        return a->uses > b->uses ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

/* The program's own variables come first, in their order, since stream procedures reach one from
 * another. The busiest of the rest then have the cells that take fewest syllables to call. */
static void share_prt(Generator *g)
{
    const Module *module = g->module;
    Code *code = &g->code;
    Claim *claims = compilation_allocate(
        code->compilation, (module->statics.count + module->procedures.count + 1) * sizeof *claims);
    uint32_t count = 0;
    LIST_FOR_EACH (Variable, variable, module->statics) {
        if (variable->cell)
            continue;
        if (variable->name && !variable->system && code->next_cell <= LAST_DECLARED_CELL) {
            variable->cell = (int32_t)code->next_cell++;
        } else {
            claims[count] = (Claim){variable->uses, count, variable, NULL};
            count++;
        }
    }
    for (uint32_t i = 0; i < module->procedures.count; i++, count++)
        claims[count] = (Claim){g->plans[i].uses, count, NULL, g->plans[i].segment};
    qsort(claims, count, sizeof *claims, busiest_first);
    for (uint32_t i = 0; i < count; i++) {
        if (claims[i].variable)
            claims[i].variable->cell = (int32_t)code->next_cell++;
        else
            claims[i].segment->cell = code->next_cell++;
    }
}

void plan_module(Generator *g, bool is_control_program)
{
    Compilation *compilation = g->code.compilation;
    const Module *module = g->module;
    g->plans = compilation_allocate(compilation, module->procedures.count * sizeof *g->plans);
    g->labels = compilation_allocate(compilation, (module->label_count + 1) * sizeof *g->labels);
    g->landings = compilation_allocate(compilation, (module->label_count + 1) * sizeof *g->labels);
    for (uint32_t i = 0; i < module->label_count; i++)
        g->landings[i].cuts_stack = true;
    LIST_FOR_EACH (Procedure, procedure, module->procedures) {
        g->procedure = procedure;
        g->code.at = procedure->at;
        Segment *segment = code_new_segment(&g->code, is_control_program || procedure->resident);
        if (procedure != module->main)
            segment->entry_bits = procedure->stream ? ARGUMENTS | CHARACTER_MODE : ARGUMENTS;
        g->plans[procedure->number].segment = segment;
        procedure->segment = segment->number;
        procedure->entry = 0;
        plan_frame(procedure);
        survey_statement(g, procedure->body);
    }
    share_prt(g);
}

static uint32_t depth_of(Generator *g, const Procedure *procedure)
{
    ProcedurePlan *plan = &g->plans[procedure->number];
    if (plan->search == DEPTH_SOUGHT && !procedure->system)
        g->is_recursive = true;
    if (plan->search != DEPTH_UNKNOWN)
        return plan->depth;
    plan->search = DEPTH_SOUGHT;
    uint32_t deepest = 0;
    LIST_FOR_EACH (const Procedure, callee, plan->callees) {
        uint32_t depth = depth_of(g, callee);
        deepest = depth > deepest ? depth : deepest;
    }
    plan->search = DEPTH_KNOWN;
    plan->depth = deepest + procedure->parameters.count + procedure->locals.count + CALL_WORDS;
    return plan->depth;
}

uint32_t plan_stack_depth(Generator *g)
{
    return depth_of(g, g->module->main);
}
