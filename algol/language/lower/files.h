/* Files, as READ, WRITE and the job's loader see them. runtime/files.alg is the other side. */
#ifndef CORELIFT_ALGOL_LANGUAGE_LOWER_FILES_H
#define CORELIFT_ALGOL_LANGUAGE_LOWER_FILES_H

#include "algol/language/file_declaration.h"
#include "algol/language/lower/lower.h"

/* What is written in brackets after a file. The run-time has the same names in small letters. */
typedef enum {
    RECORD_NEXT,     /* nothing */
    RECORD_STAY,     /* NO: the paper is not fed, or the record is there to be read again */
    RECORD_DOUBLE,   /* DBL */
    RECORD_PAGE,     /* PAGE */
    RECORD_AT,       /* a number: a record of a disk file, or a printer's channel */
    RECORD_STOP,     /* STOP: a terminal's line is not ended */
    RECORD_BACK = 8, /* added to one of the others by READ REVERSE */
    RECORD_HAS_END_LABEL = 16 /* and this by a READ that has a label for the end of the file */
} RecordControl;

/* The first argument of READ or WRITE: F, F[NO], SWITCH[I][DBL], F[ADDRESS] or F(STATION, ...). */
typedef struct {
    Expression *file;
    RecordControl control;
    Expression *address; /* the constant 0, unless the control is RECORD_AT */
} FilePart;

bool is_file_part(Lowering *l, const Node *node);
/* It emits nothing. Each of the expressions is to be evaluated once. */
FilePart lower_file_part(Lowering *l, const Node *node);

/* The printer file OUTPUT or the card file INPUT, for procedures that name no file. */
Expression *lower_default_file(Lowering *l, bool output);

/* ---- Among the files of this part ---- */

/* A file's control block, as most of the run-time's procedures take it. */
Expression *lower_control_block(Lowering *l, const Node *node);
/* sort.c */
Expression *lower_sort(Lowering *l, const Standard *standard, const Node *use);
Expression *lower_merge(Lowering *l, const Standard *standard, const Node *use);

#endif
