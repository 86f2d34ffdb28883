/* The inside of the translating engines, for the files of runtime/jit/ alone.
 *
 * A site is a key at which a block starts. Its versions are translations of that block, each for
 * the case that the machine was in when it was lifted. A region is sites compiled together. */
#ifndef CORELIFT_RUNTIME_JIT_JIT_H
#define CORELIFT_RUNTIME_JIT_JIT_H

#include "backend/worker.h"
#include "runtime/arena.h"
#include "runtime/engine.h"
#include "runtime/lift.h"
#include "runtime/map.h"
#include "runtime/random.h"
#include "runtime/tally.h"

enum {
    BLOCK_MAX_STEPS = 96
};

#define KEY_MASK ((UINT64_C(1) << KEY_BITS) - 1)

/* One operation of a counted block. */
typedef struct {
    OperationTally *tally;
    uint64_t cycles; /* from the start of the block to its end, or VM_NEVER if that is a note */
} CountedOperation;

typedef struct {
    IrBlock *block;
    uint64_t taken[2];
    CountedOperation *operations; /* NULL unless profiling */
    size_t counter;
} Version;

typedef struct Site {
    uint64_t key;                        /* with its processor's tag */
    Version versions[SITE_MAX_VERSIONS]; /* longest first */
    unsigned version_count;
    uint64_t targets[SITE_MAX_TARGETS];
    unsigned target_count;
    uint64_t heat; /* executions seen since it was last compiled */
    bool listed;   /* in Engine.warm */
    bool chosen;   /* for the region being planned */
    struct Region *region;
    unsigned entry;
    unsigned compilations;
    unsigned compiled_versions; /* how many it had when it was last compiled */
    unsigned holders;           /* regions with a copy of it */
    unsigned limit;             /* if not 0, its blocks are cut to so many steps, and not chained */
    struct Site *cut;           /* the next such site for the same key */
    struct Site *next_warm;
} Site;

typedef struct Region {
    Code *code; /* NULL until installed */
    bool dead;
    unsigned site_count, owned; /* `owned` of them still enter here */
    size_t bytes;
    struct Region *next;
    Site *sites[];
} Region;

struct Engine {
    Vm *vm;
    Arena *arena;
    EngineKind kind;
    EngineOptions options;
    Random random;

    Ir *ir;
    uint64_t values[IR_MAX_INSTRUCTIONS]; /* of the block last evaluated */
    Map sites, watches;
    Site *warm; /* those with heat */
    size_t counters_used;
    size_t bytes; /* held by sites and regions */

    Compiler *compiler;
    Worker *worker;
    Job job;
    bool job_pending;
    Region *compiling;
    uint64_t install_step;
    Region *regions, *graveyard;

    uint64_t heat, threshold; /* work done outside compiled code, and how much starts a recording */
    int64_t recording;        /* what is left of the present one */
    struct {
        uint64_t key, step; /* the number, from 1, of its first step */
        unsigned limit;
    } last;       /* the latest block that was run by itself, near a step limit */
    bool learned; /* it has found something new */
};

/* ---- lift.c ---- */

/* Lifts a block from the machine as it is now. False if the first operation is declined. */
bool lift_version(Engine *engine, Site *site, unsigned limit, Version *version);

/* ---- watch.c ---- */

bool watch_is_volatile(const Engine *engine, uint64_t address);
bool watch_add(Engine *engine, uint64_t address, Site *site);
/* Finds a word that has changed since the site was lifted from it, which is a fault in Corelift. */
bool watch_find_stale(const Engine *engine, const Site *site, uint64_t *address, uint64_t *value);
void watch_clear(Engine *engine);

/* ---- site.c ---- */

/* NULL, having stopped the machine, if memory runs out. */
Site *site_obtain(Engine *engine, uint64_t key, unsigned limit);
/* The version whose guards hold now, lifted if need be, with its results in engine->values. */
Version *site_choose(Engine *engine, Site *site, bool *added);
/* Commits the version just chosen, notes where it went, and returns that key. */
uint64_t site_commit(Engine *engine, Site *site, Version *version);
/* Discards its versions, and every region that has a copy of them. */
void site_discard(Engine *engine, Site *site);
void site_clear_all(Engine *engine);

/* ---- plan.c ---- */

/* Takes the hottest sites off the warm list. NULL if none is worth compiling. */
Region *plan_hot_region(Engine *engine);
Region *plan_single(Site *site);
bool plan_is_worthwhile(const Engine *engine);
char *plan_write(const Engine *engine, const Region *region);

/* ---- run.c and eager.c ---- */

enum {
    LAST_STRETCH = 512 /* cycles interpreted when a block does not fit */
};

static inline uint64_t key_of(const Engine *engine, unsigned cpu)
{
    return engine->vm->machine->key(engine->vm, cpu) | processor_tag(cpu);
}

/* Runs compiled code for at most `cycles`, and returns the exit key with its flags. */
uint64_t site_enter(Engine *engine, const Site *site, unsigned cpu, uint64_t cycles);
void eager_run(Engine *engine, unsigned cpu, uint64_t until);

/* ---- cache.c ---- */

void cache_keep_bounded(Engine *engine);

/* Compiles and installs a region before returning. */
void cache_compile_now(Engine *engine, Region *region);
/* Installs what the compile thread has finished, and gives it more. */
void cache_tend(Engine *engine);
void cache_discard_holders(Engine *engine, const Site *site);
void cache_finish_job(Engine *engine);
void cache_clear(Engine *engine);

static inline void engine_out_of_memory(Engine *engine)
{
    vm_stop(engine->vm, STOP_INTERNAL, "out of memory");
}

#endif
