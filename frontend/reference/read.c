/* Reads a reference.txt, and joins its operations to the opcode table. */
#include "frontend/reference/entries.h"
#include "support/number.h"

#include <stdlib.h>
#include <string.h>

const TopicNames topic_names[TOPIC_COUNT] = {
    {"operation", "an operation", "Operations"},
    {"register", "a register", "Registers"},
    {"format", "a word format", "Word formats"},
    {"interrupt", "an interrupt", "Interrupts"},
    {"io", "input and output", "Input and output"},
    {"statement", "a statement of the assembler", "Assembler statements"},
    {"routine", "part of the guest library", "The guest library"}};

/* Cuts the text at the separator and returns what is before it. `*rest` moves on past it. */
static char *take_until(char **rest, const char *separator)
{
    char *first = *rest, *end = strstr(first, separator);
    *rest = end ? end + strlen(separator) : first + strlen(first);
    if (end)
        *end = '\0';
    return first;
}

static bool take_prefix(char **line, const char *prefix)
{
    bool found = !strncmp(*line, prefix, strlen(prefix));
    *line += found ? strlen(prefix) : 0;
    return found;
}

/* Reads FIRST:WIDTH. The width is 0 if that is not a field of the entry's word. */
static Part take_part(const Entry *entry, const char *text, char **end)
{
    unsigned long first = strtoul(text, end, 10);
    unsigned long width = **end == ':' ? strtoul(*end + 1, end, 10) : 0;
    unsigned long left = entry->counts_from_left ? entry->bits - first : first + 1;
    if (first >= entry->bits || width > left)
        return (Part){0};
    return (Part){.shift = (unsigned)(left - width), .width = (unsigned)width};
}

bool entry_fits(const Entry *entry, uint64_t word)
{
    if (!*entry->when || word > low_bits(entry->bits))
        return false;
    if (!strcmp(entry->when, "always"))
        return true;
    char *end;
    for (const char *next = entry->when; *next; next = end) {
        Part part = take_part(entry, next, &end);
        bool wants_equal = *end == '=';
        if (!*end || ((word >> part.shift & low_bits(part.width)) == strtoul(end + 1, &end, 10)) !=
                         wants_equal)
            return false;
    }
    return true;
}

static bool add_part(Entry *entry, char *line)
{
    Part part = take_part(entry, line, &line);
    size_t count = BUFFER_COUNT(Part, entry->parts);
    unsigned free_bits = count ? BUFFER_ITEMS(Part, entry->parts)[count - 1].shift : entry->bits;
    line += strspn(line, " ");
    part.label = take_until(&line, " | ");
    part.meaning = line;
    buffer_add(&entry->parts, &part, sizeof part);
    return part.width && part.shift + part.width <= free_bits && !entry->parts.failed;
}

static bool begin_group(Entry *entry, size_t index, char *line)
{
    const char *keyword = take_until(&line, ": ");
    *entry = (Entry){.group = index, .title = line, .opcode = NO_OPCODE};
    entry->effect = entry->faults = entry->manual = entry->when = "";
    while (entry->topic < TOPIC_COUNT && strcmp(keyword, topic_names[entry->topic].keyword) != 0)
        entry->topic++;
    return entry->topic < TOPIC_COUNT;
}

static bool begin_entry(const Book *book, Entry *entry, const Entry *group, char *line)
{
    const Machine *machine = book->machine;
    char *names = take_until(&line, " | ");
    *entry = *group;
    entry->text = entry->parts = (Buffer){0};
    entry->title = take_until(&line, " | ");
    entry->effect = line;
    while (*names && entry->name_count < MOST_NAMES)
        entry->names[entry->name_count++] = take_until(&names, ", ");
    if (*names || !entry->name_count)
        return false;
    if (entry->topic != TOPIC_OPERATION)
        return true;
    for (unsigned opcode = 0; opcode < machine->opcode_count + book->reference->further_opcodes;
         opcode++) {
        if (!strcmp(machine->opcode_names[opcode], entry->names[0])) {
            entry->opcode = (int)opcode;
            book->reference->facts(machine, opcode, &entry->facts);
        }
    }
    if (entry->facts.manual.size)
        entry->manual = buffer_text(&entry->facts.manual);
    return entry->opcode != NO_OPCODE;
}

static bool add_to_entry(Entry *entry, char *line)
{
    if (take_prefix(&line, "field: "))
        return add_part(entry, line);
    if (take_prefix(&line, "manual: ")) {
        entry->manual = line;
    } else if (take_prefix(&line, "faults: ")) {
        entry->faults = line;
    } else if (take_prefix(&line, "when: ")) {
        entry->when = line;
    } else if (take_prefix(&line, "bits: ")) {
        entry->bits = (unsigned)strtoul(line, &line, 10);
        entry->counts_from_left = !strcmp(line, " left");
    } else if (*line || entry->text.size) {
        buffer_printf(&entry->text, "%s\n", line);
    }
    return !entry->text.failed;
}

static bool read_line(Book *book, char *line)
{
    size_t count = BUFFER_COUNT(Entry, book->entries);
    bool is_group = take_prefix(&line, "# ");
    if (!count && !is_group)
        return true; /* The file opens with a note for whoever edits it. */
    if (!is_group && !take_prefix(&line, "@ "))
        return add_to_entry(BUFFER_ITEMS(Entry, book->entries) + count - 1, line);
    Entry *entry = buffer_extend(&book->entries, sizeof *entry);
    return entry && (is_group ? begin_group(entry, count, line)
                              : begin_entry(book, entry, group_of(book, entry - 1), line));
}

bool book_open(Book *book, const Machine *machine, Error *error)
{
    const Reference *reference = machine_reference(machine);
    *book = (Book){.machine = machine, .reference = reference, .source = strdup(reference->text)};
    if (!book->source)
        return error_set(error, "out of memory");
    char *rest = book->source;
    for (unsigned number = 1; *rest; number++) {
        if (!read_line(book, take_until(&rest, "\n"))) {
            book_close(book);
            return error_set(error, "cannot read line %u of the %s's reference.txt", number,
                             machine->name);
        }
    }
    return true;
}

void book_close(Book *book)
{
    for (size_t i = 0; i < BUFFER_COUNT(Entry, book->entries); i++) {
        Entry *entry = BUFFER_ITEMS(Entry, book->entries) + i;
        buffer_free(&entry->text);
        buffer_free(&entry->parts);
        buffer_free(&entry->facts.encoding);
        buffer_free(&entry->facts.cycles);
        buffer_free(&entry->facts.manual);
    }
    buffer_free(&book->entries);
    free(book->source);
}
