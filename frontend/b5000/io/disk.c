/* The drums (manual, section 4) and the B 5500's disk files. */
#include "devices/disk.h"
#include "frontend/b5000/io/io.h"

#include <string.h>

enum {
    SEGMENT_CHARACTERS = 8 * SEGMENT_WORDS,
    SEGMENT_CYCLES = 2500, /* 96,000 characters a second */
    DRUM_WORD_CYCLES = 65,
    MOST_SEGMENTS = 63
};

#define DRUM_READ BIT(2)

/* The first word of the buffer holds an electronics unit and a segment, in decimal digits. Gives
 * how many segments lie between there and the end of that unit; 0 if there is no such address. */
static uint64_t find_segment(Transfer *t, uint64_t *segment)
{
    const State *state = t->vm->state;
    Word word = state->loading ? 1 : b5000_fetch_word(t);
    uint64_t unit = get(word, character_field(1)) & DIGIT, number = 0;
    for (unsigned i = 2; i < 8; i++)
        number = 10 * number + (get(word, character_field(i)) & DIGIT);
    *segment = unit * SEGMENTS_PER_UNIT + number;
    if (unit >= state->disk_units)
        t->result |= IO_NOT_READY;
    else if (number >= SEGMENTS_PER_UNIT)
        t->result |= IO_END;
    else
        return SEGMENTS_PER_UNIT - number;
    return 0;
}

/* A segment that was never written reads as zeros in either mode. */
static void fill_unwritten(const Transfer *t, uint8_t *characters, size_t count)
{
    static const uint8_t unwritten[SEGMENT_CHARACTERS];
    uint8_t zero = 0;
    while (t->codes[zero] && zero < 077)
        zero++;
    for (size_t at = 0; at < count; at += SEGMENT_CHARACTERS)
        if (!memcmp(characters + at, unwritten, SEGMENT_CHARACTERS))
            memset(characters + at, zero, SEGMENT_CHARACTERS);
}

void b5000_disk(Transfer *t)
{
    uint8_t characters[MOST_SEGMENTS * SEGMENT_CHARACTERS];
    uint64_t first, room = find_segment(t, &first), segments = get(t->descriptor, IO_CONTROL);
    bool reading = t->descriptor & IO_READ;
    if (!room)
        return;
    if (segments > room) {
        segments = room;
        t->result |= IO_END;
    }
    if (t->descriptor & IO_INHIBIT) { /* read check: the unit goes on alone */
        t->lingers = 1 + segments * SEGMENT_CYCLES;
        return;
    }
    size_t words = word_limit(t, segments * SEGMENT_WORDS);
    words = words < segments * SEGMENT_WORDS ? words : segments * SEGMENT_WORDS;
    segments = (words + SEGMENT_WORDS - 1) / SEGMENT_WORDS;
    size_t count = segments * SEGMENT_CHARACTERS;
    if (!(t->descriptor & IO_BINARY))
        b5000_use_bcl(t, reading);
    if (reading) {
        disk_read_bytes(t->vm, t->unit, first * SEGMENT_CHARACTERS, characters, count);
        fill_unwritten(t, characters, count);
        b5000_deposit_characters(t, characters, count, words, false);
    } else if (count) {
        memset(characters, t->codes[BLANK], count);
        b5000_fetch_characters(t, characters, words, false);
        if (!disk_write_bytes(t->vm, t->unit, first * SEGMENT_CHARACTERS, characters, count))
            t->result |= IO_BAD_ADDRESS | IO_DEVICE_ERROR;
    }
    note_words_moved(t, words);
    t->cycles = segments * SEGMENT_CYCLES;
}

/* A drum descriptor has its drum address where others have their control bits. */
void b5000_drum(Transfer *t)
{
    uint64_t at = get(t->descriptor, F_FIELD), words = get(t->descriptor, IO_COUNT);
    t->result = t->descriptor & mask_of(IO_UNIT);
    t->cycles = words * DRUM_WORD_CYCLES;
    for (; words && !(t->result & (IO_END | IO_BAD_ADDRESS)); words--, at = (at + 1) % DRUM_WORDS) {
        Word word = 0;
        if (t->descriptor & DRUM_READ) {
            disk_read(t->vm, t->unit, at, &word, 1);
            b5000_deposit_word(t, word);
            continue;
        }
        word = b5000_fetch_word(t);
        if (!(t->result & IO_BAD_ADDRESS) && !disk_write(t->vm, t->unit, at, &word, 1))
            t->result |= IO_END; /* locked out */
    }
}
