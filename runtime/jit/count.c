/* Counting in translated code. A block only adds to a counter for the way it leaves, and to one for
 * each operation whose cost varies; these are shared out among its operations later. A computed
 * jump to an unforeseen place, and anything that call stacks need, goes through the log (log.c). */
#include "runtime/counting/calls.h"
#include "runtime/jit/jit.h"

#include <string.h>

Edge *edge_to(Engine *engine, OperationTally *from, uint64_t key)
{
    bool follows = tally_place(engine->vm, key) == from->next_place;
    return follows ? NULL : tally_edge(engine->vm, from, key, false);
}

/* The counters of the block at a site's key assume that a segment place is where it is now. */
static void depend_on(Engine *engine, uint64_t site_key, uint64_t place)
{
    Tally *tally = engine->vm->tally;
    if (!is_segment_place(place))
        return;
    Buffer *keys = &tally->dependents[segments_split(tally->segments, place).segment];
    size_t count = BUFFER_COUNT(uint64_t, *keys);
    if (!count || BUFFER_ITEMS(uint64_t, *keys)[count - 1] != site_key)
        buffer_add(keys, &site_key, sizeof site_key);
    if (keys->failed)
        engine_out_of_memory(engine);
}

void tally_discard_dependents(Vm *vm, uint32_t segment)
{
    Buffer *keys = &vm->tally->dependents[segment];
    for (size_t i = 0; i < BUFFER_COUNT(uint64_t, *keys); i++)
        for (Site *site = site_find(&vm->engine->sites, BUFFER_ITEMS(uint64_t, *keys)[i]); site;
             site = site->next_cut)
            site_discard(vm->engine, site);
    buffer_cut(keys, 0);
}

static void depend_on_segments(Engine *engine, const Counted *counted, uint64_t key)
{
    const OperationTally *first = counted->operations[0].tally;
    key |= processor_tag(first->cpu) | (first->control ? TAG_CONTROL_STATE : 0);
    for (unsigned i = 0; i < counted->steps; i++)
        depend_on(engine, key, counted->operations[i].tally->place);
    for (unsigned i = 0; i < 2; i++)
        if (counted->exits[i])
            depend_on(engine, key, counted->exits[i]->place);
}

static Counted *add_counted(Engine *engine, unsigned cpu, unsigned steps, unsigned notes)
{
    size_t size = sizeof(Counted) + steps * sizeof(CountedOperation);
    Counted *counted = heap_allocate(&engine->heap, size);
    buffer_add(&engine->counting.blocks, &counted, counted ? sizeof(void *) : 0);
    if (!counted || engine->counting.blocks.failed) {
        heap_free(&engine->heap, counted);
        engine_out_of_memory(engine);
        return NULL;
    }
    *counted = (Counted){.counter = engine->counting.counters_used,
                         .steps = steps,
                         .first_call = steps,
                         .older = engine->counting.newest[cpu]};
    engine->counting.newest[cpu] = counted;
    engine->arena->counters[counted->counter + COUNTER_OWNER] =
        engine->counting.blocks.size / sizeof(void *) - 1;
    engine->counting.counters_used += COUNTER_NOTES + notes;
    engine->cache.bytes += size;
    return counted;
}

/* Each target is counted as a block of no operations, which leaves by the jump's edge. */
void count_targets(Engine *engine, const Site *site)
{
    size_t count = BUFFER_COUNT(JumpTarget, site->targets);
    for (unsigned i = 0; i < site->version_count && !engine->vm->tally->calls; i++) {
        Counted *jump = (Counted *)site->versions[i].counted;
        bool fits = engine->counting.counters_used + count * COUNTER_NOTES < ARENA_COUNTERS / 2;
        jump->target_counter = jump->jumps && fits ? engine->counting.counters_used : 0;
        for (size_t j = 0; jump->target_counter && j < count; j++) {
            Counted *target = add_counted(engine, cpu_of(site->key), 0, 0);
            if (target)
                target->exits[0] = edge_to(engine, jump->operations[jump->steps - 1].tally,
                                           BUFFER_ITEMS(JumpTarget, site->targets)[j].key);
            if (target && target->exits[0])
                depend_on(engine, site->key, target->exits[0]->place);
        }
    }
}

void count_lend_pool(Engine *engine, RegionSource *source)
{
    enum {
        POOLED_COUNTERS = 256
    };
    size_t *used = &engine->counting.counters_used;
    if (!engine->vm->tally || !source->runs.size || *used + POOLED_COUNTERS > ARENA_COUNTERS / 2)
        return;
    source->pool.next = *used;
    source->pool.end = *used += POOLED_COUNTERS;
}

void count_take_pool(Engine *engine, const RegionSource *source)
{
    const Buffer *shares = &source->pool.shares;
    if (shares->size)
        buffer_add(&engine->counting.shares, shares->data, shares->size);
    if (shares->failed || engine->counting.shares.failed)
        engine_out_of_memory(engine);
}

/* Whether leaving an operation by that edge, which may be NULL, changes the call stack. */
static bool edge_concerns_calls(const OperationTally *from, const Edge *edge)
{
    return edge && concerns_calls(from, edge->routine);
}

const Counted *count_block(Engine *engine, const IrBlock *block, const CountedOperation *operations,
                           const uint64_t *keys)
{
    unsigned steps = block->steps, last = steps - 1;
    Counted *counted = add_counted(engine, operations[0].tally->cpu, steps, block->note_count);
    if (!counted)
        return NULL;
    counted->jumps = block->exit == IR_EXIT_JUMP;
    memcpy(counted->operations, operations, steps * sizeof *operations);
    for (unsigned i = 0; !counted->jumps && i <= (block->exit == IR_EXIT_BRANCH); i++)
        counted->exits[i] = edge_to(engine, operations[last].tally, block->target[i]);
    for (unsigned i = 0; i < steps; i++) {
        CountedOperation *operation = &counted->operations[i];
        operation->edge = i < last ? edge_to(engine, operation->tally, keys[i + 1]) : NULL;
        const OperationTally *from = operation->tally;
        bool concerns_stacks =
            i < last         ? edge_concerns_calls(from, operation->edge)
            : counted->jumps ? from->instruction.flow != FLOW_BRANCH || engine->vm->tally->segments
                             : edge_concerns_calls(from, counted->exits[0]) ||
                                   edge_concerns_calls(from, counted->exits[1]);
        if (counted->first_call < steps)
            counted->fixed_after += operation->fixed;
        else if (concerns_stacks && engine->vm->tally->calls)
            counted->first_call = i;
    }
    counted->logged = counted->jumps || counted->first_call < steps;
    if (engine->vm->tally->segments)
        depend_on_segments(engine, counted, keys[0]);
    return counted;
}

void count_commit(Engine *engine, const Version *version, uint64_t key)
{
    const IrBlock *block = version->block;
    uint64_t *counters = &engine->arena->counters[version->counted->counter];
    counters[block->exit == IR_EXIT_BRANCH && key != block->target[0] ? COUNTER_SECOND_TARGET
                                                                      : 0]++;
    for (unsigned i = 0; i < block->note_count; i++)
        counters[COUNTER_NOTES + i] += engine->workbench.values[block->notes[i].id];
    if (version->counted->logged) {
        engine->arena->log[0] = (LogEntry){version->counted->counter, key, block->steps};
        engine->arena->counters[COUNTER_LOGGED] = sizeof(LogEntry);
    }
}

static uint64_t take(uint64_t *counter)
{
    uint64_t count = *counter;
    *counter = 0;
    return count;
}

static void collect(Engine *engine, const Counted *counted)
{
    uint64_t *counters = &engine->arena->counters[counted->counter],
             *note = counters + COUNTER_NOTES;
    uint64_t exits[2] = {take(counters), take(counters + COUNTER_SECOND_TARGET)};
    uint64_t executions = exits[0] + exits[1];
    for (unsigned i = 0; i < 2; i++)
        if (counted->exits[i])
            counted->exits[i]->count += exits[i];
    for (unsigned i = 0; executions && i < counted->steps; i++) {
        const CountedOperation *operation = &counted->operations[i];
        operation->tally->executions += executions;
        operation->tally->cycles +=
            executions * operation->fixed + (operation->has_note ? take(note++) : 0);
        if (operation->edge)
            operation->edge->count += executions;
    }
}

void engine_collect_counts(Engine *engine)
{
    ir_share_counts(&engine->counting.shares, engine->arena->counters);
    for (size_t i = 0; i < engine->counting.blocks.size / sizeof(void *); i++)
        collect(engine, counted_at(&engine->counting, i));
}

void engine_collect_counts_of(Engine *engine, unsigned cpu)
{
    ir_share_counts(&engine->counting.shares, engine->arena->counters);
    for (const Counted *counted = engine->counting.newest[cpu]; counted; counted = counted->older)
        collect(engine, counted);
}

void count_clear(Engine *engine)
{
    engine_collect_counts(engine);
    region_stats_collect(engine);
    if (engine->vm->tally)
        map_clear(&engine->vm->tally->ways);
    for (size_t i = 0; i < engine->counting.blocks.size / sizeof(void *); i++)
        heap_free(&engine->heap, counted_at(&engine->counting, i));
    buffer_free(&engine->counting.blocks);
    buffer_free(&engine->counting.shares);
    memset(engine->counting.newest, 0, sizeof engine->counting.newest);
    memset(engine->arena->counters, 0, engine->counting.counters_used * sizeof(uint64_t));
    engine->counting.counters_used = COUNTERS_RESERVED;
}
