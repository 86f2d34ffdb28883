/* The passes, and the path of a line through them. */
#include "frontend/asm/assembler.h"
#include "frontend/machines.h"
#include "support/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const Machine *asm_machine(const Assembler *as)
{
    return as->machine;
}

void *asm_context(Assembler *as)
{
    return as->context;
}

unsigned asm_unique(Assembler *as)
{
    return ++as->unique;
}

void asm_stop(Assembler *as)
{
    as->stopped = true;
}

/* Where the name starts, if this is a line `MACHINE NAME`. */
static const char *machine_line(const char *line)
{
    while (*line == ' ' || *line == '\t')
        line++;
    line += *line == '.';
    if (!asm_may_match(*line, 'm') || strncasecmp(line, "machine", 7) != 0 ||
        !isblank((unsigned char)line[7]))
        return NULL;
    line += 7 + strspn(line + 7, " \t");
    const char *rest = line + strcspn(line, " \t\n;");
    rest += strspn(rest, " \t");
    return !isalnum((unsigned char)*line) || isalnum((unsigned char)*rest) ? NULL : line;
}

/* The same for a comment `machine: NAME`. */
static const char *machine_comment(const char *line)
{
    line += strspn(line, " \t");
    size_t marks = strspn(line, "*;#%/ \t");
    if (!marks || strncasecmp(line + marks, "machine:", 8) != 0)
        return NULL;
    return line + marks + 8 + strspn(line + marks + 8, " \t");
}

static const Machine *choose_machine(const Text *source, const Machine *asked, Error *error)
{
    unsigned number = 1;
    for (const char *line = source->data; *line; line = strchr(line, '\n') + 1, number++) {
        const char *start = machine_line(line) ? machine_line(line) : machine_comment(line);
        char name[32];
        if (!start)
            continue;
        snprintf(name, sizeof name, "%.*s", (int)strcspn(start, " \t\n;"), start);
        const Machine *named = machine_find(name, error);
        if (!named && !machine_line(line))
            continue; /* only a remark */
        if (!named || !(named = program_choose_machine(named, asked, error)))
            error_prefix(error, "%s:%u: ", source->name, number);
        return named;
    }
    if (!program_choose_machine(NULL, asked, error))
        error_prefix(error, "%s:1: ", source->name);
    return asked;
}

static void perform(Assembler *as, const Statement *statement)
{
    const char *operation = statement->operation;
    as->label = *statement->label ? statement->label : NULL;
    if (as->label)
        buffer_add(&as->waiting, &as->label, sizeof as->label);
    if (*operation && !asm_expand_macro(as, statement) && !as->syntax->statement(as, statement) &&
        !asm_directive(as, asm_directive_name(as, operation), statement))
        asm_error(as, NULL, "unknown operator '%.40s'%s", operation,
                  asm_suggest_operation(as, operation));
    as->label = NULL;
}

void asm_assemble_line(Assembler *as, const char *line)
{
    Statement statement;
    if (as->nesting++ >= MAX_NESTING)
        asm_abandon(as, "statements are nested more than %d deep", MAX_NESTING);
    asm_split_line(as, line, &statement);
    perform(as, &statement);
    as->nesting--;
}

static void begin_line(Assembler *as, const char *line)
{
    as->statement = (Statement){"", "", "", line};
    as->unfounded = as->line_failed = false;
    buffer_cut(&as->slices, 0);
}

static void take_line(Assembler *as, const char *line)
{
    bool skipping = asm_skipping(as);
    if (machine_line(line))
        return;
    begin_line(as, line);
    if (!skipping && as->syntax->rewrite)
        line = as->syntax->rewrite(as, line);
    asm_split_line(as, line, &as->statement);
    Statement statement = as->statement;
    if (skipping)
        asm_conditional(as, asm_directive_name(as, statement.operation), &statement);
    else
        perform(as, &statement);
}

/* A value means the same whatever the syntax or its radix: it is decimal, or starts 0o or 0x. */
static void apply_defines(Assembler *as)
{
    for (size_t i = 0; i < as->options->define_count; i++) {
        const char *text = as->options->defines[i];
        size_t length = strcspn(text, "=");
        const char *value = text[length] ? text + length + 1 : "1",
                   *digits = value + (*value == '-');
        unsigned radix = !strncasecmp(digits, "0x", 2)   ? 16
                         : !strncasecmp(digits, "0o", 2) ? 8
                                                         : 10;
        uint64_t number;
        Error error;
        if (!length ||
            !number_parse(digits + (radix == 10 ? 0 : 2), radix, INT64_MAX, "", &number, &error))
            asm_abandon(as, "--define takes NAME=NUMBER, not '%s'", text);
        asm_force(as, asm_copy(as, text, length),
                  *value == '-' ? -(int64_t)number : (int64_t)number);
    }
}

static void begin_pass(Assembler *as, const Text *source)
{
    asm_release(as);
    memset(&as->blocks, 0, sizeof *as - offsetof(Assembler, blocks));
    Buffer lines = as->program->lines; /* This pass will need as much room for them. */
    as->program->lines = (Buffer){0};
    program_free(as->program);
    buffer_cut(&lines, 0);
    as->program->lines = lines;
    if (as->options->listing)
        buffer_cut(as->options->listing, 0);
    as->pass++;
    as->scopes[0].number = GLOBAL_SCOPE;
    as->scopes[0].prefix = "";
    asm_push_input(as, source->name, source->data, true);
    if (!as->words || !as->written)
        asm_abandon(as, "out of memory");
    asm_clear_words(as);
    as->context = asm_allocate(as, as->syntax->context_size);
    for (unsigned i = 0; i < MAX_SPACES; i++)
        as->locations[i] = as->syntax->origin;
    apply_defines(as);
    as->radix = as->syntax->radix ? as->syntax->radix : 10;
    if (as->syntax->begin)
        as->syntax->begin(as);
    if (as->syntax->prelude)
        asm_push_input(as, "the prelude", as->syntax->prelude, false)->unlisted = true;
}

static void run_pass(Assembler *as, const Text *source)
{
    begin_pass(as, source);
    while (as->depth && !as->stopped) {
        begin_line(as, "");
        const char *line = asm_read_line(as);
        Input from = as->inputs[as->depth - 1];
        unsigned depth = as->depth;
        if (!line) {
            asm_end_input(as);
            continue;
        }
        take_line(as, line);
        unsigned now = as->depth; /* the line belongs to the input it was read from */
        as->depth = depth;
        asm_list_line(as, &from, line);
        as->depth = now;
    }
    begin_line(as, "");
    asm_bind_labels(as);
    asm_finish_word(as);
    if (as->syntax->end)
        as->syntax->end(as);
    asm_check_vanished(as);
}

static void run_passes(Assembler *as, const Text *source)
{
    if (setjmp(as->abandon))
        return;
    do
        run_pass(as, source);
    while (as->changed && as->pass < MAX_PASSES);
    if (as->changed) {
        as->depth = 1;
        as->inputs[0] = (Input){.name = as->changed->file, .line = as->changed->line};
        asm_abandon(as, "the value of '%s' never settles", as->changed->name);
    }
    asm_collect(as);
}

static void export_constants(const Assembler *as)
{
    for (const Entry *entry = as->newest; entry; entry = entry->older)
        if (entry->scope == GLOBAL_SCOPE && (entry->pass == as->pass || entry->forced) &&
            (entry->symbol.kind == SYMBOL_CONSTANT || entry->symbol.kind == SYMBOL_VARIABLE))
            program_add_constant(as->program, entry->name, entry->symbol.value);
}

static bool conclude(Assembler *as, const Text *source, Error *error)
{
    const char *errors = buffer_text(&as->errors);
    if (!program_finish(as->program, error))
        return false;
    asm_list_symbols(as);
    export_constants(as);
    for (const Entry *entry = as->newest; entry && !as->error_count; entry = entry->older)
        if (entry->forced && !entry->forced_used)
            return error_set(error, "%s: it has no constant '%s' for --define to set%s",
                             source->name, entry->name, asm_suggest_symbol(as, entry->name));
    if (!as->error_count)
        return true;
    if (as->errors.failed)
        return error_set(error, "%s: out of memory", source->name);
    if (!as->options->messages || as->error_count == 1)
        return error_set(error, "%.*s", (int)strcspn(errors, "\n"), errors);
    fputs(errors, as->options->messages);
    return error_set(error, "%s: %u errors", source->name, as->error_count);
}

bool assemble(const Text *source, const AssemblyOptions *options, Program *program, Error *error)
{
    const Machine *machine = choose_machine(source, program->machine, error);
    Assembler *as = machine ? calloc(1, sizeof *as) : NULL;
    if (!as)
        return machine && error_set(error, "out of memory");
    as->machine = program->machine = machine;
    as->syntax = machine->syntax;
    as->options = options;
    as->program = program;
    as->words = calloc(machine->memory_words, sizeof *as->words);
    as->written = calloc(machine->memory_words, 1);
    asm_classify_characters(as);
    run_passes(as, source);
    bool assembled = conclude(as, source, error);
    asm_release(as);
    asm_free_spare_blocks(as);
    asm_free_symbols(as);
    for (size_t i = 0; i < BUFFER_COUNT(Text, as->files); i++)
        text_close(&BUFFER_ITEMS(Text, as->files)[i]);
    buffer_free(&as->files);
    free(as->words);
    free(as->written);
    free(as);
    return assembled;
}
