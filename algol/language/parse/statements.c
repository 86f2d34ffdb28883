/* Statements and blocks (Revised Report, section 4). */
#include "algol/language/parse/grammar.h"

#include <string.h>

Node *parse_for_clause(Parser *parser, Location at)
{
    Node *node = node_new(parser, NODE_FOR, at);
    node_add(parser, node, parse_designator(parser));
    node_add(parser, node, NULL);
    parser_expect(parser, TOKEN_ASSIGN);
    do {
        Node *element = node_new(parser, NODE_FOR_ELEMENT, parser_peek(parser)->at);
        node_add(parser, element, parse_expression(parser));
        Node *step = parser_accept_word(parser, "STEP") ? parse_expression(parser) : NULL;
        Node *limit = step && parser_accept_word(parser, "UNTIL") ? parse_expression(parser) : NULL;
        Node *condition =
            !limit && parser_accept_word(parser, "WHILE") ? parse_expression(parser) : NULL;
        if (step && !limit && !condition)
            parser_expected(parser, "UNTIL or WHILE");
        node_add(parser, element, step);
        node_add(parser, element, limit);
        node_add(parser, element, condition);
        node_add(parser, node, element);
    } while (parser_accept(parser, TOKEN_COMMA));
    parser_expect_word(parser, "DO");
    return node;
}

static Node *parse_for(Parser *parser, Location at)
{
    Node *node = parse_for_clause(parser, at);
    node->items.items[1] = parse_statement(parser);
    return node;
}

static Node *parse_if(Parser *parser, Location at)
{
    Node *node = node_new(parser, NODE_IF, at);
    node_add(parser, node, parse_expression(parser));
    parser_expect_word(parser, "THEN");
    node_add(parser, node, parse_statement(parser));
    if (parser_accept_word(parser, "ELSE"))
        node_add(parser, node, parse_statement(parser));
    return node;
}

static Node *parse_guarded_loop(Parser *parser, NodeKind kind, Location at)
{
    Node *node = node_new(parser, kind, at);
    node_add(parser, node, parse_expression(parser));
    parser_expect_word(parser, "DO");
    node_add(parser, node, parse_statement(parser));
    return node;
}

static Node *parse_while(Parser *parser, Location at)
{
    return parse_guarded_loop(parser, NODE_WHILE, at);
}

static Node *parse_thru(Parser *parser, Location at)
{
    return parse_guarded_loop(parser, NODE_THRU, at);
}

static Node *parse_do(Parser *parser, Location at)
{
    Node *node = node_new(parser, NODE_DO, at);
    node_add(parser, node, parse_statement(parser));
    parser_expect_word(parser, "UNTIL");
    node_add(parser, node, parse_expression(parser));
    return node;
}

static Node *parse_go(Parser *parser, Location at)
{
    Node *node = node_new(parser, NODE_GO, at);
    if (parser_is_keyword(parser, "TO"))
        parser_next(parser);
    node_add(parser, node, parse_expression(parser));
    return node;
}

static Node *parse_case(Parser *parser, Location at)
{
    Node *node = node_new(parser, NODE_CASE, at);
    node_add(parser, node, parse_expression(parser));
    /* Burroughs' compiler never looked at the word between the index and BEGIN. */
    const Token *next = parser_peek_second(parser);
    if (parser_is(parser, TOKEN_WORD) && next->name && !strcmp(next->name->text, "BEGIN")) {
        if (!parser_is_word(parser, "OF"))
            compile_note(parser->compilation, parser_peek(parser)->at, "this is taken as OF");
        parser_next(parser);
    } else {
        parser_expect_word(parser, "OF");
    }
    if (parser->recovering || !parser_expect_word(parser, "BEGIN"))
        return node_new(parser, NODE_ERROR, at);
    const Node *block = parse_block(parser, parser->previous, false);
    LIST_FOR_EACH (Node, item, block->items) {
        if (node_is_declaration(item))
            compile_error(parser->compilation, item->at,
                          "the alternatives of a CASE are statements, and this is a declaration");
        else
            node_add(parser, node, item);
    }
    return node;
}

static Node *parse_fill(Parser *parser, Location at)
{
    Node *node = node_new(parser, NODE_FILL, at);
    node_add(parser, node, parse_designator(parser));
    if (!parser_expect_word(parser, "WITH"))
        return node_new(parser, NODE_ERROR, at);
    do {
        Node *value = parse_argument(parser);
        /* The digits of an octal number may stand apart from its OCT. */
        if (value->kind == NODE_NAME && !strcmp(value->name->text, "OCT") &&
            parser_is(parser, TOKEN_NUMBER))
            value->name =
                name_of(parser->compilation,
                        compilation_printf(parser->compilation, "OCT%s", parser_next(parser).text));
        node_add(parser, node, value);
    } while (parser_accept(parser, TOKEN_COMMA));
    return parser->recovering ? node_new(parser, NODE_ERROR, at) : node;
}

static Node *parse_begin(Parser *parser, Location at)
{
    return parse_block(parser, at, false);
}

/* Joins such words as READ REVERSE and ZIP WITH, which are followed by what a name would be. */
static void join_standard_name(Parser *parser)
{
    static const char *const pairs[][2] = {{"READ", "REVERSE"}, {"READ", "SEEK"},
                                           {"READ", "LOCK"},    {"READ", "LOCKED"},
                                           {"WRITE", "LOCK"},   {"WRITE", "LOCKED"}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        if (!parser_is_keyword(parser, pairs[i][0]))
            continue;
        const Name *second = parser_peek_second(parser)->name;
        if (!second || strcmp(second->text, pairs[i][1]) != 0)
            continue;
        Location at = parser_next(parser).at;
        parser->ahead[0].at = at;
        parser->ahead[0].name =
            name_of(parser->compilation,
                    compilation_printf(parser->compilation, "%s %s", pairs[i][0], pairs[i][1]));
    }
}

static Node *parse_assignment_or_call(Parser *parser)
{
    join_standard_name(parser);
    Node *node = parse_designator(parser);
    if (parser_is(parser, TOKEN_EQUAL))
        parser_error(parser, parser_peek(parser)->at,
                     "an assignment is written with ':=', not '='");
    if (parser_accept(parser, TOKEN_ASSIGN)) {
        Node *assignment = node_new(parser, NODE_ASSIGN, node->at);
        node_add(parser, assignment, node);
        node_add(parser, assignment, parse_expression(parser));
        node = assignment;
    } else if (node->kind == NODE_NAME && !strcmp(node->name->text, "ZIP") &&
               parser_accept_word(parser, "WITH")) {
        node = node_new(parser, NODE_ZIP, node->at);
        node_add(parser, node, parse_designator(parser));
    }
    return node;
}

static bool at_end_of_statement(Parser *parser)
{
    return parser_is(parser, TOKEN_SEMICOLON) || parser_is(parser, TOKEN_END_OF_TEXT) ||
           parser_is_word(parser, "END") || parser_is_word(parser, "ELSE") ||
           parser_is_word(parser, "UNTIL");
}

static Node *parse_labelled(Parser *parser)
{
    Token token = parser_next(parser);
    Node *node = node_new(parser, NODE_LABELLED, token.at);
    node->name = token.name ? token.name : label_of_number(parser->compilation, token.text);
    parser_next(parser);
    node_add(parser, node, parse_statement(parser));
    return node;
}

static Node *parse_unnested_statement(Parser *parser)
{
    static const struct {
        const char *word;
        Node *(*parse)(Parser *parser, Location at);
        bool structured; /* it holds statements, which are worth keeping after an error */
    } forms[] = {{"BEGIN", parse_begin, true},
                 {"IF", parse_if, true},
                 {"FOR", parse_for, true},
                 {"WHILE", parse_while, true},
                 {"DO", parse_do, true},
                 {"THRU", parse_thru, true},
                 {"CASE", parse_case, true},
                 {"GO", parse_go, false},
                 {"GOTO", parse_go, false},
                 {"FILL", parse_fill, false},
                 {"REPLACE", parse_replace, false},
                 {"SCAN", parse_scan, false}};
    Token token = *parser_peek(parser);
    if (at_end_of_statement(parser))
        return node_new(parser, NODE_EMPTY, token.at);
    bool may_be_label = token.kind == TOKEN_NUMBER || (token.name && !token.name->reserved);
    if (may_be_label && parser_peek_second(parser)->kind == TOKEN_COLON)
        return parse_labelled(parser);
    Node *node = NULL;
    for (size_t i = 0; !node && i < sizeof forms / sizeof *forms; i++) {
        if (!parser_is_keyword(parser, forms[i].word))
            continue;
        node = forms[i].parse(parser, parser_next(parser).at);
        if (forms[i].structured)
            return node;
        if (node && (node->kind == NODE_REPLACE || node->kind == NODE_SCAN))
            note_evidence(&parser->xalgol_seen, token.at);
    }
    if (!node && token.name && may_be_label)
        node = parse_assignment_or_call(parser);
    else if (!node)
        parser_expected(parser, "a statement");
    return parser->recovering ? node_new(parser, NODE_ERROR, token.at) : node;
}

Node *parse_statement(Parser *parser)
{
    parser_descend(parser);
    Node *node = parse_unnested_statement(parser);
    parser_ascend(parser);
    return node;
}

/* Takes the `;` after a statement or declaration. False at the END of the block. */
static bool accept_separator(Parser *parser, Location begin)
{
    bool ended = parser_is(parser, TOKEN_SEMICOLON) || parser_is_word(parser, "END");
    if (parser_is(parser, TOKEN_END_OF_TEXT) ||
        (!parser->recovering && parser_is(parser, TOKEN_PERIOD))) {
        compile_error(parser->compilation, parser_peek(parser)->at,
                      "the program ends here, but the BEGIN on line %u has no END", begin.line);
        parser->recovering = true;
        return false;
    }
    if (!ended && !parser->recovering) {
        /* A word that begins a line is most likely the next statement. */
        bool goes_on = parser_is(parser, TOKEN_WORD) && !at_end_of_statement(parser) &&
                       parser_peek(parser)->at.line > parser->previous.line;
        parser_expected(parser, "';' or END");
        if (goes_on) {
            parser->recovering = false;
            return true;
        }
    }
    parser_recover(parser);
    return !parser_is_word(parser, "END") &&
           (parser_accept(parser, TOKEN_SEMICOLON) || accept_separator(parser, begin));
}

Node *parse_block(Parser *parser, Location at, bool is_program)
{
    Node *block = node_new(parser, NODE_BLOCK, at);
    uint32_t scope = parser_open_scope(parser);
    bool has_statements = false;
    parser_descend(parser);
    parser->recovering = false;
    do {
        if (!at_declaration(parser)) {
            Node *statement = parse_statement(parser);
            has_statements =
                has_statements || (statement->kind != NODE_EMPTY && statement->kind != NODE_ERROR);
            node_add(parser, block, statement);
            continue;
        }
        if (has_statements)
            compile_error(parser->compilation, parser_peek(parser)->at,
                          "a declaration must come before the statements of its block");
        has_statements = false;
        parse_declaration(parser, block);
    } while (accept_separator(parser, at));
    block->last = parser_peek(parser)->at;
    bool has_end = parser_accept_word(parser, "END");
    if (has_end && is_program)
        scanner_skip_last_comment(&parser->scanner);
    else if (has_end)
        scanner_skip_end_comment(&parser->scanner);
    parser_ascend(parser);
    parser_close_scope(parser, scope);
    return block;
}
