/* A compiled program as text: each source line with the code that was made from it. */
#ifndef CORELIFT_ALGOL_MAP_LISTING_H
#define CORELIFT_ALGOL_MAP_LISTING_H

#include "algol/target.h"

/* Adds the program's source, with the code of each line below it. The run-time is left out. */
bool listing_write(const CodeMap *map, const Target *target, Buffer *text, Error *error);
/* Adds the code in the order in which it lies, a segment at a time: the program's, and then the
 * run-time's and the control program's. */
bool listing_write_segments(const CodeMap *map, const Target *target, Buffer *text, Error *error);

#endif
