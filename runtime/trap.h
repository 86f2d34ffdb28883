/* Breakpoints and watchpoints. Translated code leaves before either, so it pays nothing for those
 * that it does not reach.
 *
 * A breakpoint is hit when a processor arrives there, by a step or an interrupt; a watchpoint when
 * its word or register changes. Interrupts and transfers can be caught too. The run then stops as
 * at a step limit, once that step or event is over. On a machine that runs its processors ahead
 * (runtime/run_ahead.h) they are left at different cycles, and one that is behind may have an
 * earlier hit to come: debug/barrel.c sorts that out. */
#ifndef CORELIFT_RUNTIME_TRAP_H
#define CORELIFT_RUNTIME_TRAP_H

#include "runtime/counting/segments.h"
#include "runtime/observer.h"

typedef struct {
    unsigned cpu;
    uint64_t place; /* the machine's, or a segment place */
} Breakpoint;

typedef enum {
    CATCH_NOTHING,
    CATCH_INTERRUPT,
    CATCH_TRANSFER,
    CATCH_REGISTER /* a change in one */
} CatchKind;

#define CATCH_ANY UINT32_MAX

/* Something to stop at that is neither a place nor a word. */
typedef struct {
    CatchKind kind;
    unsigned which;        /* the cause, unit or register; for the first two, perhaps CATCH_ANY */
    unsigned cpu;          /* whose register or interrupt it is */
    uint64_t value, cycle; /* what the register held when last looked at, and when that was */
} Catch;

typedef struct {
    bool arrived; /* `cpu` is at a breakpoint */
    bool stored;  /* a watched word changed */
    unsigned cpu;
    int writer;          /* the processor that stored, or -1 for a device */
    uint64_t writer_key; /* and its operation */
    uint64_t address, old_value;
    uint64_t earliest;   /* a cycle at which it had not yet happened */
    Catch caught;        /* as it was just before */
    uint64_t caught_key; /* of the operation that changed that register, or VM_NEVER */
    char transfer[160];  /* the operation and result of a transfer that was caught */
} Hit;

/* Its owner sets vm->traps, and calls engine_forget() after changing the breakpoints. */
typedef struct Traps {
    Buffer breakpoints;
    Buffer catches;
    /* Optional: whether a processor that has arrived at a breakpoint is to stop there. */
    bool (*accepts)(void *context, Vm *vm, unsigned cpu);
    void *context;
    uint8_t stops[VM_STOPS]; /* for Vm.stops */
    bool has_registers;      /* Some are watched, and the traps are armed. */
    bool watching;           /* there are watched words */
    bool armed;
    bool gentle; /* a hit is only noted */
    Hit hit;
    int stepper;                      /* the processor that last completed a step */
    uint64_t events;                  /* that have happened */
    uint64_t last_event;              /* the run stops when so many have */
    uint32_t catchable;               /* a bit for each processor that could hit a trap */
    uint64_t keys[VM_MAX_PROCESSORS]; /* where each is, or VM_NEVER if it is not running */

    /* NULL unless they are known. The breakpoints must then be in order of place. */
    Segments *segments;
    bool in_control; /* the first processor was, when last looked at */
    /* The segment place at which it last was in normal state. Coming back there from the control
     * program is no new arrival. A checkpoint must keep this. */
    uint64_t job_place;
    bool stale; /* a segment with a breakpoint has arrived since translations were last dropped */
} Traps;

static inline bool is_hit(const Hit *hit)
{
    return hit->arrived || hit->stored || hit->caught.kind;
}

static inline bool trap_any(const Traps *traps)
{
    return traps->breakpoints.size || traps->watching || traps->catches.size;
}

void trap_watch(Vm *vm, uint64_t address, bool watched);
bool trap_is_breakpoint(const Vm *vm, unsigned cpu, uint64_t key);
/* Before each run. Forgets the last hit. */
void trap_arm(Vm *vm, bool armed, bool gentle);

static inline bool trap_may_stop(const Vm *vm)
{
    return vm->traps && vm->traps->armed;
}

/* Whether this processor's steps could hit a trap. */
static inline bool trap_may_catch(const Vm *vm, unsigned cpu)
{
    return vm->traps && vm->traps->catchable >> cpu & 1;
}

/* No translated code may run then, since it keeps registers to itself. */
static inline bool trap_watches_registers(const Vm *vm)
{
    return vm->traps && vm->traps->has_registers;
}

/* Whether the interpreter must return after each of them. For breakpoints alone it need not. */
static inline bool trap_needs_each_step(const Vm *vm, unsigned cpu)
{
    return trap_may_catch(vm, cpu) &&
           (vm->traps->watching || vm->traps->segments || vm->traps->has_registers);
}

/* For the runtime: a watched word is about to change; one or more steps are over; an event is. */
void trap_store(Vm *vm, uint64_t address);
void trap_step(Vm *vm, unsigned cpu);
void trap_event(Vm *vm, bool interrupted);
/* Likewise: an interrupt is taken; a transfer ends; a watched register may have changed. */
void trap_interrupt(Vm *vm, unsigned cpu, unsigned cause);
void trap_transfer(Vm *vm, const TransferNote *note, uint64_t cycle);
void trap_compare_registers(Vm *vm);

#endif
