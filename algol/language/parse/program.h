/* Parsing whole sources. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_PROGRAM_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_PROGRAM_H

#include "algol/language/parse/syntax.h"
#include "algol/language/source.h"

typedef struct {
    Node *block;
    Dialect dialect; /* never DIALECT_UNKNOWN */
    uint32_t cards_read;
} ParsedProgram;

/* Gives one block that holds the declarations of all the sources. */
Node *parse_system(Compilation *compilation, const List *sources);
ParsedProgram parse_program(Compilation *compilation, const Source *source);

#endif
