/* The terminal at the standard input, and the signals that come from it. However the process ends
 * or is suspended, short of SIGKILL, the terminal is left as it was found. Signal handlers need
 * state of the whole process, and this module holds it. */
#ifndef CORELIFT_CLI_TERMINAL_TERMINAL_H
#define CORELIFT_CLI_TERMINAL_TERMINAL_H

#include <signal.h>
#include <stdbool.h>

enum {
    ESCAPE_KEY = 'E' - '@'
};

typedef enum {
    TERMINAL_PLAIN,  /* as it was found */
    TERMINAL_LINES,  /* the escape key ends a line too */
    TERMINAL_SCREEN, /* each key comes at once and unseen, and the other page is shown */
    TERMINAL_EDITOR  /* a line editor has it, and Ctrl-C breaks off a read */
} TerminalMode;

/* Whether the standard input is a terminal, and this process is in its foreground. */
bool terminal_is_ours(void);
/* Returns the mode that it had. */
TerminalMode terminal_set(TerminalMode mode);

/* From now on, Ctrl-C or a request to end puts its signal in terminal_request(). Ctrl-C
 * while that is still set ends the process. */
void terminal_catch_signals(void);
volatile sig_atomic_t *terminal_request(void);
/* Also sets TERMINAL_PLAIN. */
void terminal_release_signals(void);

#endif
