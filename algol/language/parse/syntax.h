/* The syntax tree. It records what was written; the lowering finds out what the names mean.
 * Each kind lists its items, with [optional] ones NULL when they are absent. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_SYNTAX_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_SYNTAX_H

#include "algol/language/core.h"
#include "algol/language/parse/token.h"

typedef enum {
    NODE_ERROR, /* it has been reported */
    NODE_EMPTY, /* a dummy statement, or an argument or action label that is left out */

    /* ---- Expressions, designational ones included ---- */
    NODE_NUMBER,      /* `text` */
    NODE_STRING,      /* `text`; with OCTAL, the digits of XALGOL's 3"777" */
    NODE_TRUTH,       /* with TRUE or without */
    NODE_NAME,        /* `name` */
    NODE_SUBSCRIPT,   /* base, subscript...: also a file's record or carriage control */
    NODE_CALL,        /* name, argument...; or a file of a switch, in place of the name */
    NODE_ACTIONS,     /* call, label or NODE_EMPTY...: READ(...)[EOF:PARITY] */
    NODE_FIELD,       /* value, bit, width */
    NODE_CONCATENATE, /* left, right, to, [from], width */
    NODE_ATTRIBUTE,   /* file: FILE.`name` */
    NODE_UNARY,       /* operand: `token` */
    NODE_BINARY,      /* left, right, [count]: `token`; a relation of pointers has FOR count */
    NODE_IN,          /* value, set: X IN ALPHA */
    NODE_ASSIGN,      /* left part, value */
    NODE_IF,          /* condition, then, [else]: an expression or a statement */
    NODE_CASE,        /* index, alternative...: an expression or a statement */

    /* ---- Arguments and subscripts of the standard procedures ---- */
    NODE_OPERATOR, /* `token` alone: the * of a row, the / of free field, those of DOUBLE */
    NODE_FORMAT,   /* `format`: <...> in line, or (...) in a declaration */
    NODE_GROUP,    /* element...: [A, B] in a list. An element may also be a NODE_FOR */

    /* ---- Statements, beside assignments, calls and names ---- */
    NODE_BLOCK,       /* declaration..., statement...; `last` is its END */
    NODE_LABELLED,    /* statement: `name` */
    NODE_GO,          /* designational expression */
    NODE_FOR,         /* variable, body, NODE_FOR_ELEMENT... */
    NODE_FOR_ELEMENT, /* first, [step], [limit], [condition] */
    NODE_WHILE,       /* condition, body */
    NODE_DO,          /* body, condition: DO ... UNTIL */
    NODE_THRU,        /* count, body */
    NODE_FILL,        /* row or file, value...: a value may be a NODE_NAME such as OCT777 */
    NODE_ZIP,         /* row or file: ZIP WITH */
    NODE_REPLACE,     /* as pointers.c has it */
    NODE_SCAN,        /* likewise */
    NODE_PART,        /* a part of a construct whose parser says what it holds */

    /* ---- Declarations. Each declares one `name`, bar MONITOR and DUMP ---- */
    NODE_VARIABLE,      /* `type`, perhaps OWN */
    NODE_ARRAY,         /* lower, upper, lower, upper...: `type`, perhaps OWN and SAVE */
    NODE_LABEL,         /* no items */
    NODE_SWITCH,        /* designational expression... */
    NODE_PROCEDURE,     /* [body], parameter...: `type`, `last`, `stream`; FORWARD, SAVE, STREAM */
    NODE_FILE,          /* as files.c has it; perhaps SAVE, and a `type` of ALPHA */
    NODE_FORMAT_NAME,   /* NODE_FORMAT */
    NODE_LIST,          /* element... */
    NODE_SWITCH_FILE,   /* file... */
    NODE_SWITCH_FORMAT, /* NODE_FORMAT or format... */
    NODE_SWITCH_LIST,   /* list... */
    NODE_MONITOR,       /* file, item...; or with FAULTS, the names INDEX, ZERO and their kin */
    NODE_DUMP,          /* file, label, count, item... */
    /* A formal parameter is a declaration of its kind, with FORMAL and perhaps VALUE. An array's
     * items are its lower bounds, if any are given: numbers or NODE_OPERATORs. */
    NODE_UNSPECIFIED
} NodeKind;

typedef enum {
    WRITTEN_TRUE = 1 << 0,
    WRITTEN_OCTAL = 1 << 1,
    WRITTEN_OWN = 1 << 2,
    WRITTEN_SAVE = 1 << 3,
    WRITTEN_FORWARD = 1 << 4,
    WRITTEN_STREAM = 1 << 5,
    WRITTEN_FAULTS = 1 << 6,
    WRITTEN_FORMAL = 1 << 7,
    WRITTEN_VALUE = 1 << 8,
    WRITTEN_IN_PARENTHESES = 1 << 9
} NodeFlag;

typedef struct Node {
    NodeKind kind;
    Location at, last;
    unsigned flags; /* of NodeFlag */
    TokenKind token;
    Type type;
    Name *name;
    const char *text;
    List items;               /* of Node */
    struct Format *format;    /* see parse/format.h */
    struct Stream *stream;    /* see stream.h */
    struct FileClauses *file; /* see parse/files.h */
} Node;

/* NULL if it is absent. */
static inline Node *node_item(const Node *node, uint32_t index)
{
    return index < node->items.count ? node->items.items[index] : NULL;
}

static inline bool node_is_declaration(const Node *node)
{
    return node->kind >= NODE_VARIABLE;
}

static inline bool node_is_operator(const Node *node, TokenKind token)
{
    return node && node->kind == NODE_OPERATOR && node->token == token;
}

#endif
