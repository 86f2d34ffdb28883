/* Adding steps to segments. */
#include "algol/b7700/generator.h"

enum {
    /* An MPCW, what fills out its word, the word that it takes, and a dynamic branch. */
    LONGEST_STEP = 2 * SYLLABLES_PER_WORD + 1,
    /* A segment with more than this cannot fit, however short its steps turn out to be. */
    HOPELESS_SYLLABLES = LONGEST_STEP * SYLLABLES_PER_WORD << 13
};

void b7700_add_step(Generator *g, Step step)
{
    Step *added = COMPILATION_NEW(g->compilation, Step);
    *added = step;
    added->at = g->at;
    list_add(g->compilation, g->run, added);
    if (step.kind == STEP_OPERATOR)
        g->segment->most_syllables += b7700_encode(NULL, 0, step.op, 0);
    else if (step.kind != STEP_PLACE && step.kind != STEP_THUNK_END)
        g->segment->most_syllables += LONGEST_STEP;
    if (g->segment->most_syllables > HOPELESS_SYLLABLES)
        compile_fatal(g->compilation, g->at, "this statement is too long for a B7700 code segment");
}

void b7700_put(Generator *g, Op op, Word operand)
{
    b7700_add_step(g, (Step){.kind = STEP_OPERATOR, .op = op, .operand = operand});
}

void b7700_put_constant(Generator *g, Word word)
{
    Word magnitude = word & ~SIGN;
    if (magnitude > UINT16_MAX) {
        b7700_put(g, OP_LT48, word);
        return;
    }
    if (magnitude <= 1)
        b7700_put(g, magnitude ? OP_ONE : OP_ZERO, 0);
    else
        b7700_put(g, magnitude <= UINT8_MAX ? OP_LT8 : OP_LT16, magnitude);
    if (word & SIGN)
        b7700_put(g, OP_CHSN, 0);
}

Place *b7700_new_place(Generator *g)
{
    return COMPILATION_NEW(g->compilation, Place);
}

void b7700_put_place(Generator *g, Place *place)
{
    place->segment = g->segment;
    b7700_add_step(g, (Step){.kind = STEP_PLACE, .place = place});
}

void b7700_put_branch(Generator *g, Op op, Place *place)
{
    b7700_add_step(g, (Step){.kind = STEP_BRANCH, .op = op, .place = place});
}

void b7700_begin_run(Generator *g)
{
    g->run = COMPILATION_NEW(g->compilation, List);
    list_add(g->compilation, &g->segment->runs, g->run);
}

void b7700_begin_segment(Generator *g)
{
    uint32_t most = (1u << OFFSET.width) - g->control.statics.cell_count;
    if (g->segments.count >= most)
        compile_fatal(g->compilation, g->at,
                      "too many procedures and blocks: the B7700's segment dictionary holds %u",
                      most);
    g->segment = COMPILATION_NEW(g->compilation, Segment);
    *g->segment = (Segment){.number = g->segments.count,
                            .procedure = g->procedure,
                            .level = b7700_frame_of(g->part, g->procedure)->level,
                            .control = g->part->control,
                            .resident = g->part->control || g->procedure->resident};
    list_add(g->compilation, &g->segments, g->segment);
    b7700_begin_run(g);
}
