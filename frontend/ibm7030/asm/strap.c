/* STRAP's lines and statements (CE, 8.1). */
#include "frontend/ibm7030/asm/strap.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    CARD_WIDTH = 80,
    STATEMENT_WIDTH = 72,
    NAME_WIDTH = 9, /* On a card, the statement starts in column 10. */
    ORIGIN = 33 * 64
};

/* A name starts in column 1 or 2. A full card's identification is dropped. */
static void split(Assembler *as, Statement *statement)
{
    const char *line = statement->line, *text = asm_skip_spaces(line), *end = text;
    if (strlen(line) == CARD_WIDTH && line[STATEMENT_WIDTH - 1] == ' ' &&
        line[STATEMENT_WIDTH - 2] == ' ' && !strchr(line + STATEMENT_WIDTH, ' '))
        end = text = asm_skip_spaces(line = asm_slice(as, line, STATEMENT_WIDTH));
    if (*line == '*' || *line == ';' || *line == '#')
        return;
    while (isalnum((unsigned char)*end) || *end == '_')
        end++;
    const char *next = asm_skip_spaces(end);
    bool is_blank_operation = *next == ',' && next == line + NAME_WIDTH;
    bool is_named = text == line ? !*end || *end == ' '
                                 : text == line + 1 && *end == ' ' &&
                                       (is_blank_operation || !strchr(",'", *next));
    if (is_named && isalpha((unsigned char)*text)) {
        const char *tail = ((const Strap *)asm_context(as))->tail;
        statement->label = asm_slice(as, text, (size_t)(end - text));
        if (tail)
            statement->label = asm_format(as, "%s$%s", statement->label, tail);
        text = asm_skip_spaces(end);
    }
    if (*text == '\'')
        text = asm_skip_spaces(text + strcspn(text, ";") + (strchr(text, ';') != NULL));
    size_t length = *text == '=' ? 1 : *text ? 1 + strcspn(text + 1, " ,(';") : 0;
    statement->operation = asm_slice(as, text, length);
    statement->operands = asm_slice(as, text + length, strlen(text + length));
}

/* A copy without blanks, in upper case, of the text before a comment or the next statement. */
static char *squeezed(Assembler *as, const char *text, size_t length)
{
    char *copy = asm_allocate(as, length + 1), *next = copy;
    for (size_t i = 0; i < length && text[i] != '\'' && text[i] != ';'; i++)
        if (text[i] != ' ')
            *next++ = (char)toupper((unsigned char)text[i]);
    return copy;
}

const char *strap_bracketed(Assembler *as, const char **text)
{
    const char *start = *text + 1;
    size_t length = strcspn(start, ")");
    if (!start[length])
        asm_error(as, NULL, "a ')' is missing");
    *text = start + length + (start[length] != '\0');
    return asm_copy(as, start, length);
}

Parts strap_parts(Assembler *as, const char *text)
{
    Parts parts = {as, *text == '(' ? strap_bracketed(as, &text) : "", .secondary = ""};
    text += *text == '$' && text[1] != ','; /* It told the original not to mark errors. */
    parts.mnemonic = asm_copy(as, text, strcspn(text, "(,"));
    for (text += strlen(parts.mnemonic); *text == '(';) {
        const char *inside = strap_bracketed(as, &text);
        if (!strap_dds(as, inside, &parts.dds))
            parts.secondary = inside;
    }
    parts.rest = text + (*text == ',');
    return parts;
}

/* clang-format off */
static const char *const operations[] = {
    "XW", "CW", "VF", "CF", "RF", "DD", "DDI", "DR", "DRZ", "SYN", "SLC", "TLB", "CNOP", "TAIL",
    "EXT", "LF", "SF", "SHFL", "SHFR", "TI", "SWAPI", "CBR", "BZB", "REW", "WEF", NULL};
/* clang-format on */

static bool is_instruction(Assembler *as, const char *mnemonic)
{
    return strap_encode(&(Parts){as, "", mnemonic, "", .rest = ""}, &(uint64_t){0}, &(unsigned){0});
}

static bool instruction(Parts *parts)
{
    Assembler *as = parts->as;
    Strap *strap = asm_context(as);
    uint64_t code;
    unsigned length;
    /* The location must be rounded before $ is read, but only if this is an instruction. */
    if (asm_location(as) % 32 && is_instruction(as, parts->mnemonic))
        asm_align(as, 32);
    if (!strap_encode(parts, &code, &length))
        return false;
    if (!strap->started && !strap->is_relative && !strap->is_unpunched) {
        asm_default_register(as, "IC", asm_location(as) / 32 & HALF_MASK);
        strap->started = true;
    }
    strap_place(as, 32, (Dds){USE_BU, length, 8});
    strap_emit(as, code, length);
    return true;
}

/* Text starts after the first comma outside parentheses. A blank there is part of it. */
static const char *text_statement(Assembler *as, const char *text)
{
    if (*text != '(')
        return NULL;
    size_t mode = !strncasecmp(text, "(IQS", 4)  ? 4
                  : !strncasecmp(text, "(CC", 3) ? 3
                  : !strncasecmp(text, "(A", 2)  ? 2
                                                 : 0;
    if (!mode || !text[mode] || text[mode + 1] != ')')
        return NULL;
    Parts whole = {as, .rest = text + mode + 2};
    const char *head = strap_field(&whole);
    Parts parts = strap_parts(as, squeezed(as, head, strlen(head)));
    parts.entry = asm_copy(as, (char[]){(char)toupper((unsigned char)text[1]), text[mode]}, 2);
    if (!asm_is(parts.mnemonic, "DD") && !asm_is(parts.mnemonic, "DDI"))
        asm_error(as, NULL, "only DD and DDI take text");
    text = asm_skip_spaces(strap_text(&parts, whole.rest, asm_is(parts.mnemonic, "DDI")));
    if (*squeezed(as, text, strlen(text)))
        asm_error(as, NULL, "unexpected '%.20s' after the text", text);
    return text;
}

static bool plain_statement(Assembler *as, const char *text)
{
    Parts parts = strap_parts(as, squeezed(as, text, strlen(text)));
    Strap *strap = asm_context(as);
    Pseudo *pseudo = strap_pseudo(parts.mnemonic);
    if (pseudo)
        pseudo(&parts);
    else if ((!*parts.mnemonic && *text != ',') || !instruction(&parts))
        return false;
    if (strap->entered_length)
        asm_error(as, NULL, "%s makes no code for a parenthetical entry to go in", parts.mnemonic);
    strap->entered = strap->entered_length = 0;
    if (*parts.rest)
        asm_error(as, NULL, "too many fields: '%.20s' is left over", parts.rest);
    if (*parts.entry && strncmp(parts.mnemonic, "DD", 2) != 0)
        asm_error(as, NULL, "only DD and DDI take an entry mode");
    return true;
}

static bool starts_a_statement(Assembler *as, const char *text)
{
    const char *start = squeezed(as, text, strlen(text));
    start += *start == '$';
    const char *mnemonic = asm_copy(as, start, strcspn(start, "(,"));
    return *start && (strap_pseudo(mnemonic) || is_instruction(as, mnemonic));
}

/* On a card, a name may have blanks in it, such as `S Q K`. Source in free form looks much the
 * same, so the line is taken for a card only if a statement starts in column 10, and either a blank
 * comes before that or the free form makes no sense. Returns false if it is not. */
static bool card_with_blanks(Assembler *as, const Statement *line, const char *free_form)
{
    static const char *const directives[] = {"EQU", "SET", "MACRO", "ORG", "WORD", "RESERVE"};
    const char *card = line->line, *first = asm_skip_spaces(card);
    size_t width = 0;
    while (width < NAME_WIDTH && (card[width] == ' ' || isalnum((unsigned char)card[width])))
        width++;
    if (width < NAME_WIDTH || card[width] == ' ' ||
        asm_skip_spaces(first + strcspn(first, " ")) >= card + width)
        return false;
    for (unsigned i = 0; i < LENGTH(directives); i++)
        if (asm_is(line->operation, directives[i]) &&
            !strcmp(asm_skip_spaces(line->operands), card + width))
            return false;
    bool is_set_apart = card[width - 1] == ' ' && !strchr(",(", card[width]);
    if ((!is_set_apart && starts_a_statement(as, free_form)) ||
        !starts_a_statement(as, card + width))
        return false;
    asm_take_label(as);
    asm_assemble_line(
        as, asm_format(as, "%-*s%s", NAME_WIDTH, squeezed(as, card, width), card + width));
    return true;
}

static bool statement(Assembler *as, const Statement *line)
{
    Strap *strap = asm_context(as);
    bool equates = asm_is(line->operation, "=") || asm_is(line->operation, "EQU");
    const char *text = asm_join(as, equates ? "SYN," : line->operation, line->operands);
    if (*line->label && card_with_blanks(as, line, text))
        return true;
    if (strap->extraction)
        text = asm_join(as, strap->extraction, text);
    strap->extraction = NULL;
    const char *rest = text_statement(as, text);
    if (!rest && !plain_statement(as, text))
        return false;
    rest = strchr(rest ? rest : text, ';');
    if (rest)
        asm_assemble_line(as, asm_join(as, "  ", rest + 1));
    return true;
}

static void end(Assembler *as)
{
    if (((Strap *)asm_context(as))->extraction)
        asm_error(as, NULL, "the last EXT has no statement");
}

const Syntax ibm7030_strap = {.units_per_word = 64,
                              .unit_bits = 1,
                              .origin = ORIGIN,
                              .comment = "'",
                              .name_characters = "$",
                              .operations = operations,
                              .context_size = sizeof(Strap),
                              .statement = statement,
                              .end = end,
                              .split = split};
