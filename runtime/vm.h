/* One running machine: its memory, state, clocks and events, and the engine that runs it.
 * A Vm belongs to one thread at a time and shares nothing with any other. */
#ifndef CORELIFT_RUNTIME_VM_H
#define CORELIFT_RUNTIME_VM_H

#include "runtime/machine.h"

enum {
    VM_MAX_PROCESSORS = 20,
    VM_MAX_EVENTS = 64,
    VM_MAX_INTERRUPTS = 128,
    VM_STOPS = 4096 /* entries in Vm.stops, which a place indexes by its low bits */
};

#define VM_NEVER UINT64_MAX

typedef enum {
    ENGINE_INTERP,
    ENGINE_JIT,  /* translates hot code on another thread */
    ENGINE_EAGER /* translates all code on first arrival */
} EngineKind;

typedef enum {
    STOP_NONE,
    STOP_HALT, /* halted, or spinning or waiting with nothing that could end it */
    STOP_MAX_STEPS,
    STOP_MAX_CYCLES,
    STOP_FAULT,   /* the guest can go no further */
    STOP_INTERNAL /* Corelift cannot */
} Stop;

/* Both count from power-on; VM_NEVER is no limit. */
typedef struct {
    uint64_t steps, cycles;
    bool provisional; /* they are only pauses: a spinning machine halts as if there were none */
} Limits;

#define VM_UNLIMITED ((Limits){.steps = VM_NEVER, .cycles = VM_NEVER})

/* The search for an idle loop (runtime/idle.c). It is guest state because it decides the step at
 * which a spinning machine is found to have halted. */
typedef struct {
    uint64_t due, interval;
    uint64_t left;  /* operations still to examine; 0 between searches */
    uint64_t found; /* the processor is in a loop of `steps` and `cycles` that changes nothing */
    uint64_t key, state_hash, memory_change, steps, cycles;
} IdleSearch;

typedef struct {
    uint64_t cycles; /* when its next operation starts */
    uint64_t running;
    IdleSearch search;
} Processor;

/* The guest state that all machines have. */
typedef struct {
    uint64_t steps;
    uint64_t time;    /* of the latest event */
    uint64_t stopped; /* STOP_HALT or STOP_FAULT once the machine has stopped itself */
    uint64_t interrupts, interrupt_digest;
    uint64_t outputs, output_digest; /* changes to media: see state_note_output() */
    uint64_t due[VM_MAX_EVENTS];
    Processor processor[VM_MAX_PROCESSORS];
} Core;

/* How the work was done. Not guest state: it differs between engines and runs. */
typedef struct {
    uint64_t translated_steps, skipped_steps;
    uint64_t regions, invalidations, evictions; /* installed; overwritten; cache emptied */
    uint64_t cached_regions;                    /* those that came from the disk */
    uint64_t borrowed_regions;                  /* those that another processor had */
    uint64_t lifted_blocks;
    double compile_seconds;
    uint64_t interrupts[VM_MAX_INTERRUPTS]; /* taken, by cause */
} Statistics;

/* What the host is doing for the machine, which a sampler's signal handler may read at any time. */
typedef enum {
    ACTIVITY_RUNNING,
    ACTIVITY_TRANSLATING, /* lifting, evaluating or compiling blocks */
    ACTIVITY_COUNTING,    /* keeping the tally */
    ACTIVITY_DEVICES      /* performing an event, or moving data to or from a medium */
} Activity;

struct Vm {
    const Machine *machine;
    void *state;
    uint64_t *memory;     /* read it freely; write it with vm_store() */
    const uint8_t *marks; /* one a word: not 0 if a store there must be reported */
    uint8_t reports_all;  /* not 0 if every store must be, marked or not */
    uint64_t deadline;    /* no operation starts at or after this cycle */
    uint64_t until;       /* the end of the turn, for a machine that can stop part-way */
    uint64_t extent;      /* the words of memory from here on are known to stay zero */
    Core core;

    Limits limits;
    uint64_t next_event; /* the earliest of core.due */
    int current;         /* the processor that is running, or -1 */
    bool yielded;
    bool skipping;        /* in vm_skip_processor() */
    bool in_idle_search;  /* stores are being added up for an idle search */
    bool had_side_effect; /* something has happened that an idle loop cannot do */
    char message[256];    /* why the machine stopped */
    Statistics statistics;
    volatile Activity activity;
    struct Arena *arena;
    struct Ledger *ledger;     /* in the arena: see runtime/ledger.h */
    struct Engine *engine;     /* NULL under ENGINE_INTERP */
    struct Tally *tally;       /* NULL unless profiling: see runtime/counting/tally.h */
    struct Traps *traps;       /* the debugger's, or NULL: see runtime/trap.h */
    struct Observer *observer; /* or NULL: see runtime/observer.h */
    const uint8_t *stops; /* NULL unless the interpreter is to stop at some places: vm_steps_on() */
    uint64_t stops_deadline;
    struct Devices *devices; /* owned by the caller; see devices/unit.h */
};

/* Returns the activity that this one interrupts, for the caller to put back. */
static inline Activity vm_set_activity(Vm *vm, Activity activity)
{
    Activity interrupted = vm->activity;
    vm->activity = activity;
    return interrupted;
}

typedef struct {
    Vm *vm;
    Activity interrupted;
} ActivityScope;

static inline void vm_end_activity(const ActivityScope *scope)
{
    scope->vm->activity = scope->interrupted;
}

/* Says that the rest of the enclosing function is the devices' work, however it returns. */
#define VM_DEVICES_AT_WORK(vm)                                                                     \
    __attribute__((cleanup(vm_end_activity), unused))                                              \
    const ActivityScope activity_scope = {vm, vm_set_activity(vm, ACTIVITY_DEVICES)}

/* ---- For whoever runs a machine ---- */

/* A machine just powered on. Returns NULL if memory runs out. */
Vm *vm_create(const Machine *machine, EngineKind engine, Error *error);
void vm_destroy(Vm *vm);

/* Powers on again, and forgets all translations and statistics. */
void vm_reset(Vm *vm);
/* Promises that it will hold only generated programs, which makes copying and comparing quicker. */
void vm_confine(Vm *vm);
/* The words that may be other than zero are those below `gap`, and those from `rest` to `end`. */
typedef struct {
    uint64_t gap, rest, end;
} UsedWords;

UsedWords vm_used_words(const Vm *vm);
/* Call after writing vm->memory or vm->core directly: drops translations that no longer hold. */
void vm_resynchronise(Vm *vm);

/* Runs until the machine stops or reaches a limit. Stopping at a limit and going on gives the same
 * run as never stopping. A spinning machine runs to a limit if there is one. */
Stop vm_run(Vm *vm, Limits limits);

/* How many processors it has, with its present settings. */
static inline unsigned vm_processors(const Vm *vm)
{
    const Machine *machine = vm->machine;
    return machine->fitted_processors ? machine->fitted_processors(vm) : machine->processor_count;
}

/* Cycles since power-on: the latest of all clocks. */
uint64_t vm_cycles(const Vm *vm);
/* Whether every processor is stopped or in an idle loop, so that only an event or the operator can
 * change anything. */
bool vm_is_idle(const Vm *vm);
/* Call after changing the guest from outside, between runs: no loop is known to be idle now. */
void vm_disturb(Vm *vm);

/* ---- For front ends ----
 * An interpreter that keeps its cycles in a local variable writes them back before calling any of
 * these but vm_store(), and reads vm->deadline again afterwards. */

void vm_report_store(Vm *vm, uint64_t address, uint64_t value);

/* A word has an alert if a store there must be reported. */
static inline bool vm_has_alert(const Vm *vm, uint64_t address)
{
    return (vm->marks[address] | vm->reports_all) != 0;
}

/* `address` is an index below machine->memory_words, and `value` fits the word. */
static inline void vm_store(Vm *vm, uint64_t address, uint64_t value)
{
    if (__builtin_expect(vm_has_alert(vm, address), 0))
        vm_report_store(vm, address, value);
    vm->memory[address] = value;
}

/* While there are breakpoints or an idle search, each deadline allows one operation. An interpreter
 * that has reached it calls this with its next place, and goes on if that sets another. So its
 * inner loop has no test for breakpoints, and yet it need not return after each step. */
static inline bool vm_steps_on(Vm *vm, uint64_t cycles, uint64_t place)
{
    if (!vm->stops || vm->stops[place % VM_STOPS] || vm->yielded || cycles >= vm->stops_deadline)
        return false;
    vm->deadline = cycles + 1;
    return true;
}

/* Whether any of so many words must be written with vm_store(). */
bool vm_has_alerts(const Vm *vm, uint64_t address, uint64_t count);

/* vm_store() for a device or loader. Code that it replaces is an overlay, not a patch. */
void vm_deposit(Vm *vm, uint64_t address, uint64_t value);

/* The running processor's cycle, or the event's. An operation whose result depends on the time
 * must get it here, which tells the runtime that its loop is not idle. */
uint64_t vm_now(Vm *vm);
/* Says the same of an operation that changes a medium, or state that another processor can see. */
void vm_note_side_effect(Vm *vm);

/* Events are numbered by the front end, below VM_MAX_EVENTS, and each is pending at most once.
 * Those due together happen in order of number. A machine with an event pending has not halted, so
 * do not keep one going that can change nothing. */
void vm_schedule(Vm *vm, unsigned event, uint64_t cycle);
void vm_cancel(Vm *vm, unsigned event);

/* Starts a processor at the current cycle, or makes it wait. With none running, time passes to the
 * next event; with no event either, the machine has halted. */
void vm_set_running(Vm *vm, unsigned cpu, bool running);

/* Makes interpret() return after this operation. */
void vm_yield(Vm *vm);
/* Stops the machine for good, with STOP_HALT, STOP_FAULT or STOP_INTERNAL. */
void vm_stop(Vm *vm, Stop stop, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Records an interrupt taken, so that validation can compare them. */
void vm_note_interrupt(Vm *vm, unsigned cpu, unsigned cause);

#endif
