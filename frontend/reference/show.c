/* Entries, and the list of their names, as plain text. */
#include "frontend/reference/entries.h"

#include <string.h>

enum {
    VALUE_COLUMN = 12
};

void add_wrapped(Buffer *out, const char *text, size_t indent)
{
    for (size_t column = indent; *(text += strspn(text, " \n"));) {
        size_t length = strcspn(text, " \n");
        if (column > indent && column + 1 + length > TEXT_COLUMNS) {
            buffer_printf(out, "\n%*s", (int)indent, "");
            column = indent;
        } else if (column > indent) {
            buffer_add_byte(out, ' ');
            column++;
        }
        buffer_add(out, text, length);
        column += length;
        text += length;
    }
    buffer_add_byte(out, '\n');
}

static void show_value(const char *label, const char *value, Buffer *out)
{
    if (*value) {
        buffer_printf(out, "  %-*s", VALUE_COLUMN - 2, label);
        add_wrapped(out, value, VALUE_COLUMN);
    }
}

/* A blank line goes before each paragraph, and indented ones are kept as they are. */
static void show_text(const char *text, Buffer *out)
{
    while (*(text += strspn(text, "\n"))) {
        const char *end = strstr(text, "\n\n");
        Buffer paragraph = {0};
        buffer_add(&paragraph, text, end ? (size_t)(end + 1 - text) : strlen(text));
        buffer_add_text(out, *text == ' ' ? "\n" : "\n  ");
        if (*text == ' ')
            buffer_add_text(out, buffer_text(&paragraph));
        else
            add_wrapped(out, buffer_text(&paragraph), 2);
        out->failed |= paragraph.failed;
        text += paragraph.failed ? strlen(text) : paragraph.size;
        buffer_free(&paragraph);
    }
}

static void show_body(const Entry *entry, Buffer *out)
{
    show_text(buffer_text(&entry->text), out);
    if (entry->parts.size) {
        buffer_add_byte(out, '\n');
        draw_boxes(entry, NULL, 0, out);
        draw_legend(entry, NULL, 0, out);
    }
}

void show_entry(const Book *book, const Entry *entry, Buffer *out)
{
    const Entry *group = group_of(book, entry);
    buffer_printf(out, "%s: %s (%s)\n", entry->names[0], entry->title,
                  topic_names[entry->topic].singular);
    if (entry->facts.absent)
        buffer_printf(out, "  The %s does not have this operation.\n", book->machine->name);
    show_value(entry->topic == TOPIC_OPERATION ? "effect" : "in short", entry->effect, out);
    show_value("encoding", buffer_text(&entry->facts.encoding), out);
    show_value("cycles", buffer_text(&entry->facts.cycles), out);
    show_value("faults", entry->faults, out);
    show_value("manual", entry->manual, out);
    show_body(entry, out);
    show_body(group, out);
}

void show_names(const Book *book, Buffer *out)
{
    Buffer names = {0};
    buffer_printf(out, "%s: %s\n", book->machine->name, book->machine->description);
    for (const Entry *entry = book_begin(book); entry < book_end(book); entry++) {
        if (entry == book_begin(book) || entry->topic != entry[-1].topic)
            buffer_printf(out, "\n%s\n", topic_names[entry->topic].heading);
        if (entry->name_count && !entry->facts.absent)
            buffer_printf(&names, " %s", entry->names[0]);
        if (names.size && (entry + 1 == book_end(book) || !entry[1].name_count)) {
            buffer_printf(out, "  %-22s", group_of(book, entry)->title);
            add_wrapped(out, buffer_text(&names), 24);
            buffer_cut(&names, 0);
        }
    }
    out->failed |= names.failed;
    buffer_free(&names);
}
