/* The front end: from cards to the core language. */
#ifndef CORELIFT_ALGOL_LANGUAGE_LANGUAGE_H
#define CORELIFT_ALGOL_LANGUAGE_LANGUAGE_H

#include "algol/language/core.h"
#include "algol/language/source.h"

/* What the front end must know of a machine, to refuse what its generator cannot do. */
typedef struct {
    const char *name;     /* for messages: "B5500" */
    bool display;         /* a procedure can reach the variables of those around it */
    bool streams;         /* it has character mode */
    bool flag_bit;        /* no operand may have bit 47 set */
    uint32_t longest_row; /* in words */
} MachineTraits;

typedef struct {
    const MachineTraits *traits;
    List system;           /* of Source: the declarations around the program */
    const Source *program; /* NULL for a control program, whose roots are its SAVE PROCEDUREs */
    bool common_given;     /* ?COMMON sets the program's first variable */
    int64_t common;
    bool whole_system; /* compile all of the system source, reached or not: for tests */
} LanguageOptions;

/* Returns NULL if it reported errors. Unless `cards_read` is NULL, it is set to the number of the
 * program's cards up to and including the one with its last END; data may follow. */
Module *language_compile(Compilation *compilation, const LanguageOptions *options,
                         uint32_t *cards_read);

#endif
