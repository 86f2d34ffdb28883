/* The frame of a generated program: its routines, its loop and its interrupt handler. */
#include "frontend/b7700/generate/generate.h"

enum {
    HANDLER_FRAME = 0x2000 /* the couple (1, 0) */
};

void b7700_write_syllable(Writer *w, Word value)
{
    Word *word = &w->memory[w->pc >> 3];
    *word = with(*word, (Field){40 - 8 * (w->pc & 7), 8}, value) | TAGGED(TAG_CONTROL);
    w->pc = next_syllable(w->pc);
}

void b7700_write(Writer *w, Op op, Word n)
{
    const OpInfo *info = &b7700_ops[op];
    if (info->set == SET_VARIANT)
        b7700_write_syllable(w, VARI);
    b7700_write_syllable(w, info->form == FORM_COUPLE ? info->code | n >> 8 : info->code);
    for (unsigned i = operand_syllables(info->form); i-- > 0;)
        b7700_write_syllable(w, n >> 8 * i);
    if (info->form == FORM_WORD || info->form == FORM_PCW) {
        w->memory[whole_word(w->pc) >> 3] = TAGGED(TAG_CONTROL) | (n & INFORMATION);
        w->pc = whole_word(w->pc) + 8;
    }
}

typedef struct {
    Op op;
    Word n;
} Line;

static void write_lines(Writer *w, const Line *lines, size_t count)
{
    for (size_t i = 0; i < count; i++)
        b7700_write(w, lines[i].op, lines[i].n);
}

/* It returns from a special or external interrupt. After a fault it exits from a frame of its own
 * making, just above the globals, into the loop. */
static void write_handler(Writer *w)
{
    uint32_t fault = start_of(HANDLER) + 4 * 8;
    const Line sorting[] = {{OP_LT8, 61},
                            {OP_ZERO, 0},
                            {OP_SPRR, 0},
                            {OP_VALC, HANDLER_FRAME + 2},
                            {OP_ISOL, 25 << 8 | 3},
                            {OP_ZERO, 0},
                            {OP_SAME, 0},
                            {OP_BRFL, branch_to(fault)},
                            {OP_EXIT, 0}};
    const Line restarting[] = {{OP_ONE, 0},
                               {OP_LT8, 37},
                               {OP_RPRR, 0},
                               {OP_LT8, GLOBALS + CELLS},
                               {OP_ADD, 0},
                               {OP_SPRR, 0},
                               {OP_NAMC, RESTART_MARK},
                               {OP_LODT, 0},
                               {OP_NAMC, HANDLER_FRAME},
                               {OP_OVRD, 0},
                               {OP_NAMC, RESTART_RCW},
                               {OP_LODT, 0},
                               {OP_NAMC, HANDLER_FRAME + 1},
                               {OP_OVRD, 0},
                               {OP_EXIT, 0}};
    w->pc = start_of(HANDLER);
    if (w->habits.calls_system) { /* The timer is set for its next tick. */
        b7700_write(w, OP_ONE, 0);
        b7700_write(w, OP_SINT, 0);
    }
    write_lines(w, sorting, LENGTH(sorting));
    w->pc = fault;
    write_lines(w, restarting, LENGTH(restarting));
    w->memory[BASE + HANDLER_PCW] = pcw_of(w, start_of(HANDLER), 1) | CONTROL_STATE;
    w->memory[BASE + RESTART_MARK] = TAGGED(TAG_CONTROL) | ENTERED | placed(DF, CELLS);
    w->memory[BASE + RESTART_RCW] =
        TAGGED(TAG_CONTROL) | (pcw_of(w, start_of(OUTER_LOOP), 2) & INFORMATION);
}

/* A statement leaves what it likes on the stack, which its routine's exit cuts back. */
unsigned b7700_write_routine(Writer *w, unsigned routine)
{
    w->routine = routine;
    w->pc = start_of(routine);
    for (unsigned i = routine == MAIN ? 1 + below(w, 3) : below(w, 3) / 2; i > 0; i--)
        b7700_write_statement(w);
    if (routine == NAME_THUNK && below(w, 4))
        b7700_write(w, OP_NAMC, global(below(w, 4) ? RESULTS : DESCRIPTORS));
    else if (routine != MAIN)
        b7700_write_operand(w);
    else if (w->habits.calls_system)
        b7700_write_system_call(w);
    b7700_write(w, routine == MAIN ? OP_EXIT : OP_RETN, 0);
    return (w->pc >> 3) + 1 - (start_of(routine) >> 3);
}

void b7700_write_code(Writer *w)
{
    if (w->habits.overlays)
        b7700_write_images(w);
    for (unsigned routine = MAIN + w->habits.overlays; routine < ROUTINES; routine++)
        b7700_write_routine(w, routine);
    const Line loop[] = {{OP_VALC, global(COUNTER)},
                         {OP_ONE, 0},
                         {OP_ADD, 0},
                         {OP_NAMC, global(COUNTER)},
                         {OP_STOD, 0},
                         {OP_MKST, 0},
                         {OP_NAMC, global(PROGRAMS + MAIN)},
                         {OP_ENTR, 0},
                         {OP_BRUN, branch_to(start_of(OUTER_LOOP))}};
    w->pc = start_of(OUTER_LOOP);
    if (w->habits.overlays)
        b7700_write_turn(w);
    write_lines(w, loop, LENGTH(loop));
    write_handler(w);
}
