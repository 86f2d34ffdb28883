/* From steps to syllables. */
#include "algol/b7700/generator.h"

enum {
    HALF_WORD = SYLLABLES_PER_WORD / 2,
    BRANCH_SYLLABLE_SHIFT = 13 /* a branch has the syllable above the word */
};

static uint32_t put_syllable(Word *words, uint32_t syllable, Word value)
{
    if (words)
        words[syllable / SYLLABLES_PER_WORD] |=
            (value & UINT8_MAX) << 8 * (SYLLABLES_PER_WORD - 1 - syllable % SYLLABLES_PER_WORD);
    return syllable + 1;
}

static uint32_t fill_out(Word *words, uint32_t syllable, uint32_t multiple)
{
    while (syllable % multiple)
        syllable = put_syllable(words, syllable, b7700_ops[OP_NOOP].code);
    return syllable;
}

uint32_t b7700_encode(Word *words, uint32_t syllable, Op op, Word operand)
{
    const OpInfo *info = &b7700_ops[op];
    unsigned count = operand_syllables(info->form);
    if (info->set == SET_VARIANT)
        syllable = put_syllable(words, syllable, VARI);
    syllable =
        put_syllable(words, syllable, info->code | (info->form == FORM_COUPLE ? operand >> 8 : 0));
    if (info->form == FORM_WORD || info->form == FORM_PCW) {
        syllable = fill_out(words, syllable, SYLLABLES_PER_WORD);
        count = SYLLABLES_PER_WORD;
    }
    while (count--)
        syllable = put_syllable(words, syllable, operand >> 8 * count);
    return syllable;
}

/* The segment dictionary follows the other cells of level 0. */
Word b7700_place_word(const Generator *g, const Place *place)
{
    return placed(PSR, place->syllable % SYLLABLES_PER_WORD) |
           placed(PIR, place->syllable / SYLLABLES_PER_WORD) |
           placed(SEGMENT, g->control.statics.cell_count + place->segment->number);
}

static uint32_t encode_branch(const Generator *g, const Segment *segment, uint32_t syllable, Op op,
                              const Place *place)
{
    if (place->segment == segment)
        return b7700_encode(segment->words, syllable, op,
                            (Word)(place->syllable % SYLLABLES_PER_WORD) << BRANCH_SYLLABLE_SHIFT |
                                place->syllable / SYLLABLES_PER_WORD);
    Op dynamic = op == OP_BRFL ? OP_DBFL : op == OP_BRTR ? OP_DBTR : OP_DBUN;
    syllable = b7700_encode(segment->words, syllable, OP_MPCW, b7700_place_word(g, place));
    return b7700_encode(segment->words, syllable, dynamic, 0);
}

/* A step's length does not depend on where its places are within their segments, so one pass that
 * measures is enough to place them all. */
static uint32_t encode_step(const Generator *g, const Segment *segment, uint32_t syllable,
                            const Step *step)
{
    Word *words = segment->words;
    if (step->place && !step->place->segment)
        compile_fatal(g->compilation, step->at, "the label for this jump is nowhere in the code");
    switch (step->kind) {
    case STEP_OPERATOR:
        return b7700_encode(words, syllable, step->op, step->operand);
    case STEP_PLACE:
        step->place->syllable = syllable;
        break;
    case STEP_THUNK_END:
        break;
    case STEP_BRANCH:
        return encode_branch(g, segment, syllable, step->op, step->place);
    case STEP_WORD_FOR:
        return b7700_encode(words, syllable, step->op,
                            step->operand | b7700_place_word(g, step->place));
    case STEP_FRAME_SIZE:
        return b7700_encode(words, syllable, OP_LT16, step->frame->cell_count);
    case STEP_HALF_INDEX:
        return b7700_encode(words, syllable, OP_LT16, step->place->syllable / HALF_WORD);
    case STEP_ALIGN:
        return fill_out(words, syllable, HALF_WORD);
    case STEP_CASE:
        return encode_branch(g, segment, syllable, OP_BRUN,
                             step->place->segment == segment ? step->place : step->detour);
    case STEP_DETOUR:
        if (step->place->segment != segment)
            return encode_branch(g, segment, syllable, OP_BRUN, step->place);
        break;
    }
    return syllable;
}

/* Measures the segment, and writes its words if it has them. A map is told of its lines. */
static void pass_over(const Generator *g, Segment *segment, CodeMap *map)
{
    uint32_t syllable = 0;
    const Location *line = NULL;
    LIST_FOR_EACH (List, run, segment->runs) {
        LIST_FOR_EACH (Step, step, *run) {
            uint32_t next = encode_step(g, segment, syllable, step);
            if (next / SYLLABLES_PER_WORD > ones(PIR.width))
                compile_fatal(g->compilation, step->at,
                              "this statement is too long for a B7700 code segment");
            if (map && next > syllable &&
                (!line || line->file != step->at.file || line->line != step->at.line)) {
                line = &step->at;
                code_map_add_line(map, (CodePlace){segment->number, syllable}, step->at,
                                  segment->procedure);
            }
            if (map && step->kind == STEP_THUNK_END)
                code_map_add_thunk(map, (CodePlace){segment->number, step->place->syllable}, next);
            syllable = next;
        }
    }
    segment->word_count =
        fill_out(segment->words, syllable, SYLLABLES_PER_WORD) / SYLLABLES_PER_WORD;
}

static void add_to_map(const Generator *g, const Segment *segment, CodeMap *map)
{
    Word *tagged = compilation_allocate(g->compilation, segment->word_count * sizeof(Word));
    for (uint32_t i = 0; i < segment->word_count; i++)
        tagged[i] = TAGGED(TAG_CONTROL) | segment->words[i];
    code_map_add_segment(map, tagged, segment->word_count, segment->word_count);
}

static void note_entries(const Part *part)
{
    LIST_FOR_EACH (Procedure, procedure, part->module->procedures) {
        const Entry *entry = part->routines[procedure->number].entry;
        procedure->segment = entry ? entry->place.segment->number : UINT32_MAX;
        procedure->entry = entry ? entry->place.syllable : 0;
    }
}

void b7700_assemble(Generator *g, CodeMap *map)
{
    LIST_FOR_EACH (Segment, segment, g->segments)
        pass_over(g, segment, NULL);
    LIST_FOR_EACH (Segment, segment, g->segments) {
        segment->words = compilation_allocate(g->compilation, segment->word_count * sizeof(Word));
        pass_over(g, segment, NULL);
        add_to_map(g, segment, map);
    }
    note_entries(&g->control);
    note_entries(&g->job);
}

static void map_part(const Generator *g, const Part *part, CodeMap *map)
{
    code_map_add_module(map, g->compilation, part->module);
    LIST_FOR_EACH (const Procedure, procedure, part->module->procedures) {
        const Entry *entry = part->routines[procedure->number].entry;
        code_map_add_cells(map, procedure, part->address, entry ? entry->cell : 0);
    }
}

void b7700_map_lines(Generator *g, CodeMap *map)
{
    map_part(g, &g->job, map);
    map_part(g, &g->control, map);
    LIST_FOR_EACH (Segment, segment, g->segments)
        pass_over(g, segment, map);
}
