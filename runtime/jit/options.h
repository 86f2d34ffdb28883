/* The settings of a translating engine. None of them changes what the guest does. */
#ifndef CORELIFT_RUNTIME_JIT_OPTIONS_H
#define CORELIFT_RUNTIME_JIT_OPTIONS_H

#include "runtime/machine.h"

typedef struct {
    /* The policy (policy.h) reads these. */
    size_t cache_bytes; /* The code cache is kept to this size. */
    uint64_t warm_up;   /* About the fewest steps that are interpreted between two recordings. */
    int64_t recording;  /* About how many steps a recording lasts. */
    unsigned step_nanoseconds; /* See Machine. */
    bool one_core;             /* The compile thread takes its time from the guest. */
    /* If this is not 0, LLVM's regions arrive after pseudo-random numbers of steps, so that a test
     * has the same schedule on every run. */
    uint64_t install_seed;
    /* If this is not 0, a seeded run keeps every rule of the shipped policy, with its waits divided
     * by this, so that a short program meets them all. */
    unsigned scale_down;
    bool light_llvm; /* LLVM compiles the second tier's text as it would quick code, for tests. */
    bool optimise_at_once; /* Each region tiers up almost at once, to test the second tier. */
    bool only_llvm;        /* Even quick code comes from LLVM, as on a host that is not x86-64. */

    /* These serve the host's tools. */
    /* Each region is named in /tmp/perf-PID.map. That file has no way to say that an address has
     * changed hands, so no code is freed while the engine lasts. */
    bool perf_map;
    FILE *jitdump; /* It gets each region's code: see backend/code/jitdump.h. */
    void (*name_code)(const void *names, const Instruction *instruction, char *text, size_t size);
    const void *names;
    FILE *warnings; /* It is told if LLVM cannot be used. */
    FILE *listing;  /* It gets each region that the passes work on, as they leave it. */
    FILE *trace;    /* It gets a line for each region that is installed or discarded. */

    /* These serve validation. With `keep_prefixes` each block is also lifted cut short after every
     * operation, from the same state, so that a difference can be narrowed to one of them. */
    bool keep_prefixes;
    /* This is called with each block as it is lifted. */
    void (*inspect_block)(void *context, const IrBlock *block);
    /* This is called for each guard that fails while a version is being chosen. */
    void (*note_guard)(void *context, const char *reason);
    /* This is called as each region of the second tier arrives. */
    void (*note_optimised)(void *context);
    void *context;
    uint64_t last_translated; /* `eager` interprets the steps after this one. */
} EngineOptions;

#endif
