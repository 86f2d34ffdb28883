/* The corelift program: finds the command and performs it. */
#include "cli/options.h"
#include "runtime/crash.h"
#include "session/environment.h"
#include "support/file.h"

#include <limits.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static const Command commands[] = {
    {"run", "[PROGRAM]", "Runs a program.", FOR_RUN, 0, 1, command_run},
    {"profile", "[PROGRAM]\n--diff A.json B.json",
     "Runs a program and reports where its cycles go.", FOR_PROFILE, 0, 2, command_profile},
    {"validate", "[PROGRAM]\n--random -m MACHINE\n--merge REPORT...",
     "Runs translator and interpreter side by side, and reports the first difference.",
     FOR_VALIDATE, 0, INT_MAX, command_validate},
    {"vectors",
     "FILE.jsonl...\n--record FILE.jsonl [PROGRAM]\n--record FILE.jsonl -m MACHINE --each N",
     "Runs test vectors, or records them.", FOR_VECTORS, 0, INT_MAX, command_vectors},
    {"asm", "SOURCE", "Assembles source to a core image.", FOR_ASM, 1, 1, command_asm},
    {"compile", "SOURCE", "Compiles ALGOL to a core image, or to a disk (.dsk) that boots.",
     FOR_COMPILE, 1, 1, command_compile},
    {"disasm", "[PROGRAM]", "Shows guest code, or what it is translated to.", FOR_DISASM, 0, 1,
     command_disasm},
    {"debug", "[PROGRAM]", "Debugs a program, by commands from a terminal or a pipe.", FOR_DEBUG, 0,
     1, command_debug},
    {"media", "list FILE\ncreate FILE\nconvert FILE -o FILE\nboot PROGRAM -o FILE",
     "Lists, creates and converts decks, tapes and disks.", FOR_MEDIA, 1, INT_MAX, command_media},
    {"machines", "[NAME...]", "Lists machines, their registers, settings and units.", FOR_MACHINES,
     0, INT_MAX, command_machines},
    {"explain", "[NAME...]\n[FORMAT] WORD...",
     "Explains an operation, register, format or interrupt, or decodes a word.", FOR_EXPLAIN, 0,
     INT_MAX, command_explain},
    {NULL, NULL, NULL, 0, 0, 0, NULL}};

static void usage(FILE *out)
{
    fputs("Usage: corelift COMMAND [OPTION...] [PROGRAM]\n"
          "Runs programs for historic computers by translating them to native code.\n\n",
          out);
    for (const Command *command = commands; command->name; command++)
        fprintf(out, "  %-9s %s\n", command->name, command->summary);
    fputs("\nA PROGRAM is ALGOL source (.alg, .xal, .alg_m), a job deck that begins ?COMPILE,\n"
          "assembler source (.asm), a core image (.core), a set-up file (.conf) or a snapshot.\n"
          "`corelift COMMAND --help` lists a command's options.\n",
          out);
}

static int perform(int argc, char **argv)
{
    char help[] = "--help";
    if (argc == 3 && !strcmp(argv[1], "help")) {
        argv[1] = argv[2];
        argv[2] = help;
    }
    const char *name = argc > 1 ? argv[1] : "";
    for (const Command *command = commands; command->name; command++) {
        if (!strcmp(name, command->name)) {
            Options options;
            options_parse(command, argc - 1, argv + 1, &options);
            Error error;
            return environment_check(stderr, &error) ? command->perform(&options)
                                                     : complain(&error);
        }
    }
    if (!strcmp(name, "--version")) {
        puts("corelift " CORELIFT_VERSION);
        return 0;
    }
    bool asked = !strcmp(name, "--help") || !strcmp(name, "-h") || !strcmp(name, "help");
    if (*name && !asked)
        remark("unknown command '%s'; `corelift help` lists them", name);
    else
        usage(asked ? stdout : stderr);
    return asked ? 0 : EXIT_BAD_INPUT;
}

int main(int argc, char **argv)
{
    crash_report_install(NULL);
    signal(SIGXFSZ, SIG_IGN); /* the write fails instead, and is reported */
    int status = perform(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        Error error;
        file_error("standard output", &error);
        status = complain(&error);
    }
    /* Not exit(): the compiler's thread may be inside LLVM, and its work is no longer wanted. */
    fflush(NULL);
    _exit(status);
}
