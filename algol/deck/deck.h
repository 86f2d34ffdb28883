/* Source as it comes: a program on cards or on free lines, perhaps patched by `$` cards, perhaps
 * with data after it, perhaps inside a job deck with `?` cards (docs/algol-source.md). Everything
 * here belongs to the Compilation, and faults are reported as its errors. */
#ifndef CORELIFT_ALGOL_DECK_DECK_H
#define CORELIFT_ALGOL_DECK_DECK_H

#include "algol/algol.h"

/* Lines of one file, from `first` up to but not including `end`. */
typedef struct {
    uint32_t file, first, end;
} LineRange;

typedef struct {
    const char *name; /* from its ?DATA or LABEL card; NULL if it just follows the program */
    LineRange lines;
    bool labelled; /* by a card of the library's, and not by a control card */
} DeckData;

typedef struct {
    /* The caller may set these first. What it leaves unknown is worked out. */
    Layout layout;
    Dialect dialect;
    List named_files; /* of NamedFile */

    LineRange program;      /* `end` is 0 until it is found */
    List data;              /* of DeckData */
    List equations;         /* of LabelEquation */
    const char *base_title; /* what the compiler's file TAPE is equated to, or NULL */
    uint32_t stack_words;   /* or 0 */
    bool common_given;
    int64_t common;
} Deck;

/* Whether the text opens with a control card of a job: ?COMPILE, ?EXECUTE or ?RUN. */
bool deck_is_job(const char *text);

/* Sorts the lines of a file into program, data and control cards. */
void deck_read(Compilation *compilation, Deck *deck, uint32_t file);
/* Adds the data and control cards of a deck that begins ?EXECUTE or ?RUN. */
void deck_read_execution(Compilation *compilation, Deck *deck, uint32_t file);
/* The program's cards, with `$` cards obeyed. */
Source *deck_make_source(Compilation *compilation, Deck *deck);
/* Takes the lines after the card that ended the program as data. */
void deck_take_trailing_data(Compilation *compilation, Deck *deck, const SourceCard *last);

/* ---- Within this folder ---- */

enum {
    /* A label is " LABEL  ", then two names, each a zero and seven characters. */
    LABEL_SECOND_NAME = 16,
    LABEL_NAME_LENGTH = 7
};

/* Whether that is the text's first word, in either case. */
bool deck_begins_with(const char *text, const char *word);
/* The next word of a control or option card, in capitals: a run of letters, digits and any
 * characters of `also`, or else one other character. It is "" at the end. */
const char *deck_take_word(Compilation *compilation, const char **cursor, const char *also);
/* Whether the line is a tape label, as the users' library has before a program and its data. */
bool deck_is_label(const char *line);

/* layout.c: these say by a note what they assumed, where it is in doubt. */
Layout deck_guess_layout(Compilation *compilation, LineRange lines);
void deck_guess_style(Compilation *compilation, Source *source);

#endif
