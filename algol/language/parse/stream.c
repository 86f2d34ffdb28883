/* The body of a stream procedure. Its words, such as SI and CHR, mean nothing outside one. */
#include "algol/language/parse/stream_reader.h"

static StreamStatement *read_statement(StreamReader *r);

static StreamRelation read_relation(StreamReader *r)
{
    static const TokenKind tokens[] = {[STREAM_LESS] = TOKEN_LESS,
                                       [STREAM_LESS_OR_EQUAL] = TOKEN_LESS_OR_EQUAL,
                                       [STREAM_EQUAL] = TOKEN_EQUAL,
                                       [STREAM_NOT_EQUAL] = TOKEN_NOT_EQUAL,
                                       [STREAM_GREATER_OR_EQUAL] = TOKEN_GREATER_OR_EQUAL,
                                       [STREAM_GREATER] = TOKEN_GREATER};
    for (StreamRelation relation = STREAM_LESS; relation <= STREAM_GREATER; relation++)
        if (parser_operator(r->parser) == tokens[relation]) {
            parser_next(r->parser);
            return relation;
        }
    parser_expected(r->parser, "a relation");
    return STREAM_EQUAL;
}

static StreamStatement *read_test(StreamReader *r)
{
    Parser *p = r->parser;
    if (parser_accept_word(p, "TOGGLE"))
        return NULL;
    StreamStatement *s = stream_new_statement(r);
    s->kind = STREAM_TEST_BIT;
    if (parser_accept_word(p, "SB"))
        return s;
    bool counted = !parser_is_word(p, "SC") && stream_accept_count(r, s);
    parser_expect_word(p, "SC");
    s->relation = read_relation(r);
    if (counted || parser_is_word(p, "DC")) {
        s->kind = STREAM_COMPARE;
        parser_expect_word(p, "DC");
    } else if (s->relation == STREAM_EQUAL && parser_accept_word(p, "ALPHA")) {
        s->kind = STREAM_TEST_ALPHA;
    } else {
        s->kind = STREAM_TEST_CHARACTER;
        if (!stream_accept_constant(r, s))
            parser_expected(p, "a character in quotes, DC or ALPHA");
    }
    return s;
}

static void read_if(StreamReader *r, StreamStatement *s)
{
    s->kind = STREAM_IF;
    s->test = read_test(r);
    parser_expect_word(r->parser, "THEN");
    s->then_part = read_statement(r);
    if (parser_accept_word(r->parser, "ELSE"))
        s->else_part = read_statement(r);
}

static void read_jump_out(StreamReader *r, StreamStatement *s)
{
    s->kind = STREAM_JUMP_OUT;
    parser_expect_word(r->parser, "OUT");
    stream_accept_constant(r, s);
    if (s->count == 0 || s->count > r->nests)
        parser_error(r->parser, s->at, "this JUMP OUT leaves %u of the %u nests around it",
                     s->count, r->nests);
    if (parser_accept_word(r->parser, "TO"))
        s->label = stream_expect_label(r);
}

static void read_skip(StreamReader *r, StreamStatement *s)
{
    stream_accept_count(r, s);
    s->kind = STREAM_SOURCE_SKIP_BITS;
    if (parser_accept_word(r->parser, "DB"))
        s->kind = STREAM_DESTINATION_SKIP_BITS;
    else if (!parser_accept_word(r->parser, "SB"))
        parser_expected(r->parser, "SB or DB");
}

static bool ends_statements(Parser *p)
{
    return parser_is(p, TOKEN_CLOSE) || parser_is_word(p, "END") || parser_is(p, TOKEN_END_OF_TEXT);
}

static void read_statements(StreamReader *r, StreamStatement *s)
{
    Parser *p = r->parser;
    do {
        list_add(p->compilation, &s->statements, read_statement(r));
        if (!parser_is(p, TOKEN_SEMICOLON) && !ends_statements(p))
            parser_expected(p, "';'");
        if (p->recovering && !(r->nests && parser_is(p, TOKEN_CLOSE)))
            parser_recover(p);
    } while (parser_accept(p, TOKEN_SEMICOLON));
}

/* Reads the END of a compound statement. The words after it are a comment, as ever, but a nest's
 * parenthesis ends that too. */
static void read_end(StreamReader *r)
{
    Parser *p = r->parser;
    if (!parser_expect_word(p, "END"))
        return;
    if (r->nests == 0) {
        scanner_skip_end_comment(&p->scanner);
        return;
    }
    while (parser_is(p, TOKEN_WORD) && !parser_is_word(p, "END") && !parser_is_word(p, "ELSE"))
        parser_next(p);
}

static void read_nest(StreamReader *r, StreamStatement *s)
{
    s->kind = STREAM_NEST;
    if (!parser_expect(r->parser, TOKEN_OPEN))
        return;
    r->nests++;
    read_statements(r, s);
    r->nests--;
    parser_expect(r->parser, TOKEN_CLOSE);
}

/* The next token is a word that names no cell. */
static void read_labelled(StreamReader *r, StreamStatement *s)
{
    StreamStatement *place = stream_new_statement(r);
    StreamLabel *label = place->label = stream_expect_label(r);
    place->kind = STREAM_LABEL;
    if (label->placed)
        parser_error(r->parser, s->at, "the label %s stands twice", label->name);
    label->placed = true;
    parser_expect(r->parser, TOKEN_COLON);
    list_add(r->parser->compilation, &s->statements, place);
    list_add(r->parser->compilation, &s->statements, read_statement(r));
}

static void read_release(StreamReader *r)
{
    r->stream->releases = true;
    parser_expect(r->parser, TOKEN_OPEN);
    stream_expect_cell(r);
    parser_expect(r->parser, TOKEN_CLOSE);
}

static bool read_keyword_statement(StreamReader *r, StreamStatement *s)
{
    Parser *p = r->parser;
    if (stream_accept_register_assignment(r, s))
        return true;
    if (parser_accept_word(p, "IF")) {
        read_if(r, s);
    } else if (parser_accept_word(p, "GO")) {
        parser_accept_word(p, "TO");
        s->kind = STREAM_GO;
        s->label = stream_expect_label(r);
    } else if (parser_accept_word(p, "JUMP")) {
        read_jump_out(r, s);
    } else if (parser_accept_word(p, "SKIP")) {
        read_skip(r, s);
    } else if (parser_accept_word(p, "BEGIN")) {
        read_statements(r, s);
        read_end(r);
    } else if (parser_accept_word(p, "LOCAL")) {
        stream_read_locals(r);
    } else if (parser_accept_word(p, "LABEL")) {
        stream_read_labels(r);
    } else if (parser_accept_word(p, "RELEASE")) {
        read_release(r);
    } else {
        return false;
    }
    return true;
}

/* Whether the next word is used as one of the procedure's own names, though it may be spelt as a
 * word of the stream language: SKIP(...) is a nest, if a parameter is called SKIP. */
static bool begins_with_name(StreamReader *r)
{
    if (!stream_find_name(r, parser_peek(r->parser)))
        return false;
    TokenKind second = parser_peek_second(r->parser)->kind;
    return second == TOKEN_OPEN || second == TOKEN_ASSIGN || second == TOKEN_COLON;
}

/* A dummy statement or a declaration gives a STREAM_COMPOUND with nothing in it. */
static StreamStatement *read_statement(StreamReader *r)
{
    Parser *p = r->parser;
    StreamStatement *s = stream_new_statement(r);
    parser_descend(p);
    if (begins_with_name(r) || parser_is(p, TOKEN_NUMBER)) {
        const StreamName *entry = stream_find_name(r, parser_peek(p));
        if (entry && entry->label)
            read_labelled(r, s);
        else if (stream_accept_count(r, s) && s->cell && parser_accept(p, TOKEN_ASSIGN))
            stream_read_cell_assignment(r, s);
        else
            read_nest(r, s);
    } else if (!read_keyword_statement(r, s) && !ends_statements(p) &&
               !parser_is(p, TOKEN_SEMICOLON) && !parser_is_word(p, "ELSE")) {
        if (parser_is(p, TOKEN_WORD) && parser_peek_second(p)->kind == TOKEN_COLON)
            read_labelled(r, s);
        else
            parser_expected(p,
                            "a stream statement, which can name only its procedure's parameters, "
                            "LOCALs and labels");
    }
    parser_ascend(p);
    return s;
}

Stream *parse_stream(Parser *parser, const Node *procedure)
{
    Stream *stream = COMPILATION_NEW(parser->compilation, Stream);
    StreamReader r = {.parser = parser, .stream = stream};
    stream->has_result = procedure->type != TYPE_NONE;
    if (stream->has_result)
        stream_add_cell(&r, procedure->name, procedure->at, STREAM_RESULT, 0);
    for (uint32_t i = 1; i < procedure->items.count; i++) {
        const Node *parameter = node_item(procedure, i);
        stream_add_cell(&r, parameter->name, parameter->at, STREAM_PARAMETER,
                        stream->parameter_count++);
    }
    uint32_t scope = parser_open_scope(parser);
    uint32_t errors = parser->compilation->error_count;
    stream->body = read_statement(&r);
    stream->last = parser->previous;
    parser_close_scope(parser, scope);
    /* An error may have hidden the place of a label. */
    if (parser->compilation->error_count == errors)
        LIST_FOR_EACH (StreamLabel, label, stream->labels)
            if (label->first_use.line && !label->placed)
                compile_error(parser->compilation, label->first_use,
                              "the label %s stands before no statement", label->name);
    return stream;
}
