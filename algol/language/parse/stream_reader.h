/* What the files that parse a stream procedure share. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_STREAM_READER_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_STREAM_READER_H

#include "algol/language/parse/parser.h"
#include "algol/language/stream.h"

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
} StreamReader;

/* ---- stream_names.c ---- */

/* What a token names here, or NULL. */
StreamName *stream_find_name(const StreamReader *r, const Token *token);
void stream_add_cell(StreamReader *r, const Name *name, Location at, StreamCellKind kind,
                     uint32_t index);
/* These two read the list after LOCAL or LABEL. */
void stream_read_locals(StreamReader *r);
void stream_read_labels(StreamReader *r);
/* These two give NULL after an error. */
const StreamCell *stream_expect_cell(StreamReader *r);
StreamLabel *stream_expect_label(StreamReader *r);
/* A dummy statement at the next token, with a count of 1. */
StreamStatement *stream_new_statement(StreamReader *r);
/* These three set the statement's count, or its cell. */
bool stream_accept_constant(StreamReader *r, StreamStatement *s);
bool stream_accept_count(StreamReader *r, StreamStatement *s);
void stream_expect_count(StreamReader *r, StreamStatement *s);

/* ---- stream_assignments.c ---- */

/* An assignment to SI, DI, CI, DS or TALLY, if one is next. */
bool stream_accept_register_assignment(StreamReader *r, StreamStatement *s);
/* What follows a cell's name and the assignment sign. */
void stream_read_cell_assignment(StreamReader *r, StreamStatement *s);

#endif
