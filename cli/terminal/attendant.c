/* What happens at each pause of a run: when to wait, for how long, and when to take input. */
#include "cli/terminal/attendant.h"

#include "algol/algol.h"
#include "cli/terminal/terminal.h"
#include "devices/console.h"
#include "support/clock.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    QUIET_SECONDS = 2, /* of the machine's, without a transfer, before it counts as waiting */
    BUSY_PAUSES = 4,   /* in a row, before it no longer does: one may fall in an interrupt */
    TEST_SHARE = 100   /* of the host's time, one part in so many may go on trying the keyboard */
};

/* Of the host's: for a pipe's first line, and for its next; before a busy guest is first tried. */
#define FIRST_LINE_SECONDS 0.05
#define NEXT_LINE_SECONDS  0.2
#define FIRST_TEST_SECONDS 0.1
#define LONG_IDLE_SECONDS  2.0 /* after which a guest at a terminal is waiting for something */

static Vm *vm_of(const Desk *desk)
{
    return desk->driver->session->vm;
}

/* A machine that its keyboard cannot interrupt has to poll, and so is never idle. */
static bool is_quiet(const Desk *desk)
{
    const Vm *vm = vm_of(desk);
    uint64_t since = desk->driver->place.last_active;
    return vm_cycles(vm) > since + QUIET_SECONDS * vm->machine->cycles_per_second &&
           (vm_is_idle(vm) || !vm->machine->attention || desk->idle_since > 0);
}

/* Whether it is worth waiting for a person. A run that has a limit or a script never does. */
static bool may_wait(const Desk *desk)
{
    const Operator *driver = desk->driver;
    return desk->open && !desk->replaying && !operator_has_script(driver) &&
           driver->limits.steps == VM_NEVER && driver->limits.cycles == VM_NEVER;
}

static bool listens(Desk *desk)
{
    double start = desk->listens ? 0 : clock_seconds();
    if (!desk->listens && start >= desk->next_test) {
        desk->listens = guest_is_listening(vm_of(desk));
        desk->next_test = start + TEST_SHARE * (clock_seconds() - start);
    }
    return desk->listens;
}

/* One that does not listen may be timing something, which is soon over; if not, it wants a medium.
 */
static bool has_idled_long(Desk *desk)
{
    if (!desk->busy_pauses)
        return false;
    if (desk->idle_since == 0)
        desk->idle_since = clock_seconds();
    return desk->terminal && clock_seconds() > desk->idle_since + LONG_IDLE_SECONDS;
}

static void judge_waiting(Desk *desk)
{
    desk->busy_pauses = vm_is_idle(vm_of(desk)) ? BUSY_PAUSES : desk->busy_pauses;
    desk->idle_since = desk->busy_pauses ? desk->idle_since : 0;
    bool unoccupied = is_quiet(desk) && may_wait(desk) &&
                      (desk->terminal || !strchr(buffer_text(&desk->input), '\n'));
    desk->idle_since = unoccupied ? desk->idle_since : 0;
    desk->waiting = unoccupied && (has_idled_long(desk) || listens(desk));
    desk->busy_pauses -= desk->busy_pauses > 0;
}

static void say_waiting(Desk *desk)
{
    progress_flush(&desk->progress);
    if (!desk->told && desk->terminal)
        progress_show(&desk->progress, "Ctrl-E: operator; Ctrl-D: end");
    desk->told = true;
}

static bool is_unchanged(const Desk *desk, uint64_t given)
{
    return desk->driver->given == given && desk->driver->status < 0 && !*terminal_request();
}

static void end_run(Desk *desk, const char *order)
{
    Error ignored; /* it cannot fail */
    operator_give_line(desk->driver, order, "", &ignored);
}

static void attend_terminal(Desk *desk, bool stuck, double due)
{
    uint64_t given = desk->driver->given;
    bool wanted = desk->waiting;
    if (stuck && (!desk->ended || desk->input.size) && may_wait(desk) &&
        guest_is_listening(vm_of(desk))) {
        say_waiting(desk);
        due = INFINITY;
        wanted = true;
    }
    if (desk->holds_lines)
        desk_take_keys(desk, wanted);
    while (is_unchanged(desk, given) && !(stuck && desk->ended) && desk_read(desk, due))
        desk_take_keys(desk, wanted);
    if (desk->ended && desk->waiting && is_unchanged(desk, given))
        end_run(desk, "stop");
}

/* Lines are typed one at a time, when the machine has nothing to do. Unless one was late, that is
 * at a whole second of the machine's, so that the same input gives the same run. */
static void attend_pipe(Desk *desk, bool stuck, double due)
{
    Operator *driver = desk->driver;
    Vm *vm = vm_of(desk);
    uint64_t given = driver->given;
    bool on_time = desk->waiting || (driver->interval && driver->pause % driver->interval == 0);
    if ((desk->open || desk->input.size) && !operator_has_script(driver) &&
        (stuck || (on_time && is_quiet(desk)))) {
        bool deaf =
            vm->core.stopped || console_has_line(vm, (unsigned)machine_console(vm->machine));
        double until = stuck || !desk->waiting ? desk->patience : due;
        while (is_unchanged(desk, given)) {
            if (desk_take_line(desk, until, deaf)) {
                until = desk->patience = clock_seconds() + NEXT_LINE_SECONDS;
            } else if (stuck && until < INFINITY && may_wait(desk) && guest_is_listening(vm)) {
                say_waiting(desk);
                until = INFINITY;
            } else {
                break;
            }
        }
    }
    desk_sleep(due);
}

static bool attend(void *context, Operator *driver, bool stuck)
{
    Desk *desk = context;
    bool live = live_show(&desk->live), was_waiting = desk->waiting;
    desk->waiting &= !live;
    if (!stuck && !live)
        judge_waiting(desk);
    bool resting = desk->waiting || live_is_still(&desk->live);
    double thrifty = pace_thrift(&desk->pace, resting);
    double speed = desk->speed > 0 ? desk->speed : resting ? thrifty : live;
    double due = pace_keep(&desk->pace, speed, driver);
    if (desk->waiting && !was_waiting) {
        progress_erase(&desk->progress);
        say_waiting(desk);
    }
    if (desk->terminal || speed > 0)
        progress_flush(&desk->progress);
    if (!stuck && !live && !desk->waiting)
        progress_update(&desk->progress, desk->terminal);
    (desk->terminal ? attend_terminal : attend_pipe)(desk, stuck, due);
    if (!*terminal_request())
        return true;
    if (desk->terminal && !desk->live.showing && *terminal_request() == SIGINT) {
        progress_erase(&desk->progress);
        fputc('\n', stderr); /* after the ^C */
    }
    end_run(desk, "stop 130"); /* so that a replay ends here too */
    return false;
}

void desk_open(Desk *desk, Operator *driver, const Options *options, double speed)
{
    const Session *session = driver->session;
    Vm *vm = session->vm;
    struct stat input;
    bool has_keyboard =
        session->target ? algol_job_has_console(session->job) : machine_console(vm->machine) >= 0;
    bool piped = fstat(STDIN_FILENO, &input) == 0 &&
                 (S_ISREG(input.st_mode) || S_ISFIFO(input.st_mode)) && has_keyboard &&
                 !options->replay;
    *desk = (Desk){.driver = driver,
                   .speed = speed,
                   .terminal = isatty(STDIN_FILENO),
                   .patience = clock_seconds() + FIRST_LINE_SECONDS,
                   .next_test = vm->machine->attention ? 0 : clock_seconds() + FIRST_TEST_SECONDS};
    desk->open = desk->terminal || piped;
    desk->replaying = options->replay != NULL;
    desk->holds_lines = session->feed != NULL;
    if (session->feed)
        feed_set_supplier(session->feed, desk_supply_cards, desk);
    driver->attend = attend;
    driver->attendant = desk;
    driver->interval = desk->open ? vm->machine->cycles_per_second : 0;
    progress_open(&desk->progress, vm, options->session.output, !options->quiet);
    live_open(&desk->live, vm,
              desk->terminal && isatty(STDOUT_FILENO) && options->session.output == stdout);
    terminal_catch_signals();
    if (desk->terminal)
        terminal_set(TERMINAL_LINES);
}

void desk_close(Desk *desk)
{
    if (desk->driver->session->feed)
        feed_set_supplier(desk->driver->session->feed, NULL, NULL);
    live_leave(&desk->live);
    progress_close(&desk->progress);
    terminal_set(TERMINAL_PLAIN);
    prompt_close(&desk->prompt);
    terminal_release_signals();
    buffer_free(&desk->input);
}
