/* STRAP's lines and statements, and its pseudo-operations (CE, 8.1 and 8.3). */
#include "frontend/ibm7030/asm/strap.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    CARD_WIDTH = 80,
    STATEMENT_WIDTH = 72,
    ORIGIN = 33 * 64
};

static const char *after_blanks(const char *text)
{
    return text + strspn(text, " ");
}

/* A name starts in column 1 or 2. A full card's identification is dropped. */
static void split(Assembler *as, Statement *statement)
{
    const char *line = statement->line, *text = after_blanks(line), *end = text;
    if (strlen(line) == CARD_WIDTH && line[STATEMENT_WIDTH - 1] == ' ' &&
        line[STATEMENT_WIDTH - 2] == ' ' && !strchr(line + STATEMENT_WIDTH, ' '))
        end = text = after_blanks(line = asm_slice(as, line, STATEMENT_WIDTH));
    if (*line == '*' || *line == ';' || *line == '#')
        return;
    while (isalnum((unsigned char)*end) || *end == '_')
        end++;
    bool is_named = text == line
                        ? !*end || *end == ' '
                        : text == line + 1 && *end == ' ' && !strchr(",'", *after_blanks(end));
    if (is_named && isalpha((unsigned char)*text)) {
        const char *tail = ((const Strap *)asm_context(as))->tail;
        statement->label = asm_slice(as, text, (size_t)(end - text));
        if (tail)
            statement->label = asm_format(as, "%s$%s", statement->label, tail);
        text = after_blanks(end);
    }
    if (*text == '\'')
        text = after_blanks(text + strcspn(text, ";") + (strchr(text, ';') != NULL));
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

static const char *take_bracketed(Assembler *as, const char **text)
{
    const char *start = *text + 1;
    size_t length = strcspn(start, ")");
    if (!start[length])
        asm_error(as, NULL, "a ')' is missing");
    *text = start + length + (start[length] != '\0');
    return asm_copy(as, start, length);
}

static Parts parts_of(Assembler *as, const char *text)
{
    Parts parts = {as, *text == '(' ? take_bracketed(as, &text) : "", .secondary = ""};
    parts.mnemonic = asm_copy(as, text, strcspn(text, "(,"));
    for (text += strlen(parts.mnemonic); *text == '(';) {
        const char *inside = take_bracketed(as, &text);
        if (!strap_dds(as, inside, &parts.dds))
            parts.secondary = inside;
    }
    parts.rest = text + (*text == ',');
    return parts;
}

static int64_t take_address(Parts *parts, unsigned unit)
{
    return strap_address(parts->as, strap_quantity(parts->as, strap_field(parts)), unit);
}

static uint64_t take_words(Parts *parts)
{
    return (uint64_t)take_address(parts, 64) / 64 & WORD_MASK;
}

static uint64_t take_value(Parts *parts)
{
    bool minus = *parts->rest == '-';
    int64_t value = take_address(parts, 1);
    return placed(INDEX_MAGNITUDE, (uint64_t)(value < 0 ? -value : value)) |
           placed(INDEX_SIGN, value < 0 || (minus && !value));
}

static void index_word_statement(Parts *parts)
{
    strap_place(parts->as, 64, (Dds){USE_BU, 64, 8});
    uint64_t word = take_value(parts);
    word |= placed(INDEX_COUNT, take_words(parts));
    word |= take_words(parts);
    int64_t flags = take_address(parts, 1);
    asm_check_range(parts->as, NULL, "flag field", flags, 0, 7);
    asm_emit(parts->as, word | placed(INDEX_FLAGS, (uint64_t)flags), 64);
}

static void control_word_statement(Parts *parts)
{
    static const char *const kinds[] = {"CR", "SCR", "CD", "SCD", "CCR", "SCCR", "CDSC", "SCDSC"};
    unsigned flags = 0;
    while (*parts->secondary && flags < LENGTH(kinds) && !asm_is(parts->secondary, kinds[flags]))
        flags++;
    if (flags == LENGTH(kinds))
        asm_error(parts->as, NULL, "'%.20s' is not a kind of control word", parts->secondary);
    strap_place(parts->as, 64, (Dds){USE_BU, 64, 8});
    uint64_t word = placed(WORD_ADDRESS, take_words(parts)) | placed(INDEX_FLAGS, flags);
    word |= placed(INDEX_COUNT, take_words(parts));
    asm_emit(parts->as, word | take_words(parts), 64);
}

static void value_field(Parts *parts)
{
    strap_place(parts->as, 32, (Dds){USE_B, 25, 1});
    asm_emit(parts->as, take_value(parts) >> (64 - 25), 25);
}

static void count_field(Parts *parts)
{
    strap_place(parts->as, 32, (Dds){USE_BU, 18, 8});
    asm_emit(parts->as, take_words(parts), 18);
}

/* The count may be in parentheses, and there may be several, for an array's dimensions. */
static void reserve(Parts *parts)
{
    Assembler *as = parts->as;
    Dds dds = strap_complete(parts->dds, 64);
    Parts counts = {as, .rest = *parts->rest == '(' && parts->rest[strcspn(parts->rest, ")")] &&
                                        !parts->rest[strcspn(parts->rest, ")") + 1]
                                    ? take_bracketed(as, &parts->rest)
                                    : strap_field(parts)};
    int64_t count = 1;
    do
        count *= take_address(&counts, 1);
    while (asm_check_range(as, NULL, "count", count, 0, VALUE_SIGN / dds.length) && *counts.rest);
    strap_place(as, is_floating(dds) ? 64 : 1, dds);
    uint64_t bits = count < 0 || count > VALUE_SIGN / dds.length ? 0 : (uint64_t)count * dds.length;
    if (asm_is(parts->mnemonic, "DR"))
        asm_reserve(as, bits);
    for (uint64_t done = 0; asm_is(parts->mnemonic, "DRZ") && done < bits; done += dds.length)
        asm_pad(as, 0, dds.length);
}

static void synonym(Parts *parts)
{
    Quantity quantity = strap_quantity(parts->as, strap_field(parts));
    quantity.dds = parts->dds.use ? parts->dds : quantity.dds;
    strap_define(parts->as, quantity);
}

static void set_location(Parts *parts)
{
    const char *name = asm_take_label(parts->as);
    int64_t location = take_address(parts, 1);
    if (asm_check_range(parts->as, NULL, "location", location, 0, ADDRESS_MASK))
        asm_set_location(parts->as, (uint64_t)location);
    if (*name)
        asm_assemble_line(parts->as, asm_copy(parts->as, name, strcspn(name, "$")));
    asm_bind_labels(parts->as);
}

/* END and TLB. There is no loader to interrupt, so the last of them says where to start. */
static void end(Parts *parts)
{
    if (*parts->rest)
        asm_set_register(parts->as, "IC", (uint64_t)take_address(parts, 32) / 32 & HALF_MASK);
    if (asm_is(parts->mnemonic, "END"))
        asm_stop(parts->as);
}

static void align(Parts *parts)
{
    strap_place(parts->as, 32, (Dds){USE_BU, 32, 8});
    uint64_t address = (uint64_t)take_address(parts, 32) / 32;
    if (asm_location(parts->as) % 64)
        asm_emit(parts->as,
                 placed(HALF(0, 19), address) | placed(BRANCH_OP, ibm7030_operations[OP_NOP].code),
                 32);
}

static void set_tail(Parts *parts)
{
    const char *tail = strap_field(parts);
    ((Strap *)asm_context(parts->as))->tail = *tail ? tail : NULL;
}

static void extract(Parts *parts)
{
    Assembler *as = parts->as;
    const char *bounds = *parts->rest == '(' && !*parts->secondary
                             ? take_bracketed(as, &parts->rest)
                             : parts->secondary;
    Parts limits = {as, .rest = bounds}, inner = parts_of(as, parts->rest);
    int64_t first = take_address(&limits, 1), last = take_address(&limits, 1);
    uint64_t code = 0;
    unsigned length = 64;
    if (!strap_encode(&inner, &code, &length))
        asm_error(as, NULL, "EXT needs a machine instruction, not '%.20s'", inner.mnemonic);
    parts->rest = inner.rest;
    if (!asm_check_range(as, NULL, "first bit", first, 0, 63) ||
        !asm_check_range(as, NULL, "last bit", last, first, first + 63))
        return;
    unsigned count = (unsigned)(last - first + 1);
    strap_place(as, 1, (Dds){USE_BU, count, 8});
    asm_emit(as, code << (64 - length) << first >> (64 - count), count);
}

static void define_data(Parts *parts)
{
    strap_data(parts, asm_is(parts->mnemonic, "DDI"));
}

/* These ruled the original's printer and punch. */
static void ignore(Parts *parts)
{
    parts->rest = "";
}

/* clang-format off */
static const struct {
    const char *name;
    void (*perform)(Parts *parts);
} pseudo_operations[] = {
    {"XW", index_word_statement}, {"CW", control_word_statement}, {"VF", value_field},
    {"CF", count_field}, {"RF", count_field}, {"DD", define_data}, {"DDI", define_data},
    {"DR", reserve}, {"DRZ", reserve}, {"SYN", synonym}, {"SLC", set_location}, {"END", end},
    {"TLB", end}, {"CNOP", align}, {"TAIL", set_tail}, {"UNTAIL", set_tail}, {"EXT", extract},
    {"PRNS", ignore}, {"PRND", ignore}, {"PRNID", ignore}, {"PUNFUL", ignore}, {"PUNNOR", ignore},
    {"PUNID", ignore}, {"SKIP", ignore}, {"SEM", ignore}, {"REM", ignore}};

static const char *const operations[] = {
    "XW", "CW", "VF", "CF", "RF", "DD", "DDI", "DR", "DRZ", "SYN", "SLC", "TLB", "CNOP", "TAIL",
    "EXT", "LF", "SF", "SHFL", "SHFR", "TI", "SWAPI", "CBR", "BZB", "REW", "WEF", NULL};
/* clang-format on */

static bool instruction(Parts *parts)
{
    Assembler *as = parts->as;
    Strap *strap = asm_context(as);
    uint64_t code;
    unsigned length;
    if (!strap_encode(&(Parts){as, "", parts->mnemonic, "", .rest = ""}, &code, &length))
        return false;
    asm_align(as, 32);
    strap_encode(parts, &code, &length);
    if (!strap->started)
        asm_default_register(as, "IC", asm_location(as) / 32 & HALF_MASK);
    strap->started = true;
    strap_place(as, 32, (Dds){USE_BU, length, 8});
    asm_emit(as, code, length);
    return true;
}

/* Text starts after the first comma outside parentheses and the blanks that follow it. */
static const char *text_statement(Assembler *as, const char *text)
{
    size_t mode = !strncasecmp(text, "(IQS", 4) ? 4 : !strncasecmp(text, "(A", 2) ? 2 : 0;
    if (!mode || !text[mode] || text[mode + 1] != ')')
        return NULL;
    Parts whole = {as, .rest = text + mode + 2};
    const char *head = strap_field(&whole);
    Parts parts = parts_of(as, squeezed(as, head, strlen(head)));
    parts.entry = asm_format(as, "%c%c", mode == 4 ? 'I' : 'A', text[mode]);
    if (!asm_is(parts.mnemonic, "DD") && !asm_is(parts.mnemonic, "DDI"))
        asm_error(as, NULL, "only DD and DDI take text");
    text =
        after_blanks(strap_text(&parts, after_blanks(whole.rest), asm_is(parts.mnemonic, "DDI")));
    if (*squeezed(as, text, strlen(text)))
        asm_error(as, NULL, "unexpected '%.20s' after the text", text);
    return text;
}

static bool plain_statement(Assembler *as, const char *text)
{
    Parts parts = parts_of(as, squeezed(as, text, strlen(text)));
    unsigned i = 0;
    while (i < LENGTH(pseudo_operations) && !asm_is(parts.mnemonic, pseudo_operations[i].name))
        i++;
    if (i < LENGTH(pseudo_operations))
        pseudo_operations[i].perform(&parts);
    else if (!instruction(&parts))
        return false;
    if (*parts.rest)
        asm_error(as, NULL, "too many fields: '%.20s' is left over", parts.rest);
    if (*parts.entry && strncmp(parts.mnemonic, "DD", 2) != 0)
        asm_error(as, NULL, "only DD and DDI take an entry mode");
    return true;
}

static bool statement(Assembler *as, const Statement *line)
{
    bool equates = asm_is(line->operation, "=") || asm_is(line->operation, "EQU");
    const char *text = asm_format(as, "%s%s", equates ? "SYN," : line->operation, line->operands);
    const char *rest = text_statement(as, text);
    if (!rest && !plain_statement(as, text))
        return false;
    rest = strchr(rest ? rest : text, ';');
    if (rest)
        asm_assemble_line(as, asm_format(as, "  %s", rest + 1));
    return true;
}

const Syntax ibm7030_strap = {.units_per_word = 64,
                              .unit_bits = 1,
                              .origin = ORIGIN,
                              .comment = "'",
                              .name_characters = "$",
                              .operations = operations,
                              .context_size = sizeof(Strap),
                              .statement = statement,
                              .split = split};
