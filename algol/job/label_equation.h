/* The ?FILE card, which gives a declared file another title and perhaps another medium:
 *
 *     ?FILE NAME = [PREFIX/]SUFFIX [MEDIUM]... */
#ifndef CORELIFT_ALGOL_JOB_LABEL_EQUATION_H
#define CORELIFT_ALGOL_JOB_LABEL_EQUATION_H

#include "algol/job/disk.h"
#include "algol/job/files.h"

/* Changes each declaration that has the name. If none has, that is noted. */
bool label_equation_apply(const LabelEquation *equation, DiskDeclaration *declarations,
                          size_t count, Buffer *notes, Error *error);

#endif
