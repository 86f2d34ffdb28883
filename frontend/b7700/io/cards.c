/* The card reader and punch. */
#include "devices/card.h"
#include "frontend/b7700/io/io.h"

#define VALIDITY_CHECK UINT64_C(0x281)

/* Each unit's three operations, from its first. */
enum {
    IN_BCL,
    IN_BINARY,
    IN_EBCDIC,
    FIRST_READ = 0x20,
    FIRST_PUNCH = 0x23
};

enum {
    ROW_12 = 0x800,
    ROW_11 = 0x400,
    ROW_0 = 0x200,
    ROW_1 = 0x100,
    ROW_2 = 0x80,
    ROW_8 = 2,
    ROW_9 = 1
};

/* The card code has a punching for each of the 256 codes, and a loaded deck needs them all. */
static uint16_t ebcdic_holes(unsigned code)
{
    static const uint16_t plain[] = {ROW_12, ROW_11, ROW_0, 0};
    static const uint16_t paired[] = {ROW_12 | ROW_0, ROW_12 | ROW_11, ROW_11 | ROW_0,
                                      ROW_12 | ROW_11 | ROW_0};
    static const struct {
        uint8_t code;
        uint16_t holes;
    } odd[] = {{0x40, 0},
               {0x50, ROW_12},
               {0x60, ROW_11},
               {0x61, ROW_0 | ROW_1},
               {0x6A, ROW_12 | ROW_11},
               {0x70, ROW_12 | ROW_11 | ROW_0},
               {0xC0, ROW_12 | ROW_0},
               {0xD0, ROW_11 | ROW_0},
               {0xE0, ROW_0 | ROW_8 | ROW_2},
               {0xE1, ROW_11 | ROW_0 | ROW_9 | ROW_1},
               {0xF0, ROW_0}};
    for (unsigned i = 0; i < LENGTH(odd); i++)
        if (odd[i].code == code)
            return odd[i].holes;
    unsigned quarter = code >> 6, zone = code >> 4 & 3, digit = code & 15;
    bool has_eight = digit == 0 || digit > 9 || (digit == 9 && quarter < 2);
    unsigned zones = quarter == 0                  ? (digit ? plain[zone] : paired[zone]) | ROW_9
                     : quarter == 2                ? paired[zone]
                     : has_eight == (quarter == 1) ? plain[zone]
                                                   : paired[zone] | ROW_9;
    return (uint16_t)(zones |
                      (has_eight ? ROW_8 | ROW_0 >> (digit ? digit - 8 : 1) : ROW_0 >> digit));
}

/* -1 for an invalid punch. */
static int code_of(unsigned mode, uint16_t holes)
{
    if (mode == IN_BCL)
        return charset_code_of_holes(&charset_bcl_external, holes);
    for (unsigned i = 0, code = 0x40; i < 256; i++, code = (code - 1) & 0xFF) /* the blank first */
        if (ebcdic_holes(code) == holes)
            return (int)code;
    return -1;
}

/* The binary operations cannot transfer tags, nor can a binary read make doubles. */
static bool refuses_tags(Transfer *t, unsigned mode)
{
    Word tags = get(t->job->iocw, IOCW_TAGS);
    bool refused = mode == IN_BINARY &&
                   (tags == TAGS_TRANSFERRED || (tags == TAGS_DOUBLE && t->unit == UNIT_CR));
    if (refused)
        t->result |= RESULT_BAD_IOCW;
    return refused;
}

bool b7700_read_card(Transfer *t)
{
    unsigned mode = t->operation - FIRST_READ;
    uint8_t frames[2 * CARD_COLUMNS];
    size_t count = 0;
    Card card;
    if (refuses_tags(t, mode))
        return true;
    if (mode > IN_EBCDIC || !card_read(t->vm, t->unit, &card))
        return false;
    for (unsigned i = 0; i < CARD_COLUMNS; i++) {
        int code = mode == IN_BINARY ? card.column[i] >> 6 : code_of(mode, card.column[i]);
        if (code < 0) {
            t->result |= VALIDITY_CHECK;
            code = charset_code(mode == IN_BCL ? &charset_bcl_external : &charset_ebcdic, '?');
        }
        frames[count++] = (uint8_t)code;
        if (mode == IN_BINARY)
            frames[count++] = card.column[i] & 077;
    }
    if (t->job->busy || !t->result) /* the card that ends a load is no part of it */
        b7700_deposit_frames(t, frames, count);
    return true;
}

bool b7700_punch_card(Transfer *t)
{
    unsigned mode = t->operation - FIRST_PUNCH;
    Card card = {0};
    if (refuses_tags(t, mode))
        return true;
    if (mode > IN_EBCDIC)
        return false;
    b7700_fetch_frames(t, mode == IN_BINARY ? 2 * CARD_COLUMNS : CARD_COLUMNS);
    for (size_t i = 0; i < t->frames.size; i++) {
        unsigned frame = t->frames.data[i];
        if (mode == IN_BINARY)
            card.column[i / 2] |= (uint16_t)((frame & 077) << (i % 2 ? 0 : 6));
        else
            card.column[i] = mode == IN_BCL ? charset_holes(&charset_bcl_external, frame & 077)
                                            : ebcdic_holes(frame);
    }
    card_punch(t->vm, t->unit, &card);
    return true;
}
