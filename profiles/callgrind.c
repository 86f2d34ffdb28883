/* The format of callgrind_annotate and KCachegrind ("Callgrind Format Specification" in Valgrind's
 * manual). Every name is written after its number, so that none can be mistaken for one. */
#include "profiles/formats.h"

typedef struct {
    const json_t *profile;
    json_t *parts, *files, *functions; /* their numbers, by name */
    Buffer *out;
} Writer;

static void write_name(Writer *writer, const char *field, json_t *numbers, const char *name)
{
    bool known = json_object_get(numbers, name = *name ? name : "???");
    if (!known)
        put_count(numbers, name, json_object_size(numbers) + 1);
    buffer_printf(writer->out, "%s=(%" PRIu64 ")%s%s\n", field, count_in(numbers, name),
                  known ? "" : " ", known ? "" : name);
}

static void write_file(Writer *writer, const char *field, const json_t *row)
{
    write_name(writer, field, writer->files, file_of(writer->profile, row));
}

/* Each part of a compiled program is an object, as a shared library would be. */
static void write_part(Writer *writer, const char *field, const json_t *row)
{
    if (*text_in(row, "part"))
        write_name(writer, field, writer->parts, text_in(row, "part"));
}

static uint64_t word_of(const json_t *profile, const json_t *row, bool last)
{
    const json_t *block = row_at(profile, "blocks", index_in(row, "block"));
    return count_in(row_at(block, "code", last ? rows_in(block, "code") - 1 : 0), "word");
}

/* In a program that makes no calls, each symbol is a function. */
static void write_block(Writer *writer, const json_t *block)
{
    const json_t *routine = rows_in(writer->profile, "calls")
                                ? row_at(writer->profile, "routines", index_in(block, "routine"))
                                : NULL;
    size_t file = index_in(routine ? routine : block, "file");
    write_part(writer, "ob", routine ? routine : block);
    write_file(writer, "fl", routine ? routine : block);
    write_name(writer, "fn", writer->functions,
               routine ? text_in(routine, "name") : label_of(block));
    FOR_ROWS (row, block, "code") {
        if (index_in(row, "file") != file)
            write_file(writer, "fi", row);
        file = index_in(row, "file");
        buffer_printf(writer->out, "%#" PRIx64 " %" PRIu64 " %" PRIu64 " %" PRIu64 "\n",
                      count_in(row, "word"), count_in(row, "line"), count_in(row, "cycles"),
                      count_in(row, "executions"));
    }
}

static void write_call(Writer *writer, const json_t *call)
{
    const json_t *from = row_at(writer->profile, "routines", index_in(call, "from"));
    const json_t *to = row_at(writer->profile, "routines", index_in(call, "to"));
    bool own_line = index_in(call, "file") == index_in(from, "file");
    write_part(writer, "ob", from);
    write_file(writer, "fl", from);
    write_name(writer, "fn", writer->functions, text_in(from, "name"));
    write_part(writer, "cob", to);
    write_file(writer, "cfi", to);
    write_name(writer, "cfn", writer->functions, text_in(to, "name"));
    /* The format has no way to write a call that began before the counting did. */
    buffer_printf(writer->out, "calls=%" PRIu64 " %#" PRIx64 " %" PRIu64 "\n",
                  count_in(call, "count") ? count_in(call, "count") : 1,
                  word_of(writer->profile, to, false), count_in(to, "line"));
    buffer_printf(writer->out, "%#" PRIx64 " %" PRIu64 " %" PRIu64 " %" PRIu64 "\n",
                  word_of(writer->profile, call, true), count_in(own_line ? call : from, "line"),
                  count_in(call, "cycles"), count_in(call, "steps"));
}

void write_callgrind(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    const json_t *total = json_object_get(profile, "total");
    Writer writer = {profile, json_object(), json_object(), json_object(), out};
    (void)style;
    buffer_printf(out,
                  "# callgrind format\nversion: 1\ncreator: corelift " CORELIFT_VERSION
                  "\ncmd: %s\ndesc: Time: ",
                  text_in(profile, "machine"));
    describe_time(profile, out);
    if (rows_in(profile, "calls") && !json_object_get(row_at(profile, "calls", 0), "steps"))
        buffer_add_text(out, "\ndesc: Steps: never inclusive, for this saved profile has none for "
                             "its calls");
    buffer_printf(
        out, "\npositions: instr line\nevents: Cycles Steps\nsummary: %" PRIu64 " %" PRIu64 "\n\n",
        count_in(total, "cycles"), count_in(total, "steps"));
    FOR_ROWS (block, profile, "blocks")
        write_block(&writer, block);
    FOR_ROWS (call, profile, "calls")
        write_call(&writer, call);
    json_decref(writer.parts);
    json_decref(writer.files);
    json_decref(writer.functions);
}
