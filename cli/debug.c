/* corelift debug: feeds the debugger from a terminal, a file or a pipe. */
#include "cli/job.h"
#include "cli/terminal/prompt.h"
#include "cli/terminal/terminal.h"
#include "debug/debugger.h"
#include "devices/unit.h"
#include "runtime/crash.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void add_words(Prompt *prompt, const Debugger *debugger)
{
    const Machine *machine = debugger->machine;
    const Buffer *symbols = &debugger->program->symbols;
    for (unsigned i = 0; debugger_command_name(debugger, i); i++)
        prompt_add(&prompt->commands, debugger_command_name(debugger, i));
    for (unsigned i = 0; debugger_source_name(debugger, i); i++)
        if (*debugger_source_name(debugger, i))
            prompt_add(&prompt->names, debugger_source_name(debugger, i));
    for (size_t i = 0; i < BUFFER_COUNT(ProgramSymbol, *symbols); i++)
        prompt_add(&prompt->names, BUFFER_ITEMS(ProgramSymbol, *symbols)[i].name);
    for (unsigned i = 0; i < machine->register_count; i++)
        prompt_add(&prompt->names, machine->registers[i].name);
}

/* Ctrl-C ends only the command or the line. */
static bool was_only_interrupted(void)
{
    if (*terminal_request() != SIGINT)
        return false;
    *terminal_request() = 0;
    return true;
}

static void converse(Debugger *debugger)
{
    Prompt prompt;
    Buffer line = {0}, last = {0};
    Error error;
    prompt_open(&prompt, "debug", debugger->machine);
    add_words(&prompt, debugger);
    fprintf(debugger->out, "%s. `help` lists the commands.\n", debugger->machine->description);
    debugger_show_place(debugger);
    while (!debugger->finished && !*terminal_request()) {
        if (!prompt_read(&prompt, &line)) {
            debugger->finished = !was_only_interrupted();
            continue;
        }
        if (line.size || !debugger->repeatable) {
            buffer_cut(&last, 0);
            buffer_add_text(&last, buffer_text(&line));
        }
        if (!debugger_obey(debugger, buffer_text(&last), &error))
            complain(&error);
        was_only_interrupted();
    }
    prompt_close(&prompt);
    buffer_free(&line);
    buffer_free(&last);
}

static bool obey_line(Debugger *debugger, const char *line, unsigned number)
{
    Error error;
    bool obeyed = debugger_obey(debugger, line, &error) ||
                  error_prefix(&error, "standard input:%u: ", number);
    if (!obeyed)
        complain(&error);
    fflush(debugger->out); /* a program at the other end may wait for the answer */
    return obeyed;
}

/* A file is read whole, in any encoding. False if a command failed. */
static bool follow_file(Debugger *debugger)
{
    Text text;
    Error error;
    Buffer bytes = {0};
    char block[4096];
    for (size_t size;
         bytes.size <= TEXT_MAX_BYTES && (size = fread(block, 1, sizeof block, stdin));)
        buffer_add(&bytes, block, size);
    bool obeyed = text_from_bytes(&text, "standard input", buffer_text(&bytes), bytes.size, &error);
    buffer_free(&bytes);
    if (!obeyed)
        return !complain(&error);
    for (const char *line;
         !debugger->finished && !*terminal_request() && (line = text_next(&text));)
        obeyed &= obey_line(debugger, line, text.line);
    text_close(&text);
    return obeyed;
}

static bool follow_pipe(Debugger *debugger)
{
    char *line = NULL;
    size_t capacity = 0;
    bool obeyed = true;
    for (unsigned number = 1; !debugger->finished && !*terminal_request(); number++) {
        terminal_set(TERMINAL_EDITOR); /* so that a signal ends the wait */
        ssize_t length = getline(&line, &capacity, stdin);
        terminal_set(TERMINAL_PLAIN);
        if (length < 0)
            break;
        line[strcspn(line, "\r\n")] = '\0';
        bool marked = number == 1 && !strncmp(line, "\xEF\xBB\xBF", 3);
        obeyed &= obey_line(debugger, marked ? line + 3 : line, number);
    }
    free(line);
    return obeyed;
}

int command_debug(Options *options)
{
    Job job;
    Debugger debugger;
    Error error;
    struct stat input;
    if (!job_open(&job, options, &error) ||
        !debugger_open(&debugger, &job.the_operator, stdout, terminal_request(), &error))
        return complain(&error);
    terminal_catch_signals();
    bool obeyed = true;
    if (isatty(STDIN_FILENO))
        converse(&debugger);
    else if (fstat(STDIN_FILENO, &input) == 0 && S_ISREG(input.st_mode))
        obeyed = follow_file(&debugger);
    else
        obeyed = follow_pipe(&debugger);
    bool broken = debugger.travel.present.vm->core.stopped == STOP_INTERNAL ||
                  debugger.travel.past.vm->core.stopped == STOP_INTERNAL;
    int status = broken                ? EXIT_INTERNAL
                 : *terminal_request() ? EXIT_INTERRUPTED
                 : debugger.status     ? debugger.status
                 : obeyed              ? 0
                                       : EXIT_BAD_INPUT;
    debugger_close(&debugger);
    if (!session_export(&job.session, job.session.vm, stderr, &error) ||
        !devices_flush(job.session.vm, &error))
        status = complain(&error);
    terminal_release_signals();
    return status;
}
