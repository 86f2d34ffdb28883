/* What the files of the lowering share. The lowering turns the syntax tree into the core language:
 * it finds what each name means, checks types, and says the rich constructs in terms of plain ones
 * and the run-time's procedures.
 *
 * After an error each function still returns something usable, of TYPE_ANY, unless it says NULL. */
#ifndef CORELIFT_ALGOL_LANGUAGE_LOWER_LOWER_H
#define CORELIFT_ALGOL_LANGUAGE_LOWER_LOWER_H

#include "algol/language/language.h"
#include "algol/language/parse/syntax.h"

typedef struct Lowering Lowering;
typedef struct Scope Scope;

/* A procedure, function or variable that needs no declaration. A program may declare the name for
 * itself. `lower` is given the NODE_NAME, NODE_CALL or NODE_ACTIONS of a use. It returns the value,
 * and emits nothing; or, as a statement, it emits what it needs and returns NULL. */
typedef struct Standard {
    const char *name;
    Expression *(*lower)(Lowering *l, const struct Standard *standard, const Node *use);
    bool has_value;
    const char *routine; /* for `lower` to use as it likes: usually a procedure of the run-time */
} Standard;

typedef struct Symbol {
    const Node *declaration; /* its kind is the symbol's, and its flags say if it is formal */
    NodeKind kind;           /* the same, unless the use of an unspecified parameter says more */
    Type type;
    Scope *scope;
    struct Symbol *hidden; /* the outer symbol of the same name */
    /* The cell of a variable, array or formal parameter. For a formal parameter it holds:
     *   a file, format or string       its value
     *   a list or label                a thunk that does the transfer, or the jump
     *   a switch of any kind           a thunk that does or gives the element that the run-time's
     *                                  `selector` chooses, counted as the switch counts */
    Variable *variable;
    /* What a declared file, format or the like stands for, if it has no `variable`. */
    Expression *value;
    const Standard *standard; /* with no declaration */
    void *detail;             /* for the file that lowers this kind of declaration */
    List monitors;            /* for monitor.c: what watches this variable or label */

    Procedure *procedure;
    bool called_alone, called_with_arguments; /* how the body first calls a formal procedure */
    Variable *bounds;    /* a formal array's lower bounds: a name whose value `selector` chooses */
    uint32_t dimensions; /* 0 if they are not known */
    Label *label;        /* of a label, or the code that chooses a switch's element */
    Label *landing;      /* where a jump goes first if it may leave blocks that hold storage */
    Location first_use, placed; /* of a label; the line is 0 until there is one */
    bool pending;               /* its block has declared it, and not yet come to define it */
    bool reached;               /* a system declaration is, or will be, in the module */
} Symbol;

/* A block, or the parameters of a procedure. */
struct Scope {
    Scope *outer;
    Procedure *procedure;
    List symbols; /* of Symbol */
    uint32_t first_line, last_line;
    Variable *entry_mark; /* the run-time's block_mark() before it took storage, if it takes any */
    Statement *after_declarations; /* left empty, until a landing needs the mark from there */
};

/* Temporary variables, which are used again once the statement that took them has ended. */
typedef struct {
    List variables; /* of Variable */
    uint32_t in_use;
} Temporaries;

struct Lowering {
    Compilation *compilation;
    const LanguageOptions *options;
    Module *module;
    Dialect dialect;
    bool in_system; /* system source is being lowered */
    Location at;    /* given to all that is made; each statement and operator sets it */
    Scope *scope;
    Procedure *procedure;
    Statement *output; /* the CORE_STATEMENTS or CORE_BLOCK that emit() adds to */
    Temporaries temporaries;
    bool in_thunk;
    bool in_bounds; /* an array's bounds are being lowered */
    Variable *scratch[2];
    List reached;       /* of Symbol: system declarations, which are lowered last */
    Statement *startup; /* what runs before the program's own block */
};

/* ---- build.c: making the core language ---- */

Expression *make_expression(Lowering *l, ExpressionKind kind, Type type);
Expression *make_word(Lowering *l, uint64_t word, Type type);
Expression *make_integer(Lowering *l, int64_t value);
Expression *make_variable(Lowering *l, Variable *variable);
/* These two work out the type, and fold integer constants. */
Expression *make_unary(Lowering *l, ExpressionKind kind, Expression *operand);
Expression *make_binary(Lowering *l, ExpressionKind kind, Expression *left, Expression *right);
Expression *make_conditional(Lowering *l, Expression *condition, Expression *then_value,
                             Expression *else_value);
/* The alternative that an integer chooses, counting from 0; if there is none, a fault that is
 * named as for emit_fault(). */
Expression *make_choice(Lowering *l, Expression *index, const List *alternatives,
                        const char *fault);
Expression *make_element(Lowering *l, Expression *row, Expression *index);
Expression *make_row(Lowering *l, Expression *number);
/* `target` is a variable or an element. The value is rounded if its type is INTEGER. */
Expression *make_assignment(Lowering *l, Expression *target, Expression *value);
/* The same value, taken as another type. */
Expression *make_retyped(Lowering *l, const Expression *value, Type type);
/* Does the statement, and then has the value. */
Expression *make_sequence(Lowering *l, Statement *statement, Expression *value);
/* What stands for a value after an error. */
Expression *make_unknown(Lowering *l);

/* A hidden variable that lasts as long as the procedure's frame, or the program. */
Variable *new_local(Lowering *l, CellKind kind, Type type);
Variable *new_static(Lowering *l, CellKind kind, Type type);
/* One that lasts to the end of the statement. */
Variable *new_temporary(Lowering *l, Type type);
Label *new_label(Lowering *l);

void emit(Lowering *l, Statement *statement);
/* Evaluates an expression for its effects. */
void emit_evaluation(Lowering *l, Expression *value);
void emit_assignment(Lowering *l, Variable *variable, Expression *value);
void emit_bind(Lowering *l, Variable *variable, Expression *value);
void emit_if(Lowering *l, Expression *condition, Statement *then_part, Statement *else_part);
void emit_label(Lowering *l, Label *label);
/* Plain jumps, to a label of the compiler's own. */
void emit_jump(Lowering *l, Label *label);
void emit_jump_if(Lowering *l, Expression *condition, Label *label);
void emit_select(Lowering *l, Expression *index, const List *labels);
/* Gives a value that can be used many times: itself if it is a constant, or else a temporary. */
Expression *emit_kept(Lowering *l, Expression *value);

/* What is emitted between these is gathered into one statement. `outer` is what the first gave. */
Statement *gather_begin(Lowering *l);
Statement *gather_end(Lowering *l, Statement *outer);

/* What is emitted between these becomes a thunk, which then has `value`; or 0, if that is NULL. */
typedef struct {
    Statement *output;
    Temporaries temporaries;
    bool in_thunk;
} OutsideThunk;
OutsideThunk thunk_begin(Lowering *l);
Expression *thunk_end(Lowering *l, OutsideThunk outside, Expression *value);
/* Runs the thunk in a CELL_NAME for its effect. */
void emit_thunk_call(Lowering *l, Variable *variable);

/* ---- system.c: the run-time, and constants for it ---- */

/* Calls a procedure of system source. The arguments are values, rows or thunks, as its parameters
 * require, and end with NULL. */
Expression *system_call(Lowering *l, const char *name, ...) __attribute__((sentinel));
Variable *system_variable(Lowering *l, const char *name);
/* Stops the job. The fault is named as in faults.def: "needs_mcp". */
void emit_fault(Lowering *l, const char *fault, Expression *detail);
/* The detail by which a fault names a text. */
Expression *add_text(Lowering *l, const char *text);
/* Returns their address: see CONSTANT_ROW_STRIDE. `count` is at most CONSTANT_ROW_LIMIT. */
uint32_t add_constants(Lowering *l, const uint64_t *words, uint32_t count);
/* The same for a string's text, eight characters to a word, and filled out with blanks. */
uint32_t add_characters(Lowering *l, const char *text);

/* ---- scope.c: names ---- */

/* What a NODE_NAME means, or NULL. This reports nothing. */
Symbol *symbol_find(Lowering *l, const Name *name);
/* The same for the name at the base of a NODE_NAME or NODE_SUBSCRIPT; NULL for any other node. */
Symbol *symbol_of(Lowering *l, const Node *node);
/* Makes the current block give back, when it is left, what it takes from here on: see block_mark
 * in the run-time. Call it while declarations are defined. */
void scope_takes_storage(Lowering *l);

/* ---- Expressions and statements ---- */

/* A value of any type. A string of up to eight characters is an ALPHA value. */
Expression *lower_value(Lowering *l, const Node *node);
/* One of the given type; TYPE_REAL asks for any number. */
Expression *lower_typed(Lowering *l, const Node *node, Type type);
/* A number, rounded. */
Expression *lower_integer(Lowering *l, const Node *node);
/* Whether it is a variable, an element or a partial word of either, which can be assigned to. */
bool is_left_part(Lowering *l, const Node *node);
Type left_part_type(Lowering *l, const Node *node);
/* An assignment to such a node, which it checks. It emits nothing. */
Expression *lower_store(Lowering *l, const Node *left_part, Expression *value);
/* Whether it is an array's name, or has a * for a subscript. */
bool is_array_designator(Lowering *l, const Node *node);
/* Such a node. `dimensions` is set to the number that are left, or 0 if that is not known. */
Expression *lower_array(Lowering *l, const Node *node, uint32_t *dimensions);
/* The same, and it must be one row. */
Expression *lower_row(Lowering *l, const Node *node);
/* A designational expression: emits the jump. */
void lower_jump(Lowering *l, const Node *node);
void lower_statement(Lowering *l, const Node *node);
/* Emits the loop of a NODE_FOR. `body` is called once, with the node's body. */
typedef void LoopBody(Lowering *l, const Node *body, void *context);
void lower_for(Lowering *l, const Node *node, LoopBody *body, void *context);
/* The arguments of a use of a Standard, and the NODE_CALL or NODE_NAME within any NODE_ACTIONS. */
uint32_t argument_count(const Node *use);
Node *argument_of(const Node *use, uint32_t index);
/* Reports a use with too few or too many. */
bool check_argument_count(Lowering *l, const Node *use, uint32_t least, uint32_t most);
/* Calls a declared or formal procedure with arguments that are already lowered: values, variables,
 * or rows whose lower bound is 0. NULL after an error, which it reports. */
Expression *call_with_values(Lowering *l, const Node *procedure, const List *values);

/* ---- The parts of Extended ALGOL, which the rest calls on. ----
 *
 * A block first declares all its names, in order, and then defines them, in order. Declaring makes
 * what a use needs (`variable` or `value`) and emits nothing; defining emits the block's entry. A
 * formal parameter is neither declared nor defined so: it has its `variable` already. A table of
 * Standards ends with a NULL name. */

/* files.c: NODE_FILE and NODE_SWITCH_FILE. */
extern const Standard file_standards[];
void declare_file(Lowering *l, Symbol *symbol);
void define_file(Lowering *l, Symbol *symbol);
bool is_file(Lowering *l, const Node *node);
/* F or SWITCH[I], as a value of TYPE_FILE. */
Expression *lower_file(Lowering *l, const Node *node);
/* The row that is its buffer, for a stream procedure. */
Expression *lower_file_buffer(Lowering *l, const Node *node);
void lower_fill_file(Lowering *l, const Node *fill);
void lower_zip(Lowering *l, const Node *node);
/* Gives the value of a NODE_ATTRIBUTE, or assigns to it if `value` is not NULL. */
Expression *lower_attribute(Lowering *l, const Node *node, Expression *value);

/* formats.c and lists.c: NODE_FORMAT_NAME, NODE_SWITCH_FORMAT, NODE_LIST and NODE_SWITCH_LIST. */
extern const Standard transfer_standards[];
void declare_format_or_list(Lowering *l, Symbol *symbol);
void define_format_or_list(Lowering *l, Symbol *symbol);
/* A value of TYPE_FORMAT, which is the address of its constants. */
Expression *lower_format(Lowering *l, const Node *node);
/* The argument for a formal list. */
Expression *lower_list_argument(Lowering *l, const Node *node);
/* The argument for a formal switch of one of these kinds, given a declared one. */
Expression *lower_switch_file_argument(Lowering *l, Symbol *symbol);
Expression *lower_switch_format_or_list_argument(Lowering *l, Symbol *symbol);

/* pointers.c */
extern const Standard pointer_standards[];
void lower_replace(Lowering *l, const Node *node);
void lower_scan(Lowering *l, const Node *node);
/* A NODE_BINARY whose left operand, already lowered, is a pointer; or a NODE_IN, with NULL. */
Expression *lower_pointer_operation(Lowering *l, const Node *node, Expression *left);
/* REAL(POINTER, COUNT) and INTEGER(POINTER, COUNT), whose first argument is already lowered. */
Expression *lower_pointer_conversion(Lowering *l, const Node *use, Expression *pointer, Type type);

/* double.c */
extern const Standard double_standards[];

/* monitor.c: NODE_MONITOR and NODE_DUMP, each of which is defined in its place among the rest. */
void define_monitor(Lowering *l, const Node *declaration);
/* Each is called only for a symbol that has `monitors`. The first gives what to evaluate in place
 * of a CORE_ASSIGN to it; the second emits what follows the label. */
Expression *monitor_assignment(Lowering *l, Symbol *symbol, Expression *assignment);
void monitor_label(Lowering *l, Symbol *symbol);
/* Emits INDEX := LABEL or the like and returns true, if that is what the NODE_ASSIGN is. */
bool lower_fault_assignment(Lowering *l, const Node *node);

#endif
