/* The inside of the translating engines, for the files of runtime/jit/ alone.
 *
 * A site is a key at which a block starts. Its versions are translations of that block, each for
 * the case that the machine was in when it was lifted. A region is sites compiled together: first
 * quickly; again with its neighbours once it has run for a while; and with care if it runs for
 * long.
 */
#ifndef CORELIFT_RUNTIME_JIT_JIT_H
#define CORELIFT_RUNTIME_JIT_JIT_H

#include "backend/llvm/worker.h"
#include "runtime/arena.h"
#include "runtime/counting/tally.h"
#include "runtime/jit/disk_cache.h"
#include "runtime/jit/inspect.h"
#include "runtime/jit/region_stats.h"
#include "runtime/lift.h"
#include "support/map.h"
#include "support/random.h"

enum {
    BLOCK_MAX_STEPS = 96,
    REGION_SIZE = 6000, /* IR instructions; LLVM's time grows faster than this */
    WAYS_ON = CHAIN_SLOTS,
    FRUIT = 3 /* recordings that a proven region pays for */
};

/* One operation of a counted block. */
typedef struct {
    OperationTally *tally;
    Edge *edge;     /* by which it reaches the block's next operation, or NULL */
    uint32_t fixed; /* its cycles, but for those of its note */
    bool has_note;
} CountedOperation;

typedef struct {
    size_t counter, target_counter; /* as in a VersionPlan */
    bool logged, jumps;
    unsigned steps;
    unsigned first_call;  /* the first operation that call stacks need to hear of, or `steps` */
    uint64_t fixed_after; /* the cycles of those after it */
    Edge *exits[2];       /* of the last operation */
    CountedOperation operations[];
} Counted;

typedef struct {
    IrBlock *block;
    uint64_t taken[2];
    const Counted *counted; /* NULL unless profiling */
} Version;

typedef struct Site {
    uint64_t key;      /* with its processor's tag */
    Version *versions; /* longest first */
    Buffer targets;    /* of JumpTarget */
    unsigned version_count;
    bool listed;            /* in Engine.warm */
    bool chosen;            /* for the region being planned */
    uint64_t heat;          /* executions seen since it was last compiled */
    uint64_t sampled_steps; /* of the runs that ended here */
    struct Region *region;
    const struct Region *latest; /* the last that was planned with it; perhaps freed since */
    unsigned entry;
    unsigned compilations, discards;
    unsigned compiled_versions; /* how many it had when it was last compiled */
    unsigned holders;           /* regions with a copy of it */
    unsigned limit;             /* if not 0, its blocks are cut to so many steps, and not chained */
    struct Site *cut;           /* the next such site for the same key */
    struct Site *next_warm;
} Site;

typedef struct Region {
    Code *code; /* NULL until installed */
    bool dead, quick;
    bool proven;                /* the program has come back to it */
    unsigned site_count, owned; /* `owned` of them still enter here */
    unsigned size;              /* in IR instructions */
    unsigned operations;        /* the guest's, in all its blocks */
    uint64_t identity;
    uint64_t joined_at; /* Engine.changes when it was joined to its neighbours, or 0 */
    uint64_t steps;     /* of the runs that ended at its sites */
    size_t bytes, counter;
    struct Region *next;
    Site *sites[]; /* the hottest first */
} Region;

typedef struct {
    Site *site;
    uint64_t value; /* as that site saw it; they differ only if a change went unnoticed */
} Reader;

typedef struct {
    unsigned patches;
    unsigned count, capacity;
    Reader *readers;
} Watch;

typedef struct {
    IrRegister reg;
    uint64_t value;
} SetupValue;

/* How far it is from an operation to the end of a block that holds it. It is only a hint: the
 * interpreter can then go that far in one call, without a look for compiled code at each step. */
typedef struct {
    uint16_t check; /* the low bits of the key */
    uint16_t cycles;
} WayOn;

struct Engine {
    Vm *vm;
    Arena *arena;
    EngineKind kind;
    EngineOptions options;
    Random random;

    Ir *ir;
    uint64_t values[IR_MAX_INSTRUCTIONS]; /* of the block last evaluated */
    WayOn ways_on[WAYS_ON];               /* by chain_slot() */
    Map sites, watches;
    uint64_t patches; /* of all the watched words together */
    Map expected;     /* the places of engine_expect() that it has not yet been to */
    size_t expectations;
    Buffer setup; /* of SetupValue: what lifters have taken from lift_setup() */
    Site *warm;   /* those with heat */
    size_t bytes; /* held by sites and regions */

    size_t counters_used;
    Buffer counted;         /* of Counted * */
    Buffer records;         /* of RegionStats */
    Buffer record_counters; /* of size_t: each one's counter, or 0 once that has been read */
    Map exits;              /* of ExitStats */

    Compiler *compiler;
    Worker *worker;
    Job job;
    bool job_pending;
    Region *compiling;
    Region *ripe; /* a quick one that has earned better code */
    uint64_t install_step;
    uint64_t unsampled_cycles, unsampled_steps; /* of compiled code, since the last sample */
    uint64_t changes;                           /* regions installed, other than by joining */
    uint64_t next_joining; /* the count of translated steps from which another may be paid for */
    uint64_t orphaned;     /* IR instructions in good sites that have lost their region */
    Region *regions, *graveyard;
    struct Store *store;

    uint64_t heat, threshold; /* work done outside compiled code, and how much starts a recording */
    int64_t recording;        /* what is left of the present one */
    int64_t fruit; /* recordings paid for by regions that were proven, less those wasted */
    int64_t gain;  /* lately: steps saved by compiled code, less those spent getting to it */
    uint64_t rest; /* steps that it will only interpret, since that has been a loss */
    uint64_t last_rest;
    bool gave_way[VM_MAX_PROCESSORS]; /* its last turn ended at an operation, not at a time */
    struct {
        uint64_t key;
        unsigned limit;
        bool ran;
        LastBlock block;
    } last; /* the latest block that was run by itself, near a step limit */
};

/* ---- lift.c ---- */

/* Lifts a block from the machine as it is now. False if the first operation is declined. */
bool lift_version(Engine *engine, Site *site, unsigned limit, Version *version);

uint64_t lift_setup_value(Engine *engine, IrRegister reg);

/* ---- watch.c ---- */

bool watch_is_volatile(const Engine *engine, uint64_t address);
bool watch_patches_are_rare(const Engine *engine);
bool watch_add(Engine *engine, uint64_t address, Site *site);
/* Finds a word that has changed since the site, or any if it is NULL, was lifted from it. That is a
 * fault in Corelift. */
bool watch_find_stale(const Engine *engine, const Site *site, uint64_t *address, uint64_t *value);
/* Puts back every such word as it was lifted, and lists the address and value that each had. */
void watch_turn_back(Engine *engine, Buffer *pairs);
void watch_clear(Engine *engine);

/* ---- site.c ---- */

/* NULL, having stopped the machine, if memory runs out. */
Site *site_obtain(Engine *engine, uint64_t key, unsigned limit);
/* Takes the version's block, even if memory runs out, when it returns NULL. */
Version *site_add(Engine *engine, Site *site, const Version *version);
/* The guard of a version that fails now, or NULL, with the results in engine->values. */
const IrInstruction *site_evaluate(Engine *engine, const Version *version);
/* The version whose guards hold now, lifted if need be, with its results in engine->values. */
Version *site_choose(Engine *engine, Site *site, bool *added);
/* Runs the version just chosen, and notes where it went. */
void site_commit(Engine *engine, Site *site, Version *version);
/* Counts a run of it towards its next compilation. */
void site_warm(Engine *engine, Site *site);
/* In IR instructions. */
unsigned site_size(const Site *site);
/* Discards its versions, and every region that has a copy of them. */
void site_discard(Engine *engine, Site *site);
void site_clear_all(Engine *engine);

/* ---- count.c: only while there is a tally ---- */

/* `keys` has one for each operation. NULL, having stopped the machine, if memory runs out. */
const Counted *count_block(Engine *engine, const IrBlock *block, const CountedOperation *operations,
                           const uint64_t *keys);
/* Does what compiled code would, for the block in engine->values that has gone to `key`. */
void count_commit(Engine *engine, const Version *version, uint64_t key);
/* After blocks have run for so many cycles, and left so many on the meter. */
void count_run(Engine *engine, unsigned cpu, uint64_t cycles, uint64_t left);
void count_clear(Engine *engine);

/* ---- record.c: likewise ---- */

void record_region(Engine *engine, Region *region);
/* NULL if it has none. */
RegionStats *record_of(const Engine *engine, const Region *region);
void record_exit(Engine *engine, uint64_t exit);
void record_collect(Engine *engine);

/* ---- plan.c ---- */

/* Takes the hottest sites off the warm list. NULL if none is worth compiling. */
Region *plan_hot_region(Engine *engine);
/* A quick region's sites, with as many of their neighbours as will fit. */
Region *plan_better_region(Engine *engine, const Region *quick);
/* The same for the direct compiler, which can take many more. */
Region *plan_joined_region(Engine *engine, const Region *quick);
Region *plan_region(Site *const *sites, unsigned count, bool quick);
bool plan_is_worthwhile(const Engine *engine);
/* For LLVM, and with the direct compiler. Each gives NULL if memory runs out. */
char *plan_write(const Engine *engine, const Region *region);
Code *plan_compile(const Engine *engine, const Region *region);

/* ---- promote.c ---- */

/* How many more cycles compiled code may run before a sample is due. */
uint64_t promote_cycles_to_sample(const Engine *engine);
/* Takes a sample of where compiled code is, and gives better code to a region that has earned it.
 */
void promote_sample(Engine *engine, Region *entered, uint64_t exit);

/* ---- run.c and eager.c ---- */

enum {
    LAST_STRETCH = 512 /* cycles interpreted when a block does not fit */
};

static inline uint64_t key_of(const Engine *engine, unsigned cpu)
{
    const Vm *vm = engine->vm;
    return vm->machine->key(vm, cpu) | processor_tag(cpu) |
           (vm->tally && in_control_state(vm, cpu) ? TAG_CONTROL_STATE : 0);
}

/* Runs compiled code for at most `cycles`, and returns the exit key with its flags. */
uint64_t site_enter(Engine *engine, const Site *site, unsigned cpu, uint64_t cycles);
void eager_run(Engine *engine, unsigned cpu, uint64_t until);

/* ---- cache.c ---- */

void cache_keep_bounded(Engine *engine);
/* `jit` then adds nothing, and keeps what it has until emptying the cache would pay. */
bool cache_is_nearly_full(const Engine *engine);
void cache_evict(Engine *engine);

/* Compiles and installs a region before returning. */
void cache_compile_now(Engine *engine, Region *region);
/* Installs one that has its code already. */
void cache_adopt(Engine *engine, Region *region);
/* Gives quick code to all that has been recorded: at once, unless LLVM must make it. */
void cache_compile_recorded(Engine *engine);
/* Installs what the compile thread has finished, and gives it more. */
void cache_tend(Engine *engine);
/* `address` is of the word whose change is the cause, or VM_NEVER. */
void cache_discard_holders(Engine *engine, const Site *site, uint64_t address);
void cache_finish_job(Engine *engine);
void cache_clear(Engine *engine);

/* ---- store.c ---- */

/* Installs those regions from the disk whose code is in memory now. */
void store_adopt(Engine *engine);
void store_close(Engine *engine);

static inline void engine_out_of_memory(Engine *engine)
{
    vm_stop(engine->vm, STOP_INTERNAL, "out of memory");
}

#endif
