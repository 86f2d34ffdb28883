/* Expressions. Arithmetic wraps at 64 bits. */
#include "frontend/asm/assembler.h"
#include "support/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* Longer tokens come before those they start with. `code` is what apply() knows it by. */
static const struct Operator {
    char token[3], code;
    unsigned precedence;
} operators[] = {{"+", '+', 9},  {"-", '-', 9},  {"*", '*', 10}, {"/", '/', 10}, {"%", '%', 10},
                 {"||", 'o', 1}, {"&&", 'a', 2}, {"==", '=', 6}, {"!=", 'n', 6}, {"<=", 'l', 7},
                 {">=", 'g', 7}, {"<<", 'L', 8}, {">>", 'R', 8}, {"|", '|', 3},  {"^", '^', 4},
                 {"&", '&', 5},  {"<", '<', 7},  {">", '>', 7},  {"", 0, 0}};

static int64_t apply(Assembler *as, const char *at, char code, int64_t a, int64_t b)
{
    uint64_t x = (uint64_t)a, y = (uint64_t)b;
    switch (code) {
    case 'o':
        return a || b;
    case 'a':
        return a && b;
    case '=':
        return a == b;
    case 'n':
        return a != b;
    case 'l':
        return a <= b;
    case 'g':
        return a >= b;
    case '<':
        return a < b;
    case '>':
        return a > b;
    case '|':
        return a | b;
    case '^':
        return a ^ b;
    case '&':
        return a & b;
    case '+':
        return (int64_t)(x + y);
    case '-':
        return (int64_t)(x - y);
    case '*':
        return (int64_t)(x * y);
    case 'L':
    case 'R':
        if (!asm_check_range(as, at, "the shift", b, 0, 63))
            return 0;
        return code == 'L' ? (int64_t)(x << b) : a >> b;
    default:
        if (b == 0)
            asm_error(as, at, "division by zero");
        if (b == 0 || b == -1)
            return b && code == '/' ? (int64_t)-x : 0;
        return code == '/' ? a / b : a % b;
    }
}

static int64_t number(Assembler *as, const char **text)
{
    const char *start = *text, *digits = start;
    unsigned radix = as->radix;
    while (isalnum((unsigned char)**text) || **text == '_')
        ++*text;
    char prefix = (char)(*start == '0' ? tolower((unsigned char)start[1]) : 0);
    if (prefix == 'x' || prefix == 'o' || (prefix == 'b' && radix != 16)) {
        radix = prefix == 'x' ? 16 : prefix == 'o' ? 8 : 2;
        digits += 2;
    }
    uint64_t value = 0;
    bool valid = digits < *text, overflow = false;
    for (; digits < *text; digits++) {
        int c = tolower((unsigned char)*digits);
        unsigned digit = (unsigned)(isdigit(c) ? c - '0' : c - 'a' + 10);
        if (c == '_')
            continue;
        valid &= digit < radix;
        overflow |= __builtin_mul_overflow(value, radix, &value);
        overflow |= __builtin_add_overflow(value, digit, &value);
    }
    int length = (int)(*text - start);
    if (!valid)
        asm_error(as, start, "'%.*s' is not a number in radix %u", length, start, radix);
    else if (overflow)
        asm_error(as, start, "%.*s does not fit in 64 bits", length, start);
    return valid && !overflow ? (int64_t)value : 0;
}

static int64_t characters(Assembler *as, const char *at, const char *string)
{
    const Syntax *syntax = as->syntax;
    unsigned bits = syntax->character ? syntax->character_bits : 8;
    uint64_t value = 0;
    for (unsigned used = bits; *string; used += bits) {
        const char *start = string;
        uint32_t unicode = text_take_character(&string);
        int code = syntax->character ? syntax->character(unicode)
                   : unicode < 128   ? (int)unicode
                                     : -1;
        if (code < 0)
            asm_error(as, at, "the machine has no character '%.*s'", (int)(string - start), start);
        else if (used > 64)
            asm_error(as, at, "a value holds at most %u characters", 64 / bits);
        else
            value = value << bits | (unsigned)code;
    }
    return (int64_t)value;
}

static int64_t binary(Assembler *as, const char **text, unsigned precedence);
static int64_t term(Assembler *as, const char **text);

static int64_t standard_term(Assembler *as, const char **text)
{
    const char *start = *text, *word;
    if (isdigit((unsigned char)*start))
        return number(as, text);
    if ((word = asm_string(as, text)))
        return characters(as, start, word);
    if ((word = asm_name(as, text)))
        return asm_lookup(as, word)->value;
    if (!*start || !strchr("*(-+~!", *start)) {
        asm_error(as, start, *start ? "expected a value, not '%.20s'" : "expected a value", start);
        return 0;
    }
    ++*text;
    if (*start == '*')
        return asm_here(as);
    if (*start == '(') {
        int64_t value = binary(as, text, 1);
        asm_expect(as, text, ")");
        return value;
    }
    uint64_t value = (uint64_t)term(as, text);
    return (int64_t)(*start == '-'   ? -value
                     : *start == '~' ? ~value
                     : *start == '!' ? !value
                                     : value);
}

static int64_t term(Assembler *as, const char **text)
{
    int64_t value = 0;
    *text = asm_skip_spaces(*text);
    if (as->nesting++ >= MAX_NESTING) {
        asm_error(as, *text, "the expression is nested more than %d deep", MAX_NESTING);
        *text += strlen(*text);
    } else if (!as->syntax->term || !as->syntax->term(as, text, &value)) {
        value = standard_term(as, text);
    }
    as->nesting--;
    return value;
}

static int64_t binary(Assembler *as, const char **text, unsigned precedence)
{
    for (int64_t value = term(as, text);;) {
        const char *at = asm_skip_spaces(*text);
        if (!*at || *at == ')' || *at == ',')
            return value;
        const struct Operator *found = operators;
        while (found->token[0] &&
               (at[0] != found->token[0] || (found->token[1] && at[1] != found->token[1])))
            found++;
        if (found->precedence < precedence)
            return value;
        *text = at + (found->token[1] ? 2 : 1);
        value = apply(as, at, found->code, value, binary(as, text, found->precedence + 1));
    }
}

int64_t asm_expression(Assembler *as, const char **text)
{
    return as->syntax->expression ? as->syntax->expression(as, text) : binary(as, text, 1);
}

int64_t asm_evaluate(Assembler *as, const char *text)
{
    int64_t value = asm_expression(as, &text);
    asm_expect_end(as, text);
    return value;
}

void asm_set_radix(Assembler *as, unsigned radix)
{
    as->radix = radix;
}

bool asm_check_range(Assembler *as, const char *at, const char *what, int64_t value, int64_t low,
                     int64_t high)
{
    if (value >= low && value <= high)
        return true;
    asm_error(as, at, "%s %" PRId64 " is outside %" PRId64 " to %" PRId64, what, value, low, high);
    return false;
}
