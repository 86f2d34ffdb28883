/* Calls, thunks, and the operators that system source names in CODE. */
#include "algol/b5500/generator.h"
#include "algol/b5500/stream.h"

#include <stdlib.h>
#include <string.h>

enum {
    ARGUMENTS_BIT_NUMBER = 5,
    LARGEST_COUNT = 077
};

/* An argument for character mode. Indexing a row makes it present, and keeps it so until the call
 * is over. */
static void push_stream_argument(Generator *g, const Expression *argument)
{
    if (argument->kind == CORE_REFERENCE && core_is_array(argument->left))
        argument = argument->left;
    if (argument->kind == CORE_REFERENCE) {
        push_address(g, argument->left);
    } else if (core_is_array(argument)) {
        Expression zero = {.kind = CORE_CONSTANT};
        Expression first = {.kind = CORE_ELEMENT, .left = (Expression *)argument, .right = &zero};
        push_address(g, &first);
    } else {
        push_expression(g, argument);
    }
}

/* stream.h draws what this builds. */
static bool generate_stream_call(Generator *g, const Expression *call)
{
    Code *code = &g->code;
    const Stream *stream = call->procedure->stream;
    if (stream->has_result)
        code_constant(code, 0);
    code_op(code, OP_MKS);
    for (uint32_t i = 0; i < stream->local_count; i++) {
        code_breathe(code, false);
        code_constant(code, 0);
    }
    LIST_FOR_EACH (const Expression, argument, call->arguments) {
        code_breathe(code, false);
        push_stream_argument(g, argument);
    }
    code_cell(code, OP_OPDC, prt_cell_at(g->plans[call->procedure->number].segment->cell));
    return stream->has_result;
}

static void call_cell(Generator *g, const Expression *call, Cell cell)
{
    code_op(&g->code, OP_MKS);
    LIST_FOR_EACH (const Expression, argument, call->arguments)
        push_expression(g, argument);
    code_cell(&g->code, OP_OPDC, cell);
}

bool generate_call(Generator *g, const Expression *call)
{
    if (call->procedure->stream)
        return generate_stream_call(g, call);
    call_cell(g, call, prt_cell_at(g->plans[call->procedure->number].segment->cell));
    return call->procedure->result != NULL;
}

bool generate_formal_call(Generator *g, const Expression *call)
{
    call_cell(g, call, cell_of(call->variable));
    return true;
}

/* A thunk's code lies where it is made, behind a jump. Its descriptor is the segment's, moved on to
 * that word, set for accidental entry, and given the frame. So it takes no cell of the PRT. */
void push_thunk(Generator *g, const Expression *thunk)
{
    Code *code = &g->code;
    CodeLabel *after = code_new_label(code);
    Location at = code->at;
    code_jump(code, after);
    code_align(code);
    Segment *segment = code->segment;
    uint32_t word = segment_words(segment);
    segment->flows_on = true;
    if (thunk->left->kind == CORE_ELEMENT)
        push_address(g, thunk->left);
    else
        push_expression(g, thunk->left);
    code_op(code, OP_RTS);
    ThunkExtent *extent = COMPILATION_NEW(code->compilation, ThunkExtent);
    *extent = (ThunkExtent){SYLLABLES_PER_WORD * word, segment->count};
    list_add(code->compilation, &segment->thunks, extent);

    code->at = at;
    code_place(code, after, false);
    code_word_descriptor(code, segment, word);
    if (segment->entry_bits) {
        code_constant(code, 0);
        code_dial(code, OP_DIA, ARGUMENTS_BIT_NUMBER);
        code_dial(code, OP_DIB, ARGUMENTS_BIT_NUMBER);
        code_op_with(code, OP_TRB, 1);
    }
    code_cell_address(code, (Cell){true, 0});
    code_op(code, OP_CTF);
}

static Op op_named(const char *text, size_t length)
{
    for (Op op = OP_UNDEFINED + 1; op < OP_COUNT; op++)
        if (strlen(b5000_op_names[op]) == length && !strncmp(b5000_op_names[op], text, length))
            return op;
    return OP_UNDEFINED;
}

/* A mnemonic, and perhaps the rest of the syllable, in decimal: "DUP", "TRS 8". */
static void generate_operator(Generator *g, const Expression *item)
{
    size_t length = strcspn(item->text, " ");
    Op op = op_named(item->text, length);
    char *end;
    unsigned long argument = strtoul(item->text + length, &end, 10);
    if (op == OP_UNDEFINED || *end ||
        argument > (code_bits(op) == 2 ? LARGEST_LITERAL : LARGEST_COUNT))
        compile_error(g->code.compilation, item->at, "\"%s\" is not a syllable of the B5500",
                      item->text);
    else
        code_op_with(&g->code, op, (unsigned)argument);
}

/* Nothing comes between two operators that stand together, so they can count their own jumps. */
void generate_code(Generator *g, const Expression *code)
{
    LIST_FOR_EACH (const Expression, item, code->arguments) {
        if (item->kind == CORE_OPERATOR)
            generate_operator(g, item);
        else if (item->kind == CORE_REFERENCE)
            push_address(g, item->left);
        else
            push_expression(g, item);
    }
}
