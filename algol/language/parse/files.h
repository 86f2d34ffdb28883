/* What a file declaration says, as in
 *
 *     FILE OUT NEW DISK SERIAL [20:600] "A" "B" (2, 10, 150, SAVE 15)
 *
 * All but the name may be left out, and is then NULL. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_FILES_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_FILES_H

#include "algol/language/parse/syntax.h"

typedef struct FileClauses {
    bool in, out;
    uint32_t type;
    Node *areas, *area_size;
    const char *prefix, *suffix; /* a title of one string is the suffix */
    Node *buffers;
    Node *first_size, *second_size; /* of a record and of a block, in either order */
    Node *save_factor;
} FileClauses;

#endif
