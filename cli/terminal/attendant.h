/* Whoever is at the standard input while a guest runs: a person at a terminal, or a file or pipe
 * of lines to type. */
#ifndef CORELIFT_CLI_TERMINAL_ATTENDANT_H
#define CORELIFT_CLI_TERMINAL_ATTENDANT_H

#include "cli/options.h"
#include "cli/terminal/live.h"
#include "cli/terminal/pace.h"
#include "cli/terminal/progress.h"
#include "cli/terminal/prompt.h"

typedef struct {
    Operator *driver;
    double speed; /* that was asked for, or 0 */
    bool terminal, replaying;
    bool open;    /* the standard input may have more */
    bool ended;   /* by Ctrl-D, after which a terminal still works */
    bool refused; /* a line from a file or pipe was */
    unsigned line;
    Buffer input;    /* read but not yet typed */
    double patience; /* until when a pipe that has no line may be about to have one */

    bool holds_lines; /* for an ALGOL job, whose card reader and console may each want them */
    bool asked_for_cards;
    bool card_wait_interrupted; /* the reader has then failed, which is no error */

    bool listens;         /* the guest has been found to read its keyboard */
    double next_test;     /* of that, if it has not */
    bool waiting;         /* it is doing nothing else */
    double idle_since;    /* the host's time, or 0 */
    unsigned busy_pauses; /* that may yet pass before it no longer counts as idle */
    bool told;

    Pace pace;
    Progress progress;
    Live live;
    Prompt prompt;
} Desk;

/* Becomes the operator's attendant, and catches Ctrl-C. */
void desk_open(Desk *desk, Operator *driver, const Options *options, double speed);
void desk_close(Desk *desk);

/* ---- desk_input.c ---- */

/* Reads what comes by the host's time `until`. False if nothing does, or a signal comes first. */
bool desk_read(Desk *desk, double until);
/* The same, reading nothing. */
void desk_sleep(double until);
/* Types or obeys whatever whole lines or keys a terminal has sent. If lines are being held, one is
 * typed only when `wanted`. */
void desk_take_keys(Desk *desk, bool wanted);
/* Types or obeys the next line of a file or pipe, waiting until then for it. False if there is
 * none, or it is text and only orders are wanted. */
bool desk_take_line(Desk *desk, double until, bool only_orders);

/* A CardSupplier, whose context is the Desk. */
bool desk_supply_cards(void *context, Buffer *text, Error *error);

#endif
