/* Telling which format a tape image is in. */
#include "devices/media/reel_formats.h"

#include "support/text.h"

typedef struct {
    Found end;
    size_t records, blocks, mixed_blocks, frames;
    size_t checked; /* blocks and asides that have data */
    size_t left;    /* bytes that were not reached */
} Trial;

static Trial try_format(const Buffer *image, Format format)
{
    Scan scan = {.cursor = {image->data, image->size, false}};
    Trial trial = {0};
    for (size_t objects = 1; (trial.end = reel_scan(&scan, format)) <= FOUND_ASIDE; objects++) {
        if (objects > REEL_MAX_RECORDS) {
            trial.end = trial.records ? FOUND_LONG : FOUND_NONSENSE;
            break;
        }
        trial.checked += scan.frames.size != 0;
        if (trial.end == FOUND_ASIDE)
            continue;
        bool mixed = false;
        if (format == FORMAT_P7B)
            reel_mostly_even(scan.frames.data, scan.frames.size, &mixed);
        trial.records++;
        trial.blocks += scan.frames.size != 0;
        trial.frames += scan.frames.size;
        trial.mixed_blocks += mixed;
    }
    trial.left = scan.cursor.left;
    buffer_free(&scan.frames);
    return trial;
}

/* These formats give each length twice, so one whole block is evidence enough. An image that reads
 * to its end is preferred, and otherwise the format that reads the most. */
static Format recognise_checked(const Buffer *image, Format likely, bool named)
{
    const Format formats[] = {likely == FORMAT_E11 ? FORMAT_E11 : FORMAT_SIMH,
                              likely == FORMAT_E11 ? FORMAT_SIMH : FORMAT_E11, FORMAT_AWS};
    Format best = FORMAT_BY_CONTENT;
    size_t most = 0;
    for (unsigned i = 0; i < sizeof formats / sizeof formats[0]; i++) {
        Trial trial = try_format(image, formats[i]);
        if (trial.end == FOUND_END && !trial.checked && likely == FORMAT_TPC)
            return likely; /* two of its marks are one of SIMH's */
        /* Four letters can pass for one of SIMH's markers, so markers alone prove nothing. */
        bool blank =
            !trial.left && (image->data[0] >= 0xFE || (named && !reel_looks_like_text(image)));
        if (trial.end == FOUND_LONG ||
            (trial.end == FOUND_END && (trial.records || trial.checked || blank)))
            return formats[i];
        if (trial.checked > most) {
            best = formats[i];
            most = trial.checked;
        }
    }
    return best;
}

/* Any bytes that start with a top bit are P7B's, but a tape's blocks have one parity throughout,
 * and more than one frame. */
static bool has_p7b_blocks(const Trial *trial)
{
    return trial->mixed_blocks * 10 <= trial->blocks && trial->frames >= 2 * trial->blocks;
}

Format reel_recognise(const Buffer *image, const char *name, bool unpadded)
{
    Format likely = reel_format_for(name, unpadded);
    bool named = reel_is_tape_name(name);
    Format checked = image->size ? recognise_checked(image, likely, named) : likely;
    if (checked)
        return checked;
    if (reel_looks_like_text(image))
        return FORMAT_TEXT;
    if (likely == FORMAT_TPC)
        return likely;
    Trial p7b = try_format(image, FORMAT_P7B);
    if (likely == FORMAT_P7B ? p7b.end != FOUND_NONSENSE
                             : p7b.end == FOUND_END && has_p7b_blocks(&p7b))
        return FORMAT_P7B;
    /* Any bytes are TPC's too. Its evidence is that the lengths lead exactly to the end. */
    if (try_format(image, FORMAT_TPC).end == FOUND_END)
        return FORMAT_TPC;
    /* What is left was cut short in its first block. AWS shows by its header, and SIMH by its
     * name or by the two zero bytes with which an ordinary length ends. */
    if (image->size >= 6 && try_format(image, FORMAT_AWS).end == FOUND_CUT)
        return FORMAT_AWS;
    bool short_length =
        (image->size < 3 || !image->data[2]) && (image->size < 4 || !image->data[3]);
    return (named || short_length) && try_format(image, FORMAT_SIMH).end == FOUND_CUT
               ? FORMAT_SIMH
               : FORMAT_BY_CONTENT;
}

bool reel_judge(FileRequest *request, const Buffer *start, Error *error)
{
    const Medium *medium = request->context;
    const char *name = *request->member ? request->member : medium->path;
    Format format = medium->format ? medium->format : reel_recognise(start, name, false);
    if (format == FORMAT_TEXT)
        return text_judge(request, start, error);
    /* TPC cannot be told until its end is in sight, so it has the benefit of the doubt, up to the
     * size of a text file. */
    if (!format && request->limit > TEXT_MAX_BYTES)
        request->limit = TEXT_MAX_BYTES;
    Trial trial = try_format(start, format ? format : FORMAT_TPC);
    if (trial.end == FOUND_LONG && trial.records == REEL_MAX_RECORDS)
        return error_set(error, "a tape has at most %d blocks and marks", REEL_MAX_RECORDS);
    if (trial.end == FOUND_LONG)
        return error_set(error, "record %zu: a block has at most %d frames", trial.records + 1,
                         TAPE_MAX_FRAMES);
    return true;
}
