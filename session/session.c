/* Powers a machine on with what the loader has read, and puts it away again. */
#include "session/session.h"

#include "devices/unit.h"
#include "frontend/image.h"
#include "session/algol.h"
#include "session/loader.h"

static bool check_orders(const Script *script, const Machine *machine, Error *error)
{
    for (size_t i = 0; i < BUFFER_COUNT(Order, *script); i++)
        if (!order_check(&BUFFER_ITEMS(Order, *script)[i], machine, error))
            return false;
    return true;
}

/* Performs the set-up file's opening orders of a kind, then those among the options. */
static bool perform_all(Session *session, const Script *given, Verb first, Verb last, Error *error)
{
    size_t count = session->next + BUFFER_COUNT(Order, *given);
    for (size_t i = 0; i < count; i++) {
        const Order *order = i < session->next ? &BUFFER_ITEMS(Order, session->script)[i]
                                               : &BUFFER_ITEMS(Order, *given)[i - session->next];
        if (order->verb >= first && order->verb <= last &&
            !order_perform(order, session->vm, error))
            return false;
    }
    return true;
}

static const Order *last_boot(const Script *script, size_t count)
{
    while (count--)
        if (BUFFER_ITEMS(Order, *script)[count].verb == VERB_BOOT)
            return &BUFFER_ITEMS(Order, *script)[count];
    return NULL;
}

static bool power_on(Session *session, const Loader *loader, Error *error)
{
    const SessionOptions *options = loader->options;
    const Machine *machine = session->program.machine;
    if (!check_orders(&session->script, machine, error) ||
        !check_orders(&options->orders, machine, error))
        return false;
    while (session->next < BUFFER_COUNT(Order, session->script) &&
           BUFFER_ITEMS(Order, session->script)[session->next].verb <= VERB_BOOT)
        session->next++;
    const Order *boot = last_boot(&options->orders, BUFFER_COUNT(Order, options->orders));
    if (!boot)
        boot = last_boot(&session->script, session->next);
    if (!boot && !options->program)
        return error_set(error, "give a program to run, or a unit to --boot");
    if ((options->replay && !session_add_script(session, options->replay, error)) ||
        !session_claim_orders(session, options, error))
        return false;

    Vm *vm = session->vm = vm_create(machine, options->engine, error);
    if (!vm || !devices_create(vm, options->output, error))
        return false;
    devices_remarks(vm, options->messages);
    if (loader->snapshot_name && !snapshot_restore(&loader->snapshot, vm, error))
        return error_prefix(error, "%s: ", loader->snapshot_name);
    session->first_step = vm->core.steps;
    if (!program_configure(&session->program, vm, error))
        return error_prefix(error, "%s: ", options->program);
    if (!perform_all(session, &options->orders, VERB_SET, VERB_SET, error) ||
        !session_mount_job(session, options, loader->snapshot_name != NULL, error) ||
        !perform_all(session, &options->orders, VERB_ATTACH, VERB_RING, error) ||
        !session_connect_cards(session, error))
        return false;
    program_deposit(&session->program, vm);
    if (boot)
        return order_perform(boot, vm, error);
    if (machine->start && !loader->snapshot_name)
        machine->start(vm);
    return true;
}

bool session_open(Session *session, const SessionOptions *options, Error *error)
{
    *session = (Session){0};
    Loader loader = {.options = options, .program = &session->program, .session = session};
    bool opened = loader_load(&loader, error) && power_on(session, &loader, error);
    loader_free(&loader);
    if (!opened)
        session_close(session);
    return opened;
}

bool session_compile(Session *session, const SessionOptions *options, bool standalone, Error *error)
{
    *session = (Session){0};
    Loader loader = {.options = options,
                     .program = &session->program,
                     .session = session,
                     .only_algol = true,
                     .standalone = standalone};
    bool compiled = loader_load(&loader, error) && session_claim_orders(session, options, error) &&
                    (!standalone || session_fill_disk(session, options, error));
    loader_free(&loader);
    if (!compiled)
        session_close(session);
    return compiled;
}

void session_close(Session *session)
{
    if (session->vm) {
        devices_destroy(session->vm);
        vm_destroy(session->vm);
    }
    program_free(&session->program);
    script_free(&session->script);
    script_free(&session->recording);
    file_uses_free(&session->files);
    session_free_job(session);
    session->vm = NULL;
}

bool session_add_script(Session *session, const char *path, Error *error)
{
    Text text;
    if (!text_open(&text, path, error))
        return false;
    Script *script = text_has_line(&text, "recording ") ? &session->recording : &session->script;
    bool read = script_read(script, &text, error);
    text_close(&text);
    return read && check_orders(script, session->program.machine, error);
}

bool session_save(const Session *session, Vm *vm, const char *path, Error *error)
{
    Buffer notes = {0};
    image_write(&(Program){.machine = vm->machine, .symbols = session->program.symbols}, &notes);
    session_note_job(session, &notes);
    bool saved = notes.failed ? error_set(error, "%s: out of memory", path)
                              : snapshot_save(vm, &notes, path, error);
    buffer_free(&notes);
    return saved;
}
