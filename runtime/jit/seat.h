/* Lets processors that are alike use the same translations.
 *
 * Code is lifted for the first processor of a group, whose registers are the *seat*. Any other
 * changes places with it while blocks are lifted, evaluated or run. Where the processors have one
 * memory that is all: they have one tag, and so the same sites and regions.
 *
 * Where each has a memory of its own, blocks see the whole array through a *view*, which is shifted
 * so that the running processor's words lie where the first's do:
 *
 *     the array         [ PP 0 ][ PP 1 ][ PP 2 ] ... [ central ]
 *     PP 2's view                       [ PP 0 ] ... [ central, at an address that is computed ]
 *
 * So its IR and quick code hold for any of them. But each has its own code at a key, and so its own
 * tag, sites and links, and takes a copy of what another has (borrow.c).
 *
 * A profile, a debugger and an archive tell processors apart, so under them each is its own seat.
 */
#ifndef CORELIFT_RUNTIME_JIT_SEAT_H
#define CORELIFT_RUNTIME_JIT_SEAT_H

#include "runtime/jit/site.h"

typedef struct {
    unsigned seat;  /* The processor whose registers its blocks name. */
    uint64_t tag;   /* That of its keys. */
    uint64_t shift; /* What is added to an address in its view, to give one in the array. */
    Layout layout;  /* The arena's, as it looks in that view. */
} Seating;

typedef struct {
    bool are_shared, have_views;
    unsigned refusals; /* How often in a row no lender has been found for new code. */
    unsigned cpu;      /* The processor that the engine is working for. */
    Seating of[VM_MAX_PROCESSORS];
} Seats;

void seats_init(Engine *engine);
/* Call it before any work for a processor. It forgets translations that were made for other seats.
 */
void seats_turn_to(Engine *engine, unsigned cpu);
/* Blocks are lifted, evaluated and run between these two, which do not nest. */
void seat_take(Engine *engine);
void seat_leave(Engine *engine);
/* Makes a plan for the direct compiler, which has its pinned registers, hold in any view. */
void seat_equip(const Engine *engine, RegionPlan *plan);

/* Gives the running processor's site at a key the versions that another processor has for the same
 * words, if it has none. Returns true if it has been given their region too. */
bool borrow_at(Engine *engine, uint64_t key);
/* Replaces a quick region with another processor's, if that one has been joined or merged since. */
bool borrow_better(Engine *engine, const Site *site);

#endif
