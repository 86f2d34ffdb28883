/* A machine made ready to run from what a user gave: a program, set-up file or snapshot, and the
 * options beside it. */
#ifndef CORELIFT_SESSION_SESSION_H
#define CORELIFT_SESSION_SESSION_H

#include "devices/feed.h"
#include "frontend/program.h"
#include "session/file_uses.h"
#include "session/script.h"

typedef struct {
    const char *program; /* a file, or NULL if `orders` boot the machine */
    const Buffer *text;  /* what that file is taken to hold; NULL to read it */
    const char *machine; /* or NULL */
    EngineKind engine;
    Script orders;   /* those from `define` to `boot`; they override a set-up file's */
    FILE *output;    /* the guest's console and printers; may be NULL */
    FILE *messages;  /* remarks on media, and a compilation's or assembly's errors; may be NULL */
    Buffer *listing; /* of an assembly; may be NULL */
    const char *replay; /* a recording, or a script to follow after the set-up file's; or NULL */
    FileUses *files;    /* the command's own, with which the session's must agree; may be NULL */
} SessionOptions;

typedef struct {
    Vm *vm;
    Program program;     /* as it was loaded; of a snapshot, only the symbols */
    Script script;       /* from the set-up file */
    size_t next;         /* the first of its orders that is still to be followed */
    Script recording;    /* to be replayed beside it */
    uint64_t first_step; /* the steps done before the snapshot was saved */
    FileUses files;      /* the command's, and all that the program and its orders name */

    /* For an ALGOL job. With any other program they are NULL or empty. */
    const struct Target *target; /* see algol/target.h */
    struct CodeMap *map;
    struct AlgolJob *job; /* which owns the map */
    Buffer host_files;    /* of char *: each `file` order, with its folder put in */
    CardFeed *feed;       /* of the card reader; it has no cards until it is given a supplier */
} Session;

/* On failure there is nothing to close. */
bool session_open(Session *session, const SessionOptions *options, Error *error);
void session_close(Session *session);
/* Reads source or a core image, and no more. The files that it reads join `options->files`. */
bool session_read_program(const SessionOptions *options, Program *program, Error *error);
/* Reads and compiles ALGOL source, and no more, so the session has no Vm. A job that is to stand
 * alone has its files put on its disk. */
bool session_compile(Session *session, const SessionOptions *options, bool standalone,
                     Error *error);
/* Whether the file is ALGOL source or a job deck. */
bool session_is_algol(const char *path);
/* Claims the files that an order names, if any. `later` is whether the run has begun. */
bool session_claim_order(Session *session, const Order *order, bool later, Error *error);
/* Adds the orders in a file to those still to be followed, or takes it as the recording. */
bool session_add_script(Session *session, const char *path, Error *error);
/* Writes a snapshot of this Vm or another, with the program's symbols. */
bool session_save(const Session *session, Vm *vm, const char *path, Error *error);

/* ---- The end of a run. Both do nothing unless it is an ALGOL job. ---- */

/* If the job has ended, or waits for a line that nobody will type, says so in the message of the
 * session's Vm. Returns the stop to report: STOP_FAULT if the job ended with a fault. */
Stop session_judge(Session *session, Stop stop);
/* Writes the files that the job has closed, in this Vm, to the host. Remarks go to `messages`,
 * which may be NULL. */
bool session_export(const Session *session, Vm *vm, FILE *messages, Error *error);

#endif
