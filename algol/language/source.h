/* A program's text as the scanner reads it: cards, without sequence fields, control cards or
 * option cards. */
#ifndef CORELIFT_ALGOL_LANGUAGE_SOURCE_H
#define CORELIFT_ALGOL_LANGUAGE_SOURCE_H

#include "algol/language/compilation.h"

typedef enum {
    DIALECT_UNKNOWN,  /* the parser decides, from what the program uses */
    DIALECT_EXTENDED, /* a word's bits are numbered from the left */
    DIALECT_XALGOL    /* and here from the right */
} Dialect;

typedef struct {
    /* Unicode characters. The last column of a card runs straight on into the first of the next, so
     * a period card is filled out to 72 with blanks, and a free line ends with one blank. */
    const uint32_t *columns;
    uint32_t length;
    uint32_t file, line;
} SourceCard;

typedef struct {
    List cards; /* of SourceCard */
    Dialect dialect;
    bool modern; /* it has small letters, so it was not written for Burroughs' compiler */
    bool underscore_is_letter; /* and not an assignment */
    bool system;               /* declarations alone, with no BEGIN and END; they may use CODE */
} Source;

/* Free lines of modern XALGOL, as the run-time is written. */
Source *source_of_system_text(Compilation *compilation, const char *name, const char *text);

#endif
