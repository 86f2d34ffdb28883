#include "runtime/jit/heap.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    /* So many go without an arena. They get pages that loading the program has used and freed,
     * which is much quicker than mapping new ones. */
    COMMON_ALLOCATIONS = 50000
};

#ifdef CORELIFT_JEMALLOC

#include <jemalloc/jemalloc.h>

/* libcorelift does not link jemalloc, which would replace its host's allocator and cannot be loaded
 * by dlopen(). These are null unless the process has jemalloc already. */
#pragma weak mallctl
#pragma weak mallocx
#pragma weak dallocx

static bool has_jemalloc(void)
{
    return mallctl && mallocx && dallocx;
}

static bool create(const char *command, unsigned *number)
{
    size_t size = sizeof *number;
    return mallctl(command, number, &size, NULL, 0) == 0;
}

static void destroy_arena(unsigned arena)
{
    char command[40];
    snprintf(command, sizeof command, "arena.%u.destroy", arena);
    mallctl(command, NULL, NULL, NULL, 0);
}

/* An arena cannot be destroyed while a thread's cache holds any of it, so it has its own cache. */
static bool create_arena(Heap *heap)
{
    if (!has_jemalloc() || !create("arenas.create", &heap->arena))
        return false;
    if (create("tcache.create", &heap->cache))
        return true;
    destroy_arena(heap->arena);
    return false;
}

#endif

void *heap_allocate(Heap *heap, size_t size)
{
#ifdef CORELIFT_JEMALLOC
    if (heap->allocations < COMMON_ALLOCATIONS && ++heap->allocations == COMMON_ALLOCATIONS)
        heap->has_arena = create_arena(heap);
    if (heap->has_arena)
        return mallocx(size, MALLOCX_ARENA(heap->arena) | MALLOCX_TCACHE(heap->cache));
    if (has_jemalloc())
        return mallocx(size, 0);
#endif
    (void)heap;
    return malloc(size);
}

void heap_free(const Heap *heap, void *memory)
{
#ifdef CORELIFT_JEMALLOC
    if (memory && has_jemalloc()) {
        dallocx(memory, heap->has_arena ? MALLOCX_TCACHE(heap->cache) : 0);
        return;
    }
#endif
    (void)heap;
    free(memory);
}

void heap_release(Heap *heap)
{
#ifdef CORELIFT_JEMALLOC
    if (heap->has_arena) {
        mallctl("tcache.destroy", NULL, NULL, &heap->cache, sizeof heap->cache);
        destroy_arena(heap->arena);
    }
#endif
    /* A program that has filled the cache once is likely to again. */
    *heap = (Heap){.allocations = COMMON_ALLOCATIONS - 1};
}
