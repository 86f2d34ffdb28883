/* The memory of one engine's sites, versions, IR blocks and regions. They all die when the code
 * cache is emptied. Among the process's other allocations they would leave pages that are partly in
 * use, so a large program's have a jemalloc arena to themselves, whose pages then all go back to
 * the system. In a process without jemalloc they come from malloc(). */
#ifndef CORELIFT_RUNTIME_JIT_HEAP_H
#define CORELIFT_RUNTIME_JIT_HEAP_H

#include <stdbool.h>
#include <stddef.h>

/* A Heap that is all zero is ready for use. */
typedef struct {
    bool has_arena;
    unsigned allocations;  /* These are counted until it is time for one. */
    unsigned arena, cache; /* These are jemalloc's numbers for it, and for its cache. */
} Heap;

/* `size` is not 0, and the memory is not cleared. Returns NULL if memory runs out. */
void *heap_allocate(Heap *heap, size_t size);
/* `memory` may be NULL. */
void heap_free(const Heap *heap, void *memory);
/* Gives the pages back, once everything has been freed. The heap may then be used again. */
void heap_release(Heap *heap);

#endif
