/* Expressions, by the precedence of their operators (Revised Report, sections 3.3.5 and 3.4.6). */
#include "algol/language/parse/grammar.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    NO_OPERATOR,
    EQUIVALENCE,
    IMPLICATION,
    DISJUNCTION,
    CONJUNCTION,
    RELATION,
    SUM,
    PRODUCT,
    POWER
} Precedence;

static Node *parse_from(Parser *parser, Precedence least);

static Node *node_with(Parser *parser, NodeKind kind, Location at, Node *first)
{
    Node *node = node_new(parser, kind, at);
    node_add(parser, node, first);
    return node;
}

Node *node_of_name(Parser *parser, Name *name, Location at)
{
    Node *node = node_new(parser, NODE_NAME, at);
    node->name = name;
    return node;
}

/* Each operator makes the tree one deeper, and all that walks the tree is recursive. */
static void count_operator(Parser *parser)
{
    if (++parser->operators > MOST_OPERATORS)
        compile_fatal(parser->compilation, parser->previous,
                      "an expression may have at most %d operators", MOST_OPERATORS);
}

/* A field that fits a word in only one way of numbering its bits tells the dialect. */
static void weigh_field(Parser *parser, const Node *bit, const Node *width)
{
    note_evidence(&parser->field_seen, bit->at);
    if (bit->kind != NODE_NUMBER || width->kind != NODE_NUMBER)
        return;
    long first = strtol(bit->text, NULL, 10), count = strtol(width->text, NULL, 10);
    if (first > 47 || count > 48)
        return;
    if (first + count > 48)
        note_evidence(&parser->xalgol_seen, bit->at);
    else if (first + 1 < count)
        note_evidence(&parser->extended_seen, bit->at);
}

static Node *parse_operator_alone(Parser *parser)
{
    Node *node = node_new(parser, NODE_OPERATOR, parser_peek(parser)->at);
    node->token = parser_operator(parser);
    parser_next(parser);
    if (node->token == TOKEN_SLASH && parser_accept(parser, TOKEN_SLASH))
        node->text = "//";
    return node;
}

/* What stands between brackets: subscripts, or else action labels or the bits of a field, which are
 * parted by colons. The node's first item is left for what the brackets follow. */
static Node *parse_brackets(Parser *parser, bool *has_colons)
{
    Node *node = node_with(parser, NODE_SUBSCRIPT, parser_next(parser).at, NULL);
    *has_colons = false;
    for (;;) {
        if (parser_is(parser, TOKEN_STAR))
            node_add(parser, node, parse_operator_alone(parser));
        else if (parser_is(parser, TOKEN_COLON) ||
                 (*has_colons && parser_is(parser, TOKEN_CLOSE_BRACKET)))
            node_add(parser, node, node_new(parser, NODE_EMPTY, parser_peek(parser)->at));
        else
            node_add(parser, node, parse_expression(parser));
        if (parser_accept(parser, TOKEN_COLON))
            *has_colons = true;
        else if (*has_colons || !parser_accept(parser, TOKEN_COMMA))
            break;
    }
    parser_expect(parser, TOKEN_CLOSE_BRACKET);
    return node;
}

static Node *parse_field(Parser *parser, Node *value)
{
    bool has_colons;
    Node *node = parse_brackets(parser, &has_colons);
    if (!has_colons || node->items.count != 3) {
        parser_error(parser, node->at, "a partial word is written .[BIT:WIDTH]");
        return node_new(parser, NODE_ERROR, node->at);
    }
    node->kind = NODE_FIELD;
    node->items.items[0] = value;
    weigh_field(parser, node_item(node, 1), node_item(node, 2));
    return node;
}

static Node *parse_call(Parser *parser, Node *name)
{
    Node *node = node_with(parser, NODE_CALL, name->at, name);
    parser_next(parser);
    do
        node_add(parser, node, parse_argument(parser));
    while (parser_accept_delimiter(parser));
    return node;
}

static bool takes_action_labels(const Parser *parser, const Node *node)
{
    const Name *callee = node->kind == NODE_CALL ? node_item(node, 0)->name : NULL;
    return callee && !(parser->source->system && !strcmp(callee->text, "ROW"));
}

/* The right operand of a concatenation ends at the brackets that give its bits: they go to *bits.
 */
static Node *parse_suffixes(Parser *parser, Node *node, Node **bits)
{
    for (;; count_operator(parser)) {
        if ((node->kind == NODE_NAME || node->kind == NODE_SUBSCRIPT) &&
            parser_is(parser, TOKEN_OPEN)) {
            node = parse_call(parser, node);
        } else if (parser_is(parser, TOKEN_OPEN_BRACKET)) {
            bool has_colons;
            Node *brackets = parse_brackets(parser, &has_colons);
            if (has_colons && bits) {
                *bits = brackets;
                return node;
            }
            brackets->kind = takes_action_labels(parser, node) ? NODE_ACTIONS : NODE_SUBSCRIPT;
            if (has_colons && brackets->kind != NODE_ACTIONS)
                parser_error(parser, brackets->at,
                             "subscripts are parted by commas; a partial word needs a '.'");
            brackets->at = node->at;
            brackets->items.items[0] = node;
            node = brackets;
        } else if (!parser_accept(parser, TOKEN_PERIOD)) {
            return node;
        } else if (parser_is(parser, TOKEN_OPEN_BRACKET)) {
            node = parse_field(parser, node);
        } else if (parser_is(parser, TOKEN_WORD)) {
            node = node_with(parser, NODE_ATTRIBUTE, parser_peek(parser)->at, node);
            node->name = parser_next(parser).name;
        } else {
            parser_expected(parser, "'[' after the '.'");
            return node;
        }
    }
}

static Node *parse_constant(Parser *parser)
{
    Token token = parser_next(parser);
    Node *node = node_new(parser, token.kind == TOKEN_NUMBER ? NODE_NUMBER : NODE_STRING, token.at);
    node->text = token.text;
    /* XALGOL may put the bits of each character, 3 or 6, in front of a string. */
    bool octal = !strcmp(token.text, "3");
    if (token.kind == TOKEN_NUMBER && (octal || !strcmp(token.text, "6")) &&
        parser_is(parser, TOKEN_STRING)) {
        note_evidence(&parser->xalgol_seen, token.at);
        node->kind = NODE_STRING;
        node->flags = octal ? WRITTEN_OCTAL : 0;
        node->text = parser_next(parser).text;
    }
    return node;
}

static Node *parse_case(Parser *parser)
{
    Location at = parser_next(parser).at;
    Node *node = node_with(parser, NODE_CASE, at, parse_expression(parser));
    if (!parser_expect_word(parser, "OF") || !parser_expect(parser, TOKEN_OPEN))
        return node_new(parser, NODE_ERROR, at);
    do
        node_add(parser, node, parse_expression(parser));
    while (parser_accept(parser, TOKEN_COMMA));
    parser_expect(parser, TOKEN_CLOSE);
    return node;
}

static bool is_operand_word(Parser *parser)
{
    if (!parser_is(parser, TOKEN_WORD))
        return false;
    bool converts = parser_is_word(parser, "REAL") || parser_is_word(parser, "INTEGER") ||
                    parser_is_word(parser, "BOOLEAN");
    return converts ? parser_peek_second(parser)->kind == TOKEN_OPEN
                    : !parser_peek(parser)->name->reserved;
}

static Node *parse_primary(Parser *parser, Node **bits)
{
    Location at = parser_peek(parser)->at;
    Node *node;
    if (parser_is(parser, TOKEN_NUMBER) || parser_is(parser, TOKEN_STRING)) {
        node = parse_constant(parser);
    } else if (parser_accept(parser, TOKEN_OPEN)) {
        node = parse_expression(parser);
        node->flags |= WRITTEN_IN_PARENTHESES;
        parser_expect(parser, TOKEN_CLOSE);
    } else if (parser_is_word(parser, "TRUE") || parser_is_word(parser, "FALSE")) {
        node = node_new(parser, NODE_TRUTH, at);
        node->flags = parser_is_word(parser, "TRUE") ? WRITTEN_TRUE : 0;
        parser_next(parser);
    } else if (parser_is_keyword(parser, "CASE")) {
        node = parse_case(parser);
    } else if (is_operand_word(parser)) {
        node = node_of_name(parser, parser_next(parser).name, at);
    } else {
        parser_expected(parser, "an expression");
        return node_new(parser, NODE_ERROR, at);
    }
    return parse_suffixes(parser, node, bits);
}

Node *parse_designator(Parser *parser)
{
    if (!parser->expression_nesting++)
        parser->operators = 0;
    Node *node = parse_primary(parser, NULL);
    parser->expression_nesting--;
    return node;
}

static Node *parse_concatenation(Parser *parser, Node *left)
{
    Node *node = node_with(parser, NODE_CONCATENATE, parser_next(parser).at, left);
    Node *bits = NULL;
    node_add(parser, node, parse_primary(parser, &bits));
    if (!bits || bits->items.count > 4) {
        parser_error(parser, node->at, "a concatenation is written A & B [TO:FROM:WIDTH]");
        return node_new(parser, NODE_ERROR, node->at);
    }
    Node *from = bits->items.count == 4 ? node_item(bits, 2) : NULL;
    Node *width = node_item(bits, bits->items.count - 1);
    node_add(parser, node, node_item(bits, 1));
    node_add(parser, node, from);
    node_add(parser, node, width);
    weigh_field(parser, node_item(bits, 1), width);
    if (from)
        weigh_field(parser, from, width);
    return node;
}

/* In Extended ALGOL an assignment is an operand. IF I := I + 1 > N compares what was assigned. */
static Node *parse_inner_assignment(Parser *parser, Node *left_part)
{
    const Node *base = left_part;
    while (base->kind == NODE_SUBSCRIPT || base->kind == NODE_FIELD)
        base = node_item(base, 0);
    bool arithmetic =
        base->kind == NODE_NAME && base->name->binding && base->name->binding->arithmetic;
    Node *node = node_with(parser, NODE_ASSIGN, parser_next(parser).at, left_part);
    node_add(parser, node, parse_from(parser, arithmetic ? SUM : EQUIVALENCE));
    return node;
}

static Node *parse_conditional(Parser *parser, Precedence least)
{
    Location at = parser_next(parser).at;
    Node *node = node_with(parser, NODE_IF, at, parse_expression(parser));
    parser_expect_word(parser, "THEN");
    node_add(parser, node, parse_expression(parser));
    parser_expect_word(parser, "ELSE");
    node_add(parser, node, parse_from(parser, least > RELATION ? SUM : EQUIVALENCE));
    return node;
}

static Node *parse_operand(Parser *parser, Precedence least)
{
    TokenKind sign = parser_operator(parser);
    if (sign == TOKEN_NOT || sign == TOKEN_PLUS || sign == TOKEN_MINUS) {
        Node *node = node_new(parser, NODE_UNARY, parser_next(parser).at);
        node->token = sign;
        node_add(parser, node, parse_from(parser, sign == TOKEN_NOT ? RELATION : POWER));
        return node;
    }
    if (parser_is_word(parser, "IF"))
        return parse_conditional(parser, least);
    Node *node = parse_primary(parser, NULL);
    if (parser_is(parser, TOKEN_ASSIGN))
        return parse_inner_assignment(parser, node);
    for (; parser_is(parser, TOKEN_AMPERSAND); count_operator(parser))
        node = parse_concatenation(parser, node);
    return node;
}

static Precedence precedence_of(TokenKind token)
{
    switch (token) {
    case TOKEN_EQUIVALENT:
        return EQUIVALENCE;
    case TOKEN_IMPLIES:
        return IMPLICATION;
    case TOKEN_OR:
        return DISJUNCTION;
    case TOKEN_AND:
        return CONJUNCTION;
    case TOKEN_LESS:
    case TOKEN_LESS_OR_EQUAL:
    case TOKEN_EQUAL:
    case TOKEN_NOT_EQUAL:
    case TOKEN_GREATER_OR_EQUAL:
    case TOKEN_GREATER:
        return RELATION;
    case TOKEN_PLUS:
    case TOKEN_MINUS:
        return SUM;
    case TOKEN_TIMES:
    case TOKEN_SLASH:
    case TOKEN_DIV:
    case TOKEN_MOD:
        return PRODUCT;
    case TOKEN_POWER:
        return POWER;
    default:
        return NO_OPERATOR;
    }
}

/* The next token as a binary operator, with `*` as a power or a product. */
static TokenKind binary_operator(Parser *parser)
{
    TokenKind token = parser_operator(parser);
    Location at = parser_peek(parser)->at;
    if (token == TOKEN_TIMES)
        note_evidence(&parser->times_seen, at);
    if (token == TOKEN_POWER)
        note_evidence(&parser->power_seen, at);
    if (token != TOKEN_STAR)
        return token;
    note_evidence(&parser->star_seen, at);
    return parser->star_multiplies ? TOKEN_TIMES : TOKEN_POWER;
}

static Node *parse_operations(Parser *parser, Node *left, Precedence least)
{
    for (;; count_operator(parser)) {
        if (least <= RELATION && parser_accept_word(parser, "IN")) {
            left = node_with(parser, NODE_IN, parser->previous, left);
            node_add(parser, left, parse_primary(parser, NULL));
            continue;
        }
        TokenKind token = binary_operator(parser);
        Precedence precedence = precedence_of(token);
        if (precedence < least)
            return left;
        left = node_with(parser, NODE_BINARY, parser_next(parser).at, left);
        left->token = token;
        node_add(parser, left, parse_from(parser, precedence + 1));
        if (precedence == RELATION && parser_accept_word(parser, "FOR"))
            node_add(parser, left, parse_from(parser, SUM));
    }
}

static Node *parse_from(Parser *parser, Precedence least)
{
    parser_descend(parser);
    if (!parser->expression_nesting++)
        parser->operators = 0;
    Node *node = parse_operations(parser, parse_operand(parser, least), least);
    parser->expression_nesting--;
    parser_ascend(parser);
    return node;
}

Node *parse_expression(Parser *parser)
{
    return parse_from(parser, EQUIVALENCE);
}

Node *parse_arithmetic(Parser *parser)
{
    return parse_from(parser, SUM);
}

Node *parse_list_element(Parser *parser)
{
    Location at = parser_peek(parser)->at;
    Node *node;
    parser_descend(parser);
    if (parser_accept_word(parser, "FOR")) {
        node = parse_for_clause(parser, at);
        node->items.items[1] = parse_list_element(parser);
    } else if (parser_accept(parser, TOKEN_OPEN_BRACKET)) {
        node = node_new(parser, NODE_GROUP, at);
        do
            node_add(parser, node, parse_list_element(parser));
        while (parser_accept(parser, TOKEN_COMMA));
        parser_expect(parser, TOKEN_CLOSE_BRACKET);
    } else {
        node = parse_expression(parser);
    }
    parser_ascend(parser);
    return node;
}

static bool ends_argument(TokenKind token)
{
    return token == TOKEN_COMMA || token == TOKEN_CLOSE;
}

Node *parse_argument(Parser *parser)
{
    TokenKind token = parser_operator(parser);
    Location at = parser_peek(parser)->at;
    if (ends_argument(token))
        return node_new(parser, NODE_EMPTY, at);
    if (parser_accept(parser, TOKEN_LESS)) {
        Node *node = node_new(parser, NODE_FORMAT, at);
        node->format = parse_format(parser, '>');
        return node;
    }
    if (token == TOKEN_SLASH || token == TOKEN_STAR || token == TOKEN_ASSIGN ||
        ((token == TOKEN_TIMES || token == TOKEN_PLUS || token == TOKEN_MINUS) &&
         ends_argument(parser_peek_second(parser)->kind)))
        return parse_operator_alone(parser);
    return parse_list_element(parser);
}
