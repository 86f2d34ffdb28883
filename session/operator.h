/* Runs a session as an operator would: follows its script and its recording, and takes orders from
 * whoever attends. Every order is given at a pause that a recording can name, so a replay is the
 * same run. */
#ifndef CORELIFT_SESSION_OPERATOR_H
#define CORELIFT_SESSION_OPERATOR_H

#include "devices/unit.h"
#include "session/session.h"

typedef struct Operator Operator;

/* Whoever sits at the machine. Called at each pause; `stuck` says that nothing more will happen
 * without an order. It may call operator_give(). Returns false to end the run. */
typedef bool AttendPause(void *context, Operator *self, bool stuck);

/* How far the script and the recording have got, beside Session.next. */
typedef struct {
    uint64_t now;            /* the cycle that the machine has been run to */
    bool stuck;              /* and nothing more will happen there without an order */
    uint64_t deadline;       /* when the order that is waiting looks again, or 0 */
    uint64_t timeout;        /* the cycles that a `wait` or `idle` may take, or 0 */
    uint64_t since;          /* when this one began */
    size_t replayed;         /* orders of the recording */
    uint64_t last_active;    /* the cycle of the latest transfer on any unit but a screen */
    uint64_t printing_until; /* by when the console will have printed its latest output */
    uint64_t printing_from;  /* the cycle of that output */
} OperatorPlace;

struct Operator {
    Session *session;
    Limits limits;
    /* The limits are only pauses, as a library's caller wants: the machine halts before one if it
     * would have with none, and orders that are due at one are given. */
    bool resumable;
    FILE *recording;     /* gets each order that the attendant gives; may be NULL */
    AttendPause *attend; /* may be NULL */
    void *attendant;
    /* The attendant has a pause about every 20 ms of the host's time; and, unless they are 0, at
     * each multiple of `interval` cycles, and at most `stride` cycles after the last. */
    uint64_t interval, stride;
    /* Optional: runs in place of vm_run(), and hears that an order has changed the machine. */
    Stop (*run)(void *runner, Limits limits);
    void (*changed)(void *runner);
    void *runner;

    int status;             /* of a `stop` order, or -1 */
    bool stopped_by_script; /* That order was the script's. */
    bool interrupted;       /* the attendant ended the run */
    bool gave_up;           /* a `wait` or `idle` took too long */
    const Order *unmet;     /* what the script was still waiting for at the end */
    uint64_t given;         /* orders that have changed the machine */
    uint64_t mounts;        /* those of them that changed a unit's medium */

    /* It was found to be stuck, at this step and cycle, and was then run on to a limit. */
    bool spins;
    uint64_t spin_step, spin_cycle;

    OperatorPlace place;
    Buffer heard;   /* output since the last text that was waited for */
    uint64_t pause; /* the cycle limit of the latest stretch, or VM_NEVER if it got stuck */
    bool dated;     /* the recording has that */
    uint64_t slice;
};

/* False if an order failed. The caller sets the members before `status` and zeroes the rest. */
bool operator_run(Operator *self, Stop *stop, Error *error);
/* For the attendant. */
bool operator_give(Operator *self, const Order *order, Error *error);
/* Adds an order that has been given at that cycle to the recording, if there is one. */
void operator_record(Operator *self, const Order *order, uint64_t cycle);
/* As operator_give(), from a line of text, which may hold no order. `where` starts any error. */
bool operator_give_line(Operator *self, const char *line, const char *where, Error *error);
/* Does what a `save` order says, to the session's Vm or another. */
bool operator_save(const Session *session, Vm *vm, const Order *order, Error *error);
/* The order at which the script stands, if it is a `wait` whose text the guest has not shown, or an
 * `idle` that has timed out. */
const Order *operator_unmet(const Operator *self);
/* Says what such an order was waiting for. */
void operator_explain_unmet(const Order *unmet, Error *error);
/* Whether the script or the recording has orders left. */
bool operator_has_script(const Operator *self);

/* ---- The parts of operator_run(), for one who runs the machine itself ---- */

bool operator_begin(Operator *self, Error *error);
/* The run loop: goes on to the limits or to an end. It may be called again, with later limits. */
bool operator_continue(Operator *self, Stop *stop, Error *error);
/* Gives the orders that are due, and says by which cycle to call again. */
bool operator_follow(Operator *self, uint64_t *until, Error *error);
/* The machine was run towards that cycle, and stopped so. */
void operator_note(Operator *self, Stop stop, uint64_t cycle);
void operator_end(Operator *self);

/* ---- waiting.c ---- */

/* The cycle at which to look again before passing the script's next order, or 0 if it is due. */
uint64_t operator_wait(Operator *self, const Order *order);
/* Hears a transfer, for the sake of the orders that wait. */
void operator_hear(Operator *self, const UnitActivity *activity);
/* The version of recording whose rules the script is following. */
unsigned operator_script_version(const Operator *self);

/* ---- listening.c ---- */

/* Whether the guest would read a line if one were typed now. It is tried on a copy. */
bool guest_is_listening(Vm *vm);

#endif
