/* Warns of a guest's likely mistakes, and logs its transfers in words (docs/diagnosis.md). */
#ifndef CORELIFT_CLI_DIAGNOSIS_H
#define CORELIFT_CLI_DIAGNOSIS_H

#include "runtime/observer.h"
#include "session/session.h"

/* A mistake, with its operation as that then was. */
typedef struct {
    Mistake mistake;
    Instruction operation;
    bool has_place;
} Finding;

typedef struct {
    Observer observer;
    const Session *session;
    bool warns;
    FILE *log;       /* of transfers, or NULL */
    Buffer deferred; /* of Finding: flags that the program may yet look at */
    bool has_placed; /* A warning has shown where something happened. */
    /* A guest library's handler has taken a fault, which it only reports before it stops. */
    bool library_took_fault;
    bool ran_away; /* One has said that the program left its code. */

    /* The unit that refused the latest transfer for want of a medium, or NO_SUCH_UNIT. */
    unsigned refuser;
    Finding refusal;
    uint8_t refusals[NO_SUCH_UNIT]; /* by each unit, as far as the one that is warned of */
} Diagnosis;

/* The Diagnosis must not move afterwards. */
void diagnosis_open(Diagnosis *self, const Session *session, bool warns, FILE *log);
/* Gives the warnings that only the end of the run can justify. */
void diagnosis_close(Diagnosis *self, Stop stop);

#endif
