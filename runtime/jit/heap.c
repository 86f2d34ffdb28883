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

static bool create_arena(unsigned *arena)
{
    size_t size = sizeof *arena;
    return mallctl && mallocx && dallocx && mallctl("arenas.create", arena, &size, NULL, 0) == 0;
}

static void destroy_arena(unsigned arena)
{
    char command[40];
    snprintf(command, sizeof command, "arena.%u.destroy", arena);
    mallctl(command, NULL, NULL, NULL, 0);
}

/* An arena cannot be destroyed while a thread's cache holds any of it, so those are bypassed. */
static void *allocate_in_arena(unsigned arena, size_t size)
{
    return mallocx(size, MALLOCX_ARENA(arena) | MALLOCX_TCACHE_NONE);
}

static void free_in_arena(void *memory)
{
    dallocx(memory, MALLOCX_TCACHE_NONE);
}

#endif

void *heap_allocate(Heap *heap, size_t size)
{
#ifdef CORELIFT_JEMALLOC
    if (heap->source == HEAP_UNUSED && create_arena(&heap->arena))
        heap->source = HEAP_JEMALLOC;
    if (heap->source == HEAP_JEMALLOC)
        return allocate_in_arena(heap->arena, size);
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
        free_in_arena(memory);
#endif
}

void heap_release(Heap *heap)
{
#ifdef CORELIFT_JEMALLOC
    if (heap->source == HEAP_JEMALLOC)
        destroy_arena(heap->arena);
#endif
    heap->source = HEAP_UNUSED;
}
