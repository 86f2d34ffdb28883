/* SORT(output, input, tapes, high value, compare, record words [, core [, disk]])
 * MERGE(output, high value, compare, record words, input, input...)
 *
 * The output and each input is a file or a procedure. runtime/sort.alg does the work, through
 * thunks. It needs no tapes, no high value and no advice about storage. */
#include "algol/language/lower/files.h"

enum {
    MOST_MERGED_INPUTS = 7
};

typedef struct {
    const Node *output, *high_value, *compare, *words;
    const Node *inputs[MOST_MERGED_INPUTS];
    uint32_t input_count;
} SortParts;

/* Calls one of the program's procedures. `second` may be NULL. */
static Expression *call_procedure(Lowering *l, const Node *procedure, Expression *first,
                                  Expression *second)
{
    List arguments = {0};
    list_add(l->compilation, &arguments, first);
    if (second)
        list_add(l->compilation, &arguments, second);
    return call_with_values(l, procedure, &arguments);
}

static Expression *call_boolean(Lowering *l, const Node *procedure, Expression *first,
                                Expression *second)
{
    Expression *call = call_procedure(l, procedure, first, second);
    if (call && (call->type == TYPE_BOOLEAN || call->type == TYPE_ANY))
        return call;
    if (call)
        compile_error(l->compilation, procedure->at, "this must be a BOOLEAN procedure");
    return make_unknown(l);
}

static Expression *comparison_thunk(Lowering *l, const Node *compare, Expression *first,
                                    Expression *second)
{
    OutsideThunk outside = thunk_begin(l);
    return thunk_end(l, outside, call_boolean(l, compare, first, second));
}

static Expression *input_thunk(Lowering *l, const SortParts *parts, Expression *record)
{
    OutsideThunk outside = thunk_begin(l);
    List reads = {0};
    for (uint32_t i = 0; i < parts->input_count; i++) {
        const Node *input = parts->inputs[i];
        list_add(l->compilation, &reads,
                 is_file(l, input) ? system_call(l, "sort_input_ended",
                                                 lower_control_block(l, input), record, NULL)
                                   : call_boolean(l, input, record, NULL));
    }
    Expression *selector = make_variable(l, system_variable(l, "selector"));
    return thunk_end(l, outside, make_choice(l, selector, &reads, "switch_index"));
}

/* An output procedure is given FALSE with each record, and then TRUE. */
static void emit_output(Lowering *l, const Node *output, Expression *record, bool ended)
{
    Expression *call = NULL;
    if (!is_file(l, output))
        call = call_procedure(l, output, make_word(l, ended, TYPE_BOOLEAN), record);
    else if (ended)
        call = system_call(l, "end_sort_output", lower_control_block(l, output), NULL);
    else
        call = system_call(l, "sort_output", lower_control_block(l, output), record, NULL);
    if (call)
        emit_evaluation(l, call);
}

static Expression *emit_record_row(Lowering *l, Expression *words)
{
    return make_row(l, emit_kept(l, system_call(l, "new_array", words, make_integer(l, 0), NULL)));
}

static void emit_sort(Lowering *l, const SortParts *parts)
{
    Expression *words = emit_kept(l, lower_integer(l, parts->words));
    Expression *mark = emit_kept(l, system_call(l, "block_mark", NULL));
    Expression *a = emit_record_row(l, words);
    Expression *b = emit_record_row(l, words);
    call_procedure(l, parts->high_value, a, NULL);

    Expression *input_ended = input_thunk(l, parts, a);
    Expression *a_first = comparison_thunk(l, parts->compare, a, b);
    Expression *b_first = comparison_thunk(l, parts->compare, b, a);
    OutsideThunk outside = thunk_begin(l);
    emit_output(l, parts->output, a, false);
    Expression *deliver = thunk_end(l, outside, NULL);

    emit_evaluation(l,
                    system_call(l, "sort_records", a, b, words, make_integer(l, parts->input_count),
                                input_ended, a_first, b_first, deliver, NULL));
    emit_output(l, parts->output, a, true);
    emit_evaluation(l, system_call(l, "leave_blocks", mark, NULL));
}

Expression *lower_sort(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 6, 8))
        return NULL;
    emit_kept(l, lower_integer(l, argument_of(use, 2)));
    for (uint32_t i = 6; i < argument_count(use); i++)
        emit_kept(l, lower_integer(l, argument_of(use, i)));
    emit_sort(l, &(SortParts){
                     .output = argument_of(use, 0),
                     .inputs = {argument_of(use, 1)},
                     .input_count = 1,
                     .high_value = argument_of(use, 3),
                     .compare = argument_of(use, 4),
                     .words = argument_of(use, 5),
                 });
    return NULL;
}

/* The sort is stable, so to sort the inputs one after another is to merge them. */
Expression *lower_merge(Lowering *l, const Standard *standard, const Node *use)
{
    enum {
        FIRST_INPUT = 4
    };
    (void)standard;
    if (!check_argument_count(l, use, FIRST_INPUT + 2, FIRST_INPUT + MOST_MERGED_INPUTS))
        return NULL;
    SortParts parts = {
        .output = argument_of(use, 0),
        .high_value = argument_of(use, 1),
        .compare = argument_of(use, 2),
        .words = argument_of(use, 3),
    };
    for (uint32_t i = FIRST_INPUT; i < argument_count(use); i++)
        parts.inputs[parts.input_count++] = argument_of(use, i);
    emit_sort(l, &parts);
    return NULL;
}
