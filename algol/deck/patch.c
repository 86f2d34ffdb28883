/* Option cards, which have `$` in column 1. Most only shaped Burroughs' listing. The others merge
 * the deck into a base file by sequence number, void cards, or copy from a library. */
#include "algol/deck/deck.h"

#include "support/file.h"
#include "support/number.h"
#include "support/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_LIBRARY_CARDS = 100
};

/* Columns 73 to 80. They compare as text, so a blank field comes before every number. */
typedef struct {
    char columns[SEQUENCE_COLUMNS + 1];
} Sequence;

typedef struct {
    Compilation *compilation;
    Deck *deck;
    Source *source;
    Layout layout;
    LineRange patches, base; /* what is still to be read of each */
    bool has_base;
    Sequence void_base, void_patches; /* cards that come before these are dropped */
    uint32_t library_cards;
} Merge;

static Location next_of(LineRange lines)
{
    return (Location){lines.file, lines.first, 1};
}

static bool is_empty(LineRange lines)
{
    return lines.first >= lines.end;
}

static Sequence sequence_at(const Merge *merge, Location at)
{
    Sequence sequence;
    snprintf(sequence.columns, sizeof sequence.columns, "%-*.*s", SEQUENCE_COLUMNS,
             SEQUENCE_COLUMNS,
             lines_after_columns(lines_text(merge->compilation, at), TEXT_COLUMNS));
    return sequence;
}

static int compare(Sequence a, Sequence b)
{
    return strcmp(a.columns, b.columns);
}

static bool is_voided(Sequence sequence, Sequence until)
{
    return sequence.columns[strspn(sequence.columns, " ")] && compare(sequence, until) < 0;
}

static NamedFile *find_named(const Deck *deck, const char *name)
{
    LIST_FOR_EACH (NamedFile, named, deck->named_files)
        if (name && !strcasecmp(named->name, name))
            return named;
    return NULL;
}

/* Adds a host file to the compilation, and gives all of its lines. */
static LineRange open_named(Compilation *compilation, NamedFile *named, Location wanted_at)
{
    Text text;
    Error error;
    if (!text_open(&text, named->path, &error))
        compile_fatal(compilation, wanted_at, "%s", error.text);
    const char *copy = compilation_printf(compilation, "%s", text.size ? text.data : "");
    text_close(&text);
    named->used = true;
    uint32_t file = lines_add_file(compilation, named->path, copy);
    return (LineRange){file, 1, ((SourceFile *)compilation->files.items[file])->lines.count + 1};
}

static void add_card(Merge *merge, Location at, Layout layout)
{
    if (merge->source->cards.count == MOST_SOURCE_LINES)
        compile_fatal(merge->compilation, at, "a program may have %d cards", MOST_SOURCE_LINES);
    list_add(merge->compilation, &merge->source->cards,
             lines_make_card(merge->compilation, at, layout));
}

/* $ TAPE */
static void open_base(Merge *merge, Location at)
{
    if (merge->has_base)
        return;
    NamedFile *named = find_named(merge->deck, merge->deck->base_title);
    if (!named && !(named = find_named(merge->deck, "TAPE")))
        compile_fatal(merge->compilation, at,
                      "these cards are patches; give the source that they patch with --file "
                      "TAPE=PATH");
    Deck base = {0};
    deck_read(merge->compilation, &base, open_named(merge->compilation, named, at).file);
    merge->base = base.program;
    merge->has_base = true;
    merge->layout = LAYOUT_CARDS;
}

/* $ VOID or $ VOIDT. With no number it only takes the place of the base's card, as any patch does.
 */
static void read_void(Merge *merge, const char **rest, bool base_only)
{
    const char *word = deck_take_word(merge->compilation, rest, "");
    if (!isdigit((unsigned char)*word))
        return;
    size_t length = strnlen(word, SEQUENCE_COLUMNS);
    memset(merge->void_base.columns, '0', SEQUENCE_COLUMNS);
    memcpy(merge->void_base.columns + SEQUENCE_COLUMNS - length, word, length);
    if (!base_only)
        merge->void_patches = merge->void_base;
}

static bool take_count(Merge *merge, const char **rest, uint64_t *count)
{
    Error ignored;
    return number_parse(deck_take_word(merge->compilation, rest, ""), 10, UINT32_MAX / 2, "count",
                        count, &ignored);
}

static bool take_mark(Merge *merge, const char **rest, const char *mark)
{
    return !strcmp(deck_take_word(merge->compilation, rest, ""), mark);
}

/* $$ LIBRARY NAME [FIRST:COUNT] copies cards of a module of a CAST tape, counted from 1. */
static void read_library_card(Merge *merge, Location at, const char *rest)
{
    Compilation *compilation = merge->compilation;
    deck_take_word(compilation, &rest, ""); /* the letter of the tape */
    const char *name = deck_take_word(compilation, &rest, "");
    uint64_t first = 1, count = MOST_SOURCE_LINES;
    if (!isalnum((unsigned char)*name) ||
        (take_mark(merge, &rest, "[") &&
         !(take_count(merge, &rest, &first) && first && take_mark(merge, &rest, ":") &&
           take_count(merge, &rest, &count) && take_mark(merge, &rest, "]"))))
        compile_fatal(compilation, at, "expected $$ LIBRARY NAME, and perhaps [FIRST:COUNT]");
    if (++merge->library_cards > MOST_LIBRARY_CARDS)
        compile_fatal(compilation, at, "a deck may have %d $$ cards", MOST_LIBRARY_CARDS);
    NamedFile *named = find_named(merge->deck, name);
    if (!named)
        compile_fatal(compilation, at, "give the library's module %s with --file %s=PATH", name,
                      name);
    LineRange module = open_named(compilation, named, at);
    if (first >= module.end)
        compile_fatal(compilation, at, "%s has only %u cards", named->path, module.end - 1);
    Layout layout = merge->deck->layout ? merge->deck->layout : merge->layout;
    for (uint32_t line = (uint32_t)first; line < module.end && line < first + count; line++) {
        Location card = {module.file, line, 1};
        const char *text = lines_text(compilation, card);
        if (*text != '$' && !deck_is_label(text))
            add_card(merge, card, layout);
    }
}

static bool only_shapes_listing(const char *word)
{
    static const char *const words[] = {
        "CARD",   "LIST",   "LISTA",  "LISTP",  "SINGLE", "SGL",     "PRT", "DEBUGN", "SEQ",
        "SEQXEQ", "SEQERR", "CHECK",  "XREF",   "PAGE",   "STACK",   "SEG", "SEGS",   "BEND",
        "FORMAT", "NEST",   "STUFF",  "STREAM", "PUNCH",  "TIME",    "SET", "RESET",  "POP",
        "NEW",    "LIMIT",  "NOWARN", "+",      ",",      "LINEINFO"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (!strcmp(word, words[i]))
            return true;
    return isdigit((unsigned char)*word);
}

static void read_option_card(Merge *merge, Location at, bool is_patch)
{
    Compilation *compilation = merge->compilation;
    const char *rest = lines_text(compilation, at);
    rest = compilation_printf(compilation, "%.*s",
                              (int)(lines_after_columns(rest, TEXT_COLUMNS) - rest), rest) +
           1;
    if (*rest == '$') {
        read_library_card(merge, at, rest + 1);
        return;
    }
    bool setting = true;
    for (const char *word, *previous = "";
         *(word = deck_take_word(compilation, &rest, "")) && *word != '%'; previous = word) {
        setting = !strcmp(word, "SET") ||
                  (setting && strcmp(word, "RESET") != 0 && strcmp(word, "POP") != 0);
        if (!strcmp(word, "TAPE")) {
            if (is_patch && setting && strcmp(previous, "NEW") != 0)
                open_base(merge, at);
        } else if (!strcmp(word, "VOID") || !strcmp(word, "VOIDT")) {
            if (!strcmp(previous, "SET"))
                compile_error(compilation, at, "write $ %s and the sequence number to stop at",
                              word);
            read_void(merge, &rest, !strcmp(word, "VOIDT"));
        } else if (!strcmp(word, "OMIT") || !strcmp(word, "INCLUDE")) {
            compile_error(compilation, at, "$ %s is not supported", word);
            return;
        } else if (!only_shapes_listing(word)) {
            compile_note(compilation, at, "the option %.40s is unknown, and is ignored", word);
        }
    }
}

/* Takes whichever card is next in sequence. A patch replaces the base's card of its number. */
static void take_card(Merge *merge)
{
    int order = is_empty(merge->base)      ? -1
                : is_empty(merge->patches) ? 1
                                           : compare(sequence_at(merge, next_of(merge->patches)),
                                                     sequence_at(merge, next_of(merge->base)));
    bool is_patch = order <= 0;
    Location at = next_of(is_patch ? merge->patches : merge->base);
    merge->patches.first += is_patch;
    merge->base.first += order >= 0;
    if (merge->layout == LAYOUT_CARDS &&
        is_voided(sequence_at(merge, at), is_patch ? merge->void_patches : merge->void_base))
        return;
    if (*lines_text(merge->compilation, at) == '$')
        read_option_card(merge, at, is_patch);
    else
        add_card(merge, at, merge->layout);
}

Source *deck_make_source(Compilation *compilation, Deck *deck)
{
    Merge merge = {.compilation = compilation,
                   .deck = deck,
                   .source = COMPILATION_NEW(compilation, Source),
                   .layout = deck->layout,
                   .patches = deck->program};
    if (!merge.layout)
        merge.layout = deck_guess_layout(compilation, deck->program);
    while (!is_empty(merge.patches) || !is_empty(merge.base))
        take_card(&merge);
    const SourceFile *file = compilation->files.items[deck->program.file];
    merge.source->dialect = deck->dialect;
    if (!deck->dialect && file_has_suffix(file->name, ".xal"))
        merge.source->dialect = DIALECT_XALGOL;
    deck_guess_style(compilation, merge.source);
    return merge.source;
}
