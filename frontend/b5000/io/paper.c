/* Cards, printers, the supervisory printer and paper tape (manual, section 4). */
#include "devices/paper.h"
#include "devices/card.h"
#include "devices/console.h"
#include "devices/printer.h"
#include "frontend/b5000/io/io.h"

#include <string.h>

#define AT_START_OF_PAPER BIT(28)

enum {
    INVALID_CHARACTER = 014,
    CARD_WORDS = 10,
    LINE_WORDS = 15,
    MOST_LINE_WORDS = 17,
    MOST_WORDS = 1023,
    TYPE_CYCLES = 100000, /* 10 characters a second */
    FRAME_READ_CYCLES = 1000,
    FRAME_PUNCH_CYCLES = 10000
};

/* The B 5500 reports an invalid punch only in the first column, where it marks a control card. */
void b5000_reader(Transfer *t)
{
    Card card;
    uint8_t characters[2 * CARD_COLUMNS];
    size_t count = 0;
    card_read(t->vm, t->unit, &card);
    for (unsigned i = 0; i < CARD_COLUMNS; i++) {
        if (t->descriptor & IO_BINARY) {
            characters[count++] = card.column[i] >> 6 & 077;
            characters[count++] = card.column[i] & 077;
            continue;
        }
        int code = charset_code_of_holes(&charset_bcl_internal, card.column[i]);
        if (code < 0 && (i == 0 || !is_b5500(t->vm)))
            t->result |= IO_PARITY;
        characters[count++] = code < 0 ? INVALID_CHARACTER : (uint8_t)code;
    }
    b5000_deposit_characters(t, characters, count, count / 8, false);
}

void b5000_punch(Transfer *t)
{
    Card card = {{0}};
    uint8_t characters[CARD_COLUMNS];
    size_t count = b5000_fetch_characters(t, characters, CARD_WORDS, false);
    for (size_t i = 0; i < count; i++)
        card.column[i] = charset_holes(&charset_bcl_internal, characters[i]);
    card_punch(t->vm, t->unit, &card);
    t->result = with(t->result, IO_COUNT, CARD_WORDS);
    t->cycles = b5000_speeds(t->vm->state).card_punch;
}

/* The channel fills the printer's buffer, last word first, and is free while the line prints. */
void b5000_printer(Transfer *t)
{
    uint8_t characters[8 * MOST_LINE_WORDS];
    size_t words = is_b5500(t->vm) ? word_limit(t, 0) % 32 : 0; /* the B 5000 has no count */
    uint32_t first = t->address;
    unsigned channel = get32(t->descriptor, FIELD(29, 4));
    words = !words ? LINE_WORDS : words < MOST_LINE_WORDS ? words : MOST_LINE_WORDS;
    if (!(t->descriptor & IO_INHIBIT)) {
        printer_print(t->vm, t->unit, characters,
                      b5000_fetch_characters(t, characters, words, false));
        t->address = first - 1;
        t->result = with(t->result, IO_COUNT, 32 * words);
    }
    if (channel)
        printer_skip(t->vm, t->unit, channel);
    else
        printer_space(t->vm, t->unit, t->descriptor & BIT(28) ? 2 : !!(t->descriptor & BIT(27)));
    if (printer_line(t->vm, t->unit) >= PRINTER_PAGE_LINES)
        t->result |= IO_END;
    t->cycles = 80 * words;
    t->lingers = b5000_speeds(t->vm->state).line;
}

void b5000_console(Transfer *t)
{
    uint8_t characters[8 * MOST_WORDS];
    size_t count = 0;
    if (t->descriptor & IO_READ) {
        console_read_line(t->vm, t->unit, characters, sizeof characters - 1, &count);
        b5000_deposit_characters(t, characters, count, MOST_WORDS, true);
    } else {
        count = b5000_fetch_characters(t, characters, MOST_WORDS, true);
        console_write(t->vm, t->unit, characters, count);
        console_new_line(t->vm, t->unit);
    }
    t->cycles = (count + 1) * TYPE_CYCLES;
}

/* Frames are BCL in alpha mode, where a group mark is the control code that ends a record. */
void b5000_paper_reader(Transfer *t)
{
    uint8_t frames[8 * MOST_WORDS];
    size_t words = word_limit(t, MOST_WORDS), count = 0;
    bool alpha = !(t->descriptor & IO_BINARY);
    if (t->descriptor & IO_BACKWARD) {
        paper_back(t->vm, t->unit, UINT64_MAX);
        t->result |= AT_START_OF_PAPER;
        return;
    }
    if (alpha)
        b5000_use_bcl(t, true);
    for (bool ended = false; !ended && count < 8 * words; count++) {
        if (!paper_read(t->vm, t->unit, &frames[count], 1)) {
            t->result |= IO_END;
            break;
        }
        ended = alpha && t->codes[frames[count] & 077] == GROUP_MARK;
    }
    if (!(t->descriptor & IO_INHIBIT))
        b5000_deposit_characters(t, frames, count, words, false);
    note_words_moved(t, (count + 7) / 8);
    t->cycles = count * FRAME_READ_CYCLES;
}

void b5000_paper_punch(Transfer *t)
{
    uint8_t frames[8 * MOST_WORDS + 1];
    size_t words = word_limit(t, MOST_WORDS), count = 0;
    bool alpha = !(t->descriptor & IO_BINARY);
    if (alpha)
        b5000_use_bcl(t, false);
    bool all_channels = t->descriptor & IO_INHIBIT;
    if (all_channels && (is_b5500(t->vm) || !alpha)) {
        count = 8 * words;
    } else {
        count = b5000_fetch_characters(t, frames, words, alpha);
        if (alpha && count < 8 * words)
            frames[count++] = t->codes[GROUP_MARK];
    }
    if (all_channels)
        memset(frames, 077, count);
    paper_punch(t->vm, t->unit, frames, count);
    note_words_moved(t, (count + 7) / 8);
    t->cycles = count * FRAME_PUNCH_CYCLES;
}
