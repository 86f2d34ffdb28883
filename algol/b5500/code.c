/* Syllables, constants and relative addresses (B 5000 manual, section 5). */
#include "algol/b5500/code.h"

#include <string.h>

/* How far a relative address reaches, at subroutine level. */
enum {
    R_REACH = 01000, /* and twice that after XRT */
    F_PLUS_REACH = 0400,
    F_MINUS_REACH = 0200
};

/* A constant must lie within 127 words of its call, and a segment must end within 1,023. These
 * limits leave room for all that can come between two calls of code_breathe(). */
enum {
    CONSTANTS_MAY_GO = 56,  /* words, where no jump around them is needed */
    CONSTANTS_MUST_GO = 88, /* words */
    SEGMENT_MAY_END = 2400, /* syllables, between statements */
    SEGMENT_MUST_END = 2700
};

typedef struct {
    Word word;
    uint32_t call; /* the syllable that wants it */
    uint32_t laid; /* the word that it became */
} ConstantCall;

Segment *code_new_segment(Code *code, bool resident)
{
    Segment *segment = COMPILATION_NEW(code->compilation, Segment);
    segment->number = code->first_segment_number + code->segments.count;
    segment->resident = resident;
    if (segment->number > ones(DESCRIPTOR_SEGMENT.width))
        compile_fatal(code->compilation, code->at,
                      "the program has more than the %u segments of code that a B5500 job can have",
                      segment->number);
    list_add(code->compilation, &code->segments, segment);
    return segment;
}

void code_begin_segment(Code *code)
{
    code->segment = code_new_segment(code, code->segment->resident);
    code->segment->cell = code->next_cell++;
}

uint32_t segment_words(const Segment *segment)
{
    return (segment->count + SYLLABLES_PER_WORD - 1) / SYLLABLES_PER_WORD;
}

Word segment_word(const Segment *segment, uint32_t index)
{
    Word word = 0;
    for (unsigned i = 0; i < SYLLABLES_PER_WORD; i++) {
        uint32_t at = SYLLABLES_PER_WORD * index + i;
        word |= placed(syllable_field(i),
                       at < segment->count ? segment->syllables[at] : b5000_ops[OP_NOP].code);
    }
    return word;
}

static void append(Code *code, unsigned syllable)
{
    Segment *segment = code->segment;
    segment->syllables =
        compilation_make_room(code->compilation, segment->syllables, segment->count,
                              &segment->capacity, sizeof *segment->syllables);
    segment->syllables[segment->count++] = (uint16_t)syllable;
}

static void note_line(Code *code)
{
    List *lines = &code->segment->lines;
    const LineStart *last = lines->count ? lines->items[lines->count - 1] : NULL;
    if (last && last->at.line == code->at.line && last->at.file == code->at.file)
        return;
    LineStart *line = COMPILATION_NEW(code->compilation, LineStart);
    *line = (LineStart){code->segment->count, code->at, code->procedure};
    list_add(code->compilation, lines, line);
}

void code_syllable(Code *code, unsigned syllable)
{
    note_line(code);
    append(code, syllable);
    code->segment->code_end = code->segment->count;
}

void code_op_with(Code *code, Op op, unsigned argument)
{
    code_syllable(code, syllable_of(op, argument));
}

void code_op(Code *code, Op op)
{
    code_op_with(code, op, 0);
}

void code_align(Code *code)
{
    while (code->segment->count % SYLLABLES_PER_WORD)
        append(code, b5000_ops[OP_NOP].code);
}

void code_constant(Code *code, Word word)
{
    if ((word & ~SIGN) <= LARGEST_LITERAL) {
        code_op_with(code, OP_LITC, word & LARGEST_LITERAL);
        if (word & SIGN)
            code_op(code, OP_SSN);
        return;
    }
    ConstantCall *constant = COMPILATION_NEW(code->compilation, ConstantCall);
    *constant = (ConstantCall){.word = word & ~FLAG, .call = code->segment->count};
    list_add(code->compilation, &code->segment->constants, constant);
    code_op(code, OP_OPDC);
    if (word & FLAG)
        code_op(code, OP_MDS);
}

static uint32_t lay_constant(Code *code, uint32_t index)
{
    const List *constants = &code->segment->constants;
    const ConstantCall *constant = constants->items[index];
    for (uint32_t i = 0; i < index; i++) {
        const ConstantCall *earlier = constants->items[i];
        if (earlier->word == constant->word)
            return earlier->laid;
    }
    for (unsigned i = 0; i < SYLLABLES_PER_WORD; i++)
        append(code, get32(constant->word, syllable_field(i)));
    return segment_words(code->segment) - 1;
}

void code_lay_constants(Code *code)
{
    Segment *segment = code->segment;
    if (!segment->constants.count)
        return;
    code_align(code);
    LIST_FOR_EACH (ConstantCall, constant, segment->constants) {
        constant->laid = lay_constant(code, constant_index);
        uint32_t distance = constant->laid - constant->call / SYLLABLES_PER_WORD;
        segment->syllables[constant->call] |= (uint16_t)((C_PLUS + distance) << 2);
    }
    segment->constants.count = 0;
    /* To do a call again, the control program looks for an XRT before it. */
    if (segment->syllables[segment->count - 1] == b5000_ops[OP_XRT].code)
        append(code, b5000_ops[OP_NOP].code);
}

/* How far the last waiting constant could be from the first call, if they were laid now. */
static uint32_t constants_span(const Segment *segment)
{
    if (!segment->constants.count)
        return 0;
    const ConstantCall *first = segment->constants.items[0];
    return (segment->count - first->call) / SYLLABLES_PER_WORD + segment->constants.count;
}

void code_breathe(Code *code, bool between_statements)
{
    const Segment *segment = code->segment;
    uint32_t size =
        segment->count + segment->promised + SYLLABLES_PER_WORD * segment->constants.count;
    bool full = size > (between_statements ? SEGMENT_MAY_END : SEGMENT_MUST_END);
    if (!full &&
        constants_span(segment) <= (segment->flows_on ? CONSTANTS_MUST_GO : CONSTANTS_MAY_GO))
        return;
    CodeLabel *next = segment->flows_on ? code_new_label(code) : NULL;
    if (next)
        code_jump(code, next);
    code_lay_constants(code);
    if (full)
        code_begin_segment(code);
    if (next)
        code_place(code, next, false);
}

static bool is_within_reach(Cell cell)
{
    return cell.in_frame ? cell.offset > -F_MINUS_REACH && cell.offset < F_PLUS_REACH
                         : cell.offset < 2 * R_REACH;
}

static void apply_relative(Code *code, Op op, Cell cell)
{
    int32_t address = cell.offset;
    if (cell.in_frame)
        address = cell.offset < 0 ? F_MINUS - cell.offset : F_PLUS + cell.offset;
    bool is_call = op == OP_OPDC || op == OP_DESC;
    if (!is_call)
        code_op_with(code, OP_LITC, (unsigned)address);
    if (!cell.in_frame && cell.offset >= R_REACH)
        code_op(code, OP_XRT);
    code_op_with(code, op, is_call ? (unsigned)address : 0);
}

/* A distant cell is indexed from a control word. Its offset is made from literals, since this code
 * may come after a segment's last constants. */
void code_cell_address(Code *code, Cell cell)
{
    if (is_within_reach(cell)) {
        apply_relative(code, OP_DESC, cell);
        return;
    }
    Cell base = cell.in_frame ? (Cell){true, 0} : prt_cell_at(PRT_LEVEL);
    unsigned offset = (unsigned)(cell.offset - base.offset) & ADDRESS_MASK;
    code_op_with(code, OP_LITC, offset / R_REACH);
    code_op_with(code, OP_LITC, R_REACH);
    code_op(code, OP_MUL);
    code_op_with(code, OP_LITC, offset % R_REACH);
    code_op(code, OP_ADD);
    apply_relative(code, OP_DESC, base);
    code_op(code, OP_INX);
}

void code_cell(Code *code, Op op, Cell cell)
{
    if (is_within_reach(cell)) {
        apply_relative(code, op, cell);
        return;
    }
    code_cell_address(code, cell);
    if (op != OP_OPDC && op != OP_DESC) {
        code_op(code, op);
        return;
    }
    code_op(code, OP_LOD);
    apply_relative(code, OP_STD, prt_cell_at(PRT_RELAY));
    apply_relative(code, op, prt_cell_at(PRT_RELAY));
}

void code_dial(Code *code, Op op, unsigned bit)
{
    code_op_with(code, op, (bit / 6) << 3 | bit % 6);
}
