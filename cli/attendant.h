/* Whoever is at the standard input while a guest runs: a person at a terminal, or a file or pipe
 * of lines to type. */
#ifndef CORELIFT_CLI_ATTENDANT_H
#define CORELIFT_CLI_ATTENDANT_H

#include "cli/live.h"
#include "cli/options.h"
#include "library/operator.h"

typedef struct {
    const Options *options;
    bool listening; /* the standard input may have more */
    bool terminal;
    bool shows_progress, progress_shown;
    bool waited, told;
    double progress_due;
    Live live;
    Buffer input; /* read but not yet typed */
} Desk;

/* Becomes the operator's attendant, and catches Ctrl-C. */
void desk_open(Desk *desk, Operator *driver, const Options *options);
void desk_close(Desk *desk);

#endif
