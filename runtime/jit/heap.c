#include "runtime/jit/heap.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef CORELIFT_JEMALLOC

#include <jemalloc/jemalloc.h>

/* libcorelift does not link jemalloc, which would replace its host's allocator and cannot be loaded
 * by dlopen(). These are null unless the process has jemalloc already. */
#pragma weak mallctl
#pragma weak mallocx
#pragma weak dallocx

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
    if (!mallctl || !mallocx || !dallocx || !create("arenas.create", &heap->arena))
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
    if (heap->source == HEAP_UNUSED && create_arena(heap))
        heap->source = HEAP_JEMALLOC;
    if (heap->source == HEAP_JEMALLOC)
        return mallocx(size, MALLOCX_ARENA(heap->arena) | MALLOCX_TCACHE(heap->cache));
#endif
    heap->source = HEAP_MALLOC;
    return malloc(size);
}

void heap_free(const Heap *heap, void *memory)
{
    if (heap->source == HEAP_MALLOC)
        free(memory);
#ifdef CORELIFT_JEMALLOC
    else if (memory)
        dallocx(memory, MALLOCX_TCACHE(heap->cache));
#endif
}

void heap_release(Heap *heap)
{
#ifdef CORELIFT_JEMALLOC
    if (heap->source == HEAP_JEMALLOC) {
        mallctl("tcache.destroy", NULL, NULL, &heap->cache, sizeof heap->cache);
        destroy_arena(heap->arena);
    }
#endif
    heap->source = HEAP_UNUSED;
}
