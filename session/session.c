#include "session/session.h"

#include "devices/unit.h"
#include "frontend/asm/assemble.h"
#include "frontend/image.h"
#include "frontend/machines.h"
#include "session/algol.h"
#include "session/snapshot.h"
#include "support/file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MAX_PROGRAM_BYTES ((size_t)4 << 30)

typedef enum {
    KIND_SOURCE,
    KIND_IMAGE,
    KIND_ALGOL,
    KIND_SETUP,
    KIND_SNAPSHOT
} Kind;

typedef struct {
    const SessionOptions *options;
    Program *program;
    Session *session; /* NULL if only assembler source or a plain image will do */
    bool in_setup;
    bool only_algol, standalone;
    Snapshot snapshot;
    const char *snapshot_name; /* NULL if there is none */
    char *inner_path;
    Buffer defines; /* of const char * */
} Loader;

static bool has_line(const Text *text, const char *start)
{
    for (const char *line = text->data; *line; line = strchr(line, '\n') + 1)
        if (!strncasecmp(line + strspn(line, " \t"), start, strlen(start)))
            return true;
    return false;
}

static Kind kind_of_text(const Text *text)
{
    if (file_has_suffix(text->name, ".asm"))
        return KIND_SOURCE;
    if (file_has_suffix(text->name, ".conf"))
        return KIND_SETUP;
    if (session_recognise_algol(text))
        return KIND_ALGOL;
    if (file_has_suffix(text->name, ".core") || has_line(text, "@"))
        return KIND_IMAGE;
    return has_line(text, "boot ") || has_line(text, "attach ") || has_line(text, "program ")
               ? KIND_SETUP
               : KIND_SOURCE;
}

static void gather_defines(Loader *loader, const Script *script)
{
    for (size_t i = 0; i < BUFFER_COUNT(Order, *script); i++) {
        const Order *order = &BUFFER_ITEMS(Order, *script)[i];
        if (order->verb == VERB_DEFINE)
            buffer_add(&loader->defines, &order->text, sizeof order->text);
    }
}

static bool load_source(Loader *loader, const Text *text, Error *error)
{
    gather_defines(loader, &loader->options->orders);
    AssemblyOptions options = {.defines = BUFFER_ITEMS(const char *, loader->defines),
                               .define_count = BUFFER_COUNT(const char *, loader->defines),
                               .listing = loader->options->listing,
                               .messages = loader->options->messages};
    return assemble(text, &options, loader->program, error);
}

static bool name_machine(Program *program, const char *name, Error *error)
{
    const Machine *named = machine_find(name, error);
    if (!named || !(named = program_choose_machine(named, program->machine, error)))
        return false;
    program->machine = named;
    return true;
}

static bool load_file(Loader *loader, const char *path, Error *error);

static bool load_setup(Loader *loader, Text *text, Error *error)
{
    const Order *program = NULL;
    Script *script = &loader->session->script;
    if (!script_read(script, text, error))
        return false;
    for (size_t i = 0; i < BUFFER_COUNT(Order, *script); i++) {
        const Order *order = &BUFFER_ITEMS(Order, *script)[i];
        if (order->verb == VERB_MACHINE && !name_machine(loader->program, order->text, error))
            return error_prefix(error, "%s", order->where);
        if (order->verb == VERB_PROGRAM && program)
            return error_set(error, "%sthere is already a program", order->where);
        if (order->verb == VERB_PROGRAM)
            program = order;
    }
    if (!program)
        return program_choose_machine(NULL, loader->program->machine, error) ||
               error_prefix(error, "%s: ", text->name);
    gather_defines(loader, script);
    loader->in_setup = true;
    loader->inner_path = file_in_folder(program->folder, program->text);
    return (loader->inner_path ? load_file(loader, loader->inner_path, error)
                               : error_set(error, "out of memory")) ||
           error_prefix(error, "%s", program->where);
}

static bool load_image(Loader *loader, Text *text, Error *error)
{
    return loader->session ? session_read_image(loader->session, text, error)
                           : image_read(text, loader->program, error);
}

static bool load_snapshot(Loader *loader, const char *path, const Buffer *file, Error *error)
{
    const Machine *asked = loader->program->machine;
    if (!snapshot_open(&loader->snapshot, file, error))
        return false;
    loader->snapshot_name = path;
    const Machine *machine = machine_find(loader->snapshot.machine, error);
    if (!machine)
        return false;
    if (asked && asked != machine)
        return error_set(error, "it is a snapshot of the %s, not the %s", machine->name,
                         asked->name);
    loader->program->machine = machine;
    Cursor notes = loader->snapshot.notes;
    Text symbols;
    if (!text_from_bytes(&symbols, "its symbols", notes.next, notes.left, error))
        return false;
    bool read = load_image(loader, &symbols, error);
    text_close(&symbols);
    return read;
}

static bool load_file(Loader *loader, const char *path, Error *error)
{
    Buffer file = {0};
    Text text = {0};
    bool is_text = file_has_suffix(path, ".asm") || file_has_suffix(path, ".core") ||
                   file_has_suffix(path, ".conf");
    if (!file_read(path, is_text ? TEXT_MAX_BYTES : MAX_PROGRAM_BYTES, &file, NULL, error))
        return false;
    bool snapshot = snapshot_recognise(&file) || file_has_suffix(path, ".snap");
    if (loader->session && !snapshot)
        session_add_input(loader->session, path);
    bool loaded = snapshot || text_from_bytes(&text, path, file.data, file.size, error);
    Kind kind = snapshot || !loaded ? KIND_SNAPSHOT : kind_of_text(&text);
    if (!loaded)
        error_prefix(error, "not source, a core image, a set-up file or a snapshot: ");
    else if (loader->only_algol && kind != KIND_ALGOL)
        loaded = error_set(error,
                           "%s: this needs ALGOL source (.alg, .xal or .alg_m), or a deck that "
                           "begins ?COMPILE",
                           path);
    else if (kind == KIND_ALGOL && !loader->session)
        loaded = error_set(error, "%s: this is ALGOL, for which there is `corelift compile`", path);
    else if (kind >= KIND_SETUP && !loader->session)
        loaded = error_set(error, "%s: this needs assembler source or a core image", path);
    else if (kind == KIND_SETUP && loader->in_setup)
        loaded = error_set(error, "%s: one set-up file cannot be another's program", path);
    else if (kind == KIND_SNAPSHOT)
        loaded = load_snapshot(loader, path, &file, error) || error_prefix(error, "%s: ", path);
    else if (kind == KIND_ALGOL)
        loaded = session_compile_text(loader->session, loader->options, &text, loader->standalone,
                                      error);
    else
        loaded = kind == KIND_SOURCE  ? load_source(loader, &text, error)
                 : kind == KIND_IMAGE ? load_image(loader, &text, error)
                                      : load_setup(loader, &text, error);
    text_close(&text);
    buffer_free(&file);
    return loaded;
}

static bool load(Loader *loader, Error *error)
{
    const SessionOptions *options = loader->options;
    if (options->machine && !name_machine(loader->program, options->machine, error))
        return false;
    if (options->program)
        return load_file(loader, options->program, error);
    return options->machine ||
           error_set(error, "give a program to run, or -m MACHINE and a unit to --boot");
}

static void loader_free(Loader *loader)
{
    snapshot_close(&loader->snapshot);
    buffer_free(&loader->defines);
    free(loader->inner_path);
}

bool session_read_program(const SessionOptions *options, Program *program, Error *error)
{
    Loader loader = {.options = options, .program = program};
    *program = (Program){0};
    bool loaded = load(&loader, error);
    loader_free(&loader);
    if (!loaded)
        program_free(program);
    return loaded;
}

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
    bool opened = load(&loader, error) && power_on(session, &loader, error);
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
    bool compiled =
        load(&loader, error) && (!standalone || session_fill_disk(session, options, error));
    loader_free(&loader);
    if (!compiled)
        session_close(session);
    return compiled;
}

bool session_is_algol(const char *path)
{
    Text text;
    Error ignored;
    if (!text_open(&text, path, &ignored))
        return false;
    bool is_algol = kind_of_text(&text) == KIND_ALGOL;
    text_close(&text);
    return is_algol;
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
    session_free_job(session);
    session->vm = NULL;
}

bool session_add_script(Session *session, const char *path, Error *error)
{
    Text text;
    if (!text_open(&text, path, error))
        return false;
    Script *script = has_line(&text, "recording ") ? &session->recording : &session->script;
    bool read = script_read(script, &text, error);
    text_close(&text);
    return read && check_orders(script, session->vm->machine, error);
}

bool session_save(const Session *session, Vm *vm, const char *path, Error *error)
{
    Buffer notes = {0};
    image_write(&(Program){.machine = vm->machine, .symbols = session->program.symbols}, &notes);
    session_note_job(session, &notes);
    bool saved = snapshot_save(vm, &notes, path, error);
    buffer_free(&notes);
    return saved;
}
