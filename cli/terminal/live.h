/* A guest's screen, live in the terminal from its first stroke. Each key then goes to its keyboard
 * as it is pressed. */
#ifndef CORELIFT_CLI_TERMINAL_LIVE_H
#define CORELIFT_CLI_TERMINAL_LIVE_H

#include "session/operator.h"

typedef struct {
    const Vm *vm; /* NULL if there is no screen to show, or nowhere to show it */
    unsigned unit;
    bool showing;
    double due;     /* when the next picture should appear */
    double changed; /* when it last did, or a key was pressed */
    uint64_t hash;  /* of its text */
} Live;

void live_open(Live *live, Vm *vm, bool at_terminal);
/* Shows a picture if one is due. False if nothing has been drawn yet. */
bool live_show(Live *live);
/* Whether the picture has stood still for some time, with no key pressed. */
bool live_is_still(const Live *live);
void live_press(Live *live, Operator *the_operator, char key);
/* Leaves the last picture on the terminal's ordinary page, until the next live_show(). */
void live_leave(Live *live);

#endif
