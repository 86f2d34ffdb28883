/* Builds the job disk's directory and files, before the job starts. */
#include "algol/job/files.h"

#include "algol/job/host_file.h"
#include "algol/job/label_equation.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

typedef struct {
    const Target *target;
    const Module *module;
    Buffer *disk, *notes;
    Error *error;
    DiskLabel label;
    DiskDeclaration *declarations;
    size_t declaration_count;
    Buffer entries; /* of DiskEntry */
    size_t tape_count;
} Loader;

/* ---- Files ---- */

/* Returns the entry's segment. */
static uint64_t add_entry(Loader *loader, const DiskEntry *entry)
{
    buffer_add(&loader->entries, entry, sizeof *entry);
    return loader->label.entries_end++;
}

/* Lengthens the disk, with zeros, to so many segments. */
static void extend_disk(Buffer *disk, uint64_t segments)
{
    size_t size = segments * DISK_SEGMENT_WORDS * sizeof(uint64_t);
    if (size > disk->size)
        buffer_extend(disk, size - disk->size);
}

/* The extents are laid one after another, and so the records can be too. */
static void store_records(Loader *loader, const Records *records, DiskEntry *entry)
{
    size_t words = BUFFER_COUNT(uint64_t, records->words);
    entry->state = ENTRY_PERMANENT;
    entry->form = records->form;
    entry->stride = records->stride;
    entry->block_words = records->block_words;
    entry->count = words / records->stride;
    if (!words)
        return;
    extend_disk(loader->disk, loader->label.free_segment);
    buffer_add(loader->disk, records->words.data, records->words.size);
    for (size_t k = 0, room = 0; room < words; room += (size_t)WINDOW_WORDS << k++) {
        entry->extents[k] = loader->label.free_segment;
        loader->label.free_segment += (uint64_t)WINDOW_SEGMENTS << k;
    }
}

/* ?DATA gives a title. A deck that has a file's declared name in its place serves as well. */
static Title deck_title(const Loader *loader, const char *name)
{
    Title title = title_of_text(name);
    Title by_name = title;
    for (size_t i = 0; i < loader->declaration_count; i++) {
        if (title_equal(loader->declarations[i].title, title))
            return title;
        if (declaration_has_name(&loader->declarations[i], name))
            by_name = loader->declarations[i].title;
    }
    return by_name;
}

static bool add_deck(Loader *loader, const DataDeck *deck)
{
    Records records = {0};
    DataDeck stored = *deck;
    bool has_spare_card =
        deck->follows_source && deck->card_count && !*deck->cards[deck->card_count - 1];
    stored.card_count -= has_spare_card;
    bool ok = records_of_deck(&stored, &records, loader->notes, loader->error);
    if (ok) {
        DiskEntry entry = {0};
        store_records(loader, &records, &entry);
        if (deck->name)
            entry.title = deck_title(loader, deck->name);
        else
            entry.state = ENTRY_TEMPORARY; /* which no title finds */
        uint64_t segment = add_entry(loader, &entry);
        if (!deck->name)
            loader->label.source_data = segment;
        if (has_spare_card)
            loader->label.spare_card = segment;
    }
    buffer_free(&records.words);
    return ok;
}

/* What the declarations that have a name say together. */
typedef struct {
    uint32_t record_words; /* the most; 0 if one of them does not say */
    bool output_only, on_console, on_tape;
    Title title;
} Declared;

static Declared declared_as(const Loader *loader, const FileName *name)
{
    Declared declared = {.output_only = name->matches > 0, .on_tape = true, .title = name->title};
    bool sizes_known = true;
    for (size_t i = 0; i < loader->declaration_count; i++) {
        const DiskDeclaration *declaration = &loader->declarations[i];
        const FileDeclaration *written = loader->module->files.items[i];
        if (!file_name_matches(name, declaration))
            continue;
        if (written->record_words > declared.record_words)
            declared.record_words = written->record_words;
        sizes_known = sizes_known && written->record_words;
        declared.output_only = declared.output_only && written->output_only;
        FileMedium medium = file_type_medium(declaration->type);
        declared.on_console = declared.on_console || medium == FILE_ON_CONSOLE;
        declared.on_tape = declared.on_tape && medium == FILE_ON_TAPE;
        declared.title = declaration->title;
    }
    if (!sizes_known)
        declared.record_words = 0;
    return declared;
}

static bool refuse_unknown_name(const Loader *loader, const char *name)
{
    Buffer names = {0};
    for (size_t i = 0; i < loader->declaration_count; i++) {
        buffer_add_text(&names, i ? ", " : "; it declares ");
        declaration_write_name(&loader->declarations[i], &names);
    }
    error_set(loader->error,
              "--file %s: the program has no file of that name or title%.700s. A title that it "
              "makes as it runs is written PREFIX/SUFFIX",
              name, buffer_text(&names));
    buffer_free(&names);
    return false;
}

static bool give_tape(Loader *loader, const HostFile *file, const FileName *name, JobUnits *units)
{
    if (!name->matches || !declared_as(loader, name).on_tape)
        return error_set(loader->error, "--file %s: %s is a tape image, and this is no tape file",
                         file->name, file->medium.path);
    if (loader->tape_count == MOST_JOB_TAPES || !loader->target->tapes[loader->tape_count])
        return error_set(loader->error, "--file %s: the machine has only %zu tape units",
                         file->name, loader->tape_count);
    units->tapes[loader->tape_count++] = file->medium_text;
    for (size_t i = 0; i < loader->declaration_count; i++)
        if (file_name_matches(name, &loader->declarations[i]))
            loader->declarations[i].given_tape = loader->tape_count;
    return true;
}

static bool give_file(Loader *loader, const HostFile *file, const FileName *name)
{
    Declared declared = declared_as(loader, name);
    const Medium *medium = &file->medium;
    if (declared.on_console)
        return error_set(loader->error, "--file %s: this file is the operator's console",
                         file->name);
    if ((declared.output_only || name->on_paper) &&
        !host_file_check_writable(file, name->on_paper, loader->error))
        return false;

    /* A file that is given by its title is left to be found by that, so that an old and a new file
     * of one title stay apart. */
    DiskEntry entry = {.state = ENTRY_AWAITED,
                       .title = declared.title,
                       .given = !name->is_title || name->on_paper};
    if (!name->on_paper && !medium->fresh && !medium->append && !access(medium->path, F_OK) &&
        (!declared.output_only || host_file_holds_data(file))) {
        Records records = {0};
        bool ok =
            host_file_read(file, declared.record_words, &records, loader->notes, loader->error);
        if (ok)
            store_records(loader, &records, &entry);
        buffer_free(&records.words);
        if (!ok)
            return false;
    }
    uint64_t segment = add_entry(loader, &entry);
    for (size_t i = 0; entry.given && i < loader->declaration_count; i++)
        if (file_name_matches(name, &loader->declarations[i]))
            loader->declarations[i].given_entry = segment;
    return true;
}

static bool add_host_file(Loader *loader, const HostFiles *host, size_t index, JobUnits *units)
{
    HostFile file;
    if (!host_file_parse(&file, host, index, loader->error))
        return false;
    for (size_t i = 0; i < index; i++)
        if (!strncasecmp(host->options[i], host->options[index], strlen(file.name) + 1))
            return error_set(loader->error, "--file %s is given twice", file.name);
    FileName name = file_name_find(file.name, loader->declarations, loader->declaration_count);
    if (!name.matches && !strchr(file.name, '/'))
        return refuse_unknown_name(loader, file.name);
    return file.is_tape_image ? give_tape(loader, &file, &name, units)
                              : give_file(loader, &file, &name);
}

/* ---- The whole directory ---- */

static void begin_directory(Loader *loader, const JobFiles *files)
{
    LIST_FOR_EACH (FileDeclaration, file, loader->module->files) {
        DiskDeclaration *declaration = &loader->declarations[file_index];
        declaration->type = file->type;
        declaration->title = title_of_halves(file->prefix, file->suffix);
        declaration_set_name(declaration, file->name);
    }
    DiskLabel *label = &loader->label;
    label->mark = title_of_text(DISK_LABEL_TITLE);
    label->own_segment = BUFFER_COUNT(uint64_t, *loader->disk) / DISK_SEGMENT_WORDS;
    label->first_entry = label->entries_end = label->own_segment + 1 + loader->declaration_count;
    label->entries_limit = label->free_segment =
        label->first_entry + files->deck_count + files->host.count + SPARE_ENTRIES;
}

static bool end_directory(Loader *loader, JobUnits *units)
{
    Buffer *disk = loader->disk;
    const DiskLabel *label = &loader->label;
    size_t words = BUFFER_COUNT(uint64_t, *disk);
    extend_disk(disk, label->entries_end);
    extend_disk(disk, (words + DISK_SEGMENT_WORDS - 1) / DISK_SEGMENT_WORDS);
    if (disk->failed || loader->entries.failed)
        return error_set(loader->error, "out of memory");

    uint64_t *first = BUFFER_ITEMS(uint64_t, *disk) + label->own_segment * DISK_SEGMENT_WORDS;
    memcpy(first, label, sizeof *label);
    memcpy(first + DISK_SEGMENT_WORDS, loader->declarations,
           loader->declaration_count * sizeof(DiskDeclaration));
    memcpy(first + (1 + loader->declaration_count) * DISK_SEGMENT_WORDS,
           buffer_text(&loader->entries), loader->entries.size);

    for (size_t i = 0; i < loader->declaration_count; i++) {
        const DiskDeclaration *declaration = &loader->declarations[i];
        FileMedium medium = file_type_medium(declaration->type);
        if (declaration->given_entry || declaration->given_tape)
            continue;
        units->reader = units->reader || (medium == FILE_ON_TAPE && !label->source_data);
        units->punch = units->punch || medium == FILE_ON_PUNCH;
    }
    return true;
}

bool job_files_load(const Target *target, const Module *module, const JobFiles *files, Buffer *disk,
                    JobUnits *units, Buffer *notes, Error *error)
{
    *units = (JobUnits){0};
    Loader loader = {.target = target,
                     .module = module,
                     .disk = disk,
                     .notes = notes,
                     .error = error,
                     .declaration_count = module->files.count,
                     .declarations = calloc(module->files.count + 1, sizeof(DiskDeclaration))};
    if (!loader.declarations)
        return error_set(error, "out of memory");
    begin_directory(&loader, files);

    bool ok = true;
    for (size_t i = 0; ok && i < files->equation_count; i++)
        ok = label_equation_apply(&files->equations[i], loader.declarations,
                                  loader.declaration_count, notes, error);
    /* These come first, so that they are found before a deck of the same title. */
    for (size_t i = 0; ok && i < files->host.count; i++)
        ok = add_host_file(&loader, &files->host, i, units);
    for (size_t i = 0; ok && i < files->deck_count; i++)
        ok = add_deck(&loader, &files->decks[i]);
    ok = ok && end_directory(&loader, units);

    free(loader.declarations);
    buffer_free(&loader.entries);
    return ok;
}
