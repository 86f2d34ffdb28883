/* Starting, restarting and listing a tally. tally_count.c does the counting. */
#include "runtime/counting/tally.h"

#include "runtime/counting/calls.h"
#include "runtime/jit/engine.h"

#include <stdlib.h>

#define OPERATIONS(tally) BUFFER_ITEMS(OperationTally *, (tally)->operations)

/* The clock of the running processor that is furthest behind. */
static uint64_t present_cycle(const Vm *vm)
{
    uint64_t cycle = vm_cycles(vm);
    for (unsigned i = 0; i < vm->machine->processor_count; i++)
        if (vm->core.processor[i].running && vm->core.processor[i].cycles < cycle)
            cycle = vm->core.processor[i].cycles;
    return cycle;
}

bool tally_start(Vm *vm)
{
    if (vm->tally)
        return true;
    if (vm->engine)
        engine_forget(vm->engine); /* its code keeps no counters */
    vm->tally = calloc(1, sizeof *vm->tally);
    if (vm->tally)
        vm->tally->since = present_cycle(vm);
    return vm->tally != NULL;
}

bool tally_use_segments(Vm *vm, Segments *segments)
{
    vm->tally->dependents = segments ? calloc(segments->table.count + 1, sizeof(Buffer)) : NULL;
    if (vm->tally->dependents)
        vm->tally->segments = segments;
    else
        segments_destroy(segments);
    return vm->tally->segments != NULL;
}

void tally_destroy(Tally *tally)
{
    if (!tally)
        return;
    for (uint32_t i = 0; tally->segments && i < tally->segments->table.count; i++)
        buffer_free(&tally->dependents[i]);
    free(tally->dependents);
    segments_destroy(tally->segments);
    for (size_t i = 0; i < tally_operation_count(tally); i++)
        free(OPERATIONS(tally)[i]);
    buffer_free(&tally->operations);
    map_clear(&tally->places);
    map_clear(&tally->edges);
    map_clear(&tally->ways);
    calls_destroy(tally->calls);
    free(tally);
}

void tally_restart(Vm *vm)
{
    Tally *tally = vm->tally;
    if (vm->engine)
        engine_collect_counts(vm->engine);
    for (size_t i = 0; i < tally_operation_count(tally); i++) {
        OperationTally *operation = OPERATIONS(tally)[i];
        operation->ran_earlier |= operation->cycles != 0;
        operation->executions = operation->cycles = operation->waiting = operation->interpreted = 0;
        for (Edge *edge = operation->edges; edge; edge = edge->next)
            edge->count = 0;
    }
    for (unsigned i = 0; i < VM_MAX_PROCESSORS; i++) {
        tally->processors[i].busy = (Timeline){0};
        tally->processors[i].busy_from = tally->processors[i].busy_until = 0;
    }
    tally->since = present_cycle(vm);
    if (tally->calls)
        calls_restart(vm);
}

static int by_place(const void *left, const void *right)
{
    const OperationTally *a = *(const OperationTally *const *)left;
    const OperationTally *b = *(const OperationTally *const *)right;
    return 4 * order_of(place_name(a->cpu, a->control, a->place),
                        place_name(b->cpu, b->control, b->place)) +
           2 * order_of(a->instruction.opcode, b->instruction.opcode) +
           order_of(a->words, b->words);
}

const OperationTally **tally_list(Vm *vm, size_t *count)
{
    if (vm->engine)
        engine_collect_counts(vm->engine);
    for (unsigned i = 0; i < vm->machine->processor_count; i++)
        tally_end_stretch(&vm->tally->processors[i], vm->tally->processors[i].busy_until);
    const OperationTally **list = calloc(tally_operation_count(vm->tally) + 1, sizeof(void *));
    *count = 0;
    if (!list)
        return NULL;
    for (size_t i = 0; i < tally_operation_count(vm->tally); i++) {
        const OperationTally *operation = OPERATIONS(vm->tally)[i];
        if (operation->executions || operation->cycles)
            list[(*count)++] = operation;
    }
    qsort(list, *count, sizeof(void *), by_place);
    return list;
}
