/* What the files behind include/corelift.h share. */
#ifndef CORELIFT_SESSION_API_API_H
#define CORELIFT_SESSION_API_API_H

#include "corelift.h"
#include "profiles/profile.h"
#include "session/operator.h"

typedef struct {
    CoreliftCallback *call;
    void *context;
} Listener;

struct Corelift {
    const Machine *model;
    EngineKind engine;
    Session session; /* always has a Vm */
    bool blank;      /* nothing was loaded, so Machine.start is still to be called */
    bool exported;   /* the files of an ALGOL job have been written */
    Operator the_operator;
    Stop stop;      /* of the latest run */
    double seconds; /* that all the runs since the load took */
    Profiler *profiler;
    Listener listeners[]; /* one a unit */
};

/* Returns `succeeded`, having passed any failure's text to the caller, who may not want it. */
bool api_result(bool succeeded, const Error *error, CoreliftError *out);
/* Sends the transfers of a new Vm to the listeners. */
bool api_listen(Corelift *self, Error *error);

#endif
