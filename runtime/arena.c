#include "runtime/arena.h"

#include "ir/region/region.h"
#include "runtime/ledger.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    CACHE_LINE = 64,
    PAGE = 1 << 16,           /* a multiple of any host's */
    CLEARED_BY_HAND = 1 << 19 /* bytes; more is quicker to give back to the system */
};

static size_t take(size_t *used, size_t size, size_t alignment)
{
    size_t offset = (*used + alignment - 1) / alignment * alignment;
    *used = offset + size;
    return offset;
}

static bool name_register(const void *owner, IrRegister reg, char *name, size_t size)
{
    const Machine *machine = owner;
    for (unsigned i = 0; i < machine->field_count; i++) {
        const StateField *field = &machine->fields[i];
        for (size_t row = 0; row < field->repeat; row++) {
            size_t within = reg.offset - field->offset - row * field->stride;
            if (within >= field->count * field->size)
                continue;
            const char *member = field->repeat > 1 ? strchr(field->name, '.') + 1 : field->name;
            if (field->count > 1)
                snprintf(name, size, "%s[%zu]", member, within / field->size);
            else
                snprintf(name, size, "%s", member);
            return true;
        }
    }
    return false;
}

Arena *arena_create(const Machine *machine)
{
    Arena *arena = calloc(1, sizeof *arena);
    if (!arena)
        return NULL;
    Layout *layout = &arena->layout;
    size_t *used = &arena->size, words = machine->memory_words;
    size_t state_size = ledger_offset(machine) + sizeof(Ledger);
    layout->exit_key = take(used, sizeof(uint64_t), 8);
    layout->state = take(used, state_size + REGION_SCRATCH_WORDS * sizeof(uint64_t), 8);
    layout->spill = take(used, IR_MAX_INSTRUCTIONS * sizeof(uint64_t), 8);
    layout->helpers = take(used, machine->helper_count * sizeof(void *), CACHE_LINE);
    layout->tables = take(used, table_start(machine->table_count), CACHE_LINE);
    layout->chain = take(used, CHAIN_SLOTS * sizeof(ChainSlot), CACHE_LINE);
    layout->jumps = take(used, JUMP_SLOTS * sizeof(JumpSlot), CACHE_LINE);
    layout->runs = take(used, RUN_COUNTERS * sizeof(uint64_t), CACHE_LINE);
    layout->marks = take(used, words + sizeof(uint64_t), CACHE_LINE);
    layout->memory = take(used, words * sizeof(uint64_t), PAGE);
    layout->counters = take(used, ARENA_COUNTERS * sizeof(uint64_t), PAGE);
    layout->log = take(used, ARENA_LOG * sizeof(LogEntry), PAGE);
    /* The near numbers lie below the base, at the end of a page of their own. */
    uint8_t *base =
        mmap(NULL, PAGE + *used, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (base == MAP_FAILED) {
        free(arena);
        return NULL;
    }
    arena->base = base += PAGE;
    arena->near_numbers = (uint64_t *)base - NEAR_NUMBERS;
    arena->jumps = (JumpSlot *)(base + layout->jumps);
    arena->exit_key = (uint64_t *)(base + layout->exit_key);
    arena->counters = (uint64_t *)(base + layout->counters);
    arena->log = (LogEntry *)(base + layout->log);
    arena->chain = (ChainSlot *)(base + layout->chain);
    arena->runs = (const uint64_t *)(base + layout->runs);
    arena->marks = base + layout->marks;
    for (unsigned i = 0; i < machine->helper_count; i++)
        ((IrHelperFunction **)(base + layout->helpers))[i] = machine->helpers[i].function;
    for (unsigned i = 0; i < machine->table_count; i++) {
        uint64_t *entries = (uint64_t *)(base + layout->tables + table_start(i));
        for (unsigned index = 0; index < IR_TABLE_ENTRIES; index++)
            entries[index] = machine->tables[i].entry(index);
    }
    arena->context = (IrContext){.state = base + layout->state,
                                 .state_size = state_size,
                                 .memory = (uint64_t *)(base + layout->memory),
                                 .marks = arena->marks,
                                 .words = words,
                                 .word_bits = machine->word_bits,
                                 .helpers = machine->helpers,
                                 .helper_count = machine->helper_count,
                                 .tables = machine->tables,
                                 .table_count = machine->table_count,
                                 .name_register = name_register,
                                 .owner = machine};
    return arena;
}

void arena_destroy(Arena *arena)
{
    if (arena)
        munmap(arena->base - PAGE, PAGE + arena->size);
    free(arena);
}

void arena_prepare_to_read(const Arena *arena)
{
    uint8_t *memory = (uint8_t *)arena->context.memory;
    size_t bytes = arena->context.words * sizeof(uint64_t);
    /* For a moment huge pages are allowed, so that each long stretch that has never been written is
     * mapped to the system's one huge page of zeros. These are only hints, so they may fail. */
    madvise(memory, bytes, MADV_HUGEPAGE);
    madvise(memory, bytes, MADV_POPULATE_READ);
    madvise(memory, bytes, MADV_NOHUGEPAGE);
}

void arena_clear(Arena *arena)
{
    size_t bytes = arena->context.words * sizeof(uint64_t);
    memset(arena->context.state, 0, arena->context.state_size);
    if (bytes <= CLEARED_BY_HAND || madvise(arena->context.memory, bytes, MADV_DONTNEED) != 0)
        memset(arena->context.memory, 0, bytes);
}
