/* Characters to tokens. The characters come from cards, or from the texts of the DEFINEs that are
 * being expanded. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_SCANNER_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_SCANNER_H

#include "algol/language/parse/token.h"
#include "algol/language/source.h"

enum {
    LONGEST_WORD = 255,
    LONGEST_STRING = 1000,
    DEEPEST_EXPANSION = 100,           /* DEFINEs within DEFINEs */
    MOST_EXPANDED_CHARACTERS = 4000000 /* in one program */
};

/* The text of a DEFINE, or of an argument for one. */
typedef struct {
    uint32_t *characters;
    uint32_t length, capacity;
} DefineText;

/* A DEFINE whose text is being read. */
typedef struct Expansion {
    const uint32_t *next, *end; /* what was being read before, and is to be read after */
    Location at;                /* of the outermost use, which stands for all its characters */
    const struct Expansion *outer;
    unsigned depth;
} Expansion;

/* Where the scanner is. It may be copied, and put back to read the same text again. All zero is the
 * start of the source. */
typedef struct {
    const uint32_t *next, *end; /* what is left of the card or text */
    uint32_t cards_begun;
    const Expansion *expansion; /* NULL while cards are read */
} ScanPosition;

typedef struct {
    Compilation *compilation;
    const Source *source;
    ScanPosition position;
    uint64_t expanded; /* characters so far */
} Scanner;

/* scanner_peek(), when the character is not simply the next of the same card or text. */
uint32_t scanner_find_next(Scanner *scanner);

/* The next Unicode character, or 0 at the end of the text. */
static inline uint32_t scanner_peek(Scanner *scanner)
{
    const ScanPosition *position = &scanner->position;
    bool is_plain =
        position->next != position->end && *position->next >= ' ' && *position->next <= '~';
    return is_plain ? *position->next : scanner_find_next(scanner);
}

static inline void scanner_advance(Scanner *scanner)
{
    if (scanner->position.next != scanner->position.end || scanner_find_next(scanner))
        scanner->position.next++;
}

Location scanner_location(Scanner *scanner);
/* Passes over a `%` and the rest of its card, if that is next. */
bool scanner_skip_remark(Scanner *scanner);
/* Passes over blanks and remarks. */
void scanner_skip_blanks(Scanner *scanner);
/* Passes over the text of a COMMENT, and the `;` that ends it. */
void scanner_skip_comment(Scanner *scanner, Location at);
/* Passes over the words after an END, up to `;`, END, ELSE or UNTIL. A period ends them too if it
 * comes first; and after the last END of the program, wherever it comes. */
void scanner_skip_end_comment(Scanner *scanner);
void scanner_skip_last_comment(Scanner *scanner);
/* Passes over whatever stands before the program's first BEGIN. False if there is none. */
bool scanner_find_begin(Scanner *scanner);
/* The next token as it is written: COMMENT and the names of DEFINEs are words like any other. */
Token scanner_token(Scanner *scanner);
/* The word that is next, which it takes; or NULL. */
Name *scanner_word(Scanner *scanner);
/* Takes a string, whose quote is next, and returns how many characters it has: see scanner_glyph()
 * for what they are. There must be room for LONGEST_STRING. */
uint32_t scanner_string(Scanner *scanner, uint32_t *characters);
/* Goes on with this text, and then with what would have been next. */
void scanner_expand(Scanner *scanner, const DefineText *text, Location at);
/* A character as a glyph of charset_bcl_internal, or '\0' if BCL has none for it. */
char scanner_glyph(uint32_t character);

static inline bool is_letter(uint32_t character)
{
    return (character >= 'A' && character <= 'Z') || (character >= 'a' && character <= 'z');
}

#endif
