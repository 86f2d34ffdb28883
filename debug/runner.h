/* A machine that the debugger runs, and the moments at which it can stop. */
#ifndef CORELIFT_DEBUG_RUNNER_H
#define CORELIFT_DEBUG_RUNNER_H

#include "runtime/run_ahead.h"
#include "runtime/trap.h"
#include "session/operator.h"

/* Names a state of the run, and orders them, by its members in turn. */
typedef struct {
    uint64_t changes; /* made from outside: orders and deposits */
    uint64_t steps, events;
    uint64_t clock; /* the cycle; if processors run ahead, that of the next to have its turn */
} Moment;

bool is_before(Moment a, Moment b);
/* Whether the guest itself does nothing between them. */
bool is_same_time(Moment a, Moment b);

/* How far the operator's script had got. */
typedef struct {
    size_t next;
    OperatorPlace place;
    uint64_t mounts;
    Buffer heard;
} ScriptMark;

typedef struct {
    Vm *vm;
    Traps traps;
    uint64_t changes;
    uint64_t slice;    /* cycles that take about 20 ms */
    double unsaved;    /* seconds that it has run since a checkpoint */
    ScriptMark script; /* of a copy, which has no operator */
    size_t orders;     /* in the script */
} Runner;

typedef enum {
    TRAPS_IGNORED,
    TRAPS_NOTED,
    TRAPS_OBEYED
} TrapUse;

/* Takes the session's machine. The Runner must not move afterwards. */
void runner_adopt(Runner *runner, Vm *vm);
/* Makes another like it, to be loaded from checkpoints. Nothing that it does reaches a file. */
bool runner_create(Runner *runner, const Session *session, Error *error);
/* Destroys the Vm too, if it is a copy. */
void runner_close(Runner *runner, bool is_copy);

Moment runner_moment(const Runner *runner);
/* The cycle at which its next stretch should end, so that Ctrl-C is noticed. */
uint64_t runner_horizon(const Runner *runner);
/* vm_run(), which also stops once `last_event` events have happened. */
Stop runner_run(Runner *runner, Limits limits, uint64_t last_event, TrapUse use);

#endif
