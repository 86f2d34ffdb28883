/* Statements, and a procedure's entry and exit. */
#include "algol/b5500/generator.h"
#include "algol/b5500/stream.h"

enum {
    PRT_NEARLY_FULL = 1000 /* past this cell, a block stays in the segment around it */
};

static void generate_at(Generator *g, const Statement *statement, bool is_last);

static Cell landing_mark_of(const Procedure *procedure)
{
    return (Cell){true, (int32_t)procedure->locals.count + 1};
}

/* The mark's C field says whose frame this is, for a jump from an inner procedure. */
static void push_landing_mark(Generator *g)
{
    Code *code = &g->code;
    code_cell(code, OP_OPDC, prt_cell_at(PRT_LEVEL));
    code_cell_address(code, (Cell){true, 0});
    code_op(code, OP_CTF);
    if (g->procedure != g->module->main) {
        code_constant(code, g->procedure->number);
        code_op(code, OP_CTC);
    }
}

static void generate_far_jump(Generator *g, const Label *label)
{
    Code *code = &g->code;
    const Procedure *owner = label->owner ? label->owner : g->module->main;
    if (owner == g->module->main) {
        code_cell(code, OP_OPDC, prt_cell_at(PRT_MAIN_MARK));
    } else if (owner == g->procedure) {
        code_cell_address(code, landing_mark_of(owner));
    } else {
        const Procedure *search = module_find_procedure(g->module, "latest_landing_mark");
        code_op(code, OP_MKS);
        code_constant(code, owner->number);
        code_constant(code, (Word)landing_mark_of(owner).offset);
        code_cell(code, OP_OPDC, prt_cell_at(g->plans[search->number].segment->cell));
    }
    code_jump(code, &g->landings[label->number]);
}

/* A branch return takes the landing mark off the stack, so a far jump first puts it back. */
static void generate_label(Generator *g, const Label *label)
{
    Code *code = &g->code;
    CodeLabel *place = &g->labels[label->number];
    if (label->far) {
        if (code->segment->flows_on)
            code_jump(code, place);
        code_align(code);
        code_place(code, &g->landings[label->number], true);
        push_landing_mark(g);
        code_constant(code, 0);
    }
    code_place(code, place, true);
}

/* The label that a statement goes straight to, if that is all it does. */
static CodeLabel *plain_jump_in(Generator *g, const Statement *statement)
{
    while (statement && statement->kind == CORE_STATEMENTS && statement->statements.count == 1)
        statement = statement->statements.items[0];
    if (!statement || statement->kind != CORE_JUMP || statement->far)
        return NULL;
    return &g->labels[statement->label->number];
}

static void jump_unless(Generator *g, const Expression *condition, CodeLabel *label)
{
    if (condition->kind == CORE_NOT)
        push_negation(g, condition->left);
    else
        push_expression(g, condition);
    code_jump_unless(&g->code, label);
}

static void generate_if(Generator *g, const Statement *statement, bool is_last)
{
    Code *code = &g->code;
    CodeLabel *target = plain_jump_in(g, statement->then_part);
    if (target) {
        push_negation(g, statement->value);
        code_jump_unless(code, target);
        generate_at(g, statement->else_part, is_last);
        return;
    }
    CodeLabel *otherwise = code_new_label(code), *end = NULL;
    jump_unless(g, statement->value, otherwise);
    generate_at(g, statement->then_part, is_last);
    if (statement->else_part && code->segment->flows_on) {
        end = code_new_label(code);
        code_jump(code, end);
    }
    code_place(code, otherwise, false);
    generate_at(g, statement->else_part, is_last);
    if (end)
        code_place(code, end, false);
}

/* A branch into a table of jumps. A long table is in parts, so that a segment can end between. */
static void generate_select(Generator *g, const Statement *statement)
{
    Code *code = &g->code;
    const List *labels = &statement->labels;
    Cell index = prt_cell_at(PRT_SCRATCH);
    CodeLabel *end = code_new_label(code);
    push_expression(g, statement->value);
    code_cell(code, OP_ISN, index);
    code_constant(code, 0);
    code_op(code, OP_GEQ);
    code_jump_unless(code, end);
    for (uint32_t first = 0; first < labels->count; first += LONGEST_JUMP_TABLE) {
        bool is_last = labels->count - first <= LONGEST_JUMP_TABLE;
        uint32_t limit = is_last ? labels->count : first + LONGEST_JUMP_TABLE;
        CodeLabel *next = is_last ? end : code_new_label(code);
        code_breathe(code, true);
        code_cell(code, OP_OPDC, index);
        code_constant(code, limit);
        code_op(code, OP_LSS);
        code_jump_unless(code, next);
        code_cell(code, OP_OPDC, index);
        if (first) {
            code_constant(code, first);
            code_op(code, OP_SUB);
        }
        code_op(code, OP_DUP);
        code_op(code, OP_ADD);
        code_op(code, OP_BFW);
        for (uint32_t i = first; i < limit; i++)
            code_jump(code, &g->labels[((const Label *)labels->items[i])->number]);
        if (!is_last)
            code_place(code, next, false);
    }
    code_place(code, end, false);
}

static void generate_list(Generator *g, const List *statements, bool is_last)
{
    LIST_FOR_EACH (const Statement, part, *statements)
        generate_at(g, part, is_last && part_index + 1 == statements->count);
}

static void generate_block(Generator *g, const Statement *block, bool is_last)
{
    Code *code = &g->code;
    if (!g->in_outermost_block && g->procedure != g->module->main) {
        g->in_outermost_block = true;
        generate_list(g, &block->statements, is_last);
        g->in_outermost_block = false;
        return;
    }
    if (g->procedure->resident || code->next_cell > PRT_NEARLY_FULL ||
        (g->procedure->system && g->procedure != g->module->main)) {
        generate_list(g, &block->statements, is_last);
        return;
    }
    Segment *outer = code->segment;
    CodeLabel *start = code_new_label(code), *end = code_new_label(code);
    code_jump(code, start);
    code_begin_segment(code);
    code_place(code, start, false);
    generate_list(g, &block->statements, is_last);
    code_jump(code, end);
    code->segment = outer;
    code_place(code, end, false);
}

static bool assigns_result(const Generator *g, const Expression *expression)
{
    return expression->kind == CORE_ASSIGN && expression->left->kind == CORE_VARIABLE &&
           expression->left->variable == g->procedure->result;
}

static void generate_evaluation(Generator *g, const Expression *value, bool is_last)
{
    Code *code = &g->code;
    if (is_last && assigns_result(g, value)) {
        push_expression(g, value->right);
        if (value->round)
            round_as_stored(g);
        code_op(code, OP_RTN);
        code->segment->flows_on = false;
    } else if (value->kind == CORE_ASSIGN) {
        generate_assignment(g, value, false);
    } else if (value->kind == CORE_CODE) {
        generate_code(g, value);
    } else if (value->kind == CORE_CALL) {
        if (generate_call(g, value))
            code_op(code, OP_DEL);
    } else {
        push_expression(g, value);
        code_op(code, OP_DEL);
    }
}

/* `is_last` says that the procedure returns straight after it. */
static void generate_at(Generator *g, const Statement *statement, bool is_last)
{
    Code *code = &g->code;
    if (!statement)
        return;
    code_breathe(code, true);
    if (statement->at.line)
        code->at = statement->at;
    switch (statement->kind) {
    case CORE_STATEMENTS:
        generate_list(g, &statement->statements, is_last);
        break;
    case CORE_BLOCK:
        generate_block(g, statement, is_last);
        break;
    case CORE_EVALUATE:
        generate_evaluation(g, statement->value, is_last);
        break;
    case CORE_BIND:
        push_expression(g, statement->value);
        code_cell(code, OP_STD, cell_of(statement->variable));
        break;
    case CORE_IF:
        generate_if(g, statement, is_last);
        break;
    case CORE_LABEL:
        generate_label(g, statement->label);
        break;
    case CORE_JUMP:
        if (statement->far)
            generate_far_jump(g, statement->label);
        else
            code_jump(code, &g->labels[statement->label->number]);
        break;
    case CORE_SELECT:
        generate_select(g, statement);
        break;
    }
}

void generate_statement(Generator *g, const Statement *statement)
{
    generate_at(g, statement, false);
}

static void generate_stream_body(Generator *g)
{
    StreamCode stream = b5500_compile_stream(g->code.compilation, g->procedure);
    for (uint32_t i = 0; i < stream.count; i++) {
        g->code.at = stream.syllables[i].at;
        code_syllable(&g->code, stream.syllables[i].bits);
    }
}

static void generate_entry(Generator *g)
{
    Code *code = &g->code;
    const Procedure *procedure = g->procedure;
    bool has_mark = g->plans[procedure->number].has_far_labels;
    for (uint32_t i = 0; i < procedure->locals.count; i++) {
        code_breathe(code, false);
        code_constant(code, 0);
    }
    if (has_mark)
        push_landing_mark(g);
    if (has_mark || procedure->locals.count)
        code_constant(code, 0);
}

void generate_procedure(Generator *g, Procedure *procedure)
{
    Code *code = &g->code;
    g->procedure = code->procedure = procedure;
    code->at = procedure->at;
    code->segment = g->plans[procedure->number].segment;
    code->segment->flows_on = true;
    if (procedure->stream) {
        generate_stream_body(g);
        return;
    }
    generate_entry(g);
    generate_at(g, procedure->body, true);
    if (!code->segment->flows_on)
        return;
    if (procedure->last_line && code->at.file == procedure->at.file)
        code->at.line = procedure->last_line;
    if (procedure->result)
        code_cell(code, OP_OPDC, cell_of(procedure->result));
    code_op(code, procedure->result ? OP_RTN : OP_XIT);
}
