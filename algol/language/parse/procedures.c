/* Procedure headings and bodies (Revised Report, section 5.4). */
#include "algol/language/parse/grammar.h"

/* The formal parameter that the next word names, or NULL after an error. */
static Node *parse_formal_name(Parser *parser, const Node *procedure)
{
    Token token = *parser_peek(parser);
    if (!parser_expect(parser, TOKEN_WORD))
        return NULL;
    for (uint32_t i = 1; i < procedure->items.count; i++)
        if (node_item(procedure, i)->name == token.name)
            return node_item(procedure, i);
    compile_error(parser->compilation, token.at, "%s is not a parameter of %s%s",
                  token.name->spelling, procedure->name->spelling,
                  procedure->items.count > 1 ? "; a declaration belongs after the body's BEGIN"
                                             : "");
    return NULL;
}

static void parse_value_part(Parser *parser, const Node *procedure)
{
    do {
        Node *formal = parse_formal_name(parser, procedure);
        if (formal)
            formal->flags |= WRITTEN_VALUE;
    } while (parser_accept(parser, TOKEN_COMMA));
}

static NodeKind parse_specifier(Parser *parser, Node *model)
{
    if (accept_declarator(parser, "ARRAY")) {
        model->type = model->type ? model->type : TYPE_REAL;
        return NODE_ARRAY;
    }
    if (accept_declarator(parser, "PROCEDURE"))
        return NODE_PROCEDURE;
    NodeKind kind = accept_declarator(parser, "FILE")     ? NODE_FILE
                    : model->type                         ? NODE_VARIABLE
                    : accept_declarator(parser, "FORMAT") ? NODE_FORMAT_NAME
                    : accept_declarator(parser, "LIST")   ? NODE_LIST
                    : accept_declarator(parser, "LABEL")  ? NODE_LABEL
                    : accept_declarator(parser, "SWITCH") ? parse_switch_kind(parser)
                                                          : NODE_UNSPECIFIED;
    if ((kind == NODE_FILE || kind == NODE_FORMAT_NAME) && !accept_declarator(parser, "IN"))
        accept_declarator(parser, "OUT");
    if (kind == NODE_UNSPECIFIED && parser_accept_word(parser, "STRING")) {
        model->type = TYPE_STRING;
        return NODE_VARIABLE;
    }
    if (kind == NODE_UNSPECIFIED)
        parser_expected(parser, "a specification, or the procedure's body");
    return kind;
}

/* Burroughs' ARRAY A, B [0, *] gives the lower bounds of the arrays before it. */
static void parse_lower_bounds(Parser *parser, List *arrays)
{
    Node *bounds = node_new(parser, NODE_PART, parser->previous);
    do
        node_add(parser, bounds,
                 parser_is(parser, TOKEN_STAR) ? parse_argument(parser) : parse_expression(parser));
    while (parser_accept(parser, TOKEN_COMMA));
    parser_expect(parser, TOKEN_CLOSE_BRACKET);
    LIST_FOR_EACH (Node, array, *arrays)
        array->items = bounds->items;
    arrays->count = 0;
}

static void parse_specification(Parser *parser, const Node *procedure)
{
    Node *model = parse_declaration_prefix(parser);
    NodeKind kind = parse_specifier(parser, model);
    List arrays = {0};
    do {
        Node *formal = parse_formal_name(parser, procedure);
        if (formal && formal->kind != NODE_UNSPECIFIED)
            compile_error(parser->compilation, parser->previous, "%s is specified twice",
                          formal->name->spelling);
        if (formal) {
            formal->kind = kind;
            formal->type = model->type;
            formal->name->binding->arithmetic = model->type && model->type != TYPE_BOOLEAN;
            list_add(parser->compilation, &arrays, formal);
        }
        if (kind == NODE_ARRAY && parser_accept(parser, TOKEN_OPEN_BRACKET))
            parse_lower_bounds(parser, &arrays);
    } while (parser_accept(parser, TOKEN_COMMA));
}

/* Takes the `;` after a part of the heading. If it is missing, the body may well be next. */
static void end_part(Parser *parser)
{
    if (!parser_is(parser, TOKEN_SEMICOLON))
        parser_expected(parser, "';'");
    while (!parser_accept(parser, TOKEN_SEMICOLON) && !parser_is_word(parser, "BEGIN") &&
           !parser_is_word(parser, "END") && !parser_is(parser, TOKEN_END_OF_TEXT))
        parser_next(parser);
    parser->recovering = false;
}

static bool at_specification(Parser *parser)
{
    return at_declaration(parser) ||
           (parser_is_keyword(parser, "STRING") && parser_peek_second(parser)->kind == TOKEN_WORD);
}

static void parse_formal_parameters(Parser *parser, Node *procedure)
{
    const Node model = {.flags = WRITTEN_FORMAL};
    do {
        Node *formal = parse_declared_name(parser, NODE_UNSPECIFIED, &model);
        if (formal)
            node_add(parser, procedure, formal);
    } while (parser_accept_delimiter(parser));
}

Node *parse_procedure(Parser *parser, const Node *model)
{
    Node *procedure = parse_declared_name(parser, NODE_PROCEDURE, model);
    if (!procedure)
        return NULL;
    uint32_t scope = parser_open_scope(parser);
    node_add(parser, procedure, NULL);
    if (parser_accept(parser, TOKEN_OPEN))
        parse_formal_parameters(parser, procedure);
    end_part(parser);
    bool is_stream = procedure->flags & WRITTEN_STREAM;
    while (parser_is_word(parser, "VALUE") || (!is_stream && at_specification(parser))) {
        if (parser_accept_word(parser, "VALUE"))
            parse_value_part(parser, procedure);
        else
            parse_specification(parser, procedure);
        end_part(parser);
    }
    if (parser_is_keyword(parser, "FORWARD")) {
        parser_next(parser);
        procedure->flags |= WRITTEN_FORWARD;
    } else if (is_stream) {
        parser->in_stream = true;
        procedure->stream = parse_stream(parser, procedure);
        parser->in_stream = false;
    } else {
        procedure->items.items[0] = parse_statement(parser);
    }
    procedure->last = parser->previous;
    parser_close_scope(parser, scope);
    return procedure;
}
