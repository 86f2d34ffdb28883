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

static Vm *vm_of(const Attendant *attendant)
{
    return attendant->the_operator->session->vm;
}

/* A machine that its keyboard cannot interrupt has to poll, and so is never idle. */
static bool is_quiet(const Attendant *attendant)
{
    const Vm *vm = vm_of(attendant);
    uint64_t since = attendant->the_operator->place.last_active;
    return vm_cycles(vm) > since + QUIET_SECONDS * vm->machine->cycles_per_second &&
           (vm_is_idle(vm) || !vm->machine->attention || attendant->idle_since > 0);
}

/* Whether it is worth waiting for a person. A run that has a limit or a script never does. */
static bool may_wait(const Attendant *attendant)
{
    const Operator *the_operator = attendant->the_operator;
    return attendant->input_open && !attendant->replaying && !operator_has_script(the_operator) &&
           the_operator->limits.steps == VM_NEVER && the_operator->limits.cycles == VM_NEVER;
}

static bool listens(Attendant *attendant)
{
    double start = attendant->guest_listens ? 0 : clock_seconds();
    if (!attendant->guest_listens && start >= attendant->next_test) {
        attendant->guest_listens = guest_is_listening(vm_of(attendant));
        attendant->next_test = start + (double)TEST_SHARE * (clock_seconds() - start);
    }
    return attendant->guest_listens;
}

/* One that does not listen may be timing something, which is soon over; if not, it wants a medium.
 */
static bool has_idled_long(Attendant *attendant)
{
    if (!attendant->busy_pauses)
        return false;
    if (attendant->idle_since == 0)
        attendant->idle_since = clock_seconds();
    return attendant->at_terminal && clock_seconds() > attendant->idle_since + LONG_IDLE_SECONDS;
}

static void judge_waiting(Attendant *attendant)
{
    attendant->busy_pauses = vm_is_idle(vm_of(attendant)) ? BUSY_PAUSES : attendant->busy_pauses;
    attendant->idle_since = attendant->busy_pauses ? attendant->idle_since : 0;
    bool unoccupied = is_quiet(attendant) && may_wait(attendant) &&
                      (attendant->at_terminal || !strchr(buffer_text(&attendant->input), '\n'));
    attendant->idle_since = unoccupied ? attendant->idle_since : 0;
    attendant->guest_waits = unoccupied && (has_idled_long(attendant) || listens(attendant));
    attendant->busy_pauses -= attendant->busy_pauses > 0;
}

static void say_waiting(Attendant *attendant)
{
    progress_flush(&attendant->progress);
    if (!attendant->keys_explained && attendant->at_terminal)
        progress_show(&attendant->progress, "Ctrl-E: operator; Ctrl-D: end");
    attendant->keys_explained = true;
}

static bool is_unchanged(const Attendant *attendant, uint64_t given)
{
    return attendant->the_operator->given == given && attendant->the_operator->status < 0 &&
           !*terminal_request();
}

static void end_run(Attendant *attendant, const char *order)
{
    Error ignored; /* it cannot fail */
    operator_give_line(attendant->the_operator, order, "", &ignored);
}

static void attend_terminal(Attendant *attendant, bool stuck, double due)
{
    uint64_t given = attendant->the_operator->given;
    bool wanted = attendant->guest_waits;
    if (stuck && (!attendant->input_ended || attendant->input.size) && may_wait(attendant) &&
        guest_is_listening(vm_of(attendant))) {
        say_waiting(attendant);
        due = INFINITY;
        wanted = true;
    }
    if (attendant->holds_lines)
        attendant_take_keys(attendant, wanted);
    while (is_unchanged(attendant, given) && !(stuck && attendant->input_ended) &&
           attendant_read(attendant, due))
        attendant_take_keys(attendant, wanted);
    if (attendant->input_ended && attendant->guest_waits && is_unchanged(attendant, given))
        end_run(attendant, "stop");
}

/* Lines are typed one at a time, when the machine has nothing to do. Unless one was late, that is
 * at a whole second of the machine's, so that the same input gives the same run. */
static void attend_pipe(Attendant *attendant, bool stuck, double due)
{
    Operator *the_operator = attendant->the_operator;
    Vm *vm = vm_of(attendant);
    uint64_t given = the_operator->given;
    bool on_time = attendant->guest_waits ||
                   (the_operator->interval && the_operator->pause % the_operator->interval == 0);
    if ((attendant->input_open || attendant->input.size) && !operator_has_script(the_operator) &&
        (stuck || (on_time && is_quiet(attendant)))) {
        bool deaf =
            vm->core.stopped || console_has_line(vm, (unsigned)machine_console(vm->machine));
        double until = stuck || !attendant->guest_waits ? attendant->line_deadline : due;
        while (is_unchanged(attendant, given)) {
            if (attendant_take_line(attendant, until, deaf)) {
                until = attendant->line_deadline = clock_seconds() + NEXT_LINE_SECONDS;
            } else if (stuck && until < INFINITY && may_wait(attendant) && guest_is_listening(vm)) {
                say_waiting(attendant);
                until = INFINITY;
            } else {
                break;
            }
        }
    }
    attendant_sleep(due);
}

static bool attend(void *context, Operator *the_operator, bool stuck)
{
    Attendant *attendant = context;
    bool live = live_show(&attendant->live), was_waiting = attendant->guest_waits;
    attendant->guest_waits &= !live;
    if (!stuck && !live)
        judge_waiting(attendant);
    bool resting = attendant->guest_waits || live_is_still(&attendant->live);
    double thrifty = pace_thrift(&attendant->pace, resting);
    double speed = attendant->speed > 0 ? attendant->speed : resting ? thrifty : live;
    double due = pace_keep(&attendant->pace, speed, the_operator);
    if (attendant->guest_waits && !was_waiting) {
        progress_erase(&attendant->progress);
        say_waiting(attendant);
    }
    if (attendant->at_terminal || speed > 0)
        progress_flush(&attendant->progress);
    if (!stuck && !live && !attendant->guest_waits)
        progress_update(&attendant->progress, attendant->at_terminal);
    (attendant->at_terminal ? attend_terminal : attend_pipe)(attendant, stuck, due);
    if (!*terminal_request())
        return true;
    if (attendant->at_terminal && !attendant->live.showing && *terminal_request() == SIGINT) {
        progress_erase(&attendant->progress);
        fputc('\n', stderr); /* after the ^C */
    }
    end_run(attendant, "stop 130"); /* so that a replay ends here too */
    return false;
}

void attendant_open(Attendant *attendant, Operator *the_operator, const Options *options,
                    double speed)
{
    const Session *session = the_operator->session;
    Vm *vm = session->vm;
    struct stat input;
    bool has_keyboard =
        session->target ? algol_job_has_console(session->job) : machine_console(vm->machine) >= 0;
    bool piped = fstat(STDIN_FILENO, &input) == 0 &&
                 (S_ISREG(input.st_mode) || S_ISFIFO(input.st_mode)) && has_keyboard &&
                 !options->session.replay;
    *attendant =
        (Attendant){.the_operator = the_operator,
                    .speed = speed,
                    .at_terminal = isatty(STDIN_FILENO),
                    .line_deadline = clock_seconds() + FIRST_LINE_SECONDS,
                    .next_test = vm->machine->attention ? 0 : clock_seconds() + FIRST_TEST_SECONDS};
    attendant->input_open = attendant->at_terminal || piped;
    attendant->replaying = options->session.replay != NULL;
    attendant->holds_lines = session->feed != NULL;
    if (session->feed)
        feed_set_supplier(session->feed, attendant_supply_cards, attendant);
    the_operator->attend = attend;
    the_operator->attendant = attendant;
    the_operator->interval = attendant->input_open ? vm->machine->cycles_per_second : 0;
    progress_open(&attendant->progress, vm, options->session.output, !options->quiet);
    live_open(&attendant->live, vm,
              attendant->at_terminal && isatty(STDOUT_FILENO) && options->session.output == stdout);
    terminal_catch_signals();
    if (attendant->at_terminal)
        terminal_set(TERMINAL_LINES);
}

void attendant_close(Attendant *attendant)
{
    if (attendant->the_operator->session->feed)
        feed_set_supplier(attendant->the_operator->session->feed, NULL, NULL);
    live_leave(&attendant->live);
    progress_close(&attendant->progress);
    terminal_set(TERMINAL_PLAIN);
    prompt_close(&attendant->prompt);
    terminal_release_signals();
    buffer_free(&attendant->input);
}
