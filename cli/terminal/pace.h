/* Keeps a guest's time in step with the host's, by saying how long to wait at each pause. */
#ifndef CORELIFT_CLI_TERMINAL_PACE_H
#define CORELIFT_CLI_TERMINAL_PACE_H

#include "session/operator.h"

enum {
    PAUSES_A_SECOND = 20 /* of the host's, while a guest is paced */
};

typedef struct {
    double speed;    /* times the machine's own; 0 is not paced */
    double origin;   /* the host's time... */
    uint64_t cycles; /* ...at this cycle */

    double thrift;       /* the speed for a guest that is waiting, or 0 if it is not */
    double since, spent; /* when that was last judged, and the host's CPU seconds then */
} Pace;

/* Reads the operand of --speed. NULL gives 0. */
bool pace_parse(const char *text, double *speed, Error *error);
/* The speed for a guest that is waiting: its own, so that its time of day is right, unless that
 * takes more than a hundredth of a host's processor, as polling can. */
double pace_thrift(Pace *pace, bool waiting);
/* Sets the length of the next stretch, and returns the host's time at which it should start. */
double pace_keep(Pace *pace, double speed, Operator *the_operator);

#endif
