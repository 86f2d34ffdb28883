/* Which sites were lifted from which words of memory. While a site is awake its words carry
 * MARK_CODE, so that a store which changes one is reported.
 *
 * Each such word also has a history, which outlasts the sites. It tells a patch, which changes a
 * word or two and is best read at run time, from an overlay, which replaces them all. */
#ifndef CORELIFT_RUNTIME_JIT_CODE_MARKS_H
#define CORELIFT_RUNTIME_JIT_CODE_MARKS_H

#include "runtime/jit/site.h"

typedef enum {
    WORD_UNSEEN,
    WORD_CODE,
    WORD_DESCRIPTOR
} WordUse;

typedef struct {
    struct Reading *readers; /* Those of the sites that are awake. */
    uint64_t value;          /* What it held when it was last lifted, or a site of it woke. */
    uint64_t seen_at;        /* The step at which that was. */
    uint64_t changed_at;     /* The last such step at which it held something new. */
    uint8_t use;             /* A WordUse. */
    uint8_t patches, haste;  /* See policy_word_is_volatile(). */
} WordHistory;

/* A word that a site takes to be a constant. */
typedef struct Reading {
    uint64_t value;
    uint32_t address;
    uint8_t use; /* A WordUse. */
    WordHistory *word;
    Site *site;
    struct Reading *next, **link; /* Its place among the word's readers, while the site is awake. */
} Reading;

/* Brings a word's history up to date, and says whether it must be loaded at run time. */
bool code_marks_review(Engine *engine, uint64_t address, WordUse use);
/* Whether overlays have lately come and gone near an address. */
bool code_marks_is_overlaid(const Engine *engine, uint64_t address);

/* Makes room for so many more readings of a site that is awake. This and the next return false if
 * memory runs out. */
bool code_marks_reserve(Engine *engine, Site *site, unsigned count);
/* Marks a word for the site, as it is now, in the room that has been made. */
bool code_marks_add(Engine *engine, Site *site, uint64_t address, WordUse use);
/* Takes a site's marks off its words, and puts them back. */
void code_marks_remove(Engine *engine, Site *site);
void code_marks_restore(Engine *engine, Site *site);
/* Whether memory holds all the words that a site was lifted from. */
bool code_marks_match(const Engine *engine, const Site *site);
/* The same, for words that lie so much further on. */
bool code_marks_match_at(const Engine *engine, const Site *site, uint64_t distance);
/* Whether any of them has since been found to be volatile. */
bool code_marks_any_volatile(const Site *site);

/* Finds a word that has changed since the site, or any if it is NULL, was lifted from it. That is a
 * fault in Corelift. */
bool code_marks_find_stale(const Engine *engine, const Site *site, uint64_t *address,
                           uint64_t *value);
/* Puts back every such word as it was lifted, and lists the address and value that each had. */
void code_marks_turn_back(Engine *engine, Buffer *pairs);
/* Forgets the histories, once there are no sites. */
void code_marks_clear(Engine *engine);

#endif
