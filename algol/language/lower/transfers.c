/* READ and WRITE, and the Modified Report's procedures for input and output. */
#include "algol/language/lower/files.h"
#include "algol/language/lower/formats.h"

#include <string.h>

/* What the run-time takes in place of a format's address: the same as in runtime/transfer.alg. */
enum {
    FORM_FREE = -1,        /* a slash */
    FORM_FREE_SPACED = -2, /* two slashes */
    FORM_BINARY = -3       /* a star, or a count */
};

/* The action labels, in the order in which they are written. The run-time is told which there are,
 * by a bit for each, and answers with the bit of the one to go to, or 0. */
enum {
    ACTION_END,
    ACTION_PARITY,
    ACTION_DATA,
    ACTION_COUNT
};

typedef struct {
    const Node *call; /* without its action labels */
    bool reading;
    FilePart part; /* for an array row, its `file` is minus the row's number */
    const Node *actions[ACTION_COUNT];
    uint32_t action_bits;
} Transfer;

static void find_actions(Lowering *l, const Node *use, Transfer *transfer)
{
    if (use->kind != NODE_ACTIONS)
        return;
    for (uint32_t i = 0; i + 1 < use->items.count; i++) {
        const Node *label = node_item(use, i + 1);
        if (!label || label->kind == NODE_EMPTY)
            continue;
        if (i >= ACTION_COUNT) {
            compile_error(l->compilation, label->at,
                          "there are only three action labels: [END:PARITY:DATA]");
            return;
        }
        transfer->actions[i] = label;
        transfer->action_bits |= 1U << i;
    }
}

/* `outcome` is the call that ends the transfer. */
static void emit_actions(Lowering *l, const Transfer *transfer, Expression *outcome)
{
    uint32_t bits = transfer->action_bits;
    if (!bits) {
        emit_evaluation(l, outcome);
        return;
    }
    bool several = bits & (bits - 1);
    if (several)
        outcome = emit_kept(l, outcome);
    for (uint32_t i = 0; i < ACTION_COUNT; i++) {
        if (!transfer->actions[i])
            continue;
        Expression *taken = make_binary(l, CORE_EQUAL, outcome, make_integer(l, 1 << i));
        Statement *outer = gather_begin(l);
        lower_jump(l, transfer->actions[i]);
        emit_if(l, taken, gather_end(l, outer), NULL);
    }
}

static Expression *lower_row_number(Lowering *l, const Node *node)
{
    return system_call(l, "row_number", lower_row(l, node), NULL);
}

static FilePart lower_source_or_destination(Lowering *l, const Node *node)
{
    if (is_file_part(l, node) || !is_array_designator(l, node))
        return lower_file_part(l, node);
    return (FilePart){.file = make_unary(l, CORE_NEGATE, lower_row_number(l, node)),
                      .control = RECORD_NEXT,
                      .address = make_integer(l, 0)};
}

/* READ(F, COUNT, ROW), and READ(F), which moves no words. */
static void lower_row_transfer(Lowering *l, const Transfer *transfer, const Node *count,
                               const Node *row)
{
    const FilePart *part = &transfer->part;
    Expression *words = count ? lower_integer(l, count) : make_integer(l, 0);
    Expression *number = row ? lower_row_number(l, row) : make_integer(l, 0);
    emit_actions(l, transfer,
                 system_call(l, transfer->reading ? "read_row" : "write_row", part->file,
                             make_integer(l, part->control), part->address, words, number,
                             make_integer(l, transfer->action_bits), NULL));
}

/* `count` limits a transfer of whole words, and may be NULL. */
static void lower_list_transfer(Lowering *l, const Transfer *transfer, Expression *form,
                                Expression *count, ListUse use)
{
    enum {
        FIRST_ELEMENT = 3 /* among the call's items, after its name, the file and the format */
    };
    const FilePart *part = &transfer->part;
    if (count)
        count = emit_kept(l, count);
    Expression *begin = system_call(l, transfer->reading ? "begin_read" : "begin_write", part->file,
                                    make_integer(l, part->control), part->address, form, NULL);
    Statement *outer = gather_begin(l);
    if (count)
        emit_evaluation(l, system_call(l, "limit_transfer", count, NULL));
    lower_list_elements(l, transfer->call, FIRST_ELEMENT, use);
    Statement *list = gather_end(l, outer);
    if (transfer->reading) {
        emit_if(l, begin, list, NULL);
    } else {
        emit_evaluation(l, begin);
        emit(l, list);
    }
    emit_actions(l, transfer,
                 system_call(l, "end_transfer", make_integer(l, transfer->action_bits), NULL));
}

/* Chooses by what follows the file. */
static void lower_form(Lowering *l, const Transfer *transfer)
{
    const Node *call = transfer->call;
    uint32_t count = argument_count(call);
    const Node *form = count > 1 ? argument_of(call, 1) : NULL;
    ListUse use = transfer->reading ? LIST_READ : LIST_WRITTEN;
    if (!form) {
        lower_row_transfer(l, transfer, NULL, NULL);
    } else if (is_format(l, form)) {
        if (transfer->reading && format_may_be_dynamic(l, form))
            use = LIST_EITHER;
        lower_list_transfer(l, transfer, lower_format(l, form), NULL, use);
    } else if (node_is_operator(form, TOKEN_SLASH)) {
        bool spaced = form->text && strcmp(form->text, "//") == 0;
        lower_list_transfer(l, transfer, make_integer(l, spaced ? FORM_FREE_SPACED : FORM_FREE),
                            NULL, transfer->reading ? LIST_READ : LIST_WRITTEN_FREELY);
    } else if (node_is_operator(form, TOKEN_STAR)) {
        lower_list_transfer(l, transfer, make_integer(l, FORM_BINARY), NULL, use);
    } else if (count == 2) {
        lower_format(l, form); /* which says what is wrong */
    } else if (count == 3 && is_array_designator(l, argument_of(call, 2))) {
        lower_row_transfer(l, transfer, form, argument_of(call, 2));
    } else {
        lower_list_transfer(l, transfer, make_integer(l, FORM_BINARY), lower_integer(l, form), use);
    }
}

static void lower_transfer(Lowering *l, const Node *use, bool reading, bool reverse)
{
    if (!check_argument_count(l, use, 1, UINT32_MAX))
        return;
    Transfer transfer = {.call = use->kind == NODE_ACTIONS ? node_item(use, 0) : use,
                         .reading = reading};
    find_actions(l, use, &transfer);
    transfer.part = lower_source_or_destination(l, argument_of(use, 0));
    if (reverse)
        transfer.part.control |= RECORD_BACK;
    if (reading && transfer.actions[ACTION_END])
        transfer.part.control |= RECORD_HAS_END_LABEL;
    lower_form(l, &transfer);
}

static Expression *lower_read(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    lower_transfer(l, use, true, false);
    return NULL;
}

static Expression *lower_read_reverse(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    lower_transfer(l, use, true, true);
    return NULL;
}

static Expression *lower_write(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    lower_transfer(l, use, false, false);
    return NULL;
}

/* ---- The Modified Report's environmental block (appendix 2) ---- */

/* Every channel is the one default printer or card file, so its number is only evaluated. */
static Expression *lower_channel(Lowering *l, const Node *use, bool output)
{
    emit_kept(l, lower_integer(l, argument_of(use, 0)));
    return lower_default_file(l, output);
}

static Expression *lower_outstring(Lowering *l, const Standard *standard, const Node *use)
{
    if (check_argument_count(l, use, 2, 2)) {
        Expression *file = lower_channel(l, use, true);
        Expression *text = lower_text(l, argument_of(use, 1));
        emit_evaluation(l, system_call(l, standard->routine, file, text, NULL));
    }
    return NULL;
}

static Expression *lower_outchar(Lowering *l, const Standard *standard, const Node *use)
{
    if (check_argument_count(l, use, 3, 3)) {
        Expression *file = lower_channel(l, use, true);
        Expression *text = lower_text(l, argument_of(use, 1));
        Expression *place = lower_integer(l, argument_of(use, 2));
        emit_evaluation(l, system_call(l, standard->routine, file, text, place, NULL));
    }
    return NULL;
}

static Expression *lower_outnumber(Lowering *l, const Standard *standard, const Node *use)
{
    if (check_argument_count(l, use, 2, 2)) {
        Expression *file = lower_channel(l, use, true);
        const Node *number = argument_of(use, 1);
        Expression *value = strcmp(standard->name, "OUTINTEGER") == 0
                                ? lower_integer(l, number)
                                : lower_typed(l, number, TYPE_REAL);
        emit_evaluation(l, system_call(l, standard->routine, file, value, NULL));
    }
    return NULL;
}

static Expression *lower_outterminator(Lowering *l, const Standard *standard, const Node *use)
{
    if (check_argument_count(l, use, 1, 1))
        emit_evaluation(l, system_call(l, standard->routine, lower_channel(l, use, true), NULL));
    return NULL;
}

static Expression *lower_innumber(Lowering *l, const Standard *standard, const Node *use)
{
    if (check_argument_count(l, use, 2, 2)) {
        Expression *value = system_call(l, standard->routine, lower_channel(l, use, false), NULL);
        if (strcmp(standard->name, "ININTEGER") == 0)
            value = make_unary(l, CORE_ROUND, value);
        emit_evaluation(l, lower_store(l, argument_of(use, 1), value));
    }
    return NULL;
}

const Standard transfer_standards[] = {
    {"READ", lower_read, false, NULL},
    {"READ REVERSE", lower_read_reverse, false, NULL},
    {"WRITE", lower_write, false, NULL},
    {"OUTSTRING", lower_outstring, false, "channel_text"},
    {"OUTCHAR", lower_outchar, false, "channel_character"},
    {"OUTINTEGER", lower_outnumber, false, "channel_number"},
    {"OUTREAL", lower_outnumber, false, "channel_number"},
    {"OUTTERMINATOR", lower_outterminator, false, "channel_end_line"},
    {"ININTEGER", lower_innumber, false, "channel_read_number"},
    {"INREAL", lower_innumber, false, "channel_read_number"},
    {NULL, NULL, false, NULL}};
