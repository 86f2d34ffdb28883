/* DD and DDI (CE, 8.3.1 to 8.3.4). */
#include "frontend/ibm7030/asm/strap.h"
#include "frontend/ibm7030/exec/integer.h"
#include "frontend/ibm7030/exec/real.h"
#include "frontend/ibm7030/io/exchange.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum {
    COLUMN_BITS = 12
};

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

static uint64_t floating(Assembler *as, Number number, EntryMode entry, Dds dds)
{
    int places = entry.places == NO_PLACES ? 0 : entry.places;
    Real real = {0, 48 - places, number.negative};
    bool fixed =
        dds.use == USE_U && (entry.places != NO_PLACES || (!number.has_point && number.scale >= 0));
    if (!fixed || !scaled(number, places, &real.fraction) || real.fraction >> 48) {
        long double size = frexpl(strap_magnitude(number), &real.exponent);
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

static uint64_t integer(Assembler *as, Number number, EntryMode entry, Dds dds)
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
    EntryMode usual = *mode ? strap_entry_mode(as, &mode) : (EntryMode){10, NO_PLACES};
    if (*mode)
        asm_error(as, NULL, "'(%.20s)' is not an entry mode", parts->entry);
    if (!immediate)
        strap_place(as, is_floating(dds) ? 64 : 1, dds);
    for (bool more = true; more;) {
        EntryMode entry = usual;
        const char *start = parts->rest, *field = strap_field(parts);
        more = !immediate && start[strlen(field)] == ',';
        Number number = strap_number(as, field, &entry);
        uint64_t bits = (is_floating(dds) ? floating : integer)(as, number, entry, dds);
        if (immediate)
            define_datum(as, bits, dds);
        else
            strap_emit(as, bits, dds.length);
    }
}

/* The six-bit code of IBM's tapes (RM, "48 Character Set"), the console's, or the holes of a
 * card: the mode is A, I or C. */
static unsigned character(Assembler *as, char glyph, char mode)
{
    static const char bcd[64] = " 1234567890='\0\0\0\0/STUVWXYZ\0,(\0\0\0"
                                "-JKLMNOPQR\0$*\0\0\0+ABCDEFGHI\0.)";
    const Charset *charset = mode == 'I' ? &ibm7030_characters : &(Charset){bcd, 64, KEYPUNCH_026};
    int code = charset_code(charset, (unsigned char)glyph);
    if (mode == 'C' && code >= 0)
        code = charset_holes(charset, (unsigned)code);
    if (code < 0)
        asm_error(as, NULL, "the character set has no '%c'",
                  isprint((unsigned char)glyph) ? glyph : '?');
    return code < 0 ? 0 : (unsigned)code;
}

const char *strap_text(Parts *parts, const char *text, bool immediate)
{
    Assembler *as = parts->as;
    char last = parts->entry[strlen(parts->entry) - 1];
    if (*parts->entry == 'C')
        parts->dds.byte = COLUMN_BITS;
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
        bits = bits << dds.byte | (character(as, *text, *parts->entry) & ones(dds.byte));
        if (!immediate)
            strap_emit(as, bits, dds.byte);
    }
    if (immediate)
        define_datum(as, bits & ADDRESS_MASK, dds);
    return end + 1;
}
