/* What the translator really made of a program, for `disasm` and for a profile's page. */
#ifndef CORELIFT_PROFILES_TRANSLATIONS_H
#define CORELIFT_PROFILES_TRANSLATIONS_H

#include "profiles/document.h"
#include "runtime/counting/segments.h"
#include "runtime/jit/archive.h"

/* Words of one space. */
typedef struct {
    unsigned space;
    uint64_t address, count;
} SoughtWords;

/* Fill in the first three, and leave the rest zero. If nothing is sought, everything is. */
typedef struct {
    Names names;
    const char *sought; /* a place, a name or FILE:LINE, as a profile writes them; or NULL */
    Buffer sought_words;
    Segments *segments; /* of a compiled program that has no tally to follow them */
    uint64_t refreshed_at;
} Translations;

/* Call it before the first run of a Vm that translates. `translations` must outlast the runs. */
bool translations_keep(Translations *translations, Vm *vm, Error *error);
void translations_free(Translations *translations);

/* A phrase: its hottest block, its tier and its share of the run. */
void print_region_title(const Vm *vm, const ArchivedRegion *region, FILE *out);
/* Writes the hottest regions that hold sought code, in the stages whose bits are set. A region is
 * passed over if those before it have shown all of that code. Fails if there is none. */
bool translations_print(const Translations *translations, unsigned stages, uint64_t most, FILE *out,
                        Error *error);

#endif
