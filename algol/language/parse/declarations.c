/* Declarations, bar procedures, files and DEFINEs (Revised Report, section 5). */
#include "algol/language/parse/grammar.h"

bool at_declaration(Parser *parser)
{
    static const char *const words[] = {
        "REAL",   "INTEGER",   "BOOLEAN", "ALPHA", "POINTER", "ARRAY", "OWN",    "SAVE",    "LABEL",
        "SWITCH", "PROCEDURE", "STREAM",  "FILE",  "FORMAT",  "LIST",  "DEFINE", "MONITOR", "DUMP"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (parser_is_keyword(parser, words[i]))
            return parser_peek(parser)->name->reserved ||
                   parser_peek_second(parser)->kind == TOKEN_WORD;
    return false;
}

static Type accept_type(Parser *parser)
{
    static const struct {
        const char *word;
        Type type;
    } types[] = {{"REAL", TYPE_REAL},
                 {"INTEGER", TYPE_INTEGER},
                 {"BOOLEAN", TYPE_BOOLEAN},
                 {"ALPHA", TYPE_ALPHA},
                 {"POINTER", TYPE_POINTER}};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (accept_declarator(parser, types[i].word))
            return types[i].type;
    return TYPE_NONE;
}

Node *parse_declaration_prefix(Parser *parser)
{
    Node *model = node_new(parser, NODE_VARIABLE, parser_peek(parser)->at);
    for (;;) {
        if (accept_declarator(parser, "OWN"))
            model->flags |= WRITTEN_OWN;
        else if (accept_declarator(parser, "SAVE"))
            model->flags |= WRITTEN_SAVE;
        else if (model->type || !(model->type = accept_type(parser)))
            break;
    }
    if (model->type == TYPE_POINTER)
        note_evidence(&parser->xalgol_seen, model->at);
    return model;
}

Node *parse_declared_name(Parser *parser, NodeKind kind, const Node *model)
{
    Location at;
    Name *name = parser_declare(parser, &at);
    if (!name)
        return NULL;
    Node *node = node_new(parser, kind, at);
    node->name = name;
    node->type = kind == NODE_ARRAY && !model->type ? TYPE_REAL : model->type;
    node->flags = model->flags;
    name->binding->arithmetic = node->type && node->type != TYPE_BOOLEAN;
    return node;
}

/* Each parses what follows one declared name. */
typedef void Definition(Parser *parser, Node *node);

static void parse_names(Parser *parser, Node *block, NodeKind kind, const Node *model,
                        Definition *parse_definition)
{
    do {
        Node *node = parse_declared_name(parser, kind, model);
        if (node && parse_definition)
            parse_definition(parser, node);
        if (node)
            node_add(parser, block, node);
    } while (parser_accept(parser, TOKEN_COMMA));
}

static void parse_bounds(Parser *parser, Node *array)
{
    if (!parser_accept(parser, TOKEN_OPEN_BRACKET))
        return;
    do {
        node_add(parser, array, parse_expression(parser));
        parser_expect(parser, TOKEN_COLON);
        node_add(parser, array, parse_expression(parser));
    } while (parser_accept(parser, TOKEN_COMMA));
    parser_expect(parser, TOKEN_CLOSE_BRACKET);
}

/* An array that has no bounds of its own shares those of the next. */
static void parse_arrays(Parser *parser, Node *block, const Node *model)
{
    uint32_t first = block->items.count;
    parse_names(parser, block, NODE_ARRAY, model, parse_bounds);
    for (uint32_t i = block->items.count; i-- > first;) {
        Node *array = node_item(block, i);
        const Node *next = node_item(block, i + 1);
        if (!array->items.count && next)
            array->items = next->items;
        else if (!array->items.count)
            parser_expected(parser, "the array's bounds, as [LOWER:UPPER]");
    }
}

static void parse_list(Parser *parser, Node *list)
{
    if (!parser_expect(parser, TOKEN_OPEN))
        return;
    do
        node_add(parser, list, parse_list_element(parser));
    while (parser_accept(parser, TOKEN_COMMA));
    parser_expect(parser, TOKEN_CLOSE);
}

static bool at_format(Parser *parser)
{
    return parser_is(parser, TOKEN_OPEN) || parser_is(parser, TOKEN_LESS);
}

static Node *parse_phrases(Parser *parser)
{
    Token open = parser_next(parser);
    Node *node = node_new(parser, NODE_FORMAT, open.at);
    node->format = parse_format(parser, open.kind == TOKEN_OPEN ? ')' : '>');
    return node;
}

static void parse_named_format(Parser *parser, Node *node)
{
    if (at_format(parser)) {
        node_add(parser, node, parse_phrases(parser));
    } else {
        parser_expected(parser, "the format's phrases, in parentheses");
        node->kind = NODE_UNSPECIFIED;
    }
}

NodeKind parse_switch_kind(Parser *parser)
{
    return accept_declarator(parser, "FILE")     ? NODE_SWITCH_FILE
           : accept_declarator(parser, "FORMAT") ? NODE_SWITCH_FORMAT
           : accept_declarator(parser, "LIST")   ? NODE_SWITCH_LIST
                                                 : NODE_SWITCH;
}

static void parse_switch(Parser *parser, Node *block, const Node *model)
{
    Node *node = parse_declared_name(parser, parse_switch_kind(parser), model);
    if (!node)
        return;
    node_add(parser, block, node);
    if (parser_accept_word(parser, "FORWARD")) {
        node->flags |= WRITTEN_FORWARD;
        return;
    }
    parser_expect(parser, TOKEN_ASSIGN);
    do
        node_add(parser, node,
                 node->kind == NODE_SWITCH_FORMAT && at_format(parser) ? parse_phrases(parser)
                                                                       : parse_expression(parser));
    while (parser_accept(parser, TOKEN_COMMA));
}

static Node *parse_name(Parser *parser)
{
    Token token = *parser_peek(parser);
    return parser_expect(parser, TOKEN_WORD) ? node_of_name(parser, token.name, token.at)
                                             : node_new(parser, NODE_ERROR, token.at);
}

/* MONITOR INDEX := NAME gives a fault a name of the program's own. */
static Node *parse_renaming(Parser *parser, Node *fault)
{
    if (!parser_accept(parser, TOKEN_ASSIGN))
        return fault;
    Node *node = node_new(parser, NODE_ASSIGN, fault->at);
    node_add(parser, node, fault);
    node_add(parser, node, parse_name(parser));
    return node;
}

/* MONITOR FILE (ITEM, ...), DUMP FILE (ITEM, ...) LABEL : COUNT, and MONITOR FAULT. */
static void parse_monitors(Parser *parser, Node *block, NodeKind kind)
{
    do {
        Node *node = node_new(parser, kind, parser_peek(parser)->at);
        Node *items = node_new(parser, NODE_PART, node->at);
        node_add(parser, node, parse_name(parser));
        if (kind == NODE_MONITOR && !parser_is(parser, TOKEN_OPEN)) {
            node->flags = WRITTEN_FAULTS;
            node->items.items[0] = parse_renaming(parser, node_item(node, 0));
        } else {
            parse_list(parser, items);
        }
        if (kind == NODE_DUMP) {
            node_add(parser, node, parse_name(parser));
            parser_expect(parser, TOKEN_COLON);
            node_add(parser, node, parse_expression(parser));
        }
        LIST_FOR_EACH (Node, item, items->items)
            node_add(parser, node, item);
        if (!parser->recovering)
            node_add(parser, block, node);
    } while (parser_accept(parser, TOKEN_COMMA));
}

static void parse_untyped_declaration(Parser *parser, Node *block, const Node *model)
{
    if (parser_accept_word(parser, "LABEL")) {
        parse_names(parser, block, NODE_LABEL, model, NULL);
    } else if (parser_accept_word(parser, "SWITCH")) {
        parse_switch(parser, block, model);
    } else if (parser_accept_word(parser, "FORMAT")) {
        if (!accept_declarator(parser, "IN"))
            accept_declarator(parser, "OUT");
        parse_names(parser, block, NODE_FORMAT_NAME, model, parse_named_format);
    } else if (parser_accept_word(parser, "LIST")) {
        parse_names(parser, block, NODE_LIST, model, parse_list);
    } else if (parser_accept_word(parser, "DEFINE")) {
        parse_define_declaration(parser);
    } else if (parser_accept_word(parser, "MONITOR")) {
        parse_monitors(parser, block, NODE_MONITOR);
    } else if (parser_accept_word(parser, "DUMP")) {
        parse_monitors(parser, block, NODE_DUMP);
    } else {
        parser_expected(parser, "a declaration");
    }
}

void parse_declaration(Parser *parser, Node *block)
{
    Node *model = parse_declaration_prefix(parser);
    if (accept_declarator(parser, "STREAM")) {
        model->flags |= WRITTEN_STREAM;
        note_evidence(&parser->extended_seen, model->at);
    }
    if (accept_declarator(parser, "PROCEDURE")) {
        Node *procedure = parse_procedure(parser, model);
        if (procedure)
            node_add(parser, block, procedure);
    } else if (model->flags & WRITTEN_STREAM) {
        parser_expected(parser, "PROCEDURE");
    } else if (accept_declarator(parser, "ARRAY")) {
        parse_arrays(parser, block, model);
    } else if (accept_declarator(parser, "FILE")) {
        parse_file_declaration(parser, model, block);
    } else if (model->type) {
        parse_names(parser, block, NODE_VARIABLE, model, NULL);
    } else if (model->flags) {
        parser_expected(parser, "a type, ARRAY or FILE");
    } else {
        parse_untyped_declaration(parser, block, model);
    }
}
