/* Sites and their versions. Until a site is compiled its blocks are run by the IR's evaluator,
 * which is how the engine learns what the program does there. */
#ifndef CORELIFT_RUNTIME_JIT_SITE_H
#define CORELIFT_RUNTIME_JIT_SITE_H

#include "runtime/jit/engine.h"
#include "support/map.h"

enum {
    BLOCK_MAX_STEPS = 96
};

typedef struct {
    IrBlock *block;
    uint64_t taken[2];             /* How often the evaluator has left it for each target. */
    const struct Counted *counted; /* This is NULL unless there is a tally. */
} Version;

typedef struct Site {
    uint64_t key;      /* It includes the tag. */
    Version *versions; /* The longest comes first. */
    Buffer targets;    /* A JumpTarget for each key that its computed jumps have gone to. */
    unsigned version_count;
    bool is_warm;           /* It is on the list SiteTable.warm. */
    bool chosen;            /* It is in the region that is being planned. */
    uint64_t recent_runs;   /* The evaluator's runs of it since it was last compiled. */
    uint64_t sampled_steps; /* The steps of the samples that found compiled code here. */
    struct Region *region;  /* The region by which it is entered, or NULL. */
    /* The last region that was planned with it. That may have been freed, so only compare it. */
    const struct Region *latest;
    unsigned entry; /* Its number in `region`. */
    unsigned compilations, discards;
    unsigned compiled_versions; /* How many versions it had when it was last compiled. */
    Buffer holders;             /* A pointer to each region that has a copy of it. */
    /* If this is not 0, its blocks are cut to so many steps, and no region chains to it. */
    unsigned limit;
    struct Site *next_cut; /* The next site with the same key and another limit. */
    struct Site *next_warm;

    struct Reading *readings; /* The words that its versions take to be constants. */
    unsigned reading_count, reading_room;
    uint64_t volatile_word; /* 1 + the address of a word of its code that is loaded, or 0. */
    /* The rest is explained in shelf.h. */
    bool is_asleep;
    bool is_shelved;   /* It is not the first site of its key. */
    bool is_suspended; /* It must not be used until shelf_revive() has looked at it. */
    unsigned group;    /* Sites of two groups have been in memory at different times. 0 is none. */
    struct Site *next_shelved;
    const struct Footprint *admitted_by; /* See footprint_admit(). */
    bool has_departed;                   /* See movable_note_departure(). */
    unsigned refusals; /* How often in a row its first operation has been declined. */
    bool has_alias;    /* The chain table may also lead to it by the key `alias`. */
    uint64_t alias;
} Site;

typedef struct {
    Map by_key;        /* It leads to the sites with no limit. They are in the engine's heap. */
    Site *warm;        /* The sites that have recent runs, and so may be worth compiling. */
    bool has_overlays; /* A transfer has replaced code that had been lifted. */
    unsigned groups;   /* The highest Site.group. */
    uint64_t revivals; /* How often compiled code has been found to be in memory again. */
    /* All that is overwritten between two revivals goes in one epoch. */
    uint32_t epoch;
    uint64_t revivals_before_epoch;
    struct Footprint *placed; /* The first of the footprints that are placed. */
} SiteTable;

/* Finds a site that is known to be that of the code now in memory. See also site_arrive(). */
static inline Site *site_find(const SiteTable *sites, uint64_t key)
{
    Site *site = map_get(&sites->by_key, key);
    return site && !site->is_suspended ? site : NULL;
}

/* How many of a block's targets are in use. */
static inline unsigned target_count(const IrBlock *block)
{
    return block->exit == IR_EXIT_JUMP ? 0 : block->exit == IR_EXIT_BRANCH ? 2 : 1;
}

static inline size_t site_holder_count(const Site *site)
{
    return site->holders.size / sizeof(void *);
}

static inline struct Region *site_holder(const Site *site, size_t index)
{
    return BUFFER_ITEMS(struct Region *, site->holders)[index];
}

/* Makes a site that is in no table. Returns NULL if memory runs out. */
Site *site_create(Engine *engine, uint64_t key, unsigned limit);
/* Finds or makes a site. Returns NULL, having stopped the machine, if memory runs out. */
Site *site_obtain_at(Engine *engine, uint64_t key, unsigned limit);
/* The same for a key that the program has reached. The site may have a movable key instead. */
Site *site_obtain(Engine *engine, uint64_t key, unsigned limit);
/* Copies a block's bytes to the heap, where a version's block must be. It may return NULL. */
IrBlock *site_copy_block(Engine *engine, const void *bytes, size_t size);
/* Takes the version's block, even if memory runs out, when it returns NULL. */
Version *site_add(Engine *engine, Site *site, const Version *version);
/* Evaluates a version into Workbench.values. Returns the guard that fails, or NULL. */
const IrInstruction *site_evaluate(Engine *engine, const Version *version);
/* Finds the version whose guards hold now, lifting one if need be, and leaves it evaluated. Returns
 * NULL if the operation is the interpreter's. */
Version *site_choose(Engine *engine, Site *site, bool *added);
/* Notes that a version has gone to a key. Returns true if that is a new target of a computed jump,
 * which compiling again would give a comparison of its own. */
bool site_note_exit(Site *site, Version *version, uint64_t key);
/* Commits the version just chosen, and notes where it went. */
void site_commit(Engine *engine, Site *site, Version *version);
/* Counts a run of the site towards its next compilation. */
void site_warm(Engine *engine, Site *site);
/* The IR instructions in all its versions. */
unsigned site_size(const Site *site);
/* Discards its versions, and every region that has a copy of them. */
void site_discard(Engine *engine, Site *site);
void site_clear_all(Engine *engine);

#endif
