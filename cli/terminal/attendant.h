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
    Operator *the_operator;
    double speed; /* that was asked for, or 0 */
    bool at_terminal, replaying;

    /* The standard input. A terminal is still open after Ctrl-D has ended its input. */
    bool input_open, input_ended;
    bool input_line_refused; /* from a file or pipe, which makes the exit status 2 */
    unsigned line_number;
    Buffer input;         /* read but not yet typed */
    double line_deadline; /* the host's time until which an empty pipe is waited for */

    /* An ALGOL job's card reader and console may each want the next line, so lines are held until
     * one of them asks. Ctrl-C makes the reader fail, which is then no error. */
    bool holds_lines, asked_for_cards, card_wait_interrupted;

    /* Whether the guest is only waiting for a line. Times are the host's. */
    bool guest_listens;   /* it has been found to read its keyboard */
    double next_test;     /* when to try the keyboard again, if not */
    bool guest_waits;     /* it is doing nothing else */
    double idle_since;    /* or 0 */
    unsigned busy_pauses; /* that may yet pass before it no longer counts as idle */
    bool keys_explained;  /* the user has been told of Ctrl-E and Ctrl-D */

    Pace pace;
    Progress progress;
    Live live;
    Prompt prompt;
} Attendant;

/* Becomes the operator's attendant, and catches Ctrl-C. */
void attendant_open(Attendant *attendant, Operator *the_operator, const Options *options,
                    double speed);
void attendant_close(Attendant *attendant);

/* ---- attendant_input.c ---- */

/* Reads what comes by the host's time `until`. False if nothing does, or a signal comes first. */
bool attendant_read(Attendant *attendant, double until);
/* The same, reading nothing. */
void attendant_sleep(double until);
/* Types or obeys whatever whole lines or keys a terminal has sent. If lines are being held, one is
 * typed only when `wanted`. */
void attendant_take_keys(Attendant *attendant, bool wanted);
/* Types or obeys the next line of a file or pipe, waiting until then for it. False if there is
 * none, or it is text and only orders are wanted. */
bool attendant_take_line(Attendant *attendant, double until, bool only_orders);

/* A CardSupplier, whose context is the Attendant. */
bool attendant_supply_cards(void *context, Buffer *text, Error *error);

#endif
