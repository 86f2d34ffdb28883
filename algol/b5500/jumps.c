/* Jumps. Each is a literal and a branch, which are filled in at the end. A syllable branch reaches
 * 1,023 syllables. A word branch reaches the whole segment, and a program descriptor any segment,
 * but both need the start of a word. What is lacking is added at a segment's end: an exit, which
 * branches by a descriptor, or an entry, which goes back to a label in the middle of a word. */
#include "algol/b5500/code.h"

enum {
    LONGEST_EXIT = 18, /* syllables */
    LONGEST_ENTRY = 11
};

typedef struct {
    uint32_t syllable;
    CodeLabel *label;
    bool conditional;
    Location at;
    const Procedure *procedure;
} Jump;

CodeLabel *code_new_label(Code *code)
{
    return COMPILATION_NEW(code->compilation, CodeLabel);
}

void code_place(Code *code, CodeLabel *label, bool lasting)
{
    Segment *segment = code->segment;
    if (label->last_user == segment)
        segment->promised -= LONGEST_EXIT;
    if (label->last_user && (label->has_many_users || label->last_user != segment ||
                             segment->count - label->first_use > LARGEST_LITERAL))
        code_align(code);
    if (lasting)
        segment->promised += LONGEST_ENTRY;
    label->segment = segment;
    label->syllable = segment->count;
    segment->flows_on = true;
}

static void add_jump(Code *code, CodeLabel *label, bool conditional)
{
    Segment *segment = code->segment;
    if (label->last_user != segment && (label->segment != segment || label->cuts_stack)) {
        label->has_many_users = label->last_user != NULL;
        label->last_user = segment;
        label->first_use = segment->count;
        segment->promised += LONGEST_EXIT;
    }
    Jump *jump = COMPILATION_NEW(code->compilation, Jump);
    *jump = (Jump){segment->count, label, conditional, code->at, code->procedure};
    list_add(code->compilation, &segment->jumps, jump);
    code_op(code, OP_LITC);
    code_op(code, OP_NOP);
}

void code_jump(Code *code, CodeLabel *label)
{
    add_jump(code, label, false);
    code->segment->flows_on = false;
}

void code_jump_unless(Code *code, CodeLabel *label)
{
    add_jump(code, label, true);
}

void code_word_descriptor(Code *code, const Segment *segment, uint32_t word)
{
    if (word)
        code_op_with(code, OP_LITC, word);
    code_cell(code, OP_LOD, prt_cell_at(segment->cell));
    if (word)
        code_op(code, OP_INX);
}

/* The word of the label's segment by which it is reached from afar. */
static uint32_t entry_word(const Code *from, CodeLabel *label)
{
    if (label->syllable % SYLLABLES_PER_WORD == 0)
        return label->syllable / SYLLABLES_PER_WORD;
    if (label->entry)
        return label->entry;
    Code code = *from;
    code.segment = label->segment;
    const LineStart *last = code.segment->lines.items[code.segment->lines.count - 1];
    code.at = last->at;
    code_align(&code);
    label->entry = segment_words(code.segment);
    /* The distance is a sum of literals, and counts them and the branch too. */
    uint32_t distance = code.segment->count - label->syllable + 2, terms = 1;
    for (; distance > terms * LARGEST_LITERAL; terms++)
        distance += 2;
    code_op_with(&code, OP_LITC, distance - (terms - 1) * LARGEST_LITERAL);
    while (--terms) {
        code_op_with(&code, OP_LITC, LARGEST_LITERAL);
        code_op(&code, OP_ADD);
    }
    code_op(&code, OP_BBW);
    return label->entry;
}

/* The syllable of the current segment that leads out to the label. */
static uint32_t exit_syllable(Code *code, CodeLabel *label)
{
    if (label->exit_segment == code->segment)
        return label->exit;
    uint32_t word = entry_word(code, label);
    code_align(code);
    label->exit_segment = code->segment;
    label->exit = code->segment->count;
    code_word_descriptor(code, label->segment, word);
    if (label->cuts_stack) {
        code_op(code, OP_XCH);
        code_op(code, OP_CTF);
        code_op(code, OP_BRT);
        return label->exit;
    }
    /* Emulators differ on the C that is stored when a word's last syllable branches by an absent
     * descriptor. */
    if (code->segment->count % SYLLABLES_PER_WORD == SYLLABLES_PER_WORD - 1)
        code_op(code, OP_NOP);
    code_op(code, OP_BFW);
    return label->exit;
}

static uint32_t distance_between(uint32_t a, uint32_t b)
{
    return a < b ? b - a : a - b;
}

static void join(Code *code, const Jump *jump)
{
    /* By whether it counts words, goes back, and is conditional. */
    static const Op branches[2][2][2] = {{{OP_BFW, OP_BFC}, {OP_BBW, OP_BBC}},
                                         {{OP_LFU, OP_LFC}, {OP_LBU, OP_LBC}}};
    CodeLabel *label = jump->label;
    code->at = jump->at;
    code->procedure = jump->procedure;
    if (!label->segment)
        compile_fatal(code->compilation, jump->at, "this jump has no label to go to");
    bool leaves = label->segment != code->segment || label->cuts_stack;
    uint32_t from = jump->syllable + 2, to = leaves ? exit_syllable(code, label) : label->syllable;
    bool by_words = distance_between(from, to) > LARGEST_LITERAL;
    if (by_words) {
        from = (jump->syllable + 1) / SYLLABLES_PER_WORD;
        to = leaves ? to / SYLLABLES_PER_WORD : entry_word(code, label);
    }
    uint16_t *syllables = &code->segment->syllables[jump->syllable];
    syllables[0] = (uint16_t)(distance_between(from, to) << 2);
    syllables[1] = b5000_ops[branches[by_words][to < from][jump->conditional]].code;
}

void code_finish(Code *code)
{
    LIST_FOR_EACH (Segment, segment, code->segments) {
        code->segment = segment;
        code_lay_constants(code);
    }
    LIST_FOR_EACH (Segment, segment, code->segments) {
        code->segment = segment;
        LIST_FOR_EACH (Jump, jump, segment->jumps)
            join(code, jump);
    }
    LIST_FOR_EACH (Segment, segment, code->segments) {
        if (segment_words(segment) <= LONGEST_SEGMENT)
            continue;
        const LineStart *first = segment->lines.items[0];
        compile_error(code->compilation, first->at,
                      "this code does not fit a segment of %d words; divide it into procedures",
                      LONGEST_SEGMENT);
    }
}
