/* The standard directives (syntax.h). */
#include "frontend/asm/assembler.h"
#include "frontend/machines.h"
#include "support/number.h"

static void define(Assembler *as, const Statement *statement, SymbolKind kind)
{
    const char *name = asm_take_label(as);
    if (*name)
        asm_define(as, name,
                   (Symbol){.value = asm_evaluate(as, statement->operands), .kind = kind});
    else
        asm_error(as, NULL, "%s needs a name in front", statement->operation);
}

static void constant(Assembler *as, const Statement *statement)
{
    define(as, statement, SYMBOL_CONSTANT);
}

static void variable(Assembler *as, const Statement *statement)
{
    define(as, statement, SYMBOL_VARIABLE);
}

/* The operand, which is a number of words, in units; 0 if it is out of range. */
static uint64_t words_operand(Assembler *as, const Statement *statement, int64_t least)
{
    int64_t count = asm_evaluate(as, statement->operands);
    int64_t most = (int64_t)as->machine->spaces[as->space].words;
    bool valid = asm_check_range(as, statement->operands, "the count", count, least, most);
    return valid ? (uint64_t)count * asm_units_per_word(as) : 0;
}

static void origin(Assembler *as, const Statement *statement)
{
    const char *label = asm_take_label(as);
    uint64_t scale = as->syntax->word_addresses ? asm_units_per_word(as) : 1;
    uint64_t end = as->machine->spaces[as->space].words * asm_units_per_word(as) / scale;
    int64_t address = asm_evaluate(as, statement->operands);
    if (asm_check_range(as, statement->operands, "the address", address, 0, (int64_t)end - 1))
        asm_set_location(as, (uint64_t)address * scale);
    if (*label)
        buffer_add(&as->waiting, &label, sizeof label);
}

static void space(Assembler *as, const Statement *statement)
{
    Error error;
    int index = machine_find_space(as->machine, statement->operands, &error);
    if (index < 0)
        asm_error(as, statement->operands, "%s", error.text);
    else
        asm_set_space(as, (unsigned)index);
}

static void words(Assembler *as, const Statement *statement)
{
    unsigned bits = as->machine->spaces[as->space].bits;
    const char *text = statement->operands;
    do {
        asm_finish_word(as);
        const char *at = asm_skip_spaces(text);
        int64_t value = asm_expression(as, &text);
        if (bits < 64)
            asm_check_range(as, at, "the word", value, -(int64_t)low_bits(bits - 1) - 1,
                            (int64_t)low_bits(bits));
        asm_emit_word(as, (uint64_t)value);
    } while (asm_accept(as, &text, ","));
    asm_expect_end(as, text);
}

static void reserve(Assembler *as, const Statement *statement)
{
    asm_finish_word(as);
    asm_reserve(as, words_operand(as, statement, 0));
}

static void align(Assembler *as, const Statement *statement)
{
    asm_finish_word(as);
    if (*statement->operands)
        asm_align(as, words_operand(as, statement, 1));
}

/* "NAME, value", where the comma may be left out. NULL after an error. */
static const char *named_value(Assembler *as, const char *text, uint64_t *value)
{
    const char *name = asm_name(as, &text);
    if (!name) {
        asm_error(as, text, "expected a name and a value");
        return NULL;
    }
    if (!asm_accept(as, &text, ","))
        asm_accept(as, &text, "=");
    *value = (uint64_t)asm_evaluate(as, text);
    return name;
}

static void start_register(Assembler *as, const Statement *statement)
{
    uint64_t value;
    const char *name = named_value(as, statement->operands, &value);
    if (name)
        asm_set_register(as, name, value);
}

static void setting(Assembler *as, const Statement *statement)
{
    uint64_t value;
    Error error;
    const char *name = named_value(as, statement->operands, &value);
    if (name && !program_add_setting(as->program, name, value, &error))
        asm_error(as, name, "%s", error.text);
}

/* A string in quotes, or else the text as it is. */
static const char *string_operand(Assembler *as, const char *text)
{
    const char *string = asm_string(as, &text);
    if (string)
        asm_expect_end(as, text);
    return string ? string : asm_skip_spaces(text);
}

static void include(Assembler *as, const Statement *statement)
{
    asm_include(as, string_operand(as, statement->operands));
}

static void radix(Assembler *as, const Statement *statement)
{
    unsigned before = as->radix;
    as->radix = 10;
    int64_t value = asm_evaluate(as, statement->operands);
    bool valid = asm_check_range(as, statement->operands, "the radix", value, 2, 16);
    as->radix = valid ? (unsigned)value : before;
}

static void assertion(Assembler *as, const Statement *statement)
{
    const char *text = statement->operands, *message = "the assertion is false";
    int64_t value = asm_expression(as, &text);
    if (asm_accept(as, &text, ","))
        message = string_operand(as, text);
    else
        asm_expect_end(as, text);
    if (!value)
        asm_error(as, statement->operands, "%s", message);
}

static void own_error(Assembler *as, const Statement *statement)
{
    asm_error(as, NULL, "%s", string_operand(as, statement->operands));
}

static void end(Assembler *as, const Statement *statement)
{
    asm_expect_end(as, statement->operands);
    asm_stop(as);
}

static void leave(Assembler *as, const Statement *statement)
{
    asm_expect_end(as, statement->operands);
    asm_pop_text(as);
}

static void misplaced(Assembler *as, const Statement *statement)
{
    asm_error(as, NULL, "%s has no MACRO or REPEAT before it", statement->operation);
}

/* Its names were taken when the macro was defined. */
static void local(Assembler *as, const Statement *statement)
{
    if (as->inputs[as->depth - 1].is_file)
        misplaced(as, statement);
}

static const struct {
    const char *name;
    void (*perform)(Assembler *as, const Statement *statement);
} directives[] = {{"EQU", constant},
                  {"=", constant},
                  {"SET", variable},
                  {"ORG", origin},
                  {"SPACE", space},
                  {"WORD", words},
                  {"RESERVE", reserve},
                  {"ALIGN", align},
                  {"REG", start_register},
                  {"SETTING", setting},
                  {"INCLUDE", include},
                  {"RADIX", radix},
                  {"ASSERT", assertion},
                  {"ERROR", own_error},
                  {"END", end},
                  {"MACRO", asm_define_macro},
                  {"LOCAL", local},
                  {"EXITM", leave},
                  {"ENDM", misplaced},
                  {"REPEAT", asm_repeat},
                  {"ENDR", misplaced},
                  {NULL, NULL}};

const char *asm_directive_at(unsigned index)
{
    return directives[index].name;
}

const char *asm_directive_name(const Assembler *as, const char *operation)
{
    return *operation == '.' ? operation + 1 : as->syntax->dotted_directives ? "" : operation;
}

static unsigned find_directive(const char *name)
{
    unsigned i = 0;
    while (directives[i].name && !asm_is(name, directives[i].name))
        i++;
    return i;
}

bool asm_directive(Assembler *as, const char *name, const Statement *statement)
{
    unsigned i = asm_search(as, find_directive, name);
    if (directives[i].name) {
        directives[i].perform(as, statement);
        return true;
    }
    return asm_conditional(as, name, statement);
}
