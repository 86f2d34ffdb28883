/* The format of `go tool pprof`: the protocol buffer that pprof's profile.proto describes. It is
 * compressed as it is written to its file. */
#include "profiles/formats.h"

/* The numbers of the fields, message by message. */
/* clang-format off */
enum { PROFILE_SAMPLE_TYPE = 1, PROFILE_SAMPLE, PROFILE_MAPPING, PROFILE_LOCATION, PROFILE_FUNCTION,
       PROFILE_STRING, PROFILE_COMMENT = 13, PROFILE_DEFAULT_TYPE };
enum { TYPE_NAME = 1, TYPE_UNIT };
enum { SAMPLE_LOCATION = 1, SAMPLE_VALUE, SAMPLE_LABEL };
enum { LABEL_KEY = 1, LABEL_TEXT };
enum { MAPPING_ID = 1, MAPPING_FILE = 5, MAPPING_HAS_FUNCTIONS = 7, MAPPING_HAS_FILES,
       MAPPING_HAS_LINES };
enum { LOCATION_ID = 1, LOCATION_MAPPING, LOCATION_LINE = 4 };
enum { LINE_FUNCTION = 1, LINE_NUMBER };
enum { FUNCTION_ID = 1, FUNCTION_NAME, FUNCTION_FILE = 4 };
enum { WIRE_NUMBER = 0, WIRE_COUNTED = 2, WIRE_BITS = 3 };
/* clang-format on */

typedef struct {
    const json_t *profile;
    json_t *strings, *functions, *locations; /* their numbers, by name */
    Buffer *out;
} Writer;

static void add_number(Buffer *message, unsigned field, uint64_t value)
{
    buffer_add_number(message, field << WIRE_BITS | WIRE_NUMBER);
    buffer_add_number(message, value);
}

/* Frees `inner`. */
static void add_message(Buffer *message, unsigned field, Buffer *inner)
{
    buffer_add_number(message, field << WIRE_BITS | WIRE_COUNTED);
    buffer_add_counted(message, buffer_text(inner), inner->size);
    message->failed |= inner->failed;
    buffer_free(inner);
}

/* Numbers names from 1. Returns whether this one is new. */
static bool number_of(json_t *numbers, const char *name, uint64_t *number)
{
    bool added = !json_object_get(numbers, name);
    if (added)
        put_count(numbers, name, json_object_size(numbers) + 1);
    *number = count_in(numbers, name);
    return added;
}

static uint64_t string_of(Writer *writer, const char *text)
{
    uint64_t number;
    if (number_of(writer->strings, text, &number)) {
        Buffer string = {0};
        buffer_add_text(&string, text);
        add_message(writer->out, PROFILE_STRING, &string);
    }
    return number - 1;
}

static uint64_t function_of(Writer *writer, const char *name, const char *file)
{
    uint64_t name_number = string_of(writer, name), file_number = string_of(writer, file), number;
    char key[48];
    snprintf(key, sizeof key, "%" PRIx64 " %" PRIx64, name_number, file_number);
    if (number_of(writer->functions, key, &number)) {
        Buffer function = {0};
        add_number(&function, FUNCTION_ID, number);
        add_number(&function, FUNCTION_NAME, name_number);
        add_number(&function, FUNCTION_FILE, file_number);
        add_message(writer->out, PROFILE_FUNCTION, &function);
    }
    return number;
}

/* `row` gives the file and line. */
static uint64_t location_of(Writer *writer, const char *name, const json_t *row)
{
    uint64_t function = function_of(writer, name, file_of(writer->profile, row)), number;
    char key[48];
    snprintf(key, sizeof key, "%" PRIx64 " %" PRIx64, function, count_in(row, "line"));
    if (number_of(writer->locations, key, &number)) {
        Buffer location = {0}, line = {0};
        add_number(&line, LINE_FUNCTION, function);
        add_number(&line, LINE_NUMBER, count_in(row, "line"));
        add_number(&location, LOCATION_ID, number);
        add_number(&location, LOCATION_MAPPING, 1);
        add_message(&location, LOCATION_LINE, &line);
        add_message(writer->out, PROFILE_LOCATION, &location);
    }
    return number;
}

static void add_label(Writer *writer, Buffer *sample, const char *key, const char *text)
{
    Buffer label = {0};
    add_number(&label, LABEL_KEY, string_of(writer, key));
    add_number(&label, LABEL_TEXT, string_of(writer, text));
    add_message(sample, SAMPLE_LABEL, &label);
}

/* `operation` is a row of the block's code, or NULL for the whole sample. */
static void write_sample(Writer *writer, const Sample *sample, const json_t *operation)
{
    const char *leaf = leaf_of(writer->profile, sample);
    const json_t *line = operation ? operation : sample->line;
    const json_t *innermost =
        sample->depth ? row_at(writer->profile, "routines", sample->routines[0]) : sample->block;
    Buffer message = {0};
    char processor[24];
    if (leaf)
        add_number(&message, SAMPLE_LOCATION, location_of(writer, leaf, operation));
    for (size_t i = 0; i < sample->depth; i++) {
        const json_t *routine = row_at(writer->profile, "routines", sample->routines[i]);
        add_number(
            &message, SAMPLE_LOCATION,
            location_of(writer, text_in(routine, "name"), line && !leaf && !i ? line : routine));
    }
    uint64_t cycles = operation ? count_in(operation, "cycles") : sample->cycles;
    double nanoseconds = 1e9 * seconds_of(writer->profile, cycles) + 0.5;
    add_number(&message, SAMPLE_VALUE, cycles);
    add_number(&message, SAMPLE_VALUE, nanoseconds < 0x1p63 ? (uint64_t)nanoseconds : INT64_MAX);
    snprintf(processor, sizeof processor, "%" PRIu64, sample->processor);
    add_label(writer, &message, "processor", processor);
    if (*text_in(innermost, "part"))
        add_label(writer, &message, "part", text_in(innermost, "part"));
    add_message(writer->out, PROFILE_SAMPLE, &message);
}

static void write_samples(void *context, const Sample *sample)
{
    if (!rows_in(sample->block, "code"))
        write_sample(context, sample, NULL);
    FOR_ROWS (operation, sample->block, "code")
        write_sample(context, sample, operation);
}

static void add_sample_type(Writer *writer, const char *name, const char *unit)
{
    Buffer type = {0};
    add_number(&type, TYPE_NAME, string_of(writer, name));
    add_number(&type, TYPE_UNIT, string_of(writer, unit));
    add_message(writer->out, PROFILE_SAMPLE_TYPE, &type);
}

void write_pprof(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    Writer writer = {profile, json_object(), json_object(), json_object(), out};
    Buffer time = {0}, mapping = {0};
    (void)style;
    string_of(&writer, "");
    add_sample_type(&writer, "cycles", "count");
    add_sample_type(&writer, "time", "nanoseconds");
    add_number(out, PROFILE_DEFAULT_TYPE, string_of(&writer, "cycles"));
    describe_time(profile, &time);
    add_number(out, PROFILE_COMMENT, string_of(&writer, buffer_text(&time)));
    buffer_free(&time);
    add_number(&mapping, MAPPING_ID, 1);
    add_number(&mapping, MAPPING_FILE, string_of(&writer, text_in(profile, "machine")));
    for (unsigned field = MAPPING_HAS_FUNCTIONS; field <= MAPPING_HAS_LINES; field++)
        add_number(&mapping, field, true);
    add_message(out, PROFILE_MAPPING, &mapping);
    out->failed |= !visit_samples(profile, write_samples, &writer);
    json_decref(writer.strings);
    json_decref(writer.functions);
    json_decref(writer.locations);
}
