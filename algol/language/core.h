/* The core language: what the front end leaves for a machine's code generator.
 *
 * Names are resolved and types checked. Loops, switches, lists, files, formats, pointers and array
 * bounds have become the few forms below, and calls on the run-time. An expression may be shared by
 * several parents, but a statement, a thunk and a sequence each have one. */
#ifndef CORELIFT_ALGOL_LANGUAGE_CORE_H
#define CORELIFT_ALGOL_LANGUAGE_CORE_H

#include "algol/language/compilation.h"
#include "algol/language/number.h"

typedef struct Expression Expression;
typedef struct Statement Statement;
typedef struct Procedure Procedure;

/* What a value means. Every value is one operand word, so only the front end and the debugger care.
 */
typedef enum {
    TYPE_NONE,
    TYPE_REAL,
    TYPE_INTEGER,
    TYPE_ALPHA,
    TYPE_BOOLEAN,
    TYPE_POINTER,
    TYPE_STRING,
    TYPE_FILE,
    TYPE_FORMAT,
    TYPE_ANY /* not specified, or in error: it is accepted everywhere */
} Type;

/* What a variable's one cell holds. */
typedef enum {
    CELL_VALUE,    /* an operand */
    CELL_NAME,     /* an operand, a reference to a word, or a thunk */
    CELL_ARRAY,    /* a copy of an array's descriptor */
    CELL_PROCEDURE /* a procedure that takes arguments, or a thunk if it is called with none */
} CellKind;

typedef struct Variable {
    const char *name; /* NULL if the compiler made it */
    Location at;
    uint32_t first_line, last_line; /* of the block in which it can be seen */
    CellKind kind;
    Type type;
    /* The procedure in whose frame it lies. NULL if it is static: OWN, or outside any procedure. */
    Procedure *owner;
    bool system;       /* the run-time's */
    uint32_t uses;     /* how often the code names it, roughly */
    List lower_bounds; /* of Expression, each a constant or a variable: an array's, for the debugger
                        */
    int32_t cell; /* the generator's: an address if it is static, or else a place in the frame */
} Variable;

typedef struct {
    Procedure *owner;
    bool far;        /* some far jump goes to it */
    uint32_t number; /* below Module.label_count */
} Label;

struct Procedure {
    const char *name;
    Location at;
    uint32_t last_line;
    Procedure *parent; /* NULL if it needs no frame but its own */
    List parameters;   /* of Variable, first to last */
    List locals;       /* of Variable, from all its blocks. Each is 0 on entry */
    Variable *result;  /* one of the locals, whose value is returned; NULL if it returns none */
    Statement *body;
    struct Stream *stream;   /* in place of a body: see stream.h */
    bool system;             /* the run-time's */
    bool resident;           /* a SAVE PROCEDURE of system source, which is never absent */
    uint32_t number;         /* its index in Module.procedures */
    uint32_t segment, entry; /* the generator's: a CodeMap segment, and a syllable within it */
};

typedef enum {
    /* ---- Values ---- */
    CORE_CONSTANT, /* `word` */
    CORE_VARIABLE, /* the value of a CELL_VALUE or CELL_NAME, or all that another kind of cell holds
                    */
    CORE_ELEMENT,  /* left[right], where `left` is a row. Every index counts from 0, and is rounded
                    */
    CORE_NEGATE,   /* this and the next three act on `left` */
    CORE_ABSOLUTE,
    CORE_ROUND, /* to an integer: floor(x + 1/2) */
    CORE_NOT,   /* of bits 46 to 0. Bit 0 alone says whether a word is true */
    CORE_ADD,   /* from here to CORE_GREATER, `left` is evaluated and then `right` */
    CORE_SUBTRACT,
    CORE_MULTIPLY,
    CORE_DIVIDE,
    CORE_INTEGER_DIVIDE,
    CORE_REMAINDER,
    CORE_AND,
    CORE_OR,
    CORE_EQUIVALENT, /* of bits 46 to 0 */
    CORE_LESS,       /* a relation compares numbers, and gives 1 or 0 */
    CORE_LESS_OR_EQUAL,
    CORE_EQUAL,
    CORE_NOT_EQUAL,
    CORE_GREATER_OR_EQUAL,
    CORE_GREATER,
    CORE_FIELD, /* the `width` bits of `left` from bit `from` rightwards. Bit 0 is the lowest */
    CORE_CONCATENATE, /* `left`, with those bits of `right` put at bit `to`. No field wraps */
    CORE_CONDITIONAL, /* if `condition` then `left` else `right`; they may be values or references
                       */
    /* Evaluates the subscripts of `left`, a variable or element, then `right`; stores it, rounded
     * if `round`; and has the stored value. */
    CORE_ASSIGN,
    CORE_CALL,        /* `procedure`, with one of `arguments` for each parameter */
    CORE_CALL_FORMAL, /* the CELL_PROCEDURE `variable`, with at least one argument. It has a value
                       */
    CORE_SEQUENCE,    /* does `statement`, and then has the value of `left` */
    /* System source's CODE(...): each of `arguments` is pushed, or is an operator to emit. It is a
     * value, a row or a statement, as its place requires: the generator adds and deletes nothing.
     */
    CORE_CODE,
    CORE_OPERATOR, /* `text`: a mnemonic of the machine, and any operands */

    /* ---- Arrays, beside a CORE_VARIABLE that is a CELL_ARRAY ---- */
    CORE_SUBARRAY, /* left[right, *...], where `left` has more than one dimension */
    CORE_ROW,      /* the array whose number is the value of `left`: see runtime/README.md */

    /* ---- Arguments for a CELL_NAME or CELL_PROCEDURE, beside constants ---- */
    /* Names `left`, a CELL_VALUE variable; or passes on a CELL_NAME one as it is. In CODE and for a
     * stream procedure it is the address of any variable or element, evaluated now. */
    CORE_REFERENCE,
    /* Evaluates `left` at each use, in the frame that made the thunk. If `left` is a CORE_ELEMENT,
     * the thunk gives its address, so that it can be assigned to. */
    CORE_THUNK,
    CORE_PROCEDURE /* `procedure`, which has parameters and a result, with the frames it needs */
} ExpressionKind;

struct Expression {
    ExpressionKind kind;
    Type type;
    Location at;
    Expression *left, *right, *condition;
    uint64_t word;
    Variable *variable;
    Procedure *procedure;
    Statement *statement;
    List arguments; /* of Expression */
    const char *text;
    uint8_t from, to, width;
    bool round;
};

typedef enum {
    CORE_STATEMENTS, /* `statements`, in order */
    CORE_BLOCK,      /* the same, in a code segment of their own. Plain jumps enter and leave it */
    CORE_EVALUATE,   /* `value`, an assignment, a call or CODE, whose result is not wanted */
    CORE_BIND,       /* overwrites the cell of `variable` with `value`: an array or an argument */
    CORE_IF,         /* if `value` then `then_part` else `else_part`, which may be NULL */
    CORE_LABEL,      /* places `label` */
    /* Goes to `label`. A far jump leaves a thunk or a procedure, and cuts the stack back to the
     * frame of the label's owner. A far label never lies in a thunk or a CORE_SEQUENCE. */
    CORE_JUMP,
    /* Goes to labels[value], by a plain jump. `value` is an integer; if it is out of range, control
     * goes on to the next statement. */
    CORE_SELECT
} StatementKind;

struct Statement {
    StatementKind kind;
    Location at;
    List statements; /* of Statement */
    List labels;     /* of Label */
    Expression *value;
    Variable *variable;
    Statement *then_part, *else_part;
    Label *label;
    bool far;
};

enum {
    CONSTANT_ROW_LIMIT = 1023, /* words */
    CONSTANT_ROW_STRIDE = 1024 /* the address of a constant is row x this + word */
};

/* Formats, strings and FILLs. A row is on the disk until it is first used, and may be written to.
 */
typedef struct {
    uint64_t words[CONSTANT_ROW_LIMIT];
    uint32_t count;
} ConstantRow;

/* A program, with as much of the run-time as it can reach. */
typedef struct {
    Procedure *main; /* the first of `procedures`. It has no locals, and its body never returns */
    List procedures; /* of Procedure */
    List statics;    /* of Variable, each 0 at the start. The user's are in declared order */
    List constant_rows; /* of ConstantRow */
    List texts;         /* of char: what the details of faults refer to; see faults.def */
    List files;         /* of FileDeclaration: see lower/files.h */
    uint32_t label_count;
} Module;

/* A procedure or static variable of system source, by its name there. NULL if nothing reaches it.
 */
Procedure *module_find_procedure(const Module *module, const char *name);
Variable *module_find_variable(const Module *module, const char *name);

/* Whether the expression is an array, or a row of one, and not a value. */
bool core_is_array(const Expression *expression);
/* Whether it is a constant with an exponent of zero. */
bool core_is_integer(const Expression *expression, int64_t *value);

#endif
