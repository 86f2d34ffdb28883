/* Keeps translations while their code is out of memory, and revives them when it comes back.
 *
 *                 a store changes one of its words
 *        AWAKE ---------------------------------------> ASLEEP
 *   its words are marked <------------------------- its words are not, so the rest of
 *                  the program arrives at its key,     the overlay is stored at full speed
 *                  and all its words are there again
 *
 * So a key may have several sites, one for each content that has lain there. SiteTable.by_key leads
 * to the one that was used last, and the others are on its shelf.
 *
 * A region is closed from when one of its sites falls asleep until they are all awake again. If the
 * program needs some of its sites while others are absent, those leave it, and are compiled again
 * from their IR. The two groups are then kept apart, so regions come to match the overlays. */
#ifndef CORELIFT_RUNTIME_JIT_SHELF_H
#define CORELIFT_RUNTIME_JIT_SHELF_H

#include "runtime/jit/cache.h"

/* The word at `address`, which the site was lifted from, is about to change. */
void shelf_invalidate(Engine *engine, Site *site, uint64_t address);
/* Given the first site of a key, finds one whose words are in memory, and makes that the first. It
 * is then awake, and its region, if it has one, is open. Returns NULL if there is none, or if
 * `first` is. */
Site *shelf_revive(Engine *engine, Site *first);
/* Does as much of that as is needed to enter the site. Once a region has been revived, placing its
 * footprint is enough: it stays closed, and its sites stay asleep. */
Site *shelf_arrive(Engine *engine, Site *first);
/* Revives each of a processor's regions that is in memory, so that the sites of the one that is
 * wanted, and of its neighbours, can be planned with. Returns false if it is still closed. */
bool shelf_open(Engine *engine, const Region *wanted);
/* Compiles a region again, with all the others that come and go when it does (gather.c). Returns
 * false if it has changed nothing, since there are none. */
bool shelf_gather(Engine *engine, Region *region);
/* When reviving has failed: makes an empty site the first. Returns NULL if memory runs out. */
Site *shelf_make_room(Engine *engine, Site *first);

/* Whether two sites are likely to be in memory at the same times, and so may share a region. */
bool shelf_may_share(const Engine *engine, const Site *one, const Site *other);
/* Whether any of a region's sites is asleep. */
bool shelf_holds_sleeper(const Region *region);

#endif
