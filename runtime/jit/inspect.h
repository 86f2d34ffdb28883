/* Looks into translations, for the disassembler, validation, the sampler and crash reports. */
#ifndef CORELIFT_RUNTIME_JIT_INSPECT_H
#define CORELIFT_RUNTIME_JIT_INSPECT_H

#include "runtime/jit/engine.h"

/* Finds the processor and first key of the region that holds a host address. A signal handler may
 * call it. */
bool engine_locate(const Engine *engine, uintptr_t address, unsigned *cpu, uint64_t *key);

/* For printing IR in the machine's own radix. */
IrContext engine_printing_context(const Engine *engine);
/* Lifts the block at a processor's current key, at most `limit` operations, and prints it as IR or
 * as LLVM assembly. Returns its steps: 0, printing nothing, if the lifter declines the first. */
unsigned engine_print_block(Engine *engine, unsigned cpu, unsigned limit, bool llvm, FILE *out);

bool engine_has_quick_code(const Engine *engine);
/* Gives optimised code to all that has quick code, in at most so many regions, and returns how many
 * it made. They are planned and compiled just as hot ones are. */
unsigned engine_optimise_all(Engine *engine, unsigned most_regions);

/* Evicts one region, as if it were the coldest in a full cache. Any number chooses one. */
void engine_evict_one(Engine *engine, uint64_t choice);

/* The last block that `eager` ran before a step limit. */
typedef struct {
    uint64_t step, cycle; /* The counts at which it began. */
    uint64_t place;       /* Its key under Machine.place_mask. */
    unsigned cpu;
    bool stale; /* It was lifted from `stale_value`, which the word no longer holds. */
    uint64_t stale_address, stale_value;
    unsigned steps; /* How many operations it has. */
} LastBlock;

/* Describes that block, and prints the IR of its region. Returns false if no such block has run
 * since the last call. */
bool engine_last_block(Engine *engine, LastBlock *last, FILE *out);
/* Whether any word has changed unnoticed since it was lifted, which is a fault in Corelift. */
bool engine_has_stale_word(const Engine *engine);
/* Whether the processor's next operation was lifted from a word that has changed unnoticed. */
bool engine_fetches_stale_word(Engine *engine, unsigned cpu);

#endif
