/* A note at the right-hand end of the terminal's current line, which goes before the guest next
 * prints. There is none unless the standard error is a terminal, nor if the output is a pipe. */
#ifndef CORELIFT_CLI_TERMINAL_PROGRESS_H
#define CORELIFT_CLI_TERMINAL_PROGRESS_H

#include "runtime/vm.h"

#include <stdio.h>

typedef struct {
    Vm *vm;
    FILE *output; /* the guest's, if that goes to the terminal */
    bool enabled, shown;
    bool unflushed; /* the guest has printed since the last flush */
    size_t column;  /* that it has reached */
    double due;
} Progress;

void progress_open(Progress *progress, Vm *vm, FILE *output, bool wanted);
/* Lets out what the guest has printed. */
void progress_flush(Progress *progress);
/* Shows how far the run has got, if that is due. */
void progress_update(Progress *progress, bool has_escape_key);
void progress_show(Progress *progress, const char *text);
void progress_erase(Progress *progress);
void progress_close(Progress *progress);

#endif
