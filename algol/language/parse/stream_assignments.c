/* The stream statements that are written as assignments. */
#include "algol/language/parse/stream_reader.h"

#include <string.h>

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

static void read_index_assignment(StreamReader *r, StreamStatement *s, const Index *index)
{
    Parser *p = r->parser;
    parser_expect(p, TOKEN_ASSIGN);
    if (parser_accept_word(p, index->name)) {
        s->kind = parser_accept(p, TOKEN_MINUS) ? index->back : index->forward;
        if (s->kind == index->forward)
            parser_expect(p, TOKEN_PLUS);
        stream_expect_count(r, s);
    } else if (index->indirect && parser_accept_word(p, index->indirect)) {
        s->kind = index->by_indirect;
    } else {
        s->kind = index->indirect && parser_accept_word(p, "LOC") ? index->at : index->from;
        s->cell = stream_expect_cell(r);
    }
}

static void read_tally_assignment(StreamReader *r, StreamStatement *s)
{
    parser_expect(r->parser, TOKEN_ASSIGN);
    s->kind = parser_accept_word(r->parser, "TALLY") ? STREAM_TALLY_ADD : STREAM_TALLY_SET;
    if (s->kind == STREAM_TALLY_ADD)
        parser_expect(r->parser, TOKEN_PLUS);
    stream_expect_count(r, s);
}

void stream_read_cell_assignment(StreamReader *r, StreamStatement *s)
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

static void read_transfer(StreamReader *r, StreamStatement *s)
{
    Parser *p = r->parser;
    parser_expect(p, TOKEN_ASSIGN);
    /* A parameter may have a transfer's name, as in DS := NUM CHR. */
    if (!is_transfer(parser_peek(p), &s->kind) || is_transfer(parser_peek_second(p), &s->kind))
        stream_accept_count(r, s);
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

bool stream_accept_register_assignment(StreamReader *r, StreamStatement *s)
{
    for (size_t i = 0; i < sizeof indexes / sizeof *indexes; i++)
        if (parser_accept_word(r->parser, indexes[i].name)) {
            read_index_assignment(r, s, &indexes[i]);
            return true;
        }
    if (parser_accept_word(r->parser, "DS"))
        read_transfer(r, s);
    else if (parser_accept_word(r->parser, "TALLY"))
        read_tally_assignment(r, s);
    else
        return false;
    return true;
}
