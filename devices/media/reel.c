/* Reels in memory, and writing their images. */
#include "devices/media/reel.h"

#include "devices/media/reel_formats.h"
#include "support/file.h"

bool reel_add(Reel *reel, Record record, const uint8_t *frames)
{
    if (reel_count(reel) == REEL_MAX_RECORDS)
        return false;
    record.first = reel->frames.size;
    buffer_add(&reel->frames, frames, record.count);
    if (!reel->frames.failed)
        buffer_add(&reel->records, &record, sizeof record);
    return !reel->frames.failed && !reel->records.failed;
}

bool reel_refuse_more(const Reel *reel, Error *error)
{
    if (reel_count(reel) < REEL_MAX_RECORDS)
        return error_set(error, "out of memory");
    return error_set(error, "a tape has at most %d blocks and marks", REEL_MAX_RECORDS);
}

void reel_cut(Reel *reel, size_t count)
{
    if (count < reel_count(reel))
        buffer_cut(&reel->frames, reel_record(reel, count)->first);
    buffer_cut(&reel->records, count * sizeof(Record));
}

void reel_free(Reel *reel)
{
    buffer_free(&reel->records);
    buffer_free(&reel->frames);
}

Format reel_format_for(const char *path, bool unpadded)
{
    static const struct {
        const char *suffix;
        Format format;
    } suffixes[] = {{".e11", FORMAT_E11}, {".tpc", FORMAT_TPC}, {".p7b", FORMAT_P7B},
                    {".bcd", FORMAT_P7B}, {".aws", FORMAT_AWS}, {".het", FORMAT_AWS},
                    {".txt", FORMAT_TEXT}};
    for (size_t i = 0; i < sizeof suffixes / sizeof suffixes[0]; i++)
        if (file_has_suffix(path, suffixes[i].suffix))
            return suffixes[i].format;
    return unpadded ? FORMAT_E11 : FORMAT_SIMH;
}

bool reel_is_tape_name(const char *path)
{
    return reel_format_for(path, false) > FORMAT_SIMH || file_has_suffix(path, ".tap") ||
           file_has_suffix(path, ".tape");
}

/* Seven-track frames carry their parity. P7B shows a bad block by the parity of its last frame. */
static void add_frames(const ReelLayout *layout, const Record *record, const uint8_t *frames,
                       size_t count, Buffer *image)
{
    bool p7b = layout->format == FORMAT_P7B;
    bool with_parity = layout->bits == 6 && (p7b || record->parity != PARITY_UNKNOWN);
    for (size_t i = 0; i < count; i++) {
        bool odd = (record->parity != PARITY_EVEN) != (p7b && record->bad && i + 1 == count);
        bool parity = with_parity && (__builtin_parity(frames[i]) != 0) != odd;
        buffer_add_byte(image,
                        frames[i] | (parity ? PARITY_TRACK : 0U) | (p7b && !i ? P7B_FIRST : 0U));
    }
}

static void encode_aws(const ReelLayout *layout, const Record *record, const uint8_t *frames,
                       uint32_t previous, Buffer *image)
{
    previous = previous ? (previous - 1) % AWS_MAX_PIECE + 1 : 0;
    uint32_t done = 0;
    do {
        uint32_t piece =
            record->count - done < AWS_MAX_PIECE ? record->count - done : AWS_MAX_PIECE;
        unsigned flags = (done ? 0U : AWS_FIRST) | (done + piece == record->count ? AWS_LAST : 0U);
        buffer_add_fixed(image, piece, 2);
        buffer_add_fixed(image, previous, 2);
        buffer_add_fixed(image, piece ? flags : AWS_MARK, 2);
        add_frames(layout, record, frames + done, piece, image);
        done += previous = piece;
    } while (done < record->count);
}

bool reel_encode(const ReelLayout *layout, const Reel *reel, size_t index, Buffer *image,
                 Error *error)
{
    const Record *record = reel_record(reel, index);
    const uint8_t *frames = reel->frames.data + record->first;
    Format format = layout->format;
    bool flags_bad =
        format != FORMAT_TPC && format != FORMAT_AWS && (format != FORMAT_P7B || record->count > 1);
    if (record->bad && !flags_bad)
        return error_set(error, "the %s format cannot mark a block as bad", format_name(format));
    if (format == FORMAT_TEXT)
        return reel_encode_text(layout, record, frames, image, error);
    if (format == FORMAT_AWS) {
        encode_aws(layout, record, frames, index ? record[-1].count : 0, image);
    } else if (format == FORMAT_P7B) {
        if (layout->bits != 6)
            return error_set(error, "the p7b format holds only seven-track tapes");
        if (!record->count)
            buffer_add_byte(image, P7B_MARK);
        add_frames(layout, record, frames, record->count, image);
    } else {
        if (format == FORMAT_TPC && record->count > UINT16_MAX)
            return error_set(error, "the tpc format cannot hold a block of %u frames",
                             record->count);
        uint32_t length = record->count | (record->bad ? SIMH_BAD : 0);
        buffer_add_fixed(image, length, format == FORMAT_TPC ? 2 : 4);
        add_frames(layout, record, frames, record->count, image);
        buffer_add_fixed(image, 0, format != FORMAT_E11 && record->count % 2);
        buffer_add_fixed(image, length, length && format != FORMAT_TPC ? 4 : 0);
    }
    return !image->failed || error_set(error, "out of memory");
}

bool reel_passes_for_mark(const ReelLayout *layout, const Reel *reel, size_t index)
{
    const Record *record = reel_record(reel, index);
    bool alike = layout->format == FORMAT_P7B && record->count && !record->bad &&
                 record->parity == PARITY_EVEN;
    for (size_t i = 0; alike && i < record->count; i++)
        alike = reel->frames.data[record->first + i] == P7B_MARK_FRAME;
    return alike;
}

void reel_encode_asides(Format format, Cursor *asides, size_t index, Buffer *image)
{
    for (Cursor next = *asides; next.left && cursor_number(&next, SIZE_MAX) == index;
         *asides = next) {
        uint64_t word = cursor_fixed(&next, 4);
        Cursor data = cursor_counted(&next);
        buffer_add_fixed(image, word, 4);
        if (simh_is_marker(word))
            continue;
        buffer_add(image, data.next, data.left);
        buffer_add_fixed(image, 0, format != FORMAT_E11 && data.left % 2);
        buffer_add_fixed(image, word, 4);
    }
}
