/* corelift explain */
#include "cli/options.h"
#include "frontend/machines.h"
#include "frontend/reference/reference.h"

/* With no machine named, each that knows the question answers it. */
static bool ask_every_machine(const char *const *words, Buffer *out, Error *error)
{
    for (unsigned i = 0; machine_at(i) && *words; i++) {
        const Machine *machine = machine_at(i), *next = machine_at(i + 1);
        size_t before = out->size;
        if (next && machine_reference(next) == machine_reference(machine))
            continue; /* The later model's reference covers both. */
        buffer_printf(out, "%s== %s ==\n", before ? "\n" : "", machine->name);
        if (!reference_explain(machine, words, out, error))
            buffer_cut(out, before);
    }
    if (out->size)
        return true;
    return *words ? error_set(error,
                              "no machine has anything called '%.40s'; with -m, the nearest name "
                              "is suggested",
                              *words)
                  : error_set(error, "name a machine with -m; `corelift machines` lists them");
}

static bool ask(const Options *options, Buffer *out, Error *error)
{
    const char *const none[] = {NULL};
    const char *const *words =
        options->argument_count ? (const char *const *)options->arguments : none;
    if (options->page && *words)
        return error_set(error, "--page writes the whole reference, and takes no name");
    if (!options->session.machine)
        return ask_every_machine(words, out, error);
    const Machine *machine = machine_find(options->session.machine, error);
    return machine && (options->page ? reference_page(machine, out, error)
                                     : reference_explain(machine, words, out, error));
}

int command_explain(Options *options)
{
    Buffer out = {0};
    Error error;
    bool answered = ask(options, &out, &error);
    if (answered)
        fputs(buffer_text(&out), stdout);
    buffer_free(&out);
    return answered ? 0 : complain(&error);
}
