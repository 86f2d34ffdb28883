/* Profiles to and from files. */
#include "profiles/formats.h"

#include "support/file.h"
#include "support/text.h"

#include <string.h>

static int add_bytes(const char *bytes, size_t size, void *out)
{
    buffer_add(out, bytes, size);
    return 0;
}

void write_json(const json_t *document, size_t flags, Buffer *out)
{
    out->failed |=
        json_dump_callback(document, add_bytes, out, flags | JSON_REAL_PRECISION(6)) != 0;
}

/* One line for each row of a table, so that a profile is small and yet suits grep and diff. */
static void write_rows(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    const char *key, *separator = "{";
    json_t *value;
    (void)style;
    json_object_foreach ((json_t *)profile, key, value) {
        json_t *name = json_string(key);
        buffer_printf(out, "%s\n ", separator);
        write_json(name, JSON_ENCODE_ANY, out);
        json_decref(name);
        buffer_add_text(out, ": ");
        for (size_t i = 0; i < json_array_size(value); i++) {
            buffer_add_text(out, i ? ",\n  " : "[\n  ");
            write_json(json_array_get(value, i), JSON_ENCODE_ANY, out);
        }
        if (json_array_size(value))
            buffer_add_text(out, "\n ]");
        else
            write_json(value, JSON_ENCODE_ANY, out);
        separator = ",";
    }
    buffer_add_text(out, "\n}\n");
}

static const struct Format {
    const char *name;
    FormatWriter *write;
    bool shows_calls;
} formats[] = {{"text", write_text, false},          {"json", write_rows, false},
               {"callgrind", write_callgrind, true}, {"pprof", write_pprof, true},
               {"folded", write_folded, true},       {"html", write_html, true}};

static const struct Format *find_format(const char *name, Error *error)
{
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (!strcmp(name, formats[i].name))
            return &formats[i];
    error_set(error, "unknown format '%s'; there are text, json, callgrind, pprof, folded and html",
              name);
    return NULL;
}

bool profile_check_format(const char *format, bool *shows_calls, Error *error)
{
    const struct Format *found = find_format(format, error);
    *shows_calls = found && found->shows_calls;
    return found;
}

static bool write_with(FormatWriter *write, const json_t *document, const ProfileStyle *style,
                       const char *path, Error *error)
{
    Buffer out = {0};
    write(document, style, &out);
    bool written = out.failed             ? error_set(error, "out of memory")
                   : write == write_pprof ? file_write_packed(path, &out, error)
                                          : file_write(path, &out, error);
    buffer_free(&out);
    return written;
}

bool profile_write(const json_t *profile, const ProfileStyle *style, const char *path, Error *error)
{
    const struct Format *format = find_format(style->format, error);
    return format && write_with(format->write, profile, style, path, error);
}

bool profile_write_difference(const json_t *before, const json_t *after, const ProfileStyle *style,
                              const char *path, Error *error)
{
    bool as_text = !strcmp(style->format, "text");
    if (!as_text && strcmp(style->format, "json") != 0)
        return error_set(error, "a difference is written as text or json, not '%s'", style->format);
    if (!clock_rate(before) || !clock_rate(after))
        return error_set(error, "a profile does not say how fast its machine is; make it again");
    json_t *difference = difference_of(before, after);
    bool written =
        write_with(as_text ? write_difference_text : write_rows, difference, style, path, error);
    json_decref(difference);
    return written;
}

/* The writers rely on there being no control characters in any string. */
static void make_plain(json_t *value)
{
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        make_plain(json_object_iter_value(at));
    for (size_t i = 0; i < json_array_size(value); i++)
        make_plain(json_array_get(value, i));
    if (json_is_string(value)) {
        json_t *plain = plain_string(json_string_value(value));
        json_string_set(value, plain ? json_string_value(plain) : "");
        json_decref(plain);
    }
}

static bool check_profile(const json_t *profile, Error *error)
{
    if (!json_is_array(json_object_get(profile, "blocks")) || !*text_in(profile, "machine"))
        return error_set(error, "not a profile; make one with `corelift profile --format json`");
    if (count_in(profile, "profile_version") > PROFILE_VERSION)
        return error_set(error, "a profile of version %" PRIu64 "; this Corelift reads up to %d",
                         count_in(profile, "profile_version"), PROFILE_VERSION);
    FOR_ROWS (block, profile, "blocks")
        if (!*text_in(block, "address") || !json_is_integer(json_object_get(block, "cycles")))
            return error_set(error, "block %zu needs an address and its cycles", block_index);
    return true;
}

json_t *profile_read(const char *path, Error *error)
{
    Text text;
    json_error_t fault;
    if (!text_open(&text, path, error))
        return NULL;
    json_t *profile = json_loads(text.data, 0, &fault);
    text_close(&text);
    make_plain(profile);
    if (profile && check_profile(profile, error))
        return profile;
    if (profile)
        error_prefix(error, "%s: ", path);
    else
        error_set(error, "%s:%d: not JSON: %s", path, fault.line, fault.text);
    json_decref(profile);
    return NULL;
}
