/* The host's files that a session reads or gives to a job, so that no output replaces one. */
#include "session/algol.h"

#include "support/file.h"

#include <stdlib.h>
#include <string.h>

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

/* A fault in the options is left for whoever opens the file to report. */
void read_assignment(const char *assignment, const char *folder, Medium *medium)
{
    const char *equals = strchr(assignment, '=');
    Error ignored;
    medium_parse(medium, equals ? equals + 1 : "", folder, &ignored);
}

static FileAccess access_of(UnitKind kind, const Medium *medium)
{
    if (kind == UNIT_READER || kind == UNIT_PAPER_READER)
        return FILE_MOUNTED;
    if (kind != UNIT_TAPE && kind != UNIT_DISK)
        return FILE_MOUNTED_BLANK;
    if (medium->overlay)
        return FILE_MOUNTED;
    if (medium->fresh)
        return FILE_MOUNTED_BLANK;
    return medium->read_write ? FILE_MOUNTED_WRITABLE : FILE_MOUNTED;
}

static bool claim_medium(Session *session, const Order *order, bool later, Error *error)
{
    const Machine *machine = session->program.machine;
    char name[32], role[64];
    unsigned unit;
    Medium medium;
    snprintf(name, sizeof name, "%.*s", (int)strcspn(order->text, "="), order->text);
    if (!unit_find(machine, name, &unit, error))
        return false;
    read_assignment(order->text, order->folder, &medium);
    snprintf(role, sizeof role, "the medium on %s", machine->units[unit].name);
    FileUse base = {access_of(machine->units[unit].kind, &medium), role, (int)unit, later};
    FileUse overlay = {FILE_MOUNTED_WRITABLE, role, (int)unit, later};
    return file_uses_claim(&session->files, medium.path, base, error) &&
           file_uses_claim(&session->files, medium.overlay_path, overlay, error);
}

/* Whether the job may write it is settled by session_guard_inputs(). */
static bool claim_job_file(Session *session, const Order *order, Error *error)
{
    Medium medium;
    read_assignment(order->text, order->folder, &medium);
    return file_uses_add(&session->files, medium.path, FILE_MOUNTED, "a file of the job", error);
}

static bool claim_snapshot(Session *session, const Order *order, Error *error)
{
    char *path = file_in_folder(order->folder, order->text);
    bool claimed = path ? file_uses_add(&session->files, path, FILE_SAVED, "a snapshot", error)
                        : error_set(error, "out of memory");
    free(path);
    return claimed;
}

bool session_claim_order(Session *session, const Order *order, bool later, Error *error)
{
    bool claimed = order->verb == VERB_ATTACH ? claim_medium(session, order, later, error)
                   : order->verb == VERB_FILE ? claim_job_file(session, order, error)
                   : order->verb == VERB_SAVE ? claim_snapshot(session, order, error)
                                              : true;
    return claimed || error_prefix(error, "%s", order->where);
}

static bool claim_range(Session *session, const Script *script, size_t first, size_t end,
                        bool later, Error *error)
{
    for (size_t i = first; i < end; i++)
        if (!session_claim_order(session, &BUFFER_ITEMS(Order, *script)[i], later, error))
            return false;
    return true;
}

/* The options come after the whole script. A script may read back what it has made itself, but an
 * option may not erase a file that the script is going to read. */
bool session_claim_orders(Session *session, const SessionOptions *options, Error *error)
{
    const Script *script = &session->script, *given = &options->orders;
    const Script *recording = &session->recording;
    return claim_range(session, script, 0, session->next, false, error) &&
           claim_range(session, script, session->next, BUFFER_COUNT(Order, *script), true, error) &&
           claim_range(session, given, 0, BUFFER_COUNT(Order, *given), false, error) &&
           claim_range(session, recording, 0, BUFFER_COUNT(Order, *recording), true, error);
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

bool session_guard_inputs(Session *session, Error *error)
{
    for (size_t i = 0; i < BUFFER_COUNT(char *, session->host_files); i++) {
        char **option = &BUFFER_ITEMS(char *, session->host_files)[i], *guarded;
        Medium medium;
        read_assignment(*option, NULL, &medium);
        if (medium.overlay || file_uses_count(&session->files, medium.path) <= 1)
            continue;
        if (medium.read_write || medium.fresh || medium.append)
            return error_set(error, "%s: writing this would destroy an input", medium.path);
        if (asprintf(&guarded, "%s,ro", *option) < 0)
            return error_set(error, "out of memory");
        free(*option);
        *option = guarded;
    }
    return true;
}
