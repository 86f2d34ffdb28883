/* COMPASS's lines, its symbols, and the choice of statement. */
#include "frontend/cdc_pp/asm/compass.h"

#include <ctype.h>
#include <string.h>

enum {
    COMMENT_COLUMN = 29 /* from 0 */
};

const char *compass_qualified(Assembler *as, const char *qualifier, const char *name)
{
    if (!*qualifier)
        return name;
    char *full = asm_allocate_text(as, strlen(qualifier) + strlen(name) + 2), *end = full;
    *end++ = '/';
    end = asm_put(end, qualifier, SIZE_MAX);
    *end++ = '/';
    asm_put(end, name, SIZE_MAX);
    return full;
}

void compass_define(Assembler *as, const char *name, int64_t value, SymbolKind kind)
{
    const char *full = compass_qualified(as, ((Compass *)asm_context(as))->qualifier, name);
    const char *end = name;
    while (compass_is_name_character(*end))
        end++;
    if (*end || !*name || *name == '=' || isdigit((unsigned char)*name)) {
        compass_error(as, 'L', name, "'%s' cannot be a symbol", name);
        return;
    }
    const Symbol *old =
        kind != SYMBOL_VARIABLE && asm_defined(as, full) ? asm_find(as, full) : NULL;
    if (old && old->kind == SYMBOL_LABEL)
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
    const char *name = compass_first_word(as, line->operands), *old = compass->qualifier;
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
    const char *text = line->operands, *remote = compass_take_remote(as, "");
    if (*remote) { /* This card comes again after it. */
        asm_push_text(as, "remote code", asm_format(as, "%s%s\n", remote, line->line));
        return;
    }
    compass_bind(as);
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
    {" CON ", compass_con, LABEL_HERE},
    {" DATA ", compass_data_items, LABEL_HERE},
    {" DIS ", compass_dis, LABEL_HERE},
    {" VFD ", compass_vfd, LABEL_HERE},
    {" BSS BSSZ ", compass_bss, LABEL_HERE},
    {" END ", end_card, LABEL_OWN},
    {" ORG LOC ", compass_org, LABEL_AFTER},
    {" USE ", compass_use, LABEL_OWN},
    {" EQU = SET MAX MIN ", equate, LABEL_OWN},
    {" BASE ", base, LABEL_OWN},
    {" QUAL ", qualify, LABEL_OWN},
    {" SST ", system_text, LABEL_OWN},
    {" MACRO ", compass_macro, LABEL_OWN},
    {" PURGMAC ", compass_purge, LABEL_OWN},
    {" MICRO ", compass_micro, LABEL_OWN},
    {" DECMIC OCTMIC ", compass_number_micro, LABEL_OWN},
    {" DUP ", compass_dup, LABEL_OWN},
    {" ECHO ", compass_echo, LABEL_OWN},
    {" RMT ", compass_rmt, LABEL_OWN},
    {" HERE ", compass_here, LABEL_OWN},
    {" STOPDUP ", compass_stopdup, LABEL_OWN},
    {" IF ", compass_if, LABEL_OWN},
    {" IFC ", compass_if_characters, LABEL_OWN},
    {" ELSE ", compass_else, LABEL_OWN},
    {" IFEQ IFNE IFGT IFGE IFLT IFLE IFPL IFMI ", compass_if_values, LABEL_OWN},
    {" ERR ERRNG ERRMI ERRPL ERRZR ERRNZ ", compass_err, LABEL_OWN},
    {" ENDM ENDD LOCAL ", stray, LABEL_OWN},
    {" IDENT PERIPH ABS ENTRY ENDIF TITLE TTL SPACE EJECT LIST NOREF XREF COMMENT CTEXT ENDX ", NULL,
     LABEL_OWN},
};
/* clang-format on */

/* These two give the length of their table for a name that is not in it. */
static unsigned find_pseudo_op(const char *name)
{
    char word[16] = " ";
    size_t length = 1;
    for (; *name && length < sizeof word - 2; name++)
        word[length++] = (char)toupper((unsigned char)*name);
    word[length] = ' ';
    unsigned i = 0;
    while (i < LENGTH(pseudo_ops) && !strstr(pseudo_ops[i].names, word))
        i++;
    return i;
}

static unsigned find_op(const char *name)
{
    Op op = 0;
    while (op < OP_COUNT && !asm_is(name, cdc_pp_op_names[op]))
        op++;
    return op;
}

static const struct PseudoOp *pseudo_op_of(Assembler *as, const char *name)
{
    unsigned index = asm_search(as, find_pseudo_op, name);
    return index < LENGTH(pseudo_ops) ? &pseudo_ops[index] : NULL;
}

static bool statement(Assembler *as, const Statement *line)
{
    const Definition *macro = compass_find(as, TABLE_MACROS, line->operation);
    Op op = asm_search(as, find_op, line->operation);
    const struct PseudoOp *pseudo = op < OP_COUNT ? NULL : pseudo_op_of(as, line->operation);
    if (macro) {
        compass_expand(as, macro, line);
    } else if (op < OP_COUNT) {
        compass_bind(as);
        compass_instruction(as, op, line->operands);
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
        compass_note_extent(as);
        if (*line->operation != '.')
            asm_flag(as, 'O');
        return false;
    }
    return true;
}

static const char *next_field(Assembler *as, const char **text, const char *line)
{
    const char *start = asm_skip_spaces(*text);
    if (start - line >= COMMENT_COLUMN && start - *text > 1)
        start += strlen(start);
    for (*text = start; **text && **text != ' ';)
        ++*text;
    return asm_slice(as, start, (size_t)(*text - start));
}

static bool is_operation(Assembler *as, const char *name)
{
    return *name && (asm_search(as, find_op, name) < OP_COUNT || pseudo_op_of(as, name) ||
                     compass_find(as, TABLE_MACROS, name));
}

/* HERE is a likely label, so in a label's columns these two are never taken for operations. */
static bool is_remote_word(Assembler *as, const char *name)
{
    return (asm_is(name, "HERE") || asm_is(name, "RMT")) && !compass_find(as, TABLE_MACROS, name);
}

static bool has_no_label(const char *line)
{
    return line[0] == ' ' && line[1] == ' ';
}

/* A label starts in column 1 or 2, and a comment by column 30. */
static void split(Assembler *as, Statement *line)
{
    const char *text = line->line;
    if (*text == '*' || *text == ';')
        return;
    bool labelled = !has_no_label(text);
    const char *first = next_field(as, &text, line->line), *rest = text;
    const char *second = next_field(as, &rest, line->line), *after = text;
    if (labelled &&
        (is_operation(as, second) || !is_operation(as, first) || is_remote_word(as, first))) {
        size_t length = strlen(first);
        line->label =
            length > 1 && first[length - 1] == ':' ? asm_slice(as, first, length - 1) : first;
        line->operation = *second || !*first ? second : "BSS";
        after = rest;
        second = next_field(as, &rest, line->line);
    } else {
        line->operation = first;
    }
    line->operands = *second ? asm_skip_spaces(after) : "";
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
    if (*compass_take_remote(as, ""))
        compass_error(as, 'F', NULL, "code that RMT saved needs a HERE or an END after it");
    compass_place_blocks(as);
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
                               .splits_alike = has_no_label,
                               .expression = expression};
