/* The IOM's code translator (table IV-1-4, and appendices E and F). */
#include "frontend/b7700/io/io.h"

#include <string.h>

enum {
    EBCDIC_STOP_SCAN = 0xCF,
    EBCDIC_CENT = 0xE0,
    BCL_64TH_GRAPHIC = 0x40,
    ASCII_DELETE = 0x7F,
    EBCDIC_DELETE = 0x07
};

/* The EBCDIC codes of ASCII's control characters. */
static const uint8_t controls[32] = {
    0x00, 0x01, 0x02, 0x03, 0x37, 0x2D, 0x2E, 0x2F, 0x16, 0x05, 0x25, 0x0B, 0x0C, 0x0D, 0x0E, 0x0F,
    0x10, 0x11, 0x12, 0x13, 0x3C, 0x3D, 0x32, 0x26, 0x18, 0x19, 0x3F, 0x27, 0x1C, 0x1D, 0x1E, 0x1F};

/* Where the two codes' graphics differ, as charset.h writes them: the multiply sign is minus zero,
 * greater-or-equal the apostrophe, less-or-equal the not sign, not-equal the underscore and the
 * left arrow the bar. Plus zero becomes a plus sign, but not the other way round. */
static const char bcl_graphics[] = "|}{!~+", ebcdic_graphics[] = "}'^_!{";

/* '\0' if the code has no graphic. */
static char graphic(const Charset *charset, unsigned code)
{
    if (code >= charset->size)
        return '\0';
    return charset->glyphs[code];
}

static uint8_t code_of(const Charset *charset, char glyph)
{
    const char *found = glyph ? memchr(charset->glyphs, glyph, charset->size) : NULL;
    if (!found)
        found = memchr(charset->glyphs, '?', charset->size);
    return (uint8_t)(found - charset->glyphs);
}

static uint8_t to_bcl(const Charset *from, unsigned code)
{
    if (from == &charset_ebcdic && (code == EBCDIC_STOP_SCAN || code == EBCDIC_CENT))
        return code == EBCDIC_CENT ? BCL_64TH_GRAPHIC : BCL_DELIMITER;
    char glyph = graphic(from, code);
    const char *differing = glyph ? strchr(ebcdic_graphics, glyph) : NULL;
    if (differing)
        glyph = bcl_graphics[differing - ebcdic_graphics];
    else if (glyph == '|' || glyph == '~') /* In BCL these stand for other graphics. */
        glyph = '?';
    return code_of(&charset_bcl_external, glyph);
}

static uint8_t from_bcl(const Charset *to, unsigned code)
{
    char glyph = graphic(&charset_bcl_external, code & 077);
    const char *differing = glyph == '+' ? NULL : strchr(bcl_graphics, glyph);
    if (differing)
        glyph = ebcdic_graphics[differing - bcl_graphics];
    return code_of(to, glyph);
}

static uint8_t ascii_to_ebcdic(unsigned code)
{
    if (code < sizeof controls)
        return controls[code];
    return code == ASCII_DELETE ? EBCDIC_DELETE
                                : code_of(&charset_ebcdic, graphic(&charset_ascii, code));
}

static uint8_t ebcdic_to_ascii(unsigned code)
{
    const uint8_t *control = memchr(controls, (int)code, sizeof controls);
    if (control)
        return (uint8_t)(control - controls);
    return code == EBCDIC_DELETE ? ASCII_DELETE
                                 : code_of(&charset_ascii, graphic(&charset_ebcdic, code));
}

uint8_t b7700_translate(Word iocw, bool input, unsigned code)
{
    const Charset *internal = &charset_bcl_internal, *external = &charset_bcl_external;
    bool ascii = iocw & IOCW_ASCII, eight = iocw & IOCW_EIGHT;
    if (!(iocw & IOCW_TRANSLATE))
        return ascii ? ebcdic_to_ascii(code) : (uint8_t)code;
    if (ascii && eight)
        return ascii_to_ebcdic(code);
    if (!ascii && !eight)
        return input ? code_of(internal, graphic(external, code & 077))
                     : code_of(external, graphic(internal, code));
    const Charset *inside = ascii ? &charset_ascii : &charset_ebcdic;
    return input ? from_bcl(inside, code) : to_bcl(inside, code);
}
