/* Giving an ALGOL job its media, and hearing how it ended. */
#include "session/algol.h"

#include "algol/algol.h"
#include "algol/job/ending.h"
#include "devices/card.h"
#include "session/operator.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static HostFiles host_files_of(const Session *session)
{
    return (HostFiles){.options = BUFFER_ITEMS(const char *, session->host_files),
                       .count = BUFFER_COUNT(char *, session->host_files)};
}

static void show_notes(Buffer *notes, FILE *messages)
{
    for (const char *line = buffer_text(notes); messages && *line;) {
        size_t length = strcspn(line, "\n");
        fprintf(messages, "corelift: %.*s\n", (int)length, line);
        line += length + (line[length] != '\0');
    }
    buffer_free(notes);
}

static bool load_files(Session *session, const SessionOptions *options, JobUnits *units,
                       Error *error)
{
    HostFiles host = host_files_of(session);
    Buffer notes = {0};
    bool loaded = algol_job_load_files(session->job, &host, units, &notes, error);
    show_notes(&notes, options->messages);
    return loaded;
}

bool session_fill_disk(Session *session, const SessionOptions *options, Error *error)
{
    JobUnits units;
    if (!load_files(session, options, &units, error))
        return false;
    for (unsigned i = 0; i < MOST_JOB_TAPES && options->messages; i++)
        if (units.tapes[i])
            fprintf(options->messages, "corelift: mount %s on %s before the disk is booted\n",
                    units.tapes[i], session->target->tapes[i]);
    return true;
}

static bool mount_disk(Session *session, Error *error)
{
    Buffer image = {0};
    unsigned unit;
    algol_job_write_disk(session->job, &image);
    bool mounted = (!image.failed || error_set(error, "out of memory")) &&
                   unit_find(session->vm->machine, session->target->disk, &unit, error) &&
                   unit_attach_bytes(session->vm, unit, image.data, image.size, error);
    buffer_free(&image);
    return mounted;
}

/* A snapshot has the tapes already. Naming one again lets the job go on writing to its file. */
static void find_resumed_tapes(const Session *session, JobUnits *units)
{
    HostFiles host = host_files_of(session);
    for (unsigned tape = 0; tape < MOST_JOB_TAPES; tape++) {
        const char *name = session->job->tape_names[tape];
        for (size_t i = 0; name && i < host.count; i++)
            if (!strncasecmp(host.options[i], name, strlen(name)) &&
                host.options[i][strlen(name)] == '=')
                units->tapes[tape] = host.options[i] + strlen(name) + 1;
    }
}

/* Refuses an order that would be lost on this kind of program, or would spoil it. */
static bool check_order(const Session *session, const Order *order, bool compiled, Error *error)
{
    const Target *target = session->target;
    if (order->verb == VERB_FILE && !target)
        return error_set(error, "%sonly an ALGOL program has files; --attach mounts a medium",
                         order->where);
    if (order->verb >= VERB_DECK && order->verb <= VERB_LAYOUT && !compiled)
        return error_set(error, "%sa deck, dialect or layout goes only with ALGOL source",
                         order->where);
    if (target && order->verb == VERB_ATTACH &&
        !strncasecmp(order->text, target->disk, strlen(target->disk)) &&
        order->text[strlen(target->disk)] == '=')
        return error_set(error, "%s%s holds the job itself; give it files with --file",
                         order->where, target->disk);
    return true;
}

bool session_mount_job(Session *session, const SessionOptions *options, bool resumed, Error *error)
{
    bool compiled = session->target && session->job->compiled;
    const Order *order;
    for (size_t i = 0; (order = session_order(session, options, i)); i++)
        if (!check_order(session, order, compiled, error))
            return false;
    if (!session->target)
        return true;
    JobUnits units = {0};
    if ((!compiled && !session_gather_files(session, options, error)) ||
        !session_guard_inputs(session, error))
        return false;
    if (resumed)
        find_resumed_tapes(session, &units);
    else if (!load_files(session, options, &units, error) || !mount_disk(session, error))
        return false;
    for (unsigned i = 0, unit; i < MOST_JOB_TAPES; i++)
        if (units.tapes[i] &&
            !(unit_find(session->vm->machine, session->target->tapes[i], &unit, error) &&
              unit_attach(session->vm, unit, units.tapes[i], error)))
            return false;
    return true;
}

bool session_connect_cards(Session *session, Error *error)
{
    unsigned reader, punch;
    if (!session->target)
        return true;
    if (!unit_find(session->vm->machine, session->target->reader, &reader, error) ||
        !unit_find(session->vm->machine, session->target->punch, &punch, error))
        return false;
    card_punch_to_output(session->vm, punch);
    return (session->feed = feed_connect(session->vm, reader, error)) != NULL;
}

static void free_texts(Buffer *texts)
{
    for (size_t i = 0; i < BUFFER_COUNT(char *, *texts); i++)
        free(BUFFER_ITEMS(char *, *texts)[i]);
    buffer_free(texts);
}

void session_free_job(Session *session)
{
    if (session->job)
        algol_job_free(session->job);
    free(session->job);
    free_texts(&session->host_files);
    feed_free(session->feed);
    session->target = NULL;
    session->map = NULL;
    session->job = NULL;
    session->feed = NULL;
}

Stop session_judge(Session *session, Stop stop)
{
    Vm *vm = session->vm;
    JobEnd end = {0};
    if (!session->target || stop != STOP_HALT)
        return stop;
    if (!session->target->job_end(vm, &end)) {
        if (!guest_is_listening(vm))
            return stop;
        snprintf(vm->message, sizeof vm->message,
                 "the program waits for a line at the console, and there is no more input");
    }
    Buffer text = {0};
    ending_write_summary(session->target, session->map, vm, &text);
    /* Of a long path the end says most, and no character may be cut in two. */
    const char *message = buffer_text(&text);
    while (strlen(message) >= sizeof vm->message)
        text_take_character(&message);
    snprintf(vm->message, sizeof vm->message, "%s", message);
    buffer_free(&text);
    return end.fault ? STOP_FAULT : stop;
}

bool session_export(const Session *session, Vm *vm, FILE *messages, Error *error)
{
    if (!session->target)
        return true;
    HostFiles host = host_files_of(session);
    Buffer notes = {0};
    bool exported = job_files_export(session->target, vm, &host, &notes, error);
    show_notes(&notes, messages);
    return exported;
}
