/* Expressions, symbols and data descriptions (CE, 8.2.2 to 8.2.6). */
#include "frontend/ibm7030/asm/strap.h"
#include "frontend/ibm7030/io/exchange.h"

#include <ctype.h>
#include <string.h>

#define LARGEST                                                                                    \
    (INT64_C(1) << 56) /* so that a sum, or a count of words in bits, cannot overflow              \
                        */

static const struct {
    const char *name;
    unsigned word, bit, length;
} registers[] = {{"Z", 0, 0, 64},   {"IT", 1, 0, 19},  {"TC", 1, 28, 36},    {"IA", 2, 0, 18},
                 {"UB", 3, 0, 18},  {"LB", 3, 32, 18}, {"BC", 3, 57, 1},     {"MB", 4, 32, 32},
                 {"CA", 5, 12, 7},  {"CPU", 6, 0, 19}, {"LZC", 7, 17, 7},    {"AOC", 7, 44, 7},
                 {"L", 8, 0, 64},   {"R", 9, 0, 64},   {"SB", 10, 0, 8},     {"IND", 11, 0, 64},
                 {"RM", 13, 0, 64}, {"FT", 14, 0, 64}, {"MASK", 12, 20, 28}, {"TR", 15, 0, 64}};

static const struct {
    const char *name;
    unsigned index;
} channels[] = {{"DISK", CHANNEL_DISK},   {"DK", CHANNEL_DISK},      {"TC0", CHANNEL_TAPE_A},
                {"TC1", CHANNEL_TAPE_B},  {"RDR", CHANNEL_READER},   {"PCH", CHANNEL_PUNCH},
                {"PRT", CHANNEL_PRINTER}, {"CNSL", CHANNEL_CONSOLE}, {"CONSL", CHANNEL_CONSOLE}};

static const char *const index_names[] = {"0", "1", "2",  "3",  "4",  "5",  "6",  "7",
                                          "8", "9", "10", "11", "12", "13", "14", "15"};

const char *strap_field(Parts *parts)
{
    const char *start = parts->rest, *end = start;
    for (int depth = 0; *end && (*end != ',' || depth > 0); end++)
        depth += (*end == '(') - (*end == ')');
    parts->rest = end + (*end == ',');
    return asm_copy(parts->as, start, (size_t)(end - start));
}

int strap_indicator(const char *name, size_t length)
{
    if (length == 3 && !strncmp(name, "XPF", 3))
        return IND_XPFP;
    if (length == 2 && !strncmp(name, "PG", 2))
        return IND_PG0;
    for (int i = 0; i < INDICATOR_COUNT; i++)
        if (*ibm7030_indicator_names[i] == *name && strlen(ibm7030_indicator_names[i]) == length &&
            !strncmp(ibm7030_indicator_names[i], name, length))
            return i;
    return -1;
}

static Quantity bit_address(uint64_t bits, unsigned length)
{
    return (Quantity){.bits = (int64_t)bits, .has_bits = true, .dds = {USE_BU, length, 8}};
}

static Quantity system_symbol(Assembler *as, const char *name)
{
    int indicator = strap_indicator(name, strlen(name));
    if (!*name)
        return (Quantity){.bits = (int64_t)asm_location(as), .has_bits = true};
    if (indicator >= 0)
        return bit_address(64 * WORD_INDICATORS + (unsigned)indicator, 1);
    for (unsigned i = 0; i < LENGTH(index_names); i++)
        if (asm_is(name + (*name == 'X'), index_names[i]))
            return bit_address(64 * (WORD_X0 + i), 64);
    for (unsigned i = 0; i < LENGTH(registers); i++)
        if (asm_is(name, registers[i].name))
            return bit_address(64 * registers[i].word + registers[i].bit, registers[i].length);
    for (unsigned i = 0; i < LENGTH(channels); i++)
        if (asm_is(name, channels[i].name) || asm_is(name, asm_format(as, "%s0", channels[i].name)))
            return (Quantity){.integer = channel_address(channels[i].index)};
    asm_error(as, NULL, "'$%.40s' is not a system symbol", name);
    return (Quantity){.has_bits = true};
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
        ++*text;
        tail = take_name(as, text);
        name = *tail ? asm_format(as, "%s$%s", name, tail) : name;
    } else if (tail && asm_find(as, asm_format(as, "%s$%s", name, tail))) {
        name = asm_format(as, "%s$%s", name, tail);
    }
    const Symbol *found = asm_lookup(as, name);
    Dds dds = {(Use)found->extra[0], (unsigned)found->extra[1], (unsigned)found->extra[2]};
    if (found->kind == SYMBOL_LABEL || found->kind == SYMBOL_SYNONYM)
        return (Quantity){found->value, found->extra[3], true, false, dds};
    return (Quantity){0, found->value, false, found->kind == SYMBOL_DATUM, dds};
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
    if (end <= *text + 1 || *end != ')' || !end[1])
        return;
    ++*text;
    int64_t number = take_digits(as, text, 10);
    ++*text;
    if (number == 16 || asm_check_range(as, NULL, "radix", number, 2, 10))
        *radix = (unsigned)number;
}

static Quantity term(Assembler *as, const char **text, unsigned *radix)
{
    take_radix(as, text, radix);
    if (**text == '$') {
        ++*text;
        return system_symbol(as, take_name(as, text));
    }
    if (isalpha((unsigned char)**text))
        return symbol(as, text);
    if (!isdigit((unsigned char)**text) && **text != '.')
        asm_error(as, NULL, "expected a number or a symbol at '%.20s'", *text);
    int64_t whole = take_digits(as, text, *radix);
    if (**text != '.')
        return (Quantity){.integer = whole};
    ++*text;
    take_radix(as, text, radix);
    return (Quantity){.bits = 64 * whole + take_digits(as, text, *radix), .has_bits = true};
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

/* A bit address may be multiplied or divided by an integer. */
static Quantity product(Assembler *as, const char **text, unsigned *radix)
{
    Quantity a = term(as, text, radix);
    while (**text == '*' || **text == '/') {
        bool divides = *(*text)++ == '/';
        Quantity b = term(as, text, radix);
        int64_t by = b.has_bits ? a.integer : b.integer;
        if (b.has_bits && (a.has_bits || divides))
            asm_error(as, NULL, "a bit address can be multiplied or divided only by an integer");
        else if (divides && by <= 0)
            asm_error(as, NULL, "a divisor must be greater than zero");
        a = b.has_bits ? b : a;
        a.bits = divides && by > 0 ? a.bits / by : bounded(as, a.bits, by, '*');
        a.integer = divides && by > 0 ? a.integer / by : bounded(as, a.integer, by, '*');
    }
    return a;
}

static Quantity expression(Assembler *as, const char **text)
{
    Quantity sum = {0};
    unsigned radix = 10;
    take_radix(as, text, &radix);
    for (bool first = true; **text == '+' || **text == '-' || (first && **text && **text != '(');
         first = false) {
        char sign = **text == '-' ? '-' : '+';
        *text += **text == sign;
        Quantity next = product(as, text, &radix);
        sum.bits = bounded(as, sum.bits, next.bits, sign);
        sum.integer = bounded(as, sum.integer, next.integer, sign);
        sum.has_bits |= next.has_bits;
        sum.is_datum |= next.is_datum;
        sum.dds = next.dds.use ? next.dds : sum.dds;
    }
    return sum;
}

Operand strap_operand(Assembler *as, const char *text)
{
    Operand operand = {.address = expression(as, &text)};
    if (asm_accept(as, &text, "(")) {
        operand.index = expression(as, &text);
        if (!asm_accept(as, &text, ")"))
            asm_error(as, NULL, "expected ')' after the index");
    }
    if (*text)
        asm_error(as, NULL, "unexpected '%.20s'", text);
    return operand;
}

Quantity strap_quantity(Assembler *as, const char *text)
{
    Operand operand = strap_operand(as, text);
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

static unsigned take_size(Parts *parts, const char *what, unsigned highest)
{
    int64_t size = strap_address(parts->as, strap_quantity(parts->as, strap_field(parts)), 1);
    return asm_check_range(parts->as, NULL, what, size, 0, highest) ? (unsigned)size : 0;
}

bool strap_dds(Assembler *as, const char *text, Dds *dds)
{
    static const char *const uses[] = {"P", "N", "U", "B", "BU", "D", "DU"};
    Parts parts = {.as = as, .rest = text};
    const char *name = strap_field(&parts);
    unsigned use = 0;
    while (use < LENGTH(uses) && !asm_is(name, uses[use]))
        use++;
    if (use == USE_NONE) {
        *dds = strap_quantity(as, strap_field(&parts)).dds;
    } else if (use < LENGTH(uses)) {
        *dds = (Dds){use, take_size(&parts, "field length", 64), 0};
        dds->byte = take_size(&parts, "byte size", 12);
    }
    return use < LENGTH(uses) && !*parts.rest;
}

Dds strap_complete(Dds dds, unsigned length)
{
    dds.use = dds.use ? dds.use : USE_BU;
    dds.length = is_floating(dds) ? 64 : dds.length ? dds.length : length;
    dds.byte = dds.byte ? dds.byte : is_decimal(dds) ? 4 : dds.use == USE_B ? 1 : 8;
    return dds;
}

void strap_place(Assembler *as, unsigned alignment, Dds dds)
{
    asm_align(as, alignment);
    asm_bind_labels_with(as, (const int64_t[4]){dds.use, dds.length, dds.byte});
}

void strap_define(Assembler *as, Quantity quantity)
{
    const char *name = asm_take_label(as);
    Symbol symbol = {.value = quantity.has_bits ? quantity.bits : quantity.integer,
                     .kind = quantity.has_bits   ? SYMBOL_SYNONYM
                             : quantity.is_datum ? SYMBOL_DATUM
                                                 : SYMBOL_CONSTANT,
                     .extra = {quantity.dds.use, quantity.dds.length, quantity.dds.byte,
                               quantity.has_bits ? quantity.integer : 0}};
    if (*name)
        asm_define(as, name, symbol);
    else
        asm_error(as, NULL, "this statement needs a name");
}
