/* Names and tokens. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_TOKEN_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_TOKEN_H

#include "algol/language/compilation.h"

typedef enum {
#define TOKEN(kind, description) TOKEN_##kind,
#include "algol/language/parse/tokens.def"
#undef TOKEN
} TokenKind;

/* There is one Name for each identifier, whatever its case, so names are compared by address. */
typedef struct Name {
    const char *text;            /* in capitals */
    const char *spelling;        /* as the program first wrote it */
    const char *system_spelling; /* as system source did, if it has the name */
    bool reserved;               /* no program may declare it */
    TokenKind as_operator;       /* the sign that it spells, or else TOKEN_WORD */
    struct Binding *binding;     /* the parser's innermost declaration of it */
    struct Symbol *symbol;       /* and the lowering's */
    struct Symbol *system;       /* what it means at the outermost level of system source */
    struct Name *next_in_slot;   /* of the table */
} Name;

Name *name_of(Compilation *compilation, const char *text);
/* The words end with NULL. The name may be NULL too. */
bool name_is_among(const Name *name, const char *const *words);
/* Says that system source has been read, and that the program's spellings follow. */
void names_end_system(Compilation *compilation);
/* The name that an integer stands for as a label. Its leading zeros do not count. */
Name *label_of_number(Compilation *compilation, const char *digits);

typedef struct {
    TokenKind kind;
    Location at;
    Name *name; /* of a TOKEN_WORD: an identifier or a reserved word */
    /* A number as literal_read() takes it, or a string's characters as the glyphs of
     * charset_bcl_internal. */
    const char *text;
} Token;

/* "';'", "a number": for messages. */
const char *token_description(TokenKind kind);

#endif
