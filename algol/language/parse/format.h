/* A format, as it was written: its editing phrases in order, with a phrase for each parenthesis of
 * a group. docs/algol-formats.md says what each phrase does. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_FORMAT_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_FORMAT_H

#include "algol/language/compilation.h"

enum {
    DEEPEST_FORMAT_GROUP = 12,    /* the run-time has this many counters: see transfer.alg */
    LARGEST_FORMAT_NUMBER = 4095, /* a repeat or a width */
    MOST_FORMAT_DECIMALS = 255,
    FORMAT_DYNAMIC = -1 /* a `*` in place of a number, which the list then gives */
};

/* The phrases that are not letters. Like the letters, each is a character of BCL. */
enum {
    PHRASE_STRING = '"',
    PHRASE_SLASH = '/',
    PHRASE_OPEN = '(',
    PHRASE_CLOSE = ')', /* of a group that has a repeat */
    PHRASE_RESCAN = ']' /* of the format, or of a group that lasts as long as the list */
};

typedef struct {
    char kind; /* a letter, or one of the above */
    int32_t repeat, width, decimals;
    bool negative;    /* the width of an S phrase is */
    const char *text; /* of a string, whose width is its length */
    /* The index of a PHRASE_OPEN's closing phrase, or that of the phrase to which a closing phrase
     * goes back. */
    uint32_t partner;
    uint32_t depth; /* of a parenthesis: how many groups are around its own */
} Phrase;

typedef struct Format {
    List phrases; /* of Phrase. The last is a PHRASE_RESCAN */
    bool dynamic; /* it has a `*` or a V, so that even a READ takes values from its list */
} Format;

#endif
