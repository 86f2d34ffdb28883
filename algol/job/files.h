/* How a compiled job is given its files, and how what it wrote is taken back.
 *
 * Data decks and host files are copied to the job disk before the job starts, and the files that it
 * wrote are copied from there when it stops. Only tape images are reached through units of their
 * own. job_disk.h has the layout. */
#ifndef CORELIFT_ALGOL_JOB_FILES_H
#define CORELIFT_ALGOL_JOB_FILES_H

#include "algol/target.h"

/* A ?FILE card. */
typedef struct {
    const char *text; /* all after the word FILE: "LINE = LINE/SUDOKU PRINT BACK UP DISK" */
    const char *path; /* this and the line are for messages */
    uint32_t line;
} LabelEquation;

typedef struct {
    const char *name; /* as after ?DATA: "CARD" or "A/B". NULL for the data after the source */
    const char *const *cards; /* lines of UTF-8, whole, without their ends */
    size_t card_count;
    bool follows_source; /* with no ?DATA card, so that nothing marks its end */
    const char *path;    /* this and the line of the first card are for messages */
    uint32_t line;
} DataDeck;

/* The --file options, each "NAME=PATH[,OPTION]...". */
typedef struct {
    const char *const *options;
    size_t count;
    const char *folder; /* in which relative paths lie, or NULL */
} HostFiles;

typedef struct {
    const LabelEquation *equations;
    size_t equation_count;
    const DataDeck *decks;
    size_t deck_count;
    HostFiles host;
} JobFiles;

enum {
    MOST_JOB_TAPES = 16
};

/* What the session must attach. */
typedef struct {
    /* For Target.tapes[i]: NULL, or "PATH[,OPTION]..." as for --attach. It points into an option.
     */
    const char *tapes[MOST_JOB_TAPES];
    bool reader; /* some card file may have no deck, so the reader should have standard input */
    bool punch;  /* some punch file may have no host file, so its cards go to standard output */
} JobUnits;

/* Adds the directory and the files' contents to `disk`, which is Generated.disk. Every job needs
 * this, even one with no files. Whole lines that the user should see are added to `notes`. */
bool job_files_load(const Target *target, const Module *module, const JobFiles *files, Buffer *disk,
                    JobUnits *units, Buffer *notes, Error *error);

/* Writes the files that the job has written and closed, from the machine's disk unit to the host.
 * It needs nothing of the compilation, so it serves a core image or a snapshot too. `notes` is told
 * of each file that the job meant to keep and that no option names. After an error with one file,
 * the others are still written. */
bool job_files_export(const Target *target, Vm *vm, const HostFiles *host, Buffer *notes,
                      Error *error);

#endif
