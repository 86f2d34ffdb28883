/* From the text of a file to its lines, and from a line to a card for the scanner. */
#ifndef CORELIFT_ALGOL_LANGUAGE_LINES_H
#define CORELIFT_ALGOL_LANGUAGE_LINES_H

#include "algol/language/source.h"

enum {
    TEXT_COLUMNS = 72, /* of a card; its sequence field follows */
    SEQUENCE_COLUMNS = 8,
    MOST_SOURCE_LINES = 500000,
    MOST_SOURCE_BYTES = 32 << 20
};

typedef enum {
    LAYOUT_UNKNOWN,
    LAYOUT_CARDS, /* the program is in columns 1 to 72 */
    LAYOUT_FREE   /* a line may have any length */
} Layout;

/* Adds a SourceFile, and returns its index. The text is UTF-8 with lines ended by '\n'. Tabs are
 * expanded to every eighth column, and blanks at the end of a line are dropped. */
uint32_t lines_add_file(Compilation *compilation, const char *name, const char *text);
const char *lines_text(const Compilation *compilation, Location at);
/* What is left of a line after so many columns. */
const char *lines_after_columns(const char *line, uint32_t columns);
SourceCard *lines_make_card(Compilation *compilation, Location at, Layout layout);

#endif
