/* What the parsers of ALGOL 60's own constructs share, beside parser.h. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_GRAMMAR_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_GRAMMAR_H

#include "algol/language/parse/parser.h"

/* What the parser must know of a declared name. */
typedef struct Binding {
    Name *name;
    struct Binding *hidden;
    uint32_t index;        /* in Parser.bindings */
    bool arithmetic;       /* an assignment to it, within an expression, ends at a relation */
    struct Define *define; /* or NULL */
} Binding;

/* ---- parser.c ---- */

/* The next token, in a place where a name may be declared: see parser_declare(). */
const Token *parser_peek_declared(Parser *parser);
/* Whether the next token is this word, and the program has not declared it for itself. */
bool parser_is_keyword(Parser *parser, const char *word);
/* Takes a comma, or ALGOL 60's `) letters: (` or Burroughs' `) "letters" (`, and returns true; or
 * else takes the `)` that ends the list. */
bool parser_accept_delimiter(Parser *parser);
void note_evidence(Location *seen, Location at);

/* ---- defines.c ---- */

void parse_define_declaration(Parser *parser);
/* Reads the arguments of a DEFINE whose name has just been scanned, and expands it. */
void expand_define(Parser *parser, const Name *name, Location at);
/* The word that its text begins with, or NULL. */
const Name *define_first_word(const struct Define *define);

/* ---- expressions.c, statements.c and declarations.c ---- */

Node *node_of_name(Parser *parser, Name *name, Location at);
/* A name, with whatever subscripts, arguments and fields follow it. */
Node *parse_designator(Parser *parser);
/* An expression, or one of the forms that only standard procedures take. */
Node *parse_argument(Parser *parser);
/* All of a FOR clause after the word, up to and including DO. The node's body is left NULL. */
Node *parse_for_clause(Parser *parser, Location at);
/* All after a BEGIN that has been taken. */
Node *parse_block(Parser *parser, Location at, bool is_program);
bool at_declaration(Parser *parser);
/* Adds a node to the block for each name. It does not take the `;`. */
void parse_declaration(Parser *parser, Node *block);
/* Takes OWN, SAVE and a type, if they are there, and returns a node that has them. */
Node *parse_declaration_prefix(Parser *parser);
/* The same as parser_accept_word(), in a place where a name may be declared. */
bool accept_declarator(Parser *parser, const char *word);
/* Declares the next name, as a node of this kind with the model's type and flags. NULL on error. */
Node *parse_declared_name(Parser *parser, NodeKind kind, const Node *model);
/* The kind of switch, once the word SWITCH has been taken. */
NodeKind parse_switch_kind(Parser *parser);

/* ---- procedures.c: all after the word PROCEDURE. NULL if it has no name. ---- */

Node *parse_procedure(Parser *parser, const Node *model);

#endif
