#include "cli/terminal/progress.h"

#include "devices/unit.h"
#include "support/clock.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIRST_SECONDS 1.0
#define EVERY_SECONDS 0.5
#define ERASE         "\033[K"

static void note_output(void *context, const UnitActivity *activity)
{
    Progress *progress = context;
    progress->unflushed |= activity->text != NULL;
    for (size_t i = 0; activity->text && progress->output && i < activity->text_size; i++)
        progress->column = strchr("\n\r\f", activity->text[i]) ? 0 : progress->column + 1;
}

void progress_open(Progress *progress, Vm *vm, FILE *output, bool wanted)
{
    const char *kind = getenv("TERM");
    struct stat status;
    bool piped = fstat(STDOUT_FILENO, &status) == 0 && S_ISFIFO(status.st_mode);
    *progress = (Progress){.vm = vm,
                           .output = output && isatty(fileno(output)) ? output : NULL,
                           .enabled = wanted && isatty(STDERR_FILENO) && !piped &&
                                      !(kind && !strcmp(kind, "dumb")),
                           .due = clock_seconds() + FIRST_SECONDS};
    progress->enabled &= devices_watch(vm, note_output, progress) &&
                         (!progress->output || progress->output == stdout);
}

void progress_flush(Progress *progress)
{
    if (progress->unflushed)
        fflush(stdout);
    progress->unflushed = false;
}

void progress_show(Progress *progress, const char *text)
{
    struct winsize size = {0};
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    if (!progress->enabled || (foreground >= 0 && foreground != getpgrp()))
        return;
    ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    size_t columns = size.ws_col ? size.ws_col : 80, length = strlen(text);
    if (progress->column + length + 2 > columns)
        return;
    fflush(stdout);
    fprintf(stderr, ERASE "\0337\033[%zuG\033[2m%s\033[m\0338", columns - length, text);
    progress->shown = true;
    if (progress->output)
        fputs(ERASE, stdout); /* it waits in the buffer, ahead of whatever the guest prints */
}

void progress_update(Progress *progress, bool has_escape_key)
{
    const Vm *vm = progress->vm;
    if (!progress->enabled || clock_seconds() < progress->due)
        return;
    char text[128];
    snprintf(text, sizeof text, "%.1f M steps, %.1f s on the %s%s", (double)vm->core.steps / 1e6,
             (double)vm_cycles(vm) / (double)vm->machine->cycles_per_second, vm->machine->name,
             has_escape_key ? "; Ctrl-E: operator" : "");
    progress->due = clock_seconds() + EVERY_SECONDS;
    progress_show(progress, text);
}

void progress_erase(Progress *progress)
{
    if (!progress->shown)
        return;
    fflush(stdout);
    fputs(ERASE, stderr);
    progress->shown = false;
}

void progress_close(Progress *progress)
{
    progress_erase(progress);
    devices_unwatch(progress->vm, note_output, progress);
}
