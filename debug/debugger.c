/* The table of commands, and the operator's orders. */
#include "debug/source.h"
#include "devices/unit.h"
#include "frontend/reference/reference.h"
#include "support/number.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

static Action do_help, do_units, do_quit;

typedef struct {
    const char *name, *alias, *operands;
    unsigned fewest, most;
    bool repeatable;
    Action *action;
    const char *help;
} DebugCommand;

/* clang-format off */
static const DebugCommand commands[] = {
    {"step", "s", "[N]", 0, 1, true, do_step, "do one operation, or N"},
    {"next", "n", "[N]", 0, 1, true, do_next, "the same, but run through calls and interrupts"},
    {"finish", NULL, "", 0, 0, true, do_finish, "run until this routine returns"},
    {"continue", "c", "[N]", 0, 1, true, do_continue, "run to the next breakpoint or watchpoint"},
    {"trace", "t", "[N]", 0, 1, true, do_trace, "step 20 times, or N, showing what changes"},
    {"reverse-step", "rs", "[N]", 0, 1, true, do_reverse_step, "undo one operation, or N"},
    {"reverse-continue", "rc", "[N]", 0, 1, true, do_reverse_continue,
     "go back to the last breakpoint or watchpoint"},
    {"goto", NULL, "STEP", 1, 1, false, do_goto, "go to that step of the run, earlier or later"},
    {"break", "b", "[PLACE]", 0, UINT_MAX, false, do_break, "stop on arriving there"},
    {"watch", "w", "WHAT [N]", 1, UINT_MAX, false, do_watch,
     "stop when a register or a word changes, or one of N"},
    {"catch", NULL, "EVENT", 1, UINT_MAX, false, do_catch,
     "stop at an `interrupt [CAUSE]` or a `transfer [UNIT]`"},
    {"delete", NULL, "[NUMBER...]", 0, UINT_MAX, false, do_delete, "remove those points, or all"},
    {"info", "i", "", 0, 1, false, do_info, "list the points, and say where the run is"},
    {"examine", "x", "WHAT [N]", 1, 2, false, do_examine, "show a register, or N words"},
    {"deposit", "d", "WHAT VALUE...", 2, UINT_MAX, false, do_deposit, "set a register, or words"},
    {"search", NULL, "VALUE...", 1, UINT_MAX, false, do_search,
     "find words or \"TEXT\"; add `in RANGE` or `mask VALUE`"},
    {"registers", "r", "", 0, 0, false, do_registers, "show them all"},
    {"list", "l", "[PLACE [N]]", 0, 2, false, do_list, "disassemble"},
    {"backtrace", "bt", "[N]", 0, 1, false, do_backtrace, "show the calls that are under way"},
    {"processor", NULL, "[NUMBER]", 0, 1, false, do_processor, "choose a processor, or list them"},
    {"units", NULL, "", 0, 0, false, do_units, NULL},
    {"help", "h", "[NAME | WORD]", 0, UINT_MAX, false, do_help,
     "explain an operation, register or interrupt, or decode a word"},
    {"quit", "q", "[STATUS]", 0, 1, false, do_quit, "leave"},
};

/* For a compiled program these come first, and take the place of those with the same names. */
static const DebugCommand source_commands[] = {
    {"step", "s", "[N]", 0, 1, true, do_line_step, "run to the next line, or the Nth"},
    {"next", "n", "[N]", 0, 1, true, do_line_next, "the same, but run through calls"},
    {"finish", NULL, "", 0, 0, true, do_source_finish, "run until this procedure is left"},
    {"reverse-step", "rs", "[N]", 0, 1, true, do_reverse_line_step, "go back one line, or N"},
    {"print", "p", "VARIABLE", 1, UINT_MAX, false, do_print,
     "show it, or part of an array: a[i, 1:5], a[2, *]"},
    {"locals", NULL, "", 0, 0, false, do_locals, "show this procedure's variables"},
    {"list", "l", "[LINE [N]]", 0, 2, true, do_source_list, "show source"},
    {"backtrace", "bt", "[N]", 0, 1, false, do_source_backtrace,
     "show the calls that are under way"},
    {"frame", "f", "[NUMBER]", 0, 1, false, do_frame, "choose one of them"},
    {"up", NULL, "[N]", 0, 1, true, do_up, "choose its caller"},
    {"down", NULL, "[N]", 0, 1, true, do_down, "choose what it has called"},
    {"stepi", "si", "[N]", 0, 1, true, do_step, "do one operation, or N"},
    {"nexti", "ni", "[N]", 0, 1, true, do_next, "the same, but run through calls and interrupts"},
    {"reverse-stepi", NULL, "[N]", 0, 1, true, do_reverse_step, "undo one operation, or N"},
    {"disassemble", NULL, "[PLACE [N]]", 0, 2, false, do_list, "show code that is in memory"},
};

/* What other debuggers call them. */
static const char *const synonyms[][2] = {
    {"run", "continue"}, {"go", "continue"}, {"stepi", "step"}, {"si", "step"}, {"nexti", "next"},
    {"ni", "next"}, {"reverse-stepi", "reverse-step"}, {"print", "examine"}, {"p", "examine"},
    {"e", "examine"}, {"regs", "registers"}, {"disassemble", "list"}, {"where", "backtrace"},
    {"stop", "quit"}, {"exit", "quit"}, {"?", "help"},
};
/* clang-format on */

enum {
    COMMAND_COUNT = sizeof commands / sizeof *commands,
    SOURCE_COMMAND_COUNT = sizeof source_commands / sizeof *source_commands
};

/* By its whole name or its alias. NULL if there is none, or the program was not compiled. */
static const DebugCommand *find_source_command(const Debugger *debugger, const char *name)
{
    for (size_t i = 0; debugger->map && i < SOURCE_COMMAND_COUNT; i++) {
        const DebugCommand *command = &source_commands[i];
        if (!strcasecmp(name, command->name) ||
            (command->alias && !strcasecmp(name, command->alias)))
            return command;
    }
    return NULL;
}

/* The commands that this program has, in turn, and then NULL. */
static const DebugCommand *command_at(const Debugger *debugger, unsigned index)
{
    if (debugger->map && index < SOURCE_COMMAND_COUNT)
        return &source_commands[index];
    index -= debugger->map ? SOURCE_COMMAND_COUNT : 0;
    for (const DebugCommand *command = commands; command < commands + COMMAND_COUNT; command++)
        if (!find_source_command(debugger, command->name) && !index--)
            return command;
    return NULL;
}

const char *debugger_command_name(const Debugger *debugger, unsigned index)
{
    return command_at(debugger, index) ? command_at(debugger, index)->name : NULL;
}

const char *debugger_source_name(const Debugger *debugger, unsigned index)
{
    return debugger->map ? source_name(debugger, index) : NULL;
}

static bool is_order(const char *name);

static bool is_command(const Debugger *debugger, const char *name)
{
    for (unsigned i = 0; command_at(debugger, i); i++)
        if (!strcasecmp(command_at(debugger, i)->name, name))
            return true;
    return is_order(name);
}

static bool explain(Debugger *debugger, Words words, Error *error)
{
    Buffer text = {0};
    bool explained = reference_explain(debugger->machine, words, &text, error);
    if (explained)
        fputs(buffer_text(&text), answer(debugger));
    buffer_free(&text);
    return explained;
}

/* The machine's names come first. The name of a command gives the list of commands. */
static bool do_help(Debugger *debugger, Words words, Error *error)
{
    if (words[0] && explain(debugger, words, error))
        return true;
    if (words[0] && !is_command(debugger, words[0]))
        return false;
    FILE *out = answer(debugger);
    const DebugCommand *command;
    for (unsigned i = 0; (command = command_at(debugger, i)); i++) {
        char usage[64];
        snprintf(usage, sizeof usage, "%s %s", command->name, command->operands);
        if (command->help)
            fprintf(out, "  %-*s %-2s  %s\n", debugger->map ? 23 : 21, usage,
                    command->alias ? command->alias : "", command->help);
    }
    if (debugger->map)
        fputs("A LINE is a number, FILE:NUMBER or a procedure. `break` takes one, or an\n"
              "ADDRESS:POSITION. A simple variable's name is an ADDRESS too.\n",
              out);
    fprintf(
        out,
        "An ADDRESS is [SPACE:]NUMBER, a symbol or $REGISTER, perhaps with +OFFSET or -OFFSET.\n"
        "A RANGE is ADDRESS..ADDRESS, and stands for an address and N. A point may end with a\n"
        "condition: `if total > 100. and A != 0`. The source's constants stand for numbers.\n"
        "A PLACE is ADDRESS[:POSITION] or FILE:LINE. N is decimal. Addresses are %s, and\n"
        "values %s, or decimal if a point follows. The operator's orders work too:\n",
        debugger->machine->spaces[0].address_radix == 8 ? "octal" : "hex",
        debugger->machine->spaces[0].radix == 8 ? "octal" : "hex");
    orders_explain(debugger->machine, out);
    return true;
}

static bool do_units(Debugger *debugger, Words words, Error *error)
{
    (void)words, (void)error;
    units_explain(shown_vm(debugger), answer(debugger));
    return true;
}

static bool do_quit(Debugger *debugger, Words words, Error *error)
{
    uint64_t status = 0;
    debugger->finished = !words[0] || number_parse(words[0], 10, 255, "status", &status, error);
    debugger->status = (int)status;
    return debugger->finished;
}

bool prepare_change(Debugger *debugger, Error *error)
{
    Travel *travel = &debugger->travel;
    bool undoes_output = shown_vm(debugger)->core.outputs != travel->present.vm->core.outputs;
    bool in_past = travel->shown != &travel->present;
    if (!travel_commit(travel))
        return travel_failed(debugger, error);
    if (in_past)
        fprintf(answer(debugger), "the run now goes on from here%s\n",
                undoes_output ? "; tapes and disks are put back, and what was printed stays" : "");
    return true;
}

static bool give_order(Debugger *debugger, const Order *order, Error *error)
{
    Travel *travel = &debugger->travel;
    if (order->verb == VERB_SAVE)
        return operator_save(travel->the_operator->session, shown_vm(debugger), order, error);
    if (!order_check(order, debugger->machine, error) || !prepare_change(debugger, error))
        return false;
    Moment before = travel_now(travel);
    bool given = operator_give(travel->the_operator, order, error);
    /* An order that fails may have done part of its work. */
    return (travel_note_change(travel, before) || travel_failed(debugger, error)) && given;
}

static bool obey_order(Debugger *debugger, const char *line, Error *error)
{
    Script script = {0};
    bool obeyed = script_add_line(&script, line, "", NULL, error) &&
                  give_order(debugger, BUFFER_ITEMS(Order, script), error);
    script_free(&script);
    return obeyed;
}

static bool is_order(const char *name)
{
    for (unsigned i = 0; order_name(i); i++)
        if (!strcasecmp(order_name(i), name))
            return strcasecmp(name, "stop") != 0;
    return false;
}

static const DebugCommand *find_command(const Debugger *debugger, const char *name, Error *error)
{
    const DebugCommand *found = find_source_command(debugger, name), *other = NULL, *command;
    if (found)
        return found;
    for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++)
        name = strcasecmp(name, synonyms[i][0]) != 0 ? name : synonyms[i][1];
    for (unsigned i = 0; (command = command_at(debugger, i)); i++) {
        if (command->alias && !strcasecmp(name, command->alias))
            return command;
        /* `ste` is `step`, whether or not there is a `stepi`. */
        bool extends = found && !strncmp(command->name, found->name, strlen(found->name));
        if (!extends && !strncasecmp(name, command->name, strlen(name))) {
            other = found;
            found = command;
        }
    }
    if (other)
        error_set(error, "'%s' could be %s or %s", name, other->name, found->name);
    else if (!found)
        error_set(error, "unknown command '%.40s'; `help` lists them", name);
    return other ? NULL : found;
}

static bool perform(Debugger *debugger, Words words, size_t count, Error *error)
{
    const DebugCommand *command = find_command(debugger, words[0], error);
    if (!command)
        return false;
    if (count - 1 < command->fewest || count - 1 > command->most)
        return error_set(error, "usage: %s %s", command->name, command->operands);
    return command->action(debugger, words + 1, error) &&
           (debugger->repeatable = command->repeatable, true);
}

bool debugger_obey(Debugger *debugger, const char *line, Error *error)
{
    Buffer copy = {0}, list = {0};
    char *rest = NULL;
    buffer_add_text(&copy, line);
    for (char *word = copy.size ? strtok_r((char *)copy.data, " \t\f", &rest) : NULL;
         word && *word != '#'; word = strtok_r(NULL, " \t\f", &rest))
        buffer_add(&list, &word, sizeof word);
    size_t count = BUFFER_COUNT(char *, list);
    buffer_extend(&list, 2 * sizeof(char *));
    Words words = BUFFER_ITEMS(const char *, list);
    debugger->repeatable = false;
    bool obeyed = copy.failed || list.failed ? error_set(error, "out of memory")
                  : !count                   ? true
                  : is_order(words[0])       ? obey_order(debugger, line, error)
                                             : perform(debugger, words, count, error);
    buffer_free(&copy);
    buffer_free(&list);
    return obeyed;
}

static void note_output(void *context, const UnitActivity *activity)
{
    Debugger *debugger = context;
    if (activity->text && activity->text_size)
        debugger->line_open = activity->text[activity->text_size - 1] != '\n';
}

bool debugger_open(Debugger *debugger, Operator *the_operator, FILE *out,
                   volatile sig_atomic_t *interrupt, Error *error)
{
    Session *session = the_operator->session;
    *debugger = (Debugger){.program = &session->program,
                           .machine = session->vm->machine,
                           .out = out,
                           .limits = the_operator->limits,
                           .map = session->map,
                           .target = session->target};
    if (!travel_open(&debugger->travel, the_operator, interrupt) ||
        (debugger->map && !source_open(debugger, &debugger->travel.error))) {
        buffer_free(&debugger->activations);
        travel_close(&debugger->travel);
        return travel_failed(debugger, error);
    }
    devices_watch(session->vm, note_output, debugger);
    return true;
}

void debugger_close(Debugger *debugger)
{
    devices_unwatch(debugger->travel.present.vm, note_output, debugger);
    tracer_close(&debugger->stacks);
    tracer_close(&debugger->inner);
    travel_close(&debugger->travel);
    show_close(debugger);
    buffer_free(&debugger->points);
    buffer_free(&debugger->activations);
}
