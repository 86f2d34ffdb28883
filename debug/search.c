/* search: for a row of words, or for text. */
#include "debug/commands.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_SHOWN = 20,
    MOST_VALUES = 16
};

typedef struct {
    Debugger *debugger;
    Span span;
    const uint64_t *words; /* from the span's start */
    uint64_t found;
} Search;

static void note_match(Search *search, uint64_t offset)
{
    if (search->found++ < MOST_SHOWN)
        show_memory(search->debugger, search->span.space, search->span.address + offset, 1);
}

static bool find_values(Search *search, Words words, size_t count, const char *mask_text,
                        Error *error)
{
    const Debugger *debugger = search->debugger;
    const Space *space = &debugger->machine->spaces[search->span.space];
    uint64_t values[MOST_VALUES], mask = UINT64_MAX;
    if (count > MOST_VALUES)
        return error_set(error, "a search takes at most %d values", MOST_VALUES);
    if (mask_text && !read_operand(debugger, mask_text, space->radix, space->bits, &mask, error))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!read_operand(debugger, words[i], space->radix, space->bits, &values[i], error))
            return false;
    for (uint64_t at = 0; at + count <= search->span.words; at++) {
        size_t matched = 0;
        while (matched < count && !((search->words[at + matched] ^ values[matched]) & mask))
            matched++;
        if (matched == count)
            note_match(search, at);
    }
    return true;
}

/* The characters of each word are those that `examine` shows in quotes. */
static void find_text(Search *search, const char *wanted, size_t length)
{
    Buffer meaning = {0}, text = {0}, offsets = {0};
    for (uint64_t at = 0; at < search->span.words; at++) {
        if (!at || search->words[at] != search->words[at - 1]) {
            buffer_cut(&meaning, 0);
            search->debugger->machine->describe(search->span.space, search->words[at], &meaning);
        }
        const char *open = strchr(buffer_text(&meaning), '"');
        const char *close = strrchr(buffer_text(&meaning), '"');
        size_t count = close > open ? (size_t)(close - open) - 1 : 1;
        buffer_add(&text, close > open ? open + 1 : "\n", count);
        for (uint32_t offset = (uint32_t)at; count--;)
            buffer_add(&offsets, &offset, sizeof offset);
    }
    for (size_t at = 0; !offsets.failed && at + length <= text.size; at++)
        if (!strncasecmp((const char *)text.data + at, wanted, length))
            note_match(search, BUFFER_ITEMS(uint32_t, offsets)[at]);
    buffer_free(&meaning);
    buffer_free(&text);
    buffer_free(&offsets);
}

static bool find_quoted(Search *search, Words words, size_t count, Error *error)
{
    Buffer quoted = {0};
    for (size_t i = 0; i < count; i++)
        buffer_printf(&quoted, "%s%s", i ? " " : "", words[i]);
    bool closed = quoted.size > 2 && quoted.data[quoted.size - 1] == '"';
    if (closed)
        find_text(search, buffer_text(&quoted) + 1, quoted.size - 2);
    buffer_free(&quoted);
    return closed || error_set(error, "text goes between two quotes");
}

bool do_search(Debugger *debugger, Words words, Error *error)
{
    const Machine *machine = debugger->machine;
    unsigned own = has_own_spaces(machine) ? debugger->cpu : 0;
    Search search = {debugger, {own, 0, machine->spaces[own].words}, NULL, 0};
    const char *mask = NULL;
    size_t count = 0;
    while (words[count])
        count++;
    for (; count > 2 && !strchr(words[count - 1], '"'); count -= 2) {
        if (!strcasecmp(words[count - 2], "mask"))
            mask = words[count - 1];
        else if (strcasecmp(words[count - 2], "in") != 0)
            break;
        else if (!read_span(debugger, words[count - 1], NULL, &search.span, error))
            return false;
    }
    search.words =
        shown_vm(debugger)->memory + machine->spaces[search.span.space].base + search.span.address;
    if (*words[0] == '"' && mask)
        return error_set(error, "a mask goes with values, not with text");
    if (!(*words[0] == '"' ? find_quoted(&search, words, count, error)
                           : find_values(&search, words, count, mask, error)))
        return false;
    if (!search.found)
        fputs("not found\n", answer(debugger));
    if (search.found > MOST_SHOWN)
        fprintf(answer(debugger), "and %" PRIu64 " more\n", search.found - MOST_SHOWN);
    return true;
}
