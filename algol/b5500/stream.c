/* Each stream statement is one or two operators of character mode (B 5000 manual, section 5).
 * Programs count syllables for CI := CI + N, so nothing here is optimised. */
#include "algol/b5500/stream_layout.h"

typedef struct Nest {
    StreamInstruction *end;
    const struct Nest *outer;
} Nest;

typedef struct {
    Compilation *compilation;
    const Stream *stream;
    StreamInstruction *last;
    StreamInstruction *labels; /* a mark for each of the stream's */
    const Nest *nest;
    Location at;
} Coder;

enum {
    LETTER_A = 021 /* the first character that TAN passes */
};

static const Op operators[] = {[STREAM_SOURCE_AT] = OP_SES,
                               [STREAM_SOURCE_FROM] = OP_RSA,
                               [STREAM_SOURCE_INDIRECT] = OP_TSA,
                               [STREAM_SOURCE_FORWARD] = OP_SFS,
                               [STREAM_SOURCE_BACK] = OP_SRS,
                               [STREAM_SOURCE_SKIP_BITS] = OP_BSS,
                               [STREAM_SOURCE_STORE] = OP_SSA,
                               [STREAM_DESTINATION_AT] = OP_SED,
                               [STREAM_DESTINATION_FROM] = OP_RDA,
                               [STREAM_DESTINATION_INDIRECT] = OP_TDA,
                               [STREAM_DESTINATION_FORWARD] = OP_SFD,
                               [STREAM_DESTINATION_BACK] = OP_SRD,
                               [STREAM_DESTINATION_SKIP_BITS] = OP_BSD,
                               [STREAM_DESTINATION_STORE] = OP_SDA,
                               [STREAM_CONTROL_FROM] = OP_RCA,
                               [STREAM_CONTROL_FORWARD] = OP_JFW,
                               [STREAM_CONTROL_BACK] = OP_JRV,
                               [STREAM_CONTROL_STORE] = OP_SCA,
                               [STREAM_TALLY_SET] = OP_SEC,
                               [STREAM_TALLY_ADD] = OP_INC,
                               [STREAM_TALLY_STORE] = OP_STC,
                               [STREAM_CHARACTERS] = OP_TRS,
                               [STREAM_WORDS] = OP_TRW,
                               [STREAM_TO_DECIMAL] = OP_OCV,
                               [STREAM_TO_OCTAL] = OP_ICV,
                               [STREAM_ADD] = OP_FAD,
                               [STREAM_SUBTRACT] = OP_FSU,
                               [STREAM_NUMERICS] = OP_TRN,
                               [STREAM_ZONES] = OP_TRZ,
                               [STREAM_SET_BITS] = OP_BIS,
                               [STREAM_RESET_BITS] = OP_BIR,
                               [STREAM_BLANK_ZEROS] = OP_TBN,
                               [STREAM_TEST_BIT] = OP_BIT};

/* In the order of StreamRelation. */
static const Op character_tests[] = {OP_TLS, OP_TEL, OP_TEQ, OP_TNE, OP_TEG, OP_TGR};
static const Op comparisons[] = {OP_CLS, OP_CEL, OP_CEQ, OP_CNE, OP_CEG, OP_CGR};

static StreamInstruction *new_mark(Coder *c)
{
    return COMPILATION_NEW(c->compilation, StreamInstruction);
}

static void place(Coder *c, StreamInstruction *instruction)
{
    instruction->at = c->at;
    c->last->next = instruction;
    c->last = instruction;
}

static StreamInstruction *add(Coder *c, Op op, uint32_t count)
{
    StreamInstruction *instruction = new_mark(c);
    instruction->op = op;
    instruction->count = count;
    place(c, instruction);
    return instruction;
}

static void add_jump(Coder *c, Op op, StreamInstruction *target)
{
    add(c, op, 0)->target = target;
}

/* How far below F a cell lies: see stream.h. */
static uint32_t depth_of(const Stream *stream, const StreamCell *cell)
{
    if (cell->kind == STREAM_PARAMETER)
        return stream->parameter_count - cell->index;
    if (cell->kind == STREAM_LOCAL)
        return stream->parameter_count + 1 + cell->index;
    return stream->parameter_count + stream->local_count + 2;
}

/* If a cell gives a count of 0, the operator becomes a jump by its own count. That is 0 here. */
static StreamInstruction *add_counted(Coder *c, Op op, const StreamStatement *s)
{
    StreamInstruction *instruction = add(c, op, s->cell ? 0 : s->count);
    if (s->cell)
        instruction->repeat_cell = depth_of(c->stream, s->cell);
    return instruction;
}

static void add_statement(Coder *c, const StreamStatement *s);

static void add_statements(Coder *c, const StreamStatement *s)
{
    LIST_FOR_EACH (const StreamStatement, inner, s->statements)
        add_statement(c, inner);
}

static void add_nest(Coder *c, const StreamStatement *s)
{
    Nest nest = {new_mark(c), c->nest};
    if (s->cell)
        add_counted(c, OP_BNS, s)->target = nest.end;
    else if (s->count)
        add(c, OP_BNS, s->count);
    else
        add_jump(c, OP_JFW, nest.end); /* BNS 0 would go round once */
    c->nest = &nest;
    add_statements(c, s);
    c->nest = nest.outer;
    add(c, OP_ENS, 0);
    place(c, nest.end);
}

/* Each JNS ends one nest. */
static void add_jump_out(Coder *c, const StreamStatement *s)
{
    const Nest *nest = c->nest;
    for (uint32_t i = 1; i < s->count && nest; i++, nest = nest->outer)
        add(c, OP_JNS, 0);
    if (s->label) {
        add(c, OP_JNS, 0);
        add_jump(c, OP_JFW, &c->labels[s->label->number]);
    } else if (nest) {
        add_jump(c, OP_JNS, nest->end);
    }
}

static void add_if(Coder *c, const StreamStatement *s)
{
    StreamInstruction *otherwise = new_mark(c);
    if (s->test)
        add_statement(c, s->test);
    add_jump(c, OP_JFC, otherwise);
    add_statement(c, s->then_part);
    if (!s->else_part) {
        place(c, otherwise);
        return;
    }
    StreamInstruction *end = new_mark(c);
    add_jump(c, OP_JFW, end);
    place(c, otherwise);
    add_statement(c, s->else_part);
    place(c, end);
}

static void add_operator(Coder *c, const StreamStatement *s)
{
    Op op = operators[s->kind];
    if (b5000_ops[op].form == FORM_CELL) {
        add(c, op, depth_of(c->stream, s->cell));
    } else if (b5000_ops[op].form == FORM_PLAIN) {
        add(c, op, 0);
    } else if (op == OP_SEC && s->cell) {
        /* A count of 0 would pass over SEC, and leave the tally as it was. */
        add(c, OP_SEC, 0);
        add_counted(c, OP_INC, s);
    } else {
        add_counted(c, op, s);
    }
}

static void add_statement(Coder *c, const StreamStatement *s)
{
    c->at = s->at;
    switch (s->kind) {
    case STREAM_COMPOUND:
        add_statements(c, s);
        break;
    case STREAM_NEST:
        add_nest(c, s);
        break;
    case STREAM_IF:
        add_if(c, s);
        break;
    case STREAM_LABEL:
        c->labels[s->label->number].is_label = true;
        place(c, &c->labels[s->label->number]);
        break;
    case STREAM_GO:
        add_jump(c, OP_JFW, &c->labels[s->label->number]);
        break;
    case STREAM_JUMP_OUT:
        add_jump_out(c, s);
        break;
    case STREAM_LITERAL:
        add(c, OP_TRP, s->count)->text = s->text;
        break;
    case STREAM_TEST_CHARACTER:
        add(c, character_tests[s->relation], s->count);
        break;
    case STREAM_TEST_ALPHA:
        add(c, OP_TAN, LETTER_A);
        break;
    case STREAM_COMPARE:
        add_counted(c, comparisons[s->relation], s);
        break;
    default:
        add_operator(c, s);
        break;
    }
}

StreamCode b5500_compile_stream(Compilation *compilation, const Procedure *procedure)
{
    const Stream *stream = procedure->stream;
    uint32_t deepest = stream->parameter_count + stream->local_count + (stream->has_result ? 2 : 0);
    if (deepest > STREAM_LARGEST_COUNT) {
        compile_error(compilation, procedure->at,
                      "a stream procedure can reach %d cells, and this one needs %u",
                      STREAM_LARGEST_COUNT, deepest);
        return (StreamCode){0};
    }
    Coder c = {.compilation = compilation, .stream = stream};
    c.labels = compilation_allocate(compilation, (stream->labels.count + 1) * sizeof *c.labels);
    StreamInstruction *first = c.last = new_mark(&c);
    first->at = procedure->at;
    add_statement(&c, stream->body);
    c.at = stream->last;
    add(&c, OP_EXC, 0);
    return b5500_lay_out_stream(compilation, first, procedure->at);
}
