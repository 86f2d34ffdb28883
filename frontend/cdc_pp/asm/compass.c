/* COMPASS's lines, instructions, data and blocks. */
#include "frontend/cdc_pp/asm/compass.h"

#include "frontend/cdc_pp/opcodes.h"

#include <ctype.h>
#include <string.h>

enum {
    COMMENT_COLUMN = 29 /* from 0 */
};

void compass_define(Assembler *as, const char *name, int64_t value, SymbolKind kind)
{
    const Compass *compass = asm_context(as);
    const char *full =
        *compass->qualifier ? asm_format(as, "/%s/%s", compass->qualifier, name) : name;
    const char *end = name;
    while (compass_is_name_character(*end))
        end++;
    if (*end || !*name || isdigit((unsigned char)*name)) {
        compass_error(as, 'L', name, "'%s' cannot be a symbol", name);
        return;
    }
    const Symbol *old = asm_defined(as, full) ? asm_find(as, full) : NULL;
    if (old && kind != SYMBOL_VARIABLE && old->kind == SYMBOL_LABEL)
        asm_flag(as, 'D');
    asm_define(as, full, (Symbol){.value = value, .kind = kind});
    if (kind == SYMBOL_LABEL && *name != '\'')
        asm_export(as, name, (uint64_t)value);
}

void compass_bind(Assembler *as)
{
    const char *label = asm_take_label(as);
    if (*label && strcmp(label, "+") != 0 && strcmp(label, "-") != 0)
        compass_define(as, label,
                       (int64_t)asm_location(as) + ((Compass *)asm_context(as))->displacement,
                       SYMBOL_LABEL);
}

static void emit(Assembler *as, const uint16_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        asm_emit(as, words[i], 1);
}

static unsigned in_range(Assembler *as, const char *at, const char *what, int64_t value,
                         int64_t low, int64_t high)
{
    if (asm_check_range(as, at, what, value, low, high))
        return (unsigned)(value < 0 ? 077 + value : value);
    asm_flag(as, 'A');
    return 0;
}

static unsigned short_field(Assembler *as, const char **text)
{
    const char *at = *text;
    return in_range(as, at, "the value", compass_value(as, text, 6), 0, 077);
}

static void instruction(Assembler *as, Op op, const char *text)
{
    Compass *compass = asm_context(as);
    const char *start = text;
    Form form = form_of(op);
    uint64_t d = 0, m = 0;
    if (asm_space(as) < PPS && !compass->started[asm_space(as)] &&
        !asm_is(compass->qualifier, "SYSTEXT")) {
        compass->started[asm_space(as)] = true;
        asm_default_register(as, "P", asm_location(as) & WORD_MASK);
    }
    if (form == FORM_RELATIVE) {
        /* A small number is a distance, and anything else an address. */
        int64_t value = compass_value(as, &text, 12);
        bool is_distance =
            value <= 037 && (size_t)(text - start) <= strspn(start, "+-0123456789BD");
        int64_t here = (int64_t)asm_location(as) + compass->displacement;
        d = in_range(as, start, "the jump", is_distance ? value : value - here, -037, 037);
    } else if (form == FORM_SHIFT) {
        d = in_range(as, start, "the shift", compass_value(as, &text, 6), -037, 077);
    } else if (form == FORM_CONSTANT) {
        m = compass_field(as, &text, 18);
        d = m >> 12;
    } else if (form >= FORM_INDEXED) {
        m = compass_field(as, &text, 12);
        if (compass_comma(&text))
            d = short_field(as, &text);
        else if (form == FORM_PAIR)
            compass_error(as, 'A', text, "expected a comma and a %s",
                          op < OP_AJM ? "cell" : "channel");
    } else if (form == FORM_SHORT || isdigit((unsigned char)*text)) {
        d = short_field(as, &text);
    } else {
        text = "";
    }
    compass_expect_end(as, text);
    emit(as, (const uint16_t[]){(uint16_t)(op << 6 | d), m & WORD_MASK}, length_of(op));
}

static void constants(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    do
        asm_emit(as, compass_field(as, &text, asm_space(as) < PPS ? 12 : 60), 1);
    while (compass_comma(&text));
    compass_expect_end(as, text);
}

static void data(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    size_t count;
    do {
        const uint16_t *words = compass_data(as, &text, &count);
        emit(as, words, count);
    } while (compass_comma(&text));
    compass_expect_end(as, text);
}

/* DIS n,text is n words of it; DIS ,*text* ends with a zero word. */
static void display(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    int64_t count = compass_count(as, &text);
    compass_comma(&text);
    if (asm_check_range(as, line->operands, "the count", count, 0, PP_WORDS))
        data(as, &(Statement){.operands = count ? asm_format(as, "%dH%-*.*s", 2 * (int)count,
                                                             2 * (int)count, 2 * (int)count, text)
                                                : asm_format(as, "C%s", text)});
}

static void fields(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    unsigned size = asm_space(as) < PPS ? 12 : 60, used = 0;
    uint64_t word = 0;
    do {
        const char *width = asm_slice(as, text, strcspn(text, "/ ")), *at = width;
        text += strlen(width);
        unsigned bits = in_range(as, at, "the width", compass_count(as, &width), 0, 60);
        if (*text != '/')
            compass_error(as, 'A', text, "expected WIDTH/VALUE");
        text += *text == '/';
        for (uint64_t value = compass_field(as, &text, bits); bits--; used %= size) {
            word = word << 1 | (value >> bits & 1);
            if (++used == size)
                asm_emit(as, word, 1);
        }
    } while (compass_comma(&text));
    compass_expect_end(as, text);
    if (used)
        asm_emit(as, word << (size - used), 1);
}

static void reserve(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    int64_t count = compass_value(as, &text, 12);
    compass_expect_end(as, text);
    if (!asm_check_range(as, line->operands, "the count", count, 0, CENTRAL_WORDS))
        asm_flag(as, 'A');
    else if (asm_is(line->operation, "BSS"))
        asm_reserve(as, (uint64_t)count);
    else
        while (count--)
            asm_pad(as, 0, 1);
}

static void equate(Assembler *as, const Statement *line)
{
    const char *text = line->operands, *name = asm_take_label(as);
    int64_t value = compass_value(as, &text, 12);
    bool most = asm_is(line->operation, "MAX"), least = asm_is(line->operation, "MIN");
    while ((most || least) && compass_comma(&text)) {
        int64_t other = compass_value(as, &text, 12);
        value = (other > value) == most ? other : value;
    }
    compass_expect_end(as, text);
    compass_define(as, name, value,
                   most || least || asm_is(line->operation, "SET") ? SYMBOL_VARIABLE
                                                                   : SYMBOL_CONSTANT);
    if (*name && value == (int64_t)asm_location(as) - 1 && *line->operands == '*')
        asm_export(as, name, (uint64_t)value); /* an entry point, or a word to be patched */
}

static void note_extent(Assembler *as)
{
    Compass *compass = asm_context(as);
    if (asm_space(as) == 0) {
        compass->blocks[compass->block].location = asm_location(as);
        if (asm_location(as) > compass->blocks[compass->block].end)
            compass->blocks[compass->block].end = asm_location(as);
    }
}

/* ORG moves the code; LOC only says where it will run. */
static void origin(Assembler *as, const Statement *line)
{
    Compass *compass = asm_context(as);
    const char *text = line->operands;
    int64_t address =
        asm_is(line->operands, "*O") ? (int64_t)asm_location(as) : compass_value(as, &text, 12);
    int64_t end = (int64_t)asm_machine(as)->spaces[asm_space(as)].words;
    note_extent(as);
    if (!asm_check_range(as, line->operands, "the address", address, 0, end - 1))
        asm_flag(as, 'A');
    else if (asm_is(line->operation, "ORG"))
        asm_set_location(as, (uint64_t)address);
    compass->displacement = address - (int64_t)asm_location(as);
}

static const char *first_word(Assembler *as, const char *text)
{
    return asm_slice(as, text, strcspn(text, ", "));
}

/* Named blocks follow the nominal one, in the order of their first use. */
static void use(Assembler *as, const Statement *line)
{
    Compass *compass = asm_context(as);
    const char *name = first_word(as, line->operands);
    unsigned block = asm_is(name, "*") ? compass->previous_block : *name && !asm_is(name, "0");
    note_extent(as);
    while (block && *name != '*' && block < compass->block_count &&
           !asm_is(compass->blocks[block].name, name))
        block++;
    if (block == MOST_BLOCKS || asm_space(as) != 0) {
        compass_error(as, 'F', name, "USE takes up to %d blocks, all in pp0", MOST_BLOCKS - 1);
        return;
    }
    if (block == compass->block_count) {
        const Symbol *start = asm_find(as, asm_format(as, "%%block %u", block));
        compass->blocks[block].name = name;
        compass->blocks[block].location = compass->blocks[block].end =
            start ? (uint64_t)start->value : 0;
        compass->block_count++;
    }
    compass->previous_block = compass->block;
    compass->block = block;
    compass->displacement = 0;
    asm_set_location(as, compass->blocks[block].location);
}

static void base(Assembler *as, const Statement *line)
{
    Compass *compass = asm_context(as);
    char wanted = (char)toupper((unsigned char)*line->operands), old = compass->base;
    if (wanted && strchr("DOM*", wanted)) {
        compass->base = (char)(wanted == '*' ? compass->previous_base : wanted);
        compass->previous_base = old;
    } else {
        compass_error(as, 'A', line->operands, "expected O, D, M or *");
    }
}

static void qualify(Assembler *as, const Statement *line)
{
    Compass *compass = asm_context(as);
    const char *name = first_word(as, line->operands), *old = compass->qualifier;
    compass->qualifier = asm_is(name, "*") ? compass->previous_qualifier : name;
    compass->previous_qualifier = old;
}

static void system_text(Assembler *as, const Statement *line)
{
    Compass *compass = asm_context(as);
    (void)line;
    if (!compass->has_system_text)
        asm_include(as, "SYSTEXT.inc");
    compass->has_system_text = true;
}

static void end_card(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    if (*text)
        asm_set_register(as, "P", compass_field(as, &text, 12));
    asm_stop(as);
}

static void stray(Assembler *as, const Statement *line)
{
    compass_error(as, 'O', NULL, "%s has nothing to belong to", line->operation);
}

typedef enum {
    LABEL_HERE,  /* the label is the location before it */
    LABEL_AFTER, /* or after it */
    LABEL_OWN    /* it has its own use for the label, or none */
} LabelUse;

/* clang-format off */
static const struct PseudoOp {
    const char *names; /* each between blanks */
    Pseudo *perform;   /* NULL if it only shapes COMPASS's own listing or deck */
    LabelUse label;
} pseudo_ops[] = {
    {" CON ", constants, LABEL_HERE}, {" DATA ", data, LABEL_HERE}, {" DIS ", display, LABEL_HERE},
    {" VFD ", fields, LABEL_HERE}, {" BSS BSSZ ", reserve, LABEL_HERE}, {" END ", end_card, LABEL_HERE},
    {" ORG LOC ", origin, LABEL_AFTER}, {" USE ", use, LABEL_OWN},
    {" EQU = SET MAX MIN ", equate, LABEL_OWN}, {" BASE ", base, LABEL_OWN},
    {" QUAL ", qualify, LABEL_OWN}, {" SST ", system_text, LABEL_OWN},
    {" MACRO ", compass_macro, LABEL_OWN}, {" PURGMAC ", compass_purge, LABEL_OWN},
    {" MICRO ", compass_micro, LABEL_OWN}, {" DECMIC OCTMIC ", compass_number_micro, LABEL_OWN},
    {" DUP ", compass_dup, LABEL_OWN}, {" ECHO ", compass_echo, LABEL_OWN},
    {" STOPDUP ", compass_stopdup, LABEL_OWN}, {" IF ", compass_if, LABEL_OWN},
    {" IFC ", compass_if_characters, LABEL_OWN}, {" ELSE ", compass_else, LABEL_OWN},
    {" IFEQ IFNE IFGT IFGE IFLT IFLE IFPL IFMI ", compass_if_values, LABEL_OWN},
    {" ERR ERRNG ERRMI ERRPL ERRZR ERRNZ ", compass_err, LABEL_OWN},
    {" ENDM ENDD LOCAL ", stray, LABEL_OWN},
    {" IDENT PERIPH ABS ENTRY ENDIF TITLE TTL SPACE EJECT LIST NOREF XREF COMMENT CTEXT ENDX ", NULL,
     LABEL_OWN},
};
/* clang-format on */

static const struct PseudoOp *find_pseudo_op(const char *name)
{
    char word[16];
    snprintf(word, sizeof word, " %.12s ", name);
    for (unsigned i = 0; i < LENGTH(pseudo_ops); i++)
        if (strcasestr(pseudo_ops[i].names, word))
            return &pseudo_ops[i];
    return NULL;
}

static Op find_op(const char *name)
{
    Op op = 0;
    while (op < OP_COUNT && !asm_is(name, cdc_pp_op_names[op]))
        op++;
    return op;
}

static bool statement(Assembler *as, const Statement *line)
{
    const Definition *macro = compass_find(((Compass *)asm_context(as))->macros, line->operation);
    const struct PseudoOp *pseudo = find_pseudo_op(line->operation);
    Op op = find_op(line->operation);
    if (macro) {
        compass_expand(as, macro, line);
    } else if (op < OP_COUNT) {
        compass_bind(as);
        instruction(as, op, line->operands);
    } else if (pseudo) {
        const char *label = pseudo->label == LABEL_AFTER ? asm_take_label(as) : "";
        if (pseudo->label == LABEL_HERE)
            compass_bind(as);
        if (pseudo->perform)
            pseudo->perform(as, line);
        if (*label)
            compass_define(as, label, (int64_t)asm_location(as), SYMBOL_LABEL);
        asm_take_label(as);
    } else {
        note_extent(as);
        if (*line->operation != '.')
            asm_flag(as, 'O');
        return false;
    }
    return true;
}

static const char *next_field(Assembler *as, const char **text, const char *line)
{
    const char *start = *text + strspn(*text, " ");
    if (start - line >= COMMENT_COLUMN && start - *text > 1)
        start += strlen(start);
    *text = start + strcspn(start, " ");
    return asm_slice(as, start, (size_t)(*text - start));
}

static bool is_operation(Assembler *as, const char *name)
{
    return *name && (find_op(name) < OP_COUNT || find_pseudo_op(name) ||
                     compass_find(((Compass *)asm_context(as))->macros, name));
}

/* A label starts in column 1 or 2, and a comment by column 30. */
static void split(Assembler *as, Statement *line)
{
    const char *text = line->line;
    if (*text == '*' || *text == ';')
        return;
    bool labelled = strspn(text, " ") < 2;
    const char *first = next_field(as, &text, line->line), *rest = text;
    const char *second = next_field(as, &rest, line->line);
    if (labelled && (is_operation(as, second) || !is_operation(as, first))) {
        size_t length = strlen(first);
        line->label =
            length > 1 && first[length - 1] == ':' ? asm_slice(as, first, length - 1) : first;
        line->operation = *second || !*first ? second : "BSS";
        text = rest;
    } else {
        line->operation = first;
    }
    rest = text;
    line->operands = *next_field(as, &rest, line->line) ? text + strspn(text, " ") : "";
    if (*line->operands == ';')
        line->operands = "";
}

static int64_t expression(Assembler *as, const char **text)
{
    *text += strspn(*text, " ");
    return compass_value(as, text, 18);
}

static void begin(Assembler *as)
{
    *(Compass *)asm_context(as) = (Compass){.base = 'D',
                                            .previous_base = 'D',
                                            .qualifier = "",
                                            .previous_qualifier = "",
                                            .block_count = 1};
}

static void end(Assembler *as)
{
    Compass *compass = asm_context(as);
    note_extent(as);
    uint64_t next = compass->blocks[0].end;
    asm_define(as, "%literals", (Symbol){.value = (int64_t)next});
    asm_set_space(as, 0);
    for (const Literal *literal = compass->literals; literal; literal = literal->next) {
        asm_set_location(as, next);
        emit(as, literal->words, literal->count);
        next += literal->count;
    }
    for (unsigned i = 1; i < compass->block_count; i++) {
        const char *name = asm_format(as, "%%block %u", i);
        const Symbol *start = asm_find(as, name);
        uint64_t length = compass->blocks[i].end - (start ? (uint64_t)start->value : 0);
        asm_define(as, name, (Symbol){.value = (int64_t)next});
        next += length;
    }
}

/* Stand-ins for the macros that the operating systems gave to every PP program. */
static const char prelude[] = "          MACRO  SUBR,NAME\n"
                              " NAME_X   LJM    *\n"
                              " NAME     EQU    *-1\n"
                              "          ENDM\n"
                              "          MACRO  ENM,NAME,BACK\n"
                              " NAME_BACK LJM   *\n"
                              " NAME     EQU    *-1\n"
                              "          ENDM\n"
                              " UJK      MACRO  TARGET\n"
                              "          LJM    TARGET\n"
                              "          ENDM\n"
                              "          ECHO   3,OP=(LD,AD,LP,LM)\n"
                              " OP_K     MACRO  VALUE\n"
                              "          OP_C   VALUE\n"
                              "          ENDM\n"
                              " SBK      MACRO  VALUE\n"
                              "          ADC    -VALUE\n"
                              "          ENDM\n";

const Syntax compass_syntax = {.word_addresses = true,
                               .origin = COMPASS_ORIGIN,
                               .dotted_directives = true,
                               .prelude = prelude,
                               .context_size = sizeof(Compass),
                               .statement = statement,
                               .begin = begin,
                               .end = end,
                               .rewrite = compass_rewrite,
                               .split = split,
                               .expression = expression};
