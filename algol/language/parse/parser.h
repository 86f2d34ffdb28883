/* What the files of the parser share.
 *
 * The parser sees one token at a time, and reads it only when asked: so after parser_next(), a
 * construct with lexical rules of its own can read characters. Comments are dropped and DEFINEs
 * expanded on the way. After an error a parser returns what it has, and its caller goes on; further
 * errors are dropped until the next statement or declaration. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_PARSER_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_PARSER_H

#include "algol/language/parse/scanner.h"
#include "algol/language/parse/syntax.h"

enum {
    DEEPEST_NESTING = 500, /* of statements, expressions and all else together */
    MOST_OPERATORS = 2000  /* in one expression */
};

typedef struct {
    Compilation *compilation;
    const Source *source;
    Scanner scanner;
    Token ahead[2];
    unsigned ahead_count;
    Location previous; /* of the last token that was taken */
    bool recovering;   /* from an error, so others are not worth reporting */
    bool in_stream;    /* the body of a stream procedure is being read */
    unsigned nesting;
    unsigned expression_nesting, operators; /* so far in the outermost expression */
    uint32_t scope; /* the first of the bindings that the innermost block made */
    List bindings;  /* of Binding, the innermost last */

    /* The evidence for the dialect, and for what `*` means: where each was first seen. */
    Location extended_seen, xalgol_seen, field_seen, star_seen, times_seen, power_seen;
    bool star_multiplies;
} Parser;

/* ---- Tokens ---- */

const Token *parser_peek(Parser *parser);
/* The token after that, as it is written: a DEFINE is expanded only when it comes next. */
const Token *parser_peek_second(Parser *parser);
Token parser_next(Parser *parser);
/* The kind of the next token, with operators that are spelt as words taken as their signs. */
TokenKind parser_operator(Parser *parser);
bool parser_is(Parser *parser, TokenKind kind);
bool parser_accept(Parser *parser, TokenKind kind);
/* Reports "expected ..." and takes nothing if the token is not there. */
bool parser_expect(Parser *parser, TokenKind kind);
/* The same for a word, given in capitals, whether or not the program has declared it. */
bool parser_is_word(Parser *parser, const char *word);
bool parser_accept_word(Parser *parser, const char *word);
bool parser_expect_word(Parser *parser, const char *word);
/* An identifier that is being declared, so that it is not expanded if it is a DEFINE. It hides
 * outer declarations until the scope ends. NULL after an error. */
Name *parser_declare(Parser *parser, Location *at);

/* ---- Characters. No token may have been peeked at. ---- */

/* The next character as a glyph of charset_bcl_internal, or '\0' at the end of the text. `%`
 * comments are dropped unless it is `quoted`, which also keeps what BCL lacks as '?'. The text of a
 * DEFINE runs on into what follows its use. */
char parser_peek_character(Parser *parser, bool quoted, Location *at);
void parser_take_character(Parser *parser);
/* If the next characters are the name of a DEFINE, expands it and returns true. */
bool parser_expand_define(Parser *parser);

/* ---- Errors, nesting and scopes ---- */

void parser_error(Parser *parser, Location at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* "expected WHAT, but found ..." at the next token. */
void parser_expected(Parser *parser, const char *what);
/* Skips to the next `;` or END of this level, which it does not take, and ends the recovery. */
void parser_recover(Parser *parser);
/* Every recursion lies between these. The first is fatal past DEEPEST_NESTING. */
void parser_descend(Parser *parser);
void parser_ascend(Parser *parser);
uint32_t parser_open_scope(Parser *parser);
void parser_close_scope(Parser *parser, uint32_t scope);

/* ---- Constructs ---- */

Node *node_new(Parser *parser, NodeKind kind, Location at);
void node_add(Parser *parser, Node *node, Node *item);

Node *parse_expression(Parser *parser);
/* One with no relation or logical operator outside parentheses. */
Node *parse_arithmetic(Parser *parser);
Node *parse_list_element(Parser *parser);
Node *parse_statement(Parser *parser);

/* format.c: the phrases after a `(` or `<` that has been taken, and the `)` or `>` that is `close`.
 */
struct Format *parse_format(Parser *parser, char close);
/* files.c: all after the word FILE, up to the `;`. It adds a NODE_FILE to the block for each file,
 * with the type and flags of `model`. */
void parse_file_declaration(Parser *parser, const Node *model, Node *block);
/* stream.c: all of a stream procedure after its VALUE part, up to the `;`. */
struct Stream *parse_stream(Parser *parser, const Node *procedure);
/* pointers.c: all after the word REPLACE or SCAN. */
Node *parse_replace(Parser *parser, Location at);
Node *parse_scan(Parser *parser, Location at);

#endif
