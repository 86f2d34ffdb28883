/* Copies what a job wrote from its disk to the host. The guest could have written anything there,
 * so every number is checked before it is used. */
#include "algol/job/host_file.h"
#include "devices/disk.h"

#include <unistd.h>

enum {
    MOST_WORD_BYTES = 8,
    MOST_ENTRIES = 100000
};

typedef struct {
    const Target *target;
    const Vm *vm;
    unsigned unit;
    Buffer declarations; /* of DiskDeclaration */
    Buffer entries;      /* of DiskEntry */
    uint64_t first_entry;
} Directory;

/* Adds whole segments to a Buffer of uint64_t. */
static bool read_segments(const Directory *directory, uint64_t first, uint64_t count, Buffer *words)
{
    size_t size = (size_t)DISK_SEGMENT_WORDS * directory->target->disk_word_bytes;
    for (uint64_t segment = first; segment < first + count; segment++) {
        uint8_t bytes[DISK_SEGMENT_WORDS * MOST_WORD_BYTES];
        uint64_t *to = buffer_extend(words, DISK_SEGMENT_WORDS * sizeof *to);
        if (!to || !disk_peek_bytes(directory->vm, directory->unit, segment * size, bytes, size))
            return false;
        directory->target->decode_disk(bytes, DISK_SEGMENT_WORDS, to);
    }
    return true;
}

static bool find_label(const Directory *directory, DiskLabel *label)
{
    Title mark = title_of_text(DISK_LABEL_TITLE);
    Buffer words = {0};
    bool found = false;
    for (uint64_t segment = 0; !found && read_segments(directory, segment, 1, &words); segment++) {
        *label = *BUFFER_ITEMS(DiskLabel, words);
        found = title_equal(label->mark, mark) && label->own_segment == segment;
        buffer_cut(&words, 0);
    }
    buffer_free(&words);
    return found;
}

static bool read_directory(Directory *directory, Error *error)
{
    if (!unit_find(directory->vm->machine, directory->target->disk, &directory->unit, error))
        return false;
    DiskLabel label;
    if (find_label(directory, &label)) {
        uint64_t declarations = label.first_entry - label.own_segment - 1;
        uint64_t entries = label.entries_end - label.first_entry;
        directory->first_entry = label.first_entry;
        if (declarations <= MOST_FILE_DECLARATIONS && entries <= MOST_ENTRIES &&
            read_segments(directory, label.own_segment + 1, declarations,
                          &directory->declarations) &&
            read_segments(directory, label.first_entry, entries, &directory->entries))
            return true;
    }
    return error_set(error, "%s has no directory of an ALGOL job's files, or it is damaged",
                     directory->target->disk);
}

/* The declaration that wrote a file, or NULL unless the job has written it and means to keep it. */
static const DiskDeclaration *writer_of(const Directory *directory, const DiskEntry *entry)
{
    if (entry->state != ENTRY_PERMANENT || !entry->writer ||
        entry->writer > BUFFER_COUNT(DiskDeclaration, directory->declarations))
        return NULL;
    return BUFFER_ITEMS(DiskDeclaration, directory->declarations) + entry->writer - 1;
}

static bool entry_has_name(const Directory *directory, size_t index, const FileName *name)
{
    const DiskEntry *entry = BUFFER_ITEMS(DiskEntry, directory->entries) + index;
    for (size_t i = 0; i < BUFFER_COUNT(DiskDeclaration, directory->declarations); i++) {
        const DiskDeclaration *declaration =
            BUFFER_ITEMS(DiskDeclaration, directory->declarations) + i;
        if (declaration->given_entry == directory->first_entry + index &&
            file_name_matches(name, declaration))
            return true;
    }
    if (entry->given)
        return false;
    return name->is_title ? title_equal(entry->title, name->title)
                          : file_name_matches(name, writer_of(directory, entry));
}

static bool read_records(const Directory *directory, const DiskEntry *entry, Records *records)
{
    if (!entry->stride || entry->stride > LONGEST_RECORD || entry->form > FORM_PRINT ||
        entry->count > ((uint64_t)WINDOW_WORDS << EXTENT_COUNT) / entry->stride)
        return false;
    *records = (Records){
        (RecordForm)entry->form, (uint32_t)entry->stride, (uint32_t)entry->block_words, {0}};
    size_t size = entry->count * entry->stride * sizeof(uint64_t);
    for (size_t k = 0; k < EXTENT_COUNT && records->words.size < size; k++) {
        size_t segments = (size_t)WINDOW_SEGMENTS << k;
        if (!entry->extents[k]) /* a random file may have been written only further on */
            buffer_extend(&records->words, segments * DISK_SEGMENT_WORDS * sizeof(uint64_t));
        else if (!read_segments(directory, entry->extents[k], segments, &records->words))
            return false;
    }
    if (records->words.failed || records->words.size < size)
        return false;
    buffer_cut(&records->words, size);
    return true;
}

/* The entry that is taken is then marked as never written, so that it is not said to be lost. */
static bool export_file(Directory *directory, const HostFile *file, Buffer *notes, Error *error)
{
    FileName name =
        file_name_find(file->name, BUFFER_ITEMS(DiskDeclaration, directory->declarations),
                       BUFFER_COUNT(DiskDeclaration, directory->declarations));
    DiskEntry *found = NULL;
    for (size_t i = 0; i < BUFFER_COUNT(DiskEntry, directory->entries); i++) {
        DiskEntry *entry = BUFFER_ITEMS(DiskEntry, directory->entries) + i;
        if (writer_of(directory, entry) && entry_has_name(directory, i, &name))
            found = entry;
    }
    if (!found) {
        if (access(file->medium.path, F_OK))
            buffer_printf(notes, "%s does not exist, and the job has not written file %s\n",
                          file->medium.path, file->name);
        else if (name.on_paper || file->medium.fresh)
            buffer_printf(notes, "%s is as it was, since the job has not written file %s\n",
                          file->medium.path, file->name);
        return true;
    }
    found->writer = 0;
    if (file->medium.overlay)
        return true;
    if (!host_file_check_writable(file, name.on_paper, error))
        return false;

    Records records = {0};
    bool ok = read_records(directory, found, &records)
                  ? host_file_write(file, &records, error)
                  : error_set(error, "file %s is damaged on the job disk", file->name);
    buffer_free(&records.words);
    return ok;
}

/* A tape that has been read back was a scratch tape. */
static void note_lost_files(const Directory *directory, Buffer *notes)
{
    for (size_t i = 0; i < BUFFER_COUNT(DiskEntry, directory->entries); i++) {
        const DiskEntry *entry = BUFFER_ITEMS(DiskEntry, directory->entries) + i;
        const DiskDeclaration *writer = writer_of(directory, entry);
        if (!writer || !entry->count ||
            (entry->used && file_type_medium(writer->type) == FILE_ON_TAPE))
            continue;
        char title[TITLE_TEXT_SIZE];
        title_to_text(entry->title, title);
        buffer_printf(notes, "the job wrote %llu record%s to %s; to keep that, give --file ",
                      (unsigned long long)entry->count, entry->count == 1 ? "" : "s", title);
        declaration_write_name(writer, notes);
        buffer_add_text(notes, "=PATH\n");
    }
}

bool job_files_export(const Target *target, Vm *vm, const HostFiles *host, Buffer *notes,
                      Error *error)
{
    Directory directory = {.target = target, .vm = vm};
    bool readable = read_directory(&directory, error);
    bool ok = readable;
    for (size_t i = 0; readable && i < host->count; i++) {
        HostFile file;
        Error failure;
        if (host_file_parse(&file, host, i, &failure) &&
            (file.is_tape_image || export_file(&directory, &file, notes, &failure)))
            continue;
        if (ok)
            *error = failure;
        else
            buffer_printf(notes, "%s\n", failure.text);
        ok = false;
    }
    if (readable)
        note_lost_files(&directory, notes);
    buffer_free(&directory.declarations);
    buffer_free(&directory.entries);
    return ok;
}
