/* A reference.txt, read into entries. Its lines are:
 *
 *   # KIND: Title                 starts a group; what follows holds for each entry of the group
 *   @ NAME, ALIAS | title | effect   starts an entry. In an alias, # stands for any number
 *   manual: section               where the machine's manual describes it
 *   faults: text                  an entry's line takes the place of its group's
 *   bits: 48 left                 a format's size, and the end at which its manual has bit 0
 *   field: 8:10 label | meaning   the leftmost bit and the width, in order from the left
 *   when: 0:2=2 3:1!0             a word may be of this format if these fields are equal, or not
 *                                 equal, to these values; or `always`
 *
 * Any other line is text. It is filled into paragraphs, unless it is indented. */
#ifndef CORELIFT_FRONTEND_REFERENCE_ENTRIES_H
#define CORELIFT_FRONTEND_REFERENCE_ENTRIES_H

#include "frontend/reference/reference.h"

typedef enum {
    TOPIC_OPERATION,
    TOPIC_REGISTER,
    TOPIC_FORMAT,
    TOPIC_INTERRUPT,
    TOPIC_IO,
    TOPIC_STATEMENT,
    TOPIC_ROUTINE,
    TOPIC_COUNT
} Topic;

typedef struct {
    const char *keyword, *singular, *heading;
} TopicNames;

extern const TopicNames topic_names[TOPIC_COUNT];

typedef struct {
    unsigned shift, width; /* Its lowest bit is `shift` places from the right. */
    const char *label, *meaning;
} Part;

enum {
    MOST_NAMES = 40,
    NO_OPCODE = -1,
    TEXT_COLUMNS = 100
};

/* An entry, or the heading of a group of them. No string is NULL. */
typedef struct {
    Topic topic;
    size_t group; /* the index of its heading, which for a heading is its own */
    const char *names[MOST_NAMES];
    unsigned name_count; /* 0 for a heading */
    const char *title, *effect, *faults, *manual, *when;
    int opcode;
    unsigned bits;
    bool counts_from_left;
    Buffer text;
    Buffer parts; /* of Part */
    Facts facts;
} Entry;

typedef struct {
    const Machine *machine;
    const Reference *reference;
    char *source; /* The entries' strings lie in this copy. */
    Buffer entries;
} Book;

/* ---- read.c ---- */

/* On failure there is nothing to close. */
bool book_open(Book *book, const Machine *machine, Error *error);
void book_close(Book *book);
/* Whether a word meets the entry's `when`. */
bool entry_fits(const Entry *entry, uint64_t word);

static inline const Entry *book_begin(const Book *book)
{
    return BUFFER_ITEMS(const Entry, book->entries);
}

static inline const Entry *book_end(const Book *book)
{
    return book_begin(book) + BUFFER_COUNT(Entry, book->entries);
}

static inline const Entry *group_of(const Book *book, const Entry *entry)
{
    return book_begin(book) + entry->group;
}

/* ---- find.c ---- */

/* The first entry after `previous`, which may be NULL, that has the name; or NULL. */
const Entry *book_find(const Book *book, const Entry *previous, const char *name);
/* Sets the error for a name that has no entry, and returns false. */
bool book_refuse(const Book *book, const char *name, Error *error);

/* ---- show.c and draw.c: plain text, indented by two columns ---- */

void show_entry(const Book *book, const Entry *entry, Buffer *out);
void show_names(const Book *book, Buffer *out);
/* Adds text to a line of which `indent` columns are filled, wraps it there, and ends the line. */
void add_wrapped(Buffer *out, const char *text, size_t indent);
/* Each shows the fields' values too, in the radix, unless `word` is NULL. */
void draw_boxes(const Entry *entry, const uint64_t *word, unsigned radix, Buffer *out);
void draw_legend(const Entry *entry, const uint64_t *word, unsigned radix, Buffer *out);

/* ---- word.c ---- */

bool looks_like_word(const Machine *machine, const char *text);
/* Shows each of the words as data, in the format if that is not NULL, and then all as code. */
bool show_words(const Book *book, const Entry *format, const char *const *texts, size_t count,
                Buffer *out, Error *error);

#endif
