#include "cli/terminal/terminal.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

static const int signals[] = {SIGINT,  SIGTERM, SIGHUP, SIGTSTP, SIGCONT, SIGQUIT, SIGPIPE,
                              SIGSEGV, SIGBUS,  SIGILL, SIGFPE,  SIGABRT, SIGTRAP, SIGALRM};

enum {
    SIGNAL_COUNT = sizeof signals / sizeof *signals
};

static struct {
    volatile sig_atomic_t request;
    volatile sig_atomic_t wanted, applied; /* TerminalModes; they differ in the background */
    struct termios found, suspended;
    struct sigaction earlier[SIGNAL_COUNT];
} terminal;

bool terminal_is_ours(void)
{
    pid_t foreground = tcgetpgrp(STDIN_FILENO);
    return foreground == getpgrp() || (foreground < 0 && isatty(STDIN_FILENO));
}

static void emit(const char *text)
{
    if (write(STDOUT_FILENO, text, strlen(text)) < 0)
        return; /* the terminal has gone */
}

/* A pager may share the terminal, so TERMINAL_LINES puts back only what it changed. */
static void undo(void)
{
    struct termios modes = terminal.found;
    if (terminal.applied == TERMINAL_SCREEN)
        emit("\033[?25h\033[?1049l");
    if (terminal.applied == TERMINAL_LINES && tcgetattr(STDIN_FILENO, &modes) == 0)
        modes.c_cc[VEOL] = terminal.found.c_cc[VEOL];
    if (terminal.applied != TERMINAL_PLAIN)
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    terminal.applied = TERMINAL_PLAIN;
}

static void apply(void)
{
    if (terminal.wanted == terminal.applied || !terminal_is_ours() ||
        tcgetattr(STDIN_FILENO, &terminal.found) != 0)
        return;
    struct termios modes = terminal.found;
    terminal.applied = terminal.wanted;
    if (terminal.wanted == TERMINAL_LINES) {
        modes.c_cc[VEOL] = ESCAPE_KEY;
    } else if (terminal.wanted == TERMINAL_SCREEN) {
        modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
        modes.c_cc[VMIN] = 1;
        emit("\033[?1049h\033[?25l");
    }
    tcsetattr(STDIN_FILENO, TCSANOW, &modes);
}

static void suspend(void)
{
    bool editing = terminal.applied == TERMINAL_EDITOR;
    tcgetattr(STDIN_FILENO, &terminal.suspended);
    undo();
    raise(SIGSTOP);
    apply();
    if (editing && terminal.applied == TERMINAL_EDITOR)
        tcsetattr(STDIN_FILENO, TCSANOW, &terminal.suspended);
}

/* A request that comes just before the editor reads does not end the read, so an alarm follows. */
static void remind(void)
{
    alarm(terminal.request && terminal.wanted == TERMINAL_EDITOR ? 1 : 0);
}

static void handle(int number)
{
    int saved_errno = errno;
    if ((number == SIGINT || number == SIGTERM || number == SIGHUP) &&
        (!terminal.request || number != SIGINT)) {
        terminal.request = number;
        remind();
    } else if (number == SIGALRM && terminal.request) {
        remind();
    } else if (number == SIGTSTP) {
        suspend();
    } else if (number == SIGCONT) {
        apply();
    } else {
        undo();
        for (unsigned i = 0; i < SIGNAL_COUNT; i++)
            if (signals[i] == number)
                sigaction(number, &terminal.earlier[i], NULL);
        raise(number); /* it arrives when this returns */
    }
    errno = saved_errno;
}

static void install(int flags)
{
    struct sigaction action = {.sa_handler = handle, .sa_flags = flags | SA_ONSTACK};
    sigaddset(&action.sa_mask, SIGCONT);
    for (unsigned i = 0; i < SIGNAL_COUNT; i++)
        if (terminal.earlier[i].sa_handler != SIG_IGN) /* as under nohup */
            sigaction(signals[i], &action, NULL);
}

TerminalMode terminal_set(TerminalMode mode)
{
    TerminalMode old = (TerminalMode)terminal.wanted;
    if (mode == old && terminal.applied == terminal.wanted)
        return old;
    if (mode != old)
        fflush(stdout);
    if (mode == TERMINAL_EDITOR || old == TERMINAL_EDITOR)
        install(mode == TERMINAL_EDITOR ? 0 : SA_RESTART);
    undo();
    terminal.wanted = (sig_atomic_t)mode;
    if (terminal.request)
        remind();
    apply();
    return old;
}

void terminal_catch_signals(void)
{
    for (unsigned i = 0; i < SIGNAL_COUNT; i++)
        sigaction(signals[i], NULL, &terminal.earlier[i]);
    install(SA_RESTART);
}

volatile sig_atomic_t *terminal_request(void)
{
    return &terminal.request;
}

void terminal_release_signals(void)
{
    terminal_set(TERMINAL_PLAIN);
    for (unsigned i = 0; i < SIGNAL_COUNT; i++)
        sigaction(signals[i], &terminal.earlier[i], NULL);
}
