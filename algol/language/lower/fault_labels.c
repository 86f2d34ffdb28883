#include "algol/language/lower/fault_labels.h"

#include "algol/language/lower/algol60.h"

#include <string.h>

typedef enum {
#define FAULT(name, ...) CAUSE_##name,
#include "algol/faults.def"
#undef FAULT
} Cause;

static const struct {
    const char *name;
    Cause cause;
} causes[] = {{"INDEX", CAUSE_index},
              {"ZERO", CAUSE_divide_by_zero},
              {"INTOVR", CAUSE_integer_overflow},
              {"EXPOVR", CAUSE_exponent_overflow},
              {"FLAG", CAUSE_flag_bit}};

typedef struct {
    Cause cause;
    Variable *jump; /* a thunk that goes to the label, or 0 */
} FaultLabel;

static Cause cause_of(const Node *name)
{
    for (size_t i = 0; name->kind == NODE_NAME && i < sizeof causes / sizeof *causes; i++)
        if (strcmp(name->name->text, causes[i].name) == 0)
            return causes[i].cause;
    return CAUSE_none;
}

/* INDEX := NAME in the declaration gives the fault label another name. NULL after an error. */
static FaultLabel *declare_fault_label(Lowering *l, const Node *item)
{
    const Node *fault = item->kind == NODE_ASSIGN ? node_item(item, 0) : item;
    const Node *name = item->kind == NODE_ASSIGN ? node_item(item, 1) : item;
    if (cause_of(fault) == CAUSE_none || name->kind != NODE_NAME) {
        compile_error(l->compilation, item->at,
                      "the faults that have labels are INDEX, ZERO, INTOVR, EXPOVR and FLAG");
        return NULL;
    }
    FaultLabel *label = COMPILATION_NEW(l->compilation, FaultLabel);
    *label = (FaultLabel){cause_of(fault), new_local(l, CELL_NAME, TYPE_REAL)};
    Node *own = COMPILATION_NEW(l->compilation, Node);
    *own = (Node){.kind = NODE_MONITOR, .at = name->at, .name = name->name};
    Symbol *symbol = symbol_new(l, own);
    symbol->variable = label->jump;
    scope_add(l, symbol);
    emit_bind(l, label->jump, make_integer(l, 0));
    return label;
}

/* A variable of the run-time that is to hold a thunk, which ALGOL has no way to declare. */
static Variable *thunk_variable(Lowering *l, const char *name)
{
    Variable *variable = system_variable(l, name);
    variable->kind = CELL_NAME;
    return variable;
}

static Expression *contents_of(Lowering *l, Variable *name)
{
    return make_reference(l, make_variable(l, name));
}

static Expression *has_value(Lowering *l, const char *variable, int64_t value)
{
    return make_binary(l, CORE_EQUAL, make_variable(l, system_variable(l, variable)),
                       make_integer(l, value));
}

static Statement *binding(Lowering *l, Variable *variable, Variable *from)
{
    Statement *outer = gather_begin(l);
    emit_bind(l, variable, contents_of(l, from));
    return gather_end(l, outer);
}

static Statement *thunk_call(Lowering *l, Variable *variable)
{
    Statement *outer = gather_begin(l);
    emit_thunk_call(l, variable);
    return gather_end(l, outer);
}

static Expression *make_handler(Lowering *l, Variable *place, const List *labels)
{
    Variable *next = new_local(l, CELL_NAME, TYPE_REAL);
    OutsideThunk outside = thunk_begin(l);
    Statement *outer = gather_begin(l);
    emit_if(l, has_value(l, "fault_sought", CAUSE_none),
            binding(l, next, thunk_variable(l, "new_fault_handler")), NULL);
    Statement *if_last = gather_end(l, outer);
    emit_if(l,
            make_binary(l, CORE_LESS, make_variable(l, place),
                        make_variable(l, system_variable(l, "fault_label_count"))),
            thunk_call(l, next), if_last);
    LIST_FOR_EACH (const FaultLabel, label, *labels)
        emit_if(l, has_value(l, "fault_sought", label->cause), thunk_call(l, label->jump), NULL);
    return thunk_end(l, outside, NULL);
}

void define_fault_labels(Lowering *l, const Node *declaration)
{
    List labels = {0};
    scope_takes_storage(l);
    LIST_FOR_EACH (const Node, item, declaration->items) {
        FaultLabel *label = declare_fault_label(l, item);
        if (label)
            list_add(l->compilation, &labels, label);
    }
    Variable *place = new_local(l, CELL_VALUE, TYPE_INTEGER);
    Variable *handler = thunk_variable(l, "new_fault_handler");
    emit_bind(l, handler, make_handler(l, place, &labels));
    emit_if(l, has_value(l, "fault_label_count", 0),
            binding(l, thunk_variable(l, "first_fault_handler"), handler), NULL);
    emit_assignment(l, place, system_call(l, "add_fault_handler", NULL));
}

static Symbol *fault_label_of(Lowering *l, const Node *assignment)
{
    const Node *left = assignment->kind == NODE_ASSIGN ? node_item(assignment, 0) : NULL;
    Symbol *symbol = left && left->kind == NODE_NAME ? symbol_of(l, left) : NULL;
    return symbol && symbol->kind == NODE_MONITOR ? symbol : NULL;
}

/* A designational expression, or 0 for no label. */
static Expression *lower_fault_target(Lowering *l, const Node *node)
{
    if (node->kind == NODE_NUMBER && strcmp(node->text, "0") == 0)
        return make_integer(l, 0);
    OutsideThunk outside = thunk_begin(l);
    lower_jump(l, node);
    return thunk_end(l, outside, NULL);
}

bool lower_fault_assignment(Lowering *l, const Node *node)
{
    const Symbol *symbol = fault_label_of(l, node);
    if (!symbol)
        return false;
    const Node *value = node_item(node, 1);
    Variable *jump = symbol->variable;
    if (lower_fault_assignment(l, value))
        emit_bind(l, jump, contents_of(l, fault_label_of(l, value)->variable));
    else
        emit_bind(l, jump, lower_fault_target(l, value));
    return true;
}
