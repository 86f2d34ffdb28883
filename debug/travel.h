/* Moves through a run, in either direction.
 *
 * The session's own machine is the present. It has the files and the operator, and only ever goes
 * forward, so nothing is printed or written twice. Every earlier moment is shown by a copy that has
 * neither, which is loaded from a checkpoint and run from there. Only a change made in the past
 * brings the present back. */
#ifndef CORELIFT_DEBUG_TRAVEL_H
#define CORELIFT_DEBUG_TRAVEL_H

#include "debug/checkpoint.h"

#include <signal.h>

typedef enum {
    OUTCOME_GOING, /* nothing to report */
    OUTCOME_TRAPPED,
    OUTCOME_LINE,    /* a step by source line is over */
    OUTCOME_STUCK,   /* the machine has halted, or can go no further */
    OUTCOME_WAITING, /* for the keyboard */
    OUTCOME_SCRIPT,  /* it has said to stop, or has given up */
    OUTCOME_LIMIT,
    OUTCOME_BEGINNING,
    OUTCOME_ASLEEP, /* the processor that is being stepped makes no step */
    OUTCOME_INTERRUPTED,
    OUTCOME_FAILED
} Outcome;

/* Where a stretch must end, if not sooner. */
typedef struct {
    uint64_t steps, cycles;
    bool trapping;
    bool single;    /* after one step or one event */
    bool insistent; /* a machine that is spinning goes on */
} Goal;

#define NO_GOAL ((Goal){.steps = VM_NEVER, .cycles = VM_NEVER})

typedef struct {
    Operator *the_operator;
    volatile sig_atomic_t *interrupt; /* not 0 once the user wants control back */
    Runner present, past;
    Runner *shown; /* one of those */
    History history;
    double save_seconds; /* that a checkpoint has taken */
    Checkpoint *stretch; /* where processors run ahead: the start of the latest stretch */
    uint64_t abandoned;  /* futures, by changing the past */
    Hit hit;             /* of OUTCOME_TRAPPED */
    int stepper;         /* the processor that made a single stretch's step, or -1 */
    Error error;         /* of OUTCOME_FAILED, or of any call here that returns false */
} Travel;

/* The Travel must not move afterwards. Close it even if this fails. */
bool travel_open(Travel *travel, Operator *the_operator, volatile sig_atomic_t *interrupt);
void travel_close(Travel *travel);

static inline Moment travel_now(const Travel *travel)
{
    return runner_moment(travel->shown);
}

/* Goes forward by one stretch. */
Outcome travel_advance(Travel *travel, Goal goal);
/* Takes a copy one stretch towards a moment that has been. */
Outcome travel_replay(Travel *travel, Runner *copy, Moment end, Goal goal);
/* Takes a copy to such a moment. It cannot be interrupted, since checkpoints are never far. */
bool travel_seek(Travel *travel, Runner *copy, Moment moment);
/* Shows such a moment; or the first that has so many steps, which must not be in the future. */
bool travel_to(Travel *travel, Moment moment);
bool travel_to_step(Travel *travel, uint64_t steps);

/* Before a change: makes the moment shown the present, and forgets what came after. */
bool travel_commit(Travel *travel);
/* After it. `before` is the moment at which it was made. */
bool travel_note_change(Travel *travel, Moment before);
/* Of the present, or of a copy. NULL, with the error set, if memory runs out. */
Checkpoint *travel_checkpoint(Travel *travel, Runner *runner, const Checkpoint *like);

/* ---- barrel.c ---- */

/* A trap has stopped a machine whose processors run ahead. Shows the first moment with a hit. */
Outcome barrel_find_hit(Travel *travel, Runner *runner);

/* ---- step.c ---- */

/* Until the processor has made a step, or has been interrupted. Traps stop it sooner. */
Outcome travel_step(Travel *travel, unsigned cpu, Limits limits);
/* To where travel_step() was so many times ago. */
Outcome travel_step_back(Travel *travel, unsigned cpu, uint64_t count);

/* ---- reverse.c ---- */

/* To the latest moment at which a trap would have stopped the run. */
Outcome travel_back_to_hit(Travel *travel);

#endif
