/* The whole reference as a page of the manual. */
#include "frontend/reference/entries.h"

#include <ctype.h>
#include <string.h>

/* Outside `code`, escapes what Markdown would take for its own. */
static void add_prose(Buffer *out, const char *text, bool in_table)
{
    bool in_code = false, indented = *text == ' ';
    for (; *text; text++) {
        in_code ^= *text == '`';
        if ((*text == '|' && in_table) || (!in_code && !indented && strchr("*<$", *text)))
            buffer_add_byte(out, '\\');
        if (*text == '\n')
            indented = text[1] == ' ';
        if (*text != '\n' || !in_table)
            buffer_add_byte(out, (unsigned char)*text);
        else if (text[1] && text[1] != '\n')
            buffer_add_byte(out, ' ');
    }
}

static void add_line(Buffer *out, const char *label, const char *text)
{
    if (*text) {
        buffer_printf(out, "- **%s:** ", label);
        add_prose(out, text, false);
        buffer_add_byte(out, '\n');
    }
}

static void end_block(Buffer *out)
{
    while (out->size && out->data[out->size - 1] == '\n')
        buffer_cut(out, out->size - 1);
    buffer_add_text(out, "\n\n");
}

/* What an entry only shares with its group is left to the group's heading. */
static void add_body(const Entry *entry, const Entry *group, Buffer *out)
{
    add_prose(out, buffer_text(&entry->text), false);
    end_block(out);
    if (*entry->effect)
        buffer_printf(out, "- **%s:** `%s`\n",
                      entry->topic == TOPIC_OPERATION ? "Effect" : "In short", entry->effect);
    add_line(out, "Encoding", buffer_text(&entry->facts.encoding));
    add_line(out, "Cycles", buffer_text(&entry->facts.cycles));
    add_line(out, "Faults", entry != group && entry->faults == group->faults ? "" : entry->faults);
    add_line(out, "Manual", entry != group && entry->manual == group->manual ? "" : entry->manual);
    end_block(out);
    if (entry->parts.size) {
        buffer_add_text(out, "```text\n");
        draw_boxes(entry, NULL, 0, out);
        draw_legend(entry, NULL, 0, out);
        buffer_add_text(out, "```\n\n");
    }
}

static void add_cell(Buffer *out, const char *label, const char *text)
{
    if (*text) {
        buffer_printf(out, " %s", label);
        add_prose(out, text, true);
        buffer_add_text(out, *label ? "." : "");
    }
}

static void add_row(const Entry *entry, const Entry *group, Buffer *out)
{
    buffer_printf(out, "| `%s` |", entry->names[0]);
    if (entry->topic == TOPIC_OPERATION) {
        buffer_printf(out, " `%s` |", entry->effect);
        add_cell(out, "", buffer_text(&entry->facts.encoding));
        buffer_add_text(out, " |");
        add_cell(out, "", buffer_text(&entry->facts.cycles));
        buffer_add_text(out, " |");
    }
    buffer_printf(out, " %c", toupper((unsigned char)*entry->title));
    add_prose(out, entry->title + 1, true);
    if (*entry->effect && entry->topic != TOPIC_OPERATION)
        buffer_printf(out, ": `%s`", entry->effect);
    buffer_add_byte(out, '.');
    add_cell(out, "", buffer_text(&entry->text));
    add_cell(out, "Faults: ", entry->faults == group->faults ? "" : entry->faults);
    add_cell(out, "Manual: ", entry->manual == group->manual ? "" : entry->manual);
    buffer_add_text(out, " |\n");
}

/* A group is a table, unless one of its entries has a drawing or an indented passage. */
static void add_group(const Entry *group, const Entry *end, Buffer *out)
{
    bool is_table = true;
    for (const Entry *entry = group + 1; entry < end; entry++)
        is_table &= !entry->parts.size && !strstr(buffer_text(&entry->text), "\n ");
    buffer_printf(out, "### %s\n\n", group->title);
    add_body(group, group, out);
    if (is_table)
        buffer_add_text(
            out, group->topic == TOPIC_OPERATION
                     ? "| name | effect | encoding | cycles | meaning |\n|---|---|---|---|---|\n"
                     : "| name | meaning |\n|---|---|\n");
    for (const Entry *entry = group + 1; entry < end; entry++) {
        if (entry->facts.absent)
            continue;
        if (is_table) {
            add_row(entry, group, out);
        } else {
            buffer_printf(out, "#### `%s`: %s\n\n", entry->names[0], entry->title);
            add_body(entry, group, out);
        }
    }
    end_block(out);
}

static void add_contents(const Book *book, Buffer *out)
{
    for (const Entry *entry = book_begin(book); entry < book_end(book); entry++) {
        if (entry != book_begin(book) && entry->topic == entry[-1].topic)
            continue;
        const char *heading = topic_names[entry->topic].heading;
        buffer_printf(out, "- [%s](#", heading);
        for (; *heading; heading++)
            buffer_add_byte(out,
                            *heading == ' ' ? '-' : (unsigned)tolower((unsigned char)*heading));
        buffer_add_text(out, ")\n");
    }
    end_block(out);
}

bool reference_page(const Machine *machine, Buffer *out, Error *error)
{
    Book book;
    if (!book_open(&book, machine, error))
        return false;
    buffer_printf(
        out,
        "<!-- `corelift explain -m %s --page` writes this. Edit the machine's reference.txt. -->\n"
        "# %s: reference\n\n"
        "`corelift explain -m %s NAME` shows any one of these entries. The\n"
        "[machine's page](%s) has example programs, and says which figures are assumed.\n\n",
        machine->name, machine->description, machine->name, book.reference->page);
    add_contents(&book, out);
    for (const Entry *group = book_begin(&book), *end; group < book_end(&book); group = end) {
        for (end = group + 1; end < book_end(&book) && end->name_count;)
            end++;
        if (group == book_begin(&book) || group->topic != group[-1].topic)
            buffer_printf(out, "## %s\n\n", topic_names[group->topic].heading);
        add_group(group, end, out);
    }
    book_close(&book);
    if (out->failed)
        return error_set(error, "out of memory");
    buffer_cut(out, out->size - 1);
    return true;
}
