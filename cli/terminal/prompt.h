/* Reads lines at a terminal, with editing, history and completion. */
#ifndef CORELIFT_CLI_TERMINAL_PROMPT_H
#define CORELIFT_CLI_TERMINAL_PROMPT_H

#include "runtime/machine.h"

typedef struct {
    char text[32];
    Buffer commands, names; /* of const char *: what the first word may be, and the others */
    Buffer history_file;
    struct editline *editor;
    struct history *history;
} Prompt;

/* It starts with the operator's orders and the machine's names. Call terminal_catch_signals()
 * first. */
void prompt_open(Prompt *prompt, const char *name, const Machine *machine);
/* The word must outlast the prompt. */
void prompt_add(Buffer *words, const char *word);
/* Fills `line`, without its end. False after Ctrl-D or Ctrl-C. */
bool prompt_read(Prompt *prompt, Buffer *line);
void prompt_close(Prompt *prompt);

#endif
