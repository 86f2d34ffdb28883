/* What the tools need to speak of a compiled program in ALGOL's terms. Code moves as it is
 * overlaid, so a place in it is a segment and a syllable, and the Target says where that is now. */
#ifndef CORELIFT_ALGOL_MAP_H
#define CORELIFT_ALGOL_MAP_H

#include "algol/language/core.h"

typedef struct CodeMap CodeMap;

/* A place in the code. Syllables count from the start of the segment: four to a word on the B5500,
 * and six on the B7700. */
typedef struct {
    uint32_t segment, syllable;
} CodePlace;

/* ---- For the generators. The map copies what it is given. ---- */

/* Adds the next segment, and returns its number. `words` are as they lie in memory, of which the
 * first `code_words` are syllables. */
uint32_t code_map_add_segment(CodeMap *map, const uint64_t *words, uint32_t count,
                              uint32_t code_words);
/* The code from here up to the next such place in the segment is from this line of this procedure.
 * The procedure may be a control program's. A thunk belongs to the procedure that makes it. */
void code_map_add_line(CodeMap *map, CodePlace place, Location at, const Procedure *procedure);
/* Adds a module's procedures and variables, once the generator has filled in its own fields of
 * them. It is called before any line of that module is added. */
void code_map_add_module(CodeMap *map, const Compilation *compilation, const Module *module);

#endif
