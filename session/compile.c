/* How a session comes by an ALGOL job: from source, or from a core image or a snapshot. */
#include "session/algol.h"

#include "algol/job/image.h"
#include "support/file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool session_recognise_algol(const Text *text)
{
    return algol_recognise(text);
}

static bool begin_job(Session *session, Error *error)
{
    session->job = calloc(1, sizeof *session->job);
    return session->job || error_set(error, "out of memory");
}

static void take_job(Session *session)
{
    session->target = session->job->target;
    session->map = session->job->map;
}

bool session_read_image(Session *session, Text *text, Error *error)
{
    if (!begin_job(session, error) || !job_image_read(text, &session->program, session->job, error))
        return false;
    take_job(session);
    return true;
}

void session_note_job(const Session *session, Buffer *notes)
{
    if (session->target)
        job_image_write(session->job, false, notes);
}

/* The index of the word that the last such order gives, from 1; 0 if there is no order. */
static bool choose(const Order *order, const char *what, const char *first, const char *second,
                   unsigned *choice, Error *error)
{
    *choice = !order ? 0 : !strcasecmp(order->text, first) ? 1 : 2;
    return *choice != 2 || !strcasecmp(order->text, second) ||
           error_set(error, "%sunknown %s '%.40s'; there are %s and %s", order->where, what,
                     order->text, first, second);
}

static bool read_choices(const Session *session, const SessionOptions *options, AlgolOptions *algol,
                         Error *error)
{
    static const Dialect dialects[] = {DIALECT_UNKNOWN, DIALECT_EXTENDED, DIALECT_XALGOL};
    static const Layout layouts[] = {LAYOUT_UNKNOWN, LAYOUT_CARDS, LAYOUT_FREE};
    unsigned dialect, layout;
    if (!choose(session_last_order(session, options, VERB_DIALECT), "dialect", "algol", "xalgol",
                &dialect, error) ||
        !choose(session_last_order(session, options, VERB_LAYOUT), "layout", "cards", "free",
                &layout, error))
        return false;
    algol->dialect = dialects[dialect];
    algol->layout = layouts[layout];
    return true;
}

static bool open_deck(Session *session, const Order *order, Text *deck, Error *error)
{
    char *path = file_in_folder(order->folder, order->text);
    bool opened = path ? file_uses_add(&session->files, path, FILE_READ, "the deck", error) &&
                             text_open(deck, path, error)
                       : error_set(error, "out of memory");
    free(path);
    return opened || error_prefix(error, "%s", order->where);
}

static bool name_files(const Session *session, Buffer *named, Error *error)
{
    for (size_t i = 0; i < BUFFER_COUNT(char *, session->host_files); i++) {
        const char *option = BUFFER_ITEMS(char *, session->host_files)[i];
        Medium medium;
        read_assignment(option, NULL, &medium);
        NamedFile *file = buffer_extend(named, sizeof *file);
        if (!file || !(file->name = strndup(option, strcspn(option, "="))) ||
            !(file->path = strdup(medium.path)))
            return error_set(error, "out of memory");
    }
    return true;
}

/* What the compiler took as source is an input, and no longer one of the job's files. */
static void release_named_files(Session *session, Buffer *named)
{
    char **options = BUFFER_ITEMS(char *, session->host_files);
    size_t kept = 0;
    for (size_t i = 0; i < BUFFER_COUNT(char *, session->host_files); i++) {
        NamedFile file = i < BUFFER_COUNT(NamedFile, *named) ? BUFFER_ITEMS(NamedFile, *named)[i]
                                                             : (NamedFile){0};
        if (file.used) {
            free(options[i]);
        } else {
            options[kept++] = options[i];
        }
        free((char *)file.name);
        free((char *)file.path);
    }
    buffer_cut(&session->host_files, kept * sizeof *options);
    buffer_free(named);
}

bool session_compile_text(Session *session, const SessionOptions *options, const Text *text,
                          bool standalone, Error *error)
{
    if (!begin_job(session, error))
        return false;
    const Order *deck_order = session_last_order(session, options, VERB_DECK);
    Buffer named = {0}, messages = {0};
    Text deck = {0};
    AlgolOptions algol = {.execution = deck_order ? &deck : NULL,
                          .standalone = standalone,
                          .messages = options->messages ? &messages : NULL};
    bool compiled = read_choices(session, options, &algol, error) &&
                    (!deck_order || open_deck(session, deck_order, &deck, error)) &&
                    session_gather_files(session, options, error) &&
                    name_files(session, &named, error);
    algol.named_files = BUFFER_ITEMS(NamedFile, named);
    algol.named_file_count = BUFFER_COUNT(NamedFile, named);
    compiled = compiled && algol_compile(text, &algol, &session->program, session->job, error);
    if (options->messages)
        fputs(buffer_text(&messages), options->messages);
    take_job(session);
    release_named_files(session, &named);
    buffer_free(&messages);
    text_close(&deck);
    return compiled;
}
