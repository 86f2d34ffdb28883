/* The ALGOL compiler's one entry: from the text of a program or a job deck to a job that is ready
 * to be given its files. */
#ifndef CORELIFT_ALGOL_ALGOL_H
#define CORELIFT_ALGOL_ALGOL_H

#include "algol/job/files.h"
#include "algol/language/lines.h"
#include "support/text.h"

/* A host file that the user has named. `$` cards may take source from it. */
typedef struct {
    const char *name, *path;
    bool used; /* as source, so it is not one of the program's files */
} NamedFile;

typedef struct {
    Layout layout; /* this and the dialect are worked out if they are unknown */
    Dialect dialect;
    const Text *execution; /* a deck that begins ?EXECUTE or ?RUN, or NULL */
    NamedFile *named_files;
    size_t named_file_count;
    bool standalone;  /* see GenerateOptions */
    Buffer *messages; /* gets the errors and notes, as lines; may be NULL */
} AlgolOptions;

/* What a job has beside its Program. All zero is no job. */
typedef struct AlgolJob {
    const Target *target;
    bool compiled; /* just now, and not read from an image */
    CodeMap *map;
    Buffer disk;         /* see Generated */
    Compilation *memory; /* holds all that follows */
    List files;          /* of FileDeclaration */
    List equations;      /* of LabelEquation */
    List decks;          /* of DataDeck */
    /* The NAME of the --file that is mounted on each of Target.tapes, or NULL. */
    const char *tape_names[MOST_JOB_TAPES];
} AlgolJob;

/* Whether it is ALGOL: by its name, or because it opens with a job's control card. */
bool algol_recognise(const Text *text);
/* NULL, with an error, unless ALGOL is compiled for the machine. */
const Target *algol_target(const Machine *machine, Error *error);

/* Compiles for program->machine, or else for the B5500. After a failure `error` has the first
 * message, and the job must still be freed. */
bool algol_compile(const Text *source, const AlgolOptions *options, Program *program, AlgolJob *job,
                   Error *error);
void algol_job_free(AlgolJob *job);

/* Puts the job's data and the host's files on its disk, as job_files_load() does. */
bool algol_job_load_files(AlgolJob *job, const HostFiles *host, JobUnits *units, Buffer *notes,
                          Error *error);
/* Adds the disk, as the image of Target.disk. */
void algol_job_write_disk(const AlgolJob *job, Buffer *image);
/* Whether any of its files is the operator's console. */
bool algol_job_has_console(const AlgolJob *job);

#endif
