/* What `corelift media list --data` adds: a tape's or a disk's bits, cut into characters. */
#include "devices/media/volume.h"

#include "devices/devices.h"

#include <inttypes.h>

enum {
    LINE_CHARACTERS = 64
};

typedef struct {
    const uint8_t *bytes; /* of cells or frames, each `size` bytes long, lowest byte first */
    size_t size;
    unsigned bits; /* of each */
    const Charset *charset;
} Data;

static unsigned character_bits(const Charset *charset)
{
    return charset->size <= 64 ? 6 : 8;
}

/* How many cells make a line. */
static size_t line_cells(const Data *data)
{
    return LINE_CHARACTERS * character_bits(data->charset) / data->bits;
}

/* The cells are one string of bits, highest first. A code that has no character is a full stop. */
static void show_line(const Data *data, uint64_t label, size_t cells, FILE *out)
{
    unsigned width = character_bits(data->charset), code = 0, held = 0;
    fprintf(out, "%11" PRIu64 "  |", label);
    for (size_t cell = 0; cell < cells; cell++) {
        for (unsigned bit = data->bits; bit--;) {
            code = code << 1 | (data->bytes[cell * data->size + bit / 8] >> bit % 8 & 1U);
            if (++held < width)
                continue;
            bool known = code < data->charset->size && data->charset->glyphs[code];
            fputc(known ? data->charset->glyphs[code] : '.', out);
            code = held = 0;
        }
    }
    fputs("|\n", out);
}

static void show_tape(const UnitInfo *unit, const Reel *reel, const Charset *charset, FILE *out)
{
    for (size_t i = 0; i < reel_count(reel); i++) {
        const Record *record = reel_record(reel, i);
        /* A block in even parity was translated on its way to the tape. */
        bool translated = record->parity == PARITY_EVEN && unit->charset;
        Data data = {
            .size = 1, .bits = unit->bits, .charset = translated ? unit->charset : charset};
        fprintf(out, "record %zu%s\n", i + 1, record->count || record->bad ? "" : ": mark");
        for (size_t at = 0, step = line_cells(&data); at < record->count; at += step) {
            data.bytes = reel->frames.data + record->first + at;
            show_line(&data, at, record->count - at < step ? record->count - at : step, out);
        }
    }
}

/* Lines that are all zero are left out. */
static void show_disk(const UnitInfo *unit, const Contents *contents, const Charset *charset,
                      FILE *out)
{
    Data data = {.size = disk_cell_bytes(unit), .bits = unit->bits, .charset = charset};
    size_t page_cells = PAGE_BYTES / data.size, step = line_cells(&data);
    for (size_t index = 0; index < contents_page_count(contents); index++) {
        const Page *page = contents_page(contents, index);
        for (size_t at = 0; page && at < page_cells; at += step) {
            size_t cells = page_cells - at < step ? page_cells - at : step;
            unsigned seen = 0;
            data.bytes = page->bytes + at * data.size;
            for (size_t i = 0; i < cells * data.size; i++)
                seen |= data.bytes[i];
            if (seen)
                show_line(&data, index * page_cells + at, cells, out);
        }
    }
}

void volume_list_data(const Volume *volume, const Charset *charset, FILE *out)
{
    const Contents *contents = contents_of(volume->vm.devices->units);
    if (volume->unit.kind == UNIT_TAPE)
        show_tape(&volume->unit, &contents->reel, charset, out);
    else if (volume->unit.kind == UNIT_DISK)
        show_disk(&volume->unit, contents, charset, out);
}
