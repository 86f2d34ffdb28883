/* The code cache owns the regions. A region is planned, then held while it is compiled, then
 * installed. It may be discarded at any time after it is held, and is freed some time later. */
#ifndef CORELIFT_RUNTIME_JIT_CACHE_H
#define CORELIFT_RUNTIME_JIT_CACHE_H

#include "backend/llvm/worker.h"
#include "runtime/jit/footprint.h"
#include "runtime/jit/links.h"
#include "runtime/jit/policy.h"
#include "runtime/jit/site.h"

typedef struct Region {
    Code *code; /* This is NULL until it has been compiled. */
    bool discarded;
    bool closed; /* It cannot be entered, since some of its code may be absent: see shelf.h. */
    bool quick;  /* Its code is of the first tier. */
    unsigned site_count;
    unsigned owned; /* So many of its sites are still entered here, and not in a newer region. */
    RegionHistory history;
    Footprint footprint; /* It is empty until the region has been revived once. */
    RegionLinks links;
    uint64_t
        last_entered;  /* The step at which it was installed, or last entered by the run loop. */
    uint64_t identity; /* See RegionPlan. */
    size_t bytes;      /* Its share of CodeCache.bytes. */
    size_t counter;    /* Its first counter, or 0 if there is no tally. */
    struct Region *next;
    Site *sites[]; /* The hottest comes first. */
} Region;

typedef struct {
    Region *regions;   /* The newest comes first. */
    Region *discarded; /* These wait to be freed until the compile thread is idle. */
    size_t bytes;      /* The memory that all sites and regions hold. */
    uint32_t tags;     /* A bit for each processor's tag with which a region has been installed. */
    Links links;
    Buffer retired; /* A pointer to each Code that is kept only for EngineOptions.perf_map. */
} CodeCache;

/* Takes a planned region. From here on it is discarded if any of its words changes. */
void cache_hold(Engine *engine, Region *region);
/* Makes a held region, which now has its code, the way into its sites. */
void cache_install(Engine *engine, Region *region);
/* Discards each region that has a copy of the site. `address` is that of the word whose change is
 * the cause, or VM_NEVER. */
void cache_discard_holders(Engine *engine, const Site *site, uint64_t address);
/* Discards a held region although its words have not changed. */
void cache_abandon(Engine *engine, Region *region);
void cache_free_discarded(Engine *engine);
void cache_clear(Engine *engine);
/* Frees the code that was retired, when the cache is clear and the engine is ending. */
void cache_free_retired(Engine *engine);

/* Makes the engine forget everything, and counts that as an eviction. */
void cache_evict(Engine *engine);
/* Evicts the regions that have gone unused for longest; or everything, if that is not enough. */
void cache_make_room(Engine *engine);
/* Evicts if the cache, or the space for counters, has overflowed. */
void cache_keep_bounded(Engine *engine);

/* Installs those regions of the disk cache whose words are in memory now. */
void disk_cache_adopt(Engine *engine);
void disk_cache_close(Engine *engine);

#endif
