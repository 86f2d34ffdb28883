/* Running ahead: the other way to share time among processors.
 *
 * Most machines' processors take turns of Machine.quantum cycles. The PPs instead make one trip
 * each in rotation, and turns that short would leave nothing to translate. So such a machine lets
 * each processor run ahead of the others until it would have to see, or show, something out of its
 * turn.
 *
 *     PP 0  ==============|            Each runs alone up to its next shared access. It makes
 *     PP 1  =====|                     that access only when it is the furthest behind, so the
 *     PP 2  ==========|                result is that of the true rotation.
 *                ^ the machine's time
 *
 * A machine may also let a processor make shared accesses out of turn, and take its steps back if
 * another then conflicts with them. It must not do so while there are traps, and under a profile it
 * must take the counts back too (runtime/counting/savepoint.h).
 *
 * For the rest of Corelift it follows that:
 * - the machine's time is that of the processor furthest behind;
 * - a run that ends at a trap leaves the processors at different cycles (debug/barrel.c);
 * - one processor's step never moves another, and one that hangs keeps its place;
 * - the order of turns depends on where runs are stopped, so the runtime's search for idle loops
 *   would not be repeatable, and the machine makes its own. */
#ifndef CORELIFT_RUNTIME_RUN_AHEAD_H
#define CORELIFT_RUNTIME_RUN_AHEAD_H

#include "runtime/vm.h"

typedef struct RunAhead {
    /* Brings the running processors towards cycle `until`, and may return early. */
    void (*run)(Vm *vm, uint64_t until);
    /* Answers vm_is_idle(). */
    bool (*is_idle)(const Vm *vm);
} RunAhead;

static inline bool runs_ahead(const Vm *vm)
{
    return vm->machine->run_ahead != NULL;
}

/* For RunAhead.run: runs one processor under the chosen engine until its cycles reach `until`, an
 * operation yields, or the step limit is reached. If it is likely to yield within a few cycles,
 * give those as `brief`, and `jit` will not look for compiled code until they have passed. */
void vm_run_processor(Vm *vm, unsigned cpu, uint64_t brief, uint64_t until);
/* Whether Machine.interpret may put vm->deadline later, because it expects to be needed again at
 * once. It must still keep within vm->until and the step limit. */
bool vm_may_linger(const Vm *vm);
/* As vm_run_processor(), for a processor known to repeat one operation of one cycle, which is only
 * counted. */
void vm_skip_processor(Vm *vm, unsigned cpu, uint64_t until);

#endif
