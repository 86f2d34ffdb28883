/* The standard procedures that move or close a file, and those that ask the MCP for something. */
#include "algol/language/lower/files.h"

#include <string.h>

/* As runtime/file_block.alg has them. */
typedef enum {
    CLOSE_AND_RELEASE,
    CLOSE_AND_LOCK,
    CLOSE_AND_PURGE,
    CLOSE_IN_PLACE
} Closing;

enum {
    STATUS_END = 1 /* io_end in runtime/common.alg */
};

static bool is_word(const Node *node, const char *word)
{
    return node->kind == NODE_NAME && !strcmp(node->name->text, word);
}

static void refuse_action_labels(Lowering *l, const Standard *standard, const Node *use)
{
    if (use->kind == NODE_ACTIONS)
        compile_error(l->compilation, use->at, "%s takes no action labels", standard->name);
}

static Expression *lower_rewind(Lowering *l, const Standard *standard, const Node *use)
{
    refuse_action_labels(l, standard, use);
    if (check_argument_count(l, use, 1, 1))
        emit_evaluation(
            l, system_call(l, "rewind_file", lower_control_block(l, argument_of(use, 0)), NULL));
    return NULL;
}

/* SAVE and RELEASE said whether the operator might take the unit, which nobody else wants here. */
static Expression *lower_close_or_lock(Lowering *l, const Standard *standard, const Node *use)
{
    refuse_action_labels(l, standard, use);
    if (!check_argument_count(l, use, 1, 2))
        return NULL;
    bool locking = !strcmp(standard->name, "LOCK");
    Closing how = locking ? CLOSE_AND_LOCK : CLOSE_AND_RELEASE;
    if (argument_count(use) == 2) {
        const Node *option = argument_of(use, 1);
        if (is_word(option, "PURGE"))
            how = CLOSE_AND_PURGE;
        else if (node_is_operator(option, TOKEN_STAR))
            how = locking ? CLOSE_AND_LOCK : CLOSE_IN_PLACE;
        else if (!is_word(option, "SAVE") && !is_word(option, "RELEASE"))
            compile_error(l->compilation, option->at, "expected SAVE, RELEASE, PURGE or *");
    }
    emit_evaluation(l, system_call(l, "close_file", lower_control_block(l, argument_of(use, 0)),
                                   make_integer(l, how), NULL));
    return NULL;
}

/* Jumps to the action label in this place if the condition holds. */
static void emit_action(Lowering *l, const Node *use, uint32_t place, Expression *condition)
{
    const Node *label = use->kind == NODE_ACTIONS ? node_item(use, 1 + place) : NULL;
    if (!label || label->kind == NODE_EMPTY)
        return;
    Statement *outer = gather_begin(l);
    lower_jump(l, label);
    emit_if(l, condition, gather_end(l, outer), NULL);
}

static Expression *lower_space(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 2, 2))
        return NULL;
    Expression *file = emit_kept(l, lower_file(l, argument_of(use, 0)));
    Expression *status = emit_kept(
        l, system_call(l, "space_file", file, lower_integer(l, argument_of(use, 1)), NULL));
    Expression *end = make_integer(l, STATUS_END);
    emit_action(l, use, 0, make_binary(l, CORE_EQUAL, status, end));
    emit_action(l, use, 1, make_binary(l, CORE_GREATER, status, end));
    emit_evaluation(l, system_call(l, "check_transfer", make_row(l, file), status, NULL));
    return NULL;
}

/* It only begins a transfer, so any end of file is found by the READ that follows. Without an
 * address it asks a station for input, which every READ does here. */
static Expression *lower_seek(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 1, 1))
        return NULL;
    FilePart part = lower_file_part(l, argument_of(use, 0));
    if (part.control == RECORD_AT)
        emit_evaluation(l,
                        system_call(l, "seek_record", make_row(l, part.file), part.address, NULL));
    else
        emit_kept(l, part.file);
    return NULL;
}

/* No other job shares a file or a station, so these are a plain READ or WRITE. */
static Expression *lower_locked_transfer(Lowering *l, const Standard *standard, const Node *use)
{
    const Standard *plain = transfer_standards;
    while (strcmp(plain->name, standard->routine) != 0)
        plain++;
    return plain->lower(l, plain, use);
}

/* RELEASE(station) would let another job have it. */
static Expression *lower_release(Lowering *l, const Standard *standard, const Node *use)
{
    refuse_action_labels(l, standard, use);
    if (!check_argument_count(l, use, 1, 1))
        return NULL;
    const Node *argument = argument_of(use, 0);
    if (is_file(l, argument))
        emit_evaluation(l, system_call(l, "release_file", lower_control_block(l, argument), NULL));
    else
        emit_kept(l, lower_typed(l, argument, TYPE_REAL));
    return NULL;
}

static Expression *lower_search(Lowering *l, const Standard *standard, const Node *use)
{
    refuse_action_labels(l, standard, use);
    if (!check_argument_count(l, use, 2, 2))
        return NULL;
    Expression *block = lower_control_block(l, argument_of(use, 0));
    emit_evaluation(l,
                    system_call(l, "search_file", block, lower_row(l, argument_of(use, 1)), NULL));
    return NULL;
}

static Expression *lower_status(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 1, 2))
        return make_unknown(l);
    const Node *first = argument_of(use, 0);
    if (argument_count(use) == 1 && is_array_designator(l, first))
        return system_call(l, "list_stations", lower_row(l, first), NULL);
    Expression *station = lower_typed(l, first, TYPE_REAL);
    Expression *action = argument_count(use) == 2 ? lower_typed(l, argument_of(use, 1), TYPE_REAL)
                                                  : make_integer(l, 0);
    return system_call(l, "station_status", station, action, NULL);
}

static Expression *lower_time(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 1, 1))
        return make_unknown(l);
    return system_call(l, "time_function", lower_integer(l, argument_of(use, 0)),
                       add_text(l, "TIME of an argument outside -1 to 6"), NULL);
}

static Expression *lower_when(Lowering *l, const Standard *standard, const Node *use)
{
    refuse_action_labels(l, standard, use);
    if (check_argument_count(l, use, 1, 1))
        emit_evaluation(l, system_call(l, "wait_seconds",
                                       lower_typed(l, argument_of(use, 0), TYPE_REAL), NULL));
    return NULL;
}

/* DELAY(address, mask, seconds) waits for another job to set bits at an address. There is no other
 * job, so the time always runs out, and the value is 0. */
static Expression *lower_delay(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 3, 3))
        return make_unknown(l);
    Statement *outer = gather_begin(l);
    emit_kept(l, lower_value(l, argument_of(use, 0)));
    emit_kept(l, lower_value(l, argument_of(use, 1)));
    emit_evaluation(
        l, system_call(l, "wait_seconds", lower_typed(l, argument_of(use, 2), TYPE_REAL), NULL));
    return make_sequence(l, gather_end(l, outer), make_word(l, 0, TYPE_ANY));
}

/* ---- What only the MCP could do. The operands are checked, and the job stops. ---- */

static void check_operand(Lowering *l, const Node *node)
{
    if (is_file(l, node))
        lower_file(l, node);
    else if (is_array_designator(l, node))
        lower_row(l, node);
    else
        lower_value(l, node);
}

void lower_zip(Lowering *l, const Node *node)
{
    check_operand(l, node_item(node, 0));
    emit_fault(l, "needs_mcp", add_text(l, "ZIP"));
}

static Expression *lower_mcp_request(Lowering *l, const Standard *standard, const Node *use)
{
    for (uint32_t i = 0; i < argument_count(use); i++)
        check_operand(l, argument_of(use, i));
    emit_fault(l, "needs_mcp", add_text(l, standard->name));
    return NULL;
}

const Standard file_standards[] = {
    {"REWIND", lower_rewind, false, NULL},
    {"CLOSE", lower_close_or_lock, false, NULL},
    {"LOCK", lower_close_or_lock, false, NULL},
    {"SPACE", lower_space, false, NULL},
    {"SEEK", lower_seek, false, NULL},
    {"READ SEEK", lower_seek, false, NULL},
    {"READ LOCK", lower_locked_transfer, false, "READ"},
    {"WRITE LOCK", lower_locked_transfer, false, "WRITE"},
    {"WRITE LOCKED", lower_locked_transfer, false, "WRITE"},
    {"RELEASE", lower_release, false, NULL},
    {"SEARCH", lower_search, false, NULL},
    {"SORT", lower_sort, false, NULL},
    {"MERGE", lower_merge, false, NULL},
    {"STATUS", lower_status, true, NULL},
    {"TIME", lower_time, true, NULL},
    {"DELAY", lower_delay, true, NULL},
    {"WHEN", lower_when, false, NULL},
    {"ZIP", lower_mcp_request, false, NULL},
    {"CHAIN", lower_mcp_request, false, NULL},
    {"WAIT", lower_mcp_request, false, NULL}, /* for bits at an absolute address to be set */
    {NULL, NULL, false, NULL},
};
