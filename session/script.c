/* Reading and writing orders. */
#include "session/script.h"

#include "support/file.h"
#include "support/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    Verb verb;
    const char *operand; /* NULL if it needs none */
} verbs[] = {{"machine", VERB_MACHINE, "a name"},
             {"program", VERB_PROGRAM, "a file"},
             {"define", VERB_DEFINE, "NAME=VALUE"},
             {"file", VERB_FILE, "NAME=PATH"},
             {"deck", VERB_DECK, "a file"},
             {"dialect", VERB_DIALECT, "algol or xalgol"},
             {"layout", VERB_LAYOUT, "cards or free"},
             {"recording", VERB_RECORDING, "a version"},
             {"set", VERB_SET, "NAME=VALUE"},
             {"attach", VERB_ATTACH, "UNIT=FILE"},
             {"detach", VERB_DETACH, "a unit"},
             {"ring", VERB_RING, "UNIT=on or UNIT=off"},
             {"boot", VERB_BOOT, "a unit"},
             {"type", VERB_TYPE, NULL},
             {"keys", VERB_KEYS, "some text"},
             {"send", VERB_SEND, "UNIT=TEXT"},
             {"host", VERB_HOST, "UNIT=ready or UNIT=not-ready"},
             {"answer", VERB_ANSWER, "UNIT=ANSWER"},
             {"press", VERB_PRESS, "a button"},
             {"save", VERB_SAVE, "a file"},
             {"stop", VERB_STOP, NULL},
             {"timeout", VERB_TIMEOUT, "a number of seconds"},
             {"wait", VERB_WAIT, "the text to wait for"},
             {"at", VERB_AT, "a cycle"},
             {"delay", VERB_DELAY, "a number of cycles"},
             {"idle", VERB_IDLE, NULL},
             {"mount", VERB_ATTACH, "UNIT=FILE"},
             {"unload", VERB_DETACH, "a unit"},
             {"setting", VERB_SET, "NAME=VALUE"}};

const char *order_name(unsigned index)
{
    for (size_t i = 0; i < sizeof verbs / sizeof *verbs; i++)
        if (verbs[i].verb >= VERB_SET && verbs[i].verb <= VERB_STOP && verbs[i].verb != VERB_HOST &&
            verbs[i].verb != VERB_ANSWER && strcmp(verbs[i].name, "setting") != 0 && !index--)
            return verbs[i].name;
    return NULL;
}

static void order_free(Order *order)
{
    free(order->text);
    free(order->where);
    free(order->folder);
}

void script_free(Script *script)
{
    for (size_t i = 0; i < BUFFER_COUNT(Order, *script); i++)
        order_free(&BUFFER_ITEMS(Order, *script)[i]);
    buffer_free(script);
}

/* Makes "NAME = VALUE" and "NAME VALUE" into "NAME=VALUE". */
static void close_up(char *text)
{
    char *end = text + strcspn(text, " \t="), *value = end + strspn(end, " \t");
    if (!*end)
        return;
    value += *value == '=';
    value += strspn(value, " \t");
    *end = '=';
    memmove(end + 1, value, strlen(value) + 1);
}

static bool read_number(Verb verb, const char *text, uint64_t *number, Error *error)
{
    switch (verb) {
    case VERB_RECORDING:
        return number_parse(text, 10, INT64_MAX, "version", number, error) &&
               (*number <= RECORDING_VERSION ||
                error_set(error, "a recording of version %s needs a later release", text));
    case VERB_STOP:
        return !*text || number_parse(text, 10, 255, "status", number, error);
    case VERB_TIMEOUT:
        return number_parse(text, 10, UINT32_MAX, "number of seconds", number, error);
    case VERB_AT:
    case VERB_DELAY:
    case VERB_IDLE:
        return !*text || number_parse(text, 10, INT64_MAX, "cycle count", number, error);
    default:
        return true;
    }
}

bool script_add(Script *script, Verb verb, const char *text, const char *where, const char *folder,
                Error *error)
{
    if (verb == VERB_PRESS && !strncasecmp(text, "load", 4) && isblank((unsigned char)text[4])) {
        verb = VERB_BOOT;
        text += 4 + strspn(text + 4, " \t");
    }
    Order order = {.verb = verb};
    if (!read_number(verb, text, &order.number, error))
        return error_prefix(error, "%s", where);
    order.text = strdup(text);
    order.where = strdup(where);
    order.folder = folder ? strdup(folder) : NULL;
    Order *slot = order.text && order.where && (order.folder || !folder)
                      ? buffer_extend(script, sizeof order)
                      : NULL;
    if (!slot) {
        order_free(&order);
        return error_set(error, "out of memory");
    }
    if (verb == VERB_DEFINE || verb == VERB_FILE || verb == VERB_SET || verb == VERB_ATTACH ||
        verb == VERB_RING)
        close_up(order.text);
    *slot = order;
    return true;
}

/* Drops quotes, the comment, and blanks at the end. In quotes, \n, \b, \" and \\ are escapes. */
static bool unquote(const char *text, Buffer *out)
{
    bool quoted = false;
    size_t kept = 0;
    for (const char *c = text; *c; c++) {
        if (!quoted && *c == '#' && (c == text || isblank((unsigned char)c[-1])))
            break;
        if (*c == '"')
            quoted = !quoted;
        else if (quoted && *c == '\\' && c[1] && strchr("nb\"\\", c[1]))
            buffer_add_byte(out, *++c == 'n' ? '\n' : *c == 'b' ? '\b' : (unsigned char)*c);
        else
            buffer_add_byte(out, (unsigned char)*c);
        if (quoted || !isblank((unsigned char)*c))
            kept = out->size;
    }
    buffer_cut(out, kept);
    return !quoted;
}

bool script_add_line(Script *script, const char *line, const char *where, const char *folder,
                     Error *error)
{
    line += strspn(line, " \t\f");
    size_t length = strcspn(line, " \t="), index = 0, count = sizeof verbs / sizeof *verbs;
    if (!*line || *line == '#')
        return true;
    while (index < count &&
           (strncasecmp(line, verbs[index].name, length) != 0 || verbs[index].name[length]))
        index++;
    const char *rest = line + length + strspn(line + length, " \t");
    if (index == count && (*rest != '=' || !length))
        return error_set(
            error,
            "%sunknown order '%.*s'; there are machine, program, define, file, deck, dialect, "
            "layout, set, attach, detach, ring, boot, press, type, keys, save, wait, timeout, at, "
            "delay, idle and stop",
            where, (int)(length < 40 ? length : 40), line);
    if (index == count) { /* a setting needs no verb */
        index = VERB_SET;
        rest = line;
    } else if (*rest == '=') {
        rest += 1 + strspn(rest + 1, " \t");
    }
    Buffer text = {0};
    bool added;
    if (!unquote(rest, &text))
        added = error_set(error, "%sa quote is not closed", where);
    else if (!text.size && verbs[index].operand)
        added = error_set(error, "%s%s needs %s", where, verbs[index].name, verbs[index].operand);
    else
        added = script_add(script, verbs[index].verb, buffer_text(&text), where, folder, error);
    buffer_free(&text);
    return added;
}

bool script_read(Script *script, Text *text, Error *error)
{
    char *folder = file_folder(text->name), where[sizeof(Error)];
    bool read = true;
    for (const char *line; read && (line = text_next(text));) {
        snprintf(where, sizeof where, "%s:%u: ", text->name, text->line);
        read = script_add_line(script, line, where, folder, error);
    }
    free(folder);
    return read;
}

static void write_escaped(const char *text, size_t length, FILE *out)
{
    for (const char *c = text; c < text + length; c++) {
        if (strchr("\n\b\"\\", *c))
            fputc('\\', out);
        fputc(*c == '\n' ? 'n' : *c == '\b' ? 'b' : *c, out);
    }
}

void order_write(const Order *order, FILE *out)
{
    const char *text = order->text, *equals = strchr(text, '=');
    const char *file = order->verb == VERB_SAVE               ? text
                       : order->verb == VERB_ATTACH && equals ? equals + 1
                                                              : NULL;
    fprintf(out, "%s \"", verbs[order->verb].name);
    if (file && *file != '/') {
        /* The recording may be read from another folder. */
        char *folder = realpath(order->folder ? order->folder : ".", NULL);
        write_escaped(text, (size_t)(file - text), out);
        write_escaped(folder ? folder : ".", folder ? strlen(folder) : 1, out);
        fputc('/', out);
        free(folder);
        text = file;
    }
    write_escaped(text, strlen(text), out);
    fputs("\"\n", out);
}
