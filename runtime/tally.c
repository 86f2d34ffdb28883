#include "runtime/tally.h"

#include "runtime/engine.h"
#include "runtime/map.h"

#include <stdlib.h>

struct Tally {
    Map operations;
};

bool tally_start(Vm *vm)
{
    if (vm->tally)
        return true;
    if (vm->engine)
        engine_forget(vm->engine); /* its code keeps no counters */
    vm->tally = calloc(1, sizeof *vm->tally);
    return vm->tally != NULL;
}

void tally_destroy(Tally *tally)
{
    if (tally)
        map_clear(&tally->operations);
    free(tally);
}

OperationTally *tally_at(Vm *vm, unsigned cpu, uint64_t key)
{
    uint64_t place = key & vm->machine->place_mask;
    Map *operations = &vm->tally->operations;
    OperationTally *operation = map_get(operations, place | processor_tag(cpu));
    if (operation)
        return operation;
    operation = map_obtain(operations, place | processor_tag(cpu), sizeof *operation);
    if (!operation) {
        vm_stop(vm, STOP_INTERNAL, "out of memory");
        return NULL;
    }
    operation->cpu = cpu;
    operation->place = place;
    vm->machine->decode(vm, cpu, key, &operation->instruction);
    return operation;
}

static int by_place(const void *left, const void *right)
{
    const OperationTally *a = *(const OperationTally *const *)left;
    const OperationTally *b = *(const OperationTally *const *)right;
    uint64_t first = a->place | processor_tag(a->cpu), second = b->place | processor_tag(b->cpu);
    return (first > second) - (first < second);
}

const OperationTally **tally_list(Vm *vm, size_t *count)
{
    if (vm->engine)
        engine_collect_counts(vm->engine);
    const Map *operations = &vm->tally->operations;
    const OperationTally **list = calloc(operations->count + 1, sizeof(void *));
    *count = 0;
    if (!list)
        return NULL;
    for (size_t i = 0; i < operations->capacity; i++) {
        const OperationTally *operation = operations->slots[i].value;
        if (operation && (operation->executions || operation->cycles))
            list[(*count)++] = operation;
    }
    qsort(list, *count, sizeof(void *), by_place);
    return list;
}
