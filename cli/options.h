/* The command line. One table holds every option, and says which commands take it. */
#ifndef CORELIFT_CLI_OPTIONS_H
#define CORELIFT_CLI_OPTIONS_H

#include "session/session.h"

enum {
    EXIT_DIFFERENCE = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_GUEST_STUCK = 3,
    EXIT_INTERRUPTED = 130
};

typedef enum {
    FOR_RUN = 1 << 0,
    FOR_PROFILE = 1 << 1,
    FOR_VALIDATE = 1 << 2,
    FOR_VECTORS = 1 << 3,
    FOR_ASM = 1 << 4,
    FOR_DISASM = 1 << 5,
    FOR_DEBUG = 1 << 6,
    FOR_MEDIA = 1 << 7,
    FOR_MACHINES = 1 << 8,
    FOR_COMPILE = 1 << 9,
    FOR_EXPLAIN = 1 << 10
} CommandBit;

typedef struct {
    SessionOptions session;
    char **arguments;
    int argument_count;
    Limits limits;
    Buffer dumps; /* of const char * */
    const char *report, *save, *output, *format, *listing, *record, *trace_io, *stem;
    const char *shard, *operation, *symbols, *span, *use_profile, *speed, *unit;
    const char *jitdump, *at;
    uint64_t hot;
    bool seconds, passes, native;
    uint64_t seed, first, count, optimised, every, each, top;
    bool quiet, data, ir, llvm, random, merge, annotate, diff, calls, host, perf_map;
    bool page;
    const char *log_io;
    bool no_warnings;
    bool renews_profile; /* the output is a JSON profile, so it may replace `use_profile` */
    FileUses files;      /* to which `session.files` points */
} Options;

typedef struct {
    const char *name, *usage, *summary;
    CommandBit bit;
    int fewest_arguments, most_arguments;
    int (*perform)(Options *options); /* returns the exit status */
} Command;

/* Exits after --help or bad usage. argv[0] is the command's name. */
void options_parse(const Command *command, int argc, char **argv, Options *options);

/* Each prints "corelift: " and a line on standard error. complain() returns EXIT_BAD_INPUT. */
void remark(const char *format, ...) __attribute__((format(printf, 1, 2)));
int complain(const Error *error);

int command_run(Options *options);
int command_profile(Options *options);
int command_validate(Options *options);
int command_vectors(Options *options);
int command_asm(Options *options);
int command_compile(Options *options);
int command_disasm(Options *options);
int command_debug(Options *options);
int command_media(Options *options);
int command_machines(Options *options);
int command_explain(Options *options);

#endif
