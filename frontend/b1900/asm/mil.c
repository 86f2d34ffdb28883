/* MIL's lines: labels, comments, defines and terms, and the choice of statement. */
#include "frontend/b1900/asm/mil.h"

#include "frontend/b1900/decode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    LABEL_COLUMNS = 5,
    LONGEST_LINE = 4096
};

static const char hex_digits[] = "0123456789ABCDEFabcdef";

/* The standard directives that need no dot. */
static const char *const undotted[] = {"=",     "EQU",     "ORG",     "WORD",   "RESERVE", "ALIGN",
                                       "REG",   "SETTING", "INCLUDE", "ASSERT", "ERROR",   "MACRO",
                                       "LOCAL", "EXITM",   "ENDM",    "REPEAT", "ENDR",    NULL};

static bool is_one_of(const char *word, const char *const *words)
{
    while (*words && !asm_is(word, *words))
        words++;
    return *words != NULL;
}

static unsigned is_undotted(const char *word)
{
    return is_one_of(word, undotted);
}

static bool is_name_character(char c)
{
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_' ||
           c == '-';
}

static size_t name_length(const char *text)
{
    size_t length = 0;
    while (is_name_character(text[length]))
        length++;
    return length;
}

/* Of a name, a quotation, a run of blanks or else one character. */
static size_t token_length(const char *text)
{
    if (*text == ' ')
        return (size_t)(asm_skip_spaces(text) - text);
    const char *close = *text == '"' || *text == '\'' ? strchr(text + 1, *text) : NULL;
    size_t length = close ? (size_t)(close + 1 - text) : name_length(text);
    return length ? length : 1;
}

/* Up to a comment. Within parentheses, an asterisk multiplies. `$` and `?` mark control cards. */
static size_t statement_length(const char *line)
{
    size_t length = 0;
    for (int depth = 0; line[length] && *line != '$' && *line != '?' && line[length] != ';' &&
                        (line[length] != '*' || depth > 0);
         length += token_length(line + length))
        depth += (line[length] == '(') - (line[length] == ')');
    while (length && line[length - 1] == ' ')
        length--;
    return length;
}

static void split(Assembler *as, Statement *statement)
{
    static const char *const never_labels[] = {"HALT", "EXIT", "NOP",  "BIND", "NORMALIZE", "BEGIN",
                                               "END",  "ELSE", "ENDM", "ENDR", "EXITM",     NULL};
    Statement bare = {"", "", "",
                      asm_slice(as, statement->line, statement_length(statement->line))};
    if (!bare.line[name_length(bare.line)] && !is_one_of(bare.line, never_labels))
        bare.label = bare.line;
    else
        asm_split(as, &bare);
    if (asm_search(as, is_undotted, bare.operation))
        bare.operation = asm_join(as, ".", bare.operation);
    *statement = (Statement){bare.label, bare.operation, bare.operands, statement->line};
}

/* Writes the text with defined names replaced, unless `out` is NULL, and returns its length. */
static size_t substitute(Assembler *as, const char *text, char *out)
{
    size_t size = 0;
    for (size_t length; *text; text += length) {
        length = token_length(text);
        const Name *name =
            is_name_character(*text) ? asm_table_find(as, TABLE_DEFINES, text, length) : NULL;
        size_t made = name ? strlen(name->text) : length;
        if (out)
            memcpy(out + size, name ? name->text : text, made);
        size += made;
    }
    return size;
}

static const char *expand(Assembler *as, const char *text)
{
    size_t size = substitute(as, text, NULL);
    if (size > LONGEST_LINE) {
        asm_error(as, NULL, "the line grows longer than %d characters", LONGEST_LINE);
        return "";
    }
    char *expansion = asm_allocate(as, size + 1);
    substitute(as, text, expansion);
    return expansion;
}

static const char *rewrite(Assembler *as, const char *line)
{
    Mil *mil = asm_context(as);
    Statement statement = {.line = line};
    split(as, &statement);
    mil->operations += *statement.operation != '\0';
    return !mil->has_defines || asm_is(statement.operation, "DEFINE") ? line : expand(as, line);
}

static const char *define(Assembler *as, const char *text)
{
    Mil *mil = asm_context(as);
    const char *name = asm_name(as, &text);
    if (!name)
        asm_error(as, text, "expected a name");
    else if (asm_table_find(as, TABLE_DEFINES, name, strlen(name)))
        asm_error(as, name, "'%s' is already defined", name);
    else if (asm_expect(as, &text, "=")) {
        text += strspn(text, " ");
        const char *expansion = expand(as, asm_slice(as, text, strcspn(text, "#")));
        mil_add(as, TABLE_DEFINES, name)->text = expansion;
        mil->has_defines = true;
    }
    return "";
}

/* clang-format off */
#define VERBS(ROW) \
    ROW(MOVE, mil_move) ROW(LIT, mil_lit) ROW(CLEAR, mil_clear) ROW(SET, mil_set) \
    ROW(RESET, mil_reset) ROW(AND, mil_and) ROW(OR, mil_or) ROW(EOR, mil_eor) ROW(INC, mil_inc) \
    ROW(DEC, mil_dec) ROW(SHIFT, mil_shift) ROW(ROTATE, mil_rotate) ROW(EXTRACT, mil_extract) \
    ROW(READ, mil_read) ROW(WRITE, mil_write) ROW(SWAP, mil_swap) ROW(COUNT, mil_count) \
    ROW(XCH, mil_xch) ROW(STORE, mil_store) ROW(LOAD, mil_load) ROW(ADD, mil_add_to) \
    ROW(SUBTRACT, mil_subtract) ROW(GO, mil_go) ROW(JUMP, mil_go) ROW(CALL, mil_call) \
    ROW(SKIP, mil_skip) ROW(IF, mil_if) ROW(ELSE, mil_else) ROW(BEGIN, mil_begin) \
    ROW(END, mil_end) ROW(DEFINE, define) ROW(BITS, mil_bits) ROW(TEXT, mil_text) \
    ROW(MICRO, mil_micro) ROW(MONITOR, mil_monitor) ROW(SEGMENT, mil_segment)
#define ENTRY(name, function) {#name, function},
#define NAME(name, function) #name,
static const struct { const char *name; Verb *assemble; } verbs[] = {
    VERBS(ENTRY) {"LOAD-MSMA", mil_load_msma}};
static const char *const operations[] = {
    VERBS(NAME) "NOP", "HALT", "NORMALIZE", "BIND", "DISPATCH", "CASSETTE", "BIAS", "CARRY",
    "CACHE", "DIAGNOSE", "EXIT", "OVERLAY", "LOAD-MSMA", NULL};
/* clang-format on */

static unsigned is_operation(const char *word)
{
    return is_one_of(word, operations);
}

/* LENGTH(verbs) if it is none. */
static unsigned find_verb(const char *word)
{
    unsigned i = 0;
    while (i < LENGTH(verbs) && !asm_is(word, verbs[i].name))
        i++;
    return i;
}

/* The number of the first phrase that may start with the word, or of the row that ends them. */
static unsigned first_phrase(const char *word)
{
    unsigned i = 0;
    while (b1900_phrases[i].text && strncasecmp(b1900_phrases[i].text, word, strlen(word)) != 0)
        i++;
    return i;
}

/* The phrase that is the whole statement. Those that only start alike are added to *others. */
static const Phrase *find_phrase(Assembler *as, const Statement *statement, const char **others)
{
    for (const Phrase *phrase = b1900_phrases + asm_search(as, first_phrase, statement->operation);
         phrase->text; phrase++) {
        const char *wanted = phrase->text, *text = statement->operands;
        if (!asm_accept(as, &wanted, statement->operation))
            continue;
        while (*wanted && asm_accept(as, &text, asm_copy(as, wanted + 1, name_length(wanted + 1))))
            wanted += 1 + name_length(wanted + 1);
        if (!*wanted && !*text)
            return phrase;
        *others = asm_format(as, "%s%s%s", *others, **others ? ", " : "", phrase->text);
    }
    return NULL;
}

/* A label is in the first column. One with a hyphen, which keeps it from being a misspelt verb, may
 * be in any of the first five. */
static bool is_label(const Statement *statement)
{
    static const char *const dotted[] = {"IF", "IFDEF", "IFNDEF", "ELSEIF", "ELSE", "ENDIF", NULL};
    const char *name = statement->operation;
    size_t indent = strspn(statement->line, " ");
    if (*name == '.')
        return *statement->line == '.' && !is_one_of(name + 1, dotted) &&
               !is_one_of(name, (const char *const[]){".ENDM", ".ENDR", NULL}) &&
               !(*statement->operands && is_one_of(name + 1, undotted));
    return !name[name_length(name)] && (!indent || (indent < LABEL_COLUMNS && strchr(name, '-')));
}

/* Takes a label, and the statement that may follow it, which must start with a known word. */
static bool take_label(Assembler *as, const Statement *statement, unsigned operations_read)
{
    const char *name = statement->operation, *rest = statement->operands;
    if (!is_label(statement))
        return false;
    const char *word = asm_copy(as, rest, name_length(rest));
    if (*rest && !is_one_of(word, operations) && !is_one_of(word, undotted) &&
        !asm_is_macro(as, word))
        return false;
    if (*name == '.')
        mil_place_local(as, name + 1);
    else
        asm_assemble_line(as, asm_join(as, name, ":"));
    if (*rest) {
        ((Mil *)asm_context(as))->operations = operations_read;
        asm_assemble_line(as, rest - 1); /* The blank keeps a lone word from being a label. */
    }
    return true;
}

static bool statement(Assembler *as, const Statement *statement)
{
    Mil *mil = asm_context(as);
    unsigned row = asm_search(as, find_verb, statement->operation);
    Verb *verb = row < LENGTH(verbs) ? verbs[row].assemble : NULL;
    const char *others = "";
    unsigned operations_read = mil->operations;
    bool follows_macro = operations_read > 1;
    mil->operations = 0;
    if (verb != mil_else)
        mil_close_clauses(as);
    if (!asm_search(as, is_operation, statement->operation))
        return take_label(as, statement, operations_read);
    if (mil->ended)
        asm_error(as, NULL, "this follows an END that has no BEGIN");
    if (follows_macro && verb != mil_begin && mil->clause && mil->clause->stage == CLAUSE_AWAITED)
        asm_error(as, NULL, "a macro after THEN or ELSE needs BEGIN and END");
    const Phrase *phrase = find_phrase(as, statement, &others);
    if (phrase)
        mil_emit(as, phrase->micro);
    else if (verb)
        asm_expect_end(as, verb(as, statement->operands));
    else
        asm_error(as, NULL, "expected %s", others);
    if (verb != mil_if && verb != mil_else && verb != define)
        mil_complete(as);
    return true;
}

static void end(Assembler *as)
{
    mil_close_clauses(as);
    if (((Mil *)asm_context(as))->clause)
        asm_error(as, NULL, "an IF or a BEGIN is not finished");
}

/* H3520 and @3520@ are hexadecimal. A minus sign must be told from the hyphen in a name. */
static bool term(Assembler *as, const char **text, int64_t *value)
{
    const char *start = *text;
    size_t digits = *start ? strspn(start + 1, hex_digits) : 0, length = name_length(start);
    if (*start == '-') {
        length = 1 + name_length(start + 1);
        for (int depth = 0; start[length] && (depth || (length == 1 && start[1] == '(')); length++)
            depth += (start[length] == '(') - (start[length] == ')');
        *value = (int64_t) - (uint64_t)asm_evaluate(as, asm_slice(as, start + 1, length - 1));
    } else if (*start == '@'
                   ? digits && start[digits + 1] == '@'
                   : toupper((unsigned char)*start) == 'H' && digits && digits + 1 == length &&
                         !asm_find(as, asm_slice(as, start, length))) {
        length = digits + (*start == '@' ? 2 : 1);
        *value = strtoll(start + 1, NULL, 16);
    } else {
        return false;
    }
    *text += length;
    return true;
}

const Syntax mil_syntax = {.units_per_word = WORD_BITS,
                           .unit_bits = 1,
                           .name_characters = "-",
                           .dotted_directives = true,
                           .operations = operations,
                           .context_size = sizeof(Mil),
                           .statement = statement,
                           .end = end,
                           .rewrite = rewrite,
                           .split = split,
                           .term = term,
                           .character = mil_character,
                           .character_bits = 8};
