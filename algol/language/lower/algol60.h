/* What the files that lower ALGOL 60's own constructs share, beside lower.h. */
#ifndef CORELIFT_ALGOL_LANGUAGE_LOWER_ALGOL60_H
#define CORELIFT_ALGOL_LANGUAGE_LOWER_ALGOL60_H

#include "algol/language/lower/lower.h"

/* The `detail` of a declared procedure. */
typedef struct {
    List formals;       /* of Symbol */
    Procedure *wrapper; /* which is passed in its place: see procedure_argument() */
} Heading;

/* ---- build.c and emit.c ---- */

Statement *make_statement(Lowering *l, StatementKind kind);
Expression *make_call(Lowering *l, Procedure *procedure, const List *arguments);
Expression *make_reference(Lowering *l, Expression *variable_or_element);
Expression *make_subarray(Lowering *l, Expression *array, Expression *index);
/* The value as a name argument: a constant, a reference or a thunk. */
Expression *make_name_argument(Lowering *l, Expression *value);
/* The value rounded, unless it is known to be an integer. */
Expression *make_rounded(Lowering *l, Expression *value);
/* A constant, or a variable that no evaluation is needed to read. */
bool is_plain(const Expression *value);
/* One of two static variables, which any call or thunk may change. */
Expression *scratch_variable(Lowering *l, unsigned index);
/* It belongs to no procedure, and is in no list, yet. */
Variable *new_variable(Lowering *l, CellKind kind, Type type);
/* The run-time's variable by which an element of a switch or a lower bound is chosen. */
Expression *selector(Lowering *l);
/* The value of a formal switch or of an array's bounds, for this index. */
Expression *make_selection(Lowering *l, Variable *name, Expression *index);

/* ---- scope.c ---- */

void scope_open(Lowering *l, Scope *scope, Location first, Location last);
/* Emits what ends the block, and hides its names. */
void scope_close(Lowering *l, Scope *scope);
Symbol *symbol_new(Lowering *l, const Node *declaration);
/* Makes it the meaning of its name in the current scope. False if that has one, which it reports.
 */
bool scope_add(Lowering *l, Symbol *symbol);
/* What a NODE_NAME means, or NULL if it is not declared, which is reported once in a block. */
Symbol *symbol_expect(Lowering *l, const Node *name);
/* Reports "NAME is an array, where WANTED is needed", and returns make_unknown(). */
Expression *wrong_kind(Lowering *l, const Node *node, const char *wanted);
/* The name as the tools are to show it. */
const char *declared_name(const Lowering *l, const Node *declaration);
/* Gives a declared variable or array its cell. */
void declare_cell(Lowering *l, Symbol *symbol, CellKind kind);
bool is_formal(const Symbol *symbol);
bool is_by_value(const Symbol *symbol);

/* ---- system.c ---- */

/* Puts a declaration of system source into the module, if it is not there. */
void system_reach(Lowering *l, Symbol *symbol);
extern const Standard system_standards[];

/* ---- standards.c ---- */

extern const Standard algol_standards[];
/* A standard function of one number. NULL if the Standard is not one. */
Expression *apply_function(Lowering *l, const Standard *standard, Expression *argument);

/* ---- expressions.c, fields.c and variables.c ---- */

bool is_arithmetic(Type type);
/* Reports a value that cannot stand where this type is needed. */
Expression *check_type(Lowering *l, Expression *value, Type type, Location at);
/* The bits of an octal or six-bit NODE_STRING, or of the digits after OCT. False after an error. */
bool octal_word(Lowering *l, const char *digits, Location at, uint64_t *word);
Expression *lower_field(Lowering *l, const Node *node);
Expression *lower_concatenation(Lowering *l, const Node *node);
/* `word` with the low bits of `value` put into the field that a NODE_FIELD names. */
Expression *lower_insertion(Lowering *l, const Node *field, Expression *word, Expression *value);
/* A simple or subscripted variable. NULL, with nothing reported, if the node is neither. */
Expression *lower_variable(Lowering *l, const Node *node);
Expression *lower_assignment(Lowering *l, const Node *node);

/* ---- arrays.c and subscripts.c ---- */

void declare_array(Lowering *l, Symbol *symbol);
/* `previous` is the symbol before it in its block, or NULL. Bounds that two arrays share are
 * evaluated once, into temporaries. */
bool shares_bounds(const Symbol *symbol, const Symbol *previous);
void define_array(Lowering *l, Symbol *symbol, const Symbol *previous);
void declare_formal_array(Lowering *l, Symbol *symbol, Procedure *procedure);
void define_formal_array(Lowering *l, Symbol *symbol);
void lower_fill(Lowering *l, const Node *node);
/* The value of an expression of integer constants, found from its syntax alone. */
bool constant_integer(const Node *node, int64_t *value);
bool is_element(Lowering *l, const Node *node);
Expression *lower_element(Lowering *l, const Node *node);
/* The lower bounds of an array designator, as the argument for Symbol.bounds. */
Expression *lower_bounds_argument(Lowering *l, const Node *node);

/* ---- procedures.c, calls.c and arguments.c ---- */

void declare_procedure(Lowering *l, Symbol *symbol);
void define_procedure(Lowering *l, Symbol *symbol);
/* The CELL_PROCEDURE argument that stands for a procedure or a standard function. */
Expression *procedure_argument(Lowering *l, Symbol *symbol, Location at);
/* Works out, from the body, what a parameter is that the heading leaves open. */
void infer_formal(Symbol *formal, const Node *body);
/* A NODE_NAME, NODE_CALL or NODE_ACTIONS. NULL if it was a statement, and has been emitted. */
Expression *lower_call(Lowering *l, const Node *use, bool needs_value);
/* Calls a declared procedure with arguments that are values, rows or thunks. */
Expression *call_declared(Lowering *l, const Symbol *symbol, const List *values);
/* Each adds one actual parameter, and any hidden one that goes with it, to the arguments. */
void add_argument(Lowering *l, const Symbol *formal, const Node *actual, List *arguments);
void add_unspecified_argument(Lowering *l, const Node *actual, List *arguments);
void add_stream_argument(Lowering *l, const Symbol *formal, const Node *actual, List *arguments);

/* ---- jumps.c, loops.c and blocks.c ---- */

/* Declares the labels that are placed in a statement, and not in a block within it. */
void declare_placed_labels(Lowering *l, const Node *statement);
void place_label(Lowering *l, const Node *labelled);
/* Emits the switches and landings of a scope, and reports labels that were never placed. */
void finish_labels(Lowering *l, Scope *scope);
bool is_designational(Lowering *l, const Node *node);
/* With `by_value`, it emits the evaluation of the conditions and subscripts. */
Expression *lower_label_argument(Lowering *l, const Node *node, bool by_value);
Expression *lower_switch_argument(Lowering *l, Symbol *symbol);
void lower_loop(Lowering *l, const Node *node);
/* Whether a NODE_BLOCK has declarations, and so is more than a compound statement. */
bool has_declarations(const Node *node);
/* Emits a block's declarations and statements, in a scope of its own. */
void lower_block(Lowering *l, const Node *block);
void declare_symbol(Lowering *l, Symbol *symbol);
void define_symbol(Lowering *l, Symbol *symbol, const Symbol *previous);

#endif
