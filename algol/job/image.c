#include "algol/job/image.h"

#include "algol/language/file_declaration.h"
#include "frontend/image.h"
#include "support/number.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    JOB_VERSION = 1,
    WORDS_A_LINE = 5,
    WORD_BITS = 51, /* with the B7700's tag */
    TEXT_MARK = '|' /* stands before free text, which may begin with blanks */
};

/* ---- Writing ---- */

static void write_text(Buffer *out, const char *text)
{
    buffer_printf(out, " %c", TEXT_MARK);
    for (; *text; text++)
        buffer_add_byte(out, *text == '\n' || *text == '\r' ? '?' : (unsigned char)*text);
    buffer_add_byte(out, '\n');
}

static void write_line(Buffer *out, const char *keyword, const char *text)
{
    if (text) {
        buffer_printf(out, "algol %s", keyword);
        write_text(out, text);
    }
}

static void write_files(const AlgolJob *job, Buffer *out)
{
    LIST_FOR_EACH (const FileDeclaration, file, job->files) {
        buffer_printf(out, "algol file %u %u %d %d", file->type, file->record_words,
                      file->output_only, file->implied);
        write_text(out, file->name);
        write_line(out, "prefix", file->prefix);
        write_line(out, "suffix", file->suffix);
    }
    LIST_FOR_EACH (const LabelEquation, equation, job->equations) {
        buffer_printf(out, "algol from %u", equation->line);
        write_text(out, equation->path);
        write_line(out, "equation", equation->text);
    }
    for (unsigned tape = 0; tape < MOST_JOB_TAPES; tape++) {
        if (job->tape_names[tape]) {
            buffer_printf(out, "algol tape %u", tape);
            write_text(out, job->tape_names[tape]);
        }
    }
}

static void write_data(const AlgolJob *job, Buffer *out)
{
    LIST_FOR_EACH (const DataDeck, deck, job->decks) {
        buffer_printf(out, "algol from %u", deck->line);
        write_text(out, deck->path);
        write_line(out, "data", deck->name ? deck->name : "");
        for (size_t i = 0; i < deck->card_count; i++)
            write_line(out, "card", deck->cards[i]);
    }
    size_t count = BUFFER_COUNT(uint64_t, job->disk);
    for (size_t i = 0; i < count; i++)
        buffer_printf(out, "%s %" PRIX64 "%s", i % WORDS_A_LINE ? "" : "algol disk",
                      BUFFER_ITEMS(uint64_t, job->disk)[i],
                      (i + 1) % WORDS_A_LINE && i + 1 < count ? "" : "\n");
}

void job_image_write(const AlgolJob *job, bool whole, Buffer *out)
{
    buffer_printf(out, "algol job %d\n", JOB_VERSION);
    write_files(job, out);
    if (whole)
        write_data(job, out);
    code_map_write(job->map, "algol map ", out);
}

/* ---- Reading ---- */

typedef struct {
    const Program *program;
    AlgolJob *job;
    const char *rest; /* of the line */
    Error *error;
    const char *path; /* this and the line are from the latest `from` */
    uint32_t line;
    FileDeclaration *file; /* the latest */
    DataDeck *deck;        /* likewise */
    List cards;            /* of that deck */
} Reader;

static bool take_number(Reader *reader, unsigned radix, uint64_t largest, uint64_t *number)
{
    char digits[NUMBER_SIZE];
    size_t length = strcspn(reader->rest, " ");
    snprintf(digits, sizeof digits, "%.*s", (int)length, reader->rest);
    reader->rest += length + strspn(reader->rest + length, " ");
    return number_parse(digits, radix, largest, "number", number, reader->error);
}

static bool take_count(Reader *reader, uint32_t largest, uint32_t *count)
{
    uint64_t number = 0;
    bool taken = take_number(reader, 10, largest, &number);
    *count = (uint32_t)number;
    return taken;
}

static bool take_text(Reader *reader, const char **text)
{
    if (*reader->rest != TEXT_MARK)
        return error_set(reader->error, "expected %c and some text", TEXT_MARK);
    *text = compilation_printf(reader->job->memory, "%s", reader->rest + 1);
    return true;
}

static bool follows(const Reader *reader, const void *earlier, const char *keyword)
{
    return earlier || error_set(reader->error, "an `algol %s` line must come first", keyword);
}

static bool read_file(Reader *reader)
{
    AlgolJob *job = reader->job;
    uint32_t output_only, implied;
    if (job->files.count == MOST_FILE_DECLARATIONS)
        return error_set(reader->error, "a job may have %d files", MOST_FILE_DECLARATIONS);
    FileDeclaration *file = reader->file = COMPILATION_NEW(job->memory, FileDeclaration);
    if (!take_count(reader, UINT32_MAX, &file->type) ||
        !take_count(reader, UINT32_MAX, &file->record_words) ||
        !take_count(reader, 1, &output_only) || !take_count(reader, 1, &implied) ||
        !take_text(reader, &file->name))
        return false;
    file->output_only = output_only;
    file->implied = implied;
    file->suffix = file->name;
    list_add(job->memory, &job->files, file);
    return true;
}

static bool read_prefix(Reader *reader)
{
    return follows(reader, reader->file, "file") && take_text(reader, &reader->file->prefix);
}

static bool read_suffix(Reader *reader)
{
    return follows(reader, reader->file, "file") && take_text(reader, &reader->file->suffix);
}

static bool read_from(Reader *reader)
{
    return take_count(reader, UINT32_MAX, &reader->line) && take_text(reader, &reader->path);
}

static bool read_equation(Reader *reader)
{
    LabelEquation *equation = COMPILATION_NEW(reader->job->memory, LabelEquation);
    *equation = (LabelEquation){.path = reader->path, .line = reader->line};
    list_add(reader->job->memory, &reader->job->equations, equation);
    return follows(reader, reader->path, "from") && take_text(reader, &equation->text);
}

static bool read_tape(Reader *reader)
{
    uint32_t tape, units = 0;
    while (units < MOST_JOB_TAPES && reader->job->target->tapes[units])
        units++;
    return take_count(reader, units - 1, &tape) &&
           take_text(reader, &reader->job->tape_names[tape]);
}

static bool read_data(Reader *reader)
{
    const char *name = "";
    if (!follows(reader, reader->path, "from") || !take_text(reader, &name))
        return false;
    reader->deck = COMPILATION_NEW(reader->job->memory, DataDeck);
    *reader->deck =
        (DataDeck){.name = *name ? name : NULL, .path = reader->path, .line = reader->line};
    reader->cards = (List){0};
    list_add(reader->job->memory, &reader->job->decks, reader->deck);
    return true;
}

static bool read_card(Reader *reader)
{
    const char *card = "";
    if (!follows(reader, reader->deck, "data") || !take_text(reader, &card))
        return false;
    list_add(reader->job->memory, &reader->cards, (char *)card);
    reader->deck->cards = (const char *const *)reader->cards.items;
    reader->deck->card_count = reader->cards.count;
    return true;
}

static bool read_disk(Reader *reader)
{
    for (uint64_t word; *reader->rest; buffer_add(&reader->job->disk, &word, sizeof word))
        if (!take_number(reader, 16, low_bits(WORD_BITS), &word))
            return false;
    return !reader->job->disk.failed || error_set(reader->error, "out of memory");
}

static bool read_map(Reader *reader)
{
    return code_map_read_line(reader->job->map, reader->rest, reader->error);
}

static bool begin_job(Reader *reader)
{
    AlgolJob *job = reader->job;
    uint32_t version;
    if (!take_count(reader, UINT32_MAX, &version))
        return false;
    if (version != JOB_VERSION)
        return error_set(reader->error, "a job of version %u needs another release", version);
    if (job->target)
        return error_set(reader->error, "there is already a job");
    if (!(job->target = algol_target(reader->program->machine, reader->error)))
        return false;
    job->map = code_map_create();
    job->memory = calloc(1, sizeof *job->memory);
    return (job->map && job->memory) || error_set(reader->error, "out of memory");
}

static bool read_part(Reader *reader, bool (*read)(Reader *reader))
{
    if (!follows(reader, reader->job->memory, "job"))
        return false;
    if (setjmp(reader->job->memory->abandon))
        return error_set(reader->error, "out of memory");
    return read(reader);
}

static bool read_line(void *context, const char *line, Error *error)
{
    static const struct {
        const char *name;
        bool (*read)(Reader *reader);
    } keywords[] = {{"job", begin_job},      {"file", read_file}, {"prefix", read_prefix},
                    {"suffix", read_suffix}, {"from", read_from}, {"equation", read_equation},
                    {"tape", read_tape},     {"data", read_data}, {"card", read_card},
                    {"disk", read_disk},     {"map", read_map}};
    Reader *reader = context;
    line += strspn(line, " \t");
    size_t length = strcspn(line, " ");
    reader->rest = line + length + strspn(line + length, " ");
    reader->error = error;
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
        if (!strncmp(line, keywords[i].name, length) && !keywords[i].name[length])
            return keywords[i].read == begin_job ? begin_job(reader)
                                                 : read_part(reader, keywords[i].read);
    return error_set(error, "unknown part of a job: '%.*s'", length < 40 ? (int)length : 40, line);
}

bool job_image_read(Text *text, Program *program, AlgolJob *job, Error *error)
{
    if (!image_read_job(text, program, read_line, &(Reader){.program = program, .job = job}, error))
        return false;
    if (!job->target)
        return true;
    if (BUFFER_COUNT(uint64_t, job->disk) % DISK_SEGMENT_WORDS)
        return error_set(error, "%s: its job's disk is cut short", text->name);
    return (algol_target(program->machine, error) && code_map_finish(job->map, error)) ||
           error_prefix(error, "%s: ", text->name);
}
