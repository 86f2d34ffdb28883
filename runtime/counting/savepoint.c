#include "runtime/counting/savepoint.h"

#include "runtime/jit/engine.h"

typedef struct {
    uint64_t *count;
    uint64_t value;
} SavedCount;

static void save(uint64_t *count, Buffer *saved)
{
    if (*count)
        buffer_add(saved, &(SavedCount){count, *count}, sizeof(SavedCount));
}

static void clear(uint64_t *count, Buffer *saved)
{
    (void)saved;
    *count = 0;
}

/* Brings a processor's counts up to date, and visits each. */
static void visit_counts(Vm *vm, unsigned cpu, void (*visit)(uint64_t *count, Buffer *saved),
                         Buffer *saved)
{
    if (vm->engine)
        engine_collect_counts_of(vm->engine, cpu);
    for (OperationTally *operation = vm->tally->newest[cpu]; operation;
         operation = operation->older) {
        visit(&operation->executions, saved);
        visit(&operation->cycles, saved);
        visit(&operation->waiting, saved);
        visit(&operation->interpreted, saved);
        for (Edge *edge = operation->edges; edge; edge = edge->next)
            visit(&edge->count, saved);
    }
}

bool savepoint_take(Vm *vm, unsigned cpu, Savepoint *savepoint)
{
    buffer_cut(&savepoint->counts, 0);
    visit_counts(vm, cpu, save, &savepoint->counts);
    savepoint->processor = vm->tally->processors[cpu];
    vm->tally->processors[cpu].is_provisional = !savepoint->counts.failed;
    return !savepoint->counts.failed;
}

void savepoint_restore(Vm *vm, unsigned cpu, const Savepoint *savepoint)
{
    const SavedCount *saved = BUFFER_ITEMS(SavedCount, savepoint->counts);
    visit_counts(vm, cpu, clear, NULL);
    for (size_t i = 0; i < BUFFER_COUNT(SavedCount, savepoint->counts); i++)
        *saved[i].count = saved[i].value;
    vm->tally->processors[cpu] = savepoint->processor;
}

void savepoint_release(Vm *vm, unsigned cpu)
{
    vm->tally->processors[cpu].is_provisional = false;
}

void savepoint_free(Savepoint *savepoint)
{
    buffer_free(&savepoint->counts);
}
