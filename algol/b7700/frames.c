/* Frames, their cells, and the address couples that name them.
 *
 * A procedure's frame is its MSCW and RCW, its parameters, its local variables, and the PCWs of the
 * procedures and thunks within it. The deeper the level at which code runs, the fewer bits of an
 * address couple are left for the cell. */
#include "algol/b7700/generator.h"

#include <stdlib.h>

Frame *b7700_frame_of(Part *part, const Procedure *procedure)
{
    if (!procedure || procedure == part->module->main)
        return &part->statics;
    return &part->routines[procedure->number].frame;
}

/* A stuffed reference has the widest index of any word that names a cell. */
static uint32_t take_cell(Generator *g, Frame *frame)
{
    if (frame->cell_count > ones(OFFSET.width))
        compile_fatal(g->compilation, g->at,
                      "too many variables, procedures and arguments called by name: a frame of the "
                      "B7700 holds %u",
                      1u << OFFSET.width);
    return frame->cell_count++;
}

Entry *b7700_new_entry(Generator *g, Frame *holder)
{
    if (holder->level >= DEEPEST_LEVEL)
        compile_fatal(g->compilation, g->at,
                      "procedures are nested too deeply: the B7700's display has room for %d, or "
                      "for %d and an argument called by name",
                      DEEPEST_LEVEL - OUTER_LEVEL, DEEPEST_LEVEL - OUTER_LEVEL - 1);
    Entry *entry = COMPILATION_NEW(g->compilation, Entry);
    entry->holder = holder;
    entry->cell = take_cell(g, holder);
    list_add(g->compilation, &holder->entries, entry);
    return entry;
}

static void place_variable(Generator *g, Frame *frame, Variable *variable)
{
    if (variable->at.line)
        g->at = variable->at;
    variable->cell = (int32_t)take_cell(g, frame);
}

/* Names come first, since only VALC can evaluate one; then the variables that are used most. Until
 * they are placed, `cell` holds the order of declaration. */
static int compare_statics(const void *first, const void *second)
{
    const Variable *a = *(Variable *const *)first, *b = *(Variable *const *)second;
    if ((a->kind == CELL_NAME) != (b->kind == CELL_NAME))
        return a->kind == CELL_NAME ? -1 : 1;
    if (a->uses != b->uses)
        return a->uses > b->uses ? -1 : 1;
    return a->cell - b->cell;
}

static void place_statics(Generator *g, Part *part)
{
    List sorted = {0};
    LIST_FOR_EACH (Variable, variable, part->module->statics) {
        variable->cell = (int32_t)variable_index;
        list_add(g->compilation, &sorted, variable);
    }
    if (sorted.count)
        qsort((void *)sorted.items, sorted.count, sizeof *sorted.items, compare_statics);
    LIST_FOR_EACH (Variable, variable, sorted)
        place_variable(g, &part->statics, variable);
}

/* The procedure's parent is laid out first, so that its variables come before any PCW. */
static void lay_out_procedure(Generator *g, Part *part, const Procedure *procedure)
{
    if (!procedure || procedure == part->module->main || part->routines[procedure->number].entry)
        return;
    lay_out_procedure(g, part, procedure->parent);
    Routine *routine = &part->routines[procedure->number];
    g->at = procedure->at;
    routine->entry = b7700_new_entry(g, b7700_frame_of(part, procedure->parent));
    routine->frame = (Frame){.level = routine->entry->holder->level + 1, .cell_count = FIRST_CELL};
    LIST_FOR_EACH (Variable, parameter, procedure->parameters)
        place_variable(g, &routine->frame, parameter);
    LIST_FOR_EACH (Variable, local, procedure->locals)
        place_variable(g, &routine->frame, local);
}

void b7700_lay_out_frames(Generator *g, Part *part)
{
    const Module *module = part->module;
    part->routines =
        compilation_allocate(g->compilation, (module->procedures.count + 1) * sizeof(Routine));
    part->labels = compilation_allocate(g->compilation, (module->label_count + 1) * sizeof(Place));
    part->statics = part->control ? (Frame){.level = CONTROL_LEVEL, .cell_count = BASE_CELL_COUNT}
                                  : (Frame){.level = OUTER_LEVEL, .cell_count = FIRST_CELL};
    place_statics(g, part);
    LIST_FOR_EACH (Procedure, procedure, module->procedures)
        lay_out_procedure(g, part, procedure);
}

bool b7700_can_reach(const Generator *g, const Frame *frame, uint32_t cell)
{
    return frame->level <= g->level && cell <= ones(index_bits(g->level));
}

/* The level is written from the left of the couple, lowest bit first. */
static Word couple_of(unsigned level, uint32_t cell)
{
    Word couple = cell;
    for (unsigned bit = 0; level >> bit; bit++)
        couple |= (Word)(level >> bit & 1) << (COUPLE.width - 1 - bit);
    return couple;
}

Word b7700_outer_reference(uint32_t cell)
{
    return STUFFED | placed(STACK, JOB_STACK) | placed(DISPLACEMENT, OUTER_FRAME) |
           placed(OFFSET, cell);
}

/* The outer block never moves, so a stuffed reference to any of its cells is a constant. */
void b7700_put_name(Generator *g, const Frame *frame, uint32_t cell)
{
    if (b7700_can_reach(g, frame, cell)) {
        b7700_put(g, OP_NAMC, couple_of(frame->level, cell));
    } else if (frame == &g->job.statics) {
        b7700_put_constant(g, b7700_outer_reference(cell));
        b7700_put_constant(g, TAG_REFERENCE);
        b7700_put(g, OP_STAG, 0);
    } else {
        compile_fatal(g->compilation, g->at,
                      "a procedure has too many variables: at this depth of nesting, the B7700 "
                      "reaches %u cells of a frame",
                      1u << index_bits(g->level));
    }
}

void b7700_put_value(Generator *g, const Frame *frame, uint32_t cell)
{
    if (b7700_can_reach(g, frame, cell)) {
        b7700_put(g, OP_VALC, couple_of(frame->level, cell));
    } else {
        b7700_put_name(g, frame, cell);
        b7700_put(g, OP_EVAL, 0);
        b7700_put(g, OP_LOAD, 0);
    }
}

Word b7700_entry_fields(const Generator *g, const Entry *entry)
{
    return placed(LEVEL, entry->holder->level + 1) | (g->part->control ? CONTROL_STATE : 0);
}
