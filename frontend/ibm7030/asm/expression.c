/* Expressions and symbols (CE, 8.2.3 to 8.2.5). */
#include "frontend/ibm7030/asm/strap.h"

#include <ctype.h>
#include <string.h>

/* Small enough that a sum, or a count of words in bits, cannot overflow. */
#define LARGEST (INT64_C(1) << 56)

enum {
    DEEPEST = 64,     /* parentheses within parentheses */
    USES = USE_DU + 1 /* A symbol's first extra value is its use plus this times its index. */
};

const char *strap_field(Parts *parts)
{
    const char *start = parts->rest, *end = start;
    for (int depth = 0; *end && (*end != ',' || depth > 0); end++)
        depth += (*end == '(') - (*end == ')');
    parts->rest = end + (*end == ',');
    return asm_copy(parts->as, start, (size_t)(end - start));
}

static const char *take_name(Assembler *as, const char **text)
{
    const char *start = *text;
    while (isalnum((unsigned char)**text) || **text == '_')
        ++*text;
    return asm_copy(as, start, (size_t)(*text - start));
}

/* NAME$TAIL is a name of another block, and NAME$ one of an untailed block. */
static Quantity symbol(Assembler *as, const char **text)
{
    const char *name = take_name(as, text), *tail = ((Strap *)asm_context(as))->tail;
    if (**text == '$') {
        while (**text == '$') {
            ++*text;
            tail = take_name(as, text);
            name = *tail ? asm_format(as, "%s$%s", name, tail) : name;
        }
    } else if (tail && asm_find(as, asm_format(as, "%s$%s", name, tail))) {
        name = asm_format(as, "%s$%s", name, tail);
    }
    const Symbol *found = asm_lookup(as, name);
    Dds dds = {(Use)(found->extra[0] % USES), (unsigned)found->extra[1], (unsigned)found->extra[2]};
    unsigned index = (unsigned)(found->extra[0] / USES);
    if (found->kind == SYMBOL_LABEL || found->kind == SYMBOL_SYNONYM)
        return (Quantity){found->value, found->extra[3], true, false, dds, index};
    return (Quantity){0, found->value, false, found->kind == SYMBOL_DATUM, dds, index};
}

static int64_t take_digits(Assembler *as, const char **text, unsigned radix)
{
    int64_t number = 0;
    for (; radix > 10 ? isxdigit((unsigned char)**text) : isdigit((unsigned char)**text); ++*text) {
        int digit = **text <= '9' ? **text - '0' : **text - 'A' + 10;
        if (digit >= (int)radix)
            asm_error(as, NULL, "'%c' is not a digit in radix %u", **text, radix);
        else if (number >= LARGEST / radix)
            asm_error(as, NULL, "a number is too large");
        else
            number = number * radix + digit;
    }
    return number;
}

/* "(8)" is a radix if a term follows it, and otherwise an index. */
static void take_radix(Assembler *as, const char **text, unsigned *radix)
{
    const char *end = *text + (**text == '(' ? 1 + strspn(*text + 1, "0123456789") : 0);
    if (end <= *text + 1 || *end != ')' || !end[1] || strchr("*/)", end[1]))
        return;
    ++*text;
    int64_t number = take_digits(as, text, 10);
    ++*text;
    if (number == 16 || asm_check_range(as, NULL, "radix", number, 2, 10))
        *radix = (unsigned)number;
}

static int64_t bounded(Assembler *as, int64_t a, int64_t b, char sign)
{
    int64_t result = 0;
    bool overflows = sign == '*'   ? __builtin_mul_overflow(a, b, &result)
                     : sign == '+' ? __builtin_add_overflow(a, b, &result)
                                   : __builtin_sub_overflow(a, b, &result);
    if (!overflows && result < LARGEST && result > -LARGEST)
        return result;
    asm_error(as, NULL, "a number is too large");
    return 0;
}

static Quantity sum_of(Assembler *as, Quantity a, Quantity b, char sign)
{
    return (Quantity){.bits = bounded(as, a.bits, b.bits, sign),
                      .integer = bounded(as, a.integer, b.integer, sign),
                      .has_bits = a.has_bits || b.has_bits,
                      .is_datum = a.is_datum || b.is_datum,
                      .dds = b.dds.use ? b.dds : a.dds,
                      .index = b.index ? b.index : a.index};
}

/* Just past the parenthesis that closes this one. NULL if there is none, or they nest too deep. */
static const char *past_group(const char *text)
{
    for (int depth = 0; *text && depth <= DEEPEST; text++) {
        depth += (*text == '(') - (*text == ')');
        if (!depth)
            return text + 1;
    }
    return NULL;
}

/* A number, a symbol, or an expression in parentheses. */
static Quantity element(Assembler *as, const char **text, unsigned radix)
{
    if (**text == '$') {
        ++*text;
        return strap_system_symbol(as, take_name(as, text));
    }
    if (isalpha((unsigned char)**text))
        return symbol(as, text);
    const char *after = **text == '(' ? past_group(*text) : NULL;
    if (after) {
        const char *inside = asm_copy(as, *text + 1, (size_t)(after - *text - 2));
        Quantity group = strap_expression(as, &inside, &radix);
        if (*inside)
            asm_error(as, NULL, "unexpected '%.20s'", inside);
        *text = after;
        return group;
    }
    if (!isdigit((unsigned char)**text) && **text != '.')
        asm_error(as, NULL, "expected a number or a symbol at '%.20s'", *text);
    return (Quantity){.integer = take_digits(as, text, radix)};
}

/* A point makes a bit address: an integer counts words before it, and bits after it. Either side
 * may be a symbol, as in TABLE.60. */
static Quantity term(Assembler *as, const char **text, unsigned *radix)
{
    take_radix(as, text, radix);
    Quantity words = element(as, text, *radix);
    if (**text != '.')
        return words;
    ++*text;
    take_radix(as, text, radix);
    if (!words.has_bits) {
        words.bits = bounded(as, words.integer, 64, '*');
        words.integer = 0;
    }
    bool is_hexadecimal = *radix > 10 && isxdigit((unsigned char)**text);
    Quantity bits = isalpha((unsigned char)**text) && !is_hexadecimal
                        ? symbol(as, text)
                        : (Quantity){.integer = take_digits(as, text, *radix)};
    bits = (Quantity){.bits = bits.bits + bits.integer, .has_bits = true, .dds = bits.dds};
    return sum_of(as, words, bits, '+');
}

/* A bit address that is multiplied or divided by an integer stays a bit address. In any other
 * product, it is an integer that counts bits. */
static Quantity product(Assembler *as, const char **text, unsigned *radix)
{
    Quantity a = term(as, text, radix);
    while (**text == '*' || **text == '/') {
        bool divides = *(*text)++ == '/';
        Quantity b = term(as, text, radix);
        if (b.has_bits && (a.has_bits || divides)) {
            a = (Quantity){.integer = a.bits + a.integer};
            b = (Quantity){.integer = b.bits + b.integer};
        }
        int64_t by = b.has_bits ? a.integer : b.integer;
        if (divides && by <= 0)
            asm_error(as, NULL, "a divisor must be greater than zero");
        a = b.has_bits ? b : a;
        a.bits = divides && by > 0 ? a.bits / by : bounded(as, a.bits, by, '*');
        a.integer = divides && by > 0 ? a.integer / by : bounded(as, a.integer, by, '*');
    }
    return a;
}

/* Parentheses that start a field hold its index or an entry, unless arithmetic goes on after them.
 */
static bool starts_a_term(const char *text)
{
    if (*text != '(')
        return *text != '\0';
    const char *after = past_group(text);
    return after && *after && strchr("+-*/.", *after) && !strap_is_entry(text);
}

Quantity strap_expression(Assembler *as, const char **text, unsigned *radix)
{
    Quantity sum = {0};
    take_radix(as, text, radix);
    for (bool first = starts_a_term(*text); first || **text == '+' || **text == '-';
         first = false) {
        char sign = **text == '-' ? '-' : '+';
        *text += **text == sign;
        sum = sum_of(as, sum, product(as, text, radix), sign);
    }
    return sum;
}

Operand strap_operand(Assembler *as, const char *text)
{
    unsigned radix = 10;
    Operand operand = {.address = strap_expression(as, &text, &radix)};
    operand.index.integer = operand.address.index;
    if (*text == '(') {
        const char *after = past_group(text);
        if (after && strap_is_entry(after)) /* as in INFO(8)(.30)17 */
            take_radix(as, &text, &radix);
        if (!after)
            asm_error(as, NULL, "a ')' is missing, or parentheses nest more than %d deep", DEEPEST);
        else if (!strap_is_entry(text))
            operand.index = element(as, &text, 10);
        strap_take_entries(as, &text, radix);
    }
    if (*text)
        asm_error(as, NULL, "unexpected '%.20s'", text);
    return operand;
}

Quantity strap_quantity(Assembler *as, const char *text)
{
    Operand operand = strap_operand(as, text);
    const char *after = *text == '(' ? past_group(text) : NULL;
    if (after && !*after && !operand.index.has_bits) /* an integer in parentheses */
        return operand.index;
    if (operand.index.bits || operand.index.integer)
        asm_error(as, NULL, "'%.40s' cannot be indexed here", text);
    return operand.address;
}

int64_t strap_address(Assembler *as, Quantity quantity, unsigned unit)
{
    int64_t address = quantity.bits + bounded(as, quantity.integer, unit, '*');
    if (address >= -VALUE_SIGN && address <= VALUE_SIGN)
        return address;
    asm_error(as, NULL, "an address or operand does not fit its field");
    return 0;
}

unsigned strap_index(Assembler *as, Quantity quantity, unsigned highest)
{
    int64_t number = quantity.bits / 64 + quantity.integer;
    number -= quantity.has_bits && number >= WORD_X0 ? WORD_X0 : 0;
    return asm_check_range(as, NULL, "index register", number, 0, highest) ? (unsigned)number : 0;
}

void strap_define(Assembler *as, Quantity quantity)
{
    const char *name = asm_take_label(as);
    Symbol symbol = {.value = quantity.has_bits ? quantity.bits : quantity.integer,
                     .kind = quantity.has_bits   ? SYMBOL_SYNONYM
                             : quantity.is_datum ? SYMBOL_DATUM
                                                 : SYMBOL_CONSTANT,
                     .extra = {quantity.dds.use + USES * quantity.index, quantity.dds.length,
                               quantity.dds.byte, quantity.has_bits ? quantity.integer : 0}};
    if (*name)
        asm_define(as, name, symbol);
    else
        asm_error(as, NULL, "this statement needs a name");
}
