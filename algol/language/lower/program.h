/* Lowering a whole program. */
#ifndef CORELIFT_ALGOL_LANGUAGE_LOWER_PROGRAM_H
#define CORELIFT_ALGOL_LANGUAGE_LOWER_PROGRAM_H

#include "algol/language/language.h"
#include "algol/language/parse/syntax.h"

/* `system` is a block of declarations. `program` is NULL for a control program. */
Module *lower_program(Compilation *compilation, const LanguageOptions *options, const Node *system,
                      const Node *program, Dialect dialect);

#endif
