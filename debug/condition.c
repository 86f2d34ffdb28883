/* Reading and judging conditions. */
#include "debug/source.h"
#include "debug/source_values.h"
#include "frontend/machines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char relation_signs[] = "<>=!";

/* Takes a run of those signs, or a run of anything else up to a space. */
static void next_token(const char **text, char token[LONGEST_TERM])
{
    *text += strspn(*text, " ");
    size_t length = strspn(*text, relation_signs);
    if (!length)
        length = strcspn(*text, " <>=!");
    snprintf(token, LONGEST_TERM, "%.*s", (int)length, *text);
    *text += length;
}

static unsigned relation_of(const char *token)
{
    static const struct {
        const char *sign;
        unsigned relation;
    } relations[] = {{"=", IS_EQUAL},
                     {"==", IS_EQUAL},
                     {"!=", IS_LESS | IS_GREATER},
                     {"<>", IS_LESS | IS_GREATER},
                     {"<", IS_LESS},
                     {"<=", IS_LESS | IS_EQUAL},
                     {">", IS_GREATER},
                     {">=", IS_GREATER | IS_EQUAL}};
    for (size_t i = 0; i < sizeof relations / sizeof *relations; i++)
        if (!strcmp(token, relations[i].sign))
            return relations[i].relation;
    return 0;
}

/* Any procedure's will do, since the point may be in another than the chosen one. */
static bool is_source_name(const Debugger *debugger, const char *text)
{
    const char *name;
    for (unsigned i = 0; (name = debugger_source_name(debugger, i)); i++)
        if (*name && !strcasecmp(name, text))
            return true;
    return false;
}

static bool read_holder(const Debugger *debugger, Term *term, Error *error)
{
    int index = read_register(debugger, term->text);
    if (is_source_name(debugger, term->text)) {
        term->kind = TERM_MOVING;
        return true;
    }
    if (index >= 0) {
        term->kind = TERM_REGISTER;
        term->index = (unsigned)index;
        return true;
    }
    term->kind = strchr(term->text, '$') ? TERM_MOVING : TERM_WORD;
    if (term->kind == TERM_WORD)
        return read_address(debugger, term->text, &term->index, &term->address, error);
    char name[LONGEST_TERM];
    const char *start = strchr(term->text, '$') + 1;
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "+-"), start);
    return machine_find_register(debugger->machine, name, error) >= 0;
}

static bool read_right(const Debugger *debugger, const Term *left, Term *term, Error *error)
{
    const Machine *machine = debugger->machine;
    const char *text = term->text;
    const ProgramConstant *constant = program_constant_named(debugger->program, text);
    if (constant && !program_symbol_named(debugger->program, text) &&
        read_register(debugger, text) < 0) {
        term->kind = TERM_NUMBER;
        term->value = (long double)constant->value;
        return true;
    }
    if (!isdigit((unsigned char)text[*text == '-']))
        return read_holder(debugger, term, error);
    if (*text == '-' || strchr(text, '.') || is_source_name(debugger, left->text)) {
        char *end;
        term->kind = TERM_NUMBER;
        term->value = strtold(text, &end);
        return !*end || error_set(error, "'%s' is not a decimal number", text);
    }
    uint64_t bits;
    unsigned radix = left->kind == TERM_REGISTER ? machine->registers[left->index].radix
                                                 : machine->spaces[left->index].radix;
    if (!read_value(text, radix, 64, &bits, error))
        return false;
    term->kind = TERM_BITS;
    term->value = (long double)bits;
    return true;
}

/* While processors run ahead, only a processor's own memory is as it should be. */
static bool needs_stop(const Debugger *debugger, const Term *term)
{
    return term->kind == TERM_MOVING || (term->kind == TERM_WORD && debugger->machine->run_ahead &&
                                         term->index != debugger->cpu);
}

bool condition_read(const Debugger *debugger, Words words, Condition *condition, Error *error)
{
    *condition = (Condition){0};
    for (size_t used = 0; *words; words++) {
        used += (size_t)snprintf(condition->text + used, sizeof condition->text - used, "%s%s",
                                 used ? " " : "", *words);
        if (used >= sizeof condition->text)
            return error_set(error, "the condition is too long");
    }
    const char *text = condition->text;
    char joint[LONGEST_TERM] = "and", sign[LONGEST_TERM];
    while (*joint) {
        bool is_or = !strcasecmp(joint, "or") || !strcmp(joint, "||");
        if (!is_or && strcasecmp(joint, "and") != 0 && strcmp(joint, "&&") != 0)
            return error_set(error, "expected `and` or `or`, not '%s'", joint);
        if (condition->count == MOST_COMPARISONS)
            return error_set(error, "a condition has at most %d comparisons", MOST_COMPARISONS);
        Comparison *it = &condition->comparisons[condition->count++];
        it->follows_or = is_or;
        next_token(&text, it->left.text);
        next_token(&text, sign);
        next_token(&text, it->right.text);
        if (!(it->relation = relation_of(sign)) || !*it->right.text)
            return error_set(error, "a condition compares a register or a word with a value, "
                                    "as in `if total >= 100.`");
        if (!read_holder(debugger, &it->left, error) ||
            !read_right(debugger, &it->left, &it->right, error))
            return false;
        condition->needs_stop |=
            needs_stop(debugger, &it->left) || needs_stop(debugger, &it->right);
        next_token(&text, joint);
    }
    return true;
}

/* On the Burroughs machines a word says that it is a number. Any other is taken as unsigned. */
static long double number_in(const Machine *machine, unsigned space, uint64_t word)
{
    Buffer meaning = {0};
    machine->describe(space, word, &meaning);
    const char *text = buffer_text(&meaning);
    bool is_number = !strncmp(text, "integer ", 8) || !strncmp(text, "real ", 5);
    long double number = is_number ? strtold(strchr(text, ' '), NULL) : (long double)word;
    buffer_free(&meaning);
    return number;
}

typedef struct {
    const Debugger *debugger;
    Vm *vm;
    unsigned cpu;
    Error *error;
} Judge;

static bool evaluate(const Judge *judge, const Term *term, bool as_bits, long double *value)
{
    const Machine *machine = judge->vm->machine;
    unsigned space = term->index;
    uint64_t address = term->address, word;
    Instance instance;
    if (term->kind == TERM_BITS || term->kind == TERM_NUMBER) {
        *value = term->value;
        return true;
    }
    if (term->kind == TERM_MOVING && is_source_name(judge->debugger, term->text)) {
        if (!find_instance(judge->debugger, term->text, &instance, judge->error))
            return false;
        if (!read_scalar(judge->debugger, &instance, &word))
            return error_set(judge->error, "%s has no simple value here", term->text);
        *value = real_of_word(word);
        return true;
    }
    if (term->kind == TERM_MOVING &&
        !read_address(judge->debugger, term->text, &space, &address, judge->error))
        return false;
    if (term->kind == TERM_REGISTER) {
        if (machine->settle)
            machine->settle(judge->vm);
        word = machine->get_register(judge->vm, judge->cpu, term->index);
        as_bits |= !holds_word(machine, term->index);
        space = 0;
    } else {
        word = judge->vm->memory[machine->spaces[space].base + address];
    }
    *value = as_bits ? (long double)word : number_in(machine, space, word);
    return true;
}

bool condition_judge(const Debugger *debugger, const Condition *condition, Vm *vm, unsigned cpu,
                     bool *holds, Error *error)
{
    const Judge judge = {debugger, vm, cpu, error};
    *holds = true;
    for (unsigned i = 0; i < condition->count; i++) {
        const Comparison *it = &condition->comparisons[i];
        bool as_bits = it->right.kind == TERM_BITS;
        long double left = 0, right = 0;
        if (it->follows_or && *holds)
            return true;
        if (!it->follows_or && !*holds)
            continue;
        if (!evaluate(&judge, &it->left, as_bits, &left) ||
            !evaluate(&judge, &it->right, as_bits, &right))
            return false;
        *holds = it->relation & (left < right ? IS_LESS : left > right ? IS_GREATER : IS_EQUAL);
    }
    return true;
}
