/* Reading tape images. */
#include "devices/media/reel_formats.h"

#include <zlib.h>

enum {
    HET_MAX_FRAMES = 256 << 20 /* on one tape, once its blocks are unpacked */
};

/* Takes the parity track out of a seven-track image. One with no bit there and frames of both
 * parities never had the track. */
static bool split_parity(const char *name, Reel *reel, Error *error)
{
    unsigned seen = 0;
    bool any_mixed = false;
    for (size_t i = 0; i < reel->frames.size; i++)
        seen |= reel->frames.data[i];
    if (seen & 0200)
        return error_set(error, "%s: it has frames of eight bits, and this is a seven-track unit",
                         name);
    for (unsigned pass = 0; pass < 2 && (seen & PARITY_TRACK || !any_mixed); pass++) {
        for (size_t i = 0; i < reel_count(reel); i++) {
            Record *record = reel_record(reel, i);
            bool mixed;
            bool even = reel_mostly_even(reel->frames.data + record->first, record->count, &mixed);
            any_mixed |= mixed;
            if (pass && record->count) {
                record->parity = even ? PARITY_EVEN : PARITY_ODD;
                record->bad |= mixed;
            }
        }
    }
    for (size_t i = 0; i < reel->frames.size; i++)
        reel->frames.data[i] &= 077;
    return true;
}

static bool add_to_block(void *context, const uint8_t *bytes, size_t size, Error *error)
{
    Buffer *block = context;
    buffer_add(block, bytes, size);
    return (block->size <= TAPE_MAX_FRAMES && !block->failed) || error_set(error, "too long");
}

/* Puts a HET block's frames in place of their compressed form. If memory runs out, that shows in
 * scan->frames. */
static Found expand(Scan *scan)
{
    Buffer block = {0};
    bool whole = false;
    if (scan->compression == HET_BZIP2) {
        whole = unpack(&(Unpacking){.packing = PACKING_BZIP2,
                                    .bytes = scan->frames.data,
                                    .size = scan->frames.size,
                                    .sink = add_to_block,
                                    .context = &block},
                       &scan->problem);
    } else {
        /* The image does not say how long the block is. */
        int status = Z_BUF_ERROR;
        for (size_t room = 1 << 12; status == Z_BUF_ERROR && block.size <= TAPE_MAX_FRAMES &&
                                    buffer_extend(&block, room - block.size);
             room *= 2) {
            uLongf size = room;
            status = uncompress(block.data, &size, scan->frames.data, scan->frames.size);
            if (status != Z_BUF_ERROR)
                buffer_cut(&block, status == Z_OK ? size : 0);
        }
        block.failed |= status == Z_MEM_ERROR;
        whole = status == Z_OK;
    }
    buffer_free(&scan->frames);
    scan->frames = block;
    if (block.size > TAPE_MAX_FRAMES)
        return FOUND_LONG;
    return whole && block.size ? FOUND_RECORD : FOUND_NONSENSE;
}

static bool refuse_format(const Medium *medium, const Buffer *image, Error *error)
{
    if (!medium->format)
        return error_set(
            error,
            "%s: not a tape image in the simh, e11, tpc, p7b, aws, het or text format; "
            "if it is a damaged one, add its format, as in ,tpc",
            medium->path);
    Format likely = reel_recognise(image, medium_name(medium), false);
    error_set(error, "%s: not a tape image in the %s format", medium->path,
              format_name(medium->format));
    return likely && likely != medium->format &&
           medium_hint(error, "; try ,%s", format_name(likely));
}

/* Some programs fill an image out with zeros or ones behind its end. */
static bool is_filler(const Cursor *rest)
{
    for (size_t i = 0; i < rest->left; i++)
        if (rest->next[i] != 0 && rest->next[i] != 0xFF)
            return false;
    return true;
}

/* Says why the scan, which had reached `start`, stopped at what it found there. */
static void report_loss(const char *name, const Scan *scan, Found found, size_t start,
                        const Buffer *image, size_t records, Error *loss)
{
    if (found == FOUND_CUT)
        error_set(loss,
                  "%s is damaged or cut short: record %zu, its last, reads as a bad block; it "
                  "starts at byte %zu, and %zu bytes follow",
                  name, records, start, image->size - start);
    else if (found == FOUND_NONSENSE)
        error_set(loss,
                  "%s is damaged at byte %zu: record %zu reads as a bad block, and the %zu bytes "
                  "that follow it cannot be read",
                  name, start, records, scan->cursor.left);
    else if (!is_filler(&scan->cursor))
        error_set(loss, "%s: %zu bytes follow the end of the medium, at byte %zu, and are not read",
                  name, scan->cursor.left, start);
    if (*scan->problem.text)
        medium_hint(loss, " (%s)", scan->problem.text);
}

static bool keep_aside(const Scan *scan, size_t records, Buffer *asides, Error *error)
{
    buffer_add_number(asides, records);
    buffer_add_fixed(asides, scan->word, 4);
    buffer_add_counted(asides, scan->frames.data, scan->frames.size);
    return !asides->failed || error_set(error, "out of memory");
}

static bool keep_record(const Scan *scan, Found found, const ReelLayout *layout, size_t end,
                        Reel *reel, Error *error)
{
    if (found == FOUND_LONG)
        return error_set(error, "record %zu: a block has at most %d frames", reel_count(reel) + 1,
                         TAPE_MAX_FRAMES);
    if (layout->compressed && reel->frames.size + scan->frames.size > HET_MAX_FRAMES)
        return error_set(error, "its blocks unpack to more than the limit of %d MiB",
                         HET_MAX_FRAMES >> 20);
    Record record = {.file_end = found == FOUND_RECORD ? end : 0,
                     .count = (uint32_t)scan->frames.size,
                     .bad = scan->bad || found != FOUND_RECORD};
    return reel_add(reel, record, scan->frames.data) || reel_refuse_more(reel, error);
}

static bool decode_records(const Medium *medium, ReelLayout *layout, const Buffer *image,
                           Scan *scan, Reel *reel, ReelReport *report, Error *error)
{
    Found found;
    size_t start;
    do {
        start = image->size - scan->cursor.left;
        found = reel_scan(scan, layout->format);
        if (found == FOUND_NONSENSE && !start && medium->format)
            return refuse_format(medium, image, error);
        layout->compressed |= scan->compression != 0;
        if (scan->compression && found == FOUND_RECORD && !scan->frames.failed)
            found = expand(scan);
        else if (scan->compression)
            buffer_cut(&scan->frames, 0); /* these are not the tape's frames */
        bool kept =
            scan->frames.failed  ? error_set(error, "out of memory")
            : found == FOUND_END ? true
            : found == FOUND_ASIDE
                ? keep_aside(scan, reel_count(reel), &report->asides, error)
                : keep_record(scan, found, layout, image->size - scan->cursor.left, reel, error);
        if (!kept)
            return error_prefix(error, "%s: ", medium->path);
    } while (found == FOUND_RECORD || found == FOUND_ASIDE);
    report_loss(medium->path, scan, found, start, image, reel_count(reel), &report->loss);
    return true;
}

bool reel_decode(const Medium *medium, ReelLayout *layout, const Buffer *image, Reel *reel,
                 ReelReport *report, Error *error)
{
    *report = (ReelReport){0};
    if (!layout->format)
        layout->format = reel_recognise(image, medium_name(medium), layout->unpadded);
    if (layout->format == FORMAT_TEXT)
        return reel_decode_text(medium->path, layout, image, reel, error);
    if (layout->format < FORMAT_SIMH)
        return refuse_format(medium, image, error);
    Scan scan = {.cursor = {image->data, image->size, false}};
    bool ok = decode_records(medium, layout, image, &scan, reel, report, error);
    buffer_free(&scan.frames);
    return ok && (layout->bits != 6 || split_parity(medium->path, reel, error));
}
