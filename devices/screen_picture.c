/* A screen's picture, as text or as PNG. */
#include "devices/screen.h"
#include "support/file.h"

#include <png.h>
#include <stdlib.h>

enum {
    MARGIN = 16,
    WIDTH = SCREEN_WIDTH + 3 * MARGIN,
    HEIGHT = SCREEN_SIDE + 2 * MARGIN,
    GLYPH_COLUMNS = 5,
    GLYPH_ROWS = 7,
    BRAILLE = 0x2800
};

typedef enum {
    INK_CASE,
    INK_GLASS,
    INK_BEAM
} Ink;

/* Seven rows of five dots, a byte each, the top row first. */
static const uint64_t font[128] = {
    ['A'] = 0x0E11111F111111, ['B'] = 0x1E11111E11111E, ['C'] = 0x0E11101010110E,
    ['D'] = 0x1E11111111111E, ['E'] = 0x1F10101E10101F, ['F'] = 0x1F10101E101010,
    ['G'] = 0x0F10101311110F, ['H'] = 0x1111111F111111, ['I'] = 0x0E04040404040E,
    ['J'] = 0x0101010101110E, ['K'] = 0x11121418141211, ['L'] = 0x1010101010101F,
    ['M'] = 0x111B1515111111, ['N'] = 0x11191915131311, ['O'] = 0x0E11111111110E,
    ['P'] = 0x1E11111E101010, ['Q'] = 0x0E11111115120D, ['R'] = 0x1E11111E141211,
    ['S'] = 0x0F10100E01011E, ['T'] = 0x1F040404040404, ['U'] = 0x1111111111110E,
    ['V'] = 0x1111110A0A0404, ['W'] = 0x11111115151B11, ['X'] = 0x11110A040A1111,
    ['Y'] = 0x11110A04040404, ['Z'] = 0x1F01020408101F, ['0'] = 0x0E11131519110E,
    ['1'] = 0x040C040404040E, ['2'] = 0x0E11010608101F, ['3'] = 0x1E01010E01011E,
    ['4'] = 0x02060A121F0202, ['5'] = 0x1F101E0101110E, ['6'] = 0x0E10101E11110E,
    ['7'] = 0x1F010204040404, ['8'] = 0x0E11110E11110E, ['9'] = 0x0E11110F01010E,
    ['+'] = 0x0004041F040400, ['-'] = 0x0000001F000000, ['*'] = 0x00150E1F0E1500,
    ['/'] = 0x01010204081010, ['('] = 0x02040808080402, [')'] = 0x08040202020408,
    ['='] = 0x00001F001F0000, [','] = 0x000000000C0408, ['.'] = 0x00000000000C0C};

static void plot(uint8_t *pixels, unsigned side, unsigned x, unsigned y, Ink ink)
{
    if (x < SCREEN_SIDE + MARGIN && y < SCREEN_SIDE + MARGIN)
        pixels[(SCREEN_SIDE + MARGIN - 1 - y) * WIDTH + MARGIN + side * (SCREEN_SIDE + MARGIN) +
               x] = (uint8_t)ink;
}

static void paint(void *pixels, Stroke stroke)
{
    unsigned side = stroke.x / SCREEN_SIDE, x = stroke.x % SCREEN_SIDE, scale = stroke.size / 8;
    for (unsigned i = 0; i < 4 && !stroke.size; i++)
        plot(pixels, side, x + i % 2, stroke.y + i / 2, INK_BEAM);
    for (unsigned up = 0; up < GLYPH_ROWS * scale; up++)
        for (unsigned across = 0; across < GLYPH_COLUMNS * scale; across++)
            if (font[stroke.glyph & 127] >>
                    (8 * (up / scale) + GLYPH_COLUMNS - 1 - across / scale) &
                1)
                plot(pixels, side, x + across, stroke.y + up, INK_BEAM);
}

static bool write_png(const Vm *vm, unsigned unit, FILE *out)
{
    static const uint8_t inks[][3] = {{48, 48, 48}, {0, 8, 0}, {96, 255, 112}};
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = WIDTH,
                       .height = HEIGHT,
                       .format = PNG_FORMAT_RGB_COLORMAP,
                       .colormap_entries = sizeof inks / sizeof *inks};
    uint8_t *pixels = calloc(WIDTH, HEIGHT);
    if (!pixels)
        return false;
    for (unsigned x = 0; x < SCREEN_WIDTH; x++)
        for (unsigned y = 0; y < SCREEN_SIDE; y++)
            plot(pixels, x / SCREEN_SIDE, x % SCREEN_SIDE, y, INK_GLASS);
    screen_visit(vm, unit, paint, pixels);
    bool written = png_image_write_to_stdio(&image, out, 0, pixels, 0, inks);
    free(pixels);
    return written;
}

typedef struct {
    unsigned columns, rows;
    uint16_t *cells; /* Unicode, or 0 */
} Page;

static void type(void *context, Stroke stroke)
{
    static const uint8_t dots[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    const Page *page = context;
    unsigned x = stroke.x * 2 * page->columns / SCREEN_SIDE;
    unsigned y = (SCREEN_SIDE - 1 - stroke.y) * 4 * page->rows / SCREEN_SIDE;
    uint16_t *cell = &page->cells[y / 4 * 2 * page->columns + x / 2];
    *cell = (uint16_t)(stroke.size ? stroke.glyph : *cell | BRAILLE | dots[y % 4][x % 2]);
}

bool screen_write_text(const Vm *vm, unsigned unit, unsigned columns, unsigned rows, FILE *out)
{
    Page page = {columns, rows, calloc(2 * (size_t)columns * rows, sizeof *page.cells)};
    if (!page.cells)
        return false;
    screen_visit(vm, unit, type, &page);
    for (unsigned i = 0; i < 2 * columns * rows; i++) {
        unsigned cell = page.cells[i];
        if (cell >= BRAILLE)
            fprintf(out, "\xE2%c%c", 0x80 | (cell >> 6 & 077), 0x80 | (cell & 077));
        else
            fputc(cell ? (int)cell : ' ', out);
        if ((i + 1) % columns == 0)
            fputs((i + 1) % (2 * columns) ? "|" : "|\n", out);
    }
    free(page.cells);
    return !ferror(out);
}

bool screen_write_file(const Vm *vm, unsigned unit, const char *name, FILE *out)
{
    return file_has_suffix(name, ".txt") ? screen_write_text(vm, unit, 64, 64, out)
                                         : write_png(vm, unit, out);
}
