/* A plan in the form that the passes work on. It shares nothing that can change with the engine, so
 * the compile thread can use it while the guest runs. */
#ifndef CORELIFT_BACKEND_SOURCE_H
#define CORELIFT_BACKEND_SOURCE_H

#include "backend/region.h"
#include "ir/region/passes.h"
#include "support/buffer.h"

typedef struct {
    IrRegion *region; /* Its plain trees are the plan's versions, in order. */
    IrContext context;
    IrPasses passes;
    IrPool pool; /* It may be left with no counters. */
    /* The rehearsal, which may be left empty: an array of IrRun, and what those point into. */
    Buffer runs;
    uint64_t *reads;
    /* These are the plan's. */
    Layout layout;
    uint64_t identity;
    size_t counter;
    bool alone;
} RegionSource;

/* Returns NULL if memory runs out. */
RegionSource *source_create(const RegionPlan *plan, const IrContext *context);
void source_destroy(RegionSource *source);

/* Runs the passes. Returns NULL, or what is wrong with the region that they have made. */
const char *source_optimise(RegionSource *source);

#endif
