#include "cli/job.h"

#include "algol/job/ending.h"
#include "cli/terminal/attendant.h"
#include "cli/terminal/terminal.h"
#include "devices/unit.h"
#include "runtime/crash.h"
#include "runtime/jit/disk_cache.h"
#include "support/clock.h"
#include "support/file.h"
#include "support/number.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void watch_vm(Vm *vm)
{
    crash_report_install(vm);
    if (vm->engine)
        engine_options(vm->engine)->warnings = stderr;
    if (vm->engine && getenv("CORELIFT_TRACE"))
        engine_options(vm->engine)->trace = stderr;
    if (vm->engine && getenv("CORELIFT_LIST_REGIONS"))
        engine_options(vm->engine)->listing = stderr;
}

static bool open_log(const char *path, FILE **log, Error *error)
{
    if (path)
        *log = strcmp(path, "-") != 0 ? fopen(path, "w") : stdout;
    return !path || *log || file_error(path, error);
}

static bool close_log(const char *path, FILE *log, Error *error)
{
    return !log || (fflush(log) == 0 && !ferror(log)) || file_error(path, error);
}

/* The assembler refuses a name that its source does not have. */
static void check_defines(const Job *job)
{
    const Script *orders = &job->options->session.orders;
    bool assembled = !job->session.target && job->session.program.files.size;
    for (size_t i = 0; !assembled && order_at(orders, i); i++)
        if (order_at(orders, i)->verb == VERB_DEFINE)
            remark("warning: -D %s does nothing, since the program is not assembler source",
                   order_at(orders, i)->text);
}

bool job_open(Job *job, const Options *options, Error *error)
{
    *job = (Job){.options = options};
    if (options->save)
        signal(SIGPIPE, SIG_IGN); /* a closed pipe must not cost the snapshot */
    if (!pace_parse(options->speed, &job->speed, error) ||
        !file_uses_add(options->session.files, "/dev/stdin", FILE_READ, "the standard input",
                       error) ||
        !check_outputs(options, error) || !session_open(&job->session, &options->session, error))
        return false;
    for (size_t i = 0; i < BUFFER_COUNT(const char *, options->dumps); i++) {
        const char *text = BUFFER_ITEMS(const char *, options->dumps)[i];
        Range range;
        if (!range_parse(&job->session.program, text, &range, error))
            return error_prefix(error, "the range %s: ", text);
        buffer_add(&job->dumps, &range, sizeof range);
    }
    job->the_operator = (Operator){.session = &job->session, .limits = options->limits};
    watch_vm(job->translator = job->session.vm);
    if (!job_advise_engine(job, error) ||
        !open_log(options->record, &job->the_operator.recording, error) ||
        !open_log(options->trace_io, &job->trace_io, error) ||
        !open_log(options->log_io, &job->log_io, error))
        return false;
    check_defines(job);
    devices_trace(job->session.vm, job->trace_io);
    return true;
}

/* The fault was the host's and not the guest's, so the snapshot is one that can go on. */
static void save_after_failed_write(Job *job, const Error *unwritten)
{
    Vm *vm = job->session.vm;
    Error error;
    if (!job->options->save || vm->core.stopped == STOP_INTERNAL)
        return;
    if (vm->core.stopped == STOP_FAULT &&
        !strncmp(vm->message, unwritten->text, strlen(vm->message)))
        vm->core.stopped = STOP_NONE;
    if (!session_save(&job->session, vm, job->options->save, &error))
        complain(&error);
}

static const char *who_stopped(const Job *job)
{
    const Operator *the_operator = &job->the_operator;
    int signal_number = *terminal_request();
    if (signal_number == SIGTERM)
        return "stopped by SIGTERM";
    if (signal_number == SIGHUP)
        return "stopped by SIGHUP";
    if (the_operator->gave_up)
        return "stopped because the script timed out";
    if (the_operator->stopped_by_script)
        return "stopped by the script";
    return "stopped by the operator";
}

bool job_run(Job *job, Error *error)
{
    Attendant attendant;
    diagnosis_open(&job->diagnosis, &job->session, !job->options->no_warnings, job->log_io);
    attendant_open(&attendant, &job->the_operator, job->options, job->speed);
    /* In lockstep the clock would charge the translator for the work of checking it. */
    if (job->translator->engine && job->translator == job->session.vm)
        engine_note_start_up(job->translator->engine, (double)clock() / CLOCKS_PER_SEC);
    double start = clock_seconds();
    bool ran = operator_run(&job->the_operator, &job->stop, error);
    job->seconds = clock_seconds() - start;
    attendant_close(&attendant);
    job->input_line_refused = attendant.input_line_refused;
    Vm *vm = job->session.vm;
    if (attendant.card_wait_interrupted) {
        job->the_operator.interrupted = true;
        job->stop = STOP_HALT;
    }
    if (ran && !job->the_operator.interrupted)
        job->stop = session_judge(&job->session, job->stop);
    if (job->the_operator.status >= 0 || job->the_operator.interrupted || job->the_operator.gave_up)
        snprintf(vm->message, sizeof vm->message, "%s", who_stopped(job));
    diagnosis_close(&job->diagnosis, job->stop);
    Error unwritten;
    if (devices_flush(vm, &unwritten) || attendant.card_wait_interrupted)
        return ran;
    save_after_failed_write(job, &unwritten);
    *error = unwritten;
    return false;
}

json_t *job_report(const Job *job)
{
    if (job->translator != job->session.vm)
        memcpy(job->translator->message, job->session.vm->message, sizeof job->translator->message);
    return report_create(job->translator, job->stop, job->seconds, &job->dumps);
}

static void show_dumps(const Job *job)
{
    const Vm *vm = job->session.vm;
    for (size_t i = 0; i < BUFFER_COUNT(Range, job->dumps); i++) {
        const Range *range = &BUFFER_ITEMS(Range, job->dumps)[i];
        const Space *space = &vm->machine->spaces[range->space];
        char address[NUMBER_SIZE], word[NUMBER_SIZE];
        for (uint64_t at = range->address; at < range->address + range->count; at++) {
            Buffer meaning = {0};
            vm->machine->describe(range->space, vm->memory[space->base + at], &meaning);
            fprintf(stderr, "%s%s%s: %s  %s\n", range->space ? space->name : "",
                    range->space ? ":" : "",
                    number_format(address, at, space->address_radix, space->address_digits),
                    number_format(word, vm->memory[space->base + at], space->radix, space->digits),
                    buffer_text(&meaning));
            buffer_free(&meaning);
        }
    }
}

static void summarise(const Job *job)
{
    const Vm *vm = job->translator;
    uint64_t done = vm->core.steps - job->session.first_step - vm->statistics.skipped_steps;
    char share[32] = "";
    if (vm->engine && done)
        snprintf(share, sizeof share, ", %.1f%% translated",
                 100 * (double)vm->statistics.translated_steps / (double)done);
    const char *ending = report_ending(job->session.vm);
    if (job->stop != STOP_HALT)
        remark("stopped at --%s%s%s", stop_name(job->stop), ending ? ", having finished: " : "",
               ending ? ending : "");
    else if (ending && job->the_operator.place.stuck && job->the_operator.status < 0 &&
             !job->the_operator.unmet)
        remark("finished: %s", ending);
    else
        remark("%s", job->session.vm->message);
    if (job->stop != STOP_HALT && job->the_operator.spins)
        remark("it had been spinning since step %" PRIu64 ", at cycle %" PRIu64,
               job->the_operator.spin_step, job->the_operator.spin_cycle);
    char more[1024] = "";
    if (vm->machine->explain && !job->session.target)
        vm->machine->explain(vm, more, sizeof more);
    if (*more)
        remark("%s", more);
    remark("%" PRIu64 " steps, %" PRIu64 " cycles (%.3f s on the %s) in %.3f s%s", vm->core.steps,
           vm_cycles(vm), (double)vm_cycles(vm) / (double)vm->machine->cycles_per_second,
           vm->machine->name, job->seconds, share);
}

static void report_job_fault(const Session *session)
{
    Buffer text = {0};
    ending_write_fault(session->target, session->map, session->vm, &text);
    remark("%s", buffer_text(&text));
    buffer_free(&text);
}

static int status_of(const Job *job)
{
    const Order *unmet = job->the_operator.unmet;
    if (job->stop == STOP_FAULT && job->session.target) {
        report_job_fault(&job->session);
        return EXIT_GUEST_STUCK;
    }
    if (job->stop == STOP_FAULT || job->stop == STOP_INTERNAL) {
        remark("%s: %s", job->stop == STOP_FAULT ? "the guest can go no further" : "internal fault",
               job->session.vm->message);
        return job->stop == STOP_FAULT ? EXIT_GUEST_STUCK : EXIT_INTERNAL;
    }
    if (!job->options->quiet)
        summarise(job);
    if (unmet) {
        Error why;
        operator_explain_unmet(unmet, &why);
        complain(&why);
    }
    if ((unmet || job->diagnosis.library_took_fault) && job->stop == STOP_HALT)
        return EXIT_GUEST_STUCK;
    return job->the_operator.interrupted  ? EXIT_INTERRUPTED
           : job->the_operator.status > 0 ? job->the_operator.status
           : job->input_line_refused      ? EXIT_BAD_INPUT
                                          : 0;
}

int job_finish(Job *job)
{
    const Options *options = job->options;
    int status = status_of(job);
    Error error;
    fflush(stdout);
    if (!session_export(&job->session, job->session.vm, stderr, &error))
        status = complain(&error);
    if (options->report) {
        json_t *report = job_report(job);
        if (!report_write(report, options->report, &error))
            status = complain(&error);
        json_decref(report);
    } else {
        show_dumps(job);
    }
    if (job->translator->engine)
        disk_cache_save(job->translator->engine);
    if (options->save && job->stop != STOP_INTERNAL &&
        !session_save(&job->session, job->session.vm, options->save, &error))
        status = complain(&error);
    if (!close_log(options->record, job->the_operator.recording, &error) ||
        !close_log(options->trace_io, job->trace_io, &error) ||
        !close_log(options->log_io, job->log_io, &error))
        status = complain(&error);
    return status;
}
