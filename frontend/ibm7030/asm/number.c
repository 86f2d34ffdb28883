/* The numbers of DD and DDI, and arithmetic on them (CE, 8.3.2; STRAP-II, "Complete Rules for DD
 * Statements"). */
#include "frontend/ibm7030/asm/strap.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_EXPONENT = 2047,
    DECIMAL_PLACES = 20 /* to which a result is kept: more than any field can show */
};

static long take_number(Assembler *as, const char **text, int radix, const char *what, long limit)
{
    char *end;
    long number = strtol(*text, &end, radix);
    if (end == *text)
        asm_error(as, NULL, "expected the %s at '%.20s'", what, *text);
    *text = end;
    return asm_check_range(as, NULL, what, number, -limit, limit) ? number : 0;
}

EntryMode strap_entry_mode(Assembler *as, const char **text)
{
    if (**text == 'F') {
        ++*text;
        return (EntryMode){10, (int)labs(take_number(as, text, 10, "number of places", 96))};
    }
    long radix = take_number(as, text, 10, "radix", 16);
    bool valid = radix == 16 || asm_check_range(as, NULL, "radix", radix, 2, 10);
    return (EntryMode){valid ? (unsigned)radix : 10, NO_PLACES};
}

static void take_digits(Assembler *as, const char **text, unsigned radix, Number *number)
{
    const char *start = *text;
    for (;; ++*text) {
        int c = (unsigned char)**text;
        unsigned digit = isdigit(c) ? (unsigned)c - '0' : isxdigit(c) ? (unsigned)c - 'A' + 10 : 16;
        if (c == '.' && radix == 10 && !number->has_point) {
            number->has_point = true;
        } else if (digit >= radix || number->digits >> 120) {
            break;
        } else {
            number->digits = number->digits * radix + digit;
            number->scale -= number->has_point;
        }
    }
    if (*text == start)
        asm_error(as, NULL, "expected a number at '%.20s'", start);
}

static Number number_from(Assembler *as, long double value)
{
    Number number = {.negative = value < 0};
    value = fabsl(value);
    if (!isfinite(value)) {
        asm_error(as, NULL, "the result is too large, or a divisor is zero");
    } else if (value == floorl(value) && value < 0x1p64L) {
        number.digits = (uint64_t)value;
    } else {
        const char *text = asm_format(as, "%.*LE", DECIMAL_PLACES, value);
        take_digits(as, &text, 10, &number);
        number.scale += strtol(text + 1, NULL, 10);
    }
    return number;
}

long double strap_magnitude(Number number)
{
    long double ten = powl(10, (long double)labs(number.scale));
    return number.scale < 0 ? (long double)number.digits / ten : (long double)number.digits * ten;
}

static long double signed_value(Number number)
{
    return number.negative ? -strap_magnitude(number) : strap_magnitude(number);
}

/* The mathematical constants (STRAP-II, "System Symbols"). */
static Number constant(Assembler *as, const char **text)
{
    static const struct {
        const char *name;
        long double value;
    } constants[] = {{"$PI", M_PIl}, {"$E", M_El}, {"$M", M_LOG10El}, {"$N", M_LN2l}};
    const char *start = *text;
    if (!strncmp(start, "$INF", 4)) {
        *text += 4;
        return (Number){.digits = ones(48), .has_exponent = true, .exponent = LARGEST_EXPONENT};
    }
    for (unsigned i = 0; i < LENGTH(constants); i++) {
        size_t length = strlen(constants[i].name);
        if (!strncmp(start, constants[i].name, length)) {
            *text += length;
            return number_from(as, constants[i].value);
        }
    }
    asm_error(as, NULL, "'%.20s' is not $PI, $E, $M, $N or $INF", start);
    *text += strlen(start);
    return (Number){0};
}

/* One number, after its signs and its entry mode. The suffixes S and X belong to the whole field.
 */
static Number take_factor(Assembler *as, const char **text, EntryMode *mode, Number *field)
{
    bool negative = false;
    for (bool has_mode = false; **text == '+' || **text == '-' || (**text == '(' && !has_mode);) {
        if (*(*text)++ != '(') {
            negative = (*text)[-1] == '-';
            continue;
        }
        *mode = strap_entry_mode(as, text);
        *text += **text == ')';
        has_mode = true;
    }
    Number number = {0};
    if (**text == '$')
        number = constant(as, text);
    else
        take_digits(as, text, mode->radix, &number);
    number.negative = negative;
    if (number.has_exponent) {
        field->has_exponent = true;
        field->exponent = number.exponent;
    }
    while (**text == 'E' || **text == 'S' || **text == 'X') {
        char letter = *(*text)++;
        field->has_exponent |= letter == 'X';
        if (letter == 'E')
            number.scale += take_number(as, text, 10, "power of ten", 999);
        else if (letter == 'S')
            field->sign_byte = labs(take_number(as, text, 8, "sign byte", 255));
        else
            field->exponent = take_number(as, text, 10, "exponent", LARGEST_EXPONENT);
    }
    return number;
}

/* A number that stands alone keeps all its digits. Arithmetic has the host's long double. */
static Number take_sum(Assembler *as, const char **text, EntryMode *mode, Number *field)
{
    Number first = take_factor(as, text, mode, field);
    if (!**text || !strchr("+-*/", **text))
        return first;
    long double sum = 0, product = signed_value(first);
    while (**text && strchr("+-*/", **text)) {
        char sign = *(*text)++;
        long double factor = signed_value(take_factor(as, text, mode, field));
        if (sign == '*') {
            product *= factor;
        } else if (sign == '/') {
            product /= factor;
        } else {
            sum += product;
            product = sign == '-' ? -factor : factor;
        }
    }
    return number_from(as, sum + product);
}

Number strap_number(Assembler *as, const char *text, EntryMode *mode)
{
    Number field = {0}, number = {0}; /* A field that is left out is zero. */
    if (*text && !strap_is_entry(text))
        number = take_sum(as, &text, mode, &field);
    number.sign_byte = field.sign_byte;
    number.has_exponent = field.has_exponent;
    number.exponent = field.exponent;
    strap_take_entries(as, &text, mode->radix);
    if (*text)
        asm_error(as, NULL, "unexpected '%.20s' in a number of radix %u", text, mode->radix);
    return number;
}
