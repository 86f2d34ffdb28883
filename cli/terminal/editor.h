/* The functions of libedit, the line editor. Loading it and all that it needs takes a sixth of a
 * short run, so it is opened only for a prompt. */
#ifndef CORELIFT_CLI_TERMINAL_EDITOR_H
#define CORELIFT_CLI_TERMINAL_EDITOR_H

#include <histedit.h>
#include <stdbool.h>

/* clang-format off */
#define EDITOR_FUNCTIONS(F) \
    F(el_init) F(el_end) F(el_get) F(el_set) F(el_source) F(el_resize) F(el_gets) F(el_line) \
    F(el_deletestr) F(el_insertstr) F(history_init) F(history_end) F(history)
/* clang-format on */

typedef struct {
#define DECLARE(name) __typeof__(name) *(name);
    EDITOR_FUNCTIONS(DECLARE)
#undef DECLARE
} EditorLibrary;

/* There is one terminal, and libedit's callbacks need these before they can find their prompt. */
extern EditorLibrary libedit;

/* Fills that in. Returns false, having said why on the standard error, if it cannot. */
bool editor_load(void);

#endif
