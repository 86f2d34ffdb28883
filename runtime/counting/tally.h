/* Exact counts for profiles: how often each guest operation ran, what it cost and where it went.
 * They are the same under every engine.
 *
 * A place has one tally for each content that its words have had, so overlays are counted apart.
 * Once one operation has run with too many, it is `patched`: it gets no more, and those that it has
 * mean something only when added together.
 *
 * Code whose segments are known is counted by segment place instead, so each of its operations has
 * one tally wherever it has lain. */
#ifndef CORELIFT_RUNTIME_COUNTING_TALLY_H
#define CORELIFT_RUNTIME_COUNTING_TALLY_H

#include "runtime/counting/segments.h"
#include "runtime/counting/timeline.h"
#include "runtime/vm.h"
#include "support/map.h"

/* A way out of an operation, other than to the next. */
typedef struct Edge {
    uint64_t key;            /* where it first went */
    uint32_t place, routine; /* where to, as in an OperationTally */
    uint64_t count;
    bool interrupt;
    struct OperationTally *successor; /* the one that tally_pass() last found there */
    struct Edge *next;
} Edge;

typedef struct OperationTally {
    unsigned cpu;
    bool control, patched;
    bool ran_earlier;               /* before tally_restart() */
    uint64_t key, place;            /* see tally_place() */
    uint32_t routine;               /* see segments_routine(); 0 if segments are not known */
    uint64_t next_place;            /* the same of the operation that follows it in memory */
    uint64_t words;                 /* a hash of those that it touches */
    uint64_t first_word, last_word; /* of those */
    /* To tell which overlay it came in with: its processor's clock when it first ran, and the word
     * that the operation before it then ended in. Both 0 for the first at a place. */
    uint64_t arrival, word_before;
    uint64_t executions, cycles;
    uint64_t waiting;     /* those of its cycles that were in a loop known to be idle */
    uint64_t interpreted; /* those of its executions; this alone depends on the engine */
    size_t number;        /* in the order in which they were first seen */
    Edge *edges, *last_edge;
    struct Arc *last_arc;
    struct OperationTally *successor; /* the one that the interpreter last ran after it */
    const uint64_t *memory;           /* its words, if they are one or two that all lie in memory */
    struct OperationTally *other;     /* at the same place */
    struct OperationTally *older;     /* its processor's that was first seen before it */
    Instruction instruction;          /* as it was when first seen */
} OperationTally;

/* How far a processor has got, or what something has cost. */
typedef struct {
    uint64_t cycles, steps;
} Clock;

typedef struct {
    Clock clock;    /* of all its operations */
    uint64_t place; /* where the last one left it */
    bool interrupted;
    bool is_unfinished;             /* the last one has been begun, and has not ended */
    bool is_provisional;            /* its steps may be taken back: see savepoint.h */
    uint64_t busy_from, busy_until; /* the latest stretch, which is not yet in `busy` */
    Timeline busy;
    struct OperationTally *last; /* that the interpreter ran, or came to */
} ProcessorTally;

typedef struct Tally {
    uint64_t since; /* the cycle at which counting began */
    Map places, edges;
    Map ways;            /* for reading the engine's log */
    Buffer operations;   /* of OperationTally * */
    struct Calls *calls; /* NULL unless call stacks are kept: see runtime/counting/calls.h */
    Segments *segments;  /* NULL unless they are known */
    Buffer *dependents;  /* for each of those, the keys of the translated blocks that refer to it */
    ProcessorTally processors[VM_MAX_PROCESSORS];
    OperationTally *newest[VM_MAX_PROCESSORS];
} Tally;

/* Whether it has no call stacks or segments to follow. */
static inline bool tally_keeps_only_counts(const Tally *tally)
{
    return !tally->calls && !tally->segments;
}

/* A key's segment place if it has one, or else the key under Machine.place_mask. */
static inline uint64_t tally_place(const Vm *vm, uint64_t key)
{
    uint64_t place = key & vm->machine->place_mask;
    return vm->tally->segments ? segments_place(vm->tally->segments, place) : place;
}

/* Counts from now on. False if memory runs out. */
bool tally_start(Vm *vm);
/* Gives the segments to a tally that has counted nothing yet. It takes them, even if memory runs
 * out, when it returns false. */
bool tally_use_segments(Vm *vm, Segments *segments);
void tally_destroy(Tally *tally);
/* Starts every count again. Calls that are under way stay so. */
void tally_restart(Vm *vm);

/* Brings all counts up to date, and gives the operations that have run, by processor and then by
 * place. The caller frees the array; what it points to lasts as long as the tally. NULL if memory
 * runs out. */
const OperationTally **tally_list(Vm *vm, size_t *count);

/* ---- For the engines. If memory runs out, these stop the machine and return NULL. ---- */

/* For the lifter. Also NULL if the operation must first be left to the interpreter. */
OperationTally *tally_at(Vm *vm, unsigned cpu, uint64_t key);
Edge *tally_edge(Vm *vm, OperationTally *from, uint64_t key, bool interrupt);

/* Machine.decode, with an operation of a segment labelled by segments_label(). */
void tally_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction);

/* A processor is about to run, and may have been interrupted since it last did. */
void tally_arrive(Vm *vm, unsigned cpu);
/* It has run for so long, up to its present cycle. */
void tally_spend(Vm *vm, unsigned cpu, Clock spent);
/* Around one call of the interpreter, which counts `weight` times. The first also returns NULL if
 * the processor must yield, and the operation is then not to be run. */
OperationTally *tally_begin(Vm *vm, unsigned cpu);
void tally_end(Vm *vm, OperationTally *operation, uint64_t steps, uint64_t cycles, uint64_t weight);

/* The engine's: discards the blocks whose counters assume that a segment lies where it did. */
void tally_discard_dependents(Vm *vm, uint32_t segment);

static inline size_t tally_operation_count(const Tally *tally)
{
    return tally->operations.size / sizeof(void *);
}

/* Whether memory holds the words that it was made for, if `memory` can tell. */
static inline bool tally_has_its_words(const OperationTally *operation)
{
    return operation->memory && operation->memory[0] == operation->first_word &&
           operation->memory[operation->instruction.words - 1] == operation->last_word;
}

/* Adds a processor's latest busy stretch to its timeline, and begins the next. */
static inline void tally_end_stretch(ProcessorTally *processor, uint64_t next)
{
    timeline_fill(&processor->busy, processor->busy_from, processor->busy_until);
    processor->busy_from = processor->busy_until = next;
}

/* tally_list() is in the order of these. */
static inline uint64_t place_name(unsigned cpu, bool control, uint64_t place)
{
    return (uint64_t)(2 * cpu + control) << 32 | place;
}

static inline int order_of(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static inline bool in_control_state(const Vm *vm, unsigned cpu)
{
    return vm->machine->in_control && vm->machine->in_control(vm, cpu);
}

#endif
