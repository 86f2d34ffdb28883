/* A note of the stores that an interpreted machine makes, so that whoever looks at its memory need
 * not go through all of it. Translated code keeps no such note. Nor are the first JOURNAL_PAGE
 * words noted reliably, since they may mirror registers. */
#ifndef CORELIFT_RUNTIME_JOURNAL_H
#define CORELIFT_RUNTIME_JOURNAL_H

#include "runtime/vm.h"

enum {
    JOURNAL_PAGE = 64
};

typedef struct {
    uint64_t address, value;
} JournalEntry;

typedef struct Journal {
    Buffer entries; /* each word that was changed, with its old value, unless `only_pages` */
    bool only_pages;
    Buffer pages;   /* of uint64_t: the first address of each page that may be other than zero */
    Buffer is_used; /* a byte for each page */
} Journal;

/* The journal starts as all zero, but for `only_pages`. With that, it first looks at memory. */
bool journal_open(Journal *journal, Vm *vm);
/* Does nothing to a journal that is not open. */
void journal_close(Journal *journal, Vm *vm);
/* For the runtime: that word is about to change. */
void journal_note(Journal *journal, const Vm *vm, uint64_t address);
/* Puts back every word that has an entry, and forgets the entries. */
void journal_undo(Journal *journal, Vm *vm);

#endif
