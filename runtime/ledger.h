/* What translated code knows of the runtime, and what it owes to it. The ledger lies just after the
 * machine's state, so the IR reads and writes its members as registers. It is not guest state: it
 * is filled in before blocks run, and what they have added is moved to the Vm afterwards. */
#ifndef CORELIFT_RUNTIME_LEDGER_H
#define CORELIFT_RUNTIME_LEDGER_H

#include "runtime/vm.h"

enum {
    LEDGER_ORIGINS = 4096
};

typedef struct Ledger {
    uint64_t horizon;       /* the cycle at which the meter runs out */
    uint64_t device_status; /* see Machine.device_status */
    uint64_t interrupt_digest;
    /* These say who has the seat: see runtime/jit/seat.h. */
    uint32_t processor;
    uint32_t view_lag; /* how much less its view is shifted than the last processor's */
    uint64_t tag;
    const uint64_t *view_memory;
    const uint8_t *view_marks;
    uint64_t awaited_mistakes;               /* a bit for each kind: see runtime/observer.h */
    uint64_t causes[VM_MAX_INTERRUPTS / 64]; /* a bit for each count below that is not 0 */
    uint64_t interrupts[VM_MAX_INTERRUPTS];
    uint32_t origins[LEDGER_ORIGINS]; /* where each piece of movable code lies */
    uint16_t jobs[LEDGER_ORIGINS];    /* and the job that it is running for */
} Ledger;

/* Where the ledger lies, in bytes from the start of the state. */
static inline size_t ledger_offset(const Machine *machine)
{
    return (machine->state_size + sizeof(uint64_t) - 1) / sizeof(uint64_t) * sizeof(uint64_t);
}

/* Call before lifting, evaluating or running blocks. `cycles` is what the meter starts with. */
static inline void ledger_open(Vm *vm, unsigned cpu, uint64_t cycles)
{
    vm->ledger->horizon = vm->core.processor[cpu].cycles + cycles;
    vm->ledger->interrupt_digest = vm->core.interrupt_digest;
}

void ledger_post_interrupts(Vm *vm);

/* Call after blocks have committed. */
static inline void ledger_close(Vm *vm)
{
    if (vm->ledger->causes[0] | vm->ledger->causes[1])
        ledger_post_interrupts(vm);
}

/* Call whenever an event or the operator may have changed a device. */
static inline void ledger_note_devices(Vm *vm)
{
    if (vm->engine && vm->machine->device_status)
        vm->ledger->device_status = vm->machine->device_status(vm);
}

#endif
