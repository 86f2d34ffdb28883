/* Which sites were lifted from which words of memory. Such a word carries MARK_CODE, so that a
 * store to it is reported, and those sites are invalidated. */
#ifndef CORELIFT_RUNTIME_JIT_CODE_MARKS_H
#define CORELIFT_RUNTIME_JIT_CODE_MARKS_H

#include "runtime/jit/site.h"

typedef struct {
    Site *site;
    /* The word as that site saw it. Readers differ only if a change has gone unnoticed. */
    uint64_t value;
} Reader;

typedef struct {
    unsigned patches; /* How often the program has stored to the word while it was marked. */
    unsigned count, capacity;
    Reader *readers;
} CodeMark;

/* Whether the word is patched so often that it must be loaded at run time. */
bool code_marks_is_volatile(const Engine *engine, uint64_t address);
/* Returns false if memory runs out. */
bool code_marks_add(Engine *engine, uint64_t address, Site *site);
/* Finds a word that has changed since the site, or any if it is NULL, was lifted from it. That is a
 * fault in Corelift. */
bool code_marks_find_stale(const Engine *engine, const Site *site, uint64_t *address,
                           uint64_t *value);
/* Puts back every such word as it was lifted, and lists the address and value that each had. */
void code_marks_turn_back(Engine *engine, Buffer *pairs);
void code_marks_clear(Engine *engine);

#endif
