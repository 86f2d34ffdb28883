#include "backend/code/space.h"

#include <sys/mman.h>
#include <unistd.h>

enum {
    ALIGNMENT = 32,
    /* Opening and sealing a chunk takes longer the more pages it has, so the first ones are small.
     * After so many bytes they are huge pages where the host grants them, since a large program's
     * code would otherwise outgrow the processor's TLB. Those may take milliseconds to map. */
    SMALL_CHUNK = 32 << 10,
    SMALL_BYTES = 1 << 20,
    HUGE_PAGE = 2 << 20
};

typedef struct {
    uint8_t *start;
    size_t size;
    bool is_open;
} Chunk;

typedef struct {
    const uint8_t *start;
    size_t size;
} Hole;

static size_t rounded_up(size_t size, size_t unit)
{
    return (size + unit - 1) / unit * unit;
}

static uint8_t *map_open(size_t size)
{
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

/* Each has a gap after it. The system would otherwise join neighbours as they are sealed, and have
 * to part them again. */
static uint8_t *map_apart(size_t size)
{
    size_t gap = (size_t)sysconf(_SC_PAGESIZE);
    uint8_t *start = map_open(rounded_up(size, gap) + gap);
    if (start)
        munmap(start + rounded_up(size, gap), gap);
    return start;
}

static uint8_t *map_huge_pages(size_t size)
{
    uint8_t *start = map_open(size + HUGE_PAGE);
    if (!start)
        return NULL;
    size_t before = -(uintptr_t)start % HUGE_PAGE;
    if (before)
        munmap(start, before);
    munmap(start + before + size, HUGE_PAGE - before);
    madvise(start + before, size, MADV_HUGEPAGE);
    return start + before;
}

static Chunk *chunk_at(const CodeSpace *space, const uint8_t *place)
{
    Chunk *chunk = BUFFER_ITEMS(Chunk, space->chunks);
    while ((uintptr_t)place - (uintptr_t)chunk->start >= chunk->size)
        chunk++;
    return chunk;
}

static bool add_chunk(CodeSpace *space, size_t least)
{
    bool is_small = space->bytes + least <= SMALL_BYTES;
    size_t size = rounded_up(least, is_small ? SMALL_CHUNK : HUGE_PAGE);
    Chunk chunk = {is_small ? map_apart(size) : map_huge_pages(size), size, true};
    if (!chunk.start)
        return false;
    buffer_add(&space->chunks, &chunk, sizeof chunk);
    if (space->chunks.failed) {
        munmap(chunk.start, size);
        return false;
    }
    space->is_open = true;
    space->bytes += size;
    code_space_give_back(space, chunk.start, size);
    return !space->holes.failed;
}

static void remove_hole(CodeSpace *space, size_t index)
{
    buffer_remove(&space->holes, index * sizeof(Hole), sizeof(Hole));
}

uint8_t *code_space_take(CodeSpace *space, size_t size)
{
    size = rounded_up(size, ALIGNMENT);
    do {
        Hole *holes = BUFFER_ITEMS(Hole, space->holes);
        for (size_t i = 0; i < BUFFER_COUNT(Hole, space->holes); i++) {
            if (holes[i].size < size)
                continue;
            uint8_t *start = code_space_open(space, holes[i].start);
            if (start)
                holes[i] = (Hole){start + size, holes[i].size - size};
            if (!holes[i].size)
                remove_hole(space, i);
            return start;
        }
    } while (add_chunk(space, size));
    return NULL;
}

/* Nothing may lie across two chunks, since they are opened one at a time. */
static void merge_with_next(CodeSpace *space, size_t index)
{
    Hole *hole = BUFFER_ITEMS(Hole, space->holes) + index;
    if (index + 1 < BUFFER_COUNT(Hole, space->holes) && hole->start + hole->size == hole[1].start &&
        chunk_at(space, hole[1].start)->start != hole[1].start) {
        hole->size += hole[1].size;
        remove_hole(space, index + 1);
    }
}

void code_space_give_back(CodeSpace *space, const uint8_t *start, size_t size)
{
    size_t index = BUFFER_COUNT(Hole, space->holes);
    if (!buffer_extend(&space->holes, sizeof(Hole)))
        return; /* The stretch is then unused until the space is released. */
    Hole *holes = BUFFER_ITEMS(Hole, space->holes);
    for (; index && (uintptr_t)holes[index - 1].start > (uintptr_t)start; index--)
        holes[index] = holes[index - 1];
    holes[index] = (Hole){start, rounded_up(size, ALIGNMENT)};
    merge_with_next(space, index);
    if (index)
        merge_with_next(space, index - 1);
}

uint8_t *code_space_open(CodeSpace *space, const uint8_t *place)
{
    Chunk *chunk = chunk_at(space, place);
    if (!chunk->is_open && mprotect(chunk->start, chunk->size, PROT_READ | PROT_WRITE) != 0)
        return NULL;
    space->is_open = chunk->is_open = true;
    return chunk->start + (place - chunk->start);
}

bool code_space_seal(CodeSpace *space)
{
    for (size_t i = 0; i < BUFFER_COUNT(Chunk, space->chunks); i++) {
        Chunk *chunk = BUFFER_ITEMS(Chunk, space->chunks) + i;
        if (chunk->is_open && mprotect(chunk->start, chunk->size, PROT_READ | PROT_EXEC) != 0)
            return false;
        chunk->is_open = false;
    }
    space->is_open = false;
    return true;
}

void code_space_release(CodeSpace *space)
{
    for (size_t i = 0; i < BUFFER_COUNT(Chunk, space->chunks); i++) {
        const Chunk *chunk = BUFFER_ITEMS(Chunk, space->chunks) + i;
        munmap(chunk->start, chunk->size);
    }
    buffer_free(&space->chunks);
    buffer_free(&space->holes);
    *space = (CodeSpace){0};
}
