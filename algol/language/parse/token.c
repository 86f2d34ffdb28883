#include "algol/language/parse/token.h"

#include <ctype.h>
#include <strings.h>

enum {
    NAME_SLOTS = 1 << 14
};

struct NameTable {
    Name *slots[NAME_SLOTS];
    bool system_ended;
};

static size_t slot_of(const char *text)
{
    size_t hash = 0;
    for (; *text; text++)
        hash = hash * 131 + (size_t)toupper((unsigned char)*text);
    return hash % NAME_SLOTS;
}

Name *name_of(Compilation *compilation, const char *text)
{
    if (!compilation->names)
        compilation->names = COMPILATION_NEW(compilation, struct NameTable);
    Name **slot = &compilation->names->slots[slot_of(text)];
    for (Name *name = *slot; name; name = name->next_in_slot) {
        if (strcasecmp(name->text, text) != 0)
            continue;
        if (compilation->names->system_ended && name->spelling == name->system_spelling)
            name->spelling = compilation_printf(compilation, "%s", text);
        return name;
    }
    char *capitals = compilation_printf(compilation, "%s", text);
    for (char *letter = capitals; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    Name *name = COMPILATION_NEW(compilation, Name);
    *name = (Name){.text = capitals,
                   .spelling = compilation_printf(compilation, "%s", text),
                   .next_in_slot = *slot};
    name->system_spelling = compilation->names->system_ended ? NULL : name->spelling;
    return *slot = name;
}

void names_end_system(Compilation *compilation)
{
    if (compilation->names)
        compilation->names->system_ended = true;
}

const char *token_description(TokenKind kind)
{
    static const char *const descriptions[] = {
#define TOKEN(kind, description) description,
#include "algol/language/parse/tokens.def"
#undef TOKEN
    };
    return descriptions[kind];
}

Name *label_of_number(Compilation *compilation, const char *digits)
{
    while (digits[0] == '0' && digits[1])
        digits++;
    return name_of(compilation, digits);
}
