/* What count.c and log.c share. */
#ifndef CORELIFT_RUNTIME_JIT_COUNT_H
#define CORELIFT_RUNTIME_JIT_COUNT_H

#include "runtime/jit/jit.h"

static inline Counted *counted_at(const Engine *engine, size_t index)
{
    return BUFFER_ITEMS(Counted *, engine->counted)[index];
}

/* NULL if the key is that of the next operation. */
Edge *edge_to(Engine *engine, OperationTally *from, uint64_t key);
/* Gives counters to the known targets of a site's computed jumps, for a region about to be
 * optimised. Call stacks need the log anyway, so then it does nothing. */
void count_targets(Engine *engine, const Site *site);

#endif
