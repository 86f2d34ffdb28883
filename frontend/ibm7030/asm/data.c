/* DD and DDI (CE, 8.3.1 to 8.3.4). */
#include "frontend/ibm7030/asm/strap.h"
#include "frontend/ibm7030/exec/integer.h"
#include "frontend/ibm7030/exec/real.h"
#include "frontend/ibm7030/io/exchange.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    NO_PLACES = -1
};

/* An entry mode: a radix, or so many binary places. */
typedef struct {
    unsigned radix;
    int places;
} Entry;

typedef struct {
    Wide digits;
    long scale; /* a power of ten */
    bool negative, has_point, has_exponent;
    long sign_byte, exponent;
} Number;

static long take_number(Assembler *as, const char **text, int radix, const char *what, long limit)
{
    char *end;
    long number = strtol(*text, &end, radix);
    if (end == *text)
        asm_error(as, NULL, "expected the %s at '%.20s'", what, *text);
    *text = end;
    return asm_check_range(as, NULL, what, number, -limit, limit) ? number : 0;
}

static Entry entry_of(Assembler *as, const char **text)
{
    if (**text == 'F') {
        ++*text;
        return (Entry){10, (int)labs(take_number(as, text, 10, "number of places", 96))};
    }
    long radix = take_number(as, text, 10, "radix", 16);
    bool valid = radix == 16 || asm_check_range(as, NULL, "radix", radix, 2, 10);
    return (Entry){valid ? (unsigned)radix : 10, NO_PLACES};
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

static Number number_of(Assembler *as, const char *text, Entry *entry)
{
    Number number = {0};
    for (bool has_mode = false; *text == '+' || *text == '-' || (*text == '(' && !has_mode);) {
        if (*text != '(') {
            number.negative = *text++ == '-';
            continue;
        }
        text++;
        *entry = entry_of(as, &text);
        text += *text == ')';
        has_mode = true;
    }
    take_digits(as, &text, entry->radix, &number);
    while (*text == 'E' || *text == 'S' || *text == 'X') {
        char letter = *text++;
        number.has_exponent |= letter == 'X';
        if (letter == 'E')
            number.scale += take_number(as, &text, 10, "power of ten", 999);
        else if (letter == 'S')
            number.sign_byte = labs(take_number(as, &text, 8, "sign byte", 255));
        else
            number.exponent = take_number(as, &text, 10, "exponent", 2047);
    }
    if (*text)
        asm_error(as, NULL, "unexpected '%.20s' in a number of radix %u", text, entry->radix);
    return number;
}

/* The number times 2^places, rounded. False if that is too large to hold. */
static bool scaled(Number number, int places, Wide *whole)
{
    Wide divisor = 1;
    *whole = number.digits;
    for (; number.scale > 0 && !(*whole >> 120); number.scale--)
        *whole *= 10;
    for (; number.scale < 0; number.scale++) {
        if (divisor >> 120)
            *whole /= 10;
        else
            divisor *= 10;
    }
    Wide rest = *whole % divisor;
    *whole /= divisor;
    for (; places > 0 && !(*whole >> 120); places--, rest = 2 * rest % divisor)
        *whole = 2 * *whole + 2 * rest / divisor;
    *whole += 2 * rest >= divisor;
    return !(*whole >> 100);
}

static uint64_t floating(Assembler *as, Number number, Entry entry, Dds dds)
{
    int places = entry.places == NO_PLACES ? 0 : entry.places;
    Real real = {0, 48 - places, number.negative};
    bool fixed =
        dds.use == USE_U && (entry.places != NO_PLACES || (!number.has_point && number.scale >= 0));
    if (!fixed || !scaled(number, places, &real.fraction) || real.fraction >> 48) {
        long double size = (long double)number.digits,
                    ten = powl(10, (long double)labs(number.scale));
        size = frexpl(number.scale < 0 ? size / ten : size * ten, &real.exponent);
        real.fraction = (uint64_t)llroundl(ldexpl(size, 48));
        if (real.fraction >> 48)
            real = (Real){real.fraction >> 1, real.exponent + 1, real.negative};
        if (!number.has_exponent && is_flagged(real.exponent))
            asm_error(as, NULL, "the number is out of the floating-point range");
    }
    real.fraction <<= 48;
    real.exponent = number.has_exponent ? (int)number.exponent : real.exponent;
    return real_word(real) | placed(REAL_SIGN_BYTE, (uint64_t)number.sign_byte);
}

static uint64_t integer(Assembler *as, Number number, Entry entry, Dds dds)
{
    Wide whole;
    if (number.scale < 0 && (entry.places == NO_PLACES || is_decimal(dds)))
        asm_error(as, NULL, "a fraction needs a binary field and an entry mode (Fn)");
    bool fits = scaled(number, entry.places, &whole);
    if (fits && is_decimal(dds)) {
        Wide digits = to_decimal(whole);
        whole = 0;
        for (unsigned at = 0; digits && at < 64; digits >>= 4, at += dds.byte) {
            fits &= !((digits & 15) >> dds.byte);
            whole |= (digits & 15) << at;
        }
        fits &= !digits;
    }
    if (is_signed(dds))
        whole = whole << dds.byte | ((uint64_t)number.sign_byte & ones(dds.byte)) |
                (uint64_t)number.negative << (dds.byte < 4 ? dds.byte - 1 : 3);
    if (!fits || whole >> dds.length)
        asm_error(as, NULL, "the number does not fit a field of %u bits", dds.length);
    return (uint64_t)whole;
}

static void define_datum(Assembler *as, uint64_t bits, Dds dds)
{
    if (asm_check_range(as, NULL, "immediate length", dds.length, 1, 24))
        strap_define(as, (Quantity){.integer = (int64_t)bits, .is_datum = true, .dds = dds});
}

void strap_data(Parts *parts, bool immediate)
{
    Assembler *as = parts->as;
    Dds dds = strap_complete(parts->dds, immediate ? 24 : 64);
    const char *mode = parts->entry;
    Entry usual = *mode ? entry_of(as, &mode) : (Entry){10, NO_PLACES};
    if (*mode)
        asm_error(as, NULL, "'(%.20s)' is not an entry mode", parts->entry);
    if (!immediate)
        strap_place(as, is_floating(dds) ? 64 : 1, dds);
    do {
        Entry entry = usual;
        Number number = number_of(as, strap_field(parts), &entry);
        uint64_t bits = (is_floating(dds) ? floating : integer)(as, number, entry, dds);
        if (immediate)
            define_datum(as, bits, dds);
        else
            asm_emit(as, bits, dds.length);
    } while (*parts->rest && !immediate);
}

/* The six-bit code of IBM's tapes (RM, "48 Character Set"), or the console's. */
static unsigned character(Assembler *as, char glyph, bool typed)
{
    static const char bcd[64] = " 1234567890='\0\0\0\0/STUVWXYZ\0,(\0\0\0"
                                "-JKLMNOPQR\0$*\0\0\0+ABCDEFGHI\0.)";
    int code = charset_code(typed ? &ibm7030_characters : &(Charset){bcd, 64, KEYPUNCH_026},
                            (unsigned char)glyph);
    if (code < 0)
        asm_error(as, NULL, "the character set has no '%c'",
                  isprint((unsigned char)glyph) ? glyph : '?');
    return code < 0 ? 0 : (unsigned)code;
}

const char *strap_text(Parts *parts, const char *text, bool immediate)
{
    Assembler *as = parts->as;
    char last = parts->entry[strlen(parts->entry) - 1];
    Dds dds = strap_complete(parts->dds, immediate ? 24 : strap_complete(parts->dds, 0).byte);
    const char *end = strchr(text, last);
    uint64_t bits = 0;
    if (!end) {
        asm_error(as, NULL, "the text does not end with '%c'", last);
        return "";
    }
    if (!immediate)
        strap_place(as, 1, dds);
    else if ((size_t)(end - text) * dds.byte > dds.length)
        asm_error(as, NULL, "the text does not fit a field of %u bits", dds.length);
    for (; text < end; text++) {
        bits = bits << dds.byte | (character(as, *text, *parts->entry == 'I') & ones(dds.byte));
        if (!immediate)
            asm_emit(as, bits, dds.byte);
    }
    if (immediate)
        define_datum(as, bits & ADDRESS_MASK, dds);
    return end + 1;
}
