/* Control cards, which have `?` in column 1, and the labels that divide a file of the library. */
#include "algol/deck/deck.h"

#include "support/number.h"

#include <string.h>

enum {
    MOST_STACK_WORDS = 1 << 20
};

#define LARGEST_INTEGER ((UINT64_C(1) << 39) - 1)

typedef struct {
    Compilation *compilation;
    Deck *deck;
    Location at;
    const char *rest;  /* of the control card */
    LineRange *open;   /* the program or data that is taking lines, or NULL */
    const char *title; /* of the program that is compiled */
    bool is_job;       /* the file opens with a control card of one */
    bool executing;    /* the job has no program of its own */
    bool has_job_card;
    bool ended;    /* by ?END */
    bool finished; /* another job has begun */
} Reader;

/* A semicolon ends a statement, and a period the card. */
static bool at_statement_end(Reader *reader)
{
    reader->rest += strspn(reader->rest, " ");
    return !*reader->rest || strchr(";.%", *reader->rest);
}

static const char *take_word(Reader *reader)
{
    return at_statement_end(reader) ? "" : deck_take_word(reader->compilation, &reader->rest, "_");
}

static bool accept(Reader *reader, char character)
{
    bool found = !at_statement_end(reader) && *reader->rest == character;
    reader->rest += found;
    return found;
}

/* NAME or PREFIX/NAME, either perhaps in quotes. */
static const char *take_title(Reader *reader)
{
    const char *parts[2] = {"", NULL};
    for (unsigned i = 0; i < 2 && (i == 0 || accept(reader, '/')); i++) {
        bool quoted = accept(reader, '"');
        parts[i] = at_statement_end(reader)
                       ? ""
                       : deck_take_word(reader->compilation, &reader->rest, "_-#$@&");
        if (quoted)
            accept(reader, '"');
    }
    return parts[1] ? compilation_printf(reader->compilation, "%s/%s", parts[0], parts[1])
                    : parts[0];
}

static bool take_number(Reader *reader, const char *what, uint64_t largest, uint64_t *number)
{
    Error error;
    if (number_parse(take_word(reader), 10, largest, what, number, &error))
        return true;
    compile_error(reader->compilation, reader->at, "%s", error.text);
    return false;
}

static void open_lines(Reader *reader, LineRange *lines, uint32_t first)
{
    *lines = (LineRange){reader->at.file, first, first};
    reader->open = lines;
}

static bool wants_program(const Reader *reader)
{
    return !reader->executing && !reader->deck->program.end;
}

static void begin_data(Reader *reader, const char *name, bool labelled)
{
    if (wants_program(reader)) {
        open_lines(reader, &reader->deck->program, reader->at.line + 1);
        return;
    }
    DeckData *data = COMPILATION_NEW(reader->compilation, DeckData);
    *data = (DeckData){.name = *name ? name : NULL, .labelled = labelled};
    list_add(reader->compilation, &reader->deck->data, data);
    open_lines(reader, &data->lines, reader->at.line + 1);
}

static void read_label(Reader *reader, const char *line)
{
    const char *name = compilation_printf(reader->compilation, "%.*s", LABEL_NAME_LENGTH,
                                          line + LABEL_SECOND_NAME + 1);
    begin_data(reader, deck_take_word(reader->compilation, &name, "_-#$@&"), *line != '?');
}

static void read_data(Reader *reader)
{
    begin_data(reader, take_title(reader), false);
}

static void leave_other_jobs(Reader *reader)
{
    compile_note(reader->compilation, reader->at,
                 "only the deck's first job is run; this one and any after it are not");
    reader->finished = true;
}

static void read_compile(Reader *reader)
{
    if (reader->has_job_card) {
        leave_other_jobs(reader);
        return;
    }
    if (reader->executing)
        compile_fatal(reader->compilation, reader->at,
                      "--deck takes a deck that begins ?EXECUTE or ?RUN; give one that begins "
                      "?COMPILE as the program");
    reader->has_job_card = true;
    reader->title = take_title(reader);
    const char *compiler = take_word(reader);
    if (!strcmp(compiler, "WITH"))
        compiler = take_word(reader);
    if (strcmp(compiler, "ALGOL") != 0 && strcmp(compiler, "XALGOL") != 0)
        compile_fatal(reader->compilation, reader->at,
                      "expected ?COMPILE NAME ALGOL or ?COMPILE NAME XALGOL; there is no compiler "
                      "for '%.40s'",
                      compiler);
    if (reader->deck->dialect == DIALECT_UNKNOWN)
        reader->deck->dialect = *compiler == 'X' ? DIALECT_XALGOL : DIALECT_EXTENDED;
}

/* A job that executes what the last one compiled carries on from it, once. */
static void read_execute(Reader *reader)
{
    const char *title = take_title(reader);
    if (!reader->has_job_card && !reader->executing)
        compile_fatal(reader->compilation, reader->at,
                      "this deck runs %.40s, which it does not hold; give that program's source, "
                      "and this file with --deck",
                      title);
    if (reader->has_job_card &&
        (reader->executing || reader->deck->data.count || strcmp(title, reader->title) != 0))
        leave_other_jobs(reader);
    reader->has_job_card = reader->executing = true;
    reader->ended = false;
}

static void read_file(Reader *reader)
{
    Compilation *compilation = reader->compilation;
    const SourceFile *file = compilation->files.items[reader->at.file];
    const char *text = reader->rest + strspn(reader->rest, " ");
    LabelEquation *equation = COMPILATION_NEW(compilation, LabelEquation);
    *equation = (LabelEquation){
        .text = compilation_printf(compilation, "%.*s", (int)strcspn(text, ";.%"), text),
        .path = file->name,
        .line = reader->at.line};
    list_add(compilation, &reader->deck->equations, equation);
}

/* These are for the compiler's own run. Only the name of the source that it patches matters. */
static void read_compiler_card(Reader *reader)
{
    if (!strcmp(take_word(reader), "FILE") && !strcmp(take_word(reader), "TAPE") &&
        accept(reader, '='))
        reader->deck->base_title = take_title(reader);
}

static void read_stack(Reader *reader)
{
    uint64_t words;
    accept(reader, '=');
    if (take_number(reader, "stack size", MOST_STACK_WORDS, &words))
        reader->deck->stack_words = (uint32_t)words;
}

static void read_common(Reader *reader)
{
    uint64_t value;
    accept(reader, '=');
    bool negative = accept(reader, '-');
    if (take_number(reader, "COMMON value", LARGEST_INTEGER, &value)) {
        reader->deck->common_given = true;
        reader->deck->common = negative ? -(int64_t)value : (int64_t)value;
    }
}

static void read_end(Reader *reader)
{
    reader->ended = true;
}

/* Those with no function told the MCP how to schedule the job and whom to charge. */
static const struct ControlStatement {
    const char *word;
    void (*read)(Reader *reader);
} statements[] = {{"COMPILE", read_compile},
                  {"EXECUTE", read_execute},
                  {"RUN", read_execute},
                  {"DATA", read_data},
                  {"LABEL", read_data},
                  {"FILE", read_file},
                  {"ALGOL", read_compiler_card},
                  {"XALGOL", read_compiler_card},
                  {"STACK", read_stack},
                  {"COMMON", read_common},
                  {"END", read_end},
                  {"USER", NULL},
                  {"PRIORITY", NULL},
                  {"PROCESS", NULL},
                  {"IO", NULL},
                  {"CORE", NULL},
                  {"SAVE", NULL}};

static const struct ControlStatement *find_statement(const char *text)
{
    for (size_t i = 0; i < sizeof statements / sizeof *statements; i++)
        if (deck_begins_with(text, statements[i].word))
            return &statements[i];
    return NULL;
}

static void read_control_card(Reader *reader, const char *line)
{
    reader->open = NULL;
    if (deck_is_label(line) && !reader->ended) {
        read_label(reader, line);
        return;
    }
    for (reader->rest = line; strchr("?;", *reader->rest) && *reader->rest && !reader->finished;) {
        const struct ControlStatement *statement = find_statement(++reader->rest);
        const char *word = take_word(reader);
        bool may_follow_end = statement && (statement->read == read_execute ||
                                            statement->read == read_end || !statement->read);
        if (reader->ended && *word && !may_follow_end)
            leave_other_jobs(reader);
        else if (statement && statement->read)
            statement->read(reader);
        else if (*word)
            compile_note(reader->compilation, reader->at, "?%.40s is for the MCP, and is ignored",
                         word);
        reader->rest += strcspn(reader->rest, ";.%");
    }
}

static void read_line(Reader *reader, const char *line)
{
    const LineRange *program = &reader->deck->program;
    const DeckData *data =
        reader->deck->data.count ? reader->deck->data.items[reader->deck->data.count - 1] : NULL;
    bool in_library_data = data && reader->open == &data->lines && data->labelled;
    if (*line == '?' && (reader->is_job || find_statement(line + 1))) {
        read_control_card(reader, line);
    } else if (deck_is_label(line) && reader->open == program && program->end == program->first) {
        open_lines(reader, reader->open, reader->at.line + 1);
    } else if (deck_is_label(line) &&
               (reader->open == program || in_library_data || wants_program(reader))) {
        read_label(reader, line);
    } else if (reader->open) {
        reader->open->end = reader->at.line + 1;
    } else if (*line && wants_program(reader) && !reader->ended) {
        open_lines(reader, &reader->deck->program, reader->at.line);
        reader->open->end++;
    } else if (*line) {
        compile_error(reader->compilation, reader->at,
                      "this card belongs to no file; put a ?DATA card before it");
        reader->open = COMPILATION_NEW(reader->compilation, LineRange); /* one error will do */
    }
}

static void read_lines(Reader *reader, uint32_t file)
{
    const List *lines = &((const SourceFile *)reader->compilation->files.items[file])->lines;
    uint32_t first = 0;
    while (first < lines->count && !*(const char *)lines->items[first])
        first++;
    reader->is_job = first < lines->count && deck_is_job(lines->items[first]);
    for (uint32_t i = first; i < lines->count && !reader->finished; i++) {
        reader->at = (Location){file, i + 1, 1};
        read_line(reader, lines->items[i]);
    }
}

void deck_read(Compilation *compilation, Deck *deck, uint32_t file)
{
    read_lines(&(Reader){.compilation = compilation, .deck = deck}, file);
    if (deck->program.end == deck->program.first)
        compile_fatal(compilation, (Location){.file = file}, "there is no program in it");
}

void deck_read_execution(Compilation *compilation, Deck *deck, uint32_t file)
{
    read_lines(&(Reader){.compilation = compilation, .deck = deck, .executing = true}, file);
}

void deck_take_trailing_data(Compilation *compilation, Deck *deck, const SourceCard *last)
{
    if (last->file != deck->program.file || last->line >= deck->program.end)
        return;
    LineRange lines = {last->file, last->line + 1, deck->program.end};
    bool is_blank = true;
    for (uint32_t line = lines.first; line < lines.end; line++)
        is_blank &= !*lines_text(compilation, (Location){lines.file, line, 1});
    /* Where data has a card to announce it, anything before that card is only a remark. */
    const DeckData *announced = deck->data.count ? deck->data.items[0] : NULL;
    if (is_blank || (announced && announced->lines.file == lines.file))
        return;
    DeckData *data = COMPILATION_NEW(compilation, DeckData);
    *data = (DeckData){.lines = lines};
    list_add(compilation, &deck->data, data);
}
