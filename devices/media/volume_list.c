/* What `corelift media list` shows. */
#include "devices/media/volume.h"

#include "devices/devices.h"
#include "devices/media/deck.h"

#include <inttypes.h>

enum {
    PREVIEW_FRAMES = 40,
    LEAST_GAP = 1024 /* zero cells that part one stretch of a disk from the next */
};

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void list_deck(const UnitInfo *info, const Unit *unit, FILE *out)
{
    const Buffer *cards = &contents_of(unit)->items;
    Medium shown = unit->backing->medium;
    size_t count = BUFFER_COUNT(Card, *cards), ends = 0, number = 0;
    for (size_t i = 0; i < count; i++)
        ends += deck_is_end_of_file(BUFFER_ITEMS(Card, *cards) + i);
    fprintf(out, "%s deck, %zu card%s\n", format_name(shown.format), count - ends,
            plural(count - ends));
    shown.format = FORMAT_TEXT;
    shown.map_count = 0;
    for (size_t i = 0; i < count; i++) {
        const Card *card = BUFFER_ITEMS(Card, *cards) + i;
        if (deck_is_end_of_file(card)) {
            fputs("         (end of file)\n", out);
            continue;
        }
        Buffer line = {0};
        deck_encode_line(&shown, info->charset, card, &line);
        fprintf(out, "%7zu%s%s", ++number, line.size > 1 ? "  " : "", buffer_text(&line));
        buffer_free(&line);
    }
}

/* Text is shown for seven-track blocks in even parity, and nine-track ones that are all text. */
static void preview(const UnitInfo *info, const Record *record, const uint8_t *frames, FILE *out)
{
    const Charset *charset = info->charset;
    size_t count = record->count < PREVIEW_FRAMES ? record->count : PREVIEW_FRAMES;
    bool text = charset && count && (info->bits != 6 || record->parity == PARITY_EVEN);
    for (size_t i = 0; text && i < count; i++)
        text = frames[i] < charset->size && charset->glyphs[frames[i]];
    for (size_t i = 0; text && i < count; i++)
        fprintf(out, "%s%c%s", i ? "" : "  \"", charset_glyph(charset, frames[i]),
                i + 1 == count ? "\"" : "");
}

static void list_tape(const UnitInfo *info, const Unit *unit, FILE *out)
{
    const Reel *reel = &contents_of(unit)->reel;
    size_t count = reel_count(reel), marks = 0;
    for (size_t i = 0; i < count; i++)
        marks += !reel_record(reel, i)->count && !reel_record(reel, i)->bad;
    fprintf(out, "%s tape, %zu block%s, %zu mark%s, %zu frame%s\n",
            unit->backing->layout.compressed ? "het" : format_name(unit->backing->layout.format),
            count - marks, plural(count - marks), marks, plural(marks), reel->frames.size,
            plural(reel->frames.size));
    for (size_t i = 0, run; i < count; i += run) {
        const Record *record = reel_record(reel, i);
        for (run = 1; i + run < count && record[run].count == record->count &&
                      record[run].parity == record->parity && record[run].bad == record->bad;)
            run++;
        fprintf(out, "%7zu  %zu ", i + 1, run);
        if (!record->count && !record->bad)
            fprintf(out, "mark%s", plural(run));
        else
            fprintf(out, "%sblock%s of %u frame%s%s", record->bad ? "bad " : "", plural(run),
                    record->count, plural(record->count),
                    record->parity == PARITY_EVEN ? ", even parity" : "");
        preview(info, record, reel->frames.data + record->first, out);
        fputc('\n', out);
    }
}

static void list_disk(const UnitInfo *info, const Unit *unit, FILE *out)
{
    const Contents *contents = contents_of(unit);
    size_t width = disk_cell_bytes(info);
    uint64_t first = 0, end = 0;
    fprintf(out, "disk of %" PRIu64 " cells of %u bits, %s\n", info->size, info->bits,
            contents_page_count(contents) ? "with data in" : "blank");
    for (size_t page = 0; page < contents_page_count(contents); page++) {
        for (size_t i = 0; contents_page(contents, page) && i < PAGE_BYTES; i++) {
            uint64_t cell = (page * PAGE_BYTES + i) / width;
            if (!contents_page(contents, page)->bytes[i])
                continue;
            if (end && cell >= end + LEAST_GAP)
                fprintf(out, "  cells %" PRIu64 " to %" PRIu64 "\n", first, end - 1);
            first = end && cell < end + LEAST_GAP ? first : cell;
            end = cell + 1;
        }
    }
    if (end)
        fprintf(out, "  cells %" PRIu64 " to %" PRIu64 "\n", first, end - 1);
}

void volume_list(const Volume *volume, FILE *out)
{
    const Unit *unit = volume->vm.devices->units;
    UnitKind kind = volume->unit.kind;
    const Backing *backing = unit->backing;
    fprintf(out, "%s: ", backing->medium.path);
    if (backing->packing == PACKING_GZIP)
        fputs("gzipped ", out);
    else if (backing->packing)
        fprintf(out, "%s-packed ", packing_name(backing->packing));
    (kind == UNIT_READER ? list_deck
     : kind == UNIT_TAPE ? list_tape
                         : list_disk)(&volume->unit, unit, out);
    if (volume->aside_count)
        fprintf(out, "         and %zu private or description object%s, which no drive sees\n",
                volume->aside_count, plural(volume->aside_count));
}
