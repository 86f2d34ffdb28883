/* The parser's tokens, errors and scopes. */
#include "algol/language/parse/grammar.h"

#include <string.h>

static bool is_word(const Token *token, const char *word)
{
    return token->kind == TOKEN_WORD && *token->name->text == *word &&
           !strcmp(token->name->text, word);
}

/* The token so many ahead, as it is written, but for comments. */
static Token *written(Parser *parser, unsigned index)
{
    while (parser->ahead_count <= index) {
        Token token = scanner_token(&parser->scanner);
        if (is_word(&token, "COMMENT"))
            scanner_skip_comment(&parser->scanner, token.at);
        else
            parser->ahead[parser->ahead_count++] = token;
    }
    return &parser->ahead[index];
}

static bool is_defined(const Token *token)
{
    return token->kind == TOKEN_WORD && token->name->binding && token->name->binding->define;
}

/* A stream procedure has reserved words of its own, which no DEFINE displaces there. */
static const Binding *define_binding(const Parser *parser, const Token *token)
{
    static const char *const stream_words[] = {
        "ADD", "CHR",  "CI",    "DB",    "DC",     "DEC",   "DI",  "DS", "JUMP",
        "LIT", "LOC",  "LOCAL", "NUM",   "OCT",    "RESET", "SB",  "SC", "SET",
        "SI",  "SKIP", "SUB",   "TALLY", "TOGGLE", "WDS",   "ZON", NULL};
    if (!is_defined(token) || (parser->in_stream && name_is_among(token->name, stream_words)))
        return NULL;
    return token->name->binding;
}

static bool word_follows(const Parser *parser)
{
    Scanner ahead = parser->scanner;
    scanner_skip_blanks(&ahead);
    return is_letter(scanner_peek(&ahead));
}

static void expand_next(Parser *parser)
{
    parser->ahead_count = 0;
    expand_define(parser, parser->ahead[0].name, parser->ahead[0].at);
}

__attribute__((noinline)) static void expand_defines(Parser *parser)
{
    while (define_binding(parser, written(parser, 0)) && parser->ahead_count == 1)
        expand_next(parser);
}

/* Each token is looked at a dozen times, so the usual case makes no call. */
const Token *parser_peek(Parser *parser)
{
    if (!parser->ahead_count || is_defined(&parser->ahead[0]))
        expand_defines(parser);
    return &parser->ahead[0];
}

/* An outer block's DEFINE may be hidden by a new declaration of its name. But one of this block
 * cannot, and one that stands for a declarator is meant as that. */
const Token *parser_peek_declared(Parser *parser)
{
    static const char *const declarators[] = {"ALPHA",  "ARRAY",   "BOOLEAN", "FILE",
                                              "FORMAT", "INTEGER", "LIST",    "PROCEDURE",
                                              "REAL",   "STREAM",  NULL};
    for (;;) {
        const Binding *binding = define_binding(parser, written(parser, 0));
        if (!binding || parser->ahead_count > 1 ||
            (binding->index < parser->scope &&
             !(name_is_among(define_first_word(binding->define), declarators) &&
               word_follows(parser))))
            return &parser->ahead[0];
        expand_next(parser);
    }
}

const Token *parser_peek_second(Parser *parser)
{
    parser_peek(parser);
    return written(parser, 1);
}

static Token take(Parser *parser)
{
    Token token = parser->ahead[0];
    parser->ahead[0] = parser->ahead[1];
    parser->ahead_count--;
    parser->previous = token.at;
    return token;
}

Token parser_next(Parser *parser)
{
    parser_peek(parser);
    return take(parser);
}

TokenKind parser_operator(Parser *parser)
{
    const Token *token = parser_peek(parser);
    return token->kind == TOKEN_WORD ? token->name->as_operator : token->kind;
}

bool parser_is(Parser *parser, TokenKind kind)
{
    return parser_peek(parser)->kind == kind;
}

bool parser_accept(Parser *parser, TokenKind kind)
{
    if (!parser_is(parser, kind))
        return false;
    take(parser);
    return true;
}

bool parser_expect(Parser *parser, TokenKind kind)
{
    if (parser_accept(parser, kind))
        return true;
    parser_expected(parser, token_description(kind));
    return false;
}

bool parser_is_word(Parser *parser, const char *word)
{
    return is_word(parser_peek(parser), word);
}

bool parser_is_keyword(Parser *parser, const char *word)
{
    return parser_is_word(parser, word) && !parser_peek(parser)->name->binding;
}

bool parser_accept_word(Parser *parser, const char *word)
{
    return parser_is_word(parser, word) && parser_accept(parser, TOKEN_WORD);
}

bool accept_declarator(Parser *parser, const char *word)
{
    if (!is_word(parser_peek_declared(parser), word))
        return false;
    /* Where it is itself the name that is declared, no other word follows it. */
    if (!parser->ahead[0].name->reserved &&
        (define_binding(parser, &parser->ahead[0]) || written(parser, 1)->kind != TOKEN_WORD))
        return false;
    take(parser);
    return true;
}

bool parser_expect_word(Parser *parser, const char *word)
{
    if (parser_accept_word(parser, word))
        return true;
    parser_expected(parser, word);
    return false;
}

/* Whether the characters that follow a `)` make it a parameter delimiter. They are taken if so. */
static bool accept_letter_string(Scanner *scanner)
{
    ScanPosition before = scanner->position;
    scanner_skip_blanks(scanner);
    uint32_t end = scanner_peek(scanner) == '"' ? '"' : ':';
    if (end == '"')
        scanner_advance(scanner);
    bool has_letters = false;
    for (; is_letter(scanner_peek(scanner)) || scanner_peek(scanner) == ' ';
         scanner_advance(scanner))
        has_letters = has_letters || scanner_peek(scanner) != ' ';
    if (has_letters && scanner_peek(scanner) == end) {
        scanner_advance(scanner);
        scanner_skip_blanks(scanner);
        if (scanner_peek(scanner) == '(') {
            scanner_advance(scanner);
            return true;
        }
    }
    scanner->position = before;
    return false;
}

bool parser_accept_delimiter(Parser *parser)
{
    if (parser_accept(parser, TOKEN_COMMA))
        return true;
    if (parser_accept(parser, TOKEN_CLOSE))
        return !parser->ahead_count && accept_letter_string(&parser->scanner);
    parser_expected(parser, "',' or ')'");
    return false;
}

Name *parser_declare(Parser *parser, Location *at)
{
    const Token *token = parser_peek_declared(parser);
    *at = token->at;
    if (token->kind != TOKEN_WORD || token->name->reserved) {
        parser_expected(parser, "a name to declare");
        return NULL;
    }
    Name *name = take(parser).name;
    Binding *binding = COMPILATION_NEW(parser->compilation, Binding);
    *binding = (Binding){.name = name, .hidden = name->binding, .index = parser->bindings.count};
    list_add(parser->compilation, &parser->bindings, name->binding = binding);
    return name;
}

uint32_t parser_open_scope(Parser *parser)
{
    uint32_t outer = parser->scope;
    parser->scope = parser->bindings.count;
    return outer;
}

void parser_close_scope(Parser *parser, uint32_t scope)
{
    while (parser->bindings.count > parser->scope) {
        Binding *binding = parser->bindings.items[--parser->bindings.count];
        binding->name->binding = binding->hidden;
    }
    parser->scope = scope;
}

char parser_peek_character(Parser *parser, bool quoted, Location *at)
{
    while (!quoted && scanner_skip_remark(&parser->scanner))
        continue;
    *at = scanner_location(&parser->scanner);
    uint32_t character = scanner_peek(&parser->scanner);
    char glyph = scanner_glyph(character);
    if (character && !glyph && quoted)
        compile_note(parser->compilation, *at,
                     "the machine lacks this character, so it becomes '?'");
    return (char)(!character ? '\0' : glyph ? glyph : '?');
}

void parser_take_character(Parser *parser)
{
    scanner_advance(&parser->scanner);
}

bool parser_expand_define(Parser *parser)
{
    ScanPosition before = parser->scanner.position;
    Location at = scanner_location(&parser->scanner);
    const Name *name = scanner_word(&parser->scanner);
    if (name && name->binding && name->binding->define) {
        expand_define(parser, name, at);
        return true;
    }
    parser->scanner.position = before;
    return false;
}

void parser_error(Parser *parser, Location at, const char *format, ...)
{
    if (parser->recovering)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = compilation_vprintf(parser->compilation, format, arguments);
    va_end(arguments);
    compile_error(parser->compilation, at, "%s", text);
    parser->recovering = true;
}

void parser_expected(Parser *parser, const char *what)
{
    const Token *token = parser_peek(parser);
    parser_error(parser, token->at, "expected %s, but found %s", what,
                 token->name ? token->name->spelling : token_description(token->kind));
}

void parser_recover(Parser *parser)
{
    while (!parser_is(parser, TOKEN_SEMICOLON) && !parser_is(parser, TOKEN_END_OF_TEXT) &&
           !parser_is_word(parser, "END")) {
        Token token = take(parser);
        if (is_word(&token, "BEGIN")) {
            parser->recovering = false;
            parse_block(parser, token.at, false);
        }
    }
    parser->recovering = false;
}

void parser_descend(Parser *parser)
{
    if (++parser->nesting > DEEPEST_NESTING)
        compile_fatal(parser->compilation, parser->previous,
                      "statements and expressions are nested more than %d deep", DEEPEST_NESTING);
}

void parser_ascend(Parser *parser)
{
    parser->nesting--;
}

void note_evidence(Location *seen, Location at)
{
    if (!seen->line)
        *seen = at;
}

Node *node_new(Parser *parser, NodeKind kind, Location at)
{
    Node *node = COMPILATION_NEW(parser->compilation, Node);
    node->kind = kind;
    node->at = node->last = at;
    return node;
}

void node_add(Parser *parser, Node *node, Node *item)
{
    list_add(parser->compilation, &node->items, item);
}
