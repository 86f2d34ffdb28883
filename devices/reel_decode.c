/* Recognising and reading tape images. */
#include "devices/reel.h"

#include "devices/reel_formats.h"
#include "devices/text.h"
#include "runtime/number.h"

#include <string.h>
#include <strings.h>

typedef enum {
    FOUND_RECORD,
    FOUND_END,
    FOUND_CUT, /* the image ends inside this record */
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
    if (count > TAPE_MAX_FRAMES)
        return FOUND_NONSENSE;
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
        if (previous != scan->previous || !(mark || piece) ||
            scan->frames.size + length > TAPE_MAX_FRAMES)
            return FOUND_NONSENSE;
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
    if (bytes[0] < P7B_FIRST || count > TAPE_MAX_FRAMES)
        return FOUND_NONSENSE;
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
    while ((trial.end = next(&scan, format)) == FOUND_RECORD) {
        bool mixed = false;
        if (format == FORMAT_P7B)
            even_parity_throughout(scan.frames.data, scan.frames.size, &mixed);
        trial.blocks += scan.frames.size != 0;
        trial.mixed_blocks += mixed;
    }
    buffer_free(&scan.frames);
    return trial;
}

static bool looks_like_text(const Buffer *image)
{
    Text text;
    Error error;
    if (!text_from_bytes(&text, "", image->data, image->size, &error))
        return false;
    bool plain = true;
    for (char *line; plain && (line = text_next(&text));)
        for (; *line && *line != '#'; line++)
            plain &= *line == '\t' || (*line >= ' ' && *line < 127);
    text_close(&text);
    return plain;
}

/* Formats that check themselves come first, and whole images before damaged ones. */
Format reel_recognise(const Buffer *image)
{
    static const Format checked[] = {FORMAT_SIMH, FORMAT_E11, FORMAT_AWS};
    Format best = FORMAT_BY_CONTENT;
    size_t most = 0;
    for (unsigned i = 0; i < 3; i++) {
        Trial trial = try_format(image, checked[i]);
        if (trial.end == FOUND_END)
            return checked[i];
        if (trial.blocks > most) {
            best = checked[i];
            most = trial.blocks;
        }
    }
    if (best)
        return best;
    if (looks_like_text(image))
        return FORMAT_TEXT;
    Trial p7b = try_format(image, FORMAT_P7B), tpc = try_format(image, FORMAT_TPC);
    if (p7b.end == FOUND_END && p7b.mixed_blocks * 10 <= p7b.blocks)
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

static bool decode_line(const ReelLayout *layout, char *line, Reel *reel, Buffer *frames,
                        Error *error)
{
    Record record = {.parity = layout->bits == 6 ? PARITY_ODD : PARITY_UNKNOWN};
    bool mark = false;
    line[strcspn(line, "#")] = '\0';
    buffer_cut(frames, 0);
    for (char *rest, *token = strtok_r(line, " \t", &rest); token;
         token = strtok_r(NULL, " \t", &rest)) {
        uint64_t word;
        if (strcasecmp(token, "mark") == 0)
            mark = true;
        else if (strcasecmp(token, "even") == 0)
            record.parity = PARITY_EVEN;
        else if (strcasecmp(token, "bad") == 0 && !frames->size && !record.bad)
            record.bad = true;
        else if (!number_parse(token, layout->bits == 6 ? 8 : 16, low_bits(layout->word_bits),
                               "tape word", &word, error))
            return false;
        else
            for (unsigned shift = layout->word_bits; shift;)
                buffer_add_byte(
                    frames, (unsigned)(word >> (shift -= layout->bits) & low_bits(layout->bits)));
    }
    if (mark && (frames->size || record.bad))
        return error_set(error, "a mark has a line to itself");
    if (frames->size > TAPE_MAX_FRAMES)
        return error_set(error, "a block has at most %d frames", TAPE_MAX_FRAMES);
    record.count = (uint32_t)frames->size;
    record.parity = mark ? PARITY_UNKNOWN : record.parity;
    return (!mark && !record.count && !record.bad) || reel_add(reel, record, frames->data) ||
           error_set(error, "a tape has at most %d blocks and marks", REEL_MAX_RECORDS);
}

static bool decode_text(const char *name, const ReelLayout *layout, const Buffer *image, Reel *reel,
                        Error *error)
{
    Text text;
    if (!text_from_bytes(&text, name, image->data, image->size, error))
        return false;
    Buffer frames = {0};
    bool ok = true;
    for (char *line; ok && (line = text_next(&text));)
        ok = decode_line(layout, line, reel, &frames, error) ||
             text_error(&text, error, "%s", error->text);
    buffer_free(&frames);
    text_close(&text);
    return ok;
}

bool reel_decode(const char *name, ReelLayout *layout, const Buffer *image, Reel *reel,
                 bool *damaged, Error *error)
{
    *damaged = false;
    if (!layout->format)
        layout->format =
            image->size ? reel_recognise(image) : reel_format_for(name, layout->unpadded);
    if (layout->format == FORMAT_TEXT)
        return decode_text(name, layout, image, reel, error);
    if (layout->format < FORMAT_SIMH)
        return error_set(
            error, "%s: not a tape image in the simh, e11, tpc, p7b, aws or text format", name);
    Scan scan = {.cursor = {image->data, image->size, false}};
    bool ok = true;
    for (Found found; ok && !*damaged && (found = next(&scan, layout->format)) != FOUND_END;) {
        *damaged = found != FOUND_RECORD;
        Record record = {.file_end = image->size - scan.cursor.left,
                         .count = (uint32_t)scan.frames.size,
                         .bad = scan.bad || *damaged};
        if (found == FOUND_NONSENSE && !reel_count(reel))
            ok = error_set(error, "%s: not a tape image in the %s format", name,
                           format_name(layout->format));
        else if (scan.frames.failed || !reel_add(reel, record, scan.frames.data))
            ok = error_set(error, "%s: a tape has at most %d blocks and marks", name,
                           REEL_MAX_RECORDS);
    }
    buffer_free(&scan.frames);
    return ok && (layout->bits != 6 || split_parity(name, reel, error));
}
