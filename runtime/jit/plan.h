/* Chooses the sites of a region, and describes it to a back end. A planned region is in the
 * engine's heap, and is the caller's until cache_hold(). Any of these returns NULL if memory runs
 * out. */
#ifndef CORELIFT_RUNTIME_JIT_PLAN_H
#define CORELIFT_RUNTIME_JIT_PLAN_H

#include "runtime/jit/cache.h"

/* Whether any warm site is worth compiling. */
bool plan_is_worthwhile(const Engine *engine);
/* Takes the hottest sites off the warm list, for quick code. */
Region *plan_hot_region(Engine *engine);
/* Takes a quick region's sites, and as many of their neighbours as will fit, for LLVM. */
Region *plan_optimised_region(Engine *engine, const Region *quick);
/* Does the same for the direct compiler, which can take many more. */
Region *plan_joined_region(Engine *engine, const Region *quick);
/* Takes just these sites. */
Region *plan_region(Engine *engine, Site *const *sites, unsigned count, bool quick);

/* Copies all that LLVM's job needs of the region. The caller destroys it. */
RegionSource *plan_source(Engine *engine, const Region *region);
/* Compiles it with the direct compiler. */
Code *plan_compile(Engine *engine, const Region *region);

#endif
