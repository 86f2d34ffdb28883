#include "algol/algol.h"

#include "algol/deck/deck.h"
#include "algol/language/file_declaration.h"
#include "algol/system.h"
#include "frontend/machines.h"
#include "support/file.h"

#include <stdlib.h>
#include <string.h>

bool algol_recognise(const Text *text)
{
    return file_has_suffix(text->name, ".alg") || file_has_suffix(text->name, ".xal") ||
           file_has_suffix(text->name, ".alg_m") || (text->size && deck_is_job(text->data));
}

const Target *algol_target(const Machine *machine, Error *error)
{
    static const Target *const targets[] = {&b5500_target, &b7700_target, NULL};
    for (const Target *const *target = targets; *target; target++)
        if (!strcmp((*target)->machine, machine->name))
            return *target;
    error_set(error, "ALGOL is compiled for the b5500 and the b7700, not the %s", machine->name);
    return NULL;
}

static uint32_t add_file(Compilation *compilation, const Text *text)
{
    return lines_add_file(compilation, text->name, text->size ? text->data : "");
}

/* Definitions are seen only by the files that follow them, so the shared ones go first. */
static List system_sources(Compilation *compilation, const Target *target)
{
    List sources = {0};
    system_add_sources(compilation, "algol/runtime", &sources);
    system_add_sources(compilation, target->system_folder, &sources);
    LIST_FOR_EACH (Source, source, sources) {
        const SourceCard *card = source->cards.count ? source->cards.items[0] : NULL;
        const SourceFile *file = card ? compilation->files.items[card->file] : NULL;
        if (file && !strcmp(file->name, "algol/runtime/common.alg")) {
            memmove(sources.items + 1, sources.items, source_index * sizeof *sources.items);
            sources.items[0] = source;
        }
    }
    return sources;
}

static void add_data(AlgolJob *job, const DeckData *data, const char *name)
{
    const SourceFile *file = job->memory->files.items[data->lines.file];
    DataDeck *deck = COMPILATION_NEW(job->memory, DataDeck);
    *deck = (DataDeck){.name = name,
                       .cards = (const char *const *)file->lines.items + data->lines.first - 1,
                       .follows_source = !data->name || data->labelled,
                       .card_count = data->lines.end - data->lines.first,
                       .path = file->name,
                       .line = data->lines.first};
    list_add(job->memory, &job->decks, deck);
}

static bool names_a_file(const AlgolJob *job, const char *name)
{
    LIST_FOR_EACH (const FileDeclaration, file, job->files)
        if (!strncmp(file->name, name, TITLE_CHARACTERS) ||
            (file->suffix && !strncmp(file->suffix, name, strlen(name))))
            return true;
    return false;
}

/* A label in the users' library often bears a name that the program does not know. Its data is then
 * just the data after the source. */
static void take_data(AlgolJob *job, const Deck *deck)
{
    bool has_nameless = false;
    LIST_FOR_EACH (const DeckData, data, deck->data) {
        if (data->labelled && data->lines.first == data->lines.end)
            continue; /* the label that ends a tape's file */
        bool nameless =
            !data->name || (data->labelled && !has_nameless && !names_a_file(job, data->name));
        has_nameless |= nameless;
        add_data(job, data, nameless ? NULL : data->name);
    }
    job->equations = deck->equations;
}

static void translate(const Text *text, const AlgolOptions *options, AlgolJob *job,
                      Generated *generated)
{
    Compilation *compilation = job->memory;
    Deck deck = {.layout = options->layout, .dialect = options->dialect};
    for (size_t i = 0; i < options->named_file_count; i++)
        list_add(compilation, &deck.named_files, &options->named_files[i]);
    deck_read(compilation, &deck, add_file(compilation, text));
    if (options->execution)
        deck_read_execution(compilation, &deck, add_file(compilation, options->execution));
    const Source *source = deck_make_source(compilation, &deck);
    LanguageOptions language = {.traits = &job->target->traits,
                                .system = system_sources(compilation, job->target),
                                .program = source,
                                .common_given = deck.common_given,
                                .common = deck.common};
    uint32_t cards_read = 0;
    Module *module = language_compile(compilation, &language, &cards_read);
    if (!module || compilation->error_count)
        return;
    if (cards_read && cards_read <= source->cards.count)
        deck_take_trailing_data(compilation, &deck, source->cards.items[cards_read - 1]);
    job->files = module->files;
    take_data(job, &deck);

    job->target->generate(
        compilation, module,
        &(GenerateOptions){.stack_words = deck.stack_words, .standalone = options->standalone},
        generated);
}

static void try_to_translate(const Text *text, const AlgolOptions *options, AlgolJob *job,
                             Generated *generated)
{
    if (!setjmp(job->memory->abandon))
        translate(text, options, job, generated);
}

static void report(Compilation *compilation, const char *name, Buffer *messages, Error *error)
{
    Buffer text = {0};
    compilation_write_messages(compilation, &text);
    if (messages)
        buffer_add(messages, text.data, text.size);
    const char *first = strstr(buffer_text(&text), "error: ");
    while (first && first > buffer_text(&text) && first[-1] != '\n')
        first--;
    uint32_t count = compilation->error_count;
    if (first && (!messages || !count))
        error_set(error, "%.*s", (int)strcspn(first, "\n"), first);
    else if (first)
        error_set(error, "%s: %u error%s", name, count, count == 1 ? "" : "s");
    buffer_free(&text);
}

bool algol_compile(const Text *source, const AlgolOptions *options, Program *program, AlgolJob *job,
                   Error *error)
{
    if (!program->machine && !(program->machine = machine_find("b5500", error)))
        return false;
    if (!(job->target = algol_target(program->machine, error)))
        return error_prefix(error, "%s: ", source->name);
    job->compiled = true;
    job->map = code_map_create();
    job->memory = calloc(1, sizeof *job->memory);
    if (!job->map || !job->memory)
        return error_set(error, "out of memory");
    Generated generated = {.program = program, .map = job->map};
    try_to_translate(source, options, job, &generated);
    job->disk = generated.disk;
    report(job->memory, source->name, options->messages, error);
    return !job->memory->error_count && !job->memory->out_of_memory &&
           (!job->disk.failed || error_set(error, "out of memory")) &&
           program_finish(program, error) && code_map_finish(job->map, error);
}
