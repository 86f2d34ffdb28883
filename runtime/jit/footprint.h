/* A footprint is the words that a whole body of compiled code depends on. Comparing and marking
 * them all at once is the quick way to use that code again, since it costs nothing for each site.
 * While a footprint is placed its words are in memory, and marked. A change to any removes it. */
#ifndef CORELIFT_RUNTIME_JIT_FOOTPRINT_H
#define CORELIFT_RUNTIME_JIT_FOOTPRINT_H

#include "runtime/jit/site.h"

/* Words that lie next to each other. */
typedef struct {
    int64_t offset;
    size_t count;
} FootprintRun;

/* All zero is an empty one. */
typedef struct Footprint {
    Buffer runs;     /* Its FootprintRuns, in order of address. */
    Buffer words;    /* The values of all their words, in the same order. */
    uint64_t origin; /* Their addresses are counted from here. */
    bool is_placed;
    uint8_t haste;       /* See policy_haste_after(). */
    uint64_t placed_at;  /* The step at which it was last placed. */
    uint64_t departures; /* The last two values of SiteTable.epoch at which its code left. */
    Buffer entered;      /* Pointers to the sites that must be unchained when it is removed. */
    Buffer aliased;      /* Pointers to those that must lose their aliases then. */
    struct Footprint *next_placed;
} Footprint;

/* Adds a word, as it is in memory now. Returns false if the word is in too many footprints, or
 * memory runs out. */
bool footprint_add(Engine *engine, Footprint *footprint, uint64_t address);
/* Places or moves it, if all its words are in memory when counted from that origin. The caller has
 * made sure that those are addresses of memory. */
bool footprint_place(Engine *engine, Footprint *footprint, uint64_t origin);
/* Its code is being overwritten. */
void footprint_note_departure(Engine *engine, Footprint *footprint);
void footprint_free(Engine *engine, Footprint *footprint);

/* These two open ways into a site that hold only while the footprint stays where it is. The first
 * allows the run loop to chain it, and may return false if memory runs out. The second chains it by
 * a key other than its own. */
bool footprint_admit(Footprint *footprint, Site *site);
void footprint_alias(Engine *engine, Footprint *footprint, Site *site, uint64_t key);
void footprint_drop_aliases(Engine *engine, Footprint *footprint);
void site_drop_alias(Engine *engine, Site *site);

/* Removes every footprint that has the word, which is changing. */
void footprints_invalidate(Engine *engine, uint64_t address, bool patched);
/* Removes those that have a word which has changed without a report. */
void footprints_check_memory(Engine *engine);

#endif
