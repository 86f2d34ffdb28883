#include "cli/options.h"

#include "session/report.h"
#include "support/number.h"

#include <argp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef enum {
    TAKES_NOTHING,
    TAKES_TEXT,
    TAKES_TEXTS,
    TAKES_NUMBER,
    TAKES_ENGINE,
    TAKES_ORDER
} Takes;

typedef struct {
    const char *name;
    char letter;
    const char *argument;
    unsigned commands;
    Takes takes;
    size_t target; /* an offset in Options, or a Verb */
    const char *help;
} Option;

enum {
    RUNS = FOR_RUN | FOR_PROFILE | FOR_VALIDATE,
    LOADS = RUNS | FOR_DISASM | FOR_DEBUG | FOR_VECTORS,
    COMPILES = LOADS | FOR_COMPILE | FOR_MEDIA,
    FIRST_KEY = 256
};

#define FLAG(member)   TAKES_NOTHING, offsetof(Options, member)
#define TEXT(member)   TAKES_TEXT, offsetof(Options, member)
#define NUMBER(member) TAKES_NUMBER, offsetof(Options, member)

/* clang-format off */
static const Option table[] = {
    {"machine", 'm', "NAME", LOADS | FOR_ASM | FOR_COMPILE | FOR_MEDIA, TEXT(session.machine),
     "The machine, if the file does not say"},
    {"machine", 'm', "NAME", FOR_EXPLAIN, TEXT(session.machine), "The machine; without it, all are asked"},
    {"page", 0, NULL, FOR_EXPLAIN, FLAG(page), "Write the machine's whole reference, in Markdown"},
    {"engine", 0, "ENGINE", LOADS, TAKES_ENGINE, 0,
     "interp, jit (the default), or eager, which translates all code before it first runs"},
    {"attach", 0, "UNIT=FILE", LOADS, TAKES_ORDER, VERB_ATTACH,
     "Mount a deck, tape or disk, or send output to a file; options follow commas"},
    {"boot", 0, "UNIT", LOADS, TAKES_ORDER, VERB_BOOT, "Start as the load button did"},
    {"set", 0, "NAME=VALUE", LOADS, TAKES_ORDER, VERB_SET,
     "Change one of the settings that `corelift machines` lists"},
    {"define", 'D', "NAME=VALUE", LOADS | FOR_ASM | FOR_MEDIA, TAKES_ORDER, VERB_DEFINE,
     "Override a constant in assembler source"},
    {"file", 0, "NAME=PATH", COMPILES, TAKES_ORDER, VERB_FILE,
     "Give an ALGOL program's file NAME a host file; options follow commas"},
    {"deck", 0, "FILE", COMPILES, TAKES_ORDER, VERB_DECK,
     "Take an ALGOL program's data and control cards from this ?EXECUTE or ?RUN deck"},
    {"dialect", 0, "DIALECT", COMPILES, TAKES_ORDER, VERB_DIALECT,
     "algol or xalgol: how the source numbers the bits of a word"},
    {"layout", 0, "LAYOUT", COMPILES, TAKES_ORDER, VERB_LAYOUT,
     "cards or free: whether ALGOL source stops at column 72"},
    {"max-steps", 0, "N", LOADS, NUMBER(limits.steps), "Stop after N operations from power-on"},
    {"max-cycles", 0, "N", LOADS, NUMBER(limits.cycles),
     "Stop at the first boundary at or after N cycles from power-on"},
    {"report", 0, "FILE", RUNS, TEXT(report), "Write a JSON report; - is standard output"},
    {"dump", 0, "[SPACE:]ADDRESS:COUNT", RUNS, TAKES_TEXTS, offsetof(Options, dumps),
     "Put these words in the report, or else show them"},
    {"range", 0, "[SPACE:]ADDRESS:COUNT", FOR_DISASM, TAKES_TEXTS, offsetof(Options, dumps),
     "Show only these words"},
    {"save", 0, "FILE", RUNS, TEXT(save), "Write a snapshot at the stop"},
    {"record", 0, "FILE", RUNS, TEXT(record), "Record what the operator does, with its cycle"},
    {"replay", 0, "FILE", RUNS | FOR_DEBUG, TEXT(session.replay), "Do what a recording or script says"},
    {"trace-io", 0, "FILE", RUNS, TEXT(trace_io), "Write a line for each command to a channel"},
    {"log-io", 0, "FILE", RUNS, TEXT(log_io), "Write each transfer's cycle, unit, operation and result"},
    {"no-warnings", 0, NULL, RUNS, FLAG(no_warnings), "Do not warn of the guest's likely mistakes"},
    {"quiet", 'q', NULL, RUNS, FLAG(quiet), "Leave out the summary and progress"},
    {"output", 'o', "FILE", FOR_PROFILE | FOR_ASM | FOR_COMPILE | FOR_DISASM | FOR_MEDIA, TEXT(output),
     "Write to FILE"},
    {"listing", 0, "FILE", FOR_ASM | FOR_COMPILE, TEXT(listing), "Write a listing; - is standard output"},
    {"ir", 0, NULL, FOR_DISASM, FLAG(ir), "Show the IR that each block is lifted to"},
    {"llvm", 0, NULL, FOR_DISASM, FLAG(llvm), "Show each block or region as LLVM assembly"},
    {"passes", 0, NULL, FOR_DISASM, FLAG(passes), "Run, and show each region after the passes"},
    {"native", 0, NULL, FOR_DISASM, FLAG(native), "Run, and show each region as host instructions"},
    {"hot", 0, "N", FOR_DISASM, NUMBER(hot), "Run, and show the translations of the N hottest regions"},
    {"at", 0, "PLACE", FOR_DISASM, TEXT(at),
     "Run, and show the translation of a name, an address or FILE:LINE"},
    {"format", 0, "FORMAT", FOR_PROFILE, TEXT(format), 
     "text (the default), json, callgrind, pprof, folded or html"},
    {"diff", 0, NULL, FOR_PROFILE, FLAG(diff), "Compare two profiles that are in JSON, of one machine or two"},
    {"calls", 0, NULL, FOR_PROFILE, FLAG(calls), "Keep call stacks in text and JSON too"},
    {"seconds", 0, NULL, FOR_PROFILE, FLAG(seconds), "Give each row of the text the guest's seconds"},
    {"host", 0, NULL, FOR_PROFILE, FLAG(host), "Sample where the host's time goes"},
    {"merge", 0, NULL, FOR_PROFILE, FLAG(merge), "Add up the copies of code that was moved"},
    {"cycles", 0, "FROM:TO", FOR_PROFILE, TEXT(span), "Count only this span; either end may be left out"},
    {"symbols", 0, "FILE", RUNS | FOR_DEBUG | FOR_DISASM, TEXT(symbols),
     "Take names from this source or core image"},
    {"use-profile", 0, "FILE", RUNS, TEXT(use_profile), "Compile this JSON profile's hot code at once"},
    {"perf-map", 0, NULL, RUNS, FLAG(perf_map), "Name translated code for perf"},
    {"jitdump", 0, "FOLDER", RUNS, TEXT(jitdump), "Write translated code there for `perf inject --jit`"},
    {"speed", 0, "N", FOR_RUN, TEXT(speed), "Keep to N times the machine's own speed; `real` is 1"},
    {"format", 0, "FORMAT", FOR_MEDIA, TEXT(format), "The format to write"},
    {"unit", 0, "UNIT", FOR_MEDIA, TEXT(unit), "The unit that the medium is for"},
    {"data", 0, NULL, FOR_MEDIA, FLAG(data), "List a tape's or a disk's data as the machine's characters"},
    {"top", 0, "N", FOR_PROFILE, NUMBER(top), "Rows in each table of the text report (10)"},
    {"annotate", 0, NULL, FOR_PROFILE, FLAG(annotate), "Show the code of the hottest blocks"},
    {"random", 0, NULL, FOR_VALIDATE, FLAG(random), "Validate generated programs"},
    {"seed", 0, "S", FOR_VALIDATE, NUMBER(seed), "Which fixes those programs (1)"},
    {"count", 0, "N", FOR_VALIDATE, NUMBER(count), "How many (1000)"},
    {"first", 0, "N", FOR_VALIDATE, NUMBER(first), "The number of the first (0)"},
    {"operation", 0, "NAME", FOR_VALIDATE, TEXT(operation), "Prefer programs that use this one"},
    {"optimised", 0, "PERCENT", FOR_VALIDATE, NUMBER(optimised),
     "The share of them that goes on to LLVM (50)"},
    {"shard", 0, "K/N", FOR_VALIDATE, TEXT(shard), "Do only the Kth of N equal shares"},
    {"merge", 0, NULL, FOR_VALIDATE, FLAG(merge), "Add up the reports of shards"},
    {"output", 'o', "STEM", FOR_VALIDATE, TEXT(stem),
     "Name the files that reproduce a failure STEM.snap and STEM.jsonl (difference)"},
    {"record", 0, "FILE", FOR_VECTORS, TEXT(record), "Make vectors from a run of a PROGRAM"},
    {"count", 0, "N", FOR_VECTORS, NUMBER(count), "How many to record (1000)"},
    {"every", 0, "N", FOR_VECTORS, NUMBER(every), "Record one step in every N (1)"},
    {"each", 0, "N", FOR_VECTORS, NUMBER(each), "With no PROGRAM, generate N for each operation, and its faults"},
    {"seed", 0, "S", FOR_VECTORS, NUMBER(seed), "Which fixes those (1)"},
    {"operation", 0, "NAME", FOR_VECTORS, TEXT(operation), "Generate them only for this one"},
};
/* clang-format on */

enum {
    OPTION_COUNT = sizeof table / sizeof *table
};

typedef struct {
    const Command *command;
    Options *options;
} Parse;

static int key_of(const Option *option)
{
    return option->letter ? option->letter : FIRST_KEY + (int)(option - table);
}

static bool take_engine(const char *name, EngineKind *engine, Error *error)
{
    for (*engine = ENGINE_INTERP; *engine <= ENGINE_EAGER; ++*engine)
        if (!strcasecmp(name, engine_name(*engine)))
            return true;
    return error_set(error, "unknown engine '%s'; there are interp, jit and eager", name);
}

static bool take(const Option *option, const char *text, Options *options, Error *error)
{
    void *target = (char *)options + option->target;
    switch (option->takes) {
    case TAKES_NOTHING:
        *(bool *)target = true;
        return true;
    case TAKES_TEXT:
        *(const char **)target = text;
        return true;
    case TAKES_TEXTS:
        buffer_add(target, &text, sizeof text);
        return true;
    case TAKES_NUMBER:
        return number_parse(text, 10, INT64_MAX, "number", target, error);
    case TAKES_ENGINE:
        return take_engine(text, &options->session.engine, error);
    default:
        return script_add(&options->session.orders, (Verb)option->target, text, "", NULL, error);
    }
}

static error_t parse_option(int key, char *text, struct argp_state *state)
{
    const Parse *parse = state->input;
    Options *options = parse->options;
    Error error;
    if (key == ARGP_KEY_ARGS) {
        options->arguments = state->argv + state->next;
        options->argument_count = state->argc - state->next;
        return 0;
    }
    if (key == ARGP_KEY_END && options->argument_count < parse->command->fewest_arguments)
        argp_error(state, "it needs %.*s", (int)strcspn(parse->command->usage, "\n"),
                   parse->command->usage);
    if (key == ARGP_KEY_END && options->argument_count > parse->command->most_arguments)
        argp_error(state, "unexpected argument '%s'",
                   options->arguments[parse->command->most_arguments]);
    for (const Option *option = table; option < table + OPTION_COUNT; option++) {
        if (key_of(option) != key || !(option->commands & parse->command->bit))
            continue;
        if (!take(option, text, options, &error))
            argp_error(state, "--%s: %s", option->name, error.text);
        return 0;
    }
    return ARGP_ERR_UNKNOWN;
}

void options_parse(const Command *command, int argc, char **argv, Options *options)
{
    struct argp_option chosen[OPTION_COUNT + 1] = {0}, *next = chosen;
    for (const Option *option = table; option < table + OPTION_COUNT; option++)
        if (option->commands & command->bit)
            *next++ = (struct argp_option){.name = option->name,
                                           .key = key_of(option),
                                           .arg = option->argument,
                                           .doc = option->help};
    *options = (Options){.session = {.engine = ENGINE_JIT, .output = stdout, .messages = stderr},
                         .limits = VM_UNLIMITED,
                         .seed = 1,
                         .count = 1000,
                         .optimised = 50,
                         .every = 1,
                         .top = 10};
    options->session.files = &options->files;
    char name[32], *given = argv[0];
    snprintf(argv[0] = name, sizeof name, "corelift %s", command->name);
    struct argp parser = {.options = chosen,
                          .parser = parse_option,
                          .args_doc = command->usage,
                          .doc = command->summary};
    argp_err_exit_status = EXIT_BAD_INPUT;
    if (argp_parse(&parser, argc, argv, 0, NULL, &(Parse){command, options}) != 0) {
        remark("out of memory"); /* argp reports every other failure itself */
        exit(EXIT_BAD_INPUT);
    }
    argv[0] = given;
    options->session.program = options->argument_count ? options->arguments[0] : NULL;
}

void remark(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fflush(stdout);
    fputs("corelift: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

int complain(const Error *error)
{
    remark("%s", error->text);
    return EXIT_BAD_INPUT;
}
