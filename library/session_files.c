/* The host's files that a session reads or gives to a job, so that no output replaces one. */
#include "library/session_algol.h"

#include "runtime/file.h"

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

/* A file's own name may hold commas: it is the longest part that names one, or else the first. */
char *assigned_path(const char *assignment, const char *folder)
{
    const char *equals = strchr(assignment, '=');
    char *path = file_in_folder(folder, equals ? equals + 1 : "");
    size_t start = path ? strlen(path) - strlen(equals ? equals + 1 : "") : 0;
    for (char *comma; path && access(path, F_OK) != 0 && (comma = strrchr(path + start, ','));)
        *comma = '\0';
    return path;
}

static bool assigns(const Order *order, const char *path)
{
    char *own = assigned_path(order->text, order->folder);
    bool same = own && (file_is_same(own, path) || !strcmp(own, path));
    free(own);
    return same;
}

static bool is_input(const Session *session, const SessionOptions *options, const char *path)
{
    for (size_t i = 0; i < BUFFER_COUNT(char *, session->inputs); i++)
        if (file_is_same(BUFFER_ITEMS(char *, session->inputs)[i], path))
            return true;
    const Order *order;
    for (size_t i = 0; (order = session_order(session, options, i)); i++)
        if (order->verb == VERB_ATTACH && access(path, F_OK) == 0 && assigns(order, path))
            return true;
    return false;
}

bool session_uses_file(const Session *session, const SessionOptions *options, const char *path)
{
    const Order *order;
    for (size_t i = 0; (order = session_order(session, options, i)); i++)
        if (order->verb == VERB_FILE && assigns(order, path))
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

bool session_guard_inputs(Session *session, const SessionOptions *options, Error *error)
{
    for (size_t i = 0; i < BUFFER_COUNT(char *, session->host_files); i++) {
        char **option = &BUFFER_ITEMS(char *, session->host_files)[i], *guarded = NULL;
        char *path = assigned_path(*option, NULL);
        bool is_guarded = path && !is_input(session, options, path) &&
                          !(options->program && file_is_same(options->program, path));
        if (!is_guarded && path && asprintf(&guarded, "%s,ro", *option) >= 0) {
            free(*option);
            *option = guarded;
            is_guarded = true;
        }
        free(path);
        if (!is_guarded)
            return error_set(error, "out of memory");
    }
    return !session->inputs.failed || error_set(error, "out of memory");
}
