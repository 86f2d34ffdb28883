/* The steps that session.c takes for an ALGOL job. Those that need one do nothing without it. */
#ifndef CORELIFT_SESSION_ALGOL_H
#define CORELIFT_SESSION_ALGOL_H

#include "devices/media/medium.h"
#include "session/session.h"

/* ---- files.c ---- */

/* The set-up file's orders and then the options', counted from 0; NULL after the last. */
const Order *session_order(const Session *session, const SessionOptions *options, size_t index);
/* The last order of a kind, or NULL. */
const Order *session_last_order(const Session *session, const SessionOptions *options, Verb verb);
/* Claims the files that any order names, before the first of them is opened for writing. */
bool session_claim_orders(Session *session, const SessionOptions *options, Error *error);
/* Fills in Session.host_files from the `file` orders. */
bool session_gather_files(Session *session, const SessionOptions *options, Error *error);
/* Marks as read-only each of those that names an input, or the same file as another does, so
 * that the job cannot replace it. */
bool session_guard_inputs(Session *session, Error *error);
/* The path and options of "NAME=PATH[,OPTION]...". */
void read_assignment(const char *assignment, const char *folder, Medium *medium);

/* ---- compile.c ---- */

bool session_recognise_algol(const Text *text);
/* Reads a core image or a snapshot's notes, either of which may hold a job. */
bool session_read_image(Session *session, Text *text, Error *error);
/* Adds what a snapshot must keep of the job. */
void session_note_job(const Session *session, Buffer *notes);
bool session_compile_text(Session *session, const SessionOptions *options, const Text *text,
                          bool standalone, Error *error);

/* ---- algol.c ---- */

/* Puts the job's files on its disk, for a job that will run with no session. */
bool session_fill_disk(Session *session, const SessionOptions *options, Error *error);
/* Mounts its disk and tapes. With any other program, refuses the orders that are for ALGOL. */
bool session_mount_job(Session *session, const SessionOptions *options, bool resumed, Error *error);
/* Gives the card reader its feed, and sends an unattached punch to the output. */
bool session_connect_cards(Session *session, Error *error);
void session_free_job(Session *session);

#endif
