/* Finding the next record of a tape image. */
#include "devices/media/reel_formats.h"

static bool take_frames(Scan *scan, size_t count)
{
    size_t there = count < scan->cursor.left ? count : scan->cursor.left;
    buffer_add(&scan->frames, cursor_take(&scan->cursor, there), there);
    return there == count;
}

static Found next_tpc(Scan *scan)
{
    size_t count = cursor_fixed(&scan->cursor, 2);
    if (scan->cursor.failed)
        return FOUND_CUT;
    if (count == TPC_END && !scan->cursor.left) /* anywhere else it is a length */
        return FOUND_END;
    return take_frames(scan, count) && cursor_take(&scan->cursor, count % 2) ? FOUND_RECORD
                                                                             : FOUND_CUT;
}

/* The first word that is not part of a gap. A gap with nothing behind it is the end. */
static uint64_t next_simh_word(Cursor *cursor)
{
    for (;;) {
        Cursor before = *cursor;
        uint64_t word = cursor_fixed(cursor, 4);
        if (word == SIMH_HALF_GAP) {
            *cursor = before;
            cursor_take(cursor, 2);
        } else if (word != SIMH_GAP) {
            return word;
        } else if (!cursor->left) {
            return SIMH_END;
        }
    }
}

static Found next_simh(Scan *scan, bool padded)
{
    uint64_t word = scan->word = next_simh_word(&scan->cursor);
    if (scan->cursor.failed)
        return FOUND_CUT;
    if (word == SIMH_END)
        return FOUND_END;
    if (simh_is_marker(word))
        return FOUND_ASIDE;
    size_t count = word & ~SIMH_CLASS, pad = padded && count % 2;
    bool aside = word & SIMH_CLASS & ~SIMH_BAD;
    scan->bad = (word & SIMH_CLASS) == SIMH_BAD;
    if (aside || count > TAPE_MAX_FRAMES) {
        Cursor beyond = scan->cursor;
        cursor_take(&beyond, count + pad);
        if (cursor_fixed(&beyond, 4) != word)
            return FOUND_NONSENSE;
        if (!aside)
            return FOUND_LONG;
    }
    if (!take_frames(scan, count))
        return FOUND_CUT;
    cursor_take(&scan->cursor, pad);
    bool agrees = !word || cursor_fixed(&scan->cursor, 4) == word;
    if (scan->cursor.failed)
        return FOUND_CUT;
    return !agrees ? FOUND_NONSENSE : aside ? FOUND_ASIDE : FOUND_RECORD;
}

static Found next_aws(Scan *scan)
{
    for (bool first = true;; first = false) {
        uint64_t length = cursor_fixed(&scan->cursor, 2), previous = cursor_fixed(&scan->cursor, 2);
        uint64_t flags = cursor_fixed(&scan->cursor, 2);
        if (scan->cursor.failed)
            return FOUND_CUT;
        bool mark = first && flags == AWS_MARK && !length;
        unsigned compression = flags & (HET_ZLIB | HET_BZIP2);
        bool piece = length && compression != (HET_ZLIB | HET_BZIP2) &&
                     (flags & ~(uint64_t)(AWS_LAST | compression)) == (first ? AWS_FIRST : 0);
        if (previous != scan->previous || !(mark || piece))
            return FOUND_NONSENSE;
        if (scan->frames.size + length > TAPE_MAX_FRAMES)
            return FOUND_LONG;
        scan->previous = length;
        scan->compression = first ? compression : scan->compression;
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
    /* Some drives recorded a mark's check character too, so it may be more than one frame. */
    bool mark = bytes[0] == P7B_MARK;
    for (size_t i = 1; mark && i < count; i++)
        mark = bytes[i] == P7B_MARK_FRAME;
    if (mark)
        cursor_take(&scan->cursor, count);
    else if (take_frames(scan, count) && scan->frames.data)
        scan->frames.data[0] &= P7B_FIRST - 1;
    return FOUND_RECORD;
}

Found reel_scan(Scan *scan, Format format)
{
    buffer_cut(&scan->frames, 0);
    scan->bad = false;
    scan->compression = 0;
    if (!scan->cursor.left)
        return FOUND_END;
    return format == FORMAT_AWS   ? next_aws(scan)
           : format == FORMAT_P7B ? next_p7b(scan)
           : format == FORMAT_TPC ? next_tpc(scan)
                                  : next_simh(scan, format != FORMAT_E11);
}

bool reel_mostly_even(const uint8_t *frames, size_t count, bool *mixed)
{
    size_t odd = 0;
    for (size_t i = 0; i < count; i++)
        odd += (size_t)__builtin_parity(frames[i] & 0177U);
    *mixed = odd && odd < count;
    return 2 * odd < count;
}
