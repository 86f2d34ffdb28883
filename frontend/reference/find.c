/* Looks names up, and answers a question. */
#include "frontend/reference/entries.h"
#include "support/near_miss.h"

#include <ctype.h>
#include <string.h>

/* So `invalid index`, INVALID-INDEX and invalid_index are one name. */
static int folded(char character)
{
    return character == '_' || character == ' ' ? '-' : toupper((unsigned char)character);
}

static bool matches(const char *pattern, const char *name)
{
    for (; *pattern; pattern++) {
        size_t length =
            *pattern == '#' ? strspn(name, "0123456789") : folded(*pattern) == folded(*name);
        if (!length)
            return false;
        name += length;
    }
    return !*name;
}

static bool has_name(const Book *book, const Entry *entry, const char *name)
{
    for (unsigned i = 0; i < entry->name_count; i++)
        if (matches(entry->names[i], name))
            return true;
    return entry->opcode != NO_OPCODE && book->reference->is_spelling &&
           book->reference->is_spelling((unsigned)entry->opcode, name);
}

const Entry *book_find(const Book *book, const Entry *previous, const char *name)
{
    name += *name == '$'; /* The debugger writes a register so, and so does STRAP. */
    for (const Entry *entry = previous ? previous + 1 : book_begin(book); entry < book_end(book);
         entry++)
        if (has_name(book, entry, name))
            return entry;
    return NULL;
}

/* The nearest in spelling; or else the first whose name, and then whose title, holds the text. */
static const char *suggest(const Book *book, const char *name)
{
    NearMiss guess = {.wanted = name};
    const char *in_name = NULL, *in_title = NULL;
    for (const Entry *entry = book_begin(book); entry < book_end(book); entry++) {
        for (unsigned i = 0; i < entry->name_count && !entry->facts.absent; i++) {
            if (!strchr(entry->names[i], '#'))
                near_miss_consider(&guess, entry->names[i]);
            if (!in_name && strcasestr(entry->names[i], name))
                in_name = entry->names[0];
            if (!in_title && strcasestr(entry->title, name))
                in_title = entry->names[0];
        }
    }
    return guess.best ? guess.best : strlen(name) < 3 ? NULL : in_name ? in_name : in_title;
}

bool book_refuse(const Book *book, const char *name, Error *error)
{
    const char *machine = book->machine->name, *near = suggest(book, name);
    if (near)
        return error_set(error, "%s has nothing called '%.40s'; did you mean '%s'?", machine, name,
                         near);
    return error_set(error,
                     "%s has nothing called '%.40s'; `corelift explain -m %s` lists the names",
                     machine, name, machine);
}

static size_t count_words(const Book *book, const char *const *words)
{
    size_t count = 0;
    while (words[count] && looks_like_word(book->machine, words[count]) &&
           !book_find(book, NULL, words[count]))
        count++;
    return count;
}

static const Entry *find_format(const Book *book, const char *name)
{
    const Entry *entry = book_find(book, NULL, name);
    while (entry && (!entry->parts.size || entry->topic == TOPIC_OPERATION))
        entry = book_find(book, entry, name);
    return entry;
}

/* A name may be several of the words, as `invalid index` is. Returns how many make the longest. */
static size_t take_name(const Book *book, const char *const *words, Buffer *name)
{
    size_t taken = 1, size = strlen(words[0]);
    buffer_cut(name, 0);
    for (size_t count = 0; words[count]; count++) {
        buffer_printf(name, "%s%s", count ? " " : "", words[count]);
        if (book_find(book, NULL, buffer_text(name))) {
            taken = count + 1;
            size = name->size;
        }
    }
    buffer_cut(name, size);
    return taken;
}

static bool show_named(const Book *book, const char *name, Buffer *out, Error *error)
{
    const Entry *first = book_find(book, NULL, name);
    for (const Entry *entry = first; entry; entry = book_find(book, entry, name)) {
        buffer_add_text(out, entry == first ? "" : "\n");
        show_entry(book, entry, out);
    }
    return first || book_refuse(book, name, error);
}

/* Answers the first part of a question, and moves past it. */
static bool answer(const Book *book, const char *const **question, Buffer *out, Error *error)
{
    Buffer name = {0};
    const char *const *words = *question;
    const Entry *format = NULL;
    if (!count_words(book, words)) {
        words += take_name(book, words, &name);
        format = find_format(book, buffer_text(&name));
    }
    size_t count = format || words == *question ? count_words(book, words) : 0;
    bool answered = count ? show_words(book, format, words, count, out, error)
                          : show_named(book, buffer_text(&name), out, error);
    *question = words + count;
    buffer_free(&name);
    return answered;
}

bool reference_explain(const Machine *machine, const char *const *words, Buffer *out, Error *error)
{
    Book book;
    if (!book_open(&book, machine, error))
        return false;
    bool answered = true;
    if (!*words)
        show_names(&book, out);
    while (answered && *words) {
        answered = answer(&book, &words, out, error);
        buffer_add_text(out, answered && *words ? "\n" : "");
    }
    book_close(&book);
    return answered && (!out->failed || error_set(error, "out of memory"));
}
