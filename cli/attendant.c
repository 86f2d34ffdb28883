#include "cli/attendant.h"

#include "devices/console.h"
#include "runtime/clock.h"

#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    ESCAPE = '~',      /* at the start of a line: the rest is an order */
    QUIET_SECONDS = 2, /* of the machine's, without a transfer, before it counts as waiting */
    PACE_MS = 50,      /* of real time between pauses, once it does */
    PIPE_PATIENCE_MS = 200
};

static volatile sig_atomic_t interrupted;

static void interrupt(int signal_number)
{
    interrupted = signal_number;
}

static void handle_signals(void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = (int)SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

/* Takes a line if one comes within so long; -1 waits for ever. */
static bool read_line(Desk *desk, int milliseconds, Buffer *line)
{
    Buffer *input = &desk->input;
    while (desk->listening && !strchr(buffer_text(input), '\n') && input->size < TEXT_MAX_LINE) {
        char bytes[4096];
        if (poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, milliseconds) <= 0)
            return false;
        ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
        desk->listening = count > 0 && !memchr(bytes, 0, (size_t)count);
        if (desk->listening)
            buffer_add(input, bytes, (size_t)count);
    }
    if (!input->size)
        return false;
    size_t length = strcspn(buffer_text(input), "\n"), taken = length + (length < input->size);
    buffer_add(line, input->data, length - (length && input->data[length - 1] == '\r'));
    memmove(input->data, input->data + taken, input->size - taken);
    buffer_cut(input, input->size - taken);
    return true;
}

static void obey(Operator *driver, const char *line)
{
    Script script = {0};
    Error error;
    bool is_order = line[0] == ESCAPE && line[1] != ESCAPE, done;
    if (is_order && !strncmp(line + 1, "save ", 5))
        done = session_save(driver->session, driver->session->vm, line + 6, &error);
    else if (is_order)
        done = script_add_line(&script, line + 1, "", NULL, &error);
    else
        done = script_add(&script, VERB_TYPE, line + (line[0] == ESCAPE), "", NULL, &error);
    if (!done || (script.size && !operator_give(driver, BUFFER_ITEMS(Order, script), &error)))
        complain(&error);
    script_free(&script);
}

static void erase_progress(void *context, const UnitActivity *activity)
{
    Desk *desk = context;
    (void)activity;
    if (desk->progress_shown)
        fputs("\033]0;\a", stderr);
    desk->progress_shown = false;
}

/* In the terminal's title, where it cannot mix with what the guest prints. */
static void show_progress(Desk *desk, const Vm *vm)
{
    double now = clock_seconds();
    if (!desk->shows_progress || now < desk->progress_due)
        return;
    desk->progress_due = now + 1;
    desk->progress_shown = true;
    fprintf(stderr, "\033]0;corelift: %" PRIu64 " million steps, %.0f s on the %s\a",
            vm->core.steps / 1000000,
            (double)vm_cycles(vm) / (double)vm->machine->cycles_per_second, vm->machine->name);
}

/* How long to wait for a line, or -2 not to look. */
static int patience(Desk *desk, Operator *driver, bool stuck)
{
    const Vm *vm = driver->session->vm;
    uint64_t second = vm->machine->cycles_per_second;
    bool unlimited = driver->limits.steps == VM_NEVER && driver->limits.cycles == VM_NEVER;
    if (vm->core.stopped)
        return -2;
    bool quiet = vm_is_idle(vm) && !operator_has_script(driver) &&
                 vm_cycles(vm) > driver->last_active + QUIET_SECONDS * second;
    if (desk->terminal) {
        driver->interval = quiet && unlimited ? second * PACE_MS / 1000 : 0;
        return driver->interval && !stuck ? PACE_MS : 0;
    }
    /* Lines from a file or pipe are typed one at a time, whenever the machine has nothing to do. */
    if (!(stuck || quiet) || operator_has_script(driver) ||
        console_has_line(vm, (unsigned)machine_console(vm->machine)))
        return -2;
    bool first = !desk->waited;
    desk->waited = true;
    return first || stuck ? PIPE_PATIENCE_MS : 0;
}

static bool attend(void *context, Operator *driver, bool stuck)
{
    Desk *desk = context;
    Buffer line = {0};
    if (live_attend(&desk->live, driver))
        return !interrupted;
    show_progress(desk, driver->session->vm);
    if (desk->terminal)
        fflush(stdout);
    if (!desk->listening && !desk->input.size) {
        driver->interval = 0;
        return !interrupted;
    }
    int wait = patience(desk, driver, stuck);
    uint64_t given = driver->given;
    while (wait >= -1 && given == driver->given && driver->status < 0 &&
           read_line(desk, wait, &line)) {
        obey(driver, buffer_text(&line));
        buffer_cut(&line, 0);
    }
    buffer_free(&line);
    return !interrupted;
}

void desk_open(Desk *desk, Operator *driver, const Options *options)
{
    const Machine *machine = driver->session->vm->machine;
    struct stat input;
    *desk = (Desk){.options = options,
                   .terminal = isatty(STDIN_FILENO) && tcgetpgrp(STDIN_FILENO) == getpgrp(),
                   .shows_progress = isatty(STDERR_FILENO) && !options->quiet,
                   .progress_due = clock_seconds() + 2};
    bool piped =
        fstat(STDIN_FILENO, &input) == 0 && (S_ISREG(input.st_mode) || S_ISFIFO(input.st_mode));
    desk->listening =
        !options->replay && (desk->terminal || (piped && machine_console(machine) >= 0));
    driver->attend = attend;
    driver->attendant = desk;
    driver->interval = desk->listening && piped ? machine->cycles_per_second : 0;
    live_open(&desk->live, driver,
              desk->terminal && isatty(STDOUT_FILENO) && options->session.output == stdout);
    handle_signals(interrupt);
}

void desk_close(Desk *desk)
{
    handle_signals(SIG_DFL);
    live_close(&desk->live);
    erase_progress(desk, NULL);
    buffer_free(&desk->input);
}
