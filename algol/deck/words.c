/* The words of control cards, option cards and labels. */
#include "algol/deck/deck.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

const char *deck_take_word(Compilation *compilation, const char **cursor, const char *also)
{
    const char *start = *cursor + strspn(*cursor, " "), *end = start;
    while (*end && (isalnum((unsigned char)*end) || strchr(also, *end)))
        end++;
    if (end == start)
        end = lines_after_columns(start, 1);
    char *word = compilation_allocate(compilation, (size_t)(end - start) + 1);
    for (const char *c = start; c < end; c++)
        word[c - start] = (char)toupper((unsigned char)*c);
    *cursor = end;
    return word;
}

bool deck_is_label(const char *line)
{
    return !strncmp(line + (*line != '\0'), "LABEL  0", 8) && (*line == ' ' || *line == '?') &&
           strnlen(line, LABEL_SECOND_NAME + 1) > LABEL_SECOND_NAME &&
           line[LABEL_SECOND_NAME] == '0';
}

bool deck_begins_with(const char *text, const char *word)
{
    text += strspn(text, " \t");
    return !strncasecmp(text, word, strlen(word)) && !isalnum((unsigned char)text[strlen(word)]);
}

bool deck_is_job(const char *text)
{
    text += strspn(text, " \t\n");
    return *text == '?' &&
           (deck_begins_with(text + 1, "COMPILE") || deck_begins_with(text + 1, "EXECUTE") ||
            deck_begins_with(text + 1, "RUN") || deck_begins_with(text + 1, "USER"));
}
