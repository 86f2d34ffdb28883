/* The translating engines, as the rest of the runtime and the tools see them. */
#ifndef CORELIFT_RUNTIME_JIT_ENGINE_H
#define CORELIFT_RUNTIME_JIT_ENGINE_H

#include "runtime/vm.h"

typedef struct Engine Engine;

enum {
    KEY_BITS = 56
};

/* Added to a key, so that no two processors share one. */
static inline uint64_t processor_tag(unsigned cpu)
{
    return (uint64_t)cpu << KEY_BITS;
}

/* None of these changes what the guest does. */
typedef struct {
    size_t cache_bytes;    /* the code cache is emptied when it holds more */
    uint64_t warm_up;      /* the fewest steps interpreted between looks for hot code */
    int64_t recording;     /* about how many steps each look lasts */
    uint64_t install_seed; /* if not 0, regions arrive after pseudo-random numbers of steps */
    bool hasty;            /* optimises each region almost at once, to test that */
    bool only_llvm;        /* even quick code comes from LLVM, as on a host that is not x86-64 */
    bool perf_map;         /* names each region in /tmp/perf-PID.map */
    /* Names guest code for the host's tools. */
    void (*name_code)(const void *names, const Instruction *instruction, char *text, size_t size);
    const void *names;
    FILE *trace; /* gets a line for each region compiled or discarded */
    /* Also lifts each block cut short after every operation, from the same state, so that a
     * difference can be narrowed to one of them. */
    bool keep_prefixes;
    /* Sees each block as it is lifted. */
    void (*inspect_block)(void *context, const IrBlock *block);
    /* Hears of each guard that fails while the engine is learning. */
    void (*note_guard)(void *context, const char *reason);
    void *context;
    uint64_t last_translated; /* `eager` interprets the steps after this one */
} EngineOptions;

Engine *engine_create(Vm *vm, EngineKind kind);
void engine_destroy(Engine *engine);
/* Change them before the first run. */
EngineOptions *engine_options(Engine *engine);
EngineKind engine_kind(const Vm *vm);

/* Changes between the two translating engines, and keeps what has been compiled. */
void engine_set_kind(Engine *engine, EngineKind kind);

/* Makes `jit` lift what it next meets outside compiled code, however little that has run. */
void engine_record_now(Engine *engine);

/* Has `jit` compile the code at a place as soon as it gets there. */
void engine_expect(Engine *engine, unsigned cpu, uint64_t place);

/* The disk cache. `name` says which program this is; regions kept from its earlier runs are used
 * wherever memory still holds their code. Neither call can fail: there is then no cache. */
void engine_open_store(Engine *engine, const char *name);
void engine_save_store(Engine *engine);

/* Runs a processor for as long as may_run(). */
void engine_run(Engine *engine, unsigned cpu, uint64_t until);

/* Discards what depends on a marked word. `patched` says that the program itself is storing. */
void engine_invalidate(Engine *engine, uint64_t address, bool patched);
/* Discards what depends on any word that has changed unreported. */
void engine_check_memory(Engine *engine);
/* Discards everything. */
void engine_forget(Engine *engine);
/* Moves the counts kept by translated code into the tally. */
void engine_collect_counts(Engine *engine);

/* While there is a tally, the engine keeps a record of each region and of the ways out of them. */
typedef struct {
    unsigned cpu, sites, retranslations;
    Instruction first; /* of its hottest block */
    bool quick;
    double compile_seconds;
    size_t size;
    uint64_t entries;
    bool overwritten;
    uint64_t address; /* the index of the word whose change ended it */
} RegionRecord;

typedef struct {
    size_t region; /* an index into the records */
    unsigned cpu;
    Instruction instruction; /* at which it left, or whose guard failed */
    const char *reason;
    uint64_t count;
} ExitRecord;

/* Appends them to two arrays. */
void engine_records(Engine *engine, Buffer *regions, Buffer *exits);

/* The functions under which the engine translates, for a sampler of the host's time. */
bool engine_is_translating(uintptr_t function);

/* Finds the processor and first key of the region that holds a host address. Signal-safe. */
bool engine_locate(const Engine *engine, uintptr_t address, unsigned *cpu, uint64_t *key);

/* Lifts the block at a processor's current key, at most `limit` operations, and prints it as IR or
 * as LLVM assembly. Returns its steps: 0, printing nothing, if the interpreter keeps the first. */
unsigned engine_print_block(Engine *engine, unsigned cpu, unsigned limit, bool llvm, FILE *out);

/* The last block that `eager` ran before a step limit. */
typedef struct {
    uint64_t step;  /* how many had been done before it */
    uint64_t cycle; /* at which it began */
    unsigned cpu;
    bool stale; /* it was lifted from a word that has since changed: */
    uint64_t stale_address, stale_value;
} LastBlock;

/* Describes that block, and prints the IR of its region. False if there was none since last asked.
 */
bool engine_last_block(Engine *engine, LastBlock *last, FILE *out);
/* Whether any word has changed unnoticed since it was lifted, which is a fault in Corelift. */
bool engine_has_stale_word(const Engine *engine);
/* Whether the processor's next operation was lifted from a word that has changed unnoticed. */
bool engine_fetches_stale_word(Engine *engine, unsigned cpu);

#endif
