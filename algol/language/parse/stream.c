/* The body of a stream procedure. Its words, such as SI and CHR, mean nothing outside one. */
#include "algol/language/stream.h"
#include "algol/language/number.h"
#include "algol/language/parse/parser.h"

#include <string.h>

/* A name of the procedure, for a cell or else a label. */
typedef struct {
    const Name *name;
    StreamCell *cell;
    StreamLabel *label;
} StreamName;

typedef struct {
    Parser *parser;
    Stream *stream;
    List names; /* of StreamName */
    unsigned nests;
    bool label_just_declared;
} Reader;

/* The statements that set and move SI, DI or CI. */
typedef struct {
    const char *name, *indirect;
    StreamKind at, from, by_indirect, forward, back, store;
} Index;

static const Index indexes[] = {
    {"SI", "SC", STREAM_SOURCE_AT, STREAM_SOURCE_FROM, STREAM_SOURCE_INDIRECT,
     STREAM_SOURCE_FORWARD, STREAM_SOURCE_BACK, STREAM_SOURCE_STORE},
    {"DI", "DC", STREAM_DESTINATION_AT, STREAM_DESTINATION_FROM, STREAM_DESTINATION_INDIRECT,
     STREAM_DESTINATION_FORWARD, STREAM_DESTINATION_BACK, STREAM_DESTINATION_STORE},
    {.name = "CI",
     .from = STREAM_CONTROL_FROM,
     .forward = STREAM_CONTROL_FORWARD,
     .back = STREAM_CONTROL_BACK,
     .store = STREAM_CONTROL_STORE}};

static const struct {
    const char *word;
    StreamKind kind;
} transfers[] = {
    {"CHR", STREAM_CHARACTERS},   {"WDS", STREAM_WORDS},        {"DEC", STREAM_TO_DECIMAL},
    {"OCT", STREAM_TO_OCTAL},     {"ADD", STREAM_ADD},          {"SUB", STREAM_SUBTRACT},
    {"NUM", STREAM_NUMERICS},     {"ZON", STREAM_ZONES},        {"SET", STREAM_SET_BITS},
    {"RESET", STREAM_RESET_BITS}, {"FILL", STREAM_BLANK_ZEROS}, {"LIT", STREAM_LITERAL}};

enum {
    MOST_NAMES = 1000 /* so that looking for one stays quick */
};

/* ---- Names ---- */

static StreamName *find_name(const Reader *r, const Token *token)
{
    for (uint32_t i = r->names.count; token->kind == TOKEN_WORD && i-- > 0;) {
        StreamName *entry = r->names.items[i];
        if (entry->name == token->name)
            return entry;
    }
    return NULL;
}

static StreamName *add_name(Reader *r, const Name *name, Location at)
{
    if (r->names.count == MOST_NAMES)
        compile_fatal(r->parser->compilation, at, "a stream procedure may have only %d names",
                      MOST_NAMES);
    StreamName *entry = COMPILATION_NEW(r->parser->compilation, StreamName);
    entry->name = name;
    list_add(r->parser->compilation, &r->names, entry);
    return entry;
}

static void add_cell(Reader *r, const Name *name, Location at, StreamCellKind kind, uint32_t index)
{
    StreamCell *cell = COMPILATION_NEW(r->parser->compilation, StreamCell);
    *cell = (StreamCell){kind, index};
    add_name(r, name, at)->cell = cell;
}

static void declare_label(Reader *r, const Name *name, Location at)
{
    StreamLabel *label = COMPILATION_NEW(r->parser->compilation, StreamLabel);
    *label = (StreamLabel){.name = name->spelling, .number = r->stream->labels.count};
    list_add(r->parser->compilation, &r->stream->labels, label);
    add_name(r, name, at)->label = label;
    r->label_just_declared = true;
}

/* A LOCAL that follows a LABEL has a spare cell above it, since period programs let a text run over
 * the end of such a one. */
static void declare_local(Reader *r, const Name *name, Location at)
{
    r->stream->local_count += r->label_just_declared;
    r->label_just_declared = false;
    add_cell(r, name, at, STREAM_LOCAL, r->stream->local_count++);
}

static void read_declaration(Reader *r, void (*declare)(Reader *, const Name *, Location))
{
    do {
        Location at;
        const Name *name = parser_declare(r->parser, &at);
        if (name)
            declare(r, name, at);
    } while (parser_accept(r->parser, TOKEN_COMMA));
}

static const StreamCell *accept_cell(Reader *r)
{
    const StreamName *entry = find_name(r, parser_peek(r->parser));
    if (!entry || !entry->cell)
        return NULL;
    parser_next(r->parser);
    return entry->cell;
}

static const StreamCell *expect_cell(Reader *r)
{
    const StreamCell *cell = accept_cell(r);
    if (!cell)
        parser_expected(r->parser, "a parameter or LOCAL of this stream procedure");
    return cell;
}

static StreamLabel *expect_label(Reader *r)
{
    const StreamName *entry = find_name(r, parser_peek(r->parser));
    if (!entry || !entry->label) {
        parser_expected(r->parser, "a label of this stream procedure");
        return NULL;
    }
    Location at = parser_next(r->parser).at;
    if (!entry->label->first_use.line)
        entry->label->first_use = at;
    return entry->label;
}

/* ---- Counts ---- */

static StreamStatement *new_statement(Reader *r)
{
    StreamStatement *s = COMPILATION_NEW(r->parser->compilation, StreamStatement);
    *s = (StreamStatement){.kind = STREAM_COMPOUND, .at = parser_peek(r->parser)->at, .count = 1};
    return s;
}

/* A number, or one character in quotes, which stands for its code. */
static bool accept_constant(Reader *r, StreamStatement *s)
{
    if (!parser_is(r->parser, TOKEN_NUMBER) && !parser_is(r->parser, TOKEN_STRING))
        return false;
    Token token = parser_next(r->parser);
    Literal literal;
    if (token.kind == TOKEN_STRING && strlen(token.text) == 1)
        s->count = (uint32_t)word_of_characters(token.text, 1);
    else if (token.kind == TOKEN_STRING)
        parser_error(r->parser, token.at, "only one character can stand here");
    else if (literal_read(token.text, &literal) && literal.integer &&
             literal.word <= STREAM_LARGEST_COUNT)
        s->count = (uint32_t)literal.word;
    else
        parser_error(r->parser, token.at,
                     "a count in a stream procedure is an integer from 0 to %d; "
                     "a nest gives more",
                     STREAM_LARGEST_COUNT);
    return true;
}

static bool accept_count(Reader *r, StreamStatement *s)
{
    return accept_constant(r, s) || (s->cell = accept_cell(r)) != NULL;
}

static void expect_count(Reader *r, StreamStatement *s)
{
    if (!accept_count(r, s))
        parser_expected(r->parser, "a number, or a parameter or LOCAL of this stream procedure");
}

/* ---- Assignments ---- */

static void read_index_assignment(Reader *r, StreamStatement *s, const Index *index)
{
    Parser *p = r->parser;
    parser_expect(p, TOKEN_ASSIGN);
    if (parser_accept_word(p, index->name)) {
        s->kind = parser_accept(p, TOKEN_MINUS) ? index->back : index->forward;
        if (s->kind == index->forward)
            parser_expect(p, TOKEN_PLUS);
        expect_count(r, s);
    } else if (index->indirect && parser_accept_word(p, index->indirect)) {
        s->kind = index->by_indirect;
    } else {
        s->kind = index->indirect && parser_accept_word(p, "LOC") ? index->at : index->from;
        s->cell = expect_cell(r);
    }
}

static void read_tally_assignment(Reader *r, StreamStatement *s)
{
    parser_expect(r->parser, TOKEN_ASSIGN);
    s->kind = parser_accept_word(r->parser, "TALLY") ? STREAM_TALLY_ADD : STREAM_TALLY_SET;
    if (s->kind == STREAM_TALLY_ADD)
        parser_expect(r->parser, TOKEN_PLUS);
    expect_count(r, s);
}

static void read_cell_assignment(Reader *r, StreamStatement *s)
{
    for (size_t i = 0; i < sizeof indexes / sizeof *indexes; i++)
        if (parser_accept_word(r->parser, indexes[i].name)) {
            s->kind = indexes[i].store;
            return;
        }
    s->kind = STREAM_TALLY_STORE;
    if (!parser_accept_word(r->parser, "TALLY"))
        parser_expected(r->parser, "SI, DI, CI or TALLY");
}

static bool is_transfer(const Token *token, StreamKind *kind)
{
    for (size_t i = 0; token->kind == TOKEN_WORD && i < sizeof transfers / sizeof *transfers; i++)
        if (strcmp(token->name->text, transfers[i].word) == 0) {
            *kind = transfers[i].kind;
            return true;
        }
    return false;
}

static void read_transfer(Reader *r, StreamStatement *s)
{
    Parser *p = r->parser;
    parser_expect(p, TOKEN_ASSIGN);
    /* A parameter may have a transfer's name, as in DS := NUM CHR. */
    if (!is_transfer(parser_peek(p), &s->kind) || is_transfer(parser_peek_second(p), &s->kind))
        accept_count(r, s);
    if (!is_transfer(parser_peek(p), &s->kind)) {
        parser_expected(p, "CHR, WDS, LIT, DEC, OCT, ADD, SUB, NUM, ZON, SET, RESET or FILL");
        return;
    }
    parser_next(p);
    if (s->kind != STREAM_LITERAL)
        return;
    s->text = " ";
    if (s->cell)
        parser_error(p, s->at, "the count of a LIT must be a number");
    if (parser_is(p, TOKEN_STRING) && parser_peek(p)->text[0])
        s->text = parser_next(p).text;
    else
        parser_expected(p, "a string");
}

/* ---- Control ---- */

static StreamStatement *read_statement(Reader *r);

static StreamRelation read_relation(Reader *r)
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

static StreamStatement *read_test(Reader *r)
{
    Parser *p = r->parser;
    if (parser_accept_word(p, "TOGGLE"))
        return NULL;
    StreamStatement *s = new_statement(r);
    s->kind = STREAM_TEST_BIT;
    if (parser_accept_word(p, "SB"))
        return s;
    bool counted = !parser_is_word(p, "SC") && accept_count(r, s);
    parser_expect_word(p, "SC");
    s->relation = read_relation(r);
    if (counted || parser_is_word(p, "DC")) {
        s->kind = STREAM_COMPARE;
        parser_expect_word(p, "DC");
    } else if (s->relation == STREAM_EQUAL && parser_accept_word(p, "ALPHA")) {
        s->kind = STREAM_TEST_ALPHA;
    } else {
        s->kind = STREAM_TEST_CHARACTER;
        if (!accept_constant(r, s))
            parser_expected(p, "a character in quotes, DC or ALPHA");
    }
    return s;
}

static void read_if(Reader *r, StreamStatement *s)
{
    s->kind = STREAM_IF;
    s->test = read_test(r);
    parser_expect_word(r->parser, "THEN");
    s->then_part = read_statement(r);
    if (parser_accept_word(r->parser, "ELSE"))
        s->else_part = read_statement(r);
}

static void read_jump_out(Reader *r, StreamStatement *s)
{
    s->kind = STREAM_JUMP_OUT;
    parser_expect_word(r->parser, "OUT");
    accept_constant(r, s);
    if (s->count == 0 || s->count > r->nests)
        parser_error(r->parser, s->at, "this JUMP OUT leaves %u of the %u nests around it",
                     s->count, r->nests);
    if (parser_accept_word(r->parser, "TO"))
        s->label = expect_label(r);
}

static void read_skip(Reader *r, StreamStatement *s)
{
    accept_count(r, s);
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

static void read_statements(Reader *r, StreamStatement *s)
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
static void read_end(Reader *r)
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

static void read_nest(Reader *r, StreamStatement *s)
{
    s->kind = STREAM_NEST;
    if (!parser_expect(r->parser, TOKEN_OPEN))
        return;
    r->nests++;
    read_statements(r, s);
    r->nests--;
    parser_expect(r->parser, TOKEN_CLOSE);
}

static void read_labelled(Reader *r, StreamStatement *s, StreamLabel *label)
{
    StreamStatement *place = new_statement(r);
    place->kind = STREAM_LABEL;
    place->label = label;
    if (label->placed)
        parser_error(r->parser, s->at, "the label %s stands twice", label->name);
    label->placed = true;
    parser_next(r->parser);
    parser_expect(r->parser, TOKEN_COLON);
    list_add(r->parser->compilation, &s->statements, place);
    list_add(r->parser->compilation, &s->statements, read_statement(r));
}

static void read_release(Reader *r)
{
    r->stream->releases = true;
    parser_expect(r->parser, TOKEN_OPEN);
    expect_cell(r);
    parser_expect(r->parser, TOKEN_CLOSE);
}

static bool read_keyword_statement(Reader *r, StreamStatement *s)
{
    Parser *p = r->parser;
    for (size_t i = 0; i < sizeof indexes / sizeof *indexes; i++)
        if (parser_accept_word(p, indexes[i].name)) {
            read_index_assignment(r, s, &indexes[i]);
            return true;
        }
    if (parser_accept_word(p, "DS")) {
        read_transfer(r, s);
    } else if (parser_accept_word(p, "TALLY")) {
        read_tally_assignment(r, s);
    } else if (parser_accept_word(p, "IF")) {
        read_if(r, s);
    } else if (parser_accept_word(p, "GO")) {
        parser_accept_word(p, "TO");
        s->kind = STREAM_GO;
        s->label = expect_label(r);
    } else if (parser_accept_word(p, "JUMP")) {
        read_jump_out(r, s);
    } else if (parser_accept_word(p, "SKIP")) {
        read_skip(r, s);
    } else if (parser_accept_word(p, "BEGIN")) {
        read_statements(r, s);
        read_end(r);
    } else if (parser_accept_word(p, "LOCAL")) {
        read_declaration(r, declare_local);
    } else if (parser_accept_word(p, "LABEL")) {
        read_declaration(r, declare_label);
    } else if (parser_accept_word(p, "RELEASE")) {
        read_release(r);
    } else {
        return false;
    }
    return true;
}

/* Whether the next word is used as one of the procedure's own names, though it may be spelt as a
 * word of the stream language: SKIP(...) is a nest, if a parameter is called SKIP. */
static bool begins_with_name(Reader *r)
{
    if (!find_name(r, parser_peek(r->parser)))
        return false;
    TokenKind second = parser_peek_second(r->parser)->kind;
    return second == TOKEN_OPEN || second == TOKEN_ASSIGN || second == TOKEN_COLON;
}

/* A dummy statement or a declaration gives a STREAM_COMPOUND with nothing in it. */
static StreamStatement *read_statement(Reader *r)
{
    Parser *p = r->parser;
    StreamStatement *s = new_statement(r);
    parser_descend(p);
    if (begins_with_name(r) || parser_is(p, TOKEN_NUMBER)) {
        const StreamName *entry = find_name(r, parser_peek(p));
        if (entry && entry->label)
            read_labelled(r, s, entry->label);
        else if (accept_count(r, s) && s->cell && parser_accept(p, TOKEN_ASSIGN))
            read_cell_assignment(r, s);
        else
            read_nest(r, s);
    } else if (!read_keyword_statement(r, s) && !ends_statements(p) &&
               !parser_is(p, TOKEN_SEMICOLON) && !parser_is_word(p, "ELSE")) {
        parser_expected(p, "a stream statement, which can name only its procedure's parameters, "
                           "LOCALs and labels");
    }
    parser_ascend(p);
    return s;
}

Stream *parse_stream(Parser *parser, const Node *procedure)
{
    Stream *stream = COMPILATION_NEW(parser->compilation, Stream);
    Reader r = {.parser = parser, .stream = stream};
    stream->has_result = procedure->type != TYPE_NONE;
    if (stream->has_result)
        add_cell(&r, procedure->name, procedure->at, STREAM_RESULT, 0);
    for (uint32_t i = 1; i < procedure->items.count; i++) {
        const Node *parameter = node_item(procedure, i);
        add_cell(&r, parameter->name, parameter->at, STREAM_PARAMETER, stream->parameter_count++);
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
