/* How compiled code gets from one region to the next without the run loop. There are three ways:
 *
 *   a link            quick code to quick code, at a stated key: one jump, patched into place
 *   the jump table    quick code to quick code, at any key
 *   the chain table   any code to any code, through the second region's function
 *
 * Each falls back on the next, so none is needed for a run to be right; but each must be undone
 * before its target is discarded. A region is reached by none of them until the run loop has
 * entered it, which is how the policy learns that it is used. */
#ifndef CORELIFT_RUNTIME_JIT_LINKS_H
#define CORELIFT_RUNTIME_JIT_LINKS_H

#include "backend/code/code.h"
#include "runtime/jit/site.h"

typedef struct {
    CodeSpace space; /* All the direct compiler's code lies here. */
    Map arrivals;    /* For each key, a pointer to the first of the links that lead to it. */
    /* Regions that have been entered, and wait to be linked with the next batch. */
    struct Region *waiting;
    uint64_t last_batch; /* The count of translated steps when the last batch was linked. */
} Links;

/* What a region keeps of this. It starts all zero. */
typedef struct {
    enum {
        REGION_UNLINKED,
        REGION_WAITING,
        REGION_LINKED
    } state;
    bool was_undone;        /* It has been closed once, and so may well be again. */
    uint64_t waiting_since; /* a count of translated steps */
    struct Region *next_waiting;
    struct Link *departures; /* It has these only while it is linked. */
    size_t departure_count;
} RegionLinks;

void links_init(Engine *engine);
/* Gives a plan what the engine's quick regions must have in common. */
void links_equip(const Engine *engine, RegionPlan *plan);
/* Call it before the run loop enters a site. Returns false, having stopped the machine, if the code
 * cannot be made executable. */
bool links_enter(Engine *engine, const Site *site);
/* Closes every way into a site, whose region is changing or may no longer be entered. */
void links_forget_site(Engine *engine, Site *site);
/* Aims a region's own links back at their stubs. */
void links_forget_region(Engine *engine, struct Region *region);
/* Does so for every region, so that their code can be copied. */
void links_undo_all(Engine *engine);
/* Call it once all the code has been freed. */
void links_clear(Engine *engine);

#endif
