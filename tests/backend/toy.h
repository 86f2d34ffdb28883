/* Random programs for a toy stack machine, as regions. They call and return, keep locals in frames,
 * store through pointers and loop, so that every pass has work to do. */
#ifndef CORELIFT_TESTS_BACKEND_TOY_H
#define CORELIFT_TESTS_BACKEND_TOY_H

#include "backend/source.h"
#include "runtime/arena.h"
#include "support/random.h"

enum {
    TOY_REGISTERS = 6,
    TOY_WORDS = 128,
    TOY_SITES = 8,
    TOY_FIRST_POOLED = 80, /* The counters from here on are for the passes. */
    TOY_COUNTERS = 160,
    TOY_RUNS = 600,
    TOY_MOST_READS = 64,
    TOY_MOST_CYCLES = 400,
    /* Site N has the key N + 1. This key is outside the region, and chains back to site 0. */
    TOY_OUTSIDE = 100
};

/* All that a run may depend on or change. */
typedef struct {
    uint64_t registers[TOY_REGISTERS], memory[TOY_WORDS];
    uint8_t marks[TOY_WORDS];
    uint64_t counters[TOY_COUNTERS];
    LogEntry log[TOY_MOST_CYCLES];
    uint64_t exit_key, meter;
} ToyState;

typedef struct {
    Arena *arena;
    uint64_t seed;
    ToyState rehearsed; /* as the rehearsal found it, at site 0 */
    SitePlan sites[TOY_SITES];
    JumpTarget targets[TOY_SITES];
    RegionPlan plan;
    unsigned run_count;
    struct {
        unsigned site, version;
        uint64_t reads[TOY_MOST_READS];
    } runs[TOY_RUNS];
} Toy;

/* Lifts a program as it runs it. With `counted`, its plan has counters and logs. */
Toy *toy_create(uint64_t seed, bool counted);
void toy_destroy(Toy *toy);
/* Gives the region, with its rehearsal, before any pass. */
RegionSource *toy_source(const Toy *toy);

/* Gives the rehearsed state, with a few things changed that the passes may have relied on. */
ToyState toy_disturb(const Toy *toy, Random *random);
void toy_load(const Toy *toy, const ToyState *state);
ToyState toy_save(const Toy *toy, uint64_t exit_key, uint64_t meter);
/* Runs the blocks one by one from site 0, with the evaluator of blocks. */
ToyState toy_run_blocks(const Toy *toy, const ToyState *start);

#endif
