#include "algol/language/parse/pointers.h"
#include "algol/language/parse/parser.h"

#include <string.h>

/* Adds two items: the variable before a colon, or NULL, and the expression. */
static void add_updated(Parser *parser, Node *part)
{
    Node *first = parse_expression(parser);
    bool updated = parser_accept(parser, TOKEN_COLON);
    node_add(parser, part, updated ? first : NULL);
    node_add(parser, part, updated ? parse_expression(parser) : first);
}

static bool is_relation(TokenKind kind)
{
    return kind == TOKEN_LESS || kind == TOKEN_LESS_OR_EQUAL || kind == TOKEN_EQUAL ||
           kind == TOKEN_NOT_EQUAL || kind == TOKEN_GREATER_OR_EQUAL || kind == TOKEN_GREATER;
}

/* An UNTIL may belong to a DO around the statement, so the token after it decides. */
static bool begins_condition(Parser *parser)
{
    static const char *const words[] = {"IN", "LSS", "LEQ", "EQL", "NEQ", "GEQ", "GTR"};
    if (!parser_is_word(parser, "UNTIL"))
        return parser_is_word(parser, "WHILE");
    const Token *second = parser_peek_second(parser);
    for (size_t i = 0; second->kind == TOKEN_WORD && i < sizeof words / sizeof *words; i++)
        if (strcmp(second->name->text, words[i]) == 0)
            return true;
    return is_relation(second->kind);
}

static void add_condition(Parser *parser, Node *part)
{
    part->name = parser_next(parser).name;
    part->token = parser_operator(parser);
    if (is_relation(part->token))
        parser_next(parser);
    else if (parser_accept_word(parser, "IN"))
        part->token = TOKEN_WORD;
    else
        parser_expected(parser, "a relation or IN");
    node_add(parser, part, parse_arithmetic(parser));
}

static Node *parse_pointer_part(Parser *parser)
{
    Node *part = node_new(parser, NODE_PART, parser_peek(parser)->at);
    add_updated(parser, part);
    return part;
}

static Node *parse_source(Parser *parser)
{
    Node *part = parse_pointer_part(parser);
    if (parser_accept_word(parser, "FOR")) {
        add_updated(parser, part);
        if (parser_is_word(parser, "WORDS") || parser_is_word(parser, "DIGITS")) {
            part->name = parser_next(parser).name;
            return part;
        }
    } else {
        node_add(parser, part, NULL);
        node_add(parser, part, NULL);
    }
    if (begins_condition(parser))
        add_condition(parser, part);
    return part;
}

Node *parse_replace(Parser *parser, Location at)
{
    Node *node = node_new(parser, NODE_REPLACE, at);
    node_add(parser, node, parse_pointer_part(parser));
    if (parser_expect_word(parser, "BY"))
        do
            node_add(parser, node, parse_source(parser));
        while (parser_accept(parser, TOKEN_COMMA));
    return node;
}

Node *parse_scan(Parser *parser, Location at)
{
    Node *node = node_new(parser, NODE_SCAN, at);
    Node *part = parse_source(parser);
    if (!node_item(part, PART_OPERAND)) {
        parser_expected(parser, "WHILE or UNTIL, and a condition");
        return node_new(parser, NODE_ERROR, at);
    }
    node_add(parser, node, part);
    return node;
}
