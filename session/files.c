/* The host's files that a session reads or gives to a job, so that no output replaces one. */
#include "session/algol.h"

#include "support/file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const Order *session_order(const Session *session, const SessionOptions *options, size_t index)
{
    size_t scripted = BUFFER_COUNT(Order, session->script);
    if (index < scripted)
        return &BUFFER_ITEMS(Order, session->script)[index];
    index -= scripted;
    return index < BUFFER_COUNT(Order, options->orders)
               ? &BUFFER_ITEMS(Order, options->orders)[index]
               : NULL;
}

const Order *session_last_order(const Session *session, const SessionOptions *options, Verb verb)
{
    const Order *last = NULL, *order;
    for (size_t i = 0; (order = session_order(session, options, i)); i++)
        if (order->verb == verb)
            last = order;
    return last;
}

/* Takes over the text. */
static void keep_text(Buffer *texts, char *text)
{
    char **slot = text ? buffer_extend(texts, sizeof text) : NULL;
    if (slot) {
        *slot = text;
    } else {
        texts->failed = true;
        free(text);
    }
}

void session_add_input(Session *session, const char *path)
{
    keep_text(&session->inputs, strdup(path));
}

/* A fault in the options is left for whoever opens the file to report. */
void read_assignment(const char *assignment, const char *folder, Medium *medium)
{
    const char *equals = strchr(assignment, '=');
    Error ignored;
    medium_parse(medium, equals ? equals + 1 : "", folder, &ignored);
}

/* It need not exist yet. "-" is the standard output, which any number may share. */
static bool assigns(const char *assignment, const char *folder, const char *path)
{
    Medium medium;
    read_assignment(assignment, folder, &medium);
    return file_is_same(medium.path, path) ||
           (!strcmp(medium.path, path) && strcmp(path, "-") != 0 && access(path, F_OK) != 0);
}

static bool is_input(const Session *session, const SessionOptions *options, const char *path)
{
    for (size_t i = 0; i < BUFFER_COUNT(char *, session->inputs); i++)
        if (file_is_same(BUFFER_ITEMS(char *, session->inputs)[i], path))
            return true;
    const Order *order;
    for (size_t i = 0; (order = session_order(session, options, i)); i++)
        if (order->verb == VERB_ATTACH && assigns(order->text, order->folder, path))
            return true;
    return false;
}

bool session_uses_file(const Session *session, const SessionOptions *options, const char *path)
{
    const Order *order;
    for (size_t i = 0; (order = session_order(session, options, i)); i++)
        if (order->verb == VERB_FILE && assigns(order->text, order->folder, path))
            return true;
    return is_input(session, options, path);
}

bool session_gather_files(Session *session, const SessionOptions *options, Error *error)
{
    const Order *order;
    for (size_t i = 0; (order = session_order(session, options, i)); i++) {
        if (order->verb != VERB_FILE)
            continue;
        int length = (int)strcspn(order->text, "=");
        if (!length || !order->text[length] || !order->text[length + 1])
            return error_set(error, "%sexpected NAME=PATH, not '%s'", order->where, order->text);
        char *path = file_in_folder(order->folder, order->text + length + 1), *whole = NULL;
        if (!path || asprintf(&whole, "%.*s=%s", length, order->text, path) < 0)
            whole = NULL;
        keep_text(&session->host_files, whole);
        free(path);
    }
    return !session->host_files.failed || error_set(error, "out of memory");
}

static bool must_be_kept(const Session *session, const SessionOptions *options, size_t index,
                         const char *path)
{
    for (size_t i = 0; i < BUFFER_COUNT(char *, session->host_files); i++)
        if (i != index && assigns(BUFFER_ITEMS(char *, session->host_files)[i], NULL, path))
            return true;
    return is_input(session, options, path) ||
           (options->program && file_is_same(options->program, path));
}

bool session_guard_inputs(Session *session, const SessionOptions *options, Error *error)
{
    for (size_t i = 0; i < BUFFER_COUNT(char *, session->host_files); i++) {
        char **option = &BUFFER_ITEMS(char *, session->host_files)[i], *guarded;
        Medium medium;
        read_assignment(*option, NULL, &medium);
        if (medium.overlay || !must_be_kept(session, options, i, medium.path))
            continue;
        if (medium.read_write || medium.fresh || medium.append)
            return error_set(error, "%s: writing this would destroy an input", medium.path);
        if (asprintf(&guarded, "%s,ro", *option) < 0)
            return error_set(error, "out of memory");
        free(*option);
        *option = guarded;
    }
    return !session->inputs.failed || error_set(error, "out of memory");
}
