/* Runs a session as an operator would: follows its script, then takes orders from whoever attends.
 * Every order is given at a pause that a recording can name, so a replay is the same run. */
#ifndef CORELIFT_LIBRARY_OPERATOR_H
#define CORELIFT_LIBRARY_OPERATOR_H

#include "library/session.h"

typedef struct Operator Operator;

/* Whoever sits at the machine. Called at each pause; `stuck` says that nothing more will happen
 * without an order. It may call operator_give(). Returns false to end the run. */
typedef bool Attendant(void *context, Operator *self, bool stuck);

struct Operator {
    Session *session;
    Limits limits;
    FILE *recording;   /* gets each order that the attendant gives; may be NULL */
    Attendant *attend; /* may be NULL */
    void *attendant;
    uint64_t interval; /* cycles between pauses; 0 means about 20 ms of the host's time */
    /* Optional: runs in place of vm_run(), and hears that an order has changed the machine. */
    Stop (*run)(void *runner, Limits limits);
    void (*changed)(void *runner);
    void *runner;

    int status;           /* of a `stop` order, or -1 */
    bool interrupted;     /* the attendant ended the run */
    uint64_t last_active; /* the cycle of the latest transfer on any unit */
    const Order *unmet;   /* what the script was still waiting for at the end */

    uint64_t pause; /* the cycle limit of the latest stretch, or VM_NEVER if it got stuck */
    uint64_t slice, deadline, given;
    Buffer heard; /* output since the last text that was waited for */
};

/* False if an order failed. The caller sets the members before `status` and zeroes the rest. */
bool operator_run(Operator *self, Stop *stop, Error *error);
/* For the attendant. */
bool operator_give(Operator *self, const Order *order, Error *error);
bool operator_has_script(const Operator *self);

#endif
