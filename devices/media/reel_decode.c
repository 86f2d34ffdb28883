/* Recognising and reading tape images. */
#include "devices/media/reel.h"

#include "devices/media/reel_formats.h"

typedef enum {
    FOUND_RECORD,
    FOUND_END,
    FOUND_CUT,  /* the image ends inside this record */
    FOUND_LONG, /* a well-formed record that is over the limit */
    FOUND_NONSENSE
} Found;

typedef struct {
    Cursor cursor;
    Buffer frames;
    bool bad;
    uint64_t previous; /* the length of the last AWS piece */
} Scan;

static bool take_frames(Scan *scan, size_t count)
{
    size_t there = count < scan->cursor.left ? count : scan->cursor.left;
    buffer_add(&scan->frames, cursor_take(&scan->cursor, there), there);
    return there == count;
}

static Found next_counted(Scan *scan, Format format)
{
    uint64_t length;
    do
        length = cursor_fixed(&scan->cursor, format == FORMAT_TPC ? 2 : 4);
    while (length == SIMH_GAP && scan->cursor.left);
    if (scan->cursor.failed)
        return FOUND_CUT;
    if (length == SIMH_END || length == SIMH_GAP)
        return FOUND_END;
    size_t count = length & ~SIMH_BAD;
    scan->bad = length != count;
    if (count > TAPE_MAX_FRAMES) {
        cursor_take(&scan->cursor, count + (format != FORMAT_E11 && count % 2));
        return cursor_fixed(&scan->cursor, 4) == length ? FOUND_LONG : FOUND_NONSENSE;
    }
    if (!take_frames(scan, count))
        return FOUND_CUT;
    cursor_take(&scan->cursor, format != FORMAT_E11 && count % 2);
    bool agrees = !length || format == FORMAT_TPC || cursor_fixed(&scan->cursor, 4) == length;
    return scan->cursor.failed ? FOUND_CUT : agrees ? FOUND_RECORD : FOUND_NONSENSE;
}

static Found next_aws(Scan *scan)
{
    for (bool first = true;; first = false) {
        uint64_t length = cursor_fixed(&scan->cursor, 2), previous = cursor_fixed(&scan->cursor, 2);
        uint64_t flags = cursor_fixed(&scan->cursor, 2);
        if (scan->cursor.failed)
            return FOUND_CUT;
        bool mark = first && flags == AWS_MARK && !length;
        bool piece = length && (flags & ~(uint64_t)AWS_LAST) == (first ? AWS_FIRST : 0);
        if (previous != scan->previous || !(mark || piece))
            return FOUND_NONSENSE;
        if (scan->frames.size + length > TAPE_MAX_FRAMES)
            return FOUND_LONG;
        scan->previous = length;
        if (!take_frames(scan, length))
            return FOUND_CUT;
        if (mark || flags & AWS_LAST)
            return FOUND_RECORD;
    }
}

static Found next_p7b(Scan *scan)
{
    const uint8_t *bytes = scan->cursor.next;
    size_t count = 1;
    while (count < scan->cursor.left && bytes[count] < P7B_FIRST)
        count++;
    if (bytes[0] < P7B_FIRST)
        return FOUND_NONSENSE;
    if (count > TAPE_MAX_FRAMES)
        return FOUND_LONG;
    if (bytes[0] == P7B_MARK && count == 1)
        cursor_take(&scan->cursor, 1);
    else if (take_frames(scan, count) && scan->frames.data)
        scan->frames.data[0] &= P7B_FIRST - 1;
    return FOUND_RECORD;
}

static Found next(Scan *scan, Format format)
{
    buffer_cut(&scan->frames, 0);
    scan->bad = false;
    if (!scan->cursor.left)
        return FOUND_END;
    return format == FORMAT_AWS   ? next_aws(scan)
           : format == FORMAT_P7B ? next_p7b(scan)
                                  : next_counted(scan, format);
}

static bool even_parity_throughout(const uint8_t *frames, size_t count, bool *mixed)
{
    size_t odd = 0;
    for (size_t i = 0; i < count; i++)
        odd += (size_t)__builtin_parity(frames[i] & 0177U);
    *mixed = odd && odd < count;
    return 2 * odd < count;
}

typedef struct {
    Found end;
    size_t blocks, mixed_blocks;
} Trial;

static Trial try_format(const Buffer *image, Format format)
{
    Scan scan = {.cursor = {image->data, image->size, false}};
    Trial trial = {0};
    for (size_t records = 0; (trial.end = next(&scan, format)) == FOUND_RECORD;) {
        if (++records > REEL_MAX_RECORDS) {
            trial.end = FOUND_LONG;
            break;
        }
        bool mixed = false;
        if (format == FORMAT_P7B)
            even_parity_throughout(scan.frames.data, scan.frames.size, &mixed);
        trial.blocks += scan.frames.size != 0;
        trial.mixed_blocks += mixed;
    }
    buffer_free(&scan.frames);
    return trial;
}

/* Formats that check themselves come first, and whole images before damaged ones. */
Format reel_recognise(const Buffer *image, Format likely)
{
    const Format checked[] = {likely == FORMAT_E11 ? FORMAT_E11 : FORMAT_SIMH,
                              likely == FORMAT_E11 ? FORMAT_SIMH : FORMAT_E11, FORMAT_AWS};
    Format best = FORMAT_BY_CONTENT;
    size_t most = 0;
    for (unsigned i = 0; i < 3; i++) {
        Trial trial = try_format(image, checked[i]);
        if (trial.end == FOUND_END && !trial.blocks && likely == FORMAT_TPC)
            return likely; /* two of its marks are one of SIMH's */
        if (trial.end == FOUND_END || trial.end == FOUND_LONG)
            return checked[i];
        if (trial.blocks > most) {
            best = checked[i];
            most = trial.blocks;
        }
    }
    if (best)
        return best;
    if (reel_looks_like_text(image))
        return FORMAT_TEXT;
    Trial p7b = try_format(image, FORMAT_P7B), tpc = try_format(image, FORMAT_TPC);
    if (likely == FORMAT_TPC && tpc.end != FOUND_NONSENSE)
        return likely;
    if (likely == FORMAT_P7B ? p7b.end != FOUND_NONSENSE
                             : p7b.end == FOUND_END && p7b.mixed_blocks * 10 <= p7b.blocks)
        return FORMAT_P7B;
    if (tpc.end == FOUND_END)
        return FORMAT_TPC;
    if (image->size >= 6 && try_format(image, FORMAT_AWS).end == FOUND_CUT)
        return FORMAT_AWS;
    if (try_format(image, FORMAT_SIMH).end == FOUND_CUT)
        return FORMAT_SIMH;
    return tpc.blocks > 2 ? FORMAT_TPC : FORMAT_BY_CONTENT;
}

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
            bool even =
                even_parity_throughout(reel->frames.data + record->first, record->count, &mixed);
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

bool reel_decode(const char *name, ReelLayout *layout, const Buffer *image, Reel *reel,
                 bool *damaged, Error *error)
{
    *damaged = false;
    Format likely = reel_format_for(name, layout->unpadded);
    if (!layout->format)
        layout->format = image->size ? reel_recognise(image, likely) : likely;
    if (layout->format == FORMAT_TEXT)
        return reel_decode_text(name, layout, image, reel, error);
    if (layout->format < FORMAT_SIMH)
        return error_set(
            error, "%s: not a tape image in the simh, e11, tpc, p7b, aws or text format", name);
    Scan scan = {.cursor = {image->data, image->size, false}};
    bool ok = true;
    for (Found found; ok && !*damaged && (found = next(&scan, layout->format)) != FOUND_END;) {
        *damaged = found != FOUND_RECORD;
        Record record = {.file_end = *damaged ? 0 : image->size - scan.cursor.left,
                         .count = (uint32_t)scan.frames.size,
                         .bad = scan.bad || *damaged};
        if (found == FOUND_LONG)
            ok = error_set(error, "%s: record %zu: a block has at most %d frames", name,
                           reel_count(reel) + 1, TAPE_MAX_FRAMES);
        else if (found == FOUND_NONSENSE && !reel_count(reel))
            ok = error_set(error, "%s: not a tape image in the %s format", name,
                           format_name(layout->format));
        else if (scan.frames.failed || !reel_add(reel, record, scan.frames.data))
            ok = error_set(error, "%s: a tape has at most %d blocks and marks", name,
                           REEL_MAX_RECORDS);
    }
    buffer_free(&scan.frames);
    return ok && (layout->bits != 6 || split_parity(name, reel, error));
}
