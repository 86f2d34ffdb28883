#include "algol/language/parse/token.h"

#include <ctype.h>
#include <string.h>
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
        hash = hash * 131 + (size_t)(*text | ('a' - 'A')); /* alike for either case */
    return hash % NAME_SLOTS;
}

bool name_is_among(const Name *name, const char *const *words)
{
    for (; name && *words; words++)
        if (*name->text == **words && !strcmp(name->text, *words))
            return true;
    return false;
}

static void classify(Name *name)
{
    static const char *const reserved[] = {"AND",       "ARRAY", "BEGIN", "BOOLEAN", "DIV",  "DO",
                                           "ELSE",      "END",   "FALSE", "FOR",     "GO",   "IF",
                                           "INTEGER",   "LABEL", "MOD",   "NOT",     "OR",   "OWN",
                                           "PROCEDURE", "REAL",  "STEP",  "SWITCH",  "THEN", "TRUE",
                                           "UNTIL",     "VALUE", "WHILE", NULL};
    static const struct {
        const char *word;
        TokenKind kind;
    } operators[] = {
        {"AND", TOKEN_AND},           {"DIV", TOKEN_DIV},          {"EQL", TOKEN_EQUAL},
        {"EQV", TOKEN_EQUIVALENT},    {"EQUIV", TOKEN_EQUIVALENT}, {"GEQ", TOKEN_GREATER_OR_EQUAL},
        {"GTR", TOKEN_GREATER},       {"IMP", TOKEN_IMPLIES},      {"IMPL", TOKEN_IMPLIES},
        {"LEQ", TOKEN_LESS_OR_EQUAL}, {"LSS", TOKEN_LESS},         {"MOD", TOKEN_MOD},
        {"NEQ", TOKEN_NOT_EQUAL},     {"NOT", TOKEN_NOT},          {"OR", TOKEN_OR},
        {"TIMES", TOKEN_TIMES}};
    name->reserved = name_is_among(name, reserved);
    name->as_operator = TOKEN_WORD;
    for (size_t i = 0; i < sizeof operators / sizeof *operators; i++)
        if (*name->text == *operators[i].word && !strcmp(name->text, operators[i].word))
            name->as_operator = operators[i].kind;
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
            name->spelling = compilation_copy(compilation, text);
        return name;
    }
    char *capitals = compilation_copy(compilation, text);
    for (char *letter = capitals; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    Name *name = COMPILATION_NEW(compilation, Name);
    *name = (Name){
        .text = capitals, .spelling = compilation_copy(compilation, text), .next_in_slot = *slot};
    name->system_spelling = compilation->names->system_ended ? NULL : name->spelling;
    classify(name);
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
