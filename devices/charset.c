#include "devices/charset.h"

#include <string.h>

const Charset charset_bcl_internal = {"0123456789#@?:>}+ABCDEFGHI.[&(<~"
                                      "|JKLMNOPQR$*-);{ /STUVWXYZ,%!=]\"",
                                      64, KEYPUNCH_BCL};

const Charset charset_bcl_external = {"?1234567890#@:>} /STUVWXYZ!,%=]\""
                                      "-JKLMNOPQR|$*);{&ABCDEFGHI+.[(<~",
                                      64, KEYPUNCH_BCL};

/* Burroughs put the brackets at 4A and 5A, where IBM has the cent sign and the exclamation mark. */
#define NONE_8  "\0\0\0\0\0\0\0\0"
#define NONE_16 NONE_8 NONE_8
/* clang-format off */
const Charset charset_ebcdic = {
    NONE_16 NONE_16 NONE_16 NONE_16
    " " NONE_8 "\0[.<(+!"
    "&" NONE_8 "\0]$*);^"
    "-/" NONE_8 "|,%_>?"
    NONE_8 "\0`:#@'=\""
    "\0abcdefghi\0\0\0\0\0\0"
    "\0jklmnopqr\0\0\0\0\0\0"
    "\0~stuvwxyz\0\0\0\0\0\0"
    NONE_16
    "{ABCDEFGHI\0\0\0\0\0\0"
    "}JKLMNOPQR\0\0\0\0\0\0"
    "\\\0STUVWXYZ\0\0\0\0\0\0"
    "0123456789\0\0\0\0\0\0",
    256, KEYPUNCH_029};

const Charset charset_ascii = {
    NONE_16 NONE_16
    " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_"
    "`abcdefghijklmnopqrstuvwxyz{|}~\0",
    128, KEYPUNCH_029};
/* clang-format on */

enum {
    ROW_12 = 04000,
    ROW_11 = 02000,
    ROW_0 = 01000,
    ROW_2 = 00200,
    ROW_8 = 00002,
    ZONES = 7,
    DIGITS = 16
};

/* A keypunch is a chart. Its rows are these zone punches; its columns are no digit, 1 to 9, and
 * then 8-2 to 8-7. */
static const uint16_t zones[ZONES] = {
    0, ROW_12, ROW_11, ROW_0, ROW_12 | ROW_0, ROW_12 | ROW_11, ROW_11 | ROW_0};

/* clang-format off */
static const char charts[][ZONES][DIGITS + 1] = {
    [KEYPUNCH_029] = {" 123456789:#@'=\"", "&ABCDEFGHI[.<(+!", "-JKLMNOPQR]$*);^",
                      "0/STUVWXYZ\\,%_>?", "{abcdefghi", "|jklmnopqr", "}~stuvwxyz"},
    [KEYPUNCH_026] = {" 123456789:=\"@%[", "+ABCDEFGHI<.)\\^;", "-JKLMNOPQR!$*'?>",
                      "0/STUVWXYZ],(_#&"},
    [KEYPUNCH_BCL] = {" 123456789?#@:>}", "&ABCDEFGHI\0.[(<~", "-JKLMNOPQR\0$*);{",
                      "0/STUVWXYZ!,%=]\"", "+", "", "|"},
};
/* clang-format on */

static uint16_t digit_holes(unsigned digit)
{
    if (digit == 0)
        return 0;
    return (uint16_t)(digit <= 9 ? ROW_0 >> digit : ROW_8 | ROW_0 >> (digit - 8));
}

int keypunch_holes(Keypunch keypunch, char glyph)
{
    const char *chart = (const char *)charts[keypunch];
    const char *found = glyph ? memchr(chart, glyph, sizeof charts[0]) : NULL;
    if (!found)
        return -1;
    unsigned place = (unsigned)(found - chart);
    return zones[place / (DIGITS + 1)] | digit_holes(place % (DIGITS + 1));
}

int keypunch_glyph(Keypunch keypunch, uint16_t holes)
{
    unsigned digit_rows = holes & (ROW_0 - 1U), zone = 0, digit = 0;
    while (zone < ZONES && zones[zone] != (holes ^ digit_rows))
        zone++;
    while (digit < DIGITS && digit_holes(digit) != digit_rows)
        digit++;
    if (zone == ZONES || digit == DIGITS || !charts[keypunch][zone][digit])
        return -1;
    return charts[keypunch][zone][digit];
}

static int find(const Charset *charset, uint32_t character)
{
    if (character == 0 || character > '~')
        return -1;
    const char *found = memchr(charset->glyphs, (int)character, charset->size);
    return found ? (int)(found - charset->glyphs) : -1;
}

static uint32_t stand_in(Keypunch keypunch, uint32_t character)
{
    static const struct {
        uint32_t character;
        char glyph;
    } bcl[] = {{0x2265, '}'}, {0x2264, '{'}, {0x2260, '!'}, {0xD7, '|'}, {0x2190, '~'}, {'_', '~'}};

    if (character < 0x80 && (character | 0x20) >= 'a' && (character | 0x20) <= 'z')
        return character ^ 0x20;
    if (character == 0xA0) /* no-break space */
        return ' ';
    for (size_t i = 0; keypunch == KEYPUNCH_BCL && i < sizeof bcl / sizeof bcl[0]; i++)
        if (bcl[i].character == character)
            return (uint32_t)bcl[i].glyph;
    return 0;
}

int charset_code(const Charset *charset, uint32_t character)
{
    int code = find(charset, character);
    return code >= 0 ? code : find(charset, stand_in(charset->keypunch, character));
}

char charset_glyph(const Charset *charset, unsigned code)
{
    if (code >= charset->size || !charset->glyphs[code])
        return ' ';
    return charset->glyphs[code];
}

uint16_t charset_holes(const Charset *charset, unsigned code)
{
    char glyph = charset_glyph(charset, code);
    int holes = keypunch_holes(charset->keypunch, glyph);
    if (holes < 0)
        holes =
            keypunch_holes(charset->keypunch, (char)stand_in(charset->keypunch, (uint8_t)glyph));
    return (uint16_t)(holes < 0 ? 0 : holes);
}

int charset_code_of_holes(const Charset *charset, uint16_t holes)
{
    if (charset->keypunch == KEYPUNCH_BCL && holes == (ROW_8 | ROW_2))
        return -1;
    int glyph = keypunch_glyph(charset->keypunch, holes);
    return glyph < 0 ? -1 : charset_code(charset, (uint32_t)glyph);
}
