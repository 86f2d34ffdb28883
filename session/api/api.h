/* What the files behind include/corelift.h share. */
#ifndef CORELIFT_SESSION_API_API_H
#define CORELIFT_SESSION_API_API_H

#include "corelift.h"
#include "profiles/profile.h"
#include "runtime/trap.h"
#include "session/operator.h"

typedef struct {
    CoreliftCallback *call;
    void *context;
    CoreliftDevice *device;
    void *device_context;
} Listener;

struct Corelift {
    const Machine *model;
    EngineKind engine;
    Session session;     /* always has a Vm */
    bool blank;          /* nothing was loaded, so Machine.start is still to be called */
    bool exported;       /* the files of an ALGOL job have been written */
    bool touched;        /* it has been run or changed since the load */
    bool entered;        /* a pause has left the Vm as runtime/schedule.h describes */
    bool between_cycles; /* it stands after a step or a hit, which no cycle names */
    Operator the_operator;
    Stop stop;      /* of the latest run */
    double seconds; /* that the profiled runs took */
    Profiler *profiler;
    Traps traps;
    Buffer points; /* points.c has their type */
    unsigned points_made;
    Listener listeners[]; /* one a unit */
};

/* Returns `succeeded`, having passed any failure's text to the caller, who may not want it. */
bool api_result(bool succeeded, const Error *error, CoreliftError *out);
/* Sends the transfers of a new Vm to the listeners. */
bool api_listen(Corelift *self, Error *error);
/* The Vm, made fit to be looked at or changed. Call it before either. */
Vm *api_vm(const Corelift *self);
/* The space that holds all the words, or NULL. */
const Space *api_find_range(const Machine *model, CoreliftAddress address, size_t count,
                            Error *error);
void api_free_points(Corelift *self);

/* Each fails if a recording is being made, and could not repeat an order, or any other change. */
bool api_may_give_order(const Corelift *self, Error *error);
bool api_may_change(Corelift *self, Error *error);
bool api_end_recording(Corelift *self, Error *error);

#endif
