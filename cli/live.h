/* A guest's screen, live in the terminal. From its first stroke the machine is kept to real time,
 * and each key goes to its keyboard as it is pressed. */
#ifndef CORELIFT_CLI_LIVE_H
#define CORELIFT_CLI_LIVE_H

#include "library/operator.h"

#include <termios.h>

typedef struct {
    const Vm *vm; /* NULL if there is no screen to show, or nowhere to show it */
    unsigned unit;
    bool showing;
    double due; /* when the next picture should appear */
    struct termios saved;
} Live;

void live_open(Live *live, Operator *driver, bool at_terminal);
/* Shows a picture and takes keys, or returns false if nothing has been drawn yet. */
bool live_attend(Live *live, Operator *driver);
/* Leaves the last picture, and the terminal as it was. */
void live_close(Live *live);

#endif
