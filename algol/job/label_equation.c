#include "algol/job/label_equation.h"

#include <ctype.h>
#include <string.h>

/* Copies the next word in capitals. `=` is a word, a title's halves stay together, and a period or
 * semicolon ends the card. */
static bool next_word(const char **text, char *word, size_t capacity)
{
    size_t length = 0;
    const char *at = *text + strspn(*text, " \t,");
    if (*at == '=') {
        word[length++] = *at++;
    } else {
        bool quoted = false;
        for (; *at && (quoted || !strchr("=.;,%", *at)); at++) {
            bool by_slash = (length && word[length - 1] == '/') || at[strspn(at, " \t")] == '/';
            if (*at == '"')
                quoted = !quoted;
            else if (isblank((uint8_t)*at) && !quoted && !by_slash)
                break;
            else if ((quoted || !isblank((uint8_t)*at)) && length + 1 < capacity)
                word[length++] = (char)toupper((uint8_t)*at);
        }
    }
    word[length] = '\0';
    *text = at;
    return length > 0;
}

/* After BACK UP, the words DISK and TAPE say only where the MCP would have spooled the lines. */
static bool read_medium(const char *text, uint32_t *type, bool *given, Error *error)
{
    char word[32];
    bool spooled = false;
    while (next_word(&text, word, sizeof word)) {
        uint32_t named = 0;
        if (!strcmp(word, "BACK") || !strcmp(word, "BACKUP") || !strcmp(word, "UP")) {
            if (!*given)
                *type = FILE_TYPE_PRINTER;
            spooled = *given = true;
        } else if (file_type_of_word(word, &named)) {
            if (!spooled)
                *type = named;
            *given = true;
        } else if (strcmp(word, "FORM") != 0 && strcmp(word, "SPECIAL") != 0 &&
                   strcmp(word, "UNLABELED") != 0 && strcmp(word, "OR") != 0) {
            return error_set(error,
                             "?FILE does not know %s; the media are CARD, PRINT, PUNCH, TAPE, "
                             "DISK, SERIAL, RANDOM, UPDATE, SPO and REMOTE",
                             word);
        }
    }
    return true;
}

bool label_equation_apply(const LabelEquation *equation, DiskDeclaration *declarations,
                          size_t count, Buffer *notes, Error *error)
{
    const char *text = equation->text;
    char name[64];
    char sign[2];
    char title[64];
    uint32_t type = 0;
    bool type_given = false;
    if (!next_word(&text, name, sizeof name) || !next_word(&text, sign, sizeof sign) ||
        *sign != '=' || !next_word(&text, title, sizeof title))
        return error_set(error, "%s:%u: expected ?FILE NAME = TITLE", equation->path,
                         equation->line);
    if (!read_medium(text, &type, &type_given, error))
        return error_prefix(error, "%s:%u: ", equation->path, equation->line);

    bool used = false;
    for (size_t i = 0; i < count; i++) {
        DiskDeclaration *declaration = &declarations[i];
        if (!declaration_has_name(declaration, name))
            continue;
        declaration->title = title_of_text(title);
        if (type_given)
            declaration->type = type;
        used = true;
    }
    if (!used)
        buffer_printf(notes, "%s:%u: the program declares no file %s\n", equation->path,
                      equation->line, name);
    return true;
}
