/* The names of a stream procedure, and the counts that they and numbers give. */
#include "algol/language/number.h"
#include "algol/language/parse/stream_reader.h"

#include <string.h>

enum {
    MOST_NAMES = 1000 /* so that looking for one stays quick */
};

/* ---- Names ---- */

StreamName *stream_find_name(const StreamReader *r, const Token *token)
{
    for (uint32_t i = r->names.count; token->kind == TOKEN_WORD && i-- > 0;) {
        StreamName *entry = r->names.items[i];
        if (entry->name == token->name)
            return entry;
    }
    return NULL;
}

static StreamName *add_name(StreamReader *r, const Name *name, Location at)
{
    if (r->names.count == MOST_NAMES)
        compile_fatal(r->parser->compilation, at, "a stream procedure may have only %d names",
                      MOST_NAMES);
    StreamName *entry = COMPILATION_NEW(r->parser->compilation, StreamName);
    entry->name = name;
    list_add(r->parser->compilation, &r->names, entry);
    return entry;
}

void stream_add_cell(StreamReader *r, const Name *name, Location at, StreamCellKind kind,
                     uint32_t index)
{
    StreamCell *cell = COMPILATION_NEW(r->parser->compilation, StreamCell);
    *cell = (StreamCell){kind, index};
    add_name(r, name, at)->cell = cell;
}

static void declare_label(StreamReader *r, const Name *name, Location at)
{
    StreamLabel *label = COMPILATION_NEW(r->parser->compilation, StreamLabel);
    *label = (StreamLabel){.name = name->spelling, .number = r->stream->labels.count};
    list_add(r->parser->compilation, &r->stream->labels, label);
    add_name(r, name, at)->label = label;
    r->label_just_declared = true;
}

/* A LOCAL that follows a LABEL has a spare cell above it, since period programs let a text run over
 * the end of such a one. */
static void declare_local(StreamReader *r, const Name *name, Location at)
{
    r->stream->local_count += r->label_just_declared;
    r->label_just_declared = false;
    stream_add_cell(r, name, at, STREAM_LOCAL, r->stream->local_count++);
}

static void read_declaration(StreamReader *r,
                             void (*declare)(StreamReader *, const Name *, Location))
{
    do {
        Location at;
        const Name *name = parser_declare(r->parser, &at);
        if (name)
            declare(r, name, at);
    } while (parser_accept(r->parser, TOKEN_COMMA));
}

void stream_read_locals(StreamReader *r)
{
    read_declaration(r, declare_local);
}

void stream_read_labels(StreamReader *r)
{
    read_declaration(r, declare_label);
}

static const StreamCell *accept_cell(StreamReader *r)
{
    const StreamName *entry = stream_find_name(r, parser_peek(r->parser));
    if (!entry || !entry->cell)
        return NULL;
    parser_next(r->parser);
    return entry->cell;
}

const StreamCell *stream_expect_cell(StreamReader *r)
{
    const StreamCell *cell = accept_cell(r);
    if (!cell)
        parser_expected(r->parser, "a parameter or LOCAL of this stream procedure");
    return cell;
}

/* A label need not be declared. */
StreamLabel *stream_expect_label(StreamReader *r)
{
    const Token *token = parser_peek(r->parser);
    if (token->kind == TOKEN_WORD && !stream_find_name(r, token))
        declare_label(r, token->name, token->at);
    const StreamName *entry = stream_find_name(r, token);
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

StreamStatement *stream_new_statement(StreamReader *r)
{
    StreamStatement *s = COMPILATION_NEW(r->parser->compilation, StreamStatement);
    *s = (StreamStatement){.kind = STREAM_COMPOUND, .at = parser_peek(r->parser)->at, .count = 1};
    return s;
}

/* A number, or one character in quotes, which stands for its code. */
bool stream_accept_constant(StreamReader *r, StreamStatement *s)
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

bool stream_accept_count(StreamReader *r, StreamStatement *s)
{
    return stream_accept_constant(r, s) || (s->cell = accept_cell(r)) != NULL;
}

void stream_expect_count(StreamReader *r, StreamStatement *s)
{
    if (!stream_accept_count(r, s))
        parser_expected(r->parser, "a number, or a parameter or LOCAL of this stream procedure");
}
