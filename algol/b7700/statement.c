/* Statements and procedures. */
#include "algol/b7700/generator.h"

enum {
    /* A segment this long goes on in another at the next statement. A branch reaches four times as
     * far, but a small memory must find room for the segment. */
    SEGMENT_SYLLABLES = 2048 * SYLLABLES_PER_WORD
};

static Place *place_of(const Generator *g, const Label *label)
{
    return &g->part->labels[label->number];
}

static void go_on_in_new_segment(Generator *g)
{
    Place *start = b7700_new_place(g);
    b7700_put_branch(g, OP_BRUN, start);
    b7700_begin_segment(g);
    b7700_put_place(g, start);
}

static void compile_statements(Generator *g, const List *statements)
{
    LIST_FOR_EACH (Statement, statement, *statements)
        b7700_compile_statement(g, statement);
}

static void compile_block(Generator *g, const Statement *block)
{
    Segment *segment = g->segment;
    List *run = g->run;
    Place *after = b7700_new_place(g);
    go_on_in_new_segment(g);
    compile_statements(g, &block->statements);
    b7700_put_branch(g, OP_BRUN, after);
    g->segment = segment;
    g->run = run;
    b7700_put_place(g, after);
}

/* The label of a statement that is only a plain jump, or NULL. */
static const Label *plain_jump(const Statement *statement)
{
    while (statement && statement->kind == CORE_STATEMENTS && statement->statements.count == 1)
        statement = statement->statements.items[0];
    return statement && statement->kind == CORE_JUMP && !statement->far ? statement->label : NULL;
}

static void compile_if(Generator *g, const Statement *statement)
{
    const Label *label = plain_jump(statement->then_part);
    if (label) {
        b7700_compile_branch(g, statement->value, true, place_of(g, label));
        b7700_compile_statement(g, statement->else_part);
        return;
    }
    Place *otherwise = b7700_new_place(g), *end = b7700_new_place(g);
    b7700_compile_branch(g, statement->value, false, otherwise);
    b7700_compile_statement(g, statement->then_part);
    if (statement->else_part)
        b7700_put_branch(g, OP_BRUN, end);
    b7700_put_place(g, otherwise);
    b7700_compile_statement(g, statement->else_part);
    b7700_put_place(g, end);
}

/* The control program cuts the stack back. It needs the label's frame, which is in the display, the
 * size of that frame, and an RCW that returns to the label. */
static void compile_far_jump(Generator *g, const Label *label)
{
    const Frame *frame = b7700_frame_of(g->part, label->owner);
    const Entry *solver = b7700_required_entry(g, &g->control, "leave_frames");
    b7700_put(g, OP_MKST, 0);
    b7700_put_name(g, solver->holder, solver->cell);
    b7700_put_constant(g, frame->level);
    b7700_put(g, OP_RPRR, 0);
    b7700_add_step(g, (Step){.kind = STEP_FRAME_SIZE, .frame = frame});
    b7700_add_step(g, (Step){.kind = STEP_WORD_FOR,
                             .op = OP_LT48,
                             .operand = placed(LEVEL, frame->level),
                             .place = place_of(g, label)});
    b7700_put(g, OP_ENTR, 0);
}

static void branch_if_index(Generator *g, Op relation, uint32_t bound, Place *place)
{
    b7700_put(g, OP_DUPL, 0);
    b7700_put_constant(g, bound);
    b7700_put(g, relation, 0);
    b7700_put_branch(g, OP_BRTR, place);
}

/* DBUN counts in half words, and a BRUN fills one. */
static void compile_select(Generator *g, const Statement *select)
{
    Place *outside = b7700_new_place(g), *table = b7700_new_place(g);
    Place *detours =
        compilation_allocate(g->compilation, (select->labels.count + 1) * sizeof *detours);
    b7700_compile_expression(g, select->value);
    branch_if_index(g, OP_LESS, 0, outside);
    branch_if_index(g, OP_GREQ, select->labels.count, outside);
    b7700_add_step(g, (Step){.kind = STEP_HALF_INDEX, .place = table});
    b7700_put(g, OP_ADD, 0);
    b7700_put(g, OP_DBUN, 0);
    b7700_add_step(g, (Step){.kind = STEP_ALIGN});
    b7700_put_place(g, table);
    LIST_FOR_EACH (Label, label, select->labels)
        b7700_add_step(g, (Step){.kind = STEP_CASE,
                                 .place = place_of(g, label),
                                 .detour = &detours[label_index]});
    LIST_FOR_EACH (Label, label, select->labels) {
        b7700_put_place(g, &detours[label_index]);
        b7700_add_step(g, (Step){.kind = STEP_DETOUR, .place = place_of(g, label)});
    }
    b7700_put_place(g, outside);
    b7700_put(g, OP_DLET, 0);
}

void b7700_compile_statement(Generator *g, const Statement *statement)
{
    if (!statement)
        return;
    if (statement->at.line)
        g->at = statement->at;
    if (g->segment->most_syllables > SEGMENT_SYLLABLES)
        go_on_in_new_segment(g);
    switch (statement->kind) {
    case CORE_STATEMENTS:
        compile_statements(g, &statement->statements);
        break;
    case CORE_BLOCK:
        compile_block(g, statement);
        break;
    case CORE_EVALUATE:
        b7700_compile_effect(g, statement->value);
        break;
    case CORE_BIND:
        b7700_compile_expression(g, statement->value);
        b7700_put_name(g, b7700_frame_of(g->part, statement->variable->owner),
                       (uint32_t)statement->variable->cell);
        b7700_put(g, OP_OVRD, 0);
        break;
    case CORE_IF:
        compile_if(g, statement);
        break;
    case CORE_LABEL:
        b7700_put_place(g, place_of(g, statement->label));
        break;
    case CORE_JUMP:
        if (statement->far)
            compile_far_jump(g, statement->label);
        else
            b7700_put_branch(g, OP_BRUN, place_of(g, statement->label));
        break;
    case CORE_SELECT:
        compile_select(g, statement);
        break;
    }
}

/* Pushes the cells of the frame that follow the parameters. */
static void build_frame(Generator *g, const Procedure *procedure, const Frame *frame)
{
    for (uint32_t i = 0; i < procedure->locals.count; i++)
        b7700_put_constant(g, 0);
    LIST_FOR_EACH (Entry, entry, frame->entries)
        b7700_add_step(g, (Step){.kind = STEP_WORD_FOR,
                                 .op = OP_MPCW,
                                 .operand = b7700_entry_fields(g, entry),
                                 .place = &entry->place});
}

/* The code that builds the frame comes first, but is compiled last, when the thunks are known. The
 * outer block's frame is in the image. */
static void compile_procedure(Generator *g, const Procedure *procedure)
{
    Routine *routine = &g->part->routines[procedure->number];
    const Frame *frame = b7700_frame_of(g->part, procedure);
    bool is_main = procedure == g->part->module->main;
    if (is_main)
        routine->entry = COMPILATION_NEW(g->compilation, Entry);
    g->procedure = procedure;
    g->level = frame->level;
    g->at = procedure->at;
    b7700_begin_segment(g);
    Segment *first_segment = g->segment;
    List *first_run = g->run;
    b7700_put_place(g, &routine->entry->place);

    b7700_begin_run(g);
    b7700_compile_statement(g, procedure->body);
    if (procedure->last_line)
        g->at = (Location){procedure->at.file, procedure->last_line, 1};
    if (procedure->result)
        b7700_put_value(g, frame, (uint32_t)procedure->result->cell);
    b7700_put(g, procedure->result ? OP_RETN : OP_EXIT, 0);

    g->segment = first_segment;
    g->run = first_run;
    g->at = procedure->at;
    if (!is_main)
        build_frame(g, procedure, frame);
}

/* The control program is only its procedures. */
void b7700_compile_part(Generator *g, Part *part)
{
    g->part = part;
    b7700_lay_out_frames(g, part);
    LIST_FOR_EACH (Procedure, procedure, part->module->procedures)
        if (!part->control || procedure != part->module->main)
            compile_procedure(g, procedure);
}
