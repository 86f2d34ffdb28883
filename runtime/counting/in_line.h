/* Counting from within an interpreter's own loop, for Machine.interpret_counting. That takes a few
 * nanoseconds an operation, where tally_begin() and tally_end() take some twenty. It serves for
 * operations that complete, raise no interrupt, and have been run in that order before.
 *
 *     operation = tally_begin(vm, cpu);
 *     while (operation && it is such an operation)
 *         run it, and then operation = tally_pass(vm, operation, its cycles, the next place);
 *     tally_end_passes(vm, cpu, all that they took, operation, false);
 */
#ifndef CORELIFT_RUNTIME_COUNTING_IN_LINE_H
#define CORELIFT_RUNTIME_COUNTING_IN_LINE_H

#include "runtime/counting/tally.h"

/* Whether the machine's interpreter is to count for itself. It knows nothing of call stacks. */
static inline bool counts_in_line(const Vm *vm)
{
    return vm->machine->interpret_counting && tally_keeps_only_counts(vm->tally) && !vm->skipping &&
           !vm->traps;
}

/* The tally that a processor has for what is now at a place, or NULL if it has none. */
OperationTally *tally_find(const Vm *vm, unsigned cpu, bool control, uint64_t place);

/* Counts one run of an operation. Returns the tally of the next, or NULL if that is new. */
static inline OperationTally *tally_pass(Vm *vm, OperationTally *operation, uint64_t cycles,
                                         uint64_t place)
{
    OperationTally **link = &operation->successor;
    operation->executions++;
    operation->interpreted++;
    operation->cycles += cycles;
    if (place != operation->next_place) {
        Edge *edge = operation->last_edge;
        if (!edge || edge->place != place || edge->interrupt)
            edge = tally_edge(vm, operation, place, false);
        if (!edge)
            return NULL;
        edge->count++;
        link = &edge->successor;
    }
    if (!*link || (*link)->place != place || !tally_has_its_words(*link))
        *link = tally_find(vm, operation->cpu, operation->control, place);
    return *link;
}

/* `next` is the tally of the operation that comes next, or NULL. That `has_begun` if it has just
 * taken cycles, which the caller has added to it. */
static inline void tally_end_passes(Vm *vm, unsigned cpu, Clock spent, OperationTally *next,
                                    bool has_begun)
{
    ProcessorTally *processor = &vm->tally->processors[cpu];
    processor->last = next;
    processor->is_unfinished = has_begun || (!spent.steps && processor->is_unfinished);
    tally_spend(vm, cpu, spent);
}

#endif
