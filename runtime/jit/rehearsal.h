/* Rehearsals tell the second tier's passes what a program does: which ways it goes, and with what
 * values. Quick code counts none of that. So now and then the evaluator runs ahead for some blocks,
 * notes what they read, and undoes them. */
#ifndef CORELIFT_RUNTIME_JIT_REHEARSAL_H
#define CORELIFT_RUNTIME_JIT_REHEARSAL_H

#include "backend/source.h"
#include "runtime/jit/site.h"

enum {
    REHEARSALS_KEPT = 48
};

typedef struct {
    Buffer blocks, reads;
    bool is_cut_short; /* The program would have gone on in translated code. */
} Rehearsal;

typedef struct {
    Rehearsal latest[REHEARSALS_KEPT];
    unsigned count;
    /* The one under way grows here, so that those which are kept take no more room than they need.
     */
    Rehearsal draft;
    Buffer undo;
} Rehearsals;

/* The processor must be at the site. Nothing that the guest can see is changed. Returns how many
 * new targets of computed jumps it has found, as site_note_exit() counts them. */
unsigned rehearse(Engine *engine, Site *site);
/* Gives a source, which was made from the plan, all that has been rehearsed of its blocks, whose
 * sites have this tag. Unless the plan is for quick code, which is compiled before the next
 * rehearsal, the source gets its own copy. */
void rehearsal_describe(const Rehearsals *rehearsals, const RegionPlan *plan, uint64_t tag,
                        RegionSource *source);
void rehearsal_clear(Rehearsals *rehearsals);

#endif
