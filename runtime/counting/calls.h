/* Call stacks, for profiles and backtraces. They are worked out from where operations go, so no
 * machine need report them:
 *
 *   - A call, an interrupt, or a plain operation that goes elsewhere (an accidental entry) enters a
 *     routine.
 *   - A return or jump that lands at, or just after, one of the latest calls leaves it. A return
 *     that lands anywhere else leaves the latest interrupt; and if that was taken at a call or
 *     return, as for absent code, this is where the call or return was going.
 *   - Where handlers take turns, as by the B5500's ITI, each takes over the frame of the first, and
 *     that frame lasts until the processor leaves control state.
 *
 * Where segments are known, so is the routine that holds each place. The stack is then kept in step
 * with that, whatever the way by which control gets there: see calls_segments.c.
 *
 * Each context is a path of routines. A routine that is already on the path continues there, so
 * recursion makes no new contexts. */
#ifndef CORELIFT_RUNTIME_COUNTING_CALLS_H
#define CORELIFT_RUNTIME_COUNTING_CALLS_H

#include "runtime/counting/tally.h"

enum {
    MOST_FRAMES = 1 << 19 /* calls that never return would fill any stack */
};

/* What is spent from the first activation until none is left, so that recursion counts once. */
typedef struct {
    uint64_t calls, active;
    Clock spent, since;
} Inclusive;

typedef struct {
    unsigned cpu;
    uint64_t place;
    Instruction entry;
    Inclusive inclusive;
} Routine;

typedef struct Context {
    Routine *routine;
    struct Context *parent;
    unsigned depth;
    size_t number;
    uint64_t cycles; /* its own */
} Context;

typedef struct Arc {
    Context *from, *to;
    OperationTally *site; /* NULL for an interrupt between operations */
    bool recursive;       /* `to` is `from`, or lies on the path to it */
    Inclusive inclusive;
    Inclusive *callee; /* that of the routine of `to` */
} Arc;

typedef struct {
    Arc *arc;
    uint32_t back[2]; /* the places to which it may return */
    bool interrupt;
} Frame;

typedef struct {
    Context *context;
    uint64_t clock; /* the cycle up to which the contexts have been charged */
    Buffer frames;  /* of Frame, the latest last */
} Stack;

typedef struct Calls {
    Map routines, contexts, arcs;
    Stack stacks[VM_MAX_PROCESSORS];
} Calls;

/* Adds call stacks to a tally that has counted nothing yet. False if memory runs out. */
bool calls_start(Vm *vm);
void calls_destroy(Calls *calls);
/* Charges the calls that are under way, up to now. */
void calls_settle(Vm *vm);
void calls_restart(Vm *vm);

/* ---- For the tally and the engines ---- */

void calls_arrive(Vm *vm, unsigned cpu, bool interrupted);
/* An operation has left by an edge, when its processor's tally had `clock`. */
void calls_transfer(Vm *vm, OperationTally *from, const Edge *edge, Clock clock, uint64_t weight);

/* Whether calls_transfer() must be told that an operation has gone to a routine, and not on to the
 * next operation. */
static inline bool concerns_calls(const OperationTally *from, uint32_t routine)
{
    return from->instruction.flow != FLOW_BRANCH || from->routine != routine;
}

/* The same, before there is an edge. */
static inline bool calls_must_hear(const Vm *vm, const OperationTally *from, uint64_t key)
{
    const Segments *segments = vm->tally->segments;
    uint64_t place = tally_place(vm, key);
    return vm->tally->calls && place != from->next_place &&
           concerns_calls(from, segments ? segments_routine(segments, place) : 0);
}

/* ---- Between calls.c and calls_segments.c ---- */

/* Pushes a frame for a call from `site`, which may be NULL, to where an edge goes. */
void calls_enter(Vm *vm, unsigned cpu, OperationTally *site, Frame frame, const Edge *to,
                 Clock clock, uint64_t weight);
/* Leaves calls until so many frames are left. */
void calls_unwind(Stack *stack, size_t frames, Clock clock);
/* Makes where an edge goes the outermost routine of a stack that has no frames. */
void calls_set_root(Vm *vm, unsigned cpu, const Edge *to, Clock clock);
void calls_follow_segments(Vm *vm, OperationTally *from, const Edge *edge, Clock clock,
                           uint64_t weight);

static inline bool awaits(const Frame *frame, uint64_t place)
{
    return frame->back[0] == place || frame->back[1] == place;
}

/* Whether an operation that does not go to the next has entered a routine. */
static inline bool is_entering(Flow flow)
{
    return flow == FLOW_NEXT || flow == FLOW_CALL;
}

/* The frame of a call from there, but for its arc. */
static inline Frame frame_for(const OperationTally *from, bool interrupt)
{
    uint64_t again =
        interrupt || from->instruction.flow == FLOW_NEXT ? from->place : from->next_place;
    return (Frame){NULL, {(uint32_t)from->next_place, (uint32_t)again}, interrupt};
}

static inline void activate(Inclusive *inclusive, Clock clock)
{
    if (!inclusive->active++)
        inclusive->since = clock;
}

static inline void add_since(Inclusive *inclusive, Clock clock)
{
    inclusive->spent.cycles += clock.cycles - inclusive->since.cycles;
    inclusive->spent.steps += clock.steps - inclusive->since.steps;
}

static inline void deactivate(Inclusive *inclusive, Clock clock)
{
    if (!--inclusive->active)
        add_since(inclusive, clock);
}

/* A recursive call is only counted: the one that began the recursion has its cycles. */
static inline void arc_open(Arc *arc, Clock clock, uint64_t weight)
{
    arc->inclusive.calls += weight;
    arc->callee->calls += weight;
    if (!arc->recursive) {
        activate(&arc->inclusive, clock);
        activate(arc->callee, clock);
    }
}

static inline void arc_close(Arc *arc, Clock clock)
{
    if (!arc->recursive) {
        deactivate(&arc->inclusive, clock);
        deactivate(arc->callee, clock);
    }
}

#endif
