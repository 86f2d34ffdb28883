#include "session/loader.h"

#include "frontend/asm/assemble.h"
#include "frontend/image.h"
#include "frontend/machines.h"
#include "session/algol.h"
#include "support/file.h"

#include <errno.h>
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

bool text_has_line(const Text *text, const char *start)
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
    if (file_has_suffix(text->name, ".core") || text_has_line(text, "@"))
        return KIND_IMAGE;
    return text_has_line(text, "boot ") || text_has_line(text, "attach ") ||
                   text_has_line(text, "program ")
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

static bool claim(Loader *loader, const char *path, FileAccess access, const char *role,
                  Error *error)
{
    FileUses *files = loader->session ? &loader->session->files : loader->options->files;
    return !files || file_uses_add(files, path, access, role, error);
}

static bool load_source(Loader *loader, const Text *text, Error *error)
{
    Buffer included = {0};
    gather_defines(loader, &loader->options->orders);
    AssemblyOptions options = {.defines = BUFFER_ITEMS(const char *, loader->defines),
                               .define_count = BUFFER_COUNT(const char *, loader->defines),
                               .listing = loader->options->listing,
                               .messages = loader->options->messages,
                               .included = &included};
    bool assembled = assemble(text, &options, loader->program, error);
    bool claimed = !included.failed || error_set(error, "out of memory");
    for (size_t at = 0; claimed && at < included.size;
         at += strlen(buffer_text(&included) + at) + 1)
        claimed = claim(loader, buffer_text(&included) + at, FILE_READ, "an included file", error);
    if (!claimed && options.listing)
        buffer_cut(options.listing, 0); /* it would be written even after a failure */
    buffer_free(&included);
    return assembled && claimed;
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

/* Only a snapshot may be longer than a text file. */
static bool judge_program(FileRequest *request, const Buffer *start, Error *error)
{
    return snapshot_recognise(start) || text_judge(request, start, error);
}

static bool load_file(Loader *loader, const char *path, Error *error)
{
    Buffer file = {0};
    Text text = {0};
    bool is_text = file_has_suffix(path, ".asm") || file_has_suffix(path, ".core") ||
                   file_has_suffix(path, ".conf");
    FileRequest request = {.path = path,
                           .limit = is_text ? TEXT_MAX_BYTES : MAX_PROGRAM_BYTES,
                           .judge = judge_program};
    const Buffer *given = loader->in_setup ? NULL : loader->options->text;
    if (given)
        buffer_add(&file, given->data, given->size);
    if (given ? file.failed && !error_set(error, "out of memory")
              : !file_load(&request, &file, error))
        return false;
    bool snapshot = snapshot_recognise(&file) || file_has_suffix(path, ".snap");
    if (!given && !claim(loader, path, snapshot ? FILE_RESUMED : FILE_READ, "the program", error)) {
        buffer_free(&file);
        return false;
    }
    errno = 0;
    bool loaded = snapshot || text_from_bytes(&text, path, file.data, file.size, error);
    Kind kind = snapshot || !loaded ? KIND_SNAPSHOT : kind_of_text(&text);
    if (!loaded) {
        if (errno != ENOMEM)
            error_prefix(error, "not source, a core image, a set-up file or a snapshot: ");
    } else if (loader->only_algol && kind != KIND_ALGOL)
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

bool loader_load(Loader *loader, Error *error)
{
    const SessionOptions *options = loader->options;
    if (loader->session && options->files)
        buffer_add(&loader->session->files.entries, options->files->entries.data,
                   options->files->entries.size);
    if (options->machine && !name_machine(loader->program, options->machine, error))
        return false;
    if (options->program)
        return load_file(loader, options->program, error);
    return options->machine ||
           error_set(error, "give a program to run, or -m MACHINE and a unit to --boot");
}

void loader_free(Loader *loader)
{
    snapshot_close(&loader->snapshot);
    buffer_free(&loader->defines);
    free(loader->inner_path);
}

bool session_read_program(const SessionOptions *options, Program *program, Error *error)
{
    Loader loader = {.options = options, .program = program};
    *program = (Program){0};
    bool loaded = loader_load(&loader, error);
    loader_free(&loader);
    if (!loaded)
        program_free(program);
    return loaded;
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
