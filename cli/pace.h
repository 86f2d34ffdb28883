/* Keeps a guest's time in step with the host's, by saying how long to wait at each pause. */
#ifndef CORELIFT_CLI_PACE_H
#define CORELIFT_CLI_PACE_H

#include "library/operator.h"

enum {
    PAUSES_A_SECOND = 20 /* of the host's, while a guest is paced */
};

typedef struct {
    double speed;    /* times the machine's own; 0 is not paced */
    double origin;   /* the host's time... */
    uint64_t cycles; /* ...at this cycle */
} Pace;

/* Reads the operand of --speed. NULL gives 0. */
bool pace_parse(const char *text, double *speed, Error *error);
/* Sets the length of the next stretch, and returns the host's time at which it should start. */
double pace_keep(Pace *pace, double speed, Operator *driver);

#endif
