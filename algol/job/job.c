/* A compiled job, from source or from an image: giving it its files and its disk. */
#include "algol/algol.h"

#include "algol/language/file_declaration.h"

#include <stdlib.h>
#include <string.h>

void algol_job_free(AlgolJob *job)
{
    if (job->map)
        code_map_free(job->map);
    if (job->memory)
        compilation_free(job->memory);
    free(job->memory);
    buffer_free(&job->disk);
    *job = (AlgolJob){0};
}

static void copy_items(const List *list, size_t size, Buffer *array)
{
    LIST_FOR_EACH (const void, item, *list)
        buffer_add(array, item, size);
}

/* JobUnits.tapes point into the options. */
static bool keep_tape_names(AlgolJob *job, const HostFiles *host, const JobUnits *units)
{
    if (setjmp(job->memory->abandon))
        return false;
    for (size_t i = 0; i < host->count; i++) {
        const char *option = host->options[i];
        size_t length = strcspn(option, "=");
        for (unsigned tape = 0; tape < MOST_JOB_TAPES; tape++)
            if (units->tapes[tape] == option + length + 1)
                job->tape_names[tape] =
                    compilation_printf(job->memory, "%.*s", (int)length, option);
    }
    return true;
}

bool algol_job_load_files(AlgolJob *job, const HostFiles *host, JobUnits *units, Buffer *notes,
                          Error *error)
{
    Buffer equations = {0}, decks = {0};
    copy_items(&job->equations, sizeof(LabelEquation), &equations);
    copy_items(&job->decks, sizeof(DataDeck), &decks);
    JobFiles files = {.equations = BUFFER_ITEMS(LabelEquation, equations),
                      .equation_count = BUFFER_COUNT(LabelEquation, equations),
                      .decks = BUFFER_ITEMS(DataDeck, decks),
                      .deck_count = BUFFER_COUNT(DataDeck, decks),
                      .host = *host};
    *units = (JobUnits){0};
    bool loaded = ((!equations.failed && !decks.failed) || error_set(error, "out of memory")) &&
                  job_files_load(job->target, &(Module){.files = job->files}, &files, &job->disk,
                                 units, notes, error) &&
                  (keep_tape_names(job, host, units) || error_set(error, "out of memory"));
    buffer_free(&equations);
    buffer_free(&decks);
    return loaded;
}

void algol_job_write_disk(const AlgolJob *job, Buffer *image)
{
    size_t count = BUFFER_COUNT(uint64_t, job->disk);
    uint8_t *bytes = count ? buffer_extend(image, count * job->target->disk_word_bytes) : NULL;
    if (bytes)
        job->target->encode_disk(BUFFER_ITEMS(uint64_t, job->disk), count, bytes);
}

bool algol_job_has_console(const AlgolJob *job)
{
    LIST_FOR_EACH (const FileDeclaration, file, job->files)
        if (file_type_medium(file->type) == FILE_ON_CONSOLE)
            return true;
    LIST_FOR_EACH (const LabelEquation, equation, job->equations)
        if (strcasestr(equation->text, " SPO") || strcasestr(equation->text, " REMOTE"))
            return true;
    return false;
}
