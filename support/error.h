/* How library code reports failure: it fills in the caller's Error and returns false or NULL. */
#ifndef CORELIFT_SUPPORT_ERROR_H
#define CORELIFT_SUPPORT_ERROR_H

#include <stdbool.h>

typedef struct {
    char text[1024]; /* where, what and what next: "deck.txt:3: a card has 80 columns, not 93" */
} Error;

/* Sets the text and returns false, so that a caller can write `return error_set(...)`. */
bool error_set(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Puts text, such as where, in front of what is there. Returns false too. */
bool error_prefix(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
